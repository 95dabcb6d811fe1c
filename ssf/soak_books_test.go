package ssf_test

import (
	"fmt"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

// books is the soak's account of money. Each charging report and charging event
// carries a token, which is looked for in the octets on the wire.
type books struct {
	tokens   map[string]*token
	requests int // ApplyCharging operations
	finals   int // that ended in a final report
	words    int // that ended in a word to the host
}

type token struct {
	sent, heard, returned int // to the link, by the SCF, to the host
	// unheard is set for one that reached the SCF after it had forgotten the
	// dialogue, or had ended it.
	unheard tcap.MessageType
}

var tokenPattern = regexp.MustCompile(`\$\$[0-9a-f]{6}`)

func newBooks() books { return books{tokens: map[string]*token{}} }

// issue gives a hook a new token, which counts if the hook takes it.
func (b *books) issue(hook func(inap.Octets) error) bool {
	name := fmt.Sprintf("$$%06x", len(b.tokens))
	b.tokens[name] = new(token)
	err := hook(inap.Octets(name))
	if err != nil {
		delete(b.tokens, name)
	}
	return err == nil
}

func (b *books) each(octets []byte, book func(*token)) {
	for _, name := range tokenPattern.FindAll(octets, -1) {
		book(b.tokens[string(name)])
	}
}

// tap books what the node's link accepts.
type tap struct {
	mtp3.Link
	soak *soak
}

func (l tap) Send(p mtp3.Packet) error {
	if !l.Status(p.DPC).Available { // a lossy link would swallow it
		return mtp3.ErrUnavailable
	}
	err := l.Link.Send(p)
	if err == nil {
		l.soak.each(p.Data, func(t *token) { t.sent++ })
	}
	return err
}

func (b *books) bookArrival(m *scf.Message) {
	b.each(m.Octets, func(t *token) {
		if m.Dialogue != nil {
			t.heard++
		} else {
			t.unheard = m.Type
		}
	})
}

func (b *books) bookReturn(u ssf.Unreported) {
	var carried inap.Octets
	switch op := u.Report.(type) {
	case *inap.ApplyChargingReport:
		carried = op.CallResult
	case *inap.EventNotificationCharging:
		carried = op.Information.Operator
	}
	b.each([]byte(carried), func(t *token) { t.returned++ })
}

// bill is the host's part in charging. It is at times too slow.
func (p *party) bill(call *ssf.Call, action ssf.Action) {
	report := func(request ssf.RequestID, final bool) {
		if p.issue(func(result inap.Octets) error { return call.ChargingReport(request, result, final) }) && final {
			require.True(p.t, p.requests[request], "a request ends twice")
			delete(p.requests, request)
			p.finals++
		}
	}
	switch a := action.(type) {
	case ssf.ApplyCharging:
		p.requests[a.Request] = true
		p.books.requests++
		p.later(time.Minute, func() { report(a.Request, p.chance(20)) })
	case ssf.ReportCharging:
		p.later(6*time.Second, func() { report(a.Request, true) })
	case ssf.Unreported:
		if p.bookReturn(a); a.Report == nil {
			require.True(p.t, p.requests[a.Request], "a request ends twice")
			delete(p.requests, a.Request)
			p.words++
		}
	case ssf.WatchCharging:
		p.watched = a.Mode != inap.Transparent
	case ssf.Done:
		require.Empty(p.t, p.requests, "requests are open at Done")
	}
}

func (p *party) chargingEvent(call *ssf.Call, leg inap.LegID) {
	if p.watched {
		p.issue(func(event inap.Octets) error {
			return call.ChargingEvent(leg, "\x07", inap.ChargingEventInformation{Operator: event})
		})
	}
}

// balance checks the books, and then frees them.
func (s *soak) balance(t *testing.T) {
	t.Helper()
	fates := map[string]int{}
	for name, token := range s.tokens {
		require.LessOrEqual(t, token.sent, 1, "%s is sent twice", name)
		require.LessOrEqual(t, token.returned, 1, "%s comes back twice", name)
		require.Positive(t, token.sent+token.returned, "%s is lost in the node", name)
		switch {
		case token.heard > 0 && token.returned > 0:
			fates["both"]++
		case token.heard > 0:
			fates["delivered"]++
		case token.returned > 0:
			fates["given back"]++
		case token.unheard == tcap.End:
			fates["in a TC-END to an SCF that had restarted"]++ // of which TCAP says nothing
		default:
			fates["lost"]++
		}
	}
	t.Logf("%d ApplyCharging: %d final reports and %d words to the host; reports and events %v", s.requests, s.finals, s.words, fates)
	assert.Equal(t, s.requests, s.finals+s.words)
	assert.Positive(t, min(s.finals, s.words, fates["delivered"], fates["given back"]))
	if s.orderly {
		assert.Zero(t, fates["both"]+fates["lost"], "%v", fates)
	}
	s.tokens = nil
}
