package inap

import "github.com/gossf/gossf/internal/asn"

// The ASN.1 of [TTC], apart from charging.

// The data types of §14.1, with the bounds of §14.2. Where those allow a
// generic number two octets, we want the three that its indicators fill.

const ttcNumOfSegments = 4 // numOfCSs

var (
	ttcAdditionalPartysCategory     = octets(2, 16)
	ttcAssistingSSPIPRoutingAddress = number(genericFormat, 3, 16)
	ttcCallSegmentID                = asn.Integer[SegmentID](1, ttcNumOfSegments)
	ttcCalledPartyNumber            = number(calledFormat, 3, 15)
	ttcCarrierInformationTransfer   = octets(1, 97)
	ttcCause                        = cause(30)
	ttcCauseOfNoID                  = octets(1, 1)
	ttcChargeAreaInformation        = octets(1, 4)
	ttcCorrelationID                = octets(2, 13)
	ttcGenericNumbers               = asn.SetOfDispensable(1, 3, number(additionalFormat, 3, 13))
	ttcOriginalCalledPartyID        = number(redirectingFormat, 2, 10)
	ttcRedirectingPartyID           = number(redirectingFormat, 2, 10)
	ttcScfID                        = octets(1, 20)

	ttcCarrierInformation = asn.Choice(
		asn.Alternative("ttcCarrierInformationTransfer", 0, ttcCarrierInformationTransfer, asn.Self),
	)
	ttcEventTypeBCSM = eventTypeBCSM(OrigAttemptAuthorized, AnalysedInformation, OCalledPartyBusy, ONoAnswer, OAnswer,
		ODisconnect, OAbandon, TermAttemptAuthorized, TBusy, TNoAnswer, TAnswer, TDisconnect, TAbandon, FacilitySelectedAndAvailable)
)

var ttcInitialDP = asn.Sequence(
	asn.Always("serviceKey", 0, serviceKey, func(a *idp) *ServiceKey { return &a.ServiceKey }),
	asn.Optional("dialledDigits", 1, ttcCalledPartyNumber, func(a *idp) *Number { return &a.DialledDigits }),
	asn.Optional("calledPartyNumber", 2, ttcCalledPartyNumber, func(a *idp) *Number { return &a.CalledPartyNumber }),
	asn.Optional("callingPartyNumber", 3, number(callingFormat, 2, 12), func(a *idp) *Number { return &a.CallingPartyNumber }),
	asn.Optional("callingPartysCategory", 5, callingPartysCategory, func(a *idp) *Optional[Category] { return &a.CallingPartysCategory }),
	asn.Optional("callingPartySubaddress", 6, octets(1, 21).Private(), func(a *idp) *Octets { return &a.CallingPartySubaddress }),
	asn.Optional("miscCallInfo", 11, asn.Sequence(
		asn.Required("messageType", 0, messageType, func(a *idp) *bool { return &a.Notification }),
		asn.Optional("dpAssignment", 1, optional(asn.Enumerated[DPAssignment](asn.Names{0: "individualBased", 2: "switchBased"})),
			func(a *idp) *Optional[DPAssignment] { return &a.Assignment }),
	), asn.Self),
	asn.Optional("originalCalledPartyID", 12, ttcOriginalCalledPartyID, func(a *idp) *Number { return &a.OriginalCalledPartyID }),
	asn.Optional("terminalType", 14, terminalType, func(a *idp) *Optional[TerminalType] { return &a.TerminalType }),
	asn.Extensions(15, asn.Unbounded, asn.Extension("initialDPExtension", -2, asn.Sequence(
		asn.Optional("ttcContractorNumber", 0, octets(2, 10).Private(), func(a *idp) *Octets { return &a.ContractorNumber }),
		asn.Optional("ttcChargeAreaInformation", 1, ttcChargeAreaInformation, func(a *idp) *Octets { return &a.ChargeAreaInformation }),
		asn.Optional("ttcCalledINNumber", 2, number(redirectingFormat, 3, 15), func(a *idp) *Number { return &a.CalledINNumber }),
		asn.Optional("ttcCarrierInformationTransfer", 3, ttcCarrierInformationTransfer, func(a *idp) *Octets { return &a.CarrierInformationTransfer }),
		asn.Optional("ttcAdditionalPartysCategory", 4, ttcAdditionalPartysCategory, func(a *idp) *Octets { return &a.AdditionalPartysCategory }),
		asn.Optional("ttcSSPChargeAreaInformation", 5, ttcChargeAreaInformation, func(a *idp) *Octets { return &a.SSPChargeAreaInformation }),
		asn.Optional("ttcCauseOfNoID", 6, ttcCauseOfNoID, func(a *idp) *Octets { return &a.CauseOfNoID }),
	))),
	asn.Optional("forwardCallIndicators", 26, forwardCallIndicators, func(a *idp) *Octets { return &a.ForwardCallIndicators }),
	asn.Optional("bearerCapability", 27, asn.Choice(
		asn.Alternative("bearerCap", 0, octets(2, 10), func(a *idp) *Octets { return &a.BearerCapability }),
		asn.Alternative("tmr", 1, optional(asn.Octet[TransmissionMedium](0, 255, mediumNames)),
			func(a *idp) *Optional[TransmissionMedium] { return &a.TransmissionMedium }),
	), asn.Self),
	asn.Optional("eventTypeBCSM", 28, ttcEventTypeBCSM, func(a *idp) *DP { return &a.EventType }),
	asn.Optional("redirectingPartyID", 29, ttcRedirectingPartyID, func(a *idp) *Number { return &a.RedirectingPartyID }),
	asn.Optional("redirectionInformation", 30, redirectionInformation, func(a *idp) *Octets { return &a.RedirectionInformation }),
	asn.Optional("genericNumbers", 31, ttcGenericNumbers, func(a *idp) *[]Number { return &a.GenericNumbers }),
)

