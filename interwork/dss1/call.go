package dss1

import (
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/backlog"
	"github.com/gossf/gossf/interwork/internal/backward"
	"github.com/gossf/gossf/interwork/internal/emergency"
	"github.com/gossf/gossf/ssf"
)

// maxDiversions ends a loop of forwardings.
const maxDiversions = 5

// party is one side of a call: a [user] or a [trunk].
type party interface {
	// endpoint tells where it is, and whether a path can reach it.
	endpoint() (Endpoint, bool)
	alert(Notification)
	answer()
	release(outcome)
}

// outcome is how a call ends for a party.
type outcome struct {
	cause inap.CauseIndicators
	// diverted tells that the cause is not from the number that was called.
	diverted bool
	// completable tells that the called number is busy, and that CCBS can wait for
	// it.
	completable bool
}

// call is one half-call in the node: that of a user who calls, or that of a line
// that is called. Hooks' errors are dropped where they can only mean that a
// Release for the leg is on its way.
type call struct {
	BasicCall
	userToUser inap.Octets
	details    *inap.Details
	diversions uint8

	x       *Exchange
	ssf     *ssf.Call
	subject subject
	access  *access
	// line is the one that is called, if this is its half.
	line *line

	caller, called party // nil when there is none
	origin         Endpoint
	leg            inap.LegID // the called party's
	back           backward.State
	held           bool // the called party has answered, and awaits a Join
	// flow is what the call's progress allows, and path what the host has been told.
	flow Flow
	path Path
	// failure is how the last called leg ended, and diverted whether it led to
	// another number.
	failure  inap.CauseIndicators
	diverted bool

	// A CCBS call has its request at A, or its entry at B, until it has succeeded
	// or failed.
	request *request
	entry   *entry

	share backlog.Share
}

// originate hands a user's call to the node. A recall is a new call like any
// other, and meets its triggers.
func (u *user) originate(b BasicCall, userToUser inap.Octets, recall *request) {
	x := u.line.access.x
	c := &call{BasicCall: b, userToUser: userToUser, x: x, subject: u.callSubject, access: u.line.access, caller: u, request: recall}
	c.details = b.details()
	c.details.CallingPartysCategory = inap.Some(inap.CategoryOrdinary)
	if u.call = c; recall != nil {
		recall.call = c
	}
	setup := c.begin()
	setup.Priority = emergency.Dialled(x.plan, x.config.EmergencyNumbers, b.To)
	c.ssf = x.config.Node.Originate(setup, c.act)
}

// terminate hands a call from the network to the node. One that can be offered as
// a waiting call is not busy.
func (x *Exchange) terminate(s Signal) {
	l := x.line(s.To)
	switch {
	case l == nil:
		x.emit(Signal{Kind: SignalRelease, Link: s.Link, Cause: forCaller(inap.CauseUnallocatedNumber)})
		return
	case x.stats.Calls >= x.config.MaxCalls:
		x.emit(Signal{Kind: SignalRelease, Link: s.Link, Cause: forCaller(inap.CauseCongestion)})
		return
	}
	c := &call{
		BasicCall: s.BasicCall, userToUser: s.UserToUser, details: s.Details, diversions: s.Diversions,
		x: x, subject: x.newCallSubject(), access: l.access, line: l,
	}
	if c.details == nil {
		c.details = s.details()
	}
	t := &trunk{call: c, link: s.Link}
	c.caller, x.links[s.Link] = t, t
	if s.Recall {
		l.access.queue.claim(c)
	}
	setup := c.begin()
	// Until the user is alerted, T303 and T310 are the limits.
	setup.Unavailable, setup.TimeFromAlerting = l.busy(c), true
	c.ssf = x.config.Node.Terminate(setup, c.act)
}

func (b BasicCall) details() *inap.Details {
	d := &inap.Details{BearerCapability: b.Bearer, CallingPartySubaddress: b.FromSubaddress}
	if b.HighLayer != "" {
		d.CS1 = &inap.DetailsCS1{HighLayerCompatibility: b.HighLayer}
	}
	return d
}

func (c *call) begin() ssf.Setup {
	c.x.stats.Calls++
	c.origin, _ = c.caller.endpoint()
	return ssf.Setup{From: c.From, To: c.To, Details: c.details, Tracer: c.x.config.Tracer}
}

// act is the call's [ssf.Handler].
func (c *call) act(_ *ssf.Call, action ssf.Action) {
	c.x.lock.Lock()
	defer c.x.lock.Unlock()
	switch a := action.(type) {
	case ssf.Route:
		c.route(a)
	case ssf.Release:
		c.release(a)
	case ssf.Join:
		c.join()
	case ssf.Part:
		c.breakPath()
	case ssf.Done:
		c.x.stats.Calls--
	case ssf.ConnectResource, ssf.Temporary, ssf.JoinTemporary:
		if c.held { // no Part comes while the answer is held, but a Join will
			c.breakPath()
		}
		c.emitService(Service{Call: c.ssf, Action: action, Caller: c.origin})
	default:
		c.emitService(Service{Call: c.ssf, Action: action, Caller: c.origin})
	}
	if c.x.backlog.Overdraws(&c.share, c.subject) {
		c.drop(c.caller)
		c.drop(c.called)
	}
	c.access.settle()
}

