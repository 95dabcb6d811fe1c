package sccp

import (
	"errors"
	"fmt"
	"strings"
)

// GlobalTitle is an address that the network translates, such as a telephone
// number (Q.713 §3.4.2.3). The zero value is no title.
type GlobalTitle struct {
	// Digits holds 0 to 9, and a to f for the other codes.
	Digits string
	// Indicator says which of the fields below are sent.
	Indicator       TitleIndicator
	TranslationType TranslationType
	NumberingPlan   NumberingPlan
	Nature          NatureOfAddress

	// opaque marks a received title that is not BCD. Its scheme and all its
	// half-octets are kept, so that a reply can repeat them.
	opaque bool
	scheme byte
}

// TitleIndicator is the global title indicator (Q.713 §3.4.1).
type TitleIndicator uint8

// The forms of global title. ANSI has only TitleType and TitleTypePlan, and
// sends the latter as its indicator 1.
const (
	NoTitle       TitleIndicator = 0
	TitleNature   TitleIndicator = 1 // nature of address only
	TitleType     TitleIndicator = 2 // translation type only; an odd count of digits gains a 0
	TitleTypePlan TitleIndicator = 3 // translation type and numbering plan
	TitleFull     TitleIndicator = 4 // translation type, numbering plan and nature of address
)

// TranslationType selects the table that translates a title. The network
// assigns its values.
type TranslationType uint8

// NumberingPlan is a title's numbering plan, from 0 to 15 (Q.713 §3.4.2.3).
type NumberingPlan uint8

// E164 is the ISDN and telephony numbering plan.
const E164 NumberingPlan = 1

// NatureOfAddress is a title's nature of address, from 0 to 127 (Q.713
// §3.4.2.3.1).
type NatureOfAddress uint8

// The natures of address.
const (
	SubscriberNumber    NatureOfAddress = 1
	NationalNumber      NatureOfAddress = 3
	InternationalNumber NatureOfAddress = 4
)

const (
	schemeOdd  = 1 // BCD, with a filler
	schemeEven = 2
	oddBit     = 0x80 // beside the nature of address, in TitleNature
	maxPlan    = 0x0f
	maxNature  = 0x7f
	maxDigits  = 32 // in a title that we are configured with
	digitCodes = "0123456789abcdef"
)

func (i TitleIndicator) hasType() bool   { return i >= TitleType }
func (i TitleIndicator) hasPlan() bool   { return i >= TitleTypePlan }
func (i TitleIndicator) hasNature() bool { return i == TitleNature || i == TitleFull }

// headerSize is the number of octets before the digits.
func (i TitleIndicator) headerSize() int { return max(int(i)-1, min(int(i), 1)) }

// String gives the digits and the fields that are sent with them.
func (g GlobalTitle) String() string {
	if g.Indicator == NoTitle {
		return ""
	}
	s := "gt=" + g.Digits
	if g.Indicator.hasType() {
		s += fmt.Sprintf(" tt=%d", g.TranslationType)
	}
	if g.Indicator.hasPlan() {
		s += fmt.Sprintf(" np=%d", g.NumberingPlan)
	}
	if g.Indicator.hasNature() {
		s += fmt.Sprintf(" nai=%d", g.Nature)
	}
	return s
}

// Matches reports whether a received title has the digits of g, a configured
// one. The other fields are not compared, since translation may change them.
//
// A title of type 2, or one that is not marked as BCD, does not say whether its
// last half-octet is a digit or a filler (Q.713 §3.4.2.3.2). So it also matches
// with an odd count of digits followed by 0 or f.
func (g GlobalTitle) Matches(received GlobalTitle) bool {
	filler, found := strings.CutPrefix(received.Digits, g.Digits)
	if !found || g.Digits == "" {
		return false
	}
	mayBeFilled := len(g.Digits)%2 == 1 && (received.Indicator == TitleType || received.opaque)
	return filler == "" || mayBeFilled && (filler == "0" || filler == "f")
}