// ttcConnect is ConnectArg, with the extensions that the dialect knows.
func ttcConnect(extensions ...asn.Field[Connect]) asn.Type[Connect] {
	return asn.Sequence(
		asn.Required("destinationRoutingAddress", 0, asn.SequenceOf(1, 1, ttcCalledPartyNumber), func(a *Connect) *[]Number { return &a.DestinationRoutingAddress }),
		asn.Optional("correlationID", 2, ttcCorrelationID, func(a *Connect) *Octets { return &a.CorrelationID }),
		asn.Dispensable("iSDNAccessRelatedInformation", 5, octets(1, 100).Private(), func(a *Connect) *Octets { return &a.ISDNAccessRelatedInformation }),
		asn.Dispensable("originalCalledPartyID", 6, ttcOriginalCalledPartyID, func(a *Connect) *Number { return &a.OriginalCalledPartyID }),
		asn.Optional("scfID", 8, ttcScfID, func(a *Connect) *Octets { return &a.SCFID }),
		asn.Extensions(10, asn.Unbounded, extensions...),
		asn.Dispensable("redirectingPartyID", 29, ttcRedirectingPartyID, func(a *Connect) *Number { return &a.RedirectingPartyID }),
		asn.Dispensable("redirectionInformation", 30, redirectionInformation, func(a *Connect) *Octets { return &a.RedirectionInformation }),
		asn.Optional("genericNumbers", 14, ttcGenericNumbers, func(a *Connect) *[]Number { return &a.GenericNumbers }),
		asn.Optional("serviceInteractionIndicatorsTwo", 15, ttcInteraction, func(a *Connect) *indicatorsTwo { return &a.Interaction }),
		asn.Optional("legToBeCreated", 21, sendingLeg, func(a *Connect) *LegID { return &a.LegToBeCreated }),
	)
}

var ttcConnectExtension = asn.Extension("connectExtension", -1, asn.Sequence(
	asn.Dispensable("additionalCallingPartyNumber", 0, number(additionalFormat, 3, 13), func(a *Connect) *Number { return &a.AdditionalCallingPartyNumber }),
	asn.Optional("ttcCarrierInformation", 1, ttcCarrierInformation, func(a *Connect) *Octets { return &a.CarrierInformationTransfer }),
	asn.Dispensable("ttcCauseOfNoID", 2, ttcCauseOfNoID, func(a *Connect) *Octets { return &a.CauseOfNoID }),
))

