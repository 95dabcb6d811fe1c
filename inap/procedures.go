package inap

import "slices"

// Procedures are the ways in which the SSF behaves differently from one
// profile to the next. The state machines consult these, never a profile's
// name. The set will grow.
type Procedures struct {
	// Triggers are the DPs that may be TDPs (tables 6-4 and 6-5).
	Triggers DPSet
	// Requests are the DPs that may be armed as EDP-R, and Notifications
	// those that may be armed as EDP-N.
	Requests, Notifications DPSet
	// Tack has the SCF acknowledge the last disconnect notification (§8.2.1.3).
	Tack bool

	// Anytime are the operations that need not wait for a suspension.
	Anytime OperationSet
	// EventsSurviveForwarding keeps the called party's events armed when
	// Connect forwards a terminating call, for the party that takes its place.
	EventsSurviveForwarding bool
	// EitherSide lets an event be armed by its name in the other call model.
	EitherSide bool
	// TwoLegs tells that Connect cannot name its leg, so no call has a leg
	// beyond 1 and 2.
	TwoLegs bool
	// CoarseFailures has RouteSelectFailure and PresentationFailure stand for
	// every way in which a called leg can fail, busy and no answer included.
	CoarseFailures bool
	// ChargingModes allows all three monitor modes for charging events, and
	// keeps the dialogue open while one is monitored.
	ChargingModes bool
	// AlwaysReportsCharging has every ApplyCharging answered with a report,
	// whether it asks for one or not.
	AlwaysReportsCharging bool
	// ResourceOutlastsSuspension lets a call resume with its resource connected.
	ResourceOutlastsSuspension bool
	// Cancellable are the operations that Cancel can name.
	Cancellable OperationSet
	// RepeatsAfterFirst tells that numberOfRepetitions leaves out the first
	// playing.
	RepeatsAfterFirst bool
	// LongestReply is the most digits that a prompt can return; zero is as many
	// as it can ask for.
	LongestReply uint8
	// ReportsClearing sends CallSegmentCleared when a call ends and no event
	// report says so. It and the event reports quote how many messages the SCF
	// has sent.
	ReportsClearing bool

	eventSets map[Operation][]string
}

// OperationSet is a set of operations.
type OperationSet uint64

func operationSet(ops ...Operation) (s OperationSet) {
	for _, op := range ops {
		s |= 1 << op
	}
	return s
}

// Has reports whether op is in the set.
func (s OperationSet) Has(op Operation) bool { return s&(1<<op) != 0 }

// AllowsEvents reports whether op may resume a call with its events armed in
// these modes: busy, no answer, abandon, answer, and the caller's and the called
// party's disconnect.
func (p *Procedures) AllowsEvents(op Operation, modes [6]MonitorMode) bool {
	var row [len(modes)]byte
	for i, mode := range modes {
		row[i] = "RN-"[mode]
	}
	return p.eventSets == nil || slices.Contains(p.eventSets[op], string(row[:]))
}

// LimitsEvents reports whether AllowsEvents can be false.
func (p *Procedures) LimitsEvents() bool { return p.eventSets != nil }
