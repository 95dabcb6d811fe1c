package cpb

import (
	"fmt"
	"slices"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// AssociationState is a state of the CSA state machine (§8.2.1).
type AssociationState uint8

// The states of figure 8-2.
const (
	CSAIdle AssociationState = iota
	CSAActive
	CSAWaitingForAcknowledgement
)

// Association is a call segment association: one SCF's view of a call, served
// by one dialogue.
type Association struct {
	profile *inap.Profile
	trigger *dp.Trigger
	role    role
	side    bcsm.Side
	state   AssociationState
	initial inap.SegmentID // the initial segment, or the one it was merged into

	parties  [maxLegs]party
	stored   party // events for the leg that Connect will create (§6.5.3.3.2.1)
	segments [maxSegments]segment
	charging []inap.ChargingEvent
	resource *resource
	facility *facilityWatch
	owed     *owed
	refusal  *Reason // why the SCF's last instructions were refused

	tssf     inap.Optional[inap.Seconds]  // ResetTimer's, until the call resumes
	armedBy  inap.Optional[inap.InvokeID] // the last RequestReportBCSMEvent, until it gets an error
	finished inap.Optional[inap.InvokeID] // the last announcement or prompt to end
	received uint8                        // messages from the SCF, modulo 256

	tackEnds       Instant
	lastDisconnect *inap.EventReportBCSM
	resent         bool
	begun          bool
	resumed        bool // the SCF has let the call go on, at least once
	delayed        bool // a message waits for the network
	timesUser      bool // ResetTimer came in this state, so Tssf runs on a user's turn too
	ending         bool // the SCF has ended the dialogue
	ended          bool // the association outlasts its dialogue, for a last announcement

	// The rest lasts for one step.
	hasComponents bool
	reported      bool        // an event report tells the SCF what happened
	aborted       bool        // an exception ends it
	closure       MessageKind // how it has been closed
}

// party is an SCF's view of a leg. Its id is zero if the SCF has no such leg.
type party struct {
	edps        dp.EDPs
	id          inap.LegID
	segment     inap.SegmentID
	resumptions uint8 // the resume counter of §8.2
}

// Trigger returns the trigger that created the association.
func (a *Association) Trigger() dp.Trigger { return *a.trigger }

// slotOf finds the leg that the SCF calls id.
func (a *Association) slotOf(id inap.LegID) (slot, bool) {
	for i := range maxLegs {
		if id != 0 && a.parties[i].id == id {
			return i, true
		}
	}
	return 0, false
}

// calledIn finds the called leg of a segment.
func (a *Association) calledIn(id inap.SegmentID) (slot, bool) {
	for i := firstCalled; i < maxLegs; i++ {
		if a.parties[i].segment == id {
			return i, true
		}
	}
	return 0, false
}

// relationship applies the rules of §6.4.1.2.1.
func (a *Association) relationship() (r dp.Relationship) {
	if a.state != CSAActive {
		return dp.NoRelationship
	}
	if a.detains() {
		return dp.Control
	}
	for i := range a.parties {
		switch edps := &a.parties[i].edps; {
		case edps.Requests() != 0:
			return dp.Control
		case edps.Armed() != 0, a.expectsReports():
			r = dp.Monitor
		}
	}
	return r
}

// suspended reports whether any segment waits on the SCF.
func (a *Association) suspended() bool {
	for i := range a.segments {
		if a.segments[i].state.suspended() {
			return true
		}
	}
	return false
}

// detains reports whether the call cannot take its course without the SCF.
func (a *Association) detains() bool { return a.suspended() || a.resource != nil }

// watches reports whether the SCF still expects a report from a segment.
func (a *Association) watches(id inap.SegmentID) bool {
	for i := range a.parties {
		if p := &a.parties[i]; p.segment == id && p.edps.Armed() != 0 {
			return true
		}
	}
	return a.resource != nil || a.expectsReports()
}

// expectsReports reports whether the SCF awaits something besides an EDP.
func (a *Association) expectsReports() bool {
	return a.facility != nil || a.owed.any() || len(a.charging) > 0 && a.profile.Procedures().ChargingModes
}

func (a *Association) disarmAll() {
	for i := range a.parties {
		a.parties[i].edps = dp.EDPs{}
	}
	a.stored = party{}
}

// check tells a hook whether the profile can carry the host's data.
func (a *Association) check(report inap.Argument) error {
	if _, err := a.profile.AppendArgument(nil, report); err != nil {
		return fmt.Errorf("%w: %w", ErrBadData, err)
	}
	return nil
}

func (a *Association) close(how MessageKind) {
	a.state, a.closure = CSAIdle, how
}

// settle makes the transitions that follow from a step as a whole: a segment
// with nothing left to report goes idle, and so does an association with only
// idle segments (e6, E7), unless it awaits an acknowledgement (e8).
func (c *Call) settle(a *Association) {
	if a.state != CSAActive {
		return
	}
	if !c.hasLegs() {
		c.dropReserved(a, func(*segment) bool { return true })
	}
	idle := true
	for id, s := range a.existing() {
		if !s.state.suspended() {
			c.rest(a, id)
		}
		if !s.state.suspended() && a.resource == nil {
			s.suspensionEnds = 0
		}
		idle = idle && s.state == Idle
	}
	c.askForReports(a)
	switch {
	case !idle, a.owed.deadline() != 0:
		a.lastDisconnect = nil
	case a.lastDisconnect != nil && !a.ending && a.profile.Procedures().Tack:
		a.state, a.tackEnds = CSAWaitingForAcknowledgement, c.step.Now.Add(c.options(a).Timers.Tack)
	case c.options(a).ReportsInContinue && !a.ending && a.begun && c.hasReports(a):
		a.state, a.tackEnds = CSAWaitingForAcknowledgement, c.step.Now.Add(c.options(a).Timers.Tack)
		a.lastDisconnect = nil // the profile has no rule for repeating it
	case a.aborted && !a.hasComponents:
		a.close(Abort) // §15.1.1.2.2
	default:
		a.close(End)
	}
}

// hasReports reports whether this step's message to a will carry a report.
func (c *Call) hasReports(a *Association) bool {
	return a.owed.holding() || slices.ContainsFunc(c.step.queued, func(q queued) bool { return q.to == a && q.IsReport() })
}

// flush sends the step's components in the primitive that §15.1.1.1.1.1 names.
func (c *Call) flush(a *Association) {
	c.reportsFirst(a)
	if !a.ended && (a.closure != 0 || a.ending) {
		c.endRequests(a)
	}
	switch {
	case a.ended:
		c.dropCharging(a, everyLeg) // what followed the announcement may have asked for more
	case !a.begun:
		a.begun = true
		c.step.send(a, Begin)
		if a.closure != 0 {
			c.step.send(a, Abort)
		}
	case a.closure != 0:
		c.step.send(a, a.closure)
	case a.ending:
		a.ended = true
		c.step.send(a, End)
	case a.hasComponents:
		c.step.send(a, Continue)
	}
	a.hasComponents, a.reported, a.aborted = false, false, false
}
