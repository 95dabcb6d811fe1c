package load

import (
	"context"
	"log/slog"
	"math"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

// offer runs config in virtual time, against an SCF that follows the script. It
// also returns the number of messages that the SCF received.
func offer(t *testing.T, limit time.Duration, config Config, script string) (result Result, received int64) {
	t.Helper()
	s, err := scenario.Parse("script", "ssf begin initialDP\n"+script)
	require.NoError(t, err)
	synctest.Test(t, func(t *testing.T) {
		scfConfig, err := s.SCFConfig()
		require.NoError(t, err)
		near, far := transport.Pipe(nil)
		var count atomic.Int64
		scfConfig.Link, scfConfig.Trace = far, func(m *scf.Message) {
			if !m.Sent {
				count.Add(1)
			}
		}
		server, err := scf.New(scfConfig)
		require.NoError(t, err)
		node, err := ssf.New(ssf.Config{
			Link: near, Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Key: 1}}, Logger: slog.New(slog.DiscardHandler),
		})
		require.NoError(t, err)

		ctx, cancel := context.WithTimeout(t.Context(), limit)
		defer cancel()
		config.Setup = ssf.Setup{From: inap.National("03"), To: inap.National("0120")}
		if config.Stall == 0 {
			config.Stall = time.Minute
		}
		result = Run(ctx, node, config)
		synctest.Wait()
		received = count.Load()
		require.NoError(t, node.Close())
		require.NoError(t, server.Close())
	})
	return result, received
}

const (
	connect     = " connect destinationRoutingAddress=0355550000\n"
	slowConnect = "wait 100ms\nscf end" + connect
)

func TestClosedLoopKeepsItsBound(t *testing.T) {
	r, received := offer(t, time.Hour, Config{Calls: 50, Outstanding: 10}, slowConnect)
	assert.Equal(t, []int64{50, 0, 50}, []int64{r.Calls, r.Failed, received})
	assert.InDelta(t, 100, r.PerSecond(), 0.01)
	assert.InEpsilon(t, 100*time.Millisecond, r.Latency.P99, 0.01)
}

func TestScheduleDoesNotWaitForReplies(t *testing.T) {
	var reports int
	r, _ := offer(t, time.Hour, Config{Calls: 101, Rate: 100, Progress: func(Result) { reports++ }}, slowConnect)
	assert.Equal(t, []int64{101, 0}, []int64{r.Calls, r.Failed})
	assert.Equal(t, 1100*time.Millisecond, r.Elapsed)
	assert.InEpsilon(t, 100*time.Millisecond, r.Scheduled.Max, 0.01)
	assert.Equal(t, 4, reports)
}

func TestMonitoredCallsReportEveryEvent(t *testing.T) {
	const disconnect = "ssf end eventReportBCSM oDisconnect(N,1)"
	for name, script := range map[string]string{
		"notified": "scf continue requestReportBCSMEvent oAnswer(N,2) oDisconnect(N,1)" + "\n+" + connect +
			"ssf continue eventReportBCSM oAnswer(N,2)\n" + disconnect,
		"held": "scf continue requestReportBCSMEvent oAnswer(R,2) oDisconnect(N,1)" + "\n+" + connect +
			"ssf continue eventReportBCSM oAnswer(R,2)\nwait 1s\nscf continue continue\n" + disconnect,
	} {
		r, received := offer(t, time.Hour, Config{Calls: 4, Outstanding: 2, Answer: true}, script)
		assert.Equal(t, []int64{4, 0, 12}, []int64{r.Calls, r.Failed, received}, name)
	}
}

func TestFailuresByKind(t *testing.T) {
	for script, kind := range map[string]string{
		"":                                    "timeout",
		"scf abort":                           "aborted",
		"scf end error missingCustomerRecord": "refused",
		"scf end releaseCall cause=21":        "released with cause 21",
	} {
		r, _ := offer(t, time.Hour, Config{Calls: 3, Outstanding: 200}, script)
		assert.Equal(t, map[string]int64{kind: 3}, r.Failures)
		assert.Equal(t, []int64{3, 3}, []int64{r.Calls, r.Failed})
		assert.Zero(t, r.PerSecond())
	}
}

func TestRunEndsEarly(t *testing.T) {
	r, _ := offer(t, time.Hour, Config{Calls: 9, Outstanding: 2, Stall: time.Second}, "")
	assert.Equal(t, map[string]int64{stalled: 2}, r.Failures)

	r, _ = offer(t, 2500*time.Millisecond, Config{Calls: 9, Rate: 0.5, Stall: time.Second}, slowConnect)
	assert.Equal(t, []int64{2, 0}, []int64{r.Calls, r.Failed}, "a pause in the schedule is no stall")
}

func TestPercentiles(t *testing.T) {
	var h histogram
	assert.Zero(t, h.latency())
	for i := range 1000 {
		h.add(time.Duration(i+1) * time.Millisecond)
	}
	l := h.latency()
	for want, got := range map[time.Duration]time.Duration{500: l.P50, 900: l.P90, 990: l.P99, 999: l.P999, 1000: l.Max} {
		want *= time.Millisecond
		assert.GreaterOrEqual(t, got, want)
		assert.Less(t, got, want+want/100)
	}
	h.add(math.MaxInt64)
	assert.Equal(t, time.Duration(math.MaxInt64), h.latency().Max)
}

func TestBaseline(t *testing.T) {
	rate, err := Baseline(t.Context(), 20*time.Millisecond)
	require.NoError(t, err)
	assert.Positive(t, rate)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Baseline(ctx, time.Hour)
	assert.Error(t, err)
}

func TestTimelineFollowsBothRates(t *testing.T) {
	r, _ := offer(t, time.Hour, Config{Calls: 8, Rate: 4, ThenCalls: 4, ThenRate: 2, Priority: 0.25, Timeline: true},
		"wait 1100ms\nscf end"+connect)
	assert.Equal(t, []Second{{4, 0, 0}, {4, 4, 0}, {2, 4, 0}, {2, 2, 0}, {0, 2, 0}}, r.Timeline)
	assert.Equal(t, []int64{12, 3, 3}, []int64{r.Calls, r.PriorityCalls, r.PriorityRouted})
}

func TestFailuresAreCountedByReason(t *testing.T) {
	r, _ := offer(t, time.Hour, Config{Calls: 4, Rate: 8, Priority: 0.5, Timeline: true}, "scf end error missingCustomerRecord")
	assert.Equal(t, map[string]int64{"missingCustomerRecord": 4}, r.Reasons)
	assert.Equal(t, []Second{{4, 0, 4}}, r.Timeline)
	assert.Equal(t, []int64{2, 0}, []int64{r.PriorityCalls, r.PriorityRouted})
}
