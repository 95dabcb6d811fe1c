package input

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// Block is a run of octets written in hex: one dump, or neighbouring lines of
// plain hex. Only its reader can tell whether those lines are one message or
// several.
type Block struct {
	Octets []byte
	Rows   []HexRow
	Dump   bool // the lines had offsets
}

// HexRow says where a line's octets begin in a Block.
type HexRow struct{ Line, Offset int }

func (b *Block) add(line int, octets []byte) {
	if len(octets) > 0 {
		b.Rows = append(b.Rows, HexRow{Line: line, Offset: len(b.Octets)})
		b.Octets = append(b.Octets, octets...)
	}
}

// Hex reads a Text of hex in either case. It is plain, with any of spaces,
// colons, commas, dashes, 0x and \x between octets, or a dump with offsets as
// Wireshark, hexdump -C, xxd, od -tx1 and tcpdump -X print it. A blank line or
// a comment ends a block of plain hex, and offset 0 starts a new dump.
func Hex(text string) ([]Block, error) {
	var (
		blocks []Block
		lines  = hexLines(Fold(text))
	)
	for len(lines) > 0 {
		read := readPlain
		if startsDump(lines) {
			read = readDump
		}
		block, used, err := read(lines)
		if err != nil {
			return nil, err
		}
		if len(block.Octets) > 0 {
			blocks = append(blocks, block)
		}
		lines = lines[used:]
	}
	return blocks, nil
}

// caption is what Wireshark prints above each dump of a packet.
var caption = regexp.MustCompile(`\(\d+ bytes?\):$`)

// hexLines leaves trailing comments alone: # may be part of a dump's text column.
func hexLines(text string) []Line {
	var lines []Line
	for i, s := range strings.Split(text, "\n") {
		s = strings.TrimSpace(s)
		if s != "" && s[0] != '#' && !strings.HasPrefix(s, "//") && !caption.MatchString(s) {
			lines = append(lines, Line{Number: i + 1, Text: s})
		}
	}
	return lines
}

func readPlain(lines []Line) (block Block, used int, err error) {
	for i, line := range lines {
		if i > 0 && line.Number != lines[i-1].Number+1 {
			return block, i, nil
		}
		text, _, _ := strings.Cut(cutComment(line.Text), "//")
		octets, err := plainOctets(text)
		if err != nil {
			return Block{}, 0, &Error{Line: line.Number, Err: err}
		}
		block.add(line.Number, octets)
	}
	return block, len(lines), nil
}

var hexPrefixes = strings.NewReplacer(`\x`, " 0x", "0x", " 0x", "0X", " 0x")

func plainOctets(text string) ([]byte, error) {
	var octets []byte
	separator := func(r rune) bool { return isDash(r) || strings.ContainsRune(" \t:,;\"'{}[]", r) }
	for word := range strings.FieldsFuncSeq(hexPrefixes.Replace(text), separator) {
		digits, prefixed := strings.CutPrefix(word, "0x")
		if prefixed && len(digits) == 1 {
			digits = "0" + digits
		}
		group, err := hexGroup(digits)
		if err != nil {
			return nil, err
		}
		octets = append(octets, group...)
	}
	return octets, nil
}

func hexGroup(digits string) ([]byte, error) {
	for _, r := range digits {
		if !strings.ContainsRune("0123456789abcdefABCDEF", r) {
			return nil, fmt.Errorf("%q in %q is not a hex digit", r, shorten(digits))
		}
	}
	switch {
	case digits == "":
		return nil, errors.New("0x has no digits after it")
	case len(digits)%2 != 0:
		return nil, fmt.Errorf("%q has an odd number of hex digits", shorten(digits))
	}
	return hex.DecodeString(digits)
}

func shorten(s string) string {
	if r := []rune(s); len(r) > 24 {
		return string(r[:12]) + "..." + string(r[len(r)-8:])
	}
	return s
}

// isDash includes the minus sign, and what a Japanese keyboard gives for it.
func isDash(r rune) bool {
	return unicode.Is(unicode.Pd, r) || strings.ContainsRune("\u2212\u30fc\uff70\u2043\u2500", r)
}
