package ssf_test

import (
	"log/slog"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

var japan = ssf.Numbering{Country: "81", TrunkPrefix: "0", InternationalPrefix: "010", Emergency: []string{"110", "118", "119"}}

const barredLine = "09011110000"

var barring = []ssf.Trigger{{DP: inap.AnalysedInformation, Line: barredLine, Key: 7}}

// loggingLab has a lab whose log can be read.
func loggingLab(t *testing.T, config ssf.Config) (*ssftest.Lab, *strings.Builder) {
	t.Helper()
	log := new(strings.Builder)
	config.Logger = slog.New(slog.NewTextHandler(log, &slog.HandlerOptions{Level: slog.LevelWarn}))
	return newLab(t, config), log
}

func initialDPOf(lab *ssftest.Lab) *inap.InitialDP {
	return ssftest.Operation[*inap.InitialDP](lab.SCF.Next())
}

// unserved takes the Route of a call that has met no trigger.
func unserved(t *testing.T, call *ssftest.Call) ssf.Route {
	t.Helper()
	route := ssftest.Action[ssf.Route](call)
	assert.False(t, route.Served)
	assert.Equal(t, ssf.NoFault, route.Fault)
	return route
}

func wanting(form ssf.NumberForm) map[string]ssf.SCF {
	return map[string]ssf.SCF{"": {Servers: []ssf.Server{{Address: at(2)}}, Numbers: form}}
}

func TestNumbering_ABarredLineIsBarredInEveryForm(t *testing.T) {
	lab := newLab(t, ssf.Config{Numbering: japan, Triggers: barring})
	for _, from := range []string{barredLine, "+819011110000", "9011110000", "010819011110000"} {
		lab.Originate(ssftest.Setup(from, office))
		assert.EqualValues(t, 7, initialDPOf(lab).ServiceKey, from)
	}
	unserved(t, lab.Originate(ssftest.Setup("+9011110000", office)))
}

func TestNumbering_FreephoneIsMetFromAbroadAndNotByWashington(t *testing.T) {
	for _, digits := range []string{"0120", "120", "+81120"} {
		lab := newLab(t, ssf.Config{Numbering: japan, Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: digits}}})
		lab.Originate(ssftest.Setup(callerNumber, "+81120123456"))
		assert.Equal(t, inap.International("81120123456"), initialDPOf(lab).CalledPartyNumber, "it goes as given")
		route := unserved(t, lab.Originate(ssftest.Setup(callerNumber, "+1 202 555 0100")))
		assert.Equal(t, inap.International("12025550100"), route.To)
	}
}

func TestNumbering_WithoutAPlanDigitsAreComparedAsTheyAre(t *testing.T) {
	lab := newLab(t, ssf.Config{Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "11"}, barring[0], freephone[0]}})
	unserved(t, lab.Originate(ssftest.Setup("+819011110000", "+81120123456")))
	for _, to := range []string{"119", "+1155550100"} {
		lab.Originate(ssftest.Setup(callerNumber, to))
		assert.Equal(t, to, initialDPOf(lab).CalledPartyNumber.Written())
	}
}

func TestEmergency_ACallGoesThroughWithTheLinkDown(t *testing.T) {
	var triggers []ssf.Trigger
	for point := range inap.ETSICS1.Procedures().Triggers.All() {
		triggers = append(triggers, ssf.Trigger{DP: point}, ssf.Trigger{DP: point, Line: barredLine})
	}
	lab := newLab(t, ssf.Config{Profile: inap.ETSICS1, Numbering: japan, Triggers: triggers})
	lab.Link.SetAvailable(false)
	marked := ssftest.Setup(barredLine, office)
	marked.Emergency = true
	for _, setup := range []ssf.Setup{ssftest.Setup(barredLine, "119"), ssftest.Setup(barredLine, "+81110"), marked} {
		setup.Priority, setup.Triggers = true, barring
		for _, begin := range []func(ssf.Setup) *ssftest.Call{lab.Originate, lab.Terminate} {
			call := begin(setup)
			assert.Equal(t, setup.To, unserved(t, call).To)
			held, err := call.Answered(2)
			require.NoError(t, err)
			assert.False(t, held)
			require.NoError(t, call.MidCall(1))
			require.NoError(t, call.Released(2, inap.CauseNormalClearing))
			assert.Equal(t, ssf.NoFault, ssftest.Action[ssf.Release](call).Fault)
		}
	}
	refused(t, lab.Originate(ssftest.Setup(barredLine, "0119000000")), ssf.FaultUnreachable)
	refused(t, lab.Originate(ssftest.Setup(barredLine, "119000000")), ssf.FaultUnreachable)
	refused(t, lab.Terminate(ssftest.Setup("119", barredLine)), ssf.FaultUnreachable) // a calling number proves nothing
}

