package cpb_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// An observer keeps the books that a host and the SCFs would keep, from the
// effects alone, and holds each step to them.
type observer struct {
	rig  *rig
	last cpb.Snapshot

	legs        map[inap.LegID]bool // that the host has
	apart       map[inap.LegID]bool // answered, and waiting for a Join
	temporaries map[inap.SegmentID]bool
	resource    inap.LegID    // that is connected to one
	playing     cpb.RequestID // zero for none
	initiated   bool          // the call is the SCF's own
	answered    bool          // a called party has hung up after answering
	done        bool

	open   []*cpb.Association // in order of Begin
	closed map[*cpb.Association]bool
	resent map[*cpb.Association]bool
	armed  map[armedEvent]int // how many reports an SCF may still get
	// unanswered counts deliveries, since a message may come twice.
	unanswered map[invocation]int

	books
	reached map[string]bool
}

type invocation struct {
	by *cpb.Association
	id inap.InvokeID
}

type armedEvent struct {
	by  *cpb.Association
	dp  inap.DP
	leg inap.LegID // zero is the default leg
}

func newObserver(r *rig) *observer {
	return &observer{
		rig: r, legs: map[inap.LegID]bool{1: true}, apart: map[inap.LegID]bool{}, temporaries: map[inap.SegmentID]bool{},
		closed: map[*cpb.Association]bool{}, resent: map[*cpb.Association]bool{}, armed: map[armedEvent]int{},
		unanswered: map[invocation]int{}, reached: map[string]bool{}, books: newBooks(),
	}
}

// check names the property that is broken.
func (o *observer) check(ok bool, property string) {
	if !ok {
		require.FailNow(o.rig.t, property, "after %q in %+v", o.rig.effects(), o.last)
	}
}

// observe makes an input, and checks its effects and the state that it leaves.
func (o *observer) observe(name string, input func()) {
	r := o.rig
	input()
	r.t.(*rapid.T).Log(name, r.err, lazyEffects{r})
	o.last = r.snapshot()
	o.check(r.err == nil || len(r.step.Actions)+len(r.step.Messages) == 0, "a refused hook has no effect")
	o.check(!o.done || len(r.step.Messages) == 0, "Done comes once and last")
	require.NoError(r.t, r.uncodable(), "the profile can code every component")
	for _, action := range r.step.Actions {
		o.bookAction(action)
		o.action(action)
		o.resourceAction(action)
	}
	for _, m := range r.step.Messages {
		o.bookMessage(m)
		o.message(m)
	}
	for event, n := range o.armed {
		if len(o.requests) == 0 { // else its report may be held back
			o.armed[event] = min(n, 1) // arming an armed event adds nothing
		}
	}
	o.state()
	o.balance()
}

// lazyEffects are described only when rapid replays a failure.
type lazyEffects struct{ *rig }

func (l lazyEffects) String() string { return strings.Join(l.effects(), "; ") }

func (o *observer) action(action cpb.Action) {
	o.check(!o.done, "Done comes once and last")
	o.reached[fmt.Sprintf("%T", action)] = true
	switch a := action.(type) {
	case cpb.Route:
		o.check(!o.legs[a.Leg] && (o.legs[1] || o.initiated && a.Leg == 1), "a route is for a new leg, and a caller")
		o.legs[a.Leg] = true
		if o.answered {
			o.reached["follow-on"] = true
		}
	case cpb.Release:
		o.check(o.legs[a.Leg], "each leg ends exactly once")
		o.forget(a.Leg)
	case cpb.Join:
		o.check(o.legs[a.Caller] && o.apart[a.Called], "only parted legs are joined")
		o.check(o.resource == 0, "a party hears a resource or the other party, never both")
		delete(o.apart, a.Called)
	case cpb.Part:
		o.check(o.legs[a.Caller] && o.legs[a.Called] && !o.apart[a.Called], "only joined legs are parted")
		o.apart[a.Called] = true
	case cpb.Temporary:
		o.check(!o.temporaries[a.Segment] && (a.Leg == 0 || o.legs[a.Leg]), "a segment has one connection")
		o.temporaries[a.Segment] = true
	case cpb.JoinTemporary:
		o.check(o.temporaries[a.Segment] && o.legs[a.Leg], "only what exists is joined")
	case cpb.ReleaseTemporary:
		o.check(o.temporaries[a.Segment], "each connection ends exactly once")
		delete(o.temporaries, a.Segment)
	case cpb.CollectDigits:
		o.check(o.legs[1] && len(o.legs) == 1, "digits come from a caller who is alone")
	case cpb.Done:
		o.done = true
	}
}

