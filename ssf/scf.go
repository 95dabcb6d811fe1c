package ssf

import (
	"cmp"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// scf is a configured [SCF], with its running state.
type scf struct {
	SCF      // for its timers and options
	name     string
	profile  *inap.Profile
	contexts map[inap.Operation][]byte // by the operation that opens a dialogue
	tiers    atomic.Pointer[[]*tier]   // in order of priority
	controls *controls

	latency  histogram
	failures tally[FailureCount]
	refusals tally[string]
	services services
}

func (n *Node) addSCF(name string, config SCF) {
	s := &scf{SCF: config, name: name, contexts: map[inap.Operation][]byte{}, controls: new(controls)}
	s.profile, s.Servers = cmp.Or(config.Profile, n.config.Profile), nil
	s.Timers, _ = config.Timers.or(n.config.Timers) // they have been checked
	n.scfs[name], n.env.Profiles[name] = s, s.profile
	if s.Timers != n.config.Timers || s.ReportsInContinue || s.Numbers != AsGiven {
		n.env.Options[name] = cpb.Options{Timers: s.Timers.core(), ReportsInContinue: s.ReportsInContinue, Numbers: s.Numbers}
	}
	for op := range s.profile.Definitions() {
		if !s.NoDialoguePortion {
			s.contexts[op.Operation] = []byte(s.profile.ContextFor(op.Operation))
		}
	}
	// SCFs that share a server are one SCP by two names, and its gaps cannot
	// say which they are for.
	for _, other := range n.allServers() {
		if slices.ContainsFunc(config.Servers, func(v Server) bool { return v.Address == other.Address }) {
			s.controls = other.scf.controls
		}
	}
	n.setServers(s, config.Servers)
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

func (s *scf) context(op inap.Operation) []byte { return s.contexts[op] }

// checkKey has the profile's own coding say whether it can carry a service key.
func (s *scf) checkKey(t Trigger) error {
	probe := &inap.InitialDP{ServiceKey: t.Key, EventType: t.DP, Assignment: inap.Some(inap.SwitchBased)}
	if _, err := s.profile.AppendArgument(make([]byte, 0, 32), probe); err != nil {
		return fmt.Errorf("Key: %w", err)
	}
	return nil
}
