package scf

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// history is a model that can step back: an error returns the SCF to where it
// was before the operation, and the rest of that message is void (§8.2, §13.1).
type history struct {
	model
	confirmed model        // as it was when the SSF was last heard
	since     []invocation // what has been sent since
	inline    [2]invocation
}

type invocation struct {
	argument inap.Argument
	id       inap.InvokeID
}

// maxUnconfirmed bounds what a dialogue remembers for an SSF that says nothing.
const maxUnconfirmed = 64

// try returns the model that would follow components, and the first reason why
// an SCF must not send them.
func (h *history) try(profile *inap.Profile, components []Component) (next model, fault error) {
	next = h.model
	for i := range components {
		c := &components[i]
		err := checkComponent(profile, c)
		if err == nil && c.Type == tcap.Invoke {
			err = next.check(profile, c.Argument)
		}
		if err == nil && c.Type == tcap.Invoke {
			next.send(c.Argument)
		}
		fault = cmp.Or(fault, err)
	}
	return next, fault
}

func (h *history) commit(next model, components []Component) {
	if h.since == nil || len(h.since) > maxUnconfirmed {
		h.confirm()
	}
	h.model = next
	for i := range components {
		if c := &components[i]; c.Argument != nil {
			h.since = append(h.since, invocation{c.Argument, c.InvokeID})
		}
	}
}

// confirm takes all that has been sent to have been accepted.
func (h *history) confirm() {
	h.confirmed, h.inline = h.model, [len(h.inline)]invocation{}
	h.since = h.inline[:0]
}

// receive makes the transitions of a component from the SSF.
func (h *history) receive(c *Component) {
	switch {
	case c.Type == tcap.Invoke:
		h.model.receive(c.Argument)
	case c.Operation == inap.OpActivateServiceFiltering:
		h.owed = 0
	case !c.Refusal(), c.Operation == inap.OpPlayAnnouncement, c.Operation == inap.OpPromptAndCollectUserInformation:
	case c.Error.Code == inap.ETCFailed:
		h.connectionFailed(interacting, preparing)
	case c.Error.Code == inap.ITCFailed:
		h.connectionFailed(reserving, controlIdle)
	default:
		h.undo(c.InvokeID)
	}
}

// undo steps back to before an invocation. If that is not one that we made, the
// SSF could not read it, and it is taken to be the first.
func (h *history) undo(id inap.InvokeID) {
	if len(h.since) == 0 {
		return
	}
	h.model = h.confirmed
	for _, in := range h.since[:max(slices.IndexFunc(h.since, func(in invocation) bool { return in.id == id }), 0)] {
		h.send(in.argument)
	}
}
