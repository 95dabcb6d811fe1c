package dp_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

var (
	japan   = &dp.Numbering{Country: "81", TrunkPrefix: "0", InternationalPrefix: "010", Emergency: []string{"110", "118", "119"}}
	america = &dp.Numbering{Country: "1", TrunkPrefix: "1", InternationalPrefix: "011", Emergency: []string{"911"}}
	// Italian numbers keep their 0 in every form.
	italy     = &dp.Numbering{Country: "39", InternationalPrefix: "00", Emergency: []string{"112"}}
	australia = &dp.Numbering{Country: "61", TrunkPrefix: "0", InternationalPrefix: "0011", Emergency: []string{"000"}}
)

func number(tb testing.TB, written string) inap.Number {
	tb.Helper()
	n, err := inap.ParseWritten(written)
	require.NoError(tb, err)
	return n
}

func TestNumbering_Same(t *testing.T) {
	for _, tc := range []struct {
		plan         *dp.Numbering
		forms, other []string
	}{
		{japan, []string{"0312345678", "312345678", "+81312345678", "01081312345678", "+810312345678", "0312345678F"},
			[]string{"+312345678", "010312345678", "81312345678", "031234567"}},
		{japan, []string{"+12025550100", "01012025550100", "+01012025550100"}, []string{"12025550100", "012025550100"}},
		{america, []string{"2025550100", "12025550100", "+12025550100", "01112025550100"}, []string{"+2025550100"}},
		{italy, []string{"0612345678", "+390612345678", "00390612345678"}, []string{"612345678", "+39612345678"}},
		{nil, []string{"81312345678", "+81312345678"}, []string{"0312345678", "81312345678F"}},
	} {
		for _, a := range tc.forms {
			for _, b := range tc.forms {
				assert.True(t, tc.plan.Same(number(t, a), number(t, b)), "%s and %s", a, b)
			}
			for _, b := range tc.other {
				assert.False(t, tc.plan.Same(number(t, a), number(t, b)), "%s and %s", a, b)
			}
		}
	}
}

func TestNumbering_HasPrefix(t *testing.T) {
	short := *japan
	short.ShortCodeLength = 3
	for _, tc := range []struct {
		plan         *dp.Numbering
		prefix       string
		covers, lets []string
	}{
		{japan, "120", []string{"0120123456", "120123456", "+81120123456"}, []string{"+12025550100", "01012025550100"}},
		{japan, "+1", []string{"+12025550100", "01012025550100"}, []string{"110", "119", "0120123456", "+81120123456"}},
		{japan, "01", []string{"0120123456"}, []string{"01012025550100"}},
		{japan, "010", []string{"+442079460000"}, []string{"+81312345678", "01081312345678"}},
		{japan, "+", []string{"010442079460000"}, []string{"+81312345678", "0312345678"}},
		{japan, "0", []string{"+81312345678", "312345678"}, []string{"+442079460000", "#7119"}},
		{japan, "", []string{"+442079460000", "#7119", "0312345678"}, nil},
		{&short, "011", []string{"0117000000", "117000000"}, []string{"117"}},
		{&short, "117", []string{"117"}, []string{"+117"}},
		{nil, "+1", []string{"+12025550100"}, []string{"110", "12025550100"}},
		{nil, "120", []string{"120123456", "+12025550100"}, []string{"0120123456"}},
	} {
		for _, n := range tc.covers {
			assert.True(t, tc.plan.HasPrefix(number(t, n), tc.prefix), "%s of %s", tc.prefix, n)
		}
		for _, n := range tc.lets {
			assert.False(t, tc.plan.HasPrefix(number(t, n), tc.prefix), "%s of %s", tc.prefix, n)
		}
	}
	withoutArea := inap.Number{Digits: "31234567", Nature: inap.NatureSubscriber}
	assert.False(t, japan.HasPrefix(withoutArea, "03"))
	assert.True(t, japan.HasPrefix(withoutArea, "3123"))
}

func TestNumbering_AnEmergencyNumberIsWhole(t *testing.T) {
	for plan, numbers := range map[*dp.Numbering]map[string]bool{
		japan: {
			"110": true, "119F": true, "+81110": true, "01081119": true,
			"11": false, "1190": false, "119000000": false, "0119": false, "0119000000": false, "+119": false, "+44110": false,
		},
		australia:                    {"000": true, "+61000": true, "00": false, "0011000": false},
		america:                      {"911": true, "+1911": true, "+911": false},
		{Emergency: []string{"112"}}: {"112": true, "+112": false, "1120": false},
		nil:                          {"112": false},
	} {
		for n, want := range numbers {
			assert.Equal(t, want, plan.IsEmergency(number(t, n)), n)
			assert.Equal(t, want, plan.IsExempt(number(t, n)), n)
		}
	}
}

