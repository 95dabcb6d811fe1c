package sccp

import (
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport/mtp3"
)

// Unitdata is the parameters of N-UNITDATA.
type Unitdata struct {
	Called, Calling Address
	// SLS keeps the messages that share it in order.
	SLS      mtp3.SLS
	Priority mtp3.Priority
	// ReturnOnError asks for the message back if it cannot be delivered.
	ReturnOnError bool
	Data          []byte
	// Withdrawn is as in [mtp3.Packet], and holds for every segment.
	Withdrawn *atomic.Bool
}

// User receives an endpoint's indications, possibly on several goroutines. The
// endpoint holds no lock meanwhile, so the User may call any method but Close.
// Data is valid only during the call.
type User interface {
	// Unitdata delivers a message. Its Calling serves as the Called of a reply.
	Unitdata(u Unitdata)
	// Notice brings back a message that was not delivered, addressed as it was
	// sent: Called is the party that was not reached. Data may be only the
	// start of what was sent. A message that the link took and could not send
	// comes back with [MTPFailure], whether or not it had ReturnOnError.
	Notice(u Unitdata, cause ReturnCause)
	// StatusChanged says that [Endpoint.Status] may have a new answer.
	StatusChanged()
}

// Endpoint is the SCCP of one local subsystem. It is safe for concurrent use.
type Endpoint struct {
	cfg  Config
	link mtp3.Link
	out  outlet
	user User

	counters      counters
	log           quietLog
	nextReference atomic.Uint32
	heardIn       atomic.Uint32 // a network indicator, for Config.AnyPointCode
	closed        atomic.Bool
	troubled      atomic.Bool    // a subsystem is prohibited or congested; spares each message the lock
	expiring      sync.WaitGroup // the timers that are running their functions

	mu           sync.RWMutex
	reassemblies map[reassemblyKey]*reassembly
	prohibited   map[subsystem]*statusTest
	congested    map[mtp3.PointCode]*congestion
}

// NewEndpoint returns an endpoint on link, which it does not start. An error
// about cfg begins with the name of the field at fault.
func NewEndpoint(link mtp3.Link, cfg Config, user User) (*Endpoint, error) {
	switch {
	case link == nil:
		return nil, errors.New("Link: is required")
	case user == nil:
		return nil, errors.New("User: is required")
	}
	cfg = cfg.withDefaults()
	if err := cfg.check(); err != nil {
		return nil, err
	}
	e := &Endpoint{
		cfg: cfg, link: link, user: user,
		out:          outlet{link, cfg.Local.PointCode, cfg.Format, cfg.Network},
		log:          quietLog{logger: cfg.Logger, clock: cfg.Clock},
		reassemblies: map[reassemblyKey]*reassembly{},
		prohibited:   map[subsystem]*statusTest{},
		congested:    map[mtp3.PointCode]*congestion{},
	}
	e.heardIn.Store(uint32(cfg.Network))
	// A peer may still hold segments from before a restart.
	e.nextReference.Store(uint32(cfg.Clock.Now().UnixMicro()))
	return e, nil
}

// Start starts the link. It is called once, and does not wait for the network.
func (e *Endpoint) Start() error {
	if e.closed.Load() {
		return mtp3.ErrClosed
	}
	return e.link.Start(linkUser{e})
}

// Close stops the endpoint's timers and closes the link. Closing again does
// nothing.
func (e *Endpoint) Close() error {
	e.mu.Lock()
	again := e.closed.Swap(true)
	for key, r := range e.reassemblies {
		e.endReassembly(key, r)
	}
	e.forget(mtp3.Event{Wildcard: mtp3.AnyDestination})
	e.mu.Unlock()
	if again {
		return nil
	}
	err := e.link.Close()
	e.expiring.Wait()
	return err
}

// after starts a timer whose function Close either prevents or waits for.
func (e *Endpoint) after(d time.Duration, f func()) clock.Timer {
	return e.cfg.Clock.AfterFunc(d, func() {
		e.mu.Lock()
		if e.closed.Load() {
			e.mu.Unlock()
			return
		}
		e.expiring.Add(1)
		e.mu.Unlock()
		defer e.expiring.Done()
		f()
	})
}

// linkUser keeps the link's indications out of the endpoint's API.
type linkUser struct{ e *Endpoint }

func (u linkUser) Receive(p mtp3.Packet)  { u.e.receive(p) }
func (u linkUser) Retrieve(p mtp3.Packet) { u.e.retrieve(p) }
func (u linkUser) Notify(ev mtp3.Event)   { u.e.notify(ev) }
func (u linkUser) Logger() *slog.Logger   { return u.e.cfg.Logger }
