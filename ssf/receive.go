package ssf

import (
	"errors"
	"log/slog"
	"time"

	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// network is the node as SCCP's user. It keeps these methods out of the API.
type network struct{ *Node }

// StatusChanged implements [sccp.User].
func (n network) StatusChanged() {
	n.wake()
	n.outbox.wake()
}

// Unitdata implements [sccp.User].
func (n network) Unitdata(u sccp.Unitdata) {
	w := getWork()
	defer workPool.Put(w)
	m := &w.received
	err := m.Decode(u.Data)
	d, found := n.dialogues.Find(m.DTID)
	switch {
	case err != nil:
		n.refuse(w, u.Calling, err)
		if found { // Q.774 table 7: both ends give the transaction up
			d.call.drop(w, d, err)
		}
	case m.Type == tcap.Begin:
		n.accept(w, u)
	case m.Type == tcap.Unidirectional:
		n.refuse(w, u.Calling, errors.New("INAP has no unidirectional messages"))
	case found && d.call.receive(w, d, u), n.receiveLate(m, u.Calling):
	default:
		n.refuse(w, u.Calling, nil)
	}
}

// refuse answers a message that is faulty or, if err is nil, that belongs to no
// dialogue. The latter is no fault of the SCF's: its reply came too late.
func (n *Node) refuse(w *work, from sccp.Address, err error) {
	m := &w.received
	if err != nil {
		n.counters.badMessages.Add(1)
		n.log.warn(n.clock.Now(), "a faulty message was refused", slog.Any("from", from), slog.Any("error", err))
	} else {
		n.counters.strayMessages.Add(1)
		n.log.always(slog.LevelDebug, "a message for no dialogue", slog.Any("from", from), slog.Any("dialogue", m.DTID))
	}
	if abort, ok := m.Refusal(err); ok {
		n.reply(w, from, &abort)
	}
}

// reply sends a message that belongs to no call.
func (n *Node) reply(w *work, to sccp.Address, m *tcap.Message) {
	w.octets = m.Append(w.octets[:0])
	if err := n.endpoint.Send(sccp.Unitdata{Called: to, SLS: sls(m.DTID), Priority: highPriority, Data: w.octets}); err != nil {
		n.log.warn(n.clock.Now(), "a message could not be sent", slog.Any("to", to), slog.Any("error", err))
	}
}

// drop ends a dialogue whose transaction portion was faulty.
func (c *Call) drop(w *work, d *dialogue, err error) {
	c.lock(w)
	defer c.unlock(w)
	d.Drop()
	reason := Reason{Code: "faulty-message", Detail: err.Error()}
	if d.isWaiting() {
		c.giveUp(w, d, FaultProtocol, reason)
		return
	}
	c.fail(w, d.association, FaultProtocol, reason)
}

// receive gives w.received to its dialogue. It reports false if it is not that
// dialogue's after all.
func (c *Call) receive(w *work, d *dialogue, u sccp.Unitdata) bool {
	c.lock(w)
	defer c.unlock(w)
	m, first := &w.received, d.State() == tcap.InitiationSent
	if first && noRoom(m) && c.turnedAway(w, d) || d.isWaiting() && !c.catchUp(w, d) {
		return true
	}
	err := d.Receive(m, w.elapsed())
	if errors.Is(err, tcap.ErrStranger) {
		return false
	}
	if first {
		d.firstReply(w.step.Now, u.Calling)
	}
	c.serve(w, d, u, err)
	return true
}

// catchUp is for a message from an SCF that has yet to get what waits for it.
// It reports whether the dialogue is still there to take the message.
func (c *Call) catchUp(w *work, d *dialogue) bool {
	switch m := &w.received; {
	case d.closed:
		c.crossesEnd(w, d, m)
	case m.Type == tcap.Continue:
		d.reportLog.retryAt = 0 // the way is open
		c.retry(w, d)
		c.apply(w)
	default:
		fault, reason := d.endOf(m)
		c.stopWaiting(w, d, fault, reason)
	}
	return !d.closed
}

// serve acts on w.received, which its dialogue has taken with the result err.
func (c *Call) serve(w *work, d *dialogue, u sccp.Unitdata, err error) {
	m := &w.received
	if d.asked != 0 && (m.Type != tcap.Continue || len(m.Components) > 0) {
		latency := time.Duration(w.step.Now - d.asked)
		d.server.scf.latency.observe(latency)
		if s := d.service(); s != nil {
			s.latency.observe(latency)
		}
		c.recorder.replied(d.association, latency, w.step.Time)
		d.asked = 0
	}
	if !noRoom(m) {
		d.server.health.heard()
	}
	c.active, d.missed, w.from = w.step.Now, 0, d
	c.record(w, d, ReceivedEvent, m, u.Data)
	switch {
	case err != nil:
		c.node.counters.badMessages.Add(1)
		c.fail(w, d.association, FaultProtocol, d.portionReason(&m.Dialogue))
	case m.Type == tcap.Abort:
		c.giveBackAborted(w, d, m)
		c.fail(w, d.association, FaultAborted, d.abortReason(m))
	case len(c.mailbox.deliveries) > maxDeliveries:
		c.fail(w, d.association, FaultOverload, Reason{Code: "slow-host", Detail: "the call's handler has fallen too far behind"})
	default:
		c.instruct(w, d)
	}
}
