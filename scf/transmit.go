package scf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// The message priorities of appendix I.
const (
	lowPriority  mtp3.Priority = 1
	highPriority mtp3.Priority = 2
)

// Transmission is a message to send.
type Transmission struct {
	// Type is Begin, Continue, End or Abort. Left zero, it is chosen as in
	// [Dialogue.Send].
	Type       tcap.MessageType
	Components []Component
	// PAbortCause makes an Abort one from TCAP itself.
	PAbortCause inap.Optional[tcap.PAbortCause]
	// From, if set, is the SCF's address from now on.
	From sccp.Address
	// Misbehave sends the message even though an SCF must not.
	Misbehave bool
}

// ErrMisbehaviour is wrapped by the error for a message that an SCF must not
// send.
var ErrMisbehaviour = errors.New("an SCF must not send this")

// Transmit sends a message. One that is refused has changed nothing.
func (d *Dialogue) Transmit(t Transmission) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.transmit(&t)
}

func (d *Dialogue) transmit(t *Transmission) error {
	if !d.open && !d.id.IsZero() && !t.Misbehave {
		return ErrEnded
	}
	w := getWork()
	defer workPool.Put(w)
	components, err := d.prepare(w, t)
	if err != nil {
		return err
	}
	next, fault := d.model.try(d.profile, components)
	kind := cmp.Or(t.Type, d.primitive(&next, components))
	if (kind == tcap.Begin) != d.id.IsZero() {
		return errors.New("a TC-BEGIN is a dialogue's first message, and no other is")
	}
	if fault = cmp.Or(fault, d.checkPrimitive(kind, components)); fault != nil && !t.Misbehave {
		return fmt.Errorf("%w: %w", ErrMisbehaviour, fault)
	}
	if err := d.invoke(w, components); err != nil {
		return err
	}
	d.model.commit(next, components)
	m, err := d.envelop(kind, components)
	if err != nil {
		return err
	}
	if t.PAbortCause.Present {
		m = tcap.Message{Type: tcap.Abort, DTID: m.DTID, ProviderAbort: true, PAbortCause: t.PAbortCause.Value}
	}
	d.local = cmp.Or(t.From, d.local)
	d.settle()
	if m.Type != tcap.Begin && m.DTID.IsZero() {
		return nil // the SSF has not replied yet, so the end is local
	}
	w.encode(&m, components)
	return d.send(w, &m, components, w.octets)
}

// prepare copies t's components, and gives each both its value and its coding.
func (d *Dialogue) prepare(w *work, t *Transmission) ([]Component, error) {
	w.message.Components, w.parameters = append(w.message.Components[:0], t.Components...), w.parameters[:0]
	for i := range w.message.Components {
		c, b := &w.message.Components[i], w.parameters
		var err error
		switch {
		case c.Type == tcap.Invoke && c.Argument != nil:
			op, ok := d.profile.Define(c.Operation)
			if !ok {
				return nil, fmt.Errorf("profile %v has no %v", d.profile, c.Operation)
			}
			c.Code = op.Code
			b, err = d.profile.AppendArgument(b, c.Argument)
		case c.Type == tcap.ReturnError && c.Error.Code != 0:
			c.Code, b, err = d.profile.AppendError(b, c.Error)
		case c.Type == tcap.Invoke:
			d.identify(c)
			continue
		default:
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("%v: %w", c, err)
		}
		c.Parameter, w.parameters = b[len(w.parameters):], b
	}
	return w.message.Components, nil
}

// identify reads an invocation that was given coded, as far as it can be read.
func (d *Dialogue) identify(c *Component) {
	if op, ok := d.profile.Lookup(c.Code); ok {
		c.Operation = op.Operation
		if arg, err := d.profile.ParseArgument(op.Operation, c.Parameter); err == nil {
			c.Argument = arg
		}
	}
}

// primitive chooses the type of a message (§15.1.1.1.2.1, §15.1.1.2.1).
func (d *Dialogue) primitive(next *model, components []Component) tcap.MessageType {
	switch {
	case d.id.IsZero():
		return tcap.Begin
	case next.idle() || hasRefusal(components):
		return tcap.End
	}
	return tcap.Continue
}

// unknownTimer is the invoke timer of an operation that the profile lacks.
const unknownTimer = 10 * time.Second

