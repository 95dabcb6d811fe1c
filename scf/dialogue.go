package scf

import (
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// Service is service logic.
type Service interface {
	// Receive is given each message of a dialogue, in order, and must not block.
	// It may reply at once, later, or never. m is valid until it returns. Messages
	// of different dialogues may come at the same time.
	Receive(d *Dialogue, m *Message)
}

// ServiceFunc is a function as a [Service].
type ServiceFunc func(d *Dialogue, m *Message)

// Receive implements [Service].
func (f ServiceFunc) Receive(d *Dialogue, m *Message) { f(d, m) }

// Dialogue is a relationship with an SSF. It is safe for concurrent use.
type Dialogue struct {
	server  *Server
	profile *inap.Profile
	id      tcap.TransactionID

	mu           sync.Mutex
	tc           tcap.Dialogue
	model        history
	service      Service
	local, peer  sccp.Address
	remote       tcap.TransactionID
	sls          mtp3.SLS
	open, manual bool
	operations   [32]inap.Operation     // the latest that we invoked, by invoke id
	rawInvokes   map[tcap.InvokeID]bool // those sent as [Raw], which tc knows nothing of
	last         []byte                 // a manual server's last message

	heard  time.Duration
	timer  clock.Timer // runs while a result is awaited
	missed uint8       // activity tests in a row that got none
}

// ErrEnded is returned for a message on a dialogue that has ended.
var ErrEnded = errors.New("the dialogue has ended")

// ID returns the SCF's transaction id. It is zero until the dialogue begins.
func (d *Dialogue) ID() tcap.TransactionID { return d.id }

// RemoteID returns the SSF's transaction id, once that is known.
func (d *Dialogue) RemoteID() tcap.TransactionID {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.remote
}

// Profile returns the dialogue's dialect.
func (d *Dialogue) Profile() *inap.Profile { return d.profile }

// Clock returns the server's, for a service's own timers.
func (d *Dialogue) Clock() clock.Clock { return d.server.config.Clock }

// Logger returns the server's.
func (d *Dialogue) Logger() *slog.Logger { return d.server.config.Logger }

// Open reports whether the dialogue has begun, and not ended.
func (d *Dialogue) Open() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.open
}

// Established reports whether the dialogue is open, and both ends have spoken.
func (d *Dialogue) Established() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.tc.State() == tcap.Active
}

// HandOver gives the dialogue's later messages to another service, such as one
// that holds this call's own state.
func (d *Dialogue) HandOver(to Service) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.service = to
}

// Send invokes operations in one message: a TC-END if nothing more is expected
// after them, and otherwise a TC-CONTINUE (§15.1.1.1.2.1).
func (d *Dialogue) Send(operations ...inap.Argument) error {
	return d.sendIn(0, operations...)
}

func (d *Dialogue) sendIn(kind tcap.MessageType, operations ...inap.Argument) error {
	w := getWork()
	defer workPool.Put(w)
	w.message.Components = w.message.Components[:0]
	for _, op := range operations {
		w.message.Components = append(w.message.Components, Invoke(op))
	}
	return d.Transmit(Transmission{Type: kind, Components: w.message.Components})
}

// Refuse ends the dialogue with the error of an invocation (§15.1.1.2.1).
func (d *Dialogue) Refuse(id inap.InvokeID, code inap.ErrorCode) error {
	return d.Transmit(Transmission{Components: []Component{ReturnError(id, inap.Error{Code: code})}})
}

// Abort ends the dialogue with TC-U-ABORT.
func (d *Dialogue) Abort() error { return d.Transmit(Transmission{Type: tcap.Abort}) }

// Forget ends the dialogue and tells nobody: a prearranged end, or an SCF that
// has restarted.
func (d *Dialogue) Forget() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.tc.Drop()
	d.settle()
}

// invoked is where the operation of one of our invoke ids is noted.
func (d *Dialogue) invoked(id inap.InvokeID) *inap.Operation {
	return &d.operations[int(uint8(id))%len(d.operations)]
}

func (d *Dialogue) register() error {
	now := d.server.config.Clock.Now()
	if d.id, d.open = d.server.dialogues.Add(d, now); !d.open {
		return errors.New("no transaction id is free")
	}
	d.heard = now.Sub(d.server.epoch)
	d.server.opened.Add(1)
	return nil
}

func (d *Dialogue) unregister() {
	if d.open {
		d.open = false
		d.server.dialogues.Remove(d.id)
	}
}

// settle makes the table and the timer follow the transaction's state.
func (d *Dialogue) settle() {
	if d.tc.State() == tcap.Idle {
		d.unregister()
	}
	at, awaited := d.tc.Deadline()
	switch {
	case awaited && d.timer == nil:
		d.timer = d.server.config.Clock.AfterFunc(at-d.server.now(), d.expire)
	case awaited:
		d.timer.Reset(at - d.server.now())
	case d.timer != nil:
		d.timer.Stop()
	}
}
