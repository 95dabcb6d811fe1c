package inap

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// MarshalText writes the number without loss: [Number.Written], then each
// indicator that differs from what [ParseWritten] would give, as in
// "+81312345678;presentation=restricted". Digits that it would not read back are
// quoted. An absent number is empty.
func (n Number) MarshalText() ([]byte, error) {
	head := n.Written()
	implied, rest, err := readHead(head)
	if err != nil || rest != "" || implied.Digits != n.Digits {
		head, implied = strconv.Quote(n.Digits), National(n.Digits)
	}
	text, defaults := []byte(head), implied.indicators()
	for i, indicator := range n.indicators() {
		if indicator.text != defaults[i].text {
			text = fmt.Appendf(text, ";%s=%s", indicator.name, indicator.text)
		}
	}
	return text, nil
}

// UnmarshalText reads what [Number.MarshalText] writes, and so whatever
// [ParseWritten] reads.
func (n *Number) UnmarshalText(text []byte) error {
	read, rest, err := readHead(string(text))
	if err != nil {
		return err
	}
	unread := read.indicators()
	for _, pair := range strings.Split(rest, ";")[1:] {
		name, value, _ := strings.Cut(pair, "=")
		i := slices.IndexFunc(unread, func(i indicator) bool { return strings.EqualFold(i.name, strings.TrimSpace(name)) })
		if i < 0 {
			return fmt.Errorf("number %q: %q is repeated, or is not one of "+
				"nature, plan, presentation, screening, indicator, qualifier, spare", text, name)
		}
		if err := unread[i].read([]byte(value)); err != nil {
			return fmt.Errorf("number %q: %s: %w", text, unread[i].name, err)
		}
		unread = slices.Delete(unread, i, i+1)
	}
	*n = read
	return nil
}

// readHead reads the digits of the text form. The rest is empty, or begins with ";".
func readHead(text string) (n Number, rest string, err error) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil && quoted[0] == '"' {
		if rest = text[len(quoted):]; rest == "" || rest[0] == ';' {
			digits, err := strconv.Unquote(quoted)
			return National(digits), rest, err
		}
	}
	head, _, _ := strings.Cut(text, ";")
	if head != "" {
		n, err = ParseWritten(head)
	}
	return n, text[len(head):], err
}

// indicator is one of a Number's fields beside its digits.
type indicator struct {
	name, text string
	read       func([]byte) error
}

func (n *Number) indicators() []indicator {
	return []indicator{
		{"nature", n.Nature.String(), n.Nature.UnmarshalText},
		{"plan", n.Plan.String(), n.Plan.UnmarshalText},
		{"presentation", n.Presentation.String(), n.Presentation.UnmarshalText},
		{"screening", n.Screening.String(), n.Screening.UnmarshalText},
		{"indicator", strconv.FormatBool(n.Indicator), func(text []byte) (err error) {
			if n.Indicator, err = strconv.ParseBool(strings.ToLower(strings.TrimSpace(string(text)))); err != nil {
				return fmt.Errorf("%q is neither true nor false", text)
			}
			return nil
		}},
		{"qualifier", n.Qualifier.String(), n.Qualifier.UnmarshalText},
		{"spare", strconv.Itoa(int(n.spare)), func(text []byte) error {
			spare, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 8)
			if err != nil {
				return fmt.Errorf("%q is not a whole number from 0 to 255", text)
			}
			n.spare = uint8(spare)
			return nil
		}},
	}
}
