package cpb

import (
	"cmp"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/inap"
)

// normal is the default cause of §14.3.
var normal = inap.CauseNormalUnspecified.Indicators()

// callerReleased serves abandon and the caller's disconnect (§6.5.3.4.2.4).
func (c *Call) callerReleased(cause inap.CauseIndicators) {
	if len(c.associations) > 0 && c.associations[0].role != serving { // there is no call model
		c.legs[caller].status = released
		c.clearAll(cause)
		return
	}
	called, accompanied := c.called()
	model := caller
	if accompanied && !c.forwarded {
		model = called
	}
	c.legs[caller].status, c.legs[caller].cause = released, cause
	c.legs[model].model.CallerReleased()
	if !c.meet(model, caller) {
		c.clear(caller, 0)
	} else if accompanied {
		// The SCF has a say in the dialogue's end, but nobody is left for the
		// called party to talk to (JT-Q1600 table 7).
		c.dropLeg(called, cause)
	}
}

// calledReleased serves the end of called leg i at the DP point. Without one
// that the model can reach, it is an exception.
func (c *Call) calledReleased(i slot, point inap.DP, cause inap.CauseIndicators) {
	l := &c.legs[i]
	l.status, l.offeredAt, l.releasedAt, l.cause = released, 0, c.step.Now, cause
	l.model.Resume()
	if point == inap.RouteSelectFailure {
		l.model.Enter(bcsm.SelectRoute) // the way there from Send_Call
	}
	if !l.model.Detect(point) {
		c.exception(i)
	} else if !c.meet(i, i) {
		c.clear(i, 0)
	}
}

// exception gives the default treatment of §6.3.2.1.11 and §6.3.2.2.8.
func (c *Call) exception(i slot) {
	for _, a := range c.associations {
		a.aborted = true
	}
	c.clear(i, inap.ReasonProcessingError)
}

// clear passes the release of leg i on to the rest of its segment.
func (c *Call) clear(i slot, reason inap.ReleaseReason) {
	a, cause := c.controller(), c.legs[i].cause
	if a == nil || !a.multiSegment() {
		c.clearAll(cause)
		return
	}
	id := a.parties[i].segment
	if !a.reported { // §11.25.1
		c.invoke(a, &inap.EntityReleased{Segment: id, Reason: reason, Cause: cause})
	}
	c.dropSegment(a, id, cause)
}

// clearAll releases every leg and every segment, with no event report.
func (c *Call) clearAll(cause inap.CauseIndicators) {
	for _, a := range c.associations {
		if a.state == CSAActive {
			c.connectionEnded(a, cause)
			c.reportClearing(a, cause)
			c.disconnectResource(a)
		}
	}
	for i := range maxLegs {
		c.dropLeg(i, cause)
	}
	for _, a := range c.associations {
		c.vacate(a)
	}
}

// vacate removes an association's segments, with their resource and connections.
func (c *Call) vacate(a *Association) {
	c.disconnectResource(a)
	for id := range a.existing() {
		c.releaseTemporary(a, id)
		c.deleteSegment(a, id)
	}
}

// dropSegment releases one segment of several, and the reserved connections
// whose release condition it is (§8.2).
func (c *Call) dropSegment(a *Association, id inap.SegmentID, cause inap.CauseIndicators) {
	for i := range maxLegs {
		if a.parties[i].segment == id {
			c.dropLeg(i, cause)
		}
	}
	c.releaseTemporary(a, id)
	c.deleteSegment(a, id)
	c.dropReserved(a, func(s *segment) bool { return s.temporary.releaseCondition == id })
}

// dropReserved releases the reserved connections that match, and reports each.
func (c *Call) dropReserved(a *Association, match func(*segment) bool) {
	for id, s := range a.existing() {
		if s.state == ReservingTemporaryConnection && match(s) {
			c.invoke(a, &inap.EntityReleased{Segment: id, Reason: inap.ReasonRelatedResource})
			c.dropSegment(a, id, "")
		}
	}
}

// dropLeg removes a leg, and has the host clear it unless it already has.
func (c *Call) dropLeg(i slot, cause inap.CauseIndicators) {
	for _, a := range c.associations {
		if a.resource != nil && a.resource.party == i {
			c.endInteraction(a, a.parties[i].segment)
		}
		c.forgetFacility(a, i)
	}
	if c.legs[i].live() {
		c.release(i, cause)
	}
	for _, a := range c.associations {
		c.forgetCharging(a, a.parties[i].id)
		a.parties[i] = party{}
	}
	c.legs[i], c.diallingEnds = leg{}, 0
}

func (c *Call) release(i slot, cause inap.CauseIndicators) {
	cause = cmp.Or(cause, normal)
	action := Release{Leg: c.legs[i].id, Cause: cause.Cause(), Indicators: cause, Fault: c.fault, Reason: c.faultReason()}
	if i == caller {
		action.Farewell = c.step.farewell
	}
	c.act(action)
}

// setFarewell sets what goes with the caller's release in this step. A host
// that cannot play just releases.
func (c *Call) setFarewell(f Farewell) {
	if c.env.Capabilities&CanPlay == 0 {
		f.Information = inap.InformationToSend{}
	}
	if f != (Farewell{}) {
		farewell := f // so that only this case allocates
		c.step.farewell = &farewell
	}
}

// releaseCall carries out ReleaseCall (§11.49.3).
func (c *Call) releaseCall(a *Association, op *inap.ReleaseCall) {
	id, cause := cmp.Or(op.Segment, a.initial), cmp.Or(op.Cause, normal)
	c.setFarewell(Farewell{Information: op.Information})
	switch {
	case !op.AllSegments && !a.segment(id).exists:
		// It has crossed the report of that segment's end.
		c.note(Note{Kind: Refused, Association: a, Operation: op.Operation(), Error: inap.UnexpectedDataValue})
	case op.AllSegments || !a.multiSegment():
		a.reported = true // its SCF needs no telling
		c.tellOthers(a, everySegment, cause)
		c.clearAll(cause)
	default:
		c.tellOthers(a, id, cause)
		c.dropSegment(a, id, cause)
	}
}

// everySegment stands for the whole call in [Call.tellOthers].
const everySegment inap.SegmentID = 0

// tellOthers reports a disconnect to the SCFs that monitor an answered leg in
// the segment that one service is about to clear: they may be charging for it.
func (c *Call) tellOthers(clearing *Association, id inap.SegmentID, cause inap.CauseIndicators) {
	for _, a := range c.associations {
		if a == clearing || a.state != CSAActive {
			continue
		}
		for i := range maxLegs {
			l, cleared := &c.legs[i], id == everySegment || clearing.parties[i].segment == id
			event, mode := a.armed(i, inap.ODisconnect)
			if cleared && mode != inap.Transparent && l.live() && l.answeredAt != 0 {
				l.cause = cause
				c.report(a, i, event, inap.NotifyAndContinue)
				break
			}
		}
	}
}

// reportClearing tells an SCF that still follows the call of its end, unless
// it has just been told, or has ordered it (NTT).
func (c *Call) reportClearing(a *Association, cause inap.CauseIndicators) {
	if a.role == serving && !a.reported && !a.ended && a.segment(a.home()).state != Idle && a.profile.Procedures().ReportsClearing {
		c.invoke(a, &inap.CallSegmentCleared{Segment: a.home(), Cause: cmp.Or(cause, normal), ExecutedSequence: a.received})
	}
}
