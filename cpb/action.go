package cpb

import "github.com/gossf/gossf/inap"

// Action is something that the host must do. The set will grow: a host ignores
// the actions that it does not know.
type Action interface{ action() }

// Route tells the host to set a leg up toward a number, and to join it to the
// caller.
type Route struct {
	Leg      inap.LegID
	To, From inap.Number
	// Connect holds what else the SCFs have changed, later values over
	// earlier ones. It may be nil if there is nothing, and is read-only.
	Connect *inap.Connect
	// Served tells that this is an IN call: an SCF was asked about it, or made
	// it.
	Served bool
	// Supervised tells that an SCF may suspend the call again, and so hold its
	// answer or route it elsewhere.
	Supervised bool
	// Fault is set when the routing is a trigger's failure treatment, and
	// Reason may say more.
	Fault  Fault
	Reason Reason
}

// Release tells the host to clear a leg. The host reports nothing more on it.
type Release struct {
	Leg   inap.LegID
	Cause inap.Cause
	// Indicators is Cause with its location and diagnostic, as received.
	Indicators inap.CauseIndicators
	// Fault is set when the call is released for want of its SCF, and Reason
	// may say more.
	Fault  Fault
	Reason Reason
	// Farewell, if not nil, is what to play, send or charge as the leg is cleared.
	Farewell *Farewell
}

// Farewell is the last thing to do for a caller whose leg a [Release] clears,
// such as the announcement for a gapped call. Any of its fields may be absent.
type Farewell struct {
	// Information is to be played or shown before the leg is cleared.
	Information inap.InformationToSend
	// Charging is the operator's way of charging a filtered call.
	Charging inap.Octets
	// Component goes in the RELEASE COMPLETE of a call-unrelated association.
	Component inap.Component
}

// Join tells the host to connect two legs that were held or parted, and to pass
// the answer back if it has not yet.
type Join struct{ Caller, Called inap.LegID }

// Part tells the host to break the path between two legs, and keep both.
type Part struct{ Caller, Called inap.LegID }

// Temporary tells the host to set up a temporary connection to a resource.
type Temporary struct {
	Segment inap.SegmentID
	inap.TemporaryConnection
	// Leg is the party to join to it. If zero, the connection is only
	// reserved, until a JoinTemporary.
	Leg inap.LegID
}

// JoinTemporary tells the host to connect a leg to a reserved temporary
// connection.
type JoinTemporary struct {
	Segment inap.SegmentID
	Leg     inap.LegID
}

// ReleaseTemporary tells the host to clear a temporary connection, and keep
// the leg that was joined to it.
type ReleaseTemporary struct {
	Segment inap.SegmentID
	Cause   inap.Cause
}

// Charge tells the host how to charge a party (§11.62).
type Charge struct {
	Leg inap.LegID
	inap.ChargingCharacteristics
}

// WatchCharging tells the host to report a charging event that the operator
// defines. TTC's own events need no such request.
type WatchCharging struct {
	Leg  inap.LegID
	Type inap.Octets
	// Mode is Interrupted if the host must then discard the event, and
	// Transparent when the watch is over: with its request, its dialogue or
	// its leg. The call's end needs no such word.
	Mode inap.MonitorMode
}

// RequestID ties a host's report to the action that it answers. It is unique
// within a call, and never zero.
type RequestID uint32

// Record tells the host what to add to the call's record.
type Record struct {
	inap.FurnishChargingInformation
}

// ApplyCharging tells the host to charge a party as the operator's
// Characteristics say.
type ApplyCharging struct {
	// Request is zero if the SCF wants no report.
	Request         RequestID
	Leg             inap.LegID
	Characteristics inap.Octets
}

// ReportCharging tells the host that a connection has ended with an
// ApplyCharging still open. Its final report is awaited for as long as Tssf.
type ReportCharging struct{ Request RequestID }

// Unreported tells the host that an SCF will not get a report, so that the call
// can be billed in some other way.
type Unreported struct {
	// Key is the service's.
	Key inap.ServiceKey
	// Request is set if this concerns an ApplyCharging.
	Request RequestID
	// Report is what could not be delivered, and is read-only. If it is nil,
	// Request has closed without its final report, and takes none any more.
	Report inap.Argument
	// Fault is NoFault if the SCF has chosen to do without the report.
	Fault  Fault
	Reason Reason
}

// ServiceLost tells the host that a service's dialogue has been aborted or given
// up after the call was routed. The SCF hears no more of the call, and may lack
// what it was last told. The call stays up unless a Release follows.
type ServiceLost struct {
	// Key and SCF are the trigger's.
	Key    inap.ServiceKey
	SCF    string
	Fault  Fault
	Reason Reason
}

// ConnectResource tells the host to connect a party to a resource of its own,
// and to report the digits that the party keys.
type ConnectResource struct {
	Leg inap.LegID
	// Address picks a resource; absent, the host chooses.
	Address inap.Number
	// Indicators are the operator's service interaction indicators.
	Indicators inap.Octets
}

// DisconnectResource tells the host to part a leg from its resource, and to
// stop whatever that is playing. It comes even for a leg that has been released.
type DisconnectResource struct{ Leg inap.LegID }

// Play tells the host to play or show something through a party's resource.
type Play struct {
	Request     RequestID
	Leg         inap.LegID
	Information inap.InformationToSend
	// Times is how often to play it in all, in place of Information's own
	// count. Zero is until Information's duration is over.
	Times int
	// Collecting marks a prompt: the party must be heard too.
	Collecting bool
	// Help asks for the network's help text in place of Information.
	Help bool
	// AnswerAllowed lets the resource answer the call (NTT).
	AnswerAllowed bool
}

// StopPlaying tells the host to cut a Play short. It needs no report.
type StopPlaying struct {
	Request RequestID
	Leg     inap.LegID
}

// CollectDigits tells the host to go on taking the called number from the
// caller.
type CollectDigits struct {
	// Have is the digits so far. It is empty when a follow-on call begins.
	Have string
	// Total is how many the SCF wants; zero, all until dialling ends.
	Total int
}

// SendFacility tells the host to send a user a component, in a Facility
// information element of the given message.
type SendFacility struct {
	Leg       inap.LegID
	Component inap.Component
	Message   inap.DSS1Message
}

// Authorize gives the host the SCF's data for the calling terminal. The call
// then goes on.
type Authorize struct{ *inap.AuthorizeOrigination }

// Done is a call's last action: its legs have ended, and no dialogue or timer
// is left for it.
type Done struct{}

func (Route) action()              {}
func (Release) action()            {}
func (Join) action()               {}
func (Part) action()               {}
func (Temporary) action()          {}
func (JoinTemporary) action()      {}
func (ReleaseTemporary) action()   {}
func (Charge) action()             {}
func (WatchCharging) action()      {}
func (Done) action()               {}
func (Record) action()             {}
func (ApplyCharging) action()      {}
func (ReportCharging) action()     {}
func (ConnectResource) action()    {}
func (DisconnectResource) action() {}
func (Play) action()               {}
func (StopPlaying) action()        {}
func (CollectDigits) action()      {}
func (SendFacility) action()       {}
func (Authorize) action()          {}
func (Unreported) action()         {}
func (ServiceLost) action()        {}
