package cpb

import (
	"errors"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/inap"
)

// The errors of a hook. A hook that returns one has changed nothing.
var (
	ErrCallEnded      = errors.New("the call has ended")
	ErrUnknownLeg     = errors.New("the call has no such leg or connection")
	ErrOutOfOrder     = errors.New("the event cannot happen at this point of the call")
	ErrUnknownRequest = errors.New("the call has no such request open")
	ErrBadData        = errors.New("the event's data is unusable")
)

// hostLeg finds the leg that a hook names.
func (c *Call) hostLeg(id inap.LegID) (slot, error) {
	if c.done {
		return 0, ErrCallEnded
	}
	if i, ok := c.slotOf(id); ok && c.legs[i].live() {
		return i, nil
	}
	return 0, ErrUnknownLeg
}

// slotOf finds the leg that the host calls id.
func (c *Call) slotOf(id inap.LegID) (slot, bool) {
	for i := range maxLegs {
		if id != 0 && c.legs[i].id == id {
			return i, true
		}
	}
	return 0, false
}

// Alerting reports that a called party is being alerted.
func (c *Call) Alerting(s *Step, id inap.LegID) error {
	_, err := c.progress(s, id, inap.OTermSeized)
	return err
}

// Answered reports that a called party has answered. If held, the host must
// not pass the answer on, nor join the legs, before a [Join].
func (c *Call) Answered(s *Step, id inap.LegID) (held bool, err error) {
	i, err := c.progress(s, id, inap.OAnswer)
	if err != nil || i == caller {
		return false, err
	}
	l := &c.legs[i]
	l.held = l.status == absent || l.model.DP() != 0 || c.hasResource()
	return l.held, nil
}

// Suspended reports that a called party has hung up but may come back.
func (c *Call) Suspended(s *Step, id inap.LegID) error {
	_, err := c.progress(s, id, inap.OSuspend)
	return err
}

// Reanswered reports that a suspended party has come back.
func (c *Call) Reanswered(s *Step, id inap.LegID) error {
	_, err := c.progress(s, id, inap.OReAnswer)
	return err
}

// MidCall reports a party's request for a feature, such as a hook flash.
func (c *Call) MidCall(s *Step, id inap.LegID) error {
	_, err := c.progress(s, id, inap.OMidCall)
	return err
}

// progress serves an event that leaves its leg up. The event is named by its
// originating DP.
func (c *Call) progress(s *Step, id inap.LegID, event inap.DP) (slot, error) {
	own, err := c.hostLeg(id)
	if err != nil {
		return 0, err
	}
	called, model, ok := own, own, true
	switch {
	case own == caller:
		called, ok = c.called()
		ok = ok && event == inap.OMidCall && c.legs[called].live()
		if !c.forwarded {
			model = called
		}
	case event == inap.OMidCall:
		ok = c.legs[own].answeredAt != 0 // table 6-11
	}
	// A party does not wait while its BCSM does: the event moves the model on,
	// and the segment stays suspended until the SCF resumes it.
	m := c.legs[model].model
	m.Resume()
	if !ok || !m.Detect(m.Side().DP(event)) {
		return 0, ErrOutOfOrder
	}
	if !c.withCaller(own) {
		// A party on hold meets no DP but disconnect (table 6-11). Its model
		// still follows it, for when it is joined again.
		m.Resume()
		c.legs[model].model = m
		return own, nil
	}

	c.enter(s)
	defer c.leave()
	c.legs[model].model = m
	switch event {
	case inap.OTermSeized:
		c.legs[own].status, c.legs[own].offeredAt = joined, s.Now
		c.relay(inap.CallAccepted)
	case inap.OAnswer:
		c.legs[own].status, c.legs[own].offeredAt = joined, 0
		c.legs[own].answeredAt, c.legs[caller].answeredAt = s.Now, s.Now
		if c.legs[caller].status == surrogate {
			c.initiatedAnswer(own)
			return caller, nil
		}
		c.relay(inap.TAnswer)
	}
	if !c.meet(model, own) && !c.suspended(own) {
		c.advance(called)
	}
	return own, nil
}

// relay has the T-BCSM of a forwarded call follow the chained O-BCSM, with no
// report of its own (§6.5.3.4.2.8).
func (c *Call) relay(event inap.DP) {
	if m := &c.legs[caller].model; c.forwarded && m.Detect(event) {
		m.Resume()
	}
}

// Released reports that a party has cleared, or that a called leg could not be
// set up.
func (c *Call) Released(s *Step, id inap.LegID, cause inap.CauseIndicators) error {
	i, err := c.hostLeg(id)
	if err != nil {
		return err
	}
	c.enter(s)
	defer c.leave()
	l := &c.legs[i]
	switch side := l.model.Side(); {
	case i == caller:
		c.callerReleased(cause)
	case l.answeredAt != 0:
		c.calledReleased(i, side.DP(inap.ODisconnect), cause)
	default:
		c.calledReleased(i, c.failureDP(i, cause.Cause()), cause)
	}
	return nil
}

// Rejected is Released for a called leg that automatic call rejection has
// refused. indication is NTT's termRejectEncountered.
func (c *Call) Rejected(s *Step, id inap.LegID, cause inap.CauseIndicators, indication uint8) error {
	i, err := c.hostLeg(id)
	if err != nil {
		return err
	}
	if i == caller || c.legs[i].answeredAt != 0 {
		return ErrOutOfOrder
	}
	c.legs[i].rejected = inap.Some(indication)
	return c.Released(s, id, cause)
}

// failureDPs are the results that a [bcsm.CauseMap] may give.
var failureDPs = inap.DPs(inap.RouteSelectFailure, inap.OCalledPartyBusy, inap.ONoAnswer, inap.TBusy, inap.TNoAnswer)

func (c *Call) failureDP(i slot, cause inap.Cause) inap.DP {
	side := c.legs[i].model.Side()
	if point := c.env.Causes(side, cause); failureDPs.Has(point) {
		return point
	}
	for _, a := range c.associations {
		if side == bcsm.Terminating && a.parties[i].edps.Armed().Has(inap.PresentationFailure) {
			return inap.TBusy // that event covers the exceptions too
		}
	}
	return 0
}

// Failed reports that the switch has lost a leg through a fault of its own,
// which the call model treats as an exception (§6.3.2.1.11).
func (c *Call) Failed(s *Step, id inap.LegID, cause inap.CauseIndicators) error {
	i, err := c.hostLeg(id)
	if err != nil {
		return err
	}
	c.enter(s)
	defer c.leave()
	c.legs[i].status, c.legs[i].cause = released, cause
	c.exception(i)
	return nil
}

// Clear ends the whole call at once, and aborts its dialogues. It is for a
// call that its host can no longer serve.
func (c *Call) Clear(s *Step, cause inap.Cause) {
	c.enter(s)
	defer c.leave()
	for _, a := range c.associations {
		a.aborted, a.lastDisconnect = true, nil
		c.withdrawRequests(a, FaultAborted, Reason{Code: "cleared", Detail: "the call has been cleared for its host"})
		if a.state == CSAWaitingForAcknowledgement {
			a.close(Abort)
		}
	}
	c.clearAll(cause.Indicators())
}
