package dp

import (
	"strings"

	"github.com/gossf/gossf/inap"
)

// NumberForm is a way to give a number.
type NumberForm uint8

// The forms, each with what it makes of a number in Tokyo and one in London.
const (
	AsGiven           NumberForm = iota // unchanged
	NationalForm                        // 312345678, national; 442079460000, international
	InternationalForm                   // 81312345678 and 442079460000, both international
	DialledForm                         // 0312345678 and 010442079460000, both of unknown nature
)

// Format returns n in a form, with its other indicators unchanged. A number
// that has only one form stays as it is: an emergency number, a short code, a
// subscriber or private number, or one that has a carrier's code before it.
func (p *Numbering) Format(n inap.Number, form NumberForm) inap.Number {
	if form == AsGiven || !p.hasCountry() {
		return n
	}
	a := p.read(n)
	carrier := a.realm == trunk && withoutStray(a.digits, p.TrunkPrefix) != a.digits
	if a.digits == "" || a.realm == local || carrier || n.Plan == inap.PlanPrivate || p.IsEmergency(n) {
		return n
	}
	prefix, nature := "", inap.NatureInternational
	switch abroad := a.realm == foreign; {
	case abroad && form == DialledForm && p.InternationalPrefix != "":
		prefix, nature = p.InternationalPrefix, inap.NatureUnknown
	case abroad:
	case form == NationalForm:
		nature = inap.NatureNational
	case form == DialledForm:
		prefix, nature = p.TrunkPrefix, inap.NatureUnknown
	default:
		prefix = p.Country
	}
	if strings.HasSuffix(n.Digits, endOfPulsing) {
		a.digits += endOfPulsing
	}
	n.Digits, n.Nature = prefix+a.digits, nature
	return n
}
