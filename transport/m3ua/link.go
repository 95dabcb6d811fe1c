package m3ua

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"

	"github.com/gossf/gossf/transport/mtp3"
)

// ErrTooLong is returned by [Link.Send] for a packet with more than [MaxData].
var ErrTooLong = fmt.Errorf("the packet has more than %d octets of data", MaxData)

// Link is a set of associations that act as one [mtp3.Link].
type Link struct {
	config settings
	// listening is set for the serving end, which learns its routes.
	listening bool
	// tend makes an endpoint's associations, until the endpoint's context ends.
	tend       func(*endpoint)
	ctx        context.Context
	cancel     context.CancelFunc
	goroutines sync.WaitGroup
	// user is set before any goroutine starts, and retriever if the user is one.
	user      mtp3.User
	retriever mtp3.Retriever
	reporter  reporter

	// mu guards the rest, and all that hangs from it. It is never held during
	// I/O or a call to the user.
	mu        sync.Mutex
	closed    bool
	endpoints []*endpoint
	// slots holds the associations, and nil where there is none. One keeps its
	// place when another fails, so that an SLS keeps its association. A link that
	// dials has a slot for each endpoint, in the same order.
	slots   []*association
	barred  []*barring
	servers map[RoutingContext]*server
	routes  map[mtp3.PointCode]*route
	news    news
	journal journal
	stats   Stats

	spare []*entry
	// recalls counts the associations whose packets are about to change over.
	recalls int
	// retrieved waits to be given back to the user.
	retrieved lane
	// unsent counts from when Close is called.
	unsent UnsentError
}

var _ mtp3.Link = (*Link)(nil)

func newLink(config settings) *Link {
	l := &Link{
		config:    config,
		listening: config.serves,
		servers:   map[RoutingContext]*server{},
		routes:    map[mtp3.PointCode]*route{},
	}
	l.reporter.wake = make(chan struct{}, 1)
	l.ctx, l.cancel = context.WithCancel(context.Background())
	for _, e := range config.endpoints {
		l.adopt(e)
	}
	return l
}

// Start implements [mtp3.Link]. The user gets a Resume once the link is active.
func (l *Link) Start(user mtp3.User) error {
	var shared *slog.Logger
	if sharer, ok := user.(mtp3.LogSharer); ok {
		shared = sharer.Logger()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.closed:
		return mtp3.ErrClosed
	case l.user != nil:
		return errors.New("m3ua: the link has already been started")
	case user == nil:
		return errors.New("m3ua: the user is nil")
	}
	l.user = user
	l.retriever, _ = user.(mtp3.Retriever)
	l.config.Logger = cmp.Or(l.config.Logger, shared)
	l.goroutines.Go(l.reportLoop)
	for _, e := range l.endpoints {
		l.goroutines.Go(func() { l.tend(e) })
	}
	return nil
}

// Send implements [mtp3.Link]. A packet goes before those of lower priority that
// are waiting. Packets of one priority and SLS keep their order.
func (l *Link) Send(p mtp3.Packet) error {
	if len(p.Data) > MaxData {
		return ErrTooLong
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	err := l.enqueue(p)
	switch {
	case err == nil:
		l.stats.Sent++
	case errors.Is(err, mtp3.ErrQueueFull):
		l.stats.QueueFull++
	case errors.Is(err, mtp3.ErrUnavailable):
		l.stats.Unroutable++
	}
	return err
}

func (l *Link) enqueue(p mtp3.Packet) error {
	if l.closed {
		return mtp3.ErrClosed
	}
	way, ok := l.pathFor(p)
	if !ok {
		return mtp3.ErrUnavailable
	}
	return way.association.sendData(p, way)
}

// Status implements [mtp3.Link]. The congestion level is the higher of what the
// peer reports and what the link's own queue shows.
func (l *Link) Status(destination mtp3.PointCode) mtp3.Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return mtp3.Status{}
	}
	return l.status(single(destination))
}
