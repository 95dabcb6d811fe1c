package bisup

import (
	"cmp"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/serial"
)

// state is an association's states in bearer control and call control, taken
// together (figures 7-1, 7-2, 8-1 and 8-2). The incoming side accepts the same
// messages all through its set-up, so that is one state.
type state uint8

const (
	incoming state = iota
	awaitingIAA
	awaitingACM
	awaitingANM
	answered
	awaitingRLC
)

// maxEarly is how many unrecognised messages may wait for the outgoing side.
const maxEarly = 4

// association is one side of a call: a signalling association and its channel.
type association struct {
	peer    *neighbour
	call    *call // nil once this side has left the call
	leg     inap.LegID
	state   state
	local   SID
	remote  inap.Optional[SID]
	channel inap.Optional[Channel]
	// deferred is a REL that waits for the IAA.
	deferred *Message
	// callSubject keeps its messages among its call's actions, also once it has left.
	callSubject subject

	bearerTimer serial.Timer // T40b or T1b
	callTimer   serial.Timer // T7b or T6b
}

func (n *neighbour) newAssociation(s state) *association {
	a := &association{peer: n, state: s, local: n.takeSID()}
	n.associations[a.local] = a
	return a
}

func (a *association) know(remote SID) {
	a.remote, a.peer.byRemoteSID[remote] = inap.Some(remote), a
}

func (a *association) occupy(c Channel) {
	a.channel, a.peer.channels[c] = inap.Some(c), a
}

func (a *association) connection() Connection { return Connection{a.peer.code, a.channel.Value} }

func (a *association) send(m Message) {
	m.Destination = a.remote
	about := a.subjects()
	a.peer.send(m, about[:]...)
}

// relay sends what the other side has brought, less what belongs to that link.
func (a *association) relay(m Message) {
	m.Origin, m.Channel = inap.Optional[SID]{}, inap.Optional[Channel]{}
	a.send(m)
}

func (a *association) receive(m Message) {
	v := screen(&m)
	switch {
	case v.treatment == discardMessage:
		if a.state != awaitingRLC {
			a.peer.notify(cmp.Or(a.remote, m.Origin), v)
		}
	case !m.complete():
		a.reset(MissingParameter, a.peersSID(), causeProtocolError) // §3.2 (1)(f)
	case m.Type == REL && a.state != awaitingIAA:
		a.released(m, v)
	case a.state == awaitingRLC:
		if m.Type == RLC {
			a.end()
		}
	case m.Type == IAA && a.state == awaitingIAA:
		a.accepted(m, v)
	case v.treatment == releaseCall:
		a.clear(v.cause)
	default:
		a.peer.notify(a.remote, v)
		a.proceed(m)
	}
}

// proceed checks a message's place in the sequence, and gives it to the call.
func (a *association) proceed(m Message) {
	switch c := a.call; {
	case m.Type == Unrecognised, m.Type == CFN:
		if c != nil {
			c.passOn(a, m)
		}
	case m.Type == IAR && a.state == awaitingIAA: // §2.3.3
		a.leave()
		a.end()
		if c != nil {
			c.reroute(m.Cause)
		}
	case m.Type == RLC && a.state != awaitingIAA: // §2.7 (f)
		a.clear(transit(causeProtocolError))
	case m.Type == ACM && a.state == awaitingACM:
		a.state = awaitingANM
		a.callTimer.Stop()
		c.progress(m)
	case m.Type == CPG && a.state == awaitingANM:
		c.progress(m)
	case m.Type == ANM && (a.state == awaitingACM || a.state == awaitingANM):
		a.state = answered
		a.callTimer.Stop()
		c.answered(m)
	case (m.Type == SUS || m.Type == RES) && a.state == answered:
		c.suspendOrResume(a, m)
	case a.state == awaitingIAA, a.state == awaitingACM: // §2.7 (b), (c)
		a.reset(UnexpectedMessage, a.ownSID(), causeProtocolError)
	}
}

