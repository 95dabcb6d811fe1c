package asn

import (
	"errors"
	"fmt"

	"github.com/gossf/gossf/internal/ber"
)

// integer is the Go types that hold INTEGERs.
type integer interface{ ~int8 | ~uint8 | ~int32 }

// checker returns an error for a value that a type does not have.
type checker func(v int64, at position) *Error

// Integer is INTEGER (lowest..highest).
func Integer[T integer](lowest, highest int64) Type[T] {
	return numeric[T](ber.Integer, nil, bounds{lowest, highest}.checkValue)
}

// Enumerated is an ENUMERATED with the values that have names.
func Enumerated[T ~uint8](names Names) Type[T] {
	return numeric[T](ber.Enumerated, names, names.check)
}

// EnumeratedUpTo is an ENUMERATED with every value from 0 to highest, which
// text gives as numbers.
func EnumeratedUpTo[T ~uint8](highest int64) Type[T] {
	return numeric[T](ber.Enumerated, nil, bounds{0, highest}.checkValue)
}

func (r bounds) checkValue(v int64, at position) *Error { return r.check("value", v, at) }

func numeric[T integer](universal ber.Tag, names Names, check checker) Type[T] {
	return Type[T]{
		shape:   &Shape{tag: universal, format: names.integer()},
		present: nonZero[T],
		append: func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			return ber.AppendInt(b, tag, int64(*v)), check(int64(*v), nowhere)
		},
		decode: func(e element, v *T) *Error {
			n, err := readInt(e, check)
			*v = T(n)
			return err
		},
	}
}

// Renumbered is an ENUMERATED whose value v is values[v] in Go.
func Renumbered[T ~uint8](names Names, values []T) Type[T] {
	check := names.check
	return Type[T]{
		shape:   &Shape{tag: ber.Enumerated, format: names.integer()},
		present: nonZero[T],
		append: func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			for n, value := range values {
				if value == *v && names.has(int64(n)) {
					return ber.AppendInt(b, tag, int64(n)), nil
				}
			}
			return b, Names(nil).check(int64(*v), nowhere)
		},
		decode: func(e element, v *T) *Error {
			n, err := readInt(e, check)
			if err == nil {
				*v = values[n]
			}
			return err
		},
	}
}

// Switch is an ENUMERATED held as a bool. True is the value on. False is sent
// as off, and stands for every other value.
func Switch(names Names, off, on int64) Type[bool] {
	check := names.check
	return Type[bool]{
		shape:   &Shape{tag: ber.Enumerated, format: names.integer()},
		present: nonZero[bool],
		append: func(b []byte, tag ber.Tag, v *bool) ([]byte, *Error) {
			if *v {
				return ber.AppendInt(b, tag, on), nil
			}
			return ber.AppendInt(b, tag, off), nil
		},
		decode: func(e element, v *bool) *Error {
			n, err := readInt(e, check)
			*v = n == on
			return err
		},
	}
}

func readInt(e element, check checker) (int64, *Error) {
	n, err := e.ber().Int()
	switch {
	case err == nil:
		refusal := check(n, e.start())
		// No field has a longer integer, and a number sent in one's place is private.
		const longest = 4
		if refusal != nil && len(e.Contents) > longest {
			refusal.Detail = fmt.Sprintf("the value, of %d octets, is out of range", len(e.Contents))
		}
		return n, refusal
	case errors.Is(err, ber.ErrRange):
		return 0, fail(OutOfRange, e.start(), "%v", err)
	}
	return 0, misfit(e)
}

// Boolean is BOOLEAN.
var Boolean = boolean(false)

// Negated is a BOOLEAN held as its opposite, which makes Go's zero value of a
// DEFAULT TRUE.
var Negated = boolean(true)

func boolean(negated bool) Type[bool] {
	return Type[bool]{
		shape:   &Shape{tag: ber.Boolean, format: booleanFormat},
		present: nonZero[bool],
		append: func(b []byte, tag ber.Tag, v *bool) ([]byte, *Error) {
			return ber.AppendBool(b, tag, *v != negated), nil
		},
		decode: func(e element, v *bool) *Error {
			value, err := e.ber().Bool()
			if err != nil {
				return misfit(e)
			}
			*v = value != negated
			return nil
		},
	}
}

// Null is NULL. It is never present by itself: see [Field.When] and [Flagged].
func Null[S any]() Type[S] {
	return Type[S]{
		shape:   &Shape{tag: ber.Null, format: nullFormat},
		present: func(*S) bool { return false },
		append:  func(b []byte, tag ber.Tag, _ *S) ([]byte, *Error) { return ber.Append(b, tag, ""), nil },
		decode: func(e element, _ *S) *Error {
			if e.Constructed || len(e.Contents) > 0 {
				return misfit(e)
			}
			return nil
		},
	}
}

func nonZero[T comparable](v *T) bool {
	var zero T
	return *v != zero
}
