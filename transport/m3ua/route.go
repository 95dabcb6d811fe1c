package m3ua

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gossf/gossf/transport/mtp3"
)

// maxRoutes bounds the point codes that a listener learns.
const maxRoutes = 1 << 14

// path is an association, and the parameters that DATA needs on it.
type path struct {
	association         *association
	context, appearance optional
}

// contextFor reports whether the association can carry packets from opc, and
// under which routing context.
func (a *association) contextFor(opc mtp3.PointCode) (optional, bool) {
	if a.queue.sealed || a.blocked || a.leaving.removed {
		return optional{}, false
	}
	own, ownActive := a.own.contextFor(opc)
	double := a.link.config.Role == IPSPDoubleExchange
	if ownActive && !double {
		return own, true
	}
	if m := a.peer.activeIn(optional{}); m != nil && ownActive == double {
		return m.server.context, true
	}
	return optional{}, false
}

// offers is how well the association reaches a destination that has no route.
// An SGP sends only to an ASP that might have that point code.
func (a *association) offers(opc mtp3.PointCode, to prefix) (optional, reach) {
	if a == nil || !a.endpoint.leadsTo(to) || a.peer.heard && a.link.config.Role == ASP && to.wildcard == 0 {
		return optional{}, unavailable
	}
	context, ok := a.contextFor(opc)
	if !ok {
		return optional{}, unavailable
	}
	return context, a.destinations.reach.get(to)
}

// pathFor chooses an association. The search starts at a slot that the SLS
// picks, so the loss of one association moves no other's traffic.
func (l *Link) pathFor(p mtp3.Packet) (path, bool) {
	if r := l.routes[p.DPC]; r != nil {
		if r.configured && !r.server.services.has(p.Service) {
			return path{}, false
		}
		return r.pathFor(p.DPC, p.SLS)
	}
	first := int(p.SLS)
	if l.config.TrafficMode == Override {
		first = 0
	}
	var chosen path
	best := unavailable
	for i := 0; i < len(l.slots) && best != available; i++ {
		a := l.slots[(first+i)%len(l.slots)]
		if context, reach := a.offers(p.OPC, single(p.DPC)); reach < best {
			chosen, best = path{a, context, a.endpoint.appearance}, reach
		}
	}
	return chosen, best != unavailable
}

// status gives the worst congestion among the associations that would be used.
// For a listener as a whole it gives the best: one slow ASP is not everyone's
// trouble.
func (l *Link) status(to prefix) mtp3.Status {
	if r := l.routes[to.base]; r != nil && to.wildcard == 0 {
		return r.status(to)
	}
	var level mtp3.CongestionLevel
	best := unavailable
	for _, a := range l.slots {
		switch _, reach := a.offers(anyOrigin, to); {
		case reach < best:
			best, level = reach, a.congestion(to)
		case reach > best || reach == unavailable || l.config.TrafficMode == Override:
		case l.listening:
			level = min(level, a.congestion(to))
		default:
			level = max(level, a.congestion(to))
		}
	}
	return mtp3.Status{Available: best != unavailable, Congestion: level}
}

func (a *association) congestion(to prefix) mtp3.CongestionLevel {
	return max(a.queue.congestion, a.destinations.congestion.get(to).level)
}

// route is how a listener reaches one point code.
type route struct {
	// server is where the point code was configured, or else last heard from.
	server     *server
	configured bool
	// hops are the ASPs that it has been heard from, the latest last.
	hops []*hop

	// Unrelated ASPs that share the point code take turns to deliver, and
	// delivering tells whose turn it is. Send never takes turn.
	turn       sync.Mutex
	delivering atomic.Pointer[hop]
}

type hop struct {
	member     *member
	appearance optional
	// selections has a bit for each SLS that last came this way.
	selections [4]uint64
}

func (h *hop) selected(sls mtp3.SLS) bool { return h.selections[sls/64]&(1<<(sls%64)) != 0 }

func (r *route) enter(h *hop) {
	r.turn.Lock()
	r.delivering.Store(h)
}