func (o *observer) resourceAction(action cpb.Action) {
	const once = "each resource is disconnected exactly once"
	switch a := action.(type) {
	case cpb.ConnectResource:
		o.check(o.resource == 0 && o.legs[a.Leg], once)
		o.resource = a.Leg
	case cpb.DisconnectResource:
		o.check(o.resource == a.Leg, once)
		o.resource, o.playing = 0, 0
	case cpb.Play:
		o.check(o.resource == a.Leg && o.playing == 0 && a.Request != 0, "a resource plays one thing at a time")
		o.playing = a.Request
	case cpb.StopPlaying:
		o.check(o.playing == a.Request, "each Play ends exactly once")
		o.playing = 0
	case cpb.Release:
		plays := a.Farewell != nil && !a.Farewell.Information.IsZero()
		o.check(!plays || o.rig.env.Capabilities&cpb.CanPlay != 0, "a host plays only if it can")
	}
}

func (o *observer) forget(leg inap.LegID) {
	delete(o.legs, leg)
	delete(o.apart, leg)
	o.legEnded(leg)
}

func (o *observer) message(m cpb.Message) {
	a := m.Association
	o.check(!o.closed[a] && slices.Contains(o.open, a) != (m.Kind == cpb.Begin), "a dialogue has one Begin and one closing message")
	switch m.Kind {
	case cpb.Begin:
		o.open = append(o.open, a)
	case cpb.End, cpb.Abort:
		o.open, o.closed[a] = slices.DeleteFunc(o.open, func(b *cpb.Association) bool { return a == b }), true
	}
	for _, c := range m.Components {
		o.reached[strings.Fields(describeComponent(c))[0]] = true
		if report, ok := c.Argument.(*inap.EventReportBCSM); ok {
			o.report(a, report)
		}
		if c.Kind != cpb.Invoke || c.Linked.Present {
			answered := invocation{a, c.Linked.Or(c.InvokeID)}
			o.check(o.unanswered[answered] > 0, "an operation is answered at most once")
			o.unanswered[answered]--
		}
	}
}

// sent notes the operations of a message, and the events that it has armed.
func (o *observer) sent(from *cpb.Association, instructions []cpb.Instruction) {
	for _, in := range instructions {
		o.unanswered[invocation{from, in.InvokeID}]++
	}
	if i := o.refused(from, instructions); i >= 0 {
		instructions = instructions[:i]
	}
	for _, in := range instructions {
		o.watching = o.watching || in.Argument.Operation() == inap.OpRequestNotificationChargingEvent
		if op, ok := in.Argument.(*inap.RequestReportBCSMEvent); ok {
			for _, e := range op.Events {
				if e.MonitorMode != inap.Transparent {
					if o.calling() { // its one party answers to any leg id
						e.Leg = 1
					}
					o.armed[armedEvent{from, e.EventType, e.Leg}]++
				}
			}
		}
	}
}

func (o *observer) refusedOperation() inap.Operation {
	for _, n := range o.rig.step.Notes {
		if n.Kind == cpb.Refused {
			return n.Operation
		}
	}
	return 0
}

