package asn

import "github.com/gossf/gossf/internal/ber"

// Tag is a tag as a table writes it: 3 is [3], and Private+3 is [PRIVATE 3].
type Tag int32

// The tags that are not context-specific.
const (
	Untagged Tag = -1
	Private  Tag = 1 << 16
)

func (t Tag) ber() ber.Tag {
	switch {
	case t == Untagged:
		return 0
	case t&Private != 0:
		return ber.Private | ber.Tag(t&^Private)
	}
	return ber.Context | ber.Tag(t)
}

// Field is a member of a SEQUENCE, or an alternative of a CHOICE, whose value
// lives in an S.
type Field[S any] struct {
	member
	// required fields must be received, and always ones are sent whatever
	// they hold.
	required, always bool
	present          func(s *S) bool
	append           func(b []byte, s *S) ([]byte, *Error)
	decode           func(e element, s *S) *Error
	// preset stores the DEFAULT value.
	preset func(s *S)
}

// Self is the accessor of a field whose own fields lie in the same struct.
func Self[S any](s *S) *S { return s }

// Optional is an OPTIONAL field. It is sent unless its value is zero.
func Optional[S, T any](name string, tag Tag, t Type[T], at func(*S) *T) Field[S] {
	m := member{name: name, tag: tag.ber(), shape: t.shape}
	if m.explicit() {
		t = wrapped(t)
	}
	elementTag := m.elementTag()
	return Field[S]{
		member:  m,
		present: func(s *S) bool { return t.present(at(s)) },
		append:  func(b []byte, s *S) ([]byte, *Error) { return t.append(b, elementTag, at(s)) },
		decode:  func(e element, s *S) *Error { return t.decode(e, at(s)) },
	}
}

// Alternative is an alternative of a CHOICE.
func Alternative[S, T any](name string, tag Tag, t Type[T], at func(*S) *T) Field[S] {
	return Optional(name, tag, t, at)
}

// Required is a mandatory field.
func Required[S, T any](name string, tag Tag, t Type[T], at func(*S) *T) Field[S] {
	f := Always(name, tag, t, at)
	f.required = true
	if t.flagged {
		present, write := f.present, f.append
		f.append = func(b []byte, s *S) ([]byte, *Error) {
			if !present(s) {
				return b, missing(nowhere)
			}
			return write(b, s)
		}
	}
	return f
}

// Always is an OPTIONAL field that we send even when its value is zero.
func Always[S, T any](name string, tag Tag, t Type[T], at func(*S) *T) Field[S] {
	f := Optional(name, tag, t, at)
	f.always = true
	return f
}

// Default is a field with a DEFAULT value, which decoding applies. Neither
// that value nor zero is sent, so zero must be no other legal value.
func Default[S any, T comparable](name string, tag Tag, t Type[T], at func(*S) *T, value T) Field[S] {
	f := Optional(name, tag, t, at).If(func(s *S) bool { return *at(s) != value })
	f.preset = func(s *S) { *at(s) = value }
	return f.withFallback()
}

// DefaultZero is a field whose DEFAULT value is what a zero S holds.
func DefaultZero[S any](name string, tag Tag, t Type[S]) Field[S] {
	f := Optional(name, tag, t, Self)
	f.preset = func(*S) {}
	return f.withFallback()
}

func (f Field[S]) withFallback() Field[S] {
	var s S
	f.preset(&s)
	var err *Error
	if f.fallback, err = f.append(nil, &s); err != nil {
		panic("asn: the default of " + err.in(f.name).Error())
	}
	return f
}

// Ignored is an OPTIONAL field that is checked and printed, but has no place
// in the Go value.
func Ignored[S, T any](name string, tag Tag, t Type[T]) Field[S] {
	return Optional(name, tag, t, func(*S) *T { return new(T) }).ReceiveOnly()
}

// If is f, sent only when the condition also holds.
func (f Field[S]) If(condition func(*S) bool) Field[S] {
	present := f.present
	return f.When(func(s *S) bool { return condition(s) && present(s) })
}

// When is f, sent exactly when the condition holds.
func (f Field[S]) When(condition func(*S) bool) Field[S] {
	f.present = condition
	return f
}

// ReceiveOnly is f, never sent.
func (f Field[S]) ReceiveOnly() Field[S] { return f.When(func(*S) bool { return false }) }

// Discriminated is the alternative f of a CHOICE, for an S in which a field
// says which alternative it holds.
func Discriminated[S any, K comparable](f Field[S], at func(*S) *K, kind K) Field[S] {
	decode := f.decode
	f.decode = func(e element, s *S) *Error {
		*at(s) = kind
		return decode(e, s)
	}
	return f.When(func(s *S) bool { return *at(s) == kind })
}

// Behind is an OPTIONAL field whose value lives behind a pointer in S, which
// decoding allocates when it is first needed.
func Behind[S, T any](at func(*S) **T, f Field[T]) Field[S] {
	return Field[S]{
		member:  f.member,
		present: func(s *S) bool { p := *at(s); return p != nil && f.present(p) },
		append:  func(b []byte, s *S) ([]byte, *Error) { return f.append(b, *at(s)) },
		decode: func(e element, s *S) *Error {
			p := at(s)
			first := *p == nil
			if first {
				*p = new(T)
			}
			err := f.decode(e, *p)
			if err != nil && first && !f.present(*p) {
				*p = nil // all that came was left out
			}
			return err
		},
	}
}

// wrapped is t under an explicit tag.
func wrapped[T any](t Type[T]) Type[T] {
	outer := t
	outer.append = func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
		b, mark := ber.Open(b, tag)
		b, err := t.append(b, t.shape.tag, v)
		return ber.Close(b, mark), err
	}
	outer.decode = func(e element, v *T) *Error {
		inner, err := unwrap(e)
		if err != nil {
			return err
		}
		if !t.shape.isChoice() && inner.Tag != t.shape.tag {
			return fail(Mistyped, inner.start(), "the tag %v does not belong here", inner.Tag)
		}
		return t.decode(inner, v)
	}
	return outer
}
