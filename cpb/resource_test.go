package cpb_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// listening has the caller connected to a resource, by invocation 1.
func (r *rig) listening() *rig { return r.originate().scf(ctr).want("resource 1") }

// prompted is playing the prompt of op.
func (r *rig) prompted(op *inap.PromptAndCollectUserInformation) *rig {
	return r.listening().scf(op).want("play 9")
}

// almost is a moment less than d.
func almost(d time.Duration) time.Duration { return d - time.Millisecond }

const improper = "Continue: promptAndCollectUserInformation improperCallerResponse"

// timedOut is the end of a call whose caller is at a resource when a timer
// gives the SCF up.
var timedOut = []string{"no resource 1", "release 1 cause 41 (timeout)", "done", "Abort"}

func TestResource_ConnectAndDisconnect(t *testing.T) {
	r := newCS1(t).originate()
	r.refuses(announce(1), inap.UnexpectedComponentSequence).refuses(dfc, inap.UnexpectedComponentSequence)
	r.scf(ctr).want("resource 1").wantSegments("cs1 Originating_Setup interaction")
	r.refuses(ctr, inap.UnexpectedComponentSequence).refuses(etc(1), inap.UnexpectedComponentSequence)
	r.refuses(connect(translated), inap.UnexpectedComponentSequence)
	r.scf(announce(1), announce(2)).want("play 1")
	r.scf(dfc).want("no resource 1").wantSegments("cs1 Originating_Setup waiting")
	require.ErrorIs(t, r.played().err, cpb.ErrUnknownRequest)
	// The example that CS-1 gives of a wrong sequence.
	r.refuses(announce(1), inap.UnexpectedComponentSequence)
	r.scf(connect(translated)).want("route 2 "+translated, "End")
}

func TestResource_PartsAnAnsweredCall(t *testing.T) {
	r := newCS1(t).routed(request(inap.OMidCall, 1)).answer(2).midCall(1).want("Continue: request oMidCall 1")
	r.scf(ctr).want("part 1 2", "resource 1").scf(dfc).want("no resource 1").scf(proceed).want("join 1 2")
}

func TestResource_GoesWithItsParty(t *testing.T) {
	r := newCS1(t).listening().scf(announce(1))
	r.release(1, 16).want("no resource 1", "done", "End")

	r = newCS1(t).listening().scf(arm(request(inap.OAbandon, 1)), announce(1))
	r.release(1, 16).want("no resource 1", "Continue: request oAbandon 1").scf(proceed).want("done", "End")
}

func TestResource_Queue(t *testing.T) {
	silent, last := announce(2), announce(3)
	silent.NoReport, last.DisconnectAllowed = true, true
	r := newCS1(t).listening().scf(announce(1), silent, last, announce(4)).want("play 1")
	r.played().want("play 2", "Continue: announced 2")
	r.played().want("play 3")
	r.played().want("no resource 1", "Continue: announced 4").wantSegments("cs1 Originating_Setup waiting")

	r = newCS1(t).listening()
	for range 16 {
		r.scf(announce(1))
	}
	r.refuses(announce(1), inap.UnavailableResource)
}

func TestResource_APlayThatFails(t *testing.T) {
	first := announce(1)
	first.DisconnectAllowed = true
	r := newCS1(t).listening().scf(first, announce(2))
	r.endPlay(r.play.Request, inap.UnavailableResource).want("play 2", "Continue: playAnnouncement unavailableResource")
}

func TestResource_Repetitions(t *testing.T) {
	times := func(r *rig, inband inap.InbandInfo) int {
		op := announce(1)
		inband.Messages = op.Information.Inband.Messages
		op.Information.Inband = &inband
		return r.listening().scf(op).want("play 1").play.Times
	}
	limited := inap.InbandInfo{Duration: inap.Some[inap.Seconds](30)}
	assert.Equal(t, 1, times(newCS1(t), inap.InbandInfo{}))
	assert.Equal(t, 3, times(newCS1(t), inap.InbandInfo{Repetitions: 3}))
	assert.Equal(t, 0, times(newCS1(t), limited))
	assert.Equal(t, 1, times(newNTT(t), limited))
	assert.Equal(t, 4, times(newNTT(t), inap.InbandInfo{Repetitions: 3}))
}

func TestResource_TssfRunsOnTheSCFsTurn(t *testing.T) {
	newCS1(t).listening().wait(almost(tssf)).want().wait(time.Millisecond).want(timedOut...)

	r := newCS1(t).listening().scf(announce(1)).wait(5 * tssf).want().played()
	r.wait(almost(tssf)).want().wait(time.Millisecond).want(timedOut...)

	// A host that never reports the end is bounded too.
	newCS1(t).listening().scf(announce(1)).wait(almost(suspension)).want().wait(time.Millisecond).want(timedOut...)
}

