package dp

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/gossf/gossf/inap"
)

// word is one name=value, or name=value,value, of a trigger's line.
type word struct {
	name   string
	values []string // as they are written; nil if the field is not set
	list   bool
	add    func(value []byte) error
}

// parse reads the word's values, from the "=" on, and returns what follows them.
func (w word) parse(text string) (rest string, err error) {
	rest, more := strings.CutPrefix(text, "=")
	if !more {
		return "", errors.New("needs = and a value")
	}
	for more {
		var value string
		if value, rest, err = cutValue(rest); err != nil {
			return "", err
		}
		if rest, more = strings.CutPrefix(rest, ","); more && !w.list {
			return "", errors.New("takes one value; quote one that has a comma")
		}
		if err := w.add([]byte(value)); err != nil {
			return "", err
		}
	}
	return rest, nil
}

func wordNames(words []word) string {
	var names []string
	for _, w := range words {
		names = append(names, w.name)
	}
	return strings.Join(names, ", ")
}

// cutBefore splits text before the first of the characters, or at its end.
func cutBefore(text, characters string) (before, rest string) {
	if i := strings.IndexAny(text, characters); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// cutValue is the inverse of quote, for the value with which text begins.
func cutValue(text string) (value, rest string, err error) {
	if !strings.HasPrefix(text, `"`) {
		if value, rest = cutBefore(text, blanks+","); value == "" {
			return "", "", errors.New("a value is missing")
		}
		return value, rest, nil
	}
	quoted, err := strconv.QuotedPrefix(text)
	extra, rest := cutBefore(text[len(quoted):], blanks+",")
	if err != nil || extra != "" {
		return "", "", errors.New("the value is not a well-formed quoted string")
	}
	value, err = strconv.Unquote(quoted)
	return value, rest, err
}

// quote quotes a value that could not be told from what is around it.
func quote(value string) string {
	if quoted := strconv.Quote(value); value == "" || len(quoted) != len(value)+2 || strings.ContainsAny(value, " ,") {
		return quoted
	}
	return value
}

// codec writes and reads the values of one type.
type codec[T comparable] struct {
	write func(T) string
	read  func(*T, []byte) error
}

// one returns the word of a field that has one value.
func (c codec[T]) one(name string, field *T) []word {
	w := word{name: name, add: func(value []byte) error { return c.read(field, value) }}
	if *field != *new(T) {
		w.values = []string{quote(c.write(*field))}
	}
	return []word{w}
}

// criterion returns the words if-name and unless-name.
func (c codec[T]) criterion(name string, field *Criterion[T]) []word {
	return []word{c.many("if-"+name, &field.Only), c.many("unless-"+name, &field.Except)}
}

func (c codec[T]) many(name string, field *[]T) word {
	w := word{name: name, list: true, add: func(value []byte) error {
		*field = append(*field, *new(T))
		return c.read(&(*field)[len(*field)-1], value)
	}}
	for _, v := range *field {
		w.values = append(w.values, quote(c.write(v)))
	}
	return w
}

var verbatim = codec[string]{
	func(v string) string { return v },
	func(v *string, text []byte) error { *v = string(text); return nil },
}

// hyphenated writes "user busy" as user-busy, which needs no quotes.
var hyphenated = codec[inap.Cause]{
	func(v inap.Cause) string {
		return strings.NewReplacer(", ", "-", " ", "-").Replace(marshalled[inap.Cause]().write(v))
	},
	(*inap.Cause).UnmarshalText,
}

// marshalled uses a type's own text form, which never fails to be written.
func marshalled[T comparable, P interface {
	*T
	MarshalText() ([]byte, error)
	UnmarshalText([]byte) error
}]() codec[T] {
	return codec[T]{
		func(v T) string { text, _ := P(&v).MarshalText(); return string(text) },
		func(v *T, text []byte) error { return P(v).UnmarshalText(text) },
	}
}

func integer[T ~int | ~int32]() codec[T] {
	return codec[T]{
		func(v T) string { return strconv.Itoa(int(v)) },
		func(v *T, text []byte) error {
			n, err := strconv.Atoi(string(text))
			if *v = T(n); err != nil || int(*v) != n {
				return fmt.Errorf("%q is not a whole number, or is too large", text)
			}
			return nil
		},
	}
}

func either(no, yes string) codec[bool] {
	return codec[bool]{
		func(v bool) string { return map[bool]string{false: no, true: yes}[v] },
		func(v *bool, text []byte) error {
			if *v = strings.EqualFold(string(text), yes); !*v && !strings.EqualFold(string(text), no) {
				return fmt.Errorf("%q is neither %s nor %s", text, no, yes)
			}
			return nil
		},
	}
}
