package m3ua

import (
	"log/slog"
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
)

// ownState is this end's state as an ASP, in the peer's eyes (RFC 4666 §4.3.1).
type ownState struct {
	up bool
	// withdrawing is set until ASP Inactive has been acknowledged.
	withdrawing bool
	// servers has an entry for each routing key, or one with no context.
	servers  []ownServer
	ackTimer timer
}

type ownServer struct {
	context   optional
	pointCode mtp3.PointCode
	activity  activity
	// registration is set if the context comes of registering.
	registration *Registration
}

type activity uint8

const (
	wanted       activity = iota // inactive, and asking to be active
	active                       // carrying traffic
	standby                      // inactive, until the peer shows a need
	unregistered                 // without a context, and asking for one
)

// anyOrigin is the OPC of no packet.
const anyOrigin = ^mtp3.PointCode(0)

func (o *ownState) begin(e *endpoint) {
	for _, key := range e.keys {
		o.servers = append(o.servers, ownServer{context: some(key.Context), pointCode: key.PointCode})
	}
	for i, r := range e.registrations {
		o.servers = append(o.servers, ownServer{pointCode: r.PointCode, activity: unregistered, registration: &e.registrations[i]})
	}
	if len(o.servers) == 0 {
		o.servers = []ownServer{{}}
	}
}

// is reports whether a message with the context is about s.
func (s ownServer) is(context optional) bool {
	return s.activity != unregistered && (!context.set || !s.context.set || s.context == context)
}

// listedIn takes no list to stand for all.
func (s ownServer) listedIn(contexts []byte) bool {
	for context := range words(contexts) {
		if s.is(some(context)) {
			return true
		}
	}
	return contexts == nil
}

func (o *ownState) knows(context optional) bool {
	return slices.ContainsFunc(o.servers, func(s ownServer) bool { return s.is(context) })
}

// waiting reports whether any server has yet to become active.
func (o *ownState) waiting() bool {
	return slices.ContainsFunc(o.servers, func(s ownServer) bool { return s.activity == wanted || s.activity == unregistered })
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
		if s.listedIn(contexts) && slices.Contains(from, s.activity) {
			s.activity, moved = to, true
		}
	}
	return moved
}

// ask sends the requests that come next on the way to ASP-ACTIVE, or if blocked,
// to ASP-INACTIVE. It repeats them every T(ack) (§4.3.4.1, §4.3.4.3, §4.3.4.4).
// Nothing waits for a NTFY.
func (a *association) ask() {
	config := &a.link.config
	var contexts []byte
	var needed bool
	for _, s := range a.own.servers {
		if s.activity == wanted {
			needed, contexts = true, appendContext(contexts, s.context)
		}
	}
	var request string
	if a.own.up && a.register() {
		request = "REG REQ"
	}
	switch {
	case !a.own.up:
		request = "ASP Up"
		a.send(newMessage(msgASPUP).word(tagASPIdentifier, config.aspID))
	case a.own.withdrawing:
		request = "ASP Inactive"
		a.send(newMessage(msgASPIA).octets(tagRoutingContext, contexts))
	case needed && !a.blocked:
		request = "ASP Active"
		a.send(newMessage(msgASPAC).word(tagTrafficMode, unlessZero(config.TrafficMode)).octets(tagRoutingContext, contexts))
	case request == "":
		return
	}
	a.after(&a.own.ackTimer, config.AckTimeout, func() {
		if a.own.waiting() && !a.blocked {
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
		if a.blocked {
			// It has crossed our ASP Inactive, or else the peer needs telling again.
			a.own.withdrawing = true
			a.askLater()
		} else if !a.own.move(contexts, active, wanted, standby) && !a.own.knows(m.word(tagRoutingContext)) {
			a.refuse(m, invalidRoutingContext)
		}
	case msgASPIAAck: // §4.3.4.4
		a.own.withdrawing = false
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
		a.own.up, a.own.withdrawing = false, false
		a.troubled(a.explain(errMadeInactive))
		a.own.move(nil, wanted, active, standby)
		a.own.unregister(nil)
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
