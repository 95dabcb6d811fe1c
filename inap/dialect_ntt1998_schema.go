package inap

import "github.com/gossf/gossf/internal/asn"

// The ASN.1 of [NTT1998]: its data types, call control and user interaction.

// The data types of §4.1, with the bounds of §4.5.

const nttNumOfExtensions = 2

func nttExtensions[S any](tag asn.Tag, known ...asn.Field[S]) asn.Field[S] {
	return asn.Extensions(tag, nttNumOfExtensions, known...)
}

var (
	nttAuthenticationCategory       = asn.Enumerated[AuthenticationCategory](asn.Names{1: "nTT"})
	nttCallSegmentID                = asn.Integer[SegmentID](1, 127)
	nttCalledPartyNumber            = number(calledFormat, 2, 16)
	nttCalledUserPartyNumber        = number(calledFormat, 2, 12)
	nttCallingPartyNumber           = number(callingFormat, 2, 12)
	nttCallingUserPartyNumber       = number(callingFormat, 2, 10)
	nttCause                        = cause(34)
	nttDPAssignment                 = optional(asn.Enumerated[DPAssignment](asn.Names{0: "individualLine", 2: "officeBased"}))
	nttDigits                       = genericDigits(2, 11)
	nttISDNAccessRelatedInformation = octets(0, asn.Unbounded).Private()
	nttOriginalCalledPartyID        = number(redirectingFormat, 2, 10)
	nttServiceKey                   = asn.Octet[ServiceKey](-128, 127, nil)
	nttTerminalEncipherKey          = octets(8, 8).Private()
	nttTransitNetworkSelection      = octets(2, 3)

	nttEventTypeBCSM = eventTypeBCSM(AnalysedInformation, RouteSelectFailure, OMidCall, ODisconnect, OAbandon,
		TermAttemptAuthorized, TAnswer, OrigAttempt, PresentationFailure)

	nttPSubscriberData = optional(asn.Sequence(
		asn.Default("subscriberClass", 0, asn.Enumerated[SubscriberClass](asn.Names{"gN", "uR", "sUR"}),
			func(s *PHSSubscriber) *SubscriberClass { return &s.Class }, ClassOrdinary),
		asn.Default("traceCallIndication", 1, asn.Boolean, func(s *PHSSubscriber) *bool { return &s.TraceCall }, false),
	))
)

var nttInitialDP = asn.Sequence(
	asn.Always("serviceKey", 0, nttServiceKey, func(a *idp) *ServiceKey { return &a.ServiceKey }),
	asn.Optional("dialledDigits", 1, nttCalledPartyNumber, func(a *idp) *Number { return &a.DialledDigits }),
	asn.Optional("calledPartyNumber", 2, nttCalledPartyNumber, func(a *idp) *Number { return &a.CalledPartyNumber }),
	asn.Optional("callingPartyNumber", 3, nttCallingPartyNumber, func(a *idp) *Number { return &a.CallingPartyNumber }),
	asn.Optional("callingPartysCategory", 5, callingPartysCategory, func(a *idp) *Optional[Category] { return &a.CallingPartysCategory }),
	asn.Always("miscCallInfo", 11, asn.Sequence(
		asn.Required("messageType", 0, messageType, func(a *idp) *bool { return &a.Notification }),
		asn.Always("dpAssignment", 1, nttDPAssignment, func(a *idp) *Optional[DPAssignment] { return &a.Assignment }),
	), asn.Self),
	asn.Optional("originalCalledPartyID", 12, nttOriginalCalledPartyID, func(a *idp) *Number { return &a.OriginalCalledPartyID }),
	asn.Always("terminalType", 14, terminalType, func(a *idp) *Optional[TerminalType] { return &a.TerminalType }),
	nttExtensions(15, asn.Behind(func(a *idp) **DetailsNTT { return &a.NTT }, nttInitialDPExtension)),
	asn.Optional("forwardCallIndicators", 26, forwardCallIndicators, func(a *idp) *Octets { return &a.ForwardCallIndicators }),
	asn.Optional("bearerCapability", 27, asn.Choice(
		asn.Alternative("bearerCap", 0, octets(2, 11), func(a *idp) *Octets { return &a.BearerCapability }),
	), asn.Self),
	asn.Optional("eventTypeBCSM", 28, nttEventTypeBCSM, func(a *idp) *DP { return &a.EventType }),
	asn.Optional("redirectingPartyID", 29, number(redirectingFormat, 2, 10), func(a *idp) *Number { return &a.RedirectingPartyID }),
	asn.Optional("redirectionInformation", 30, redirectionInformation, func(a *idp) *Octets { return &a.RedirectionInformation }),
)

