package m3ua

import (
	"cmp"
	"slices"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

// recoveryTime is T(r), for which a server with no active ASP is pending.
const recoveryTime = 2 * time.Second

// server is an application server, as its SGP sees it (RFC 4666 §4.3.2).
type server struct {
	link *Link
	// context is absent for a server that is one association's alone.
	context   optional
	permanent bool
	// pointCode and services are its routing key, if that has been registered.
	pointCode mtp3.PointCode
	services  services
	mode      TrafficMode
	state     status
	members   []*member
	recovery  timer
}

// member is an ASP's place in a server.
type member struct {
	association *association
	server      *server
	active      bool
	registered  bool
}

func (l *Link) newServer(context optional) *server {
	return &server{link: l, context: context, state: asInactive}
}

func (l *Link) serverFor(context RoutingContext) *server {
	if l.servers[context] == nil {
		l.servers[context] = l.newServer(some(context))
	}
	return l.servers[context]
}

// join returns the peer's place in a server, which starts out inactive.
func (a *association) join(context optional) *member {
	if m := a.peer.memberOf(context); m != nil {
		return m
	}
	m := &member{association: a}
	if context.set {
		m.server = a.link.serverFor(RoutingContext(context.value))
	} else {
		m.server = a.link.newServer(context)
	}
	m.server.members = append(m.server.members, m)
	a.peer.members = append(a.peer.members, m)
	return m
}

func (s *server) hasActive() bool {
	return slices.ContainsFunc(s.members, func(m *member) bool { return m.active })
}

// allows reports whether an ASP may ask for the mode (§4.3.4.3).
func (s *server) allows(requested optional) bool {
	mode, current := TrafficMode(requested.value), s.link.config.TrafficMode
	if s.hasActive() {
		current = cmp.Or(current, s.mode)
	}
	return !requested.set || (mode == Override || mode == Loadshare) && (current == 0 || current == mode)
}

func (m *member) activate(mode TrafficMode) {
	s := m.server
	if !s.hasActive() {
		s.mode = cmp.Or(s.link.config.TrafficMode, mode, Loadshare)
	}
	for _, other := range s.members {
		if s.mode == Override && other != m && other.active {
			other.active = false
			other.notify(alternateASPActive, m.association.peer.id)
			other.association.settle()
		}
	}
	m.active = true
	s.recovery.stop()
	s.enter(asActive)
}

func (m *member) deactivate() {
	m.active = false
	if s := m.server; s.state == asActive && !s.hasActive() {
		s.enter(asPending) // §4.3.4.4
		s.link.after(&s.recovery, recoveryTime, func() { s.enter(asInactive) })
	}
}

func (m *member) leave(failed bool) {
	s := m.server
	s.members = slices.DeleteFunc(s.members, func(other *member) bool { return other == m })
	if failed {
		for _, other := range s.members {
			other.notify(aspFailure, m.association.peer.id)
		}
	}
	m.deactivate()
	if len(s.members) > 0 {
		return
	}
	s.recovery.stop()
	s.state = asInactive
	s.forgetKey()
	if s.context.set && !s.permanent {
		delete(s.link.servers, RoutingContext(s.context.value))
	}
}

// enter tells every member of a change of state (§4.3.4.5).
func (s *server) enter(state status) {
	if s.state == state {
		return
	}
	s.state = state
	for _, m := range s.members {
		m.notify(state, optional{})
	}
}

func (m *member) notify(s status, aspID optional) {
	m.association.send(newMessage(msgNTFY).word(tagStatus, some(s)).word(tagASPIdentifier, aspID).word(tagRoutingContext, m.server.context))
}
