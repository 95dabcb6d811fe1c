package ssf

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/internal/pacing"
	"github.com/gossf/gossf/transport/mtp3"
)

// admission applies [Limits] to new dialogues. Those in progress are never
// refused anything.
type admission struct {
	dialogues int
	rate      pacing.Rate
	opened    *pacing.Limiter // nil for no limit
}

func newAdmission(l Limits) admission {
	a := admission{dialogues: l.Dialogues}
	if l.DialogueRate > 0 {
		a.opened = new(pacing.Limiter)
		a.rate = pacing.Steady(l.DialogueRate, int(math.Ceil(min(l.DialogueRate/10, math.MaxInt32))))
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
	case a.opened != nil && !a.opened.Allow(a.rate, now):
		return byRate
	}
	return nil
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
