package backlog

import (
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/interwork/internal/serial"
)

// Every output blocks until the test lets it go. At each moment exactly those
// must have begun that no earlier, unfinished one is related to.
func TestAnOutputWaitsForRelatedOnesAndNoOthers(t *testing.T) {
	type posted struct {
		group int
		keys  []int
		begun bool
		gate  chan struct{}
	}
	related := func(p, q *posted) bool {
		return slices.ContainsFunc(p.keys, func(k int) bool { return k != 0 && (k == q.group || slices.Contains(q.keys, k)) })
	}
	synctest.Test(t, func(t *testing.T) {
		random, lock := rand.New(rand.NewPCG(1, 0)), serial.Lock{Clock: clock.System}
		var q Queue[int]
		q.Init(&lock, true)
		var open []*posted
		for step := 0; step < 3000 || len(open) > 0; step++ {
			if step < 3000 && random.IntN(16) >= len(open) {
				p := &posted{group: random.IntN(3), keys: []int{random.IntN(12), random.IntN(12)}, gate: make(chan struct{})}
				open = append(open, p)
				lock.Lock()
				q.Post(func() { p.begun = true; <-p.gate }, p.group, p.keys...)
				lock.Unlock()
			} else if i := random.IntN(len(open)); open[i].begun {
				close(open[i].gate)
				open = slices.Delete(open, i, i+1)
			}
			synctest.Wait()
			for i, p := range open {
				waits := slices.ContainsFunc(open[:i], func(e *posted) bool { return related(e, p) || related(p, e) })
				require.Equal(t, !waits, p.begun, "step %d", step)
			}
		}
		require.Empty(t, q.lanes)
		require.Zero(t, q.waiting.Load())
	})
}
