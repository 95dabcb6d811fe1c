package m3ua

import (
	"errors"
	"fmt"
	"log/slog"
	"time"
)

var (
	errOverridden   = errors.New("another ASP has taken the traffic over, and this one stands by")
	errMadeInactive = errors.New("the peer took this ASP out of service")
)

// trouble is why an association is not fully in service.
type trouble struct {
	// reason is the association's LastError.
	reason error
	// refusal is the peer's latest ERR or refused registration.
	refusal   error
	refusedAt time.Time
}

// troubled notes a reason. The endpoint keeps it for the next connection.
func (a *association) troubled(reason error) { a.trouble.reason, a.endpoint.lastError = reason, reason }

func (a *association) untroubled() { a.trouble, a.endpoint.lastError = trouble{}, nil }

// refused notes the peer's own word on what is wrong.
func (a *association) refused(err error) {
	a.trouble.refusal, a.trouble.refusedAt = err, time.Now()
	if a.state != ASPActive || a.own.waiting() {
		a.troubled(err)
	}
}

// unanswered notes that a request has to be repeated, unless a better reason is known.
func (a *association) unanswered(request string) {
	if a.trouble.refusal == nil {
		a.troubled(fmt.Errorf("the peer has not answered %s", request))
	}
}

// explain adds the refusal that led up to an event. A peer that sends ERR and
// then hangs up has said more by the first than by the second.
func (a *association) explain(event error) error {
	t := &a.trouble
	if t.refusal == nil || a.state == ASPActive && time.Since(t.refusedAt) > a.link.config.AckTimeout {
		return event
	}
	return fmt.Errorf("%w; then %w", t.refusal, event)
}

func (a *association) peerError(m Message) {
	code := errorCode(m.word(tagErrorCode).value)
	err := fmt.Errorf("the peer sent ERR: %v", code)
	if context := m.word(tagRoutingContext); context.set {
		err = fmt.Errorf("%w (routing context %d)", err, context.value)
		if code == invalidRoutingContext || code == noConfiguredAS {
			a.own.unregister(m.find(tagRoutingContext)) // the peer has forgotten the key
		}
	}
	a.link.stats.PeerErrors++
	a.refused(err)
	a.link.log(&a.link.journal.input, slog.LevelWarn, "error from peer", a.name, slog.Any("error", err))
}
