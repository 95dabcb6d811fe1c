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
		c.recorder.asked(m.Association, w.step.Time)
		if refused := c.begin(w, m); refused != nil {
			c.giveBack(w, reportsIn(m), refused.fault, refused.reason)
			w.failures = append(w.failures, failure{m.Association, refused.fault, refused.reason})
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
	message.Dialogue.NoVersion = d.server.scf.NoProtocolVersion
	waits := asks(m)
	if waits {
		d.asked = w.step.Now
	}
	if ok {
		if err := c.dispatch(w, d, &message, priority(m)); err != nil {
			c.remark(w, d, "a message could not be sent", err)
			if m.Kind == cpb.Abort && c.node.aborting.Load() {
				c.node.counters.untold.Add(1)
			}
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

// send sends a message that carries no report.
func (c *Call) send(w *work, d *dialogue, m *tcap.Message, level mtp3.Priority) error {
	w.octets = m.Append(w.octets[:0])
	return c.sendCoded(w, d, m, &codedMessage{octets: w.octets, priority: level})
}

// sendCoded sends the message m, which p has coded.
func (c *Call) sendCoded(w *work, d *dialogue, m *tcap.Message, p *codedMessage) (err error) {
	u := sccp.Unitdata{
		Called: d.peer, SLS: sls(d.LocalID()), Priority: p.priority, Data: p.octets,
		ReturnOnError: m.Type == tcap.Begin || m.Type == tcap.Continue || len(p.reports) > 0,
	}
	if m.Type == tcap.Begin {
		u.Withdrawn = &d.withdrawn
	}
	routes := d.routes(make([]mtp3.PointCode, 0, 4))
	for n := range routes {
		u.Called.PointCode = routes[(n+int(d.detours))%len(routes)]
		if n < len(routes)-1 && !c.node.endpoint.Status(u.Called).Available {
			continue // which spares the counters a failure
		}
		if err = c.node.endpoint.Send(u); err == nil {
			d.noteSent(m.Type, p.reports, w.step.Now)
			c.record(w, d, SentEvent, m, p.octets)
			return nil
		}
	}
	return err
}
