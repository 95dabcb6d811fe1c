package m3ua

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sctp"
)

var (
	errBlocked = errors.New("the association is blocked at this end")
	errRemoved = errors.New("the association was removed")
)

// Block takes associations out of service and leaves them connected. Their
// queues change over to the others. An ASP sends ASP Inactive; a serving end
// makes its peer inactive, and refuses ASP Active (RFC 4666 §4.3.4.4). The block
// outlasts the connection, until [Link.Unblock].
//
// The name is an [Endpoint.Name], or a Peer of [Link.Stats], and stands for all
// the associations that have it. A peer that connects to us may come back from
// another port, so its block passes to the next new connection from its host.
//
// Block, Unblock, Add and Remove do not wait for the peer, and may be called
// before Start or from the user.
func (l *Link) Block(name string) error { return l.setBlocked(name, true) }

// Unblock undoes [Link.Block].
func (l *Link) Unblock(name string) error { return l.setBlocked(name, false) }

func (l *Link) setBlocked(name string, blocked bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	endpoints, associations, err := l.named(name)
	if err != nil {
		return err
	}
	for _, e := range endpoints {
		e.blocked = blocked
	}
	if !blocked {
		l.lift(name, endpoints)
	}
	for _, a := range associations {
		if blocked && l.config.accepts && a.name == name && l.barringOf(a) == nil {
			l.barred = append(l.barred, &barring{name: name, holder: a})
		}
		a.setBlocked(a.endpoint.blocked || l.barringOf(a) != nil)
	}
	return nil
}

// Add gives the link one more endpoint to dial, or as a [ListeningASP], to
// listen on. It comes last in the order of Override.
func (l *Link) Add(endpoint Endpoint) error {
	if l.listening {
		return errors.New("m3ua: a listener has only one endpoint")
	}
	e, err := l.config.check(endpoint)
	if err == nil {
		err = l.config.prepare(e)
	}
	if err != nil {
		return fmt.Errorf("m3ua: %w", err)
	}
	if err = l.add(e); err != nil {
		e.unbind()
	}
	return err
}

func (l *Link) add(e *endpoint) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return mtp3.ErrClosed
	}
	if err := e.checkName(l.endpoints); err != nil {
		return fmt.Errorf("m3ua: %w", err)
	}
	l.adopt(e)
	l.log(&l.journal.changes, slog.LevelInfo, "endpoint added", e.String())
	if l.user != nil {
		l.goroutines.Go(func() { l.tend(e) })
	}
	return nil
}

// Remove takes the endpoints with the name out of the link, as for [Link.Block].
// Their queues change over to the other associations, and they then deregister,
// send ASP Down and close. Packets that arrive meanwhile are delivered. If the
// name is that of a peer that connected to us, the peer is free to come back.
func (l *Link) Remove(name string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	endpoints, associations, err := l.named(name)
	if err != nil {
		return err
	}
	if l.listening && len(endpoints) > 0 {
		return errors.New("m3ua: a listener keeps its one endpoint until it is closed")
	}
	l.lift(name, endpoints)
	for _, a := range associations {
		a.divert(everywhere)
		a.leaving.begun, a.leaving.removed = true, true
		a.queue.signal()
		a.settle()
	}
	for _, e := range endpoints {
		i := slices.Index(l.endpoints, e)
		l.endpoints = slices.Delete(l.endpoints, i, i+1)
		if !l.config.accepts {
			l.slots = slices.Delete(l.slots, i, i+1)
			l.reshare()
		}
		e.cancel()
		e.unbind()
		l.log(&l.journal.changes, slog.LevelInfo, "endpoint removed", e.String())
	}
	return nil
}

// named returns what a name stands for.
func (l *Link) named(name string) (endpoints []*endpoint, associations []*association, err error) {
	if l.closed {
		return nil, nil, mtp3.ErrClosed
	}
	for _, e := range l.endpoints {
		if name != "" && name == e.name || name == e.String() {
			endpoints = append(endpoints, e)
		}
	}
	for _, a := range l.slots {
		if a == nil || a.leaving.removed {
			continue
		}
		if b := l.barringOf(a); a.name == name || b != nil && b.name == name || slices.Contains(endpoints, a.endpoint) {
			associations = append(associations, a)
		}
	}
	if endpoints == nil && associations == nil && !slices.ContainsFunc(l.barred, func(b *barring) bool { return b.is(name) }) {
		return nil, nil, fmt.Errorf("m3ua: no association has the name or the peer %q", name)
	}
	return endpoints, associations, nil
}

// reshare is called when the number of slots changes, which moves an SLS even
// between two associations that stay.
func (l *Link) reshare() {
	for _, a := range l.slots {
		if a != nil && a.state == ASPActive && l.config.TrafficMode != Override {
			a.changeBack(everywhere)
		}
	}
}

// barring is a block on one of the peers that connect to us.
type barring struct {
	// name is what the peer was blocked as, and holder its latest association.
	name   string
	holder *association
}

func (b *barring) is(name string) bool { return b.name == name || b.holder.name == name }

func (l *Link) barringOf(a *association) *barring {
	if i := slices.IndexFunc(l.barred, func(b *barring) bool { return b.holder == a }); i >= 0 {
		return l.barred[i]
	}
	return nil
}

// lift forgets the blocks on a peer, and on all the peers of some endpoints.
func (l *Link) lift(name string, endpoints []*endpoint) {
	l.barred = slices.DeleteFunc(l.barred, func(b *barring) bool { return b.is(name) || slices.Contains(endpoints, b.holder.endpoint) })
}

// inherits gives a new association the block of the peer that it seems to be:
// one with the same address, or else one that has left the same host.
func (l *Link) inherits(a *association) bool {
	i := slices.IndexFunc(l.barred, func(b *barring) bool { return b.holder.endpoint == a.endpoint && b.holder.name == a.name })
	if i < 0 {
		i = slices.IndexFunc(l.barred, func(b *barring) bool {
			return b.holder.endpoint == a.endpoint && b.holder.err != nil && b.holder.sharesHost(a)
		})
	}
	if i >= 0 {
		l.barred[i].holder = a
	}
	return i >= 0
}

func (a *association) sharesHost(other *association) bool {
	host := func(url string) string { return url[:strings.LastIndexByte(url, ':')] }
	return host(a.name) == host(other.name) || slices.ContainsFunc(other.paths, func(p sctp.Path) bool { return a.pathLike(p) >= 0 })
}

func (a *association) setBlocked(blocked bool) {
	if a.blocked == blocked {
		return
	}
	if blocked {
		a.log(slog.LevelInfo, "association blocked")
		a.divert(everywhere)
		a.own.move(nil, wanted, active, standby)
		a.evict()
	} else {
		a.log(slog.LevelInfo, "association unblocked")
	}
	a.blocked = blocked
	if a.own.up {
		a.own.withdrawing = blocked && slices.ContainsFunc(a.own.servers, func(s ownServer) bool { return s.activity == wanted })
		a.ask()
	}
	a.settle()
}

// evict makes the peer inactive. An end that cannot send ASP Inactive says so
// with an acknowledgement that was not asked for (§4.3.4.4).
func (a *association) evict() {
	if a.link.config.Role == IPSPDoubleExchange || a.peer.activeIn(optional{}) == nil {
		return
	}
	if !a.asks {
		var contexts []byte
		for _, m := range a.peer.members {
			if m.active {
				contexts = appendContext(contexts, m.server.context)
			}
		}
		a.send(newMessage(msgASPIAAck).octets(tagRoutingContext, contexts))
	}
	a.peerWithdraws(nil)
}
