package ssf_test

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

func recording(t *testing.T, config ssf.Config) (*ssftest.Lab, *[]ssf.CallRecord) {
	records := new([]ssf.CallRecord)
	config.OnRecord = func(r ssf.CallRecord) { *records = append(*records, r) }
	return newLab(t, config), records
}

func TestRecordOfARerouteAndTwoServices(t *testing.T) {
	lab, records := recording(t, ssf.Config{Profile: inap.ETSICS1, Triggers: append([]ssf.Trigger{
		{DP: inap.AnalysedInformation, Digits: branch, Key: 7, OnFailure: ssf.Treatment{Kind: ssf.ContinueCall}},
	}, freephone...)})
	start := lab.Clock.Now()
	second := func(n time.Duration) time.Time { return start.Add(n * time.Second) }
	hidden := ssftest.Connect(office)
	hidden.CS1 = &inap.ConnectCS1{CallingPartyNumber: inap.National(freeNumber)}

	call := lab.Originate(freeCall)
	lab.Advance(time.Second)
	lab.SCF.Next().Continue(ssftest.Arm(ssftest.Request(inap.OCalledPartyBusy, 2)), hidden)
	lab.Advance(time.Second)
	require.NoError(t, call.Released(2, inap.CauseUserBusy))
	lab.Advance(2 * time.Second)
	lab.SCF.Next().End(ssftest.Connect(branch))
	lab.Advance(6 * time.Second) // the second service is silent
	_, err := call.Answered(2)
	require.NoError(t, err)
	_, err = call.Answered(2)
	require.ErrorIs(t, err, ssf.ErrOutOfOrder)
	lab.Advance(time.Minute)
	require.Empty(t, *records)
	require.NoError(t, call.Released(2, inap.CauseNormalClearing))
	lab.Advance(0)

	assert.Equal(t, []ssf.CallRecord{{
		Call: call.ID(), From: freeCall.From, Dialled: freeCall.To,
		Started: start, Answered: second(10), Released: second(70), Cause: 16,
		Routes: []ssf.RouteRecord{
			{Leg: 2, To: inap.National(office), From: freeCall.To, Routed: second(1), Released: second(2), Cause: 17},
			{Leg: 2, To: inap.National(branch), From: freeCall.To, Routed: second(9), Answered: second(10), Released: second(70), Cause: 16},
		},
		Services: []ssf.ServiceRecord{
			{Key: 100, DP: inap.AnalysedInformation, Asked: start, Replied: true, Latency: time.Second},
			{Key: 7, DP: inap.AnalysedInformation, Asked: second(4), Fault: ssf.FaultTimeout},
		},
	}}, *records)

	text, err := json.Marshal(records)
	require.NoError(t, err)
	var read []ssf.CallRecord
	require.NoError(t, json.Unmarshal(text, &read))
	assert.Equal(t, *records, read)
}

func TestEveryCallHasOneRecord(t *testing.T) {
	config := prepaid
	config.OnCallAttempt = func(*ssf.Call, ssf.Action) {}
	lab, records := recording(t, config)
	take := func() ssf.CallRecord {
		t.Helper()
		lab.Advance(0)
		require.Len(t, *records, 1)
		defer func() { *records = nil }()
		return (*records)[0]
	}

	require.NoError(t, lab.Terminate(ssftest.Setup(callerNumber, office)).Released(1, 31))
	plain := take()
	assert.Equal(t, bcsm.Terminating, plain.Side)
	assert.Empty(t, plain.Services)
	assert.Zero(t, plain.Answered)

	call, _ := charged(t, lab)
	lab.Link.SetAvailable(false)
	hangUp(t, call, "\x02")
	lab.Advance(delivery)
	unbilled := take()
	assert.Equal(t, ssf.FaultUnreachable, unbilled.Services[0].Fault)
	assert.Equal(t, used("\x02"), unbilled.Unreported[0].Report)
	assert.Equal(t, unbilled.Started, unbilled.Released, "the wait for the link is no part of the call")
	lab.Link.SetAvailable(true)

	lab.SCF.Begin(&inap.InitiateCallAttempt{DestinationRoutingAddress: []inap.Number{inap.National(office)}, CallingPartyNumber: freeCall.To},
		ssftest.Arm(ssftest.Notify(inap.OAnswer, 1)), &inap.Continue{}).End(&inap.ReleaseCall{})
	made := take()
	assert.Equal(t, freeCall.To, made.From)
	assert.Equal(t, office, made.Routes[0].To.Digits)

	lab.SCF.Begin(&inap.CallGap{Criteria: inap.Criteria{ServiceKey: inap.Some[inap.ServiceKey](100)}, Duration: -1, Interval: -1})
	require.Empty(t, *records, "a gap is no call")
	lab.Originate(freeCall)
	gapped := take()
	assert.Equal(t, []ssf.ServiceRecord{{Key: 100, DP: inap.AnalysedInformation, Asked: gapped.Started, Fault: ssf.FaultGapped}}, gapped.Services)
	assert.Equal(t, inap.CauseCongestion, gapped.Cause)
}

func TestDoneFollowsARecordWhoseHandlerPanics(t *testing.T) {
	lab := newLab(t, ssf.Config{OnRecord: func(ssf.CallRecord) { panic("oops") }})
	call := lab.Originate(ssftest.Setup(callerNumber, office))
	require.NoError(t, call.Released(1, 16))
	assert.Contains(t, call.Actions(), ssf.Done{})
	assert.EqualValues(t, 1, lab.Node.Stats().Panics)
}

func TestStatsByServiceKeyAreBounded(t *testing.T) {
	var triggers []ssf.Trigger
	for key := range inap.ServiceKey(103) {
		triggers = append(triggers, ssf.Trigger{DP: inap.AnalysedInformation, Digits: fmt.Sprintf("0120%03d", key), Key: key})
	}
	lab := newLab(t, ssf.Config{Triggers: triggers})
	for _, trigger := range triggers {
		offer(lab, ssftest.Setup(callerNumber, trigger.Digits), 1)
	}
	lab.Originate(ssftest.Setup(callerNumber, triggers[0].Digits))
	lab.Advance(time.Second)
	lab.SCF.Next().Refuse(inap.SystemFailure)

	services := lab.Node.Stats().SCFs[0].Services
	require.Len(t, services, 101)
	assert.Equal(t, inap.Some[inap.ServiceKey](0), services[0].Key)
	assert.Equal(t, map[ssf.Fault]uint64{ssf.NoFault: 1, ssf.FaultRefused: 1}, services[0].Outcomes)
	assert.Equal(t, time.Second, services[0].Latency.Sum)
	assert.False(t, services[100].Key.Present)
	assert.Equal(t, map[ssf.Fault]uint64{ssf.NoFault: 3}, services[100].Outcomes)
}
