package ssftest

import (
	"context"
	"fmt"
	"log/slog"
	"sync/atomic"

	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
)

// panicWatch follows the panics of the host's code, which the node survives.
type panicWatch struct {
	// excused is the count as it was when the test last read the node's Stats.
	excused atomic.Uint64
	// reading is set while the lab itself reads them, which excuses nothing.
	reading atomic.Bool
	// latest has the value and the stack of the last panic that was logged.
	latest atomic.Pointer[string]
}

// watchedLink tells the lab when the test reads [ssf.Node.Stats], which asks its
// link for statistics. So a test that counts its panics needs to say no more.
type watchedLink struct {
	*transport.PipeEnd
	lab *Lab
}

// Stats is empty, as the node's M3UA statistics are for any pipe.
func (w watchedLink) Stats() m3ua.Stats {
	if !w.lab.panics.reading.Load() {
		w.lab.panics.excused.Store(w.lab.stats().Panics)
	}
	return m3ua.Stats{}
}

func (l *Lab) stats() ssf.Stats {
	l.panics.reading.Store(true)
	defer l.panics.reading.Store(false)
	return l.Node.Stats()
}

// unexpectedPanics describes those that the test has not looked at, if any.
func (l *Lab) unexpectedPanics() string {
	if l.Node == nil {
		return ""
	}
	n := l.stats().Panics - l.panics.excused.Load()
	if n == 0 {
		return ""
	}
	text := fmt.Sprintf("panics in the host's code: %d (a test that expects them checks Node.Stats().Panics)\n", n)
	if latest := l.panics.latest.Load(); latest != nil {
		text += *latest
	}
	return text
}

// panicLog passes the node's log on, and keeps what it says of a panic.
type panicLog struct {
	slog.Handler
	watch *panicWatch
}

// Enabled implements [slog.Handler].
func (p panicLog) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelError || p.Handler.Enabled(ctx, level)
}

// Handle implements [slog.Handler].
func (p panicLog) Handle(ctx context.Context, r slog.Record) error {
	var text string
	for attr := range r.Attrs {
		if attr.Key == "panic" || attr.Key == "stack" {
			text += fmt.Sprintf("%s: %v\n", attr.Key, attr.Value)
		}
	}
	if text != "" {
		p.watch.latest.Store(&text)
	}
	if !p.Handler.Enabled(ctx, r.Level) {
		return nil
	}
	return p.Handler.Handle(ctx, r)
}
