package cpb_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

func TestNTT_AuthorizeOrigination(t *testing.T) {
	triggers := []dp.Trigger{{DP: inap.OrigAttempt, Key: 1}, freephone}
	op := &inap.AuthorizeOrigination{ForwardCallIndicators: "\x20\x01"}
	r := newNTT(t, triggers...).originate().want("Begin: initialDP 1 " + dialled)
	r.scf(op).want("authorize", "End", "#2 Begin: initialDP 100 "+dialled)
	assert.Equal(t, op.ForwardCallIndicators, r.step.Messages[1].Components[0].Argument.(*inap.InitialDP).ForwardCallIndicators)
	r.refuses(op, inap.UnexpectedComponentSequence) // it is past that point now

	changes := r.scf(proceed).want("route 2 "+dialled, "#2 End").step.Actions[0].(cpb.Route).Connect
	assert.Equal(t, op.ForwardCallIndicators, changes.NTT.ForwardCallIndicators)
	assert.Equal(t, []inap.Number{inap.National(dialled)}, changes.DestinationRoutingAddress)

	newNTT(t, triggers...).originate().scf(connect(translated)).want("route 2 "+translated, "End")
}

func TestNTT_ANegativeServiceKey(t *testing.T) {
	newNTT(t, dp.Trigger{DP: inap.OrigAttempt, Key: -100}).originate().want("Begin: initialDP -100 " + dialled)
}

func TestNTT_Events(t *testing.T) {
	for _, cause := range []inap.Cause{17, 19, 34, 1} {
		r := newNTT(t).routed(request(inap.RouteSelectFailure, 2)).release(2, cause).want("Continue: request routeSelectFailure 2")
		assert.Equal(t, cause, r.sent().(*inap.EventReportBCSM).Cause.Cause())
		r.scf(connect(ported)).want("route 2 " + ported)

		r = newNTT(t).terminate().scf(arm(request(inap.PresentationFailure, 2)), proceed).release(2, cause)
		r.want("Continue: request presentationFailure 2").scf(connect(ported)).want("route 2 "+ported, "End")
	}
	// The profile has one name for each of these, whichever side the call is on.
	for _, start := range []func(*rig) *rig{(*rig).originate, (*rig).terminate} {
		armed := func() *rig {
			events := arm(notify(inap.TAnswer, 2), notify(inap.OMidCall, 1), notify(inap.OAbandon, 1), notify(inap.ODisconnect, 2))
			return start(newNTT(t)).scf(events, proceed).want("route 2 " + dialled)
		}
		armed().release(1, 16).want("release 2 cause 16", "done", "End: notify oAbandon 1")
		armed().answer(2).want("Continue: notify tAnswer 2").midCall(1).want("Continue: notify oMidCall 1").
			release(2, 16).want("release 1 cause 16", "done", "End: notify oDisconnect 2") // there is no Tack
	}
	newNTT(t).originate().scf(arm(notify(inap.AnalysedInformation, 0)), connect(translated)).
		want("route 2 "+translated, "End: notify analysedInformation 1")
	newNTT(t).originate().refuses(arm(notify(inap.OrigAttempt, 1)), inap.UnexpectedDataValue)
	newNTT(t).originate().refuses(arm(notify(inap.ODisconnect, 0)), inap.MissingParameter)

	r := newNTT(t).terminate().scf(arm(request(inap.PresentationFailure, 2)), proceed).reject(2, 21)
	assert.Equal(t, inap.Some[uint8](1), r.want("Continue: request presentationFailure 2").sent().(*inap.EventReportBCSM).TermRejectEncountered)
}

func TestNTT_ExecutedSequence(t *testing.T) {
	for extra, want := range map[int]uint8{0: 1, 2: 3, 256: 1} {
		r := newNTT(t).routed()
		for range extra {
			r.scf(ping)
		}
		assert.Equal(t, inap.Some(want), r.answer(2).release(1, 16).sent().(*inap.EventReportBCSM).ExecutedSequence)
	}
}

