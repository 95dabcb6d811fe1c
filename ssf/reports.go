package ssf

import (
	"slices"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// TCAP acknowledges nothing, so a report counts as delivered unless the node
// learns otherwise: the link refuses it, the network returns it, or the SCF
// answers it with an error or a P-Abort. It then goes again (outbox.go), or back
// to the host.

// reportLog is what a dialogue remembers of its reports: those that were sent and
// may yet prove lost, and those that wait. Its call's lock guards it.
type reportLog struct {
	// sent has the newest reports that carry amounts. Events are not kept: the
	// host knows them, and most dialogues then need no reportLog.
	sent     []sentReport
	messages uint32 // numbers the messages that have left
	endedBy  uint32 // the number of our TC-END or abort, or zero

	waiting  []codedMessage // in the order in which they must go
	returned int            // how many of the first have been out once
	since    cpb.Instant    // when the outage began
	retryAt  cpb.Instant
	giveUpAt cpb.Instant
	resent   []uint32 // a checksum of each message that has waited in this outage, and gone
	queued   bool     // the outbox has the dialogue
}

// sentReport is a report, as the host would get it back.
type sentReport struct {
	argument inap.Argument
	key      inap.ServiceKey
	request  RequestID
	invokeID tcap.InvokeID
	message  uint32
	at       cpb.Instant
}

// maxSentReports bounds a reportLog. A lost report comes back within a round trip.
const maxSentReports = 16

func reportsIn(m cpb.Message) (reports []sentReport) {
	for _, c := range m.Components {
		if c.IsReport() {
			reports = append(reports, sentReport{argument: c.Argument, key: m.Association.Trigger().Key, request: c.Request})
		}
	}
	return reports
}

func (r sentReport) carriesAmounts() bool {
	switch r.argument.(type) {
	case *inap.ApplyChargingReport, *inap.CallInformationReport, *inap.EventNotificationCharging:
		return true
	}
	return false
}

func (d *dialogue) openReportLog() *reportLog {
	if d.reportLog == nil {
		d.reportLog = new(reportLog)
	}
	return d.reportLog
}

// noteSent records a message that the link has taken.
func (d *dialogue) noteSent(kind tcap.MessageType, reports []sentReport, now cpb.Instant) {
	d.reported = d.reported || len(reports) > 0
	if d.reportLog == nil && !slices.ContainsFunc(reports, sentReport.carriesAmounts) {
		return
	}
	l := d.openReportLog()
	if l.messages++; kind != tcap.Continue {
		l.endedBy = l.messages
	}
	for _, r := range reports {
		if r.message, r.at = l.messages, now; r.carriesAmounts() {
			l.sent = append(l.sent, r)
		}
	}
	l.sent = slices.Delete(l.sent, 0, max(len(l.sent)-maxSentReports, 0))
}

// take removes the sent reports that match, and returns them.
func (l *reportLog) take(match func(sentReport) bool) (taken []sentReport) {
	if l == nil {
		return nil
	}
	l.sent = slices.DeleteFunc(l.sent, func(r sentReport) bool {
		if !match(r) {
			return false
		}
		taken = append(taken, r)
		return true
	})
	return taken
}

func (l *reportLog) takeInvoke(id tcap.InvokeID) []sentReport {
	return l.take(func(r sentReport) bool { return r.invokeID == id })
}

// takeLast returns the reports of our TC-END.
func (l *reportLog) takeLast() []sentReport {
	return l.take(func(r sentReport) bool { return r.message == l.endedBy })
}

// takeAborted returns the reports that a P-Abort proves lost. The SCF's TCAP
// sends one for each TC-CONTINUE that finds no dialogue, and none for a TC-END
// (Q.774 table 7). So each accounts for one more message, from the last back.
// A message from before oldest cannot be the one that it answers.
func (l *reportLog) takeAborted(oldest cpb.Instant) []sentReport {
	if l == nil || l.messages == 0 {
		return nil
	}
	if l.messages == l.endedBy {
		l.messages--
	}
	first := l.messages
	l.messages -= min(l.messages, 1)
	return l.take(func(r sentReport) bool { return r.message >= first && r.at >= oldest })
}

// giveBack tells the host, with Unreported, of reports that the SCF will not get.
func (c *Call) giveBack(w *work, reports []sentReport, fault Fault, reason Reason) {
	for _, r := range reports {
		c.post(w, Unreported{Key: r.key, Request: r.request, Report: r.argument, Fault: fault, Reason: reason})
	}
}
