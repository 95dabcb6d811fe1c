package inap

import "github.com/gossf/gossf/internal/asn"

// ETSICS1 is the profile "etsi-cs1": ETSI Core INAP, capability set 1
// (ETS 300 374-1). It has the most triggers and events, and serves calls of two
// legs. The SCF can play announcements and collect digits, at the switch or at
// another one, charge, ask for a report of the call, gap and filter calls, and
// make a call of its own. Charging parameters are octets that each operator
// defines.
var ETSICS1 = newProfile(cs1Dialect)

var cs1Dialect = dialect{
	name:       "etsi-cs1",
	context:    cs1SSPToSCP,
	procedures: cs1Procedures,
	operations: cs1Operations,
}

// The application contexts of CS-1.
const (
	cs1SSPToSCP                  = "0.4.0.1.1.1.0.0"
	cs1AssistHandOffSSPToSCP     = "0.4.0.1.1.1.1.0"
	cs1SCPToSSP                  = "0.4.0.1.1.1.3.0"
	cs1SCPToSSPTrafficManagement = "0.4.0.1.1.1.4.0"
	cs1SCPToSSPServiceManagement = "0.4.0.1.1.1.5.0"
	cs1SSPToSCPServiceManagement = "0.4.0.1.1.1.6.0"
)

var cs1Procedures = Procedures{
	Triggers:      cs1Events | DPs(OrigAttemptAuthorized, TermAttemptAuthorized),
	Requests:      cs1Events,
	Notifications: cs1Events,
	Anytime: operationSet(OpRequestReportBCSMEvent, OpRequestNotificationChargingEvent,
		OpApplyCharging, OpFurnishChargingInformation, OpSendChargingInformation),
	EventsSurviveForwarding: true,
	TwoLegs:                 true,
	ChargingModes:           true,
	Cancellable:             operationSet(OpPlayAnnouncement, OpPromptAndCollectUserInformation),
}

var cs1Events = DPs(CollectedInfo, AnalysedInformation, RouteSelectFailure, OCalledPartyBusy, ONoAnswer, OAnswer,
	OMidCall, ODisconnect, OAbandon, TBusy, TNoAnswer, TAnswer, TMidCall, TDisconnect, TAbandon)

