package asn

import (
	"math/bits"

	"github.com/gossf/gossf/internal/ber"
)

// SequenceOf is SEQUENCE SIZE (lowest..highest) OF t.
func SequenceOf[T any](lowest, highest int64, t Type[T]) Type[[]T] {
	return listOf(ber.Sequence, bounds{lowest, highest}, t, nil)
}

// SequenceOfKnown is [SequenceOf] without the elements that foreign picks out.
func SequenceOfKnown[T any](lowest, highest int64, t Type[T], foreign func(contents []byte) bool) Type[[]T] {
	return listOf(ber.Sequence, bounds{lowest, highest}, t, foreign)
}

// SetOf is SET SIZE (lowest..highest) OF t.
func SetOf[T any](lowest, highest int64, t Type[T]) Type[[]T] {
	return listOf(ber.Set, bounds{lowest, highest}, t, nil)
}

func listOf[T any](universal ber.Tag, size bounds, t Type[T], skip func(contents []byte) bool) Type[[]T] {
	return Type[[]T]{
		shape:   &Shape{kind: list, tag: universal, element: t.shape},
		present: func(v *[]T) bool { return len(*v) > 0 },
		append: func(b []byte, tag ber.Tag, v *[]T) ([]byte, *Error) {
			if err := size.check("number of elements", int64(len(*v)), nowhere); err != nil {
				return b, err
			}
			b, mark := ber.Open(b, tag)
			for i := range *v {
				var err *Error
				if b, err = t.append(b, t.shape.tag, &(*v)[i]); err != nil {
					return b, err.inElement(i)
				}
			}
			return ber.Close(b, mark), nil
		},
		decode: func(e element, v *[]T) *Error {
			n, err := count(e, size, skip)
			if err != nil || n == 0 {
				return err
			}
			*v = make([]T, 0, n)
			return each(e, t.shape, func(inner element) *Error {
				if skip != nil && skip(inner.Contents) {
					return nil
				}
				*v = (*v)[:len(*v)+1]
				return t.decode(inner, &(*v)[len(*v)-1])
			})
		},
	}
}

// SequenceOfOne is SEQUENCE SIZE (1) OF t, held as its element. Under a tag of
// its own it is also SET SIZE (1) OF t.
func SequenceOfOne[T any](t Type[T]) Type[T] {
	return Type[T]{
		shape:   &Shape{kind: list, tag: ber.Sequence, element: t.shape},
		present: t.present,
		append:  wrapped(t).append,
		decode: func(e element, v *T) *Error {
			if _, err := count(e, bounds{1, 1}, nil); err != nil {
				return err
			}
			return each(e, t.shape, func(inner element) *Error { return t.decode(inner, v) })
		},
	}
}

// One is t for the element of a slice that pick chooses, or -1 for none.
// Decoding makes a slice of one.
func One[T any](t Type[T], pick func([]T) int) Type[[]T] {
	return Type[[]T]{
		shape:   t.shape,
		present: func(v *[]T) bool { return pick(*v) >= 0 },
		append: func(b []byte, tag ber.Tag, v *[]T) ([]byte, *Error) {
			i := pick(*v)
			if i < 0 {
				return b, missing(nowhere)
			}
			return t.append(b, tag, &(*v)[i])
		},
		decode: func(e element, v *[]T) *Error {
			*v = make([]T, 1)
			return t.decode(e, &(*v)[0])
		},
	}
}

// Flags is a SET OF or SEQUENCE OF ENUMERATED, as universal says, held as a
// bit for each value.
func Flags[T ~uint8](universal ber.Tag, lowest, highest int64, names Names) Type[T] {
	size, item := bounds{lowest, highest}, Enumerated[uint8](names).shape
	return Type[T]{
		shape:   &Shape{kind: list, tag: universal, element: item},
		present: nonZero[T],
		append: func(b []byte, tag ber.Tag, v *T) ([]byte, *Error) {
			if err := size.check("number of elements", int64(bits.OnesCount8(uint8(*v))), nowhere); err != nil {
				return b, err
			}
			b, mark := ber.Open(b, tag)
			for rest := uint8(*v); rest != 0; rest &= rest - 1 {
				value := int64(bits.TrailingZeros8(rest))
				if err := names.check(value, nowhere); err != nil {
					return b, err
				}
				b = ber.AppendInt(b, ber.Enumerated, value)
			}
			return ber.Close(b, mark), nil
		},
		decode: func(e element, v *T) *Error {
			if _, err := count(e, size, nil); err != nil {
				return err
			}
			return each(e, item, func(inner element) *Error {
				value, err := readInt(inner, names.check)
				if err == nil {
					*v |= 1 << value
				}
				return err
			})
		},
	}
}

// count checks that a list is well formed and within its size.
func count(e element, size bounds, skip func(contents []byte) bool) (int, *Error) {
	if !e.Constructed {
		return 0, notConstructed(e)
	}
	n := 0
	for rest := e.Contents; len(rest) > 0; {
		inner, after, err := read(rest)
		if err != nil {
			return 0, err
		}
		if rest = after; skip == nil || !skip(inner.Contents) {
			n++
		}
	}
	return n, size.checkSize("number of elements", n, e)
}

// each visits the elements of a list that [count] has passed.
func each(e element, item *Shape, visit func(element) *Error) (faults *Error) {
	for i, rest := 0, e.Contents; len(rest) > 0; i++ {
		var inner element
		inner, rest, _ = read(rest)
		if !item.isChoice() && inner.Tag != item.tag {
			return faults.then(fail(Mistyped, inner.start(), "the tag %v does not belong here", inner.Tag).inElement(i))
		}
		if err := visit(inner); err != nil {
			if faults = faults.then(err.inElement(i)); err.Fatal() != nil {
				break
			}
		}
	}
	return faults
}
