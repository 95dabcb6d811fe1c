package cpb_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

func TestClause11_33_2_2_FailureTreatments(t *testing.T) {
	const (
		fallback = "0120999999" // matches the trigger, and must not fire it
		release1 = "release 1 cause 34 (aborted)"
		release2 = "release 2 cause 34 (aborted)"
		onward   = "route 2 " + dialled + " (aborted)"
		diverted = "route 2 " + fallback + " (aborted)"
		lost     = "lost 100 (aborted)"
	)
	type actions = []string
	cleared, bothCleared := actions{release1, "done"}, actions{release1, release2, "done"}
	for _, tc := range []struct {
		name  string
		stage func(*rig) *rig
		first actions
		// What follows, by treatment.
		release, carryOn, route actions
	}{
		{"at the trigger", (*rig).originate, nil, cleared, actions{onward}, actions{diverted}},
		{"at a terminating trigger", (*rig).terminate, nil, cleared, actions{onward}, actions{diverted}},
		{
			"with a temporary connection", func(r *rig) *rig { return r.originate().scf(etc(1)) },
			actions{"release cs1"}, cleared, actions{onward}, actions{diverted},
		},
		{
			"at busy", func(r *rig) *rig { return r.routed(request(inap.OCalledPartyBusy, 2)).release(2, 17) },
			nil, cleared, actions{"release 1 cause 17 (aborted)", "done"}, actions{diverted},
		},
		{"at answer", (*rig).atAnswer, actions{lost}, bothCleared, actions{"join 1 2"}, bothCleared},
		{
			"with both parties listening", (*rig).bothListening,
			actions{lost, "release cs2", "release cs3"}, bothCleared, actions{"join 1 2"}, bothCleared,
		},
		{"with the caller alone", func(r *rig) *rig { return r.bothAlone().release(2, 16) }, actions{lost}, cleared, cleared, cleared},
		{
			"with the called party alone", func(r *rig) *rig { return r.bothAlone().release(1, 16) },
			actions{lost, release2, "done"}, nil, nil, nil,
		},
		// A call that is not suspended is not affected (§8.2.1.2).
		{"while monitoring", func(r *rig) *rig { return r.routed(request(inap.OAnswer, 2)) }, actions{lost}, nil, nil, nil},
		{"while monitoring, with reservations", (*rig).reserved, actions{lost, "release cs2", "release cs3"}, nil, nil, nil},
		{
			"while monitoring, with a party on hold", func(r *rig) *rig { return r.bothAlone().scf(connectLeg(3, translated)) },
			actions{lost, release2}, nil, nil, nil,
		},
	} {
		t.Run(tc.name, func(t *testing.T) {
			for treatment, then := range map[dp.Treatment]actions{
				{Kind: dp.ReleaseCall, Cause: 34}:                            tc.release,
				{Kind: dp.ContinueCall, Cause: 34}:                           tc.carryOn,
				{Kind: dp.RouteCall, Cause: 34, To: inap.National(fallback)}: tc.route,
			} {
				triggers := []dp.Trigger{freephone, forwarding}
				triggers[0].OnFailure, triggers[1].OnFailure = treatment, treatment
				tc.stage(newRig(t, triggers...)).abort().want(slices.Concat(tc.first, then, actions{"Abort"})...)
			}
		})
	}
}

func TestClause15_1_1_HowDialoguesEnd(t *testing.T) {
	t.Run("instructions in TC-END are carried out", func(t *testing.T) {
		newRig(t).originate().scfEnd(connect(translated)).want("route 2 "+translated, "End")
	})
	t.Run("events in TC-END are not armed", func(t *testing.T) {
		newRig(t).originate().scfEnd(arm(request(inap.OAnswer, 2)), proceed).answer(2).want()
	})
	t.Run("a TC-END that leaves the call suspended is a failure", func(t *testing.T) {
		newRig(t).originate().scfEnd().want("release 1 cause 41 (aborted)", "done", "End")
	})
	t.Run("a TC-END does not affect a monitored call", func(t *testing.T) {
		newRig(t).routed().scfEnd().want("End").answer(2).release(1, 16).want("release 2 cause 16", "done")
	})
	t.Run("an empty TC-CONTINUE is ignored", func(t *testing.T) {
		newRig(t).originate().wait(tssf-1).scf().want().wait(1).want("release 1 cause 41 (timeout)", "done", "Abort")
	})
	t.Run("a closed dialogue is deaf", func(t *testing.T) {
		newRig(t).originate().scf(proceed).scf(releaseCall(0, 16)).want().abort().want()
	})
	t.Run("a dialogue that ends in the step that begins it is aborted", func(t *testing.T) {
		newRig(t, freephone, portability).originate().scf(connect(translated), releaseCall(0, 16)).
			want("release 1 cause 16", "done", "End", secondBegin, "#2 Abort")
	})
}

