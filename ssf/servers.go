package ssf

import (
	"cmp"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// server is one address of an SCF, with what the node has learned of it.
type server struct {
	Address sccp.Address
	scf     *scf
	origin  dp.Origin   // its index in Node.allServers
	removed atomic.Bool // it serves only the dialogues that it has

	throttle throttle
	capacity capacity
	health   health
}

// tier is the servers that share one priority.
type tier struct {
	servers []weighted
	turn    atomic.Uint32
}

type weighted struct {
	*server
	weight uint32
}

// SetServers replaces the servers of the SCF that is called name in Config.SCFs,
// while calls run. A server that is no longer listed gets no new dialogue, and
// keeps those that it has. After an error, the old servers stay.
func (n *Node) SetServers(name string, servers []Server) error {
	s, ok := n.scfs[name]
	if !ok {
		return fmt.Errorf("ssf: Config.SCFs has no %q", name)
	}
	if err := n.config.checkServers(servers); err != nil {
		return fmt.Errorf("ssf: %w", err)
	}
	n.setServers(s, servers)
	network{n}.StatusChanged()
	return nil
}

func (n *Node) setServers(s *scf, servers []Server) {
	n.mu.Lock()
	defer n.mu.Unlock()
	all, tiers := slices.Clone(n.allServers()), []*tier(nil)
	servers = slices.SortedStableFunc(slices.Values(servers), func(a, b Server) int { return cmp.Compare(a.Priority, b.Priority) })
	for i, config := range servers {
		if i == 0 || config.Priority != servers[i-1].Priority {
			tiers = append(tiers, new(tier))
		}
		known := slices.IndexFunc(all, func(v *server) bool { return v.scf == s && v.Address == config.Address })
		if known < 0 {
			known = len(all)
			all = append(all, &server{Address: config.Address, scf: s, origin: dp.Origin(known), capacity: capacity{tssf: s.Timers.Tssf}})
		}
		t := tiers[len(tiers)-1]
		t.servers = append(t.servers, weighted{all[known], uint32(max(config.Weight, 1))})
	}
	n.servers.Store(&all)
	s.tiers.Store(&tiers)
	for _, v := range all {
		if v.scf == s {
			v.removed.Store(!slices.ContainsFunc(servers, func(config Server) bool { return config.Address == v.Address }))
		}
	}
}

// allServers returns every server that the node has had. A filter that one of
// them has set still reports to it.
func (n *Node) allServers() []*server {
	if all := n.servers.Load(); all != nil {
		return *all
	}
	return nil
}

// serverAt returns the server at an address or, since a dialogue can move to an
// address that is not configured, the first.
func (n *Node) serverAt(address sccp.Address) *server {
	all := n.allServers()
	return all[max(slices.IndexFunc(all, func(v *server) bool { return v.isAt(address) }), 0)]
}

// servers returns them in order of priority.
func (s *scf) servers() (all []*server) {
	for _, t := range *s.tiers.Load() {
		for _, v := range t.servers {
			all = append(all, v.server)
		}
	}
	return all
}

func (s *scf) hasSeveralServers() bool {
	tiers := *s.tiers.Load()
	return len(tiers) > 1 || len(tiers[0].servers) > 1
}

func (s *scf) reachable(network *sccp.Endpoint) bool {
	return slices.ContainsFunc(s.servers(), func(v *server) bool { return network.Status(v.Address).Available })
}

// refusedBy is why a dialogue could not be opened.
type refusedBy struct {
	fault  Fault
	reason Reason
}

var (
	noServer     = &refusedBy{fault: FaultUnreachable}
	byCongestion = &refusedBy{FaultOverload, Reason{Code: "congestion", Detail: "the network reports congestion toward the SCF"}}
	byCapacity   = &refusedBy{FaultOverload, Reason{Code: "capacity", Detail: "the SCF has as many requests as it can answer in time"}}
)

// choose returns the server for a new dialogue, other than those tried. What an
// overloaded server sheds goes to the next. One that seems dead is a last resort.
func (s *scf) choose(network *sccp.Endpoint, now cpb.Instant, urgent bool, tried []*server) (*server, *refusedBy) {
	v, refused := s.best(network, now, urgent, func(v *server) bool { return v.health.avoided() || slices.Contains(tried, v) })
	if refused == noServer {
		return s.best(network, now, urgent, func(v *server) bool { return slices.Contains(tried, v) })
	}
	return v, refused
}

// trial returns an avoided server that is due another chance, or nil.
func (s *scf) trial(network *sccp.Endpoint, now cpb.Instant) *server {
	for _, t := range *s.tiers.Load() {
		for _, v := range t.servers {
			if v.health.avoided() && network.Status(v.Address).Available && v.health.takeTrial(now) {
				return v.server
			}
		}
		if slices.ContainsFunc(t.servers, func(v weighted) bool { return !v.health.avoided() }) {
			break // no call is risked on a standby that is not needed
		}
	}
	return nil
}

func (s *scf) best(network *sccp.Endpoint, now cpb.Instant, urgent bool, excluded func(*server) bool) (*server, *refusedBy) {
	refused := noServer
	for _, t := range *s.tiers.Load() {
		open, weight := make([]weighted, 0, 8), uint32(0)
		for _, v := range t.servers {
			switch status := network.Status(v.Address); {
			case !status.Available || excluded(v.server):
			case !v.throttle.admits(status.Congestion, now) && !urgent:
				refused = byCongestion
			case !urgent && !v.capacity.admits(now):
				refused = byCapacity
			default:
				open, weight = append(open, v), weight+v.weight
			}
		}
		if len(open) == 1 {
			return open[0].server, nil
		}
		turn := t.turn.Add(1) % max(weight, 1)
		for _, v := range open {
			if turn < v.weight {
				return v.server, nil
			}
			turn -= v.weight
		}
	}
	return nil, refused
}

// routes appends the point codes by which d's messages can reach its SCF, best
// first. Any STP that translates global titles will do for one: that which the
// Begin went to, its mates, and the one that relayed the first reply. That comes
// last, because we may have no route of our own to it, and so no word of its death.
func (d *dialogue) routes(to []mtp3.PointCode) []mtp3.PointCode {
	if !d.peer.RouteOnGT || d.State() == tcap.InitiationSent {
		return append(to, d.peer.PointCode)
	}
	add := func(pc mtp3.PointCode) {
		if !slices.Contains(to, pc) {
			to = append(to, pc)
		}
	}
	if d.server.Address.RouteOnGT && !d.server.removed.Load() {
		add(d.server.Address.PointCode)
	}
	for _, t := range *d.server.scf.tiers.Load() {
		for _, v := range t.servers {
			if v.Address.RouteOnGT {
				add(v.Address.PointCode)
			}
		}
	}
	add(d.peer.PointCode)
	add(d.server.Address.PointCode)
	return to
}
