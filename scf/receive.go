package scf

import (
	"errors"
	"log/slog"
	"slices"

	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// network is the server as SCCP's user.
type network struct{ *Server }

// StatusChanged implements [sccp.User].
func (network) StatusChanged() {}

// Notice implements [sccp.User]. A message that comes back means that the SSF
// is gone.
func (n network) Notice(u sccp.Unitdata, _ sccp.ReturnCause) {
	var m tcap.Message
	_ = m.Decode(u.Data) // the beginning has the id
	if d, ok := n.dialogues.Find(m.OTID); ok {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.abandon()
	}
}

// Unitdata implements [sccp.User].
func (n network) Unitdata(u sccp.Unitdata) {
	w := getWork()
	defer workPool.Put(w)
	err := w.wire.Decode(u.Data)
	if err == nil && w.wire.Type == tcap.Begin {
		n.accept(w, &u)
		return
	}
	d, found := n.dialogues.Find(w.wire.DTID)
	if err == nil && found && d.receive(w, &u) {
		return
	}
	if err != nil && found {
		d.Forget() // Q.774 table 7
	}
	abort, answerable := w.wire.Refusal(err)
	n.refuse(w, &u, &abort, answerable)
}

// refuse answers a message that no dialogue takes.
func (s *Server) refuse(w *work, u *sccp.Unitdata, abort *tcap.Message, answerable bool) {
	s.refused.Add(1)
	s.trace(w.describe(nil, &w.wire, u))
	if !answerable {
		return
	}
	w.octets = abort.Append(w.octets[:0])
	reply := sccp.Unitdata{Called: u.Calling, Calling: u.Called, SLS: u.SLS, Priority: highPriority, Data: w.octets}
	if err := s.endpoint.Send(reply); err != nil {
		s.config.Logger.Warn("an abort could not be sent", slog.Any("error", err))
		return
	}
	m := w.describe(nil, abort, &reply)
	m.Sent = true
	s.trace(m)
}

func (s *Server) trace(m *Message) {
	if s.config.Trace != nil {
		defer s.survive(nil)
		s.config.Trace(m)
	}
}

// accept opens the dialogue that a Begin asks for.
func (s *Server) accept(w *work, u *sccp.Unitdata) {
	m := &w.wire
	context, known := s.contextFor(m.Dialogue.Context, u.Called.PointCode, u.Calling.PointCode)
	d := s.Open(u.Called, u.Calling, context.profile)
	d.mu.Lock()
	err := d.register()
	if err == nil {
		err = d.tc.Accept(d.id, context.name, m, d.heard)
	}
	if err == nil && known {
		d.remote, d.sls = m.OTID, u.SLS
		d.serve(w, u)
		return
	}
	abort := tcap.Message{Type: tcap.Abort, DTID: m.OTID, ProviderAbort: true, PAbortCause: tcap.ResourceLimitation}
	if err == nil {
		abort = d.tc.Refuse(context.name) // §15.1.1.3.6
	} else if errors.Is(err, tcap.ErrAbnormalDialogue) {
		abort, _ = d.tc.Abort()
	}
	d.unregister()
	d.mu.Unlock()
	s.refuse(w, u, &abort, true)
}

// receive reports false if w.wire is not this dialogue's after all.
func (d *Dialogue) receive(w *work, u *sccp.Unitdata) bool {
	d.mu.Lock()
	now, first := d.server.now(), d.tc.State() == tcap.InitiationSent
	replies := d.repliesToRaw(w.wire.Components)
	err := d.tc.Receive(&w.wire, now)
	if errors.Is(err, tcap.ErrStranger) {
		d.mu.Unlock()
		return false
	}
	for i, c := range replies {
		w.wire.Components[i] = c
	}
	if first {
		d.remote, d.peer = w.wire.OTID, u.Calling
	}
	d.heard, d.missed = now, 0
	if err != nil {
		w.wire.Components = w.wire.Components[:0]
		defer d.complain(d.Abort)
	}
	d.serve(w, u)
	return true
}

// serve gives w.wire to the service. It unlocks the dialogue, so that the
// service can reply at once or later by the same methods.
func (d *Dialogue) serve(w *work, u *sccp.Unitdata) {
	m := w.describe(d, &w.wire, u)
	for i := range w.wire.Components {
		m.Components = append(m.Components, d.read(&w.wire.Components[i]))
		d.model.receive(&m.Components[i])
	}
	d.model.confirm()
	d.settle()
	service, manual := d.service, d.manual
	d.server.trace(m)
	d.mu.Unlock()
	if manual {
		d.give(service, m)
	} else {
		d.run(service, m)
	}
}

// Automate gives a manual dialogue, from the message m on, to a service that
// counts on the server's own replies.
func (d *Dialogue) Automate(service Service, m *Message) {
	d.mu.Lock()
	d.service, d.manual = service, false
	d.mu.Unlock()
	d.run(service, m)
}

// run gives m to the service, and makes the replies that are not its affair.
func (d *Dialogue) run(service Service, m *Message) {
	invalid := slices.IndexFunc(m.Components, func(c Component) bool { return c.Type == tcap.Invalid })
	switch {
	case m.Type == tcap.Continue && len(m.Components) == 0: // §15.1.1.1.2.3
	case invalid >= 0 && m.Type != tcap.End:
		d.server.refused.Add(1)
		c := &m.Components[invalid]
		d.complain(func() error { return d.Transmit(Transmission{Components: []Component{Reject(c.InvokeID, c.Problem)}}) })
	default:
		d.give(service, m)
		d.complain(d.endIfIdle)
	}
}

// endIfIdle ends a dialogue from which nothing more is expected. That is also
// how the last disconnect report is acknowledged (§15.1.1.1.1.1).
func (d *Dialogue) endIfIdle() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.open || !d.model.idle() {
		return nil
	}
	if d.tc.State() == tcap.InitiationReceived { // a lone report has a prearranged end
		d.tc.Drop()
		d.settle()
		return nil
	}
	return d.transmit(&Transmission{Type: tcap.End})
}

// complain logs the failure of a message whose sender has nobody to tell.
func (d *Dialogue) complain(send func() error) {
	if err := send(); err != nil && !errors.Is(err, ErrEnded) {
		d.server.config.Logger.Warn("a message was not sent", slog.Any("dialogue", d.id), slog.Any("error", err))
	}
}
