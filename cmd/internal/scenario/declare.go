package scenario

import (
	"errors"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

// declare reads the declarations, and has one node check the outcome: a node for
// each line would cost the square of their number. If the node objects, the line
// at fault is found by halving.
func (p *parser) declare(all []statement) error {
	format := p.config.PointCodeFormat
	if err := p.readDeclarations(all); err != nil {
		return err
	}
	if p.configure() == nil {
		return nil
	}
	faultAt := func(last int) error {
		trial := newParser()
		trial.config.PointCodeFormat = format
		_ = trial.readDeclarations(all[:last+1]) // they have been read once
		if err := trial.configure(); err != nil {
			return input.Errorf(all[last].line, "%w", err)
		}
		return trial.checker.Close()
	}
	return faultAt(sort.Search(len(all)-1, func(last int) bool { return faultAt(last) != nil }))
}

func (p *parser) readDeclarations(all []statement) error {
	for _, s := range all {
		keyword, a := s.open()
		declarations[keyword](p, a)
		if err := a.close(); err != nil {
			return err
		}
	}
	return nil
}

// configure applies the settings to the profiles that have them, and starts the
// checker.
func (p *parser) configure() (err error) {
	c := &p.config
	if c.Profile, err = adapt(c.Profile, p.settings); err != nil {
		return err
	}
	p.profiles, p.servers = []*inap.Profile{c.Profile}, map[string][]mtp3.PointCode{}
	others, adapted := p.settings, map[*inap.Profile]*inap.Profile{}
	others.ApplicationContext = ""
	for _, id := range slices.Sorted(maps.Keys(c.SCFs)) {
		peer, q := c.SCFs[id], p.quirks
		if own := peer.Profile; own != nil && adapted[own] == nil {
			if adapted[own], err = adapt(own, others); err != nil {
				return err
			}
			p.profiles = append(p.profiles, adapted[own])
		}
		peer.Profile = adapted[peer.Profile]
		peer.NoAudit, peer.ReportsInContinue = peer.NoAudit || q.NoAudit, peer.ReportsInContinue || q.ReportsInContinue
		peer.NoProtocolVersion, peer.NoDialoguePortion = peer.NoProtocolVersion || q.NoProtocolVersion, peer.NoDialoguePortion || q.NoDialoguePortion
		c.SCFs[id] = peer
		for _, server := range peer.Servers {
			p.servers[id] = append(p.servers[id], server.Address.PointCode)
		}
	}
	idle := *c
	idle.Clock = clock.NewVirtual(virtualStart)
	idle.Link, _ = transport.Pipe(idle.Clock)
	if p.checker, err = ssf.New(idle); err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "ssf: "))
	}
	return nil
}

func adapt(profile *inap.Profile, s inap.Settings) (*inap.Profile, error) {
	if _, ok := profile.Define(inap.OpInitiateTemporaryConnections); !ok {
		s.ITCOperation, s.ITCFailed = inap.Optional[inap.Code]{}, inap.Optional[inap.Code]{}
	}
	if _, ok := profile.DefineError(inap.CancelFailed); !ok {
		s.CancelFailed = inap.Optional[inap.Code]{}
	}
	return profile.With(s)
}
