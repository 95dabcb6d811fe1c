package ssf

import (
	"slices"

	"github.com/gossf/gossf/transport/tcap"
)

// scheduleAudit has the open dialogues looked over a few times in each audit
// period. One sweep for all spares each monitored call a timer.
func (n *Node) scheduleAudit() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.closed {
		return
	}
	n.auditor = n.clock.AfterFunc(min(n.config.Timers.Audit, n.config.Timers.Silence)/4, func() {
		n.dialogues.Each(func(d *dialogue) { d.call.audit(d) })
		n.scheduleAudit()
	})
}

// audit checks that a silent dialogue still has both its ends.
func (c *Call) audit(d *dialogue) {
	w := c.enter()
	defer c.leave(w)
	timers, now := c.node.config.Timers, w.step.Now
	switch {
	case d.State() != tcap.Active, d.isWaiting():
		// Tssf or the delivery timer is running, or the dialogue has just ended.
	case now >= c.active.Add(timers.Silence):
		c.node.counters.audited.Add(1)
		c.fail(w, d.association, FaultTimeout, Reason{Code: "silence", Detail: "the dialogue has been silent for Timers.Silence"})
	case now >= max(c.active, d.audited).Add(timers.Audit):
		if d.audited = now; d.probed {
			d.missed = 0
		}
		// An SCF ignores an empty TC-CONTINUE (JT-Q1238.2-b §15.1.1.1.2.3),
		// unless it has lost the dialogue: then its TCAP aborts.
		probe, _ := d.Continue(nil)
		err := c.send(w, d, &probe, lowPriority)
		// A full queue says nothing about the SCF.
		if d.probed = err == nil; !d.probed && sendFault(err) == FaultUnreachable && d.lost() {
			c.node.counters.audited.Add(1)
			c.fail(w, d.association, FaultUnreachable, sendReason(err))
		}
		if c.node.config.StillUp != nil && !slices.ContainsFunc(c.mailbox.letters, letter.isQuestion) {
			c.mailbox.put(letter{})
		}
	}
}

// lost counts a message that did not reach the SCF, and reports whether it is
// time to give the dialogue up. One may be bad luck.
func (d *dialogue) lost() bool {
	d.missed, d.probed = d.missed+1, false
	return d.missed >= 2
}
