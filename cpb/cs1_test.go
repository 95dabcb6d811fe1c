package cpb_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// A cs1Point is a value of CS-1's EventTypeBCSM, with the way there from the
// start of a call.
type cs1Point struct {
	dp    inap.DP
	leg   inap.LegID
	reach func(*rig) *rig
}

func cs1Points() (points []cs1Point) {
	atOnce := func(r *rig) *rig { return r }
	points = []cs1Point{
		{inap.OrigAttemptAuthorized, 1, atOnce},
		{inap.CollectedInfo, 1, atOnce},
		{inap.AnalysedInformation, 1, atOnce},
		{inap.RouteSelectFailure, 2, func(r *rig) *rig { return r.release(2, 34) }},
		{inap.TermAttemptAuthorized, 1, atOnce},
	}
	for _, side := range []bcsm.Side{bcsm.Originating, bcsm.Terminating} {
		points = append(points, []cs1Point{
			{side.DP(inap.OCalledPartyBusy), 2, func(r *rig) *rig { return r.release(2, 17) }},
			{side.DP(inap.ONoAnswer), 2, func(r *rig) *rig { return r.alerting(2).release(2, 19) }},
			{side.DP(inap.OAnswer), 2, func(r *rig) *rig { return r.answer(2) }},
			{side.DP(inap.OMidCall), 1, func(r *rig) *rig { return r.answer(2).midCall(1) }},
			{side.DP(inap.OMidCall), 2, func(r *rig) *rig { return r.answer(2).midCall(2) }},
			{side.DP(inap.ODisconnect), 1, func(r *rig) *rig { return r.answer(2).release(1, 16) }},
			{side.DP(inap.ODisconnect), 2, func(r *rig) *rig { return r.answer(2).release(2, 16) }},
			{side.DP(inap.OAbandon), 1, func(r *rig) *rig { return r.release(1, 16) }},
		}...)
	}
	return points
}

// hangUp has the parties that are left release, and checks that the call ends.
func (r *rig) hangUp() {
	r.t.Helper()
	r.release(1, 16)
	require.True(r.t, r.snapshot().Done)
}

func TestCS1_EachDPAsATrigger(t *testing.T) {
	for _, p := range cs1Points() {
		t.Run(fmt.Sprint(p.dp, p.leg), func(t *testing.T) {
			require.True(t, inap.ETSICS1.Procedures().Triggers.Has(p.dp))
			r := p.reach(newCS1(t, dp.Trigger{DP: p.dp, Key: 5}).start(bcsm.SideOf(p.dp)))
			require.Contains(t, r.effects(), "Begin: initialDP 5 "+dialled)
			require.NoError(t, r.uncodable())
			assert.Equal(t, p.dp, r.sent().(*inap.InitialDP).EventType)
			assert.Contains(t, r.scf(proceed).effects(), "End")
			r.hangUp()
		})
	}
}

func TestCS1_EachDPAsAnEvent(t *testing.T) {
	first := []dp.Trigger{{DP: inap.OrigAttemptAuthorized}, {DP: inap.TermAttemptAuthorized}}
	for _, p := range cs1Points() {
		t.Run(fmt.Sprint(p.dp, p.leg), func(t *testing.T) {
			start := func() *rig { return newCS1(t, first...).start(bcsm.SideOf(p.dp)) }
			if p.dp == inap.OrigAttemptAuthorized || p.dp == inap.TermAttemptAuthorized {
				start().refuses(arm(notify(p.dp, p.leg)), inap.UnexpectedDataValue) // for TDPs only
				return
			}
			r := p.reach(start().scf(arm(notify(p.dp, p.leg)), proceed))
			require.Contains(t, r.effects(), fmt.Sprintf("End: notify %v %d", p.dp, p.leg))
			r.hangUp()

			r = p.reach(start().scf(arm(request(p.dp, p.leg)), proceed))
			require.Contains(t, r.effects(), fmt.Sprintf("Continue: request %v %d", p.dp, p.leg))
			require.NoError(t, r.uncodable())
			require.True(t, suspended(r.snapshot()))
			assert.Contains(t, r.scf(proceed).effects(), "End")
			r.hangUp()
		})
	}
}

func TestCS1_EventsWhileMonitoring(t *testing.T) {
	r := newCS1(t).routed().refuses(arm(request(inap.OAnswer, 2)), inap.UnexpectedComponentSequence)
	r.scf(arm(notify(inap.OAnswer, 2))).want().answer(2).want("Continue: notify oAnswer 2")
	r.release(2, 16).want("release 1 cause 16", "done", "End: notify oDisconnect 2") // there is no Tack

	newCS1(t).terminate().scf(arm(notify(inap.TAnswer, 2)), connect(translated)).answer(2).want("End: notify tAnswer 2")
}

