package inap

import (
	"math"

	"github.com/gossf/gossf/internal/asn"
)

// The files schema*.go have the ASN.1 that dialects share, as tables. What
// belongs to one dialect is in its own files, dialect_<name>*.go.
//
// An OPTIONAL field from the SCF is asn.Dispensable if the call can safely go on
// without it, and [Profile.ReadArgument] then leaves it out when it is too long.
// It stays asn.Optional if its absence could change who is called, which leg or
// segment is meant, what is collected or what is charged.

// optional is t for a value that may be present and zero.
func optional[T comparable](t asn.Type[T]) asn.Type[Optional[T]] {
	return asn.Flagged(t, func(o *Optional[T]) (*T, *bool) { return &o.Value, &o.Present })
}

// flag is t, present when the flag in its struct is set.
func flag[S any](t asn.Type[S], at func(*S) *bool) asn.Type[S] {
	return asn.Flagged(t, func(s *S) (*S, *bool) { return s, at(s) })
}

func octets(lowest, highest int64) asn.Type[Octets] { return asn.Octets[Octets](lowest, highest) }

func integer4[T ~int32]() asn.Type[T] { return asn.Integer[T](0, math.MaxInt32) }

// noExtensions is the field "extensions" where the profile defines none.
func noExtensions[S any](tag asn.Tag) asn.Field[S] { return asn.Extensions[S](tag, asn.Unbounded) }

// eventTypeBCSM is EventTypeBCSM with the profile's values.
func eventTypeBCSM(dps ...DP) asn.Type[DP] {
	names := make(asn.Names, len(dpNames))
	for _, d := range dps {
		names[d] = dpNames[d]
	}
	return asn.Enumerated[DP](names).Formatted(dpNames.Integer(respellDP))
}

var (
	octet                  = asn.Octet[uint8](0, 255, nil)
	applicationTimer       = optional(asn.Integer[Seconds](0, 2047))
	callingPartysCategory  = optional(asn.Octet[Category](0, 255, categoryNames))
	duration               = asn.Integer[Seconds](-2, 86400)
	forwardCallIndicators  = octets(2, 2)
	invokeID               = asn.Integer[InvokeID](-128, 127)
	messageType            = asn.Switch(asn.Names{"request", "notification"}, 0, 1)
	monitorMode            = asn.Enumerated[MonitorMode](monitorModeNames)
	redirectionInformation = octets(2, 2)
	serviceKey             = integer4[ServiceKey]()
	terminalType           = optional(asn.Enumerated[TerminalType](asn.Names{"unknown", "dialPulse", "dtmf", "isdn", 16: "spare"}))
	// chargingMonitorMode is true for "interrupted".
	chargingMonitorMode = asn.Switch(monitorModeNames, int64(NotifyAndContinue), int64(Interrupted))
)

// LegID as the SCF sends it, and as the SSF does (§14.1).
var (
	legType       = asn.Octet[LegID](1, 255, nil)
	sendingSide   = asn.Alternative("sendingSideID", 0, legType, asn.Self)
	receivingSide = asn.Alternative("receivingSideID", 1, legType, asn.Self)
	sendingLeg    = asn.Synonyms(sendingSide, receivingSide)
	receivingLeg  = asn.Synonyms(receivingSide, sendingSide)
)

// Short names, which keep the tables' accessors on one line.
type (
	idp  = InitialDP
	erb  = EventReportBCSM
	rrbe = RequestReportBCSMEvent
	etc  = EstablishTemporaryConnection
	enc  = EventNotificationCharging
	esic = ChargingEventInformation
	sci  = SendChargingInformation
	pa   = PlayAnnouncement
	pc   = PromptAndCollectUserInformation
)

// Accessors that several dialects use.

func releaseCause(a *ReleaseCall) *CauseIndicators { return &a.Cause }

func connectNTT(a *Connect) **ConnectNTT { return &a.NTT }

// specificInfo is the alternative of EventSpecificInformationBCSM for an
// event. It is sent only when it has something to say.
func specificInfo(name string, tag asn.Tag, event DP, fields ...asn.Field[erb]) asn.Field[erb] {
	return asn.Alternative(name, tag, asn.Sequence(fields...), asn.Self).If(func(a *erb) bool { return a.EventType == event })
}

// reportedCause is the field [0] in which most of them give the cause.
func reportedCause(name string, t asn.Type[CauseIndicators]) asn.Field[erb] {
	return asn.Optional(name, 0, t, func(a *erb) *CauseIndicators { return &a.Cause })
}

// eventReportBCSM is EventReportBCSMArg, with the types that differ.
func eventReportBCSM(eventType asn.Type[DP], information asn.Type[erb], extensions asn.Field[erb]) asn.Type[erb] {
	return asn.Sequence(
		asn.Required("eventTypeBCSM", 0, eventType, func(a *erb) *DP { return &a.EventType }),
		asn.Optional("eventSpecificInformationBCSM", 2, information, asn.Self),
		asn.Optional("legID", 3, receivingLeg, func(a *erb) *LegID { return &a.Leg }),
		asn.DefaultZero("miscCallInfo", 4, asn.Sequence(
			asn.Required("messageType", 0, messageType, func(a *erb) *bool { return &a.Notification }),
		)),
		extensions,
	)
}

