package isup

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/backlog"
	"github.com/gossf/gossf/interwork/internal/backward"
	"github.com/gossf/gossf/interwork/internal/serial"
	"github.com/gossf/gossf/ssf"
)

// Call is one call through a gateway, with all its circuits. A stray message
// that needs a reply has a short Call of its own. The methods are as safe as
// the gateway's.
type Call struct {
	gateway *Gateway
	config  *Config

	lock  serial.Lock
	ssf   *ssf.Call // nil until the call is admitted
	sides []*side

	// iam is the caller's, kept for every later Connect (JT-Q1600 §9.3.2.1).
	iam Message
	// dialled is the called number as the node has it. lateDigits came after it
	// was settled.
	dialled    inap.Number
	lateDigits string
	arrival    arrival
	echo       bool

	back backward.State
	// owed go in the next backward message.
	owed []Parameter
	// lastREL is the one whose cause the node may pass to the other leg.
	lastREL Message

	served     bool // it is an IN call
	followOn   bool // a destination or a resource has been tried (§9.4)
	withdrawn  bool // the user-to-user services (§9.3.2.3)
	remoteHold bool // the caller has been told that it is held (§9.4.4.1)
	identified bool // an IDR has gone back (§9.4.4.2)
	announcing *Message

	cleared, ssfDone, done bool
}

func (g *Gateway) newCall() *Call {
	c := &Call{gateway: g, config: &g.config}
	c.lock.Clock, c.lock.Logger = g.config.Clock, g.config.Logger
	c.lock.OnPanic = func() { c.clear(ownCause(inap.CauseTemporaryFailure)) }
	return c
}

// Clear releases all the call's circuits with a cause, or if that is zero with
// 31, and aborts its dialogues.
func (c *Call) Clear(cause inap.Cause) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.clear(ownCause(cmp.Or(cause, inap.CauseNormalUnspecified)))
}

// clear ends the call in both directions, whatever its service wants.
func (c *Call) clear(cause inap.CauseIndicators) {
	c.cleared = true
	for _, s := range c.sides {
		if !s.live() {
			continue
		}
		s.release(withCause(REL, cause))
		if c.ssf != nil && s.leg != 0 {
			_ = c.ssf.Failed(s.leg, cause.Cause()) // only the first can still matter
		}
	}
}

func (c *Call) act(action Action) {
	c.lock.Post(func() { c.config.Handler(c, action) })
}

// finish ends the call, once nothing is left of it.
func (c *Call) finish() {
	busy := slices.ContainsFunc(c.sides, func(s *side) bool { return s.state != idle })
	if !c.done && !busy && (c.ssf == nil || c.ssfDone) {
		c.done = true
		c.act(Done{})
	}
}

// leg returns the live side of a party, or nil.
func (c *Call) leg(id inap.LegID) *side {
	return c.find(func(s *side) bool { return s.live() && s.leg == id && id != 0 })
}

// temporary returns the live side of a temporary connection, or nil.
func (c *Call) temporary(id inap.SegmentID) *side {
	return c.find(func(s *side) bool { return s.live() && s.segment == id })
}

// caller returns the incoming side while it is live. A call that an SCF has
// made has none.
func (c *Call) caller() *side {
	return c.find(func(s *side) bool { return s.live() && s.incoming })
}

// find returns the latest side that matches, or nil.
func (c *Call) find(match func(*side) bool) *side {
	for _, s := range slices.Backward(c.sides) {
		if match(s) {
			return s
		}
	}
	return nil
}

// perform is the call's [ssf.Handler]. The hooks' errors are ignored throughout
// the package: each says only that an event has crossed the end of its leg.
func (c *Call) perform(call *ssf.Call, action ssf.Action) {
	interaction, chargeable := c.config.interpret(action)
	c.lock.Lock()
	defer c.lock.Unlock()
	switch a := action.(type) {
	case ssf.Route:
		c.route(a)
	case ssf.Release:
		c.release(a, chargeable)
	case ssf.Join:
		c.join(c.leg(a.Caller), c.leg(a.Called))
	case ssf.Part:
		c.leg(a.Called).part()
	case ssf.Temporary:
		c.connectTemporarily(a)
	case ssf.JoinTemporary:
		c.join(c.leg(a.Leg), c.temporary(a.Segment))
	case ssf.ReleaseTemporary:
		if s := c.temporary(a.Segment); s != nil {
			s.release(withCause(REL, ownCause(a.Cause)))
		}
	case ssf.ConnectResource:
		c.connectResource(a.Leg, interaction)
		c.delegate(call, action)
	case ssf.Done:
		c.ssfDone = true
		if c.announcing == nil { // a Release is lost if Config.Chargeable panics
			c.clear(ownCause(inap.CauseTemporaryFailure))
		}
		c.finish()
	default:
		c.delegate(call, action)
	}
	if c.lock.Waiting() > backlog.CallLimit {
		c.clear(ownCause(inap.CauseTemporaryFailure))
	}
}

// release carries out a Release. The REL that caused it passes on whole, as at
// any transit exchange.
func (c *Call) release(a ssf.Release, chargeable bool) {
	s := c.leg(a.Leg)
	if s == nil {
		return
	}
	rel := withCause(REL, cmp.Or(a.Indicators, ownCause(a.Cause)))
	if c.lastREL.Cause() == rel.Cause() {
		rel = c.lastREL
	}
	if s.incoming {
		c.dismiss(s, rel, a, chargeable)
	} else {
		s.release(rel)
	}
}

// delegate gives the host an action of the node's.
func (c *Call) delegate(call *ssf.Call, action ssf.Action) {
	service, leg := Service{Call: call, Action: action}, legOf(action)
	if s := c.find(func(s *side) bool { return s.leg == leg }); s != nil {
		service.Circuit = s.circuit
	}
	c.act(service)
}

func legOf(action ssf.Action) inap.LegID {
	switch a := action.(type) {
	case ssf.ConnectResource:
		return a.Leg
	case ssf.DisconnectResource:
		return a.Leg
	case ssf.Play:
		return a.Leg
	case ssf.StopPlaying:
		return a.Leg
	case ssf.Charge:
		return a.Leg
	case ssf.WatchCharging:
		return a.Leg
	case ssf.ApplyCharging:
		return a.Leg
	}
	return inap.Leg1
}