func TestSetup_WhatIsNotDigitsIsLogged(t *testing.T) {
	hyphens := ssf.Setup{From: inap.National("090-1111-0000"), To: inap.National(office)}
	named := ssf.Setup{Line: "090-1111-0000", To: inap.National(office)}

	lab, log := loggingLab(t, ssf.Config{Triggers: barring})
	assert.Equal(t, hyphens.From, unserved(t, lab.Originate(hyphens)).From, "without a plan the host gets its own back")
	assert.Contains(t, log.String(), "Setup.From: '-' is not a digit, so the number may miss its triggers")
	unserved(t, lab.Originate(named))
	assert.Contains(t, log.String(), "Setup.Line: it has separators")
	assert.Contains(t, lab.Flow(), "Setup.From: '-' is not a digit")
	assert.NotContains(t, log.String(), "1111", "numbers stay masked")

	lab, log = loggingLab(t, ssf.Config{Numbering: japan, Triggers: barring})
	for _, setup := range []ssf.Setup{hyphens, named, {From: inap.National("+81 90 1111 0000"), To: inap.National(office)}} {
		log.Reset()
		lab.Originate(setup)
		assert.EqualValues(t, 7, initialDPOf(lab).ServiceKey)
		assert.Contains(t, log.String(), "read as people write it")
	}
	assert.Equal(t, "119", unserved(t, lab.Originate(ssf.Setup{Line: barredLine, To: inap.National("１１９")})).To.Digits)
	unserved(t, lab.Originate(ssf.Setup{To: inap.National("sip:bob")}))
	assert.Contains(t, log.String(), "Setup.To: 's' is not a digit")

	log.Reset()
	unserved(t, lab.Originate(ssf.Setup{Line: "trunk-7", To: inap.National(office)}))
	assert.Empty(t, log.String(), "a line may have any name")
}

func TestTrigger_WhatIsNotDigitsIsRefusedOrLogged(t *testing.T) {
	hyphens := []ssf.Trigger{{DP: inap.AnalysedInformation, Line: "090-1111-0000"}}
	lab, log := loggingLab(t, ssf.Config{Triggers: hyphens})
	assert.Contains(t, log.String(), "a trigger's Line has separators")
	lab.Originate(ssf.Setup{Line: "090-1111-0000", To: inap.National(office)})
	initialDPOf(lab) // a host that names its lines so is served

	for want, trigger := range map[string]ssf.Trigger{
		"Line: write the number without separators": hyphens[0],
		"Digits: '-' is not a digit":                {DP: inap.AnalysedInformation, Digits: "0120-1"},
		"OnFailure.To: '-' is not a digit": {
			DP: inap.AnalysedInformation, OnFailure: ssf.Treatment{Kind: ssf.RouteCall, To: inap.National("03-5555-0000")},
		},
	} {
		require.ErrorContains(t, ssf.Config{Numbering: japan, Triggers: []ssf.Trigger{trigger}}.Check(), want)
		require.ErrorContains(t, lab.Node.CheckTriggers([]ssf.Trigger{trigger}), want)
	}
}

func TestNumbering_ABadConfigNamesItsField(t *testing.T) {
	require.ErrorContains(t, ssf.Config{Numbering: ssf.Numbering{Country: "+81"}}.Check(), "ssf: Numbering.Country:")
	require.ErrorContains(t, ssf.Config{SCFs: wanting(ssf.NationalForm)}.Check(), `SCFs[""].Numbers: the form national needs Numbering.Country`)
	require.ErrorContains(t, ssf.Config{Numbering: japan, SCFs: wanting(9)}.Check(), "not a form")
}

// eachNumber visits the numbers in v, and makes room for one in each pointer and
// list that has none.
func eachNumber(v reflect.Value, visit func(*inap.Number)) {
	if n, ok := v.Addr().Interface().(*inap.Number); ok {
		visit(n)
		return
	}
	switch {
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			eachNumber(v.Field(i), visit)
		}
	case v.Kind() == reflect.Pointer:
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		eachNumber(v.Elem(), visit)
	case v.Type() == reflect.TypeFor[[]inap.Number]():
		if v.Len() == 0 {
			v.Set(reflect.ValueOf([]inap.Number{{Qualifier: inap.AdditionalCallingPartyNumber}}))
		}
		eachNumber(v.Index(0), visit)
	}
}

