package cpb

import (
	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// arming is the part of an association that RequestReportBCSMEvent changes. It
// works on a copy, so that a refused request arms nothing.
type arming struct {
	parties [maxLegs]party
	stored  party
}

// requestReport carries out RequestReportBCSMEvent (§11.55.3).
func (c *Call) requestReport(a *Association, invoke inap.InvokeID, op *inap.RequestReportBCSMEvent) inap.ErrorCode {
	switch {
	case !a.suspended() && !a.accepts(a.home(), op):
		return inap.UnexpectedComponentSequence
	case len(op.Events) == 0:
		return inap.MissingParameter
	}
	rules := a.profile.Procedures()
	next := arming{a.parties, a.stored}
	var segment inap.SegmentID
	for _, event := range op.Events {
		id, code := c.legToArm(event, &rules)
		if code != 0 {
			return code
		}
		if event.MonitorMode == inap.Interrupted && a.relationship() != dp.Control {
			return inap.UnexpectedComponentSequence // a monitor cannot take control
		}
		p, code := c.partyToArm(a, &next, id, event)
		if code != 0 {
			return code
		}
		if segment != 0 && segment != p.segment {
			return inap.UnexpectedDataValue // §11.55.1.1.1
		}
		segment = p.segment
		p.edps.Arm(event)
	}
	if !a.accepts(segment, op) {
		return inap.UnexpectedComponentSequence
	}
	if !a.ending {
		a.parties, a.stored, a.armedBy = next.parties, next.stored, inap.Some(invoke)
	}
	c.restartTssf(a, segment)
	return 0
}

// legToArm is dp.Leg, but for a call that the SCF is making: its one party is
// leg 1, and has a called party's events.
func (c *Call) legToArm(event inap.BCSMEvent, rules *inap.Procedures) (inap.LegID, inap.ErrorCode) {
	if rules.TwoLegs && event.Leg > inap.Leg2 {
		return 0, inap.UnknownLegID
	}
	if c.legs[caller].status != surrogate {
		return dp.Leg(event, rules)
	}
	event.Leg = inap.Leg2
	_, code := dp.Leg(event, rules)
	return inap.Leg1, code
}

// partyToArm finds where an event for leg id belongs: on that leg, or in store
// for the one leg that does not exist yet (§6.5.3.3.2.1).
func (c *Call) partyToArm(a *Association, next *arming, id inap.LegID, event inap.BCSMEvent) (*party, inap.ErrorCode) {
	side := bcsm.SideOf(event.EventType)
	if i, ok := a.slotOf(id); ok {
		legSide := a.side
		if i != caller {
			legSide = c.legs[i].model.Side()
		}
		rules := a.profile.Procedures()
		if side == legSide || rules.EitherSide || rules.EventsSurviveForwarding && a.side == bcsm.Terminating {
			return &next.parties[i], 0
		}
		// Connect gives the forwarded-to leg the controlling leg's id by
		// default, so an originating event on that id is for the new leg.
		if i == caller || side == bcsm.Terminating {
			return nil, inap.UnexpectedDataValue
		}
	}
	if side == bcsm.Terminating || event.MonitorMode == inap.Transparent || next.stored.id != 0 && next.stored.id != id {
		return nil, inap.UnknownLegID
	}
	next.stored.id, next.stored.segment = id, a.home()
	return &next.stored, 0
}
