package hextext

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/gossf/gossf/internal/input"
)

// Octets as programs hold them.

var (
	// name is what stands before a value: "static const char pkt[22] =", "msu=".
	name = regexp.MustCompile(`^[A-Za-z_][\w\s*\[\]:<>,]{0,200}=\s*`)
	// arrayType is the type of a literal in Go, Java or C#.
	arrayType = regexp.MustCompile(`^(?:\[[\d.]*\](?:byte|uint8)|new byte ?\[\d*\])\s*`)
	arraySize = regexp.MustCompile(`\[(\d+)\]`)
	cast      = regexp.MustCompile(`\((?:byte|char|unsigned char|u?int8_t)\)`)
)

// withoutName drops the name of a variable, unless that could itself be hex.
func withoutName(text string) string {
	if !strings.Contains(text, "=") {
		return text
	}
	found := name.FindString(text)
	if strings.Contains(found, "[") || strings.ContainsFunc(found, func(r rune) bool { return r != '=' && !isHexDigit(r) && !isSeparator(r) }) {
		return text[len(found):]
	}
	return text
}

// declaration splits the first line of an array before its brace.
func declaration(text string) (head, rest string) {
	rest = withoutName(text)
	rest = rest[len(arrayType.FindString(rest)):]
	return text[:len(text)-len(rest)], rest
}

// startsArray looks for a declaration. Braces without one hold plain hex.
func startsArray(s scanner) bool {
	if !strings.ContainsAny(s.line.text, "={") {
		return false
	}
	head, rest := declaration(s.withoutComments(s.line.text))
	if head != "" && rest == "" {
		s.advance()
		rest = s.line.text
	}
	return head != "" && strings.HasPrefix(rest, "{")
}

// readArray reads the items by the language's rules, so one without 0x is decimal.
func readArray(s *scanner) (block Block, err error) {
	first := s.line.number
	head, text := declaration(s.withoutComments(s.line.text))
	for block.Wrapped = true; ; text = s.withoutComments(s.line.text) {
		items, after, closed := strings.Cut(strings.TrimPrefix(text, "{"), "}")
		start := len(block.Octets)
		if block.Octets, err = appendItems(block.Octets, items); err == nil && strings.Trim(after, " \t;,)") != "" {
			err = fmt.Errorf("%q follows the array; give it a line of its own", shorten(after))
		}
		if err != nil {
			return Block{}, &input.Error{Line: s.line.number, Err: err}
		}
		block.mark(s.line.number, start)
		if s.advance(); closed {
			break
		} else if s.line.text == "" {
			return Block{}, input.Errorf(first, "the array is never closed")
		}
	}
	// A buffer may be larger than what it holds, but never smaller.
	if size := arraySize.FindStringSubmatch(head); size != nil {
		if n, _ := strconv.Atoi(size[1]); n < len(block.Octets) {
			return Block{}, input.Errorf(first, "the array is declared with %d octets, and has %d", n, len(block.Octets))
		}
	}
	return block, nil
}

func appendItems(octets []byte, items string) ([]byte, error) {
	if strings.Contains(items, "(") {
		items = cast.ReplaceAllString(items, "")
	}
	for item := range strings.SplitSeq(items, ",") {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		// Java's bytes are signed. 010 is octal, though whoever typed it hardly meant that.
		value, err := strconv.ParseInt(strings.TrimRight(item, "uU"), 0, 16)
		if err != nil || value < -128 || value > 255 || len(item) > 1 && item[0] == '0' && '0' <= item[1] && item[1] <= '9' {
			return nil, fmt.Errorf("%q is not an octet; in an array, write hex as 0x0a and decimal as 10", shorten(item))
		}
		octets = append(octets, byte(value))
	}
	return octets, nil
}

// bytesLiteral returns Python's b'...' from its first quote on.
func bytesLiteral(text string) (string, bool) {
	rest, ok := strings.CutPrefix(withoutName(text), "b")
	return rest, ok && (strings.HasPrefix(rest, "'") || strings.HasPrefix(rest, `"`))
}

func appendLiteral(octets []byte, literal string) ([]byte, error) {
	quote, rest := literal[0], literal[1:]
	if inside, _, _ := strings.Cut(rest, literal[:1]); isHex(inside) {
		// hexlify returns such a literal. No message consists of those characters.
		return appendPlain(octets, literal)
	}
	for rest != "" && rest[0] != quote {
		value, wide, tail, err := strconv.UnquoteChar(rest, quote)
		if err != nil || wide {
			return nil, fmt.Errorf("%q does not begin with an octet", shorten(rest))
		}
		octets, rest = append(octets, byte(value)), tail
	}
	if rest == "" {
		return nil, errors.New("the literal is never closed")
	}
	if after := strings.Trim(rest[1:], " \t,;"); after != "" && after[0] != '#' {
		return nil, fmt.Errorf("%q follows the literal; give it a line of its own", shorten(after))
	}
	return octets, nil
}
