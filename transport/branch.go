package transport

import (
	"errors"
	"sync"
	"sync/atomic"

	"github.com/gossf/gossf/transport/mtp3"
)

// The states of a branch.
const (
	branchNew = iota
	branchOpen
	branchClosed
)

// branch is one user's part of a [SharedLink].
type branch struct {
	shared    *SharedLink
	service   mtp3.ServiceIndicator
	subsystem *Address       // nil for a whole user part
	state     atomic.Int32   // changed only under shared.mu and mu
	calls     sync.WaitGroup // those to the user that are under way

	// mu comes after shared.mu.
	mu        sync.Mutex
	user      mtp3.User
	events    []mtp3.Event
	notifying bool
}

func (b *branch) Start(user mtp3.User) error {
	if user == nil {
		return errors.New("the user is nil")
	}
	if err := b.shared.join(b, user); err != nil {
		return err
	}
	if sharer, ok := user.(mtp3.LogSharer); ok {
		b.shared.logger.CompareAndSwap(nil, sharer.Logger())
	}
	err := b.shared.start()
	if err != nil {
		b.shared.leave(b)
	}
	return err
}

func (b *branch) Send(p mtp3.Packet) error {
	switch b.state.Load() {
	case branchNew:
		return mtp3.ErrUnavailable
	case branchClosed:
		return mtp3.ErrClosed
	}
	return b.shared.link.Send(p)
}

func (b *branch) Status(destination PointCode) mtp3.Status {
	if b.state.Load() != branchOpen {
		return mtp3.Status{}
	}
	return b.shared.link.Status(destination)
}

// Close leaves what the user has queued to the underlying link, which goes on.
func (b *branch) Close() error {
	b.shared.leave(b)
	b.calls.Wait()
	return nil
}

// excludes reports whether b and other claim the same user part. The dispatcher
// judges two subsystems.
func (b *branch) excludes(other *branch) bool {
	return b.service == other.service && (b.subsystem == nil || other.subsystem == nil)
}

// concerns keeps the loss of a remote user part from the other user parts
// (Q.704 §11.2.7).
func (b *branch) concerns(e mtp3.Event) bool {
	switch e.Kind {
	case mtp3.UserPartUnavailable:
		return b.service == mtp3.SCCP
	case mtp3.OtherUserPartUnavailable:
		return b.service == e.Service
	}
	return true
}

// enter returns the user, or nil once the branch is closed. A call to it ends
// with b.calls.Done.
func (b *branch) enter() mtp3.User {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.state.Load() != branchOpen {
		return nil
	}
	b.calls.Add(1)
	return b.user
}

// deliverEvents lets one goroutine at a time empty the queue, so a late
// starter's Resume cannot overtake a Pause.
func (b *branch) deliverEvents() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.notifying {
		return
	}
	b.notifying = true
	defer func() { b.notifying = false }()
	for len(b.events) > 0 {
		e := b.events[0]
		b.events = b.events[1:]
		b.notify(e)
	}
}

// notify lets go of the lock while it calls the user.
func (b *branch) notify(e mtp3.Event) {
	b.mu.Unlock()
	defer b.mu.Lock()
	branchUser{b}.Notify(e)
}

// branchUser calls a branch's user for as long as the branch is open.
type branchUser struct{ b *branch }

func (u branchUser) Receive(p mtp3.Packet) {
	user := u.b.enter()
	if user == nil {
		u.b.shared.unclaimed.Add(1)
		return
	}
	defer u.b.calls.Done()
	user.Receive(p)
}

func (u branchUser) Notify(e mtp3.Event) {
	if user := u.b.enter(); user != nil {
		defer u.b.calls.Done()
		user.Notify(e)
	}
}

func (u branchUser) Retrieve(p mtp3.Packet) {
	user := u.b.enter()
	if user == nil {
		u.b.shared.unclaimed.Add(1)
		return
	}
	defer u.b.calls.Done()
	if retriever, ok := user.(mtp3.Retriever); ok {
		retriever.Retrieve(p)
	}
}
