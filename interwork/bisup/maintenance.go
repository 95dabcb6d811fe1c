package bisup

import (
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/serial"
)

// maxStrays bounds the resets toward one neighbour that no call has caused, so
// that its nonsense cannot use up the SIDs.
const maxStrays = 64

// procedure is a reset, a blocking or an unblocking that awaits its
// acknowledgement. Each is an association with a SID of its own (§3.1).
type procedure struct {
	peer     *neighbour
	local    SID
	request  Type
	resource Resource
	stray    bool
	// held are the channels that stay out of service until the RAM.
	held []Channel
	// These mark a blocking made since the RSM, which the RAM does not lift.
	keepLocal, keepRemote bool
	// overdue tells that T17b has expired.
	overdue bool

	awaiting  serial.Timer // T12b, T14b or T16b
	repeating serial.Timer // T17b
}

var acknowledgements = map[Type]Type{RSM: RAM, BLO: BLA, UBL: UBA}

func (n *neighbour) newProcedure(request Type, r Resource) *procedure {
	p := &procedure{peer: n, local: n.takeSID(), request: request, resource: r}
	n.procedures[p.local] = p
	return p
}

func (p *procedure) send() {
	p.peer.send(Message{Type: p.request, Origin: inap.Some(p.local), Resource: p.resource})
}

// receive takes the acknowledgement, and discards all else (§3.2.3 (a)).
func (p *procedure) receive(m Message) {
	if m.Type != acknowledgements[p.request] || screen(&m).treatment >= discardMessage {
		return
	}
	p.end()
	n := p.peer
	switch path := n.byVPCI[p.resource.VPCI]; {
	case p.request == BLO:
		n.report(BlockingDone, p.resource)
	case p.request == UBL:
		path.locallyBlocked = false
		n.report(UnblockingDone, p.resource)
	case p.resource.Kind == VirtualPath: // §3.2.1
		path.locallyBlocked = path.locallyBlocked && p.keepLocal
		path.remotelyBlocked = path.remotelyBlocked && p.keepRemote
		fallthrough
	default:
		n.report(ResetDone, p.resource)
	}
}

func (p *procedure) end() {
	n := p.peer
	p.awaiting.Stop()
	p.repeating.Stop()
	delete(n.procedures, p.local)
	n.g.associations.Add(-1)
	if p.request != RSM {
		n.byVPCI[p.resource.VPCI].blocking = nil
		return
	}
	delete(n.resets, p.resource)
	if p.stray {
		n.strays--
	}
	for _, channel := range p.held {
		n.free(channel)
	}
}

// reset begins the reset of a resource, unless that is under way (§3.2.1).
func (n *neighbour) reset(r Resource) *procedure {
	if p := n.resets[r]; p != nil {
		return p
	}
	p := n.newProcedure(RSM, r)
	n.resets[r] = p
	p.sendUnderT16b()
	p.repeating.Start(&n.g.lock, n.g.config.Timers.T17b, p.t17bExpired)
	return p
}

func (p *procedure) sendUnderT16b() {
	p.send()
	p.awaiting.Start(&p.peer.g.lock, p.peer.g.config.Timers.T16b, func() {
		p.peer.report(T16bExpired, p.resource)
		p.sendUnderT16b()
	})
}

// t17bExpired slows the repetition down to T17b's own (§3.2.3 (c)).
func (p *procedure) t17bExpired() {
	if !p.overdue {
		p.overdue = true
		p.awaiting.Stop()
		p.peer.report(T17bExpired, p.resource)
	}
	if !p.peer.g.backlog.Full() { // or copies would pile up behind a blocked handler
		p.send()
	}
	p.repeating.Start(&p.peer.g.lock, p.peer.g.config.Timers.T17b, p.t17bExpired)
}

// absorb deletes an association, but keeps its channel until the RAM.
func (p *procedure) absorb(a *association) {
	a.leave()
	if a.channel.Present {
		p.held = append(p.held, a.channel.Value)
		p.peer.channels[a.channel.Value] = nil
		a.channel.Present = false
	}
	a.end()
}

