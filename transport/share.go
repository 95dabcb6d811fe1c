package transport

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// unclaimedLogInterval spaces the log lines about packets that have no user.
const unclaimedLogInterval = 10 * time.Second

// ShareConfig sets up a [SharedLink]. The zero value suits an ITU network.
type ShareConfig struct {
	// PointCodeFormat must be that of every subsystem.
	PointCodeFormat mtp3.PointCodeFormat
	// Clock defaults to [clock.System].
	Clock clock.Clock
	// Logger defaults to that of the first user to start that is an
	// [mtp3.LogSharer], as an ssf.Node is.
	Logger *slog.Logger
}

// SharedLink divides one link among several users, and gives each a [Link] of
// its own. It is safe for concurrent use.
//
// The underlying link starts with the first user, and stays up until
// [SharedLink.Close], so users may come and go. They are called on the
// underlying link's goroutines: one that is slow holds up the rest.
type SharedLink struct {
	link       Link
	clock      clock.Clock
	subsystems *sccp.Dispatcher
	logger     atomic.Pointer[slog.Logger] // nil until one is known
	start      func() error                // starts link, once
	close      func() error                // closes it, once
	unclaimed  atomic.Uint64

	mu       sync.RWMutex
	branches []*branch // those that are started and not closed; replaced, never changed
	// up tells that the last news of the link as a whole was a Resume.
	up, closed bool
	quietUntil time.Time
}

// Share takes link over, and does not start it yet.
func Share(link Link, config ShareConfig) *SharedLink {
	s := &SharedLink{link: link, clock: config.Clock}
	if s.clock == nil {
		s.clock = clock.System
	}
	s.logger.Store(config.Logger)
	s.subsystems = sccp.NewDispatcher(link, sccp.Config{Format: config.PointCodeFormat, Clock: s.clock, Logger: trunk{s}.Logger()})
	s.start = sync.OnceValue(func() error { return link.Start(trunk{s}) })
	s.close = sync.OnceValue(s.shut)
	return s
}

// Subsystem returns the link for the SCCP subsystem at local, which must be the
// address that its user is configured with. The subsystem is in service from
// that link's Start to its Close. To start it again, ask for another link.
//
// Start fails if local is not a valid address, or already has a user.
func (s *SharedLink) Subsystem(local Address) Link {
	_ = s.subsystems.Equip(local) // Start reports the same error
	return &branch{shared: s, service: mtp3.SCCP, subsystem: &local}
}

// UserPart returns the link for all the packets of one user part, such as
// [mtp3.ISUP]. Its Start fails if the user part already has a user. A user of
// [mtp3.SCCP] as a whole leaves no room for a [SharedLink.Subsystem].
func (s *SharedLink) UserPart(service mtp3.ServiceIndicator) Link {
	return &branch{shared: s, service: service}
}

// Unclaimed counts the packets that came, or came back unsent, for a user part
// or a subsystem with no user.
func (s *SharedLink) Unclaimed() uint64 { return s.unclaimed.Load() }

// Close closes the underlying link, which sends what the users have queued, and
// returns its error. Users that are still open get a Pause, and their links
// return [mtp3.ErrClosed]. It must not be called from a user.
func (s *SharedLink) Close() error { return s.close() }

func (s *SharedLink) shut() error {
	s.mu.Lock()
	s.closed = true
	s.mu.Unlock()
	err := s.link.Close()
	for _, b := range s.post(mtp3.Event{Kind: mtp3.Pause, Wildcard: mtp3.AnyDestination}) {
		s.clock.Go(b.deliverEvents)
	}
	return err
}

// join adds b, which is to serve user.
func (s *SharedLink) join(b *branch, user mtp3.User) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch state := b.state.Load(); {
	case s.closed || state == branchClosed:
		return mtp3.ErrClosed
	case state == branchOpen:
		return errStarted
	case slices.ContainsFunc(s.branches, b.excludes):
		return fmt.Errorf("service indicator %d already has a user", b.service)
	}
	// A packet that comes before the branch is open waits for this lock.
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.subsystem != nil {
		if err := s.subsystems.Attach(*b.subsystem, branchUser{b}); err != nil {
			return fmt.Errorf("the shared link's subsystem: %w", err)
		}
	}
	b.user = user
	b.state.Store(branchOpen)
	s.branches = append(slices.Clip(s.branches), b)
	if s.up {
		// It has missed the Resume that the others got.
		b.events = append(b.events, mtp3.Event{Kind: mtp3.Resume, Wildcard: mtp3.AnyDestination})
		s.clock.Go(b.deliverEvents)
	}
	return nil
}

