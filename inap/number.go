package inap

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// Number is a telephone number with its ISUP indicators. The called, calling,
// original called, redirecting, location and generic numbers of Q.763 differ
// only in which indicators are spare, so one type holds them all. A parsed
// number codes back to the same octets, spare bits included.
type Number struct {
	// Digits are 0 to 9, * (code 11) and # (code 12). A, D, E and F stand for
	// the codes 10 and 13 to 15; F is the end-of-pulsing signal.
	Digits       string
	Nature       Nature
	Plan         Plan
	Presentation Presentation
	Screening    Screening
	// Indicator is the top bit of the second octet: "routing to an internal
	// network number not allowed" in a called number, "incomplete" in a
	// calling one.
	Indicator bool
	// Qualifier says what a generic number is. Other formats omit it.
	Qualifier Qualifier

	// spare keeps what the fields above cannot: the filler in its low half,
	// and the flags below.
	spare uint8
}

const (
	// oddWithoutDigits is an odd indicator on a number that has no digits.
	oddWithoutDigits = 0x80
	// allZeros tells a number whose every bit is 0 from an absent one.
	allZeros = 0x40
)

// Nature is a nature of address indicator (Q.763 §3.9).
type Nature uint8

// The natures of address.
const (
	NatureSubscriber    Nature = 1
	NatureUnknown       Nature = 2
	NatureNational      Nature = 3
	NatureInternational Nature = 4
)

// Plan is a numbering plan indicator (Q.763 §3.9).
type Plan uint8

// The numbering plans.
const (
	PlanISDN    Plan = 1
	PlanPrivate Plan = 5
)

// Presentation is an address presentation restricted indicator (Q.763 §3.10).
type Presentation uint8

// The presentation indicators.
const (
	PresentationAllowed    Presentation = 0
	PresentationRestricted Presentation = 1
	AddressNotAvailable    Presentation = 2
)

// Screening is a screening indicator (Q.763 §3.10).
type Screening uint8

// The screening indicators.
const (
	UserProvided         Screening = 0
	UserProvidedVerified Screening = 1
	NetworkProvided      Screening = 3
)

// Qualifier is a generic number's qualifier (Q.763 §3.26).
type Qualifier uint8

// The qualifiers that §12.83 allows.
const (
	AdditionalConnectedNumber      Qualifier = 5
	AdditionalCallingPartyNumber   Qualifier = 6
	AdditionalOriginalCalledNumber Qualifier = 7
)

// National returns a national number in the ISDN numbering plan.
func National(digits string) Number {
	return Number{Digits: digits, Nature: NatureNational, Plan: PlanISDN}
}

// International returns an E.164 number, given without a prefix.
func International(digits string) Number {
	return Number{Digits: digits, Nature: NatureInternational, Plan: PlanISDN}
}

// IsZero reports whether the number is absent.
func (n Number) IsZero() bool { return n == Number{} }

// String returns the digits.
func (n Number) String() string { return n.Digits }

const addressSignals = "0123456789A*#DEF"

// CheckDigits returns an error if digits holds anything that Number.Digits
// may not.
func CheckDigits(digits string) error {
	for _, r := range digits {
		if r >= utf8.RuneSelf || signalCodes[r] == 0 {
			return fmt.Errorf("%q is not a digit", r)
		}
	}
	return nil
}

// ParseNumber reads the contents of an ISUP number parameter. For a generic
// number, pass the octets after the qualifier.
func ParseNumber(octets []byte) (n Number, err error) {
	err = n.parse(octets)
	return n, err
}

// parse and append work in place: copying a Number costs as much as coding it.
func (n *Number) parse(octets []byte) error {
	if len(octets) < 2 {
		return errors.New("a number needs two octets of indicators")
	}
	odd, second := octets[0]&0x80 != 0, octets[1]
	n.Digits, n.Nature = unpackDigits(octets[2:], odd), Nature(octets[0]&0x7f)
	n.Indicator, n.Plan = second&0x80 != 0, Plan(second>>4&7)
	n.Presentation, n.Screening = Presentation(second>>2&3), Screening(second&3)
	switch {
	case odd && n.Digits == "":
		n.spare = oddWithoutDigits
	case odd:
		n.spare = octets[len(octets)-1] >> 4
	case n.Digits == "" && n.IsZero():
		n.spare = allZeros
	}
	return nil
}

// unpackDigits reads two digits from each octet, the low half first.
func unpackDigits(octets []byte, odd bool) string {
	digits := make([]byte, 0, 64)
	for _, o := range octets {
		digits = append(digits, addressSignals[o&0x0f], addressSignals[o>>4])
	}
	if odd && len(digits) > 0 {
		digits = digits[:len(digits)-1]
	}
	return string(digits)
}

// signalCodes holds the code of each digit, plus 1.
var signalCodes = func() (codes [256]byte) {
	for code := range byte(len(addressSignals)) {
		codes[addressSignals[code]] = code + 1
	}
	return codes
}()

// packDigits is the inverse of unpackDigits.
func packDigits(b []byte, digits string, filler byte) ([]byte, error) {
	for i := 0; i < len(digits); i += 2 {
		low, high := signalCodes[digits[i]], filler&0x0f+1
		if i+1 < len(digits) {
			high = signalCodes[digits[i+1]]
		}
		if low == 0 || high == 0 {
			return nil, CheckDigits(digits)
		}
		b = append(b, (high-1)<<4|(low-1))
	}
	return b, nil
}

// AppendBinary appends the contents of an ISUP number parameter, without the
// qualifier of a generic number.
func (n Number) AppendBinary(b []byte) ([]byte, error) { return n.append(b) }

func (n *Number) append(b []byte) ([]byte, error) {
	if n.Nature > 0x7f || n.Plan > 7 || n.Presentation > 3 || n.Screening > 3 {
		return b, errors.New("a number's indicator is out of range")
	}
	second := byte(n.Plan)<<4 | byte(n.Presentation)<<2 | byte(n.Screening)
	if n.Indicator {
		second |= 0x80
	}
	first := byte(len(n.Digits)&1)<<7 | byte(n.Nature)
	if n.Digits == "" {
		first |= n.spare & oddWithoutDigits
	}
	out, err := packDigits(append(b, first, second), n.Digits, n.spare)
	if err != nil {
		return b, err
	}
	return out, nil
}
