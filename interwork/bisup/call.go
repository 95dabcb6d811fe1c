package bisup

import (
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/backlog"
	"github.com/gossf/gossf/interwork/internal/backward"
	"github.com/gossf/gossf/interwork/internal/emergency"
	"github.com/gossf/gossf/interwork/internal/serial"
	"github.com/gossf/gossf/ssf"
)

// call joins an incoming association to the node, and to one outgoing
// association at a time. Hooks' errors are dropped where they can only mean that
// a Release for the leg is on its way.
type call struct {
	g       *Gateway
	ssf     *ssf.Call
	subject subject
	// iam is kept to the end, since an SCF may connect the call again.
	iam Message

	in       *association // nil once it has left
	caller   Connection
	back     backward.State
	earlyACM serial.Timer
	// early are forward messages that wait for an outgoing side.
	early []Message
	// suspended tells that the network's SUS has gone back, and no RES yet.
	suspended bool

	routing
	path Path
	// rel is the last REL received, whose parameters go on with its cause.
	rel   Message
	share backlog.Share
}

// begin hands an accepted call to the node.
func (g *Gateway) begin(in *association, iam Message) {
	c := &call{g: g, subject: in.callSubject, iam: iam, in: in, caller: in.connection()}
	in.call, in.leg = c, inap.Leg1
	g.calls.Add(1)
	c.earlyACM.Start(&g.lock, g.config.Timers.EarlyACM, c.complete)
	s := iam.Setup
	c.ssf = g.config.Node.Originate(ssf.Setup{
		From: s.From, To: s.To, Priority: s.Emergency || c.dialledEmergency(), Tracer: g.config.Tracer,
		Emergency: s.Emergency && len(g.plan.Emergency) > 0,
		Details: &inap.Details{
			CallingPartysCategory: s.Category, BearerCapability: s.NarrowbandBearer, ContractorNumber: s.ContractorNumber,
		},
	}, c.act)
}

func (c *call) dialledEmergency() bool {
	return emergency.Dialled(c.g.plan, c.g.config.EmergencyNumbers, c.iam.Setup.To)
}

// act is the call's [ssf.Handler].
func (c *call) act(_ *ssf.Call, action ssf.Action) {
	c.g.lock.Lock()
	defer c.g.lock.Unlock()
	switch a := action.(type) {
	case ssf.Route:
		c.route(a)
	case ssf.Release:
		c.release(a)
	case ssf.Join:
		c.join()
	case ssf.Part:
		c.connect(NoFlow)
	case ssf.Done:
		c.g.calls.Add(-1)
	case ssf.ConnectResource, ssf.Temporary, ssf.JoinTemporary:
		c.complete()      // the caller is about to be spoken to
		if c.anm != nil { // no Part comes while the answer is held, but a Join will
			c.connect(NoFlow)
		}
		c.emitService(Service{c.ssf, action, c.caller})
	default:
		c.emitService(Service{c.ssf, action, c.caller})
	}
	if c.g.backlog.Overdraws(&c.share, c.subject) {
		c.close()
	}
}

// complete sends an ACM of the exchange's own, if none has gone back. It must not
// say "alerting": nobody is.
func (c *call) complete() {
	if !c.back.Completed() {
		c.passBack(Message{Type: ACM, Status: NoIndication})
	}
}

var backwardKinds = map[Type]backward.Kind{ACM: backward.ACM, CPG: backward.CPG, ANM: backward.ANM}

// passBack sends an ACM, a CPG or an ANM as what the caller's exchange can still
// accept. After the answer that is nothing (figure 8-2).
func (c *call) passBack(m Message) {
	if c.in == nil || c.back.Answered() {
		return
	}
	c.earlyACM.Stop()
	switch kind := c.back.Pass(backwardKinds[m.Type]); {
	case kind == backward.CPG && m.Type == ACM:
		m.Type, m.Code, m.Instructions = CPG, 0, Instructions{}
	case kind == backward.ACM && m.Type == CPG: // its ACM crossed the leg's Release
		m.Type, m.Code, m.Instructions, m.Status = ACM, 0, Instructions{}, NoIndication
	}
	if c.back.Answered() {
		c.in.state = answered
	}
	c.in.relay(m)
}

// accepted serves the IAA, before which no path may be connected (§2.2.1.2.2 (d)).
func (c *call) accepted() {
	if c.supervised {
		c.connect(Backward)
	} else {
		c.connect(BothWays)
	}
	for _, m := range c.early {
		c.out.relay(m)
	}
	c.early = nil
}

// progress serves an ACM or a CPG. A cause in one means that the set-up has
// failed (§2.3.6). A service that may have another destination hears of it now,
// and not when the announcement ends.
func (c *call) progress(m Message) {
	if m.Cause != "" && c.supervised {
		c.out.clear(m.Cause)
		return
	}
	if m.Status == Alerting && !c.alerted {
		if c.ssf.Alerting(c.leg) != nil {
			return
		}
		c.alerted = true
	}
	c.passBack(m)
}

