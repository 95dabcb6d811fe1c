package sccp

import (
	"errors"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport/mtp3"
)

// subsystem is a remote subsystem. ManagementSSN stands for the node's SCCP as
// a whole.
type subsystem struct {
	pointCode mtp3.PointCode
	ssn       SSN
}

// statusTest is the test of a prohibited subsystem (Q.714 §5.3.4).
type statusTest struct {
	timer clock.Timer
	// unrefuted is set while nothing has contradicted the latest SST.
	unrefuted bool
}

var errTableFull = errors.New("MaxSubsystems is reached")

// Status is what is known of the way to an address. For one that routes on a
// global title, that is the way to the node that translates it. A remote SCCP's
// eight levels of congestion are scaled to MTP's three.
func (e *Endpoint) Status(to Address) mtp3.Status {
	if e.closed.Load() {
		return mtp3.Status{}
	}
	link, remote := e.link.Status(to.PointCode), e.subsystemStatus(&to)
	return mtp3.Status{
		Available:  link.Available && remote.Available,
		Congestion: max(link.Congestion, remote.Congestion),
	}
}

func (e *Endpoint) subsystemStatus(to *Address) mtp3.Status {
	if !e.troubled.Load() {
		return mtp3.Status{Available: true}
	}
	e.mu.RLock()
	defer e.mu.RUnlock()
	s := mtp3.Status{
		Available: e.prohibited[subsystem{to.PointCode, ManagementSSN}] == nil &&
			(to.RouteOnGT || e.prohibited[subsystem{to.PointCode, to.SSN}] == nil),
	}
	if c := e.congested[to.PointCode]; c != nil {
		s.Congestion = mtp3.CongestionLevel(divideUp(3*int(c.level), maxCongestion))
	}
	return s
}

// update runs change with the lock held, and tells the user if it reports one.
func (e *Endpoint) update(change func() bool) {
	e.mu.Lock()
	changed := !e.closed.Load() && change()
	e.troubled.Store(len(e.prohibited)+len(e.congested) > 0)
	e.mu.Unlock()
	if changed {
		e.user.StatusChanged()
	}
}

// notify is signalling point status management (Q.714 §5.2).
func (e *Endpoint) notify(ev mtp3.Event) {
	switch ev.Kind {
	case mtp3.UserPartUnavailable:
		e.prohibit(subsystem{ev.Destination, ManagementSSN})
		return
	case mtp3.OtherUserPartUnavailable:
		return
	}
	e.update(func() bool {
		// Tests stop while a node is paused, and it resumes with every
		// subsystem allowed. The link keeps the node's own status.
		if ev.Kind == mtp3.Pause || ev.Kind == mtp3.Resume {
			e.forget(ev)
		}
		return true
	})
}

// forget drops all that is known of ev's destinations. The lock is held.
func (e *Endpoint) forget(ev mtp3.Event) {
	for s, test := range e.prohibited {
		if ev.Covers(s.pointCode) {
			test.timer.Stop()
			delete(e.prohibited, s)
		}
	}
	for pc, c := range e.congested {
		if ev.Covers(pc) {
			c.timer.Stop()
			delete(e.congested, pc)
		}
	}
}

// manage is subsystem status management (Q.714 §5.3). SOR, SOG and ANSI's own
// messages concern replicated subsystems, and ours has no replicate.
func (e *Endpoint) manage(in *inbound) {
	if in.Type.Returned() {
		return
	}
	m, err := ParseManagement(in.Data, e.cfg.Format)
	if err != nil {
		e.malformed(in.opc, err)
		return
	}
	e.counters.management.Add(1)
	switch affected := (subsystem{m.PointCode, m.SSN}); m.Type {
	case SSA:
		e.allow(affected)
	case SSP:
		e.prohibit(affected)
	case SST:
		e.answerTest(affected, in)
	case SSC:
		e.congest(m.PointCode, min(m.Congestion, maxCongestion))
	}
}

// answerTest says nothing of a subsystem that is not here (Q.714 §5.3.4.3).
func (e *Endpoint) answerTest(s subsystem, in *inbound) {
	here := s.ssn == ManagementSSN || s.ssn != 0 && e.serves(&Address{SSN: s.ssn})
	if !here || s.pointCode != e.cfg.Local.PointCode {
		return
	}
	e.sendManagement(in.Calling.PointCode, Management{Type: SSA, SSN: s.ssn, PointCode: s.pointCode})
}

func (e *Endpoint) sendManagement(to mtp3.PointCode, m Management) {
	if e.out.sendManagement(to, m) != nil {
		e.counters.sendFailures.Add(1)
	}
}

// tableFull is called with the lock held.
func (e *Endpoint) tableFull() bool {
	return len(e.prohibited)+len(e.congested) >= e.cfg.MaxSubsystems
}

func (e *Endpoint) prohibit(s subsystem) {
	if s == (subsystem{e.cfg.Local.PointCode, e.cfg.Local.SSN}) || s.pointCode > maxPointCode(e.cfg.Format) {
		return
	}
	var added, full bool
	e.update(func() bool {
		if test := e.prohibited[s]; test != nil {
			test.unrefuted = false
			return false
		}
		if s.ssn == ManagementSSN {
			// One test now stands for all, and the subsystems recover with it.
			e.forget(mtp3.Event{Destination: s.pointCode})
		}
		if full = e.tableFull(); full {
			return false
		}
		test := &statusTest{}
		test.timer = e.after(e.cfg.TestInterval, func() { e.test(s, test) })
		e.prohibited[s], added = test, true
		return true
	})
	if added {
		e.log.note(prohibitedSubsystem, s.pointCode, s.ssn)
	} else if full {
		e.log.note(ignoredStatus, s.pointCode, errTableFull)
	}
}

// allow also ends the test of the node's SCCP, which must work if one of its
// subsystems does.
func (e *Endpoint) allow(s subsystem) {
	var changed bool
	e.update(func() bool {
		for _, s := range [...]subsystem{s, {s.pointCode, ManagementSSN}} {
			if test := e.prohibited[s]; test != nil {
				test.timer.Stop()
				delete(e.prohibited, s)
				changed = true
			}
		}
		return changed
	})
	if changed {
		e.log.note(allowedSubsystem, s.pointCode, s.ssn)
	}
}

// test runs when T(stat.info) expires. An SCCP that has met its test with
// silence, and not with another "user part unavailable", has recovered: older
// ones do not answer for SSN 1 (Q.714 §5.3.4.2).
func (e *Endpoint) test(s subsystem, test *statusTest) {
	e.mu.Lock()
	current := e.prohibited[s] == test
	recovered := s.ssn == ManagementSSN && test.unrefuted
	if current && !recovered {
		test.unrefuted = true
		test.timer.Reset(e.cfg.TestInterval)
	}
	e.mu.Unlock()
	switch {
	case !current:
	case recovered:
		e.allow(s)
	default:
		e.sendManagement(s.pointCode, Management{Type: SST, SSN: s.ssn, PointCode: s.pointCode})
	}
}
