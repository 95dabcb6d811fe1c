package m3ua

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

const (
	// managementRoom is kept above the queue's limit for messages other than DATA.
	managementRoom = 64 << 10
	// A queue is searched for withdrawn packets once in a sweepInterval at most,
	// after a first sweepBurst times.
	sweepInterval = 25 * time.Millisecond
	sweepBurst    = 4
	// A link keeps maxSpare entries of at most spareSize octets for use again.
	maxSpare  = 4096
	spareSize = 512
)

// entry is a DATA message that waits to be written.
type entry struct {
	next *entry
	// serial counts the link's packets, so that two queues can be merged in order.
	serial    uint64
	message   []byte
	dpc       mtp3.PointCode
	priority  mtp3.Priority
	withdrawn *atomic.Bool
}

func (e *entry) isWithdrawn() bool { return e.withdrawn != nil && e.withdrawn.Load() }

func (e *entry) parsed() Message { return Message{Type: msgDATA, raw: e.message} }

// packet shares the entry's octets.
func (e *entry) packet() mtp3.Packet {
	p, _ := e.parsed().Packet()
	p.Withdrawn = e.withdrawn
	return p
}

func (l *Link) newEntry(p mtp3.Packet, way path) *entry {
	var e *entry
	if last := len(l.spare) - 1; last >= 0 {
		e, l.spare = l.spare[last], l.spare[:last]
	} else {
		e = &entry{message: make([]byte, 0, MaxMessage-MaxData+padded(len(p.Data)))}
	}
	e.message = appendData(e.message[:0], p, way.appearance, way.context)
	e.dpc, e.priority, e.withdrawn = p.DPC, min(p.Priority, 3), p.Withdrawn
	return e
}

func (l *Link) recycle(e *entry) {
	if len(l.spare) < maxSpare && cap(e.message) <= spareSize {
		e.next, e.withdrawn = nil, nil
		l.spare = append(l.spare, e)
	}
}

// lane is the entries of one priority, the oldest first.
type lane struct{ head, tail *entry }

func (n *lane) push(e *entry) {
	if e.next = nil; n.head == nil {
		n.head = e
	} else {
		n.tail.next = e
	}
	n.tail = e
}

func (n *lane) pushFront(e *entry) {
	if n.head == nil {
		n.tail = e
	}
	e.next, n.head = n.head, e
}

// pop returns nil if the lane is empty.
func (n *lane) pop() *entry {
	e := n.head
	if e != nil {
		n.head = e.next
	}
	return e
}

// merge adds other's entries, each in its place by age.
func (n *lane) merge(other lane) {
	var merged lane
	for other.head != nil {
		if n.head != nil && n.head.serial < other.head.serial {
			merged.push(n.pop())
		} else {
			merged.push(other.pop())
		}
	}
	for n.head != nil {
		merged.push(n.pop())
	}
	*n = merged
}

// lanes has a lane for each priority.
type lanes [4]lane

// sendQueue holds what an association has yet to write. Management messages go
// first, and then DATA by priority.
type sendQueue struct {
	management []byte
	lanes      lanes
	batch      batch
	// data is the octets of DATA in the lanes and the batch.
	data int
	// destinations lists every DPC in the queue, and may list some that have left.
	destinations []mtp3.PointCode

	congestion mtp3.CongestionLevel
	wake       chan struct{}
	// sealed is set when the last message has been queued.
	sealed bool
	// recalled is set until the writer has offered the DATA to other associations.
	recalled bool
	// dataAt is when DATA was last taken, and none is taken before holdUntil.
	dataAt, holdUntil time.Time
	// sweptUntil is how far ahead the allowance of sweeps has been spent.
	sweptUntil time.Time
}

func (q *sendQueue) size() int { return len(q.management) + q.batch.management() + q.data }

func (q *sendQueue) signal() {
	select {
	case q.wake <- struct{}{}:
	default:
	}
}

// count notes that e is joining the queue.
func (q *sendQueue) count(e *entry) {
	if q.data == 0 {
		q.destinations = q.destinations[:0]
		q.signal()
	}
	if !slices.Contains(q.destinations, e.dpc) {
		q.destinations = append(q.destinations, e.dpc)
	}
	q.data += len(e.message)
}

// send queues a message other than DATA. A peer that has let even the room for
// those fill up is about to be disconnected.
func (a *association) send(e encoder) {
	q := &a.queue
	if !q.sealed && (len(q.management) < managementRoom/2 || q.size() < a.link.config.QueueLimit+managementRoom) {
		q.management = append(q.management, e.end()...)
		q.signal()
	}
}

// sendData refuses low priorities first, like the discard thresholds of Q.704.
func (a *association) sendData(p mtp3.Packet, way path) error {
	l, q := a.link, &a.queue
	limit := l.config.QueueLimit / 8 * (5 + int(min(p.Priority, 3)))
	if q.size() >= limit {
		if a.sweep(time.Now()); q.size() >= limit {
			return mtp3.ErrQueueFull
		}
	}
	e := l.newEntry(p, way)
	e.serial = l.stats.Sent
	q.count(e)
	q.lanes[e.priority].push(e)
	a.gauge()
	return nil
}

// discard drops a withdrawn entry that is in no lane.
func (a *association) discard(e *entry) {
	a.queue.data -= len(e.message)
	a.link.stats.Withdrawn++
	a.link.recycle(e)
}

// sweep frees the room of withdrawn packets. The oldest are the likeliest, so
// they are looked at every time. A search of the whole queue is rationed, since
// a full queue asks for one with every packet.
func (a *association) sweep(now time.Time) {
	q := &a.queue
	ahead := max(q.sweptUntil.Sub(now), 0)
	whole := ahead < sweepBurst*sweepInterval
	if whole {
		q.sweptUntil = now.Add(ahead + sweepInterval)
	}
	for i := range q.lanes {
		n := &q.lanes[i]
		for n.head != nil && n.head.isWithdrawn() {
			a.discard(n.pop())
		}
		if !whole || n.head == nil {
			continue
		}
		for n.tail = n.head; n.tail.next != nil; {
			if e := n.tail.next; e.isWithdrawn() {
				n.tail.next = e.next
				a.discard(e)
			} else {
				n.tail = e
			}
		}
	}
	a.gauge()
}

// gauge sets the queue's congestion level. A level abates a whole step below
// its onset, so that it does not flutter.
func (a *association) gauge() {
	q := &a.queue
	eighths := q.size() / (a.link.config.QueueLimit / 8)
	onset, abatement := min(max(eighths-1, 0), 3), min(eighths, 3)
	if level := mtp3.CongestionLevel(min(max(int(q.congestion), onset), abatement)); level != q.congestion {
		q.congestion = level
		a.link.changed(everywhere)
	}
}
