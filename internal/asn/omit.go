package asn

import "github.com/gossf/gossf/internal/ber"

// Decoding goes on past a fault that leaving something out can mend, and
// returns all such faults in a chain. So one pass serves both kinds of caller,
// and a sound value costs nothing more. A strict caller takes the first fault
// for a refusal. A tolerant one asks for [Error.Fatal], and without one may use
// the value.

// Fatal returns the fault that stopped decoding, or nil if there was none. It
// is the last of its chain.
func (e *Error) Fatal() *Error {
	for e != nil && e.Omitted != "" {
		e = e.Next
	}
	return e
}

// then returns the chain e, which may be empty, with later at its end.
func (e *Error) then(later *Error) *Error {
	if e == nil {
		return later
	}
	last := e
	for last.Next != nil {
		last = last.Next
	}
	last.Next = later
	return e
}

// omit turns a fatal fault of length, if e has one, into the omission of what.
func (e *Error) omit(what string) bool {
	fatal := e.Fatal()
	if fatal == nil || !fatal.tooLong {
		return false
	}
	fatal.Omitted = what
	return true
}

// Dispensable is an [Optional] field that may be left out if it, or a part of
// it, is too long. The accessor must give a value that no other field shares.
func Dispensable[S, T any](name string, tag Tag, t Type[T], at func(*S) *T) Field[S] {
	f := Optional(name, tag, t, at)
	decode := f.decode
	f.decode = func(e element, s *S) *Error {
		err := decode(e, s)
		if err != nil && err.omit(name) {
			var absent T
			*at(s) = absent
		}
		return err
	}
	return f
}

// SetOfDispensable is [SetOf] for an OPTIONAL list of strings. Those that are
// too long may be left out, and so may those beyond the list's size.
func SetOfDispensable[T any](lowest, highest int64, t Type[T]) Type[[]T] {
	set := SetOf(lowest, highest, t)
	set.decode = func(e element, v *[]T) *Error {
		n, faults := count(e, bounds{lowest, highest}, nil)
		if faults != nil && !faults.omit("the surplus") {
			return faults
		}
		kept, place := make([]T, 0, min(int64(n), highest)), int64(0)
		faults = faults.then(each(e, t.shape, func(inner element) *Error {
			if place++; place > highest {
				return nil
			}
			kept = append(kept, *new(T))
			err := t.decode(inner, &kept[len(kept)-1])
			if err != nil && err.omit("the element") {
				kept = kept[:len(kept)-1]
			}
			return err
		}))
		if len(kept) > 0 {
			*v = kept
		}
		return faults
	}
	return set
}

// Abridged is the OCTET STRING t, whose tail may be left out if the whole is too
// long. The function gives the size of what must stay.
func (t Type[T]) Abridged(tail string, head func(contents []byte) int) Type[T] {
	decode := t.decode
	t.decode = func(e element, v *T) *Error {
		err := decode(e, v)
		if err == nil || !err.omit(tail) {
			return err
		}
		contents := stringContents(ber.Element{Value: e.ber()})
		e.Contents, e.Constructed = contents[:head(contents)], false
		return err.then(decode(e, v))
	}
	return t
}

// unwanted judges a parameter where none is defined. One that says nothing in
// the standard's terms may be left out: a NULL, or a SEQUENCE that has none
// but vendors' fields.
func unwanted(e element) *Error {
	err := fail(Mistyped, e.start(), "there should be no parameter")
	if e.Tag == ber.Null && len(e.Contents) == 0 || e.Tag == ber.Sequence && e.Constructed && allPrivate(e.Contents) {
		err.Omitted = "the one that came"
	}
	return err
}

func allPrivate(b []byte) bool {
	for len(b) > 0 {
		v, size := ber.Next(b)
		if size == 0 || !v.Tag.IsPrivate() {
			return false
		}
		b = b[size:]
	}
	return true
}