func TestNumbering_AnExemptPrefixCoversEachForm(t *testing.T) {
	plan := *japan
	plan.Exempt = []string{"0800", "+800", "1"}
	for n, want := range map[string]bool{
		"08001234567": true, "+818001234567": true, "+80012345678": true, "01080012345678": true, "171": true,
		"0312345678": false, "+12025550100": false,
		"01": false, // it may yet become 010
	} {
		assert.Equal(t, want, plan.IsExempt(number(t, n)), n)
	}
}

func TestNumbering_Format(t *testing.T) {
	unknown := func(digits string) inap.Number {
		return inap.Number{Digits: digits, Nature: inap.NatureUnknown, Plan: inap.PlanISDN}
	}
	for _, tc := range []struct {
		plan                             *dp.Numbering
		national, international, dialled inap.Number
	}{
		{japan, inap.National("312345678"), inap.International("81312345678"), unknown("0312345678")},
		{japan, inap.National("312345678F"), inap.International("81312345678F"), unknown("0312345678F")},
		{japan, inap.International("442079460000"), inap.International("442079460000"), unknown("010442079460000")},
		{america, inap.National("2025550100"), inap.International("12025550100"), unknown("12025550100")},
		{italy, inap.National("0612345678"), inap.International("390612345678"), unknown("0612345678")},
	} {
		for _, n := range []inap.Number{tc.national, tc.international, tc.dialled} {
			assert.Equal(t, n, tc.plan.Format(n, dp.AsGiven))
			assert.Equal(t, tc.national, tc.plan.Format(n, dp.NationalForm))
			assert.Equal(t, tc.international, tc.plan.Format(n, dp.InternationalForm))
			assert.Equal(t, tc.dialled, tc.plan.Format(n, dp.DialledForm))
		}
	}
	for _, n := range []inap.Number{
		{}, {Presentation: inap.AddressNotAvailable}, inap.National("110"), inap.National("#7119"), inap.National("00330312345678"),
		{Digits: "12345678", Nature: inap.NatureSubscriber}, {Digits: "0201", Nature: inap.NatureUnknown, Plan: inap.PlanPrivate},
	} {
		for form := dp.NationalForm; form <= dp.DialledForm; form++ {
			assert.Equal(t, n, japan.Format(n, form), form)
		}
	}
	hidden := inap.Number{Digits: "0312345678", Presentation: inap.PresentationRestricted, Screening: inap.NetworkProvided}
	want := hidden
	want.Digits, want.Nature = "312345678", inap.NatureNational
	assert.Equal(t, want, japan.Format(hidden, dp.NationalForm))
}

func TestNumbering_ABadPlanIsRefused(t *testing.T) {
	for want, plan := range map[string]dp.Numbering{
		`Country: "+81" may have only`:         {Country: "+81"},
		`Country: "081" is not a country code`: {Country: "081"},
		"Country: a plan with prefixes":        {TrunkPrefix: "0"},
		`InternationalPrefix: "0-0"`:           {Country: "44", InternationalPrefix: "0-0"},
		"TrunkPrefix: it begins with":          {Country: "44", TrunkPrefix: "00", InternationalPrefix: "0"},
		"ShortCodeLength: not 0 to 8":          {Country: "44", ShortCodeLength: 9},
		`Emergency[1]: "+81110"`:               {Emergency: []string{"110", "+81110"}},
		`Emergency[0]: ""`:                     {Emergency: []string{""}},
		"Exempt[0]: empty":                     {Exempt: []string{""}},
		"Exempt[0]: '-' is not a digit":        {Exempt: []string{"0120-1"}},
	} {
		require.ErrorContains(t, plan.Check(), want)
	}
	for _, plan := range []*dp.Numbering{nil, {}, japan, america, italy, australia} {
		assert.NoError(t, plan.Check())
	}
}

func TestPlansFormsAndCriteriaSurviveJSON(t *testing.T) {
	type settings struct {
		Plan     dp.Numbering
		Form     dp.NumberForm
		Criteria dp.Criteria
	}
	want := settings{*japan, dp.NationalForm, everyCriterion}
	want.Plan.Exempt, want.Plan.ShortCodeLength = []string{"+800"}, 3
	text, err := json.Marshal(want)
	require.NoError(t, err)
	assert.Contains(t, string(text), `"Form":"national"`)
	var got settings
	require.NoError(t, json.Unmarshal(text, &got))
	assert.Equal(t, want, got)

	require.ErrorContains(t, json.Unmarshal([]byte(`{"Form":"e164"}`), &got), "as-given, national, international, dialled")
	text, err = json.Marshal(dp.NumberForm(9))
	require.NoError(t, err)
	assert.Equal(t, `"9"`, string(text), "like any value without a name")
}
