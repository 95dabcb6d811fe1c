package dp_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

var everyCriterion = dp.Criteria{
	Prefix:    dp.Criterion[string]{Only: []string{"03", "+44"}, Except: []string{"0399"}},
	Nature:    dp.Criterion[inap.Nature]{Only: []inap.Nature{inap.NatureNational}},
	Length:    dp.Criterion[int]{Except: []int{3}},
	Category:  dp.Criterion[inap.Category]{Only: []inap.Category{inap.CategoryPayphone}},
	Bearer:    dp.Criterion[inap.TransmissionMedium]{Except: []inap.TransmissionMedium{inap.Medium64kUnrestricted}},
	Cause:     dp.Criterion[inap.Cause]{Only: []inap.Cause{17}},
	Forwarded: inap.Some(false),
}

// finder has the same triggers in a table and in a subscription.
type finder struct {
	table *dp.Table
	own   *dp.Subscription
}

func newFinder(tb testing.TB, plan *dp.Numbering, triggers ...dp.Trigger) finder {
	tb.Helper()
	table, err := dp.NewTableFor(plan, triggers)
	require.NoError(tb, err)
	own := dp.NewSubscription(plan)
	for _, t := range triggers {
		require.NoError(tb, own.Add(t))
	}
	return finder{table, own}
}

// find returns the key of the first trigger, on which both must agree.
func (f finder) find(tb testing.TB, point inap.DP, call dp.Facts) inap.ServiceKey {
	tb.Helper()
	found := key(new(dp.History).Find(f.table, nil, point, &call))
	require.Equal(tb, found, key(new(dp.History).Find(nil, f.own, point, &call)), "%+v", call)
	return found
}

func TestCriteria_EachEnablesOrInhibits(t *testing.T) {
	type list[T comparable] = dp.Criterion[T]
	tokyo := dp.Facts{
		To: inap.National("0312345678"), Category: inap.Some(inap.CategoryPayphone), Bearer: inap.Some(inap.MediumSpeech),
		Cause: inap.Some[inap.Cause](17), Forwarded: true,
	}
	london := dp.Facts{
		To: inap.National("010442079460000"), Category: inap.Some(inap.CategoryOrdinary), Bearer: inap.Some(inap.MediumAudio),
		Cause: inap.Some[inap.Cause](34),
	}
	prefix, nature, length := []string{"+813"}, []inap.Nature{inap.NatureNational}, []int{8, 9}
	category, bearer, cause := []inap.Category{inap.CategoryPayphone}, []inap.TransmissionMedium{inap.MediumSpeech}, []inap.Cause{17}
	for name, pair := range map[string][2]dp.Criteria{
		"prefix":    {{Prefix: list[string]{Only: prefix}}, {Prefix: list[string]{Except: prefix}}},
		"nature":    {{Nature: list[inap.Nature]{Only: nature}}, {Nature: list[inap.Nature]{Except: nature}}},
		"length":    {{Length: list[int]{Only: length}}, {Length: list[int]{Except: length}}},
		"category":  {{Category: list[inap.Category]{Only: category}}, {Category: list[inap.Category]{Except: category}}},
		"bearer":    {{Bearer: list[inap.TransmissionMedium]{Only: bearer}}, {Bearer: list[inap.TransmissionMedium]{Except: bearer}}},
		"cause":     {{Cause: list[inap.Cause]{Only: cause}}, {Cause: list[inap.Cause]{Except: cause}}},
		"forwarded": {{Forwarded: inap.Some(true)}, {Forwarded: inap.Some(false)}},
	} {
		enabling := newFinder(t, japan, dp.Trigger{DP: inap.OCalledPartyBusy, Key: 1, Criteria: &pair[0]})
		inhibiting := newFinder(t, japan, dp.Trigger{DP: inap.OCalledPartyBusy, Key: 1, Criteria: &pair[1]})
		assert.NotZero(t, enabling.find(t, inap.OCalledPartyBusy, tokyo), name)
		assert.Zero(t, enabling.find(t, inap.OCalledPartyBusy, london), name)
		assert.Zero(t, enabling.find(t, inap.OCalledPartyBusy, dp.Facts{}), "%s, not known", name)
		assert.Zero(t, inhibiting.find(t, inap.OCalledPartyBusy, tokyo), name)
		assert.NotZero(t, inhibiting.find(t, inap.OCalledPartyBusy, london), name)
		assert.NotZero(t, inhibiting.find(t, inap.OCalledPartyBusy, dp.Facts{}), "%s, not known", name)
	}
}

