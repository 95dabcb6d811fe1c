package cpb

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// initialDP gives the SCF all that is known of the call (§11.33.2.1).
func (c *Call) initialDP(t *dp.Trigger) *inap.InitialDP {
	c.step.requests = append(c.step.requests, inap.InitialDP{})
	op := &c.step.requests[len(c.step.requests)-1]
	op.ServiceKey, op.EventType, op.Assignment = t.Key, t.DP, inap.Some(inap.SwitchBased)
	op.CalledPartyNumber, op.CallingPartyNumber, op.Resources = c.setup.To, c.setup.From, c.env.Resources
	if t.Line != "" || c.setup.Triggers.Holds(t) {
		op.Assignment = inap.Some(inap.IndividualBased)
	}
	if bcsm.SideOf(t.DP) == bcsm.Originating {
		op.DialledDigits = c.dialled
	}
	if c.setup.Details != nil {
		op.Details = *c.setup.Details
	}
	if ch := c.changes; ch != nil {
		op.OriginalCalledPartyID = cmp.Or(ch.OriginalCalledPartyID, op.OriginalCalledPartyID)
		op.RedirectingPartyID = cmp.Or(ch.RedirectingPartyID, op.RedirectingPartyID)
		op.RedirectionInformation = cmp.Or(ch.RedirectionInformation, op.RedirectionInformation)
		op.CauseOfNoID = cmp.Or(ch.CauseOfNoID, op.CauseOfNoID)
		op.CarrierInformationTransfer = cmp.Or(ch.CarrierInformationTransfer, op.CarrierInformationTransfer)
		if ch.GenericNumbers != nil {
			op.GenericNumbers = ch.GenericNumbers
		}
		if additional := ch.AdditionalCallingPartyNumber; !additional.IsZero() { // InitialDP has it as a generic number
			additional.Qualifier = inap.AdditionalCallingPartyNumber
			op.GenericNumbers = append([]inap.Number{additional}, withoutAdditionalCaller(op.GenericNumbers)...)
		}
		if ch.CS1 != nil {
			op.CallingPartysCategory = cmp.Or(ch.CS1.CallingPartysCategory, op.CallingPartysCategory)
		}
		if ch.CS1 != nil && ch.CS1.ServiceInteractionIndicators != "" {
			cs1 := *cmp.Or(op.CS1, new(inap.DetailsCS1))
			cs1.ServiceInteractionIndicators, op.CS1 = ch.CS1.ServiceInteractionIndicators, &cs1
		}
		if ch.NTT != nil {
			ntt := *cmp.Or(op.NTT, new(inap.DetailsNTT))
			ntt.RoutingNTT = overlayRouting(ch.NTT.RoutingNTT, ntt.RoutingNTT)
			op.NTT, op.ForwardCallIndicators = &ntt, cmp.Or(ch.NTT.ForwardCallIndicators, op.ForwardCallIndicators)
		}
	}
	c.formatNumbers(op, c.env.Options[t.SCF].Numbers)
	return op
}