func TestNTT_CallSegmentCleared(t *testing.T) {
	newNTT(t).routed().release(2, 17).want("release 1 cause 17", "done", "End: cleared cs1 cause 17 after 1")
	newNTT(t).listening().scf(announce(1)).release(1, 16).want("no resource 1", "done", "End: cleared cs1 cause 16 after 2")
	newNTT(t).routed().scf(releaseCall(0, 21)).want("release 1 cause 21", "release 2 cause 21", "done", "End")
}

func TestNTT_ReleaseCallWithGuidance(t *testing.T) {
	op := &inap.ReleaseCall{Cause: inap.Cause(21).Indicators(), Information: message(4)}
	newNTT(t).routed().scf(op).want("release 1 cause 21 play 4", "release 2 cause 21", "done", "End")

	r := newNTT(t)
	r.env.Capabilities &^= cpb.CanPlay
	r.originate().scf(op).want("release 1 cause 21", "done", "End")
}

func TestNTT_ApplyChargingIsAlwaysReported(t *testing.T) {
	r := newNTT(t).originate().scf(connect(translated), &inap.ApplyCharging{}).want("route 2 "+translated, "apply 1 request 1")
	require.ErrorIs(t, r.reportCharging(1, "", true).err, cpb.ErrBadData) // a CallResult has 1 to 120 octets
	r.reportCharging(1, "\x01", true).want("End: applyChargingReport")
}

func TestNTT_SkipDigits(t *testing.T) {
	op := announce(1)
	newNTT(t).listening().scf(op).key(1, "#").want()
	op.SkipDigit = "#"
	newNTT(t).listening().scf(op).key(1, "1").want().key(1, "#").want("stop", "Continue: announced 2")
	op.SkipDigit, op.SkipAnyDigit = "", true
	newNTT(t).listening().scf(op).key(1, "1").want("stop", "Continue: announced 2")
}

func TestNTT_DigitTimers(t *testing.T) {
	op := prompt(inap.CollectedDigits{Minimum: 2, Maximum: 8, FirstDigitTimeOut: 7, InterDigitTimeOut: 5})
	op.SpecialInterDigitTimeOut, op.TimeFromPromptStart = 2, true
	newNTT(t).prompted(op).wait(7*time.Second).want("stop", improper)
	newNTT(t).prompted(op).wait(6 * time.Second).played().wait(time.Second).want(improper)
	newNTT(t).prompted(op).key(1, "1").wait(almost(5*time.Second)).want().key(1, "2").wait(almost(2 * time.Second)).want().
		wait(time.Millisecond).want("Continue: digits 12")
}

// Digits has at most 11 octets: a header, and 20 digits.
func TestNTT_AReplyFitsItsResult(t *testing.T) {
	twenty := strings.Repeat("12", 10)
	r := newNTT(t).prompted(prompt(inap.CollectedDigits{Minimum: 1, Maximum: 127})).played()
	r.key(1, twenty+"3").want("Continue: digits " + twenty)
	r.refuses(prompt(inap.CollectedDigits{Minimum: 21, Maximum: 127}), inap.ParameterOutOfRange)
}

func TestNTT_TheResourceAfterConnect(t *testing.T) {
	ringing := func() *rig {
		r := newNTT(t).listening().scf(connect(translated), announce(1)).want("route 2 "+translated, "play 1")
		return r.wantSegments("cs1 Originating_Setup monitoring")
	}
	r := ringing().played().want("Continue: announced 3").scf(dfcwp).want("no resource 1", "End")
	require.False(t, r.answer(2).held)

	// The caller cannot hear both, so the answer waits for the resource to go.
	r = ringing().answer(2).want()
	require.True(t, r.held)
	r.refuses(&inap.DisconnectForwardConnectionWithParameter{Leg: 2}, inap.UnknownLegID)
	r.scf(dfcwp).want("no resource 1", "join 1 2", "End")

	// A silent SCF does not keep the parties apart.
	r = newNTT(t).routed().answer(2).scf(&inap.ConnectToResource{Leg: 2}).want("part 1 2", "resource 2")
	r.wait(almost(suspension)).want().wait(time.Millisecond).want("lost 100 (timeout)", "no resource 2", "join 1 2", "Abort")
}

