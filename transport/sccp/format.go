package sccp

import (
	"errors"

	"github.com/gossf/gossf/transport/mtp3"
)

// addressLayout is one way to lay out the fields of an address.
type addressLayout uint8

const (
	ituLayout  addressLayout = iota // Q.713 §3.4
	wideLayout                      // the same, with three octets of point code (YDN 038)
	ansiLayout                      // T1.112.3 §3.4: the SSN before the point code
)

// addressLayouts has the codings of the address indicator.
var addressLayouts = [...]struct {
	pointCodeBit, ssnBit byte
	pointCodeSize        int
	// titles has the forms of title, by the value of the indicator.
	titles []TitleIndicator
}{
	ituLayout:  {pointCodeBit: 0x01, ssnBit: 0x02, pointCodeSize: 2, titles: ituTitles},
	wideLayout: {pointCodeBit: 0x01, ssnBit: 0x02, pointCodeSize: 3, titles: ituTitles},
	ansiLayout: {pointCodeBit: 0x02, ssnBit: 0x01, pointCodeSize: 3, titles: []TitleIndicator{NoTitle, TitleTypePlan, TitleType}},
}

var ituTitles = []TitleIndicator{NoTitle, TitleNature, TitleType, TitleTypePlan, TitleFull}

// layoutOf is the layout of a network's own addresses.
func layoutOf(f mtp3.PointCodeFormat) addressLayout {
	switch f {
	case mtp3.China:
		return wideLayout
	case mtp3.ANSI:
		return ansiLayout
	}
	return ituLayout
}

func pointCodeSize(f mtp3.PointCodeFormat) int { return addressLayouts[layoutOf(f)].pointCodeSize }

// maxPointCode is also the mask of a point code's bits.
func maxPointCode(f mtp3.PointCodeFormat) mtp3.PointCode {
	switch f {
	case mtp3.Japan:
		return 1<<16 - 1
	case mtp3.China, mtp3.ANSI:
		return 1<<24 - 1
	}
	return 1<<14 - 1
}

// readPointCode reads all of b. Every format puts the least significant octet
// first, which for ANSI gives member, cluster, network.
func readPointCode(b []byte) (pc mtp3.PointCode) {
	for i, octet := range b {
		pc |= mtp3.PointCode(octet) << (8 * i)
	}
	return pc
}

// narrowbandPacket is the signalling information field less the routing label.
func narrowbandPacket(f mtp3.PointCodeFormat) int {
	switch f {
	case mtp3.Japan:
		return signallingField - 5
	case mtp3.China, mtp3.ANSI:
		return signallingField - 7
	}
	return signallingField - 4
}

// layoutIn is how a is written in a network of format f. ANSI has no title with
// a nature of address, so an address with one takes the international layout.
func (a *Address) layoutIn(f mtp3.PointCodeFormat) addressLayout {
	if f == mtp3.ANSI && (a.form.international || a.GlobalTitle.Indicator.hasNature()) {
		return ituLayout
	}
	return layoutOf(f)
}

// layOut readies m's addresses to be measured and written in format f.
func (m *Message) layOut(f mtp3.PointCodeFormat) {
	if layoutOf(f) == ituLayout {
		return // the zero value
	}
	for _, a := range [...]*Address{&m.Called, &m.Calling} {
		a.form.layout = a.layoutIn(f)
		if f == mtp3.ANSI {
			a.form.national = a.form.layout == ansiLayout
		}
	}
}

var (
	errMaybeANSI = errors.New("the calling party address may be in ANSI's format: it sets the national bit, and its point code is not the OPC")
	errMaybeWide = errors.New("the calling party address may have a wider point code: it is too long, and its point code is not the OPC")
)

// checkRelayed is for a calling address that would send our reply to a point
// code other than the OPC. That is usual after a title translation, but it is
// also what comes of reading an address in the wrong format. So the address is
// believed only if no other format could have written its octets.
func (a *Address) checkRelayed(coded []byte, f mtp3.PointCodeFormat) error {
	if f == mtp3.ANSI {
		return nil // the national bit has said which layout it is
	}
	var other Address
	if a.form.national && other.parse(&parameter{value: coded}, mtp3.ANSI) == nil {
		return errMaybeANSI
	}
	if a.GlobalTitle.Indicator == NoTitle && len(coded) > 1+pointCodeSize(f)+int(bitIf(a.hasSSN(), 1)) {
		return errMaybeWide
	}
	return nil
}