func TestCS1_FollowOnCalls(t *testing.T) {
	hungUp := func() *rig {
		r := newCS1(t).originate().scf(arm(request(inap.ODisconnect, 1), request(inap.ODisconnect, 2)), connect(translated))
		return r.answer(2).release(2, 16).want("Continue: request oDisconnect 2")
	}
	hungUp().scf(proceed).want("release 1 cause 16", "done", "End")

	r := hungUp().scf(ctr, announce(1)).want("resource 1", "play 1").scf(dfc, arm(request(inap.ODisconnect, 2)), connect(ported))
	r.want("no resource 1", "route 2 "+ported).answer(2).want().release(2, 16).want("Continue: request oDisconnect 2")

	r = hungUp().scf(armDigits(4), collectMore).want(`collect "" up to 4`).dial("1234").want("Continue: request collectedInfo 1")
	r.scf(proceed).want("route 2 1234")

	// The caller's own disconnect leaves nobody to make a call for.
	r = hungUp().scf(connect(ported)).answer(2).release(1, 16).want("release 2 cause 16", "Continue: request oDisconnect 1")
	r.refuses(connect(ported), inap.TaskRefused).scf(proceed).want("done", "End")

	r = newCS1(t).terminate().scf(arm(request(inap.TDisconnect, 2)), proceed).answer(2).release(2, 16)
	r.scf(connect(translated)).want("route 2 "+translated, "End")

	r = newCS1(t).routed(request(inap.RouteSelectFailure, 2)).release(2, 34).want("Continue: request routeSelectFailure 2")
	r.scf(connect(ported)).want("route 2 " + ported)
}

func TestCS1_CutAndPaste(t *testing.T) {
	for cut, want := range map[uint8]string{0: "030120123456", 4: "03123456", 10: "03", 22: "03"} {
		newCS1(t).originate().scf(cutAndPaste(cut, "03")).want("route 2 "+want, "End")
	}
	newCS1(t).originate().scf(cutAndPaste(4, "03F")).want("route 2 03123456", "End")
	newCS1(t).originate().scf(cutAndPaste(4, "")).want("route 2 123456", "End")
	newCS1(t).originate().refuses(cutAndPaste(10, ""), inap.UnexpectedDataValue)
}

func TestCS1_CollectInformation(t *testing.T) {
	const collected = "Continue: request collectedInfo 1"
	started := func() *rig {
		r := newCS1(t, dp.Trigger{DP: inap.CollectedInfo})
		r.setup.To = inap.National("0120")
		return r.originate()
	}
	collecting := func() *rig { return started().scf(armDigits(7), collectMore).want(`collect "0120" up to 7`) }
	number := func(r *rig) string { return r.sent().(*inap.EventReportBCSM).CalledPartyNumber.Digits }

	r := collecting().dial("12").want().dial("3").want(collected)
	assert.Equal(t, "0120123", number(r))
	r.scf(armDigits(8), collectMore).want(`collect "0120123" up to 8`).dial("4").want(collected)
	r.scf(proceed).want("route 2 01201234", "End")
	require.ErrorIs(t, r.dial("5").err, cpb.ErrOutOfOrder)

	assert.Equal(t, "01201F", number(collecting().dial("1F").want(collected)))
	r = collecting().wait(14 * time.Second).dial("1").wait(almost(15 * time.Second)).want().wait(time.Millisecond).want(collected)
	assert.Equal(t, "01201", number(r))
	require.ErrorIs(t, collecting().dial("1F2").err, cpb.ErrBadData)
	collecting().release(1, 16).want("done", "End")

	// Digits that come while the SCF is thinking are kept.
	started().dial("123").want().scf(armDigits(7), collectMore).want(collected)

	started().refuses(collectMore, inap.UnexpectedComponentSequence) // nothing would report the digits
	newCS1(t).atAnswer().scf(armDigits(7)).refuses(collectMore, inap.TaskRefused)
}

