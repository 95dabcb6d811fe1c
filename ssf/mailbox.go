package ssf

import (
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"slices"
	"strings"
)

// mailbox queues what one call has for the host. The call's lock guards it.
type mailbox struct {
	deliveries []delivery  // the first is being delivered
	inline     [3]delivery // room for a Route, and the Release and Done that its handler can bring on
	awake      bool
}

// delivery is one run of the host's code: an action for the handler, an event for
// the tracer, or with neither a call of Config.StillUp.
type delivery struct {
	action Action
	event  *Event
}

func (l delivery) isAudit() bool { return l.action == nil && l.event == nil }

// maxDeliveries is how far a handler may fall behind before its SCFs are cut off.
// An SCF could otherwise fill the memory with actions.
const maxDeliveries = 1024

func (m *mailbox) put(l delivery) {
	if m.deliveries == nil {
		m.deliveries = m.inline[:0]
	}
	m.deliveries = append(m.deliveries, l)
}

func (m *mailbox) holds(match func(Action) bool) bool {
	return slices.ContainsFunc(m.deliveries, func(l delivery) bool { return match(l.action) })
}

// wake reports whether the caller must start delivery.
func (m *mailbox) wake() bool {
	start := !m.awake && len(m.deliveries) > 0
	m.awake = m.awake || start
	return start
}

func (c *Call) post(w *work, action Action) {
	switch a := action.(type) {
	case Done:
		if c.owesDone = c.dialogues != nil; c.owesDone {
			return // the report may yet come back to the host
		}
	case Unreported:
		c.node.counters.unreported.Add(1)
		c.warn(w, nil, "a report will not reach the SCF", errors.New(strings.TrimPrefix(a.String(), "unreported ")))
	case ServiceLost:
		c.node.counters.lostServices.Add(1)
	}
	c.recorder.acted(action, w.step.Time)
	if c.tracer != nil {
		c.trace(w, Event{Kind: ActionEvent, Action: action, Text: fmt.Sprint(action)})
	}
	c.mailbox.put(delivery{action: action})
}

// deliver empties the mailbox.
func (c *Call) deliver() {
	m := &c.mailbox
	c.mu.Lock()
	for len(m.deliveries) > 0 {
		l := m.deliveries[0]
		var record *CallRecord
		if _, done := l.action.(Done); done {
			record = c.recorder.finish(c)
		}
		c.mu.Unlock()
		if record != nil {
			c.giveRecord(record)
		}
		c.runHost(l)
		c.mu.Lock()
		m.deliveries = slices.Delete(m.deliveries, 0, 1)
	}
	*m = mailbox{}
	c.mu.Unlock()
}

// survive keeps a panic of the host's from costing other calls. It must be deferred.
func (c *Call) survive(inAction bool) {
	if v := recover(); v != nil {
		c.node.counters.panics.Add(1)
		c.node.log.paced(c.node.clock.Now(), slog.LevelError, "the host's code panicked",
			slog.Uint64("call", uint64(c.id)), slog.Any("panic", v), slog.String("stack", string(debug.Stack())))
		if inAction {
			c.clear() // nobody knows what the host has done of it
		}
	}
}

func (c *Call) giveRecord(record *CallRecord) {
	defer c.survive(false)
	c.node.config.OnRecord(*record)
}

// runHost runs the host's code for one delivery.
func (c *Call) runHost(l delivery) {
	defer c.survive(l.action != nil)
	switch {
	case l.action != nil:
		c.handler(c, l.action)
	case l.event != nil:
		c.tracer(*l.event)
	case !c.node.config.StillUp(c):
		c.node.counters.audited.Add(1)
		c.clear()
	}
}
