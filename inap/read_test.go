package inap_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

const ttcDispensable = `
	connect: additionalCallingPartyNumber genericNumbers iSDNAccessRelatedInformation originalCalledPartyID redirectReason redirectingPartyID redirectionInformation ttcCauseOfNoID
	releaseCall: initialCallSegment releaseCause`

// dispensable is the table of docs/conformance/coding.md: the fields that cost
// no operation when they are too long. Every other field must.
var dispensable = map[*inap.Profile]string{
	inap.TTC: ttcDispensable, inap.NTTLocal: ttcDispensable, inap.NTTTransit: ttcDispensable,
	inap.ETSICS1: `
	activateServiceFiltering: releaseCause
	callGap: releaseCause
	connect: alertingPattern callingPartyNumber originalCalledPartyID redirectingPartyID redirectionInformation serviceInteractionIndicators
	connectToResource: serviceInteractionIndicators
	establishTemporaryConnection: serviceInteractionIndicators
	initiateCallAttempt: alertingPattern callingPartyNumber serviceInteractionIndicators
	playAnnouncement: attributes
	releaseCall: cause`,
	inap.NTT1998: `
	authorizeOrigination: forwardCallIndicators natureOfConnectionIndicators originalCalledPartyID
	connect: alertingPattern forwardCallIndicators originalCalledPartyID originalCalledUserPartyNumber redirectingUserPartyNumber
	playAnnouncement: specificDigits
	releaseAssociation: cause
	releaseCall: cause initialCallSegment`,
}

func TestWhichFieldsMayBeLeftOut(t *testing.T) {
	for _, suite := range suites {
		got := map[string][]string{}
		for _, v := range suite.sent {
			s := newSample(suite.profile, v)
			for outer, e := range s.root.walk() {
				if e.constraint == 0 {
					continue
				}
				name := e.name
				if name == "" {
					name = outer.name
				}
				if s.leavesOut(t, e.with(s.root, func(e *element) { e.resize(e.highest + 1) })) {
					got[s.op.String()] = append(got[s.op.String()], name)
				}
				if e.lowest > 0 {
					assert.False(t, s.leavesOut(t, e.with(s.root, func(e *element) { e.resize(e.lowest - 1) })), "%s is too short", name)
				}
			}
		}
		var table string
		for _, op := range slices.Sorted(maps.Keys(got)) {
			table += "\n\t" + op + ": " + strings.Join(slices.Compact(slices.Sorted(slices.Values(got[op]))), " ")
		}
		assert.Equal(t, dispensable[suite.profile], table, suite.profile)
	}
}

// leavesOut reads a parameter that has one fault. Either way, ReadArgument must
// name the same field as ParseArgument.
func (s sample) leavesOut(t *testing.T, parameter []byte) bool {
	_, err := s.parse(parameter)
	strict := refusal(t, err)
	arg, omitted, err := s.profile.ReadArgument(s.op, parameter)
	if err != nil {
		assert.Nil(t, arg)
		assert.Empty(t, omitted)
		assert.Equal(t, strict, refusal(t, err))
		require.EqualError(t, err, fmt.Sprintf("%v: %v", s.op, strict))
		return false
	}
	require.Len(t, omitted, 1)
	require.ErrorContains(t, omitted[0], fmt.Sprintf("%v: %s: %s, so ", s.op, strict.Field, strict.Detail))
	assert.Zero(t, refusal(t, omitted[0]).Code)
	_, err = s.profile.AppendArgument(nil, arg)
	require.NoError(t, err, "what is left is within bounds")
	return true
}