func TestNTT_FacilityRelay(t *testing.T) {
	filter := awaitFacility(0, 60)
	filter.Types, filter.CorrelationID = 1<<inap.ResultComponent, reply.CorrelationID
	asked := func() *rig { return newNTT(t).originate().scf(sendFacility(0), filter).want("facility 1 in 98") }

	r, stranger := asked().wait(3*tssf).want(), reply
	stranger.CorrelationID.Value++
	require.False(t, r.facility(1, question).want().taken)
	require.False(t, r.facility(1, stranger).want().taken)
	require.False(t, r.facility(2, reply).want().taken)
	require.True(t, r.facility(1, reply).want("Continue: eventReportFacility").taken)
	assert.Equal(t, &inap.EventReportFacility{Component: reply, Leg: 1}, r.sent())
	require.False(t, r.facility(1, reply).taken)
	r.wait(tssf).want("release 1 cause 41 (timeout)", "done", "Abort")

	r = asked().wait(almost(time.Minute)).want().wait(time.Millisecond).want("Continue: eventReportFacility")
	assert.Equal(t, &inap.EventReportFacility{Leg: 1}, r.sent())

	require.False(t, asked().scf(oDisconnects, proceed).facility(1, reply).taken)
	newNTT(t).originate().refuses(sendFacility(3), inap.UnknownLegID)
	newNTT(t).routed().refuses(sendFacility(1), inap.UnexpectedComponentSequence).refuses(filter, inap.UnexpectedComponentSequence)

	for given, lasts := range map[inap.Seconds]time.Duration{-2: 30 * time.Second, -1: suspension} {
		assert.Contains(t, newNTT(t).originate().scf(awaitFacility(1, given)).snapshot().Timers, cpb.TimerSnapshot{Timer: cpb.FacilityTimer, Remaining: lasts})
	}
}

func TestNTT_AFacilityWatchEndsWithItsParty(t *testing.T) {
	for _, leg := range []inap.LegID{1, 2} {
		r := newNTT(t).originate().scf(arm(request(inap.OAbandon, 1)), awaitFacility(leg, 2))
		r.release(1, 16).want("Continue: request oAbandon 1").wait(almost(tssf)).want().wait(time.Millisecond).want("done", "Abort")
	}
}

func TestNTT_CUSF(t *testing.T) {
	registered := func() *rig { return newNTT(t).register().want("Begin: activationReceivedAndAuthorized") }
	asking := func() *rig {
		return registered().scf(awaitComponent(inap.ComponentFilter{}), sendComponent(inap.MessageFacility)).want("facility 1 in 98")
	}
	registered().scf(sendComponent(0)).want("release 1 cause 16 component 020101", "done", "End")
	registered().scf(releaseAssociation(29)).want("release 1 cause 29", "done", "End")
	registered().scfEnd().want("release 1 cause 31", "done", "End")
	registered().wait(tssf).want("release 1 cause 41 (timeout)", "done", "Abort")

	r := asking().wait(2*tssf).facility(1, reply).want("Continue: componentReceived")
	assert.Equal(t, &inap.ComponentReceived{AssociationEvent: inap.AssociationEvent{
		ServiceKey: inap.Some[inap.ServiceKey](7), CallingPartyNumber: inap.National(callerNumber), Component: reply,
	}}, r.sent())
	require.False(t, r.facility(1, reply).taken)
	r.wait(tssf).want("release 1 cause 41 (timeout)", "done", "Abort")

	asking().wait(almost(30*time.Second)).want().wait(time.Millisecond).want("release 1 cause 102", "done", "End")
	asking().release(1, 16).want("done", "End")
	asking().abort().want("release 1 cause 41 (aborted)", "done", "Abort")

	r = registered().refuses(connect(translated), inap.UnexpectedComponentSequence)
	r.refuses(awaitComponent(inap.ComponentFilter{Types: 1<<inap.InvokeComponent | 1<<inap.ResultComponent}), inap.UnexpectedDataValue)
	notifying := awaitComponent(inap.ComponentFilter{})
	notifying.Events[0].MonitorMode = inap.NotifyAndContinue
	r.refuses(notifying, inap.UnexpectedDataValue)
	newNTT(t).originate().refuses(sendComponent(0), inap.UnexpectedComponentSequence)
}

