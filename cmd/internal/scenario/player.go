package scenario

import (
	"context"
	"io"
	"slices"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

// Options set a [Player] up. All may be zero.
type Options struct {
	// Link leads to a real SCF. With one, time is real and a file's lines for
	// the SCF are passed over. The player starts and closes it.
	Link transport.Link
	// CheckSSF has ssf lines checked against what is sent over Link.
	CheckSSF bool
	// LinkWait is how long the link may take to come up: 10 s by default.
	LinkWait time.Duration
	// Output gets the call flow as it happens.
	Output io.Writer
	// Capture gets the packets, as a pcap file.
	Capture io.Writer
	// NoEvents leaves each [Flow] without its events, which take much memory.
	NoEvents bool
	// Prompt allows an expectation no time but what its after= says.
	Prompt bool
}

// Player plays scenarios one after another, each on a new node, over one link.
//
// All of a scenario runs on the caller's goroutine, on a virtual clock. For a
// real SCF that clock is kept level with the real one. So the node is always at
// rest when a step looks at it.
type Player struct {
	options   Options
	clock     *clock.Virtual
	link      transport.Link
	near, far lender
	played    uint32

	pipe *transport.PipeEnd // nil with a real SCF

	arrivals chan func() // from a real link's goroutines
	closed   chan struct{}
}

// virtualStart is what the node's clock reads when a scenario begins.
var virtualStart = time.Date(2026, time.January, 1, 9, 0, 0, 0, time.UTC)

// NewPlayer starts the link.
func NewPlayer(options Options) (*Player, error) {
	p := &Player{options: options, link: options.Link, arrivals: make(chan func(), 256), closed: make(chan struct{})}
	var user mtp3.User = handOff{p}
	captureClock := clock.System
	if p.link != nil {
		p.clock = clock.NewVirtual(time.Now())
	} else {
		p.clock = clock.NewVirtual(virtualStart)
		p.pipe, p.far.Link = transport.Pipe(p.clock)
		p.link, user, captureClock = p.pipe, &p.near, p.clock
		if err := p.far.Link.Start(&p.far); err != nil {
			return nil, err
		}
	}
	if options.Capture != nil {
		p.link = transport.Capture(p.link, options.Capture, captureClock)
	}
	p.near.Link = p.link
	return p, p.link.Start(user)
}

// Close sends what is queued, closes the link and completes the capture.
func (p *Player) Close() error {
	close(p.closed)
	return p.link.Close()
}

func (p *Player) real() bool { return p.pipe == nil }

// tick is how late a timer can be in real time.
const tick = 2 * time.Millisecond

// until lets time pass until the condition holds, for at most limit.
func (p *Player) until(ctx context.Context, limit time.Duration, condition func() bool) (bool, error) {
	for deadline := p.settle().Add(limit); !condition(); p.settle() {
		switch {
		case ctx.Err() != nil:
			return false, context.Cause(ctx)
		case !p.clock.Now().Before(deadline):
			return false, nil
		case !p.real():
			p.clock.RunNext(deadline)
			continue
		}
		select {
		case deliver := <-p.arrivals:
			p.settle()
			deliver()
		case <-time.After(tick):
		}
	}
	return true, nil
}

// settle runs all that is due, and returns the time.
func (p *Player) settle() time.Time {
	var lag time.Duration
	if p.real() {
		lag = time.Since(p.clock.Now())
	}
	p.clock.Advance(lag)
	return p.clock.Now()
}

// handOff brings what a real link receives to the player's goroutine.
type handOff struct{ *Player }

func (h handOff) Receive(p mtp3.Packet) {
	p.Data = slices.Clone(p.Data)
	h.post(func() { h.near.Receive(p) })
}

func (h handOff) Notify(e mtp3.Event) { h.post(func() { h.near.Notify(e) }) }

func (h handOff) post(deliver func()) {
	select {
	case h.arrivals <- deliver:
	case <-h.closed:
	}
}

// lender is a link that one user after another can start and close.
type lender struct {
	mtp3.Link
	user mtp3.User
}

func (l *lender) Start(user mtp3.User) error {
	l.user = user
	return nil
}

func (l *lender) Close() error { return l.Start(nil) }

func (l *lender) Receive(p mtp3.Packet) {
	if l.user != nil {
		l.user.Receive(p)
	}
}

func (l *lender) Notify(e mtp3.Event) {
	if l.user != nil {
		l.user.Notify(e)
	}
}

// rewound is a clock that reads earlier than the one it runs on.
type rewound struct {
	clock.Clock
	by time.Duration
}

func (r rewound) Now() time.Time { return r.Clock.Now().Add(-r.by) }
