package decode

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// An SCCP address has one of three layouts, and does not say which. So a message
// is read in each, and the reading with the least against it is shown.

// The address indicator (Q.713 §3.4.1).
const (
	pointCodeBit = 0x01
	ssnBit       = 0x02
	nationalBit  = 0x80
)

// addressLayout is one way to read a message's addresses.
type addressLayout struct {
	format mtp3.PointCodeFormat
	// unmarked is ANSI's layout in an address without the national bit that
	// T1.112 asks for. Some nodes send that.
	unmarked bool
}

func (a addressLayout) isWide() bool { return widthOf(a.format) == wideWidth }

func (a addressLayout) String() string {
	if !a.isWide() {
		return "ITU"
	}
	return a.format.String()
}

// addressLayouts returns those that the options and the label leave. Japan's
// stands for ITU's too, since it hides no bit of either.
func (d *decoder) addressLayouts(l label) []addressLayout {
	all := []addressLayout{{format: mtp3.Japan}, {format: mtp3.China}, {format: mtp3.ANSI}, {format: mtp3.ANSI, unmarked: true}}
	switch {
	case d.Format != nil && *d.Format == mtp3.ANSI:
		return all[2:]
	case d.Format != nil:
		return []addressLayout{{format: *d.Format}}
	case l.width == ituWidth || l.width == japanWidth:
		return all[:1]
	}
	return all
}

// What counts against a reading. One that is no more than closeCall behind the
// best earns the message a warning.
const (
	doubtOdd       = 1 // an unusual value, or ANSI's mark in another layout
	doubtRare      = 2 // the rarer layout, or digits that are not BCD
	doubtWrongSize = 3 // at odds with the label, or with a management message
	doubtLeftOver  = 4 // octets that belong to no field
	creditMatch    = 2 // a point code that the label has too

	closeCall = 2
)

// addressed is an SCCP message as one layout reads it.
type addressed struct {
	sccp.Message
	layout   addressLayout
	dataAt   int
	doubt    int
	leftOver int // where an address has too many octets, or 0
}

// readSCCP returns the readings of b, the best first. If there is none, the
// error is that of the layout which got furthest.
func (d *decoder) readSCCP(b []byte, l label) (all []addressed, failure *sccp.SyntaxError) {
	for _, layout := range d.addressLayouts(l) {
		r, err := layout.read(b, l)
		if e, ok := errors.AsType[*sccp.SyntaxError](err); !ok {
			all = append(all, r)
		} else if failure == nil || e.Offset > failure.Offset {
			failure = e
		}
	}
	slices.SortStableFunc(all, func(a, b addressed) int { return a.doubt - b.doubt })
	return all, failure
}

func (a addressLayout) read(b []byte, l label) (r addressed, err error) {
	var at [2]int // of each address's length octet
	if recognise(b) == protocolSCCP {
		at = [2]int{sccpTarget(b, 0), sccpTarget(b, 1)}
	}
	parsed := b
	if a.unmarked && max(at[0], at[1])+1 < len(b) {
		parsed = slices.Clone(b)
		parsed[at[0]+1] |= nationalBit
		parsed[at[1]+1] |= nationalBit
	}
	if r.Message, err = sccp.Parse(parsed, a.format); err != nil {
		return r, err
	}
	r.layout, r.dataAt = a, indexIn(parsed, r.Data)
	// The length octet may itself have been a place where the bit was set.
	coded := func(i int) []byte { return b[at[i]+1 : min(at[i]+1+int(b[at[i]]), len(b))] }
	if max(at[0], at[1]) >= len(b) || len(coded(0)) == 0 || len(coded(1)) == 0 {
		return r, &sccp.SyntaxError{Reason: "the addresses overlap"}
	}
	r.weigh(&r.Called, coded(0), at[0]+1, l.dpc)
	r.weigh(&r.Calling, coded(1), at[1]+1, l.opc)
	switch {
	case l.isWide() && !a.isWide():
		r.doubt += doubtWrongSize
	case l.isWide() || !a.isWide():
	case l.opc != 0 || l.dpc != 0:
		r.doubt += doubtWrongSize
	default:
		r.doubt += doubtRare
	}
	if a.unmarked {
		r.doubt += doubtRare
	}
	if r.isManagement() {
		size := 3 + pointCodeSize(widthOf(a.format)) // Q.713 §5.3
		if sccp.ManagementType(r.Data[0]) == sccp.SSC {
			size++
		}
		if len(r.Data) != size {
			r.doubt += doubtWrongSize
		}
	}
	return r, nil
}

func (r *addressed) isManagement() bool {
	return r.Called.SSN == sccp.ManagementSSN && !r.Type.Returned()
}

// weigh counts what is unlikely about an address, whose octets begin at index at.
func (r *addressed) weigh(a *sccp.Address, coded []byte, at int, inLabel mtp3.PointCode) {
	count := func(doubt int, applies bool) {
		if applies {
			r.doubt += doubt
		}
	}
	national, title := coded[0]&nationalBit != 0, a.GlobalTitle
	count(-creditMatch, a.PointCode != 0 && a.PointCode == inLabel)
	count(doubtOdd, national && r.layout.format != mtp3.ANSI)
	count(doubtOdd, a.SSN == 0)
	if title.Indicator >= sccp.TitleTypePlan {
		plan := len(coded) - (len(title.Digits)+1)/2 - 1
		if title.Indicator == sccp.TitleFull {
			plan--
			count(doubtOdd, title.Nature > sccp.InternationalNumber)
		}
		count(doubtRare, coded[plan]&0x0f != 1 && coded[plan]&0x0f != 2)
		count(doubtOdd, title.NumberingPlan == 0)
	}
	// Parse forgives octets left over only in ITU's layout.
	if size := 1 + 2*int(coded[0]&pointCodeBit) + int(coded[0]&ssnBit)/ssnBit; !r.layout.isWide() && title.Indicator == sccp.NoTitle && len(coded) > size {
		r.doubt, r.leftOver = r.doubt+doubtLeftOver, at+size
	}
}

// differs reports whether two readings would be shown differently.
func (r *addressed) differs(other *addressed) bool {
	if r.isManagement() && r.layout.isWide() != other.layout.isWide() {
		return true
	}
	return r.Called != other.Called && r.Called.String() != other.Called.String() ||
		r.Calling != other.Calling && r.Calling.String() != other.Calling.String()
}

// explainLayout names the layout of all[0], unless ITU's reads the same, and warns
// if another is nearly as likely.
func explainLayout(m *Message, s span, all []addressed) {
	best := &all[0]
	asITU := slices.ContainsFunc(all, func(r addressed) bool { return !r.layout.isWide() && !best.differs(&r) })
	switch {
	case asITU:
	case best.layout.unmarked:
		m.SCCP.note("format", best.layout, "without its national bit")
	default:
		m.SCCP.add("format", best.layout)
	}
	for _, other := range all[1:] {
		if other.doubt <= best.doubt+closeCall && best.differs(&other) {
			m.warn("SCCP", s, sccpTarget(s.b, 0), fmt.Sprintf("the addresses are read as %v's, but may be %v's (called %v, calling %v); %s",
				best.layout, other.layout, other.Called, other.Calling, chooseFormat))
			return
		}
	}
	if best.leftOver > 0 {
		m.warn("SCCP", s, best.leftOver, "the address is too long for 14 or 16 bits of point code; "+chooseFormat+" another")
	}
}
