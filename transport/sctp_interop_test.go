//go:build interop

package transport_test

import (
	"encoding/binary"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/sctpvm"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sctp"
)

// node sends numbered packets, and checks that those of each SLS arrive in order.
type node struct {
	transport.Link
	t        *testing.T
	pc       mtp3.PointCode
	sent     uint32
	received atomic.Uint32
	mu       sync.Mutex
	last     map[[2]uint32]uint32 // by OPC and SLS
}

func newNode(t *testing.T, pc mtp3.PointCode, link transport.Link) *node {
	n := &node{Link: link, t: t, pc: pc, last: map[[2]uint32]uint32{}}
	t.Cleanup(func() { require.NoError(t, link.Close()) })
	require.NoError(t, link.Start(user{receive: func(p mtp3.Packet) {
		n.mu.Lock()
		defer n.mu.Unlock()
		number, flow := binary.BigEndian.Uint32(p.Data), [2]uint32{uint32(p.OPC), uint32(p.SLS)}
		assert.Equal(t, pc, p.DPC)
		assert.Greater(t, number, n.last[flow])
		n.last[flow] = number
		n.received.Add(1)
	}}))
	return n
}

// dialNode makes one link, with an association for each URL.
func dialNode(t *testing.T, pc mtp3.PointCode, urls ...string) *node {
	var config m3ua.Config
	for _, url := range urls {
		c, err := m3ua.ParseURL(url)
		require.NoError(t, err)
		c.Endpoints = append(config.Endpoints, c.Endpoints...)
		config = c
	}
	link, err := m3ua.Dial(config)
	require.NoError(t, err)
	return newNode(t, pc, link)
}

func (n *node) stats() m3ua.Stats {
	stats, _ := transport.Stats(n.Link)
	return stats
}

func (n *node) await(what string, condition func() bool) {
	n.t.Helper()
	if !assert.Eventually(n.t, condition, time.Minute, 20*time.Millisecond) {
		n.t.Fatalf("point code %d, waiting for %s: %+v", n.pc, what, n.stats())
	}
}

func (n *node) awaitState(association int, want m3ua.State) {
	n.t.Helper()
	n.await(want.String(), func() bool {
		all := n.stats().Associations
		return len(all) > association && all[association].State == want
	})
}

func (n *node) awaitAvailable(pc mtp3.PointCode, want bool) {
	n.t.Helper()
	n.await("a destination's status", func() bool { return n.Status(pc).Available == want })
}

// reaches sends 500 packets, all of which must arrive.
func (n *node) reaches(to *node) {
	n.t.Helper()
	to.awaitState(0, m3ua.ASPActive)
	n.awaitAvailable(to.pc, true)
	want := to.received.Load() + 500
	n.send(to.pc, 500)
	to.await("500 packets", func() bool { return to.received.Load() == want })
}

func (n *node) send(to mtp3.PointCode, count int) {
	n.t.Helper()
	for range count {
		n.sent++
		data := binary.BigEndian.AppendUint32(nil, n.sent)
		require.NoError(n.t, n.Send(mtp3.Packet{OPC: n.pc, DPC: to, Service: mtp3.SCCP, SLS: mtp3.SLS(n.sent % 16), Data: append(data, 0)}))
	}
}

// noComplaints checks that neither end refused anything.
func (n *node) noComplaints() {
	n.t.Helper()
	s := n.stats()
	require.Zero(n.t, s.PeerErrors+s.Malformed+s.Unexpected, "%+v", s)
}

func TestInteropOsmoSTP(t *testing.T) {
	sctpvm.Run(t, sctpvm.Needs{Programs: []string{"osmo-stp"}}, func() {
		t.Run("restart", testSTPRestart)
		t.Run("a destination comes and goes", testDestinationStatus)
		t.Run("override", testOverride)
		t.Run("load sharing", testLoadshare)
		t.Run("wrong routing context", testWrongContext)
	})
}

// outliveRestart has point codes 1 and 2 talk before and after the STP is killed.
func outliveRestart(stp *sctpvm.STP, a, b *node) {
	a.reaches(b)
	b.reaches(a)
	stp.Stop()
	a.awaitAvailable(2, false)
	b.awaitAvailable(1, false)
	stp.Start()
	a.reaches(b)
	b.reaches(a)
}

func testSTPRestart(t *testing.T) {
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1}, sctpvm.AS{PointCode: 2})
	a, b := dialNode(t, 1, stp.URL(1, 0)), dialNode(t, 2, stp.URL(2, 0))
	outliveRestart(stp, a, b)
	require.EqualValues(t, 2, a.stats().Connections)
	a.noComplaints()
	b.noComplaints()
}

func testDestinationStatus(t *testing.T) {
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1}, sctpvm.AS{PointCode: 2}, sctpvm.AS{PointCode: 3})
	a, b := dialNode(t, 1, stp.URL(1, 0)), dialNode(t, 2, stp.URL(2, 0))
	auditor := dialNode(t, 3, strings.Replace(stp.URL(3, 0), "audit=off", "audit=3s", 1))
	auditor.reaches(b)
	a.reaches(auditor)
	require.NoError(t, b.Close())
	auditor.awaitAvailable(2, false)
	a.awaitAvailable(2, false)
	auditor.awaitAvailable(2, true) // the STP has understood DAUD, and answered from its routes
	auditor.noComplaints()
	require.False(t, a.Status(2).Available)
	require.True(t, a.Status(3).Available)
	a.reaches(dialNode(t, 2, stp.URL(2, 0)))
	require.EqualValues(t, 1, a.stats().Connections)
	a.noComplaints()
}