func TestCriteria_SeveralTriggersShareAPrefix(t *testing.T) {
	payphone := &dp.Criteria{Category: dp.Criterion[inap.Category]{Only: []inap.Category{inap.CategoryPayphone}}}
	forwarded := &dp.Criteria{Forwarded: inap.Some(true)}
	for _, line := range []string{"", "A"} {
		f := newFinder(t, japan,
			dp.Trigger{DP: analysed, Line: line, Digits: "0120", Key: 1},
			dp.Trigger{DP: analysed, Line: line, Digits: "120", Key: 2, Criteria: payphone},
			dp.Trigger{DP: analysed, Line: line, Digits: "0120", Key: 3, Criteria: forwarded},
			dp.Trigger{DP: analysed, Line: line, Digits: "01201", Key: 4, Criteria: forwarded},
			dp.Trigger{DP: analysed, Line: line, Digits: "+120", Key: 5})
		find := func(to string, category inap.Category, forwarded bool) int {
			return int(f.find(t, analysed, dp.Facts{
				Line: inap.Number{Digits: "A"}, To: number(t, to), Category: inap.Some(category), Forwarded: forwarded,
			}))
		}
		assert.Equal(t, 1, find("0120111111", inap.CategoryOrdinary, false), "a longer prefix whose criteria fail is passed over")
		assert.Equal(t, 2, find("0120222222", inap.CategoryPayphone, false), "criteria come before none")
		assert.Equal(t, 3, find("0120222222", inap.CategoryOrdinary, true))
		assert.Equal(t, 2, find("0120222222", inap.CategoryPayphone, true), "of two that hold, the earlier")
		assert.Equal(t, 4, find("0120111111", inap.CategoryPayphone, true), "the longest prefix comes first")
		assert.Equal(t, 5, find("+12025550100", inap.CategoryPayphone, true))
	}
}

func TestCriteria_AreCopied(t *testing.T) {
	criteria := &dp.Criteria{Length: dp.Criterion[int]{Only: []int{3}}}
	f := newFinder(t, nil, dp.Trigger{DP: analysed, Key: 1, Criteria: criteria})
	criteria.Length.Only[0] = 4
	assert.NotZero(t, f.find(t, analysed, dp.Facts{To: inap.National("117F")}))
}

func TestWithAPlanABadTriggerIsNamed(t *testing.T) {
	first := dp.Trigger{DP: analysed, Line: "0312345678", Digits: "0120"}
	with := func(c dp.Criteria) dp.Trigger { return dp.Trigger{DP: analysed, Criteria: &c} }
	for want, bad := range map[string]dp.Trigger{
		"Digits: an earlier trigger has the same":                {DP: analysed, Line: "+81312345678", Digits: "120", Criteria: new(dp.Criteria)},
		"Digits: '+' is not a digit":                             {DP: analysed, Digits: "++44"},
		"Line: write the number without separators":              {DP: analysed, Line: "090-1111-0000"},
		"Criteria.Cause: a call has none at analysedInformation": with(dp.Criteria{Cause: everyCriterion.Cause}),
		"Criteria.Length: not 0 to 32":                           with(dp.Criteria{Length: dp.Criterion[int]{Except: []int{-1}}}),
		"Criteria.Prefix.Except[0]: '-' is not a digit":          with(dp.Criteria{Prefix: dp.Criterion[string]{Except: []string{"0-1"}}}),
	} {
		_, err := dp.NewTableFor(japan, []dp.Trigger{first, bad})
		require.ErrorContains(t, err, "Triggers[1]."+want)
		require.ErrorContains(t, newFinder(t, japan, first).own.Add(bad), want)
	}
}

