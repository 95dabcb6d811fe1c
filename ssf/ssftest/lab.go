// Package ssftest is for testing a host: it has a node on a virtual clock, an
// SCF that the test plays step by step, and a host that records its actions.
//
// Everything runs on the test's goroutine, and only inside this package's
// functions. Each first lets the node finish what is due, so a test needs no
// sleep and no lock. Time stands still until [Lab.Advance].
//
// A node survives a panic in a handler or a tracer, but the test then fails at its
// end. A test that provokes one on purpose says so by reading the node's
// [ssf.Node.Stats] afterwards, as it does to check their count of Panics.
//
// [Serve] runs a ready-made service on a real link instead.
package ssftest

import (
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

// T is the part of [testing.T] that the package uses.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
}

// Lab is a node and its SCF, joined in this process.
type Lab struct {
	Node *ssf.Node
	SCF  *SCF
	// Clock is for the host's own timers too.
	Clock *clock.Virtual
	// Link is the node's end of the link, which a test may cut or congest.
	Link *transport.PipeEnd

	t      T
	start  time.Time
	calls  []*Call
	flow   strings.Builder
	panics panicWatch
	failed bool
}

// New starts a node, and closes it when the test ends. It supplies config's
// Link and Clock, and if config has none, a silent Logger and [Lab.Trace]. The one
// SCF answers at the addresses of all that config names, each in its own profile.
func New(t T, config ssf.Config) *Lab {
	t.Helper()
	l := &Lab{t: t, start: time.Date(2026, time.January, 1, 9, 0, 0, 0, time.UTC)}
	l.Clock = clock.NewVirtual(l.start)
	var far *transport.PipeEnd
	l.Link, far = transport.Pipe(l.Clock)
	config.Link, config.Clock = watchedLink{l.Link, l}, l.Clock
	if config.Logger == nil {
		config.Logger = slog.New(slog.DiscardHandler)
	}
	config.Logger = slog.New(panicLog{config.Logger.Handler(), &l.panics})
	if config.Tracer == nil {
		config.Tracer = l.Trace
	}
	var err error
	l.Node, err = ssf.New(config)
	l.check(err)
	t.Cleanup(func() {
		t.Helper()
		_ = l.Node.Close() // a pipe closes without fail
		if !l.failed && l.unexpectedPanics() != "" {
			l.fail("the host's code panicked")
		}
	})
	l.SCF = newSCF(l, far, config)
	return l
}

// Advance moves time on, and runs all that falls due. Advance(0) only lets the
// node finish what is due now.
func (l *Lab) Advance(d time.Duration) { l.Clock.Advance(d) }

// Trace is an [ssf.Tracer] that adds to [Lab.Flow]. The lab's own calls have it
// already.
func (l *Lab) Trace(e ssf.Event) {
	fmt.Fprintf(&l.flow, "%8.3fs  call %d  %v\n", e.At.Sub(l.start).Seconds(), e.Call, e)
}

// Flow returns all that has happened to the traced calls, an event a line. A
// failure that this package reports includes it.
func (l *Lab) Flow() string {
	l.Advance(0)
	return l.flow.String()
}

// CheckIdle fails the test if anything is left over: a message or an action
// that the test has not taken, a dialogue at either end, or a timer. A call may
// still be up, and its final [ssf.Done] need not have been taken, nor its
// notices, nor the end of a watch.
func (l *Lab) CheckIdle() {
	l.t.Helper()
	l.Advance(0)
	var left []string
	for _, m := range l.SCF.inbox {
		left = append(left, "the message "+m.String())
	}
	for _, c := range l.calls {
		left = append(left, c.leftOver()...)
	}
	if n := l.stats().OpenDialogues; n > 0 {
		left = append(left, fmt.Sprintf("%d of the node's dialogues", n))
	}
	if n := l.SCF.server.Stats().Open; n > 0 {
		left = append(left, fmt.Sprintf("%d of the SCF's dialogues", n))
	}
	if len(left) > 0 {
		l.fail("left over: %s", strings.Join(left, "; "))
	}
}

func (l *Lab) check(err error) {
	l.t.Helper()
	if err != nil {
		l.fail("%v", err)
	}
}

func (l *Lab) fail(format string, args ...any) {
	l.t.Helper()
	l.failed = true
	l.t.Fatalf("ssftest: %s\n%s%s", fmt.Sprintf(format, args...), l.unexpectedPanics(), l.flow.String())
}
