//go:build interop

package transport_test

import (
	"fmt"
	"log/slog"
	"net/netip"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/sctpvm"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sctp"
)

func TestInteropOperatingWithOsmoSTP(t *testing.T) {
	sctpvm.Run(t, sctpvm.Needs{Programs: []string{"osmo-stp"}}, func() {
		t.Run("registration", testRegistration)
		t.Run("registration is refused", testRegistrationRefused)
		t.Run("blocking", testBlocking)
		t.Run("the STP opens the association", testListeningASP)
		t.Run("either of two STPs is killed", testMatedPair)
		t.Run("global titles", testGlobalTitles)
	})
}

func (n *node) m3ua() *m3ua.Link {
	link, _ := transport.M3UA(n.Link)
	return link
}

// logBuffer is a log that can be read while it is written.
type logBuffer struct {
	mu   sync.Mutex
	text []byte
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.text = append(b.text, p...)
	return len(p), nil
}

func (b *logBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return string(b.text)
}

func testRegistration(t *testing.T) {
	stp := sctpvm.Config{Servers: []sctpvm.AS{{PointCode: 2}}, Registration: true}.Start(t)
	var log logBuffer
	config, err := m3ua.ParseURL(stp.Address() + "&register=1&audit=off")
	require.NoError(t, err)
	config.Logger = slog.New(slog.NewTextHandler(&log, nil))
	link, err := m3ua.Dial(config)
	require.NoError(t, err)
	a, b := newNode(t, 1, link), dialNode(t, 2, stp.URL(2, 0))
	outliveRestart(stp, a, b)
	a.noComplaints()
	require.NoError(t, a.Close())
	require.Equal(t, 2, strings.Count(log.String(), "routing key registered"), "%s", &log)
	require.Contains(t, log.String(), "routing key deregistered")
}

func testRegistrationRefused(t *testing.T) {
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1})
	a := dialNode(t, 1, strings.Replace(stp.URL(1, 0), "rc=1", "register=9", 1))
	a.await("the refusal", func() bool {
		return fmt.Sprint(a.stats().Associations[0].LastError) == "the peer refused to register point code 9: Permission Denied"
	})
}

func testBlocking(t *testing.T) {
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1}, sctpvm.AS{PointCode: 2})
	a, b := dialNode(t, 1, stp.URL(1, 0)+"&name=stp"), dialNode(t, 2, stp.URL(2, 0))
	a.reaches(b)
	require.NoError(t, a.m3ua().Block("stp"))
	b.awaitAvailable(1, false) // the STP has told the others
	require.NoError(t, a.m3ua().Unblock("stp"))
	a.reaches(b)
	b.reaches(a)

	require.NoError(t, a.m3ua().Block("stp"))
	stp.Stop()
	a.awaitState(0, m3ua.ASPDown)
	b.awaitState(0, m3ua.ASPDown)
	stp.Start()
	b.awaitState(0, m3ua.ASPActive)
	a.awaitState(0, m3ua.ASPInactive)
	require.Never(t, func() bool { return a.Status(2).Available }, 3*time.Second, 50*time.Millisecond)
	require.NoError(t, a.m3ua().Unblock("stp"))
	a.reaches(b)
	b.reaches(a)
	a.noComplaints()
}

func testListeningASP(t *testing.T) {
	listener, err := transport.Listen("sctp://127.0.0.1:0?role=listening-asp&rc=1&audit=off")
	require.NoError(t, err)
	a := newNode(t, 1, listener)
	stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1, ListensOn: listener.Addr().(sctp.Addr).Port}, sctpvm.AS{PointCode: 2})
	b := dialNode(t, 2, stp.URL(2, 0))
	outliveRestart(stp, a, b)
	a.noComplaints()
}