// partIV is the table of Part IV §1.3. Its columns are busy, no answer, abandon,
// answer, the caller's disconnect and the called party's.
var partIV = map[inap.Argument][]string{
	connect(translated): {
		"- - - - - -",
		"- - N N N N",
		"R - N N - -",
		"R - N N N N",
		"- R N N - -",
		"- R N N N N",
		"R R N N - -",
		"R R N N N N",
		"- - N - N N",
		"R - N - N N",
		"- R N - N N",
		"R R N - N N",
		"- - N R N N",
		"R - N R N N",
		"- R N R N N",
		"R R N R N N",
	},
	proceed: {
		"- - - - - -",
		"- - N - N N",
	},
}

// eventSet returns the nth of the 729 ways to arm the columns.
func eventSet(n int, columns []inap.BCSMEvent) (row string, events []inap.BCSMEvent) {
	var cells []string
	for _, event := range columns {
		event.MonitorMode, n = inap.MonitorMode(n%3), n/3
		cells = append(cells, []string{"R", "N", "-"}[event.MonitorMode])
		events = append(events, event)
	}
	return strings.Join(cells, " "), events
}

func TestPartIV_OnlyItsEventSetsResumeACall(t *testing.T) {
	originating := []inap.BCSMEvent{
		notify(inap.OCalledPartyBusy, 2), notify(inap.ONoAnswer, 2), notify(inap.OAbandon, 1),
		notify(inap.OAnswer, 2), notify(inap.ODisconnect, 1), notify(inap.ODisconnect, 2),
	}
	for _, profile := range []*inap.Profile{inap.NTTTransit, inap.NTTLocal} {
		accepted := 0
		for op, rows := range partIV {
			for n := range 729 {
				row, events := eventSet(n, originating)
				r := newRig(t).speaking(profile).originate().scf(arm(events...), op)
				if slices.Contains(rows, row) {
					require.IsType(t, cpb.Route{}, r.step.Actions[0], row)
					accepted++
					continue
				}
				require.Empty(t, r.step.Actions, row)
				require.Equal(t, inap.UnexpectedDataValue, r.step.Messages[0].Components[0].Error.Code, row)
				require.True(t, suspended(r.snapshot()), row)
			}
		}
		assert.Equal(t, 18, accepted)
	}
}

func TestPartIV_Refusals(t *testing.T) {
	local := func() *rig { return newRig(t).speaking(inap.NTTLocal) }
	const refused = "Continue: requestReportBCSMEvent unexpectedDataValue"

	r := local().originate().scf(oDisconnects).refuses(connect(translated), inap.UnexpectedDataValue)
	r.scf(proceed).want(refused)
	assert.Equal(t, inap.InvokeID(1), r.step.Messages[0].Components[0].InvokeID)
	r.scf(arm(notify(inap.OAbandon, 1)), proceed).want("route 2 " + dialled)

	// An operation cannot be answered twice.
	local().originate().scf(oDisconnects, proceed).want(refused).scf(proceed).want("release 1 cause 41 (protocol)", "done", "Abort")

	local().terminate().scf(tDisconnects, proceed).want(refused).scf(arm(notify(inap.TAbandon, 1)), proceed).want("route 2 " + dialled)

	// At answer, abandon is disarmed, so no row could match.
	r = local().originate().scf(arm(notify(inap.OAbandon, 1), request(inap.OAnswer, 2)), oDisconnects, connect(translated))
	r.answer(2).scf(proceed).want("join 1 2")
}