func TestCS1_CallInformation(t *testing.T) {
	asked := func(events ...inap.BCSMEvent) *rig {
		r := newCS1(t).originate().wait(2 * time.Second).scf(information)
		r.refuses(information, inap.TaskRefused)
		if events != nil {
			r.scf(arm(events...))
		}
		return r.scf(connect(translated)).want("route 2 " + translated)
	}
	report := func(attempt inap.Seconds, stop inap.DateAndTime, connected inap.Deciseconds, cause inap.Cause) inap.Argument {
		return &inap.CallInformationReport{Items: []inap.RequestedInformation{
			{Type: inap.InfoAttemptElapsedTime, AttemptElapsed: attempt},
			{Type: inap.InfoStopTime, StopTime: stop},
			{Type: inap.InfoConnectedElapsedTime, ConnectedElapsed: connected},
			{Type: inap.InfoCalledAddress, CalledAddress: inap.National(translated)},
			{Type: inap.InfoReleaseCause, ReleaseCause: cause.Indicators()},
		}}
	}

	r := asked(notify(inap.ODisconnect, 1)).wait(7*time.Second).answer(2).wait(61500*time.Millisecond).release(1, 16)
	r.want("release 2 cause 16", "done", "End: callInformationReport, notify oDisconnect 1")
	assert.Equal(t, report(7, "260314120110", 615, 16), r.sent())

	r = asked().wait(300*time.Second).release(2, 19).want("release 1 cause 19", "done", "End: callInformationReport")
	assert.Equal(t, report(255, "260314120502", 0, 19), r.sent())

	r = asked().answer(2).wait(time.Second).scf(releaseCall(0, 21))
	assert.Equal(t, report(0, "260314120003", 10, 21), r.sent())

	// Asked for after the called party has gone, it has no connection to tell of.
	r = asked(request(inap.ODisconnect, 2)).answer(2).wait(time.Second).release(2, 16)
	r.want("Continue: callInformationReport, request oDisconnect 2").wait(5*time.Second).scf(information, releaseCall(0, 16))
	assert.Equal(t, report(0, "260314120008", 0, 16), r.sent())

	newCS1(t).routed().refuses(information, inap.UnexpectedComponentSequence)
}

func TestCS1_ReportsBeforeAnyDigit(t *testing.T) {
	r := newCS1(t, dp.Trigger{DP: inap.OrigAttemptAuthorized})
	r.setup.To = inap.Number{}
	r.originate().scf(information, armDigits(4), collectMore).wait(15 * time.Second).want("Continue: request collectedInfo 1")
	r.release(1, 16).want("done", "End: callInformationReport")
}

func TestCS1_Charging(t *testing.T) {
	charged := func() *rig {
		r := newCS1(t).originate().scf(connect(translated), apply, furnish, freeOfCharge(1))
		return r.want("route 2 "+translated, "apply 1 request 1", "record", "charge 1").answer(2)
	}
	r := charged().reportCharging(1, "\x0a", false).want("Continue: applyChargingReport")
	assert.Equal(t, &inap.ApplyChargingReport{CallResult: "\x0a"}, r.sent())
	r.reportCharging(1, "\x0b", true).want("End: applyChargingReport")
	require.ErrorIs(t, r.reportCharging(1, "\x0c", true).err, cpb.ErrUnknownRequest)

	ended := func() *rig { return charged().release(1, 16).want("release 2 cause 16", "report request 1") }
	ended().wait(almost(tssf)).want().wait(time.Millisecond).want("unreported request 1 (timeout)", "done", "End")
	// An instruction that crosses the call's end does not cost the report.
	ended().scf(proceed).want().reportCharging(1, "\x0b", true).want("done", "End: applyChargingReport")

	newCS1(t).originate().scf(&inap.ApplyCharging{}, proceed).want("apply 1", "route 2 "+dialled, "End")
	newCS1(t).originate().refuses(&inap.ApplyCharging{PartyToCharge: 3}, inap.UnexpectedDataValue)
}

func TestCS1_ChargingEventsAreMonitoredUntilEnded(t *testing.T) {
	pulse := inap.ChargingEventInformation{Operator: "\x01"}
	for mode, discarded := range map[inap.MonitorMode]bool{inap.NotifyAndContinue: false, inap.Interrupted: true} {
		r := newCS1(t).originate().scf(watchOperator(2, mode), connect(translated)).want("watch 2 07", "route 2 "+translated)
		for range 2 {
			r.charging(2, "\x07", pulse).want("Continue: eventNotificationCharging")
			assert.Equal(t, discarded, r.sent().(*inap.EventNotificationCharging).Request)
		}
		assert.Equal(t, dp.Monitor, r.snapshot().Associations[0].Relationship)
		r.scf(watchOperator(2, inap.Transparent)).want("watch 2 07", "End")
	}
}

func TestCS1_Assist(t *testing.T) {
	r := newCS1(t).assist().want("Begin: assistRequestInstructions")
	assert.Equal(t, correlationID, r.sent().(*inap.AssistRequestInstructions).CorrelationID)
	r.refuses(connect(translated), inap.UnexpectedComponentSequence).refuses(oDisconnects, inap.UnexpectedComponentSequence)
	r.scf(ctr, announce(1)).want("resource 1", "play 1").played().want("Continue: announced 4")
	r.release(1, 31).want("no resource 1", "done", "End")

	newCS1(t).assist().scf(ctr, dfc, releaseCall(0, 16)).want("resource 1", "no resource 1", "release 1 cause 16", "done", "End")
	newCS1(t).assist().wait(tssf).want("release 1 cause 41 (timeout)", "done", "Abort")
}

