package dp_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// second returns the time n seconds after noon.
func second(n int) time.Time { return time.Date(2026, time.March, 14, 12, 0, n, 0, time.UTC) }

func callTo(called string) dp.Attempt {
	return dp.Attempt{Key: 100, Called: called, Calling: "0312345678", Location: "0399"}
}

func called(digits string) inap.Criteria { return inap.Criteria{CalledAddress: inap.National(digits)} }

var service100 = inap.Criteria{ServiceKey: inap.Some[inap.ServiceKey](100)}

// passing makes one call a second, and returns the seconds at which one passes.
func passing(c *dp.Controls, number string, from, to int) (passed []int) {
	for n := from; n <= to; n++ {
		if c.Admit(callTo(number), second(n)).Barrier == dp.NotBarred {
			passed = append(passed, n)
		}
	}
	return passed
}

func gapped(ops ...inap.CallGap) *dp.Controls {
	c := new(dp.Controls)
	for _, op := range ops {
		c.Gap(&op, second(0))
	}
	return c
}

func TestGap_IntervalAndDuration(t *testing.T) {
	gap := func(interval inap.Milliseconds, duration inap.Seconds) *dp.Controls {
		return gapped(inap.CallGap{Criteria: service100, Interval: interval, Duration: duration})
	}
	assert.Equal(t, []int{3, 6, 8, 9}, passing(gap(2500, 8), "0120", 0, 9))
	assert.Equal(t, []int{0, 1, 2}, passing(gap(0, 8), "0120", 0, 2))
	assert.Equal(t, []int{8}, passing(gap(-1, 8), "0120", 0, 8))
	assert.Equal(t, []int{300}, passing(gap(-1, -2), "0120", 299, 300))
	assert.Empty(t, passing(gap(-1, -1), "0120", 1e6, 1e6))

	c := gap(-1, 60)
	c.Gap(&inap.CallGap{Criteria: service100, Interval: 2000, Duration: 60}, second(0))
	assert.Equal(t, []int{2, 4}, passing(c, "0120", 0, 4), "the same criteria replace it")
	c.Gap(&inap.CallGap{Criteria: service100}, second(4))
	assert.True(t, c.Empty(), "a duration of 0 removes it")
}

func TestGap_Criteria(t *testing.T) {
	key, other := service100.ServiceKey, inap.Some[inap.ServiceKey](101)
	for criteria, want := range map[inap.Criteria]dp.Barrier{
		called("0120"): dp.Gapped, called("0121"): dp.NotBarred, called("01201234567"): dp.NotBarred,
		{ServiceKey: key}: dp.Gapped, {ServiceKey: other}: dp.NotBarred,
		{ServiceKey: key, CalledAddress: inap.National("0120")}:                                     dp.Gapped,
		{ServiceKey: other, CalledAddress: inap.National("0120")}:                                   dp.NotBarred,
		{ServiceKey: key, CallingAddress: inap.National("03")}:                                      dp.Gapped,
		{ServiceKey: key, CallingAddress: inap.National("06")}:                                      dp.NotBarred,
		{ServiceKey: key, CallingAddress: inap.National("03"), LocationNumber: inap.National("03")}: dp.Gapped,
		{ServiceKey: key, CallingAddress: inap.National("03"), LocationNumber: inap.National("06")}: dp.NotBarred,
	} {
		c := gapped(inap.CallGap{Criteria: criteria, Interval: -1, Duration: 60})
		assert.Equal(t, want, c.Admit(callTo("0120123456"), second(0)).Barrier, "%+v", criteria)
	}
}

func TestGap_OnlyOneApplies(t *testing.T) {
	closed := inap.CallGap{Criteria: called("01201"), Interval: -1, Duration: 60}
	open := inap.CallGap{Criteria: called("0120"), Duration: 60}
	assert.Equal(t, dp.Gapped, gapped(open, closed).Admit(callTo("0120123456"), second(0)).Barrier, "the longer number")
	assert.Equal(t, dp.Verdict{Gap: inap.Some(inap.SCPOverloaded)}, gapped(open, closed).Admit(callTo("0120999999"), second(0)))

	open.Control = inap.Some(inap.ManuallyInitiated)
	assert.Equal(t, dp.Verdict{Gap: open.Control}, gapped(closed, open).Admit(callTo("0120123456"), second(0)), "the manual one")

	c := gapped(open, inap.CallGap{Criteria: open.Criteria})
	assert.False(t, c.Empty(), "an automatic removal spares a manual gap")
}

func TestGap_Treatment(t *testing.T) {
	tone := inap.InformationToSend{Tone: &inap.Tone{ID: 1}}
	for given, want := range map[inap.Treatment]inap.Cause{
		{}: 42, {Information: tone}: 31, {Information: tone, Cause: inap.Cause(34).Indicators()}: 34,
	} {
		c := gapped(inap.CallGap{Interval: -1, Duration: 60, Treatment: given})
		assert.Equal(t, inap.Treatment{Information: given.Information, Cause: want.Indicators()}, c.Admit(callTo("0120"), second(0)).Treatment)
	}
}

// vote counts calls to three numbers for a minute, and lets none through.
func vote(first string) *inap.ActivateServiceFiltering {
	return &inap.ActivateServiceFiltering{
		Criteria: inap.Criteria{ServiceKey: service100.ServiceKey, CalledAddress: inap.National(first)},
		Counters: 3, Interval: inap.Some[inap.Seconds](-1), Duration: inap.Some[inap.Seconds](60), Charging: "\x01",
	}
}

func filtered(t *testing.T, op *inap.ActivateServiceFiltering) *dp.Controls {
	c := new(dp.Controls)
	require.Zero(t, c.Filter(op, 7, second(0)))
	return c
}

