package dp

import (
	"slices"

	"github.com/gossf/gossf/inap"
)

// Subscription is the triggers that come with one call, from its subscriber's
// data. They are few, so they have no index. The nil Subscription is empty.
type Subscription struct {
	plan     *Numbering
	triggers []Trigger // in order of precedence
	points   inap.DPSet
}

// NewSubscription returns an empty one. Its plan may be nil.
func NewSubscription(plan *Numbering) *Subscription { return &Subscription{plan: plan} }

// Add checks a trigger and adds a copy of it, or returns an error that begins
// with a field's name. It must not be called once a call has the Subscription.
func (s *Subscription) Add(t Trigger) error {
	if err := t.check(s.plan); err != nil {
		return err
	}
	t.Criteria = t.Criteria.clone()
	at := 0
	for i := range s.triggers {
		earlier := &s.triggers[i]
		if earlier.DP == t.DP && s.plan.duplicates(earlier, &t) {
			return errDuplicate
		}
		if s.plan.precedence(earlier, &t) <= 0 {
			at = i + 1
		}
	}
	s.triggers, s.points = slices.Insert(s.triggers, at, t), s.points|inap.DPs(t.DP)
	return nil
}

// Has reports whether any trigger is assigned to dp.
func (s *Subscription) Has(dp inap.DP) bool { return s != nil && s.points.Has(dp) }

// Holds reports whether t, which [History.Find] has returned, is one of these.
func (s *Subscription) Holds(t *Trigger) bool {
	for i := 0; s != nil && i < len(s.triggers); i++ {
		if t == &s.triggers[i] {
			return true
		}
	}
	return false
}

func (s *Subscription) match(dp inap.DP, call *Facts) *Trigger {
	if !s.Has(dp) {
		return nil
	}
	line, to := s.plan.lineOf(call), s.plan.read(call.To)
	for i := range s.triggers {
		if t := &s.triggers[i]; t.DP == dp && (t.Line == "" || s.plan.serves(t, call, line)) && s.plan.admits(t, call, to) {
			return t
		}
	}
	return nil
}
