package asn

import (
	"errors"

	"github.com/gossf/gossf/internal/ber"
)

// Coding says how a T lies in the contents of an OCTET STRING.
type Coding[T comparable] struct {
	Append func(v *T, b []byte) ([]byte, error)
	// Parse gets contents of a legal size, and must not keep them.
	Parse  func(contents []byte, v *T) error
	Format Format
}

// ByValue is the Coding of a T that is not worth working on in place.
func ByValue[T comparable](write func(T, []byte) ([]byte, error), parse func([]byte) (T, error), format Format) Coding[T] {
	return Coding[T]{
		Append: func(v *T, b []byte) ([]byte, error) { return write(*v, b) },
		Parse: func(contents []byte, v *T) (err error) {
			*v, err = parse(contents)
			return err
		},
		Format: format,
	}
}

// String is OCTET STRING (SIZE (lowest..highest)) holding a T.
func String[T comparable](lowest, highest int64, c Coding[T]) Type[T] {
	size := bounds{lowest, highest}
	return Type[T]{
		shape:   &Shape{tag: ber.OctetString, format: c.Format},
		present: nonZero[T],
		append: func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			out, mark := ber.OpenPrimitive(b, tag)
			out, err := c.Append(v, out)
			if err != nil {
				return b, refused(nowhere, err)
			}
			outside := size.check("size", int64(len(out)-int(mark)), nowhere)
			return ber.Close(out, mark), outside
		},
		decode: func(e element, v *T) *Error {
			contents, fault := readString(e, size)
			if fault != nil {
				return fault
			}
			if err := c.Parse(contents, v); err != nil {
				return refused(e.start(), err)
			}
			return nil
		},
	}
}

func readString(e element, size bounds) ([]byte, *Error) {
	contents := e.Contents
	if e.Constructed {
		var err error
		if contents, err = e.ber().Octets(); err != nil {
			return nil, fail(Mistyped, e.start(), "the element is constructed, but not of a string's pieces: %v", err)
		}
	}
	return contents, size.checkSize("size", len(contents), e)
}

// Octets is OCTET STRING (SIZE (lowest..highest)).
func Octets[T ~string](lowest, highest int64) Type[T] {
	return String(lowest, highest, ByValue(
		func(v T, b []byte) ([]byte, error) { return append(b, v...), nil },
		func(contents []byte) (T, error) { return T(contents), nil },
		Hex))
}

// Opaque is [Octets] for content that is the operator's. Some operators put a
// constructed type of their own in its place, whose contents are then the value.
func Opaque[T ~string](lowest, highest int64) Type[T] {
	t := Octets[T](lowest, highest)
	decode := t.decode
	t.decode = func(e element, v *T) *Error {
		if e.Constructed {
			first, _, err := ber.Read(e.Contents)
			e.Constructed = err != nil || first.Tag == ber.OctetString
		}
		return decode(e, v)
	}
	return t
}

// Octet is OCTET STRING (SIZE (1)) holding a number from lowest to highest. It
// is in two's complement if lowest is negative.
func Octet[T integer](lowest, highest int64, names Names) Type[T] {
	value := func(octet byte) int64 {
		if lowest < 0 {
			return int64(int8(octet))
		}
		return int64(octet)
	}
	limits := bounds{lowest, highest}
	return Type[T]{
		shape:   &Shape{tag: ber.OctetString, format: names.octet(value)},
		present: nonZero[T],
		append: func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			b, mark := ber.OpenPrimitive(b, tag)
			return ber.Close(append(b, byte(*v)), mark), limits.checkValue(int64(*v), nowhere)
		},
		decode: func(e element, v *T) *Error {
			contents, err := readString(e, bounds{1, 1})
			if err != nil {
				return err
			}
			*v = T(value(contents[0]))
			return limits.checkValue(value(contents[0]), e.start())
		},
	}
}

// IA5String is IA5String (SIZE (lowest..highest)) under a tag of its own.
func IA5String(lowest, highest int64) Type[string] {
	return String(lowest, highest, ByValue(
		func(v string, b []byte) ([]byte, error) { return append(b, v...), checkIA5(v) },
		func(contents []byte) (string, error) { return string(contents), checkIA5(contents) },
		textFormat))
}

func checkIA5[T string | []byte](text T) error {
	for i := range len(text) {
		if text[i] > 0x7f {
			return errors.New("a character is not in IA5")
		}
	}
	return nil
}

// Raw is the contents of an element whose type we do not know. It is sent in
// the constructed form if the contents are themselves elements.
func Raw[T ~string]() Type[T] {
	format := Hex
	format.raw = true
	return Type[T]{
		shape:   &Shape{tag: ber.Sequence, format: format},
		present: nonZero[T],
		append: func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			return appendRaw(b, tag, *v), nil
		},
		decode: func(e element, v *T) *Error {
			*v = T(e.Contents)
			return nil
		},
	}
}

func appendRaw[T ~string | ~[]byte](b []byte, tag ber.Tag, contents T) []byte {
	const constructed = 0x20
	out, mark := ber.Open(b, tag)
	out = append(out, contents...)
	for rest := out[mark:]; len(rest) > 0; {
		var err error
		if _, rest, err = ber.Read(rest); err != nil {
			out[len(b)] &^= constructed
		}
	}
	return ber.Close(out, mark)
}

// Containing is OCTET STRING (SIZE (lowest..highest)) (CONTAINING t).
func Containing[T any](lowest, highest int64, t Type[T]) Type[T] {
	size := bounds{lowest, highest}
	return Type[T]{
		shape:   &Shape{kind: containing, tag: ber.OctetString, element: t.shape},
		present: t.present,
		append: func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			b, mark := ber.OpenPrimitive(b, tag)
			b, err := t.append(b, t.shape.tag, v)
			if err == nil {
				err = size.check("size", int64(len(b)-int(mark)), nowhere)
			}
			return ber.Close(b, mark), err
		},
		decode: func(e element, v *T) *Error {
			contents, err := readString(e, size)
			if err != nil {
				return err
			}
			if err = t.decodeWhole(contents, v); err == nil {
				return nil
			}
			if err.Reason == Mistyped {
				err.Reason = BadValue // the OCTET STRING itself is well typed
			}
			if e.Constructed {
				err.at = e.start() // contents is a copy
			}
			return err
		},
	}
}
