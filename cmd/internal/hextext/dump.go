package hextext

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/gossf/gossf/internal/input"
)

// Dumps with offsets, as Wireshark, hexdump -C, xxd, od -tx1 and tcpdump -X print them.

const (
	// maxRepeat bounds the octets that all the "*" lines of a text stand for.
	maxRepeat = 16 << 20
	// maxColumn is the most octets that a row with a text column has, as in xxd -c 256.
	maxColumn = 256
)

// dumpRow is one line of a dump.
type dumpRow struct {
	offset string
	colon  bool
	rest   string
}

// firstWord splits text into its leading space, a word, and what follows.
func firstWord(text string) (gap, word, rest string) {
	start := 0
	for start < len(text) && (text[start] == ' ' || text[start] == '\t') {
		start++
	}
	end := start
	for end < len(text) && text[end] != ' ' && text[end] != '\t' {
		end++
	}
	return text[:start], text[start:end], text[end:]
}

func splitRow(text string) (row dumpRow, ok bool) {
	_, row.offset, row.rest = firstWord(text)
	row.offset, row.colon = strings.CutSuffix(row.offset, ":")
	row.offset = strings.TrimPrefix(strings.TrimPrefix(row.offset, "0x"), "0X")
	return row, 4 <= len(row.offset) && len(row.offset) <= 16 && isHex(row.offset)
}

func (r dumpRow) atZero() bool { return strings.Trim(r.offset, "0") == "" }

// standsOut reports whether the offset is written unlike the group after it.
func (r dumpRow) standsOut() bool {
	_, group, _ := firstWord(r.rest)
	return r.colon || len(group) != len(r.offset)
}

// isFirstRow finds a dump that follows plain hex with no blank line between.
func isFirstRow(text string) bool {
	row, ok := splitRow(text)
	_, _, more := firstWord(row.rest)
	return ok && row.atZero() && row.standsOut() && more != ""
}

// startsDump tells an offset from a first group of plain hex. A later part of a
// dump shows itself by its next offset, or by a round one with leading zeros.
func startsDump(s scanner) bool {
	row, ok := splitRow(s.line.text)
	if !ok || row.rest == "" {
		return false
	}
	if row.colon || strings.HasPrefix(row.offset, "00") && (row.standsOut() || strings.HasSuffix(row.offset, "0")) {
		return true
	}
	d, first := newDumpReader(&s), s.line.number
	s.advance()
	next, ok := splitRow(s.line.text)
	return ok && !next.atZero() && d.add(first, row) == nil && d.add(s.line.number, next) == nil
}

// dumpReader checks every offset, so that a lost line or octet is noticed.
type dumpReader struct {
	block    Block
	first    string // the first offset, as typed
	bases    []int  // the bases in which every offset so far was right
	previous []byte
	star     int  // the line of a "*" that waits for the next offset
	repeats  *int // the scanner's
}

func newDumpReader(s *scanner) dumpReader {
	return dumpReader{block: Block{Wrapped: true, Derived: s.line.derived}, bases: []int{16, 8, 10}, repeats: &s.repeats}
}

func readDump(s *scanner) (Block, error) {
	d := newDumpReader(s)
	for ; s.line.text != ""; s.advance() {
		row, ok := splitRow(s.line.text)
		if d.first != "" && (ok && row.atZero() || !ok && s.line.afterGap) {
			break
		}
		switch {
		case s.line.text == "*":
			d.star = s.line.number
		case !ok:
			return Block{}, input.Errorf(s.line.number, "%q does not start with an offset, as the dump above it does", shorten(s.line.text))
		default:
			if err := d.add(s.line.number, row); err != nil {
				return Block{}, err
			}
		}
	}
	if d.star > 0 {
		return Block{}, input.Errorf(d.star, "* needs an offset on the next line")
	}
	return d.block, nil
}

