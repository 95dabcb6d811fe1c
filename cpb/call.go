package cpb

import (
	"slices"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// Call is one half-call, with the associations that serve it. Begin with
// [Call.Start] on the zero value. A Call must not be copied, nor used from two
// goroutines at once.
type Call struct {
	env  *Environment
	step *Step // during an input

	setup   Setup // To and From follow the SCFs' changes
	dialled inap.Number
	changes *inap.Connect
	legs    [maxLegs]leg
	history dp.History

	// associations are in order of creation. Only the last can control the
	// call, since a trigger waits for control to end (§6.4.1.2.2).
	associations []*Association
	inline       [1]*Association

	diallingEnds Instant // while CollectInformation waits for digits
	requests     RequestID
	wanted       uint8         // how many digits,
	wantedForm   dp.NumberForm // counted in this form

	fault      Fault       // for the actions of one step
	lineNature inap.Nature // of the number that setup.Line has defaulted to, if it has

	side        bcsm.Side
	forwarded   bool // the caller has its own BCSM, and an O-BCSM is chained to it (§11.16.3.1)
	served      bool // it has had an association
	untriggered bool // bound for a fallback number, not begun by a caller, or an emergency
	done        bool
}

// slot is a leg's place in a call. Each SCF has its own id for a leg, and so
// has the host.
type slot uint8

const (
	caller      slot = 0
	firstCalled slot = 1
	maxLegs     slot = 4 // the caller, and a called party in each of three segments
)

// leg is one party. A called leg carries its BCSM. The caller has one of its
// own only when forwarded or alone (§6.5.2.2).
type leg struct {
	id     inap.LegID // the host's
	status legStatus
	model  bcsm.Machine
	held   bool // answered, and waiting for a Join
	// accounted tells that the leg's connection has ended, and that its times
	// have gone into the reports that were owed then.
	accounted bool

	rejected inap.Optional[uint8] // by automatic call rejection (NTT)

	routedAt   Instant
	offeredAt  Instant // starts the no-answer timer
	answeredAt Instant
	releasedAt Instant
	cause      inap.CauseIndicators // of its release
}

type legStatus uint8

const (
	absent    legStatus = iota
	pending             // not yet given to the host
	routed              // being set up by the host
	joined              // alerted or answered; the caller from the start
	released            // over, but its id is kept until the call resumes (§6.5.3.4.2.4)
	surrogate           // the caller of a call that the SCF makes
)

// present reports whether a caller is there to make a call for.
func (l *leg) present() bool { return l.live() || l.status == surrogate }

// live reports whether the host has the leg.
func (l *leg) live() bool { return l.status == routed || l.status == joined }

// Start begins an originating or a terminating call.
func (c *Call) Start(s *Step, env *Environment, side bcsm.Side, setup Setup) {
	c.begin(s, env, setup)
	defer c.leave()
	c.side, c.untriggered = side, setup.Emergency

	null, line := bcsm.ONull, setup.From
	if side == bcsm.Terminating {
		null, line = bcsm.TNull, setup.To
	}
	if setup.Line == "" {
		c.setup.Line, c.lineNature = line.Digits, line.Nature
	}
	c.legs[caller] = leg{id: inap.Leg1, status: joined}
	c.legs[firstCalled] = leg{id: inap.Leg2, status: pending, model: bcsm.At(null)}
	c.advance(firstCalled)
}

func (c *Call) begin(s *Step, env *Environment, setup Setup) {
	c.env, c.setup, c.dialled, c.associations = env, setup, setup.To, c.inline[:0]
	c.enter(s)
}

// Setup returns the call's data, with the numbers as they now are.
func (c *Call) Setup() Setup { return c.setup }

// FirstNumber returns the called number as the caller gave it.
func (c *Call) FirstNumber() inap.Number { return c.dialled }

func (c *Call) enter(s *Step) { c.step = s }

// leave ends an input: it sends each association its one message, and ends the
// call if nothing is left of it.
func (c *Call) leave() {
	for _, a := range c.associations {
		c.settle(a)
		c.flush(a)
	}
	c.reviseWatches()
	c.associations = slices.DeleteFunc(c.associations, func(a *Association) bool { return a.state == CSAIdle })
	if !c.done && len(c.associations) == 0 && !c.hasLegs() {
		c.done = true
		c.act(Done{})
	}
	c.step.queued = emptied(c.step.queued)
	c.step.Reason, c.step.lostTo, c.step.farewell = Reason{}, NoFault, nil
	c.step, c.fault = nil, 0
}

func (c *Call) hasLegs() bool {
	for i := range c.legs {
		if c.legs[i].status != absent {
			return true
		}
	}
	return false
}

func (c *Call) newRequest() RequestID {
	c.requests++
	return c.requests
}

// find returns the association that a hook's request belongs to.
func (c *Call) find(match func(*Association) bool) (*Association, error) {
	if c.done {
		return nil, ErrCallEnded
	}
	if i := slices.IndexFunc(c.associations, match); i >= 0 {
		return c.associations[i], nil
	}
	return nil, ErrUnknownRequest
}

// controller returns the association that has a control relationship, or nil.
func (c *Call) controller() *Association {
	for _, a := range c.associations {
		if a.relationship() == dp.Control {
			return a
		}
	}
	return nil
}

// relationship returns the strongest that any SCF has with the call.
func (c *Call) relationship() (r dp.Relationship) {
	for _, a := range c.associations {
		r = max(r, a.relationship())
	}
	return r
}

// withCaller reports whether leg i is in the caller's segment.
func (c *Call) withCaller(i slot) bool {
	if c.legs[i].status == absent || c.legs[caller].status == absent {
		return false
	}
	a := c.controller()
	return a == nil || a.parties[i].segment == a.parties[caller].segment
}

// called returns the called leg that shares the caller's segment.
func (c *Call) called() (slot, bool) {
	for i := firstCalled; i < maxLegs; i++ {
		if c.withCaller(i) {
			return i, true
		}
	}
	return 0, false
}

// suspended reports whether the segment of leg i waits on its SCF.
func (c *Call) suspended(i slot) bool {
	a := c.controller()
	return a != nil && a.segmentOf(i).state.suspended()
}
