package main

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/gossf/gossf/cmd/internal/load"
)

// loadReport is the output of "ssfsim load".
type loadReport struct {
	Service        string           `json:"service"`
	Calls          int64            `json:"calls"`
	Failed         int64            `json:"failed"`
	Failures       map[string]int64 `json:"failures"`
	Seconds        float64          `json:"seconds"`
	CallsPerSecond float64          `json:"calls_per_second"`
	percentiles
	Scheduled     *percentiles `json:"from_schedule,omitempty"`
	Baseline      float64      `json:"baseline_per_second,omitempty"`
	BaselineRatio float64      `json:"baseline_ratio,omitempty"`

	Reasons  map[string]int64 `json:"reasons,omitempty"`
	Priority priorityCalls    `json:"priority,omitzero"`
	Timeline []second         `json:"timeline,omitempty"`
}

type priorityCalls struct {
	Calls  int64 `json:"calls"`
	Routed int64 `json:"routed"`
}

type second struct {
	Offered int64 `json:"offered"`
	Routed  int64 `json:"routed"`
	Failed  int64 `json:"failed"`
}

type percentiles struct {
	P50  float64 `json:"p50_ms"`
	P90  float64 `json:"p90_ms"`
	P99  float64 `json:"p99_ms"`
	P999 float64 `json:"p999_ms"`
	Max  float64 `json:"max_ms"`
}

func inMilliseconds(l load.Latency) percentiles {
	ms := func(d time.Duration) float64 { return rounded(d.Seconds() * 1000) }
	return percentiles{ms(l.P50), ms(l.P90), ms(l.P99), ms(l.P999), ms(l.Max)}
}

func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }

func (p percentiles) String() string {
	return fmt.Sprintf("p50 %.3f  p90 %.3f  p99 %.3f  p99.9 %.3f  max %.3f ms", p.P50, p.P90, p.P99, p.P999, p.Max)
}

func newLoadReport(service string, rate, baseline float64, r load.Result) loadReport {
	report := loadReport{
		Service: service, Calls: r.Calls, Failed: r.Failed, Failures: r.Failures,
		Seconds: rounded(r.Elapsed.Seconds()), CallsPerSecond: rounded(r.PerSecond()), percentiles: inMilliseconds(r.Latency),
		Reasons: r.Reasons, Priority: priorityCalls{r.PriorityCalls, r.PriorityRouted},
	}
	for _, s := range r.Timeline {
		report.Timeline = append(report.Timeline, second(s))
	}
	if rate > 0 {
		report.Scheduled = new(inMilliseconds(r.Scheduled))
	}
	if baseline > 0 {
		report.Baseline, report.BaselineRatio = rounded(baseline), rounded(r.PerSecond()/baseline)
	}
	return report
}

func (r loadReport) write(w io.Writer, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(w).Encode(r)
	}
	var b strings.Builder
	row := func(name, format string, args ...any) {
		fmt.Fprintf(&b, "%-16s%s\n", name, fmt.Sprintf(format, args...))
	}
	row("calls", "%d %s, in %.2f s", r.Calls, r.Service, r.Seconds)
	row("rate", "%.1f calls/s", r.CallsPerSecond)
	if r.Baseline > 0 {
		row("baseline", "%.1f round trips/s; the rate is %.2f times that", r.Baseline, r.BaselineRatio)
	}
	row("hook to action", "%v", r.percentiles)
	if r.Scheduled != nil {
		row("from schedule", "%v", *r.Scheduled)
	}
	row("failed", "%d", r.Failed)
	for _, kind := range slices.Sorted(maps.Keys(r.Failures)) {
		row("", "%d %s", r.Failures[kind], kind)
	}
	heading := "by reason"
	for _, code := range slices.Sorted(maps.Keys(r.Reasons)) {
		row(heading, "%d %s", r.Reasons[code], code)
		heading = ""
	}
	if p := r.Priority; p.Calls > 0 {
		row("priority calls", "%d of %d routed", p.Routed, p.Calls)
	}
	if len(r.Timeline) > 0 {
		row("second", "%7s %7s %7s", "offered", "routed", "failed")
	}
	for i, s := range r.Timeline {
		row(fmt.Sprint(i+1), "%7d %7d %7d", s.Offered, s.Routed, s.Failed)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// firstWarnings shows a few of the node's warnings, as samples of the failures
// that the report will count.
type firstWarnings struct {
	w    io.Writer
	seen atomic.Int64
}

const maxWarnings = 5

func (f *firstWarnings) Write(line []byte) (int, error) {
	if f.seen.Add(1) > maxWarnings {
		return len(line), nil
	}
	if isTerminal(f.w) {
		fmt.Fprint(f.w, clearLine)
	}
	return f.w.Write(line)
}

func (f *firstWarnings) stop() { f.seen.Add(maxWarnings) }

const clearLine = "\r\x1b[K"

func progress(r load.Result, calls int64) string {
	return fmt.Sprintf("%d of %d calls, %.0f/s, p99 %.2f ms, %d failed", r.Calls, calls, r.PerSecond(), inMilliseconds(r.Latency).P99, r.Failed)
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}
