package cpb_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

func (r *rig) routeData() *inap.Connect { return r.step.Actions[0].(cpb.Route).Connect }

func generic(digits string, q inap.Qualifier) inap.Number {
	n := inap.National(digits)
	n.Qualifier = q
	return n
}

func TestClause11_16_1_1_1_OneAdditionalCallingNumber(t *testing.T) {
	caller, other := generic("0311112222", inap.AdditionalCallingPartyNumber), generic("0333334444", inap.AdditionalConnectedNumber)
	extension := inap.National("0399998888")
	with := func(additional inap.Number, numbers ...inap.Number) *inap.Connect {
		op := connect(translated)
		op.AdditionalCallingPartyNumber, op.GenericNumbers = additional, numbers
		return op
	}
	rerouted := func(first, second *inap.Connect) *inap.Connect {
		return newRig(t).originate().scf(arm(request(inap.OCalledPartyBusy, 2)), first).release(2, 17).scf(second).routeData()
	}
	var none inap.Number
	assert.Equal(t, with(none, caller), newRig(t).originate().scf(with(extension, caller)).routeData())
	assert.Equal(t, with(extension, other), newRig(t).originate().scf(with(extension, other)).routeData())
	assert.Equal(t, with(none, caller), rerouted(with(extension), with(none, caller)))
	assert.Equal(t, with(extension, other), rerouted(with(none, caller, other), with(extension)))
}

func TestClause11_33_2_1_ASecondServiceHasTheConnectsData(t *testing.T) {
	second := dp.Trigger{DP: inap.AnalysedInformation, Digits: "035", Key: 7}
	other := generic("0333334444", inap.AdditionalConnectedNumber)
	op := connect(translated)
	op.AdditionalCallingPartyNumber, op.CarrierInformationTransfer = inap.National("0399998888"), "\x01"
	r := newRig(t, freephone, second)
	r.setup.Details = &inap.Details{GenericNumbers: []inap.Number{generic("0311112222", inap.AdditionalCallingPartyNumber), other}}
	r.originate().scf(op)
	assert.Equal(t,
		inap.Details{GenericNumbers: []inap.Number{generic("0399998888", inap.AdditionalCallingPartyNumber), other}, CarrierInformationTransfer: "\x01"},
		r.step.Messages[1].Components[0].Argument.(*inap.InitialDP).Details)

	op = connect(translated)
	op.CS1 = &inap.ConnectCS1{ServiceInteractionIndicators: "\x05"}
	r = newCS1(t, freephone, second).originate().scf(op)
	assert.Equal(t, &inap.DetailsCS1{ServiceInteractionIndicators: "\x05"}, r.step.Messages[1].Components[0].Argument.(*inap.InitialDP).CS1)
}

func TestClause12_49_AHandOffIsForOneDestination(t *testing.T) {
	fallback := freephone
	fallback.OnFailure = dp.Treatment{Kind: dp.RouteCall, To: inap.National("0399999999")}
	handOff := connect(translated)
	handOff.CorrelationID, handOff.SCFID, handOff.RedirectionInformation = correlationID, "\x01", "\x03\x01"
	busy := func() *rig {
		return newCS1(t, fallback).originate().scf(arm(request(inap.OCalledPartyBusy, 2)), handOff).release(2, 17)
	}
	kept := func(to string) *inap.Connect {
		op := connect(to)
		op.RedirectionInformation = handOff.RedirectionInformation
		return op
	}
	assert.Equal(t, kept("0399999999"), busy().abort().routeData())
	assert.Equal(t, kept("0366"), busy().scf(armDigits(4), collectMore).dial("0366").scf(proceed).routeData())
}

func TestClause8_2_EachRequestNeedsItsResumption(t *testing.T) {
	r := newCS1(t, dp.Trigger{DP: inap.OAnswer}).originate().answer(2).scf(arm(request(inap.ODisconnect, 2))).release(2, 16)
	r.scf(proceed).want().scf(proceed).want("release 1 cause 16", "done", "End")

	r = newCS1(t).routed(request(inap.OMidCall, 1)).scf(arm(request(inap.ODisconnect, 1))).answer(2).midCall(1).release(1, 16)
	r.scf(proceed).want().scf(furnish, proceed).want("record", "done", "End")
}

func TestAProfileWithTwoLegsRefusesAThird(t *testing.T) {
	newCS1(t).originate().refuses(arm(notify(inap.ODisconnect, 3)), inap.UnexpectedDataValue)
	newCS1(t).scfBegin(attempt).refuses(arm(notify(inap.OAnswer, 3)), inap.UnexpectedDataValue)
	r := newNTT(t).originate().scf(arm(notify(inap.ODisconnect, 3)))
	assert.Equal(t, cpb.Error, r.step.Messages[0].Components[0].Kind)
}

func TestSuspensionIsTimedForEachSegment(t *testing.T) {
	r := newRig(t).reserved().wait(suspension - time.Second).answer(2).want("Continue: request oAnswer 2")
	r.wait(time.Second).want("release cs2", "release cs3", "Continue: released cs2 reason 1", "Continue: released cs3 reason 1")
	r.scf(proceed).want("join 1 2")
}
