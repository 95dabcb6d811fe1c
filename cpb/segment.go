package cpb

import (
	"iter"

	"github.com/gossf/gossf/inap"
)

// SegmentState is a state of the CS state machine (§8.2.2).
type SegmentState uint8

// The states of figure 8-3.
const (
	Idle SegmentState = iota
	WaitingForInstructions
	WaitingForEndOfTemporaryConnection
	Monitoring
	ReservingTemporaryConnection
	WaitingForEndOfUserInteraction // not in TTC's profile
)

// suspended reports whether only the SCF can move the segment on.
func (s SegmentState) suspended() bool { return s != Idle && s != Monitoring }

type stateSet uint8

func (s stateSet) has(state SegmentState) bool { return s&(1<<state) != 0 }

// The columns of table 8-3.
const (
	inWaiting     stateSet = 1 << WaitingForInstructions
	inTemporary   stateSet = 1 << WaitingForEndOfTemporaryConnection
	inReserving   stateSet = 1 << ReservingTemporaryConnection
	inInteraction stateSet = 1 << WaitingForEndOfUserInteraction
)

// validIn is table 8-3: the states in which a segment accepts an operation.
// ReleaseCall is absent because §11.49.1 allows it in every phase of a call.
var validIn = map[inap.Operation]stateSet{
	inap.OpConnect:  inWaiting,
	inap.OpContinue: inWaiting,
	inap.OpDisconnectForwardConnectionWithArgument: inTemporary,
	inap.OpDisconnectForwardConnection:             inTemporary | inInteraction,
	inap.OpEstablishTemporaryConnection:            inWaiting,
	inap.OpMergeCallSegments:                       inWaiting, // as the source
	inap.OpMoveLeg:                                 inWaiting, // as the source
	inap.OpRequestNotificationChargingEvent:        inWaiting,
	inap.OpRequestReportBCSMEvent:                  inWaiting,
	inap.OpSendChargingInformation:                 inWaiting,
	inap.OpInitiateTemporaryConnections:            inWaiting, // as the one segment, §11.77.3.1

	// The operations of the other profiles.
	inap.OpApplyCharging:              inWaiting,
	inap.OpAuthorizeOrigination:       inWaiting,
	inap.OpCallInformationRequest:     inWaiting,
	inap.OpCollectInformation:         inWaiting,
	inap.OpConnectToResource:          inWaiting,
	inap.OpFurnishChargingInformation: inWaiting,
	inap.OpRequestReportBCUSMEvent:    inWaiting,
	inap.OpRequestReportFacilityEvent: inWaiting | inInteraction,
	inap.OpResetTimer:                 inWaiting | inTemporary | inInteraction,
	inap.OpSendFacilityInformation:    inWaiting | inInteraction,
}

// validAsTarget is the rest of table 8-3: the states in which a segment takes
// legs in.
var validAsTarget = map[inap.Operation]stateSet{
	inap.OpMergeCallSegments: inWaiting | inReserving,
	inap.OpMoveLeg:           inReserving,
}

// maxSegments is numOfCSs (§14.2).
const maxSegments = 4

// segment is a call segment. One whose state machine has gone idle still
// exists while its legs do.
type segment struct {
	exists    bool
	state     SegmentState
	temporary temporary

	tssfEnds, suspensionEnds Instant
}

// noSegment stands in for a segment that does not exist. It is never written.
var noSegment segment

func (a *Association) segment(id inap.SegmentID) *segment {
	if id < 1 || id > maxSegments {
		return &noSegment
	}
	return &a.segments[id-1]
}

func (a *Association) segmentOf(i slot) *segment { return a.segment(a.parties[i].segment) }

// existing yields the segments in order of id.
func (a *Association) existing() iter.Seq2[inap.SegmentID, *segment] {
	return func(yield func(inap.SegmentID, *segment) bool) {
		for i := range a.segments {
			if s := &a.segments[i]; s.exists && !yield(inap.SegmentID(i+1), s) {
				return
			}
		}
	}
}

