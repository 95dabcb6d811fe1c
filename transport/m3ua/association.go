package m3ua

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/gossf/gossf/transport/sctp"
)

// association is one connection, from when it is made until it ends. Its state
// is guarded by link.mu, which its methods expect to be held unless they say
// otherwise.
//
// It has two halves. As an ASP it asks (asp.go), and as an SGP it answers
// (sgp.go). An IPSP may do both.
type association struct {
	link     *Link
	endpoint *endpoint
	conn     conn
	name     string
	// ended is closed, and err set, when the association has left the link.
	ended chan struct{}
	err   error
	// abort is set with err if the socket is to be reset.
	abort bool
	// silence is how long the peer may be silent. It belongs to the reader.
	silence time.Duration

	queue   sendQueue
	pace    pace
	leaving leaving
	state   State // as last logged
	trouble trouble
	paths   []sctp.Path

	asks, answers bool
	blocked       bool
	own           ownState
	peer          peerState
	destinations  destinations

	beatTimer timer
}

// attach makes c one of the link's associations. The caller must then run it.
func (l *Link) attach(c conn, e *endpoint, slot int) *association {
	a := &association{
		link: l, endpoint: e, conn: c,
		name:    e.String(),
		ended:   make(chan struct{}),
		silence: l.config.firstSilence,
		queue:   sendQueue{wake: make(chan struct{}, 1)},
		asks:    l.config.asks(),
		answers: l.listening || l.config.Role != ASP,
	}
	if l.config.accepts {
		a.name = string(e.transport) + "://" + c.RemoteAddr().String()
	}
	l.slots[slot] = a
	l.stats.Connections++
	a.watchPaths()
	a.blocked = l.inherits(a) || e.blocked
	a.settle()
	if a.asks {
		a.own.begin(e)
		a.ask()
	}
	if l.config.Heartbeat > 0 {
		a.after(&a.beatTimer, l.config.Heartbeat, a.beat)
	}
	return a
}

// run, without the lock, serves the association until it has ended.
func (a *association) run() {
	var others sync.WaitGroup
	written := make(chan struct{})
	others.Go(func() {
		defer close(written)
		a.writeLoop()
	})
	others.Go(func() {
		<-a.ended
		if a.abort {
			_ = a.conn.SetLinger(0)
		}
		_ = a.conn.Close()
	})
	err := a.readLoop()
	if errors.Is(err, errFraming) {
		<-written // the ERR that says why
	}
	a.fail(err)
	a.link.report()
	others.Wait()
}

// readLoop runs without the lock.
func (a *association) readLoop() error {
	var silent, extra time.Duration
	for {
		wait := cmp.Or(extra, a.silence)
		raw, err := a.conn.read(wait)
		switch {
		case err == nil:
			a.receive(raw)
		case errors.Is(err, errOversized):
			a.unreadable(raw, err)
		case errors.Is(err, errFraming):
			a.unreadable(raw, err)
			return err
		case errors.Is(err, os.ErrDeadlineExceeded):
			silent += wait
			if extra = a.patience(silent); extra > 0 {
				continue
			}
			return fmt.Errorf("the peer was silent for %v: %w", silent.Round(time.Millisecond), os.ErrDeadlineExceeded)
		case errors.Is(err, io.EOF):
			return fmt.Errorf("the peer closed the association: %w", err)
		default:
			return err
		}
		silent, extra = 0, 0
	}
}

// fail is end, for a caller without the lock.
func (a *association) fail(err error) {
	a.link.mu.Lock()
	defer a.link.mu.Unlock()
	a.end(err)
}

// end takes the association out of the link.
func (a *association) end(err error) {
	if a.err != nil {
		return
	}
	l := a.link
	a.err = err
	if slot := slices.Index(l.slots, a); slot >= 0 {
		l.slots[slot] = nil
	}
	defer close(a.ended)
	for _, t := range []*timer{&a.beatTimer, &a.leaving.timer, &a.own.ackTimer, &a.destinations.auditTimer, &a.destinations.decayTimer} {
		t.stop()
	}
	// A kernel that kept trying would hold the port. When the link closes, though,
	// what the kernel has is all that can still arrive.
	a.abort = errors.Is(err, os.ErrDeadlineExceeded) && !l.closed
	level := slog.LevelInfo
	if !a.leaving.begun && (a.own.up || a.peer.up || !l.listening) {
		level, err = slog.LevelWarn, a.explain(err)
		a.endpoint.lastError = err
	}
	attrs := []slog.Attr{slog.Any("error", err)}
	if held, _ := a.conn.held(); a.pace.packetsIn(held) > 0 {
		doubtful := a.pace.packetsIn(held)
		level, attrs = slog.LevelWarn, append(attrs, slog.Int("unacknowledged", doubtful))
		if l.closed && !errors.Is(err, io.EOF) {
			l.unsent.Unacknowledged += doubtful
		}
	}
	a.log(level, "association ended", attrs...)
	a.queue.sealed = true
	a.peerLeaves(true)
	a.recall(everywhere)
	a.queue.signal()
	if l.closed {
		l.wakeWriters() // they may be waiting for this one
	}
	l.changed(everywhere)
	for _, pc := range a.endpoint.destinations {
		l.changed(single(pc)) // the endpoint may have been removed
	}
}

// settle notes a change in either half's state.
func (a *association) settle() {
	if a.err != nil {
		return
	}
	state := ASPDown
	if _, ok := a.contextFor(anyOrigin); ok {
		state = ASPActive
	} else if a.own.up || a.peer.up {
		state = ASPInactive
	}
	a.link.changed(everywhere)
	a.recall(everywhere)
	if state == ASPActive && !a.own.waiting() {
		a.untroubled()
	}
	if state == a.state {
		return
	}
	if a.state == ASPActive && a.asks {
		// Only an active ASP hears that a destination is back. The peer may say
		// anew what is wrong when it next becomes active (RFC 4666 §4.5.1, §4.6).
		a.destinations.forget()
	}
	a.state = state
	a.log(slog.LevelInfo, "association state", slog.String("state", state.String()))
	if state == ASPActive {
		a.changeBack(everywhere)
	}
}

// timer is a timer whose function runs under the link's lock.
type timer struct{ pending *time.Timer }

func (t *timer) running() bool { return t.pending != nil }

func (t *timer) stop() {
	if t.pending != nil {
		t.pending.Stop()
		t.pending = nil
	}
}

// after restarts t. Once t has been stopped, f does not run.
func (l *Link) after(t *timer, d time.Duration, f func()) {
	t.stop()
	var this *time.Timer
	this = time.AfterFunc(d, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if t.pending == this {
			t.pending = nil
			f()
		}
	})
	t.pending = this
}

func (a *association) after(t *timer, d time.Duration, f func()) {
	if a.err == nil {
		a.link.after(t, d, f)
	}
}
