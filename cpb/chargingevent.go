package cpb

import "github.com/gossf/gossf/inap"

// ChargingEvent reports charging information that arrived on a leg. An SCF
// hears of the parts that it asked for. operatorType is the Type of a
// [WatchCharging], and empty for TTC's own events.
func (c *Call) ChargingEvent(s *Step, id inap.LegID, operatorType inap.Octets, info inap.ChargingEventInformation) error {
	i, err := c.hostLeg(id)
	if err != nil {
		return err
	}
	c.enter(s)
	defer c.leave()
	for _, a := range c.associations {
		p := &a.parties[i]
		if a.state != CSAActive || a.segmentOf(i).state == Idle {
			continue
		}
		for _, op := range c.chargingNotifications(a, p.id, operatorType, info) {
			c.invoke(a, op) // §11.27.2
			c.restartTssf(a, p.segment)
		}
	}
	return nil
}

// chargingNotifications reports each event that the SCF has asked for once
// (§11.27.1), in as few notifications as the profile's bounds allow: one for
// all, or one for each request, or one for each event. An event that does not
// fit even alone goes back to the host.
func (c *Call) chargingNotifications(
	a *Association, leg inap.LegID, operatorType inap.Octets, info inap.ChargingEventInformation,
) (all []*inap.EventNotificationCharging) {
	// next returns what requests ask for, of the events that are left.
	next := func(requests ...inap.ChargingEvent) *inap.EventNotificationCharging {
		return chargingNotification(requests, leg, operatorType, info)
	}
	done := func(op *inap.EventNotificationCharging) {
		operator := info.Operator
		info, _ = info.Select(^op.Type.TTC)
		if info.Operator = operator; op.Type.Operator != "" {
			operatorType = ""
		}
	}
	add := func(requests ...inap.ChargingEvent) (fits bool) {
		op := next(requests...)
		if fits = op == nil || a.check(op) == nil; fits && op != nil {
			all = append(all, op)
			done(op)
		}
		return fits
	}
	if add(a.charging...) {
		return all
	}
	for _, one := range singleEvents(a.charging...) {
		op := next(one)
		if op == nil {
			continue
		}
		if err := a.check(op); err != nil {
			c.act(Unreported{Key: a.trigger.Key, Report: op, Fault: FaultCallData, Reason: Reason{Code: "uncodable", Detail: err.Error()}})
			done(op)
		}
	}
	if add(a.charging...) {
		return all
	}
	for _, request := range a.charging {
		if !add(request) {
			for _, one := range singleEvents(request) {
				add(one)
			}
		}
	}
	return all
}

// singleEvents splits requests into those for one event each.
func singleEvents(requests ...inap.ChargingEvent) (all []inap.ChargingEvent) {
	for _, request := range requests {
		one := request
		for event := inap.CarrierInformationTransferEvent; event <= inap.ChargeInformationDelayEvent; event <<= 1 {
			one.Type = inap.ChargingEventType{TTC: request.Type.TTC & event}
			all = append(all, one)
		}
		one.Type = inap.ChargingEventType{Operator: request.Type.Operator}
		all = append(all, one)
	}
	return all
}

// chargingNotification returns the parts of info that requests ask for, or nil.
func chargingNotification(
	requests []inap.ChargingEvent, leg inap.LegID, operatorType inap.Octets, info inap.ChargingEventInformation,
) *inap.EventNotificationCharging {
	op := inap.EventNotificationCharging{Leg: leg}
	for _, request := range requests {
		if request.Leg == leg {
			op.Type.TTC |= request.Type.TTC
			if request.Type.Operator == operatorType {
				op.Type.Operator, op.Request = operatorType, request.MonitorMode == inap.Interrupted
			}
		}
	}
	op.Information, op.Type.TTC = info.Select(op.Type.TTC)
	if op.Type.Operator != "" {
		op.Information.Operator = info.Operator
	}
	if op.Type == (inap.ChargingEventType{}) {
		return nil
	}
	return new(op)
}
