// Package backlog orders and bounds what waits for an exchange's handler, which
// may be slow or blocked.
package backlog

import (
	"sync/atomic"

	"github.com/gossf/gossf/interwork/internal/serial"
)

const (
	// Limit is how many steps may wait before the exchange refuses its inputs.
	Limit = 1 << 16
	// Grace is how many of the node's actions a call may then still have. An
	// ordinary call needs far fewer to reach its end.
	Grace = 64
	// CallLimit is how far the handler may fall behind one call before that call
	// is cleared. An SCF could otherwise fill the memory, or use up the Limit of
	// all: the node's own bound never applies, since an exchange takes each
	// action at once.
	CallLimit = 1024
)

// Counter counts the steps that are waiting. It is safe for concurrent use.
type Counter struct{ waiting atomic.Int64 }

// Post queues a step on l, which must be held, and counts it until it begins.
func (c *Counter) Post(l *serial.Lock, step func()) {
	c.waiting.Add(1)
	l.Post(func() {
		c.waiting.Add(-1)
		step()
	})
}

// Full reports whether the limit is reached.
func (c *Counter) Full() bool { return c.waiting.Load() >= Limit }

// Share is how much of its grace one call has used.
type Share struct{ used int }

// Overdraws counts one of the node's actions against its call, and reports
// whether the call must end. To refuse inputs does not stop an SCF, and the
// node's own bound never applies, since an exchange takes each action at once.
func (c *Counter) Overdraws(s *Share) bool {
	if s.used++; !c.Full() {
		s.used = 0
	}
	return s.used > Grace
}
