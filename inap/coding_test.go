package inap_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
)

// hosts are the arguments that have an extensions field, with %s in its place.
var hosts = []struct {
	profile *inap.Profile
	op      inap.Operation
	tag     string
	ber     string
}{
	{inap.TTC, inap.OpConnect, "aa", `30{ a0{ 04:031021 } %s }`},
	{inap.TTC, inap.OpDisconnectForwardConnectionWithArgument, "a2", `30{ a0{ 80:01 } %s }`},
	{inap.TTC, inap.OpEstablishTemporaryConnection, "a4", `30{ 80:000310 %s }`},
	{inap.TTC, inap.OpEventNotificationCharging, "a3", `30{ 80{ af{ a1{ } } } %s }`},
	{inap.TTC, inap.OpEventReportBCSM, "a5", `30{ 80:07 %s }`},
	{inap.TTC, inap.OpInitialDP, "af", `30{ %s }`},
	{inap.TTC, inap.OpInitiateTemporaryConnections, "a5", `31{ 30{ 80:02 81:000310 %s } }`},
	{inap.TTC, inap.OpMergeCallSegments, "a2", `30{ 80:02 %s }`},
	{inap.TTC, inap.OpMoveLeg, "a2", `30{ a0{ 80:01 } %s }`},
	{inap.TTC, inap.OpRequestReportBCSMEvent, "a2", `30{ a0{ 30{ 80:07 81:00 } } %s }`},
	{inap.TTC, inap.OpSendChargingInformation, "a2", `30{ 80{ af{ a0{ } } } a1{ 80:01 } %s }`},

	{inap.ETSICS1, inap.OpActivateServiceFiltering, "a5", `30{ a0{ 80:00 } a1{ 80:01 } a2{ 80:01 } a3{ 82:01 } %s }`},
	{inap.ETSICS1, inap.OpApplyCharging, "a3", `30{ 80:00 %s }`},
	{inap.ETSICS1, inap.OpAssistRequestInstructions, "a3", `30{ 80:00 %s }`},
	{inap.ETSICS1, inap.OpCallGap, "a4", `30{ a0{ 80:000310 } a1{ 80:01 81:01 } %s }`},
	{inap.ETSICS1, inap.OpCallInformationReport, "a2", `30{ a0{ 30{ 80:00 a1{ 80:00 } } } %s }`},
	{inap.ETSICS1, inap.OpCallInformationRequest, "a2", `30{ a0{ 0a:00 } %s }`},
	{inap.ETSICS1, inap.OpCollectInformation, "a4", `30{ %s }`},
	{inap.ETSICS1, inap.OpConnect, "aa", `30{ a0{ 04:031021 } %s }`},
	{inap.ETSICS1, inap.OpConnectToResource, "a4", `30{ 83: %s }`},
	{inap.ETSICS1, inap.OpEstablishTemporaryConnection, "a4", `30{ 80:000310 %s }`},
	{inap.ETSICS1, inap.OpEventNotificationCharging, "a3", `30{ 80:00 %s }`},
	{inap.ETSICS1, inap.OpEventReportBCSM, "a5", `30{ 80:07 %s }`},
	{inap.ETSICS1, inap.OpInitialDP, "af", `30{ 80:01 %s }`},
	{inap.ETSICS1, inap.OpInitiateCallAttempt, "a4", `30{ a0{ 04:031021 } %s }`},
	{inap.ETSICS1, inap.OpPlayAnnouncement, "a3", `30{ a0{ 82:41 } %s }`},
	{inap.ETSICS1, inap.OpPromptAndCollectUserInformation, "a3", `30{ a0{ a0{ 81:01 } } %s }`},
	{inap.ETSICS1, inap.OpRequestReportBCSMEvent, "a2", `30{ a0{ 30{ 80:07 81:00 } } %s }`},
	{inap.ETSICS1, inap.OpResetTimer, "a2", `30{ 81:01 %s }`},
	{inap.ETSICS1, inap.OpSendChargingInformation, "a2", `30{ 80:00 a1{ 80:01 } %s }`},
	{inap.ETSICS1, inap.OpServiceFilteringResponse, "a2", `30{ a0{ } a1{ 82:01 } %s }`},

	{inap.NTT1998, inap.OpActivationReceivedAndAuthorized, "a4", `30{ a0{ a0{ a1{ 80:00 } } } %s }`},
	{inap.NTT1998, inap.OpActivationReceivedAndAuthorized, "a4", `30{ a0{ a0{ a1{ 80:00 } } %s } }`},
	{inap.NTT1998, inap.OpApplyCharging, "a3", `30{ 80:00 %s }`},
	{inap.NTT1998, inap.OpAuthorizeOrigination, "ac", `30{ %s }`},
	{inap.NTT1998, inap.OpCallSegmentCleared, "a3", `30{ 80:01 81:8290 82:00 %s }`},
	{inap.NTT1998, inap.OpComponentReceived, "a4", `30{ a0{ a0{ a1{ 80:00 } } } %s }`},
	{inap.NTT1998, inap.OpConnect, "aa", `30{ a0{ 04:031021 } %s }`},
	{inap.NTT1998, inap.OpConnectToResource, "a4", `30{ 83: %s }`},
	{inap.NTT1998, inap.OpDisconnectForwardConnectionWithParameter, "a1", `30{ %s }`},
	{inap.NTT1998, inap.OpEventReportBCSM, "a5", `30{ 80:09 %s }`},
	{inap.NTT1998, inap.OpEventReportFacility, "a4", `30{ %s }`},
	{inap.NTT1998, inap.OpInitialDP, "af", `30{ %s }`},
	{inap.NTT1998, inap.OpPlayAnnouncement, "a3", `30{ a0{ a1{ 80:01 } } %s }`},
	{inap.NTT1998, inap.OpPromptAndCollectUserInformation, "a3", `30{ a0{ a0{ 81:01 } } %s }`},
	{inap.NTT1998, inap.OpReleaseCall, "a2", `e0{ 80:8290 a1{ a1{ 80:01 } } %s }`},
	{inap.NTT1998, inap.OpRequestReportBCSMEvent, "a2", `30{ a0{ 30{ 80:09 81:00 } } %s }`},
	{inap.NTT1998, inap.OpRequestReportBCUSMEvent, "a4", `30{ a0{ 30{ 80:7f 81:00 } } %s }`},
	{inap.NTT1998, inap.OpRequestReportFacilityEvent, "a4", `30{ 83:01 %s }`},
	{inap.NTT1998, inap.OpSendChargingInformation, "a2", `30{ 80:00 a1{ 80:01 } %s }`},
	{inap.NTT1998, inap.OpSendComponent, "a6", `30{ 80:01 %s }`},
	{inap.NTT1998, inap.OpSendFacilityInformation, "a5", `30{ 80:01 a3{ 80:00 } %s }`},
}