func (c *call) answered(anm Message) {
	held, err := c.ssf.Answered(c.leg)
	if err != nil {
		return
	}
	c.anm = &anm
	if !held {
		c.join()
	}
}

// join connects the two sides, and only then passes the answer back (§2.2.5.2).
func (c *call) join() {
	if c.in == nil || c.out == nil || c.out.state != answered {
		return
	}
	c.connect(BothWays)
	if c.anm != nil {
		c.passBack(*c.anm)
		c.anm = nil
	}
	c.joined = true
	// The called party may have hung up meanwhile, or be a new one.
	if c.sus != nil {
		c.tellSuspension(*c.sus)
	} else {
		c.tellSuspension(Message{Type: RES, Initiator: Network})
	}
}

func (c *call) connect(flow Flow) {
	if flow == c.path.Flow || flow != NoFlow && (c.in == nil || c.out == nil) {
		return
	}
	if flow != NoFlow {
		c.path.Caller, c.path.Called = c.caller, c.out.connection()
	}
	c.path.Flow = flow
	c.emitPath()
}

// suspendOrResume serves a SUS or a RES (§2.5). Only the network's, from the
// called side, concern the call model and T6b.
func (c *call) suspendOrResume(from *association, m Message) {
	switch {
	case from == c.out && m.Initiator == Network:
		c.superviseSuspension(m)
		c.tellSuspension(m)
	case c.joined && from == c.out:
		c.in.relay(m)
	case c.joined:
		c.out.relay(m)
	}
}

func (c *call) superviseSuspension(m Message) {
	switch out := c.out; {
	case m.Type == SUS && c.sus == nil:
		c.sus = &m
		if t6b := c.g.config.Timers.T6b; t6b > 0 {
			out.callTimer.Start(&c.g.lock, t6b, func() { out.clear(transit(inap.CauseTimerExpiry)) })
		}
		_ = c.ssf.Suspended(c.leg)
	case m.Type == RES && c.sus != nil:
		c.sus = nil
		out.callTimer.Stop()
		_ = c.ssf.Reanswered(c.leg)
	}
}

// tellSuspension passes the network's SUS or RES back, if it is news there.
func (c *call) tellSuspension(m Message) {
	if suspend := m.Type == SUS; c.joined && suspend != c.suspended {
		c.suspended = suspend
		c.in.relay(m)
	}
}

// passOn relays an unrecognised message, or a CFN about a parameter, which may be
// one that was only passed on here (§4.3.2).
func (c *call) passOn(from *association, m Message) {
	cause := m.Cause.Cause()
	switch {
	case m.Type == CFN && cause != causeUnknownParameter && cause != causeMessageDiscarded:
	case from != c.in:
		if c.in != nil {
			c.in.relay(m)
		}
	case c.out != nil && c.out.state != awaitingIAA:
		c.out.relay(m)
	case m.Type == Unrecognised && len(c.early) < maxEarly:
		c.early = append(c.early, m)
	}
}

// lose forgets a side that has left.
func (c *call) lose(a *association) {
	c.connect(NoFlow)
	if a == c.in {
		c.in = nil
		c.earlyACM.Stop()
	} else {
		c.out = nil
	}
	c.joined = false
}

// released tells the node that a side which has just left was cleared.
func (c *call) released(a *association, rel Message) {
	c.rel = rel
	_ = c.ssf.ReleasedWith(a.leg, rel.Cause)
}

// failed tells the node that a side is lost. The call's dialogues are aborted.
func (c *call) failed(a *association, cause inap.Cause) { _ = c.ssf.Failed(a.leg, cause) }

// wasReset serves the reset of a side (§3.2.2 (c)).
func (c *call) wasReset(a *association) {
	if a.state == awaitingIAA {
		c.repeat(transit(inap.CauseTemporaryFailure))
	} else {
		c.failed(a, inap.CauseTemporaryFailure)
	}
}

// release carries out the node's Release.
func (c *call) release(r ssf.Release) {
	rel := Message{Type: REL, Cause: r.Indicators}
	if c.rel.Cause == r.Indicators {
		rel = c.rel
	}
	for _, a := range []*association{c.in, c.out} {
		if a != nil && a.leg == r.Leg {
			a.release(rel)
		}
	}
}

// close releases both sides without waiting for the node.
func (c *call) close() {
	for _, a := range []*association{c.in, c.out} {
		if a != nil {
			a.release(Message{Type: REL, Cause: transit(inap.CauseTemporaryFailure)})
			c.failed(a, inap.CauseTemporaryFailure)
		}
	}
}
