// Package slow makes a simulated SCF slow or distant, to try a node under overload.
package slow

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/gossf/gossf/transport/mtp3"
)

// Pace is how an SCF is held back. Its zero value holds nothing back.
type Pace struct {
	// PerSecond is the most messages that it serves in a second.
	PerSecond float64
	// Delay is added to each message, and takes nothing from PerSecond.
	Delay time.Duration
}

const (
	// catchUp is how much lateness of its timer a paced server makes up for.
	catchUp = 20 * time.Millisecond
	// maxDelayed bounds the messages that wait out their delay.
	maxDelayed = 1 << 16
)

// Apply returns a link that delivers in order, at that pace, in real time. It
// holds up link's reader meanwhile, so the excess waits in the sockets, as it
// does before a real SCF that is overloaded.
func (p Pace) Apply(link mtp3.Link) mtp3.Link {
	if p == (Pace{}) {
		return link
	}
	l := &pacedLink{Link: link, delay: p.Delay, turns: rate.NewLimiter(rate.Inf, 0)}
	if p.PerSecond > 0 {
		l.turns = rate.NewLimiter(rate.Limit(p.PerSecond), int(math.Ceil(p.PerSecond*catchUp.Seconds())))
	}
	l.open, l.stop = context.WithCancel(context.Background())
	return l
}

type pacedLink struct {
	mtp3.Link
	mtp3.User
	turns   *rate.Limiter
	delay   time.Duration
	delayed chan delayedPacket // nil without a delay

	open   context.Context //nolint:containedctx // the link's lifetime
	stop   context.CancelFunc
	sender sync.WaitGroup
}

type delayedPacket struct {
	mtp3.Packet
	due time.Time
}

// Start implements [mtp3.Link].
func (l *pacedLink) Start(user mtp3.User) error {
	l.User = user
	if l.delay > 0 {
		l.delayed = make(chan delayedPacket, maxDelayed)
		l.sender.Go(l.deliver)
	}
	return l.Link.Start(l)
}

// Receive implements [mtp3.User].
func (l *pacedLink) Receive(p mtp3.Packet) {
	if l.turns.Wait(l.open) != nil {
		return
	}
	if l.delayed == nil {
		l.User.Receive(p)
		return
	}
	p.Data = slices.Clone(p.Data)
	select {
	case l.delayed <- delayedPacket{p, time.Now().Add(l.delay)}:
	case <-l.open.Done():
	}
}

func (l *pacedLink) deliver() {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		var p delayedPacket
		select {
		case p = <-l.delayed:
		case <-l.open.Done():
			return
		}
		if early := time.Until(p.due); early > 0 {
			timer.Reset(early)
			select {
			case <-timer.C:
			case <-l.open.Done():
				return
			}
		}
		l.User.Receive(p.Packet)
	}
}

// Close implements [mtp3.Link]. What has yet to be served is dropped.
func (l *pacedLink) Close() error {
	l.stop()
	l.sender.Wait()
	return l.Link.Close()
}
