package ssf

import (
	"cmp"
	"slices"
	"time"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// CallRecord is what became of one call; see Config.OnRecord. A time is zero if
// its event did not happen.
type CallRecord struct {
	Call CallID
	Side bcsm.Side
	// From and Dialled are the numbers as the host gave them, with any digits
	// that it reported later.
	From, Dialled inap.Number
	Started       time.Time
	// Answered is the first answer, and Released the end of the last leg.
	Answered, Released time.Time
	// Cause is that of the caller's leg, whoever cleared it.
	Cause inap.Cause
	// Routes has each Route, and Services each trigger that fired, in order.
	Routes   []RouteRecord
	Services []ServiceRecord
	// Unreported has each action of that name: what the SCFs do not know.
	Unreported []Unreported
}

// RouteRecord is one attempt to reach a number.
type RouteRecord struct {
	Leg                        inap.LegID
	To, From                   inap.Number
	Routed, Answered, Released time.Time
	Cause                      inap.Cause
}

// ServiceRecord is one request for a service.
type ServiceRecord struct {
	Key inap.ServiceKey
	SCF string
	// DP is the trigger's. It is zero for a dialogue that no trigger began.
	DP    inap.DP
	Asked time.Time
	// Replied tells that the SCF answered the request, and Latency after how long.
	Replied bool
	Latency time.Duration
	// Fault is the outcome: NoFault if the service ran to its end.
	Fault  Fault
	Reason Reason
}

// recorder builds a call's record. The call's lock guards it. It is nil, and does
// nothing, unless the host wants records.
type recorder struct {
	CallRecord
	associations []*cpb.Association // of Services; nil for a call that was barred
}

// hooked notes an answer or a release that the core has accepted.
func (r *recorder) hooked(event report, now time.Time) {
	switch {
	case r == nil:
	case event.answer:
		if route := r.routeOf(event.leg); route != nil {
			route.Answered, r.Answered = now, cmp.Or(r.Answered, now)
		}
	case event.leg != 0 && event.cause != "":
		r.legEnded(event.leg, event.cause.Cause(), now)
	}
}

// acted notes an action.
func (r *recorder) acted(action Action, now time.Time) {
	if r == nil {
		return
	}
	switch a := action.(type) {
	case Route:
		r.Routes = append(r.Routes, RouteRecord{Leg: a.Leg, To: a.To, From: a.From, Routed: now})
	case Release:
		r.legEnded(a.Leg, a.Cause, now)
	case Unreported:
		r.Unreported = append(r.Unreported, a)
	}
}

// routeOf returns the attempt that a leg's id stands for now, or nil.
func (r *recorder) routeOf(leg inap.LegID) *RouteRecord {
	for i := len(r.Routes) - 1; i >= 0; i-- {
		if r.Routes[i].Leg == leg {
			return &r.Routes[i]
		}
	}
	return nil
}

func (r *recorder) legEnded(leg inap.LegID, cause inap.Cause, now time.Time) {
	if r.Released = now; leg == inap.Leg1 {
		r.Cause = cause
	}
	if route := r.routeOf(leg); route != nil {
		route.Released, route.Cause = now, cause
	}
}

// service returns the record of the request that t makes through a, which it
// begins if there is none.
func (r *recorder) service(a *cpb.Association, t Trigger, now time.Time) *ServiceRecord {
	i := slices.Index(r.associations, a)
	if i < 0 || a == nil {
		i, r.associations = len(r.associations), append(r.associations, a)
		r.Services = append(r.Services, ServiceRecord{Key: t.Key, SCF: t.SCF, DP: t.DP, Asked: now})
	}
	return &r.Services[i]
}

func (r *recorder) asked(a *cpb.Association, now time.Time) {
	if r != nil {
		r.service(a, a.Trigger(), now)
	}
}

func (r *recorder) replied(a *cpb.Association, latency time.Duration, now time.Time) {
	if r == nil {
		return
	}
	if s := r.service(a, a.Trigger(), now); !s.Replied {
		s.Replied, s.Latency = true, latency
	}
}

func (r *recorder) failed(a *cpb.Association, t Trigger, fault Fault, reason Reason, now time.Time) {
	if r != nil {
		s := r.service(a, t, now)
		s.Fault, s.Reason = fault, reason
	}
}

// begun notes the first of a call's inputs, before any SCF can have changed it.
func (r *recorder) begun(c *Call, now time.Time) {
	if r != nil && r.Started.IsZero() {
		r.Call, r.From, r.Started = c.id, c.model.Setup().From, now
	}
}

// finish returns the record, or nil for a dialogue that concerned no call.
func (r *recorder) finish(c *Call) *CallRecord {
	if r == nil || r.Released.IsZero() && r.Routes == nil {
		return nil
	}
	r.Side, r.Dialled = c.model.Snapshot(0).Side, c.model.FirstNumber()
	if r.Dialled.IsZero() && len(r.Routes) > 0 && r.Routes[0].Leg == inap.Leg1 { // the SCF has made the call
		r.From = r.Routes[0].From
	}
	return &r.CallRecord
}