var nttInitialDPExtension = asn.Extension("initialDPExtension", 22, asn.Sequence(
	asn.Optional("iSDNAccessRelatedInformation", 0, nttISDNAccessRelatedInformation, func(d *DetailsNTT) *Octets { return &d.ISDNAccessRelatedInformation }),
	asn.Optional("inServiceDomainID", 2, asn.SequenceOfOne(optional(octet)), func(d *DetailsNTT) *Optional[uint8] { return &d.InServiceDomainID }),
	asn.Optional("inServiceInteractionAttributes", 3, octets(4, 4), func(d *DetailsNTT) *Octets { return &d.InServiceInteractionAttributes }),
	asn.Optional("executingNonInServicesList", 4, asn.SequenceOf(1, 15, asn.Choice(
		asn.Alternative("lSServiceID", 0, asn.EnumeratedUpTo[uint8](45), serviceID).When(func(s *NonINService) bool { return !s.Centrex }),
		asn.Alternative("cESServiceID", 1, flag(asn.At(asn.EnumeratedUpTo[uint8](67), serviceID), func(s *NonINService) *bool { return &s.Centrex }), asn.Self),
	)), func(d *DetailsNTT) *[]NonINService { return &d.ExecutingNonInServices }),
	asn.Optional("calledUserPartyNumber", 5, nttCalledUserPartyNumber, func(d *DetailsNTT) *Number { return &d.CalledUserPartyNumber }),
	asn.Optional("callingUserPartyNumber", 6, nttCallingUserPartyNumber, func(d *DetailsNTT) *Number { return &d.CallingUserPartyNumber }),
	asn.Optional("transitNetworkSelection", 7, nttTransitNetworkSelection, func(d *DetailsNTT) *Octets { return &d.TransitNetworkSelection }),
	asn.Optional("natureOfConnectionIndicators", 9, octets(1, 1), func(d *DetailsNTT) *Octets { return &d.NatureOfConnectionIndicators }),
	asn.Optional("redirectingUserPartyNumber", 10, nttCallingUserPartyNumber, func(d *DetailsNTT) *Number { return &d.RedirectingUserPartyNumber }),
	asn.Optional("originalCalledUserPartyNumber", 11, nttCalledUserPartyNumber, func(d *DetailsNTT) *Number { return &d.OriginalCalledUserPartyNumber }),
	asn.Optional("interSwitchHandOverIndicator", 12, octets(1, 31).Private(), func(d *DetailsNTT) *Octets { return &d.InterSwitchHandOverIndicator }),
	asn.Optional("additionalTypeOfUser", 13, asn.SequenceOf(1, 8, asn.Choice(
		typeOfUser("fixedTypeOne", 0, FixedTypeOne),
		typeOfUser("mobileTypeOne", 1, MobileTypeOne),
		typeOfUser("mobileTypeTwo", 2, MobileTypeTwo),
		typeOfUser("nTTLongDistanceTypeOne", 3, LongDistanceTypeOne),
	)), func(d *DetailsNTT) *[]TypeOfUser { return &d.AdditionalTypeOfUser }),
	asn.Optional("secondNetworkFunctionType", 14, octets(2, 2), func(d *DetailsNTT) *Octets { return &d.SecondNetworkFunctionType }),
))

func serviceID(s *NonINService) *uint8 { return &s.ID }

func typeOfUser(name string, tag asn.Tag, kind UserKind) asn.Field[TypeOfUser] {
	return asn.Discriminated(asn.Alternative(name, tag, octet, func(t *TypeOfUser) *uint8 { return &t.Value }),
		func(t *TypeOfUser) *UserKind { return &t.Kind }, kind)
}