// leave stops new calls to b's user.
func (s *SharedLink) leave(b *branch) {
	s.mu.Lock()
	defer s.mu.Unlock()
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.state.Swap(branchClosed) != branchOpen {
		return
	}
	s.branches = slices.DeleteFunc(slices.Clone(s.branches), func(other *branch) bool { return other == b })
	if b.subsystem != nil {
		s.subsystems.Detach(*b.subsystem)
	}
}

// post queues e for the branches that it concerns, and returns all branches.
func (s *SharedLink) post(e mtp3.Event) []*branch {
	s.mu.Lock()
	defer s.mu.Unlock()
	if e.Wildcard >= mtp3.AnyDestination && (e.Kind == mtp3.Pause || e.Kind == mtp3.Resume) {
		s.up = e.Kind == mtp3.Resume
	}
	for _, b := range s.branches {
		if b.concerns(e) {
			b.mu.Lock()
			b.events = append(b.events, e)
			b.mu.Unlock()
		}
	}
	return s.branches
}

// owner returns the branch that has a whole user part, or nil.
func (s *SharedLink) owner(service mtp3.ServiceIndicator) *branch {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, b := range s.branches {
		if b.service == service && b.subsystem == nil {
			return b
		}
	}
	return nil
}

// discard counts and logs a packet, from or to peer, that has no user.
func (s *SharedLink) discard(message string, service mtp3.ServiceIndicator, peer PointCode) {
	total, now := s.unclaimed.Add(1), s.clock.Now()
	s.mu.Lock()
	quiet := now.Before(s.quietUntil)
	if !quiet {
		s.quietUntil = now.Add(unclaimedLogInterval)
	}
	s.mu.Unlock()
	if logger := s.logger.Load(); logger != nil && !quiet {
		logger.Warn(message, "service", int(service), "point_code", uint64(peer), "unclaimed", total)
	}
}

// trunk is the one user that the underlying link has.
type trunk struct{ *SharedLink }

func (t trunk) Receive(p mtp3.Packet) {
	switch b := t.owner(p.Service); {
	case b != nil:
		branchUser{b}.Receive(p)
	case p.Service != mtp3.SCCP:
		// MTP would answer with UPU (Q.704 §11.2.7), which a link cannot send.
		t.discard("transport: discarded a packet for a user part that is not here", p.Service, p.OPC)
	case !t.subsystems.Receive(p):
		t.unclaimed.Add(1)
	}
}

func (t trunk) Retrieve(p mtp3.Packet) {
	if b := t.owner(p.Service); b != nil {
		branchUser{b}.Retrieve(p)
	} else if p.Service != mtp3.SCCP || !t.subsystems.Retrieve(p) {
		t.discard("transport: a packet was never sent, and its user has closed", p.Service, p.DPC)
	}
}

func (t trunk) Notify(e mtp3.Event) {
	for _, b := range t.post(e) {
		b.deliverEvents()
	}
}

// Logger finds its handler line by line, since the user that has a log may not
// be the first to start.
func (t trunk) Logger() *slog.Logger {
	return slog.New(lateHandler(func() slog.Handler {
		if logger := t.logger.Load(); logger != nil {
			return logger.Handler()
		}
		return slog.DiscardHandler
	}))
}

// lateHandler passes each call to the handler that it returns at the time.
type lateHandler func() slog.Handler

func (h lateHandler) Enabled(ctx context.Context, l slog.Level) bool  { return h().Enabled(ctx, l) }
func (h lateHandler) Handle(ctx context.Context, r slog.Record) error { return h().Handle(ctx, r) }

func (h lateHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return lateHandler(func() slog.Handler { return h().WithAttrs(slices.Clone(attrs)) })
}

func (h lateHandler) WithGroup(name string) slog.Handler {
	return lateHandler(func() slog.Handler { return h().WithGroup(name) })
}
