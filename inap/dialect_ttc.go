package inap

// TTC is the profile "ttc": Japan's national INAP, TTC JT-Q1238.2-b. The SCF
// can route and release a call, follow its events, say how it is charged, join
// either party to a remote resource by a temporary connection, and move legs
// between call segments. It cannot play announcements at the switch, or gap
// calls. The application context and two codes are placeholders: confirm them
// with the operator, and see [Settings].
var TTC = newProfile(ttcDialect)

var ttcDialect = dialect{
	name:       "ttc",
	context:    "0.2.440.102.3.5.3.4",
	procedures: ttcProcedures,
	operations: ttcOperations,
}

var ttcProcedures = Procedures{
	Triggers: DPs(OrigAttemptAuthorized, AnalysedInformation, TermAttemptAuthorized),
	Requests: ttcRequests,
	// Abandon and disconnect are notifications only (tables 8-1 and 8-2).
	Notifications: ttcRequests | DPs(ODisconnect, OAbandon, TDisconnect, TAbandon),
	Tack:          true,
}

var ttcRequests = DPs(OCalledPartyBusy, ONoAnswer, OAnswer, FacilitySelectedAndAvailable, TBusy, TNoAnswer, TAnswer)

// ttcOperations is §14.3, with tables 13-2 and 14-1.
var ttcOperations = operationTable{
	{
		operation: OpActivityTest, code: 55, invoker: SCF, class: successOnly, timer: shortTimer,
		argument: noArgument[ActivityTest](),
	},
	{
		operation: OpConnect, code: 20, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(ttcConnect(ttcConnectExtension)),
		errors:   commonErrors.and(ParameterOutOfRange),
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
		operation: OpDisconnectForwardConnectionWithArgument, code: 86, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(ttcDFCWithArgument),
		errors:   commonErrors.and(UnknownLegID),
	},
	{
		operation: OpEntityReleased, code: 96, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(ttcEntityReleased),
	},
	{
		operation: OpEstablishTemporaryConnection, code: 17, invoker: SCF, class: failureOnly, timer: mediumTimer,
		argument: argument(ttcEstablishTemporaryConnection),
		errors:   commonErrors.and(ETCFailed, UnknownLegID),
	},
	{
		operation: OpEventNotificationCharging, code: 26, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(eventNotificationCharging(ttcEventTypeCharging, ttcEventSpecificInformationCharging)),
	},
	{
		operation: OpEventReportBCSM, code: 24, invoker: SSF, class: noReport, timer: shortTimer,
		argument: argument(eventReportBCSM(ttcEventTypeBCSM, ttcEventSpecificInformationBCSM, noExtensions[erb](5))),
	},
	{
		operation: OpInitialDP, code: 0, invoker: SSF, class: failureOnly, timer: shortTimer,
		argument: argument(ttcInitialDP),
		errors:   commonErrors.and(MissingCustomerRecord, ParameterOutOfRange),
	},
	{
		operation: OpInitiateTemporaryConnections, code: -1, invoker: SCF, class: failureOnly, timer: mediumTimer,
		argument: argument(ttcInitiateTemporaryConnections),
		errors:   commonErrors.and(ITCFailed, ParameterOutOfRange),
	},
	{
		operation: OpMergeCallSegments, code: 91, invoker: SCF, class: successAndFailure, timer: shortTimer,
		argument: argument(ttcMergeCallSegments),
		errors:   commonErrors,
	},
	{
		operation: OpMoveLeg, code: 93, invoker: SCF, class: successAndFailure, timer: shortTimer,
		argument: argument(ttcMoveLeg),
		errors:   commonErrors.and(UnknownLegID),
	},
	{
		operation: OpReleaseCall, code: 22, invoker: SCF, class: noReport, timer: shortTimer,
		argument: argument(ttcReleaseCall),
	},
	{
		operation: OpRequestNotificationChargingEvent, code: 25, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(requestNotificationChargingEvent(2, ttcRequestedEventTypeCharging)),
		errors:   commonErrors.and(ParameterOutOfRange, UnknownLegID),
	},
	{
		operation: OpRequestReportBCSMEvent, code: 23, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(ttcRequestReportBCSMEvent),
		errors:   commonErrors.and(ParameterOutOfRange, UnknownLegID),
	},
	{
		operation: OpSendChargingInformation, code: 46, invoker: SCF, class: failureOnly, timer: shortTimer,
		argument: argument(ttcSendChargingInformation(ttcMaxSCI, ttcOperatorSCIBCC)),
		errors:   commonErrors.and(ParameterOutOfRange, UnknownLegID),
	},
}