func TestInput_DigitRules(t *testing.T) {
	type rules = inap.CollectedDigits
	for name, c := range map[string]struct {
		rules      rules
		keys, want string
	}{
		"the maximum ends it":           {rules{Minimum: 1, Maximum: 4}, "123456", "Continue: digits 1234"},
		"end of reply is sent":          {rules{Minimum: 1, Maximum: 8, EndOfReply: "#"}, "12#3", "Continue: digits 12#"},
		"end of reply counts":           {rules{Minimum: 3, Maximum: 8, EndOfReply: "#"}, "12#", "Continue: digits 12#"},
		"too few":                       {rules{Minimum: 4, Maximum: 8, EndOfReply: "#"}, "12#", improper},
		"the maximum before the end":    {rules{Minimum: 1, Maximum: 3, EndOfReply: "#"}, "123#", "Continue: digits 123"},
		"two digits end it":             {rules{Minimum: 1, Maximum: 8, EndOfReply: "##"}, "1#2##", "Continue: digits 1#2##"},
		"before the start is discarded": {rules{Minimum: 1, Maximum: 3, Start: "*"}, "98*12", "Continue: digits *12"},
		"two digits start it":           {rules{Minimum: 1, Maximum: 4, Start: "*1"}, "*2**134", "Continue: digits *134"},
		"the start is not the end":      {rules{Minimum: 1, Maximum: 8, Start: "#", EndOfReply: "#"}, "#12#", "Continue: digits #12#"},
	} {
		t.Run(name, func(t *testing.T) {
			newCS1(t).prompted(prompt(c.rules)).played().want().key(1, c.keys).want(c.want)
		})
	}

	r := newCS1(t).listening().refuses(prompt(rules{Minimum: 3, Maximum: 2}), inap.UnexpectedDataValue)
	r.key(1, "1").want() // no prompt is waiting
	require.ErrorIs(t, r.key(1, "1x").err, cpb.ErrBadData)
	require.ErrorIs(t, newCS1(t).originate().key(1, "1").err, cpb.ErrOutOfOrder)
}

func TestInput_CancelDigit(t *testing.T) {
	r := newCS1(t).prompted(prompt(inap.CollectedDigits{Minimum: 3, Maximum: 3, Cancel: "**"})).played()
	r.key(1, "1*").want().key(1, "*").want("play 9").wait(time.Minute).want()
	r.played().key(1, "456").want("Continue: digits 456")
}

func TestInput_Timers(t *testing.T) {
	rules := inap.CollectedDigits{Minimum: 2, Maximum: 8, FirstDigitTimeOut: 7, InterDigitTimeOut: 3}
	heard := func(rules inap.CollectedDigits) *rig {
		return newCS1(t).prompted(prompt(rules)).wait(time.Minute).want().played()
	}
	heard(rules).wait(almost(7 * time.Second)).want().wait(time.Millisecond).want(improper)
	heard(rules).key(1, "1").wait(almost(3 * time.Second)).want().wait(time.Millisecond).want(improper)
	heard(rules).key(1, "1").wait(2*time.Second).key(1, "2").wait(almost(3 * time.Second)).want().
		wait(time.Millisecond).want("Continue: digits 12")

	rules.FirstDigitTimeOut, rules.InterDigitTimeOut = 0, 0
	heard(rules).wait(almost(20 * time.Second)).want().wait(time.Millisecond).want(improper)
	heard(rules).key(1, "12").wait(almost(4 * time.Second)).want().wait(time.Millisecond).want("Continue: digits 12")

	rules.Start = "*" // digits before it do not stop the first-digit timer
	heard(rules).wait(19*time.Second).key(1, "12").wait(time.Second).want(improper)

	unprompted := &inap.PromptAndCollectUserInformation{Collect: rules}
	newCS1(t).listening().scf(unprompted).want().wait(20 * time.Second).want(improper)
}

func TestInput_InterruptingThePrompt(t *testing.T) {
	rules := inap.CollectedDigits{Minimum: 2, Maximum: 2}
	r := newCS1(t).prompted(prompt(rules)).key(1, "1").want("stop")
	require.ErrorIs(t, r.played().err, cpb.ErrUnknownRequest)
	r.key(1, "2").want("Continue: digits 12")

	rules.Uninterruptible = true
	newCS1(t).prompted(prompt(rules)).key(1, "12").want().played().key(1, "34").want("Continue: digits 34")
}

