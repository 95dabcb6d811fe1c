package main

import (
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/load"
	"github.com/gossf/gossf/inap"
)

// figures are the keys that the JSON must have.
type figures struct {
	Calls          *int     `json:"calls"`
	Failed         *int     `json:"failed"`
	CallsPerSecond *float64 `json:"calls_per_second"`
	P99            *float64 `json:"p99_ms"`
}

func offerCalls(t *testing.T, wantFailed int, args ...string) {
	t.Helper()
	got := ssfsim("", append([]string{"load", "--json", "--calls", "20"}, args...)...)
	assert.Equal(t, min(wantFailed, exitFailed), got.code, got.stderr)
	var f figures
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &f), args)
	assert.Equal(t, []int{20, wantFailed}, []int{*f.Calls, *f.Failed}, args)
	assert.Equal(t, wantFailed == 0, *f.CallsPerSecond > 0)
	assert.Positive(t, *f.P99)
	assert.LessOrEqual(t, strings.Count(got.stderr, "level=WARN"), maxWarnings)
	assert.NotContains(t, got.stderr, "\r", "progress is for a terminal")
}

func TestLoadServesItself(t *testing.T) {
	for _, profile := range inap.Profiles() {
		offerCalls(t, 0, "--profile", profile.String())
		offerCalls(t, 0, "--profile", profile.String(), "--service", "monitored", "--rate", "2000")
	}
}

func TestLoadAgainstSCF(t *testing.T) {
	url, stop := startSCF(t)
	offerCalls(t, 0, "--scf", url)
	offerCalls(t, 0, "--scf", url, "--service", "monitored")
	offerCalls(t, 20, "--scf", url, "--key", "7")
	journal := stop()
	for _, reply := range []string{"End: connect", "Continue: requestReportBCSMEvent; connect", "End: error missingCustomerRecord"} {
		assert.Equal(t, 20, strings.Count(journal, reply), reply)
	}
}

func TestLoadGivesUpOnASilentPeer(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close() //nolint:errcheck // nothing was accepted
	got := ssfsim("", "load", "--json", "--scf", "tcp://"+listener.Addr().String(), "--wait", "50ms")
	assert.Equal(t, exitFailed, got.code)
	assert.Contains(t, got.stderr, "did not come up within 50ms")
	assert.Empty(t, got.stdout)
}

func TestLoadWritesProfiles(t *testing.T) {
	cpu, memory := filepath.Join(t.TempDir(), "cpu"), filepath.Join(t.TempDir(), "memory")
	offerCalls(t, 0, "--cpuprofile", cpu, "--memprofile", memory)
	for _, path := range []string{cpu, memory} {
		profile, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.True(t, strings.HasPrefix(string(profile), "\x1f\x8b"), "pprof's format is gzip")
	}
}

func TestLoadReport(t *testing.T) {
	latency := load.Latency{P50: 250 * time.Microsecond, P90: time.Millisecond, P99: 2 * time.Millisecond, P999: 3 * time.Millisecond, Max: time.Second}
	var text strings.Builder
	require.NoError(t, newLoadReport("freephone", 60, 25, load.Result{
		Calls: 103, Failed: 3, Failures: map[string]int64{"timeout": 2, "refused": 1}, Elapsed: 2 * time.Second, Latency: latency,
	}).write(&text, false))
	assert.Equal(t, `calls           103 freephone, in 2.00 s
rate            50.0 calls/s
baseline        25.0 round trips/s; the rate is 2.00 times that
hook to action  p50 0.250  p90 1.000  p99 2.000  p99.9 3.000  max 1000.000 ms
from schedule   p50 0.000  p90 0.000  p99 0.000  p99.9 0.000  max 0.000 ms
failed          3
                1 refused
                2 timeout
`, text.String())
}

func TestLoadReportOfAnOverload(t *testing.T) {
	report := newLoadReport("freephone", 0, 0, load.Result{
		Calls: 30, Failed: 20, Failures: map[string]int64{"overload": 20}, Reasons: map[string]int64{"capacity": 19, "queue-full": 1},
		PriorityCalls: 3, PriorityRouted: 2, Timeline: []load.Second{{Offered: 30, Routed: 10, Failed: 20}},
	})
	var text, object strings.Builder
	require.NoError(t, report.write(&text, false))
	assert.Contains(t, text.String(), `
                20 overload
by reason       19 capacity
                1 queue-full
priority calls  2 of 3 routed
second          offered  routed  failed
1                    30      10      20
`)
	require.NoError(t, report.write(&object, true))
	assert.Contains(t, object.String(),
		`"reasons":{"capacity":19,"queue-full":1},"priority":{"calls":3,"routed":2},"timeline":[{"offered":30,"routed":10,"failed":20}]`)
}

func TestLoadAgainstASlowSCF(t *testing.T) {
	url, _ := startSCF(t, "--capacity", "20", "--delay", "500ms", "--quiet")
	got := ssfsim("", "load", "--json", "--scf", url, "--rate", "1e6", "--calls", "8", "--then-rate", "1e6", "--then-for", "2us",
		"--dialogues", "5", "--priority", "0.1")
	var report loadReport
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &report), got.stderr)
	assert.Equal(t, map[string]int64{"dialogue-limit": 4}, report.Reasons)
	assert.Equal(t, priorityCalls{Calls: 1, Routed: 1}, report.Priority)
	assert.GreaterOrEqual(t, report.Max, 500+5*50.0, "the sixth waits for five others")
}

func TestOverloadFlagsAreChecked(t *testing.T) {
	for args, want := range map[string]string{
		"load --priority 2":                            "--priority must be from 0 to 1",
		"load --priority NaN":                          "--priority must be from 0 to 1",
		"load --dialogues 0":                           "--dialogues must be at least 1",
		"load --then-rate 5":                           "--then-rate needs --rate",
		"load --rate 5 --then-rate -1":                 "--then-rate must be from",
		"load --rate 5 --then-for 1s":                  "--then-for needs --then-rate",
		"load --rate 5 --then-rate 1 --then-for 0s":    "--then-for must be above 0",
		"scf --listen tcp://127.0.0.1:0 --capacity -1": "--capacity must be from",
		"scf --listen tcp://127.0.0.1:0 --delay -1s":   "--delay must not be negative",
	} {
		got := ssfsim("", strings.Fields(args)...)
		assert.Equal(t, exitUsage, got.code, args)
		assert.Contains(t, got.stderr, want)
	}
}
