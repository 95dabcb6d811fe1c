package dss1

import (
	"cmp"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/serial"
)

// maxReferences bounds an access's calls by what a basic access's call reference
// can count.
const maxReferences = 127

// access is an interface and all that is going on there. Its counters (I §3.4)
// are not kept but counted from its users, so they cannot drift.
type access struct {
	Access
	x     *Exchange
	id    AccessID
	lines []*line

	users      []*user
	lastCall   uint16
	lastInvoke InvokeID

	// As A: the failed calls, and the requests in the order of their making.
	retained      []*retention
	requests      []*request
	lastLinkage   LinkageID
	lastReference Reference
	// As B.
	queue queue
}

// line is one of an access's numbers.
type line struct {
	Line
	access *access
}

func (x *Exchange) addAccess(id AccessID, given Access) error {
	if err := given.check(); err != nil {
		return err
	}
	a := &access{Access: given, x: x, id: id}
	for i, l := range given.Lines {
		if err := inap.CheckDigits(l.Number); err != nil {
			if x.plan.Country != "" {
				return fmt.Errorf("Lines[%d].Number: %w", i, err)
			}
			cmp.Or(x.config.Logger, slog.Default()).Warn("a line's number cannot be dialled", "access", id, "line", i, "error", err)
		}
		key := x.plan.Significant(inap.National(l.Number))
		if x.lines[key] != nil {
			return fmt.Errorf("Lines[%d]: the number is there twice", i)
		}
		x.lines[key] = &line{l, a}
		a.lines = append(a.lines, x.lines[key])
	}
	x.accesses[id] = a
	return nil
}

// line returns the line that has the number in any form, or nil.
func (x *Exchange) line(n inap.Number) *line {
	if l := x.lines[x.plan.Significant(n)]; l != nil && l.has(n) {
		return l
	}
	return nil
}

func (l *line) has(n inap.Number) bool { return l.access.x.plan.Same(inap.National(l.Number), n) }

// line returns the line that a user names, or else the default one.
func (a *access) line(n inap.Number) *line {
	if l := a.x.line(n); l != nil && l.access == a {
		return l
	}
	return a.lines[0]
}

// reply answers m with a message for the same terminal and call.
func (a *access) reply(to Message, t Type, cause inap.CauseIndicators, components ...Component) {
	a.send(Message{Type: t, Terminal: to.Terminal, Call: to.Call, Cause: cause, Components: components})
}

// everyone addresses all of the access's terminals.
func (a *access) everyone() Terminal {
	if a.Multipoint {
		return Broadcast
	}
	return 0
}

// start starts a timer, after whose expiry CCBS looks at the access again.
func (a *access) start(t *serial.Timer, d time.Duration, expired func()) {
	t.Start(&a.x.lock, d, func() {
		expired()
		a.settle()
	})
}

// settle ends each step: CCBS acts on whatever has changed. The user's own
// requests go before those of others (III §9.2.2.1).
func (a *access) settle() {
	if a.x.closed {
		return
	}
	a.reviewSuspended()
	if !slices.ContainsFunc(a.requests, func(r *request) bool { return r.state == checkingToResume }) {
		a.serveQueue()
	}
}

func (a *access) receive(m Message) {
	if !a.Multipoint {
		m.Terminal = 0
	}
	u := a.find(m)
	switch {
	case m.Terminal >= Broadcast:
	case m.Call.Value == 0:
		if m.Type == Facility { // the dummy call reference carries nothing else
			a.facility(m)
		}
	case u != nil:
		u.receive(m)
	case m.Type == Setup:
		if !m.Call.Incoming {
			a.originate(m)
		}
	case m.Type != ReleaseComplete && m.Type != Status:
		a.reply(m, ReleaseComplete, causeBadReference.Indicators())
	}
}

// find returns the call that a message names. Each terminal has references of its
// own, but an offer is open to them all.
func (a *access) find(m Message) *user {
	for _, u := range a.users {
		if u.reference == m.Call && (u.terminal == m.Terminal || u.terminal == Broadcast) {
			return u
		}
	}
	return nil
}

func (a *access) count(match func(*user) bool) (n int) {
	for _, u := range a.users {
		if match(u) {
			n++
		}
	}
	return n
}

func (l *line) waitingCalls() int {
	return l.access.count(func(u *user) bool { return u.line == l && u.waiting })
}

// full reports whether the line has all the calls that it may have.
func (l *line) full() bool {
	calls := l.access.count(func(u *user) bool { return u.line == l && u.call != nil })
	return l.MaxCalls > 0 && calls >= l.MaxCalls || len(l.access.users) >= maxReferences
}

// channelFree reports whether the line could take a channel. With spare, the
// last one does not count while CCBS has reserved it (III §9.2.3.1).
func (l *line) channelFree(spare bool) bool {
	a := l.access
	taken := a.count(func(u *user) bool { return u.channel != 0 })
	if spare && a.queue.reserved {
		taken++
	}
	own := a.count(func(u *user) bool { return u.channel != 0 && u.line == l })
	return taken < a.Channels && (l.MaxChannels == 0 || own < l.MaxChannels)
}

// free is the state that CCBS waits for, at A and at B (III §3.7, §3.21).
func (l *line) free() bool { return !l.full() && l.channelFree(false) }

// selectChannel is the negotiation of I §5.2.1.3.3.
func (l *line) selectChannel(want ChannelID, spare bool) (Channel, inap.Cause) {
	a := l.access
	unused := func(c Channel) bool {
		return c >= 1 && int(c) <= a.Channels && a.count(func(u *user) bool { return u.channel == c }) == 0
	}
	exclusive, available := want.Exclusive && want.Channel != 0, l.channelFree(spare)
	switch {
	case available && unused(want.Channel):
		return want.Channel, 0
	case exclusive:
		return 0, inap.CauseChannelUnavailable
	case !available:
		return 0, inap.CauseNoCircuit
	}
	// Prefer a channel whose last call has no action left, which the new call
	// would have to wait for.
	var first Channel
	for c := Channel(1); int(c) <= a.Channels; c++ {
		if !unused(c) {
			continue
		}
		if a.x.backlog.Pending(a.channelSubject(c)) == 0 {
			return c, 0
		}
		first = cmp.Or(first, c)
	}
	return first, 0
}

// restart ends every call without a word to the user.
func (a *access) restart() {
	for _, u := range slices.Clone(a.users) {
		u.abort()
	}
}

func (a *access) close() {
	for len(a.requests) > 0 {
		a.requests[0].close()
	}
	for len(a.retained) > 0 {
		a.retained[0].expire()
	}
	for _, u := range slices.Clone(a.users) {
		a.send(Message{Type: ReleaseComplete, Terminal: u.terminal, Call: u.reference, Cause: temporaryFailure})
		u.abort()
	}
}

// without returns a list less one of its items.
func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(list, func(t T) bool { return t == item })
}
