package cpb_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// prepaid is a routed call with ApplyCharging request 1 open.
func (r *rig) prepaid(events ...inap.BCSMEvent) *rig {
	if r.originate(); events != nil {
		r.scf(arm(events...))
	}
	return r.scf(apply, proceed).want("apply 1 request 1", "route 2 "+dialled)
}

func (r *rig) final(request cpb.RequestID) *rig { return r.reportCharging(request, "\x01", true) }

// TS 29.078 §11.3.2.1.
func TestCharging_TheReportComesBeforeARequest(t *testing.T) {
	const asked = "report request 1"
	for name, tc := range map[string]struct {
		event   inap.BCSMEvent
		end     func(*rig) *rig
		effects []string
	}{
		"the caller hangs up":       {request(inap.ODisconnect, 1), func(r *rig) *rig { return r.answer(2).release(1, 16) }, []string{"release 2 cause 16", asked}},
		"the called party hangs up": {request(inap.ODisconnect, 2), func(r *rig) *rig { return r.answer(2).release(2, 16) }, []string{asked}},
		"busy":                      {request(inap.OCalledPartyBusy, 2), func(r *rig) *rig { return r.release(2, 17) }, []string{asked}},
		"no route":                  {request(inap.RouteSelectFailure, 2), func(r *rig) *rig { return r.release(2, 34) }, []string{asked}},
		"no answer":                 {within(5, request(inap.ONoAnswer, 2)), func(r *rig) *rig { return r.wait(5 * time.Second) }, []string{"release 2 cause 19", asked}},
		"abandon":                   {request(inap.OAbandon, 1), func(r *rig) *rig { return r.release(1, 16) }, []string{"release 2 cause 16", asked}},
	} {
		t.Run(name, func(t *testing.T) {
			event := describeComponent(cpb.Component{Argument: &inap.EventReportBCSM{EventType: tc.event.EventType, Leg: tc.event.Leg}})
			ended := func() *rig { return tc.end(newCS1(t).prepaid(tc.event)).want(tc.effects...) }

			r := ended().wait(almost(tssf)).want().reportCharging(1, "\x01", false).want("Continue: applyChargingReport")
			r.final(1).want("Continue: applyChargingReport, " + event)
			require.Empty(t, r.wait(almost(tssf)).effects(), "the SCF's time starts with the request")
			require.Contains(t, r.wait(time.Millisecond).effects(), "Abort")

			r = ended().wait(tssf).want("unreported request 1 (timeout)", "Continue: "+event)
			require.ErrorIs(t, r.final(1).err, cpb.ErrUnknownRequest)
		})
	}
	newNTT(t).prepaid(request(inap.ODisconnect, 2)).answer(2).release(2, 16).want(asked).
		final(1).want("Continue: applyChargingReport, request oDisconnect 2")
}

func TestCharging_WhatCrossesAHeldRequest(t *testing.T) {
	held := func() *rig {
		r := newCS1(t).originate().scf(information, arm(request(inap.ODisconnect, 2)), apply, proceed)
		return r.answer(2).release(2, 16).want("report request 1")
	}
	held().scf(ping).want("Continue: activityTest ok").
		final(1).want("Continue: applyChargingReport, callInformationReport, request oDisconnect 2")
	held().scf(releaseCall(0, 16)).want("release 1 cause 16").
		final(1).want("done", "End: applyChargingReport, callInformationReport, notify oDisconnect 2")
	held().scf(cancelAll).want("unreported request 1", "Continue: callInformationReport, request oDisconnect 2")
	held().abort().want("lost 100 (aborted)", "release 1 cause 41 (aborted)", "unreported callInformationReport (aborted)",
		"unreported notify oDisconnect 2 (aborted)", "unreported request 1 (aborted)", "done", "Abort")
}

func TestCharging_EveryRerouteHasItsOwnRequest(t *testing.T) {
	busy := arm(request(inap.OCalledPartyBusy, 2))
	r := newCS1(t).originate()
	for n := range cpb.RequestID(12) {
		r.scf(busy, apply, connect(translated)).release(2, 17)
		require.Equal(t, []cpb.Action{cpb.ReportCharging{Request: n + 1}}, r.step.Actions)
		r.final(n + 1).want("Continue: applyChargingReport, request oCalledPartyBusy 2")
	}
}

func TestCharging_AnotherServicesRerouteClosesARequest(t *testing.T) {
	r := newCS1(t, freephone, dp.Trigger{DP: inap.OCalledPartyBusy, Key: 7}).prepaid()
	r.release(2, 17).want("report request 1", "#2 Begin: initialDP 7 "+dialled)
	r.final(1).want("End: applyChargingReport")
}

