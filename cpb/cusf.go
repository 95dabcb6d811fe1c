package cpb

import (
	"cmp"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// The call-unrelated service function (NTT) serves a DSS1 association that has
// no call. Its state model is a segment's with one leg and no BCSM: Waiting for
// Instructions after each report, Monitoring while the SCF awaits a component,
// and Idle once either end has released.

// Associate begins an association for the SCF that t names. The association is
// leg 1.
func (c *Call) Associate(s *Step, env *Environment, t *dp.Trigger, op *inap.ActivationReceivedAndAuthorized) {
	c.startAlone(s, env, Setup{From: op.CallingPartyNumber})
	defer c.leave()
	request := *op
	request.CallingPartyNumber = env.Numbering.Format(op.CallingPartyNumber, env.Options[t.SCF].Numbers)
	c.open(t, unrelated, &request)
}

func (c *Call) associationEvent(a *Association, component inap.Component) inap.AssociationEvent {
	from := c.formatFor(a, c.setup.From)
	return inap.AssociationEvent{ServiceKey: inap.Some(a.trigger.Key), CallingPartyNumber: from, Component: component}
}

// requestComponent carries out RequestReportBCUSMEvent.
func (c *Call) requestComponent(a *Association, op *inap.RequestReportBCUSMEvent) inap.ErrorCode {
	switch {
	case !a.accepts(a.home(), op):
		return inap.UnexpectedComponentSequence
	case len(op.Events) == 0:
		return inap.MissingParameter
	case op.Types.Has(inap.InvokeComponent) && op.Types&(op.Types-1) != 0:
		return inap.UnexpectedDataValue // invoke may only stand alone
	}
	for _, event := range op.Events {
		if event.EventType != inap.ComponentReceivedEvent || event.MonitorMode != inap.Interrupted {
			return inap.UnexpectedDataValue
		}
	}
	c.watchFacility(a, caller, op.ComponentFilter)
	c.setState(a, a.home(), Monitoring)
	return 0
}

// sendComponent carries out SendComponent. It is also taken while monitoring,
// since an SCF may arm the answer before it sends the question.
func (c *Call) sendComponent(a *Association, op *inap.SendComponent) inap.ErrorCode {
	switch {
	case !c.legs[caller].live():
		return inap.UnexpectedComponentSequence
	case cmp.Or(op.Message, inap.MessageReleaseComplete) == inap.MessageReleaseComplete:
		c.setFarewell(Farewell{Component: op.Component})
		c.clearAll(inap.CauseNormalClearing.Indicators())
	default:
		c.restartTssf(a, a.home())
		c.act(SendFacility{Leg: inap.Leg1, Component: op.Component, Message: op.Message})
	}
	return 0
}