// route carries out the node's Route: to the line that was called, or else into
// the network.
func (c *call) route(r ssf.Route) {
	switch {
	case c.caller == nil: // the leg's Release is on its way
		return
	case c.called != nil: // an SCF has put that party on hold, and we connect only one
		_ = c.ssf.Released(r.Leg, inap.CauseCongestion)
		return
	}
	c.leg, c.flow, c.held, c.failure, c.diverted = r.Leg, NoFlow, false, "", !c.x.plan.Same(r.To, c.To)
	c.access.queue.unreserve(c)
	switch {
	case c.line != nil && !c.diverted:
		c.offer(r)
	case c.line != nil && c.diversions >= maxDiversions:
		c.calledLeft(forCaller(causeRoutingError))
	default:
		c.dial(r)
	}
}

// offer looks at the line again, since an SCF may have taken its time.
func (c *call) offer(r ssf.Route) {
	if cause := c.line.busy(c); cause != "" {
		c.calledLeft(cause)
	} else {
		c.called = c.line.offer(c, r.From)
	}
}

func (c *call) dial(r ssf.Route) {
	t := &trunk{call: c}
	t.link, c.called, c.flow = c.x.openLink(t), t, Backward
	s := Signal{
		Kind: SignalSetup, Link: t.link, BasicCall: c.BasicCall, UserToUser: c.userToUser, Connect: r.Connect,
		Details: c.details, Recall: c.request != nil && !c.diverted, Diversions: c.diversions,
	}
	s.From, s.To = r.From, r.To
	if c.line != nil {
		s.Diversions++
	}
	c.emit(s)
	c.repath()
}

// alerting serves the called party's alerting. The caller hears of only the first.
func (c *call) alerting(n Notification) {
	if c.ssf.Alerting(c.leg) != nil || c.caller == nil || c.back.Completed() {
		return
	}
	c.back.Pass(backward.ACM)
	c.caller.alert(n)
	c.succeeded()
}

func (c *call) answered() {
	held, err := c.ssf.Answered(c.leg)
	if err != nil {
		return
	}
	if c.held = held; !held {
		c.join()
	}
}

// join connects the two parties. The caller hears of only the first answer.
func (c *call) join() {
	if c.caller == nil || c.called == nil {
		return
	}
	c.flow, c.held = BothWays, false
	c.repath()
	if !c.back.Answered() {
		c.back.Pass(backward.ANM)
		c.caller.answer()
		c.succeeded()
	}
}

func (c *call) breakPath() {
	c.flow = NoFlow
	c.repath()
}

// repath tells the host if the path has to change.
func (c *call) repath() {
	want := c.path
	want.Flow = NoFlow
	if c.caller != nil && c.called != nil {
		caller, hasCaller := c.caller.endpoint()
		called, hasCalled := c.called.endpoint()
		if hasCaller {
			c.origin = caller
		}
		if hasCaller && hasCalled && c.flow != NoFlow {
			want = Path{Caller: caller, Called: called, Flow: c.flow}
		}
	}
	if want != c.path {
		c.path = want
		c.emitPath()
	}
}

// part forgets a party, and returns its leg.
func (c *call) part(p party) inap.LegID {
	defer c.repath()
	if p == c.called {
		c.called = nil
		return c.leg
	}
	c.caller = nil
	return inap.Leg1
}

// left tells the node that a party has cleared.
func (c *call) left(p party, cause inap.CauseIndicators, diverted bool) {
	if p == c.called {
		c.part(p)
		c.diverted = c.diverted || diverted
		c.calledLeft(cause)
		return
	}
	c.concluded(false)
	_ = c.ssf.ReleasedWith(c.part(p), cause)
}

func (c *call) calledLeft(cause inap.CauseIndicators) {
	c.failure = cause
	_ = c.ssf.ReleasedWith(c.leg, cause)
}

// failed tells the node that a party is lost. The call's dialogues are aborted.
func (c *call) failed(p party) {
	if p == c.caller {
		c.concluded(false)
	}
	_ = c.ssf.Failed(c.part(p), inap.CauseTemporaryFailure)
}

// drop releases a party, if there is one, without waiting for the node.
func (c *call) drop(p party) {
	if p != nil {
		c.failed(p)
		p.release(outcome{cause: temporaryFailure})
	}
}

// release carries out the node's Release. Only now is it known that "busy" reaches
// the caller. A user is offered CCBS if the cause is the very one that the number
// dialled gave, and so not one of an SCF's making.
func (c *call) release(r ssf.Release) {
	o, p := outcome{cause: r.Indicators}, c.called
	switch {
	case r.Leg == inap.Leg1 && c.caller != nil:
		p, o.diverted = c.caller, c.diverted
		genuine := c.line != nil || r.Indicators == c.failure
		o.completable = genuine && !c.diverted && !c.back.Answered() && invitesCCBS(r.Indicators)
		c.concluded(o.completable)
	case r.Leg != c.leg || p == nil:
		return
	}
	c.part(p)
	p.release(o)
}

// succeeded ends the request of a CCBS call (III §9.1.7.1, §9.2.4.1).
func (c *call) succeeded() {
	if c.request != nil {
		c.request.erase(NormalUnspecified)
	}
	if c.entry != nil {
		c.entry.cancel()
	}
}

// concluded settles the request of a CCBS call that has not succeeded (III
// §9.1.7.2, §9.2.4.2).
func (c *call) concluded(busyAgain bool) {
	if c.request != nil {
		c.request.callFailed(busyAgain)
	}
	if c.entry != nil {
		c.entry.callFailed(busyAgain)
	}
}
