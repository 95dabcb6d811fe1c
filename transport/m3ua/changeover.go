package m3ua

import (
	"log/slog"
	"slices"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

// changeBackDelay stands for the changeback timer of Q.704.
const changeBackDelay = 500 * time.Millisecond

// recall is called when packets that are queued for some destinations may need
// another way. Only the writer knows how much of its batch has gone, so it is
// interrupted and does the changeover. Until then no association takes DATA, or
// later packets could overtake these.
func (a *association) recall(to prefix) {
	q := &a.queue
	covered := func(pc mtp3.PointCode) bool { return to.contains(single(pc)) }
	if q.recalled || q.data == 0 || !slices.ContainsFunc(q.destinations, covered) {
		return
	}
	q.recalled = true
	a.link.recalls++
	_ = a.conn.SetWriteDeadline(time.Now()) // it fails only if writing does too
	q.signal()
}

// changeOver finds a way anew for each packet that has not been written (Q.704
// §5.4). What the kernel has is not sent again, since it may have arrived.
func (a *association) changeOver() {
	l, q := a.link, &a.queue
	waiting := q.lanes
	q.lanes, q.data, q.destinations = lanes{}, 0, q.destinations[:0]
	for _, e := range q.batch.entries {
		if a.err != nil {
			waiting[e.priority].pushFront(e) // a peer cannot use half a message
		} else {
			q.count(e)
		}
	}
	moved := map[*association]*lanes{}
	var stranded int
	for priority := len(waiting) - 1; priority >= 0; priority-- {
		for n := &waiting[priority]; n.head != nil; {
			e := n.pop()
			if e.isWithdrawn() {
				l.stats.Withdrawn++
			} else if to, e := a.reroute(e); to == nil {
				stranded++
				l.strand(e)
			} else {
				if moved[to] == nil {
					moved[to] = new(lanes)
				}
				to.queue.count(e)
				moved[to][priority].push(e)
			}
		}
	}
	for to, arrivals := range moved {
		for priority, n := range arrivals {
			to.queue.lanes[priority].merge(n)
		}
		to.gauge()
	}
	a.gauge()
	if stranded > 0 {
		a.log(slog.LevelWarn, "queued packets have no way left", slog.Int("packets", stranded), slog.Bool("retrieved", l.retriever != nil))
	}
	q.recalled = false
	l.recalls--
	l.wakeWriters()
}

// reroute returns the association that is to carry e, or nil, and the entry for
// it. A queue may grow to twice its limit with packets that were accepted before.
func (a *association) reroute(e *entry) (*association, *entry) {
	l, p := a.link, e.packet()
	if _, ok := a.contextFor(p.OPC); ok && l.listening && a.peer.activeIn(e.parsed().word(tagRoutingContext)) != nil &&
		a.destinations.reach.get(single(p.DPC)) != unavailable {
		return a, e // an answer stays with the ASP that asked
	}
	way, ok := l.pathFor(p)
	if !ok || way.association != a && way.association.queue.size()/2 >= l.config.QueueLimit {
		return nil, e
	}
	if way.association != a {
		l.stats.ChangedOver++
	}
	next := l.newEntry(p, way)
	next.serial = e.serial
	l.recycle(e)
	return way.association, next
}

// strand accounts for a packet that will never be sent.
func (l *Link) strand(e *entry) {
	if l.closed {
		l.unsent.Packets++
	}
	if l.retriever == nil {
		l.stats.Lost++
		return
	}
	l.stats.Retrieved++
	l.retrieved.push(e)
	l.wakeReporter()
}

func (l *Link) wakeWriters() {
	for _, a := range l.slots {
		if a != nil {
			a.queue.signal()
		}
	}
}

// changeBack is called when an association is about to take traffic for some
// destinations from the others. It gets what they have queued, and holds that
// back for a moment, so that it does not overtake what they have just sent: the
// time-controlled diversion of Q.704.
//
// All its DATA waits meanwhile, so a hold is never prolonged.
func (a *association) changeBack(to prefix) {
	l, now := a.link, time.Now()
	if l.listening {
		return
	}
	delay := changeBackDelay
	if l.config.Heartbeat > 0 {
		delay = min(delay, l.config.Heartbeat/4) // a short heartbeat tells of short paths
	}
	for _, other := range l.slots {
		if other == nil || other == a || !other.mayHaveCarried(to) {
			continue
		}
		other.recall(to)
		if !now.Before(a.queue.holdUntil) && other.queue.busySince(now.Add(-delay)) {
			a.queue.holdUntil = now.Add(delay)
		}
	}
}

// divert is called when the other associations are about to take traffic for
// some destinations from this one.
func (a *association) divert(to prefix) {
	for _, other := range a.link.slots {
		if _, reach := other.offers(anyOrigin, to); other != a && reach == available {
			other.changeBack(to)
		}
	}
}

// mayHaveCarried takes a range to have some part that is reachable.
func (a *association) mayHaveCarried(to prefix) bool {
	return to.wildcard > 0 || a.destinations.reach.get(to) != unavailable
}

// busySince reports whether DATA is waiting, or has been written after t.
func (q *sendQueue) busySince(t time.Time) bool { return q.data > 0 || q.dataAt.After(t) }
