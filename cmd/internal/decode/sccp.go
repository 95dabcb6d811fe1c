package decode

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// pointCodes is the wider format, which hides no bit of either.
const pointCodes = mtp3.Japan

// inapSSNs are where INAP usually listens, so anything but TCAP is a fault.
var inapSSNs = []sccp.SSN{106, 191, 241}

func (d *decoder) sccp(m *Message, s span, l label) {
	if len(s.b) > 0 && recognise(s.b) != protocolSCCP && 1 <= s.b[0] && s.b[0] <= 0x10 {
		m.SCCP = &Layer{Type: sccp.MessageType(s.b[0]).String()}
		m.SCCP.note("data", hex.EncodeToString(s.b), "connection-oriented, not decoded")
		return
	}
	u, err := sccp.Parse(s.b, pointCodes)
	data := s.within(u.Data)
	if e, ok := errors.AsType[*sccp.SyntaxError](err); ok {
		m.fault("SCCP", s, e.Offset, e.Reason)
		if u, data, ok = salvageSCCP(s); !ok {
			if recognise(s.b) == protocolSCCP {
				m.SCCP = &Layer{Type: sccp.MessageType(s.b[0]).String()}
			}
			return
		}
	}
	m.SCCP = describeSCCP(&u)
	if u.Segmented {
		var whole bool
		if data, whole = d.reassemble(&u, data, l); !whole {
			return
		}
	}
	// What comes back may have been cut short on purpose.
	data.short = data.short || u.Type.Returned()
	switch {
	case u.Called.SSN == sccp.ManagementSSN && !u.Type.Returned():
		management(m, data)
	case recognise(data.b) == protocolTCAP || slices.Contains(inapSSNs, u.Called.SSN) && !u.Type.Returned():
		d.tcap(m, data, l)
	default:
		m.SCCP.note("data", hex.EncodeToString(data.b), "not ITU TCAP")
	}
}

// salvageSCCP reads a message that ends after its addresses, by making up the
// rest and then dropping it.
func salvageSCCP(s span) (sccp.Message, span, bool) {
	padded := append(slices.Clone(s.b), make([]byte, m3ua.MaxMessage)...)
	u, err := sccp.Parse(padded, pointCodes)
	start := indexIn(padded, u.Data)
	if err != nil || start > len(s.b) {
		return sccp.Message{}, span{}, false
	}
	data := s.slice(start, min(start+len(u.Data), len(s.b)))
	data.short, u.Segmented = true, false
	return u, data, true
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
		position := "later"
		if u.Segment.First {
			position = "first"
		}
		l.note("segment", position, fmt.Sprintf("%d more, reference %d", u.Segment.Remaining, u.Segment.Reference))
	}
	return l
}

func management(m *Message, s span) {
	g, err := sccp.ParseManagement(s.b, pointCodes)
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

// segmentKey is what one message's segments share.
type segmentKey struct {
	label     label
	calling   sccp.Address
	reference uint32
}

// segments are indexed by how many follow each.
type segments struct {
	parts  [16]span
	count  int // known once the first has come
	origin Origin
	start  Place
}

// leading returns the segments from the first up to a gap.
func (g *segments) leading() (parts []span) {
	for i := g.count - 1; i >= 0 && g.parts[i].b != nil; i-- {
		parts = append(parts, g.parts[i])
	}
	return parts
}

func (d *decoder) reassemble(u *sccp.Message, data span, l label) (span, bool) {
	if u.Segment.First && (u.Segment.Remaining == 0 || u.Type.Returned()) {
		return data, true // only the first segment is ever returned
	}
	key := segmentKey{l, u.Calling, u.Segment.Reference}
	g := d.segments[key]
	if g != nil && u.Segment.First && g.count > 0 {
		d.skip("incomplete segmented message")
		g = nil
	}
	if g == nil {
		g = &segments{origin: d.origin, start: data.place(0)}
		d.segments[key] = g
	}
	g.parts[u.Segment.Remaining] = data
	if u.Segment.First {
		g.count = int(u.Segment.Remaining) + 1
	}
	parts := g.leading()
	if g.count == 0 || len(parts) < g.count {
		return span{}, false
	}
	delete(d.segments, key)
	return join(parts...), true
}

// unfinishedSegments shows the start of each message that lacks segments. That
// is no fault: a segment is a message, and people decode one at a time.
func (d *decoder) unfinishedSegments() (all []leftover) {
	for key, g := range d.segments {
		all = append(all, leftover{g.origin, g.start, func() {
			parts := g.leading()
			if len(parts) == 0 || recognise(parts[0].b) != protocolTCAP {
				d.skip("incomplete segmented message")
				return
			}
			data := join(parts...)
			data.short = true
			m := &Message{SCCP: &Layer{Type: "incomplete"}, Hex: hex.EncodeToString(data.b)}
			m.SCCP.note("segments", fmt.Sprintf("%d of %d", len(parts), g.count), "the input lacks the next")
			d.tcap(m, data, key.label)
			d.send(m)
		}})
	}
	return all
}
