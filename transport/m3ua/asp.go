package m3ua

import (
	"encoding/binary"
	"log/slog"
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
)

// ownState is this end's state as an ASP, in the peer's eyes (RFC 4666 §4.3.1).
type ownState struct {
	up bool
	// servers has an entry for each routing key, or one with no context.
	servers  []ownServer
	ackTimer timer
}

type ownServer struct {
	context   optional
	pointCode mtp3.PointCode
	activity  activity
}

type activity uint8

const (
	wanted  activity = iota // inactive, and asking to be active
	active                  // carrying traffic
	standby                 // inactive, until the peer shows a need
)

// anyOrigin is the OPC of no packet.
const anyOrigin = ^mtp3.PointCode(0)

func (o *ownState) begin(keys []RoutingKey) {
	for _, key := range keys {
		o.servers = append(o.servers, ownServer{context: some(key.Context), pointCode: key.PointCode})
	}
	if len(keys) == 0 {
		o.servers = []ownServer{{}}
	}
}

// is reports whether a message with the context is about s.
func (s ownServer) is(context optional) bool {
	return !context.set || !s.context.set || s.context == context
}

func (o *ownState) knows(context optional) bool {
	return slices.ContainsFunc(o.servers, func(s ownServer) bool { return s.is(context) })
}

// waiting reports whether any server has yet to become active.
func (o *ownState) waiting() bool {
	return slices.ContainsFunc(o.servers, func(s ownServer) bool { return s.activity == wanted })
}

// receives also takes DATA that has overtaken ASP Active Ack on another stream
// (§4.3.4.3).
func (o *ownState) receives(context optional) bool {
	return o.up && slices.ContainsFunc(o.servers, func(s ownServer) bool { return s.is(context) && s.activity != standby })
}

// contextFor picks the server that has the point code, or else the first that
// is active.
func (o *ownState) contextFor(opc mtp3.PointCode) (context optional, ok bool) {
	for _, s := range o.servers {
		if s.pointCode == opc && opc != 0 {
			return s.context, s.activity == active
		}
		if !ok && s.activity == active {
			context, ok = s.context, true
		}
	}
	return context, ok
}

// move changes the activity of the listed contexts, or of all if none is
// listed, and reports whether any changed.
func (o *ownState) move(contexts []byte, to activity, from ...activity) (moved bool) {
	for i := range o.servers {
		s := &o.servers[i]
		listed := contexts == nil
		for context := range words(contexts) {
			listed = listed || s.is(some(context))
		}
		if listed && slices.Contains(from, s.activity) {
			s.activity, moved = to, true
		}
	}
	return moved
}

// ask sends the request that comes next on the way to ASP-ACTIVE, and repeats
// it every T(ack) (§4.3.4.1, §4.3.4.3). Nothing waits for a NTFY.
func (a *association) ask() {
	config := &a.link.config
	var contexts []byte
	var needed bool
	for _, s := range a.own.servers {
		needed = needed || s.activity == wanted
		if s.activity == wanted && s.context.set {
			contexts = binary.BigEndian.AppendUint32(contexts, s.context.value)
		}
	}
	var request string
	switch {
	case !a.own.up:
		request = "ASP Up"
		a.send(newMessage(msgASPUP).word(tagASPIdentifier, config.aspID))
	case needed:
		request = "ASP Active"
		mode := optional{uint32(config.TrafficMode), config.TrafficMode != 0}
		a.send(newMessage(msgASPAC).word(tagTrafficMode, mode).octets(tagRoutingContext, contexts))
	default:
		return
	}
	a.after(&a.own.ackTimer, config.AckTimeout, func() {
		if a.own.waiting() {
			a.unanswered(request)
		}
		a.ask()
	})
}

func (a *association) askLater() { a.after(&a.own.ackTimer, a.link.config.AckTimeout, a.ask) }

// acknowledged handles the four acknowledgements. One that was not asked for
// takes this end out of service. It then returns after T(ack), which keeps a
// peer that does so every time from driving a tight loop.
func (a *association) acknowledged(m Message) {
	if !a.asks || !a.own.up && (m.Type == msgASPACAck || m.Type == msgASPIAAck) {
		a.refuse(m, unexpectedMessage)
		return
	}
	contexts := m.find(tagRoutingContext)
	switch m.Type {
	case msgASPUPAck: // §4.3.4.1
		if !a.own.up {
			a.own.up = true
			a.ask()
		} else if a.own.move(nil, wanted, active) {
			a.refuse(m, unexpectedMessage)
			a.ask()
		}
	case msgASPACAck: // §4.3.4.3
		if !a.own.move(contexts, active, wanted, standby) && !a.own.knows(m.word(tagRoutingContext)) {
			a.refuse(m, invalidRoutingContext)
		}
	case msgASPIAAck: // §4.3.4.4
		if a.own.move(contexts, wanted, active) {
			a.troubled(a.explain(errMadeInactive))
			a.askLater()
		}
		if a.singleExchange() {
			a.peerWithdraws(contexts)
		}
	case msgASPDNAck: // §4.3.4.2
		a.ownDown()
		if a.singleExchange() {
			a.peerLeaves(false)
		}
	}
	a.settle()
}

// ownDown forgets the destinations too: an ASP that is down is not told of them.
func (a *association) ownDown() {
	if a.own.up {
		a.own.up = false
		a.troubled(a.explain(errMadeInactive))
		a.own.move(nil, wanted, active, standby)
		a.destinations.forget()
		a.askLater()
	}
}

// singleExchange reports whether the two halves describe one state.
func (a *association) singleExchange() bool { return a.link.config.Role == IPSP }

// notified handles NTFY (§4.3.4.5).
func (a *association) notified(m Message) {
	if !a.asks && !a.singleExchange() {
		a.refuse(m, unexpectedMessage)
		return
	}
	contexts, s := m.find(tagRoutingContext), status(m.word(tagStatus).value)
	a.log(slog.LevelDebug, "notified", slog.String("status", s.String()))
	switch s {
	case alternateASPActive: // §4.3.4.3
		if a.own.move(contexts, standby, active) {
			a.troubled(errOverridden)
			a.settle()
		}
	case asPending, asInactive, insufficientResources:
		if a.own.move(contexts, wanted, standby) {
			a.ask()
		}
	}
}
