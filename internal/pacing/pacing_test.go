package pacing_test

import (
	"log/slog"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/internal/pacing"
)

func at(ms time.Duration) time.Time { return time.Unix(1000, 0).Add(ms * time.Millisecond) }

func TestHowManyOfTenPass(t *testing.T) {
	for r, want := range map[pacing.Rate][]int{
		pacing.Steady(2, 3):              {3, 1, 0, 0, 1, 3},
		pacing.PerWindow(3, time.Second): {3, 0, 0, 0, 3, 3},
	} {
		var l pacing.Limiter
		got := make([]int, len(want))
		for i, ms := range []time.Duration{0, 500, 0, 500, 1000, 60_000} { // time runs back once
			for range 10 {
				if l.Allow(r, at(ms)) {
					got[i]++
				}
			}
		}
		assert.Equal(t, want, got, "%+v", r)
	}
}

func TestALineSaysHowManyWereLeftOut(t *testing.T) {
	var l pacing.Limiter
	line := func(ms time.Duration, wantOK bool, want ...slog.Attr) {
		t.Helper()
		note, ok := l.Line(pacing.PerWindow(1, time.Second), at(ms))
		assert.Equal(t, wantOK, ok)
		assert.Equal(t, want, note)
	}
	line(0, true)
	line(999, false)
	l.Suppress()
	line(1000, true, slog.Int("suppressed", 2))
	line(2000, true)
}
