package ssf

import "github.com/gossf/gossf/cpb"

// Handler carries out the actions of a call. It must ignore those that it does
// not know: the set will grow.
type Handler func(call *Call, action Action)

// Action is something that the host must do: one of the types below.
type Action = cpb.Action

// Route says to set a leg up toward a number, and to join it to the caller.
// Report the result with [Call.Alerting], [Call.Answered] or [Call.Released].
//
//	Leg         inap.LegID     the leg to set up
//	To          inap.Number    the number to call
//	From        inap.Number    the calling number to give
//	Connect     *inap.Connect  what else the SCF changed; may be nil; read-only
//	Served      bool           an SCF was asked about the call, or made it
//	Supervised  bool           an SCF may yet hold the answer, or route again
//	Fault       Fault          set if this is the trigger's OnFailure treatment
//	Reason      Reason         what lies behind Fault
type Route = cpb.Route

// Release says to clear a leg, after its [Farewell] if it has one. Report
// nothing more on that leg.
//
//	Leg         inap.LegID            the leg to clear
//	Cause       inap.Cause            the cause value to signal
//	Indicators  inap.CauseIndicators  Cause with its location and diagnostic
//	Fault       Fault                 set if the call is released for want of its
//	                                  SCF
//	Reason      Reason                what lies behind Fault
//	Farewell    *Farewell             what to do first; usually nil
type Release = cpb.Release

// Farewell is the last thing to do for a caller whose leg a [Release] clears,
// such as to play "this number is busy, please try later". It comes when the SCF,
// a call gap or a service filter ends the call with more than a cause. Do what
// it says, and then clear the leg; no hook reports it. Any field may be empty.
//
//	Information  inap.InformationToSend  what to play or show; only with CanPlay
//	Charging     inap.Octets             how to charge a call that a filter barred
//	Component    inap.Component          for the RELEASE COMPLETE that ends an
//	                                     association from Node.Associate
type Farewell = cpb.Farewell

// Join says to connect two legs, after a held answer or a [Part], and to pass
// the answer back if that is still to do.
//
//	Caller  inap.LegID  the calling party's leg
//	Called  inap.LegID  the called party's leg
type Join = cpb.Join

// Part says to break the path between two legs, and keep both.
//
//	Caller  inap.LegID  the calling party's leg
//	Called  inap.LegID  the called party's leg
type Part = cpb.Part

// Temporary says to set up a temporary connection: a call to a resource outside
// the switch, such as an announcement machine. Report the result with
// [Call.TemporaryAccepted] or [Call.TemporaryReleased].
//
//	Segment  inap.SegmentID  names the connection in hooks and actions
//	Leg      inap.LegID      the leg to join to it; if zero, wait for a
//	                         JoinTemporary
//
// It embeds [inap.TemporaryConnection], which has what to signal:
//
//	Address                     inap.Number  the resource's number
//	CorrelationID               inap.Octets  by which the SCF will know the call
//	SCFID                       inap.Octets  which SCF the resource must ask
//	CarrierInformationTransfer  inap.Octets  TTC's ISUP parameter of that name
type Temporary = cpb.Temporary

// JoinTemporary says to connect a leg to a connection that a [Temporary] set up.
//
//	Segment  inap.SegmentID  the temporary connection
//	Leg      inap.LegID      the leg to join to it
type JoinTemporary = cpb.JoinTemporary

// ReleaseTemporary says to clear a temporary connection, and keep the leg that
// was joined to it.
//
//	Segment  inap.SegmentID  the temporary connection
//	Cause    inap.Cause      the cause value to signal
type ReleaseTemporary = cpb.ReleaseTemporary

// Charge says how to charge a party.
//
//	Leg  inap.LegID  the party's leg
//
// It embeds [inap.ChargingCharacteristics]:
//
//	NoCharge  inap.Optional[bool]  if true, the call is free
//	Operator  inap.Octets          how to charge, in the operator's own coding
//	NTT       *inap.ChargingNTT    takes the place of Operator in ntt-transit
type Charge = cpb.Charge

// WatchCharging says to report a charging event that the operator defines, with
// [Call.ChargingEvent].
//
//	Leg   inap.LegID        the leg to watch
//	Type  inap.Octets       the event, in the operator's own coding
//	Mode  inap.MonitorMode  NotifyAndContinue: report it. Interrupted: report it,
//	                        then discard it. Transparent: stop watching.
type WatchCharging = cpb.WatchCharging

