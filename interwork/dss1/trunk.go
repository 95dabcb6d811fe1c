package dss1

import (
	"cmp"

	"github.com/gossf/gossf/inap"
)

// trunk is the side of a call that is in the rest of the network.
type trunk struct {
	call *call
	link Link
}

func (t *trunk) home() *access { return t.call.access }

func (t *trunk) signalled(s Signal) bool {
	switch c := t.call; {
	case s.Kind == SignalRelease:
		delete(c.x.links, t.link)
		c.left(t, cmp.Or(s.Cause, inap.CauseNormalUnspecified.Indicators()), s.Diverted)
	case s.Kind == SignalAlerting && !t.link.Incoming:
		c.alerting(s.Notification)
	case s.Kind == SignalAnswer && !t.link.Incoming:
		c.answered()
	default:
		return false
	}
	return true
}

func (t *trunk) close() { t.call.drop(t) }

func (t *trunk) endpoint() (Endpoint, bool) { return Endpoint{Link: t.link}, true }

func (t *trunk) alert(n Notification) {
	t.call.emit(Signal{Kind: SignalAlerting, Link: t.link, Notification: n})
}

func (t *trunk) answer() { t.call.emit(Signal{Kind: SignalAnswer, Link: t.link}) }

func (t *trunk) release(o outcome) {
	delete(t.call.x.links, t.link)
	t.call.emit(Signal{Kind: SignalRelease, Link: t.link, Cause: o.cause, Diverted: o.diverted})
}
