package main

import (
	"sync"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// A local call is a chain: the calling phone, an originating half, a terminating
// half for each number that the call is offered to, and the called phone. Each
// link tells its neighbours what signalling would tell another switch.

// calling is the neighbour toward the caller.
type calling interface {
	alerting()
	answered()
	released(inap.Cause)
}

// called is the neighbour toward the called party.
type called interface {
	release(inap.Cause)
}

// exchange is the switch. Its one lock guards all of its calls: a hook may be
// called under it, and never calls back on the same stack.
type exchange struct {
	sync.Mutex
	node *ssf.Node
	// ring offers a call to the phone with a number, or returns nil if there is none.
	ring func(number inap.Number, from calling) called
}

// half is one ssf.Call in the chain. Leg 1 leads to back, and the other legs on.
type half struct {
	*exchange
	call *ssf.Call
	line string // whose terminating half this is; empty for an originating one
	back calling
	legs map[inap.LegID]*leg
	// up tells that the answer has been passed back, which happens only once.
	up bool
}

// originate begins a call for the phone back. The lock is held.
func (x *exchange) originate(from, to inap.Number, back calling) called {
	h := &half{exchange: x, back: back, legs: map[inap.LegID]*leg{}}
	h.call = x.node.Originate(ssf.Setup{From: from, To: to}, h.handle)
	return h
}

// terminate offers a call to the line to, and so to that line's services.
func (x *exchange) terminate(from, to inap.Number, back calling) called {
	h := &half{exchange: x, line: to.Digits, back: back, legs: map[inap.LegID]*leg{}}
	h.call = x.node.Terminate(ssf.Setup{From: from, To: to}, h.handle)
	return h
}

func (h *half) handle(_ *ssf.Call, action ssf.Action) {
	h.Lock()
	defer h.Unlock()
	switch a := action.(type) {
	case ssf.Route:
		h.route(a)
	case ssf.Join: // an SCF has held the answer until now
		h.answerBack()
	case ssf.Release:
		if l := h.legs[a.Leg]; l != nil {
			delete(h.legs, a.Leg)
			l.next.release(a.Cause)
		} else if a.Leg == inap.Leg1 {
			h.back.released(a.Cause)
		}
	}
}

// route rings a terminating half's own line. Any other number, be it dialled or
// forwarded to, gets a terminating half of its own. A real switch also counts
// the forwardings, and sends other switches' numbers to a trunk.
func (h *half) route(a ssf.Route) {
	l := &leg{half: h, id: a.Leg}
	h.legs[a.Leg] = l
	if a.To.Digits != h.line {
		l.next = h.terminate(a.From, a.To, l)
	} else if l.next = h.ring(a.To, l); l.next == nil {
		l.released(inap.CauseUnallocatedNumber)
	}
}

func (h *half) answerBack() {
	if !h.up {
		h.up = true
		h.back.answered()
	}
}

// release implements called. A hook's error only means that its event has
// crossed an action, so this file ignores them.
func (h *half) release(cause inap.Cause) { _ = h.call.Released(inap.Leg1, cause) }

// leg is a half's called leg, as the next link sees it.
type leg struct {
	*half
	id   inap.LegID
	next called
}

// current is false once the leg has ended. Its id may then be in use again, and
// what the old neighbour still says must not reach the new leg.
func (l *leg) current() bool { return l.legs[l.id] == l }

func (l *leg) alerting() {
	if l.current() && l.call.Alerting(l.id) == nil {
		l.back.alerting()
	}
}

func (l *leg) answered() {
	if !l.current() {
		return
	}
	if held, err := l.call.Answered(l.id); err == nil && !held {
		l.answerBack()
	}
}

// released clears only this leg. The SCF may try another number.
func (l *leg) released(cause inap.Cause) {
	if l.current() {
		delete(l.legs, l.id)
		_ = l.call.Released(l.id, cause)
	}
}
