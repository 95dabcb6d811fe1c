package cpb

import (
	"cmp"
	"time"

	"github.com/gossf/gossf/inap"
)

// requestInformation carries out CallInformationRequest (CS-1).
func (c *Call) requestInformation(a *Association, op *inap.CallInformationRequest) inap.ErrorCode {
	switch {
	case !a.accepts(a.home(), op):
		return inap.UnexpectedComponentSequence
	case len(op.Types) == 0:
		return inap.MissingParameter
	case a.owed != nil && len(a.owed.information) > 0:
		return inap.TaskRefused // one at a time
	}
	a.owe().information = op.Types
	c.restartTssf(a, a.home())
	return 0
}

// reportInformation sends the CallInformationReport that is owed, now that a
// party's release has ended the connection. It goes before the event's report.
func (c *Call) reportInformation(a *Association, cause inap.CauseIndicators) {
	if a.owed == nil || len(a.owed.information) == 0 {
		return
	}
	i, _ := c.called() // else the one party
	l := &c.legs[i]
	if l.accounted { // the request came after the connection, and none has followed
		l = &leg{}
	}
	ended := cmp.Or(l.releasedAt, c.step.Now)
	attemptEnded := cmp.Or(l.answeredAt, ended)
	report := &inap.CallInformationReport{}
	for _, kind := range a.owed.information {
		item := inap.RequestedInformation{Type: kind}
		switch kind {
		case inap.InfoAttemptElapsedTime:
			item.AttemptElapsed = inap.Seconds(min(time.Duration(attemptEnded-cmp.Or(l.routedAt, attemptEnded))/time.Second, 255))
		case inap.InfoStopTime:
			item.StopTime = inap.DateAndTimeOf(c.step.Time.Add(time.Duration(ended - c.step.Now)))
		case inap.InfoConnectedElapsedTime:
			item.ConnectedElapsed = deciseconds(ended - attemptEnded)
		case inap.InfoCalledAddress:
			item.CalledAddress = c.formatFor(a, c.calledNumber())
		case inap.InfoReleaseCause:
			item.ReleaseCause = cmp.Or(cause, normal)
		}
		report.Items = append(report.Items, item)
	}
	a.owed.information = nil
	c.invoke(a, report)
}

// markAccounted keeps a connection that has ended out of later reports.
func (c *Call) markAccounted() {
	i, _ := c.called()
	c.legs[caller].accounted, c.legs[i].accounted = true, true
}

func deciseconds(elapsed Instant) inap.Deciseconds {
	return inap.Deciseconds(time.Duration(elapsed) / inap.Deciseconds(1).Duration())
}