var cs1Operations = operationTable{
	{
		operation: OpActivateServiceFiltering, code: 42, invoker: SCF, class: successAndFailure, timer: mediumTimer,
		argument: argument(cs1ActivateServiceFiltering),
		errors:   commonErrors.and(ParameterOutOfRange).except(UnexpectedDataValue),
		context:  cs1SCPToSSPServiceManagement,
	},
	{
		operation: OpActivityTest, code: 55, invoker: SCF, class: successOnly, timer: shortTimer,
		argument: noArgument[ActivityTest](),
	},
	{
		operation: OpApplyCharging, code: 35, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1ApplyCharging),
		errors:   commonErrors.and(ParameterOutOfRange),
	},
	{
		operation: OpApplyChargingReport, code: 36, invoker: SSF, class: failureOnly, timer: shortTimer,
		argument: argument(applyChargingReport(cs1OperatorOctets)),
		errors:   commonErrors.and(ParameterOutOfRange),
	},
	{
		operation: OpAssistRequestInstructions, code: 16, invoker: SSF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1AssistRequestInstructions),
		errors:   commonErrors.and(MissingCustomerRecord).except(SystemFailure),
		context:  cs1AssistHandOffSSPToSCP,
	},
	{
		operation: OpCallGap, code: 41, invoker: SCF, class: noReport, timer: shortTimer,
		argument: argument(cs1CallGap),
		context:  cs1SCPToSSPTrafficManagement,
	},
	{
		operation: OpCallInformationReport, code: 44, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(cs1CallInformationReport),
	},
	{
		operation: OpCallInformationRequest, code: 45, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1CallInformationRequest),
		errors:   commonErrors.and(ParameterOutOfRange, RequestedInfoError).except(UnexpectedDataValue),
	},
	{
		operation: OpCancel, code: 53, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(asn.Choice(cancelInvokeID, cancelAllRequests)),
		errors:   errorsOf(CancelFailed),
	},
	{
		operation: OpCollectInformation, code: 27, invoker: SCF, class: failureOnly, timer: mediumTimer,
		argument: argument(asn.Sequence(noExtensions[CollectInformation](4)).Omissible().Replaceable()),
		errors:   commonErrors,
	},
	{
		operation: OpConnect, code: 20, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1Connect),
		errors:   commonErrors,
	},
	{
		operation: OpConnectToResource, code: 19, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1ConnectToResource),
		errors:   commonErrors,
	},
	{
		operation: OpContinue, code: 31, invoker: SCF, class: noReport, timer: shortTimer,
		argument: noArgument[Continue](),
	},
	{
		operation: OpDisconnectForwardConnection, code: 18, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: noArgument[DisconnectForwardConnection](),
		errors:   errorsOf(SystemFailure, TaskRefused, UnexpectedComponentSequence),
	},
	{
		operation: OpEstablishTemporaryConnection, code: 17, invoker: SCF, class: failureOnly, timer: mediumTimer,
		argument: argument(cs1EstablishTemporaryConnection),
		errors:   commonErrors.and(ETCFailed),
	},
	{
		operation: OpEventNotificationCharging, code: 26, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(eventNotificationCharging(cs1EventTypeCharging, cs1EventSpecificInformationCharging)),
	},
	{
		operation: OpEventReportBCSM, code: 24, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(eventReportBCSM(cs1EventTypeBCSM, cs1EventSpecificInformationBCSM, noExtensions[erb](5))),
	},
	{
		operation: OpFurnishChargingInformation, code: 34, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1FurnishChargingInformation),
		errors:   commonErrors.except(SystemFailure),
	},
	{
		operation: OpInitialDP, code: 0, invoker: SSF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1InitialDP),
		errors:   commonErrors.and(MissingCustomerRecord),
	},
	{
		operation: OpInitiateCallAttempt, code: 32, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1InitiateCallAttempt),
		errors:   commonErrors,
		context:  cs1SCPToSSP,
	},
	{
		operation: OpPlayAnnouncement, code: 47, invoker: SCF, class: failureOnly, timer: longTimer,
		argument: argument(playAnnouncement(cs1InformationToSend, noExtensions[pa](3))),
		errors:   commonErrors.and(Cancelled, UnavailableResource).except(TaskRefused),
	},
	{
		operation: OpPromptAndCollectUserInformation, code: 48, invoker: SCF, class: successAndFailure, timer: longTimer,
		argument: argument(cs1PromptAndCollect),
		result:   receivedInformation(genericDigits(1, cs1LongestDigits)),
		errors:   commonErrors.and(Cancelled, ImproperCallerResponse, UnavailableResource),
	},
	{
		operation: OpReleaseCall, code: 22, invoker: SCF, class: noReport, timer: shortTimer,
		argument: argument(asn.Bare("cause", cs1Cause, releaseCause)),
	},
	{
		operation: OpRequestNotificationChargingEvent, code: 25, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(requestNotificationChargingEvent(cs1LongestList, cs1EventTypeCharging)),
		errors:   commonErrors,
	},
	{
		operation: OpRequestReportBCSMEvent, code: 23, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1RequestReportBCSMEvent),
		errors:   commonErrors,
	},
	{
		operation: OpResetTimer, code: 33, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(cs1ResetTimer),
		errors:   commonErrors.except(SystemFailure),
	},
	{
		operation: OpSendChargingInformation, code: 46, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(sendChargingInformation(operatorCharacteristics(cs1OperatorOctets), "legID", asn.Unbounded)),
		errors:   commonErrors.and(ParameterOutOfRange, UnknownLegID).except(UnexpectedDataValue),
	},
	{
		operation: OpServiceFilteringResponse, code: 43, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(cs1ServiceFilteringResponse),
		context:  cs1SSPToSCPServiceManagement,
	},
	{
		operation: OpSpecializedResourceReport, code: 49, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(specializedResourceReport),
	},
}
