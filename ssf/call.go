package ssf

import (
	"fmt"
	"sync"
	"time"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// Setup describes a new call.
type Setup struct {
	// From and To are the calling and called numbers. One that has digits but
	// neither nature nor plan is taken as national, in the ISDN plan. One that
	// has anything but digits is logged; [inap.ParseWritten] reads such text.
	From, To inap.Number
	// Line selects per-line triggers. It defaults to From on an originating
	// call, and to To on a terminating one.
	Line string
	// Triggers are this call's own, from its subscriber's data. At each DP they
	// come before the node's. A bad one is logged and left out, and the call goes
	// on; [Node.CheckTriggers] finds it beforehand.
	Triggers []Trigger
	// Details is anything more that signalling brought. It may be nil, and
	// must not change once the call has begun.
	Details *inap.Details
	// Priority marks a call that overload control refuses last. So does the
	// calling party's category "priority". It still meets its triggers.
	Priority bool
	// Emergency marks a call that meets no trigger, though its number is not
	// among those of Config.Numbering: one that signalling marks so, say.
	Emergency bool
	// Unavailable is for a terminating call whose line is already known to be
	// busy: the call meets tBusy with this cause instead of being routed.
	Unavailable inap.CauseIndicators
	// TimeFromAlerting holds an SCF's no-answer timer back until the called
	// party is alerted. Otherwise it starts with the Route, and restarts then.
	TimeFromAlerting bool
	// Tracer, if set, is told of all that happens to the call.
	Tracer Tracer
}

// CallID identifies a call within its node, and in the node's log.
type CallID uint64

// Call is one half-call. Its methods are the hooks. They are safe for
// concurrent use, and one that returns an error has changed nothing.
type Call struct {
	node     *Node
	handler  Handler
	tracer   Tracer
	id       CallID
	recorder *recorder

	nextInQueue *Call // the workers' lock guards it

	// The lock guards the pure core and what runs it: the dialogues, the timer
	// and the mailbox of actions for the host. A call has no goroutine of its own.
	mu        sync.Mutex
	model     cpb.Call
	dialogues *dialogue // a list
	mailbox   mailbox
	timer     clock.Timer
	timerAt   cpb.Instant // zero when the timer is not running
	active    cpb.Instant // the last hook or message
	owesDone  bool        // the core has ended the call, but a report still waits
}

// Originate begins a call on behalf of its caller, and so meets the
// originating triggers. The call goes no further until handler is given a
// [Route] or a [Release].
func (n *Node) Originate(setup Setup, handler Handler) *Call {
	return n.start(bcsm.Originating, setup, handler)
}

// Terminate begins a call on behalf of its called party, and so meets the
// terminating triggers. A [Route] to another number than setup.To is a
// forwarding. A switch that serves both parties has a Call for each, and passes
// events between them.
func (n *Node) Terminate(setup Setup, handler Handler) *Call {
	return n.start(bcsm.Terminating, setup, handler)
}

func (n *Node) start(side bcsm.Side, setup Setup, handler Handler) *Call {
	c := n.newCall(handler, setup.Tracer)
	w := c.enterTraced([...]string{"originating call", "terminating call"}[side], setup)
	defer c.leave(w)
	core, faults := n.core(&setup)
	c.model.Start(&w.step, &n.env, side, core)
	c.remarkOnSetup(w, faults)
	return c
}

// enterTraced is enter for the hook that begins a call.
func (c *Call) enterTraced(what string, setup Setup) *work {
	w := c.enter()
	if c.tracer != nil {
		c.traceHook(w, fmt.Sprintf("%s from=%v to=%v", what, setup.From.Written(), setup.To.Written()), nil)
	}
	return w
}

// core returns a setup as the core takes it, and what is wrong with it.
func (n *Node) core(s *Setup) (_ cpb.Setup, faults error) {
	priority := s.Details != nil && s.Details.CallingPartysCategory == inap.Some(inap.CategoryPriority)
	setup := cpb.Setup{
		From: n.screen("From", s.From, &faults), To: n.screen("To", s.To, &faults), Line: n.screenLine(s.Line, &faults),
		Triggers: n.subscription(s.Triggers, &faults), Details: s.Details,
		Priority: s.Priority || priority, Emergency: s.Emergency, Unavailable: s.Unavailable, TimeFromAlerting: s.TimeFromAlerting,
	}
	return setup, faults
}

func (n *Node) newCall(handler Handler, tracer Tracer) *Call {
	if handler == nil {
		panic("ssf: a call needs a Handler")
	}
	c := &Call{node: n, handler: handler, tracer: tracer, id: CallID(n.counters.calls.Add(1))}
	if n.config.OnRecord != nil {
		c.recorder = new(recorder)
	}
	return c
}

// ID returns the call's id.
func (c *Call) ID() CallID { return c.id }

// Snapshot is a call's state at one moment.
//
//	Side          bcsm.Side                  originating or terminating
//	From          inap.Number                the calling number
//	To            inap.Number                the called number
//	Legs          []cpb.LegSnapshot          those that the host has, or is yet to
//	                                         be given
//	Associations  []cpb.AssociationSnapshot  one for each service, with its trigger,
//	                                         segments and armed events
//	Timers        []cpb.TimerSnapshot        those that are running
//	Done          bool                       the call is over
type Snapshot = cpb.Snapshot

// Snapshot returns the call's state. It includes the effect of actions that are
// still on their way to the handler.
func (c *Call) Snapshot() Snapshot {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := c.node.instant(c.node.clock.Now())
	snapshot := c.model.Snapshot(now)
	for d := c.dialogues; d != nil; d = d.next {
		if d.isWaiting() {
			timer := cpb.TimerSnapshot{Timer: cpb.DeliveryTimer, Remaining: time.Duration(d.reportLog.giveUpAt - now)}
			snapshot.Timers, snapshot.Done = append(snapshot.Timers, timer), false
		}
	}
	return snapshot
}
