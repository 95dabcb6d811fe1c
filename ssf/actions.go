package ssf

import "github.com/gossf/gossf/cpb"

// Handler carries out the actions of a call. It must ignore those that it does
// not know: the set will grow.
type Handler func(call *Call, action Action)

// Action is something that the host must do: one of the types below.
type Action = cpb.Action

// Route says to set leg Leg up toward the number To, with From as the calling
// number, and to join it to the caller. Connect has what else the SCF changed.
// Report the result with [Call.Alerting], [Call.Answered] or [Call.Released].
type Route = cpb.Route

// Release says to clear leg Leg with Cause. Report nothing more on that leg.
// Fault is set if the call is released for want of its SCF, and Reason may say
// more. Farewell, if not nil, is for the party as it goes.
type Release = cpb.Release

// Farewell goes with a [Release]: Information to play first, the Charging of a
// filtered call, or the last Component of a call-unrelated association.
type Farewell = cpb.Farewell

// Join says to connect the legs Caller and Called, after a held answer or a
// [Part], and to pass the answer back if that is still to do.
type Join = cpb.Join

// Part says to break the path between the legs Caller and Called, and keep both.
type Part = cpb.Part

// Temporary says to set up a temporary connection, known as Segment, toward
// Address. If Leg is not zero, join that leg to it. Report the result with
// [Call.TemporaryAccepted] or [Call.TemporaryReleased].
type Temporary = cpb.Temporary

// JoinTemporary says to connect leg Leg to the temporary connection Segment.
type JoinTemporary = cpb.JoinTemporary

// ReleaseTemporary says to clear the temporary connection Segment with Cause,
// and keep the leg that was joined to it.
type ReleaseTemporary = cpb.ReleaseTemporary

// Charge says how to charge the party on leg Leg: not at all if NoCharge, or
// as the operator's own octets say.
type Charge = cpb.Charge

// WatchCharging says to report the operator's charging event Type on leg Leg,
// with [Call.ChargingEvent], and if Mode is Interrupted to discard it then.
// The Mode Transparent ends the watch.
type WatchCharging = cpb.WatchCharging

// Record says to add the operator's Characteristics to the call's record.
type Record = cpb.Record

// ApplyCharging says to charge the party on leg Leg as the operator's
// Characteristics say. If Request is not zero, the SCF awaits a
// [Call.ChargingReport].
type ApplyCharging = cpb.ApplyCharging

// ReportCharging says that a connection has ended with the [ApplyCharging]
// Request still open. Give its final [Call.ChargingReport] within Tssf.
type ReportCharging = cpb.ReportCharging

// Unreported says that the SCF of the service Key will not get a report, so the
// call must be billed in some other way. Report is what could not be delivered.
// If it is nil, the [ApplyCharging] Request has closed without a final report.
type Unreported = cpb.Unreported

// ServiceLost says that the dialogue of the service Key has been aborted or given
// up, after the call was routed. Its SCF hears no more of the call. The call stays
// up, unless its trigger has ReleaseOnLoss: then a [Release] follows for each leg.
type ServiceLost = cpb.ServiceLost

// ConnectResource says to connect leg Leg to one of the switch's resources, and
// to report what the party keys with [Call.Keyed].
type ConnectResource = cpb.ConnectResource

// Play says to play Information to leg Leg, Times times. Answer it with
// [Call.Played] or [Call.PlayFailed], naming its Request.
type Play = cpb.Play

// StopPlaying says to cut the [Play] named Request short. It needs no answer.
type StopPlaying = cpb.StopPlaying

// DisconnectResource says to part leg Leg from its resource, and stop whatever
// that is playing. Each [ConnectResource] is followed by one.
type DisconnectResource = cpb.DisconnectResource

// CollectDigits says that the SCF wants more of the called number than Have:
// Total digits, or if that is zero, all. Report them with [Call.Dialled].
type CollectDigits = cpb.CollectDigits

// SendFacility says to send the user on leg Leg the DSS1 Component, in a
// message of the type Message.
type SendFacility = cpb.SendFacility

// Authorize gives the SCF's data for the calling terminal, in its
// AuthorizeOrigination. The call then goes on.
type Authorize = cpb.Authorize

// RequestID ties a hook to the action that it answers.
type RequestID = cpb.RequestID

// Done is a call's last action. Its legs have ended, and no dialogue or timer
// is left for it.
type Done = cpb.Done

// Capabilities is a set of the things that a host can do beyond [Route],
// [Release] and [Join]. An operation that needs another gets an INAP error.
type Capabilities = cpb.Capabilities

// The capabilities, with the actions that each brings.
const (
	// CanConnectTemporarily brings Temporary, JoinTemporary, ReleaseTemporary
	// and Part.
	CanConnectTemporarily = cpb.CanConnectTemporarily
	// CanCharge brings Charge, WatchCharging and Record.
	CanCharge = cpb.CanCharge
	// CanApplyCharging brings ApplyCharging and ReportCharging.
	CanApplyCharging = cpb.CanApplyCharging
	// CanPlay brings ConnectResource, Play, StopPlaying, DisconnectResource and
	// Part, and lets a service filter have an announcement.
	CanPlay = cpb.CanPlay
	// CanCollectDigits brings CollectDigits.
	CanCollectDigits = cpb.CanCollectDigits
	// CanRelayFacility brings SendFacility within a call.
	CanRelayFacility = cpb.CanRelayFacility
	// CanAuthorize brings Authorize.
	CanAuthorize = cpb.CanAuthorize
)

// Fault is the reason why a call had to do without its SCF.
type Fault = cpb.Fault

// Reason tells what lies behind a [Fault]: Code is a word fit for a metric's
// label, Detail is for an operator, and Refusal is the SCF's error, if it sent
// one. It is zero if the fault says it all.
type Reason = cpb.Reason

// The faults. The set will grow.
const (
	NoFault          = cpb.NoFault
	FaultTimeout     = cpb.FaultTimeout     // the SCF was silent, or kept the call suspended too long
	FaultAborted     = cpb.FaultAborted     // the SCF or TCAP ended the dialogue with no instruction
	FaultRefused     = cpb.FaultRefused     // the SCF answered with an error or a reject
	FaultProtocol    = cpb.FaultProtocol    // the SCF broke the protocol
	FaultUnreachable = cpb.FaultUnreachable // there was no way to the SCF
	FaultOverload    = cpb.FaultOverload    // overload control refused the dialogue
	FaultRetriggered = cpb.FaultRetriggered // the call fired too many triggers
	FaultCallData    = cpb.FaultCallData    // the call's data cannot be coded in the profile
	FaultShutdown    = cpb.FaultShutdown    // the node is stopping
	FaultGapped      = cpb.FaultGapped      // a call gap barred the call
	FaultFiltered    = cpb.FaultFiltered    // a service filter counted and barred the call
)