type indicatorsTwo = ServiceInteractionIndicatorsTwo

var ttcInteraction = asn.Sequence(
	// The standard spells it so.
	asn.Optional("allowCdINNoPresentaionInd", 7, optional(asn.Boolean), func(i *indicatorsTwo) *Optional[bool] { return &i.AllowCalledINNumberPresentation }),
	asn.Optional("calledINNumberOverriding", 11, optional(asn.Boolean), func(i *indicatorsTwo) *Optional[bool] { return &i.CalledINNumberOverriding }),
	asn.Optional("redirectServiceTreatmentInd", 12, flag(asn.Sequence(
		asn.Dispensable("redirectReason", 0, octets(1, 1), func(i *indicatorsTwo) *Octets { return &i.RedirectReason }),
	), func(i *indicatorsTwo) *bool { return &i.RedirectServiceTreatment }), asn.Self),
)

var ttcReleaseCall = asn.Choice(
	asn.Alternative("initialCallSegment", asn.Untagged, ttcCause, releaseCause).
		When(func(a *ReleaseCall) bool { return !a.AllSegments && a.Segment <= InitialSegment }),
	asn.Alternative("callSegmentToRelease", 1, asn.Sequence(
		asn.Required("callSegment", 0, asn.Integer[SegmentID](2, ttcNumOfSegments), func(a *ReleaseCall) *SegmentID { return &a.Segment }),
		asn.Optional("releaseCause", 1, ttcCause, releaseCause),
	), asn.Self).When(func(a *ReleaseCall) bool { return !a.AllSegments }),
	asn.Alternative("allCallSegments", 2, flag(asn.Sequence(
		asn.Optional("releaseCause", 0, ttcCause, releaseCause),
	), func(a *ReleaseCall) *bool { return &a.AllSegments }), asn.Self),
)

var ttcRequestReportBCSMEvent = requestReportBCSMEvent(asn.SequenceOf(1, 14, bcsmEvent(ttcEventTypeBCSM,
	asn.Optional("dpSpecificCriteria", 30, asn.Choice(
		asn.Alternative("applicationTimer", 1, applicationTimer, func(e *BCSMEvent) *Optional[Seconds] { return &e.ApplicationTimer }),
	), asn.Self),
)), asn.Unbounded)

var ttcEventSpecificInformationBCSM = asn.Choice(
	specificInfo("oCalledPartyBusySpecificInfo", 3, OCalledPartyBusy, reportedCause("busyCause", ttcCause)),
	specificInfo("oNoAnswerSpecificInfo", 4, ONoAnswer),
	specificInfo("oAnswerSpecificInfo", 5, OAnswer),
	specificInfo("oDisconnectSpecificInfo", 7, ODisconnect, reportedCause("releaseCause", ttcCause), ttcConnectTime),
	specificInfo("tBusySpecificInfo", 8, TBusy, reportedCause("busyCause", ttcCause)),
	specificInfo("tNoAnswerSpecificInfo", 9, TNoAnswer),
	specificInfo("tAnswerSpecificInfo", 10, TAnswer),
	specificInfo("tDisconnectSpecificInfo", 12, TDisconnect, reportedCause("releaseCause", ttcCause), ttcConnectTime),
	specificInfo("facilitySelectedAndAvailable", 19, FacilitySelectedAndAvailable),
	specificInfo("oAbandon", 21, OAbandon, reportedCause("abandonCause", ttcCause)),
	specificInfo("tAbandon", 22, TAbandon, reportedCause("abandonCause", ttcCause)),
)

var ttcConnectTime = asn.Optional("connectTime", 1, optional(integer4[Deciseconds]()), func(a *erb) *Optional[Deciseconds] { return &a.ConnectTime })

