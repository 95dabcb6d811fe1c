package ssf

import (
	"sync"

	"github.com/gossf/gossf/clock"
)

// workers are the goroutines that run the host's handlers, by emptying the calls'
// mailboxes. One serves many calls in a row, since a new goroutine for each
// spends a fifth of a call's time growing its stack. A handler may block, so
// whenever calls are waiting one spare worker has been started: it takes over as
// soon as the scheduler has room for it. With nothing to deliver, there is none.
type workers struct {
	clock clock.Clock
	run   func() // made once, as a method value allocates

	mu          sync.Mutex
	first, last *Call // a queue, through Call.nextInQueue
	spare       bool  // a worker has been started, and has taken no call yet
}

func newWorkers(clock clock.Clock) *workers {
	q := &workers{clock: clock}
	q.run = func() {
		for c := q.take(true); c != nil; c = q.take(false) {
			c.deliver()
		}
	}
	return q
}

// add has c's mailbox emptied.
func (q *workers) add(c *Call) {
	q.mu.Lock()
	if q.first == nil {
		q.first = c
	} else {
		q.last.nextInQueue = c
	}
	q.last = c
	q.unlock()
}

// take returns the next call, or nil. arrived is true in a worker's first call:
// it is then no longer the spare.
func (q *workers) take(arrived bool) *Call {
	q.mu.Lock()
	q.spare = q.spare && !arrived
	c := q.first
	if c != nil {
		if q.first, c.nextInQueue = c.nextInQueue, nil; q.first == nil {
			q.last = nil
		}
	}
	q.unlock()
	return c
}

// unlock starts a spare if one is needed.
func (q *workers) unlock() {
	start := q.first != nil && !q.spare
	q.spare = q.spare || start
	q.mu.Unlock()
	if start {
		q.clock.Go(q.run)
	}
}
