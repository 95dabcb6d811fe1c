package m3ua

import (
	"fmt"
	"slices"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

// closeGrace is how long a peer that has nothing else to read may take over the
// last message.
const closeGrace = 500 * time.Millisecond

// UnsentError is what [Link.Close] returns if it could not send all it had accepted.
type UnsentError struct {
	// Packets never left. A user that is an [mtp3.Retriever] has been given them.
	Packets int
	// Unacknowledged is how many more were in the kernel, and may yet arrive. It is
	// known only for TCP on Linux.
	Unacknowledged int
}

func (e *UnsentError) Error() string {
	s := fmt.Sprintf("m3ua: %d packets were not sent", e.Packets)
	if e.Unacknowledged > 0 {
		s += fmt.Sprintf(", and the peer had not acknowledged %d more", e.Unacknowledged)
	}
	return s
}

// Close implements [mtp3.Link]. It sends what is queued for as long as the peers
// go on reading, and then ASP Down. It gives up on a peer that takes nothing for
// WriteTimeout, and returns an [*UnsentError] if that, or the loss of a peer,
// leaves packets unsent. An idle peer that is gone costs half a second. A
// listener stops listening.
func (l *Link) Close() error {
	l.mu.Lock()
	first := !l.closed
	l.closed = true
	for _, a := range l.slots {
		if a != nil {
			a.leaving.begun = true
		}
	}
	l.wakeWriters()
	l.cancel()
	for _, e := range l.endpoints {
		e.unbind()
	}
	l.mu.Unlock()
	l.goroutines.Wait()
	l.report()
	if unsent := l.unsent; first && unsent != (UnsentError{}) {
		return &unsent
	}
	return nil
}

// leaving is the state of an orderly end.
type leaving struct {
	begun bool
	// removed is set if the rest of the link stays.
	removed bool
	// awaitsAck is set once ASP Down has been queued.
	awaitsAck bool
	// sealedAt is when the last message was queued, and progressAt when the peer
	// was last seen to be reading. held is what the kernel had then.
	sealedAt, progressAt time.Time
	held                 int
	timer                timer
}

// continueLeaving says goodbye once the DATA has gone. When the link closes, each
// association waits for the others, whose packets it may yet have to take over.
func (a *association) continueLeaving() {
	l := a.link
	if !a.leaving.begun || a.queue.sealed || a.queue.data > 0 {
		return
	}
	if !a.leaving.removed {
		if l.recalls > 0 || slices.ContainsFunc(l.slots, func(other *association) bool { return other != nil && other.queue.data > 0 }) {
			return
		}
		l.wakeWriters()
	}
	if a.own.up {
		a.deregister()
		a.send(newMessage(msgASPDN))
		a.leaving.awaitsAck = true
	}
	a.seal()
}

// seal lets the management messages that are queued go, and nothing more.
func (a *association) seal() {
	if a.queue.sealed {
		return
	}
	a.queue.sealed = true
	a.queue.signal()
	a.recall(everywhere)
	a.link.changed(everywhere)
	a.leaving.sealedAt = time.Now()
	a.leaving.progressAt = a.leaving.sealedAt
	a.after(&a.leaving.timer, tick, a.awaitPeer)
}

// finishWriting shuts the socket for writing. On SCTP that also stops the peer
// from writing (RFC 9260 §9.2), so there it is left to ASP Down if possible.
func (a *association) finishWriting() {
	if a.endpoint.transport != SCTP || !a.leaving.awaitsAck {
		_ = a.conn.CloseWrite() // the reader sees what comes of it
	}
}

// awaitPeer keeps the socket open while the peer works through what it was sent,
// since a closed one would answer the peer's next message with a reset. ASP Down
// Ack, or the peer's own close, ends the wait sooner.
func (a *association) awaitPeer() {
	v, p, now := &a.leaving, &a.pace, time.Now()
	unread, timeout := p.written-p.confirmed, a.link.config.WriteTimeout
	held, known := a.conn.held()
	if !known {
		held = batchSize
	}
	if held < v.held || p.heard && now.Sub(v.sealedAt) < a.timeToRead(unread) {
		v.progressAt = now
	}
	v.held, p.heard = held, false
	allowed := min(a.timeToRead(min(int64(held), unread)), timeout)
	if v.sealedAt.Sub(p.slowAt) < timeout {
		allowed = min(a.timeToRead(unread), timeout)
	}
	switch {
	case now.Sub(v.progressAt) < closeGrace+allowed:
		a.after(&v.timer, tick, a.awaitPeer)
	case a.queue.size() > 0:
		a.end(errNotReading)
	default:
		a.left()
	}
}

// left ends an association that has said goodbye.
func (a *association) left() {
	if a.leaving.removed {
		a.end(errRemoved)
	} else {
		a.end(mtp3.ErrClosed)
	}
}