var nttConnect = asn.Sequence(
	asn.Required("destinationRoutingAddress", 0, asn.SequenceOf(1, 3, nttCalledPartyNumber), func(a *Connect) *[]Number { return &a.DestinationRoutingAddress }),
	asn.Dispensable("alertingPattern", 1, octets(1, 1), func(a *Connect) *Octets { return &a.AlertingPattern }),
	asn.Optional("iSDNAccessRelatedInformation", 5, nttISDNAccessRelatedInformation, func(a *Connect) *Octets { return &a.ISDNAccessRelatedInformation }),
	asn.Dispensable("originalCalledPartyID", 6, nttOriginalCalledPartyID, func(a *Connect) *Number { return &a.OriginalCalledPartyID }),
	nttExtensions(10, asn.Behind(connectNTT, asn.Extension("connectExtension", 20, asn.Sequence(
		asn.Optional("networkFunctionType", 0, octets(1, 1), func(c *ConnectNTT) *Octets { return &c.NetworkFunctionType }),
		asn.Optional("transitNetworkSelection", 1, nttTransitNetworkSelection, func(c *ConnectNTT) *Octets { return &c.TransitNetworkSelection }),
		asn.Optional("calledUserPartyNumber", 2, nttCalledUserPartyNumber, func(c *ConnectNTT) *Number { return &c.CalledUserPartyNumber }),
		asn.Optional("authenticationCategory", 4, nttAuthenticationCategory, func(c *ConnectNTT) *AuthenticationCategory { return &c.Terminal.Authentication }),
		asn.Optional("calledTerminalEncipherKey", 5, nttTerminalEncipherKey, func(c *ConnectNTT) *Octets { return &c.Terminal.EncipherKey }),
		asn.Optional("pSubscriberData", 6, nttPSubscriberData, func(c *ConnectNTT) *Optional[PHSSubscriber] { return &c.Terminal.Subscriber }),
		asn.Dispensable("redirectingUserPartyNumber", 8, nttCallingUserPartyNumber, func(c *ConnectNTT) *Number { return &c.RedirectingUserPartyNumber }),
		asn.Dispensable("originalCalledUserPartyNumber", 9, nttCalledUserPartyNumber, func(c *ConnectNTT) *Number { return &c.OriginalCalledUserPartyNumber }),
		asn.Optional("secondNetworkFunctionType", 11, octets(2, 2), func(c *ConnectNTT) *Octets { return &c.SecondNetworkFunctionType }),
	)))),
	asn.Behind(connectNTT, asn.Dispensable("forwardCallIndicators", 13, forwardCallIndicators, func(c *ConnectNTT) *Octets { return &c.ForwardCallIndicators })),
)

type ao = AuthorizeOrigination

var nttAuthorizeOrigination = asn.Sequence(
	asn.Optional("callingTerminalEncipherKey", 0, nttTerminalEncipherKey, func(a *ao) *Octets { return &a.Terminal.EncipherKey }),
	asn.Optional("authenticationCategory", 1, nttAuthenticationCategory, func(a *ao) *AuthenticationCategory { return &a.Terminal.Authentication }),
	asn.Optional("pSubscriberData", 2, nttPSubscriberData, func(a *ao) *Optional[PHSSubscriber] { return &a.Terminal.Subscriber }),
	asn.Dispensable("originalCalledPartyID", 7, nttOriginalCalledPartyID, func(a *ao) *Number { return &a.OriginalCalledPartyID }),
	asn.Dispensable("natureOfConnectionIndicators", 9, octets(1, 1), func(a *ao) *Octets { return &a.NatureOfConnectionIndicators }),
	asn.Optional("iSDNAccessRelatedInformation", 10, nttISDNAccessRelatedInformation, func(a *ao) *Octets { return &a.ISDNAccessRelatedInformation }),
	asn.Optional("transitNetworkSelection", 11, nttTransitNetworkSelection, func(a *ao) *Octets { return &a.TransitNetworkSelection }),
	nttExtensions[ao](12),
	asn.Dispensable("forwardCallIndicators", 13, forwardCallIndicators, func(a *ao) *Octets { return &a.ForwardCallIndicators }),
).Omissible()

var nttEventReportBCSM = eventReportBCSM(nttEventTypeBCSM,
	asn.Choice(
		specificInfo("routeSelectFailureSpecificInfo", 2, RouteSelectFailure, reportedCause("failureCause", nttCause)),
		specificInfo("oDisconnectSpecificInfo", 7, ODisconnect, reportedCause("releaseCause", nttCause)),
		specificInfo("tAnswerSpecificInfo", 10, TAnswer),
		specificInfo("presentationFailure", 30, PresentationFailure, reportedCause("failureCause", nttCause)),
	),
	nttExtensions(5, asn.Extension("eventReportBCSMExtension", 20, asn.Sequence(
		asn.Optional("executedSequenceInformation", 0, optional(octet), func(a *erb) *Optional[uint8] { return &a.ExecutedSequence }),
		asn.Optional("termRejectEncountered", 1, optional(octet), func(a *erb) *Optional[uint8] { return &a.TermRejectEncountered }),
	))),
)

var nttReleaseCall = asn.Choice(
	asn.Alternative("initialCallSegment", asn.Untagged, nttCause, releaseCause).When(func(a *ReleaseCall) bool { return a.Information.IsZero() }),
	asn.Alternative("nttSpecificParameters", asn.Private+0, asn.Sequence(
		asn.Required("cause", 0, nttCause, releaseCause),
		asn.Required("informationToSend", 1, nttInformationToSend, func(a *ReleaseCall) *InformationToSend { return &a.Information }),
		nttExtensions[ReleaseCall](2),
	), asn.Self),
)