// refused returns the index of the instruction that was refused with an error,
// or -1. An error that is only an outcome, such as cancelled, is no refusal.
func (o *observer) refused(from *cpb.Association, instructions []cpb.Instruction) int {
	for _, m := range o.rig.step.Messages {
		for _, c := range m.Components {
			if m.Association == from && c.Kind == cpb.Error && c.Operation == o.refusedOperation() && c.Error.Code != inap.Cancelled {
				return slices.IndexFunc(instructions, func(in cpb.Instruction) bool { return in.InvokeID == c.InvokeID })
			}
		}
	}
	return -1
}

func (o *observer) report(to *cpb.Association, report *inap.EventReportBCSM) {
	const property = "no event is reported twice"
	if slices.ContainsFunc(o.rig.step.Notes, func(n cpb.Note) bool { return n.Timer == cpb.Tack && n.Association == to }) {
		o.check(!o.resent[to], property)
		o.resent[to], o.reached["Tack"] = true, true
		return
	}
	event := armedEvent{to, report.EventType, report.Leg}
	if o.armed[event] == 0 {
		event.leg = 0
	}
	o.check(o.armed[event] > 0, property)
	o.armed[event]--
	o.answered = o.answered || report.EventType == inap.ODisconnect && report.Leg == 2
}

func suspended(snap cpb.Snapshot) bool {
	return slices.ContainsFunc(snap.Associations, func(a cpb.AssociationSnapshot) bool {
		return slices.ContainsFunc(a.Segments, func(s cpb.SegmentSnapshot) bool { return s.State != cpb.Idle && s.State != cpb.Monitoring })
	})
}

// calling reports whether the SCF is making a call that is not yet answered.
func (o *observer) calling() bool { return o.initiated && o.last.Legs != nil && o.last.Legs[0].ID == 0 }

// waitsForAParty reports whether a lone party is ringing for the SCF, or has a
// limited time to send digits or a component.
func (o *observer) waitsForAParty() bool {
	return len(o.legs) == 1 && len(o.apart) == 0 && o.calling() ||
		slices.ContainsFunc(o.last.Timers, func(t cpb.TimerSnapshot) bool {
			return t.Timer == cpb.DiallingTimer || t.Timer == cpb.FacilityTimer
		})
}

func (o *observer) state() {
	snap, call := o.last, &o.rig.call
	live := map[inap.LegID]bool{}
	for _, l := range snap.Legs {
		if l.Live {
			live[l.ID] = true
		}
	}
	o.check(maps.Equal(live, o.legs), "each leg ends exactly once")
	playsOut := len(snap.Associations) == len(o.open)+1 && o.resource != 0
	o.reached["last word"] = o.reached["last word"] || playsOut
	o.check(len(snap.Associations) == len(o.open) || playsOut, "a dialogue has one Begin and one closing message")

	// Unless it is two parties in touch, a call is waiting for something.
	stalled := len(o.legs) != 0 && len(o.legs) != 2 || len(o.apart) > 0 || len(o.temporaries) > 0
	waiting := suspended(snap) || o.resource != 0
	o.check(!stalled || waiting || o.waitsForAParty(), "no call stays suspended")
	o.check(!waiting || call.Deadline() != 0 && call.Deadline() <= o.rig.step.Now.Add(suspension), "a suspended call has a deadline")

	o.check(o.done == (len(o.legs)+len(o.open) == 0), "Done comes when the legs and dialogues have ended")
	o.check(!o.done || len(o.temporaries)+len(snap.Legs)+len(snap.Timers) == 0 && call.Deadline() == 0, "nothing is left")
	o.check(o.resource == 0 || o.legs[o.resource], "a resource goes with its party")
	if o.resource != 0 && !suspended(snap) {
		o.reached["resource in a resumed call"] = true
	}

	for _, a := range snap.Associations {
		if len(snap.Associations) > 1 {
			o.reached["two dialogues"] = true
		}
		if len(a.Segments) > 1 {
			o.reached["two segments"] = true
		}
		for _, s := range a.Segments {
			o.reached[s.View.String()] = true
		}
	}
}
