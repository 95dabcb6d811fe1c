package inap

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var (
	// A spreadsheet shows a long number as 1.2E+08, and may add ".0".
	exponent = regexp.MustCompile(`(?i)^(\d+[.,]\d+E[+-]?|\d+E[+-]|[1-9]E)\d+$`)
	decimal  = regexp.MustCompile(`^\d*\.\d*$`)
	// The 0 of "+81 (0)3 1234 5678" is dialled only inside the country.
	bracketedZero = regexp.MustCompile(`^(\d{1,3})[ -]*\(0\)`)

	signalLetters = strings.NewReplacer("a", "A", "d", "D", "e", "E", "f", "F")
)

// ParseWritten reads a telephone number as people write it, such as
// 03-1234-5678, (03) 1234 5678 or +81 3 1234 5678, also in full-width
// characters. A leading + makes it international. Any other number is national
// and keeps its leading zeros. The signals A, D, E and F may stand in a number
// that has no separators.
func ParseWritten(text string) (Number, error) {
	typed := strings.TrimSpace(strings.Map(narrow, text))
	rest, international := strings.CutPrefix(typed, "+")
	if after, ok := strings.CutPrefix(typed, "(+"); ok {
		rest, international = "("+after, true
	}
	if international {
		rest = bracketedZero.ReplaceAllString(rest, "$1 ")
	}
	digits, err := writtenSignals(rest)
	switch {
	case err != nil:
		return Number{}, fmt.Errorf("%q is not a telephone number: %w", typed, err)
	case international:
		return International(digits), nil
	}
	return National(digits), nil
}

// Written returns the digits, after a + if the number is international.
// [ParseWritten] reads that back, without the number's other indicators.
func (n Number) Written() string {
	if n.Nature == NatureInternational && n.Digits != "" {
		return "+" + n.Digits
	}
	return n.Digits
}

// narrow turns a full-width character into ASCII, and drops the invisible
// marks that come with text copied from a web page.
func narrow(r rune) rune {
	switch {
	case r == '\t' || r == '\n':
		return r // these part two numbers, not two groups of digits
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r):
		return -1
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	}
	return r
}

func writtenSignals(s string) (string, error) {
	switch {
	case exponent.MatchString(s):
		return "", errors.New("a spreadsheet has rounded it; format the column as text and type it again")
	case decimal.MatchString(s):
		return "", errors.New("it is a decimal fraction; in a spreadsheet, format the column as text")
	case strings.Count(s, "(") != strings.Count(s, ")"):
		return "", errors.New("its brackets do not match")
	}
	digits := strings.Map(func(r rune) rune {
		if isDash(r) || strings.ContainsRune(" ().", r) {
			return -1
		}
		return r
	}, s)
	coded := signalLetters.Replace(digits)
	if err := CheckDigits(coded); err != nil {
		return "", err
	}
	if !strings.ContainsAny(digits, "0123456789*#") {
		return "", errors.New("it has no digits")
	}
	if isDash([]rune(s)[0]) {
		return "", errors.New("it begins with a dash")
	}
	if i := strings.IndexFunc(digits, unicode.IsLetter); i >= 0 && digits != s {
		return "", fmt.Errorf("%q is not a digit", digits[i])
	}
	return coded, nil
}

// isDash includes the minus sign, and the long-vowel marks that a Japanese
// keyboard gives for the hyphen key.
func isDash(r rune) bool {
	return unicode.Is(unicode.Pd, r) || strings.ContainsRune("\u2212\u30fc\uff70\u2043\u2500", r)
}