func TestWhatIsLeftOut(t *testing.T) {
	const (
		to      = `a0{ 04:` + destinationHex + ` } `
		eleven  = "0310214365870921436587"
		generic = ` 04:` + additionalHex
		overly  = ` 04:06` + eleven + `092143`
		gap     = `a0{ a2{ 80:01 } } a1{ 80:01 81:01 } `
		filter  = ` a1{ 80:01 } a2{ 80:01 } a3{ 82:01 } `
	)
	long := strings.Repeat("21", 256)
	for _, c := range []struct {
		profile    *inap.Profile
		op         inap.Operation
		ber, means string
		omitted    []string
	}{
		{inap.TTC, inap.OpConnect, `30{ ` + to + `86:` + eleven + ` 9d:` + eleven + ` 9e:0311 }`, `30{ ` + to + `9e:0311 }`, []string{
			"connect: originalCalledPartyID: the size is 11, not 2 to 10, so originalCalledPartyID is left out (at offset 13)",
			"connect: redirectingPartyID: the size is 11, not 2 to 10, so redirectingPartyID is left out (at offset 26)",
		}},
		{inap.TTC, inap.OpConnect, `30{ ` + to + `ae{` + overly + generic + ` } }`, `30{ ` + to + `ae{` + generic + ` } }`,
			[]string{"genericNumbers.1: the size is 15, not 3 to 13, so the element is"}},
		{inap.TTC, inap.OpConnect, `30{ ` + to + `ae{` + overly + ` } }`, `30{ ` + to + `}`, []string{"genericNumbers.1"}},
		{inap.TTC, inap.OpConnect, `30{ ` + to + `ae{` + generic + overly + generic + generic + ` } }`, `30{ ` + to + `ae{` + generic + generic + ` } }`,
			[]string{"genericNumbers: the number of elements is 4, not 1 to 3, so the surplus is", "genericNumbers.2"}},
		{inap.NTTTransit, inap.OpConnect, `30{ ` + to + `aa{` + extension("ff", "80:"+long+" 82:01") + extension("02", "80:0102") + `} }`,
			`30{ ` + to + `aa{` + extension("ff", "82:01") + extension("02", "80:0102") + `} }`,
			[]string{"extensions.connectExtension.additionalCallingPartyNumber: the size is 256"}},
		{inap.ETSICS1, inap.OpConnect, `30{ ` + to + `9b:` + long + ` }`, `30{ ` + to + `}`, []string{"callingPartyNumber"}},
		{inap.ETSICS1, inap.OpConnect, `30{ ` + to + `83:00 9b:` + long + ` }`, `30{ ` + to + `83:00 }`, []string{"callingPartyNumber"}},
		{inap.ETSICS1, inap.OpCallGap, `30{ ` + gap + `a3{ a0{ 82:` + long + ` } } }`, `30{ ` + gap + `}`, []string{"so gapTreatment is left out"}},
		{inap.ETSICS1, inap.OpActivateServiceFiltering, `30{ a0{ 80:00 a1{ 82:` + long + ` } 83:8491 }` + filter + `}`,
			`30{ a0{ 80:00 83:8491 }` + filter + `}`, []string{"so informationToSend is left out"}},

		{inap.TTC, inap.OpReleaseCall, `04:8491` + long, `04:8491`, []string{"initialCallSegment: the size is 258, not 2 to 30, so the diagnostic is"}},
		{inap.TTC, inap.OpReleaseCall, `a1{ 80:02 81:8491` + long + ` }`, `a1{ 80:02 81:8491 }`, []string{"callSegmentToRelease.releaseCause"}},
		{inap.ETSICS1, inap.OpReleaseCall, `04:048091` + long, `04:048091`, []string{"cause"}}, // with octet 1a
		{inap.NTT1998, inap.OpReleaseCall, `24{ 04:84 04:91` + long + ` }`, `04:8491`, []string{"initialCallSegment"}},
	} {
		got, omitted, err := c.profile.ReadArgument(c.op, wire(c.ber))
		require.NoError(t, err, c.ber)
		assert.Equal(t, must(c.profile.ParseArgument(c.op, wire(c.means))), got, c.ber)
		require.Len(t, omitted, len(c.omitted), c.ber)
		for i, want := range c.omitted {
			require.ErrorContains(t, omitted[i], want)
		}
	}
}

func TestAnOmissionHidesNoOtherFault(t *testing.T) {
	const to, long = `a0{ 04:031021 } `, `86:0310214365870921436587 `
	for ber, want := range map[string]string{
		long:                      "destinationRoutingAddress: it is missing",
		to + long + `b5{ 80:00 }`: "legToBeCreated: the value is 0",
		to + long + `86:0310`:     "originalCalledPartyID: it comes twice",
		to + long + `ae{ 04:06 }`: "genericNumbers.1: the size is 1",
		to + long + `ae{ 02:06 }`: "genericNumbers.1: the tag",
		to + long + `aa{ 04:00 }`: "extensions.1: an extension is a SEQUENCE",
		to + `aa{` + extension("ff", "82:0102") + `30{ 02:63 0a:01 a1{ 05: } } }`: "extensions.2: the extension 99 is unknown",
	} {
		arg, omitted, err := inap.TTC.ReadArgument(inap.OpConnect, wire(`30{ `+ber+` }`))
		require.ErrorContains(t, err, "connect: "+want)
		assert.Nil(t, arg)
		assert.Empty(t, omitted)
	}
	_, _, err := inap.TTC.ReadArgument(inap.OpCallGap, nil)
	assert.Equal(t, inap.Undefined, refusal(t, err).Reason)
}

func TestReadingASoundArgumentCostsNoMore(t *testing.T) {
	eachVector(t, func(t *testing.T, s sample) {
		parameter := wire(s.ber)
		got, omitted, err := s.profile.ReadArgument(s.op, parameter)
		require.NoError(t, err)
		assert.Empty(t, omitted)
		assert.Equal(t, s.value, got)
		assert.InDelta(t, testing.AllocsPerRun(5, func() { _, _ = s.parse(parameter) }),
			testing.AllocsPerRun(5, func() { _, _, _ = s.profile.ReadArgument(s.op, parameter) }), 0)
	})
}