// bcsmEvent is BCSMEvent, with the profile's events and further fields.
func bcsmEvent(eventType asn.Type[DP], more ...asn.Field[BCSMEvent]) asn.Type[BCSMEvent] {
	return asn.Sequence(append([]asn.Field[BCSMEvent]{
		asn.Required("eventTypeBCSM", 0, eventType, func(e *BCSMEvent) *DP { return &e.EventType }),
		asn.Required("monitorMode", 1, monitorMode, func(e *BCSMEvent) *MonitorMode { return &e.MonitorMode }),
		asn.Optional("legID", 2, sendingLeg, func(e *BCSMEvent) *LegID { return &e.Leg }),
	}, more...)...)
}

// requestReportBCSMEvent is RequestReportBCSMEventArg.
func requestReportBCSMEvent(events asn.Type[[]BCSMEvent], numOfExtensions int64) asn.Type[rrbe] {
	return asn.Sequence(
		asn.Required("bcsmEvents", 0, events, func(a *rrbe) *[]BCSMEvent { return &a.Events }),
		asn.Extensions[rrbe](2, numOfExtensions),
	)
}

// requestNotificationChargingEvent is RequestNotificationChargingEventArg.
func requestNotificationChargingEvent(limit int64, eventType asn.Type[ChargingEventType]) asn.Type[RequestNotificationChargingEvent] {
	return asn.Bare("chargingEvents", asn.SequenceOf(1, limit, asn.Sequence(
		asn.Required("eventTypeCharging", 0, eventType, func(e *ChargingEvent) *ChargingEventType { return &e.Type }),
		asn.Required("monitorMode", 1, monitorMode, func(e *ChargingEvent) *MonitorMode { return &e.MonitorMode }),
		asn.Optional("legID", 2, sendingLeg, func(e *ChargingEvent) *LegID { return &e.Leg }),
	)), func(a *RequestNotificationChargingEvent) *[]ChargingEvent { return &a.Events })
}

// eventNotificationCharging is EventNotificationChargingArg.
func eventNotificationCharging(eventType asn.Type[ChargingEventType], information asn.Type[ChargingEventInformation]) asn.Type[enc] {
	return asn.Sequence(
		asn.Required("eventTypeCharging", 0, eventType, func(a *enc) *ChargingEventType { return &a.Type }),
		asn.Optional("eventSpecificInformationCharging", 1, information, func(a *enc) *ChargingEventInformation { return &a.Information }),
		asn.Optional("legID", 2, receivingLeg, func(a *enc) *LegID { return &a.Leg }),
		noExtensions[enc](3),
		asn.Default("monitorMode", 30, chargingMonitorMode, func(a *enc) *bool { return &a.Request }, false),
	)
}

// sendChargingInformation is SendChargingInformationArg. CS-1 has another name
// for the party.
func sendChargingInformation(characteristics asn.Type[ChargingCharacteristics], party string, numOfExtensions int64) asn.Type[sci] {
	return asn.Sequence(
		asn.Required("sCIBillingChargingCharacteristics", 0, characteristics, func(a *sci) *ChargingCharacteristics { return &a.Characteristics }),
		asn.Required(party, 1, sendingLeg, func(a *sci) *LegID { return &a.PartyToCharge }),
		asn.Extensions[sci](2, numOfExtensions),
	)
}

// operatorCharacteristics is SCIBillingChargingCharacteristics without annex D.
func operatorCharacteristics(t asn.Type[Octets]) asn.Type[ChargingCharacteristics] {
	return asn.At(t, func(c *ChargingCharacteristics) *Octets { return &c.Operator })
}

// applyChargingReport is ApplyChargingReportArg, with the profile's CallResult.
func applyChargingReport(callResult asn.Type[Octets]) asn.Type[ApplyChargingReport] {
	return asn.Bare("callResult", callResult, func(a *ApplyChargingReport) *Octets { return &a.CallResult })
}

// errorCodes are the codes of the errors, in every profile that has them.
var errorCodes = map[ErrorCode]Code{
	Cancelled:                   0,
	CancelFailed:                1, // a placeholder in ntt-1998
	ETCFailed:                   3,
	ImproperCallerResponse:      4,
	MissingCustomerRecord:       6,
	MissingParameter:            7,
	ParameterOutOfRange:         8,
	RequestedInfoError:          10,
	SystemFailure:               11,
	TaskRefused:                 12,
	UnavailableResource:         13,
	UnexpectedComponentSequence: 14,
	UnexpectedDataValue:         15,
	UnexpectedParameter:         16,
	UnknownLegID:                17,
	ITCFailed:                   -1, // a placeholder
}

var errorParameters = map[ErrorCode]asn.Type[Error]{
	CancelFailed: asn.Sequence(
		asn.Required("problem", 0, problem("unknownOperation", "tooLate", "operationNotCancellable"), asn.Self),
		asn.Required("operation", 1, invokeID, func(e *Error) *InvokeID { return &e.Invoke }),
	),
	RequestedInfoError: asn.Bare("problem", problem("", "unknownRequestedInfo", "requestedInfoNotAvailable"), asn.Self),
	SystemFailure: asn.Bare("problem", problem("unavailableResources", "componentFailure",
		"basicCallProcessingException", "resourceStatusFailure", "endUserFailure"), asn.Self),
	TaskRefused: asn.Bare("problem", problem("generic", "unobtainable", "congestion"), asn.Self),
}

// problem is an error's ENUMERATED, with names for the values from 0.
func problem(names ...string) asn.Type[Error] {
	return asn.At(asn.Enumerated[Problem](names), func(e *Error) *Problem { return &e.Problem })
}
