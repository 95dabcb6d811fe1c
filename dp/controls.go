package dp

import (
	"cmp"
	"slices"
	"time"

	"github.com/gossf/gossf/inap"
)

// Controls are the call gaps and service filters of ETSI CS-1 that an SCF has
// in force at a node. They act on a call after its trigger has matched, and before it
// costs a dialogue. The zero value has none.
type Controls struct {
	// Numbering, if not nil, makes a control apply to its numbers in any form.
	// It must not change while a control is in force.
	Numbering *Numbering

	gaps    []gap
	filters []*filter
	reports []Report
}

// Attempt is a call that is about to ask for a service.
type Attempt struct {
	// SCF names the one that would be asked. Each SCF has its own Controls.
	SCF                       string
	Key                       inap.ServiceKey
	Called, Calling, Location string
	// These are the natures of the three numbers.
	CalledNature, CallingNature, LocationNature inap.Nature
}

// Verdict is what the controls make of an [Attempt].
type Verdict struct {
	Barrier Barrier
	// Treatment, and for a filter Charging, are for a call that is barred.
	Treatment inap.Treatment
	Charging  inap.Octets
	// Gap is the kind of gap that a call has passed through.
	Gap inap.Optional[inap.GapControl]
}

// Barrier is what has stopped a call.
type Barrier uint8

// The barriers.
const (
	NotBarred Barrier = iota
	Gapped
	Filtered
)

// Admit applies the gaps to a call, and then the filters.
func (c *Controls) Admit(attempt Attempt, now time.Time) (v Verdict) {
	c.Expire(now)
	call := c.targetOf(inap.Criteria{
		ServiceKey:     inap.Some(attempt.Key),
		CalledAddress:  inap.Number{Digits: attempt.Called, Nature: attempt.CalledNature},
		CallingAddress: inap.Number{Digits: attempt.Calling, Nature: attempt.CallingNature},
		LocationNumber: inap.Number{Digits: attempt.Location, Nature: attempt.LocationNature},
	})
	g, passes := c.applyGaps(call, now)
	if !passes {
		v = Verdict{Barrier: Gapped, Treatment: g.Treatment}
		if v.Treatment == (inap.Treatment{}) {
			v.Treatment.Cause = inap.CauseCongestion.Indicators() // as JT-Q1600 has it
		}
	} else if f := c.applyFilters(call, now); f != nil {
		v = Verdict{Barrier: Filtered, Treatment: f.Treatment, Charging: f.Charging}
	} else if g != nil {
		v.Gap = inap.Some(g.control())
	}
	if v.Barrier != NotBarred {
		v.Treatment.Cause = cmp.Or(v.Treatment.Cause, inap.CauseNormalUnspecified.Indicators())
	}
	return v
}

// Empty reports whether no control is in force.
func (c *Controls) Empty() bool { return len(c.gaps) == 0 && len(c.filters) == 0 }

// Deadline returns when the next filter ends, or the zero time.
func (c *Controls) Deadline() (next time.Time) {
	for _, f := range c.filters {
		if !f.ends.IsZero() && (next.IsZero() || f.ends.Before(next)) {
			next = f.ends
		}
	}
	return next
}

// Expire ends the controls whose time is up.
func (c *Controls) Expire(now time.Time) {
	c.gaps = slices.DeleteFunc(c.gaps, func(g gap) bool { return over(g.ends, now) })
	c.endFilters(func(f *filter) bool { return over(f.ends, now) })
}

// networkDuration is how long a control lasts that leaves it to the network.
const networkDuration = 5 * time.Minute

// endOf returns when a control of the given duration ends; zero is never.
func endOf(duration inap.Seconds, start time.Time) time.Time {
	switch duration {
	case -1:
		return time.Time{}
	case -2:
		return start.Add(networkDuration)
	}
	return start.Add(duration.Duration())
}

func over(ends, now time.Time) bool { return !ends.IsZero() && !now.Before(ends) }

// target is a control's criteria, or a call's values for them, as the numbering
// plan reads them.
type target struct {
	key                       inap.Optional[inap.ServiceKey]
	called, calling, location address
}

func (c *Controls) targetOf(criteria inap.Criteria) target {
	read := c.Numbering.plain
	return target{criteria.ServiceKey, read(criteria.CalledAddress), read(criteria.CallingAddress), read(criteria.LocationNumber)}
}

func (t target) covers(call target) bool {
	return t.key.Or(call.key.Value) == call.key.Value &&
		t.called.begins(call.called) && t.calling.begins(call.calling) && t.location.begins(call.location)
}

func (t target) is(u target) bool {
	return t.key == u.key && t.called.is(u.called) && t.calling.is(u.calling) && t.location.is(u.location)
}
