//go:build interop

package ssf_test

import (
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/sctpvm"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

// network is two nodes, at point codes 1 and 11, and two SCFs, at 2 and 12,
// around osmo-stp.
type network struct {
	t     *testing.T
	stp   *sctpvm.STP
	nodes []*ssf.Node
	scfs  map[transport.PointCode]*scf.Server
}

func (n *network) dial(pc transport.PointCode) transport.Link {
	link, err := transport.Dial(n.stp.URL(pc, 0))
	require.NoError(n.t, err)
	return link
}

func (n *network) closeLater(c io.Closer) { n.t.Cleanup(func() { _ = c.Close() }) }

func (n *network) startSCF(pc transport.PointCode) {
	service := &scf.Translation{Numbers: scf.Numbers{"": {office}}, Monitor: true}
	server, err := scf.New(scf.Config{Link: n.dial(pc), Address: at(pc), Service: service})
	require.NoError(n.t, err)
	n.closeLater(server)
	n.scfs[pc] = server
}

func (n *network) startNode(pc transport.PointCode) {
	config := withServers(ssf.Server{Address: at(2)}, ssf.Server{Address: at(12)})
	config.Link, config.Address, config.Triggers, config.Logger = n.dial(pc), at(pc), freephone, quiet
	config.Timers = ssf.Timers{Tssf: 3 * time.Second, Tack: time.Second}
	node, err := ssf.New(config)
	require.NoError(n.t, err)
	n.closeLater(node)
	n.nodes = append(n.nodes, node)
}

// round offers calls on both nodes, with event in their midst, and returns their
// outcomes. Each call must have exactly one.
func (n *network) round(event func()) map[ssf.Fault]int {
	var host tally
	for _, half := range []func(){event, func() {}} {
		for _, node := range n.nodes {
			host.place(node, 20)
		}
		half()
	}
	return host.settle(n.t)
}

// recover offers traffic until a whole round succeeds, through each of the
// given SCFs. Nothing helps the nodes.
func (n *network) recover(scfs ...transport.PointCode) {
	tick := time.NewTicker(200 * time.Millisecond)
	defer tick.Stop()
	for ctx := bounded(n.t); ; <-tick.C {
		require.NoError(n.t, ctx.Err(), "traffic did not resume")
		before := map[transport.PointCode]uint64{}
		for _, pc := range scfs {
			before[pc] = n.scfs[pc].Stats().Dialogues
		}
		ok := n.round(func() {})[ssf.NoFault] == 80
		for _, pc := range scfs {
			ok = ok && n.scfs[pc].Stats().Dialogues > before[pc]
		}
		if ok {
			return
		}
	}
}

func TestInteropCallsThroughOsmoSTP(t *testing.T) {
	sctpvm.Run(t, sctpvm.Needs{Programs: []string{"osmo-stp"}}, func() {
		n := &network{t: t, scfs: map[transport.PointCode]*scf.Server{}}
		n.stp = sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1}, sctpvm.AS{PointCode: 11}, sctpvm.AS{PointCode: 2}, sctpvm.AS{PointCode: 12})
		n.startSCF(2)
		n.startSCF(12)
		n.startNode(1)
		n.startNode(11)
		n.recover(2, 12)

		t.Log("an SCF stops:", n.round(func() { _ = n.scfs[2].Close() }))
		n.recover(12)
		n.startSCF(2)
		n.recover(2, 12)

		outage := n.round(n.stp.Stop)
		t.Log("the STP stops:", outage)
		assert.Less(t, outage[ssf.NoFault], 80)
		n.stp.Start()
		n.recover(2, 12)
		for _, node := range n.nodes {
			assert.Zero(t, node.Stats().OpenDialogues)
		}
	})
}
