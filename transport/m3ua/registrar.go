package m3ua

import (
	"log/slog"
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
)

// firstAssigned, plus the point code, is the context that a new key gets. That is
// the same every time, and far from the small numbers that people configure.
const firstAssigned RoutingContext = 1 << 24

// services has a bit for each service indicator in a routing key. Zero is all.
type services uint16

func (s services) has(service mtp3.ServiceIndicator) bool { return s == 0 || s&(1<<service) != 0 }

// peerRegisters answers REG REQ (RFC 4666 §4.4.1).
func (a *association) peerRegisters(m Message) {
	keys, ok := a.groups(m, tagRoutingKey, tagLocalKey, tagDestination)
	if !ok {
		return
	}
	response := newMessage(msgREGRSP)
	var joined []*member
	for _, key := range keys {
		member, status := a.registerKey(key)
		var context uint32
		if member != nil {
			context = member.server.context.value
		}
		if status == successfullyRegistered {
			joined = append(joined, member)
		}
		a.link.log(&a.link.journal.input, slog.LevelInfo, "peer asked to register", a.name,
			slog.Any("pointCode", key.word(tagDestination).value), slog.String("result", status.String()))
		result := newGroup().echo(key, tagLocalKey).word(tagRegistrationStatus, some(status)).word(tagRoutingContext, some(context))
		response = response.octets(tagRegistrationResult, result.b)
	}
	a.send(response)
	for _, member := range joined {
		member.notify(member.server.state, optional{}) // §4.3.4.5
	}
}

// registerKey joins the peer to the server for a key. Traffic is routed by DPC,
// so a point code has one key, and a key with a mask or an OPC is refused.
func (a *association) registerKey(key Message) (*member, registrationStatus) {
	l, pc := a.link, mtp3.PointCode(key.word(tagDestination).value)
	var wanted services
	for _, service := range key.find(tagServiceIndicators) {
		if service > maxService {
			return nil, invalidRoutingKey
		}
		wanted |= 1 << service
	}
	wanted &^= 1 // zero is padding
	var destinations int
	for p := range key.Parameters() {
		if p.Tag == tagDestination {
			destinations++
		}
	}
	switch appearance := key.word(tagNetworkAppearance); {
	case pc == 0:
		return nil, invalidDPC
	case pc > pointCodeBits, destinations > 1, key.find(tagOrigins) != nil:
		return nil, unsupportedKeyField
	case appearance.set && a.endpoint.appearance.set && appearance != a.endpoint.appearance:
		return nil, invalidKeyAppearance
	}
	context, status := a.contextForKey(pc, key.word(tagRoutingContext))
	if status != successfullyRegistered {
		return nil, status
	}
	s, r, member := l.servers[context], l.routes[pc], a.peer.memberOf(some(context))
	if s == nil {
		s = l.newServer(some(context)) // only to ask it about the mode
	}
	switch {
	case s.pointCode != 0 && s.pointCode != pc:
		return nil, keyChangeRefused
	case s.pointCode != 0 && s.services != wanted, r != nil && r.configured && r.server != s:
		return nil, noUniqueRouting
	case !s.allows(key.word(tagTrafficMode)):
		return nil, unsupportedKeyMode
	case member != nil && member.registered:
		return member, keyAlreadyRegistered
	case member == nil && len(a.peer.members) > maxContexts, r == nil && len(l.routes) >= maxRoutes:
		return nil, noResourcesForKey
	}
	member = a.join(some(context))
	member.registered, a.peer.heard = true, true
	member.server.pointCode, member.server.services = pc, wanted
	if r == nil {
		r = &route{}
		l.routes[pc] = r
	}
	r.server, r.configured = member.server, true
	l.changed(single(pc))
	return member, successfullyRegistered
}

// contextForKey keeps to the configured routing keys, if there are any.
func (a *association) contextForKey(pc mtp3.PointCode, proposed optional) (RoutingContext, registrationStatus) {
	l, context := a.link, RoutingContext(proposed.value)
	if keys := a.served(); len(keys) > 0 {
		i := slices.IndexFunc(keys, func(k RoutingKey) bool {
			if proposed.set {
				return k.Context == context
			}
			return k.PointCode == pc
		})
		switch {
		case i < 0:
			return 0, keyNotProvisioned
		case keys[i].PointCode != 0 && keys[i].PointCode != pc:
			return 0, keyChangeRefused
		}
		return keys[i].Context, successfullyRegistered
	}
	if proposed.set {
		return context, successfullyRegistered
	}
	if r := l.routes[pc]; r != nil && r.configured {
		return RoutingContext(r.server.context.value), successfullyRegistered
	}
	for context = firstAssigned + RoutingContext(pc); l.servers[context] != nil; {
		context++
	}
	return context, successfullyRegistered
}

// peerDeregisters answers DEREG REQ (§4.4.2).
func (a *association) peerDeregisters(m Message) {
	contexts := m.find(tagRoutingContext)
	if len(contexts) > 4*maxContexts {
		a.refuse(m, invalidParameterValue)
		return
	}
	response := newMessage(msgDEREGRSP)
	for context := range words(contexts) {
		status := a.deregisterKey(RoutingContext(context))
		response = response.octets(tagDeregistrationResult, newGroup().word(tagRoutingContext, some(context)).word(tagDeregistrationStatus, some(status)).b)
	}
	a.send(response)
}

func (a *association) deregisterKey(context RoutingContext) deregistrationStatus {
	m := a.peer.memberOf(some(context))
	switch {
	case a.link.servers[context] == nil:
		return unknownContext
	case m == nil || !m.registered:
		return notRegistered
	case m.active:
		return stillActive
	}
	a.peer.members = slices.DeleteFunc(a.peer.members, func(other *member) bool { return other == m })
	m.leave(false)
	a.link.unlearn(func(other *member) bool { return other == m })
	return successfullyDeregistered
}

// forgetKey is called when a server has lost its last member.
func (s *server) forgetKey() {
	if r := s.link.routes[s.pointCode]; r != nil && r.server == s && !s.permanent {
		r.configured = false
	}
	s.pointCode, s.services = 0, 0
}
