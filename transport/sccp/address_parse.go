package sccp

import (
	"fmt"

	"github.com/gossf/gossf/transport/mtp3"
)

// parse reads the address in p into a zero Address.
func (a *Address) parse(p *parameter, f mtp3.PointCodeFormat) error {
	if len(p.value) == 0 {
		return p.fault(0, "is empty")
	}
	indicator, b := p.value[0], p.value[1:]
	a.RouteOnGT = indicator&routeOnSSNBit == 0
	national, mask := indicator&nationalBit != 0, maxPointCode(f)
	switch {
	case f != mtp3.ANSI:
		a.form.national = national
	case !national:
		a.form.international, mask = true, maxPointCode(mtp3.ITU)
	}
	layout := a.layoutIn(f)
	l := &addressLayouts[layout]

	var pointCode []byte
	hasPointCode, hasSSN := indicator&l.pointCodeBit != 0, indicator&l.ssnBit != 0
	if hasSSN && layout == ansiLayout && !a.takeSSN(&b) {
		return p.fault(len(p.value), "ends before its subsystem number")
	}
	if hasPointCode {
		if len(b) < l.pointCodeSize {
			return p.fault(len(p.value), "ends before its point code")
		}
		pointCode, b = b[:l.pointCodeSize], b[l.pointCodeSize:]
	}
	if hasSSN && layout != ansiLayout && !a.takeSSN(&b) {
		return p.fault(len(p.value), "ends before its subsystem number")
	}
	a.setPointCode(pointCode, mask)

	code := int(indicator >> titleShift & 0x0f)
	if code >= len(l.titles) {
		return p.fault(0, fmt.Sprintf("has the unknown global title indicator %d", code))
	}
	switch title := l.titles[code]; {
	case len(b) < title.headerSize():
		return p.fault(len(p.value), "ends inside its global title")
	case title != NoTitle:
		a.setTitle(title, b)
		if a.form.national && a.RouteOnGT && a.GlobalTitle.Digits == "" {
			return p.fault(len(p.value), fmt.Sprintf("has a title without digits in the %v format: the peer may use another", f))
		}
	case len(b) > 0 && (national || layoutOf(f) != ituLayout):
		// Padding is forgiven only in a plain ITU address.
		return p.fault(len(p.value)-len(b), fmt.Sprintf("is too long for the %v format: the peer may use another", f))
	}
	return nil
}

func (a *Address) takeSSN(b *[]byte) bool {
	if len(*b) == 0 {
		return false
	}
	a.SSN, *b = SSN((*b)[0]), (*b)[1:]
	a.form.zeroSSN = a.SSN == 0
	return true
}

// An address with the national bit may be in a layout that we take for ours but
// is not. setPointCode and setTitle keep its spare bits, so that a reply on the
// title repeats it exactly.

func (a *Address) setPointCode(coded []byte, mask mtp3.PointCode) {
	a.PointCode = readPointCode(coded) & mask
	switch {
	case coded == nil:
		a.form.noPointCode = !a.RouteOnGT
	case a.RouteOnGT && a.form.national:
		a.form.extraPointCode = true
		copy(a.form.pointCode[:], coded)
	case a.RouteOnGT || a.form.international:
		a.form.extraPointCode = true
		a.form.pointCode = [3]byte{byte(a.PointCode), byte(a.PointCode >> 8), byte(a.PointCode >> 16)}
	}
}

func (a *Address) setTitle(indicator TitleIndicator, b []byte) {
	a.GlobalTitle = parseTitle(indicator, b)
	if a.form.national && len(a.GlobalTitle.Digits)%2 == 1 {
		a.form.filler = b[len(b)-1] & 0xf0
	}
	if a.RouteOnGT && indicator.hasNature() {
		a.form.international = false // we would write it so ourselves
	}
}
