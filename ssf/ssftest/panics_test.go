package ssftest_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

// recordingT keeps the failures of a test that runs inside another.
type recordingT struct {
	failures string
	cleanups []func()
}

func (*recordingT) Helper()                             {}
func (r *recordingT) Cleanup(f func())                  { r.cleanups = append(r.cleanups, f) }
func (r *recordingT) Fatalf(format string, args ...any) { r.failures += fmt.Sprintf(format, args...) }

func failuresOf(test func(*ssftest.Lab)) string {
	var r recordingT
	test(ssftest.New(&r, freephone))
	for _, cleanup := range slices.Backward(r.cleanups) {
		cleanup()
	}
	return r.failures
}

func buggyHost(*ssf.Call, ssf.Action) { panic("a bug in the host") }

func provoke(lab *ssftest.Lab) {
	lab.Node.Originate(ssftest.Setup("0312345678", "0355550000"), buggyHost)
	lab.Advance(0)
}

func TestAPanicFailsTheTest(t *testing.T) {
	for name, test := range map[string]func(*ssftest.Lab){
		"in a handler":              provoke,
		"though nothing is left":    func(lab *ssftest.Lab) { provoke(lab); lab.CheckIdle() },
		"after an expected one":     func(lab *ssftest.Lab) { provoke(lab); lab.Node.Stats(); provoke(lab) },
		"beside what it has caused": func(lab *ssftest.Lab) { provoke(lab); lab.SCF.Next() },
		"in a tracer": func(lab *ssftest.Lab) {
			traced := ssftest.Setup("0312345678", "0355550000")
			traced.Tracer = func(ssf.Event) { buggyHost(nil, nil) }
			lab.Originate(traced)
		},
	} {
		failures := failuresOf(test)
		assert.Contains(t, failures, "panic: a bug in the host", name)
		assert.Contains(t, failures, "buggyHost", "%s: the report has the stack", name)
	}
}

func TestAPanicThatTheTestCountsIsExpected(t *testing.T) {
	assert.Empty(t, failuresOf(func(lab *ssftest.Lab) {
		provoke(lab)
		lab.CheckIdle()
		assert.Positive(t, lab.Node.Stats().Panics)
	}))
}
