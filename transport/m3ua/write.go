package m3ua

import (
	"errors"
	"os"
	"slices"
	"time"
)

const (
	// batchSize is about the most that one write offers the kernel, and the most
	// that a TCP socket is asked to hold unsent.
	batchSize = 16 << 10
	// tick is how long a write may wait. What it has not begun then returns to
	// the queue, where it can still be withdrawn or overtaken.
	tick = 100 * time.Millisecond
)

// batch is the messages that are being written: management, and then DATA.
type batch struct {
	octets []byte
	// sent is how many octets have gone, and dataFrom where entries begin.
	sent, dataFrom int
	entries        []*entry
}

// management is how many octets that are not DATA have yet to go.
func (b *batch) management() int { return max(b.dataFrom-b.sent, 0) }

// writeLoop runs without the lock.
func (a *association) writeLoop() {
	l, q := a.link, &a.queue
	l.mu.Lock()
	defer l.mu.Unlock()
	for {
		if q.recalled {
			a.changeOver()
		}
		if a.err != nil {
			return
		}
		a.continueLeaving()
		now := time.Now()
		switch messages := a.take(now); {
		case len(messages) > 0:
			a.write(messages, now)
		case q.sealed:
			a.finishWriting()
			return
		default:
			a.idle(now)
		}
	}
}

// idle releases the lock until there may be something to do.
func (a *association) idle(now time.Time) {
	var held <-chan time.Time
	if q := &a.queue; q.data > 0 && now.Before(q.holdUntil) {
		held = time.After(q.holdUntil.Sub(now))
	}
	a.link.mu.Unlock()
	defer a.link.mu.Lock()
	select {
	case <-a.queue.wake:
	case <-held:
	}
}

// take returns the next octets to write.
func (a *association) take(now time.Time) []byte {
	l, q, b := a.link, &a.queue, &a.queue.batch
	if q.data > batchSize && q.sweptUntil.Before(now.Add(-tick)) {
		a.sweep(now) // or dead packets would count as congestion
	}
	if b.sent < len(b.octets) {
		return b.octets[b.sent:]
	}
	b.octets, q.management = append(b.octets[:0], q.management...), q.management[:0]
	b.sent, b.dataFrom = 0, len(b.octets)
	if q.data == 0 || l.recalls > 0 || now.Before(q.holdUntil) && !l.closed {
		return b.octets
	}
	for priority := len(q.lanes) - 1; priority >= 0; priority-- {
		for n := &q.lanes[priority]; n.head != nil && len(b.octets) < batchSize; {
			if e := n.pop(); e.isWithdrawn() {
				a.discard(e)
			} else {
				b.octets, b.entries = append(b.octets, e.message...), append(b.entries, e)
				q.dataAt = now
			}
		}
	}
	a.gauge()
	if q.data == 0 && a.leaving.begun {
		q.signal() // all was withdrawn, so it is time to say goodbye
	}
	return b.octets
}

// write releases the lock while the socket takes what it can. The deadline is
// set under the lock, so that it cannot undo that of a recall.
func (a *association) write(messages []byte, began time.Time) {
	l := a.link
	var n int
	err := a.conn.SetWriteDeadline(began.Add(min(tick, l.config.WriteTimeout)))
	if err == nil {
		l.mu.Unlock()
		n, err = a.conn.write(messages)
		l.mu.Lock()
	}
	a.wrote(n)
	late := errors.Is(err, os.ErrDeadlineExceeded)
	if err != nil && !late {
		a.end(err)
	} else if a.stalled(began, n, late) {
		a.end(errNotReading)
	}
}

// wrote frees the entries that have gone, and returns to their lanes those that
// have not begun to. One that has gone in part stays in the batch.
func (a *association) wrote(n int) {
	q, b := &a.queue, &a.queue.batch
	a.pace.offset += int64(n)
	b.sent += n
	rest := b.entries
	for ; len(rest) > 0 && b.dataFrom+len(rest[0].message) <= b.sent; rest = rest[1:] {
		size := len(rest[0].message)
		b.dataFrom += size
		q.data -= size
		a.pace.wrotePacket(size, b.sent-b.dataFrom)
		a.link.recycle(rest[0])
	}
	begun := 0
	if len(rest) > 0 && b.sent > b.dataFrom {
		begun = 1
	}
	for _, e := range slices.Backward(rest[begun:]) {
		b.octets = b.octets[:len(b.octets)-len(e.message)]
		q.lanes[e.priority].pushFront(e)
	}
	b.entries = append(b.entries[:0], rest[:begun]...)
	a.gauge()
}
