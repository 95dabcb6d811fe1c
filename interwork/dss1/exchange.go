package dss1

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/backlog"
	"github.com/gossf/gossf/interwork/internal/serial"
	"github.com/gossf/gossf/ssf"
)

// The errors of an [Exchange]. A method that returns one has changed nothing.
var (
	ErrUnknownAccess = errors.New("dss1: no such access")
	// ErrUnknownLink is harmless after a signal that ends a link: the two crossed.
	ErrUnknownLink = errors.New("dss1: no such link")
	ErrBadSignal   = errors.New("dss1: the signal does not suit its link")
	ErrOverload    = errors.New("dss1: too many actions are waiting")
	ErrClosed      = errors.New("dss1: the exchange is closed")
)

// Exchange is the call control of a local exchange's accesses. It is safe for
// concurrent use.
type Exchange struct {
	config  Config
	plan    ssf.Numbering
	backlog backlog.Queue[subject]

	lock     serial.Lock
	closed   bool
	accesses map[AccessID]*access
	lines    map[string]*line // by significant digits
	links    map[Link]linkEnd
	lastLink uint64
	lastCall uint64
	stats    Stats
}

// linkEnd is what a link leads to: a side of a call, or an end of a request.
type linkEnd interface {
	// signalled reports whether the signal is one that the link can bring.
	signalled(Signal) bool
	home() *access
	close()
}

// New checks config, whose errors name the field, and returns an idle exchange.
func New(config Config) (*Exchange, error) {
	if err := config.fill(); err != nil {
		return nil, fmt.Errorf("dss1: %w", err)
	}
	config.EmergencyNumbers = slices.Clone(config.EmergencyNumbers)
	x := &Exchange{config: config, plan: config.Node.Numbering(), accesses: map[AccessID]*access{}, lines: map[string]*line{}, links: map[Link]linkEnd{}}
	x.lock.Clock, x.lock.Logger = config.Clock, config.Logger
	x.backlog.Init(&x.lock, config.Concurrent)
	for _, id := range slices.Sorted(maps.Keys(config.Accesses)) {
		if err := x.addAccess(id, config.Accesses[id]); err != nil {
			return nil, fmt.Errorf("dss1: Accesses[%d].%w", id, err)
		}
	}
	return x, nil
}

// Receive takes a message from a user. One that lacks an information element or
// is out of sequence is no error here: it gets Q.931's treatment.
func (x *Exchange) Receive(from AccessID, m Message) error {
	return x.onAccess(from, func(a *access) { a.receive(m) })
}

// Restart tells the exchange that an access has lost its calls: after a RESTART,
// or a failure of its data link. Nothing is sent to the user about them. Their
// other sides are released with cause 41, and their dialogues aborted.
func (x *Exchange) Restart(id AccessID) error { return x.onAccess(id, (*access).restart) }

func (x *Exchange) onAccess(id AccessID, step func(*access)) error {
	x.lock.Lock()
	defer x.lock.Unlock()
	a := x.accesses[id]
	if a == nil {
		return ErrUnknownAccess
	}
	if err := x.refusal(); err != nil {
		return err
	}
	step(a)
	a.settle()
	return nil
}

// Signal takes a signal from the rest of the network.
func (x *Exchange) Signal(s Signal) error {
	x.lock.Lock()
	defer x.lock.Unlock()
	if err := x.refusal(); err != nil {
		return err
	}
	end, opens := x.links[s.Link], s.Kind == SignalSetup || s.Kind == SignalRequest
	switch {
	case opens && (end != nil || !s.Link.Incoming || s.Link.ID == 0):
		return ErrBadSignal
	case s.Kind == SignalSetup:
		x.terminate(s)
	case s.Kind == SignalRequest:
		x.enqueue(s)
	case end == nil:
		return ErrUnknownLink
	case !end.signalled(s):
		return ErrBadSignal
	default:
		end.home().settle()
	}
	return nil
}

func (x *Exchange) refusal() error {
	switch {
	case x.closed:
		return ErrClosed
	case x.backlog.Full():
		return ErrOverload
	}
	return nil
}

// Stats is an exchange's gauges.
type Stats struct {
	// Calls are those that the node is not yet done with. One between two of the
	// exchange's own users counts twice.
	Calls int
	// CallReferences and Links are those in use.
	CallReferences, Links int
	// Retained counts the failed calls for which CCBS can be requested, Requests
	// those that the exchange's users have made, and Queued those toward them.
	Retained, Requests, Queued int
}

// Stats returns the exchange's gauges.
func (x *Exchange) Stats() Stats {
	x.lock.Lock()
	defer x.lock.Unlock()
	stats := x.stats
	stats.Links = len(x.links)
	return stats
}

// Close releases every call with cause 41, ends every CCBS request, and stops
// every timer. It returns at once; the last actions follow.
func (x *Exchange) Close() {
	x.lock.Lock()
	defer x.lock.Unlock()
	x.closed = true
	for _, a := range x.accesses {
		a.close()
	}
	for _, end := range x.links {
		end.close()
	}
}

// openLink numbers an outgoing link. No number is used twice, so a late signal
// never meets another call.
func (x *Exchange) openLink(end linkEnd) Link {
	x.lastLink++
	link := Link{ID: x.lastLink}
	x.links[link] = end
	return link
}

var temporaryFailure = inap.CauseTemporaryFailure.Indicators()
