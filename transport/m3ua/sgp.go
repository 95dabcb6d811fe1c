package m3ua

import (
	"encoding/binary"
	"slices"
)

// peerState is the peer's state as an ASP, in our eyes (RFC 4666 §4.3.1).
type peerState struct {
	up      bool
	id      optional
	members []*member
	// heard is set once the peer has sent DATA or registered, and so shown a point code.
	heard bool
}

// memberOf returns the peer's place in the server with the context, or nil.
func (p *peerState) memberOf(context optional) *member {
	for _, m := range p.members {
		if m.server.context == context {
			return m
		}
	}
	return nil
}

// activeIn returns the active membership that traffic with the context is for.
func (p *peerState) activeIn(context optional) *member {
	if m := p.memberOf(context); m != nil && context.set {
		if m.active {
			return m
		}
		return nil
	}
	for _, m := range p.members {
		if m.active && (!context.set || !m.server.context.set) {
			return m
		}
	}
	return nil
}

// requested answers ASP Up, ASP Down, ASP Active and ASP Inactive.
func (a *association) requested(m Message) {
	up := a.peer.up || a.singleExchange() && a.own.up
	switch {
	case !a.answers:
		a.refuse(m, unexpectedMessage)
	case m.Type == msgASPUP:
		a.peerUp(m)
	case m.Type == msgASPDN: // §4.3.4.2
		a.send(newMessage(msgASPDNAck))
		a.peerLeaves(false)
		if a.singleExchange() {
			a.ownDown()
		}
	case !up:
		a.refuse(m, unexpectedMessage)
	case m.Type == msgASPAC && a.blocked && a.link.config.Role != IPSPDoubleExchange:
		a.refuse(m, managementBlocking)
	case m.Type == msgASPAC:
		a.peerActive(m)
	default:
		a.peerInactive(m)
	}
	a.settle()
}

// peerUp follows §4.3.4.1.
func (a *association) peerUp(m Message) {
	a.send(newMessage(msgASPUPAck))
	shared := a.singleExchange() && a.own.move(nil, wanted, active)
	if shared || a.peer.activeIn(optional{}) != nil {
		a.refuse(m, unexpectedMessage)
		a.peerWithdraws(nil)
	}
	if shared {
		defer a.ask()
	}
	if a.peer.up {
		return
	}
	a.peer.up, a.peer.id = true, m.word(tagASPIdentifier)
	if context, ok := a.defaultContext(); ok {
		member := a.join(context)
		member.notify(member.server.state, optional{}) // §4.3.4.5
	}
}

// served returns the keys that the peer may activate. None means any.
func (a *association) served() []RoutingKey {
	if a.link.config.Role == IPSPDoubleExchange {
		return nil // the configured keys are for the other direction
	}
	return a.endpoint.keys
}

// defaultContext is the server meant by a peer that names none.
func (a *association) defaultContext() (context optional, ok bool) {
	keys := a.served()
	if len(keys) == 1 {
		context = some(keys[0].Context)
	}
	return context, len(keys) <= 1
}

func (a *association) serves(context uint32) bool {
	keys := a.served()
	return len(keys) == 0 || slices.ContainsFunc(keys, func(k RoutingKey) bool { return k.Context == RoutingContext(context) })
}

// peerActive follows §4.3.4.3.
func (a *association) peerActive(m Message) {
	mode := m.word(tagTrafficMode)
	var accepted []*member
	var contexts []byte
	for _, member := range a.membersFor(m) {
		if !member.server.allows(mode) {
			a.refuseContexts(m, unsupportedTrafficMode, appendContext(nil, member.server.context))
			continue
		}
		accepted = append(accepted, member)
		if m.find(tagRoutingContext) != nil {
			contexts = appendContext(contexts, member.server.context)
		}
	}
	if len(accepted) == 0 {
		return
	}
	a.send(newMessage(msgASPACAck).word(tagTrafficMode, mode).octets(tagRoutingContext, contexts))
	for _, member := range accepted {
		member.activate(TrafficMode(mode.value))
	}
}

// membersFor joins the servers that ASP Active names, and refuses the rest.
func (a *association) membersFor(m Message) (members []*member) {
	contexts := m.find(tagRoutingContext)
	if contexts == nil {
		for _, member := range a.peer.members {
			if member.registered {
				members = append(members, member)
			}
		}
		if members != nil {
			return members
		}
		if context, ok := a.defaultContext(); ok {
			return []*member{a.join(context)}
		}
		if active := a.peer.activeIn(optional{}); active != nil {
			return []*member{active} // an active ASP is always acknowledged
		}
		a.refuse(m, missingParameter)
		return nil
	}
	var refused []byte
	for context := range words(contexts) {
		if !a.serves(context) || len(a.peer.members) > maxContexts && a.peer.memberOf(some(context)) == nil {
			refused = binary.BigEndian.AppendUint32(refused, context)
		} else if member := a.join(some(context)); !slices.Contains(members, member) {
			members = append(members, member)
		}
	}
	if refused != nil {
		a.refuseContexts(m, noConfiguredAS, refused)
	}
	return members
}

// peerInactive follows §4.3.4.4.
func (a *association) peerInactive(m Message) {
	var known, unknown []byte
	for context := range words(m.find(tagRoutingContext)) {
		if a.serves(context) {
			known = binary.BigEndian.AppendUint32(known, context)
		} else {
			unknown = binary.BigEndian.AppendUint32(unknown, context)
		}
	}
	if unknown != nil {
		a.refuseContexts(m, invalidRoutingContext, unknown)
		if known == nil {
			return
		}
	}
	a.send(newMessage(msgASPIAAck).octets(tagRoutingContext, known))
	a.peerWithdraws(known)
	if a.singleExchange() {
		a.own.move(known, standby, active, wanted)
	}
}

// peerWithdraws makes the peer inactive in the listed contexts, or in all.
func (a *association) peerWithdraws(contexts []byte) {
	if contexts == nil {
		for _, member := range a.peer.members {
			member.deactivate()
		}
	}
	for context := range words(contexts) {
		if member := a.peer.memberOf(some(context)); member != nil {
			member.deactivate()
		}
	}
}

// peerLeaves takes the peer to ASP-DOWN.
func (a *association) peerLeaves(failed bool) {
	for _, member := range a.peer.members {
		member.leave(failed)
	}
	a.peer = peerState{}
	a.link.unlearn(func(m *member) bool { return m.association == a })
}
