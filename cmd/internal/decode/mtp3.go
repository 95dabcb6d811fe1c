package decode

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gossf/gossf/transport/mtp3"
)

// width is the number of bits in a routing label's point codes.
type width uint8

const (
	unknownWidth width = 0 // M3UA and SUA give every point code 32 bits
	ituWidth     width = 14
	japanWidth   width = 16
	wideWidth    width = 24 // ANSI's and China's labels are laid out alike
)

var widths = []width{ituWidth, japanWidth, wideWidth}

func widthOf(f mtp3.PointCodeFormat) width {
	switch f {
	case mtp3.ITU:
		return ituWidth
	case mtp3.Japan:
		return japanWidth
	}
	return wideWidth
}

func (w width) String() string {
	switch w {
	case ituWidth:
		return "ITU"
	case japanWidth:
		return "Japan"
	}
	return "24-bit"
}

// header is the size of the service information octet and the routing label.
func (w width) header() int { return 1 + 2*int(w)/8 + 1 }

// label is the point codes of a routing label, or zero where there is none.
type label struct {
	opc, dpc mtp3.PointCode
	width    width
}

func (l label) isWide() bool { return l.width == wideWidth || max(l.opc, l.dpc) >= 1<<japanWidth }

// The service indicators of Q.704 §14.2.1.
const (
	serviceManagement mtp3.ServiceIndicator = 0
	serviceTesting    mtp3.ServiceIndicator = 1
	serviceSpecial    mtp3.ServiceIndicator = 2 // ANSI's second kind of testing
	serviceSCCP                             = mtp3.SCCP
	serviceBICC       mtp3.ServiceIndicator = 13
)

var userParts = map[mtp3.ServiceIndicator]string{
	serviceManagement: "network management", serviceTesting: "testing", serviceSpecial: "special testing",
	serviceSCCP: "SCCP", 4: "TUP", mtp3.ISUP: "ISUP", 6: "DUP", 7: "DUP", 8: "MTP testing user part", 9: "B-ISUP",
	10: "satellite ISUP", 12: "AAL type 2 signalling", serviceBICC: "BICC", 14: "gateway control",
}

func serviceOf(sio byte) mtp3.ServiceIndicator { return mtp3.ServiceIndicator(sio & 0x0f) }

// possibleWidths are those that the options leave.
func (d *decoder) possibleWidths() []width {
	if d.Format != nil {
		return []width{widthOf(*d.Format)}
	}
	return widths
}

// labelsThatFit returns the labels after which the user part's message ends as
// it should, and the size of the MSU with the first of them.
func (d *decoder) labelsThatFit(b []byte, ends ending) (fitting []width, size int) {
	for _, w := range d.possibleWidths() {
		if len(b) <= w.header() {
			break
		}
		if n, ok := userPartExtent(serviceOf(b[0]), w, b[w.header():], ends.after(w.header())); ok {
			if fitting = append(fitting, w); size == 0 {
				size = w.header() + n
			}
		}
	}
	return fitting, size
}

func userPartExtent(service mtp3.ServiceIndicator, w width, b []byte, ends ending) (int, bool) {
	switch {
	case service <= serviceSpecial:
		return networkExtent(service, w, b, ends)
	case service == serviceSCCP && recognise(b) == protocolSCCP:
		if n, ok := sccpExtent(b); ok && n > shortestSCCP {
			return ends.padded(b, n)
		}
	case service == mtp3.ISUP:
		return isupExtent(b, ends, w == wideWidth)
	case service == serviceBICC && len(b) > widerCIC:
		n, ok := isupExtent(b[widerCIC:], ends.after(widerCIC), false)
		return widerCIC + n, ok
	}
	return 0, false
}

// labelsBeforeSCCP is the looser test for an MSU whose SCCP message is damaged.
func (d *decoder) labelsBeforeSCCP(b []byte) (likely []width) {
	for _, w := range d.possibleWidths() {
		if len(b) > w.header() && serviceOf(b[0]) == serviceSCCP && recognise(b[w.header():]) == protocolSCCP {
			likely = append(likely, w)
		}
	}
	return likely
}

