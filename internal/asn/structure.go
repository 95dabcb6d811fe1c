package asn

import (
	"math/bits"

	"github.com/gossf/gossf/internal/ber"
)

// structure is the fields of a SEQUENCE or CHOICE.
type structure[S any] struct {
	shape  *Shape
	fields []Field[S]
	// required and defaulted are sets of indices into fields.
	required, defaulted uint64
	// repeatable lets a field come more than once.
	repeatable bool
}

func newStructure[S any](k kind, tag ber.Tag, fields []Field[S]) *structure[S] {
	st := &structure[S]{shape: &Shape{kind: k, tag: tag}, fields: fields}
	for i, f := range fields {
		st.shape.members = append(st.shape.members, f.member)
		if f.required {
			st.required |= 1 << i
		}
		if f.preset != nil {
			st.defaulted |= 1 << i
		}
	}
	return st
}

// Sequence is a SEQUENCE of up to 64 fields. It is present when one of them
// is. Decoding takes them in any order, and skips those that it does not know.
func Sequence[S any](fields ...Field[S]) Type[S] {
	st := newStructure(sequence, ber.Sequence, fields)
	return Type[S]{shape: st.shape, present: st.present, append: st.appendAll, decode: st.decodeAll}
}

// SetOfChoice is SET SIZE (lowest..highest) OF CHOICE, for an S with one place
// for each alternative. Those that come twice are merged.
func SetOfChoice[S any](lowest, highest int64, alternatives ...Field[S]) Type[S] {
	st := newStructure(sequence, ber.Set, alternatives)
	st.repeatable = true
	return Type[S]{
		shape:   st.shape,
		present: st.present,
		append: func(b []byte, tag ber.Tag, s *S) ([]byte, *Error) {
			if !st.present(s) {
				return b, missing(nowhere)
			}
			return st.appendAll(b, tag, s)
		},
		decode: func(e element, s *S) *Error {
			if _, err := count(e, bounds{lowest, highest}, nil); err != nil {
				return err
			}
			return st.decodeAll(e, s)
		},
	}
}

// Choice is a CHOICE. The first alternative that is present is sent. An
// unknown one is skipped if the CHOICE is OPTIONAL, and otherwise an error.
func Choice[S any](alternatives ...Field[S]) Type[S] {
	return newStructure(choice, 0, alternatives).choice()
}

// Synonyms is a CHOICE whose alternatives all mean the same. The first is
// sent, any is accepted, and paths do not name them.
func Synonyms[S any](alternatives ...Field[S]) Type[S] {
	return newStructure(synonyms, 0, alternatives).choice()
}

// Bare is an argument that is a single value. The name is for paths.
func Bare[S, T any](name string, t Type[T], at func(*S) *T) Type[S] {
	return Choice(Alternative(name, Untagged, t, at).When(func(*S) bool { return true }))
}

func (st *structure[S]) choice() Type[S] {
	return Type[S]{shape: st.shape, present: st.present, append: st.appendOne, decode: st.decodeOne}
}

func (st *structure[S]) present(s *S) bool { return st.first(s) != nil }

// first returns the first field that is present, or nil.
func (st *structure[S]) first(s *S) *Field[S] {
	for i := range st.fields {
		if f := &st.fields[i]; f.present(s) {
			return f
		}
	}
	return nil
}

func (st *structure[S]) appendAll(b []byte, tag ber.Tag, s *S) ([]byte, *Error) {
	b, mark := ber.Open(b, tag)
	for i := range st.fields {
		if f := &st.fields[i]; f.always || f.present(s) {
			var err *Error
			if b, err = f.append(b, s); err != nil {
				return b, err.in(f.name)
			}
		}
	}
	return ber.Close(b, mark), nil
}

func (st *structure[S]) decodeAll(e element, s *S) *Error {
	if !e.Constructed {
		return notConstructed(e)
	}
	var (
		seen   uint64
		faults *Error
	)
	for rest, next := e.Contents, 0; len(rest) > 0; {
		inner, after, err := read(rest)
		if err != nil {
			return faults.then(st.shape.blameBrokenMember(rest, err))
		}
		rest = after
		i := st.shape.find(inner.Tag, next)
		if i < 0 {
			continue
		}
		f := &st.fields[i]
		if seen&(1<<i) != 0 && !st.repeatable {
			return faults.then(fail(Mistyped, inner.start(), "it comes twice").in(f.name))
		}
		if err := f.decode(inner, s); err != nil && (!err.unknown || f.required || f.preset != nil) {
			if faults = faults.then(err.in(f.name)); err.Fatal() != nil {
				return faults
			}
		}
		seen, next = seen|1<<i, i+1
	}
	return faults.then(st.complete(e, s, seen))
}

// complete deals with the fields that did not come.
func (st *structure[S]) complete(e element, s *S, seen uint64) *Error {
	if absent := st.required &^ seen; absent != 0 {
		return missing(e.start()).in(st.fields[bits.TrailingZeros64(absent)].name)
	}
	for absent := st.defaulted &^ seen; absent != 0; absent &= absent - 1 {
		st.fields[bits.TrailingZeros64(absent)].preset(s)
	}
	return nil
}

func (st *structure[S]) appendOne(b []byte, _ ber.Tag, s *S) ([]byte, *Error) {
	f := st.first(s)
	if f == nil {
		return b, missing(nowhere)
	}
	b, err := f.append(b, s)
	return b, st.blame(f, err)
}

func (st *structure[S]) decodeOne(e element, s *S) *Error {
	i := st.shape.find(e.Tag, 0)
	if i < 0 {
		err := fail(BadValue, e.start(), "there is no alternative %v", e.Tag)
		err.unknown = st.shape.kind == choice
		return err
	}
	return st.blame(&st.fields[i], st.fields[i].decode(e, s))
}

// blame adds an alternative's name to the path of its error, if it had one.
func (st *structure[S]) blame(f *Field[S], err *Error) *Error {
	if err == nil || st.shape.kind == synonyms {
		return err
	}
	return err.in(f.name)
}
