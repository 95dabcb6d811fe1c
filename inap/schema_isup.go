package inap

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gossf/gossf/internal/asn"
)

// The OCTET STRINGs whose contents are coded as in ISUP (Q.763).

// numberFormat is one of the formats of a number. They differ in which
// indicators are spare.
type numberFormat struct {
	// indicator names the top bit of the second octet, unless that is spare.
	indicator               string
	presentation, screening bool
	// generic numbers begin with a qualifier, which text may leave to this one.
	generic   bool
	qualifier Qualifier
}

var (
	calledFormat      = numberFormat{indicator: "internalNetworkNumberBarred"}
	callingFormat     = numberFormat{indicator: "incomplete", presentation: true, screening: true}
	redirectingFormat = numberFormat{presentation: true}
	locationFormat    = numberFormat{indicator: "internalNetworkNumberBarred", presentation: true, screening: true}
	genericFormat     = numberFormat{indicator: "incomplete", presentation: true, screening: true, generic: true}
	additionalFormat  = numberFormat{
		indicator: "incomplete", presentation: true, screening: true, generic: true, qualifier: AdditionalCallingPartyNumber,
	}
)

// number is an OCTET STRING of the size that holds a number.
func number(f numberFormat, lowest, highest int64) asn.Type[Number] {
	return asn.String(lowest, highest, f.coding())
}

func (f *numberFormat) coding() asn.Coding[Number] {
	return asn.Coding[Number]{
		Append: f.append,
		Parse:  f.parse,
		Format: asn.Format{Print: f.print, Scan: f.scan, Parts: f.parts(), Private: true},
	}
}

func (f *numberFormat) append(n *Number, b []byte) ([]byte, error) {
	if n.Digits == "" && n.IsZero() {
		return b, asn.ErrMissing
	}
	if f.generic {
		b = append(b, byte(n.Qualifier))
	}
	return n.append(b)
}

func (f *numberFormat) parse(contents []byte, n *Number) error {
	if !f.generic || len(contents) == 0 {
		return n.parse(contents)
	}
	err := n.parse(contents[1:])
	n.Qualifier = Qualifier(contents[0])
	return err
}

func (f *numberFormat) print(contents []byte) asn.Text {
	var n Number
	if err := f.parse(contents, &n); err != nil {
		return asn.Unreadable(contents)
	}
	return asn.Text{Value: n.Digits}
}

func (f *numberFormat) scan(text string) ([]byte, error) {
	n := National(strings.ToUpper(text))
	if digits, ok := strings.CutPrefix(n.Digits, "+"); ok {
		n = International(digits)
	}
	n.Qualifier = f.qualifier
	return f.append(&n, nil)
}

func (f *numberFormat) parts() []asn.Part {
	var parts []asn.Part
	first := 0
	if f.generic {
		parts, first = append(parts, asn.Bits("qualifier", 0, 0xff, qualifierNames)), 1
	}
	parts = append(parts, asn.Bits("nature", first, 0x7f, natureNames), asn.Bits("plan", first+1, 0x70, planNames))
	if f.indicator != "" {
		parts = append(parts, asn.Bits(f.indicator, first+1, 0x80, asn.Names{"false", "true"}))
	}
	if f.presentation {
		parts = append(parts, asn.Bits("presentation", first+1, 0x0c, presentationNames))
	}
	if f.screening {
		parts = append(parts, asn.Bits("screening", first+1, 0x03, screeningNames))
	}
	return parts
}

var (
	natureNames = asn.Names{
		NatureSubscriber: "subscriber", NatureUnknown: "unknown", NatureNational: "national", NatureInternational: "international",
	}
	planNames         = asn.Names{PlanISDN: "isdn", 3: "data", 4: "telex", PlanPrivate: "private"}
	presentationNames = asn.Names{"allowed", "restricted", "notAvailable"}
	screeningNames    = asn.Names{"userProvided", "userProvidedVerified", "userProvidedFailed", "networkProvided"}
	qualifierNames    = asn.Names{
		AdditionalConnectedNumber:      "additionalConnectedNumber",
		AdditionalCallingPartyNumber:   "additionalCallingPartyNumber",
		AdditionalOriginalCalledNumber: "additionalOriginalCalledNumber",
	}
	categoryNames = asn.Names{
		CategoryUnknown: "unknown", CategoryOrdinary: "ordinary", CategoryPriority: "priority",
		CategoryTest: "test", CategoryPayphone: "payphone",
	}
	mediumNames = asn.Names{
		MediumSpeech: "speech", Medium64kUnrestricted: "64kUnrestricted", MediumAudio: "audio", Medium64kPreferred: "64kPreferred",
	}
	locationNames = asn.Names{
		"user", "localPrivateNetwork", "localPublicNetwork", "transitNetwork", "remotePublicNetwork", "remotePrivateNetwork",
		7: "internationalNetwork", 10: "beyondInterworking",
	}
)

