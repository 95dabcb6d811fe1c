package scenario

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
)

// Flow is what happened in one scenario.
type Flow struct {
	Name  string
	Start time.Time
	// Calls has the name that the file gives each call.
	Calls map[ssf.CallID]string
	// Events are in order. Those of no call have the Call 0.
	Events []ssf.Event
	// Omitted counts the later events, which were printed but not kept.
	Omitted int
	// PassedOver counts the lines that meant nothing with a real SCF.
	PassedOver PassedOver
	// Err is why the scenario failed, or nil.
	Err error
}

// PassedOver counts lines by their keyword.
type PassedOver struct{ SSF, SCF, State int }

// maxEvents bounds the memory of a flow. No browser would show a longer ladder.
const maxEvents = 100_000

// recorder keeps a flow, and prints it.
type recorder struct {
	flow    *Flow
	output  io.Writer
	printed int
	stopped bool
	several bool // the file has several calls
	keep    int  // how many events the flow may have
	// fresh has the messages that are yet to be printed. The simulated SCF's
	// note stands in for a message until the node traces it, which it does not
	// for one that belongs to no call. The value is the index of such a note
	// among the events, or else traced.
	fresh map[passage]int
}

// passage is a message on its way in one direction.
type passage struct {
	kind   ssf.EventKind
	octets string
}

const traced = -1

func (r *recorder) mark(p passage, index int) {
	if r.fresh == nil {
		r.fresh = map[passage]int{}
	}
	r.fresh[p] = index
}

func (r *recorder) trace(e ssf.Event) {
	if r.stopped {
		return
	}
	if e.Message != nil {
		p := passage{e.Kind, string(e.Message.Octets)}
		if i, ok := r.fresh[p]; ok && i != traced {
			r.flow.Events[i] = ssf.Event{} // print removes it
		}
		r.mark(p, traced)
	}
	r.flow.Events = append(r.flow.Events, e)
}

// note records a message that the simulated SCF has sent or received.
func (r *recorder) note(m *scf.Message, profile *inap.Profile, at time.Time) {
	p := passage{ssf.SentEvent, string(m.Octets)}
	if m.Sent {
		p.kind = ssf.ReceivedEvent
	}
	if _, known := r.fresh[p]; known || r.stopped {
		return
	}
	if m.Dialogue != nil {
		profile = m.Dialogue.Profile()
	}
	message := &ssf.Message{Type: m.Type, Octets: slices.Clone(m.Octets)}
	for _, c := range m.Components {
		message.Components = append(message.Components, ssf.Component{Type: c.Type, InvokeID: c.InvokeID, Name: c.String(), Fields: fieldsIn(c, profile)})
	}
	r.mark(p, len(r.flow.Events))
	r.flow.Events = append(r.flow.Events, ssf.Event{Kind: p.kind, At: at, Text: m.String(), Message: message})
}

// print writes the new events. The node must be at rest.
func (r *recorder) print() {
	events := slices.DeleteFunc(r.flow.Events[r.printed:], func(e ssf.Event) bool { return e.Kind == 0 })
	for i := 0; r.output != nil && i < len(events); i++ {
		r.printEvent(events[i])
	}
	kept := min(len(events), r.keep-r.printed)
	r.printed += kept
	r.flow.Omitted += len(events) - kept
	r.flow.Events, r.fresh = r.flow.Events[:r.printed], nil
}

// argumentsColumn is a little to the right of where an event's text begins.
const argumentsColumn = 35

// printEvent gives each component's arguments a line of their own.
func (r *recorder) printEvent(e ssf.Event) {
	if name := r.flow.Calls[e.Call]; name != "" && r.several {
		e.Text = "[" + name + "] " + e.Text
	}
	fmt.Fprintf(r.output, "%9.3f  %v\n", e.At.Sub(r.flow.Start).Seconds(), ssf.Event{Kind: e.Kind, Text: e.Text})
	if e.Message == nil {
		return
	}
	for _, c := range e.Message.Components {
		if arguments := c.Arguments(); arguments != "" {
			fmt.Fprintf(r.output, "%*s%s: %s\n", argumentsColumn, "", c.Name, arguments)
		}
	}
}