// change records a Connect over the earlier ones: what it does not provide
// keeps its value (§11.16.1).
func (c *Call) change(op *inap.Connect) {
	earlier, hasAdditional := c.changes, slices.ContainsFunc(op.GenericNumbers, isAdditionalCaller)
	if earlier == nil && !hasAdditional {
		c.changes = op
		return
	}
	earlier = cmp.Or(earlier, new(inap.Connect))
	ch := *op
	ch.ISDNAccessRelatedInformation = cmp.Or(ch.ISDNAccessRelatedInformation, earlier.ISDNAccessRelatedInformation)
	ch.OriginalCalledPartyID = cmp.Or(ch.OriginalCalledPartyID, earlier.OriginalCalledPartyID)
	ch.RedirectingPartyID = cmp.Or(ch.RedirectingPartyID, earlier.RedirectingPartyID)
	ch.RedirectionInformation = cmp.Or(ch.RedirectionInformation, earlier.RedirectionInformation)
	ch.Interaction = cmp.Or(ch.Interaction, earlier.Interaction)
	ch.AdditionalCallingPartyNumber = cmp.Or(ch.AdditionalCallingPartyNumber, earlier.AdditionalCallingPartyNumber)
	ch.CarrierInformationTransfer = cmp.Or(ch.CarrierInformationTransfer, earlier.CarrierInformationTransfer)
	ch.CauseOfNoID = cmp.Or(ch.CauseOfNoID, earlier.CauseOfNoID)
	switch {
	case hasAdditional: // the extension's number is then void (§11.16.1.1.1)
		ch.AdditionalCallingPartyNumber = inap.Number{}
	case ch.GenericNumbers != nil:
	case op.AdditionalCallingPartyNumber.IsZero():
		ch.GenericNumbers = earlier.GenericNumbers
	default:
		ch.GenericNumbers = withoutAdditionalCaller(earlier.GenericNumbers)
	}
	ch.AlertingPattern = cmp.Or(ch.AlertingPattern, earlier.AlertingPattern)
	if was := earlier.CS1; was != nil {
		cs1 := *cmp.Or(ch.CS1, new(inap.ConnectCS1))
		cs1.ServiceInteractionIndicators = cmp.Or(cs1.ServiceInteractionIndicators, was.ServiceInteractionIndicators)
		cs1.CallingPartyNumber = cmp.Or(cs1.CallingPartyNumber, was.CallingPartyNumber)
		cs1.CallingPartysCategory = cmp.Or(cs1.CallingPartysCategory, was.CallingPartysCategory)
		ch.CS1 = &cs1
	}
	if was := earlier.NTT; was != nil {
		ntt := *cmp.Or(ch.NTT, new(inap.ConnectNTT))
		ntt.ForwardCallIndicators = cmp.Or(ntt.ForwardCallIndicators, was.ForwardCallIndicators)
		ntt.NetworkFunctionType = cmp.Or(ntt.NetworkFunctionType, was.NetworkFunctionType)
		ntt.RoutingNTT = overlayRouting(ntt.RoutingNTT, was.RoutingNTT)
		ch.NTT = &ntt
	}
	c.changes = &ch
}

func isAdditionalCaller(n inap.Number) bool { return n.Qualifier == inap.AdditionalCallingPartyNumber }

func withoutAdditionalCaller(numbers []inap.Number) []inap.Number {
	if rest := slices.DeleteFunc(slices.Clone(numbers), isAdditionalCaller); len(rest) > 0 {
		return rest
	}
	return nil
}

// changeDestination is for a number that no Connect has given. What belonged to
// the last Connect's destination, such as a hand-off (§12.49), does not go there.
func (c *Call) changeDestination(to inap.Number) {
	if c.changes != nil {
		c.change(&inap.Connect{DestinationRoutingAddress: []inap.Number{to}})
	}
}

// forgetDestination drops a Connect that has routed the call, unless it changed
// more than that. It would be a fifth of a monitored call's memory.
func (c *Call) forgetDestination() {
	if c.changes == nil || c.relationship() == dp.NoRelationship {
		return
	}
	rest := *c.changes
	rest.DestinationRoutingAddress, rest.LegToBeCreated = nil, 0
	if reflect.ValueOf(&rest).Elem().IsZero() {
		c.changes = nil
	}
}

func overlayRouting(later, earlier inap.RoutingNTT) inap.RoutingNTT {
	return inap.RoutingNTT{
		TransitNetworkSelection:       cmp.Or(later.TransitNetworkSelection, earlier.TransitNetworkSelection),
		CalledUserPartyNumber:         cmp.Or(later.CalledUserPartyNumber, earlier.CalledUserPartyNumber),
		RedirectingUserPartyNumber:    cmp.Or(later.RedirectingUserPartyNumber, earlier.RedirectingUserPartyNumber),
		OriginalCalledUserPartyNumber: cmp.Or(later.OriginalCalledUserPartyNumber, earlier.OriginalCalledUserPartyNumber),
		SecondNetworkFunctionType:     cmp.Or(later.SecondNetworkFunctionType, earlier.SecondNetworkFunctionType),
	}
}

// calledNumber is for the reports that must have one, even before the caller
// has dialled.
func (c *Call) calledNumber() inap.Number { return cmp.Or(c.setup.To, inap.National("")) }

// destination returns the number that op routes to. With cutAndPaste, what is
// left of the called number follows the SCF's digits. The SCF counts in the form
// that it was sent.
func (c *Call) destination(a *Association, op *inap.Connect) inap.Number {
	to := op.DestinationRoutingAddress[0]
	if op.CS1 != nil && op.CS1.CutAndPaste.Present {
		called := c.formatFor(a, c.setup.To).Digits
		to.Digits = strings.TrimSuffix(to.Digits, endOfPulsing) + called[min(int(op.CS1.CutAndPaste.Value), len(called)):]
	}
	return to
}
