package cpb

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/inap"
)

func (c *Call) furnishCharging(a *Association, op *inap.FurnishChargingInformation) inap.ErrorCode {
	if !a.accepts(a.home(), op) {
		return inap.UnexpectedComponentSequence
	}
	c.restartTssf(a, a.home())
	c.act(Record{FurnishChargingInformation: *op})
	return 0
}

func (c *Call) applyCharging(a *Association, op *inap.ApplyCharging) inap.ErrorCode {
	segment, leg, code := c.chargeable(a, op, cmp.Or(op.PartyToCharge, inap.Leg1))
	switch {
	case code != 0:
		return code
	case a.owed != nil && len(a.owed.charging) == maxChargingRequests:
		return inap.TaskRefused
	}
	action := ApplyCharging{Leg: leg, Characteristics: op.Characteristics}
	if !a.ending && (op.SendCalculation || a.profile.Procedures().AlwaysReportsCharging) {
		action.Request = c.newRequest()
		a.owe().charging = append(a.owe().charging, chargingRequest{id: action.Request})
	}
	c.restartTssf(a, segment)
	c.act(action)
	return 0
}

// ChargingReport sends the SCF a result for an [ApplyCharging]. A final one
// closes the request.
func (c *Call) ChargingReport(s *Step, request RequestID, result inap.Octets, final bool) error {
	isRequest := func(r chargingRequest) bool { return r.id == request }
	a, err := c.find(func(a *Association) bool { return a.owed != nil && slices.ContainsFunc(a.owed.charging, isRequest) })
	if err != nil {
		return err
	}
	report := &inap.ApplyChargingReport{CallResult: result}
	if err := a.check(report); err != nil {
		return err
	}
	c.enter(s)
	defer c.leave()
	if final {
		a.owed.charging = slices.DeleteFunc(a.owed.charging, isRequest)
	}
	c.queue(a, Component{Kind: Invoke, Argument: report, Request: request})
	return nil
}
