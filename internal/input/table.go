package input

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gossf/gossf/inap"
)

// Column lists the headings, in lower case, that name a column of a table.
// Messages use the first.
type Column []string

// Row is a line of a table, with a number for each Column.
type Row struct {
	Line    int
	Numbers []inap.Number
}

// Table reads a Text of telephone numbers, separated by commas, semicolons,
// tabs, bars or spaces. Comments, empty rows and titles are skipped. If a
// header row names the columns, they may come in any order and among others.
// Otherwise they come in the order given, and only notes may follow.
func Table(text string, columns ...Column) ([]Row, error) {
	t := table{columns: columns}
	lines := strings.Split(text, "\n")
	for i := 0; i < len(lines); i++ {
		number, row := i+1, lines[i]
		// A spreadsheet's cell may hold line breaks.
		for openQuote.MatchString(cutComment(maskQuoted(row))) {
			if i++; i == len(lines) {
				return nil, Errorf(number, "a quotation mark is never closed")
			}
			row += "\n" + lines[i]
		}
		if err := t.read(number, row); err != nil {
			return nil, &Error{Line: number, Err: err}
		}
	}
	if len(t.rows) == 0 {
		return nil, errors.New("the table has no numbers")
	}
	return t.rows, nil
}

type table struct {
	columns []Column
	at      []int // each column's cell, if a header row named them all
	rows    []Row
}

var (
	hashNumber = regexp.MustCompile(`^#\d+`)
	quoted     = regexp.MustCompile(`"[^"]*"`)
	openQuote  = regexp.MustCompile(`(^|[,;|\t]) *"`)
	// Spreadsheets keep a leading zero in a cell written ="012" or '012.
	textFormula = regexp.MustCompile(`(^|[\s,;|])="`)
)

// maskQuoted hides what is in quotation marks, and keeps the length.
func maskQuoted(row string) string {
	return quoted.ReplaceAllStringFunc(row, func(s string) string { return strings.Repeat("x", len(s)) })
}

func (t *table) read(number int, line string) error {
	comment := len(cutComment(maskQuoted(line)))
	cells, err := splitCells(strings.TrimRight(line[:comment], " \t"))
	switch hash := hashNumber.FindString(line[comment:]); {
	case err != nil:
		return err
	case hash != "" && (len(cells) < len(t.columns) || cells[len(t.columns)-1] == ""):
		return fmt.Errorf("%s could be a number or a comment; quote the number, or put a space after the #", hash)
	case strings.Join(cells, "") == "":
		return nil
	case len(t.rows) == 0 && t.isHeading(cells):
		return t.header(cells)
	}
	numbers, err := t.numbers(cells)
	t.rows = append(t.rows, Row{Line: number, Numbers: numbers})
	return err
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

func splitCells(line string) ([]string, error) {
	if strings.TrimSpace(line) == "" {
		return nil, nil
	}
	line = textFormula.ReplaceAllString(line, `$1"`)
	comma := delimiter(line)
	r := csv.NewReader(strings.NewReader(line))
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
