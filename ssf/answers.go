package ssf

import (
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// These hooks answer the actions that a capability brings.

// TemporaryAccepted reports that the far end of a [Temporary] has alerted or
// answered. Both may be reported.
func (c *Call) TemporaryAccepted(segment inap.SegmentID) error {
	return c.hook(report{name: "accepted", segment: segment}, func(*cpb.Step) error {
		return c.model.TemporaryAccepted(segment)
	})
}

// TemporaryReleased reports that a [Temporary] has failed, or has been cleared
// from its far end. Keep the leg that was joined to it.
func (c *Call) TemporaryReleased(segment inap.SegmentID, cause inap.Cause) error {
	return c.hook(report{name: "released", segment: segment, cause: indicators(cause)}, func(s *cpb.Step) error {
		return c.model.TemporaryReleased(s, segment, indicators(cause))
	})
}

// ChargingEvent reports charging information that arrived on a leg. An SCF
// hears of the parts that it asked for. operatorType is the Type of a
// [WatchCharging], or empty for the events that TTC defines.
func (c *Call) ChargingEvent(leg inap.LegID, operatorType inap.Octets, information inap.ChargingEventInformation) error {
	return c.hook(report{name: "charging event", leg: leg}, func(s *cpb.Step) error {
		return c.model.ChargingEvent(s, leg, operatorType, information)
	})
}

// ChargingReport sends the SCF the operator's result for an [ApplyCharging]. A
// final one closes the request. A nil error means that the node has taken the
// result over: if it cannot deliver it, it comes back in an [Unreported].
func (c *Call) ChargingReport(request RequestID, result inap.Octets, final bool) error {
	return c.hook(report{name: "charging report", request: request}, func(s *cpb.Step) error {
		return c.model.ChargingReport(s, request, result, final)
	})
}

// Played reports that a [Play] has run to its end.
func (c *Call) Played(request RequestID) error {
	return c.hook(report{name: "played", request: request}, func(s *cpb.Step) error { return c.model.Played(s, request, 0) })
}

// PlayFailed reports that the host cannot carry a [Play] out: it has no such
// recording, say. The SCF gets the error unavailableResource.
func (c *Call) PlayFailed(request RequestID) error {
	return c.hook(report{name: "could not play", request: request}, func(s *cpb.Step) error {
		return c.model.Played(s, request, inap.UnavailableResource)
	})
}

// Keyed reports digits (0 to 9, * and #) from a party that is connected to a
// resource. The node applies the prompt's rules and timers.
func (c *Call) Keyed(leg inap.LegID, digits string) error {
	return c.hook(report{name: "keyed", leg: leg, digits: digits}, func(s *cpb.Step) error {
		return c.model.Keyed(s, leg, digits)
	})
}

// Dialled reports more digits of the called number; F ends it. They may come
// after a [CollectDigits], or unasked while an SCF is being consulted. After
// [ErrOutOfOrder] the number is settled, and the digits are the host's to pass
// on or to drop.
func (c *Call) Dialled(digits string) error {
	return c.hook(report{name: "dialled", digits: digits}, func(s *cpb.Step) error { return c.model.Dialled(s, digits) })
}

// Facility reports a DSS1 component that a user has sent (NTT). If taken is
// false no SCF has asked for it, and it is the host's to deal with.
func (c *Call) Facility(leg inap.LegID, component inap.Component) (taken bool, err error) {
	err = c.hook(report{name: "facility", leg: leg}, func(s *cpb.Step) (err error) {
		taken, err = c.model.Facility(s, leg, component)
		return err
	})
	return taken, err
}

// Rejected is [Call.Released] for a called leg that automatic call rejection
// has refused. indication is NTT's termRejectEncountered.
func (c *Call) Rejected(leg inap.LegID, cause inap.Cause, indication uint8) error {
	return c.hook(report{name: "rejected", leg: leg, cause: indicators(cause)}, func(s *cpb.Step) error {
		return c.model.Rejected(s, leg, indicators(cause), indication)
	})
}
