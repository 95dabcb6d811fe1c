package cpb

import (
	"slices"

	"github.com/gossf/gossf/inap"
)

// State is a deep copy of all that a call remembers.
type State struct {
	call         Call
	associations []Association
}

// State copies the call, to show that an input has changed nothing.
func (c *Call) State() State {
	s := State{call: *c}
	s.call.associations, s.call.inline = nil, [1]*Association{}
	for _, a := range c.associations {
		clone := *a
		clone.charging = slices.Clone(a.charging)
		clone.received, clone.armedBy, clone.refusal = 0, inap.Optional[inap.InvokeID]{}, nil // a refusal changes these
		clone.facility = copyOf(a.facility)
		if clone.resource = copyOf(a.resource); a.resource != nil {
			clone.resource.queue = slices.Clone(a.resource.queue)
		}
		if clone.owed = copyOf(a.owed); a.owed != nil {
			clone.owed.charging, clone.owed.held = slices.Clone(a.owed.charging), slices.Clone(a.owed.held)
		}
		s.associations = append(s.associations, clone)
	}
	return s
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	clone := *p
	return &clone
}

// Mergeable and Movable read the tables of views, since most pairs of views
// cannot exist in one call.
func Mergeable(source, target View) bool { return mergeable[transfer{source, target}] }
func Movable(source, target View) bool   { return movable[transfer{source, target}] }

// ConnectsIn reads table 11-1, for the views that no Connect can address.
func ConnectsIn(view View) bool { return slices.Contains(connectViews, view) }

// OweResumption counts one more request on the caller's leg. No two of ttc's
// EDP-Rs can be outstanding on a leg at once.
func (a *Association) OweResumption() { a.parties[caller].resumptions++ }
