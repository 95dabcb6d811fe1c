package scf

import (
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// scheduleAudit has the dialogues looked over twice in each period of silence.
// One sweep for all spares each dialogue a timer.
func (s *Server) scheduleAudit() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || s.config.Silence < 0 {
		return
	}
	s.auditor = s.config.Clock.AfterFunc(s.config.Silence/2, func() {
		s.dialogues.Each((*Dialogue).audit)
		s.scheduleAudit()
	})
}

// audit runs an activity test on a silent dialogue (§9.3.3).
func (d *Dialogue) audit() {
	d.mu.Lock()
	defer d.mu.Unlock()
	_, awaited := d.tc.Deadline()
	switch {
	case !d.open || awaited || d.server.now()-d.heard < d.server.config.Silence:
	case d.tc.State() != tcap.Active:
		d.abandon() // the other end has given up long ago
	default:
		// One that cannot be sent times out like one that is lost.
		_ = d.transmit(&Transmission{Type: tcap.Continue, Components: []Component{Invoke(&inap.ActivityTest{})}})
	}
}

// expire serves the invoke timers. An activity test is given a second chance
// (§11.2.2.2); any other missing result aborts the dialogue.
func (d *Dialogue) expire() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for {
		id, _, overdue := d.tc.Expire(d.server.now())
		switch {
		case !overdue:
			d.settle()
			return
		case *d.invoked(inap.InvokeID(id)) == inap.OpActivityTest:
			if d.missed++; d.missed > 1 {
				d.abandon()
			}
		case !d.manual:
			d.server.abandoned.Add(1)
			_ = d.transmit(&Transmission{Type: tcap.Abort}) // the SSF may be gone
		}
	}
}

// abandon aborts the dialogue locally.
func (d *Dialogue) abandon() {
	if d.open {
		d.server.abandoned.Add(1)
	}
	d.tc.Drop()
	d.settle()
}
