package bisup

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/timers"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
)

// Config describes a gateway. The first six fields are required.
type Config struct {
	// Node runs the calls' services. Each call meets its originating triggers.
	Node *ssf.Node
	// PointCode is the exchange's own.
	PointCode mtp3.PointCode
	// Neighbours are the adjacent exchanges, each with its paths in the order in
	// which to try them.
	Neighbours map[mtp3.PointCode][]VPC
	// Select returns the neighbours to try for a call, best first. setup has the
	// SCF's numbers. connect is all that the SCF changed, or nil. The exchange
	// waits for the result, so Select must be quick.
	Select func(setup Setup, connect *inap.Connect) []mtp3.PointCode
	// Resources are the VCIs and the bandwidth of the paths that this exchange
	// assigns.
	Resources Resources
	// Handler carries out the actions. It must ignore those that it does not
	// know: the set will grow.
	Handler func(Action)

	// Concurrent lets Handler run for several calls at once, so that a slow one
	// delays only its own call. Handler must then be safe for concurrent use.
	Concurrent bool
	// EmergencyNumbers are such as "110". A call to one has priority, and gains
	// the emergency call indicator if an SCF translates the number (annex a.2).
	// Unlike those of the node's [ssf.Numbering], they meet their triggers.
	EmergencyNumbers []string
	// MaxAssociations bounds the SIDs in use toward each neighbour: 65,536.
	MaxAssociations int
	Timers          Timers

	// Tracer, if set, traces every call in the node.
	Tracer ssf.Tracer
	// Logger is told of a panic in the host's code. The default is
	// [slog.Default].
	Logger *slog.Logger
	// Clock is [clock.System] by default.
	Clock clock.Clock
}

// VPC is a virtual path connection, or path, to a neighbour.
type VPC struct {
	VPCI VPCI
	// Assigner is the end that assigns its VCIs and bandwidth. The two ends must
	// agree.
	Assigner Assigner
	// Delay is its propagation delay, which the assigning end counts (§2.6).
	Delay time.Duration
}

// Assigner names the assigning end of a path (§2.1.2.1).
type Assigner uint8

// The assigning ends.
const (
	// ByPointCode gives the even VPCIs to the higher point code, and the odd ones
	// to the lower.
	ByPointCode Assigner = iota
	ThisEnd
	FarEnd
)

// Resources is the host's account of VCIs and bandwidth. The exchange calls it
// one call at a time and waits for it, so it must be quick.
type Resources interface {
	// Assign takes a VCI and the call's bandwidth on a path. It fails with
	// ErrNoVCI, ErrNoBandwidth, or an error of its own.
	Assign(neighbour mtp3.PointCode, path VPCI, setup Setup) (VCI, error)
	// Free gives back what one Assign took.
	Free(Connection)
}

// The shortages that [Resources] reports. They become the causes 45 and 37; any
// other error becomes 47.
var (
	ErrNoVCI       = errors.New("bisup: the path has no free VCI")
	ErrNoBandwidth = errors.New("bisup: the path has too little bandwidth")
)

// Timers are the time limits of table 11-1. Zero is the default. Any other value
// must be within the standard's range.
type Timers struct {
	T1b  time.Duration // awaiting RLC: 15 s, up to 60
	T7b  time.Duration // awaiting ACM: 30 s, down to 20
	T12b time.Duration // awaiting BLA: 15 s, up to 60
	T14b time.Duration // awaiting UBA: 15 s, up to 60
	T16b time.Duration // awaiting RAM: 15 s, up to 60
	T17b time.Duration // repeating a reset: 5 minutes, up to 15
	T40b time.Duration // awaiting IAA: 4 s, up to 6
	// T6b awaits the network's RES. Setting it makes this the controlling
	// exchange of §2.5.1; by default it does not run.
	T6b time.Duration
	// EarlyACM is how long after its IAM a call under a service gets an ACM of
	// the exchange's own, to stop the originating exchange's T7b: 10 s, up to 19.
	EarlyACM time.Duration
}

func (t *Timers) fill() error {
	const s, m = time.Second, time.Minute
	within := func(least, most time.Duration) timers.Rule {
		return func(d time.Duration) error {
			if d < least || d > most {
				return fmt.Errorf("%v is not within %v to %v", d, least, most)
			}
			return nil
		}
	}
	return timers.Fill("Timers.",
		timers.Field("T1b", &t.T1b, 15*s, within(15*s, 60*s)),
		timers.Field("T6b", &t.T6b, 0, within(0, 60*m)),
		timers.Field("T7b", &t.T7b, 30*s, within(20*s, 30*s)),
		timers.Field("T12b", &t.T12b, 15*s, within(15*s, 60*s)),
		timers.Field("T14b", &t.T14b, 15*s, within(15*s, 60*s)),
		timers.Field("T16b", &t.T16b, 15*s, within(15*s, 60*s)),
		timers.Field("T17b", &t.T17b, 5*m, within(5*m, 15*m)),
		timers.Field("T40b", &t.T40b, 4*s, within(4*s, 6*s)),
		timers.Field("EarlyACM", &t.EarlyACM, 10*s, within(0, 19*s)),
	)
}

// fill checks c, and gives it its defaults.
func (c *Config) fill() error {
	switch {
	case c.Node == nil:
		return errors.New("Node: missing")
	case len(c.Neighbours) == 0:
		return errors.New("Neighbours: missing")
	case c.Select == nil:
		return errors.New("Select: missing")
	case c.Resources == nil:
		return errors.New("Resources: missing")
	case c.Handler == nil:
		return errors.New("Handler: missing")
	case c.MaxAssociations < 0:
		return errors.New("MaxAssociations: negative")
	}
	c.MaxAssociations = cmp.Or(c.MaxAssociations, 1<<16)
	c.Logger = cmp.Or(c.Logger, slog.Default())
	if c.Clock == nil {
		c.Clock = clock.System
	}
	return c.Timers.fill()
}