// labelWidth decides how long an MSU's label is, which nothing in it marks. The
// user part's message may show it, or else the input's earlier messages. If
// neither does, the message gets a warning.
func (d *decoder) labelWidth(m *Message, s span) width {
	if d.Format != nil {
		return widthOf(*d.Format)
	}
	likely, _ := d.labelsThatFit(s.b, endOf(s.b))
	switch {
	case len(likely) == 1 && !slices.Contains(d.widthsSeen, likely[0]):
		// Other user parts are short enough to fit a wrong label once damaged.
		if len(d.widthsSeen) > 0 && serviceOf(s.b[0]) != serviceSCCP {
			m.warn("MTP3", s, 1, fmt.Sprintf("the routing label is read as %v, but earlier ones were %v; %s", likely[0], d.widthsSeen[0], chooseFormat))
		}
		d.widthsSeen = append(d.widthsSeen, likely[0])
	case len(likely) == 0:
		if likely = d.labelsBeforeSCCP(s.b); len(likely) == 0 {
			likely = widths
		}
	}
	seen := slices.DeleteFunc(slices.Clone(likely), func(w width) bool { return !slices.Contains(d.widthsSeen, w) })
	if len(seen) > 0 {
		likely = seen
	}
	if len(likely) > 1 && len(s.b) >= likely[1].header() {
		var others []string
		for _, w := range likely[1:] {
			others = append(others, w.String())
		}
		m.warn("MTP3", s, 1, fmt.Sprintf("the routing label is read as %v, but may be %s; %s", likely[0], strings.Join(others, " or "), chooseFormat))
	}
	return likely[0]
}

const chooseFormat = "--point-code-format chooses"

// mtp3 reads a service information octet and a routing label (Q.704 §2.2, §14.2).
func (d *decoder) mtp3(m *Message, s span) {
	w := d.labelWidth(m, s)
	if len(s.b) < w.header() {
		m.fault("MTP3", s, len(s.b), "the routing label is cut short")
		return
	}
	var bits uint64
	for i, octet := range s.b[1:w.header()] {
		bits |= uint64(octet) << (8 * i)
	}
	p := mtp3.Packet{
		Service: serviceOf(s.b[0]), Network: mtp3.NetworkIndicator(s.b[0] >> 6),
		DPC: mtp3.PointCode(bits & (1<<w - 1)), OPC: mtp3.PointCode(bits >> w & (1<<w - 1)), SLS: mtp3.SLS(bits >> (2 * w)),
	}
	m.MTP3 = &Layer{Type: w.String()}
	switch w {
	case japanWidth:
		p.SLS &= 0x1f
	case wideWidth:
		if p.Priority = mtp3.Priority(s.b[0] >> 4 & 3); d.Format != nil {
			m.MTP3.Type = d.Format.String()
		}
	}
	d.userPart(m, m.MTP3, p, w, s.from(w.header()))
}

func (d *decoder) userPart(m *Message, layer *Layer, p mtp3.Packet, w width, data span) {
	layer.add("opc", p.OPC)
	layer.add("dpc", p.DPC)
	layer.note("si", strconv.Itoa(int(p.Service)), userParts[p.Service])
	layer.add("ni", uint8(p.Network))
	if p.Priority != 0 {
		layer.add("priority", p.Priority)
	}
	layer.add("sls", p.SLS)
	l, note := label{p.OPC, p.DPC, w}, decodedBelow
	switch {
	case p.Service == serviceSCCP:
		d.sccp(m, data, l)
		return
	case p.Service == mtp3.ISUP:
		m.ISUP = d.isup(m, "ISUP", data, l)
	case p.Service == serviceBICC:
		m.BICC = d.isup(m, "BICC", data, l)
	case p.Service <= serviceSpecial && w != unknownWidth:
		m.Network = networkMessage(p.Service, w, data.b)
	}
	if m.ISUP == nil && m.BICC == nil && m.Network == nil {
		note = "not decoded"
	}
	layer.note("data", hex.EncodeToString(data.b), note)
}
