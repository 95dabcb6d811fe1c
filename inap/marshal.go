package inap

import "github.com/gossf/gossf/internal/enum"

// The text forms of INAP's own enumerations. Where profiles spell a value
// differently, one spelling serves for all.

var dpText = enum.Names[DP](dpNames)

// MarshalText writes the name, or else the number.
func (d DP) MarshalText() ([]byte, error) { return dpText.Text(d) }

// UnmarshalText reads a name or a number.
func (d *DP) UnmarshalText(text []byte) error { return dpText.Read(d, []byte(respellDP(string(text)))) }

// UnmarshalJSON reads a name or a number.
func (d *DP) UnmarshalJSON(data []byte) error { return enum.ReadJSON(d, data) }

var dpSetText = enum.Set[DPSet](dpNames)

// String returns the names of the members, joined by "|", or "none".
func (s DPSet) String() string { return dpSetText.Name(s) }

// MarshalText writes the names of the members.
func (s DPSet) MarshalText() ([]byte, error) { return dpSetText.Text(s) }

// UnmarshalText reads names or a mask.
func (s *DPSet) UnmarshalText(text []byte) error { return dpSetText.Read(s, text) }

// UnmarshalJSON reads names or a mask.
func (s *DPSet) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var operationText = enum.Names[Operation](operationNames)

// MarshalText writes the name, or else the number.
func (o Operation) MarshalText() ([]byte, error) { return operationText.Text(o) }

// UnmarshalText reads a name or a number.
func (o *Operation) UnmarshalText(text []byte) error { return operationText.Read(o, text) }

// UnmarshalJSON reads a name or a number.
func (o *Operation) UnmarshalJSON(data []byte) error { return enum.ReadJSON(o, data) }

var operationSetText = enum.Set[OperationSet](operationNames)

// String returns the names of the members, joined by "|", or "none".
func (s OperationSet) String() string { return operationSetText.Name(s) }

// MarshalText writes the names of the members.
func (s OperationSet) MarshalText() ([]byte, error) { return operationSetText.Text(s) }

// UnmarshalText reads names or a mask.
func (s *OperationSet) UnmarshalText(text []byte) error { return operationSetText.Read(s, text) }

// UnmarshalJSON reads names or a mask.
func (s *OperationSet) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var errorCodeText = enum.Names[ErrorCode](errorNames)

// MarshalText writes the name, or else the number.
func (c ErrorCode) MarshalText() ([]byte, error) { return errorCodeText.Text(c) }

// UnmarshalText reads a name or a number.
func (c *ErrorCode) UnmarshalText(text []byte) error { return errorCodeText.Read(c, text) }

// UnmarshalJSON reads a name or a number.
func (c *ErrorCode) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }

var monitorModeText = enum.Names[MonitorMode](monitorModeNames)

// MarshalText writes the name, or else the number.
func (m MonitorMode) MarshalText() ([]byte, error) { return monitorModeText.Text(m) }

// UnmarshalText reads a name or a number.
func (m *MonitorMode) UnmarshalText(text []byte) error { return monitorModeText.Read(m, text) }

// UnmarshalJSON reads a name or a number.
func (m *MonitorMode) UnmarshalJSON(data []byte) error { return enum.ReadJSON(m, data) }

var reasonText = enum.Names[Reason](reasonNames)

// MarshalText writes the name, or else the number.
func (r Reason) MarshalText() ([]byte, error) { return reasonText.Text(r) }

// UnmarshalText reads a name or a number.
func (r *Reason) UnmarshalText(text []byte) error { return reasonText.Read(r, text) }

// UnmarshalJSON reads a name or a number.
func (r *Reason) UnmarshalJSON(data []byte) error { return enum.ReadJSON(r, data) }

var entityText = enum.Of(SSF, SCF)

// MarshalText writes the name, or else the number.
func (e Entity) MarshalText() ([]byte, error) { return entityText.Text(e) }

// UnmarshalText reads a name or a number.
func (e *Entity) UnmarshalText(text []byte) error { return entityText.Read(e, text) }

// UnmarshalJSON reads a name or a number.
func (e *Entity) UnmarshalJSON(data []byte) error { return enum.ReadJSON(e, data) }

var terminalTypeText = enum.Names[TerminalType]{
	TerminalUnknown: "unknown", TerminalDialPulse: "dialPulse", TerminalDTMF: "dtmf", TerminalISDN: "isdn", TerminalSpare: "spare",
}