var nttCallSegmentCleared = asn.Sequence(
	asn.Required("callSegmentIDCleared", 0, nttCallSegmentID, func(a *CallSegmentCleared) *SegmentID { return &a.Segment }),
	asn.Required("clearedCause", 1, nttCause, func(a *CallSegmentCleared) *CauseIndicators { return &a.Cause }),
	asn.Required("executedSequenceInformation", 2, octet, func(a *CallSegmentCleared) *uint8 { return &a.ExecutedSequence }),
	nttExtensions[CallSegmentCleared](3),
)

var nttConnectToResource = asn.Sequence(
	asn.Required("resourceAddress", asn.Untagged, asn.Choice(resourceLeg, noResource), asn.Self),
	nttExtensions[ConnectToResource](4),
)

var nttDFCWithParameter = asn.Sequence(
	asn.Optional("legID", 0, sendingLeg, func(a *DisconnectForwardConnectionWithParameter) *LegID { return &a.Leg }),
	nttExtensions[DisconnectForwardConnectionWithParameter](1),
).Omissible()

var nttCancel = asn.Choice(
	cancelInvokeID.If(func(a *Cancel) bool { return a.Segment == 0 }),
	cancelAllRequests,
	asn.Alternative("callSegmentToCancel", 2, asn.Sequence(
		asn.Required("invokeID", 0, optional(invokeID), cancelledInvoke),
		asn.Required("callSegmentID", 1, nttCallSegmentID, func(a *Cancel) *SegmentID { return &a.Segment }),
	), asn.Self),
)

var nttInformationToSend = asn.Choice(
	inbandInfo("inbandInfo", asn.At(asn.SequenceOf(1, 7, asn.Sequence(
		asn.Required("elementaryMessageID", 0, elementaryMessageID, asn.Self),
		asn.Optional("variableParts", 1, asn.SequenceOf(1, 16, variablePart(nttDigits,
			asn.Alternative("timeDuration", asn.Private+5, bcd[string](4), func(p *VariablePart) *string { return &p.TimeDuration }),
			asn.Alternative("voiceSegmentID", asn.Private+6, optional(messageID), func(p *VariablePart) *Optional[MessageID] { return &p.VoiceSegment }),
		)), messageParts),
	)), messages)),
	tone(asn.Default("duration", 1, toneDuration, func(t *Tone) *Optional[Seconds] { return &t.Duration }, Some[Seconds](0))),
)

var nttPlayAnnouncement = playAnnouncement(nttInformationToSend,
	nttExtensions(3, asn.Extension("playAnnouncementExtension", 6, asn.Sequence(
		asn.Default("answerFromSRFForbidden", 0, asn.Negated, func(a *pa) *bool { return &a.AnswerAllowed }, false),
		asn.Optional("legID", 1, sendingLeg, func(a *pa) *LegID { return &a.Leg }),
		asn.Optional("skipDigits", 2, asn.Choice(
			asn.Dispensable("specificDigits", 0, asn.SequenceOfOne(keys(1)), func(a *pa) *string { return &a.SkipDigit }),
			asn.Alternative("anyDigit", 1, flag(asn.Null[pa](), func(a *pa) *bool { return &a.SkipAnyDigit }), asn.Self),
		), asn.Self),
	))),
)

var nttPromptAndCollect = promptAndCollect(nttInformationToSend,
	nttExtensions(3, asn.Extension("promptAndCollectUserInformationExtension", 7, asn.Sequence(
		asn.Default("answerFromSRFForbidden", 0, asn.Negated, func(a *pc) *bool { return &a.AnswerAllowed }, false),
		asn.Optional("legID", 1, sendingLeg, func(a *pc) *LegID { return &a.Leg }),
		asn.Optional("specialInterDigitTimeOut", 2, digitTimeOut, func(a *pc) *Seconds { return &a.SpecialInterDigitTimeOut }),
		asn.Optional("startPointModForFirstDigitTO", 3, asn.Switch(asn.Names{1: "promptStart"}, 0, 1), func(a *pc) *bool { return &a.TimeFromPromptStart }),
	))),
	asn.Default("firstDigitTimeOut", 5, digitTimeOut, firstDigitTimeOut, 20),
	asn.Default("interDigitTimeOut", 6, digitTimeOut, interDigitTimeOut, 4),
	errorTreatment("reportErrorToScf", "", "repeatPrompt"),
	interruptableAnnInd,
)
