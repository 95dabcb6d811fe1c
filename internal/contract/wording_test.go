package contract

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// Files hold these forms, so they are as much a promise as the API.
func TestJSONForms(t *testing.T) {
	filled, err := inap.ParseNumber([]byte{0x84, 0x17, 0x18, 0xf3})
	require.NoError(t, err)
	// A UDT whose called address has no point code, and whose calling address has
	// a title that is not BCD (Q.713 §3.4).
	udt, err := sccp.Parse([]byte{9, 0, 3, 5, 11, 2, 0x42, 241, 6, 0x12, 241, 0, 0x13, 4, 0x21, 1, 0}, mtp3.ITU)
	require.NoError(t, err)
	for want, v := range map[string]any{
		`"analysedInformation"`:              inap.AnalysedInformation,
		`["user busy","126"]`:                []inap.Cause{17, 126},
		`"oAnswer|oDisconnect|0x800"`:        inap.DPs(inap.OAnswer, inap.ODisconnect, 11),
		`["none","charge|play"]`:             []ssf.Capabilities{0, ssf.CanPlay | ssf.CanCharge},
		`{"200":2,"call-data":1}`:            map[ssf.Fault]uint64{ssf.FaultCallData: 1, 200: 2},
		`[1,2]`:                              []inap.LegID{1, 2},
		`["",{"Hex":"8290"},{"Hex":"3132"}]`: []inap.CauseIndicators{"", "\x82\x90", "12"},
		`["","0312345678","+81312345678"]`:   []inap.Number{{}, inap.National("0312345678"), inap.International("81312345678")},
		`"110;nature=0;plan=0"`:              inap.Number{Digits: "110"},
		`"\"090-1111\""`:                     inap.National("090-1111"),
		`";presentation=notAvailable"`:       inap.Number{Presentation: inap.AddressNotAvailable},
		`{"Action":"Done"}`:                  ssf.ActionJSON{Action: ssf.Done{}},

		`"+813;presentation=restricted;screening=networkProvided;spare=15"`: filled,

		`{"Action":"Unreported","Key":7,"Request":1,"Fault":"unreachable","Reason":{"Code":"","Refusal":"0","Detail":""},` +
			`"Report":{"Operation":"applyChargingReport","CallResult":{"Hex":"80ff"}}}`: ssf.ActionJSON{Action: ssf.Unreported{
			Key: 7, Request: 1, Fault: ssf.FaultUnreachable, Report: &inap.ApplyChargingReport{CallResult: "\x80\xff"},
		}},
		`{"PointCode":0,"SSN":241,"RouteOnGT":false,"GlobalTitle":{"Digits":"","Indicator":"none","TranslationType":0,` +
			`"NumberingPlan":"0","Nature":"0"},"Form":{"NoPointCode":true}}`: udt.Called,
		`{"Digits":"12","Indicator":"full","TranslationType":0,"NumberingPlan":"E164","Nature":"international","Scheme":3}`: udt.Calling.GlobalTitle,
	} {
		data, err := json.Marshal(v)
		require.NoError(t, err)
		assert.Equal(t, want, string(data))
		requireSameFromJSON(t, v)
	}
}

func TestJSONAsPeopleWriteIt(t *testing.T) {
	private := inap.Number{Digits: "81312345678", Nature: inap.NatureInternational, Plan: inap.PlanPrivate, Indicator: true}
	for data, want := range map[string]any{
		`["userBusy","USER-BUSY","017",17,"0x11"]`:          []inap.Cause{17, 17, 17, 17, 17},
		`["analyzedInformation",null]`:                      []inap.DP{inap.AnalysedInformation, 0},
		`["", "Play | charge", 10]`:                         []ssf.Capabilities{0, 10, 10},
		`"+81 3-1234-5678; Plan = Private; indicator=TRUE"`: private,
		`{"hex":"AB"}`: inap.Octets("\xab"),
		`{"leg":1,"cause":16,"action":"release"}`: ssf.ActionJSON{Action: ssf.Release{Leg: 1, Cause: 16}},
	} {
		got, err := fromJSON(reflect.TypeOf(want), data)
		require.NoError(t, err)
		assert.Equal(t, want, got, data)
	}
}

