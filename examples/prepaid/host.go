package main

import (
	"log"
	"sync"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// line is the switch's side of one call. Its caller keys a PIN at the prompt,
// and its called party answers at once.
type line struct {
	keys string
	// After talk, if that is not zero, interrupt happens to the answered call.
	talk      time.Duration
	interrupt func(*ssf.Call)
	done      chan struct{}

	mu       sync.Mutex
	charging ssf.RequestID // zero once closed
	granted  time.Duration
	answered time.Time
	timers   []*time.Timer
	// unbilled is the time that the SCF has not heard of. A real switch writes
	// it to a record, from which the operator settles the account.
	unbilled time.Duration
}

// grace is how long a call with no credit left waits for the SCF's release.
const grace = time.Second

func (l *line) handle(call *ssf.Call, action ssf.Action) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch a := action.(type) {
	case ssf.Play:
		// A real switch starts the audio here, and reports when it ends.
		check(call.Played(a.Request))
		if a.Collecting {
			check(call.Keyed(a.Leg, l.keys))
		}
	case ssf.ApplyCharging:
		l.charging, l.granted = a.Request, decodeTime(a.Characteristics)
	case ssf.Route:
		check(call.Alerting(a.Leg))
		_, err := call.Answered(a.Leg)
		check(err)
		l.answered = time.Now()
		l.after(l.granted, func() { l.report(call) })
		// An SCF that is silent or out of reach would leave the parties talking for free.
		l.after(l.granted+grace, func() { check(call.Released(inap.Leg1, inap.CauseTemporaryFailure)) })
		if l.talk > 0 {
			l.after(l.talk, func() { l.interrupt(call) })
		}
	case ssf.ReportCharging: // a party has hung up with credit left
		l.report(call)
	case ssf.Unreported:
		if report, ok := a.Report.(*inap.ApplyChargingReport); ok {
			l.unbilled += decodeTime(report.CallResult)
		} else if a.Request != 0 {
			l.unbilled, l.charging = l.unbilled+l.used(), 0
		}
	case ssf.Done:
		for _, t := range l.timers {
			t.Stop()
		}
		close(l.done)
	}
}

func (l *line) after(d time.Duration, f func()) {
	l.timers = append(l.timers, time.AfterFunc(d, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		f()
	}))
}

// used returns how much of the granted time has gone.
func (l *line) used() time.Duration {
	if l.answered.IsZero() {
		return 0
	}
	return min(time.Since(l.answered), l.granted).Truncate(tenth)
}

// report gives the SCF the final report. If the request has just closed, the
// hook says so, and an Unreported is on its way.
func (l *line) report(call *ssf.Call) {
	if l.charging != 0 {
		check(call.ChargingReport(l.charging, encodeTime(l.used()), true))
		l.charging = 0
	}
}

// check logs a hook's error. None is fatal: an event can cross the call's end.
func check(err error) {
	if err != nil {
		log.Print(err)
	}
}

// CS-1 leaves the content of charging operations to the operator. This one
// sends a time in tenths of a second, in two octets.
const tenth = 100 * time.Millisecond

func encodeTime(d time.Duration) inap.Octets {
	tenths := min(d/tenth, 0xffff)
	return inap.Octets([]byte{byte(tenths >> 8), byte(tenths)})
}

func decodeTime(o inap.Octets) time.Duration {
	if len(o) != 2 {
		return 0
	}
	return (time.Duration(o[0])<<8 | time.Duration(o[1])) * tenth
}
