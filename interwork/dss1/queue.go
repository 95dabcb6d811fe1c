package dss1

import "github.com/gossf/gossf/interwork/internal/serial"

// queue is the CCBS requests that wait for an access, in B's network (III §9.2).
// It serves one at a time, the oldest first.
type queue struct {
	entries []*entry
	serving *entry
	// guarding is the state "wait T-CCBS4". After it, B is free for the entry.
	guarding bool
	// reserved keeps the last free channel from other incoming calls.
	reserved bool
	timer    serial.Timer // T-CCBS4, and then for the CCBS call
}

// entry is one request in a queue.
type entry struct {
	BasicCall
	line      *line
	link      Link
	retain    bool
	suspended bool
	call      *call
	lifetime  serial.Timer
}

// enqueue serves a request from A's network (III §9.2.1).
func (x *Exchange) enqueue(s Signal) {
	l := x.line(s.To)
	switch {
	case l == nil:
		x.emit(Signal{Kind: SignalRefuse, Link: s.Link, Denial: LongTermDenial}) // §9.1.1.2
		return
	case l.BarCCBS, len(l.access.queue.entries) >= x.config.QueueLength:
		x.emit(Signal{Kind: SignalRefuse, Link: s.Link, Denial: ShortTermDenial})
		return
	}
	a := l.access
	e := &entry{BasicCall: s.BasicCall, line: l, link: s.Link, retain: s.Retain && x.config.RetainRequests}
	x.links[e.link], a.queue.entries = e, append(a.queue.entries, e)
	x.stats.Queued++
	x.emit(Signal{Kind: SignalAccept, Link: e.link, Retain: e.retain})
	a.start(&e.lifetime, x.config.Timers.Queue, e.cancel)
	a.settle()
}

// ready reports whether B is free, and has no call waiting (III §12.1.2.1).
func (e *entry) ready() bool { return !e.suspended && e.line.free() && e.line.waitingCalls() == 0 }

// serveQueue takes up the next request that B is free for (III §9.2.2, §9.2.3).
func (a *access) serveQueue() {
	q := &a.queue
	if q.serving != nil {
		return
	}
	e := first(q.entries, (*entry).ready)
	if e == nil {
		return
	}
	q.serving, q.guarding, q.reserved = e, true, true
	a.start(&q.timer, a.x.config.Timers.TCCBS4, func() {
		if !e.ready() { // B has used the channel
			q.rest()
			return
		}
		q.guarding = false
		a.x.emit(Signal{Kind: SignalFree, Link: e.link})
		a.start(&q.timer, a.x.config.Timers.Recall, e.cancel)
	})
}

// rest stops serving a request, and cancels the reservation.
func (q *queue) rest() {
	if c := q.serving.call; c != nil {
		c.entry, q.serving.call = nil, nil
	}
	q.serving, q.guarding, q.reserved = nil, false, false
	q.timer.Stop()
}

// guards reports whether a call would jump the queue: during T-CCBS4, it asks the
// same as the request that is being served (III §9.2.3.1).
func (q *queue) guards(b BasicCall) bool {
	return q.guarding && q.serving.asks(&q.serving.line.access.x.plan, b)
}

// claim ties a CCBS call to the request that awaits it, whatever an SCF has made of
// its calling number. Any other is an ordinary call.
func (q *queue) claim(c *call) {
	if e := q.serving; e != nil && !q.guarding && e.call == nil && e.asks(&c.x.plan, c.BasicCall) {
		e.call, c.entry = c, e
		q.timer.Stop()
	}
}

// unreserve gives the channel up to the CCBS call, once its SCFs have let it go on.
func (q *queue) unreserve(c *call) {
	if c.entry != nil {
		q.reserved = false
	}
}

func (e *entry) home() *access { return e.line.access }

func (e *entry) signalled(s Signal) bool {
	switch q := &e.home().queue; s.Kind {
	case SignalSuspend:
		if e.suspended = true; q.serving == e {
			q.rest()
		}
	case SignalResume:
		e.suspended = false
	case SignalCancel:
		e.end()
	default:
		return false
	}
	return true
}

// callFailed is III §9.2.4.2.
func (e *entry) callFailed(busyAgain bool) {
	if busyAgain && e.retain {
		e.home().queue.rest()
	} else {
		e.cancel()
	}
}

// cancel ends the request, and tells A's network.
func (e *entry) cancel() {
	e.home().x.emit(Signal{Kind: SignalCancel, Link: e.link})
	e.end()
}

func (e *entry) close() { e.cancel() }

func (e *entry) end() {
	a := e.home()
	if a.queue.serving == e {
		a.queue.rest()
	}
	e.lifetime.Stop()
	a.queue.entries = without(a.queue.entries, e)
	a.x.stats.Queued--
	delete(a.x.links, e.link)
}