func TestClause6_3_2_1_11_Exceptions(t *testing.T) {
	newRig(t).routed().answer(2).lose(2, 41).want("release 1 cause 41", "done", "Abort")
	newRig(t).presented().release(2, inap.CauseUnallocatedNumber).want("release 1 cause 1", "done", "Abort")
	newRig(t).bothListening().lose(2, 41).want("release cs3", "Continue: released cs3 reason 2 cause 41")
}

func TestClearEndsEverything(t *testing.T) {
	newRig(t).bothListening().clear(31).want("release 1 cause 31", "release 2 cause 31", "release cs2", "release cs3", "done", "Abort")
	newRig(t).routed().answer(2).release(1, 16).clear(41).want("done", "Abort").clear(41).want()
}

func TestAHookOutOfOrderChangesNothing(t *testing.T) {
	type hook = func(*rig, inap.LegID) *rig
	var (
		alerting, answer, suspend, reanswer, midCall = (*rig).alerting, (*rig).answer, (*rig).suspend, (*rig).reanswer, (*rig).midCall

		every = append([]hook{
			func(r *rig, leg inap.LegID) *rig { return r.lose(leg, 41) },
			func(r *rig, leg inap.LegID) *rig { return r.charging(leg, "", inap.ChargingEventInformation{}) },
			func(r *rig, id inap.LegID) *rig { return r.accept(inap.SegmentID(id)) },
			func(r *rig, id inap.LegID) *rig { return r.releaseTemporary(inap.SegmentID(id), 16) },
		}, everyHook...)
	)
	for name, tc := range map[string]struct {
		rig   *rig
		leg   inap.LegID
		hooks []hook
		want  error
	}{
		"before routing":   {newRig(t).originate(), 2, every, cpb.ErrUnknownLeg},
		"leg 0":            {newRig(t).routed(), 0, every, cpb.ErrUnknownLeg},
		"leg 255":          {newRig(t).reserved(), 255, every, cpb.ErrUnknownLeg},
		"a released leg":   {newRig(t).routed(request(inap.OCalledPartyBusy, 2)).release(2, 17), 2, every, cpb.ErrUnknownLeg},
		"after the end":    {newRig(t).routed().release(1, 16), 1, every, cpb.ErrCallEnded},
		"the caller":       {newRig(t).routed(), 1, []hook{alerting, answer, suspend, reanswer}, cpb.ErrOutOfOrder},
		"the caller alone": {newRig(t).bothAlone(), 1, []hook{midCall}, cpb.ErrOutOfOrder},
		"after alerting":   {newRig(t).routed().alerting(2), 2, []hook{alerting, suspend, reanswer, midCall}, cpb.ErrOutOfOrder},
		"at answer":        {newRig(t).atAnswer(), 2, []hook{alerting, answer, reanswer}, cpb.ErrOutOfOrder},
		"after suspend":    {newRig(t).presented().answer(2).suspend(2), 2, []hook{alerting, answer, suspend, midCall}, cpb.ErrOutOfOrder},
	} {
		t.Run(name, func(t *testing.T) {
			before := tc.rig.call.State()
			for _, hook := range tc.hooks {
				require.ErrorIs(t, hook(tc.rig, tc.leg).err, tc.want)
				assert.Empty(t, tc.rig.effects())
				assert.Equal(t, before, tc.rig.call.State())
			}
		})
	}
}

func TestNotesTellOfTroubleEvenWithoutATrace(t *testing.T) {
	notes := func(r *rig) string { return fmt.Sprint(r.step.Notes) }
	r := newRig(t, dp.Trigger{DP: inap.TermAttemptAuthorized}).terminate()
	assert.Equal(t, "[termAttempt on leg 1 (Terminating_Setup) termAttemptAuthorized on leg 1 (Terminating_Setup) "+
		"CS 1: Waiting for Instructions]", notes(r))
	r.step.Trace = false
	assert.Equal(t, "[disconnectForwardConnection refused: unexpectedComponentSequence]", notes(r.scf(dfc)))
	assert.Equal(t, "[Tssf expired service failed: timeout (we refused disconnectForwardConnection with unexpectedComponentSequence)]", notes(r.wait(tssf)))
}