func (r *route) leave() {
	r.delivering.Store(nil)
	r.turn.Unlock()
}

func (m *member) reaches(to prefix) bool {
	return m.active && m.association.state == ASPActive && !m.association.queue.sealed &&
		m.association.destinations.reach.get(to) != unavailable
}

func (m *member) path(appearance optional) path {
	return path{m.association, m.server.context, cmp.Or(m.association.endpoint.appearance, appearance)}
}

func (r *route) pathFor(dpc mtp3.PointCode, sls mtp3.SLS) (path, bool) {
	to := single(dpc)
	if h := r.delivering.Load(); h != nil && h.member.reaches(to) {
		return h.member.path(h.appearance), true
	}
	var alone *hop
	for _, h := range r.hops {
		if !h.member.reaches(to) {
			continue
		}
		if h.selected(sls) {
			return h.member.path(h.appearance), true
		}
		if alone == nil || !h.member.server.context.set {
			alone = h
		}
	}
	if alone != nil && !alone.member.server.context.set {
		return alone.member.path(alone.appearance), true
	}
	for i := range r.server.members {
		if m := r.server.members[(int(sls)+i)%len(r.server.members)]; m.reaches(to) {
			return m.path(r.appearance()), true
		}
	}
	if alone != nil {
		return alone.member.path(alone.appearance), true
	}
	return path{}, false
}

// appearance is the network appearance that the point code last came with.
func (r *route) appearance() optional {
	if len(r.hops) == 0 {
		return optional{}
	}
	return r.hops[len(r.hops)-1].appearance
}

func (r *route) status(to prefix) (s mtp3.Status) {
	add := func(m *member) {
		if m.reaches(to) {
			s = mtp3.Status{Available: true, Congestion: max(s.Congestion, m.association.congestion(to))}
		}
	}
	for _, h := range r.hops {
		add(h.member)
	}
	for _, m := range r.server.members {
		add(m)
	}
	return s
}

// learn notes which way a packet came to a listener. It returns a route if the
// packet must wait for its turn on it.
func (l *Link) learn(a *association, m Message, p mtp3.Packet) (*route, *hop) {
	if !l.listening {
		return nil, nil
	}
	context := m.word(tagRoutingContext)
	if l.config.Role == IPSPDoubleExchange {
		context = optional{} // it names our server, not the peer's
	}
	member, r := a.peer.activeIn(context), l.routes[p.OPC]
	if member == nil || r == nil && len(l.routes) >= maxRoutes {
		return nil, nil
	}
	if r == nil {
		r = &route{}
		l.routes[p.OPC] = r
	}
	if !r.configured {
		r.server = member.server
	}
	known := len(r.hops)
	h := r.heard(member, p.SLS)
	h.appearance, a.peer.heard = m.word(tagNetworkAppearance), true
	if len(r.hops) > known {
		l.changed(single(p.OPC))
	}
	if member.server.context.set {
		return nil, nil
	}
	return r, h
}

// heard makes m the latest hop, and the one for sls.
func (r *route) heard(m *member, sls mtp3.SLS) *hop {
	i := slices.IndexFunc(r.hops, func(h *hop) bool { return h.member == m })
	if i < 0 {
		i, r.hops = len(r.hops), append(r.hops, &hop{member: m})
	}
	h, last := r.hops[i], len(r.hops)-1
	r.hops[i], r.hops[last] = r.hops[last], h
	for _, other := range r.hops[:last] {
		other.selections[sls/64] &^= 1 << (sls % 64)
	}
	h.selections[sls/64] |= 1 << (sls % 64)
	return h
}

// unlearn forgets the routes through the members that have left their servers.
func (l *Link) unlearn(left func(*member) bool) {
	for pc, r := range l.routes {
		r.hops = slices.DeleteFunc(r.hops, func(h *hop) bool { return left(h.member) })
		if !r.configured && len(r.hops) == 0 && len(r.server.members) == 0 {
			delete(l.routes, pc)
			l.changed(single(pc))
		}
	}
}
