package transport

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport/mtp3"
)

var errStarted = errors.New("the link has already been started")

// Pipe returns two links joined in this process. What one sends, the other
// receives, in order, whatever its point codes. Delivery goes through c.Go, so
// it is deterministic on a virtual clock. A nil c is the system clock.
//
// The pipe is available from the start. Packets for an end wait until it has
// been started, up to 4 MiB. One that is withdrawn before its delivery is
// discarded.
func Pipe(c clock.Clock) (a, b *PipeEnd) {
	if c == nil {
		c = clock.System
	}
	p := &pipe{clock: c}
	a, b = &PipeEnd{pipe: p}, &PipeEnd{pipe: p}
	a.peer, b.peer = b, a
	a.drainFunc, b.drainFunc = a.drain, b.drain
	return a, b
}

// pipe is what the two ends share.
type pipe struct {
	clock clock.Clock
	mu    sync.Mutex
	cut   bool
}

// PipeEnd is one end of a [Pipe]. It is a [Link].
type PipeEnd struct {
	pipe      *pipe
	peer      *PipeEnd
	drainFunc func() // e.drain, bound once so that Send allocates nothing
	running   sync.WaitGroup
	closed    atomic.Bool // changed only under pipe.mu

	// The rest is guarded by pipe.mu.
	user         mtp3.User
	inbox, spare batch
	scheduled    bool
	injected     []mtp3.Event
}

// Start implements [Link].
func (e *PipeEnd) Start(user mtp3.User) error {
	e.pipe.mu.Lock()
	defer e.pipe.mu.Unlock()
	switch {
	case e.closed.Load():
		return mtp3.ErrClosed
	case e.user != nil:
		return errStarted
	}
	e.user = user
	e.schedule()
	return nil
}

// Send implements [Link].
func (e *PipeEnd) Send(p mtp3.Packet) error {
	e.pipe.mu.Lock()
	defer e.pipe.mu.Unlock()
	switch {
	case e.closed.Load():
		return mtp3.ErrClosed
	case !e.status(p.DPC).Available:
		return mtp3.ErrUnavailable
	case !e.peer.inbox.addPacket(p):
		return mtp3.ErrQueueFull
	}
	e.peer.schedule()
	return nil
}

// Status implements [Link].
func (e *PipeEnd) Status(destination PointCode) mtp3.Status {
	e.pipe.mu.Lock()
	defer e.pipe.mu.Unlock()
	return e.status(destination)
}

func (e *PipeEnd) status(destination PointCode) mtp3.Status {
	if !e.joined() {
		return mtp3.Status{}
	}
	s := mtp3.Status{Available: true}
	for _, event := range e.injected {
		if !event.Covers(destination) {
			continue
		}
		switch event.Kind {
		case mtp3.Pause, mtp3.Resume:
			s = mtp3.Status{Available: event.Kind == mtp3.Resume}
		case mtp3.Congested:
			s.Congestion = event.Congestion
		}
	}
	return s
}

func (e *PipeEnd) joined() bool { return !e.pipe.cut && !e.closed.Load() && !e.peer.closed.Load() }

// SetAvailable cuts the pipe or restores it, and tells both users with a Pause
// or a Resume. Packets already sent still arrive. Either change forgets what
// was injected.
func (e *PipeEnd) SetAvailable(available bool) {
	e.pipe.mu.Lock()
	defer e.pipe.mu.Unlock()
	was := e.joined()
	e.pipe.cut = !available
	if e.joined() != was {
		e.announce()
		e.peer.announce()
	}
}

func (e *PipeEnd) announce() {
	event := mtp3.Event{Kind: mtp3.Pause, Wildcard: mtp3.AnyDestination}
	if e.joined() {
		event.Kind = mtp3.Resume
	}
	e.injected = nil
	e.notify(event)
}

// Inject gives this end's user an event, as if the network had sent it. Status
// and Send obey it at once, and until another event undoes it: injected
// congestion does not decay.
func (e *PipeEnd) Inject(event mtp3.Event) {
	e.pipe.mu.Lock()
	defer e.pipe.mu.Unlock()
	e.injected = slices.DeleteFunc(e.injected, func(old mtp3.Event) bool {
		old.Congestion = event.Congestion
		return old == event
	})
	e.injected = append(e.injected, event)
	e.notify(event)
}

func (e *PipeEnd) notify(event mtp3.Event) {
	if !e.closed.Load() {
		e.inbox.addEvent(event)
		e.schedule()
	}
}

// Close implements [Link]. The other end receives what this one has sent, and
// then a Pause.
func (e *PipeEnd) Close() error {
	e.pipe.mu.Lock()
	was := e.joined()
	e.closed.Store(true)
	e.inbox = batch{}
	if was {
		e.peer.announce()
	}
	e.pipe.mu.Unlock()
	e.running.Wait()
	return nil
}

// schedule keeps at most one drain under way, which keeps the order.
func (e *PipeEnd) schedule() {
	if !e.scheduled && e.user != nil && len(e.inbox.items) > 0 {
		e.scheduled = true
		e.pipe.clock.Go(e.drainFunc)
	}
}

func (e *PipeEnd) drain() {
	e.pipe.mu.Lock()
	defer e.pipe.mu.Unlock()
	for len(e.inbox.items) > 0 {
		e.inbox, e.spare = e.spare, e.inbox
		e.deliver(e.spare.items)
		e.spare.reset()
	}
	e.scheduled = false
}

// deliver lets go of the lock while it calls the user.
func (e *PipeEnd) deliver(items []item) {
	e.running.Add(1)
	defer e.running.Done()
	e.pipe.mu.Unlock()
	defer e.pipe.mu.Lock()
	for i := 0; i < len(items) && !e.closed.Load(); i++ {
		switch p := items[i].packet; {
		case items[i].event.Kind != 0:
			e.user.Notify(items[i].event)
		case !withdrawn(p):
			p.Withdrawn = nil // the flag is the sender's
			e.user.Receive(p)
		}
	}
}
