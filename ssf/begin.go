package ssf

import (
	"errors"
	"slices"
	"time"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// offer is a Begin that may have to go to another server.
type offer struct {
	octets []byte
	tried  []*server
}

// begin opens a dialogue, if overload control allows it, with the best server
// that takes the message.
func (c *Call) begin(w *work, m cpb.Message) *refusedBy {
	n, urgent := c.node, c.model.Setup().Priority
	scf := n.scfOf(m.Association)
	chosen, refused := w.server, (*refusedBy)(nil)
	if chosen == nil && !urgent {
		chosen = scf.trial(n.endpoint, w.step.Now)
	}
	if chosen == nil {
		chosen, refused = scf.choose(n.endpoint, w.step.Now, urgent, nil)
	}
	if refused == nil {
		refused = n.admission.admit(w.step.Time, n.dialogues.Len(), urgent)
	}
	if n.stopping.Load() {
		refused = &refusedBy{fault: FaultShutdown}
	}
	if refused != nil {
		return refused
	}
	d := &dialogue{call: c, association: m.Association, server: chosen, asked: w.step.Now}
	d.opening, d.key = m.Components[0].Argument.Operation(), m.Association.Trigger().Key
	if err := d.encode(w, m); err != nil {
		return &refusedBy{FaultCallData, Reason{Code: "uncodable", Detail: "the call's data cannot be sent to the SCF: " + err.Error()}}
	}
	id, fault := c.register(w, d)
	if fault != NoFault {
		return &refusedBy{fault: fault}
	}
	message := d.Begin(id, scf.context(d.opening), w.components)
	message.Dialogue.NoVersion = scf.NoProtocolVersion
	w.octets = message.Append(w.octets[:0])
	if scf.hasSeveralServers() {
		d.offer = &offer{octets: slices.Clone(w.octets)}
	}
	err := c.ask(w, d, chosen, &message, w.octets)
	if err == nil || c.beginElsewhere(w, d) {
		d.reported = len(w.reports) > 0
		return nil
	}
	return &refusedBy{sendFault(err), sendReason(err)}
}

// ask sends a Begin to one server.
func (c *Call) ask(w *work, d *dialogue, v *server, begin *tcap.Message, octets []byte) error {
	d.server, d.peer = v, v.Address
	level := lowPriority
	if c.model.Setup().Priority {
		level = highPriority
	}
	err := c.sendCoded(w, d, begin, &codedMessage{octets: octets, priority: level})
	if d.asking = err == nil; d.asking {
		v.capacity.asked()
	}
	return err
}

// beginElsewhere offers a Begin that no service has seen to the servers that
// have not had it, each once. It reports whether one has taken it.
func (c *Call) beginElsewhere(w *work, d *dialogue) bool {
	d.stopAsking((*capacity).forgotten)
	o := d.offer
	if o == nil {
		return false
	}
	var begin tcap.Message
	_ = begin.Decode(o.octets) // we have coded it
	for {
		o.tried = append(o.tried, d.server)
		next, refused := d.server.scf.choose(c.node.endpoint, w.step.Now, c.model.Setup().Priority, o.tried)
		if refused != nil {
			return false
		}
		if c.ask(w, d, next, &begin, o.octets) == nil {
			return true
		}
	}
}

// stopAsking tells the server's capacity, once, what has become of the Begin.
func (d *dialogue) stopAsking(outcome func(*capacity)) {
	if d.asking {
		d.asking = false
		outcome(&d.server.capacity)
	}
}

// turnedAway is for a Begin that its server had no room for. That counts against
// the server. It reports whether another has taken the Begin.
func (c *Call) turnedAway(w *work, d *dialogue) bool {
	d.server.health.silent(w.step.Now)
	c.remark(w, d, "the server turned the dialogue away", errors.New(d.abortReason(&w.received).Detail))
	return c.beginElsewhere(w, d)
}

// firstReply notes that the Begin has been answered, from the given address.
func (d *dialogue) firstReply(now cpb.Instant, from sccp.Address) {
	d.stopAsking(func(c *capacity) { c.replied(now, time.Duration(now-d.asked)) })
	d.peer, d.offer, d.detours = from, nil, 0
}

// noRoom reports whether the server's TCAP has turned a dialogue away unseen.
func noRoom(m *tcap.Message) bool { return m.ProviderAbort && m.PAbortCause == tcap.ResourceLimitation }