func TestAParameterWhereNoneIsDefined(t *testing.T) {
	const ericssonsLeg = `e1{ a0{ 80:01 } }`
	for _, p := range inap.Profiles() {
		for _, want := range []inap.Argument{
			&inap.Continue{}, &inap.ActivityTest{}, &inap.DisconnectForwardConnection{}, &inap.CollectInformation{}, &inap.SpecializedResourceReport{},
		} {
			if _, ok := p.Define(want.Operation()); !ok {
				continue
			}
			for _, ber := range []string{ericssonsLeg, `c2:01`, `ff63{ }`} {
				assert.Equal(t, want, must(p.ParseArgument(want.Operation(), wire(ber))), p)
				got, omitted, err := p.ReadArgument(want.Operation(), wire(ber))
				require.NoError(t, err)
				assert.Empty(t, omitted)
				assert.Equal(t, want, got, p)
			}
		}
		for _, ber := range []string{`05:`, `30{ }`, `30{ ` + ericssonsLeg + ` }`} {
			got, omitted, err := p.ReadArgument(inap.OpContinue, wire(ber))
			require.NoError(t, err, ber)
			assert.Equal(t, &inap.Continue{}, got)
			require.Len(t, omitted, 1)
			require.ErrorContains(t, omitted[0], "continue: there should be no parameter")
		}
		for _, parameter := range [][]byte{wire(`04:8290`), wire(`30{ 80:01 }`), wire(`30:e105`), wire(ericssonsLeg + ` 05:`), unhex("e105a003")} {
			_, _, err := p.ReadArgument(inap.OpContinue, parameter)
			assert.Equal(t, inap.Mistyped, refusal(t, err, parameter).Reason)
		}
		_, _, err := p.ReadArgument(inap.OpConnect, wire(ericssonsLeg))
		assert.Equal(t, inap.Mistyped, refusal(t, err).Reason, "an argument that says something cannot be replaced")
	}
}

// Each field of each vector in turn gets a length that overruns what holds it,
// and the wrong form.
func TestABrokenFieldIsNamed(t *testing.T) {
	eachVector(t, func(t *testing.T, s sample) {
		for outer, target := range s.root.walk() {
			if target.presence == "" || outer == s.root {
				continue
			}
			overrun := s.root.code(func(e *element, contents []byte) []byte {
				if e == target {
					return slices.Concat(e.identifier, []byte{0x82, 0x7f, 0xff}, contents)
				}
				return minimal(e, contents)
			})
			_, _, err := s.profile.ReadArgument(s.op, overrun)
			require.ErrorContains(t, err, s.op.String()+": ")
			assert.Contains(t, refusal(t, err).Field, target.name, err)

			_, _, err = s.profile.ReadArgument(s.op, target.with(s.root, func(e *element) {
				e.identifier, e.contents, e.inner = slices.Clone(e.identifier), []byte{0x1e}, nil
				e.identifier[0] ^= 0x20
			}))
			assert.Contains(t, refusal(t, err, target.name).Field, target.name, err)
		}
	})
}

func TestFaultsInWords(t *testing.T) {
	for _, c := range []struct {
		op        inap.Operation
		hex, want string
	}{
		{inap.OpResetTimer, "3003 a1011e", "resetTimer: timervalue: the element should be primitive (at offset 2)"},
		{inap.OpResetTimer, "3002 8100", "resetTimer: timervalue: a length of 0 does not suit the type (at offset 2)"},
		{inap.OpResetTimer, "3003 81051e", "resetTimer: timervalue: the element is cut short (at offset 2)"},
		{inap.OpResetTimer, "3006 81011e c50500", "resetTimer: [PRIVATE 5]: the element is cut short (at offset 5)"},
		{inap.OpReleaseCall, "0405 8090", "releaseCall: cause: the element is cut short (at offset 0)"},
		{
			inap.OpRequestReportBCSMEvent, "3080 a080 3080 800107 818000 0000 0000 0000",
			"requestReportBCSMEvent: bcsmEvents.1.monitorMode: the length is malformed (at offset 9)",
		},
		// Neither a number in an integer's place nor a spoken balance is quoted.
		{inap.OpResetTimer, "3009 8107" + callerHex, "resetTimer: timervalue: the value, of 7 octets, is out of range (at offset 2)"},
		{
			inap.OpPlayAnnouncement, "3011 a00f a00d a00b be09 800101 a104 8002cfc7",
			"playAnnouncement: informationToSend.inbandInfo.messageID.variableMessage.variableParts.1.integer: the value is out of range (at offset 15)",
		},
	} {
		_, _, err := inap.ETSICS1.ReadArgument(c.op, unhex(c.hex))
		require.EqualError(t, err, c.want)
	}
}
