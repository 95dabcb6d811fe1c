package ssf

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// Tracer is told of all that happens to a call, in order. It runs as a
// [Handler] does, and sees an action just before the handler. Its events show
// numbers and users' input unmasked.
type Tracer func(Event)

// Event is one thing that happened to a call.
type Event struct {
	Kind EventKind
	At   time.Time
	Call CallID
	// Text describes the event in one line.
	Text string
	// Dialogue is our transaction id, if the event concerns a dialogue.
	Dialogue string
	// Action is set for an ActionEvent.
	Action Action
	// Message is set for a SentEvent or a ReceivedEvent.
	Message *Message
}

// EventKind is a kind of [Event]. The set will grow.
type EventKind uint8

// The kinds of event.
const (
	HookEvent     EventKind = iota + 1 // from the host
	ActionEvent                        // to the host
	SentEvent                          // to an SCF
	ReceivedEvent                      // from an SCF
	NoteEvent                          // inside the node: a DP, a state, a timer
)

// String returns the event as a line of a call flow. A message's Text is followed
// by the [Component.Arguments] of each component.
func (e Event) String() string {
	arrows := [...]string{
		HookEvent: "switch -> SSF       ", ActionEvent: "switch <- SSF       ",
		SentEvent: "          SSF -> SCF", ReceivedEvent: "          SSF <- SCF", NoteEvent: "          SSF       ",
	}
	if e.Message != nil {
		e.Text += e.Message.arguments()
	}
	if int(e.Kind) >= len(arrows) {
		return "  " + e.Text
	}
	return arrows[e.Kind] + "  " + e.Text
}

// Message is a TCAP message in a trace.
type Message struct {
	Type       tcap.MessageType
	Components []Component
	Octets     []byte
}

// Component is one of a [Message]'s components.
type Component struct {
	Type     tcap.ComponentType
	InvokeID inap.InvokeID
	// Name is that of the operation, the error or the problem.
	Name string
	// Argument is set for an invocation that could be read.
	Argument inap.Argument
	// Fields are its parameters by name.
	Fields []inap.Field
}

func (c *Call) trace(w *work, e Event) {
	e.At, e.Call = w.step.Time, c.id
	c.mailbox.put(delivery{event: &e})
}

func (c *Call) traceHook(w *work, text string, err error) {
	if err != nil {
		text += " (refused: " + err.Error() + ")"
	}
	c.trace(w, Event{Kind: HookEvent, Text: text})
}

func describeMessage(profile *inap.Profile, m *tcap.Message, octets []byte) *Message {
	message := &Message{Type: m.Type, Octets: slices.Clone(octets)}
	for i := range m.Components {
		message.Components = append(message.Components, describeComponent(profile, &m.Components[i]))
	}
	return message
}

func describeComponent(profile *inap.Profile, c *tcap.Component) Component {
	out := Component{Type: c.Type, InvokeID: inap.InvokeID(c.InvokeID), Name: fmt.Sprint(c.Code)}
	op, known := profile.Lookup(inap.Code(c.Code))
	switch c.Type {
	case tcap.Invoke:
		if !known || c.GlobalCode != nil {
			out.Name = "operation " + out.Name
			break
		}
		out.Name = op.Operation.String()
		if arg, _, err := profile.ReadArgument(op.Operation, c.Parameter); err == nil {
			out.Argument, out.Fields = arg, profile.Fields(arg)
		}
	case tcap.ReturnError:
		if e, err := profile.ParseError(inap.Code(c.Code), c.Parameter); err == nil {
			out.Name = e.Code.String()
			if syntax, err := profile.ErrorSyntax(e.Code); err == nil && len(c.Parameter) > 0 {
				out.Fields, _ = syntax.Describe(c.Parameter) // it has just been parsed
			}
		}
	case tcap.Reject, tcap.Invalid:
		out.Name = c.Problem.String()
	default:
		out.Name = ""
		if known && len(c.Parameter) > 0 {
			out.Name = op.Operation.String()
			if syntax, err := profile.ResultSyntax(op.Operation); err == nil {
				out.Fields, _ = syntax.Describe(c.Parameter) // a trace shows what there is
			}
		}
	}
	return out
}

// summary names the component, without its parameters.
func (c Component) summary() string {
	if c.Type == tcap.Invoke {
		return c.Name
	}
	return strings.TrimSpace(c.Type.String() + " " + c.Name)
}

// line describes a message by its components, each through describe.
func (m *Message) line(describe func(Component) string) string {
	var parts []string
	for _, c := range m.Components {
		parts = append(parts, describe(c))
	}
	if parts == nil {
		return m.Type.String()
	}
	return m.Type.String() + ": " + strings.Join(parts, "; ")
}
