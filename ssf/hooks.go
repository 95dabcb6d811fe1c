package ssf

import (
	"fmt"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// The errors of a hook. All are harmless, and some cannot be avoided: an event
// can cross the action that ends its leg. Test for them with [errors.Is].
var (
	ErrCallEnded      = cpb.ErrCallEnded      // the call is Done
	ErrUnknownLeg     = cpb.ErrUnknownLeg     // the leg or connection is not routed yet, or has ended
	ErrOutOfOrder     = cpb.ErrOutOfOrder     // a second answer, say
	ErrUnknownRequest = cpb.ErrUnknownRequest // the request has been answered or withdrawn
	ErrBadData        = cpb.ErrBadData        // wraps what is wrong with digits or octets
)

// Alerting reports that the called party is being alerted.
func (c *Call) Alerting(leg inap.LegID) error {
	return c.hook(report{name: "alerting", leg: leg}, func(s *cpb.Step) error { return c.model.Alerting(s, leg) })
}

// Answered reports that the called party has answered. If held is true, an SCF
// has stopped the call here: do not pass the answer back, nor connect the two
// parties, before a [Join].
func (c *Call) Answered(leg inap.LegID) (held bool, err error) {
	err = c.hook(report{name: "answered", leg: leg, answer: true}, func(s *cpb.Step) (err error) {
		held, err = c.model.Answered(s, leg)
		return err
	})
	return held, err
}

// Suspended reports that the called party has hung up, but may still come back.
// The host times that, and reports [Call.Reanswered] or [Call.Released].
func (c *Call) Suspended(leg inap.LegID) error {
	return c.hook(report{name: "suspended", leg: leg}, func(s *cpb.Step) error { return c.model.Suspended(s, leg) })
}

// Reanswered reports that a suspended party has come back.
func (c *Call) Reanswered(leg inap.LegID) error {
	return c.hook(report{name: "reanswered", leg: leg}, func(s *cpb.Step) error { return c.model.Reanswered(s, leg) })
}

// MidCall reports a party's request for a feature, such as a hook flash.
func (c *Call) MidCall(leg inap.LegID) error {
	return c.hook(report{name: "mid-call", leg: leg}, func(s *cpb.Step) error { return c.model.MidCall(s, leg) })
}

// Released reports that a party has cleared, or that a routed leg could not be
// set up. Clear that leg only: the SCF may route the call elsewhere, and
// otherwise a [Release] comes for the other.
func (c *Call) Released(leg inap.LegID, cause inap.Cause) error {
	return c.ReleasedWith(leg, indicators(cause))
}

// ReleasedWith is [Call.Released] for a host that has the cause as signalling
// coded it. The octets reach the SCF and the other leg's [Release] unchanged.
func (c *Call) ReleasedWith(leg inap.LegID, cause inap.CauseIndicators) error {
	if len(cause) < 2 {
		cause = inap.CauseNormalUnspecified.Indicators()
	}
	return c.hook(report{name: "released", leg: leg, cause: cause}, func(s *cpb.Step) error {
		return c.model.Released(s, leg, cause)
	})
}

// Failed reports that the switch has lost a leg through a fault of its own. No
// service can save the call: its dialogues are aborted.
func (c *Call) Failed(leg inap.LegID, cause inap.Cause) error {
	return c.hook(report{name: "failed", leg: leg, cause: indicators(cause)}, func(s *cpb.Step) error {
		return c.model.Failed(s, leg, indicators(cause))
	})
}

// Leave reports that a routed call goes on without this host, as it does after
// a redirect server's 302. No leg is released, and no SCF hears of an abandon
// or a disconnect: each dialogue gets a TC-END, each open [ApplyCharging] an
// [Unreported], and then [Done] comes. While no called leg is routed, the error
// is [ErrOutOfOrder].
func (c *Call) Leave() error { return c.hook(report{name: "leave"}, c.model.Leave) }

// indicators codes a host's cause. A release is never refused for a bad one.
func indicators(cause inap.Cause) inap.CauseIndicators {
	if cause == 0 || cause > 127 {
		cause = inap.CauseNormalUnspecified
	}
	return cause.Indicators()
}

// report is what a hook is about.
type report struct {
	name    string
	leg     inap.LegID
	segment inap.SegmentID
	request RequestID
	cause   inap.CauseIndicators
	digits  string
	answer  bool
}

func (r report) String() string {
	text := r.name
	if r.leg != 0 {
		text += fmt.Sprintf(" leg=%d", r.leg)
	}
	if r.segment != 0 {
		text += fmt.Sprintf(" cs=%d", r.segment)
	}
	if r.request != 0 {
		text += fmt.Sprintf(" request=%d", r.request)
	}
	if r.digits != "" {
		text += fmt.Sprintf(" digits=%q", r.digits)
	}
	if r.cause != "" {
		text += fmt.Sprintf(" cause=%d", r.cause.Cause())
	}
	return text
}

// crosses reports whether the host made r before it had seen action, which ends
// what r is about. The id may already stand for a successor.
func (r report) crosses(action Action) bool {
	switch a := action.(type) {
	case Release:
		return a.Leg == r.leg
	case ReleaseTemporary:
		return a.Segment == r.segment
	}
	return false
}

// hook runs one of the host's reports through the core.
func (c *Call) hook(r report, run func(*cpb.Step) error) error {
	w := c.enter()
	defer c.leave(w)
	err := ErrUnknownLeg
	if !c.mailbox.holds(r.crosses) {
		err = run(&w.step)
	}
	if c.tracer != nil {
		c.traceHook(w, r.String(), err)
	}
	if err != nil {
		c.node.counters.refusedHooks.Add(1)
		return err
	}
	c.active = w.step.Now
	c.recorder.hooked(r, w.step.Time)
	return nil
}
