package ssf

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// refusal is the Reject or the error for a component that never reached the
// core. It joins the dialogue's next message.
type refusal struct {
	dialogue  *dialogue
	component tcap.Component
}

// instruct carries out the components of w.received, up to the first that is
// not a sound operation (JT-Q1238.2-b §8.2).
func (c *Call) instruct(w *work, d *dialogue) {
	m, fault, reason := &w.received, NoFault, Reason{}
	c.giveBackRefused(w, d, m)
	for i := range m.Components {
		component := &m.Components[i]
		if fault = faultOf(component); fault != NoFault {
			reason = d.answerReason(component)
			break
		}
		arg, op, err := c.decode(w, d, component)
		if err != nil {
			w.step.Reason = refusalReason(op, err)
			c.node.counters.badComponents.Add(1)
			c.noteRefusal(w, d, w.step.Reason)
			break
		}
		w.instructions = append(w.instructions, cpb.Instruction{InvokeID: inap.InvokeID(component.InvokeID), Argument: arg})
	}
	if m.Type == tcap.End && fault == NoFault {
		w.endOf = d
	}
	if !c.model.Receive(&w.step, d.association, w.instructions, w.endOf == d) {
		w.refusal = refusal{} // an earlier error has discarded that component
	}
	clear(w.instructions)
	w.instructions = w.instructions[:0]
	if fault != NoFault {
		w.failures = append(w.failures, failure{d.association, fault, reason})
	}
	c.apply(w)
	if w.refusal.dialogue != nil && !d.closed {
		c.transmit(w, cpb.Message{Association: d.association, Kind: cpb.Continue}) // §15.1.1.2.2
	}
	w.refusal = refusal{}
}

// faultOf tells whether c ends the dialogue: the SSF has no logic to recover
// from an error or a reject (§15.1.1.2.1), nor from an answer that one of its
// own operations cannot have (§15.1.1.4.1).
func faultOf(c *tcap.Component) Fault {
	switch c.SentAs() {
	case tcap.Invoke, tcap.Invalid:
		return NoFault
	case tcap.ReturnError, tcap.Reject:
		return FaultRefused
	}
	if c.Type == tcap.Invalid && c.Problem == tcap.UnrecognizedResultID {
		return NoFault // it concerns no operation of ours (§15.1.1.2.3)
	}
	return FaultProtocol
}

// decode returns the operation that a component invokes. After an error, w.refusal
// is the answer, and the operation is zero if it is not known.
func (c *Call) decode(w *work, d *dialogue, component *tcap.Component) (inap.Argument, inap.Operation, error) {
	profile := d.profile()
	op, known := profile.Lookup(inap.Code(component.Code))
	reject := func(problem tcap.Problem, name inap.Operation, err error) (inap.Argument, inap.Operation, error) {
		if rejection, ok := component.Rejection(problem); ok {
			w.refusal = refusal{d, rejection}
		}
		return nil, name, fmt.Errorf("%w (%v)", err, problem)
	}
	switch {
	case component.Type == tcap.Invalid && component.Problem == tcap.UnrecognizedLinkedID && known:
		return reject(component.Problem, op.Operation, fmt.Errorf("%v: it is linked to no operation of ours", op.Operation))
	case component.Type == tcap.Invalid:
		return reject(component.Problem, 0, errors.New("a component that TCAP cannot accept"))
	case !known || op.From != inap.SCF || component.GlobalCode != nil:
		return reject(tcap.UnrecognizedOperation, 0, fmt.Errorf("operation %d, which an SCF lacks in profile %v", component.Code, profile))
	case component.Linked:
		return reject(tcap.LinkedResponseUnexpected, op.Operation, fmt.Errorf("%v: it is linked", op.Operation))
	}
	arg, omitted, err := profile.ReadArgument(op.Operation, component.Parameter)
	for _, why := range omitted {
		c.remark(w, d, "a part of the SCF's instruction was left out", why)
	}
	if err == nil {
		return arg, op.Operation, nil
	}
	if code, ok := errorFor(profile, op.Operation, err); ok {
		if answer, failure := w.errorComponent(profile, component.InvokeID, inap.Error{Code: code}); failure == nil {
			answer.Parameter = slices.Clone(answer.Parameter)
			w.refusal = refusal{d, answer}
			return nil, op.Operation, err
		}
	}
	return reject(tcap.MistypedArgument, op.Operation, err) // §13.1
}

// errorFor returns the error with which op can report a fault in its argument.
func errorFor(profile *inap.Profile, op inap.Operation, err error) (inap.ErrorCode, bool) {
	var fault *inap.DecodeError
	if !errors.As(err, &fault) || fault.Code == 0 {
		return 0, false
	}
	for _, code := range [...]inap.ErrorCode{fault.Code, inap.UnexpectedDataValue} {
		if profile.Allows(op, code) {
			return code, true
		}
	}
	return 0, false
}