// counts takes the counters of the reports that are due.
func counts(c *dp.Controls) (reports [][]int32) {
	for _, report := range c.Reports() {
		values := make([]int32, len(report.Response.Counters))
		for _, counter := range report.Response.Counters {
			values[counter.ID] = counter.Value
		}
		reports = append(reports, values)
	}
	return reports
}

func TestFilter_CountsARangeOfNumbers(t *testing.T) {
	op := vote("018097")
	c := filtered(t, op)
	for _, number := range []string{"018097", "018099", "0180991"} {
		want := dp.Verdict{Barrier: dp.Filtered, Treatment: inap.Treatment{Cause: inap.Cause(31).Indicators()}, Charging: "\x01"}
		assert.Equal(t, want, c.Admit(callTo(number), second(1)))
	}
	for _, number := range []string{"018096", "018100", "01809", "01809*"} {
		assert.Zero(t, c.Admit(callTo(number), second(1)), number)
	}
	assert.Zero(t, c.Admit(dp.Attempt{Key: 101, Called: "018097"}, second(1)))

	require.Equal(t, second(60), c.Deadline())
	c.Expire(second(59))
	require.Empty(t, c.Reports())
	c.Expire(second(60))
	assert.Equal(t, []dp.Report{{To: 7, Response: &inap.ServiceFilteringResponse{
		Counters: []inap.Counter{{ID: 0, Value: 1}, {ID: 1}, {ID: 2, Value: 2}}, Criteria: op.Criteria,
	}}}, c.Reports())
	assert.True(t, c.Empty())
}

func TestFilter_LetsSomeCallsThrough(t *testing.T) {
	op := vote("018000")
	op.Interval.Value = 3
	c := filtered(t, op)
	assert.Equal(t, []int{3, 6}, passing(c, "018001", 0, 7))
	assert.Equal(t, [][]int32{{0, 3, 0}, {0, 2, 0}}, counts(c))

	op = vote("018000")
	op.Interval, op.NumberOfCalls = inap.Optional[inap.Seconds]{}, inap.Some[int32](3)
	c = filtered(t, op)
	assert.Empty(t, passing(c, "018000", 1, 2))
	assert.Equal(t, []int{3, 6}, passing(c, "018002", 3, 6), "calls to all its numbers count")
	assert.Equal(t, [][]int32{{2, 0, 0}, {0, 0, 2}}, counts(c))

	op.NumberOfCalls.Value = 0
	assert.Empty(t, passing(filtered(t, op), "018000", 0, 9))

	op.Counters, op.NumberOfCalls.Value = 0, 2
	c = filtered(t, op)
	assert.Equal(t, []int{2}, passing(c, "018000", 1, 2))
	assert.Equal(t, [][]int32{{}}, counts(c), "without counters the list is empty")
}

func TestFilter_StartsAndStops(t *testing.T) {
	op := vote("018000")
	op.StartTime, op.Duration.Value = "260314120002", 3
	assert.Equal(t, []int{0, 1, 5}, passing(filtered(t, op), "018000", 0, 5))
	op.Duration, op.StopTime = inap.Optional[inap.Seconds]{}, "260314120004"
	assert.Equal(t, []int{0, 1, 4, 5}, passing(filtered(t, op), "018000", 0, 5))

	c := filtered(t, vote("018000"))
	passing(c, "018000", 0, 1)
	require.Zero(t, c.Filter(vote("018000"), 7, second(2)))
	assert.Equal(t, [][]int32{{2, 0, 0}}, counts(c), "a filter that is replaced reports")
	passing(c, "018001", 2, 2)
	stop := vote("018000")
	stop.Duration.Value = 0
	require.Zero(t, c.Filter(stop, 7, second(3)))
	assert.Equal(t, [][]int32{{0, 1, 0}}, counts(c))
	assert.True(t, c.Empty())
}

func TestFilter_Refusals(t *testing.T) {
	c := filtered(t, vote("018010"))
	for first, want := range map[string]inap.ErrorCode{
		"018098": inap.ParameterOutOfRange, "0180*1": inap.ParameterOutOfRange,
		"018008": inap.TaskRefused, "018012": inap.TaskRefused,
		"018007": 0, "018013": 0,
	} {
		assert.Equal(t, want, c.Filter(vote(first), 7, second(0)), first)
	}
}

func TestControls_AGappedCallIsNotCounted(t *testing.T) {
	c := filtered(t, vote("018000"))
	c.Gap(&inap.CallGap{Criteria: service100, Interval: -1, Duration: 60}, second(0))
	assert.Equal(t, dp.Gapped, c.Admit(callTo("018000"), second(1)).Barrier)
	c.Expire(second(60))
	assert.Equal(t, [][]int32{{0, 0, 0}}, counts(c))
}

func TestControls_AreBounded(t *testing.T) {
	var c dp.Controls
	for n := range 1025 {
		require.Equal(t, n < 1024, c.Gap(&inap.CallGap{Criteria: called(strconv.Itoa(n)), Duration: 60}, second(0)))
	}
	for n := range 257 {
		require.Equal(t, n < 256, c.Filter(vote(strconv.Itoa(1000+n)+"00"), 7, second(0)) == 0)
	}
}

func TestGap_ALongerNumberOutranksAServiceKey(t *testing.T) {
	keyed := inap.CallGap{Criteria: inap.Criteria{ServiceKey: service100.ServiceKey, CalledAddress: inap.National("0120")}, Duration: 60}
	longer := inap.CallGap{Criteria: called("01201"), Interval: -1, Duration: 60}
	for _, c := range []*dp.Controls{gapped(keyed, longer), gapped(longer, keyed)} {
		assert.Equal(t, dp.Gapped, c.Admit(callTo("0120123456"), second(0)).Barrier)
	}
}
