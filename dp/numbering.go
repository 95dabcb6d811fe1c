package dp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gossf/gossf/inap"
)

// Numbering is a node's numbering plan. With a Country, it makes 0120123456,
// 120123456, +81120123456 and 01081120123456 one number. Without one, digits are
// compared as they are. A nil *Numbering is the empty plan.
type Numbering struct {
	// Country is the E.164 country code, such as "81".
	Country string `json:",omitempty"`
	// TrunkPrefix is dialled before a national number, such as "0".
	TrunkPrefix string `json:",omitempty"`
	// InternationalPrefix is dialled before a country code, such as "010".
	InternationalPrefix string `json:",omitempty"`
	// ShortCodeLength, if not zero, makes a number of at most so many digits
	// that has no prefix a short code: 117 is then not the start of 011-7.
	ShortCodeLength int `json:",omitempty"`
	// Emergency lists whole numbers, as they are dialled. A call to one meets no
	// trigger, and no SCF keeps control of it.
	Emergency []string `json:",omitempty"`
	// Exempt lists prefixes, written as a Trigger's Digits. A call to such a
	// number meets no trigger.
	Exempt []string `json:",omitempty"`
}

// Check returns an error, which begins with a field's name, for a plan that
// cannot be used.
func (p *Numbering) Check() error {
	if p == nil {
		return nil
	}
	for _, field := range [][2]string{{"Country", p.Country}, {"TrunkPrefix", p.TrunkPrefix}, {"InternationalPrefix", p.InternationalPrefix}} {
		if strings.Trim(field[1], decimalDigits) != "" {
			return fmt.Errorf("%s: %q may have only the digits 0 to 9", field[0], field[1])
		}
	}
	switch {
	case len(p.Country) > 3 || strings.HasPrefix(p.Country, "0"):
		return fmt.Errorf("Country: %q is not a country code, which has 1 to 3 digits and no leading 0", p.Country)
	case p.Country == "" && (p.TrunkPrefix != "" || p.InternationalPrefix != "" || p.ShortCodeLength != 0):
		return errors.New("Country: a plan with prefixes or short codes needs one")
	case p.InternationalPrefix != "" && strings.HasPrefix(p.TrunkPrefix, p.InternationalPrefix):
		return errors.New("TrunkPrefix: it begins with the international prefix, so no number would be national")
	case p.ShortCodeLength < 0 || p.ShortCodeLength > maxShortCode:
		return fmt.Errorf("ShortCodeLength: not 0 to %d", maxShortCode)
	}
	for i, number := range p.Emergency {
		if !dialable(number) {
			return fmt.Errorf("Emergency[%d]: %q is not a number as it is dialled, such as 112", i, number)
		}
	}
	if err := checkPrefixes(p.Exempt); err != nil {
		return fmt.Errorf("Exempt%w", err)
	}
	return nil
}

const (
	decimalDigits = "0123456789"
	endOfPulsing  = "F"
	maxShortCode  = 8
)

// dialable reports whether s is digits that a keypad has.
func dialable(s string) bool {
	for i := range len(s) {
		if c := s[i]; c-'0' > 9 && c != '*' && c != '#' {
			return false
		}
	}
	return s != ""
}

// Same reports whether two numbers are forms of one.
func (p *Numbering) Same(a, b inap.Number) bool { return p.plain(a).is(p.plain(b)) }

// HasPrefix reports whether some form of n begins with prefix, which is written
// as a Trigger's Digits.
func (p *Numbering) HasPrefix(n inap.Number, prefix string) bool {
	return p.prefix(prefix).begins(p.read(n))
}

// Significant returns the digits that all forms of n have in common: those of
// a national number without its trunk prefix, and those of a foreign one from
// its country code on. Numbers that share them may yet differ: see [Numbering.Same].
func (p *Numbering) Significant(n inap.Number) string { return p.read(n).digits }

// IsEmergency reports whether n is one of the Emergency numbers, as dialled or
// after the country code. One that merely begins with it is not, nor is one
// that has the trunk prefix: 011-9 is in Sapporo.
func (p *Numbering) IsEmergency(n inap.Number) bool {
	if p == nil || len(p.Emergency) == 0 {
		return false
	}
	digits := strings.TrimSuffix(n.Digits, endOfPulsing)
	if n.Nature != inap.NatureInternational && slices.Contains(p.Emergency, digits) {
		return true
	}
	digits, international := p.international(digits, n.Nature)
	digits, home := strings.CutPrefix(digits, p.Country)
	return international && home && p.Country != "" && slices.Contains(p.Emergency, digits)
}

