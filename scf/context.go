package scf

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
)

// applicationContext is one that the server accepts.
type applicationContext struct {
	name    []byte
	profile *inap.Profile
}

func contextsOf(config Config) (contexts []applicationContext) {
	for _, p := range slices.AppendSeq(slices.Clone(config.Profiles), maps.Values(config.ProfileAt)) {
		names := []inap.Octets{p.ApplicationContext()}
		for op := range p.Definitions() {
			if name := p.ContextFor(op.Operation); op.From == inap.SSF && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		for _, name := range names {
			contexts = append(contexts, applicationContext{[]byte(name), p})
		}
	}
	return contexts
}

// contextFor finds the context of a Begin. If there is none, it returns the one
// to offer instead, and false.
func (s *Server) contextFor(name []byte, called, calling mtp3.PointCode) (applicationContext, bool) {
	fixed := cmp.Or(s.config.ProfileAt[called], s.config.ProfileAt[calling])
	var offer applicationContext
	for _, c := range s.contexts {
		switch {
		case fixed != nil && c.profile != fixed:
		case len(name) == 0 || bytes.Equal(name, c.name):
			return c, true
		case offer.profile == nil:
			offer = c
		}
	}
	return offer, false
}
