package timers_test

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/timers"
)

func TestFillDefaultsAllAndNamesTheFirstFault(t *testing.T) {
	short := errors.New("short")
	rule := func(d time.Duration) error {
		if d < 5 {
			return short
		}
		return nil
	}
	v := []time.Duration{0, 7, 1, 2, 0}
	var fields []timers.Timer
	for i, name := range []string{"A", "B", "C", "D", "E"} {
		fields = append(fields, timers.Field(name, &v[i], 9, rule))
	}
	require.NoError(t, timers.Fill("Timers.", fields[:2]...))
	require.EqualError(t, timers.Fill("Timers.", fields...), "Timers.C: short")
	assert.Equal(t, []time.Duration{9, 7, 1, 2, 9}, v)
}
