package ssftest

import (
	"fmt"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// Call is a call whose host only records its actions. The test calls the hooks.
type Call struct {
	*ssf.Call
	lab     *Lab
	actions []ssf.Action
	notices []ssf.Action
}

// Setup returns that of a call between two numbers, as [inap.ParseWritten] reads
// them. What it cannot read becomes the digits of a national number as it is, so
// that a test can give a faulty one.
func Setup(from, to string) ssf.Setup {
	return ssf.Setup{From: number(from), To: number(to)}
}

func number(written string) inap.Number {
	if n, err := inap.ParseWritten(written); err == nil {
		return n
	}
	return inap.National(written)
}

// Originate is [ssf.Node.Originate] with a recording host.
func (l *Lab) Originate(setup ssf.Setup) *Call { return l.record(l.Node.Originate, setup) }

// Terminate is [ssf.Node.Terminate] with a recording host.
func (l *Lab) Terminate(setup ssf.Setup) *Call { return l.record(l.Node.Terminate, setup) }

func (l *Lab) record(start func(ssf.Setup, ssf.Handler) *ssf.Call, setup ssf.Setup) *Call {
	if setup.Tracer == nil {
		setup.Tracer = l.Trace
	}
	c := &Call{lab: l}
	c.Call = start(setup, func(_ *ssf.Call, action ssf.Action) {
		queue := c.queueOf(action)
		*queue = append(*queue, action)
	})
	l.calls = append(l.calls, c)
	l.Advance(0)
	return c
}

func (c *Call) queueOf(action ssf.Action) *[]ssf.Action {
	switch action.(type) {
	case ssf.ServiceLost, ssf.Unreported:
		return &c.notices
	}
	return &c.actions
}

// Actions takes all the actions that have come since the last were taken, but
// for the [Call.Notices].
func (c *Call) Actions() []ssf.Action { return c.take(&c.actions) }

// Notices takes the actions that only inform the host: [ssf.ServiceLost] and
// [ssf.Unreported]. They are kept apart, so a test need not expect them.
func (c *Call) Notices() []ssf.Action { return c.take(&c.notices) }

func (c *Call) take(queue *[]ssf.Action) (all []ssf.Action) {
	c.lab.Advance(0)
	all, *queue = *queue, nil
	return all
}

// Action takes a call's next action, or its next notice if A is one, and fails
// the test unless it is an A. It passes over the end of a watch, unless A is
// [ssf.WatchCharging].
func Action[A ssf.Action](c *Call) (action A) {
	c.lab.t.Helper()
	c.lab.Advance(0)
	queue := c.queueOf(action)
	for len(*queue) > 0 {
		next := (*queue)[0]
		*queue = (*queue)[1:]
		if action, ok := next.(A); ok {
			return action
		}
		if queue == &c.notices || !endsWatch(next) {
			c.lab.fail("want the action %T, got %T (%v)", action, next, next)
			return action
		}
	}
	c.lab.fail("want the action %T, but none has come", action)
	return action
}

func (c *Call) leftOver() (left []string) {
	for _, action := range c.actions {
		if _, done := action.(ssf.Done); !done && !endsWatch(action) {
			left = append(left, fmt.Sprintf("call %d's action %T (%v)", c.ID(), action, action))
		}
	}
	for _, timer := range c.Snapshot().Timers {
		left = append(left, fmt.Sprintf("call %d's timer %v", c.ID(), timer.Timer))
	}
	return left
}

func endsWatch(action ssf.Action) bool {
	watch, ok := action.(ssf.WatchCharging)
	return ok && watch.Mode == inap.Transparent
}