func (d *dumpReader) add(line int, row dumpRow) (err error) {
	if d.first == "" {
		d.first = row.offset
	}
	if d.star > 0 {
		if err := d.expand(row); err != nil {
			return err
		}
	}
	start := len(d.block.Octets)
	d.bases = slices.DeleteFunc(d.bases, func(base int) bool { return d.distance(row, base) != start })
	if len(d.bases) == 0 {
		return input.Errorf(line, "offset %s does not follow the %d (hex %x) octets above it; a line or an octet is missing or extra",
			row.offset, start, start)
	}
	if d.block.Octets, err = row.appendOctets(d.block.Octets); err != nil {
		return &input.Error{Line: line, Err: err}
	}
	d.block.mark(line, start)
	d.previous = d.block.Octets[start:]
	return nil
}

// expand repeats the previous line up to the row's offset. od counts in octal
// with seven digits; the other tools count in hex.
func (d *dumpReader) expand(row dumpRow) error {
	base := d.bases[0]
	if len(row.offset) == 7 && slices.Contains(d.bases, 8) {
		base = 8
	}
	start, end := len(d.block.Octets), d.distance(row, base)
	if *d.repeats -= max(end-start, 0); *d.repeats < 0 {
		return input.Errorf(d.star, "the * lines stand for more than the %d MiB allowed", maxRepeat>>20)
	}
	for len(d.previous) > 0 && len(d.block.Octets) < end {
		d.block.Octets = append(d.block.Octets, d.previous...)
	}
	d.block.mark(d.star, start)
	d.star = 0
	return nil
}

// distance returns how far the row lies from the first one, or -1.
func (d *dumpReader) distance(row dumpRow, base int) int {
	from, err1 := strconv.ParseUint(d.first, base, 31)
	to, err2 := strconv.ParseUint(row.offset, base, 31)
	if err1 != nil || err2 != nil {
		return -1
	}
	return int(to) - int(from)
}

// appendOctets appends the row's octets without its text column.
func (r dumpRow) appendOctets(all []byte) (_ []byte, err error) {
	start := len(all)
	for gap, word, rest := firstWord(r.rest); word != ""; gap, word, rest = firstWord(rest) {
		tail := r.rest[len(r.rest)-len(word)-len(rest):]
		if len(all) > start && isTextColumn(all[start:], gap, tail, len(word)%2 == 0 && isHex(word)) {
			break
		}
		if all, err = appendGroup(all, word); err != nil {
			return nil, err
		}
		if !r.colon && len(r.offset) >= 6 && len(word) > 2 {
			return nil, errors.New("this dump shows words, whose byte order depends on the machine; use hexdump -C, od -tx1 or xxd")
		}
	}
	return all, nil
}

// isTextColumn reports whether tail is a comment or the octets shown as text.
// The text may look like hex, so it counts only if it spells the octets; other
// text must be set well apart, lest a mistyped octet pass for it.
func isTextColumn(octets []byte, gap, tail string, looksHex bool) bool {
	apart := gap != " "
	switch {
	case tail[0] == '#' || tail[0] == '|' || tail[0] == '>':
		return true
	case looksHex && !apart, len(octets) > maxColumn, len(tail) > 4*maxColumn:
		return false
	case spells(octets, tail):
		return true
	}
	middle := len(octets) == 8 && len(gap) <= 2
	return apart && !middle && !looksHex && len([]rune(strings.ReplaceAll(tail, " ", ""))) == visible(octets)
}

func visible(octets []byte) int { return len(octets) - strings.Count(string(octets), " ") }

// spells ignores spaces and dots: tools differ in which octets they show so.
func spells(octets []byte, text string) bool {
	const fillers = " .·"
	for _, o := range octets {
		if o > ' ' && o <= '~' && o != '.' {
			if text = strings.TrimLeft(text, fillers); text == "" || text[0] != o {
				return false
			}
			text = text[1:]
		}
	}
	return strings.TrimLeft(text, fillers) == ""
}
