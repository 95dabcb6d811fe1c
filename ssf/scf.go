package ssf

import (
	"cmp"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/sccp"
)

// scf is a configured [SCF], with its running state.
type scf struct {
	name     string
	profile  *inap.Profile
	contexts map[inap.Operation][]byte // by the operation that opens a dialogue
	tiers    []*tier                   // in order of priority
	controls *controls

	latency  histogram
	failures tally[FailureCount]
	refusals tally[string]
}

// tier is the servers that share one priority.
type tier struct {
	servers []*server
	turn    atomic.Uint32
}

type server struct {
	Server
	scf      *scf
	origin   dp.Origin // its index in Node.servers
	throttle throttle
	health   health
}

func (n *Node) addSCF(name string, config SCF) {
	s := &scf{name: name, profile: cmp.Or(config.Profile, n.config.Profile), contexts: map[inap.Operation][]byte{}}
	n.scfs[name], n.env.Profiles[name] = s, s.profile
	for op := range s.profile.Definitions() {
		s.contexts[op.Operation] = []byte(s.profile.ContextFor(op.Operation))
	}
	// SCFs that share a server are one SCP by two names, and its gaps cannot
	// say which they are for.
	s.controls = new(controls)
	for _, other := range n.servers {
		if slices.ContainsFunc(config.Servers, func(v Server) bool { return v.Address == other.Address }) {
			s.controls = other.scf.controls
		}
	}
	byPriority := slices.SortedStableFunc(slices.Values(config.Servers), func(a, b Server) int {
		return cmp.Compare(a.Priority, b.Priority)
	})
	for i, config := range byPriority {
		if i == 0 || config.Priority != byPriority[i-1].Priority {
			s.tiers = append(s.tiers, new(tier))
		}
		config.Weight = max(config.Weight, 1)
		t := s.tiers[len(s.tiers)-1]
		v := &server{Server: config, scf: s, origin: dp.Origin(len(n.servers))}
		t.servers, n.servers = append(t.servers, v), append(n.servers, v)
	}
}

func (s *scf) String() string {
	if s.name == "" {
		return "the default SCF"
	}
	return fmt.Sprintf("the SCF %q", s.name)
}

// scfOf returns nil for no association.
func (n *Node) scfOf(a *cpb.Association) *scf {
	if a == nil {
		return nil
	}
	return n.scfs[a.Trigger().SCF]
}

// servers returns them in order of priority.
func (s *scf) servers() (all []*server) {
	for _, t := range s.tiers {
		all = append(all, t.servers...)
	}
	return all
}

// serverAt returns the server at an address or, since a dialogue can move to an
// address that is not configured, the first.
func (n *Node) serverAt(address sccp.Address) *server {
	return n.servers[max(slices.IndexFunc(n.servers, func(v *server) bool { return v.isAt(address) }), 0)]
}

func (s *scf) context(op inap.Operation) []byte { return s.contexts[op] }

// checkKey has the profile's own coding say whether it can carry a service key.
func (s *scf) checkKey(t Trigger) error {
	probe := &inap.InitialDP{ServiceKey: t.Key, EventType: t.DP, Assignment: inap.Some(inap.SwitchBased)}
	if _, err := s.profile.AppendArgument(make([]byte, 0, 32), probe); err != nil {
		return fmt.Errorf("Key: %w", err)
	}
	return nil
}

func (s *scf) reachable(network *sccp.Endpoint) bool {
	return slices.ContainsFunc(s.tiers, func(t *tier) bool {
		return slices.ContainsFunc(t.servers, func(v *server) bool { return network.Status(v.Address).Available })
	})
}

// choose returns the server for a new dialogue, other than those tried. What a
// congested server sheds goes to the next. One that seems dead is a last resort.
func (s *scf) choose(network *sccp.Endpoint, now cpb.Instant, urgent bool, tried []*server) (*server, Fault) {
	v, fault := s.best(network, now, urgent, func(v *server) bool { return v.health.avoided() || slices.Contains(tried, v) })
	if fault == FaultUnreachable {
		return s.best(network, now, urgent, func(v *server) bool { return slices.Contains(tried, v) })
	}
	return v, fault
}

// trial returns an avoided server that is due another chance, or nil.
func (s *scf) trial(network *sccp.Endpoint, now cpb.Instant) *server {
	for _, t := range s.tiers {
		for _, v := range t.servers {
			if v.health.avoided() && network.Status(v.Address).Available && v.health.takeTrial(now) {
				return v
			}
		}
		if slices.ContainsFunc(t.servers, func(v *server) bool { return !v.health.avoided() }) {
			break // no call is risked on a standby that is not needed
		}
	}
	return nil
}

func (s *scf) best(network *sccp.Endpoint, now cpb.Instant, urgent bool, excluded func(*server) bool) (*server, Fault) {
	fault := FaultUnreachable
	for _, t := range s.tiers {
		open, weight := make([]*server, 0, 8), uint32(0)
		for _, v := range t.servers {
			switch status := network.Status(v.Address); {
			case !status.Available || excluded(v):
			case !v.throttle.admits(status.Congestion, now) && !urgent:
				fault = FaultOverload
			default:
				open, weight = append(open, v), weight+uint32(v.Weight)
			}
		}
		if len(open) == 1 {
			return open[0], NoFault
		}
		turn := t.turn.Add(1) % max(weight, 1)
		for _, v := range open {
			if turn < uint32(v.Weight) {
				return v, NoFault
			}
			turn -= uint32(v.Weight)
		}
	}
	return nil, fault
}