// IsExempt reports whether a call to n meets no trigger: n is an emergency
// number, or has an Exempt prefix.
func (p *Numbering) IsExempt(n inap.Number) bool {
	if p == nil {
		return false
	}
	// Digits that may yet become the international prefix say nothing so far.
	undecided := n.Nature != inap.NatureInternational && len(n.Digits) < len(p.InternationalPrefix) &&
		strings.HasPrefix(p.InternationalPrefix, n.Digits)
	return p.IsEmergency(n) || !undecided && p.anyBegins(p.Exempt, p.read(n))
}

func (p *Numbering) anyBegins(prefixes []string, n address) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return p.prefix(prefix).begins(n) })
}

func (p *Numbering) hasCountry() bool { return p != nil && p.Country != "" }

// address is a number or a prefix, without what differs between its forms. Its
// digits are a part of the string that it was read from, so none is allocated.
type address struct {
	digits string
	realm  realm
}

// realm says where an address's digits count.
type realm uint8

const (
	anywhere realm = iota // no plan says, or there are no digits
	local                 // a short code, or a number without its area code
	national              // it had no prefix, so as a prefix it covers local numbers too
	trunk                 // national, by its trunk prefix or country code
	foreign
)

// read analyses a number.
func (p *Numbering) read(n inap.Number) address {
	switch {
	case p.hasCountry():
	case n.Nature == inap.NatureInternational:
		return address{n.Digits, foreign}
	default:
		return address{n.Digits, anywhere}
	}
	digits, international := p.international(strings.TrimSuffix(n.Digits, endOfPulsing), n.Nature)
	if international {
		rest, home := strings.CutPrefix(digits, p.Country)
		if !home {
			return address{digits, foreign}
		}
		return address{withoutStray(rest, p.TrunkPrefix), trunk}
	}
	if rest, ok := strings.CutPrefix(digits, p.TrunkPrefix); ok && p.TrunkPrefix != "" {
		return address{rest, trunk}
	}
	switch {
	case digits == "":
		return address{}
	case len(digits) <= p.ShortCodeLength, digits[0]-'0' > 9, n.Plan == inap.PlanPrivate,
		n.Nature == inap.NatureSubscriber, n.Nature > inap.NatureInternational:
		return address{digits, local}
	}
	return address{digits, national}
}

// international returns the digits from the country code on, if they have one.
func (p *Numbering) international(digits string, nature inap.Nature) (string, bool) {
	if nature == inap.NatureInternational {
		return withoutStray(digits, p.InternationalPrefix), true
	}
	if p.InternationalPrefix == "" {
		return digits, false
	}
	return strings.CutPrefix(digits, p.InternationalPrefix)
}

// withoutStray drops a prefix that has been left in by mistake, as in +81 03.
// Only one that begins with 0 can be told from the number itself.
func withoutStray(digits, prefix string) string {
	if strings.HasPrefix(prefix, "0") {
		return strings.TrimPrefix(digits, prefix)
	}
	return digits
}

// plain is read for the comparisons that heed no nature unless there is a plan:
// switches and SCFs differ in the natures that they give.
func (p *Numbering) plain(n inap.Number) address {
	if !p.hasCountry() {
		return address{n.Digits, anywhere}
	}
	return p.read(n)
}

// prefix reads digits that may follow a +.
func (p *Numbering) prefix(written string) address {
	if digits, ok := strings.CutPrefix(written, "+"); ok {
		return p.read(inap.International(digits))
	}
	return p.read(inap.National(written))
}

// line reads the name of a line, which need not be a number.
func (p *Numbering) line(name string) address {
	if !dialable(strings.TrimPrefix(name, "+")) {
		return address{name, anywhere}
	}
	return p.prefix(name)
}

// reaches reports whether the digits of a may be compared with those of n.
func (a address) reaches(n address) bool {
	switch a.realm {
	case anywhere:
		return true
	case foreign:
		return n.realm == foreign
	case trunk:
		return n.realm == trunk || n.realm == national
	default:
		return n.realm != foreign
	}
}

func (a address) begins(n address) bool { return a.reaches(n) && strings.HasPrefix(n.digits, a.digits) }

func (a address) is(b address) bool { return a.digits == b.digits && a.reaches(b) && b.reaches(a) }

// rank is higher for the more specific of two prefixes of one number.
func (a address) rank() int {
	if a.realm == anywhere {
		return 2 * len(a.digits)
	}
	return 2*len(a.digits) + 1
}

// checkPrefix checks digits that may follow a +.
func checkPrefix(written string) error {
	digits := strings.TrimPrefix(written, "+")
	if len(digits) > maxDigits {
		return fmt.Errorf("longer than %d", maxDigits)
	}
	return inap.CheckDigits(digits)
}

// checkPrefixes returns an error that begins with an index.
func checkPrefixes(prefixes []string) error {
	for i, prefix := range prefixes {
		if prefix == "" {
			return fmt.Errorf("[%d]: empty, so it would cover every number", i)
		}
		if err := checkPrefix(prefix); err != nil {
			return fmt.Errorf("[%d]: %w", i, err)
		}
	}
	return nil
}
