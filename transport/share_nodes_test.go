package transport_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

// startFarEnd runs two SCFs, at SSNs 241 and 146, and an ISUP that echoes.
func startFarEnd(t *testing.T, link transport.Link, config transport.ShareConfig) {
	shared := transport.Share(link, config)
	t.Cleanup(func() { require.NoError(t, shared.Close()) })
	for _, ssn := range []uint8{241, 146} {
		local := subsystemAt(2, ssn)
		startSCF(t, scf.Config{Link: shared.Subsystem(local), Address: local, Clock: config.Clock, PointCodeFormat: config.PointCodeFormat})
	}
	circuits := shared.UserPart(mtp3.ISUP)
	require.NoError(t, circuits.Start(user{receive: func(p mtp3.Packet) {
		p.OPC, p.DPC = p.DPC, p.OPC
		assert.NoError(t, circuits.Send(p))
	}}))
}

func startSharedNode(t *testing.T, shared *transport.SharedLink, config transport.ShareConfig, ssn uint8) *ssf.Node {
	node := nodeConfig(config.Clock, shared.Subsystem(at(ssn)), at(ssn), subsystemAt(2, ssn))
	node.PointCodeFormat = config.PointCodeFormat
	return startNode(t, node)
}

var iam = mtp3.Packet{OPC: 1, DPC: 2, Service: mtp3.ISUP, Data: []byte("IAM")}

func TestTwoNodesAndISUPOnOneLink(t *testing.T) {
	for _, format := range []mtp3.PointCodeFormat{mtp3.ITU, mtp3.ANSI} {
		t.Run(format.String(), func(t *testing.T) {
			virtual := clock.NewVirtual(time.Unix(0, 0))
			config := transport.ShareConfig{Clock: virtual, PointCodeFormat: format}
			near, far := transport.Pipe(virtual)
			startFarEnd(t, far, config)
			shared := transport.Share(near, config)
			inap, camel := startSharedNode(t, shared, config, 241), startSharedNode(t, shared, config, 146)
			circuits := shared.UserPart(mtp3.ISUP)
			heard := record(t, circuits)

			first, second := dial(inap, "01201"), dial(camel, "01202")
			sendAll(t, circuits, iam)
			virtual.Advance(0)
			requireRouted(t, "031", first)
			requireRouted(t, "032", second)
			require.Equal(t, []string{"2>1 IAM"}, heard.all())
			require.Equal(t, inap.Stats().SCCP, camel.Stats().SCCP, "neither got the other's messages")

			// The loss of the peer's ISUP, and one node's restart, leave the rest alone.
			near.Inject(mtp3.Event{Kind: mtp3.OtherUserPartUnavailable, Destination: 2, Service: mtp3.ISUP})
			require.NoError(t, inap.Close())
			second = dial(camel, "01202")
			virtual.Advance(0)
			requireRouted(t, "032", second)
			first = dial(startSharedNode(t, shared, config, 241), "01201")
			virtual.Advance(0)
			requireRouted(t, "031", first)
			require.Zero(t, shared.Unclaimed())

			require.NoError(t, shared.Close())
			second = dial(camel, "01202")
			virtual.Advance(0)
			require.Empty(t, second)
			require.Zero(t, camel.Stats().OpenDialogues)
		})
	}
}

func TestTwoNodesAndISUPOnOneAssociation(t *testing.T) {
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	require.NoError(t, err)
	startFarEnd(t, listener, transport.ShareConfig{})
	link, err := transport.Dial(listener.URL())
	require.NoError(t, err)
	shared := transport.Share(link, transport.ShareConfig{})
	t.Cleanup(func() { require.NoError(t, shared.Close()) })

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	await := func(c <-chan string) string {
		select {
		case s := <-c:
			return s
		case <-ctx.Done():
			return "nothing"
		}
	}
	for i, ssn := range []uint8{241, 146} {
		node := startSharedNode(t, shared, transport.ShareConfig{}, ssn)
		require.NoError(t, node.WaitReady(ctx))
		require.Equal(t, fmt.Sprint("03", i+1), await(dial(node, fmt.Sprint("0120", i+1))))
		require.Len(t, node.Stats().M3UA.Associations, 1)
	}
	// ISUP starts on a link that is already up, and still gets its Resume.
	circuits, echo := shared.UserPart(mtp3.ISUP), make(chan string, 8)
	require.NoError(t, circuits.Start(user{
		receive: func(p mtp3.Packet) { echo <- string(p.Data) },
		notify: func(e mtp3.Event) {
			if e.Kind == mtp3.Resume {
				assert.NoError(t, circuits.Send(iam))
			}
		},
	}))
	require.Equal(t, "IAM", await(echo))
}
