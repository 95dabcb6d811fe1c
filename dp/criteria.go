package dp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gossf/gossf/inap"
)

// Criteria narrow a trigger beyond its Line and Digits. All that are set must
// hold.
type Criteria struct {
	// Prefix has prefixes of the called number, written as a Trigger's Digits.
	Prefix Criterion[string] `json:",omitzero"`
	// Nature is that of the called number. With a numbering plan, a number of
	// the node's country is national in every form, and any other international.
	Nature Criterion[inap.Nature] `json:",omitzero"`
	// Length counts the called number's digits. With a numbering plan, those are
	// its [Numbering.Significant] ones.
	Length Criterion[int] `json:",omitzero"`
	// Category is the calling party's.
	Category Criterion[inap.Category] `json:",omitzero"`
	// Bearer is the transmission medium that the call asks for.
	Bearer Criterion[inap.TransmissionMedium] `json:",omitzero"`
	// Cause is that of the failure or release which the DP stands for.
	Cause Criterion[inap.Cause] `json:",omitzero"`
	// Forwarded, if present, tells whether the call must have been forwarded, or
	// must not.
	Forwarded inap.Optional[bool] `json:",omitzero"`
}

// Criterion enables or inhibits a trigger by one fact of a call. A fact that
// is not known is in neither list.
type Criterion[T comparable] struct {
	// Only, unless it is empty, has the values that enable the trigger.
	Only []T `json:",omitempty"`
	// Except has those that inhibit it.
	Except []T `json:",omitempty"`
}

// Facts are what a trigger can ask of a call at a DP.
type Facts struct {
	// Line is the served party's number. If it has no Nature, its Digits are the
	// name that the host gives the line.
	Line     inap.Number
	To       inap.Number
	Category inap.Optional[inap.Category]
	Bearer   inap.Optional[inap.TransmissionMedium]
	Cause    inap.Optional[inap.Cause]

	Forwarded bool
}

func (c Criterion[T]) holds(fact inap.Optional[T]) bool {
	listed := func(values []T) bool { return fact.Present && slices.Contains(values, fact.Value) }
	return (len(c.Only) == 0 || listed(c.Only)) && !listed(c.Except)
}

// hold judges a call whose called number the plan reads as to.
func (c *Criteria) hold(plan *Numbering, call *Facts, to address) bool {
	if c == nil {
		return true
	}
	nature, length := call.To.Nature, len(to.digits)
	switch to.realm {
	case foreign:
		nature = inap.NatureInternational
	case national, trunk:
		nature = inap.NatureNational
	default:
	}
	if length > 0 && to.digits[length-1:] == endOfPulsing {
		length--
	}
	return c.Forwarded.Or(call.Forwarded) == call.Forwarded &&
		c.Nature.holds(inap.Some(nature)) && c.Length.holds(inap.Some(length)) &&
		c.Category.holds(call.Category) && c.Bearer.holds(call.Bearer) && c.Cause.holds(call.Cause) &&
		(len(c.Prefix.Only) == 0 || plan.anyBegins(c.Prefix.Only, to)) && !plan.anyBegins(c.Prefix.Except, to)
}

func (c *Criteria) check(point inap.DP) error {
	switch {
	case c == nil:
		return nil
	case !c.Cause.empty() && !endsLeg.Has(point):
		return fmt.Errorf("Cause: a call has none at %v", point)
	case c.Cause.has(func(v inap.Cause) bool { return v == 0 || v > 127 }):
		return errors.New("Cause: not 1 to 127")
	case c.Nature.has(func(v inap.Nature) bool { return v > 127 }):
		return errors.New("Nature: above 127")
	case c.Length.has(func(v int) bool { return v < 0 || v > maxDigits }):
		return fmt.Errorf("Length: not 0 to %d", maxDigits)
	}
	if err := checkPrefixes(c.Prefix.Only); err != nil {
		return fmt.Errorf("Prefix.Only%w", err)
	}
	if err := checkPrefixes(c.Prefix.Except); err != nil {
		return fmt.Errorf("Prefix.Except%w", err)
	}
	return nil
}

func (c Criterion[T]) empty() bool { return len(c.Only)+len(c.Except) == 0 }

func (c Criterion[T]) has(f func(T) bool) bool {
	return slices.ContainsFunc(c.Only, f) || slices.ContainsFunc(c.Except, f)
}

func (c Criterion[T]) clone() Criterion[T] {
	// An empty list becomes nil, so that equal criteria are deeply equal.
	return Criterion[T]{append([]T(nil), c.Only...), append([]T(nil), c.Except...)}
}

// clone returns a deep copy, or nil if c asks nothing.
func (c *Criteria) clone() *Criteria {
	if c == nil || c.Prefix.empty() && c.Nature.empty() && c.Length.empty() && c.Category.empty() &&
		c.Bearer.empty() && c.Cause.empty() && !c.Forwarded.Present {
		return nil
	}
	return &Criteria{c.Prefix.clone(), c.Nature.clone(), c.Length.clone(), c.Category.clone(), c.Bearer.clone(), c.Cause.clone(), c.Forwarded}
}
