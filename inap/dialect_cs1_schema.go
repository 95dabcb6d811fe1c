package inap

import (
	"slices"

	"github.com/gossf/gossf/internal/asn"
	"github.com/gossf/gossf/internal/ber"
)

// The ASN.1 of [ETSICS1]: its data types, call control and user interaction.

// CS-1 leaves most bounds to the network. These are ours, wide enough that no
// network's own should exceed them.
const (
	cs1LongestNumber = 32  // octets: 60 digits
	cs1LongestDigits = 128 // octets: 127 collected digits, even in IA5
	cs1LongestString = 255 // octets: the most that an ISUP parameter holds
	cs1LongestList   = 64
)

var (
	cs1AlertingPattern           = octets(3, 3)
	cs1CalledPartyNumber         = number(calledFormat, 2, cs1LongestNumber)
	cs1CallingPartyNumber        = number(callingFormat, 2, cs1LongestNumber)
	cs1Cause                     = cause(cs1LongestString)
	cs1CorrelationID             = octets(1, cs1LongestNumber)
	cs1DestinationRoutingAddress = asn.SequenceOf(1, 1, cs1CalledPartyNumber)
	cs1GenericNumber             = number(genericFormat, 3, cs1LongestNumber)
	cs1LocationNumber            = number(locationFormat, 2, cs1LongestNumber)
	cs1OperatorOctets            = asn.Opaque[Octets](0, cs1LongestString).Private()
	cs1RedirectingNumber         = number(redirectingFormat, 2, cs1LongestNumber)

	cs1EventTypeBCSM = eventTypeBCSM(OrigAttemptAuthorized, CollectedInfo, AnalysedInformation, RouteSelectFailure,
		OCalledPartyBusy, ONoAnswer, OAnswer, OMidCall, ODisconnect, OAbandon,
		TermAttemptAuthorized, TBusy, TNoAnswer, TAnswer, TMidCall, TDisconnect, TAbandon)
)

var cs1InitialDP = asn.Sequence(
	asn.Required("serviceKey", 0, serviceKey, func(a *idp) *ServiceKey { return &a.ServiceKey }),
	asn.Optional("calledPartyNumber", 2, cs1CalledPartyNumber, func(a *idp) *Number { return &a.CalledPartyNumber }),
	asn.Optional("callingPartyNumber", 3, cs1CallingPartyNumber, func(a *idp) *Number { return &a.CallingPartyNumber }),
	asn.Optional("callingPartysCategory", 5, callingPartysCategory, func(a *idp) *Optional[Category] { return &a.CallingPartysCategory }),
	asn.Optional("cGEncountered", 7, optional(asn.Renumbered(asn.Names{1: "manualCGencountered", 2: "scpOverload"},
		[]GapControl{1: ManuallyInitiated, 2: SCPOverloaded})), func(a *idp) *Optional[GapControl] { return &a.GapEncountered }),
	asn.Optional("iPSSPCapabilities", 8, cs1OperatorOctets, func(a *idp) *Octets { return &a.IPSSPCapabilities }),
	asn.Optional("iPAvailable", 9, cs1OperatorOctets, func(a *idp) *Octets { return &a.IPAvailable }),
	asn.Behind(detailsCS1, asn.Optional("locationNumber", 10, cs1LocationNumber, func(d *DetailsCS1) *Number { return &d.LocationNumber })),
	asn.Optional("originalCalledPartyID", 12, cs1RedirectingNumber, func(a *idp) *Number { return &a.OriginalCalledPartyID }),
	noExtensions[idp](15),
	asn.Behind(detailsCS1, asn.Optional("highLayerCompatibility", 23, octets(2, 2), func(d *DetailsCS1) *Octets { return &d.HighLayerCompatibility })),
	asn.Behind(detailsCS1, asn.Optional("serviceInteractionIndicators", 24, cs1OperatorOctets, func(d *DetailsCS1) *Octets { return &d.ServiceInteractionIndicators })),
	asn.Optional("additionalCallingPartyNumber", 25, cs1AdditionalCallingPartyNumber, func(a *idp) *[]Number { return &a.GenericNumbers }),
	asn.Optional("forwardCallIndicators", 26, forwardCallIndicators, func(a *idp) *Octets { return &a.ForwardCallIndicators }),
	asn.Optional("bearerCapability", 27, asn.Choice(
		asn.Alternative("bearerCap", 0, octets(2, 11), func(a *idp) *Octets { return &a.BearerCapability }),
	), asn.Self),
	asn.Optional("eventTypeBCSM", 28, cs1EventTypeBCSM, func(a *idp) *DP { return &a.EventType }),
	asn.Optional("redirectingPartyID", 29, cs1RedirectingNumber, func(a *idp) *Number { return &a.RedirectingPartyID }),
	asn.Optional("redirectionInformation", 30, redirectionInformation, func(a *idp) *Octets { return &a.RedirectionInformation }),
)