func TestBadJSONSaysWhy(t *testing.T) {
	for _, c := range []struct {
		into       any
		data, want string
	}{
		{ssf.Treatment{}, `{"Kind":"drop"}`, `"drop" is not one of release, continue, route (dp.TreatmentKind)`},
		{ssf.Treatment{}, `{"Kind":""}`, `"" is not one of`},
		{ssf.Treatment{}, `{"Cause":256}`, `"256" is not a whole number from 0 to 255 (inap.Cause)`},
		{ssf.Capabilities(0), `"play|sing"`, `"sing" is not one of`},
		{ssf.Capabilities(0), `"play|"`, `"" is not one of`},
		{inap.Number{}, `312345678`, `312345678 is not a string such as "0312345678"`},
		{inap.Number{}, `"03x"`, `"03x" is not a telephone number`},
		{inap.Number{}, `"\"03\"4"`, `is not a telephone number`},
		{inap.Number{}, `"03;colour=red"`, `"colour" is repeated, or is not one of nature, plan,`},
		{inap.Number{}, `"03;plan=1;plan=5"`, `"plan" is repeated`},
		{inap.Number{}, `"03;plan"`, `number "03;plan": plan: "" is not one of`},
		{inap.Number{}, `"03;indicator=maybe"`, `indicator: "maybe" is neither true nor false`},
		{inap.Number{}, `"03;spare=256"`, `spare: "256" is not a whole number from 0 to 255`},
		{inap.Octets(""), `{"Hex":"829"}`, `"829" is not pairs of hexadecimal digits`},
		{inap.Octets(""), `{"Hx":"82"}`, `is not of the form {"Hex":"8290"}`},
		{inap.Octets(""), `8290`, `8290 is not of the form`},
		{sccp.Address{}, `{"Form":{"Filler":16}}`, `the filler 16 is over 4 bits`},
		{sccp.Address{}, `{"GlobalTitle":{"Scheme":16}}`, `Scheme: 16 is over 4 bits`},
		{ssf.ActionJSON{}, `{"Leg":1}`, `the member "Action", which names the type, is missing`},
		{ssf.ActionJSON{}, `{"Action":"Dance"}`, `Action: "Dance" is not known`},
		{ssf.ActionJSON{}, `{"Action":3}`, `Action: "3" is not known`},
		{ssf.ActionJSON{}, `"Done"`, `"Done" is not a JSON object`},
		{ssf.ActionJSON{}, `{"Action":"Route","Fault":"x"}`, `Action Route: "x" is not one of`},
		{ssf.Unreported{}, `{"Report":{"CallResult":""}}`, `the member "Operation", which names the type, is missing`},
	} {
		got, err := fromJSON(reflect.TypeOf(c.into), c.data)
		require.ErrorContains(t, err, c.want, c.data)
		assert.Equal(t, c.into, got, c.data)
	}
}

func TestActionJSONTakesPointersButNoStrangers(t *testing.T) {
	data, err := json.Marshal(ssf.ActionJSON{Action: &ssf.Join{Caller: 1, Called: 2}})
	require.NoError(t, err)
	assert.JSONEq(t, `{"Action":"Join","Caller":1,"Called":2}`, string(data))
	_, err = json.Marshal(ssf.ActionJSON{Action: hostRelease{}})
	assert.ErrorContains(t, err, "contract.hostRelease is not one of the library's")
}

func TestPrinting(t *testing.T) {
	for want, v := range map[string]any{
		"route leg=2 to=0312345678 (fault: timeout)": ssf.Route{Leg: 2, To: inap.National("0312345678"), Fault: ssf.FaultTimeout},
		"release leg=1 cause=17":                     ssf.Release{Leg: 1, Cause: inap.CauseUserBusy},
		"[200 200 200 200]":                          []any{ssf.Fault(200), cpb.View(200), cpb.Timer(200), ssf.EventKind(200)},
		"  text":                                     ssf.Event{Kind: 200, Text: "text"},
		// These differ from their text forms.
		"[813 8290 cause 126 unknown ]": []any{inap.International("813"), inap.Octets("\x82\x90"), inap.Cause(126), bcsm.PIC(99), ssf.EventKind(0)},
	} {
		assert.Equal(t, want, fmt.Sprint(v))
	}
	var log strings.Builder
	slog.New(slog.NewTextHandler(&log, nil)).Info("", "dp", inap.OAnswer, "to", inap.International("813"), "octets", inap.Octets("\x82"), "action", ssf.Done{})
	assert.Contains(t, log.String(), "dp=oAnswer to=+813 octets=82 action=done\n")
}