func testMatedPair(t *testing.T) {
	servers := []sctpvm.AS{{PointCode: 1}, {PointCode: 2}}
	stps := []*sctpvm.STP{sctpvm.Config{PointCode: 11, Servers: servers}.Start(t), sctpvm.Config{PointCode: 12, Servers: servers}.Start(t)}
	a, b := dialNode(t, 1, stps[0].URL(1, 0)), dialNode(t, 2, stps[0].URL(2, 0), stps[1].URL(2, 0))
	mate, err := m3ua.ParseURL(stps[1].URL(1, 0))
	require.NoError(t, err)
	require.NoError(t, a.m3ua().Add(mate.Endpoints[0]))
	for i, stp := range stps {
		for _, n := range []*node{a, b} {
			n.awaitState(0, m3ua.ASPActive)
			n.awaitState(1, m3ua.ASPActive)
		}
		stp.Stop()
		a.awaitState(i, m3ua.ASPDown)
		want := b.received.Load() + 500
		a.send(2, 500)
		b.await("500 packets", func() bool { return b.received.Load() == want })
		stp.Start()
	}
	a.awaitState(1, m3ua.ASPActive)
	b.awaitState(1, m3ua.ASPActive)
	require.NoError(t, a.m3ua().Remove(a.stats().Associations[0].Peer))
	a.reaches(b)
	a.noComplaints()
}

// osmo-stp 1.6 looks at no title. One for a point code that it has a route to
// passes unchanged, and one for its own point code goes no further.
func testGlobalTitles(t *testing.T) {
	const own, alias, translator = 11, 20, 21
	stp := sctpvm.Config{PointCode: own, Servers: []sctpvm.AS{
		{PointCode: 1}, {PointCode: 2, Aliases: []mtp3.PointCode{alias}}, {PointCode: translator},
	}}.Start(t)
	stp.Translate(translator, map[string]mtp3.PointCode{"8131": 2})
	scf, err := transport.Dial(stp.URL(2, 0))
	require.NoError(t, err)
	defer func() { require.NoError(t, scf.Close()) }()
	var arrived logBuffer
	require.NoError(t, scf.Start(user{receive: func(p mtp3.Packet) { fmt.Fprintf(&arrived, "%d>%d %x\n", p.OPC, p.DPC, p.Data) }}))
	a := dialNode(t, 1, stp.URL(1, 0))
	a.await("both ends", func() bool { return scf.Status(1).Available && a.Status(2).Available })

	const udt = "0981030a0c" + "0712f10012041813" + "0242f1" + "01aa" // to the title 8131, with return on error
	for _, dpc := range []mtp3.PointCode{own, alias, translator} {
		require.NoError(t, a.Send(mtp3.Packet{OPC: 1, DPC: dpc, Service: mtp3.SCCP, Data: unhex(udt)}))
	}
	a.await("two of the three", func() bool { return arrived.String() == "1>20 "+udt+"\n21>2 "+udt+"\n" })
	require.Contains(t, stp.Log(), "No MTP-User for SI 3")
	require.Zero(t, a.received.Load(), "nothing is returned")
}

// A route in the guest cuts off one of the listener's two addresses.
func TestInteropPathChanges(t *testing.T) {
	sctpvm.Run(t, sctpvm.Needs{Guest: true}, func() {
		route := func(verb string) {
			out, err := exec.CommandContext(t.Context(), "ip", "route", verb, "blackhole", "127.0.0.3/32", "table", "255").CombinedOutput()
			require.NoError(t, err, "%s", out)
		}
		const brisk = "rto-min=200ms&rto-max=400ms&sctp-heartbeat=200ms&path-max-retrans=2&assoc-max-retrans=50"
		listener, err := transport.Listen("sctp://127.0.0.2,127.0.0.3:0?" + brisk)
		require.NoError(t, err)
		var log logBuffer
		config, err := m3ua.ParseURL(listener.URL() + "?local=127.0.0.1:0&" + brisk)
		require.NoError(t, err)
		config.Logger = slog.New(slog.NewTextHandler(&log, nil))
		link, err := m3ua.Dial(config)
		require.NoError(t, err)
		server, client := newNode(t, 2, listener), newNode(t, 1, link)
		await := func(state sctp.PathState) {
			want := m3ua.PathStats{Path: sctp.Path{Address: netip.MustParseAddr("127.0.0.3"), State: state}}
			client.await(state.String(), func() bool { return slices.Contains(client.stats().Paths, want) })
		}
		await(sctp.PathActive)
		route("add")
		await(sctp.PathInactive)
		client.reaches(server)
		route("del")
		await(sctp.PathActive)
		require.GreaterOrEqual(t, client.stats().PathChanges, uint64(2))
		require.EqualValues(t, 1, client.stats().Connections)
		require.Contains(t, log.String(), "address=127.0.0.3 state=inactive")
	})
}
