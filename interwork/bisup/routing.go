package bisup

import (
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
)

// routing is what a call knows of its present destination. Each Route begins it
// afresh.
type routing struct {
	leg        inap.LegID
	supervised bool
	setup      Setup
	// candidates are the neighbours still to try, the present one first.
	candidates []mtp3.PointCode
	repeated   bool

	out     *association // nil between attempts
	alerted bool
	// anm is an answer that has not gone back yet.
	anm    *Message
	joined bool
	// sus is the network's SUS, until its RES.
	sus *Message
}

// route carries out the node's Route. All of the IAM but its numbers goes on as
// it came.
func (c *call) route(r ssf.Route) {
	if c.in == nil {
		return // the leg's Release is on its way
	}
	if c.out != nil { // an SCF has put it on hold, and B-ISUP's basic call has one called party
		_ = c.ssf.Released(r.Leg, causeResourceUnavailable)
		return
	}
	if !r.Served {
		c.earlyACM.Stop() // an ordinary call
	}
	s := *c.iam.Setup
	s.Emergency = s.Emergency || c.dialledEmergency() && !c.g.plan.Same(r.To, s.To) // annex a.2
	s.To, s.From = r.To, r.From
	c.routing, c.rel = routing{leg: r.Leg, supervised: r.Supervised, setup: s}, Message{}
	c.g.ask(func() { c.candidates = slices.Clone(c.g.config.Select(s, r.Connect)) })
	c.attempt(transit(inap.CauseNoRoute))
}

// attempt sends the IAM to the first candidate that has room. When none is left,
// the node hears the last cause (§2.3.2, §2.3.3).
func (c *call) attempt(cause inap.CauseIndicators) {
	for ; len(c.candidates) > 0 && c.in != nil; c.candidates = c.candidates[1:] {
		n := c.g.neighbours[c.candidates[0]]
		if n == nil {
			continue
		}
		channel, shortage := n.outgoingChannel(&c.setup)
		if shortage == 0 {
			c.seize(n, channel)
			return
		}
		cause = transit(shortage)
	}
	_ = c.ssf.ReleasedWith(c.leg, cause)
}

// reroute gives the present neighbour up.
func (c *call) reroute(cause inap.CauseIndicators) {
	c.candidates = c.candidates[1:]
	c.attempt(cause)
}

// repeat makes the automatic repeat attempt, with a new SID (§2.7 (b), (c)). The
// standard sets no limit; ours is one to a destination.
func (c *call) repeat(cause inap.CauseIndicators) {
	if c.repeated {
		c.reroute(cause)
		return
	}
	c.repeated = true
	c.attempt(cause)
}

func (c *call) seize(n *neighbour, channel inap.Optional[Channel]) {
	a := n.newAssociation(awaitingIAA)
	a.call, a.callSubject, a.leg, c.out = c, c.subject, c.leg, a
	s := c.setup
	if channel.Present {
		a.occupy(channel.Value)
		s.Delay.Value += n.byVPCI[channel.Value.VPCI].Delay // §2.6.1.2.1 (b)
	}
	a.send(Message{
		Type: IAM, Code: c.iam.Code, Instructions: c.iam.Instructions, Origin: inap.Some(a.local),
		Setup: &s, Channel: channel, Parameters: c.iam.Parameters,
	})
	a.bearerTimer.Start(&c.g.lock, c.g.config.Timers.T40b, func() {
		a.reset(T40bExpired, a.ownChannel(), causeProtocolError) // §3.2 (1)(e), §7.2.1.2.2
	})
	// Nationally only the originating exchange runs T7b (§8.2). An early ACM stops
	// that one, so this exchange has to take its place.
	a.callTimer.Start(&c.g.lock, c.g.config.Timers.T7b, func() { a.clear(transit(inap.CauseInvalidNumberFormat)) })
}
