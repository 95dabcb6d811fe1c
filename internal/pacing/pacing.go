// Package pacing limits how often something happens. Above all it keeps an outage,
// or a faulty peer, from flooding the host's log.
package pacing

import (
	"log/slog"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// Rate is a limit, made by [Steady] or [PerWindow].
type Rate struct {
	burst     int
	perSecond float64
	window    time.Duration
}

// Steady allows a burst at once, and earns it back at so many a second.
func Steady(perSecond float64, burst int) Rate { return Rate{burst: burst, perSecond: perSecond} }

// PerWindow allows a burst in each window. A window opens with the first event
// after the last one has closed.
func PerWindow(burst int, window time.Duration) Rate { return Rate{burst: burst, window: window} }

// Limiter holds events to a [Rate], which must be the same in every call. The
// zero value has its whole burst to spend. It is safe for concurrent use.
type Limiter struct {
	mu sync.Mutex
	// latest keeps time from running back. A caller can read the clock and then
	// be preempted, and the time between would be earned twice.
	latest     time.Time
	bucket     *rate.Limiter // for a steady rate
	closes     time.Time     // for a window
	left       int
	suppressed int
}

// Allow reports whether an event may happen now, and if so counts it.
func (l *Limiter) Allow(r Rate, now time.Time) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.allow(r, now)
}

func (l *Limiter) allow(r Rate, now time.Time) bool {
	if now.After(l.latest) {
		l.latest = now
	}
	if r.window == 0 {
		if l.bucket == nil {
			l.bucket = rate.NewLimiter(rate.Limit(r.perSecond), r.burst)
		}
		return l.bucket.AllowN(l.latest, 1)
	}
	if !l.latest.Before(l.closes) {
		l.closes, l.left = l.latest.Add(r.window), r.burst
	}
	if l.left == 0 {
		return false
	}
	l.left--
	return true
}

// Line is [Limiter.Allow] for a line of a log. If lines were left out before
// this one, note has the attribute that says how many. Add it to the line.
func (l *Limiter) Line(r Rate, now time.Time) (note []slog.Attr, ok bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.allow(r, now) {
		l.suppressed++
		return nil, false
	}
	if l.suppressed > 0 {
		note, l.suppressed = []slog.Attr{slog.Int("suppressed", l.suppressed)}, 0
	}
	return note, true
}

// Suppress counts a line that the caller leaves out for a reason of its own.
func (l *Limiter) Suppress() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.suppressed++
}
