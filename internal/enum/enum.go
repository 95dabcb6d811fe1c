// Package enum gives enumerations and their sets a text form: the name, or the
// number of a value that has none. Both are read, since stored files hold both.
package enum

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"math/bits"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Value is the type of an enumeration or a set.
type Value interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Names holds each value's name at its index, or "" if it has none.
type Names[T Value] []string

// Of takes the names of the values from their String method.
func Of[T interface {
	Value
	fmt.Stringer
}](values ...T) Names[T] {
	names := make(Names[T], int(slices.Max(values))+1)
	for _, v := range values {
		names[v] = v.String()
	}
	return names
}

// Name returns v's name, or else its number.
func (n Names[T]) Name(v T) string {
	if uint64(v) < uint64(len(n)) && n[v] != "" {
		return n[v]
	}
	return strconv.FormatUint(uint64(v), 10)
}

// Text is Name in the shape of MarshalText.
func (n Names[T]) Text(v T) ([]byte, error) { return []byte(n.Name(v)), nil }

// Read sets v from a name or a number. An error leaves v as it was.
func (n Names[T]) Read(v *T, text []byte) error {
	value, err := read(n, string(text), func(i int) T { return T(i) })
	if err == nil {
		*v = value
	}
	return err
}

// Set holds the name of each bit of a set at its index, or "" if it has none.
type Set[T Value] []string

const emptySet = "none"

// Name joins the names of the members with "|". Bits that have no name come
// last, as one hexadecimal mask.
func (s Set[T]) Name(v T) string {
	if v == 0 {
		return emptySet
	}
	var members []string
	for i, name := range s {
		if v>>i&1 != 0 && name != "" {
			members, v = append(members, name), v&^(1<<i)
		}
	}
	if v != 0 {
		members = append(members, fmt.Sprintf("%#x", uint64(v)))
	}
	return strings.Join(members, "|")
}

// Text is Name in the shape of MarshalText.
func (s Set[T]) Text(v T) ([]byte, error) { return []byte(s.Name(v)), nil }

// Read is the inverse of Name. A number is a mask, not a member's value. An
// error leaves v as it was.
func (s Set[T]) Read(v *T, text []byte) error {
	var set T
	if whole := strings.TrimSpace(string(text)); whole != "" && !strings.EqualFold(whole, emptySet) {
		for member := range strings.SplitSeq(whole, "|") {
			mask, err := read(s, member, func(i int) T { return 1 << i })
			if err != nil {
				return err
			}
			set |= mask
		}
	}
	*v = set
	return nil
}

// read returns the number that text is, or the value of its index in names.
func read[T Value](names []string, text string, value func(index int) T) (T, error) {
	text = strings.TrimSpace(text)
	base, highest := 10, uint64(^T(0))
	if len(text) > 2 && text[0] == '0' && unicode.IsLetter(rune(text[1])) {
		base = 0 // 0x, 0o or 0b; a bare leading zero does not mean octal
	}
	number, err := strconv.ParseUint(text, base, bits.Len64(highest))
	if err == nil {
		return T(number), nil
	}
	if errors.Is(err, strconv.ErrRange) || !strings.ContainsFunc(text, unicode.IsLetter) && text != "" {
		return 0, fmt.Errorf("%q is not a whole number from 0 to %d (%v)", text, highest, reflect.TypeFor[T]())
	}
	var choices []string
	wanted := fold(text)
	for i, name := range names {
		if name == "" {
			continue
		}
		if fold(name) == wanted {
			return value(i), nil
		}
		choices = append(choices, strings.ReplaceAll(name, ",", ""))
	}
	return 0, fmt.Errorf("%q is not one of %s (%v)", text, strings.Join(choices, ", "), reflect.TypeFor[T]())
}

// fold drops letter case and what parts words, so that userBusy and user-busy
// both name "user busy".
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" -_,", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// ReadJSON sets v from a JSON string or number. Left to itself, encoding/json
// gives an UnmarshalText method only strings.
func ReadJSON(v encoding.TextUnmarshaler, data []byte) error {
	text := string(data)
	if text == "null" {
		return nil
	}
	if strings.HasPrefix(text, `"`) {
		if err := json.Unmarshal(data, &text); err != nil {
			return err
		}
	}
	return v.UnmarshalText([]byte(text))
}
