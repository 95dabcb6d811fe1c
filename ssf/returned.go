package ssf

import (
	"errors"
	"hash/crc32"
	"slices"
	"sync"
	"time"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// Notice implements [sccp.User]: the network has returned one of our messages.
func (n network) Notice(u sccp.Unitdata, cause sccp.ReturnCause) {
	var m tcap.Message
	whole := m.Decode(u.Data) == nil // at times only the beginning comes back, which has the id
	d, found := n.dialogues.Find(m.OTID)
	if found && d.call.returned(d, u, &m, whole, cause) || m.Type == tcap.Abort || n.isRequest(&m, u.Called) {
		return
	}
	// The dialogue has ended, but its reports are still worth delivering.
	d = n.revive(&m, u.Called)
	d.call.returned(d, u, &m, whole, cause)
}

// isRequest reports whether m is a Begin that is of no use without its call: any
// but the report of a service filter.
func (n *Node) isRequest(m *tcap.Message, to sccp.Address) bool {
	report, ok := n.serverAt(to).scf.profile.Define(inap.OpServiceFilteringResponse)
	return m.Type == tcap.Begin && (!ok || len(m.Components) == 0 || m.Components[0].Code != tcap.Code(report.Code))
}

// returned deals with the message m of d. It reports false if d has just ended.
func (c *Call) returned(d *dialogue, u sccp.Unitdata, m *tcap.Message, whole bool, cause sccp.ReturnCause) bool {
	w := c.enter()
	defer c.leave(w)
	if d.closed && !d.isWaiting() && d.association != nil {
		return false
	}
	c.remark(w, d, "the network returned a message", errors.New(cause.String()))
	reason := returnReason(cause)
	if c.node.endpoint.Status(u.Called).Available {
		d.detours++ // a route that is known to be down is passed over anyway, until it is back
	}
	switch reports := d.reportsOf(m); {
	case d.State() == tcap.InitiationSent:
		if d.server.health.avoid(w.step.Now); !c.beginElsewhere(w, d) {
			c.giveBack(w, reports, FaultUnreachable, reason)
			c.fail(w, d.association, FaultUnreachable, reason)
		}
	case len(reports) > 0:
		c.sendAgain(w, d, codedMessage{slices.Clone(u.Data), highPriority, reports}, reason)
	case !whole: // it cannot go again, and was most likely the last
		c.giveBack(w, d.reportLog.takeAborted(0), FaultUnreachable, reason)
		if !d.closed {
			c.fail(w, d.association, FaultUnreachable, reason)
		}
	case d.closed:
	case d.asked != 0 && int(d.detours) < len(d.routes(nil)) && c.send(w, d, m, highPriority) == nil:
	case d.asked != 0 || d.lost(): // a call that waits for an answer will get none
		c.fail(w, d.association, FaultUnreachable, reason)
	}
	return true
}

// reportsOf finds the reports in one of our own messages.
func (d *dialogue) reportsOf(m *tcap.Message) (reports []sentReport) {
	for i := range m.Components {
		wire := &m.Components[i]
		argument := describeComponent(d.profile(), wire).Argument
		if !(cpb.Component{Argument: argument}).IsReport() {
			continue
		}
		r := sentReport{argument: argument, key: d.key, invokeID: wire.InvokeID}
		for _, known := range d.reportLog.takeInvoke(wire.InvokeID) {
			r = known
		}
		reports = append(reports, r)
	}
	return reports
}

// firstPause is how long a returned report waits. Each further return doubles it.
const firstPause = time.Second

// sendAgain has a returned report wait, in the order in which the messages first
// went.
func (c *Call) sendAgain(w *work, d *dialogue, p codedMessage, reason Reason) {
	l, now := d.openReportLog(), w.step.Now
	if since := l.since; !d.isWaiting() {
		// The last outage goes on only if this message has already waited in it.
		if now > l.giveUpAt.Add(d.server.scf.Timers.Tssf) || l.resent != nil && !slices.Contains(l.resent, p.checksum()) {
			since = 0
		}
		c.startWaiting(w, d, since)
	}
	at := l.returned
	for at > 0 && l.waiting[at-1].reports[0].invokeID-p.reports[0].invokeID > 0 { // ids rise, and wrap round
		at--
	}
	l.waiting = slices.Insert(l.waiting, at, p)
	l.returned, l.retryAt = l.returned+1, now.Add(max(firstPause, time.Duration(now-l.since)))
	if now >= l.giveUpAt || c.node.closing.Load() {
		c.giveUp(w, d, FaultUnreachable, reason)
	}
}

// recent remembers the last dialogues that ended after sending a report. A
// TC-END has no id of ours, and can come back when its call is long done.
type recent struct {
	mu      sync.Mutex
	entries []endedDialogue // a ring, once full
	next    int
}

// maxRecent is a round trip's worth, at the highest rates.
const maxRecent = 1 << 14

type endedDialogue struct {
	local, remote tcap.TransactionID
	peer          uint32 // tells apart the servers that use the same id
	key           inap.ServiceKey
	call          CallID
	server        *server
	reportLog     *reportLog
	standIn       *dialogue // once something has come back
}

func fingerprint(a sccp.Address) uint32 {
	if !a.RouteOnGT {
		return uint32(a.PointCode)
	}
	return crc32.ChecksumIEEE([]byte(a.GlobalTitle.Digits))
}

// add remembers a dialogue that sends nothing more, and takes its reportLog over
// for [Node.standIn].
func (r *recent) add(d *dialogue) {
	e := endedDialogue{
		local: d.LocalID(), remote: d.RemoteID(), peer: fingerprint(d.peer),
		key: d.key, call: d.call.id, server: d.server,
	}
	if l := d.reportLog; l != nil {
		e.reportLog = &reportLog{sent: l.sent, messages: l.messages, endedBy: l.endedBy, since: l.since, giveUpAt: l.giveUpAt, resent: l.resent}
		l.sent = nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.entries) < maxRecent {
		r.entries = append(r.entries, e)
	} else {
		r.entries[r.next] = e
	}
	r.next = (r.next + 1) % maxRecent
}

// find returns the newest entry that matches, or nil. The lock is held.
func (r *recent) find(match func(*endedDialogue) bool) *endedDialogue {
	for back := 1; back <= len(r.entries); back++ {
		if e := &r.entries[(r.next-back+maxRecent)%maxRecent]; match(e) {
			return e
		}
	}
	return nil
}

// revive returns a stand-in for the ended dialogue that sent m to peer. For one
// that is forgotten, the stand-in has no time left to try again.
func (n *Node) revive(m *tcap.Message, peer sccp.Address) *dialogue {
	r, at := &n.recent, fingerprint(peer)
	r.mu.Lock()
	defer r.mu.Unlock()
	e := r.find(func(e *endedDialogue) bool {
		return e.local == m.OTID || m.Type == tcap.End && e.remote == m.DTID && e.peer == at
	})
	if e == nil { // an STP may not return the address as we wrote it
		e = r.find(func(e *endedDialogue) bool { return e.remote == m.DTID && m.Type == tcap.End })
	}
	if e == nil {
		now, v := n.instant(n.clock.Now()), n.serverAt(peer)
		e = &endedDialogue{server: v, reportLog: &reportLog{since: now.Add(-v.scf.Timers.Delivery), giveUpAt: now}}
	}
	return n.standIn(e, peer)
}

// standIn returns a dialogue that takes an ended one's place, so that the usual
// code can send its reports again or give them to Config.OnUnreported. Its Call
// has no legs, and the host never sees it. The lock of n.recent is held.
func (n *Node) standIn(e *endedDialogue, peer sccp.Address) *dialogue {
	if e.standIn == nil {
		c := &Call{node: n, handler: n.unreportedOf(e.call), tracer: n.config.Tracer, id: e.call}
		e.standIn = &dialogue{call: c, server: e.server, peer: peer, key: e.key, reportLog: e.reportLog, closed: true}
		e.standIn.Begin(e.local, nil, nil) // which keeps its id, for the SLS and the log
		e.standIn.Drop()
	}
	return e.standIn
}

// receiveLate serves a message for a dialogue that has ended here, if that may
// bear on its reports. It reports whether the message needs no P-Abort.
func (n *Node) receiveLate(m *tcap.Message, from sccp.Address) bool {
	n.recent.mu.Lock()
	e := n.recent.find(func(e *endedDialogue) bool { return e.local == m.DTID })
	var d *dialogue
	if e != nil && (e.reportLog != nil || e.standIn != nil) {
		d = n.standIn(e, from)
	}
	n.recent.mu.Unlock()
	if d == nil {
		return false
	}
	w := d.call.enter()
	defer d.call.leave(w)
	waiting := d.isWaiting() // the SCF must keep the dialogue until that has come
	d.call.crossesEnd(w, d, m)
	return waiting
}

// crossesEnd serves a message that the SCF sent before it had our last. If that
// ends the dialogue, our last reports will find nobody.
func (c *Call) crossesEnd(w *work, d *dialogue, m *tcap.Message) {
	c.giveBackRefused(w, d, m)
	fault, reason := d.endOf(m)
	switch {
	case m.Type == tcap.Continue:
		if d.isWaiting() {
			d.reportLog.retryAt = 0 // the way is open
			c.retry(w, d)
		}
		return
	case m.ProviderAbort:
		c.giveBackAborted(w, d, m)
	default:
		c.giveBack(w, d.reportLog.takeLast(), FaultAborted, reason)
	}
	if d.isWaiting() {
		c.giveUp(w, d, fault, reason)
	}
}

// giveBackRefused hands the host the reports that m answers with an error or a reject.
func (c *Call) giveBackRefused(w *work, d *dialogue, m *tcap.Message) {
	for i := range m.Components {
		answer := &m.Components[i]
		// A reject of a result or an error names one of the SCF's own invocations.
		ours := answer.SentAs() == tcap.ReturnError || answer.Type == tcap.Reject && answer.Problem < tcap.UnrecognizedResultID
		if ours && !answer.NoInvokeID {
			c.giveBack(w, d.reportLog.takeInvoke(answer.InvokeID), FaultRefused, d.answerReason(answer))
		}
	}
}

// giveBackAborted hands the host the reports that the Abort m proves lost.
func (c *Call) giveBackAborted(w *work, d *dialogue, m *tcap.Message) {
	if m.ProviderAbort {
		c.giveBack(w, d.reportLog.takeAborted(w.step.Now.Add(-d.server.scf.Timers.Delivery)), FaultAborted, d.abortReason(m))
	}
}

// unreportedOf returns a handler that passes Unreported to Config.OnUnreported,
// and drops any other action.
func (n *Node) unreportedOf(id CallID) Handler {
	return func(_ *Call, action Action) {
		if lost, ok := action.(Unreported); ok && n.config.OnUnreported != nil {
			n.config.OnUnreported(id, lost)
		}
	}
}
