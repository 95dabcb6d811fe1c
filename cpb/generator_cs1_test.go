package cpb_test

import (
	"slices"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// The operations and services of CS-1 and of NTT's dialects.

func (d dice) digits() string {
	return pick(d, "1", "12", "1234", "#", "*", "*12#", "", "123456789012345678901234")
}

func (d dice) announcement() inap.Argument {
	op := announce(1)
	op.DisconnectAllowed, op.NoReport, op.SkipAnyDigit = d.oneIn(4), d.oneIn(4), d.oneIn(4)
	return op
}

func (d dice) prompt() inap.Argument {
	op := prompt(inap.CollectedDigits{
		Minimum: pick[uint8](d, 1, 1, 1, 3, 22), Maximum: pick[uint8](d, 1, 2, 4, 127),
		EndOfReply: pick(d, "", "#"), Cancel: pick(d, "", "", "*"), Start: pick(d, "", "", "", "*1"),
		ErrorTreatment: pick(d, inap.ReportErrorToSCF, inap.GiveHelp, inap.RepeatPrompt), Uninterruptible: d.oneIn(4),
	})
	op.DisconnectAllowed, op.TimeFromPromptStart = d.oneIn(4), d.oneIn(4)
	if d.oneIn(4) {
		op.Information = inap.InformationToSend{}
	}
	return op
}

func (d dice) interaction() inap.Argument { return pick(d, dice.announcement, dice.prompt)(d) }

func always(op inap.Argument) func(dice) inap.Argument {
	return func(dice) inap.Argument { return op }
}

var resourceOperations = []func(dice) inap.Argument{
	always(ctr), dice.announcement, dice.prompt, always(cancelAll), always(furnish),
	func(d dice) inap.Argument { return cancel(inap.InvokeID(d.roll(12))) },
	func(d dice) inap.Argument {
		return &inap.ApplyCharging{PartyToCharge: d.leg(), SendCalculation: !d.oneIn(4)}
	},
	func(d dice) inap.Argument { return freeOfCharge(d.leg()) },
}

var cs1Operations = []func(dice) inap.Argument{
	always(collectMore), always(information), always(attempt),
	func(d dice) inap.Argument { return resetTimer(pick[inap.Seconds](d, 0, 5, 60, 1000)) },
	func(d dice) inap.Argument { return cutAndPaste(pick[uint8](d, 0, 4, 22), pick(d, "", "03")) },
	func(d dice) inap.Argument { return watchOperator(d.leg(), inap.MonitorMode(d.roll(3))) },
	func(d dice) inap.Argument { return gapAll(pick[inap.ServiceKey](d, 0, 100), inap.Treatment{}) },
	func(d dice) inap.Argument {
		return filterAll(pick[inap.ServiceKey](d, 0, 100), inap.Treatment{Information: message(1)})
	},
}

var nttOperations = []func(dice) inap.Argument{
	always(authorize), always(releaseAssociation(16)), always(awaitComponent(inap.ComponentFilter{})),
	always(&inap.ReleaseCall{Information: message(1)}),
	func(d dice) inap.Argument { return &inap.ConnectToResource{Leg: d.leg()} },
	func(d dice) inap.Argument { return &inap.DisconnectForwardConnectionWithParameter{Leg: d.leg()} },
	func(d dice) inap.Argument { return awaitFacility(d.leg(), pick[inap.Seconds](d, -2, -1, 0, 5, 1000)) },
	func(d dice) inap.Argument { return sendFacility(d.leg()) },
	func(d dice) inap.Argument { return sendComponent(pick(d, 0, inap.MessageFacility)) },
}

// cs1Service talks to the caller, asks for digits, and charges for the call.
func cs1Service(d dice, a cpb.AssociationSnapshot) []inap.Argument {
	if a.Segments == nil {
		return nil
	}
	switch state := a.Segments[0].State; {
	case state == cpb.WaitingForEndOfUserInteraction && d.oneIn(3):
		return []inap.Argument{d.interaction()}
	case state == cpb.WaitingForEndOfUserInteraction, state == cpb.WaitingForEndOfTemporaryConnection:
		return []inap.Argument{dfc}
	case state != cpb.WaitingForInstructions:
		return nil
	case d.oneIn(3):
		return []inap.Argument{ctr, d.interaction(), d.interaction()}
	case d.oneIn(6):
		return []inap.Argument{armDigits(pick[uint8](d, 0, 4, 12)), collectMore}
	}
	ops := basicService(d, a)
	if d.oneIn(2) && a.Segments[0].View == oSetup {
		ops = []inap.Argument{
			arm(notify(inap.OAnswer, 2), request(inap.ODisconnect, 2), request(inap.OCalledPartyBusy, 2)), ops[len(ops)-1],
		}
	}
	return slices.Concat(pick(d, nil, []inap.Argument{apply}, []inap.Argument{apply}, []inap.Argument{information, furnish},
		[]inap.Argument{watchOperator(2, inap.Interrupted)}), ops)
}

// nttService also relays components, and keeps its resource as the call goes on.
func nttService(d dice, a cpb.AssociationSnapshot) []inap.Argument {
	if a.Segments == nil {
		return nil
	}
	switch state := a.Segments[0].State; {
	case a.Trigger.DP == 0:
		return []inap.Argument{sendComponent(inap.MessageFacility), awaitComponent(inap.ComponentFilter{})}
	case a.Trigger.DP == inap.OrigAttempt && state == cpb.WaitingForInstructions && !d.oneIn(4):
		return []inap.Argument{authorize}
	case state == cpb.WaitingForEndOfUserInteraction:
		return []inap.Argument{pick[inap.Argument](d, d.interaction(), dfcwp, dfcwp, proceed, connect(d.number()))}
	case d.oneIn(4):
		return []inap.Argument{&inap.ConnectToResource{Leg: pick[inap.LegID](d, 1, 1, 2)}, d.interaction(), d.interaction()}
	case state != cpb.WaitingForInstructions:
		return pick(d, nil, []inap.Argument{dfcwp})
	case d.oneIn(3):
		leg := pick[inap.LegID](d, 1, 2)
		return []inap.Argument{sendFacility(leg), awaitFacility(leg, 5)}
	}
	ops := basicService(d, a)
	if d.oneIn(2) {
		ops = slices.Insert(ops, 0, arm(pick(d, request, notify)(inap.TAnswer, 2), request(inap.OAbandon, 1)))
	}
	return append(ops, pick(d, nil, []inap.Argument{apply})...)
}

// partIVService mostly arms a set that Part IV allows.
func partIVService(d dice, a cpb.AssociationSnapshot) []inap.Argument {
	if len(a.Segments) != 1 || a.Segments[0].View != oSetup || d.oneIn(4) {
		return annexCService(d, a)
	}
	events := arm(notify(inap.OAbandon, 1), pick(d, request, notify)(inap.OAnswer, 2), pick(d, request, disarm)(inap.OCalledPartyBusy, 2))
	return slices.Concat(pick(d, nil, []inap.Argument{itc(2, 3)}), []inap.Argument{events, oDisconnects, connect(d.number())})
}
