package cpb_test

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// A dialect generates what the SCFs of one profile send. To put a profile
// under the property test, add one to dialects. Its triggers and events come
// from its procedures.
type dialect struct {
	profile *inap.Profile
	// operations take no heed of the call's state, so most are invalid.
	operations []func(dice) inap.Argument
	// service returns a message that suits what the SCF sees, and so takes
	// calls deeper than chance would.
	service func(dice, cpb.AssociationSnapshot) []inap.Argument
	// openings are the ways to begin besides a caller's.
	openings []func(*play)
	// often names the views and states that one call in 50 must reach, so that
	// the test cannot grow shallow unnoticed.
	often []string
}

var dialects = []dialect{
	{
		profile:    inap.TTC,
		operations: slices.Concat(basicOperations, segmentOperations, chargingOperations),
		service:    annexCService,
		often: []string{
			"two dialogues", "two segments", "refusal", "Tack",
			"eventNotificationCharging", "1_Party", "On_Hold", "Controlling_SRF", "Passive_SRF", "Forward", "Transfer",
		},
	},
	{
		profile:    inap.NTTTransit,
		operations: slices.Concat(basicOperations, segmentOperations, chargingOperations),
		service:    partIVService,
		often:      []string{"two segments", "refusal", "Tack", "Stable_2_Party"},
	},
	{
		profile:    inap.ETSICS1,
		operations: slices.Concat(basicOperations, resourceOperations, cs1Operations),
		service:    cs1Service,
		openings:   []func(*play){(*play).assist, (*play).initiate},
		often: []string{
			"two dialogues", "refusal", "Forward", "Transfer", "Stable_2_Party", "follow-on",
			"digits", "announced", "cpb.StopPlaying", "cpb.CollectDigits", "cpb.ReportCharging", "callInformationReport",
			"cpb.Unreported", "cpb.ServiceLost", "final report", "report before a request", "watched event",
		},
	},
	{
		profile:    inap.NTT1998,
		operations: slices.Concat(basicOperations[:6], resourceOperations, nttOperations),
		service:    nttService,
		openings:   []func(*play){(*play).register},
		often: []string{
			"refusal", "Forward", "Stable_2_Party", "digits", "announced", "resource in a resumed call",
			"cpb.Authorize", "cpb.SendFacility", "eventReportFacility", "cleared",
		},
	},
}

// dice draw the values of one call.
type dice struct {
	t     *rapid.T
	rules inap.Procedures
}

// roll returns 0 to n-1. rapid favours small numbers; hashing one keeps the
// odds as they are written, and zero still shrinks to zero.
func (d dice) roll(n int) int {
	const golden = 0x9e3779b97f4a7c15
	return int(rapid.Uint64().Draw(d.t, "roll") * golden >> 33 % uint64(n))
}

func (d dice) oneIn(n int) bool { return d.roll(n) == n-1 }

func pick[T any](d dice, from ...T) T { return from[d.roll(len(from))] }

func (d dice) leg() inap.LegID         { return pick[inap.LegID](d, 1, 1, 2, 2, 2, 3, 4, 0) }
func (d dice) segment() inap.SegmentID { return pick[inap.SegmentID](d, 1, 1, 2, 2, 3, 3, 4, 0, 5) }
func (d dice) number() string          { return pick(d, translated, ported, ported, dialled) }
func (d dice) cause() inap.Cause       { return pick[inap.Cause](d, 16, 17, 17, 19, 34, 1) }

func (d dice) event() inap.BCSMEvent {
	point := pick(d, slices.Collect((d.rules.Requests | d.rules.Notifications | d.rules.Triggers).All())...)
	event := pick(d, request, notify, notify, disarm)(point, d.leg())
	if d.oneIn(8) {
		event = within(5, event)
	}
	return event
}

// events returns some that can be armed on the caller and on leg called.
func (d dice) events(callerSide, calledSide bcsm.Side, called inap.LegID) (events []inap.BCSMEvent) {
	for point := range (d.rules.Requests | d.rules.Notifications).All() {
		for leg, side := range []bcsm.Side{callerSide, calledSide} {
			event := pick(d, request, notify, notify)(point, []inap.LegID{1, called}[leg])
			if _, code := dp.Leg(event, &d.rules); code != 0 || bcsm.SideOf(point) != side || d.oneIn(2) {
				continue
			}
			if point == side.DP(inap.ONoAnswer) {
				event = within(5, event)
			}
			events = append(events, event)
		}
	}
	return events
}

