package scf

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// state is a state of the SCF's FSM for a call segment (§9.4.3).
type state uint8

const (
	controlIdle state = iota // C1
	preparing                // C2.1
	waiting                  // C2.2
	interacting              // C3.3
	reserving                // C5
)

func (s state) String() string {
	return [...]string{
		"CS Control Idle", "Preparing CS Instructions", "Waiting for Notification or Request",
		"Establishing Temporary Connection", "Reserving Temporary Connection",
	}[s]
}

// model is the SCF's picture of a call: what it may send, and whether it
// expects anything more. It is a value, so that a copy can try a message out.
type model struct {
	segments [5]state // by id; an id out of range has the first, which stays idle
	legs     [4]leg
	initial  inap.SegmentID
	owed     uint8 // reports and results that are due besides the events
}

type leg struct {
	edps     dp.EDPs
	id       inap.LegID
	segment  inap.SegmentID
	requests uint8 // that have had no resumption (§8.2)
}

func (m *model) idle() bool { return m.segments == [len(m.segments)]state{} && m.owed == 0 }

func (m *model) state(id inap.SegmentID) state {
	if int(id) >= len(m.segments) {
		return controlIdle
	}
	return m.segments[id]
}

// enter moves a segment. One that goes idle takes its legs along.
func (m *model) enter(id inap.SegmentID, s state) {
	if id == 0 || int(id) >= len(m.segments) {
		return
	}
	m.segments[id] = s
	for i := range m.legs {
		if s == controlIdle && m.legs[i].segment == id {
			m.legs[i] = leg{}
		}
	}
}

// segmentOf returns the segment that a leg is in. For no leg, or one that is
// yet to be created, it is the caller's, or else the first that is left.
func (m *model) segmentOf(id inap.LegID) inap.SegmentID {
	for _, id := range [...]inap.LegID{id, inap.Leg1} {
		for _, l := range m.legs {
			if l.id == id && id != 0 {
				return l.segment
			}
		}
	}
	return inap.SegmentID(max(slices.IndexFunc(m.segments[:], func(s state) bool { return s != controlIdle }), 1))
}

// leg returns a leg, which it notes if it is new. If there is no room, the
// newest makes way.
func (m *model) leg(id inap.LegID) *leg {
	if i := slices.IndexFunc(m.legs[:], func(l leg) bool { return l.id == id }); i >= 0 {
		return &m.legs[i]
	}
	i := slices.IndexFunc(m.legs[:], func(l leg) bool { return l.id == 0 || l.id != inap.Leg1 && l.edps.Armed() == 0 })
	if i < 0 {
		i = len(m.legs) - 1
	}
	m.legs[i] = leg{id: id, segment: m.segmentOf(id)}
	return &m.legs[i]
}

// eventLeg applies the default legs of tables 11-6 and 11-7.
func eventLeg(event inap.DP, id inap.LegID) inap.LegID {
	if id == 0 && inap.DPs(inap.OAbandon, inap.TAbandon, inap.CollectedInfo, inap.AnalysedInformation).Has(event) {
		return inap.Leg1
	}
	return cmp.Or(id, inap.Leg2)
}

// subject returns the segment that an operation is for.
func (m *model) subject(arg inap.Argument) inap.SegmentID {
	var id inap.LegID
	switch op := arg.(type) {
	case *inap.MergeCallSegments:
		return op.Source
	case *inap.RequestReportBCSMEvent:
		if len(op.Events) > 0 {
			id = eventLeg(op.Events[0].EventType, op.Events[0].Leg)
		}
	case *inap.RequestNotificationChargingEvent:
		if len(op.Events) > 0 {
			id = cmp.Or(op.Events[0].Leg, inap.Leg2)
		}
	case *inap.SendChargingInformation:
		id = op.PartyToCharge
	case *inap.EstablishTemporaryConnection:
		id = op.Leg
	case *inap.DisconnectForwardConnectionWithArgument:
		id = op.Leg
	case *inap.MoveLeg:
		id = op.Leg
	}
	return m.segmentOf(id)
}

// send makes the transitions of an operation that the SCF sends.
func (m *model) send(arg inap.Argument) {
	id := m.subject(arg)
	switch op := arg.(type) {
	case *inap.RequestReportBCSMEvent:
		for _, event := range op.Events {
			m.leg(eventLeg(event.EventType, event.Leg)).edps.Arm(event)
		}
		m.review(id)
	case *inap.Connect:
		m.connect(id, cmp.Or(op.LegToBeCreated, inap.Leg2))
	case *inap.Continue, *inap.AuthorizeOrigination:
		m.countResumption(id)
	case *inap.CollectInformation:
		m.resume(id)
	case *inap.ReleaseCall:
		if m.enter(cmp.Or(op.Segment, m.initial), controlIdle); op.AllSegments {
			*m = model{owed: m.owed}
		}
	case *inap.EstablishTemporaryConnection:
		m.enter(id, interacting)
	case *inap.DisconnectForwardConnection, *inap.DisconnectForwardConnectionWithArgument:
		m.enter(id, preparing)
	case *inap.InitiateTemporaryConnections:
		for _, c := range op.Connections {
			m.enter(c.NewSegment, reserving)
		}
	case *inap.MoveLeg:
		m.leg(op.Leg).segment = m.importInto(op.Target)
	case *inap.MergeCallSegments:
		m.merge(id, m.importInto(op.Target))
	default:
		m.sendOther(id, arg)
	}
}

