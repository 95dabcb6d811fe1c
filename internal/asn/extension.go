package asn

import (
	"slices"

	"github.com/gossf/gossf/internal/ber"
)

// extensionValue is the tag of an ExtensionField's value.
const extensionValue = ber.Context | 1

var criticalities = Names{"ignore", "abort"}

// Extension is an extension with a local id and the criticality "ignore", for
// [Extensions].
func Extension[S any](name string, id int64, t Type[S]) Field[S] {
	f := Optional(name, 1, wrapped(t), Self)
	f.id = id
	return f
}

// Extensions is the OPTIONAL field "extensions": a list of up to limit
// ExtensionFields. One that is not known is skipped, unless it says "abort".
func Extensions[S any](tag Tag, limit int64, known ...Field[S]) Field[S] {
	st := newStructure(extensions, ber.Sequence, known)
	size := bounds{1, limit}
	return Optional("extensions", tag, Type[S]{
		shape:   st.shape,
		present: st.present,
		append:  st.appendExtensions,
		decode: func(e element, s *S) *Error {
			if _, err := count(e, size, nil); err != nil {
				return err
			}
			return st.decodeExtensions(e, s)
		},
	}, Self)
}

func openExtension(b []byte, id int64) ([]byte, ber.Mark) {
	b, mark := ber.Open(b, ber.Sequence)
	return ber.AppendInt(b, ber.Integer, id), mark
}

func (st *structure[S]) appendExtensions(b []byte, tag ber.Tag, s *S) ([]byte, *Error) {
	b, all := ber.Open(b, tag)
	for i := range st.fields {
		if f := &st.fields[i]; f.present(s) {
			out, one := openExtension(b, f.id)
			out, err := f.append(out, s)
			if err != nil {
				return b, err.in(f.name)
			}
			b = ber.Close(out, one)
		}
	}
	return ber.Close(b, all), nil
}

func (st *structure[S]) decodeExtensions(e element, s *S) (faults *Error) {
	var seen uint64
	for n, rest := 0, e.Contents; len(rest) > 0; n++ {
		var inner element
		inner, rest, _ = read(rest)
		x, err := readExtension(inner)
		if err != nil {
			return faults.then(err.inElement(n))
		}
		i := st.shape.findExtension(x)
		switch {
		case i < 0 && x.abort:
			err = fail(CriticalExtension, inner.start(), "the extension %s is unknown and marked abort", x.name())
			return faults.then(err.inElement(n))
		case i < 0:
			continue
		case seen&(1<<i) != 0:
			err = fail(Mistyped, inner.start(), "it comes twice")
		default:
			err = st.fields[i].decode(x.value, s)
		}
		if err != nil {
			if faults = faults.then(err.in(st.fields[i].name)); err.Fatal() != nil {
				break
			}
		}
		seen |= 1 << i
	}
	return faults
}

// extensionField is an ExtensionField as it came.
type extensionField struct {
	// id is an INTEGER or an OBJECT IDENTIFIER.
	id, value element
	abort     bool
}

func readExtension(e element) (x extensionField, _ *Error) {
	if e.Tag != ber.Sequence || !e.Constructed {
		return x, fail(Mistyped, e.start(), "an extension is a SEQUENCE")
	}
	for rest := e.Contents; len(rest) > 0; {
		inner, after, err := read(rest)
		if err != nil {
			return x, err
		}
		if err := x.take(inner); err != nil {
			return x, err
		}
		rest = after
	}
	switch {
	case x.id.Tag == 0:
		return x, fail(Mistyped, e.start(), "the extension has no type")
	case x.value.Tag == 0:
		return x, fail(Mistyped, e.start(), "the extension has no value")
	}
	return x, nil
}

func (x *extensionField) take(e element) *Error {
	switch e.Tag {
	case ber.Integer, ber.ObjectIdentifier:
		if e.Constructed || len(e.Contents) == 0 {
			return misfit(e).in("type")
		}
		x.id = e
	case ber.Enumerated:
		criticality, err := readInt(e, criticalities.check)
		if err != nil {
			return err.in("criticality")
		}
		x.abort = x.abort || criticality == 1
	case extensionValue:
		x.value = e
	}
	return nil
}

func (x extensionField) name() string {
	if x.id.Tag == ber.ObjectIdentifier {
		return ber.FormatOID(x.id.Contents)
	}
	return Names(nil).integer().Print(x.id.Contents).Value
}

// findExtension returns the index of the member that x is, or -1.
func (s *Shape) findExtension(x extensionField) int {
	id, err := x.id.ber().Int()
	if x.id.Tag != ber.Integer || err != nil {
		return -1
	}
	return slices.IndexFunc(s.members, func(m member) bool { return m.id == id })
}