// Record says to add to the switch's billing record of the call. It embeds
// [inap.FurnishChargingInformation]:
//
//	Characteristics  inap.Octets          what to add, in the operator's own coding
//	NTT              *inap.CallRecordNTT  the same decoded, in ntt-1998; or nil
type Record = cpb.Record

// ApplyCharging says to charge a party. If Request is not zero, the SCF awaits a
// [Call.ChargingReport].
//
//	Request          RequestID    to name in the report
//	Leg              inap.LegID   the party's leg
//	Characteristics  inap.Octets  how to charge, in the operator's own coding
type ApplyCharging = cpb.ApplyCharging

// ReportCharging says that a connection has ended with an [ApplyCharging] still
// open. Give its final [Call.ChargingReport] within the time Tssf of [Timers].
//
//	Request  RequestID  that of the ApplyCharging
type ReportCharging = cpb.ReportCharging

// Unreported says that an SCF will not get a report, so the call must be billed
// in some other way.
//
//	Key      inap.ServiceKey  the service
//	Request  RequestID        set if this concerns an ApplyCharging
//	Report   inap.Argument    what could not be delivered; read-only. If nil,
//	                          Request has closed without a final report.
//	Fault    Fault            why; NoFault if the SCF chose to do without
//	Reason   Reason           what lies behind Fault
type Unreported = cpb.Unreported

// ServiceLost says that a service's dialogue has been aborted or given up, after
// the call was routed. Its SCF hears no more of the call. The call stays up,
// unless its trigger has ReleaseOnLoss: then a [Release] follows for each leg.
//
//	Key     inap.ServiceKey  the service
//	SCF     string           its SCF's name in Config.SCFs
//	Fault   Fault            why it was lost
//	Reason  Reason           what lies behind Fault
type ServiceLost = cpb.ServiceLost

// ConnectResource says to connect a leg to one of the switch's resources, which
// play announcements and hear keys. Report what the party keys with [Call.Keyed].
//
//	Leg         inap.LegID   the party's leg
//	Address     inap.Number  which resource; if absent, the host chooses
//	Indicators  inap.Octets  the operator's service interaction indicators
type ConnectResource = cpb.ConnectResource

// Play says to play or show something through a leg's resource. Answer it with
// [Call.Played] or [Call.PlayFailed].
//
//	Request        RequestID               to name in the answer
//	Leg            inap.LegID              the party's leg
//	Information    inap.InformationToSend  the announcement, tone or text
//	Times          int                     how often in all, in place of
//	                                       Information's own count; if zero, until
//	                                       its duration is over
//	Collecting     bool                    it is a prompt: listen for keys too
//	Help           bool                    play the network's help text instead
//	AnswerAllowed  bool                    the resource may answer the call (NTT)
type Play = cpb.Play

// StopPlaying says to cut a [Play] short. It needs no answer.
//
//	Request  RequestID   that of the Play
//	Leg      inap.LegID  the party's leg
type StopPlaying = cpb.StopPlaying

// DisconnectResource says to part a leg from its resource, and stop whatever that
// is playing. Each [ConnectResource] is followed by one.
//
//	Leg  inap.LegID  the party's leg, which may have been released
type DisconnectResource = cpb.DisconnectResource

// CollectDigits says that the SCF wants more of the called number. Report the
// digits with [Call.Dialled].
//
//	Have   string  the digits so far; empty when a follow-on call begins
//	Total  int     how many it wants; if zero, all until dialling ends
type CollectDigits = cpb.CollectDigits

// SendFacility says to send an ISDN user a component, in a DSS1 Facility
// information element.
//
//	Leg        inap.LegID        the user's leg
//	Component  inap.Component    what to send
//	Message    inap.DSS1Message  the type of message to send it in
type SendFacility = cpb.SendFacility

// Authorize gives the SCF's data for the calling terminal, in ntt-1998. The call
// then goes on. It embeds a pointer to [inap.AuthorizeOrigination], whose octets
// are the signalling parameters of the same names:
//
//	Terminal                      inap.PHSTerminal  its key and subscriber data
//	OriginalCalledPartyID         inap.Number       the number first called
//	NatureOfConnectionIndicators  inap.Octets
//	ISDNAccessRelatedInformation  inap.Octets
//	TransitNetworkSelection       inap.Octets
//	ForwardCallIndicators         inap.Octets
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

// Reason tells what lies behind a [Fault]. It is zero if the fault says it all.
//
//	Code     string          one word from a bounded set, fit for a metric's label
//	Refusal  inap.ErrorCode  the SCF's error, if it sent one
//	Detail   string          for an operator to read; holds no subscriber's number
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