var ttcEstablishTemporaryConnection = asn.Sequence(
	asn.Required("assistingSSPIPRoutingAddress", 0, ttcAssistingSSPIPRoutingAddress, func(a *etc) *Number { return &a.Address }),
	asn.Optional("correlationID", 1, ttcCorrelationID, func(a *etc) *Octets { return &a.CorrelationID }),
	asn.Optional("partyToConnect", asn.Untagged, asn.Choice(
		asn.Alternative("legID", 2, sendingLeg, func(a *etc) *LegID { return &a.Leg }),
	), asn.Self),
	asn.Optional("scfID", 3, ttcScfID, func(a *etc) *Octets { return &a.SCFID }),
	asn.Extensions(4, asn.Unbounded, asn.Extension("establishTemporaryConnectionExtension", -3, asn.Sequence(
		asn.Optional("ttcCarrierInformation", 0, ttcCarrierInformation, func(a *etc) *Octets { return &a.CarrierInformationTransfer }),
	))),
)

var ttcInitiateTemporaryConnections = asn.Bare("iTCParameters", asn.SetOf(1, 2, asn.Sequence(
	asn.Required("newCallSegment", 0, ttcCallSegmentID, func(c *ITCParameters) *SegmentID { return &c.NewSegment }),
	asn.Required("assistingSSPIPRoutingAddress", 1, ttcAssistingSSPIPRoutingAddress, func(c *ITCParameters) *Number { return &c.Address }),
	asn.Optional("correlationID", 2, ttcCorrelationID, func(c *ITCParameters) *Octets { return &c.CorrelationID }),
	asn.Optional("scfID", 3, ttcScfID, func(c *ITCParameters) *Octets { return &c.SCFID }),
	asn.Default("releaseCondition", 4, asn.Choice(
		asn.Alternative("specifiedCallSegmentID", 0, ttcCallSegmentID, asn.Self),
	), func(c *ITCParameters) *SegmentID { return &c.ReleaseCondition }, InitialSegment),
	noExtensions[ITCParameters](5),
	asn.Optional("ttcCarrierInformation", 6, ttcCarrierInformation, func(c *ITCParameters) *Octets { return &c.CarrierInformationTransfer }),
)), func(a *InitiateTemporaryConnections) *[]ITCParameters { return &a.Connections })

var ttcDFCWithArgument = asn.Sequence(
	asn.Required("partyToDisconnect", asn.Untagged, asn.Choice(
		asn.Alternative("legID", 0, sendingLeg, func(a *DisconnectForwardConnectionWithArgument) *LegID { return &a.Leg }),
	), asn.Self),
	noExtensions[DisconnectForwardConnectionWithArgument](2),
)

var ttcEntityReleased = asn.Choice(
	asn.Alternative("cSFailure", 0, asn.Sequence(
		asn.Required("callSegmentID", 0, ttcCallSegmentID, func(a *EntityReleased) *SegmentID { return &a.Segment }),
		asn.Optional("reason", 1, asn.Octet[ReleaseReason](1, 255, nil), func(a *EntityReleased) *ReleaseReason { return &a.Reason }),
		asn.Optional("cause", 2, ttcCause, func(a *EntityReleased) *CauseIndicators { return &a.Cause }),
	), asn.Self),
)

var ttcMergeCallSegments = asn.Sequence(
	asn.Required("sourceCallSegment", 0, ttcCallSegmentID, func(a *MergeCallSegments) *SegmentID { return &a.Source }),
	asn.Default("targetCallSegment", 1, ttcCallSegmentID, func(a *MergeCallSegments) *SegmentID { return &a.Target }, InitialSegment),
	noExtensions[MergeCallSegments](2),
)

var ttcMoveLeg = asn.Sequence(
	asn.Required("legIDToMove", 0, sendingLeg, func(a *MoveLeg) *LegID { return &a.Leg }),
	asn.Default("targetCallSegment", 1, ttcCallSegmentID, func(a *MoveLeg) *SegmentID { return &a.Target }, InitialSegment),
	noExtensions[MoveLeg](2),
)
