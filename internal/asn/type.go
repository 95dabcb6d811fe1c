// Package asn turns a table that reads like an ASN.1 definition into a BER
// encoder, a decoder, a printer and a builder from text.
//
// A [Type] ties an ASN.1 type to a Go type through typed accessors. It encodes
// without allocating, and what it decodes never aliases the input. Its [Shape]
// is the same definition without the Go side. Printing and building work on
// the shape and on octets, so they also serve for what no Go value can hold:
// unknown fields, and values out of bounds.
//
// Tags are implicit, which makes the tag on a CHOICE explicit (X.680 §31.2.7).
package asn

import (
	"math"

	"github.com/gossf/gossf/internal/ber"
)

// Unbounded is the upper bound of a size that has none.
const Unbounded = math.MaxInt64

// Type codes a Go T as an ASN.1 type.
type Type[T any] struct {
	shape *Shape
	// present reports whether an OPTIONAL field with this value is sent.
	present func(v *T) bool
	// append writes the element under tag, which a CHOICE ignores.
	append func(b []byte, tag ber.Tag, v *T) ([]byte, *Error)
	decode func(e element, v *T) *Error
	// flagged is set if a value that is not present is no value at all.
	flagged bool
	// omissible lets Decode take no octets for the zero value.
	omissible bool
	// replaceable lets Decode take an element of the private class for it too.
	replaceable bool
}

// Nothing is the type of a parameter that does not exist. It is
// [Type.Replaceable].
func Nothing[T any]() Type[T] {
	return Type[T]{
		shape:     &Shape{kind: nothing},
		append:    func(b []byte, _ ber.Tag, _ *T) ([]byte, *Error) { return b, nil },
		omissible: true,
	}.Replaceable()
}

// Omissible is t for a parameter that a peer may leave out, since it says
// nothing.
func (t Type[T]) Omissible() Type[T] {
	t.omissible = true
	return t
}

// Replaceable is t for a parameter that says nothing, and in whose place a
// vendor may put one of its own, of the private class. That one is skipped.
func (t Type[T]) Replaceable() Type[T] {
	t.replaceable = true
	return t
}

// Shape returns the definition without its Go side.
func (t Type[T]) Shape() *Shape { return t.shape }

// Append appends v's element. After an error it returns b as it was.
func (t Type[T]) Append(b []byte, v *T) ([]byte, *Error) {
	out, err := t.append(b, t.shape.tag, v)
	if err != nil {
		return b, err
	}
	return out, nil
}

// Decode reads b, which holds one element, into the zero value at v. The error
// may be a chain: see [Error.Fatal].
func (t Type[T]) Decode(b []byte, v *T) *Error {
	switch {
	case len(b) == 0 && t.omissible:
		return nil
	case len(b) == 0:
		return fail(Missing, nowhere, "the parameter is missing")
	}
	err := t.decodeWhole(b, v)
	for fault := err; fault != nil; fault = fault.Next {
		fault.Offset = int(startOf(b) - fault.at)
	}
	return err
}

func (t Type[T]) decodeWhole(b []byte, v *T) *Error {
	e, err := readOnly(b)
	switch {
	case err != nil && e.Tag == 0: // it could not be read at all
		return t.shape.blameBroken(b, err)
	case err != nil:
		return err
	case t.shape.accepts(e.Tag):
		return t.decode(e, v)
	case t.replaceable && e.Tag.IsPrivate():
		return nil
	case t.shape.kind == nothing:
		return unwanted(e)
	}
	return fail(Mistyped, e.start(), "the tag %v does not belong here", e.Tag)
}

// Flagged is t for a value whose presence is a flag of its own.
func Flagged[S, T any](t Type[T], split func(*S) (value *T, present *bool)) Type[S] {
	return Type[S]{
		shape:   t.shape,
		flagged: true,
		present: func(s *S) bool {
			_, present := split(s)
			return *present
		},
		append: func(b []byte, tag ber.Tag, s *S) ([]byte, *Error) {
			v, _ := split(s)
			return t.append(b, tag, v)
		},
		decode: func(e element, s *S) *Error {
			v, present := split(s)
			*present = true
			return t.decode(e, v)
		},
	}
}

// Pointer is t for a value that is absent when nil.
func Pointer[T any](t Type[T]) Type[*T] {
	return Type[*T]{
		shape:   t.shape,
		present: func(p **T) bool { return *p != nil },
		append: func(b []byte, tag ber.Tag, p **T) ([]byte, *Error) {
			if *p == nil {
				return b, missing(nowhere)
			}
			return t.append(b, tag, *p)
		},
		decode: func(e element, p **T) *Error {
			*p = new(T)
			return t.decode(e, *p)
		},
	}
}

// At is t for the part of an S that the accessor gives.
func At[S, T any](t Type[T], at func(*S) *T) Type[S] {
	return Type[S]{
		shape:   t.shape,
		present: func(s *S) bool { return t.present(at(s)) },
		append:  func(b []byte, tag ber.Tag, s *S) ([]byte, *Error) { return t.append(b, tag, at(s)) },
		decode:  func(e element, s *S) *Error { return t.decode(e, at(s)) },
	}
}

// Where is t with a constraint that tags and bounds cannot express. It holds
// in both directions.
func (t Type[T]) Where(rule string, holds func(*T) bool) Type[T] {
	checked := t
	checked.append = func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
		if !holds(v) {
			return b, fail(BadValue, nowhere, "%s", rule)
		}
		return t.append(b, tag, v)
	}
	checked.decode = func(e element, v *T) *Error {
		err := t.decode(e, v)
		if err.Fatal() == nil && !holds(v) {
			return err.then(fail(BadValue, e.start(), "%s", rule))
		}
		return err
	}
	return checked
}

// Private marks t as something that logs should mask, and errors must not quote.
func (t Type[T]) Private() Type[T] {
	if write, decode := t.append, t.decode; t.shape.tag == ber.Integer {
		t.append = func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			b, err := write(b, tag, v)
			return b, withoutValue(err)
		}
		t.decode = func(e element, v *T) *Error { return withoutValue(decode(e, v)) }
	}
	return t.reshaped(func(s *Shape) { s.format.Private = true })
}

func withoutValue(err *Error) *Error {
	if err != nil && err.Reason == OutOfRange {
		err.Detail = "the value is out of range"
	}
	return err
}

// Formatted is t with another text form.
func (t Type[T]) Formatted(f Format) Type[T] {
	return t.reshaped(func(s *Shape) { s.format = f })
}

func (t Type[T]) reshaped(change func(*Shape)) Type[T] {
	shape := *t.shape
	change(&shape)
	t.shape = &shape
	return t
}