func testOverride(t *testing.T) {
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1}, sctpvm.AS{PointCode: 2, ASPs: 2})
	a, first := dialNode(t, 1, stp.URL(1, 0)), dialNode(t, 2, stp.URL(2, 0))
	a.reaches(first)
	second := dialNode(t, 2, stp.URL(2, 1))
	first.awaitState(0, m3ua.ASPInactive)
	a.reaches(second)
	require.NoError(t, second.Close())
	a.reaches(first)
	first.noComplaints()
}

func testLoadshare(t *testing.T) {
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1, ASPs: 2, Mode: m3ua.Loadshare}, sctpvm.AS{PointCode: 2})
	a, b := dialNode(t, 1, stp.URL(1, 0), stp.URL(1, 1)), dialNode(t, 2, stp.URL(2, 0))
	a.awaitState(0, m3ua.ASPActive)
	a.awaitState(1, m3ua.ASPActive)
	a.reaches(b)
	a.noComplaints()
}

func testWrongContext(t *testing.T) {
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1})
	config, err := m3ua.ParseURL(stp.URL(1, 0))
	require.NoError(t, err)
	config.Endpoints[0].RoutingKeys[0].Context = 99
	link, err := m3ua.Dial(config)
	require.NoError(t, err)
	a := newNode(t, 1, link)
	a.await("ERR", func() bool { return a.stats().PeerErrors > 0 })
	require.ErrorContains(t, a.stats().Associations[0].LastError, "Invalid Routing Context")
	require.False(t, a.Status(2).Available)
}

func TestInteropM3UAOverSCTP(t *testing.T) {
	sctpvm.Run(t, sctpvm.Needs{}, func() {
		t.Run("multi-homed", testMultiHomed)
		t.Run("Close drains", testCloseDrains)
		t.Run("streams, PPID and a long message", testOnTheWire)
	})
}

func testMultiHomed(t *testing.T) {
	listener, err := transport.Listen("sctp://127.0.0.2,127.0.0.3:0")
	require.NoError(t, err)
	require.Regexp(t, `^sctp://127.0.0.2,127.0.0.3:[1-9]\d*$`, listener.URL())
	server, client := newNode(t, 2, listener), dialNode(t, 1, listener.URL()+"?local=127.0.0.1,127.0.0.4:0&rto-initial=1s")
	client.reaches(server)
	server.reaches(client)
	client.await("both paths", func() bool {
		return slices.Equal(slices.SortedFunc(slices.Values(client.stats().Paths), func(p, q m3ua.PathStats) int { return p.Address.Compare(q.Address) }), []m3ua.PathStats{
			{Path: sctp.Path{Address: netip.MustParseAddr("127.0.0.2"), State: sctp.PathActive}},
			{Path: sctp.Path{Address: netip.MustParseAddr("127.0.0.3"), State: sctp.PathActive}},
		})
	})
	require.NoError(t, server.Close())
	client.awaitAvailable(2, false)
}

func testOnTheWire(t *testing.T) {
	listener, err := sctp.Listen(sctp.Addr{IPs: []netip.Addr{netip.MustParseAddr("127.0.0.1")}}, 5)
	require.NoError(t, err)
	defer func() { _ = listener.Close() }()
	n := dialNode(t, 1, "sctp://"+listener.Addr().String()+"?local=127.0.0.1:0")
	peer, err := listener.Accept()
	require.NoError(t, err)
	defer func() { _ = peer.Close() }()
	require.NoError(t, peer.SetReadDeadline(time.Now().Add(time.Minute)))

	send := func(b []byte) { require.NoError(t, peer.WriteMessage(b, sctp.Info{PPID: 3})) }
	expect := func(name string, stream uint16) {
		t.Helper()
		for b := make([]byte, 200); ; {
			length, info, err := peer.ReadMessage(b)
			require.NoError(t, err)
			m, err := m3ua.Parse(b[:length])
			require.NoError(t, err)
			if m.Type.String() == name { // a slow guest also sees BEAT and repeated requests
				require.Equal(t, sctp.Info{Stream: stream, PPID: 3}, info, name)
				return
			}
		}
	}
	expect("ASPUP", 0)
	send(unhex("01000304 00000008"))
	expect("ASPAC", 0)
	send(unhex("01000403 00000008"))
	n.awaitAvailable(2, true)
	send(append(unhex("01000101 00010008"), make([]byte, 1<<16)...))
	expect("ERR", 0)
	for sls, stream := range []uint16{1, 2, 3, 4, 1} {
		require.NoError(t, n.Send(mtp3.Packet{DPC: 2, SLS: mtp3.SLS(sls)}))
		expect("DATA", stream)
	}
	require.NoError(t, n.Close())
	expect("ASPDN", 0)
	require.EqualValues(t, 1, n.stats().Oversized)
}

func testCloseDrains(t *testing.T) {
	listener, err := transport.Listen("sctp://127.0.0.1:0")
	require.NoError(t, err)
	server, client := newNode(t, 2, listener), dialNode(t, 1, listener.URL()+"?local=127.0.0.1:0")
	client.awaitAvailable(2, true)
	client.send(2, 20_000)
	require.NoError(t, client.Close())
	server.await("every packet", func() bool { return server.received.Load() == 20_000 })
}