func detailsCS1(a *idp) **DetailsCS1 { return &a.CS1 }

// cs1AdditionalCallingPartyNumber is one of a list of generic numbers. Its tag
// says which, whatever qualifier the peer gave it.
var cs1AdditionalCallingPartyNumber = func() asn.Type[[]Number] {
	coding := additionalFormat.coding()
	coding.Parse = func(contents []byte, n *Number) error {
		err := additionalFormat.parse(contents, n)
		n.Qualifier = AdditionalCallingPartyNumber
		return err
	}
	return asn.One(asn.String(3, cs1LongestNumber, coding), func(numbers []Number) int {
		return slices.IndexFunc(numbers, func(n Number) bool { return n.Qualifier == AdditionalCallingPartyNumber })
	})
}()

var cs1Connect = asn.Sequence(
	asn.Required("destinationRoutingAddress", 0, cs1DestinationRoutingAddress, func(a *Connect) *[]Number { return &a.DestinationRoutingAddress }),
	asn.Dispensable("alertingPattern", 1, cs1AlertingPattern, func(a *Connect) *Octets { return &a.AlertingPattern }),
	asn.Optional("correlationID", 2, cs1CorrelationID, func(a *Connect) *Octets { return &a.CorrelationID }),
	asn.Behind(connectCS1, asn.Optional("cutAndPaste", 3, optional(asn.Integer[uint8](0, 22)), func(c *ConnectCS1) *Optional[uint8] { return &c.CutAndPaste })),
	asn.Dispensable("originalCalledPartyID", 6, cs1RedirectingNumber, func(a *Connect) *Number { return &a.OriginalCalledPartyID }),
	asn.Behind(connectCS1, asn.Optional("routeList", 7, asn.SequenceOf(1, 3, cs1OperatorOctets), func(c *ConnectCS1) *[]Octets { return &c.RouteList })),
	asn.Optional("scfID", 8, cs1OperatorOctets, func(a *Connect) *Octets { return &a.SCFID }),
	noExtensions[Connect](10),
	asn.Behind(connectCS1, asn.Dispensable("serviceInteractionIndicators", 26, cs1OperatorOctets, func(c *ConnectCS1) *Octets { return &c.ServiceInteractionIndicators })),
	asn.Behind(connectCS1, asn.Dispensable("callingPartyNumber", 27, cs1CallingPartyNumber, func(c *ConnectCS1) *Number { return &c.CallingPartyNumber })),
	asn.Behind(connectCS1, asn.Optional("callingPartysCategory", 28, callingPartysCategory, func(c *ConnectCS1) *Optional[Category] { return &c.CallingPartysCategory })),
	asn.Dispensable("redirectingPartyID", 29, cs1RedirectingNumber, func(a *Connect) *Number { return &a.RedirectingPartyID }),
	asn.Dispensable("redirectionInformation", 30, redirectionInformation, func(a *Connect) *Octets { return &a.RedirectionInformation }),
)

func connectCS1(a *Connect) **ConnectCS1 { return &a.CS1 }

type ica = InitiateCallAttempt

