package cpb_test

import (
	"maps"
	"slices"
	"strings"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// books is the observer's account of all that bears on a bill. Each report and
// each charging event carries a serial number, by which it is followed.
type books struct {
	serial uint16
	// from sent the message of this step, which is a TC-END if ended.
	from  *cpb.Association
	ended bool

	requests map[cpb.RequestID]*bookedRequest // that are open
	results  map[inap.Octets]cpb.RequestID    // that the host has given, and nobody has got
	watches  map[inap.LegID]bool              // for the operator's event
	watching bool                             // an SCF has asked for some charging event
	expected map[inap.Octets]bool             // watched events that nobody has got
	notified map[bookedEvent]bool
}

type bookedRequest struct {
	by          *cpb.Association
	over, asked bool // its connection has ended; the host has been told so
}

type bookedEvent struct {
	to    *cpb.Association
	value inap.Octets
}

func newBooks() books {
	return books{
		requests: map[cpb.RequestID]*bookedRequest{}, results: map[inap.Octets]cpb.RequestID{},
		watches: map[inap.LegID]bool{}, expected: map[inap.Octets]bool{}, notified: map[bookedEvent]bool{},
	}
}

// next returns size octets that no other value has.
func (b *books) next(size int) inap.Octets {
	b.serial++
	return inap.Octets(string([]byte{byte(b.serial >> 8), byte(b.serial)}) + strings.Repeat("x", size-2))
}

func (p *play) chargingReport() {
	request := pick(p.dice, append(slices.Sorted(maps.Keys(p.requests)), 1)...)
	result, final := p.next(2), !p.oneIn(4)
	p.observe("charged", func() {
		accepted := p.rig.reportCharging(request, result, final).err == nil
		p.check(accepted == (p.requests[request] != nil), "the host can report on an open request, and on no other")
		if accepted {
			p.results[result] = request
		}
		if accepted && final {
			p.reached["final report"] = true
			delete(p.requests, request)
		}
	})
}

func (p *play) chargingEvent() {
	leg, operatorType := pick(p.dice, 2, p.leg()), pick[inap.Octets](p.dice, "\x07", "\x07", "")
	info := inap.ChargingEventInformation{
		CarrierInformationTransfer: p.next(pick(p.dice, 2, 97, 98)), AdditionalPartysCategory: p.next(16),
		BackwardCallIndicators: p.next(2), ChargeAreaInformation: p.next(4), ChargeInformationDelay: p.next(10), Operator: p.next(2),
	}
	// A segment that has gone idle reports nothing, even if others have not.
	several := slices.ContainsFunc(p.last.Associations, func(a cpb.AssociationSnapshot) bool { return len(a.Segments) > 1 })
	p.observe("charging", func() {
		if p.rig.charging(leg, operatorType, info).err == nil && operatorType != "" && p.watches[leg] && !several {
			p.expected[info.Operator], p.reached["watched event"] = true, true
		}
	})
}

func (o *observer) legEnded(leg inap.LegID) {
	for _, r := range o.requests {
		r.over = true
	}
	if leg == inap.Leg1 && !o.initiated {
		clear(o.watches) // the call's end needs no word
	}
}

const oneEnd = "each ApplyCharging ends in exactly one final report or one word to the host"

func (o *observer) bookAction(action cpb.Action) {
	switch a := action.(type) {
	case cpb.ApplyCharging:
		if a.Request != 0 {
			o.requests[a.Request] = &bookedRequest{by: o.from}
		}
	case cpb.ReportCharging:
		r := o.requests[a.Request]
		o.check(r != nil && !r.asked, "the host is asked once, and for an open request")
		r.asked = true
	case cpb.Unreported:
		o.check(a.Fault != cpb.NoFault || a.Reason.Code != "", "the host is told why")
		if a.Report == nil {
			o.check(o.requests[a.Request] != nil, oneEnd)
			delete(o.requests, a.Request)
		}
		o.bookReport(nil, a.Request, a.Report)
	case cpb.WatchCharging:
		if o.watches[a.Leg] = true; a.Mode == inap.Transparent {
			delete(o.watches, a.Leg)
		}
	}
}

func (o *observer) bookMessage(m cpb.Message) {
	if o.ended && o.from == m.Association {
		return // it goes nowhere
	}
	reported := false
	for _, c := range m.Components {
		reported = reported || c.Request != 0
		o.bookReport(m.Association, c.Request, c.Argument)
		if event, ok := c.Argument.(*inap.EventReportBCSM); ok && !event.Notification {
			o.reached["report before a request"] = o.reached["report before a request"] || reported
			for _, r := range o.requests {
				o.check(r.by != m.Association || !r.over, "a charging report comes before a request")
			}
		}
	}
}

// bookReport notes a report that has reached an SCF or, if to is nil, the host.
func (o *observer) bookReport(to *cpb.Association, request cpb.RequestID, report inap.Argument) {
	switch op := report.(type) {
	case *inap.ApplyChargingReport:
		o.check(request != 0 && o.results[op.CallResult] == request, oneEnd)
		delete(o.results, op.CallResult)
	case *inap.EventNotificationCharging:
		i := op.Information
		_, carried := i.Select(op.Type.TTC)
		o.check(carried == op.Type.TTC && (op.Type.Operator == "") == (i.Operator == ""), "a charging event comes with its content")
		delete(o.expected, i.Operator)
		for _, value := range []inap.Octets{
			i.CarrierInformationTransfer, i.AdditionalPartysCategory, i.BackwardCallIndicators, i.ChargeAreaInformation,
			i.ChargeInformationDelay, i.Operator,
		} {
			event := bookedEvent{to, value}
			o.check(value == "" || to == nil || !o.notified[event], "no charging event is sent twice")
			o.notified[event] = true
		}
	}
}

// balance checks the books at the end of a step.
func (o *observer) balance() {
	o.from, o.ended = nil, false
	o.check(len(o.results) == 0, "a charging report goes at once")
	for _, r := range o.requests {
		// A connection can end before the host has a leg of it.
		o.check(r.asked == r.over || r.asked && (len(o.legs) == 0 || o.rig.setup.Unavailable != ""), "the host is asked when a connection ends, and only then")
		r.over = r.asked
	}
	if len(o.open) == 0 {
		o.check(len(o.requests) == 0, oneEnd)
		o.check(len(o.expected) == 0, "no charging event is lost")
		o.check(len(o.watches) == 0 || len(o.legs) == 0, "no watch outlives its dialogue")
	}
}