func TestInput_ErrorTreatment(t *testing.T) {
	for treatment, retry := range map[inap.ErrorTreatment]string{inap.GiveHelp: "play help", inap.RepeatPrompt: "play 9"} {
		op := prompt(inap.CollectedDigits{Minimum: 2, Maximum: 4, EndOfReply: "#", ErrorTreatment: treatment})
		op.DisconnectAllowed = true
		retrying := func() *rig { return newCS1(t).prompted(op).played().key(1, "#").want(retry).played() }
		retrying().key(1, "1#").want("no resource 1", "Continue: digits 1#")
		retrying().wait(20 * time.Second).want(improper).wantSegments("cs1 Originating_Setup interaction")
	}

	unprompted := &inap.PromptAndCollectUserInformation{Collect: inap.CollectedDigits{Minimum: 1, Maximum: 1, ErrorTreatment: inap.GiveHelp}}
	newCS1(t).listening().scf(unprompted).wait(20 * time.Second).want("play help")
}

func TestCancel_OneOperation(t *testing.T) {
	problem := func(r *rig) inap.Error { return r.step.Messages[0].Components[0].Error }
	const failed = "Continue: cancel cancelFailed"

	r := newCS1(t).listening().scf(announce(1), announce(2), prompt(inap.CollectedDigits{Minimum: 1, Maximum: 1}))
	r.scf(cancel(3)).want("Continue: playAnnouncement cancelled")
	r.scf(cancel(2)).want("stop", "play 9", "Continue: playAnnouncement cancelled")
	r.scf(cancel(4)).want("stop", "Continue: promptAndCollectUserInformation cancelled")
	assert.Equal(t, inap.Error{Code: inap.CancelFailed, Problem: inap.UnknownOperation, Invoke: 99}, problem(r.scf(cancel(99)).want(failed)))

	// A Cancel that crosses the end of its announcement spares what follows it.
	r = newCS1(t).listening().scf(announce(1)).played().scf(cancel(2), dfc).want("no resource 1", failed)
	assert.Equal(t, inap.Error{Code: inap.CancelFailed, Problem: inap.TooLate, Invoke: 2}, problem(r))

	last := announce(1)
	last.DisconnectAllowed = true
	assert.Equal(t, inap.TooLate, problem(newCS1(t).listening().scf(last).played().scf(cancel(2)).want(failed)).Problem)

	// NTT has no error "cancelled", and does not cancel a prompt.
	r = newNTT(t).listening().scf(announce(1), prompt(inap.CollectedDigits{Minimum: 1, Maximum: 1}))
	r.scf(cancel(2)).want("stop", "play 9")
	assert.Equal(t, inap.OperationNotCancellable, problem(r.scf(cancel(3)).want(failed)).Problem)
}

func TestCancel_AllRequests(t *testing.T) {
	r := newCS1(t).originate().scf(apply, information, watchOperator(2, inap.Interrupted), oDisconnects, connect(translated))
	r.scf(cancelAll).want("watch 2 07", "unreported request 1", "End")
	assert.Equal(t, inap.Transparent, r.step.Actions[0].(cpb.WatchCharging).Mode)
	r.answer(2).release(1, 16).want("release 2 cause 16", "done")

	r = newNTT(t).originate().scf(awaitFacility(1, 60), cancelAll).want()
	require.False(t, r.facility(1, reply).taken)
}

func TestResetTimer(t *testing.T) {
	expired := []string{"release 1 cause 41 (timeout)", "done", "Abort"}
	newCS1(t).originate().scf(resetTimer(60)).wait(almost(time.Minute)).want().wait(time.Millisecond).want(expired...)
	// A later operation restarts it with the new value, until the call resumes.
	newCS1(t).originate().scf(resetTimer(60)).wait(50 * time.Second).scf(furnish).wait(almost(time.Minute)).want()
	newCS1(t).originate().scf(resetTimer(60), ctr).wait(almost(time.Minute)).want().wait(time.Millisecond).want(timedOut...)
	newCS1(t).originate().scf(resetTimer(60), ctr, dfc).wait(almost(time.Minute)).want().wait(time.Millisecond).want(expired...)
	newCS1(t).originate().scf(resetTimer(60), arm(request(inap.OCalledPartyBusy, 2)), proceed).release(2, 17).wait(tssf).want(expired...)
	// A value from before an announcement does not cut it short.
	newCS1(t).originate().scf(resetTimer(3), ctr, announce(1)).wait(time.Minute).want().played().wait(3 * time.Second).want(timedOut...)
	// It also times an interaction, and a temporary connection.
	newCS1(t).listening().scf(announce(1), resetTimer(3)).wait(3 * time.Second).want(timedOut...)
	newCS1(t).originate().scf(etc(1), resetTimer(3)).wait(3 * time.Second).want(append([]string{"release cs1"}, expired...)...)

	newCS1(t).originate().scf(resetTimer(3600)).wait(suspension).want(expired...)
	newCS1(t).routed().refuses(resetTimer(60), inap.UnexpectedComponentSequence)
}