// String returns the type's name, or else its number.
func (t TerminalType) String() string { return terminalTypeText.Name(t) }

// MarshalText writes the name, or else the number.
func (t TerminalType) MarshalText() ([]byte, error) { return terminalTypeText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *TerminalType) UnmarshalText(text []byte) error { return terminalTypeText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *TerminalType) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }

var dpAssignmentText = enum.Names[DPAssignment]{IndividualBased: "individualBased", SwitchBased: "switchBased"}

// String returns the assignment's name, or else its number.
func (a DPAssignment) String() string { return dpAssignmentText.Name(a) }

// MarshalText writes the name, or else the number.
func (a DPAssignment) MarshalText() ([]byte, error) { return dpAssignmentText.Text(a) }

// UnmarshalText reads a name or a number.
func (a *DPAssignment) UnmarshalText(text []byte) error { return dpAssignmentText.Read(a, text) }

// UnmarshalJSON reads a name or a number.
func (a *DPAssignment) UnmarshalJSON(data []byte) error { return enum.ReadJSON(a, data) }

var gapControlText = enum.Names[GapControl]{SCPOverloaded: "sCPOverloaded", ManuallyInitiated: "manuallyInitiated"}

// String returns the control's name, or else its number.
func (c GapControl) String() string { return gapControlText.Name(c) }

// MarshalText writes the name, or else the number.
func (c GapControl) MarshalText() ([]byte, error) { return gapControlText.Text(c) }

// UnmarshalText reads a name or a number.
func (c *GapControl) UnmarshalText(text []byte) error { return gapControlText.Read(c, text) }

// UnmarshalJSON reads a name or a number.
func (c *GapControl) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }

var informationTypeText = enum.Names[InformationType]{
	InfoAttemptElapsedTime: "callAttemptElapsedTime", InfoStopTime: "callStopTime",
	InfoConnectedElapsedTime: "callConnectedElapsedTime", InfoCalledAddress: "calledAddress", InfoReleaseCause: "releaseCause",
}

// String returns the type's name, or else its number.
func (t InformationType) String() string { return informationTypeText.Name(t) }

// MarshalText writes the name, or else the number.
func (t InformationType) MarshalText() ([]byte, error) { return informationTypeText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *InformationType) UnmarshalText(text []byte) error { return informationTypeText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *InformationType) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }

var errorTreatmentText = enum.Names[ErrorTreatment]{ReportErrorToSCF: "reportErrorToScf", GiveHelp: "help", RepeatPrompt: "repeatPrompt"}

// String returns the treatment's name, or else its number.
func (t ErrorTreatment) String() string { return errorTreatmentText.Name(t) }

// MarshalText writes the name, or else the number.
func (t ErrorTreatment) MarshalText() ([]byte, error) { return errorTreatmentText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *ErrorTreatment) UnmarshalText(text []byte) error { return errorTreatmentText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *ErrorTreatment) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }

var releaseReasonText = enum.Names[ReleaseReason]{
	ReasonTimerExpiry: "timerExpiry", ReasonProcessingError: "processingError", ReasonRelatedResource: "relatedResource",
}

// String returns the reason's name, or else its number.
func (r ReleaseReason) String() string { return releaseReasonText.Name(r) }

// MarshalText writes the name, or else the number.
func (r ReleaseReason) MarshalText() ([]byte, error) { return releaseReasonText.Text(r) }

// UnmarshalText reads a name or a number.
func (r *ReleaseReason) UnmarshalText(text []byte) error { return releaseReasonText.Read(r, text) }

// UnmarshalJSON reads a name or a number.
func (r *ReleaseReason) UnmarshalJSON(data []byte) error { return enum.ReadJSON(r, data) }

var chargeEventsText = enum.Set[ChargeEvents]{
	"carrierInformationTransfer", "additionalPartysCategory", "backwardCallIndicators", "chargeAreaInformation", "chargeInformationDelay",
}

// String returns the names of the members, joined by "|", or "none".
func (e ChargeEvents) String() string { return chargeEventsText.Name(e) }

// MarshalText writes the names of the members.
func (e ChargeEvents) MarshalText() ([]byte, error) { return chargeEventsText.Text(e) }

// UnmarshalText reads names or a mask.
func (e *ChargeEvents) UnmarshalText(text []byte) error { return chargeEventsText.Read(e, text) }

// UnmarshalJSON reads names or a mask.
func (e *ChargeEvents) UnmarshalJSON(data []byte) error { return enum.ReadJSON(e, data) }
