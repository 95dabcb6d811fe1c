package ssf

import (
	"errors"
	"slices"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// The message priorities of JT-Q1238.2-b appendix I: under congestion, new
// dialogues are lost before those in progress.
const (
	lowPriority  mtp3.Priority = 1
	highPriority mtp3.Priority = 2
)

// transmit turns one of the core's messages into TCAP, and sends it.
func (c *Call) transmit(w *work, m cpb.Message) {
	if m.Kind == cpb.Begin {
		if fault, reason := c.begin(w, m); fault != NoFault {
			c.giveBack(w, reportsIn(m), fault, reason)
			w.failures = append(w.failures, failure{m.Association, fault, reason})
		}
		return
	}
	d := c.dialogueOf(m.Association)
	if d == nil {
		return // it never opened
	}
	if err := d.encode(w, m); err != nil {
		c.warn(w, d, "a component could not be coded, and was not sent", err)
	}
	if w.refusal.dialogue == d {
		w.components, w.refusal = append(w.components, w.refusal.component), refusal{}
	}
	var message tcap.Message
	var ok bool
	over := d.State() == tcap.Idle
	switch m.Kind {
	case cpb.Continue:
		message, ok = d.Continue(w.components)
	case cpb.End:
		message, ok = d.End(w.components)
	default:
		message, ok = d.Abort()
	}
	waits := asks(m)
	if waits {
		d.asked = w.step.Now
	}
	if ok {
		if err := c.dispatch(w, d, &message, priority(m)); err != nil {
			c.remark(w, d, "a message could not be sent", err)
			if waits { // no point in waiting for Tssf
				w.failures = append(w.failures, failure{m.Association, sendFault(err), sendReason(err)})
			}
		}
	} else if over && w.endOf != d {
		c.giveBack(w, w.reports, FaultAborted, dialogueEnded)
	}
	if d.closed = m.Kind != cpb.Continue; d.closed && !d.isWaiting() {
		c.unregister(d)
	}
}

// asks reports whether the call waits for an answer to m.
func asks(m cpb.Message) bool {
	return m.Kind == cpb.Continue && slices.ContainsFunc(m.Components, func(c cpb.Component) bool {
		switch op := c.Argument.(type) {
		case *inap.EventReportBCSM:
			return !op.Notification
		case *inap.EventNotificationCharging:
			return op.Request
		case *inap.EventReportFacility, *inap.ComponentReceived:
			return true
		}
		return false
	})
}

func priority(m cpb.Message) mtp3.Priority {
	if len(m.Components) == 1 && m.Components[0].Operation == inap.OpActivityTest {
		return lowPriority
	}
	return highPriority
}

func sendFault(err error) Fault {
	if errors.Is(err, mtp3.ErrQueueFull) {
		return FaultOverload
	}
	return FaultUnreachable
}

// begin opens a dialogue, if overload control allows it, with the best server
// that takes the message.
func (c *Call) begin(w *work, m cpb.Message) (Fault, Reason) {
	n, urgent := c.node, c.model.Setup().Priority
	scf := n.scfs[m.Association.Trigger().SCF]
	chosen, fault := w.server, NoFault
	if chosen == nil && !urgent {
		chosen = scf.trial(n.endpoint, w.step.Now)
	}
	if chosen == nil {
		chosen, fault = scf.choose(n.endpoint, w.step.Now, urgent, nil)
	}
	if fault == NoFault {
		fault = n.admission.admit(w.step.Time, n.dialogues.Len(), urgent)
	}
	if n.stopping.Load() {
		fault = FaultShutdown
	}
	if fault != NoFault {
		return fault, Reason{}
	}
	d := &dialogue{call: c, association: m.Association, server: chosen, asked: w.step.Now}
	d.opening, d.key = m.Components[0].Argument.Operation(), m.Association.Trigger().Key
	if err := d.encode(w, m); err != nil {
		return FaultCallData, Reason{Code: "uncodable", Detail: "the call's data cannot be sent to the SCF: " + err.Error()}
	}
	id, fault := c.register(w, d)
	if fault != NoFault {
		return fault, Reason{}
	}
	message := d.Begin(id, scf.context(d.opening), w.components)
	for tried := []*server(nil); ; {
		d.server, d.peer = chosen, chosen.Address
		err := c.send(w, d, &message, c.beginPriority())
		if err == nil {
			return NoFault, Reason{}
		}
		tried = append(tried, chosen)
		if chosen, fault = scf.choose(n.endpoint, w.step.Now, urgent, tried); fault != NoFault {
			return sendFault(err), sendReason(err)
		}
	}
}

func (c *Call) beginPriority() mtp3.Priority {
	if c.model.Setup().Priority {
		return highPriority
	}
	return lowPriority
}

// beginElsewhere offers a Begin that the network has returned to another
// server. No service has seen it, so that is safe.
func (c *Call) beginElsewhere(w *work, d *dialogue, begin *tcap.Message) bool {
	avoided := func(v *server) bool { return v.health.avoided() }
	next, fault := d.server.scf.best(c.node.endpoint, w.step.Now, c.model.Setup().Priority, avoided)
	if fault != NoFault {
		return false
	}
	d.server, d.peer = next, next.Address
	return c.send(w, d, begin, c.beginPriority()) == nil
}

// send sends a message that carries no report.
func (c *Call) send(w *work, d *dialogue, m *tcap.Message, level mtp3.Priority) error {
	w.octets = m.Append(w.octets[:0])
	return c.sendParcel(w, d, m, &parcel{octets: w.octets, priority: level})
}

// sendParcel sends the message m, which p has coded.
func (c *Call) sendParcel(w *work, d *dialogue, m *tcap.Message, p *parcel) error {
	err := c.node.endpoint.Send(sccp.Unitdata{
		Called: d.peer, SLS: sls(d.LocalID()), Priority: p.priority, Data: p.octets,
		ReturnOnError: m.Type == tcap.Begin || m.Type == tcap.Continue || len(p.reports) > 0,
	})
	if err == nil {
		d.noteSent(m.Type, p.reports, w.step.Now)
		c.record(w, d, SentEvent, m, p.octets)
	}
	return err
}
