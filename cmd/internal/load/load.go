// Package load offers calls to a node through its public API, and measures how
// fast they are served.
package load

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/ssf"
)

// Config describes a run.
type Config struct {
	// Setup is that of every call.
	Setup ssf.Setup
	// Answer has each call alerted and answered before its caller releases it.
	Answer bool
	Calls  int64
	// Rate is the calls to offer each second, however many are unfinished. If it
	// is zero, each of Outstanding callers calls again as soon as it can.
	Rate        float64
	Outstanding int
	// ThenCalls more follow those of a Rate, at ThenRate.
	ThenCalls int64
	ThenRate  float64
	// Priority is the share of the calls that have priority, evenly spread.
	Priority float64
	// Timeline asks for [Result.Timeline].
	Timeline bool
	// Stall is how long the run may go without any open call ending.
	Stall time.Duration
	// Progress, if set, is called a few times a second.
	Progress func(Result)
}

// Total is how many calls a whole run has.
func (c *Config) Total() int64 { return c.Calls + c.ThenCalls }

// dueAt is when the call n, counted from 0, is to be offered.
func (c *Config) dueAt(n int64) time.Duration {
	seconds := float64(min(n, c.Calls)) / c.Rate
	if n > c.Calls {
		seconds += float64(n-c.Calls) / c.ThenRate
	}
	return time.Duration(seconds * float64(time.Second))
}

// hasPriority reports whether the call n, counted from 1, completes a share.
func (c *Config) hasPriority(n int64) bool {
	return int64(float64(n)*c.Priority) > int64(float64(n-1)*c.Priority)
}

// Result is what a run measured.
type Result struct {
	// Calls counts those that have ended, of which Failed did not get a Route
	// from the SCF or met a fault later.
	Calls, Failed int64
	Failures      map[string]int64
	// Reasons counts the failures that had an [ssf.Reason], by its code.
	Reasons map[string]int64
	// PriorityCalls have ended, of which PriorityRouted did not fail.
	PriorityCalls, PriorityRouted int64
	Timeline                      []Second
	Elapsed                       time.Duration
	// Latency is from the Originate hook to the first action.
	Latency Latency
	// Scheduled, for a run with a Rate, is from the time at which a call was due.
	// So it includes any delay in offering the call.
	Scheduled Latency
}

// Second counts the calls that were offered in one second of a run, and those
// that ended in it.
type Second struct{ Offered, Routed, Failed int64 }

// PerSecond is the rate of successful calls.
func (r Result) PerSecond() float64 {
	if r.Elapsed <= 0 {
		return 0
	}
	return float64(r.Calls-r.Failed) / r.Elapsed.Seconds()
}

// stalled is the failure of the calls that were open when Config.Stall ran out.
const stalled = "stalled"

const tick = 250 * time.Millisecond

type run struct {
	Config
	node  *ssf.Node
	start time.Time

	offered, ended atomic.Int64
	stopped        atomic.Bool
	complete       chan struct{}
	callers        sync.Pool
	latency        histogram
	scheduled      histogram

	mu     sync.Mutex
	counts Result // those that most calls have no need to touch
}

// Run offers the calls, and returns when all have ended or ctx has.
func Run(ctx context.Context, node *ssf.Node, config Config) Result {
	r := &run{Config: config, node: node, complete: make(chan struct{})}
	r.counts.Failures, r.counts.Reasons = map[string]int64{}, map[string]int64{}
	ctx, cancel := context.WithCancel(ctx)
	var scheduler sync.WaitGroup
	defer scheduler.Wait()
	defer cancel()
	defer r.stopped.Store(true)

	r.start = time.Now()
	if r.Rate > 0 {
		scheduler.Go(func() { r.schedule(ctx) })
	} else {
		for range min(int64(r.Outstanding), r.Calls) {
			r.newCaller().call()
		}
	}
	return r.watch(ctx)
}

func (r *run) now() time.Duration { return time.Since(r.start) }

// schedule never waits for a call, and catches up at once if it falls behind.
func (r *run) schedule(ctx context.Context) {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for n := int64(0); n < r.Total() && !r.stopped.Load(); n++ {
		due := r.dueAt(n)
		if early := due - r.now(); early > 0 {
			timer.Reset(early)
			select {
			case <-timer.C:
			case <-ctx.Done():
				return
			}
		}
		c, ok := r.callers.Get().(*caller)
		if !ok {
			c = r.newCaller()
		}
		c.due = due
		c.call()
	}
}

func (r *run) watch(ctx context.Context) Result {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	var (
		ended int64
		moved time.Duration
	)
	for {
		select {
		case <-r.complete:
			return r.result()
		case <-ctx.Done():
			return r.result()
		case <-ticker.C:
		}
		if r.Progress != nil {
			r.Progress(r.result())
		}
		open := min(r.offered.Load(), r.Total()) - r.ended.Load()
		if now := r.ended.Load(); now != ended || open == 0 {
			ended, moved = now, r.now()
		} else if r.now()-moved >= r.Stall {
			result := r.result()
			result.Calls, result.Failed, result.Failures[stalled] = result.Calls+open, result.Failed+open, open
			return result
		}
	}
}

func (r *run) result() Result {
	r.mu.Lock()
	result := r.counts
	result.Elapsed, result.Calls = r.now(), r.ended.Load()
	result.Failures, result.Reasons, result.Timeline = maps.Clone(result.Failures), maps.Clone(result.Reasons), slices.Clone(result.Timeline)
	r.mu.Unlock()
	for _, n := range result.Failures {
		result.Failed += n
	}
	result.Latency, result.Scheduled = r.latency.latency(), r.scheduled.latency()
	return result
}

// second returns the timeline's present entry. The lock is held.
func (r *run) second() *Second {
	now := int(r.now() / time.Second)
	for len(r.counts.Timeline) <= now {
		r.counts.Timeline = append(r.counts.Timeline, Second{})
	}
	return &r.counts.Timeline[now]
}

// begin counts a call that is being offered.
func (r *run) begin() {
	if r.Timeline {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.second().Offered++
	}
}

// outcome is what became of a call. It succeeded if failure is empty.
type outcome struct {
	failure, reason string
	priority        bool
}

// end counts a call that has ended.
func (r *run) end(o outcome) {
	if o != (outcome{}) || r.Timeline {
		r.mu.Lock()
		defer r.mu.Unlock() // so that a result never has more failures than calls
		r.count(o)
	}
	if r.ended.Add(1) == r.Total() {
		close(r.complete)
	}
}

func (r *run) count(o outcome) {
	routed := int64(1)
	if o.failure != "" {
		routed = 0
		r.counts.Failures[o.failure]++
	}
	if o.reason != "" {
		r.counts.Reasons[o.reason]++
	}
	if o.priority {
		r.counts.PriorityCalls++
		r.counts.PriorityRouted += routed
	}
	if r.Timeline {
		s := r.second()
		s.Routed, s.Failed = s.Routed+routed, s.Failed+1-routed
	}
}
