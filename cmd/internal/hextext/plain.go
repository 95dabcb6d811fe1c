package hextext

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/gossf/gossf/internal/input"
)

func readPlain(s *scanner) (block Block, err error) {
	for {
		start := len(block.Octets)
		if literal, ok := bytesLiteral(s.line.text); ok {
			block.Octets, err = appendLiteral(block.Octets, literal)
		} else {
			block.Octets, err = appendPlain(block.Octets, withoutName(s.withoutComments(s.line.text)))
		}
		if err != nil {
			return Block{}, &input.Error{Line: s.line.number, Err: err}
		}
		block.mark(s.line.number, start)
		if s.advance(); s.line.text == "" || s.line.afterGap || isFirstRow(s.line.text) || startsArray(*s) {
			return block, nil
		}
	}
}

// notation parts octets that only a prefix separates, and drops what marks hex
// in ASN.1 ('0A'H), in TTCN-3 ('0A'O) and in switches' printouts (H'0A).
var notation = strings.NewReplacer(
	`\x`, ` \x`, "0x", " 0x", "0X", " 0x", "H'", " ", "'H", " ", "'h", " ", "'O", " ", "’H", " ", "’h", " ")

// appendPlain reads hex in either case, with separators between octets or not.
func appendPlain(octets []byte, text string) ([]byte, error) {
	// In a list whose items have their own 0x, one without it may be decimal.
	list, escapes := strings.Contains(text, ",") && hasLaterPrefix(text), strings.Count(text, `\x`)
	if strings.ContainsAny(text, "xX'’") {
		text = notation.Replace(text)
	}
	for word := range strings.FieldsFuncSeq(text, isSeparator) {
		digits, prefixed := strings.CutPrefix(word, "0x")
		digits, escaped := strings.CutPrefix(digits, `\x`)
		switch {
		case (prefixed || escaped) && len(digits) == 1:
			digits = "0" + digits
		case escaped && len(digits) > 2 && escapes > 1:
			return nil, fmt.Errorf(`what follows the escape in %s could be hex or characters; give each octet its own \x`, shorten(word))
		case list && !prefixed && strings.Trim(word, "0123456789") == "":
			return nil, fmt.Errorf("%s could be decimal or hex; give it a 0x like the others", shorten(word))
		case len(word) == 3 && !prefixed && (word[2] == 'h' || word[2] == 'H'):
			digits = word[:2]
		}
		var err error
		if octets, err = appendGroup(octets, digits); err != nil {
			return nil, err
		}
	}
	return octets, nil
}

func hasLaterPrefix(text string) bool {
	_, later, _ := strings.Cut(text, ",")
	return strings.Contains(later, "0x") || strings.Contains(later, "0X")
}

// isSeparator includes every dash, and what a Japanese keyboard gives for one.
func isSeparator(r rune) bool {
	switch r {
	case ' ', '\t', ':', ',', ';', '"', '\'', '`', '{', '}', '[', ']', '-', '‘', '’', '“', '”',
		'\u2212', '\u30fc', '\uff70', '\u2043', '\u2500':
		return true
	}
	return r > unicode.MaxASCII && unicode.Is(unicode.Pd, r)
}

func isHexDigit(r rune) bool {
	return '0' <= r && r <= '9' || 'a' <= r && r <= 'f' || 'A' <= r && r <= 'F'
}

func isHex(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return !isHexDigit(r) })
}

func appendGroup(octets []byte, digits string) ([]byte, error) {
	for _, r := range digits {
		if !isHexDigit(r) {
			return octets, fmt.Errorf("%q in %q is not a hex digit", r, shorten(digits))
		}
	}
	switch {
	case digits == "":
		return octets, errors.New("0x has no digits after it")
	case len(digits)%2 != 0:
		return octets, fmt.Errorf("%q has an odd number of hex digits", shorten(digits))
	}
	return hex.AppendDecode(octets, []byte(digits))
}