func TestCharging_TheHostHearsOfARequestThatTheSCFDrops(t *testing.T) {
	r := newCS1(t).prepaid().answer(2).scfEnd(releaseCall(0, 16))
	r.want("release 1 cause 16", "release 2 cause 16", "unreported request 1", "done", "End")
	assert.Equal(t, cpb.Unreported{Key: 100, Request: 1, Reason: cpb.Reason{Code: "ended", Detail: "the dialogue has been ended"}}, r.step.Actions[2])
	newCS1(t).prepaid().clear(41).want("unreported request 1 (aborted)", "release 1 cause 41", "release 2 cause 41", "done", "Abort")
}

func TestCS1_ConnectedTimeIsReportedOnce(t *testing.T) {
	connected := func(r *rig) inap.Deciseconds { return r.sent().(*inap.CallInformationReport).Items[2].ConnectedElapsed }
	talked := func(leg inap.LegID) *rig {
		r := newCS1(t).originate().scf(information, arm(request(inap.ODisconnect, leg)), proceed).answer(2).wait(time.Minute).release(leg, 16)
		require.EqualValues(t, 600, connected(r))
		return r.wait(time.Second)
	}
	assert.Zero(t, connected(talked(1).scf(information, proceed)))
	assert.Zero(t, connected(talked(2).scf(information, proceed)))
	assert.EqualValues(t, 20, connected(talked(2).scf(information, connect(translated)).answer(2).wait(2*time.Second).release(1, 16)))
}

func TestLoss_ATriggerChoosesWhatBecomesOfTheCall(t *testing.T) {
	const lost = "lost 100 (aborted)"
	strict := freephone
	strict.ReleaseOnLoss, strict.OnFailure = true, dp.Treatment{Kind: dp.ContinueCall, Cause: 34}
	cut := []string{lost, "release 1 cause 34 (aborted)", "release 2 cause 34 (aborted)", "done", "Abort"}

	newRig(t, strict).routed().answer(2).abort().want(cut...)
	newRig(t, strict).routed().abort().want(cut...)
	newRig(t, strict).atAnswer().abort().want(cut...)
	// Until the SCF has let the call go on, the failure treatment decides.
	newRig(t, strict).originate().abort().want("route 2 "+dialled+" (aborted)", "Abort")
	late := dp.Trigger{DP: inap.OAnswer, Key: 100, ReleaseOnLoss: true, OnFailure: strict.OnFailure}
	newCS1(t, late).originate().answer(2).abort().want(lost, "join 1 2", "Abort")
	// An SCF that ends its dialogue has not been lost.
	newRig(t, strict).routed().answer(2).scfEnd().want("End")
}

func TestWatches_EndWithTheirRequest(t *testing.T) {
	modes := func(r *rig) (all []inap.MonitorMode) {
		for _, action := range r.step.Actions {
			if w, ok := action.(cpb.WatchCharging); ok {
				all = append(all, w.Mode)
			}
		}
		return all
	}
	over := []inap.MonitorMode{inap.Transparent}
	watched := func() *rig {
		return newCS1(t).originate().scf(watchOperator(2, inap.Interrupted), arm(request(inap.OCalledPartyBusy, 2)), proceed)
	}
	assert.Equal(t, over, modes(watched().abort()))
	assert.Equal(t, over, modes(watched().scfEnd()))
	assert.Equal(t, over, modes(watched().release(2, 17)), "the next leg 2 is not watched")
	assert.Empty(t, modes(watched().release(1, 16)), "the call's end needs no word")

	// Two services share the host's one watch.
	r := newCS1(t, freephone, dp.Trigger{DP: inap.AnalysedInformation, Digits: "035", Key: 7}).originate()
	r.scf(watchOperator(2, inap.Interrupted), connect(translated))
	assert.Equal(t, []inap.MonitorMode{inap.Interrupted}, modes(r.scf(watchOperator(2, inap.NotifyAndContinue), proceed)))
	assert.Equal(t, []inap.MonitorMode{inap.NotifyAndContinue}, modes(r.from(1, true)))
	assert.Equal(t, over, modes(r.from(2, true)))
}

func TestChargingEvent_ThatCannotBeCodedGoesBackToTheHost(t *testing.T) {
	tooLong := inap.Octets(strings.Repeat("x", 98))
	r := newRig(t).originate().scf(watch(2, inap.CarrierInformationTransferEvent|inap.BackwardCallIndicatorsEvent), oDisconnects, proceed)
	r.charging(2, "", inap.ChargingEventInformation{CarrierInformationTransfer: tooLong, BackwardCallIndicators: "\x16\x14"})
	r.want("unreported eventNotificationCharging (call-data)", "Continue: eventNotificationCharging")
	assert.Equal(t, tooLong, r.step.Actions[0].(cpb.Unreported).Report.(*inap.EventNotificationCharging).Information.CarrierInformationTransfer)
	assert.Equal(t, inap.ChargingEventType{TTC: inap.BackwardCallIndicatorsEvent}, r.sent().(*inap.EventNotificationCharging).Type)
}
