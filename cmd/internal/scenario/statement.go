package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gossf/gossf/internal/input"
)

// statement is a line of a file, with the lines that continue it.
type statement struct {
	line  int
	text  string
	words []word
}

// word is a bare word, or a key with its value.
type word struct {
	key, value string
	pair       bool
	line       int
}

func (w word) is(keyword string) bool { return !w.pair && strings.EqualFold(w.key, keyword) }

var wordPattern = regexp.MustCompile(`^[\s;]*([^\s;="(]+(?:\([^)]*\))?)(\s*=\s*(?:"([^"]*)"|([^\s;"]*)))?(?:[\s;]+|$)`)

// statements splits a text. A line that begins with + continues the last.
func statements(text string) ([]statement, error) {
	lines := input.Lines(text)
	all := make([]statement, 0, len(lines))
	var joined strings.Builder // the text of the last statement, once it is continued
	for _, l := range lines {
		rest, continues := strings.CutPrefix(l.Text, "+")
		switch {
		case !continues:
			all = append(all, statement{line: l.Number, text: l.Text})
			joined.Reset()
		case len(all) == 0:
			return nil, input.Errorf(l.Number, "there is no line for the + to continue")
		default:
			if joined.Len() == 0 {
				joined.WriteString(all[len(all)-1].text)
			}
			joined.WriteString(";" + rest)
			all[len(all)-1].text = joined.String()
		}
		s := &all[len(all)-1]
		for rest != "" {
			m := wordPattern.FindStringSubmatch(rest)
			if m == nil {
				return nil, input.Errorf(l.Number, "cannot read %q: write a word, or key=value", strings.TrimSpace(rest))
			}
			s.words = append(s.words, word{key: m[1], value: m[3] + m[4], pair: m[2] != "", line: l.Number})
			rest = rest[len(m[0]):]
		}
	}
	return all, nil
}

// arguments are the words of a statement that are still to be read. Reading
// never fails on the spot: the first fault is kept for [arguments.close].
type arguments struct {
	words []word
	known []string
	line  int
	err   error
}

func (a *arguments) failAt(line int, err error) {
	if a.err == nil && err != nil {
		a.err = input.Errorf(line, "%w", err)
	}
}

func (a *arguments) fail(err error) { a.failAt(a.line, err) }

// next takes the first word, which must be a bare one.
func (a *arguments) next(what string) string {
	if len(a.words) == 0 || a.words[0].pair {
		a.fail(fmt.Errorf("%s is missing", what))
		return ""
	}
	w := a.words[0]
	a.words = a.words[1:]
	return w.key
}

// take removes the word that has the key.
func (a *arguments) take(key string) (found word, ok bool) {
	if !slices.Contains(a.known, key) {
		a.known = append(a.known, key)
	}
	a.words = slices.DeleteFunc(a.words, func(w word) bool {
		match := w.pair && strings.EqualFold(w.key, key)
		if match && ok {
			a.failAt(w.line, fmt.Errorf("%s is given twice", key))
		}
		if match {
			found, ok = w, true
		}
		return match
	})
	return found, ok
}

// takeIf removes the word key=value, and reports whether it was there. Other
// values of the key are left to be read.
func (a *arguments) takeIf(key, value string) bool {
	before := len(a.words)
	a.words = slices.DeleteFunc(a.words, func(w word) bool {
		return w.pair && strings.EqualFold(w.key, key) && strings.EqualFold(w.value, value)
	})
	return len(a.words) < before
}

// read stores the value of a key, and reports whether there is one.
func read[T any](a *arguments, key string, parse func(string) (T, error), into *T) bool {
	w, ok := a.take(key)
	if !ok {
		return false
	}
	value, err := parse(w.value)
	if w.value == "" {
		err = errors.New("the value is missing")
	}
	if err != nil {
		a.failAt(w.line, fmt.Errorf("%s: %w", key, err))
	}
	*into = value
	return true
}

// get returns the value of a key, or else the fallback.
func get[T any](a *arguments, key string, parse func(string) (T, error), fallback T) T {
	read(a, key, parse, &fallback)
	return fallback
}

// need returns the value of a key that must be there.
func need[T any](a *arguments, key string, parse func(string) (T, error)) (value T) {
	if !read(a, key, parse, &value) {
		a.fail(missingError(key))
	}
	return value
}

// missingError is often the result of a misspelt key, which is then reported
// instead.
type missingError string

func (e missingError) Error() string { return string(e) + "= is missing" }

// close returns the first fault. A word that nobody has read is one.
func (a *arguments) close() error {
	if _, missing := errors.AsType[missingError](a.err); len(a.words) == 0 || a.err != nil && !missing {
		return a.err
	}
	w := a.words[0]
	keys := cmp.Or(strings.Join(a.known, ", "), "none")
	if w.pair {
		return input.Errorf(w.line, "unknown key %q (the keys here: %s)", w.key, keys)
	}
	return input.Errorf(w.line, "unexpected word %q (the keys here: %s)", w.key, keys)
}