// invoke starts the invocations, and so gives them their ids.
func (d *Dialogue) invoke(w *work, components []Component) error {
	w.components = w.components[:0]
	for i := range components {
		c := &components[i]
		wire := tcap.Component{
			Type: c.Type, InvokeID: tcap.InvokeID(c.InvokeID), Code: tcap.Code(c.Code), Parameter: c.Parameter, Problem: c.Problem,
		}
		if c.Type == tcap.Invoke {
			class, timer := tcap.ReportsFailure, unknownTimer
			if op, ok := d.profile.Define(c.Operation); ok {
				class, timer = tcap.Class(op.Class), op.Timer
			}
			var err error
			if wire, err = d.tc.Invoke(wire.Code, class, c.Parameter, d.server.now(), timer); err != nil {
				return err
			}
			c.InvokeID = inap.InvokeID(wire.InvokeID)
			*d.invoked(c.InvokeID) = c.Operation
			delete(d.rawInvokes, wire.InvokeID)
		}
		if c.raw != nil {
			d.noteRawInvokes(c.raw)
		}
		wire.Linked, wire.LinkedID = c.LinkedID.Present, tcap.InvokeID(c.LinkedID.Value)
		w.components = append(w.components, wire)
	}
	return nil
}

// envelop moves the transaction on, and returns its message without components.
func (d *Dialogue) envelop(kind tcap.MessageType, components []Component) (m tcap.Message, err error) {
	switch kind {
	case tcap.Begin:
		if err := d.register(); err != nil {
			return m, err
		}
		var first inap.Operation
		if len(components) > 0 {
			first = components[0].Operation
		}
		m = d.tc.Begin(d.id, []byte(d.profile.ContextFor(first)), nil)
	case tcap.Continue:
		m, _ = d.tc.Continue(nil)
		m.OTID = d.id // even on a dialogue that has ended
	case tcap.End:
		m, _ = d.tc.End(nil)
	default:
		m, _ = d.tc.Abort()
	}
	return m, nil
}

// encode codes m with w.components into w.octets.
func (w *work) encode(m *tcap.Message, components []Component) {
	if !slices.ContainsFunc(components, func(c Component) bool { return c.raw != nil }) {
		m.Components = w.components
		w.octets = m.Append(w.octets[:0])
		return
	}
	// Package tcap writes only sound components, so the portion is made here.
	b, message := ber.Open(w.octets[:0], ber.Application|ber.Tag(m.Type))
	b, portion := ber.Open(append(b, contents(m.Append(nil))...), componentPortion)
	for i, c := range components {
		if c.raw == nil {
			alone := tcap.Message{Type: tcap.Unidirectional, Components: w.components[i : i+1]}
			c.raw = contents(contents(alone.Append(nil)))
		}
		b = append(b, c.raw...)
	}
	w.octets = ber.Close(ber.Close(b, portion), message)
}

// contents returns those of an element that package tcap has just written.
func contents(element []byte) []byte {
	e, _, _ := ber.Read(element)
	return e.Contents
}

func (d *Dialogue) send(w *work, m *tcap.Message, components []Component, octets []byte) error {
	u := sccp.Unitdata{
		Called: d.peer, Calling: cmp.Or(d.local, d.server.config.Address), SLS: d.sls, Priority: highPriority,
		ReturnOnError: m.Type == tcap.Begin || m.Type == tcap.Continue, Data: octets,
	}
	if len(components) == 1 && components[0].Operation == inap.OpActivityTest {
		u.Priority = lowPriority
	}
	if d.manual {
		d.last = slices.Clone(octets)
	}
	if d.server.config.Trace != nil {
		sent := w.describe(d, m, &u)
		sent.Sent, sent.Components = true, components
		d.server.trace(sent)
	}
	return d.server.endpoint.Send(u)
}

// SendOctets misbehaves: it sends octets in place of a TC message. The
// dialogue's state takes no account of them.
func (d *Dialogue) SendOctets(octets []byte) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	w := getWork()
	defer workPool.Put(w)
	_ = w.wire.Decode(octets) // for the trace, which takes what there is
	return d.send(w, &w.wire, nil, octets)
}

// Repeat misbehaves: it sends a manual server's last message again, as a faulty
// network might.
func (d *Dialogue) Repeat() error {
	d.mu.Lock()
	last := d.last
	d.mu.Unlock()
	if last == nil {
		return errors.New("there is no message to repeat")
	}
	return d.SendOctets(last)
}
