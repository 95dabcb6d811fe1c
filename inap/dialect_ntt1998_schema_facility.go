package inap

import (
	"math/bits"

	"github.com/gossf/gossf/internal/asn"
	"github.com/gossf/gossf/internal/ber"
)

// The ASN.1 of [NTT1998]: the facility relay (§5.1) and the CUSF (§10.1).

var componentTypeNames = asn.Names{"any", "invoke", "rResult", "rError", "rReject"}

var (
	nttComponentType          = asn.At(asn.Enumerated[ComponentType](componentTypeNames), func(c *Component) *ComponentType { return &c.Type })
	nttComponentCorrelationID = asn.At(correlationID, func(c *Component) *Optional[int8] { return &c.CorrelationID })
	nttComponent              = asn.Choice(
		asn.Alternative("componentInfo", 0, octets(1, 118).Private(), func(c *Component) *Octets { return &c.Info }),
		asn.Alternative("relayedComponent", 1, asn.Raw[Octets]().Private(), func(c *Component) *Octets { return &c.Relayed }),
	)
	nttComponentTypes = asn.Flags[ComponentTypes](ber.Sequence, 1, 3, componentTypeNames)

	correlationID = optional(asn.Integer[int8](-128, 127))
)

const anyComponent ComponentTypes = 1 << AnyComponent

type rrfe = RequestReportFacilityEvent

var nttRequestReportFacilityEvent = asn.Sequence(
	asn.Default("componentTypes", 0, nttComponentTypes, func(a *rrfe) *ComponentTypes { return &a.Types }, anyComponent),
	asn.Optional("legID", 1, sendingLeg, func(a *rrfe) *LegID { return &a.Leg }),
	asn.Optional("componentCorrelationID", 2, correlationID, func(a *rrfe) *Optional[int8] { return &a.CorrelationID }),
	asn.Required("monitorDuration", 3, optional(duration), func(a *rrfe) *Optional[Seconds] { return &a.MonitorDuration }),
	nttExtensions[rrfe](4),
)

func reportedComponent(a *EventReportFacility) *Component { return &a.Component }

var nttEventReportFacility = asn.Sequence(
	asn.Optional("componentType", 0, nttComponentType, reportedComponent),
	asn.Optional("component", 1, nttComponent, reportedComponent),
	asn.Optional("legID", 2, receivingLeg, func(a *EventReportFacility) *LegID { return &a.Leg }),
	asn.Optional("componentCorrelationID", 3, nttComponentCorrelationID, reportedComponent),
	nttExtensions[EventReportFacility](4),
)

type sfi = SendFacilityInformation

func facilityComponent(a *sfi) *Component { return &a.Component }

var nttSendFacilityInformation = asn.Sequence(
	asn.Required("componentType", 0, nttComponentType, facilityComponent),
	asn.Optional("legID", 1, sendingLeg, func(a *sfi) *LegID { return &a.Leg }),
	asn.Optional("componentCorrelationID", 2, nttComponentCorrelationID, facilityComponent),
	asn.Required("component", 3, nttComponent, facilityComponent),
	// The text does not define this type. Its one known value is a Q.931
	// message type, so we take those of the messages that carry a Facility.
	asn.Default("callProcessingOperationCorrelationID", 4, asn.Enumerated[DSS1Message](asn.Names{
		1: "aLERTing", 5: "sETUP", 7: "cONNect", 69: "dISConnect", 77: "rELease", 90: "rELeaseCOMPlete", 98: "fACility",
	}), func(a *sfi) *DSS1Message { return &a.Message }, MessageFacility),
	nttExtensions[sfi](5),
)

