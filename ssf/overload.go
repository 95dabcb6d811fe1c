package ssf

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/transport/mtp3"
)

// admission applies [Limits] to new dialogues. Those in progress are never
// refused anything.
type admission struct {
	dialogues int
	rate      *pacer // nil for no limit
}

func newAdmission(l Limits) admission {
	a := admission{dialogues: l.Dialogues}
	if l.DialogueRate > 0 {
		a.rate = newPacer(l.DialogueRate, int(math.Ceil(min(l.DialogueRate/10, math.MaxInt32))))
	}
	return a
}

var (
	byDialogues = &refusedBy{FaultOverload, Reason{Code: "dialogue-limit", Detail: "Limits.Dialogues are open"}}
	byRate      = &refusedBy{FaultOverload, Reason{Code: "dialogue-rate", Detail: "dialogues are opening at Limits.DialogueRate"}}
)

func (a admission) admit(now time.Time, open int, urgent bool) *refusedBy {
	switch over := open - a.dialogues; {
	case urgent && over < (a.dialogues-1)/10+1:
	case over >= 0:
		return byDialogues
	case a.rate != nil && !a.rate.allow(now):
		return byRate
	}
	return nil
}

// pacer is a token bucket whose time never runs back. A hook can read the clock
// and then be preempted, and the bucket would refill twice for the time between.
type pacer struct {
	mu     sync.Mutex
	latest time.Time
	bucket *rate.Limiter
}

func newPacer(perSecond float64, burst int) *pacer {
	return &pacer{bucket: rate.NewLimiter(rate.Limit(perSecond), burst)}
}

func (p *pacer) allow(now time.Time) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if now.After(p.latest) {
		p.latest = now
	}
	return p.bucket.AllowN(p.latest, 1)
}

// The pace of a throttle, within the ranges of ISUP's T29 and T30 (Q.764 §2.10.2).
const (
	throttleRise = 500 * time.Millisecond
	throttleFall = 5 * time.Second
	// Each step sheds one new dialogue in so many.
	throttleSteps = 4
)

// throttle sheds new dialogues toward a congested server in steps, as ISUP
// sheds calls. It rises to the congestion level, and falls back more slowly.
type throttle struct {
	step atomic.Uint32

	mu      sync.Mutex
	since   cpb.Instant // the step last changed, or was last justified
	risen   cpb.Instant
	offered uint32
}

func (t *throttle) admits(level mtp3.CongestionLevel, now cpb.Instant) bool {
	if level == 0 && t.step.Load() == 0 {
		return true
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	step, target := t.step.Load(), min(uint32(level), throttleSteps-1)
	switch {
	case step < target && (step == 0 || now >= t.risen.Add(throttleRise)):
		step, t.risen, t.since = step+1, now, now
	case step <= target:
		t.since = now
	default:
		fall := min(time.Duration(now-t.since)/throttleFall, time.Duration(step-target))
		step, t.since = step-uint32(fall), t.since.Add(fall*throttleFall)
	}
	t.step.Store(step)
	t.offered++
	return t.offered%throttleSteps >= step
}
