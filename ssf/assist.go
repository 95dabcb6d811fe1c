package ssf

import (
	"fmt"

	"github.com/gossf/gossf/inap"
)

// Assist begins a call that another switch has sent here to use this one's
// resources, by a temporary connection or a hand-off (ETSI CS-1). scf names the
// SCF to ask, and correlationID is the one that signalling brought, coded as a
// generic number. The call has leg 1 only, and meets no trigger.
//
// After an error there is no call, and the host must release the party.
func (n *Node) Assist(scf string, correlationID inap.Octets, setup Setup, handler Handler) (*Call, error) {
	if err := n.checkOpening(scf, &inap.AssistRequestInstructions{CorrelationID: correlationID}); err != nil {
		return nil, err
	}
	c := n.newCall(handler, setup.Tracer)
	w := c.enterTraced("assisted call", setup)
	defer c.leave(w)
	core, faults := n.core(&setup)
	c.model.Assist(&w.step, &n.env, &Trigger{SCF: scf}, core, correlationID)
	c.remarkOnSetup(w, faults)
	return c, nil
}

// Registration describes a call-unrelated DSS1 association, such as a user
// opens with REGISTER.
type Registration struct {
	// SCF names the SCF to ask, and Key the service.
	SCF  string
	Key  inap.ServiceKey
	From inap.Number
	// Component is the one that came with the request, if any.
	Component inap.Component
	// AuthenticationInformation and Authentication are a PHS terminal's.
	AuthenticationInformation inap.Octets
	Authentication            inap.AuthenticationCategory
	// Tracer, if set, is told of all that happens to the association.
	Tracer Tracer
}

// Associate hands a call-unrelated association to an SCF: NTT's CUSF. The
// association is leg 1 of the Call. Report its components with [Call.Facility]
// and its end with [Call.Released]; the actions are [SendFacility], [Release]
// and [Done].
//
// After an error there is no Call, and the host must release the association.
func (n *Node) Associate(r Registration, handler Handler) (*Call, error) {
	op := &inap.ActivationReceivedAndAuthorized{
		AssociationEvent: inap.AssociationEvent{
			ServiceKey: inap.Some(r.Key), Assignment: inap.Some(inap.SwitchBased),
			CallingPartyNumber: plainNumber(r.From), Component: r.Component,
		},
		AuthenticationInformation: r.AuthenticationInformation, Authentication: r.Authentication,
	}
	if err := n.checkOpening(r.SCF, op); err != nil {
		return nil, err
	}
	c := n.newCall(handler, r.Tracer)
	w := c.enterTraced("association", Setup{From: r.From})
	defer c.leave(w)
	c.model.Associate(&w.step, &n.env, &Trigger{SCF: r.SCF, Key: r.Key}, op)
	return c, nil
}

// checkOpening tells whether an SCF's profile can open a dialogue with op.
func (n *Node) checkOpening(name string, op inap.Argument) error {
	scf, ok := n.scfs[name]
	if !ok {
		return fmt.Errorf("ssf: Config.SCFs has no %q", name)
	}
	if _, err := scf.profile.AppendArgument(nil, op); err != nil {
		return fmt.Errorf("ssf: %w", err)
	}
	return nil
}
