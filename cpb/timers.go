package cpb

import "github.com/gossf/gossf/inap"

// Timer names one of a call's timers.
type Timer uint8

// The timers. The set will grow.
const (
	Tssf Timer = iota + 1
	Tack
	NoAnswerTimer
	SuspensionTimer
	InputTimer // first-digit and inter-digit
	DiallingTimer
	FacilityTimer
	ChargingTimer // for the host's final charging report
	DeliveryTimer // while a report waits for the network
)

// expiry is one running timer. Timers are derived from the state that they
// guard, so none can outlive it.
type expiry struct {
	at          Instant
	timer       Timer
	association *Association
	segment     inap.SegmentID
	leg         slot
}

// eachTimer visits the running timers.
func (c *Call) eachTimer(visit func(expiry)) {
	if c.diallingEnds != 0 {
		visit(expiry{at: c.diallingEnds, timer: DiallingTimer})
	}
	for _, a := range c.associations {
		if a.state == CSAWaitingForAcknowledgement {
			if !a.delayed {
				visit(expiry{at: a.tackEnds, timer: Tack, association: a})
			}
			continue
		}
		for id, s := range a.existing() {
			if s.tssfEnds != 0 && !a.owed.holding() { // an SCF cannot answer what it has not been asked
				visit(expiry{at: s.tssfEnds, timer: Tssf, association: a, segment: id})
			}
			if s.suspensionEnds != 0 {
				visit(expiry{at: s.suspensionEnds, timer: SuspensionTimer, association: a, segment: id})
			}
		}
		if a.resource != nil && a.resource.input.ends != 0 {
			visit(expiry{at: a.resource.input.ends, timer: InputTimer, association: a})
		}
		if a.facility != nil {
			visit(expiry{at: a.facility.ends, timer: FacilityTimer, association: a})
		}
		if at := a.owed.deadline(); at != 0 {
			visit(expiry{at: at, timer: ChargingTimer, association: a})
		}
		for i := firstCalled; i < maxLegs; i++ {
			if limit, since := a.parties[i].edps.NoAnswerTimer(), c.legs[i].offeredAt; limit.Present && since != 0 {
				visit(expiry{at: since.Add(limit.Value.Duration()), timer: NoAnswerTimer, association: a, leg: i})
			}
		}
	}
}

func (c *Call) nextExpiry() (next expiry) {
	c.eachTimer(func(e expiry) {
		if next.at == 0 || e.at < next.at {
			next = e
		}
	})
	return next
}

// Deadline returns when [Call.Expire] is next due, or zero if no timer runs.
func (c *Call) Deadline() Instant {
	if len(c.associations) == 0 {
		return c.diallingEnds
	}
	return c.nextExpiry().at
}

// Expire serves the earliest timer, if it has run out by s.Now.
func (c *Call) Expire(s *Step) {
	e := c.nextExpiry()
	if e.at == 0 || e.at > s.Now {
		return
	}
	c.enter(s)
	defer c.leave()
	a := e.association
	c.note(Note{Kind: TimerExpired, Association: a, Timer: e.timer, Segment: e.segment})
	switch e.timer {
	case Tssf:
		c.tssfExpired(a, e.segment)
	case SuspensionTimer:
		c.suspensionExpired(a, e.segment)
	case Tack:
		c.tackExpired(a)
	case InputTimer:
		c.concludeInput(a)
	case DiallingTimer:
		c.endDialling()
	case FacilityTimer:
		c.facilityExpired(a)
	case ChargingTimer:
		c.chargingExpired(a)
	case NoAnswerTimer:
		cause := inap.CauseNoAnswer.Indicators()
		c.release(e.leg, cause)
		c.calledReleased(e.leg, c.legs[e.leg].model.Side().DP(inap.ONoAnswer), cause)
	}
}

// Delay tells that a message of the association waits for the network, or that
// all have gone. The SCF's time to answer starts when they have.
func (c *Call) Delay(s *Step, a *Association, delayed bool) {
	if a.delayed = delayed; delayed || a.state == CSAIdle {
		return
	}
	c.enter(s)
	defer c.leave()
	a.tackEnds = s.Now.Add(c.options(a).Timers.Tack)
	for id := range a.existing() {
		c.restartTssf(a, id)
	}
}

func (c *Call) tssfExpired(a *Association, id inap.SegmentID) {
	fault := FaultTimeout
	if a.delayed {
		fault = FaultUnreachable
	}
	c.giveUp(a, id, fault, inap.ReasonTimerExpiry)
}

// suspensionExpired costs only the segment that has waited too long, unless the
// whole call has: that gets its trigger's treatment.
func (c *Call) suspensionExpired(a *Association, id inap.SegmentID) {
	whole := id == a.home()
	for _, s := range a.existing() {
		whole = whole && s.state.suspended()
	}
	c.explain(Reason{Code: "suspension", Detail: "the SCF has kept the call or a connection waiting too long"})
	if whole {
		c.fail(a, FaultTimeout)
	} else {
		c.giveUp(a, id, FaultTimeout, inap.ReasonTimerExpiry)
	}
}

// tackExpired repeats the report once (e9), and then aborts (e11).
func (c *Call) tackExpired(a *Association) {
	if a.lastDisconnect == nil {
		a.close(End)
		return
	}
	if a.resent {
		c.explain(Reason{Code: "unacknowledged", Detail: "the SCF has not acknowledged the last disconnect"})
		c.fail(a, FaultTimeout)
		return
	}
	a.resent, a.tackEnds = true, c.step.Now.Add(c.options(a).Timers.Tack)
	c.invoke(a, a.lastDisconnect)
}
