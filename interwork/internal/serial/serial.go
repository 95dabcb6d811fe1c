// Package serial lets a state machine be entered from any goroutine, under any
// lock of the host's, and from inside its own outputs.
//
// An input takes the machine's [Lock], changes its state, and posts outputs.
// Those run later, one at a time and in order, with no lock held. The hooks of
// package ssf may be called with a Lock held, and so may Node.Originate: a
// handler that takes the lock first then finds the call stored.
package serial

import (
	"log/slog"
	"runtime/debug"
	"sync"
	"time"

	"github.com/gossf/gossf/clock"
)

// Lock guards one machine, and queues its outputs. Set its fields before use.
type Lock struct {
	sync.Mutex
	Clock clock.Clock
	// Logger is told of an output that panics. The default is [slog.Default].
	Logger *slog.Logger
	// OnPanic, if set, then runs with the lock held, to clear the call.
	OnPanic func()

	outputs  []func()
	draining bool
}

// Post queues an output. The lock must be held.
func (l *Lock) Post(output func()) {
	l.outputs = append(l.outputs, output)
	if !l.draining {
		l.draining = true
		l.Clock.Go(l.drain)
	}
}

// Waiting returns how many outputs were posted since those now running. The lock
// must be held.
func (l *Lock) Waiting() int { return len(l.outputs) }

func (l *Lock) drain() {
	for {
		l.Lock()
		batch := l.outputs
		l.outputs, l.draining = nil, len(batch) > 0
		l.Unlock()
		if len(batch) == 0 {
			return
		}
		for _, output := range batch {
			l.Run(output)
		}
	}
}

// Run runs an output at once, and survives its panic. The lock must not be held.
func (l *Lock) Run(output func()) {
	defer func() {
		p := recover()
		if p == nil {
			return
		}
		logger := l.Logger
		if logger == nil {
			logger = slog.Default()
		}
		logger.Error("the host's handler panicked", "panic", p, "stack", string(debug.Stack()))
		if l.OnPanic != nil {
			l.Lock()
			defer l.Unlock()
			l.OnPanic()
		}
	}()
	output()
}

// Timer is one of a machine's timers. The zero value is stopped. Its methods
// need the machine's lock held, and it must not be copied while it runs.
type Timer struct {
	pending clock.Timer
	// run tells an expiry that was waiting for the lock from the current one.
	run uint64
}

// Start starts or restarts the timer. After d, expired runs with l held. It
// never runs once the timer has been stopped or restarted.
func (t *Timer) Start(l *Lock, d time.Duration, expired func()) {
	t.Stop()
	run := t.run
	t.pending = l.Clock.AfterFunc(d, func() {
		l.Lock()
		defer l.Unlock()
		if t.run == run {
			t.pending = nil
			expired()
		}
	})
}

// Stop stops the timer, if it is running.
func (t *Timer) Stop() {
	t.run++
	if t.pending != nil {
		t.pending.Stop()
		t.pending = nil
	}
}

// Running reports whether the timer has been started, and has neither expired
// nor been stopped.
func (t *Timer) Running() bool { return t.pending != nil }
