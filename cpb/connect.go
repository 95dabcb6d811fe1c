package cpb

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// connectViews is table 11-1: the views in which Connect is not an error.
var connectViews = []View{OriginatingSetup, TerminatingSetup, OneParty, Forward}

// connect carries out Connect (§11.16.3).
func (c *Call) connect(a *Association, op *inap.Connect) inap.ErrorCode {
	home, id := a.home(), cmp.Or(op.LegToBeCreated, inap.Leg2)
	if c.legs[caller].status == surrogate {
		id = inap.Leg1 // another try at the first party
	}
	i, ok := a.calledIn(home)
	if !ok {
		i, ok = c.freeSlot()
	}
	switch {
	case !a.segment(home).state.suspended():
		return inap.UnexpectedComponentSequence
	case !slices.Contains(connectViews, c.view(a, home)), !c.legs[caller].present(), !ok, !c.canRedirect(i):
		return inap.TaskRefused
	case !a.accepts(home, op):
		return inap.UnexpectedComponentSequence
	case len(op.DestinationRoutingAddress) == 0:
		return inap.MissingParameter
	case c.destination(a, op).Digits == "", !a.allowsEvents(op, c.eventsOfNewLeg(a, i, id)):
		return inap.UnexpectedDataValue
	}
	if other, taken := a.slotOf(id); taken && other != i {
		return inap.UnexpectedDataValue // §11.16.2.1, note
	}

	p := &a.parties[i]
	if p.id != id {
		c.forgetCharging(a, p.id)
		*p = party{id: id, segment: home}
	}
	c.change(op)
	c.redirect(i, id, c.destination(a, op))
	if op.CS1 != nil {
		c.setup.From = cmp.Or(op.CS1.CallingPartyNumber, c.setup.From)
	}
	if a.stored.id == id {
		p.edps, a.stored = a.stored.edps, party{}
	}
	c.resumeSegment(a, home)
	c.advance(i)
	return 0
}

func (c *Call) freeSlot() (slot, bool) {
	i := slices.IndexFunc(c.legs[firstCalled:], func(l leg) bool { return l.status == absent })
	return firstCalled + slot(max(i, 0)), i >= 0
}

// continueCall carries out Continue (§11.18.3).
func (c *Call) continueCall(a *Association, op inap.Argument) inap.ErrorCode {
	home := a.home()
	if a.multiSegment() || !a.accepts(home, op) {
		return inap.UnexpectedComponentSequence
	}
	if i, ok := a.calledIn(home); ok && c.legs[i].status == pending && !a.allowsEvents(op, a.parties[i].edps) {
		return inap.UnexpectedDataValue
	}
	waiting := false
	for i := range a.parties {
		p := &a.parties[i]
		p.resumptions -= min(p.resumptions, 1)
		waiting = waiting || p.resumptions > 0
	}
	if waiting {
		c.restartTssf(a, home)
		return 0
	}
	c.resumeSegment(a, home)
	if i, ok := c.called(); ok && c.legs[caller].present() {
		c.continueAt(i)
	} else {
		c.clearAll(c.legs[caller].cause) // one party cannot make a call (§6.5.3.4.2.4)
	}
	return 0
}

// authorize carries out AuthorizeOrigination (NTT): a Continue from the first
// DP, with new data.
func (c *Call) authorize(a *Association, op *inap.AuthorizeOrigination) inap.ErrorCode {
	i, ok := a.calledIn(a.home())
	if !ok || !a.accepts(a.home(), op) || c.legs[i].model.DP() != inap.OrigAttempt {
		return inap.UnexpectedComponentSequence
	}
	c.change(&inap.Connect{
		DestinationRoutingAddress: []inap.Number{c.setup.To},
		OriginalCalledPartyID:     op.OriginalCalledPartyID, ISDNAccessRelatedInformation: op.ISDNAccessRelatedInformation,
		NTT: &inap.ConnectNTT{
			ForwardCallIndicators: op.ForwardCallIndicators,
			RoutingNTT:            inap.RoutingNTT{TransitNetworkSelection: op.TransitNetworkSelection},
		},
	})
	c.act(Authorize{op})
	return c.continueCall(a, op)
}

// eventsOfNewLeg returns what will be armed on the leg that Connect creates in
// slot i.
func (c *Call) eventsOfNewLeg(a *Association, i slot, id inap.LegID) dp.EDPs {
	switch {
	case a.stored.id == id:
		return a.stored.edps
	case a.parties[i].id == id && c.legs[i].model.Side() == bcsm.Originating:
		return a.parties[i].edps
	}
	return dp.EDPs{}
}

// allowsEvents checks what is armed against the profile's closed list, if it
// has one (NTT's Part IV).
func (a *Association) allowsEvents(op inap.Argument, called dp.EDPs) bool {
	rules := a.profile.Procedures()
	if !rules.LimitsEvents() {
		return true
	}
	mode := func(edps *dp.EDPs, event inap.DP) inap.MonitorMode {
		return min(edps.Mode(event), edps.Mode(bcsm.Terminating.DP(event)))
	}
	calling := &a.parties[caller].edps
	return !called.Armed().Has(inap.FacilitySelectedAndAvailable) && rules.AllowsEvents(op.Operation(), [...]inap.MonitorMode{
		mode(&called, inap.OCalledPartyBusy), mode(&called, inap.ONoAnswer), mode(calling, inap.OAbandon),
		mode(&called, inap.OAnswer), mode(calling, inap.ODisconnect), mode(&called, inap.ODisconnect),
	})
}
