package decode

import (
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/isup"
)

// ISUP's parameters (Q.763 §3), in the words that INAP's fields have for them.

const (
	supervisionType isup.Code = 0x15
	rangeAndStatus  isup.Code = 0x16
	circuitState    isup.Code = 0x26
)

type isupParameter struct {
	name string
	// value gives what the parameter says. If it is nil or fails, hex is shown.
	value      func(b []byte) (value, note string, ok bool)
	indicators []indicator
	// japanese marks a code that is for national use, named as TTC uses it.
	japanese bool
}

// indicator is some bits of one octet. One without words is a flag, which is
// shown only if it is set.
type indicator struct {
	name  string
	octet int
	mask  byte
	words names
}

func (i indicator) of(b []byte) uint32 {
	return uint32(b[i.octet] & i.mask >> bits.TrailingZeros8(i.mask))
}

var (
	number = names{}

	nature       = indicator{"nature", 0, 0x7f, names{1: "subscriber", "unknown", "national", "international"}}
	plan         = indicator{"plan", 1, 0x70, names{1: "isdn", 3: "data", "telex", "private"}}
	presentation = indicator{"presentation", 1, 0x0c, names{"allowed", "restricted", "notAvailable"}}
	screening    = indicator{"screening", 1, 0x03, names{"userProvided", "userProvidedVerified", "userProvidedFailed", "networkProvided"}}
	barred       = indicator{"internalNetworkNumberBarred", 1, 0x80, nil}
	incomplete   = indicator{"incomplete", 1, 0x80, nil}

	called      = []indicator{nature, plan, barred}
	redirecting = []indicator{nature, plan, presentation}
	connected   = []indicator{nature, plan, presentation, screening}

	media      = octetNamed(0xff, names{0: "speech", 2: "64kUnrestricted", "audio", 6: "64kPreferred"})
	diversions = names{"unknown", "busy", "noReply", "unconditional", "deflectionDuringAlerting", "immediateDeflection", "notReachable"}
	methods    = names{"none", "passAlong", "sccp", "both"}
)

