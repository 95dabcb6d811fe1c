// Package table reads tables of telephone numbers, as people type them and
// spreadsheets save them.
package table

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
)

// Column lists the headings, in lower case, that name a column of a table.
// Messages use the first.
type Column []string

// Row is a line of a table, with a number for each Column.
type Row struct {
	Line    int
	Numbers []inap.Number
}

// Cells and rows take far more memory than their text, so they have limits too.
const (
	maxRow  = 1 << 20 // bytes
	maxRows = 3_000_000
)

// Rows yields the rows of an [input.Text] of telephone numbers, and ends at the
// first error. Cells are separated by commas, semicolons, tabs, bars or spaces.
// Comments, empty rows and titles are skipped. If a header row names the
// columns, they may come in any order and among others. Otherwise they come in
// the order given, and only notes may follow.
func Rows(text string, columns ...Column) iter.Seq2[Row, error] {
	return rows(text, columns, maxRows)
}

func rows(text string, columns []Column, most int) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		t := table{columns: columns, buffer: bufio.NewReader(nil)}
		for rest, line := text, 1; rest != ""; {
			row, err := firstRow(rest)
			var numbers []inap.Number
			if err == nil {
				numbers, err = t.read(row)
			}
			if t.count > most {
				err = fmt.Errorf("the table has more than the %d rows allowed", most)
			}
			if err != nil {
				yield(Row{}, &input.Error{Line: line, Err: err})
				return
			}
			if numbers != nil && !yield(Row{Line: line, Numbers: numbers}, nil) {
				return
			}
			rest, line = rest[min(len(row)+1, len(rest)):], line+1+strings.Count(row, "\n")
		}
		if t.count == 0 {
			yield(Row{}, errors.New("the table has no numbers"))
		}
	}
}

// firstRow returns the first line of text, and more lines if a spreadsheet's
// cell holds line breaks.
func firstRow(text string) (string, error) {
	at, cellStart, comment := 0, true, false
	for at < len(text) && text[at] != '\n' && at <= maxRow {
		c := text[at]
		comment = comment || c == '#' && (at == 0 || text[at-1] == ' ' || text[at-1] == '\t')
		switch at++; {
		case c != '"' || comment:
		case cellStart:
			if at = cellEnd(text, at); at < 0 {
				return "", errors.New("a quotation mark is never closed")
			}
		default:
			// Within a cell, marks pair up only on one line: one may stand for inches.
			if next := strings.IndexAny(text[at:], "\"\n"); next >= 0 && text[at+next] == '"' {
				at += next + 1
			}
		}
		cellStart = strings.IndexByte(",;|\t", c) >= 0 || cellStart && c == ' '
	}
	if at > maxRow {
		return "", fmt.Errorf("the row is longer than the %d MiB allowed", maxRow>>20)
	}
	return text[:at], nil
}

// cellEnd returns the index after the quotation mark that closes the cell which
// is open at index at, or -1. A doubled mark is part of the cell.
func cellEnd(text string, at int) int {
	for {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return -1
		}
		if at += next + 1; !strings.HasPrefix(text[at:], `"`) {
			return at
		}
		at++
	}
}

type table struct {
	columns []Column
	at      []int // each column's cell, if a header row named them all
	count   int   // the rows of numbers so far
	buffer  *bufio.Reader
}

var (
	hashNumber = regexp.MustCompile(`^#\d+`)
	quoted     = regexp.MustCompile(`"[^"]*"`)
	// Spreadsheets keep a leading zero in a cell written ="012" or '012.
	textFormula = regexp.MustCompile(`(^|[\s,;|])="`)
)

// maskQuoted hides what is in quotation marks, and keeps the length.
func maskQuoted(row string) string {
	if !strings.Contains(row, `"`) {
		return row
	}
	return quoted.ReplaceAllStringFunc(row, func(s string) string { return strings.Repeat("x", len(s)) })
}

