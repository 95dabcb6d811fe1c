package cpb

import (
	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// advance runs the BCSM of called leg i by its basic transitions, until it
// needs the host or an SCF.
func (c *Call) advance(i slot) {
	l := &c.legs[i]
	if len(c.associations) > 0 && l.status == pending && c.legs[caller].live() && c.env.Numbering.IsEmergency(c.setup.To) {
		c.exempt(i)
	}
	for {
		l.model.Resume()
		if l.status == released {
			c.clear(i, 0)
			return
		}
		next, own := inap.DP(0), caller
		switch l.model.PIC() {
		case bcsm.ONull:
			next = inap.OrigAttempt
		case bcsm.AuthorizeOriginationAttempt:
			next = inap.OrigAttemptAuthorized
		case bcsm.CollectInformation:
			next = inap.CollectedInfo
		case bcsm.AnalyseInformation:
			next = inap.AnalysedInformation
		case bcsm.SelectRoute:
			// The host selects and authorizes the route, and reports a
			// failure by its cause.
			l.model.Enter(bcsm.AuthorizeCallSetup)
			l.model.Enter(bcsm.SendCall)
		case bcsm.TNull:
			next = inap.TermAttempt
		case bcsm.AuthorizeTerminationAttempt:
			next = inap.TermAttemptAuthorized
		case bcsm.SelectFacility:
			next, own = inap.FacilitySelectedAndAvailable, i
			if c.setup.Unavailable != "" {
				c.calledReleased(i, inap.TBusy, c.setup.Unavailable)
				return
			}
		}
		if next == 0 {
			break
		}
		l.model.Detect(next)
		if c.meet(i, own) {
			return
		}
	}
	if l.status == pending {
		c.route(i)
	}
	c.join(i)
}

// continueAt carries on from the DP at which leg i was suspended, beginning
// with the triggers that remain there (§6.4.1.1).
func (c *Call) continueAt(i slot) {
	if !c.trigger(i, inap.Transparent, c.relationship()) {
		c.advance(i)
	}
}

func (c *Call) route(i slot) {
	l := &c.legs[i]
	l.status, l.routedAt = routed, c.step.Now
	if !c.setup.TimeFromAlerting {
		l.offeredAt = c.step.Now
	}
	c.act(Route{
		Leg: l.id, To: c.setup.To, From: c.setup.From,
		Connect: c.changes, Served: c.served, Supervised: c.controller() != nil, Fault: c.fault, Reason: c.faultReason(),
	})
	c.forgetDestination()
}

// join connects called leg i to the caller, if the host is holding it apart.
func (c *Call) join(i slot) {
	if c.hasResource() {
		return // not before the resource has gone
	}
	if l := &c.legs[i]; l.held && l.live() && c.legs[caller].live() && c.withCaller(i) {
		l.held = false
		c.act(Join{Caller: c.legs[caller].id, Called: l.id})
	}
}

// part separates the caller from the party that it is talking to, if any.
func (c *Call) part() {
	i, ok := c.called()
	if l := &c.legs[i]; ok && l.live() && l.answeredAt != 0 && !l.held {
		l.held = true
		c.act(Part{Caller: c.legs[caller].id, Called: l.id})
	}
}

// canRedirect reports whether called leg i may be sent to a new number: it is
// not with the host, and its BCSM has an extended transition from its DP.
func (c *Call) canRedirect(i slot) bool {
	l := c.legs[i]
	if l.status == absent {
		return true
	}
	resumeAt := bcsm.AnalyseInformation
	if l.model.Side() == bcsm.Terminating {
		resumeAt = bcsm.PresentCall
	}
	return !l.live() && l.model.ResumeAt(resumeAt)
}

// redirect makes slot i a new called leg toward to (§11.16.3.1). The caller
// then has to advance it.
func (c *Call) redirect(i slot, id inap.LegID, to inap.Number) {
	model := bcsm.At(bcsm.AnalyseInformation)
	if old := &c.legs[i]; old.status != absent && old.model.Side() == bcsm.Terminating {
		// The controlling leg becomes a surrogate, which has no events
		// (§11.55.1), and a new O-BCSM is chained to the T-BCSM.
		for _, a := range c.associations {
			if !a.profile.Procedures().EventsSurviveForwarding {
				a.parties[i].edps = dp.EDPs{}
			}
		}
		c.legs[caller].model, c.forwarded = bcsm.At(bcsm.PresentCall), true
		model = bcsm.At(bcsm.ONull)
	}
	c.moveWatches(i, id)
	c.legs[i] = leg{id: id, status: pending, model: model}
	c.setup.To = to
}
