package cpb

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// Fault is the reason why a call had to do without its SCF.
type Fault uint8

// The faults. The set will grow.
const (
	NoFault          Fault = iota
	FaultTimeout           // the SCF was silent, or kept the call suspended too long
	FaultAborted           // the SCF or TCAP ended the dialogue with no instruction
	FaultRefused           // the SCF answered with an error or a reject
	FaultProtocol          // the SCF broke the protocol
	FaultUnreachable       // there was no way to the SCF
	FaultOverload          // overload control refused the dialogue
	FaultRetriggered       // the call fired too many triggers
	FaultCallData          // the call's data cannot be coded in the profile
	FaultShutdown          // the node is stopping
	FaultGapped            // a call gap barred the call
	FaultFiltered          // a service filter counted and barred the call
)

// Reason tells what lies behind a [Fault]. It is zero if the fault says it all.
type Reason struct {
	// Code is one word from a bounded set, and so fit for a metric's label: an
	// INAP error's name, say, or "p-abort-resourceLimitation".
	Code string
	// Refusal is the error with which the SCF has answered, if it has.
	// MissingCustomerRecord is no outage: the SCF does not know the number.
	Refusal inap.ErrorCode
	// Detail is for an operator to read. It holds no subscriber's number.
	Detail string
}

// String returns the detail, or else the code.
func (r Reason) String() string { return cmp.Or(r.Detail, r.Code) }

// explain gives the reason for this input's failure, unless it has one.
func (c *Call) explain(r Reason) { c.step.Reason = cmp.Or(c.step.Reason, r) }

// noteFailure records a failure. One that follows a refusal of ours is most
// likely its result, so that becomes the reason.
func (c *Call) noteFailure(a *Association, id inap.SegmentID, fault Fault) {
	if last := c.step.Reason; a.refusal != nil && *a.refusal != last {
		c.step.Reason = *a.refusal
		if c.step.Reason.Refusal = last.Refusal; last != (Reason{}) {
			c.step.Reason.Detail += "; then " + last.String()
		}
	}
	a.refusal = nil
	c.note(Note{Kind: Failed, Association: a, Segment: id, Fault: fault, Reason: c.step.Reason})
}

// Fail aborts an association, for the Reason in s. A call that it had suspended
// gets the trigger's failure treatment. Any other carries on (§8.2.1.2), unless
// the trigger releases on loss.
func (c *Call) Fail(s *Step, a *Association, fault Fault) {
	if a.state == CSAIdle {
		return
	}
	c.enter(s)
	defer c.leave()
	c.fail(a, fault)
}

func (c *Call) fail(a *Association, fault Fault) {
	c.noteFailure(a, 0, fault)
	c.step.lostTo = fault
	treatment := a.trigger.OnFailure
	waiting := a.segment(a.home()).state.suspended() || a.suspended() && !c.legs[caller].present() || a.role == unrelated
	if a.role == serving && (!waiting || c.underWay()) {
		c.act(ServiceLost{Key: a.trigger.Key, SCF: a.trigger.SCF, Fault: fault, Reason: c.step.Reason})
		if a.trigger.ReleaseOnLoss && a.resumed && a.state == CSAActive && a.home() != 0 {
			treatment, waiting = dp.Treatment{Kind: dp.ReleaseCall, Cause: treatment.Cause}, true
		}
	}
	if !waiting && !a.suspended() {
		c.endInteraction(a, a.home())
		a.close(Abort)
		return
	}
	// One called party can stay: the caller's own, or else one that was parted
	// from it.
	kept, _ := c.called()
	c.fault = fault
	for i := firstCalled; i < maxLegs; i++ {
		switch {
		case c.legs[i].status == absent, i == kept:
		case kept == caller:
			kept = i
		default:
			c.tellOthers(a, a.parties[i].segment, treatmentCause(treatment))
			c.dropLeg(i, treatmentCause(treatment))
		}
	}
	c.vacate(a)
	a.close(Abort)
	if waiting {
		c.treat(treatment, fault)
	}
}

// underWay reports whether the call has been answered, or has a called party.
// No Route will then tell the host that its service has failed.
func (c *Call) underWay() bool {
	return c.legs[caller].answeredAt != 0 || slices.ContainsFunc(c.legs[firstCalled:], func(l leg) bool { return l.live() })
}

// faultReason returns the reason that goes with c.fault in an action.
func (c *Call) faultReason() Reason {
	if c.fault == NoFault {
		return Reason{}
	}
	return c.step.Reason
}

// treat gives a suspended call, which no SCF controls, its final treatment.
func (c *Call) treat(t dp.Treatment, fault Fault) {
	c.fault = fault
	i, whole := c.called()
	whole = whole && c.legs[caller].present()
	switch {
	case whole && t.Kind == dp.ContinueCall:
		c.continueAt(i)
	case whole && t.Kind == dp.RouteCall && c.canRedirect(i):
		c.untriggered = true
		c.changeDestination(t.To)
		c.redirect(i, c.legs[i].id, t.To)
		c.advance(i)
	default:
		c.tellOthers(nil, everySegment, treatmentCause(t))
		c.clearAll(treatmentCause(t))
	}
}

func treatmentCause(t dp.Treatment) inap.CauseIndicators {
	return cmp.Or(t.Cause, inap.CauseTemporaryFailure).Indicators()
}

// giveUp ends a segment that cannot go on: by an abort if it is the last, and
// otherwise by EntityReleased (§8.2, §13.2.1).
func (c *Call) giveUp(a *Association, id inap.SegmentID, fault Fault, reason inap.ReleaseReason) {
	if !a.multiSegment() {
		c.fail(a, fault)
		return
	}
	c.fault = fault
	c.noteFailure(a, id, fault)
	c.invoke(a, &inap.EntityReleased{Segment: id, Reason: reason})
	cause := treatmentCause(a.trigger.OnFailure)
	c.tellOthers(a, id, cause)
	c.dropSegment(a, id, cause)
}
