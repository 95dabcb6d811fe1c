package inap

import (
	"time"

	"github.com/gossf/gossf/internal/asn"
)

// NTT1998 is the profile "ntt-1998": NTT-INAP-1998, the dialect of NTT's own
// network and Part I of its interconnection specification. It serves calls of
// two legs. The SCF can play announcements and collect digits at the switch,
// charge, authorize a PHS terminal, and exchange DSS1 components with a user,
// in a call or outside one. It has no temporary connections or call gaps. The
// code of one error is a placeholder: see [Settings].
var NTT1998 = newProfile(ntt1998Dialect)

var ntt1998Dialect = dialect{
	name:       "ntt-1998",
	context:    nttGenericContext,
	procedures: ntt1998Procedures,
	operations: ntt1998Operations,
}

const (
	nttGenericContext = "0.3.4401.1007.0.0.0.0"
	nttCUSFContext    = "0.3.4401.1007.0.0.0.1"

	// nttTimer is the timer of all but two operations. The text gives none for
	// two of the facility operations, which take it too.
	nttTimer = 5 * time.Second
)

// NTT's Part I has no procedures of its own. These are TTC's without Tack, and
// what its ASN.1 implies.
var ntt1998Procedures = Procedures{
	Triggers:      DPs(OrigAttempt, AnalysedInformation, TermAttemptAuthorized),
	Requests:      nttEvents,
	Notifications: nttEvents,
	// A charging operation takes effect with the rest of its message (§3.2.2),
	// and the resource's operations may follow Connect.
	Anytime: operationSet(OpApplyCharging, OpFurnishChargingInformation, OpSendChargingInformation,
		OpConnectToResource, OpDisconnectForwardConnectionWithParameter,
		OpPlayAnnouncement, OpPromptAndCollectUserInformation),
	EventsSurviveForwarding:    true,
	EitherSide:                 true,
	TwoLegs:                    true,
	CoarseFailures:             true,
	AlwaysReportsCharging:      true,
	ResourceOutlastsSuspension: true,
	Cancellable:                operationSet(OpPlayAnnouncement),
	RepeatsAfterFirst:          true,
	LongestReply:               20, // Digits has 11 octets, one of them its header
	ReportsClearing:            true,
}

var nttEvents = DPs(AnalysedInformation, RouteSelectFailure, OMidCall, ODisconnect, OAbandon, TAnswer, PresentationFailure)