// resetStray resets a SID that names no association here.
func (n *neighbour) resetStray(fault Event, r Resource) {
	n.report(fault, r)
	if n.resets[r] != nil || n.strays >= maxStrays || n.full() {
		return
	}
	if r.Kind == LocalSID {
		n.reclaim(r.SID) // the neighbour is about to forget it
	}
	n.strays++
	n.reset(r).stray = true
}

// maintain serves a neighbour's RSM, BLO or UBL. One for a path that is not
// B-ISUP's is discarded (§3.2.3 (b), §3.3.5 (d)).
func (n *neighbour) maintain(m Message) {
	r := m.Resource
	p := n.byVPCI[r.VPCI]
	switch {
	case p == nil && (r.Kind == VirtualChannel || r.Kind == VirtualPath):
		return
	case m.Type == BLO:
		p.remotelyBlocked = true
		if reset := p.resetting(); reset != nil {
			reset.keepRemote = true
		}
		n.report(RemotelyBlocked, r)
	case m.Type == UBL:
		p.remotelyBlocked = false
		n.report(RemotelyUnblocked, r)
	default:
		n.answerReset(m)
		return
	}
	n.send(Message{Type: acknowledgements[m.Type], Destination: m.Origin}, n.resourceSubject(mirrored(r)))
}

// answerReset frees what a neighbour's RSM names, and acknowledges it (§3.2.2).
// The calls are told last, since a repeat attempt must not overtake the RAM.
func (n *neighbour) answerReset(rsm Message) {
	r := rsm.Resource
	hit := n.named(r)
	calls := make([]*call, len(hit))
	about := []subject{n.resourceSubject(mirrored(r))}
	for i, a := range hit {
		if r.Kind != VirtualPath { // whose RAM keeps its place among all messages anyway
			subjects := a.subjects()
			about = append(about, subjects[:]...)
		}
		calls[i] = a.call
		a.leave()
		a.end()
	}
	if p := n.byVPCI[r.VPCI]; r.Kind == VirtualPath {
		p.remotelyBlocked = false
		if p.locallyBlocked && (p.blocking == nil || p.blocking.request == BLO) {
			p.block()
		}
	}
	n.report(RemotelyReset, r)
	n.send(Message{Type: RAM, Destination: rsm.Origin}, about...)
	for i, c := range calls {
		if c != nil {
			c.wasReset(hit[i])
		}
	}
}

// named returns the associations that a resource identifier covers.
func (n *neighbour) named(r Resource) []*association {
	var a *association
	switch r.Kind {
	case LocalSID:
		a = n.associations[r.SID]
	case RemoteSID:
		a = n.byRemoteSID[r.SID]
	case VirtualChannel:
		a = n.channels[r.Channel]
	case VirtualPath:
		return n.associationsWhere(func(a *association) bool { return a.channel.Present && a.channel.Value.VPCI == r.VPCI })
	}
	if a == nil {
		return nil
	}
	return []*association{a}
}

// reset resets the whole path, at the host's request.
func (p *path) reset() {
	n, r := p.peer, wholePath(p.VPCI)
	if p.blocking != nil {
		p.blocking.end()
	}
	if under := p.resetting(); under != nil {
		under.keepLocal = false
		under.send()
		return
	}
	reset := n.reset(r)
	for _, a := range n.named(r) {
		c := a.call
		reset.absorb(a)
		if c != nil {
			c.wasReset(a)
		}
	}
}

func (p *path) block() {
	p.locallyBlocked = true // at once, §3.3.1
	if reset := p.resetting(); reset != nil {
		reset.keepLocal = true
	}
	p.request(BLO, p.peer.g.config.Timers.T12b, T12bExpired)
}

func (p *path) unblock() { p.request(UBL, p.peer.g.config.Timers.T14b, T14bExpired) }

// request sends a BLO or a UBL, in place of any that is still unanswered. Neither
// is repeated (§9.3.3).
func (p *path) request(request Type, limit time.Duration, expiry Event) {
	if p.blocking != nil {
		p.blocking.end()
	}
	n := p.peer
	b := n.newProcedure(request, wholePath(p.VPCI))
	p.blocking = b
	b.send()
	b.awaiting.Start(&n.g.lock, limit, func() {
		b.end()
		n.report(expiry, b.resource)
	})
}