// triggers returns a table in which services often follow one another.
func (d dice) triggers() (triggers []dp.Trigger) {
	add := func(t dp.Trigger) {
		t.OnFailure = pick(d, dp.Treatment{}, dp.Treatment{Kind: dp.ContinueCall}, dp.Treatment{Kind: dp.RouteCall, To: inap.National(dialled)})
		t.ReleaseOnLoss = d.oneIn(3)
		t.Key %= 128 // NTT's key has one octet
		triggers = append(triggers, t)
	}
	add(freephone)
	add(forwarding)
	if d.oneIn(2) {
		add(portability)
	}
	for point := range d.rules.Triggers.All() {
		if d.oneIn(4) {
			add(dp.Trigger{DP: point})
		}
	}
	return triggers
}

var basicOperations = []func(dice) inap.Argument{
	func(d dice) inap.Argument { return connectLeg(d.leg(), d.number()) },
	func(dice) inap.Argument { return proceed },
	func(dice) inap.Argument { return ping },
	func(d dice) inap.Argument { return &inap.ReleaseCall{Segment: d.segment(), AllSegments: d.oneIn(8)} },
	func(d dice) inap.Argument { return arm(d.event()) },
	func(d dice) inap.Argument { return arm(d.event(), d.event()) },
	func(d dice) inap.Argument { return etc(d.leg()) },
	func(dice) inap.Argument { return dfc },
}

var segmentOperations = []func(dice) inap.Argument{
	func(d dice) inap.Argument { return dfcLeg(d.leg()) },
	func(d dice) inap.Argument { return move(d.leg(), d.segment()) },
	func(d dice) inap.Argument { return merge(d.segment(), d.segment()) },
	func(d dice) inap.Argument {
		op := itc(d.segment(), d.segment())
		op.Connections[0].ReleaseCondition = d.segment()
		return op
	},
}

var chargingOperations = []func(dice) inap.Argument{
	dice.watch,
	func(d dice) inap.Argument { return watchOperator(d.leg(), inap.NotifyAndContinue) },
	func(d dice) inap.Argument { return freeOfCharge(d.leg()) },
}

// watch asks for any of TTC's charging events, so that requests overlap.
func (d dice) watch() inap.Argument {
	return watch(pick(d, 2, d.leg()), inap.ChargeEvents(1+d.roll(31)))
}

// basicService arms some events and resumes the call.
func basicService(d dice, a cpb.AssociationSnapshot) (ops []inap.Argument) {
	side, leg := bcsm.SideOf(a.Trigger.DP), pick[inap.LegID](d, 2, 2, 3)
	calledSide, last := bcsm.Originating, inap.Argument(connectLeg(leg, d.number()))
	if view := a.Segments[0].View; view == stable2 || view == transfer || d.oneIn(4) {
		calledSide, leg, last = side, 2, proceed
	}
	if d.rules.Tack && d.oneIn(3) {
		ops = []inap.Argument{d.watch(), d.watch()}
	}
	if events := d.events(side, calledSide, leg); events != nil {
		ops = append(ops, arm(events...))
	}
	return append(ops, last)
}

// annexCService reserves connections, parts the legs at answer and joins them
// again, with a second call from a caller who is alone.
func annexCService(d dice, a cpb.AssociationSnapshot) []inap.Argument {
	var choices [][]inap.Argument
	offer := func(ops ...inap.Argument) { choices = append(choices, ops) }
	held := arm(request(inap.OAnswer, 2))
	for _, s := range a.Segments {
		switch waiting := s.State == cpb.WaitingForInstructions; {
		case s.State == cpb.WaitingForEndOfTemporaryConnection:
			offer(dfcLeg(pick(d, s.Legs...)))
		case waiting && len(a.Segments) == 1 && s.View == oSetup && !d.oneIn(3):
			offer(pick(d, itc(2), itc(2, 3), itc(2, 3, 4)), oDisconnects, held, connect(d.number()))
		case waiting && len(a.Segments) == 1:
			offer(basicService(d, a)...)
		case waiting && s.View == stable2:
			offer(move(pick(d, s.Legs...), pick(d, a.Segments...).ID))
		case waiting && s.View == oSetup, waiting && s.View == oneParty && d.oneIn(3):
			leg := pick[inap.LegID](d, 2, 3, 4)
			offer(arm(append(d.events(bcsm.Originating, bcsm.Originating, leg), request(inap.OAnswer, leg))...), connectLeg(leg, d.number()))
		case waiting:
			offer(merge(s.ID, pick(d, a.Segments...).ID))
		}
	}
	if choices == nil {
		return nil
	}
	return pick(d, choices...)
}
