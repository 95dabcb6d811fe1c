//go:build interop

package inap_test

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/fixtures/tshark"
)

// Wireshark has ITU-T's CS-4 modules. These are its names where they differ
// from ours, and "" where it has no such field.
var wiresharkNames = map[string]string{
	"cancelled":                         "canceled",
	"allowCdINNoPresentaionInd":         "allowCdINNoPresentationInd",
	"activateServiceFiltering interval": "filteringCharacteristics.interval",
	"applyChargingReport callResult":    "ApplyChargingReportArg",
	"connect callingPartysCategory":     "", // Wireshark 4.0 misreads it there
	"eventReportBCSM calledPartyNumber": "calledPartynumber",
	"fCIBillingChargingCharacteristics": "FurnishChargingInformationArg",
	"playAnnouncement interval":         "inbandInfo.interval",
	"releaseCall cause":                 "initialCallSegment",
	"destinationRoutingAddress[]":       "CalledPartyNumber",
	"elementaryMessageIDs[]":            "Integer4",
	"genericNumbers[]":                  "GenericNumber",
	"requestedInformationTypeList[]":    "RequestedInformationType",
	"routeList[]":                       "Route",
}

// packet is a message, and the values that Wireshark should find in it. Each
// value may be printed as any of its spellings.
type packet struct {
	name    string
	message []byte
	want    map[string][][]string
}

// newPacket puts a component in a TC-BEGIN, in an SCCP UDT for SSN 241.
func newPacket(name, component string, code inap.Code, parameter []byte) *packet {
	component = fmt.Sprintf(component, fmt.Sprintf("02:%x", integer(int64(code))))
	root := parse(`62{ 48:01 6c{ ` + component + ` } }`)
	innermost := root
	for _, e := range root.walk() {
		if e.holder {
			innermost = e
		}
	}
	begin := root.code(func(e *element, contents []byte) []byte {
		if e == innermost {
			contents = append(contents, parameter...)
		}
		return minimal(e, contents)
	})
	return &packet{
		name:    name,
		message: slices.Concat(unhex("09 00 03 05 07 0242f1 0242f1"), []byte{byte(len(begin))}, begin),
		want:    map[string][][]string{"inap.code.local": {{strconv.Itoa(int(code))}}},
	}
}

// expect adds each named field that the vector has within outer.
func (p *packet) expect(outer *element) {
	for _, e := range outer.inner {
		switch {
		case e.name == "extensions":
			p.add("code.local", e.inner[0].inner[0].contents) // the value is opaque to Wireshark
		case e.constructed():
			p.expect(e)
		case len(e.code(minimal)) > 0:
			p.add(p.wiresharkName(outer, e), e.code(minimal))
		}
	}
}

func (p *packet) wiresharkName(outer, e *element) string {
	name := cmp.Or(e.name, outer.name+"[]")
	if name == "duration" && outer.inner[0].name == "toneID" {
		return "tone.duration"
	}
	if name == "duration" && outer.inner[0].name == "messageID" {
		return "inbandInfo.duration"
	}
	_, op, _ := strings.Cut(p.name, " ")
	for _, key := range []string{op + " " + name, name} {
		if theirs, ok := wiresharkNames[key]; ok {
			return theirs
		}
	}
	return name
}

func (p *packet) add(name string, contents []byte) {
	if name == "" {
		return
	}
	number := int64(int8(contents[0]))
	for _, octet := range contents[1:] {
		number = number<<8 | int64(octet)
	}
	spellings := []string{fmt.Sprintf("%x", contents), strconv.FormatInt(number, 10), string(contents)}
	switch number { // a BOOLEAN
	case -1:
		spellings = append(spellings, "1", "True")
	case 0:
		spellings = append(spellings, "False")
	}
	p.want["inap."+name] = append(p.want["inap."+name], spellings)
}