// read returns nil for a row without numbers.
func (t *table) read(line string) ([]inap.Number, error) {
	comment := len(input.CutComment(maskQuoted(line)))
	cells, err := t.split(strings.TrimRight(line[:comment], " \t"))
	switch hash := hashNumber.FindString(line[comment:]); {
	case err != nil:
		return nil, err
	case hash != "" && (len(cells) < len(t.columns) || cells[len(t.columns)-1] == ""):
		return nil, fmt.Errorf("%s could be a number or a comment; quote the number, or put a space after the #", hash)
	case strings.Join(cells, "") == "":
		return nil, nil
	case t.count == 0 && t.isHeading(cells):
		return nil, t.header(cells)
	}
	t.count++
	return t.numbers(cells)
}

// isHeading lets a title hold a year or a date, but no more than that.
func (t *table) isHeading(cells []string) bool {
	first := slices.IndexFunc(cells, mostlyDigits)
	return first < 0 || first > 0 && t.at == nil &&
		!slices.ContainsFunc(cells[first+1:], mostlyDigits) && !mostlyDigits(strings.Join(cells, ""))
}

// header takes a row above the numbers: a title, or the columns' names.
func (t *table) header(cells []string) error {
	at := make([]int, len(t.columns))
	for i, column := range t.columns {
		at[i] = slices.IndexFunc(cells, column.named)
	}
	if !slices.Contains(at, -1) {
		t.at = at
		return nil
	}
	for i, cell := range at {
		if cell >= 0 && cell != i && len(cells) == len(t.columns) {
			return fmt.Errorf("%q is not where it is expected; name the columns %s", cells[cell], t.names())
		}
	}
	return nil
}

func (c Column) named(cell string) bool {
	words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return r == ' ' || r == '_' || r == '-' })
	name := strings.Join(words, " ")
	return slices.Contains(c, name) || slices.Contains(c, strings.TrimSuffix(name, " number"))
}

func (t *table) names() string {
	var names []string
	for _, column := range t.columns {
		names = append(names, column[0])
	}
	return strings.Join(names, ", ")
}

func (t *table) numbers(cells []string) ([]inap.Number, error) {
	if t.at == nil {
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
		if len(cells) > len(t.columns) && slices.ContainsFunc(cells[len(t.columns):], mostlyDigits) {
			return nil, fmt.Errorf("more numbers than the columns %s; if a number holds spaces, put commas between the columns, and if there are other columns, add a header row", t.names())
		}
	}
	numbers := make([]inap.Number, len(t.columns))
	for i, column := range t.columns {
		at := i
		if t.at != nil {
			at = t.at[i]
		}
		if at >= len(cells) || cells[at] == "" {
			return nil, fmt.Errorf("%s is missing; each row needs %s", column[0], t.names())
		}
		var err error
		if numbers[i], err = inap.ParseWritten(cells[at]); err != nil {
			return nil, fmt.Errorf("%s: %w", column[0], err)
		}
	}
	return numbers, nil
}

func (t *table) split(line string) ([]string, error) {
	if strings.TrimSpace(line) == "" {
		return nil, nil
	}
	if strings.Contains(line, `="`) {
		line = textFormula.ReplaceAllString(line, `$1"`)
	}
	comma := delimiter(line)
	t.buffer.Reset(strings.NewReader(line))
	r := csv.NewReader(t.buffer)
	r.Comma, r.LazyQuotes, r.TrimLeadingSpace = comma, true, comma != '\t'
	cells, err := r.Read()
	for i, cell := range cells {
		cells[i] = strings.Trim(strings.TrimPrefix(strings.TrimSpace(cell), `="`), `"' `)
	}
	return cells, err
}

// delimiter returns the first one outside quotes. Tabs beside a comma, a
// semicolon or a bar are only padding.
func delimiter(line string) rune {
	bare := maskQuoted(line)
	if i := strings.IndexAny(bare, ",;|"); i >= 0 && !strings.Contains(strings.TrimSpace(bare[:i]), "\t") {
		return rune(bare[i])
	}
	if strings.Contains(strings.TrimSpace(bare), "\t") {
		return '\t'
	}
	return ' '
}

// mostlyDigits tells a number, even a mistyped one, from a heading or a note.
func mostlyDigits(cell string) bool {
	balance := 0
	for _, r := range cell {
		switch {
		case unicode.IsDigit(r):
			balance++
		case unicode.IsLetter(r):
			balance--
		}
	}
	return balance > 0
}
