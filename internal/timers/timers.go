// Package timers gives the timers of a configuration their defaults, and checks
// them.
package timers

import (
	"cmp"
	"fmt"
	"time"
)

// Timer is one field of a configuration.
type Timer struct {
	name     string
	value    *time.Duration
	fallback time.Duration
	rule     Rule
}

// Rule says what is wrong with a timer's value, or returns nil.
type Rule func(time.Duration) error

// Field describes the timer at value, for which zero means fallback.
func Field(name string, value *time.Duration, fallback time.Duration, rule Rule) Timer {
	return Timer{name, value, fallback, rule}
}

// Fill gives every timer that is zero its default. The error is about the first
// that then breaks its rule, and begins with prefix and that timer's name.
func Fill(prefix string, timers ...Timer) (first error) {
	for _, t := range timers {
		*t.value = cmp.Or(*t.value, t.fallback)
		if err := t.rule(*t.value); err != nil && first == nil {
			first = fmt.Errorf("%s%s: %w", prefix, t.name, err)
		}
	}
	return first
}