func dissect(t *testing.T, packets []*packet) {
	fields := map[string]bool{}
	var messages [][]byte
	for _, p := range packets {
		messages = append(messages, p.message)
		for field := range p.want {
			fields[field] = true
		}
	}
	all := tshark.Dissect(t, "sccp", messages, append(slices.Collect(maps.Keys(fields)), "_ws.malformed", "_ws.expert.message", "_ws.col.Info"), "inap.ssn:241")
	for i, got := range all {
		p := packets[i]
		assert.Empty(t, got["_ws.malformed"]+got["_ws.expert.message"], p.name)
		_, name, _ := strings.Cut(p.name, " ")
		assert.Contains(t, strings.Fields(strings.ToLower(got["_ws.col.Info"])), strings.ToLower(cmp.Or(wiresharkNames[name], name)))
		for field, want := range p.want {
			values := strings.Split(got[field], ",")
			if assert.Len(t, values, len(want), "%s %s", p.name, field) {
				for j, value := range values {
					assert.Contains(t, want[j], value, "%s %s", p.name, field)
				}
			}
		}
	}
}

// Wireshark finds each field of each vector under the same name, in what our
// encoder makes of the vector's value.
func TestInteropArguments(t *testing.T) {
	var packets []*packet
	for _, suite := range suites {
		if suite.profile != inap.TTC && suite.profile != inap.ETSICS1 {
			continue
		}
		for _, v := range suite.sent {
			d, _ := suite.profile.Define(v.value.Operation())
			if d.Operation == inap.OpInitiateTemporaryConnections {
				continue // TTC's own
			}
			if charging, ok := v.value.(*inap.ApplyCharging); ok && charging.SendCalculation {
				continue // ITU-T has no such field, and Wireshark stops at it
			}
			p := newPacket(fmt.Sprint(suite.profile, " ", d.Operation), `a1{ 02:01 %s }`, d.Code, must(suite.profile.AppendArgument(nil, v.value)))
			p.expect(parse(v.ber))
			packets = append(packets, p)
		}
	}
	dissect(t, packets)
}

func TestInteropResultsAndErrors(t *testing.T) {
	result := newPacket("result promptAndCollectUserInformation", `a2{ 02:01 30{ %s } }`, 48, must(inap.ETSICS1.AppendResult(nil, &inap.ReceivedInformation{Digits: "123"})))
	result.expect(parse(`digitsResponse/80:202103`))
	packets := []*packet{result}
	for _, v := range errorVectors {
		if v.value.Code == inap.ITCFailed {
			continue // TTC's own
		}
		code, parameter, err := inap.ETSICS1.AppendError(nil, v.value)
		require.NoError(t, err)
		p := newPacket("error "+v.value.Error(), `a3{ 02:01 %s }`, code, parameter)
		p.expect(parse(v.ber))
		packets = append(packets, p)
	}
	dissect(t, packets)
}

// Wireshark's ISUP dissector reads our numbers and causes.
func TestInteropNumbers(t *testing.T) {
	initialDP := &inap.InitialDP{CalledPartyNumber: oddNumber, CallingPartyNumber: withheld}
	got := tshark.Dissect(t, "sccp", [][]byte{
		newPacket("", `a1{ 02:01 %s }`, 0, must(inap.TTC.AppendArgument(nil, initialDP))).message,
		newPacket("", `a1{ 02:01 %s }`, 22, must(inap.TTC.AppendArgument(nil, &inap.ReleaseCall{Cause: inap.CauseUserBusy.Indicators()}))).message,
	}, []string{
		"isup.called", "isup.called_party_nature_of_address_indicator", "isup.calling",
		"isup.address_presentation_restricted_indicator", "inap.cause_indicator",
	}, "inap.ssn:241")
	assert.Equal(t, tshark.Fields{
		"isup.called": "8131234", "isup.called_party_nature_of_address_indicator": "4", "isup.calling": "0687654321",
		"isup.address_presentation_restricted_indicator": "1", "inap.cause_indicator": "",
	}, got[0])
	assert.Equal(t, "17", got[1]["inap.cause_indicator"])
}