func TestExtensions(t *testing.T) {
	for _, h := range hosts {
		t.Run(fmt.Sprintf("%v/%v", h.profile, h.op), func(t *testing.T) {
			with := func(extensions string) (inap.Argument, error) {
				return h.profile.ParseArgument(h.op, wire(fmt.Sprintf(h.ber, h.tag+"{ "+extensions+" }")))
			}
			plain := must(h.profile.ParseArgument(h.op, wire(fmt.Sprintf(h.ber, ""))))
			got, err := with(`30{ 02:63 a1{ 01:ff } } 30{ 06:2a03 0a:00 a1{ 05: } }`)
			require.NoError(t, err)
			assert.Equal(t, plain, got)

			for _, id := range []string{"02:63", "06:2a03"} {
				_, err = with(`30{ ` + id + ` 0a:01 a1{ 05: } }`)
				refused := refusal(t, err)
				assert.Equal(t, inap.CriticalExtension, refused.Reason)
				assert.Equal(t, h.profile.Allows(h.op, inap.UnexpectedParameter), refused.Code == inap.UnexpectedParameter)
			}

			_, err = with(strings.Repeat(`30{ 02:63 a1{ 05: } } `, 3))
			assert.Equal(t, h.profile == inap.NTT1998, err != nil, "only Part I limits their number")
		})
	}
}

