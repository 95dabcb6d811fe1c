package dp

import (
	"cmp"
	"errors"
	"reflect"
	"strings"
)

// The rules of this file are those of a [Table] and of a [Subscription] alike.

var errDuplicate = errors.New("Digits: an earlier trigger has the same, with this DP and Line")

func (p *Numbering) lineOf(call *Facts) address {
	if call.Line.Nature == 0 || !p.hasCountry() && strings.HasPrefix(call.Line.Digits, "+") {
		return p.line(call.Line.Digits)
	}
	return p.read(call.Line)
}

// serves reports whether t, which has a Line, is for the call's line.
func (p *Numbering) serves(t *Trigger, call *Facts, line address) bool {
	switch {
	case p.hasCountry():
		return p.line(t.Line).is(line)
	case t.Line == call.Line.Digits:
		return true
	}
	// With no plan a name is only a name, but "+44…" is also a number's.
	return call.Line.Nature != 0 && line.realm == foreign && p.line(t.Line) == line
}

// admits reports whether a call to the number meets all of t but its Line.
func (p *Numbering) admits(t *Trigger, call *Facts, to address) bool {
	return p.prefix(t.Digits).begins(to) && t.Criteria.hold(p, call, to)
}

// precedence is negative if a is to be tried before b: the longer prefix, and
// then one with criteria. Where it is zero, the earlier in the list goes first.
func (p *Numbering) precedence(a, b *Trigger) int {
	x, y := p.prefix(a.Digits), p.prefix(b.Digits)
	if order := cmp.Or(cmp.Compare(y.rank(), x.rank()), strings.Compare(x.digits, y.digits)); order != 0 {
		return order
	}
	switch {
	case a.Criteria != nil && b.Criteria != nil:
		return 0
	case a.Criteria != nil:
		return -1
	case b.Criteria != nil:
		return 1
	}
	return cmp.Compare(y.realm, x.realm) // 0117 says more than 117
}

// duplicates reports whether two triggers of one DP match the same calls.
func (p *Numbering) duplicates(a, b *Trigger) bool {
	sameLine := a.Line == b.Line || p.hasCountry() && a.Line != "" && b.Line != "" && p.line(a.Line).is(p.line(b.Line))
	return sameLine && p.prefix(a.Digits).is(p.prefix(b.Digits)) && reflect.DeepEqual(a.Criteria, b.Criteria)
}