var cs1InitiateCallAttempt = asn.Sequence(
	asn.Required("destinationRoutingAddress", 0, cs1DestinationRoutingAddress, func(a *ica) *[]Number { return &a.DestinationRoutingAddress }),
	asn.Dispensable("alertingPattern", 1, cs1AlertingPattern, func(a *ica) *Octets { return &a.AlertingPattern }),
	noExtensions[ica](4),
	asn.Dispensable("serviceInteractionIndicators", 29, cs1OperatorOctets, func(a *ica) *Octets { return &a.ServiceInteractionIndicators }),
	asn.Dispensable("callingPartyNumber", 30, cs1CallingPartyNumber, func(a *ica) *Number { return &a.CallingPartyNumber }),
)

var cs1RequestReportBCSMEvent = requestReportBCSMEvent(asn.SequenceOfKnown(1, cs1LongestList, bcsmEvent(cs1EventTypeBCSM,
	asn.Optional("dPSpecificCriteria", 30, asn.Choice(
		asn.Alternative("numberOfDigits", 0, asn.Integer[uint8](1, 255), func(e *BCSMEvent) *uint8 { return &e.NumberOfDigits }),
		asn.Alternative("applicationTimer", 1, applicationTimer, func(e *BCSMEvent) *Optional[Seconds] { return &e.ApplicationTimer }),
	), asn.Self),
), isVendorEvent), asn.Unbounded)

// isVendorEvent reports whether a BCSMEvent has a negative type, as vendors'
// own events do. Such an event never occurs here, and refusing it would cost
// the service the standard events that come with it.
func isVendorEvent(fields []byte) bool {
	eventType, _, err := ber.Read(fields)
	if err != nil || eventType.Tag != ber.Context {
		return false
	}
	value, err := eventType.Int()
	return err == nil && value < 0
}

var cs1EventSpecificInformationBCSM = asn.Choice(
	specificInfo("collectedInfoSpecificInfo", 0, CollectedInfo, cs1ReportedNumber),
	specificInfo("analyzedInfoSpecificInfo", 1, AnalysedInformation, cs1ReportedNumber),
	specificInfo("routeSelectFailureSpecificInfo", 2, RouteSelectFailure, reportedCause("failureCause", cs1Cause)),
	specificInfo("oCalledPartyBusySpecificInfo", 3, OCalledPartyBusy, reportedCause("busyCause", cs1Cause)),
	specificInfo("oNoAnswerSpecificInfo", 4, ONoAnswer),
	specificInfo("oAnswerSpecificInfo", 5, OAnswer),
	specificInfo("oMidCallSpecificInfo", 6, OMidCall),
	specificInfo("oDisconnectSpecificInfo", 7, ODisconnect, reportedCause("releaseCause", cs1Cause)),
	specificInfo("tCalledPartyBusySpecificInfo", 8, TBusy, reportedCause("busyCause", cs1Cause)),
	specificInfo("tNoAnswerSpecificInfo", 9, TNoAnswer),
	specificInfo("tAnswerSpecificInfo", 10, TAnswer),
	specificInfo("tMidCallSpecificInfo", 11, TMidCall),
	specificInfo("tDisconnectSpecificInfo", 12, TDisconnect, reportedCause("releaseCause", cs1Cause)),
)

var cs1ReportedNumber = asn.Required("calledPartyNumber", 0, cs1CalledPartyNumber, func(a *erb) *Number { return &a.CalledPartyNumber })

var cs1ResetTimer = asn.Sequence(
	asn.Ignored[ResetTimer]("timerID", 0, asn.Enumerated[uint8](asn.Names{"tssf"})),
	asn.Required("timervalue", 1, integer4[Seconds](), func(a *ResetTimer) *Seconds { return &a.Value }),
	noExtensions[ResetTimer](2),
)

var cs1EstablishTemporaryConnection = asn.Sequence(
	asn.Required("assistingSSPIPRoutingAddress", 0, cs1GenericNumber, func(a *etc) *Number { return &a.Address }),
	asn.Optional("correlationID", 1, cs1CorrelationID, func(a *etc) *Octets { return &a.CorrelationID }),
	asn.Optional("scfID", 3, cs1OperatorOctets, func(a *etc) *Octets { return &a.SCFID }),
	noExtensions[etc](4),
	asn.Dispensable("serviceInteractionIndicators", 30, cs1OperatorOctets, func(a *etc) *Octets { return &a.ServiceInteractionIndicators }),
)

