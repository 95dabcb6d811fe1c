package transport_test

import (
	"bytes"
	"log/slog"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

// nodeConfig is for a node that asks the SCF at server about freephone calls.
func nodeConfig(c clock.Clock, link transport.Link, local, server transport.Address) ssf.Config {
	return ssf.Config{
		Link: link, Clock: c, Logger: slog.New(slog.DiscardHandler), Address: local,
		SCFs:     map[string]ssf.SCF{"": {Servers: []ssf.Server{{Address: server}}}},
		Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0120", Key: 1}},
	}
}

func startNode(t *testing.T, config ssf.Config) *ssf.Node {
	t.Helper()
	node, err := ssf.New(config)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, node.Close()) })
	return node
}

// startSCF serves 0120-1 and 0120-2 with the numbers 031 and 032.
func startSCF(t *testing.T, config scf.Config) {
	t.Helper()
	config.Service = &scf.Translation{Numbers: map[string][]string{"01201": {"031"}, "01202": {"032"}}}
	server, err := scf.New(config)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, server.Close()) })
}

// dial makes a call, whose destination comes on the channel.
func dial(node *ssf.Node, number string) <-chan string {
	routed := make(chan string, 1)
	node.Originate(ssftest.Setup("0311112222", number), func(_ *ssf.Call, action ssf.Action) {
		if route, ok := action.(ssf.Route); ok {
			routed <- route.To.Digits
		}
	})
	return routed
}

func requireRouted(t *testing.T, want string, routed <-chan string) {
	t.Helper()
	require.Len(t, routed, 1)
	require.Equal(t, want, <-routed)
}

// wideCall returns the capture of a call from 229-18-1 to an SCF at 229-18-3.
func wideCall(t *testing.T, format mtp3.PointCodeFormat) []byte {
	var file bytes.Buffer
	virtual := clock.NewVirtual(time.Unix(1_700_000_000, 0))
	near, far := transport.Pipe(virtual)
	local, server := transport.Address{PointCode: 0xe51201, SSN: 241}, transport.Address{PointCode: 0xe51203, SSN: 241}
	startSCF(t, scf.Config{Link: far, Clock: virtual, Address: server, PointCodeFormat: format})
	config := nodeConfig(virtual, transport.Capture(near, &file, virtual), local, server)
	config.PointCodeFormat = format
	node := startNode(t, config)
	routed := dial(node, "01201")
	virtual.Advance(time.Second)
	requireRouted(t, "031", routed)
	require.NoError(t, node.Close())
	return file.Bytes()
}

func TestCallWithWidePointCodes(t *testing.T) {
	require.Contains(t, string(wideCall(t, mtp3.China)), string(unhex("05 43 0312e5 f1 05 43 0112e5 f1")))
	require.Contains(t, string(wideCall(t, mtp3.ANSI)), string(unhex("05 c3 f1 0312e5 05 c3 f1 0112e5")))
}
