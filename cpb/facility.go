package cpb

import (
	"cmp"
	"time"

	"github.com/gossf/gossf/inap"
)

// facilityWatch is an SCF's request for a user's next DSS1 component (NTT).
// While it lasts the SCF is waiting, not thinking, so Tssf does not run.
type facilityWatch struct {
	inap.ComponentFilter
	party slot
	ends  Instant
}

// defaultMonitorDuration is for a request that leaves it to the switch.
const defaultMonitorDuration = 30 * time.Second

func (c *Call) watchFacility(a *Association, i slot, filter inap.ComponentFilter) {
	duration := defaultMonitorDuration
	switch given := filter.MonitorDuration.Or(-2); {
	case given == -1:
		duration = c.options(a).Timers.Suspension
	case given >= 0:
		duration = given.Duration()
	}
	a.facility = &facilityWatch{filter, i, c.step.Now.Add(duration)}
	c.restartTssf(a, a.parties[i].segment)
}

// forgetFacility ends the watch on a party that has gone.
func (c *Call) forgetFacility(a *Association, i slot) {
	if a.facility != nil && a.facility.party == i {
		a.facility = nil
		c.restartTssf(a, a.parties[i].segment)
	}
}

// facilityLeg finds the party that a facility operation is for.
func (c *Call) facilityLeg(a *Association, id inap.LegID, op inap.Argument) (slot, inap.ErrorCode) {
	i, ok := a.slotOf(cmp.Or(id, inap.Leg1))
	switch {
	case !ok:
		return 0, inap.UnknownLegID
	case !a.accepts(a.parties[i].segment, op):
		return 0, inap.UnexpectedComponentSequence
	case c.legs[i].status == released:
		return 0, inap.TaskRefused
	}
	return i, 0
}

func (c *Call) requestFacility(a *Association, op *inap.RequestReportFacilityEvent) inap.ErrorCode {
	i, code := c.facilityLeg(a, op.Leg, op)
	if code == 0 {
		c.watchFacility(a, i, op.ComponentFilter)
	}
	return code
}

func (c *Call) sendFacility(a *Association, op *inap.SendFacilityInformation) inap.ErrorCode {
	i, code := c.facilityLeg(a, op.Leg, op)
	if code == 0 {
		c.restartTssf(a, a.parties[i].segment)
		c.act(SendFacility{Leg: c.legs[i].id, Component: op.Component, Message: cmp.Or(op.Message, inap.MessageFacility)})
	}
	return code
}

// Facility reports a component that a user has sent. If taken is false no SCF
// has asked for it, and it is the host's to deal with.
func (c *Call) Facility(s *Step, id inap.LegID, component inap.Component) (taken bool, err error) {
	if c.done {
		return false, ErrCallEnded
	}
	// The called user can answer an SCF before the call is routed to it.
	i, ok := c.slotOf(id)
	if !ok || c.legs[i].status == released {
		return false, ErrUnknownLeg
	}
	a, _ := c.find(func(a *Association) bool {
		w := a.facility
		return w != nil && w.party == i && w.Types.Has(component.Type) &&
			(!w.CorrelationID.Present || w.CorrelationID == component.CorrelationID)
	})
	if a == nil {
		return false, nil
	}
	var report inap.Argument = &inap.EventReportFacility{Component: component, Leg: a.parties[i].id}
	if a.role == unrelated {
		report = &inap.ComponentReceived{AssociationEvent: c.associationEvent(a, component)}
	}
	if err := a.check(report); err != nil {
		return false, err
	}
	c.enter(s)
	defer c.leave()
	c.reportFacility(a, report)
	return true, nil
}

// reportFacility ends a watch with its report, and hands the turn to the SCF.
func (c *Call) reportFacility(a *Association, report inap.Argument) {
	id := a.parties[a.facility.party].segment
	a.facility = nil
	c.invoke(a, report)
	if !a.segment(id).state.suspended() {
		c.setState(a, id, WaitingForInstructions)
	}
	c.restartTssf(a, id)
}

func (c *Call) facilityExpired(a *Association) {
	if a.role == unrelated { // it has no way to report silence
		c.clearAll(inap.CauseTimerExpiry.Indicators())
		return
	}
	c.reportFacility(a, &inap.EventReportFacility{Leg: a.parties[a.facility.party].id})
}
