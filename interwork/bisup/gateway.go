package bisup

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/gossf/gossf/interwork/internal/backlog"
	"github.com/gossf/gossf/interwork/internal/serial"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
)

// The errors of a [Gateway]. A method that returns one has changed nothing.
var (
	ErrUnknownNeighbour = errors.New("bisup: no such neighbour")
	ErrUnknownPath      = errors.New("bisup: no such path")
	ErrBadMessage       = errors.New("bisup: the message has no valid type, or no SID")
	ErrOverload         = errors.New("bisup: too many inputs and actions are waiting")
	ErrClosed           = errors.New("bisup: the gateway is closed")
)

// Gateway is the call control and maintenance of one transit exchange. It is safe for concurrent use.
type Gateway struct {
	config     Config
	plan       ssf.Numbering
	neighbours map[mtp3.PointCode]*neighbour // the map itself never changes

	// Inputs wait in inbox, because the exchange calls Select and Resources with
	// its own lock held. A method that took that lock could not be called under
	// a lock that those need.
	inbox  serial.Lock
	closed bool // guarded by inbox

	lock    serial.Lock
	lastSID SID

	backlog             backlog.Queue[subject] // of inputs and actions
	calls, associations atomic.Int64
}

// New checks config, whose errors name the field, and returns a gateway whose
// paths are all idle. After a restart, [Gateway.Reset] each of them (§3.2).
func New(config Config) (*Gateway, error) {
	if err := config.fill(); err != nil {
		return nil, fmt.Errorf("bisup: %w", err)
	}
	config.EmergencyNumbers = slices.Clone(config.EmergencyNumbers)
	g := &Gateway{config: config, plan: config.Node.Numbering(), neighbours: map[mtp3.PointCode]*neighbour{}}
	g.inbox.Clock, g.inbox.Logger = config.Clock, config.Logger
	g.lock.Clock, g.lock.Logger = config.Clock, config.Logger
	g.backlog.Init(&g.lock, config.Concurrent)
	for code, paths := range config.Neighbours {
		n, err := g.newNeighbour(code, paths)
		if err != nil {
			return nil, fmt.Errorf("bisup: Neighbours[%d]: %w", code, err)
		}
		g.neighbours[code] = n
	}
	return g, nil
}

// Receive takes a message from a neighbour. One that lacks a parameter or is out
// of sequence is no error here: it gets the standard's treatment.
func (g *Gateway) Receive(from mtp3.PointCode, m Message) error {
	n := g.neighbours[from]
	switch {
	case n == nil:
		return ErrUnknownNeighbour
	case !m.Type.valid(), !m.Origin.Present && !m.Destination.Present: // annex A.3.1
		return ErrBadMessage
	}
	m = m.clone()
	return g.input(func() { n.receive(m) })
}

// Reset returns a path to idle at both ends, and lifts this end's blocking. Its
// calls end, and their dialogues are aborted. The path takes no call until the
// neighbour has acknowledged.
func (g *Gateway) Reset(neighbour mtp3.PointCode, vpci VPCI) error {
	return g.maintain(neighbour, vpci, (*path).reset)
}

// Block bars new calls from a path, in both directions, except test calls. Those
// that are on it stay up.
func (g *Gateway) Block(neighbour mtp3.PointCode, vpci VPCI) error {
	return g.maintain(neighbour, vpci, (*path).block)
}

// Unblock lifts this end's blocking, once the neighbour has acknowledged.
func (g *Gateway) Unblock(neighbour mtp3.PointCode, vpci VPCI) error {
	return g.maintain(neighbour, vpci, (*path).unblock)
}

func (g *Gateway) maintain(code mtp3.PointCode, vpci VPCI, procedure func(*path)) error {
	n := g.neighbours[code]
	if n == nil {
		return ErrUnknownNeighbour
	}
	p := n.byVPCI[vpci]
	if p == nil {
		return ErrUnknownPath
	}
	return g.input(func() { procedure(p) })
}

// Stats is a gateway's gauges.
type Stats struct {
	// Calls are those that the node is not yet done with.
	Calls int
	// Associations is how many SIDs are in use, for calls and for maintenance.
	Associations int
}

// Stats returns the gateway's gauges.
func (g *Gateway) Stats() Stats {
	return Stats{Calls: int(g.calls.Load()), Associations: int(g.associations.Load())}
}

// Close releases every call with cause 41, stops every timer, and frees every
// channel without awaiting RLC. An IAM that has had no IAA can get no REL, and is
// left to the reset after a restart. Close returns at once; the last actions follow.
func (g *Gateway) Close() {
	g.inbox.Lock()
	defer g.inbox.Unlock()
	if g.closed {
		return
	}
	g.closed = true
	g.queue(func() {
		for _, n := range g.neighbours {
			n.close()
		}
	})
}

func (g *Gateway) input(step func()) error {
	g.inbox.Lock()
	defer g.inbox.Unlock()
	switch {
	case g.closed:
		return ErrClosed
	case g.backlog.Full():
		return ErrOverload
	}
	g.queue(step)
	return nil
}

func (g *Gateway) queue(step func()) {
	g.backlog.Counter.Post(&g.inbox, func() {
		g.lock.Lock()
		defer g.lock.Unlock()
		step()
	})
}

// ask runs code of the host's in the middle of a step, which a panic must not
// leave half done.
func (g *Gateway) ask(host func()) {
	defer func() {
		if v := recover(); v != nil {
			g.config.Logger.Error("the host's Select or Resources panicked", "panic", v, "stack", string(debug.Stack()))
		}
	}()
	host()
}
