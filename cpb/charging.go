package cpb

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/inap"
)

// maxChargingEvents bounds what an SCF can make one call remember.
const maxChargingEvents = 32

// requestCharging carries out RequestNotificationChargingEvent (§11.54.3).
func (c *Call) requestCharging(a *Association, op *inap.RequestNotificationChargingEvent) inap.ErrorCode {
	if len(op.Events) == 0 {
		return inap.MissingParameter
	}
	next := slices.Clone(a.charging)
	for _, event := range op.Events {
		event.Leg = cmp.Or(event.Leg, inap.Leg2)
		_, _, code := c.chargeable(a, op, event.Leg)
		switch {
		case code != 0:
			return code
		case event.MonitorMode != inap.NotifyAndContinue && !a.profile.Procedures().ChargingModes:
			return inap.UnexpectedDataValue // §11.54.1.1.1
		}
		// The last request for an event stands.
		next = slices.DeleteFunc(next, func(e inap.ChargingEvent) bool { return e.Leg == event.Leg && e.Type == event.Type })
		if event.MonitorMode != inap.Transparent {
			next = append(next, event)
		}
	}
	if len(next) > maxChargingEvents {
		return inap.TaskRefused
	}
	a.charging = next
	for _, event := range op.Events {
		segment, leg, _ := c.chargedLeg(a, cmp.Or(event.Leg, inap.Leg2))
		c.restartTssf(a, segment)
		if event.Type.Operator != "" {
			c.watch(leg, event.Type.Operator)
		}
	}
	return 0
}

// chargedLeg returns the segment and the host's id of the leg that the SCF
// calls id, which may be the one that Connect will create.
func (c *Call) chargedLeg(a *Association, id inap.LegID) (inap.SegmentID, inap.LegID, bool) {
	if i, ok := a.slotOf(id); ok {
		return a.parties[i].segment, c.legs[i].id, true
	}
	return a.home(), id, id != 0 && id == a.stored.id
}

// chargeable is chargedLeg, with the error that refuses op for that leg.
func (c *Call) chargeable(a *Association, op inap.Argument, id inap.LegID) (inap.SegmentID, inap.LegID, inap.ErrorCode) {
	segment, leg, ok := c.chargedLeg(a, id)
	switch {
	case !ok:
		return 0, 0, inap.UnknownLegID
	case !a.accepts(segment, op):
		return 0, 0, inap.UnexpectedComponentSequence
	}
	return segment, leg, 0
}

// watch tells the host how an operator's event is monitored from now on. The
// host has one watch for all the services, so the strongest mode stands.
func (c *Call) watch(leg inap.LegID, operatorType inap.Octets) {
	action := WatchCharging{Leg: leg, Type: operatorType, Mode: inap.Transparent}
	for _, a := range c.associations {
		for _, event := range a.charging {
			if _, on, _ := c.chargedLeg(a, event.Leg); on == leg && event.Type.Operator == operatorType {
				action.Mode = min(action.Mode, event.MonitorMode)
			}
		}
	}
	c.act(action)
}

// everyLeg stands for all of an SCF's legs in [Call.dropCharging].
const everyLeg inap.LegID = 0

// dropCharging ends an SCF's requests for the charging events of a leg. The
// host is told by [Call.reviseWatches].
func (c *Call) dropCharging(a *Association, id inap.LegID) {
	a.charging = slices.DeleteFunc(a.charging, func(e inap.ChargingEvent) bool {
		dropped := id == everyLeg || e.Leg == id
		if _, leg, _ := c.chargedLeg(a, e.Leg); dropped && e.Type.Operator != "" {
			c.step.revised = append(c.step.revised, WatchCharging{Leg: leg, Type: e.Type.Operator})
		}
		return dropped
	})
}

// forgetCharging ends the requests on a leg that has been released (§11.27.1).
func (c *Call) forgetCharging(a *Association, id inap.LegID) {
	if id != 0 {
		c.dropCharging(a, id)
	}
}

// moveWatches is for a leg that the host is about to know by another id.
func (c *Call) moveWatches(i slot, id inap.LegID) {
	was := c.legs[i].id
	for _, a := range c.associations {
		for _, e := range a.charging {
			if was != 0 && was != id && e.Leg == a.parties[i].id && e.Type.Operator != "" {
				c.step.revised = append(c.step.revised, WatchCharging{Leg: was, Type: e.Type.Operator}, WatchCharging{Leg: id, Type: e.Type.Operator})
			}
		}
	}
}

// reviseWatches tells the host of the watches whose requests have changed, unless
// the call is over.
func (c *Call) reviseWatches() {
	for n, w := range c.step.revised {
		if c.legs[caller].present() && !slices.Contains(c.step.revised[:n], w) {
			c.watch(w.Leg, w.Type)
		}
	}
	c.step.revised = emptied(c.step.revised)
}

// sendCharging carries out SendChargingInformation (§11.62.3).
func (c *Call) sendCharging(a *Association, op *inap.SendChargingInformation) inap.ErrorCode {
	segment, leg, code := c.chargeable(a, op, op.PartyToCharge)
	if code != 0 {
		return code
	}
	c.restartTssf(a, segment)
	c.act(Charge{Leg: leg, ChargingCharacteristics: op.Characteristics})
	return 0
}
