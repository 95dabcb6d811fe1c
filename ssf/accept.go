package ssf

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// accept serves a dialogue that an SCF opens. Such a dialogue can bar or make
// calls, so only a configured server may open one.
func (n *Node) accept(w *work, u sccp.Unitdata) {
	m := &w.received
	from, offer := n.opener(u.Calling, inap.Octets(m.Dialogue.Context))
	if from == nil {
		n.decline(w, u.Calling, offer)
		return
	}
	if n.admission.admit(n.clock.Now(), n.dialogues.Len(), true) != nil {
		n.counters.outcomes[FaultOverload].Add(1)
		n.turnAway(w, u.Calling)
		return
	}
	c := n.newCall(onlyCalls(n.config.OnCallAttempt), n.config.Tracer)
	c.lock(w)
	defer c.unlock(w)
	d := &dialogue{call: c, server: from, peer: u.Calling}
	d.association = c.model.Accept(&n.env, &Trigger{SCF: from.scf.name}) // before Close can find d
	c.recorder.asked(d.association, w.step.Time)
	id, fault := c.register(w, d)
	if fault != NoFault {
		n.turnAway(w, u.Calling)
		c.fail(w, d.association, fault, Reason{})
		return
	}
	c.serve(w, d, u, d.Accept(id, nil, m, w.elapsed()))
}

// opener finds the server that a Begin comes from. If the sender is a server
// but its context is not acceptable, offer is one that would be.
func (n *Node) opener(address sccp.Address, context inap.Octets) (from *server, offer inap.Octets) {
	for _, v := range n.allServers() {
		profile := v.scf.profile
		_, opens := profile.Define(inap.OpCallGap)
		switch {
		case !v.isAt(address), v.removed.Load():
		case profile.Accepts(context), context == "" && opens:
			return v, ""
		case offer == "":
			offer = profile.ApplicationContext()
			if opens {
				offer = profile.ContextFor(inap.OpCallGap)
			}
		}
	}
	return nil, offer
}

// isAt reports whether a message from address can be the server's. One that is
// routed on a global title may come through any STP.
func (v *server) isAt(address sccp.Address) bool {
	if v.Address.RouteOnGT {
		return v.Address.GlobalTitle.Matches(address.GlobalTitle)
	}
	return v.Address.PointCode == address.PointCode && slices.Contains([]sccp.SSN{0, v.Address.SSN}, address.SSN)
}

// decline aborts a Begin that is from a stranger, or in the wrong context.
func (n *Node) decline(w *work, to sccp.Address, offer inap.Octets) {
	var d tcap.Dialogue
	var abort tcap.Message
	err := d.Accept(tcap.TransactionID{}, nil, &w.received, 0)
	if err == nil && offer != "" && w.received.Dialogue.Kind == tcap.AARQ {
		abort, err = d.Refuse([]byte(offer)), fmt.Errorf("an SCF cannot open one in the application context %s; we offer %s",
			ber.FormatOID(w.received.Dialogue.Context), ber.FormatOID([]byte(offer)))
	} else {
		abort, _ = d.Abort()
		err = errors.Join(err, errors.New("its sender may not open one"))
	}
	n.counters.badMessages.Add(1)
	n.log.warn(n.clock.Now(), "a dialogue was refused", slog.Any("from", to), slog.Any("error", err))
	n.reply(w, to, &abort)
}

// turnAway aborts a Begin that the node has no room for.
func (n *Node) turnAway(w *work, to sccp.Address) {
	n.reply(w, to, &tcap.Message{Type: tcap.Abort, DTID: w.received.OTID, ProviderAbort: true, PAbortCause: tcap.ResourceLimitation})
}

// onlyCalls spares the host the lone Done of a dialogue that made no call.
func onlyCalls(handler Handler) Handler {
	begun := false
	return func(call *Call, action Action) {
		_, done := action.(Done)
		if begun = begun || !done; begun {
			handler(call, action)
		}
	}
}
