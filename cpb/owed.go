package cpb

import (
	"slices"

	"github.com/gossf/gossf/inap"
)

// owed is the reports that an SCF has asked for besides events (CS-1, NTT).
// Like an armed event, they keep its dialogue open.
type owed struct {
	information []inap.InformationType
	charging    []chargingRequest
	// held is a request, and what has followed it, while the host's charging
	// reports are awaited. They go first, because an SCF may answer the request
	// by ending the dialogue.
	held []Component
}

// chargingRequest is an ApplyCharging that has had no final report. Each ends
// in that report, or in an [Unreported].
type chargingRequest struct {
	id    RequestID
	asked bool    // the host has had its ReportCharging
	due   Instant // zero while its connection lasts
}

func (r chargingRequest) awaited() bool { return r.due != 0 }

// maxChargingRequests bounds the ApplyCharging operations that are open at once.
const maxChargingRequests = 8

func (o *owed) any() bool {
	return o != nil && len(o.information)+len(o.charging) > 0
}

func (o *owed) holding() bool { return o != nil && len(o.held) > 0 }

// deadline returns when the wait for the host's next report ends, or zero if
// none is awaited. The oldest request is due first.
func (o *owed) deadline() Instant {
	if o == nil || len(o.charging) == 0 {
		return 0
	}
	return o.charging[0].due
}

func (a *Association) owe() *owed {
	if a.owed == nil {
		a.owed = new(owed)
	}
	return a.owed
}

// closing reports whether the call has ended, and only its last reports are due.
func (a *Association) closing() bool { return a.owed.deadline() != 0 && a.home() == 0 }

// connectionEnded closes what the SCF has asked about a connection, now that a
// party or a service has released it (TS 29.078 §11.3.2.1, §11.6.2.1).
func (c *Call) connectionEnded(a *Association, cause inap.CauseIndicators) {
	if a.owed == nil {
		return
	}
	for i := range a.owed.charging {
		if r := &a.owed.charging[i]; !r.awaited() {
			r.due = c.step.Now.Add(c.options(a).Timers.Tssf)
		}
	}
	c.reportInformation(a, cause)
}

// askForReports comes after a step's releases, so that the host has stopped its
// meters by the time it is asked to read them.
func (c *Call) askForReports(a *Association) {
	if a.owed == nil || a.ending {
		return
	}
	for i := range a.owed.charging {
		if r := &a.owed.charging[i]; r.awaited() && !r.asked {
			r.asked = true
			c.act(ReportCharging{Request: r.id})
		}
	}
}

// chargingExpired stops waiting for a slow host. Its report is not taken later:
// on the wire it names no request, so the SCF would book it to the next one.
func (c *Call) chargingExpired(a *Association) {
	a.owed.charging = slices.DeleteFunc(a.owed.charging, func(r chargingRequest) bool {
		late := r.awaited() && r.due <= c.step.Now
		if late {
			c.act(Unreported{
				Key: a.trigger.Key, Request: r.id, Fault: FaultTimeout,
				Reason: Reason{Code: "slow-host", Detail: "the host gave no final charging report in time"},
			})
		}
		return late
	})
}

// withdrawRequests ends what the SCF has asked for and can no longer get.
func (c *Call) withdrawRequests(a *Association, fault Fault, reason Reason) {
	if a.owed == nil {
		return
	}
	for _, r := range a.owed.charging {
		c.act(Unreported{Key: a.trigger.Key, Request: r.id, Fault: fault, Reason: reason})
	}
	a.owed.charging, a.owed.information = nil, nil
}

// reportsFirst puts the host's charging reports before a request: it holds the
// request back while any is awaited, and lets it go after the last.
func (c *Call) reportsFirst(a *Association) {
	o := a.owed
	waits := o.deadline() != 0 && a.closure == 0 && !a.ending
	asks := func(q queued) bool {
		report, ok := q.Argument.(*inap.EventReportBCSM)
		return q.to == a && ok && !report.Notification
	}
	if !o.holding() && (!waits || !slices.ContainsFunc(c.step.queued, asks)) {
		return
	}
	a.hasComponents = false
	c.step.queued = slices.DeleteFunc(c.step.queued, func(q queued) bool {
		hold := q.to == a && q.Kind == Invoke && q.Request == 0
		if hold {
			o.held = append(o.held, q.Component)
		}
		a.hasComponents = a.hasComponents || q.to == a && !hold
		return hold
	})
	if waits {
		return
	}
	for _, component := range o.held {
		if report, ok := component.Argument.(*inap.EventReportBCSM); ok && !a.suspended() {
			report.Notification = true // an instruction has crossed it
		}
		c.queue(a, component)
	}
	o.held = nil
	for id := range a.existing() {
		c.restartTssf(a, id)
	}
}

// endRequests ends all that depends on a dialogue, and tells the host of each
// report that the SCF will not get.
func (c *Call) endRequests(a *Association) {
	c.dropCharging(a, everyLeg)
	if a.closure != Abort && !a.ending {
		return // we end it, with all that was owed
	}
	reason := c.step.Reason
	if c.step.lostTo == NoFault {
		reason = Reason{Code: "ended", Detail: "the dialogue has been ended"}
	}
	for _, q := range c.step.queued {
		if q.to == a && q.IsReport() {
			c.act(Unreported{Key: a.trigger.Key, Request: q.Request, Report: q.Argument, Fault: c.step.lostTo, Reason: reason})
		}
	}
	c.withdrawRequests(a, c.step.lostTo, reason)
}
