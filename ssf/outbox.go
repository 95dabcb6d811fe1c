package ssf

import (
	"errors"
	"hash/crc32"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

// A report that the link cannot take, because the SCF is unreachable or a queue
// is full, waits for up to Timers.Delivery. The dialogue's later messages wait
// behind it, so that all arrive in order.

// codedMessage is a TCAP message that is ready to send, with the reports in it.
type codedMessage struct {
	octets   []byte
	priority mtp3.Priority
	reports  []sentReport
}

func (p *codedMessage) checksum() uint32 { return crc32.ChecksumIEEE(p.octets) }

const (
	// retryInterval paces the tries that no event prompts: a queue does not say
	// when it has room again.
	retryInterval = 250 * time.Millisecond
	// maxWaiting bounds what one dialogue keeps during an outage.
	maxWaiting = 64
)

func (d *dialogue) isWaiting() bool { return d.reportLog != nil && len(d.reportLog.waiting) > 0 }

// isTemporary reports whether a later try might not meet err.
func isTemporary(err error) bool {
	return errors.Is(err, mtp3.ErrUnavailable) || errors.Is(err, mtp3.ErrQueueFull)
}

// dispatch sends m, whose reports are w.reports, or has it wait. After an error
// the host has those reports back.
func (c *Call) dispatch(w *work, d *dialogue, m *tcap.Message, level mtp3.Priority) (err error) {
	w.octets = m.Append(w.octets[:0])
	p := codedMessage{w.octets, level, w.reports}
	if !d.isWaiting() {
		if err = c.sendCoded(w, d, m, &p); err == nil {
			return nil
		}
		// A node that is closing has more aborts than any queue holds.
		if last := c.node.aborting.Load() && errors.Is(err, mtp3.ErrQueueFull); !last && (len(p.reports) == 0 || !isTemporary(err)) {
			c.giveBack(w, p.reports, sendFault(err), sendReason(err))
			return err
		}
		c.remark(w, d, "a message waits for a way to the SCF", err)
		c.startWaiting(w, d, 0)
	} else if len(d.reportLog.waiting) >= maxWaiting && m.Type == tcap.Continue {
		c.giveBack(w, p.reports, FaultOverload, sendReason(mtp3.ErrQueueFull))
		return mtp3.ErrQueueFull
	}
	p.octets, p.reports = slices.Clone(p.octets), slices.Clone(p.reports)
	d.reportLog.waiting, d.reported = append(d.reportLog.waiting, p), true
	return nil
}

// startWaiting puts a dialogue in the outbox. An outage that began at since goes
// on; zero starts a new one.
func (c *Call) startWaiting(w *work, d *dialogue, since cpb.Instant) {
	l := d.openReportLog()
	if l.since = since; since == 0 {
		l.since, l.resent = w.step.Now, nil
	}
	l.retryAt, l.giveUpAt = 0, l.since.Add(d.server.scf.Timers.Delivery)
	if d.association != nil {
		c.model.Delay(&w.step, d.association, true)
	}
	if !l.queued {
		l.queued = true
		c.node.counters.waiting.Add(1)
		c.node.outbox.add(d)
	}
}

// retry sends what waits, as far as the link takes it. When its time is up, or
// the node is closing, the rest goes back to the host.
func (c *Call) retry(w *work, d *dialogue) {
	if !d.isWaiting() {
		return
	}
	l, closing := d.reportLog, c.node.closing.Load()
	if w.step.Now < min(l.retryAt, l.giveUpAt) && !closing {
		return
	}
	var m tcap.Message
	for len(l.waiting) > 0 {
		_ = m.Decode(l.waiting[0].octets) // we have coded it
		switch err := c.sendCoded(w, d, &m, &l.waiting[0]); {
		case err == nil:
			l.resent = append(l.resent, l.waiting[0].checksum())
			l.waiting, l.returned = l.waiting[1:], max(l.returned-1, 0)
			continue
		case closing:
			c.node.counters.untold.Add(1)
			c.giveUp(w, d, FaultShutdown, sendReason(err))
		case !isTemporary(err) || w.step.Now >= l.giveUpAt && !c.node.aborting.Load():
			c.node.counters.expiries[cpb.DeliveryTimer].Add(1)
			c.giveUp(w, d, sendFault(err), sendReason(err))
		case errors.Is(err, mtp3.ErrQueueFull):
			c.node.outbox.blocked.Store(true)
		}
		return
	}
	l.waiting = nil
	if d.closed {
		c.unregister(d)
		return
	}
	if d.asked != 0 {
		d.asked = w.step.Now
	}
	c.model.Delay(&w.step, d.association, false)
}

// giveUp hands the host the reports that wait, and ends their dialogue.
func (c *Call) giveUp(w *work, d *dialogue, fault Fault, reason Reason) {
	c.stopWaiting(w, d, fault, reason)
	if !d.closed {
		c.fail(w, d.association, fault, reason)
		return
	}
	if !d.failed && d.association != nil && fault != NoFault {
		d.failed = true
		c.countFailure(w, cpb.Note{Association: d.association, Fault: fault, Reason: reason})
	}
	c.unregister(d)
}

func (c *Call) stopWaiting(w *work, d *dialogue, fault Fault, reason Reason) {
	for _, p := range d.reportLog.waiting {
		c.giveBack(w, p.reports, fault, reason)
	}
	d.reportLog.waiting, d.reportLog.returned = nil, 0
}

// outbox has the dialogues whose messages wait. One timer serves them all.
type outbox struct {
	clock   clock.Clock
	blocked atomic.Bool // a try has met a full queue

	mu       sync.Mutex
	queue    []*dialogue
	timer    clock.Timer // nil while the queue is empty
	sweeping sync.Mutex  // one sweep at a time keeps the order
}

func (o *outbox) add(d *dialogue) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.queue = append(o.queue, d); o.timer == nil {
		o.timer = o.clock.AfterFunc(retryInterval, o.sweep)
	}
}

// wake has the dialogues try again soon, since a way may have opened.
func (o *outbox) wake() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.timer != nil {
		o.timer.Reset(0)
	}
}

// sweep gives each dialogue a try.
func (o *outbox) sweep() {
	o.sweeping.Lock()
	defer o.sweeping.Unlock()
	o.mu.Lock()
	queue := o.queue
	if o.timer != nil {
		o.timer.Stop()
	}
	o.queue, o.timer = nil, nil
	o.mu.Unlock()
	for _, d := range queue {
		c := d.call
		w := c.enter()
		c.retry(w, d)
		if d.reportLog.queued = d.isWaiting(); d.reportLog.queued {
			o.add(d)
		} else {
			c.node.counters.waiting.Add(-1)
		}
		c.leave(w)
	}
}