// checkCoding reports a title that cannot be written.
func (g *GlobalTitle) checkCoding() error {
	switch {
	case g.Indicator > TitleFull:
		return fmt.Errorf("Indicator: %d is not from 0 to 4", g.Indicator)
	case g.NumberingPlan > maxPlan:
		return fmt.Errorf("NumberingPlan: %d is above %d", g.NumberingPlan, maxPlan)
	case g.Nature > maxNature:
		return fmt.Errorf("Nature: %d is above %d", g.Nature, maxNature)
	}
	for _, c := range g.Digits {
		if (c < '0' || c > '9') && (c < 'a' || c > 'f') {
			return fmt.Errorf("Digits: %q is not 0 to 9 or a to f", c)
		}
	}
	return nil
}

// checkUse reports a title that could be written, but not as it was meant.
func (g GlobalTitle) checkUse() error {
	switch {
	case g == GlobalTitle{}:
		return nil
	case g.Indicator == NoTitle:
		return errors.New("Indicator: must be set, usually to TitleFull")
	case g.Digits == "" || len(g.Digits) > maxDigits:
		return fmt.Errorf("Digits: needs 1 to %d, has %d", maxDigits, len(g.Digits))
	case g.TranslationType != 0 && !g.Indicator.hasType():
		return fmt.Errorf("TranslationType: is not sent with indicator %d", g.Indicator)
	case g.NumberingPlan != 0 && !g.Indicator.hasPlan():
		return fmt.Errorf("NumberingPlan: is not sent with indicator %d", g.Indicator)
	case g.Nature != 0 && !g.Indicator.hasNature():
		return fmt.Errorf("Nature: is not sent with indicator %d", g.Indicator)
	}
	return nil
}

func (g *GlobalTitle) size() int {
	if g.Indicator == NoTitle {
		return 0
	}
	return g.Indicator.headerSize() + (len(g.Digits)+1)/2
}

func (g *GlobalTitle) append(b []byte) []byte {
	if g.Indicator == NoTitle {
		return b
	}
	if g.Indicator.hasType() {
		b = append(b, byte(g.TranslationType))
	}
	if g.Indicator.hasPlan() {
		b = append(b, byte(g.NumberingPlan)<<4|g.encodingScheme())
	}
	if g.Indicator.hasNature() {
		b = append(b, byte(g.Nature))
	}
	if g.Indicator == TitleNature && len(g.Digits)%2 == 1 {
		b[len(b)-1] |= oddBit
	}
	for i := range len(g.Digits) {
		code := g.Digits[i] - '0'
		if code > 9 {
			code = g.Digits[i] - 'a' + 10
		}
		if i%2 == 0 {
			b = append(b, code) // the filler is 0000
		} else {
			b[len(b)-1] |= code << 4
		}
	}
	return b
}

func (g *GlobalTitle) encodingScheme() byte {
	switch {
	case g.opaque:
		return g.scheme
	case len(g.Digits)%2 == 1:
		return schemeOdd
	}
	return schemeEven
}

// parseTitle reads b, which holds at least the indicator's header.
func parseTitle(indicator TitleIndicator, b []byte) GlobalTitle {
	g := GlobalTitle{Indicator: indicator}
	odd := indicator == TitleNature && b[0]&oddBit != 0
	if indicator.hasType() {
		g.TranslationType, b = TranslationType(b[0]), b[1:]
	}
	if indicator.hasPlan() {
		scheme := b[0] & 0x0f
		if odd = scheme == schemeOdd; !odd && scheme != schemeEven {
			g.opaque, g.scheme = true, scheme
		}
		g.NumberingPlan, b = NumberingPlan(b[0]>>4), b[1:]
	}
	if indicator.hasNature() {
		g.Nature, b = NatureOfAddress(b[0]&maxNature), b[1:]
	}
	digits := make([]byte, 0, maxDigits)
	for _, pair := range b {
		digits = append(digits, digitCodes[pair&0x0f], digitCodes[pair>>4])
	}
	if odd && len(digits) > 0 {
		digits = digits[:len(digits)-1]
	}
	g.Digits = string(digits)
	return g
}