type ari = AssistRequestInstructions

var cs1AssistRequestInstructions = asn.Sequence(
	asn.Required("correlationID", 0, cs1CorrelationID, func(a *ari) *Octets { return &a.CorrelationID }),
	asn.Optional("iPAvailable", 1, cs1OperatorOctets, func(a *ari) *Octets { return &a.IPAvailable }),
	asn.Optional("iPSSPCapabilities", 2, cs1OperatorOctets, func(a *ari) *Octets { return &a.IPSSPCapabilities }),
	noExtensions[ari](3),
)

var cs1ConnectToResource = asn.Sequence(
	asn.Required("resourceAddress", asn.Untagged, asn.Choice(
		asn.Alternative("ipRoutingAddress", 0, cs1CalledPartyNumber, func(a *ConnectToResource) *Number { return &a.Address }),
		resourceLeg.ReceiveOnly(), // ITU-T's alternative, which SCPs in service send
		noResource,
	), asn.Self),
	noExtensions[ConnectToResource](4),
	asn.Dispensable("serviceInteractionIndicators", 30, cs1OperatorOctets, func(a *ConnectToResource) *Octets { return &a.ServiceInteractionIndicators }),
)

var cs1PromptAndCollect = promptAndCollect(cs1InformationToSend, noExtensions[pc](3),
	asn.Optional("firstDigitTimeOut", 5, digitTimeOut, firstDigitTimeOut),
	asn.Optional("interDigitTimeOut", 6, digitTimeOut, interDigitTimeOut),
	errorTreatment("stdErrorAndInfo", "help", "repeatPrompt"),
	interruptableAnnInd,
	asn.Default("voiceInformation", 9, asn.Boolean, func(c *CollectedDigits) *bool { return &c.VoiceInformation }, false),
	asn.Default("voiceBack", 10, asn.Boolean, func(c *CollectedDigits) *bool { return &c.VoiceBack }, false),
)

var cs1InformationToSend = asn.Choice(
	inbandInfo("inbandInfo", cs1MessageID),
	tone(asn.Optional("duration", 1, toneDuration, func(t *Tone) *Optional[Seconds] { return &t.Duration })),
	asn.Alternative("displayInformation", 2, asn.IA5String(1, cs1LongestString).Private(), func(i *InformationToSend) *string { return &i.Display }),
)

var cs1MessageID = asn.Choice(
	asn.Alternative("elementaryMessageID", 0, asn.One(elementaryMessageID, lone), messages).If(func(i *InbandInfo) bool { return !hasParts(i) }),
	asn.Alternative("text", 1, asn.Sequence(
		asn.Required("messageContent", 0, asn.IA5String(1, cs1LongestString).Private(), func(i *InbandInfo) *string { return &i.Text }),
		asn.Dispensable("attributes", 1, cs1OperatorOctets, func(i *InbandInfo) *Octets { return &i.Attributes }),
	), asn.Self),
	asn.Alternative("elementaryMessageIDs", 29, asn.SequenceOf(1, cs1LongestList, elementaryMessageID), messages).If(func(i *InbandInfo) bool { return !hasParts(i) }),
	asn.Alternative("variableMessage", 30, asn.One(asn.Sequence(
		asn.Required("elementaryMessageID", 0, elementaryMessageID, asn.Self),
		asn.Required("variableParts", 1, asn.SequenceOf(1, 5, variablePart(genericDigits(2, cs1LongestDigits))), messageParts),
	), lone), messages),
).Where("only a lone message can have variable parts", func(i *InbandInfo) bool { return len(i.Messages) == 1 || !hasParts(i) })

func lone[T any](list []T) int {
	if len(list) == 1 {
		return 0
	}
	return -1
}

func hasParts(i *InbandInfo) bool {
	return slices.ContainsFunc(i.Messages, func(m Message) bool { return len(m.Parts) > 0 })
}
