package ssf

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/cpb"
)

// capacity learns how many new dialogues a server can answer, and refuses the
// excess before it can queue there for longer than Tssf.
//
// A server's rate of replies tells its capacity only while it has a queue, and
// a queue shows as replies that are all later than usual. So nothing is limited
// until then, however far away the server is and however fast the load rises.
// From then on, no more requests may wait than it answers in the time allowed
// (Little's law). That is a quarter of what Tssf leaves. The rest is the room
// for priority calls and for calls in progress, which are never refused.
type capacity struct {
	tssf     time.Duration
	waiting  atomic.Int64 // requests that have had no reply
	strained atomic.Bool  // spares most calls the lock

	mu     sync.Mutex
	least  time.Duration // the latency without a queue; zero before the first reply
	usual  time.Duration // the mean latency of the last period that refused nothing
	period struct {
		start   cpb.Instant
		sum     time.Duration
		replies int
		refused bool
	}
	late      lateRun
	slowSince cpb.Instant // since when every reply has taken more than the time allowed
	timeouts  int         // in a row
	refusedAt cpb.Instant
}

// lateRun counts replies in a row that were late, over the last two periods.
type lateRun struct {
	start, middle   cpb.Instant
	earlier, lately int
}

const (
	// minLate replies in a row are a queue, and not chance.
	minLate = 3
	// maxTimeouts in a row mean that the server is dead, or that its queue is
	// already longer than Tssf. Either way it is left to drain.
	maxTimeouts = 16
	// minWaiting requests are always allowed, to find out when it has.
	minWaiting = 4
)

// The times scale with Tssf, and are 1 s and 50 ms by default.
func (c *capacity) periodLength() time.Duration { return c.tssf / 5 }
func (c *capacity) margin() time.Duration       { return c.tssf / 100 }

// allowed is the latency at which an overloaded server is held.
func (c *capacity) allowed() time.Duration { return c.least + (c.tssf-c.least)/4 }

// admits reports whether the server has room for an ordinary call.
func (c *capacity) admits(now cpb.Instant) bool {
	if !c.strained.Load() {
		return true
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	rate, known := c.rate(now)
	if !known || float64(c.waiting.Load()) < max(rate*c.allowed().Seconds(), minWaiting) {
		return true
	}
	c.period.refused, c.refusedAt = true, now
	return false
}

// rate returns the replies a second of a server that is working flat out.
func (c *capacity) rate(now cpb.Instant) (perSecond float64, known bool) {
	if c.timeouts >= maxTimeouts {
		return 0, true
	}
	elapsed := time.Duration(now - c.late.start)
	return float64(c.late.earlier+c.late.lately) / max(elapsed, 1).Seconds(), c.strained.Load() && elapsed >= c.margin()
}

// asked notes a request. One of replied, timedOut and forgotten must follow.
func (c *capacity) asked() { c.waiting.Add(1) }

// forgotten is for a request that tells nothing: its caller has hung up, say.
func (c *capacity) forgotten() { c.waiting.Add(-1) }

func (c *capacity) timedOut() {
	c.waiting.Add(-1)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.timeouts++; c.timeouts >= maxTimeouts {
		c.late, c.slowSince = lateRun{}, 0
		c.strained.Store(true)
	}
}

func (c *capacity) replied(now cpb.Instant, latency time.Duration) {
	idle := c.waiting.Add(-1) == 0
	c.mu.Lock()
	defer c.mu.Unlock()
	c.learn(now, max(latency, 1))
	// A server that comes back from time-outs is still behind.
	behind := c.timeouts >= maxTimeouts || c.strained.Load()
	c.timeouts = 0
	// Without the second bound, a queue that grows slowly would become usual.
	if idle || latency <= min(c.usual+c.usual/4+c.margin(), (c.least+c.allowed())/2) {
		c.late, behind = lateRun{}, false
	} else {
		c.late.add(now, c.periodLength())
	}
	if strained := behind || c.late.earlier+c.late.lately >= minLate; strained != c.strained.Load() {
		c.strained.Store(strained)
	}
}

// learn keeps the least and the usual latency up to date.
func (c *capacity) learn(now cpb.Instant, latency time.Duration) {
	if c.least == 0 {
		c.least, c.usual, c.period.start = latency, latency, now
	}
	c.least = min(c.least, latency)
	switch {
	case latency <= c.allowed()+c.allowed()/4:
		c.slowSince = 0
	case c.slowSince == 0:
		c.slowSince = now
	case now > c.slowSince.Add(c.tssf):
		// Our own queue would have gone by now. The server has become slower,
		// or more distant, and refusing more calls would not help.
		c.least, c.usual, c.slowSince = latency, latency, 0
	}
	p := &c.period
	if p.sum, p.replies = p.sum+latency, p.replies+1; now >= p.start.Add(c.periodLength()) {
		if !p.refused {
			c.usual = p.sum / time.Duration(p.replies)
		}
		p.start, p.sum, p.replies, p.refused = now, 0, 0, false
	}
}

func (r *lateRun) add(now cpb.Instant, period time.Duration) {
	switch {
	case r.start == 0:
		r.start, r.middle = now, now
	case now >= r.middle.Add(period):
		r.start, r.middle, r.earlier, r.lately = r.middle, now, r.lately, 0
	}
	r.lately++
}

// read returns the requests that wait and, if the server has lately had to
// refuse calls, how many it answers in a second.
func (c *capacity) read(now cpb.Instant) (waiting int, overloaded bool, perSecond float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if overloaded = c.refusedAt != 0 && now < c.refusedAt.Add(c.tssf); overloaded {
		perSecond, _ = c.rate(now)
	}
	return int(c.waiting.Load()), overloaded, perSecond
}