// cause is Cause, of up to so many octets. Where one must be sent and there is
// none, it is 31, the default of §14.3. One that is too long can do without its
// diagnostic: its location and value still say why the call ends.
func cause(highest int64) asn.Type[CauseIndicators] {
	return asn.String(2, highest, asn.ByValue(
		func(c CauseIndicators, b []byte) ([]byte, error) {
			if c == "" {
				c = CauseNormalUnspecified.Indicators()
			}
			return append(b, c...), nil
		},
		func(contents []byte) (CauseIndicators, error) { return CauseIndicators(contents), nil },
		asn.Format{Print: printCause, Scan: scanCause, Parts: causeParts, Alias: "cause"},
	)).Abridged("the diagnostic", diagnosticAt)
}

func printCause(contents []byte) asn.Text {
	if diagnosticAt(contents) > len(contents) {
		return asn.Unreadable(contents)
	}
	c := CauseIndicators(contents).Cause()
	return asn.Text{Value: strconv.Itoa(int(c)), Note: causeWords[c]}
}

func scanCause(text string) ([]byte, error) {
	if text == "" {
		return []byte(CauseNormalUnspecified.Indicators()), nil
	}
	value, err := strconv.ParseUint(text, 10, 7)
	if err != nil {
		return nil, fmt.Errorf("%q is not a cause value from 0 to 127", text)
	}
	return []byte(Cause(value).Indicators()), nil
}

func diagnosticAt(contents []byte) int { return causeValueAt(CauseIndicators(contents)) + 1 }

var causeParts = []asn.Part{
	asn.Bits("location", 0, 0x0f, locationNames),
	asn.Bits("codingStandard", 0, 0x60, asn.Names{"itu", "iso", "national", "network"}),
	{
		Name: "diagnostic",
		// The diagnostic of "number changed" is the new number.
		Private: true,
		Get: func(contents []byte) (asn.Text, bool) {
			diagnostic := contents[min(diagnosticAt(contents), len(contents)):]
			return asn.Text{Value: hex.EncodeToString(diagnostic)}, len(diagnostic) > 0
		},
		Set: func(contents []byte, text string) ([]byte, error) {
			diagnostic, err := asn.Hex.Scan(text)
			return slices.Concat(contents[:min(diagnosticAt(contents), len(contents))], diagnostic), err
		},
	},
}

// digits is an OCTET STRING of the size that holds a string of digits.
func digits[T ~string](lowest, highest int64, pack func(T, []byte) ([]byte, error), unpack func([]byte) (T, error)) asn.Type[T] {
	return asn.String(lowest, highest, asn.ByValue(pack, unpack, asn.Format{
		Print: func(contents []byte) asn.Text {
			text, err := unpack(contents)
			if err != nil {
				return asn.Unreadable(contents)
			}
			return asn.Text{Value: string(text)}
		},
		Scan: func(text string) ([]byte, error) { return pack(T(strings.ToUpper(text)), nil) },
	}))
}

// The encoding schemes of generic digits (Q.763 §3.24).
const (
	schemeEven, schemeOdd, schemeIA5 = 0, 1, 2
	schemeShift                      = 5
)

// genericDigits is Digits in the generic digits format. The type of digits is
// irrelevant to INAP: we send 0 and ignore what comes.
func genericDigits(lowest, highest int64) asn.Type[string] {
	pack := func(text string, b []byte) ([]byte, error) {
		return packDigits(append(b, byte(len(text)&1)<<schemeShift), text, 0)
	}
	return digits(lowest, highest, pack, unpackGenericDigits).Private()
}

func unpackGenericDigits(contents []byte) (string, error) {
	if len(contents) == 0 {
		return "", errors.New("generic digits need an encoding scheme")
	}
	switch scheme := contents[0] >> schemeShift; scheme {
	case schemeEven, schemeOdd:
		return unpackDigits(contents[1:], scheme == schemeOdd), nil
	case schemeIA5:
		if text := string(contents[1:]); CheckDigits(text) == nil {
			return text, nil
		}
		return "", errors.New("a character is not a digit")
	default:
		return "", fmt.Errorf("the encoding scheme %d is neither BCD nor IA5", scheme)
	}
}

// keys is up to so many digits, each in the low half of an octet.
func keys(highest int64) asn.Type[string] {
	pack := func(text string, b []byte) ([]byte, error) {
		for i := range len(text) {
			b = append(b, signalCodes[text[i]]-1)
		}
		return b, CheckDigits(text)
	}
	return digits(1, highest, pack, func(contents []byte) (string, error) {
		text := make([]byte, 0, 2)
		for _, o := range contents {
			text = append(text, addressSignals[o&0x0f])
		}
		return string(text), nil
	})
}

// bcd is so many octets of two decimal digits each, the low half first.
func bcd[T ~string](size int64) asn.Type[T] {
	check := func(text string) error {
		if len(text)%2 != 0 || strings.Trim(text, "0123456789") != "" {
			return fmt.Errorf("it takes %d decimal digits", 2*size)
		}
		return nil
	}
	pack := func(text T, b []byte) ([]byte, error) {
		if err := check(string(text)); err != nil {
			return nil, err
		}
		return packDigits(b, string(text), 0)
	}
	return digits(size, size, pack, func(contents []byte) (T, error) {
		text := unpackDigits(contents, false)
		return T(text), check(text)
	})
}
