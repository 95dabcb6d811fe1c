package scf

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// Message is a TC message with its components read. Its storage is reused:
// whoever keeps one must [Message.Clone] it.
type Message struct {
	// Dialogue is nil if the message is faulty, or belongs to none.
	Dialogue *Dialogue
	// Sent tells that the message is the SCF's own.
	Sent       bool
	Type       tcap.MessageType
	Components []Component
	// PAbortCause is present in an Abort that comes from TCAP itself.
	PAbortCause inap.Optional[tcap.PAbortCause]
	Portion     tcap.DialoguePortion

	Called, Calling sccp.Address
	Priority        mtp3.Priority
	Octets          []byte
}

// Clone returns a copy that shares no reused storage.
func (m *Message) Clone() *Message {
	c := *m
	c.Octets, c.Components = slices.Clone(m.Octets), slices.Clone(m.Components)
	c.Portion.Context, c.Portion.UserInformation = slices.Clone(m.Portion.Context), slices.Clone(m.Portion.UserInformation)
	for i := range c.Components {
		c.Components[i].Parameter = slices.Clone(c.Components[i].Parameter)
	}
	return &c
}

// String names the message and its components.
func (m *Message) String() string {
	parts := make([]string, len(m.Components))
	for i := range m.Components {
		parts[i] = m.Components[i].String()
	}
	if m.PAbortCause.Present {
		parts = append(parts, m.PAbortCause.Value.String())
	}
	if len(parts) == 0 {
		return m.Type.String()
	}
	return m.Type.String() + ": " + strings.Join(parts, "; ")
}

// Component is an operation, or an answer to one.
type Component struct {
	// Type is Invalid for a received component that the SCF has to reject.
	Type     tcap.ComponentType
	InvokeID inap.InvokeID
	LinkedID inap.Optional[inap.InvokeID]
	// Operation is the one invoked or answered, if it is known.
	Operation inap.Operation
	// Argument is set for an Invoke.
	Argument inap.Argument
	// Result is set for a result that has a parameter.
	Result inap.Result
	// Error is set for a ReturnError.
	Error inap.Error
	// Problem is set for a Reject and for an Invalid component.
	Problem tcap.Problem
	// Code and Parameter are as on the wire.
	Code      inap.Code
	Parameter []byte

	raw []byte
}

// Invoke returns the component that invokes an operation.
func Invoke(arg inap.Argument) Component {
	return Component{Type: tcap.Invoke, Operation: arg.Operation(), Argument: arg}
}

// InvokeCoded returns an invocation as it is to be on the wire. The parameter
// is one BER element, or empty.
func InvokeCoded(code inap.Code, parameter []byte) Component {
	return Component{Type: tcap.Invoke, Code: code, Parameter: parameter}
}

// ReturnResult returns the empty result of an invocation.
func ReturnResult(id inap.InvokeID) Component {
	return Component{Type: tcap.ReturnResultLast, InvokeID: id}
}

// ReturnError returns the error of an invocation.
func ReturnError(id inap.InvokeID, e inap.Error) Component {
	return Component{Type: tcap.ReturnError, InvokeID: id, Error: e}
}

// Reject returns the rejection of a component.
func Reject(id inap.InvokeID, problem tcap.Problem) Component {
	return Component{Type: tcap.Reject, InvokeID: id, Problem: problem}
}

// Raw returns octets that go into the component portion as they are. A reply to
// an invocation among them is delivered like any other.
func Raw(octets []byte) Component { return Component{raw: octets} }

// Refusal reports whether the component is an error or a reject.
func (c *Component) Refusal() bool { return c.Type == tcap.ReturnError || c.Type == tcap.Reject }

// String names the component, without its parameters.
func (c *Component) String() string {
	switch c.Type {
	case tcap.Invoke:
		if c.Operation == 0 {
			return fmt.Sprintf("operation %d", c.Code)
		}
		return c.Operation.String()
	case tcap.ReturnError:
		return "error " + c.Error.Code.String()
	case tcap.Reject:
		return "reject " + c.Problem.String()
	case tcap.Invalid:
		return "invalid component: " + c.Problem.String()
	}
	return "result " + c.Operation.String()
}

// work is the storage that one message needs.
type work struct {
	wire       tcap.Message
	message    Message
	components []tcap.Component
	parameters []byte
	octets     []byte
}

var workPool = sync.Pool{New: func() any { return new(work) }}

func getWork() *work {
	w, _ := workPool.Get().(*work)
	return w
}

// describe fills w.message in from m, but for the components.
func (w *work) describe(d *Dialogue, m *tcap.Message, u *sccp.Unitdata) *Message {
	w.message = Message{
		Dialogue: d, Type: m.Type, Components: w.message.Components[:0], Portion: m.Dialogue,
		Called: u.Called, Calling: u.Calling, Priority: u.Priority, Octets: u.Data,
	}
	if m.ProviderAbort {
		w.message.PAbortCause = inap.Some(m.PAbortCause)
	}
	return &w.message
}

// read decodes a received component. The dialogue is locked.
func (d *Dialogue) read(wire *tcap.Component) Component {
	c := Component{
		Type: wire.Type, InvokeID: inap.InvokeID(wire.InvokeID), Problem: wire.Problem,
		Code: inap.Code(wire.Code), Parameter: wire.Parameter,
	}
	if wire.Linked {
		c.LinkedID = inap.Some(inap.InvokeID(wire.LinkedID))
	}
	if c.Type != tcap.Invoke && !wire.NoInvokeID {
		c.Operation = *d.invoked(c.InvokeID)
	}
	var err error
	switch c.Type {
	case tcap.Invoke:
		op, ok := d.profile.Lookup(c.Code)
		if !ok || op.From == inap.SCF || wire.GlobalCode != nil {
			c.Type, c.Problem = tcap.Invalid, tcap.UnrecognizedOperation
			break
		}
		c.Operation = op.Operation
		if c.Argument, err = d.profile.ParseArgument(op.Operation, c.Parameter); err != nil {
			c.Type, c.Problem, c.Argument = tcap.Invalid, tcap.MistypedArgument, nil
		}
	case tcap.ReturnError:
		if c.Error, err = d.profile.ParseError(c.Code, c.Parameter); err != nil {
			c.Type, c.Problem = tcap.Invalid, tcap.UnrecognizedError
		}
	case tcap.ReturnResultLast:
		if c.Result, err = d.profile.ParseResult(c.Operation, c.Parameter); err != nil {
			c.Type, c.Problem = tcap.Invalid, tcap.MistypedResult
		}
	}
	return c
}