var isupParameters = map[isup.Code]isupParameter{
	isup.CalledPartyNumber:    {name: "calledPartyNumber", value: digitsAt(0, 2), indicators: called},
	isup.SubsequentNumber:     {name: "subsequentNumber", value: digitsAt(0, 1)},
	isup.CallingPartyNumber:   {name: "callingPartyNumber", value: digitsAt(0, 2), indicators: []indicator{nature, plan, incomplete, presentation, screening}},
	isup.RedirectingNumber:    {name: "redirectingNumber", value: digitsAt(0, 2), indicators: redirecting},
	0x0c:                      {name: "redirectionNumber", value: digitsAt(0, 2), indicators: called},
	isup.ConnectedNumber:      {name: "connectedNumber", value: digitsAt(0, 2), indicators: connected},
	isup.OriginalCalledNumber: {name: "originalCalledNumber", value: digitsAt(0, 2), indicators: redirecting},
	isup.LocationNumber:       {name: "locationNumber", value: digitsAt(0, 2), indicators: []indicator{nature, plan, barred, presentation, screening}},
	0x45:                      {name: "callTransferNumber", value: digitsAt(0, 2), indicators: connected},
	isup.CalledINNumber:       {name: "calledINNumber", value: digitsAt(0, 2), indicators: redirecting},
	isup.GenericNumber: {name: "genericNumber", value: digitsAt(1, 3), indicators: []indicator{
		{"qualifier", 0, 0xff, names{1: "additionalCalledNumber", 5: "additionalConnectedNumber", "additionalCallingPartyNumber", "additionalOriginalCalledNumber"}},
		nature.later(), plan.later(), incomplete.later(), presentation.later(), screening.later(),
	}},
	isup.GenericDigits: {name: "genericDigits", value: genericDigits, indicators: []indicator{{"type", 0, 0x1f, number}}},
	isup.CorrelationID: {name: "correlationID", value: genericDigits},

	isup.NatureOfConnectionIndicators: {name: "natureOfConnectionIndicators", indicators: []indicator{
		{"satellites", 0, 0x03, number}, {"continuityCheck", 0, 0x0c, names{"notRequired", "required", "onPreviousCircuit"}}, {"echoControl", 0, 0x10, nil},
	}},
	isup.ForwardCallIndicators: {name: "forwardCallIndicators", indicators: []indicator{
		{"international", 0, 0x01, nil}, {"endToEndMethod", 0, 0x06, methods}, {"interworking", 0, 0x08, nil}, {"endToEndInformation", 0, 0x10, nil},
		{"isupAllTheWay", 0, 0x20, nil}, {"isupPreference", 0, 0xc0, names{"preferred", "notRequired", "required"}}, {"isdnAccess", 1, 0x01, nil},
	}},
	isup.OptionalForwardCallIndicators: {name: "optionalForwardCallIndicators", indicators: []indicator{
		{"closedUserGroup", 0, 0x03, names{0: "none", 2: "outgoingAccess", "noOutgoingAccess"}}, {"segmented", 0, 0x04, nil}, {"connectedLineRequested", 0, 0x80, nil},
	}},
	isup.BackwardCallIndicators: {name: "backwardCallIndicators", indicators: []indicator{
		{"charge", 0, 0x03, names{"noIndication", "noCharge", "charge"}}, {"calledStatus", 0, 0x0c, names{"noIndication", "free", "connectWhenFree"}},
		{"calledCategory", 0, 0x30, names{"noIndication", "ordinary", "payphone"}}, {"endToEndMethod", 0, 0xc0, methods}, {"interworking", 1, 0x01, nil},
		{"endToEndInformation", 1, 0x02, nil}, {"isupAllTheWay", 1, 0x04, nil}, {"holding", 1, 0x08, nil}, {"isdnAccess", 1, 0x10, nil}, {"echoControl", 1, 0x20, nil},
	}},
	isup.OptionalBackwardCallIndicators: {name: "optionalBackwardCallIndicators", indicators: []indicator{
		{"inBandInformation", 0, 0x01, nil}, {"diversionMayOccur", 0, 0x02, nil}, {"segmented", 0, 0x04, nil}, {"mlppUser", 0, 0x08, nil},
	}},
	isup.RedirectionInformation: {name: "redirectionInformation", indicators: []indicator{
		{"redirecting", 0, 0x07, number}, {"originalReason", 0, 0xf0, diversions}, {"counter", 1, 0x07, number}, {"reason", 1, 0xf0, diversions},
	}},
	0x0e: {name: "informationRequestIndicators", indicators: []indicator{
		{"callingAddress", 0, 0x01, nil}, {"holding", 0, 0x02, nil}, {"callingCategory", 0, 0x08, nil}, {"charge", 0, 0x10, nil}, {"maliciousCall", 0, 0x80, nil},
	}},
	0x0f: {name: "informationIndicators", indicators: []indicator{
		{"callingAddress", 0, 0x03, names{0: "notIncluded", "notAvailable", 3: "included"}}, {"callingCategory", 0, 0x20, nil}, {"unsolicited", 0, 0x80, nil},
	}},
	isup.CauseIndicators: {name: "causeIndicators", value: cause, indicators: []indicator{
		{"location", 0, 0x0f, names{
			"user", "localPrivateNetwork", "localPublicNetwork", "transitNetwork", "remotePublicNetwork", "remotePrivateNetwork",
			7: "internationalNetwork", 10: "beyondInterworking",
		}},
		{"codingStandard", 0, 0x60, names{"itu", "iso", "national", "network"}},
	}},
	isup.EventInformation: {name: "eventInformation", indicators: []indicator{{"restricted", 0, 0x80, nil}}, value: octetNamed(0x7f, names{
		1: "alerting", "progress", "inBandInformation", "forwardedOnBusy", "forwardedOnNoReply", "forwardedUnconditionally",
	})},
	isup.CallingPartysCategory: {name: "callingPartysCategory", value: octetNamed(0xff, names{
		"unknown", "operatorFrench", "operatorEnglish", "operatorGerman", "operatorRussian", "operatorSpanish",
		10: "ordinary", "priority", "data", "test", 15: "payphone",
	})},
	isup.TransmissionMediumRequirement:      {name: "transmissionMediumRequirement", value: media},
	isup.TransmissionMediumRequirementPrime: {name: "transmissionMediumRequirementPrime", value: media},
	isup.TransmissionMediumUsed:             {name: "transmissionMediumUsed", value: media},
	isup.ContinuityIndicators:               {name: "continuityIndicators", value: octetNamed(0x01, names{"failed", "successful"})},
	isup.SuspendResumeIndicators:            {name: "suspendResumeIndicators", value: octetNamed(0x01, names{"subscriber", "network"})},
	isup.AutomaticCongestionLevel:           {name: "automaticCongestionLevel", value: octetNamed(0xff, number)},
	isup.HopCounter:                         {name: "hopCounter", value: octetNamed(0x1f, number)},
	isup.PropagationDelayCounter:            {name: "propagationDelayCounter", value: milliseconds},
	0x2d:                                    {name: "callHistoryInformation", value: milliseconds},
	isup.UIDActionIndicators:                {name: "uidActionIndicators", indicators: []indicator{{"throughConnect", 0, 0x01, nil}, {"stopT9", 0, 0x02, nil}}},
	isup.UIDCapabilityIndicators:            {name: "uidCapabilityIndicators", indicators: []indicator{{"throughConnect", 0, 0x01, nil}, {"stopT9", 0, 0x02, nil}}},
	supervisionType:                         {name: "supervisionType", value: octetNamed(0x03, names{"maintenance", "hardwareFailure"})},
	rangeAndStatus:                          {name: "rangeAndStatus", value: circuitRange},

	isup.EmergencyCallIndicator:     {name: "emergencyCallIndicator", japanese: true},
	isup.CarrierInformationTransfer: {name: "carrierInformationTransfer", japanese: true},
	isup.ChargeInformationDelay:     {name: "chargeInformationDelay", japanese: true},
	isup.AdditionalPartysCategory:   {name: "additionalPartysCategory", japanese: true},
	isup.CauseOfNoID:                {name: "causeOfNoID", japanese: true},
	isup.ContractorNumber:           {name: "contractorNumber", japanese: true},
	isup.ChargeAreaInformation:      {name: "chargeAreaInformation", japanese: true},
}