func TestCS1_InitiateCallAttempt(t *testing.T) {
	ringing := func(events ...inap.BCSMEvent) *rig {
		r := newCS1(t, dp.Trigger{DP: inap.AnalysedInformation}).scfBegin(attempt).want("Continue") // it waits for Continue
		return r.scf(arm(events...), proceed).want("route 1 " + translated)
	}
	r := ringing(request(inap.OAnswer, 1)).alerting(1).answer(1).want("Continue: request oAnswer 1")
	r.scf(ctr, announce(1)).want("resource 1", "play 1").scf(dfc, oDisconnects, connect(ported)).want("no resource 1", "route 2 "+ported)
	r.answer(2).want().release(1, 16).want("release 2 cause 16", "done", "End: notify oDisconnect 1")

	ringing(notify(inap.OAnswer, 1)).answer(1).want("release 1 cause 31", "done", "End: notify oAnswer 1")

	r = ringing(within(5, request(inap.ONoAnswer, 1))).wait(5*time.Second).want("release 1 cause 19", "Continue: request oNoAnswer 1")
	r.scf(arm(notify(inap.OCalledPartyBusy, 1)), connect(ported)).want("route 1 " + ported)
	r.release(1, 17).want("done", "End: notify oCalledPartyBusy 1")

	newCS1(t).scfBegin(attempt).wait(tssf).want("done", "Abort")
	newCS1(t).scfBegin(attempt).refuses(attempt, inap.UnexpectedComponentSequence)
	newCS1(t).originate().refuses(attempt, inap.UnexpectedComponentSequence)
}

func TestCS1_GapsAndFiltersBarATrigger(t *testing.T) {
	// next is the call that follows one whose SCF has sent op.
	next := func(op inap.Argument) *rig {
		r := newCS1(t)
		r.step.Traffic = newCS1(t).originate().scf(op).step.Traffic
		return r
	}
	spoken := inap.Treatment{Information: message(3)}
	next(gapAll(100, inap.Treatment{})).originate().want("release 1 cause 42 (gapped)", "done")
	next(gapAll(100, spoken)).originate().want("release 1 cause 31 (gapped) play 3", "done")
	next(filterAll(100, spoken)).originate().want("release 1 cause 31 (filtered) play 3 charging 01", "done")
	next(gapAll(101, spoken)).originate().want("Begin: initialDP 100 " + dialled)

	r := next(gapAll(100, spoken))
	r.setup.Priority = true
	r.originate().want("Begin: initialDP 100 " + dialled)

	r = next(gapAll(100, spoken))
	r.env.Capabilities = 0
	r.originate().want("release 1 cause 31 (gapped)", "done")

	open := gapAll(100, spoken)
	open.Interval = 0
	assert.Equal(t, inap.Some(inap.SCPOverloaded), next(open).originate().sent().(*inap.InitialDP).GapEncountered)

	newCS1(t).scfBegin(filterAll(100, spoken)).want("done", "End: activateServiceFiltering ok")
	newCS1(t).scfBegin(connect(translated)).want("done", "End: connect unexpectedComponentSequence")
}

func TestEachCapabilityIsNeeded(t *testing.T) {
	for _, c := range []struct {
		rig   func(tester, ...dp.Trigger) *rig
		needs cpb.Capabilities
		op    inap.Argument
	}{
		{newCS1, cpb.CanConnectTemporarily, etc(1)},
		{newCS1, cpb.CanCharge, furnish},
		{newCS1, cpb.CanCharge, freeOfCharge(1)},
		{newCS1, cpb.CanCharge, watchOperator(1, inap.NotifyAndContinue)},
		{newCS1, cpb.CanApplyCharging, apply},
		{newCS1, cpb.CanPlay, ctr},
		{newCS1, cpb.CanPlay, filterAll(1, inap.Treatment{Information: message(1)})},
		{newCS1, cpb.CanCollectDigits, collectMore},
		{newNTT, cpb.CanRelayFacility, sendFacility(1)},
		{newNTT, cpb.CanRelayFacility, awaitFacility(1, 5)},
		{newNTT, cpb.CanAuthorize, authorize},
	} {
		r := c.rig(t)
		r.env.Capabilities &^= c.needs
		r.originate().refuses(c.op, inap.TaskRefused)
	}

	r := newCS1(t)
	r.env.Capabilities &^= cpb.CanInitiateCalls
	r.scfBegin(attempt, proceed).want("done", "End: initiateCallAttempt taskRefused")
}
