package ssf

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// How the package is built
//
// Package cpb decides what happens to a call. This package gives it a lock, a
// timer and a network. A call has no goroutine, and every input takes one path:
//
//  1. A hook (hooks.go), a message (receive.go) or the timer locks the call, and
//     gives the input to cpb. That is one step (step.go).
//  2. The step's messages are coded and sent (transmit.go), and its actions are
//     queued in the call's mailbox (mailbox.go).
//  3. Once the call is unlocked, a worker (workers.go) gives them to the handler.
//
// A report is an operation that tells the SCF what has happened, and a bill may
// depend on it. So it reaches the SCF, or the host gets it back as Unreported:
//
//   - reports.go remembers the reports that a dialogue has sent.
//   - outbox.go keeps those that the link cannot take, and tries them again.
//   - returned.go serves those that the network returns or the SCF refuses. If
//     their dialogue has ended by then, a stand-in for it is made to do that.

// Node is one service switching function. It is safe for concurrent use.
type Node struct {
	config   Config
	clock    clock.Clock
	epoch    time.Time
	env      cpb.Environment
	scfs     map[string]*scf
	servers  atomic.Pointer[[]*server] // of all the SCFs
	triggers atomic.Pointer[dp.Table]

	endpoint  *sccp.Endpoint
	dialogues *tcap.Table[*dialogue]
	workers   *workers
	outbox    outbox
	recent    recent
	auditor   auditor
	admission admission
	log       logger
	counters  counters

	stopping  atomic.Bool // no dialogue opens
	aborting  atomic.Bool // aborts wait for room in the link's queue
	closing   atomic.Bool // no report waits
	mu        sync.Mutex
	changed   chan struct{} // closed, and replaced, when a waiter should look again
	closeOnce sync.Once
}

// ErrClosed is returned by [Node.WaitReady] once the node is stopping.
var ErrClosed = errors.New("ssf: the node is closed")

// New checks config, whose errors name the field, and starts a node. It does
// not wait for the link: until an SCF is reachable, calls that need it get their
// failure treatment. After an error, the link is still the caller's to close.
func New(config Config) (*Node, error) {
	n, err := assemble(config)
	if err != nil {
		return nil, err
	}
	if err := n.endpoint.Start(); err != nil {
		return nil, fmt.Errorf("ssf: Link: %w", err)
	}
	n.auditor.start(n)
	return n, nil
}

// Check returns the error that [New] would find in c, but starts nothing and
// needs no Link.
func (c Config) Check() error {
	c.Link = struct{ mtp3.Link }{}
	_, err := assemble(c)
	return err
}

// assemble builds a node without touching its link or starting a timer.
func assemble(config Config) (*Node, error) {
	config, err := config.withDefaults()
	if err != nil {
		return nil, fmt.Errorf("ssf: %w", err)
	}
	n := &Node{
		config:    config,
		clock:     config.Clock,
		epoch:     config.Clock.Now(),
		scfs:      map[string]*scf{},
		dialogues: tcap.NewTable[*dialogue](config.TransactionIDs),
		workers:   newWorkers(config.Clock),
		admission: newAdmission(config.Limits),
		log:       newLogger(config),
		changed:   make(chan struct{}),
		env: cpb.Environment{
			Profiles:     map[string]*inap.Profile{},
			Causes:       config.Causes,
			Capabilities: config.Capabilities,
			Resources:    config.Resources,
			Timers:       config.Timers.core(),
			Options:      map[string]cpb.Options{},
			MaxTriggers:  config.Limits.Triggers,
		},
	}
	n.outbox.clock = config.Clock
	for _, name := range slices.Sorted(maps.Keys(config.SCFs)) {
		n.addSCF(name, config.SCFs[name])
	}
	if err := n.setNumbering(config); err != nil {
		return nil, err
	}
	if err := n.SetTriggers(config.Triggers); err != nil {
		return nil, err
	}
	n.config.Triggers, n.config.SCFs = nil, nil
	if n.endpoint, err = sccp.NewEndpoint(config.Link, config.sccp(), network{n}); err != nil {
		return nil, fmt.Errorf("ssf: %w", err)
	}
	return n, nil
}

// instant puts t on the core's time scale.
func (n *Node) instant(t time.Time) cpb.Instant { return cpb.Instant(1).Add(t.Sub(n.epoch)) }

// Ready reports whether every SCF has a reachable server.
func (n *Node) Ready() bool {
	for _, s := range n.scfs {
		if !s.reachable(n.endpoint) {
			return false
		}
	}
	return !n.stopping.Load()
}

// WaitReady waits until [Node.Ready] is true. Its error names each SCF that is
// not reachable, and the cause as far as the link knows it.
func (n *Node) WaitReady(ctx context.Context) error {
	if err := n.wait(ctx, func() bool { return n.Ready() || n.stopping.Load() }); err != nil {
		return fmt.Errorf("ssf: %w: %w", n.whyUnready(), err)
	}
	if n.stopping.Load() {
		return ErrClosed
	}
	return nil
}

func (n *Node) wait(ctx context.Context, condition func() bool) error {
	for {
		n.mu.Lock()
		changed := n.changed
		n.mu.Unlock()
		if condition() {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

func (n *Node) wake() {
	n.mu.Lock()
	defer n.mu.Unlock()
	close(n.changed)
	n.changed = make(chan struct{})
}
