package decode

import (
	"encoding/hex"
	"errors"
	"slices"

	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// inapSSNs are where INAP usually listens, so anything but TCAP is a fault.
var inapSSNs = []sccp.SSN{106, 191, 241}

// shortestSCCP is the size of a UDT's header and three parameters, less an octet.
const shortestSCCP = 10

// sccpPointers describes the pointers of a connectionless message (Q.713 §4).
func sccpPointers(b []byte) (first, count, width int) {
	switch sccp.MessageType(b[0]) {
	case sccp.UDT, sccp.UDTS:
		return 2, 3, 1
	case sccp.LUDT, sccp.LUDTS:
		return 3, 4, 2
	}
	return 3, 4, 1
}

// sccpTarget returns where the ith pointer leads. It counts from its own last
// octet (Q.713 §2.3).
func sccpTarget(b []byte, i int) int {
	first, _, width := sccpPointers(b)
	at := first + i*width
	return at + width - 1 + littleEndian(b, at, width)
}

// sccpExtent finds the end of the last parameter, since an SCCP message has no
// length of its own (Q.713 §1.4). Past the end of b every octet reads as 0, and
// the result is then too long.
func sccpExtent(b []byte) (end int, ok bool) {
	const mostOptional = 16 // Q.713 defines three
	first, count, width := sccpPointers(b)
	end = first + count*width
	for i := range count {
		switch target := sccpTarget(b, i); {
		case i < 2:
			end = max(end, target+1+littleEndian(b, target, 1))
		case i == 2:
			end = max(end, target+width+littleEndian(b, target, width))
		case littleEndian(b, first+i*width, width) != 0:
			for n := 0; littleEndian(b, target, 1) != 0; n++ {
				if target += 2 + littleEndian(b, target+1, 1); n == mostOptional {
					return 0, false
				}
			}
			end = max(end, target+1)
		}
	}
	return end, end <= len(b)
}

func (d *decoder) sccp(m *Message, s span, l label) {
	if len(s.b) > 0 && recognise(s.b) != protocolSCCP && 1 <= s.b[0] && s.b[0] <= 0x10 {
		m.SCCP = &Layer{Type: sccp.MessageType(s.b[0]).String()}
		m.SCCP.note("data", hex.EncodeToString(s.b), "connection-oriented, not decoded")
		return
	}
	all, failure := d.readSCCP(s.b, l)
	salvaged := len(all) == 0
	if salvaged {
		m.fault("SCCP", s, failure.Offset, failure.Reason)
		// A message that ends after its addresses is read by making up the rest.
		all, _ = d.readSCCP(append(slices.Clone(s.b), make([]byte, m3ua.MaxMessage)...), l)
		if len(all) == 0 || all[0].dataAt > len(s.b) {
			if recognise(s.b) == protocolSCCP {
				m.SCCP = &Layer{Type: sccp.MessageType(s.b[0]).String()}
			}
			return
		}
	}
	r := &all[0]
	r.Segmented = r.Segmented && !salvaged
	m.SCCP = describeSCCP(&r.Message)
	explainLayout(m, s, all)
	u := unitdata{
		layer: m.SCCP, label: l, ssn: r.Called.SSN, returned: r.Type.Returned(), format: r.layout.format,
		data: s.slice(r.dataAt, min(r.dataAt+len(r.Data), len(s.b))),
	}
	if u.data.short = u.data.short || salvaged; r.Segmented {
		u.segment, u.calling = &r.Segment, r.Calling.String()
	}
	d.deliver(m, u)
}

func describeSCCP(u *sccp.Message) *Layer {
	l := &Layer{Type: u.Type.String()}
	l.add("called", u.Called)
	l.add("calling", u.Calling)
	switch {
	case u.Type.Returned():
		l.note("cause", uint8(u.Cause), u.Cause.String())
	case u.InSequence:
		l.add("class", 1)
	default:
		l.add("class", 0)
	}
	if u.ReturnOnError {
		l.add("return", "on error")
	}
	if u.Type != sccp.UDT && u.Type != sccp.UDTS {
		l.add("hops", u.HopCounter)
	}
	if u.Segmented {
		describeSegment(l, u.Segment)
	}
	return l
}

// unitdata is a connectionless message of SCCP or SUA.
type unitdata struct {
	layer    *Layer
	label    label
	format   mtp3.PointCodeFormat
	ssn      sccp.SSN // the called one
	calling  string
	returned bool
	segment  *sccp.Segment
	data     span
}

// ansiPackages are the package types of ANSI's TCAP (T1.114.3).
var ansiPackages = map[byte]string{
	0xe1: "unidirectional", 0xe2: "query with permission", 0xe3: "query without permission", 0xe4: "response",
	0xe5: "conversation with permission", 0xe6: "conversation without permission", 0xf6: "abort",
}

// deliver decodes the data as its subsystem would.
func (d *decoder) deliver(m *Message, u unitdata) {
	data := u.data
	if u.segment != nil {
		var whole bool
		if data, whole = d.reassemble(u); !whole {
			return
		}
	}
	// What comes back may have been cut short on purpose.
	data.short = data.short || u.returned
	switch {
	case u.ssn == sccp.ManagementSSN && !u.returned:
		management(m, data, u.format)
	case recognise(data.b) == protocolTCAP || slices.Contains(inapSSNs, u.ssn) && !u.returned:
		d.tcap(m, data, u.label, u.ssn)
	case len(data.b) > 0 && ansiPackages[data.b[0]] != "":
		u.layer.note("data", hex.EncodeToString(data.b), "not ITU TCAP: ANSI's "+ansiPackages[data.b[0]])
	default:
		u.layer.note("data", hex.EncodeToString(data.b), "not ITU TCAP")
	}
}

func management(m *Message, s span, format mtp3.PointCodeFormat) {
	g, err := sccp.ParseManagement(s.b, format)
	if e, ok := errors.AsType[*sccp.SyntaxError](err); ok {
		m.fault("SCMG", s, e.Offset, e.Reason)
		return
	}
	m.SCMG = &Layer{Type: g.Type.String()}
	m.SCMG.add("pc", g.PointCode)
	m.SCMG.add("ssn", g.SSN)
	if g.Type == sccp.SSC {
		m.SCMG.add("level", g.Congestion)
	}
}