// multiSegment reports whether the CSA's view is Multi Segment (§6.5.3.3.3).
func (a *Association) multiSegment() bool {
	n := 0
	for range a.existing() {
		n++
	}
	return n > 1
}

// home returns the segment that an operation which names none applies to: the
// caller's or, when the caller has gone, the first.
func (a *Association) home() inap.SegmentID {
	if id := a.parties[caller].segment; id != 0 {
		return id
	}
	for id := range a.existing() {
		return id
	}
	return 0
}

// accepts reports whether table 8-3, or the profile, lets a segment take op.
func (a *Association) accepts(id inap.SegmentID, op inap.Argument) bool {
	s, name := a.segment(id), op.Operation()
	if validIn[name].has(s.state) {
		return true
	}
	rules, resumes := a.profile.Procedures(), name == inap.OpConnect || name == inap.OpContinue
	return s.exists && rules.Anytime.Has(name) ||
		resumes && s.state == WaitingForEndOfUserInteraction && rules.ResourceOutlastsSuspension
}

// setState moves a segment, creating it if need be.
func (c *Call) setState(a *Association, id inap.SegmentID, state SegmentState) {
	s := a.segment(id)
	changed := s.state != state
	s.exists, s.state, a.timesUser = true, state, false
	if state.suspended() {
		c.startSuspension(a, s)
	} else {
		a.tssf = inap.Optional[inap.Seconds]{}
	}
	c.restartTssf(a, id)
	if changed && c.step.Trace {
		c.note(Note{Kind: StateChanged, Association: a, Segment: id, State: state, View: c.view(a, id)})
	}
}

// startSuspension starts a segment's suspension timer, unless it is running.
func (c *Call) startSuspension(a *Association, s *segment) {
	if s.suspensionEnds == 0 {
		s.suspensionEnds = c.step.Now.Add(c.options(a).Timers.Suspension)
	}
}

// restartTssf is for each operation that a segment sends or carries out. Tssf
// runs while it is the SCF's turn, which for TTC is only in Waiting for
// Instructions (§8.2.2).
func (c *Call) restartTssf(a *Association, id inap.SegmentID) {
	switch s := a.segment(id); {
	case !s.exists:
	case a.ending, !a.scfsTurn(s) && !a.timesUser:
		s.tssfEnds = 0
	case a.tssf.Present:
		s.tssfEnds = c.step.Now.Add(a.tssf.Value.Duration())
	default:
		s.tssfEnds = c.step.Now.Add(c.options(a).Timers.Tssf)
	}
}

// scfsTurn reports whether a segment waits for the SCF, and not for a user.
func (a *Association) scfsTurn(s *segment) bool {
	if s.state == WaitingForEndOfUserInteraction {
		return a.facility == nil && a.resource != nil && a.resource.scfsTurn
	}
	return a.facility == nil && s.state == WaitingForInstructions
}

// resetTimer carries out ResetTimer (CS-1).
func (c *Call) resetTimer(a *Association, op *inap.ResetTimer) inap.ErrorCode {
	if !a.accepts(a.home(), op) {
		return inap.UnexpectedComponentSequence
	}
	a.tssf, a.timesUser = inap.Some(op.Value), true
	c.restartTssf(a, a.home())
	return 0
}

// deleteSegment removes a segment that holds no leg or connection any more.
func (c *Call) deleteSegment(a *Association, id inap.SegmentID) {
	a.facility = nil
	c.setState(a, id, Idle)
	*a.segment(id) = segment{}
}

// resumeSegment ends a suspension (e9, e11).
func (c *Call) resumeSegment(a *Association, id inap.SegmentID) {
	for i := range a.parties {
		if p := &a.parties[i]; p.segment == id {
			p.resumptions = 0
		}
	}
	a.facility, a.resumed = nil, true
	c.rest(a, id)
}

// rest puts a segment that is not suspended in the state that it then has.
func (c *Call) rest(a *Association, id inap.SegmentID) {
	if a.watches(id) {
		c.setState(a, id, Monitoring)
	} else {
		c.setState(a, id, Idle)
	}
}
