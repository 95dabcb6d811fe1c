package dp

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
)

// Origin tells who set a filter, in terms of the caller's choosing.
type Origin uint32

// Report is a ServiceFilteringResponse that is due to a filter's origin.
type Report struct {
	To       Origin
	Response *inap.ServiceFilteringResponse
}

// Reports takes the reports that have fallen due.
func (c *Controls) Reports() (due []Report) {
	due, c.reports = c.reports, nil
	return due
}

// filter is one ActivateServiceFiltering in force, or waiting to start.
type filter struct {
	*inap.ActivateServiceFiltering
	target       target
	origin       Origin
	starts, ends time.Time
	nextPass     time.Time
	calls        int32 // since one last passed
	counters     []inap.Counter
}

// maxFilters bounds what the SCFs can make a node remember.
const maxFilters = 256

// Filter starts, replaces or stops a service filter, or returns the error that
// refuses it. Times of day are read in now's location.
func (c *Controls) Filter(op *inap.ActivateServiceFiltering, origin Origin, now time.Time) inap.ErrorCode {
	c.Expire(now)
	added := &filter{ActivateServiceFiltering: op, target: c.targetOf(op.Criteria), origin: origin, starts: now}
	if start, ok := op.StartTime.In(now.Location()); ok && start.After(now) {
		added.starts = start
	}
	added.ends = endOf(op.Duration.Value, added.starts)
	if stop, ok := op.StopTime.In(now.Location()); ok {
		added.ends = stop
	}
	same := func(f *filter) bool { return f.target.is(added.target) }
	if over(added.ends, added.starts) {
		c.endFilters(same)
		return 0
	}
	_, first, ok := added.numbers()
	switch {
	case !ok || first+int(op.Counters) > 100:
		return inap.ParameterOutOfRange
	case slices.ContainsFunc(c.filters, func(f *filter) bool { return !same(f) && f.overlaps(added) }),
		len(c.filters) == maxFilters && !slices.ContainsFunc(c.filters, same):
		return inap.TaskRefused
	}
	c.endFilters(same)
	added.nextPass = added.starts.Add(op.Interval.Value.Duration())
	added.counters = make([]inap.Counter, op.Counters)
	for i := range added.counters {
		added.counters[i].ID = uint8(i)
	}
	c.filters = append(c.filters, added)
	return 0
}

// numbers splits a range of called numbers into their common stem, and the
// value of the first one's last two digits. One counter needs no range.
func (f *filter) numbers() (stem string, first int, ok bool) {
	digits := f.target.called.digits
	if f.Counters <= 1 || digits == "" {
		return digits, 0, true
	}
	stem = digits[:max(len(digits)-2, 0)]
	first, ok = twoDigits(digits[len(stem):])
	return stem, first, ok
}

func twoDigits(s string) (int, bool) {
	if len(s) < 2 || s[0]-'0' > 9 || s[1]-'0' > 9 {
		return 0, false
	}
	return int(s[0]-'0')*10 + int(s[1]-'0'), true
}

// counterOf returns which of the filter's numbers called begins with.
func (f *filter) counterOf(called address) (int, bool) {
	stem, first, _ := f.numbers()
	rest, ok := strings.CutPrefix(called.digits, stem)
	if ok = ok && f.target.called.reaches(called); !ok || stem == f.target.called.digits {
		return 0, ok
	}
	n, ok := twoDigits(rest)
	return n - first, ok && n >= first && n < first+int(f.Counters)
}

// overlaps reports whether two filters would count calls to the same number.
func (f *filter) overlaps(g *filter) bool {
	a, b := f.target, g.target
	_, aHasB := f.counterOf(b.called)
	_, bHasA := g.counterOf(a.called)
	a.called = b.called
	return a.is(b) && (aHasB || bHasA)
}

// applyFilters returns the filter that stops the call, if one does. A call that
// is let through goes uncounted, since the SCF sees it.
func (c *Controls) applyFilters(call target, now time.Time) *filter {
	for _, f := range c.filters {
		others := f.target
		others.called = address{}
		n, ok := f.counterOf(call.called)
		if !ok || now.Before(f.starts) || !others.covers(call) {
			continue
		}
		if f.passes(now) {
			c.report(f)
			return nil
		}
		if n < len(f.counters) && f.counters[n].Value < math.MaxInt32 {
			f.counters[n].Value++
		}
		return f
	}
	return nil
}

func (f *filter) passes(now time.Time) bool {
	if f.Interval.Present {
		if f.Interval.Value < 0 || now.Before(f.nextPass) {
			return false
		}
		f.nextPass = now.Add(f.Interval.Value.Duration())
		return true
	}
	if f.NumberOfCalls.Value == 0 {
		return false
	}
	f.calls = (f.calls + 1) % f.NumberOfCalls.Value
	return f.calls == 0
}

// report hands the counters over, and starts them again from zero.
func (c *Controls) report(f *filter) {
	response := &inap.ServiceFilteringResponse{Counters: slices.Clone(f.counters), Criteria: f.Criteria}
	c.reports = append(c.reports, Report{f.origin, response})
	for i := range f.counters {
		f.counters[i].Value = 0
	}
}

// EndFilters ends every filter, so that its report falls due.
func (c *Controls) EndFilters() { c.endFilters(func(*filter) bool { return true }) }

func (c *Controls) endFilters(match func(*filter) bool) {
	c.filters = slices.DeleteFunc(c.filters, func(f *filter) bool {
		if match(f) {
			c.report(f)
			return true
		}
		return false
	})
}