func TestLines(t *testing.T) {
	named := func(name string) inap.Number { return inap.Number{Digits: name} }
	var triggers []dp.Trigger
	for i, line := range []string{"09011110000", "+442079460000", "0/1/2", "1-12", "10.20.30.40"} {
		triggers = append(triggers, dp.Trigger{DP: analysed, Line: line, Key: inap.ServiceKey(i + 1)})
	}
	planned, plain := newFinder(t, japan, triggers...), newFinder(t, nil, triggers...)
	for line, want := range map[inap.Number][2]inap.ServiceKey{
		inap.National("09011110000"):       {1, 1},
		inap.International("819011110000"): {1, 0},
		inap.National("9011110000F"):       {1, 0},
		named("+819011110000"):             {1, 0},
		inap.International("9011110000"):   {0, 0},
		inap.International("442079460000"): {2, 2},
		named("+442079460000"):             {2, 2},
		named("010442079460000"):           {2, 0},
		inap.National("442079460000"):      {0, 0},
		named("0/1/2"):                     {3, 3},
		named("/1/2"):                      {0, 0},
		named("1-12"):                      {4, 4},
		named("112"):                       {0, 0},
		named("10.20.30.40"):               {5, 5},
	} {
		call := dp.Facts{Line: line}
		assert.Equal(t, want, [2]inap.ServiceKey{planned.find(t, analysed, call), plain.find(t, analysed, call)}, "%#v", line)
	}
}

// place is a number, apart from any form of it.
type place struct {
	abroad bool
	digits string
}

// forms writes a place in each way that Japan's plan has.
func (p place) forms() []string {
	if p.abroad {
		return []string{"+" + p.digits, "010" + p.digits}
	}
	return []string{"0" + p.digits, p.digits, "+81" + p.digits, "01081" + p.digits}
}

func TestEveryFormOfANumberMeetsTheSameTriggers(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 81))
	// So few digits that numbers at home and abroad often begin alike.
	draw := func(length int) place {
		p := place{abroad: random.IntN(2) == 0}
		for range length {
			p.digits += string("124"[random.IntN(3)])
		}
		return p
	}
	anyForm := func(p place) string { return p.forms()[random.IntN(len(p.forms()))] }
	type rule struct {
		line, prefix place
		length       int
	}
	matched := 0
	for range 100 {
		rules, triggers := map[rule]inap.ServiceKey{}, []dp.Trigger(nil)
		for range 30 {
			r := rule{draw(2 * random.IntN(2)), draw(1 + random.IntN(3)), 4 * random.IntN(2)}
			trigger := dp.Trigger{DP: analysed, Digits: anyForm(r.prefix), Key: inap.ServiceKey(len(triggers) + 1)}
			if trigger.Line = anyForm(r.line); r.line.digits == "" {
				trigger.Line, r.line = "", place{}
			}
			if r.length != 0 {
				trigger.Criteria = &dp.Criteria{Length: dp.Criterion[int]{Only: []int{r.length}}}
			}
			if rules[r] == 0 {
				rules[r], triggers = trigger.Key, append(triggers, trigger)
			}
		}
		table, err := dp.NewTableFor(japan, triggers)
		require.NoError(t, err)
		for range 20 {
			from, to := draw(2), draw(4+random.IntN(2))
			// The rules are tried from the weakest, and the last that applies stands.
			var want inap.ServiceKey
			for _, line := range []place{{}, from} {
				for n := range len(to.digits) {
					for _, length := range []int{0, len(to.digits)} {
						if key := rules[rule{line, place{to.abroad, to.digits[:n]}, length}]; key != 0 {
							want, matched = key, matched+1
						}
					}
				}
			}
			for _, line := range from.forms() {
				for _, called := range to.forms() {
					call := dp.Facts{Line: number(t, line), To: number(t, called)}
					require.Equal(t, want, key(new(dp.History).Find(table, nil, analysed, &call)), "%s to %s", line, called)
				}
			}
		}
	}
	assert.Greater(t, matched, 1000)
}

