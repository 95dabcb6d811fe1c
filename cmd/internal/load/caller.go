package load

import (
	"fmt"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// caller is the switch for one call at a time. It is reused, so that offering
// a call allocates nothing.
type caller struct {
	*run
	handler ssf.Handler

	due, began time.Duration
	served     bool // the first action has come
	outcome
}

func (r *run) newCaller() *caller {
	c := &caller{run: r}
	c.handler = c.act
	return c
}

func (c *caller) call() {
	if c.stopped.Load() {
		return
	}
	n, setup := c.offered.Add(1), c.Setup
	if n > c.Total() {
		return
	}
	c.begin()
	setup.Priority = setup.Priority || c.hasPriority(n)
	c.served, c.outcome, c.began = false, outcome{priority: setup.Priority}, c.now()
	c.node.Originate(setup, c.handler)
}

// act drops the hooks' errors: each means that the SCF has ended the leg, and
// a Release is then on its way.
func (c *caller) act(call *ssf.Call, action ssf.Action) {
	switch a := action.(type) {
	case ssf.Route:
		c.serve(a.Fault, a.Reason)
		if c.Answer {
			_ = call.Alerting(a.Leg)
			if held, _ := call.Answered(a.Leg); held {
				return
			}
		}
		_ = call.Released(inap.Leg1, inap.CauseNormalClearing)
	case ssf.Join:
		_ = call.Released(inap.Leg1, inap.CauseNormalClearing)
	case ssf.Release:
		if !c.served && a.Fault == ssf.NoFault {
			c.failure = fmt.Sprintf("released with cause %d", a.Cause)
		}
		c.serve(a.Fault, a.Reason)
	case ssf.Done:
		c.end(c.outcome)
		if c.Rate > 0 {
			c.callers.Put(c)
		} else {
			c.call()
		}
	}
}

func (c *caller) serve(fault ssf.Fault, reason ssf.Reason) {
	if fault != ssf.NoFault && c.failure == "" {
		c.failure, c.reason = fault.String(), reason.Code
	}
	if c.served {
		return
	}
	c.served = true
	now := c.now()
	c.latency.add(now - c.began)
	if c.Rate > 0 {
		c.scheduled.add(now - c.due)
	}
}