var ntt1998Operations = operationTable{
	// SSF and SCF (§5).
	{
		operation: OpActivityTest, code: 55, invoker: SCF, class: successOnly, timer: nttTimer,
		argument: noArgument[ActivityTest](),
	},
	{
		operation: OpApplyCharging, code: 35, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttApplyCharging),
		errors:   commonErrors.and(ParameterOutOfRange, UnknownLegID),
	},
	{
		operation: OpApplyChargingReport, code: 36, invoker: SSF, class: failureOnly, timer: nttTimer,
		argument: argument(applyChargingReport(octets(1, 120).Private())),
		errors:   commonErrors.and(ParameterOutOfRange),
	},
	{
		operation: OpAuthorizeOrigination, code: -27, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttAuthorizeOrigination),
		errors:   commonErrors.and(ParameterOutOfRange),
	},
	{
		operation: OpCallSegmentCleared, code: -1, invoker: SSF, class: noReport, timer: nttTimer,
		argument: argument(nttCallSegmentCleared),
	},
	{
		operation: OpCancel, code: 53, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttCancel),
		errors:   errorsOf(CancelFailed, MissingParameter, TaskRefused),
	},
	{
		operation: OpConnect, code: 20, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttConnect),
		errors:   commonErrors.and(ParameterOutOfRange),
	},
	{
		operation: OpConnectToResource, code: 19, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttConnectToResource),
		errors:   commonErrors.and(UnknownLegID),
	},
	{
		operation: OpContinue, code: 31, invoker: SCF, class: noReport, timer: nttTimer,
		argument: noArgument[Continue](),
	},
	{
		operation: OpDisconnectForwardConnectionWithParameter, code: -30, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttDFCWithParameter),
		errors:   commonErrors.and(UnknownLegID).except(UnexpectedParameter),
	},
	{
		operation: OpEventReportBCSM, code: 24, invoker: SSF, class: noReport, timer: nttTimer,
		argument: argument(nttEventReportBCSM),
	},
	{
		operation: OpEventReportFacility, code: 104, invoker: SSF, class: noReport, timer: nttTimer,
		argument: argument(nttEventReportFacility),
	},
	{
		operation: OpFurnishChargingInformation, code: 34, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttFurnishChargingInformation),
		errors:   commonErrors,
	},
	{
		operation: OpInitialDP, code: 0, invoker: SSF, class: failureOnly, timer: nttTimer,
		argument: argument(nttInitialDP),
		errors:   commonErrors.and(MissingCustomerRecord, ParameterOutOfRange),
	},
	{
		operation: OpReleaseCall, code: 22, invoker: SCF, class: noReport, timer: nttTimer,
		argument: argument(nttReleaseCall),
	},
	{
		operation: OpRequestReportBCSMEvent, code: 23, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(requestReportBCSMEvent(asn.SequenceOf(1, 31, bcsmEvent(nttEventTypeBCSM)), nttNumOfExtensions)),
		errors:   commonErrors.and(ParameterOutOfRange),
	},
	{
		operation: OpRequestReportFacilityEvent, code: 103, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttRequestReportFacilityEvent),
		errors:   commonErrors.and(UnknownLegID),
	},
	{
		operation: OpSendChargingInformation, code: 46, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(sendChargingInformation(operatorCharacteristics(octets(1, 127).Private()), "partyToCharge", nttNumOfExtensions)),
		errors:   commonErrors.and(ParameterOutOfRange, UnknownLegID).except(UnexpectedDataValue),
	},
	{
		operation: OpSendFacilityInformation, code: 102, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttSendFacilityInformation),
		errors:   commonErrors.and(UnknownLegID),
	},

	// SRF and SCF (§6).
	{
		operation: OpPlayAnnouncement, code: 47, invoker: SCF, class: failureOnly, timer: 10 * time.Minute,
		argument: argument(nttPlayAnnouncement),
		errors:   commonErrors.and(ParameterOutOfRange, UnavailableResource, UnknownLegID),
	},
	{
		operation: OpPromptAndCollectUserInformation, code: 48, invoker: SCF, class: successAndFailure, timer: 30 * time.Minute,
		argument: argument(nttPromptAndCollect),
		result:   receivedInformation(nttDigits),
		errors:   commonErrors.and(ImproperCallerResponse, ParameterOutOfRange, UnavailableResource),
	},
	{
		operation: OpSpecializedResourceReport, code: 49, invoker: SSF, class: noReport, timer: nttTimer,
		argument: argument(specializedResourceReport),
	},

	// CUSF and SCF (§10).
	{
		operation: OpActivationReceivedAndAuthorized, code: -8, invoker: SSF, class: failureOnly, timer: nttTimer,
		argument: argument(nttActivationReceivedAndAuthorized),
		errors:   commonErrors.and(MissingCustomerRecord, ParameterOutOfRange),
		context:  nttCUSFContext,
	},
	{
		operation: OpComponentReceived, code: -28, invoker: SSF, class: failureOnly, timer: nttTimer,
		argument: argument(nttComponentReceived),
		errors:   commonErrors.and(ParameterOutOfRange),
		context:  nttCUSFContext,
	},
	{
		operation: OpReleaseAssociation, code: -10, invoker: SCF, class: noReport, timer: nttTimer,
		argument: argument(nttReleaseAssociation),
		context:  nttCUSFContext,
	},
	{
		operation: OpRequestReportBCUSMEvent, code: -29, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttRequestReportBCUSMEvent),
		errors:   commonErrors.and(ParameterOutOfRange),
		context:  nttCUSFContext,
	},
	{
		operation: OpSendComponent, code: -9, invoker: SCF, class: failureOnly, timer: nttTimer,
		argument: argument(nttSendComponent),
		errors:   commonErrors.and(ParameterOutOfRange),
		context:  nttCUSFContext,
	},
}
