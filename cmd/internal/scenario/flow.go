package scenario

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"time"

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
	// Err is why the scenario failed, or nil.
	Err error
}

// recorder keeps a flow, and prints it.
type recorder struct {
	flow    *Flow
	output  io.Writer
	printed int
	stopped bool
	several bool // the file has several calls
	// overheard has the events that stand in for a message until the node
	// traces it. It does not trace those that belong to no call.
	overheard []*ssf.Message
}

func (r *recorder) trace(e ssf.Event) {
	if r.stopped {
		return
	}
	if i := r.find(e); i >= 0 && slices.Contains(r.overheard, r.flow.Events[i].Message) {
		r.flow.Events = slices.Delete(r.flow.Events, i, i+1)
	}
	r.flow.Events = append(r.flow.Events, e)
}

// note records a message that the simulated SCF has sent or received.
func (r *recorder) note(m *scf.Message, at time.Time) {
	e := ssf.Event{Kind: ssf.SentEvent, At: at, Text: m.String(), Message: &ssf.Message{Type: m.Type, Octets: slices.Clone(m.Octets)}}
	if m.Sent {
		e.Kind = ssf.ReceivedEvent
	}
	if !r.stopped && r.find(e) < 0 {
		r.flow.Events, r.overheard = append(r.flow.Events, e), append(r.overheard, e.Message)
	}
}

// find looks for e's message among the events that are yet to be printed.
func (r *recorder) find(e ssf.Event) int {
	for i := r.printed; i < len(r.flow.Events) && e.Message != nil; i++ {
		if other := r.flow.Events[i]; other.Kind == e.Kind && bytes.Equal(other.Message.Octets, e.Message.Octets) {
			return i
		}
	}
	return -1
}

// print writes the new events. The node must be at rest.
func (r *recorder) print() {
	for _, e := range r.flow.Events[r.printed:] {
		if r.output == nil {
			break
		}
		call := ""
		if name := r.flow.Calls[e.Call]; name != "" && r.several {
			call = "[" + name + "] "
		}
		e.Text = call + e.Text
		fmt.Fprintf(r.output, "%9.3f  %v\n", e.At.Sub(r.flow.Start).Seconds(), e)
	}
	r.printed, r.overheard = len(r.flow.Events), nil
}
