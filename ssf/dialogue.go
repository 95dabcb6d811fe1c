package ssf

import (
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// dialogue carries one association to its SCF. Its call's lock guards it.
type dialogue struct {
	tcap.Dialogue
	call        *Call
	association *cpb.Association
	next        *dialogue
	reportLog   *reportLog // nil until a report needs one
	offer       *offer     // until the first reply, if there is another server to try

	server    *server
	peer      sccp.Address // the server's, and later the one that it answered from
	asked     cpb.Instant  // when the call began to wait for instructions, if it does
	audited   cpb.Instant
	key       inap.ServiceKey
	missed    uint8       // messages in a row that did not reach the SCF
	detours   uint8       // messages that have come back; each moves it to its next route
	asking    bool        // its Begin counts against its server's capacity
	withdrawn atomic.Bool // its Begin must not leave the link's queue any more
	auditDue  bool        // the auditor has it in its queue
	probed    bool        // the last audit's message has gone, and has not come back
	failed    bool
	opening   inap.Operation // the one in our Begin
	reported  bool           // it has sent a report, which may yet come back
	closed    bool           // the core has ended it, and only waiting messages are left
}

func (d *dialogue) profile() *inap.Profile { return d.server.scf.profile }

// sls keeps a dialogue's messages in order, and spreads dialogues over links.
func sls(id tcap.TransactionID) mtp3.SLS {
	return mtp3.SLS(id.Value() * 0x9e3779b1 >> 28) // Fibonacci hashing: ids advance in strides
}

// elapsed is the time scale of a tcap.Dialogue.
func (w *work) elapsed() time.Duration { return time.Duration(w.step.Now) }

func (c *Call) dialogueOf(a *cpb.Association) *dialogue {
	d := c.dialogues
	for d != nil && d.association != a {
		d = d.next
	}
	return d
}

// register gives d a transaction id, unless the node is stopping or has none.
func (c *Call) register(w *work, d *dialogue) (tcap.TransactionID, Fault) {
	n := c.node
	id, ok := n.dialogues.Add(d, w.step.Time)
	if !ok {
		return id, FaultOverload
	}
	// Looking only now means that Close cannot miss a dialogue.
	if n.stopping.Load() {
		n.release(id)
		return id, FaultShutdown
	}
	d.next, c.dialogues, c.active = c.dialogues, d, w.step.Now
	n.counters.dialogues.Add(1)
	return id, NoFault
}

// unregister frees a dialogue whose last message has gone, or never will.
func (c *Call) unregister(d *dialogue) {
	if d.association == nil {
		return // it only stands in for one that has ended
	}
	if d.asking && !d.reported {
		d.withdrawn.Store(true)
	}
	d.stopAsking((*capacity).forgotten)
	link := &c.dialogues
	for *link != d {
		link = &(*link).next
	}
	*link = d.next
	if !d.failed {
		c.node.counters.outcomes[NoFault].Add(1)
		if s := d.service(); s != nil {
			s.outcomes[NoFault].Add(1)
		}
	}
	if d.reported {
		c.node.recent.add(d)
	}
	c.node.release(d.LocalID())
}

func (n *Node) release(id tcap.TransactionID) {
	n.dialogues.Remove(id)
	if n.stopping.Load() && n.dialogues.Len() == 0 {
		n.wake()
	}
}
