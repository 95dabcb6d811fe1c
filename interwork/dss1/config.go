package dss1

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/internal/timers"
	"github.com/gossf/gossf/ssf"
)

// Config describes an exchange. The first three fields are required.
type Config struct {
	// Node runs the calls' services.
	Node     *ssf.Node
	Accesses map[AccessID]Access
	// Handler carries out the actions. It must ignore those that it does not
	// know: the set will grow.
	Handler func(Action)

	// Concurrent lets Handler run for several calls at once, so that a slow one
	// delays only its own call. Handler must then be safe for concurrent use.
	Concurrent bool
	// RetainRequests keeps a CCBS request whose call finds B busy again, if the
	// other network does too (III table 6-1).
	RetainRequests bool
	// QueueLength is how many CCBS requests may wait for one access: 1 to 5, and
	// by default 5.
	QueueLength int
	// EmergencyNumbers are such as "110". A user's call to one has priority.
	// Unlike those of the node's [ssf.Numbering], they meet their triggers.
	EmergencyNumbers []string
	// MaxCalls is how many calls there may be before one from the network is
	// refused with cause 42: 65,536.
	MaxCalls int
	Timers   Timers

	// Tracer, if set, traces every call in the node.
	Tracer ssf.Tracer
	// Logger is told of a panic in Handler. The default is [slog.Default].
	Logger *slog.Logger
	// Clock is [clock.System] by default.
	Clock clock.Clock
}

// AccessID is the host's name for an access.
type AccessID uint32

// Access is a user-network interface at a coincident S and T reference point.
type Access struct {
	// Channels is how many B-channels it has: 1 to 30.
	Channels int
	// Multipoint is for an access that may have several terminals.
	Multipoint bool
	RecallMode RecallMode
	// Lines are its numbers. The first is the default calling number.
	Lines []Line
}

// Line is an ISDN number, with its services (I §3.4).
type Line struct {
	// Number is the digits of the national number.
	Number string
	// MaxChannels and MaxCalls are how many it may have at once. Zero is no limit
	// but the access's. MaxCalls makes the line busy, and does not stop its user
	// from calling out.
	MaxChannels, MaxCalls int
	// MaxWaiting is how many calls may wait. Zero is no call waiting.
	MaxWaiting int
	// NotifyCaller tells a caller that the call is waiting.
	NotifyCaller bool
	// Hold lets it free a channel by holding a call.
	Hold bool
	// CCBS lets it make requests. BarCCBS refuses those of others toward it.
	CCBS, BarCCBS bool
}

// Timers are the exchange's time limits. Zero is the default.
type Timers struct {
	// These are Q.931's.
	T301 time.Duration // for CONNECT: 3 minutes
	T303 time.Duration // for a reply to SETUP, which is sent twice: 4 s
	T305 time.Duration // for RELEASE: 30 s
	T308 time.Duration // for a reply to RELEASE, which is sent twice: 4 s
	T310 time.Duration // for ALERTING: 10 s

	// These are those of III §13.
	TRetention time.Duration // for a request: 15 s, and no less
	TCCBS1     time.Duration // for A's status: 4 s
	TCCBS2     time.Duration // for a request's whole life: 30 minutes
	TCCBS3     time.Duration // for A to accept a recall: 15 s
	TCCBS4     time.Duration // for B to use a free channel first: 5 s

	// These guard against a silent network at the other end of a request.
	Reply  time.Duration // for B's network to accept or refuse it: 10 s
	Recall time.Duration // for the CCBS call, once B is free: 1 minute
	Queue  time.Duration // for its whole stay in B's queue: 1 hour
}

func (t *Timers) fill() error {
	const s, m = time.Second, time.Minute
	atLeast := func(least time.Duration) timers.Rule {
		return func(d time.Duration) error {
			if d < least {
				return fmt.Errorf("less than %v", least)
			}
			return nil
		}
	}
	return timers.Fill("Timers.",
		timers.Field("T301", &t.T301, 3*m, atLeast(0)),
		timers.Field("T303", &t.T303, 4*s, atLeast(0)),
		timers.Field("T305", &t.T305, 30*s, atLeast(0)),
		timers.Field("T308", &t.T308, 4*s, atLeast(0)),
		timers.Field("T310", &t.T310, 10*s, atLeast(0)),
		timers.Field("TRetention", &t.TRetention, 15*s, atLeast(15*s)),
		timers.Field("TCCBS1", &t.TCCBS1, 4*s, atLeast(0)),
		timers.Field("TCCBS2", &t.TCCBS2, 30*m, atLeast(0)),
		timers.Field("TCCBS3", &t.TCCBS3, 15*s, atLeast(0)),
		timers.Field("TCCBS4", &t.TCCBS4, 5*s, atLeast(0)),
		timers.Field("Reply", &t.Reply, 10*s, atLeast(0)),
		timers.Field("Recall", &t.Recall, m, atLeast(0)),
		timers.Field("Queue", &t.Queue, 60*m, atLeast(0)),
	)
}

// maxRequests is the most that a queue may hold (III §9.2.1.1), and that the
// result of a CCBSInterrogate can list.
const maxRequests = 5

// fill checks c, and gives it its defaults.
func (c *Config) fill() error {
	switch {
	case c.Node == nil:
		return errors.New("Node: missing")
	case len(c.Accesses) == 0:
		return errors.New("Accesses: missing")
	case c.Handler == nil:
		return errors.New("Handler: missing")
	case c.QueueLength < 0, c.QueueLength > maxRequests:
		return errors.New("QueueLength: not 1 to 5")
	case c.MaxCalls < 0:
		return errors.New("MaxCalls: negative")
	}
	c.QueueLength, c.MaxCalls = cmp.Or(c.QueueLength, maxRequests), cmp.Or(c.MaxCalls, 1<<16)
	if c.Clock == nil {
		c.Clock = clock.System
	}
	return c.Timers.fill()
}

func (a Access) check() error {
	switch {
	case a.Channels < 1, a.Channels > 30:
		return errors.New("Channels: not 1 to 30")
	case a.RecallMode > SpecificRecall:
		return errors.New("RecallMode: unknown")
	case len(a.Lines) == 0:
		return errors.New("Lines: missing")
	}
	for i, l := range a.Lines {
		if l.Number == "" || min(l.MaxChannels, l.MaxCalls, l.MaxWaiting) < 0 {
			return fmt.Errorf("Lines[%d]: no Number, or a negative limit", i)
		}
	}
	return nil
}
