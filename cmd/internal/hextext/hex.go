// Package hextext reads octets from hex as people paste it: plain, as a dump
// with offsets, or as a literal from a program. Where text could be read in two
// ways, it is refused.
package hextext

import (
	"iter"
	"regexp"
	"strings"

	"github.com/gossf/gossf/internal/input"
)

// Block is a run of octets: one dump, one array, or neighbouring lines of plain
// hex. Only its reader can tell whether those lines are one message or several.
type Block struct {
	Octets []byte
	Rows   []Row
	// Wrapped says that the lines were cut to a width, as those of a dump are,
	// and so tell nothing of where a message ends.
	Wrapped bool
	// Derived marks a dump that Wireshark made from a frame, such as a
	// reassembled message or a bit string.
	Derived bool
}

// Row says where a line's octets begin in a Block. The fields are small because
// a file may have millions of lines.
type Row struct{ Line, Offset int32 }

// mark makes a row of the octets from index start on, if there are any.
func (b *Block) mark(line, start int) {
	if start < len(b.Octets) {
		b.Rows = append(b.Rows, Row{Line: int32(line), Offset: int32(start)})
	}
}

// Blocks yields the blocks of an [input.Text], and ends at the first error. A
// blank line or a comment ends a block of plain hex, and offset 0 starts a new
// dump.
func Blocks(text string) iter.Seq2[Block, error] {
	return func(yield func(Block, error) bool) {
		s := scanner{rest: input.Fold(text), repeats: maxRepeat}
		for s.advance(); s.line.text != ""; {
			read := readPlain
			switch {
			case startsDump(s):
				read = readDump
			case startsArray(s):
				read = readArray
			}
			block, err := read(&s)
			if err != nil {
				yield(Block{}, err)
				return
			}
			if len(block.Octets) > 0 && !yield(block, nil) {
				return
			}
		}
		if s.comment > 0 {
			yield(Block{}, input.Errorf(s.comment, "the comment is never closed"))
		}
	}
}

// Check returns the error that Blocks would end with.
func Check(text string) error {
	for _, err := range Blocks(text) {
		if err != nil {
			return err
		}
	}
	return nil
}

// line is a line that may hold octets.
type line struct {
	number   int
	text     string // empty at the end of the input
	afterGap bool   // lines were passed over before it
	derived  bool   // see Block.Derived
}

// scanner walks a text without copying it. A copy of a scanner can look ahead.
type scanner struct {
	line    line
	rest    string
	comment int // the line on which a /* comment began, while it is open
	repeats int // the octets that "*" lines may still stand for
}

var (
	// caption is what Wireshark prints above each dump of a packet that has several.
	caption = regexp.MustCompile(`\(\d+ bytes?\):$`)
	// summary is the line about a packet from tshark -P, tcpdump, or Wireshark's
	// export with its column headings. Its time has a point, which no hex has.
	summary = regexp.MustCompile(`^(?:(?:\d+\s+(?:\d{4}[-/][\d-]+ )?-?[\d:]+|(?:[\d-]{10} )?\d\d:\d\d:\d\d)\.\d{3,9}Z?\s+\S|No\.\s+Time\s)`)
	// lengthOfArray is the line that xxd -i ends with.
	lengthOfArray = regexp.MustCompile(`^unsigned int \w+ = \d+;$`)
)

// advance moves to the next line. It leaves trailing comments alone, since # and
// /* may be part of a dump's text column.
func (s *scanner) advance() {
	for s.line = (line{number: s.line.number}); s.rest != ""; s.line.afterGap = true {
		var text string
		text, s.rest, _ = strings.Cut(s.rest, "\n")
		s.line.number++
		if text = strings.TrimSpace(text); s.comment > 0 || strings.HasPrefix(text, "/*") {
			text = s.withoutComments(text)
		}
		switch {
		case text == "", text[0] == '#', strings.HasPrefix(text, "//"), strings.HasPrefix(text, "```"):
		case strings.HasSuffix(text, "):") && caption.MatchString(text):
			s.line.derived = !strings.HasPrefix(text, "Frame") && !strings.HasPrefix(text, "Packet")
		case strings.Contains(text[:min(len(text), 48)], ".") && summary.MatchString(text):
		case text[0] == 'u' && lengthOfArray.MatchString(text):
		default:
			s.line.text = text
			return
		}
	}
}

// withoutComments takes #, // and /* */ comments out of the current line's text.
func (s *scanner) withoutComments(text string) string {
	if s.comment == 0 && !strings.ContainsAny(text, "#/") {
		return text
	}
	var kept []byte
	for i := 0; i < len(text); i++ {
		switch rest := text[i:]; {
		case s.comment > 0 && strings.HasPrefix(rest, "*/"):
			s.comment, kept = 0, append(kept, ' ')
			i++
		case s.comment > 0:
		case strings.HasPrefix(rest, "/*"):
			s.comment = s.line.number
			i++
		case strings.HasPrefix(rest, "//"), rest[0] == '#' && (i == 0 || text[i-1] == ' ' || text[i-1] == '\t'):
			i = len(text)
		default:
			kept = append(kept, rest[0])
		}
	}
	return strings.TrimSpace(string(kept))
}

func shorten(s string) string {
	const head, tail = 12, 8
	if len(s) <= 2*head {
		return s
	}
	return strings.ToValidUTF8(s[:head]+"..."+s[len(s)-tail:], "")
}