// accepted serves the IAA.
func (a *association) accepted(iaa Message, v verdict) {
	n := a.peer
	a.bearerTimer.Stop()
	a.state = awaitingACM
	n.reclaim(iaa.Origin.Value)
	a.know(iaa.Origin.Value)
	sound := a.takeChannel(iaa.Channel)
	switch {
	case a.deferred != nil:
		a.release(*a.deferred)
	case v.treatment == releaseCall:
		a.clear(v.cause)
	case !sound:
		a.clear(transit(n.misassigned(iaa.Channel)))
	default:
		n.notify(a.remote, v)
		a.call.accepted()
	}
}

// takeChannel checks that exactly one end has assigned a channel (§2.1.2.3).
// A path that is being reset will have lost it at the far end.
func (a *association) takeChannel(named inap.Optional[Channel]) bool {
	n := a.peer
	if a.channel.Present {
		return !named.Present
	}
	if !n.mayAssign(named) || n.byVPCI[named.Value.VPCI].resetting() != nil {
		return false
	}
	a.occupy(named.Value)
	return true
}

// released serves a REL. Its RLC waits for nothing (§2.4.1). In a collision,
// T1b runs on until the neighbour's own RLC (§7.2.2.2.1).
func (a *association) released(rel Message, v verdict) {
	c := a.call
	if a.state != awaitingRLC {
		a.leave()
		a.end()
	}
	a.send(Message{Type: RLC, Cause: v.cause})
	if c != nil {
		c.released(a, rel)
	}
}

// release takes this side out of its call, and clears it. A REL cannot go before
// the IAA has brought its destination (§2.4.2).
func (a *association) release(rel Message) {
	a.leave()
	if a.state == awaitingIAA {
		a.deferred = &rel
		return
	}
	a.state, a.deferred = awaitingRLC, nil
	a.relay(rel)
	a.bearerTimer.Start(&a.peer.g.lock, a.peer.g.config.Timers.T1b, func() {
		a.reset(T1bExpired, a.ownChannel(), 0) // §3.2 (1)(c)
	})
}

// clear releases this side for a reason of the exchange's own, and tells the
// node as if the party had cleared.
func (a *association) clear(cause inap.CauseIndicators) {
	if c := a.call; c != nil {
		rel := Message{Type: REL, Cause: cause}
		a.release(rel)
		c.released(a, rel)
	}
}

// leave takes this side out of its call, if it is still in one.
func (a *association) leave() {
	a.callTimer.Stop()
	if c := a.call; c != nil {
		a.call = nil
		c.lose(a)
	}
}

// end deletes the association, and frees its SID and its channel.
func (a *association) end() {
	n := a.peer
	a.bearerTimer.Stop()
	delete(n.associations, a.local)
	n.g.associations.Add(-1)
	if a.remote.Present {
		delete(n.byRemoteSID, a.remote.Value)
	}
	if a.channel.Present {
		n.free(a.channel.Value)
	}
}

// ownSID names the association to the neighbour by this end's SID.
func (a *association) ownSID() Resource { return Resource{Kind: RemoteSID, SID: a.local} }

// peersSID names it by the neighbour's, if that is known.
func (a *association) peersSID() Resource {
	if !a.remote.Present {
		return a.ownSID()
	}
	return Resource{Kind: LocalSID, SID: a.remote.Value}
}

// ownChannel names it by its channel, if that is known.
func (a *association) ownChannel() Resource {
	if !a.channel.Present {
		return a.ownSID()
	}
	return Resource{Kind: VirtualChannel, Channel: a.channel.Value}
}

// reset gives the association up after a fault, and has the neighbour do so too.
// Its call, if it has one, goes elsewhere or ends with the cause.
func (a *association) reset(fault Event, r Resource, cause inap.Cause) {
	c := a.call
	a.peer.report(fault, r)
	a.peer.reset(r).absorb(a)
	switch {
	case c == nil:
	case fault == T40bExpired:
		c.reroute(transit(cause))
	case a.state == awaitingIAA, a.state == awaitingACM && fault == UnexpectedMessage:
		c.repeat(transit(cause))
	default:
		c.failed(a, cause)
	}
}

// wipe ends an association that the neighbour no longer has (§3.2.2).
func (a *association) wipe() {
	c := a.call
	a.leave()
	a.end()
	if c != nil {
		c.wasReset(a)
	}
}
