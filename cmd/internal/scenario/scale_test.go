package scenario_test

import (
	"io"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/ladder"
	"github.com/gossf/gossf/cmd/internal/scenario"
)

// repeat writes text n times, with a number from 3 up in place of each @.
func repeat(n int, text string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(text, "@", strconv.Itoa(i+3)) + "\n")
	}
	return b.String()
}

// allocated returns the bytes that it takes to read, play and draw a file.
func allocated(t *testing.T, text string) float64 {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	flow := playScenario(t, parse(t, text), scenario.Options{Output: io.Discard})
	require.NoError(t, flow.Err)
	require.NoError(t, ladder.Write(io.Discard, flow))
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestTenTimesTheInputCostsTenTimesAsMuch(t *testing.T) {
	const (
		call    = "originate to=9\nexpect route\n"
		trigger = "trigger analysedInformation key=1\n"
		begun   = "originate to=1 call=c@\nssf begin dialogue=d@ initialDP\n"
	)
	for name, file := range map[string]func(n int) string{
		"triggers": func(n int) string { return repeat(10*n, "trigger analysedInformation key=1 digits=1@") + call },
		"subscribers": func(n int) string {
			return repeat(10*n, "trigger analysedInformation key=1 digits=@ subscriber=a") + call
		},
		"continued":          func(n int) string { return "set emergency=110\n" + repeat(50*n, "+ audit=off") + call },
		"peers and settings": func(n int) string { return repeat(n, "peer p@ pc=@\nset tssf=@s") + repeat(n, call) },
		"calls":              func(n int) string { return repeat(2*n, call+"quiet") },
		"unread actions": func(n int) string {
			return repeat(2*n, "originate to=9") + repeat(2*n-2, "expect route call=@") + "expect route call=1\nexpect route call=2"
		},
		"open dialogues": func(n int) string {
			return trigger + repeat(n, begun) + repeat(n, "scf end dialogue=d@ continue\nexpect route call=c@")
		},
		"timers at one instant": func(n int) string {
			return trigger + repeat(n, "originate to=1 call=c@") + repeat(n, "await done call=c@")
		},
	} {
		t.Run(name, func(t *testing.T) {
			const n = 40
			ratio := allocated(t, file(10*n)) / allocated(t, file(n))
			t.Logf("%.1f times", ratio)
			assert.Less(t, ratio, 14.0)
		})
	}
}

func TestWhatCannotGrowInProportionIsRefused(t *testing.T) {
	for want, text := range map[string]string{
		"line 1001: a file may have at most 1000 peer lines": repeat(1001, "peer p@ pc=@") + "originate to=1",
		"put the trigger lines together":                     repeat(5000, "trigger analysedInformation key=1 digits=@\nwait 1s"),
		"or split the file":                                  repeat(1000, "trigger analysedInformation key=1 digits=@ subscriber=a") + repeat(400, "originate to=1 subscriber=a"),
	} {
		_, err := scenario.Parse("f.scn", text)
		assert.ErrorContains(t, err, want)
	}
}

func TestAFaultAmongManyLinesIsNamed(t *testing.T) {
	const triggers = "trigger analysedInformation key=1 digits=@"
	for _, text := range []string{
		repeat(20, "set tssf=@s") + "set pc=20000\n" + repeat(9, "set tack=@s") + "originate to=1",
		repeat(20, triggers) + repeat(9, triggers) + "originate too=1",
		repeat(20, triggers) + "trigger tBusy key=1\ntrigger none\noriginate to=1",
		repeat(20, triggers) + "trigger tBusy key=1 subscriber=a\noriginate to=1",
	} {
		_, err := scenario.Parse("f.scn", text)
		assert.ErrorContains(t, err, "line 21:")
	}
}

func TestAFlowSaysWhatItHasNotKept(t *testing.T) {
	s := parse(t, translated+"expect route")
	whole, bare := playScenario(t, s, scenario.Options{}), playScenario(t, s, scenario.Options{NoEvents: true})
	assert.Zero(t, whole.Omitted)
	assert.Empty(t, bare.Events)
	var page strings.Builder
	require.NoError(t, ladder.Write(&page, bare))
	assert.Contains(t, page.String(), strconv.Itoa(len(whole.Events))+" later events are left out")
}
