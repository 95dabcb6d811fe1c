package ssf

import (
	"sync"
	"time"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// work is the storage that one input needs. It is pooled, so that an input
// allocates only what outlives it.
type work struct {
	call *Call
	step cpb.Step
	// from is the dialogue whose message is being served, and server the one
	// that a Begin must go to, if it matters.
	from   *dialogue
	server *server

	received     tcap.Message
	instructions []cpb.Instruction
	refusal      refusal
	endOf        *dialogue // whose TC-END the core has been given

	components []tcap.Component
	reports    []sentReport // those among the components
	parameters []byte
	octets     []byte
	failures   []failure
}

// failure is a dialogue that the network has failed during a step. The core
// hears of it in the next.
type failure struct {
	association *cpb.Association
	fault       Fault
	reason      Reason
}

// fail has the core give an association up. It is an input of its own; during
// [Call.apply], add to w.failures instead.
func (c *Call) fail(w *work, a *cpb.Association, fault Fault, reason Reason) {
	w.step.Reason = reason
	c.model.Fail(&w.step, a, fault)
}

var workPool = sync.Pool{New: func() any { return new(work) }}

func getWork() *work {
	w, _ := workPool.Get().(*work)
	return w
}

// enter locks the call for one input.
func (c *Call) enter() *work {
	w := getWork()
	c.lock(w)
	return w
}

func (c *Call) leave(w *work) {
	c.unlock(w)
	workPool.Put(w)
}

func (c *Call) lock(w *work) {
	c.mu.Lock()
	w.call, w.step.Time = c, c.node.clock.Now()
	w.step.Now, w.step.Trace = c.node.instant(w.step.Time), c.tracer != nil
	w.step.Triggers, w.step.Traffic = c.node.triggers.Load(), traffic{w}
}

// unlock carries out the input's effects, and then lets the host see them.
func (c *Call) unlock(w *work) {
	c.apply(w)
	if c.owesDone && c.dialogues == nil {
		c.owesDone = false
		c.post(w, Done{})
	}
	c.setTimer(w.step.Now)
	w.call, w.from, w.server, w.endOf = nil, nil, nil, nil
	wake := c.mailbox.wake()
	c.mu.Unlock()
	if wake {
		c.node.workers.add(c)
	}
}

// apply carries out the effects of a step, and of those that it leads to.
func (c *Call) apply(w *work) {
	c.recorder.begun(c, w.step.Time)
	for next := 0; ; next++ {
		for _, note := range w.step.Notes {
			c.observe(w, note)
		}
		for _, m := range w.step.Messages {
			c.transmit(w, m)
		}
		for _, action := range w.step.Actions {
			c.post(w, action)
		}
		w.step.Reset()
		if next == len(w.failures) {
			clear(w.failures)
			w.failures = w.failures[:0]
			return
		}
		f := w.failures[next]
		c.fail(w, f.association, f.fault, f.reason)
	}
}

// setTimer makes the call's one timer follow the core's deadline. A timer
// that would fire early is left alone: that costs less than moving it.
func (c *Call) setTimer(now cpb.Instant) {
	at := c.model.Deadline()
	switch {
	case at == 0 && c.timerAt != 0:
		c.timer.Stop()
	case at == 0 || c.timerAt != 0 && c.timerAt <= at:
		return
	case c.timer == nil:
		c.timer = c.node.clock.AfterFunc(time.Duration(at-now), c.expire)
	default:
		c.timer.Reset(time.Duration(at - now))
	}
	c.timerAt = at
}

func (c *Call) expire() {
	w := c.enter()
	defer c.leave(w)
	c.timer.Stop()
	c.timerAt = 0
	c.model.Expire(&w.step)
}

// clear ends everything, for a host that cannot.
func (c *Call) clear() {
	w := c.enter()
	defer c.leave(w)
	c.model.Clear(&w.step, inap.CauseTemporaryFailure)
}