// opaqueParameters are the rest of Q.763 table 5. Their contents are shown as hex.
var opaqueParameters = map[isup.Code]string{
	0x01: "callReference", 0x03: "accessTransport", 0x0d: "connectionRequest", 0x18: "facilityIndicator",
	0x1a: "closedUserGroupInterlockCode", 0x1d: "userServiceInformation", 0x1e: "signallingPointCode",
	0x20: "userToUserInformation", 0x23: "transitNetworkSelection", 0x25: "circuitAssignmentMap", circuitState: "circuitStateIndicator",
	0x2a: "userToUserIndicators", 0x2b: "originationISCPointCode", 0x2c: "genericNotificationIndicator",
	0x2e: "accessDeliveryInformation", 0x2f: "networkSpecificFacility", 0x30: "userServiceInformationPrime",
	0x32: "remoteOperations", 0x33: "serviceActivation", 0x34: "userTeleserviceInformation", 0x36: "callDiversionInformation",
	0x37: "echoControlInformation", 0x38: "messageCompatibilityInformation", 0x39: "parameterCompatibilityInformation",
	0x3a: "mlppPrecedence", 0x3b: "mcidRequestIndicators", 0x3c: "mcidResponseIndicators", 0x40: "redirectionNumberRestriction",
	0x43: "callTransferReference", 0x44: "loopPreventionIndicators", 0x4b: "ccss", 0x4c: "forwardGVNS", 0x4d: "backwardGVNS",
	0x4e: "redirectCapability", 0x5b: "networkManagementControls", 0x66: "scfID", 0x6e: "callDiversionTreatmentIndicators",
	0x70: "callOfferingTreatmentIndicators", 0x71: "chargedPartyIdentification", 0x72: "conferenceTreatmentIndicators",
	0x73: "displayInformation", 0x77: "redirectCounter", 0x78: "applicationTransport", 0x79: "collectCallRequest",
}

