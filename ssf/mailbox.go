package ssf

import (
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"slices"
	"strings"
)

// mailbox holds what is on its way to the host. The call's lock guards it.
type mailbox struct {
	letters []letter  // the first is being delivered
	inline  [3]letter // a Route, and the Release and Done that its handler can bring on
	awake   bool
}

// letter is an action, an event for the tracer, or with neither the audit's
// question.
type letter struct {
	action Action
	event  *Event
}

func (l letter) isQuestion() bool { return l.action == nil && l.event == nil }

// maxLetters is how far a handler may fall behind before its SCFs are cut off.
// An SCF could otherwise fill the memory with actions.
const maxLetters = 1024

func (m *mailbox) put(l letter) {
	if m.letters == nil {
		m.letters = m.inline[:0]
	}
	m.letters = append(m.letters, l)
}

func (m *mailbox) holds(match func(Action) bool) bool {
	return slices.ContainsFunc(m.letters, func(l letter) bool { return match(l.action) })
}

// wake reports whether the caller must start delivery.
func (m *mailbox) wake() bool {
	start := !m.awake && len(m.letters) > 0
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
	c.mailbox.put(letter{action: action})
}

// deliver empties the mailbox.
func (c *Call) deliver() {
	m := &c.mailbox
	c.mu.Lock()
	for len(m.letters) > 0 {
		l := m.letters[0]
		var record *CallRecord
		if _, done := l.action.(Done); done {
			record = c.recorder.finish(c)
		}
		c.mu.Unlock()
		if record != nil {
			c.giveRecord(record)
		}
		c.open(l)
		c.mu.Lock()
		m.letters = slices.Delete(m.letters, 0, 1)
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

// open runs the host's code for one letter.
func (c *Call) open(l letter) {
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
