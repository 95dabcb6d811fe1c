package ssf

import (
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// controls are one SCF's call gaps and service filters. They bar only the
// calls that would ask that SCF (JT-Q1600 §9.6, TS 29.078 §11.5.2.1).
type controls struct {
	any atomic.Bool // spares most calls the lock

	mu sync.Mutex
	dp.Controls
	timer clock.Timer
}

// change runs f on the controls, and sends the reports that then fall due.
func (n *Node) change(c *controls, f func(*dp.Controls)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := c.Deadline()
	c.Numbering = n.env.Numbering
	f(&c.Controls)
	c.any.Store(!c.Empty())
	if due := c.Reports(); due != nil {
		for _, report := range due {
			deadline := n.clock.Now().Add(n.allServers()[report.To].scf.Timers.Delivery)
			n.clock.Go(func() { n.sendReport(report, deadline) })
		}
	}
	if at := c.Deadline(); !at.Equal(before) || c.timer == nil {
		c.stopTimer()
		if !at.IsZero() && !n.stopping.Load() {
			c.timer = n.clock.AfterFunc(at.Sub(n.clock.Now()), func() { n.expireControls(c) })
		}
	}
}

func (n *Node) expireControls(c *controls) {
	n.change(c, func(*dp.Controls) {
		c.stopTimer()
		c.Expire(n.clock.Now())
	})
}

func (c *controls) stopTimer() {
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
}

// sendReport gives a ServiceFilteringResponse a dialogue of its own, with the
// server that set the filter. It waits for a way there until the deadline.
func (n *Node) sendReport(report dp.Report, deadline time.Time) {
	v := n.allServers()[report.To]
	if !n.endpoint.Status(v.Address).Available && n.clock.Now().Before(deadline) && !n.stopping.Load() {
		n.clock.AfterFunc(retryInterval, func() { n.sendReport(report, deadline) })
		return
	}
	c := n.newCall(n.unreportedOf(0), n.config.Tracer)
	w := c.enter()
	defer c.leave(w)
	w.server = v
	c.model.Notify(&w.step, &n.env, &Trigger{SCF: v.scf.name, Key: report.Response.Criteria.ServiceKey.Value}, report.Response)
}

// traffic is the controls as one step sees them.
type traffic struct{ *work }

func (t traffic) Admit(call dp.Attempt) (verdict dp.Verdict) {
	n := t.call.node
	if controls := n.scfs[call.SCF].controls; controls.any.Load() {
		n.change(controls, func(c *dp.Controls) { verdict = c.Admit(call, t.step.Time) })
	}
	return verdict
}

func (t traffic) Gap(op *inap.CallGap) {
	ok := false
	t.call.node.change(t.from.server.scf.controls, func(c *dp.Controls) { ok = c.Gap(op, t.step.Time) })
	if !ok {
		t.call.warn(t.work, t.from, "a call gap was ignored", errors.New("too many are in force"))
	}
}

func (t traffic) Filter(op *inap.ActivateServiceFiltering) (code inap.ErrorCode) {
	t.call.node.change(t.from.server.scf.controls, func(c *dp.Controls) { code = c.Filter(op, t.from.server.origin, t.step.Time) })
	return code
}