// later is the same indicator in a generic number, which begins with a qualifier.
func (i indicator) later() indicator {
	i.octet++
	return i
}

func describeISUP(p isup.Parameter, inJapan bool) inap.Field {
	t, b := isupParameters[p.Code], []byte(p.Value)
	f := inap.Field{Name: cmp.Or(t.name, opaqueParameters[p.Code]), Value: hex.EncodeToString(b)}
	switch {
	case f.Name == "":
		f.Name = fmt.Sprintf("parameter 0x%02x", uint8(p.Code))
	case t.japanese && !inJapan:
		f.Note = fmt.Sprintf("national parameter 0x%02x, as TTC names it", uint8(p.Code))
	case t.value != nil:
		value, note, ok := t.value(b)
		if !ok {
			f.Note = "unreadable"
			return f
		}
		f.Value, f.Note = value, note
	}
	for _, i := range t.indicators {
		switch {
		case i.octet >= len(b):
		case i.words != nil:
			f.Fields = append(f.Fields, inap.Field{Name: i.name, Value: i.words.of(i.of(b))})
		case i.of(b) != 0:
			f.Fields = append(f.Fields, inap.Field{Name: i.name, Value: "true"})
		}
	}
	return f
}

// addressSignals are written as in [inap.Number].
const addressSignals = "0123456789A*#DEF"

// digitsAt reads the digits from index start on. Octet odd has the odd indicator.
func digitsAt(odd, start int) func([]byte) (string, string, bool) {
	return func(b []byte) (string, string, bool) {
		if len(b) < start {
			return "", "", false
		}
		return cmp.Or(packedDigits(b[start:], 2*len(b[start:])-int(b[odd]>>7), addressSignals), "none"), "", true
	}
}

func genericDigits(b []byte) (value, note string, ok bool) {
	const odd, ia5 = 1, 2
	switch scheme := littleEndian(b, 0, 1) >> 5; {
	case len(b) < 2:
		return "", "", false
	case scheme <= odd:
		return packedDigits(b[1:], 2*len(b[1:])-scheme, addressSignals), "", true
	case scheme == ia5:
		return strconv.Quote(string(b[1:])), "", true
	}
	return hex.EncodeToString(b[1:]), "binary", true
}

func octetNamed(mask byte, words names) func([]byte) (string, string, bool) {
	return func(b []byte) (string, string, bool) {
		return words.of(uint32(littleEndian(b, 0, 1) & int(mask))), "", len(b) == 1
	}
}

func milliseconds(b []byte) (value, note string, ok bool) {
	if len(b) != 2 {
		return "", "", false
	}
	return strconv.Itoa(int(binary.BigEndian.Uint16(b))), "ms", true
}

func cause(b []byte) (value, note string, ok bool) {
	at := 2 - littleEndian(b, 0, 1)>>7 // the recommendation may come first (Q.850 §2.1)
	if at >= len(b) {
		return "", "", false
	}
	c := inap.Cause(b[at] & 0x7f)
	value = strconv.Itoa(int(c))
	var notes []string
	if words := c.String(); words != "cause "+value {
		notes = append(notes, words)
	}
	if diagnostic := b[at+1:]; len(diagnostic) > 0 {
		notes = append(notes, "diagnostic "+hex.EncodeToString(diagnostic))
	}
	return value, strings.Join(notes, "; "), true
}

// circuitRange counts the circuits, which are one more than the range (§3.43).
func circuitRange(b []byte) (value, note string, ok bool) {
	if len(b) == 0 {
		return "", "", false
	}
	if note = fmt.Sprint(int(b[0])+1, " circuits"); len(b) > 1 {
		note += "; status " + hex.EncodeToString(b[1:])
	}
	return strconv.Itoa(int(b[0])), note, true
}