func TestFindingNoTriggerAllocatesNothingInAnyForm(t *testing.T) {
	triggers := mixedTriggers(100)
	for _, line := range []string{"", "+81612345678"} {
		for _, digits := range []string{"", "03", "+44"} { // these get as far as their criteria
			triggers = append(triggers, dp.Trigger{DP: analysed, Line: line, Digits: digits, Criteria: &dp.Criteria{
				Prefix: dp.Criterion[string]{Only: []string{"06", "+33"}}, Length: everyCriterion.Length,
			}})
		}
	}
	f := newFinder(t, japan, triggers...)
	for _, from := range (place{digits: "612345678"}).forms() {
		for _, to := range append(place{digits: "355550000"}.forms(), place{true, "442079460000"}.forms()...) {
			call := dp.Facts{Line: number(t, from), To: number(t, to)}
			var history dp.History
			var found *dp.Trigger
			allocations := testing.AllocsPerRun(10, func() { found = history.Find(f.table, f.own, analysed, &call) })
			assert.Zero(t, allocations, "%s to %s", from, to)
			assert.Nil(t, found)
		}
	}
}

func TestControlsMatchEachFormAndNoOtherCountry(t *testing.T) {
	now := time.Date(2026, 1, 1, 9, 0, 0, 0, time.UTC)
	admit := func(c *dp.Controls, from, to string) dp.Barrier {
		calling, called := number(t, from), number(t, to)
		return c.Admit(dp.Attempt{Called: called.Digits, CalledNature: called.Nature, Calling: calling.Digits, CallingNature: calling.Nature}, now).Barrier
	}
	for i, given := range (place{digits: "12025"}).forms() {
		t.Run(given, func(t *testing.T) {
			gaps, filters := &dp.Controls{Numbering: japan}, &dp.Controls{Numbering: japan}
			criteria := inap.Criteria{CalledAddress: number(t, given), CallingAddress: inap.National("3")}
			gaps.Gap(&inap.CallGap{Criteria: criteria, Duration: 60, Interval: -1}, now)
			filter := inap.ActivateServiceFiltering{Criteria: criteria, Duration: inap.Some[inap.Seconds](60), Counters: 2}
			require.Zero(t, filters.Filter(&filter, 0, now))
			for _, to := range (place{digits: "120250000"}).forms() {
				assert.Equal(t, dp.Gapped, admit(gaps, "+81312345678", to), to)
				assert.Equal(t, dp.Filtered, admit(filters, "0312345678", to), to)
			}
			assert.Equal(t, dp.Filtered, admit(filters, "0312345678", "+81120260000"))
			for _, c := range []*dp.Controls{gaps, filters} {
				assert.Equal(t, dp.NotBarred, admit(c, "0312345678", "+12025550100"))
				assert.Equal(t, dp.NotBarred, admit(c, "+33123456789", "0120250000"))
			}

			// Another form of the criteria lifts the control.
			criteria.CalledAddress = number(t, place{digits: "12025"}.forms()[(i+1)%4])
			gaps.Gap(&inap.CallGap{Criteria: criteria}, now)
			assert.True(t, gaps.Empty())
			require.Zero(t, filters.Filter(&inap.ActivateServiceFiltering{Criteria: criteria, Duration: inap.Some[inap.Seconds](0)}, 0, now))
			reports := filters.Reports()
			require.Len(t, reports, 1)
			assert.Equal(t, "[{0 4} {1 1}]", fmt.Sprint(reports[0].Response.Counters))
		})
	}
}
