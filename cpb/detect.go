package cpb

import (
	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// meet processes the DP that the BCSM in slot model has just reached, through
// an event on leg own (§6.4.1). It reports whether the DP took the call over,
// so that basic call processing must stop.
func (c *Call) meet(model, own slot) (taken bool) {
	point := c.legs[model].model.DP()
	c.history.Arrive()
	if c.step.Trace {
		on := own
		if c.forwarded {
			on = model // each leg has its own BCSM (table 6-11)
		}
		c.note(Note{Kind: Detected, DP: point, Leg: c.legs[on].id, View: c.viewOfLeg(own)})
	}
	existing, reported := c.relationship(), inap.Transparent
	// Oldest first puts notifications before the one request (§6.4.1.2.2).
	for _, a := range c.associations {
		if a.state != CSAActive || a.parties[own].id == 0 {
			continue
		}
		if c.legs[own].status == released {
			c.connectionEnded(a, c.legs[own].cause)
		}
		event, armed := a.armed(own, point)
		mode := dp.Process(false, armed, a.relationship()).Report
		c.disarm(a, point, own)
		if mode != inap.Transparent {
			c.report(a, own, event, mode)
			reported = min(reported, mode)
		}
	}
	if c.legs[own].status == released {
		c.markAccounted()
	}
	return reported == inap.Interrupted || c.trigger(model, reported, existing)
}

// armed returns the name and mode in which the SCF has armed point on a leg. A
// forwarded call has both models, so the name may be the other side's.
func (a *Association) armed(i slot, point inap.DP) (inap.DP, inap.MonitorMode) {
	names := [5]inap.DP{point, bcsm.Originating.DP(point), bcsm.Terminating.DP(point)}
	if failureDPs.Has(point) && a.profile.Procedures().CoarseFailures {
		names[3], names[4] = inap.RouteSelectFailure, inap.PresentationFailure
		if bcsm.SideOf(point) == bcsm.Terminating {
			names[3] = inap.PresentationFailure
		}
	}
	for _, event := range names {
		if mode := a.parties[i].edps.Mode(event); mode != inap.Transparent {
			return event, mode
		}
	}
	return point, inap.Transparent
}

// disarm applies tables 6-7 and 6-8 to the legs that the event concerns.
func (c *Call) disarm(a *Association, point inap.DP, own slot) {
	for i := range maxLegs {
		if p := &a.parties[i]; p.id != 0 && p.segment == a.parties[own].segment {
			p.edps.Met(point, i == own)
		}
	}
	if c.legs[own].status == released {
		c.forgetCharging(a, a.parties[own].id)
		c.forgetFacility(a, own)
	}
}

var disconnects = inap.DPs(inap.ODisconnect, inap.TDisconnect)

// report sends EventReportBCSM (§11.28.2).
func (c *Call) report(a *Association, own slot, event inap.DP, mode inap.MonitorMode) {
	l, p := &c.legs[own], &a.parties[own]
	report := &inap.EventReportBCSM{EventType: event, Leg: p.id, Notification: mode == inap.NotifyAndContinue, Cause: l.cause}
	if disconnects.Has(event) {
		report.ConnectTime = inap.Some(deciseconds(c.step.Now - l.answeredAt))
		if report.Notification {
			a.lastDisconnect = report
		}
	}
	if event == inap.CollectedInfo || event == inap.AnalysedInformation {
		report.CalledPartyNumber = c.formatFor(a, c.calledNumber())
	}
	if a.profile.Procedures().ReportsClearing {
		report.ExecutedSequence, report.TermRejectEncountered = inap.Some(a.received), l.rejected
	}
	c.invoke(a, report)
	a.reported = true
	if mode == inap.Interrupted {
		if event == inap.OAbandon || event == inap.TAbandon {
			p.resumptions = 0 // there is no call left for the earlier request to resume
		}
		p.resumptions++ // §8.2
		if !a.segmentOf(own).state.suspended() {
			c.setState(a, p.segment, WaitingForInstructions)
		}
		if l.status == released && (own == caller || a.resource != nil && a.resource.party == own) {
			c.endInteraction(a, p.segment) // nobody is left to hear it
		}
	}
	c.restartTssf(a, p.segment)
}

// trigger serves the next TDP at the DP of the BCSM in slot model, if table
// 6-6 lets it. It reports whether it did.
func (c *Call) trigger(model slot, reported inap.MonitorMode, existing dp.Relationship) bool {
	point := c.legs[model].model.DP()
	if c.untriggered || !c.step.Triggers.Has(point) && !c.setup.Triggers.Has(point) {
		return false
	}
	facts := c.facts(model)
	t := c.history.Find(c.step.Triggers, c.setup.Triggers, point, &facts)
	if !dp.Process(t != nil, reported, existing).Trigger || c.env.Numbering.IsExempt(c.setup.To) {
		return false
	}
	if c.history.Fire(t, c.env.MaxTriggers) {
		c.request(t)
	} else {
		c.note(Note{Kind: Failed, Trigger: t, Fault: FaultRetriggered})
		c.treat(t.OnFailure, FaultRetriggered)
	}
	return true
}

// calledEvents are those of a called party that is still there.
var calledEvents = inap.DPs(inap.OAnswer, inap.TAnswer, inap.TMidCall)

// open creates an association, and asks its SCF for instructions (§11.33.2).
func (c *Call) open(t *dp.Trigger, r role, request inap.Argument) {
	a := c.associate(t, r)
	a.parties[caller] = party{id: inap.Leg1, segment: inap.InitialSegment}
	own := caller // the leg whose event met the trigger
	if i, ok := c.called(); ok {
		a.parties[i] = party{id: inap.Leg2, segment: inap.InitialSegment}
		if calledEvents.Has(t.DP) || c.legs[i].status == released {
			own = i
		}
	}
	a.parties[own].resumptions = 1
	c.invoke(a, request)
	c.setState(a, inap.InitialSegment, WaitingForInstructions)
}

func (c *Call) associate(t *dp.Trigger, r role) *Association {
	a := &Association{
		profile: c.env.Profiles[t.SCF],
		trigger: t,
		role:    r,
		side:    bcsm.SideOf(t.DP),
		state:   CSAActive,
		initial: inap.InitialSegment,
	}
	c.associations, c.served = append(c.associations, a), true
	return a
}
