// Package input reads the text files that people write: in the encodings that
// editors and spreadsheets produce, and up to a stated size. An error names the
// cause and, where there is one, the line.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/width"
)

// Error is a fault on one line of the input.
type Error struct {
	File string // empty until InFile names it
	Line int    // from 1
	Err  error
}

func (e *Error) Error() string {
	if e.File == "" {
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return fmt.Sprintf("%s: line %d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an *Error for the line.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// InFile adds the file's name to an error about its contents. It returns nil
// for nil.
func InFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return &Error{File: name, Line: e.Line, Err: e.Err}
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Text decodes UTF-8, UTF-16, marked UTF-32 or Shift_JIS. In the result every
// line ends in LF, and characters are as Fold leaves them. Tabs stay.
func Text(data []byte) (string, error) {
	decoded, wasUTF8 := data, utf8.Valid(data)
	if enc := encodingOf(data); enc != utf.UTF8 || !wasUTF8 {
		var err error
		if decoded, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("not text: %w", err)
		}
	}
	// MS-DOS tools end a file with Ctrl-Z.
	text, line := strings.TrimSuffix(string(decoded), "\x1a"), 1
	if strings.Contains(text, "\r") || strings.Contains(text, "\u2028") || strings.Contains(text, "\u0085") {
		text = lineEnds.Replace(text)
	}
	for _, r := range text {
		switch {
		case r == '\n':
			line++
		case r == utf8.RuneError && !wasUTF8:
			return "", Errorf(line, "not UTF-8, UTF-16 or Shift_JIS text; save the file as UTF-8")
		case unicode.IsControl(r) && !unicode.IsSpace(r):
			return "", Errorf(line, "not text: it holds the control character %U", r)
		}
	}
	return Fold(text), nil
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u2028", "\n", "\u0085", "\n")

func encodingOf(data []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM)
	case marked("\xff\xfe"), marked("\xfe\xff"):
		return utf.UTF16(utf.BigEndian, utf.ExpectBOM)
	case marked("\xef\xbb\xbf"):
		return utf.UTF8
	}
	if order, ok := unmarkedUTF16(data); ok {
		return utf.UTF16(order, utf.IgnoreBOM)
	}
	if utf8.Valid(data) {
		return utf.UTF8
	}
	return japanese.ShiftJIS
}

// unmarkedUTF16 looks for the byte order in which a good part of the data is
// ASCII or its full-width form. The octets 00 and FF that those need occur in
// neither UTF-8 nor Shift_JIS text.
func unmarkedUTF16(data []byte) (utf.Endianness, bool) {
	plain := func(high, low byte) int {
		if high == 0 && low >= '\t' && low <= '~' || high == 0xff && low >= 1 && low <= 0x5e {
			return 1
		}
		return 0
	}
	var big, little int
	for i := 0; i+1 < len(data); i += 2 {
		big += plain(data[i], data[i+1])
		little += plain(data[i+1], data[i])
	}
	found := len(data)%2 == 0 && max(big, little) > len(data)/16
	if big > little {
		return utf.BigEndian, found
	}
	return utf.LittleEndian, found
}

// Fold turns full-width characters into ASCII and every kind of space but tab
// and LF into a plain one. It drops the invisible marks that come with text
// copied from a web page.
func Fold(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || ' ' <= r && r <= '~':
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		if p := width.LookupRune(r); p.Kind() == width.EastAsianFullwidth && p.Narrow() != 0 {
			return p.Narrow()
		}
		return r
	}, s)
}

// Line is a line that says something.
type Line struct {
	Number int    // from 1
	Text   string // without its comment and surrounding space
}

// Lines returns the lines of a Text that are neither blank nor comments. A
// comment starts at a # that begins the line or follows a space, so the # of
// "digits=#7119" is kept.
func Lines(text string) []Line {
	var lines []Line
	number := 0
	for s := range strings.SplitSeq(text, "\n") {
		number++
		if s = strings.TrimSpace(CutComment(s)); s != "" {
			lines = append(lines, Line{Number: number, Text: s})
		}
	}
	return lines
}

// CutComment returns a line without its comment, as [Lines] finds it.
func CutComment(s string) string {
	for i := range len(s) {
		if s[i] == '#' && (i == 0 || s[i-1] == ' ' || s[i-1] == '\t') {
			return s[:i]
		}
	}
	return s
}