func TestNumberForm_EveryNumberOfInitialDP(t *testing.T) {
	for _, profile := range []*inap.Profile{inap.TTC, inap.ETSICS1, inap.NTT1998} {
		setup := ssftest.Setup("+81312345678", "0312345678")
		setup.Details = new(inap.Details)
		details := reflect.ValueOf(setup.Details).Elem()
		eachNumber(details, func(n *inap.Number) { n.Digits, n.Nature, n.Plan = "0312345678", inap.NatureUnknown, inap.PlanISDN })

		lab := newLab(t, ssf.Config{
			Profile: profile, Numbering: japan, SCFs: wanting(ssf.NationalForm), Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation}},
		})
		call := lab.Originate(setup)
		query, sent := lab.SCF.Next(), 0
		eachNumber(reflect.ValueOf(ssftest.Operation[*inap.InitialDP](query)).Elem(), func(n *inap.Number) {
			if n.Digits != "" {
				sent++
				assert.Equal(t, "312345678", n.Digits, profile)
				assert.Equal(t, inap.NatureNational, n.Nature, profile)
			}
		})
		assert.GreaterOrEqual(t, sent, 6, profile)

		query.End(&inap.Continue{})
		route := ssftest.Action[ssf.Route](call)
		assert.Equal(t, [2]inap.Number{setup.From, setup.To}, [2]inap.Number{route.From, route.To}, "the host keeps its own forms")
		eachNumber(details, func(n *inap.Number) { assert.Equal(t, "0312345678", n.Digits, "the host's details are untouched") })
	}
}

func TestNumberForm_ACallUnrelatedAssociation(t *testing.T) {
	lab := newLab(t, ssf.Config{Profile: inap.NTT1998, Numbering: japan, SCFs: wanting(ssf.InternationalForm)})
	_, err := lab.Node.Associate(ssf.Registration{Key: 1, From: inap.National(callerNumber)}, func(*ssf.Call, ssf.Action) {})
	require.NoError(t, err)
	op := ssftest.Operation[*inap.ActivationReceivedAndAuthorized](lab.SCF.Next())
	assert.Equal(t, "+81312345678", op.CallingPartyNumber.Written())
}

func TestOwnTriggers_ABadOneLosesNoCall(t *testing.T) {
	lab, log := loggingLab(t, ssf.Config{})
	setup := ssftest.Setup(callerNumber, office)
	setup.Triggers = []ssf.Trigger{
		{DP: inap.AnalysedInformation, SCF: "gone"}, {DP: 200}, {DP: inap.AnalysedInformation, Key: 5}, {DP: inap.AnalysedInformation, Key: 6},
	}
	err := lab.Node.CheckTriggers(setup.Triggers)
	var first *ssf.TriggerError
	require.ErrorAs(t, err, &first)
	assert.Zero(t, first.Index)
	require.NoError(t, lab.Node.CheckTriggers(setup.Triggers[2:3]))

	call := lab.Originate(setup)
	setup.Triggers[2].OnFailure.Cause = 21 // the call has its own copy
	for _, want := range []string{`Triggers[0].SCF: Config.SCFs has no`, "Triggers[1].DP:", "Triggers[3].Digits: an earlier trigger"} {
		require.ErrorContains(t, err, want)
		assert.Contains(t, log.String(), want)
	}
	query := lab.SCF.Next()
	assert.EqualValues(t, 5, ssftest.Operation[*inap.InitialDP](query).ServiceKey)
	query.Abort()
	assert.Equal(t, inap.CauseTemporaryFailure, ssftest.Action[ssf.Release](call).Cause)
}

func TestNumbering_ACallThatMeetsNoTriggerCostsNoMore(t *testing.T) {
	allocations := func(config ssf.Config, setup ssf.Setup) float64 {
		lab := newLab(t, config)
		least := math.Inf(1) // the race detector has pools drop items at random
		for range 50 {
			least = min(least, testing.AllocsPerRun(1, func() {
				lab.Node.Originate(setup, func(*ssf.Call, ssf.Action) {})
				lab.Advance(0)
			}))
		}
		return least
	}
	plain := allocations(ssf.Config{}, ssftest.Setup(callerNumber, office))
	forwarded := ssf.Trigger{DP: inap.AnalysedInformation, Criteria: &ssf.Criteria{Forwarded: inap.Some(true)}}
	config := ssf.Config{Numbering: japan, Triggers: []ssf.Trigger{barring[0], freephone[0], forwarded}}
	for _, n := range []string{office, "355550000", "+81355550000", "01081355550000", "+442079460000"} {
		assert.LessOrEqual(t, allocations(config, ssftest.Setup(n, n)), plain, n)
	}
}