func TestRefusals(t *testing.T) {
	const to = `a0{ 04:031021 }`
	for _, c := range []struct {
		name    string
		profile *inap.Profile
		op      inap.Operation
		ber     string
		field   string
		offset  int
		reason  inap.Reason
		code    inap.ErrorCode
	}{
		{"no parameter", inap.TTC, inap.OpConnect, ``, "", 0, inap.Missing, inap.MissingParameter},
		{"a parameter too many", inap.TTC, inap.OpContinue, `30{ }`, "", 0, inap.Mistyped, 0},
		{"another type", inap.TTC, inap.OpConnect, `04:8290`, "", 0, inap.Mistyped, 0},
		{"unknown form of release", inap.TTC, inap.OpReleaseCall, `a3{ }`, "", 0, inap.Mistyped, 0},
		{"trailing element", inap.TTC, inap.OpReleaseCall, `04:8290 05:`, "", 4, inap.Mistyped, 0},
		{"primitive SEQUENCE", inap.TTC, inap.OpMoveLeg, `10:`, "", 0, inap.Mistyped, 0},
		{"primitive list", inap.TTC, inap.OpConnect, `30{ 80:031021 }`, "destinationRoutingAddress", 2, inap.Mistyped, 0},
		{"stranger in a list", inap.TTC, inap.OpConnect, `30{ a0{ 02:01 } }`, "destinationRoutingAddress.1", 4, inap.Mistyped, 0},
		{"broken list", inap.TTC, inap.OpConnect, `30{ a0:0405 }`, "destinationRoutingAddress", 4, inap.Mistyped, 0},
		{"broken field", inap.TTC, inap.OpMergeCallSegments, `30:80010281`, "", 5, inap.Mistyped, 0},
		{"implicit CHOICE", inap.TTC, inap.OpMoveLeg, `30{ 80:01 }`, "legIDToMove", 2, inap.Mistyped, 0},
		{"two alternatives", inap.TTC, inap.OpMoveLeg, `30{ a0{ 80:01 81:01 } }`, "legIDToMove", 7, inap.Mistyped, 0},
		{"field twice", inap.TTC, inap.OpMergeCallSegments, `30{ 80:02 80:03 }`, "sourceCallSegment", 5, inap.Mistyped, 0},
		{"empty INTEGER", inap.TTC, inap.OpMergeCallSegments, `30{ 80: }`, "sourceCallSegment", 2, inap.Mistyped, 0},
		{"long BOOLEAN", inap.ETSICS1, inap.OpApplyCharging, `30{ 80:00 81:ffff }`, "sendCalculationToSCPIndication", 5, inap.Mistyped, 0},
		{"NULL with contents", inap.ETSICS1, inap.OpCancel, `81:00`, "allRequests", 0, inap.Mistyped, 0},
		{"huge INTEGER", inap.TTC, inap.OpInitialDP, `30{ 80:010000000000000000 }`, "serviceKey", 2, inap.OutOfRange, inap.ParameterOutOfRange},
		{"leg 0", inap.TTC, inap.OpConnect, `30{ ` + to + ` b5{ 80:00 } }`, "legToBeCreated", 11, inap.OutOfRange, inap.ParameterOutOfRange},
		{"leg of no side", inap.TTC, inap.OpConnect, `30{ ` + to + ` b5{ 82:01 } }`, "legToBeCreated", 11, inap.BadValue, inap.UnexpectedDataValue},
		{"out of range, without that error", inap.TTC, inap.OpMergeCallSegments, `30{ 80:05 }`, "sourceCallSegment", 2, inap.OutOfRange, inap.UnexpectedDataValue},
		{"out of range, without errors", inap.TTC, inap.OpReleaseCall, `04:82`, "initialCallSegment", 0, inap.OutOfRange, 0},
		{"second event", inap.TTC, inap.OpRequestReportBCSMEvent, `30{ a0{ 30{ 80:07 81:00 } 30{ 80:08 81:00 } } }`, "bcsmEvents.2.eventTypeBCSM", 14, inap.BadValue, inap.UnexpectedDataValue},
		{"unknown release condition", inap.TTC, inap.OpInitiateTemporaryConnections, `31{ 30{ 80:02 81:000310 a4{ 81:01 } } }`, "iTCParameters.1.releaseCondition", 14, inap.BadValue, inap.UnexpectedDataValue},

		{"no extension in the list", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{ } }`, "extensions", 9, inap.OutOfRange, inap.ParameterOutOfRange},
		{"extension not a SEQUENCE", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{ 04:00 } }`, "extensions.1", 11, inap.Mistyped, 0},
		{"extension without type", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{ 30{ a1{ 05: } } } }`, "extensions.1", 11, inap.Mistyped, 0},
		{"extension with empty type", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{ 30{ 02: a1{ 05: } } } }`, "extensions.1.type", 13, inap.Mistyped, 0},
		{"extension without value", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{ 30{ 02:ff } } }`, "extensions.1", 11, inap.Mistyped, 0},
		{"unknown criticality", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{ 30{ 02:63 0a:02 a1{ 05: } } } }`, "extensions.1.criticality", 16, inap.BadValue, inap.UnexpectedDataValue},
		{"extension of another type", inap.NTT1998, inap.OpConnect, `30{ ` + to + ` aa{ 30{ 02:14 a1{ 01:ff } } } }`, "extensions.connectExtension", 18, inap.Mistyped, 0},
		{"extension twice", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{` + extension("ff", "") + extension("ff", "") + `} }`, "extensions.connectExtension", 20, inap.Mistyped, 0},
		{"another operation's extension", inap.TTC, inap.OpConnect, `30{ ` + to + ` aa{ 30{ 02:fe 0a:01 a1{ 30{ } } } } }`, "extensions.1", 11, inap.CriticalExtension, inap.UnexpectedParameter},
		{"Part II's extension elsewhere", inap.NTTLocal, inap.OpConnect, `30{ ` + to + ` aa{ 30{ 02:02 0a:01 a1{ 30{ } } } } }`, "extensions.1", 11, inap.CriticalExtension, inap.UnexpectedParameter},

		{"annex D is not BER", inap.TTC, inap.OpSendChargingInformation, `30{ 80:0105 a1{ 80:01 } }`, "sCIBillingChargingCharacteristics", 4, inap.BadValue, inap.UnexpectedDataValue},
		{"annex D in pieces", inap.TTC, inap.OpSendChargingInformation, `30{ a0{ 04:01 04:05 } a1{ 80:01 } }`, "sCIBillingChargingCharacteristics", 2, inap.BadValue, inap.UnexpectedDataValue},
		{"three items in annex D", inap.TTC, inap.OpSendChargingInformation, `30{ 80{ af{ a0{ } a0{ } a1{ } } } a1{ 80:01 } }`, "sCIBillingChargingCharacteristics.tTCNOSpecificParametersSCIBCC", 4, inap.OutOfRange, inap.ParameterOutOfRange},
		{"not a date", inap.ETSICS1, inap.OpActivateServiceFiltering, `30{ a0{ 80:00 } a1{ 80:01 } a2{ 81:393103215110 } a3{ 82:01 } }`, "filteringTimeOut.stopTime", 14, inap.BadValue, inap.ParameterOutOfRange},
		{"not BCD", inap.NTT1998, inap.OpPlayAnnouncement, `30{ a0{ a0{ a0{ 30{ 80:01 a1{ 82:2b51 } } } } } }`, "informationToSend.inbandInfo.messageID.1.variableParts.1.time", 15, inap.BadValue, inap.UnexpectedDataValue},
		{"not IA5", inap.ETSICS1, inap.OpPlayAnnouncement, `30{ a0{ 82:80 } }`, "informationToSend.displayInformation", 4, inap.BadValue, inap.UnexpectedDataValue},
		{"CS-1's display in Part I", inap.NTT1998, inap.OpPlayAnnouncement, `30{ a0{ 82:41 } }`, "informationToSend", 4, inap.BadValue, inap.UnexpectedDataValue},
		{"value of another item", inap.ETSICS1, inap.OpCallInformationReport, `30{ a0{ 30{ 80:01 a1{ 82:05 } } } }`, "requestedInformationList.1.requestedInformationValue.callConnectedElapsedTimeValue", 11, inap.BadValue, 0},
		{"only vendor events", inap.ETSICS1, inap.OpRequestReportBCSMEvent, `30{ a0{ 30{ 80:fd 81:00 } } }`, "bcsmEvents", 2, inap.OutOfRange, inap.UnexpectedDataValue},
		{"invoke with result", inap.NTT1998, inap.OpRequestReportBCUSMEvent, `30{ a0{ 30{ 80:7f 81:00 } } a1{ 0a:01 0a:02 } }`, "componentTypes", 12, inap.BadValue, inap.UnexpectedDataValue},
		{"operation of another profile", inap.TTC, inap.OpCallGap, `30{ }`, "", 0, inap.Undefined, 0},
		{"operation of no profile", inap.TTC, 255, ``, "", 0, inap.Undefined, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := c.profile.ParseArgument(c.op, wire(c.ber))
			assert.Nil(t, got)
			refused := *refusal(t, err)
			refused.Detail = ""
			assert.Equal(t, inap.DecodeError{Field: c.field, Offset: c.offset, Reason: c.reason, Code: c.code}, refused, err)
		})
	}
}

// The octet strings of annex D have bounds of their own (§14.2).
func TestAnnexDSizes(t *testing.T) {
	for _, c := range []struct {
		op      inap.Operation
		ber     string
		highest int
	}{
		{inap.OpRequestNotificationChargingEvent, `30{ 30{ 80{ af{ 81:%s } } 81:00 } }`, 21},
		{inap.OpEventNotificationCharging, `30{ 80{ af{ 81:ff } } 81{ af{ 81:%s } } }`, 196},
		{inap.OpSendChargingInformation, `30{ 80{ af{ 81:%s } } a1{ 80:01 } }`, 100},
	} {
		headers := 4
		if c.highest > 131 {
			headers = 6 // both lengths take the long form
		}
		longest := wire(fmt.Sprintf(c.ber, strings.Repeat("ff", c.highest-headers)))
		assert.Equal(t, longest, must(inap.TTC.AppendArgument(nil, must(inap.TTC.ParseArgument(c.op, longest)))))
		_, err := inap.TTC.ParseArgument(c.op, wire(fmt.Sprintf(c.ber, strings.Repeat("ff", c.highest-headers+1))))
		assert.Equal(t, inap.OutOfRange, refusal(t, err).Reason)
	}

	fullest := &inap.SendChargingInformation{PartyToCharge: 1, Characteristics: inap.ChargingCharacteristics{
		NoCharge: inap.Some(true),
		NTT:      &inap.ChargingNTT{InformationType: "a", BillingRate: inap.Octets(make([]byte, 33)), CallRecordInformation: inap.Octets(make([]byte, 126))},
	}}
	assert.Equal(t, "3081b98081b1", fmt.Sprintf("%x", must(inap.NTTTransit.AppendArgument(nil, fullest))[:6]))
}

// §14.2 gives the container 50 octets only as a reference value, and gives one
// of its parameters 97.
func TestEveryChargingParameterFitsAtItsLongest(t *testing.T) {
	filler := func(n int) string { return strings.Repeat("ff", n) }
	five := fmt.Sprintf(`a0{ a0{ 80:%s 81:%s 82:%s 83:%s 84:%s } }`, filler(97), filler(16), filler(2), filler(4), filler(10))
	for _, p := range []*inap.Profile{inap.TTC, inap.NTTTransit, inap.NTTLocal} {
		for _, operator := range []string{"", "81:" + filler(46)} {
			parameter := wire(`30{ 80{ af{ 81:ff } } 81{ af{ ` + five + ` ` + operator + ` } } }`)
			got, err := p.ParseArgument(inap.OpEventNotificationCharging, parameter)
			require.NoError(t, err, p)
			assert.Len(t, got.(*inap.EventNotificationCharging).Information.CarrierInformationTransfer, 97)
			assert.Equal(t, parameter, must(p.AppendArgument(nil, got)), p)
		}
	}
}

type impostor struct{}

func (impostor) Operation() inap.Operation { return inap.OpConnect }

func TestEncodingErrors(t *testing.T) {
	to := []inap.Number{destination}
	inband := func(messages ...inap.Message) *inap.PlayAnnouncement {
		return &inap.PlayAnnouncement{Interaction: inap.Interaction{Information: timed(messages...)}}
	}
	for want, c := range map[string]struct {
		profile *inap.Profile
		arg     inap.Argument
	}{
		"connect: destinationRoutingAddress: the number of elements is 0, not 1":      {inap.TTC, &inap.Connect{}},
		"connect: destinationRoutingAddress: the number of elements is 4, not 1 to 3": {inap.NTT1998, &inap.Connect{DestinationRoutingAddress: append(to, caller, caller, caller)}},
		"connect: destinationRoutingAddress.1: it is missing":                         {inap.NTT1998, &inap.Connect{DestinationRoutingAddress: []inap.Number{{}}}},
		"connect: destinationRoutingAddress.1: '-' is not a digit":                    {inap.TTC, &inap.Connect{DestinationRoutingAddress: []inap.Number{inap.National("03-5")}}},
		"connect: extensions.connectExtension.ttcCauseOfNoID: the size is 2, not 1":   {inap.TTC, &inap.Connect{DestinationRoutingAddress: to, CauseOfNoID: "ab"}},
		"initialDP: calledPartyNumber: the size is 16, not 3 to 15":                   {inap.TTC, &inap.InitialDP{CalledPartyNumber: inap.National(strings.Repeat("1", 27))}},
		"initialDP: serviceKey: the value is -1, not 0 to 2147483647":                 {inap.TTC, &inap.InitialDP{ServiceKey: -1}},
		"initialDP: serviceKey: the value is 128, not -128 to 127":                    {inap.NTT1998, &inap.InitialDP{ServiceKey: 128}},
		"initialDP: eventTypeBCSM: the value 2 is not defined":                        {inap.TTC, &inap.InitialDP{EventType: inap.CollectedInfo}},
		"initialDP: cGEncountered: the value 2 is not defined":                        {inap.ETSICS1, &inap.InitialDP{GapEncountered: inap.Some[inap.GapControl](2)}},
		"moveLeg: legIDToMove: it is missing":                                         {inap.TTC, &inap.MoveLeg{}},
		"releaseCall: callSegmentToRelease.callSegment: the value is 5, not 2 to 4":   {inap.TTC, &inap.ReleaseCall{Segment: 5}},
		"requestReportFacilityEvent: monitorDuration: it is missing":                  {inap.NTT1998, &inap.RequestReportFacilityEvent{}},
		"callGap: gapCriteria.callingAddressAndService.serviceKey: it is missing":     {inap.ETSICS1, &inap.CallGap{Criteria: inap.Criteria{CallingAddress: caller}}},
		"callGap: gapCriteria: a called address goes with no calling address":         {inap.ETSICS1, &inap.CallGap{Criteria: everything}},
		"filteringCriteria.addressAndService.calledAddressValue: it is missing":       {inap.ETSICS1, &inap.ServiceFilteringResponse{Criteria: inap.Criteria{ServiceKey: key100, CallingAddress: caller}}},
		"messageID: only a lone message can have variable parts":                      {inap.ETSICS1, inband(inap.Message{ID: 1}, inap.Message{ID: 2, Parts: variableParts})},
		"variableParts.1.time: it takes 4 decimal digits":                             {inap.NTT1998, inband(inap.Message{Parts: []inap.VariablePart{{Time: "12*5"}}})},
		"fCIBillingChargingCharacteristics: the charge information takes 16 octets":   {inap.NTT1998, &inap.FurnishChargingInformation{NTT: &inap.CallRecordNTT{}}},
		"sendChargingInformation: sCIBillingChargingCharacteristics: it is missing":   {inap.TTC, &inap.SendChargingInformation{PartyToCharge: 1}},
		"sCIBillingChargingCharacteristics: the size is 101, not 2 to 100":            {inap.TTC, &inap.SendChargingInformation{Characteristics: inap.ChargingCharacteristics{Operator: inap.Octets(make([]byte, 97))}}},
		"tTCSpecificETChg.tTCSpecificEventTypeCharging: the value 5 is not defined":   {inap.TTC, &inap.EventNotificationCharging{Type: inap.ChargingEventType{TTC: 1 << 5}}},
		"the profile ttc has no callGap":                                              {inap.TTC, &inap.CallGap{}},
		"the argument is nil":                                                         {inap.TTC, nil},
		"connect: the value is a nil or foreign *inap.Connect":                        {inap.TTC, (*inap.Connect)(nil)},
		"connect: the value is a nil or foreign inap_test.impostor":                   {inap.TTC, impostor{}},
	} {
		b, err := c.profile.AppendArgument(append(make([]byte, 0, 256), 0xee), c.arg)
		require.ErrorContains(t, err, want)
		assert.Equal(t, []byte{0xee}, b, want)
	}
}

// What a profile lacks is left out, and what it always sends is filled in.
func TestOneValueInEachProfile(t *testing.T) {
	initialDP := &inap.InitialDP{ServiceKey: 5, DialledDigits: inap.National("12"), Details: inap.Details{
		TransmissionMedium: inap.Some(inap.MediumAudio), GenericNumbers: []inap.Number{inap.National("34")},
		CS1: &inap.DetailsCS1{HighLayerCompatibility: octets("9181")}, NTT: &inap.DetailsNTT{},
	}}
	report := &inap.EventReportBCSM{EventType: inap.OAbandon, Cause: normal, ExecutedSequence: inap.Some[uint8](3)}
	both := &inap.InitialDP{Details: inap.Details{BearerCapability: octets("8090"), TransmissionMedium: inap.Some(inap.MediumAudio)}}
	for _, c := range []struct {
		profile *inap.Profile
		vector
	}{
		{inap.TTC, vector{initialDP, `30{ 80:05 81:031021 bb{ 81:03 } bf1f{ 04:00031043 } }`}},
		{inap.ETSICS1, vector{initialDP, `30{ 80:05 97:9181 }`}},
		{inap.NTT1998, vector{initialDP, `30{ 80:05 81:031021 ab{ 80:00 81:00 } 8e:00 }`}},
		{inap.TTC, vector{both, `30{ 80:00 bb{ 80:8090 } }`}},
		{inap.TTC, vector{report, `30{ 80:0a a2{ b5{ 80:8290 } } }`}},
		{inap.ETSICS1, vector{report, `30{ 80:0a }`}},
		{inap.NTT1998, vector{report, `30{ 80:0a a5{` + extension("14", "80:03") + `} }`}},
		{inap.TTC, vector{&inap.ReleaseCall{}, `04:829f`}},
		{inap.TTC, vector{&inap.ReleaseCall{Segment: inap.InitialSegment, Cause: normal, Information: beep}, `04:8290`}},
		{inap.ETSICS1, vector{&inap.ReleaseCall{AllSegments: true}, `04:829f`}},
		{inap.TTC, vector{&inap.MoveLeg{Leg: 1}, `30{ a0{ 80:01 } }`}},
		{inap.ETSICS1, vector{&inap.ConnectToResource{Leg: 1}, `30{ 83: }`}},
	} {
		assert.Equal(t, wire(c.ber), must(c.profile.AppendArgument(nil, c.value)), c.ber)
	}
}

func TestResults(t *testing.T) {
	const op = inap.OpPromptAndCollectUserInformation
	for _, p := range []*inap.Profile{inap.ETSICS1, inap.NTT1998} {
		for digits, ber := range map[string]string{"1234": `80:002143`, "0*#": `80:20b00c`} {
			result := &inap.ReceivedInformation{Digits: digits}
			assert.Equal(t, wire(ber), must(p.AppendResult(nil, result)))
			assert.Equal(t, result, must(p.ParseResult(op, wire(ber))))
		}
		assert.Equal(t, &inap.ReceivedInformation{Digits: "12#"}, must(p.ParseResult(op, wire(`80:41313223`))), "IA5")
		for _, ber := range []string{``, `81:31`, `80:4078`, `80:6001`} {
			_, err := p.ParseResult(op, wire(ber))
			assert.Zero(t, refusal(t, err, ber).Code)
		}
	}
	assert.Equal(t, wire(`80:00`), must(inap.ETSICS1.AppendResult(nil, &inap.ReceivedInformation{})))
	assert.Len(t, must(inap.NTT1998.AppendResult(nil, &inap.ReceivedInformation{Digits: strings.Repeat("1", 20)})), 13)
	_, err := inap.NTT1998.AppendResult(nil, &inap.ReceivedInformation{Digits: strings.Repeat("1", 21)})
	require.ErrorContains(t, err, "digitsResponse: the size is 12, not 2 to 11")
	_, err = inap.TTC.AppendResult(nil, &inap.ReceivedInformation{})
	require.ErrorContains(t, err, "the profile ttc has no promptAndCollectUserInformation")

	assert.Empty(t, must(inap.TTC.AppendResult(nil, nil)))
	assert.Nil(t, must(inap.TTC.ParseResult(inap.OpMoveLeg, nil)))
	_, err = inap.TTC.ParseResult(inap.OpMoveLeg, wire(`30{ }`))
	assert.Equal(t, inap.Mistyped, refusal(t, err).Reason)
	_, err = inap.TTC.ParseResult(inap.OpConnect, nil)
	assert.Equal(t, inap.Undefined, refusal(t, err).Reason)
}

// errorVectors give each error its code, its parameter (named as Wireshark
// names it) and the profiles that have it.
var errorVectors = []struct {
	value    inap.Error
	code     inap.Code
	ber      string
	profiles string
}{
	{inap.Error{Code: inap.Cancelled}, 0, ``, "etsi-cs1"},
	{inap.Error{Code: inap.CancelFailed, Problem: inap.TooLate, Invoke: 5}, 1, `30{ problem/80|0,1,2|:01 operation/81:05 }`, "etsi-cs1 ntt-1998"},
	{inap.Error{Code: inap.ETCFailed}, 3, ``, "etsi-cs1 ttc ntt-transit ntt-local"},
	{inap.Error{Code: inap.ImproperCallerResponse}, 4, ``, "etsi-cs1 ntt-1998"},
	{inap.Error{Code: inap.MissingCustomerRecord}, 6, ``, everyProfile},
	{inap.Error{Code: inap.MissingParameter}, 7, ``, everyProfile},
	{inap.Error{Code: inap.ParameterOutOfRange}, 8, ``, everyProfile},
	{inap.Error{Code: inap.RequestedInfoError, Problem: inap.RequestedInfoNotAvailable}, 10, `PAR_requestedInfoError/0a|1,2|:02`, "etsi-cs1"},
	{inap.Error{Code: inap.SystemFailure, Problem: inap.EndUserFailure}, 11, `UnavailableNetworkResource/0a|0,1,2,3,4|:04`, everyProfile},
	{inap.Error{Code: inap.TaskRefused}, 12, `PAR_taskRefused/0a|0,1,2|:00`, everyProfile},
	{inap.Error{Code: inap.UnavailableResource}, 13, ``, "etsi-cs1 ntt-1998"},
	{inap.Error{Code: inap.UnexpectedComponentSequence}, 14, ``, everyProfile},
	{inap.Error{Code: inap.UnexpectedDataValue}, 15, ``, everyProfile},
	{inap.Error{Code: inap.UnexpectedParameter}, 16, ``, everyProfile},
	{inap.Error{Code: inap.UnknownLegID}, 17, ``, everyProfile},
	{inap.Error{Code: inap.ITCFailed}, -1, ``, "ttc ntt-transit ntt-local"},
}

const everyProfile = "ttc etsi-cs1 ntt-1998 ntt-transit ntt-local"

func TestErrors(t *testing.T) {
	for _, p := range inap.Profiles() {
		for _, v := range errorVectors {
			code, b, err := p.AppendError(nil, v.value)
			got, parseErr := p.ParseError(v.code, wire(v.ber))
			if !strings.Contains(v.profiles, p.String()) {
				require.Error(t, err, "%v %v", p, v.value)
				assert.Equal(t, inap.Undefined, refusal(t, parseErr).Reason)
				continue
			}
			require.NoError(t, err)
			require.NoError(t, parseErr)
			assert.Equal(t, v.code, code)
			assert.Equal(t, string(wire(v.ber)), string(b))
			assert.Equal(t, v.value, got)
		}
	}

	got, err := inap.TTC.ParseError(12, wire(`0a:03`))
	assert.Equal(t, inap.BadValue, refusal(t, err).Reason)
	assert.Equal(t, inap.Error{Code: inap.TaskRefused}, got)
	_, err = inap.TTC.ParseError(11, nil)
	assert.Equal(t, inap.Missing, refusal(t, err).Reason)
	_, _, err = inap.TTC.AppendError(nil, inap.Error{Code: inap.SystemFailure, Problem: 5})
	require.EqualError(t, err, "systemFailure: problem: the value 5 is not defined")
	_, _, err = inap.TTC.AppendError(nil, inap.Error{Code: 200})
	require.Error(t, err)
}

func TestDecodingAllocatesOnlyTheValue(t *testing.T) {
	for _, c := range []struct {
		op   inap.Operation
		ber  string
		want float64
	}{
		{inap.OpContinue, ``, 0},
		{inap.OpEventReportBCSM, `30{ 80:07 a3{ 81:02 } a4{ 80:01 } }`, 1},
		{inap.OpRequestReportBCSMEvent, `30{ a0{ ` + strings.Repeat(`30{ 80:07 81:00 a2{ 80:02 } } `, 9) + `} }`, 2},
		{inap.OpConnect, `30{ a0{ 04:` + destinationHex + ` } aa{ 30{ 02:63 a1{ 05: } } } }`, 3},
		{inap.OpInitialDP, `30{ 80:64 82:` + freephoneHex + ` 83:` + callerHex + ` 85:0a 9c:03 }`, 3},
	} {
		parameter := wire(c.ber)
		assert.InDelta(t, c.want, testing.AllocsPerRun(10, func() { must(inap.TTC.ParseArgument(c.op, parameter)) }), 0, c.op)
	}
}