var nttCallUnrelatedDpSpecificCommonParameters = asn.Sequence(
	asn.Required("serviceAddressInformation", 0, asn.Sequence(
		asn.Optional("serviceKey", 0, optional(nttServiceKey), func(e *AssociationEvent) *Optional[ServiceKey] { return &e.ServiceKey }),
		asn.Required("miscCallInfo", 1, asn.Sequence(
			asn.Required("messageType", 0, messageType, func(e *AssociationEvent) *bool { return &e.Notification }),
			asn.Optional("dpAssignment", 1, nttDPAssignment, func(e *AssociationEvent) *Optional[DPAssignment] { return &e.Assignment }),
		), asn.Self),
	), asn.Self),
	asn.Optional("callingPartyNumber", 1, nttCallingPartyNumber, func(e *AssociationEvent) *Number { return &e.CallingPartyNumber }),
	asn.Default("terminalType", 3, terminalType, func(e *AssociationEvent) *Optional[TerminalType] { return &e.TerminalType }, Some(TerminalISDN)),
	nttExtensions[AssociationEvent](4),
)

// associationEvent is the argument of both of the CUSF's reports.
func associationEvent[S any](event func(*S) *AssociationEvent, extensions ...asn.Field[S]) asn.Type[S] {
	component := func(s *S) *Component { return &event(s).Component }
	return asn.Sequence(
		asn.Required("callUnrelatedDpSpecificCommonParameters", 0, nttCallUnrelatedDpSpecificCommonParameters, event),
		asn.Optional("componentType", 1, nttComponentType, component),
		asn.Optional("componentCorrelationID", 3, nttComponentCorrelationID, component),
		nttExtensions(4, extensions...),
		asn.Optional("component", 5, nttComponent, component),
	)
}

type ara = ActivationReceivedAndAuthorized

var nttActivationReceivedAndAuthorized = associationEvent(func(a *ara) *AssociationEvent { return &a.AssociationEvent },
	asn.Extension("activationReceivedAndAuthorizedExtension", 1, asn.Sequence(
		asn.Optional("authenticationInformation", 0, octets(16, 16).Private(), func(a *ara) *Octets { return &a.AuthenticationInformation }),
		asn.Optional("authenticationCategory", 1, nttAuthenticationCategory, func(a *ara) *AuthenticationCategory { return &a.Authentication }),
	)),
)

var nttComponentReceived = associationEvent(func(a *ComponentReceived) *AssociationEvent { return &a.AssociationEvent })

var nttReleaseAssociation = asn.Bare("cause", nttCause, func(a *ReleaseAssociation) *CauseIndicators { return &a.Cause })

type rrbce = RequestReportBCUSMEvent

var nttRequestReportBCUSMEvent = asn.Sequence(
	asn.Required("bcusmEvents", 0, asn.SequenceOf(1, 7, asn.Sequence(
		asn.Required("eventType", 0, asn.Enumerated[BCUSMEventType](asn.Names{127: "componentReceived"}), func(e *BCUSMEvent) *BCUSMEventType { return &e.EventType }),
		asn.Required("monitorMode", 1, monitorMode, func(e *BCUSMEvent) *MonitorMode { return &e.MonitorMode }),
	)), func(a *rrbce) *[]BCUSMEvent { return &a.Events }),
	asn.Default("componentTypes", 1, nttComponentTypes.Where("any and invoke each go alone", func(s *ComponentTypes) bool {
		return *s&(anyComponent|1<<InvokeComponent) == 0 || bits.OnesCount8(uint8(*s)) == 1
	}), func(a *rrbce) *ComponentTypes { return &a.Types }, anyComponent),
	asn.Optional("componentCorrelationID", 2, correlationID, func(a *rrbce) *Optional[int8] { return &a.CorrelationID }),
	asn.Optional("monitorDuration", 3, optional(duration), func(a *rrbce) *Optional[Seconds] { return &a.MonitorDuration }),
	nttExtensions[rrbce](4),
)

func sentComponent(a *SendComponent) *Component { return &a.Component }

var nttSendComponent = asn.Sequence(
	asn.Required("componentType", 0, nttComponentType, sentComponent),
	asn.Optional("componentCorrelationID", 2, nttComponentCorrelationID, sentComponent),
	asn.Default("message", 3, asn.Enumerated[DSS1Message](asn.Names{90: "rELeaseCOMPlete", 98: "fACility"}),
		func(a *SendComponent) *DSS1Message { return &a.Message }, MessageReleaseComplete),
	nttExtensions[SendComponent](6),
	asn.Optional("component", 7, nttComponent, sentComponent),
)
