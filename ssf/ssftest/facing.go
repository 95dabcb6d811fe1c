package ssftest

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
)

// Facing returns the addresses and profiles with which one [scf.Server] stands in
// for all the SCFs of a node. They must share an SSN.
func Facing(node ssf.Config) scf.Config {
	config := scf.Config{
		PointCodeFormat: node.PointCodeFormat, Network: node.Network,
		Profiles: []*inap.Profile{cmp.Or(node.Profile, inap.TTC)}, ProfileAt: map[mtp3.PointCode]*inap.Profile{},
	}
	for _, name := range slices.Sorted(maps.Keys(node.SCFs)) {
		for _, server := range node.SCFs[name].Servers {
			config.Address = cmp.Or(config.Address, server.Address)
			config.ProfileAt[server.Address.PointCode] = cmp.Or(node.SCFs[name].Profile, config.Profiles[0])
		}
	}
	return config
}