// sendOther is for the operations that only CS-1 and NTT's Part I have.
func (m *model) sendOther(id inap.SegmentID, arg inap.Argument) {
	switch op := arg.(type) {
	case *inap.InitiateCallAttempt:
		m.begin()
	case *inap.ApplyCharging, *inap.CallInformationRequest, *inap.ActivateServiceFiltering:
		m.owed++
	case *inap.RequestReportBCUSMEvent:
		m.owed = 1
	case *inap.Cancel:
		if op.AllRequests {
			m.legs, m.owed = [len(m.legs)]leg{}, 0
			m.review(id)
		}
	case *inap.SendComponent:
		if m.enter(id, controlIdle); op.Message != inap.MessageFacility {
			m.owed = 0
		}
	case *inap.ReleaseAssociation:
		*m = model{}
	}
}

// begin is CE2.
func (m *model) begin() {
	m.initial = inap.InitialSegment
	m.enter(m.initial, preparing)
	m.leg(inap.Leg1)
}

// review ends a wait once no event is left to wait for (CE2.11, CE2.12).
func (m *model) review(id inap.SegmentID) {
	if m.state(id) == waiting {
		m.resume(id)
	}
}

// connect replaces the called party. Forwarding a terminating call disarms
// the events of the party that it was for (§11.55.1).
func (m *model) connect(id inap.SegmentID, created inap.LegID) {
	for i := range m.legs {
		switch l := &m.legs[i]; {
		case l.id == created:
			l.edps.Disarm(terminatingEvents)
		case l.segment == id && l.id != inap.Leg1:
			*l = leg{}
		}
	}
	m.resume(id)
}

var terminatingEvents = inap.DPs(inap.FacilitySelectedAndAvailable, inap.TBusy, inap.TNoAnswer, inap.TAnswer,
	inap.TMidCall, inap.TDisconnect)

// countResumption resumes a segment once each request has had its Continue.
func (m *model) countResumption(id inap.SegmentID) {
	waiting := false
	for i := range m.legs {
		if l := &m.legs[i]; l.segment == id {
			l.requests -= min(l.requests, 1)
			waiting = waiting || l.requests > 0
		}
	}
	if !waiting {
		m.resume(id)
	}
}

// resume is Ce2.4 if an event is armed, and otherwise Ce2.3.
func (m *model) resume(id inap.SegmentID) {
	for i := range m.legs {
		if l := &m.legs[i]; l.segment == id {
			l.requests = 0
		}
	}
	if slices.ContainsFunc(m.legs[:], func(l leg) bool { return l.segment == id && l.edps.Armed() != 0 }) {
		m.enter(id, waiting)
	} else {
		m.enter(id, controlIdle)
	}
}

// importInto is Ce18, for a target that holds a reserved connection.
func (m *model) importInto(target inap.SegmentID) inap.SegmentID {
	if target = cmp.Or(target, inap.InitialSegment); m.state(target) == reserving {
		m.enter(target, interacting)
	}
	return target
}

func (m *model) merge(source, target inap.SegmentID) {
	for i := range m.legs {
		if m.legs[i].segment == source {
			m.legs[i].segment = target
		}
	}
	if m.initial == source {
		m.initial = target
	}
	m.enter(source, controlIdle)
}

var partyLeaves = inap.DPs(inap.ODisconnect, inap.OAbandon, inap.TDisconnect, inap.TAbandon)

// receive makes the transitions of an operation from the SSF.
func (m *model) receive(arg inap.Argument) {
	switch op := arg.(type) {
	case *inap.InitialDP:
		if m.begin(); inap.DPs(inap.OAnswer, inap.TAnswer, inap.TMidCall).Has(op.EventType) {
			m.leg(inap.Leg2).requests++
		}
	case *inap.AssistRequestInstructions, *inap.ActivationReceivedAndAuthorized:
		m.begin()
	case *inap.ComponentReceived:
		m.owed = 0
		m.begin()
	case *inap.ApplyChargingReport, *inap.CallInformationReport:
		m.owed -= min(m.owed, 1)
	case *inap.CallSegmentCleared:
		m.enter(op.Segment, controlIdle)
	case *inap.EntityReleased:
		m.enter(op.Segment, controlIdle)
	case *inap.EventReportBCSM:
		own := eventLeg(op.EventType, op.Leg)
		id := m.segmentOf(own)
		for i := range m.legs {
			if l := &m.legs[i]; l.segment == id {
				l.edps.Met(op.EventType, l.id == own)
			}
		}
		switch {
		case !op.Notification:
			m.enter(id, preparing) // CE2.10
			m.leg(own).requests++
		case partyLeaves.Has(op.EventType):
			m.enter(id, controlIdle) // CE2.12, CE3.10
		default:
			m.review(id)
		}
	}
}

// connectionFailed undoes the request for temporary connections, whose error
// can come long after it (§13.1.2, §13.1.14).
func (m *model) connectionFailed(was, is state) {
	for id, s := range m.segments {
		if s == was {
			m.enter(inap.SegmentID(id), is)
		}
	}
}
