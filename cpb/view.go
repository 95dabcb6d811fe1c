package cpb

import (
	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/inap"
)

// View is a call segment's connection view state (§6.5.3.4 and annex C).
type View uint8

// The connection view states. Null is also that of a segment whose last leg
// has been released, and which only waits to be deleted.
const (
	Null View = iota
	OriginatingSetup
	TerminatingSetup
	Stable2Party
	OneParty
	Stable1Party
	Forward
	Transfer
	OnHold
	SRFSetup
	SRFReserved
	ControllingSRF
	PassiveSRF
)

// view derives a segment's view from its legs and its connection, so that the
// two cannot disagree.
func (c *Call) view(a *Association, id inap.SegmentID) View {
	var calling, called leg
	if a.parties[caller].segment == id {
		calling = c.legs[caller]
	}
	if i, ok := a.calledIn(id); ok {
		called = c.legs[i]
	}
	return viewOf(a.side, calling, called, a.segment(id).temporary.status)
}

// viewOfLeg returns the view of the segment that leg i is in.
func (c *Call) viewOfLeg(i slot) View {
	if a := c.controller(); a != nil {
		return c.view(a, a.parties[i].segment)
	}
	var called leg
	if j, ok := c.called(); ok {
		called = c.legs[j]
	}
	return viewOf(c.side, c.legs[caller], called, absent)
}

// viewOf defines the views as §6.5.3.4.1 and annex C do, and with them table 6-11.
func viewOf(side bcsm.Side, calling, called leg, srf legStatus) View {
	callerUp, calledUp := calling.present(), called.status == joined
	forwarded := side == bcsm.Terminating && called.model.Side() == bcsm.Originating
	switch {
	case calling.status == absent && called.status == absent:
		return [...]View{routed: SRFSetup, joined: SRFReserved}[srf]
	case !callerUp && !calledUp:
		return Null
	case called.status == absent && srf != absent:
		return ControllingSRF
	case called.status == absent:
		return OneParty
	case calling.status == absent && srf != absent:
		return PassiveSRF
	case calling.status == absent:
		return OnHold
	case !callerUp && side == bcsm.Terminating && !forwarded:
		return OneParty
	case !callerUp:
		return Stable1Party
	case forwarded && calledUp:
		return Transfer
	case forwarded:
		return Forward
	case calledUp:
		return Stable2Party
	case side == bcsm.Terminating:
		return TerminatingSetup
	}
	return OriginatingSetup
}
