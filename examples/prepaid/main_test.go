package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport"
)

// play runs a call in virtual time, and checks that its output has want in order.
func play(t *testing.T, how ending, link func(near *transport.PipeEnd), want ...string) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		near, far := transport.Pipe(nil)
		link(near)
		require.NoError(t, run(&out, near, far, how))
		rest := out.String()
		for _, want := range append([]string{"promptAndCollectUserInformation", `keyed leg=1 digits="1234#"`, "answered"}, want...) {
			var found bool
			_, rest, found = strings.Cut(rest, want)
			require.True(t, found, "%q is missing, or out of order, in\n%s", want, &out)
		}
	})
}

func sound(*transport.PipeEnd) {}

func TestCallIsCutOffWhenCreditRunsOut(t *testing.T) {
	play(t, creditRunsOut, sound, "applyChargingReport", "releaseCall", "callInformationReport", "release leg=1", "release leg=2",
		"called       0355550000", "connected    2s", "cause        31", "credit left  0s")
}

func TestEitherPartyMayHangUpFirst(t *testing.T) {
	for how, leg := range map[ending]string{callerHangsUp: "1", calledHangsUp: "2"} {
		play(t, how, sound, "released leg="+leg, "applyChargingReport; callInformationReport; eventReportBCSM oDisconnect(R,"+leg+")",
			"connected    700ms", "cause        16", "credit left  1.3s")
	}
}

func TestCallIsCutWhenItsSCFIsLost(t *testing.T) {
	play(t, scfFails, sound, "service lost", "release leg=1", "release leg=2", "unreported", "done", "unbilled     700ms")
}

// An SCF that vanishes sends no abort. The switch cuts the call a second after its credit.
func TestCallIsCutWhenItsSCFVanishes(t *testing.T) {
	cut := func(near *transport.PipeEnd) { time.AfterFunc(talk/2, func() { near.SetAvailable(false) }) }
	play(t, scfFails, cut, "charging report", "3.0s  switch -> SSF         released leg=1", "3.0s  switch <- SSF         release leg=2",
		"service lost", "unreported", "unbilled     2s")
}
