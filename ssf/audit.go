package ssf

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/transport/tcap"
)

// auditor looks the open dialogues over a few times in each audit period. One
// sweep for all spares each monitored call a timer. The silent ones are then
// probed at an even pace, since a burst would take the SCF from new calls.
type auditor struct {
	node   *Node
	period time.Duration // the shortest of any SCF

	mu      sync.Mutex
	timer   clock.Timer
	stopped bool

	// Only the timer's function uses these, and it runs once at a time.
	sweepAt cpb.Instant
	due     []*dialogue
	gap     time.Duration // between two probes
	probeAt cpb.Instant
}

const (
	// auditBurst probes are too few to matter.
	auditBurst = 8
	// The pace is at least ten a second, and is kept in steps of at least 10 ms.
	maxAuditGap  = 100 * time.Millisecond
	minAuditStep = 10 * time.Millisecond
)

func (a *auditor) start(n *Node) {
	a.node, a.period = n, math.MaxInt64
	for _, s := range n.scfs {
		a.period = min(a.period, s.Timers.Audit, s.Timers.Silence)
	}
	a.sweepAt = n.instant(n.clock.Now()).Add(a.period / 4)
	a.schedule(a.period / 4)
}

func (a *auditor) schedule(after time.Duration) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if !a.stopped {
		a.timer = a.node.clock.AfterFunc(after, a.run)
	}
}

func (a *auditor) stop() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.stopped = true
	a.timer.Stop()
}

func (a *auditor) run() {
	now := a.node.instant(a.node.clock.Now())
	if now >= a.sweepAt {
		a.sweep(now)
	}
	for len(a.due) > 0 && a.probeAt <= now {
		a.due[0].call.audit(a.due[0])
		a.due[0], a.due, a.probeAt = nil, a.due[1:], a.probeAt.Add(a.gap)
	}
	next := time.Duration(a.sweepAt - now)
	if len(a.due) > 0 {
		next = min(next, max(time.Duration(a.probeAt-now), minAuditStep))
	}
	a.schedule(next)
}

// sweep finds the dialogues that are due, and sets a pace that gets through
// them in one period.
func (a *auditor) sweep(now cpb.Instant) {
	idle := len(a.due) == 0
	a.node.dialogues.Each(func(d *dialogue) {
		d.call.mu.Lock()
		defer d.call.mu.Unlock()
		if timers := d.server.scf.Timers; !d.auditDue && (now >= max(d.call.active, d.audited).Add(timers.Audit) || now >= d.call.active.Add(timers.Silence)) {
			d.auditDue, a.due = true, append(a.due, d)
		}
	})
	if idle {
		a.gap = maxAuditGap
	}
	if a.gap = min(a.gap, a.period/time.Duration(len(a.due)+1)); idle {
		a.probeAt = now.Add(-(auditBurst - 1) * a.gap)
	}
	a.sweepAt = now.Add(a.period / 4)
}

// audit checks that a silent dialogue still has both its ends.
func (c *Call) audit(d *dialogue) {
	w := c.enter()
	defer c.leave(w)
	timers, now := d.server.scf.Timers, w.step.Now
	d.auditDue = false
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
		if !d.server.scf.NoAudit {
			c.probe(w, d)
		}
		if c.node.config.StillUp != nil && !slices.ContainsFunc(c.mailbox.deliveries, delivery.isAudit) {
			c.mailbox.put(delivery{})
		}
	}
}

// probe sends an empty TC-CONTINUE. An SCF ignores that (JT-Q1238.2-b
// §15.1.1.1.2.3), unless it has lost the dialogue: then its TCAP aborts.
func (c *Call) probe(w *work, d *dialogue) {
	probe, _ := d.Continue(nil)
	err := c.send(w, d, &probe, lowPriority)
	// A full queue says nothing about the SCF.
	if d.probed = err == nil; !d.probed && sendFault(err) == FaultUnreachable && d.lost() {
		c.node.counters.audited.Add(1)
		c.fail(w, d.association, FaultUnreachable, sendReason(err))
	}
}

// lost counts a message that did not reach the SCF, and reports whether it is
// time to give the dialogue up. One may be bad luck.
func (d *dialogue) lost() bool {
	d.missed, d.probed = d.missed+1, false
	return d.missed >= 2
}
