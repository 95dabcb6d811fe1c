package asn

import "github.com/gossf/gossf/internal/ber"

// An element whose length is wrong cannot be read, but its tag still says which
// field it was meant to be. These functions add that field to the error of the
// failed read. Each takes octets that begin with such an element.

// blameBroken is for an element that should be an s.
func (s *Shape) blameBroken(b []byte, err *Error) *Error {
	if s.isChoice() {
		return s.blameBrokenMember(b, err)
	}
	e, _, ok := salvage(b)
	if !ok || s.kind != sequence && s.kind != list || !ber.IsIndefinite(b) {
		return err
	}
	// An indefinite length is lost with any element within it.
	for i, rest := 0, e.Contents; len(rest) > 0 && rest[0] != 0; i++ {
		_, after, inner := read(rest)
		switch {
		case inner == nil:
			rest = after
		case s.kind == list:
			return s.element.blameBroken(rest, inner).inElement(i)
		default:
			return s.blameBrokenMember(rest, inner)
		}
	}
	return err
}

// blameBrokenMember is for an element that should be a member of s.
func (s *Shape) blameBrokenMember(b []byte, err *Error) *Error {
	tag, ok := ber.TagOf(b)
	if !ok {
		return err
	}
	i := s.find(tag, 0)
	switch {
	case s.kind == synonyms, s.kind == choice && i < 0:
		return err
	case i < 0:
		return err.in(tag.String())
	case s.members[i].explicit():
		return err.in(s.members[i].name)
	}
	return s.members[i].shape.blameBroken(b, err).in(s.members[i].name)
}
