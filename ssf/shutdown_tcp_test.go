package ssf_test

import (
	"context"
	"flag"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/tcap"
)

var shutdownDialogues = flag.Int("shutdown.dialogues", 0, "how many dialogues TestShutdownOverTCP aborts, with the default queue")

func TestShutdownOverTCP(t *testing.T) {
	dialogues, queueLimit := 6000, 64<<10 // more aborts than that queue holds
	if *shutdownDialogues > 0 {
		dialogues, queueLimit = *shutdownDialogues, 0
	}
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	require.NoError(t, err)
	var aborts atomic.Int64
	server, err := scf.New(scf.Config{
		Link: listener, Service: &scf.Translation{Numbers: scf.Numbers{"": {office}}, Monitor: true}, Silence: scf.Never,
		Trace: func(m *scf.Message) {
			if !m.Sent && m.Type == tcap.Abort {
				aborts.Add(1)
			}
		},
	})
	require.NoError(t, err)
	defer server.Close() //nolint:errcheck // the test is over
	config, err := m3ua.ParseURL(listener.URL())
	require.NoError(t, err)
	config.QueueLimit = queueLimit
	link, err := m3ua.Dial(config)
	require.NoError(t, err)
	node, err := ssf.New(ssf.Config{Link: link, Triggers: freephone, Logger: quiet, Timers: ssf.Timers{Tssf: patience}})
	require.NoError(t, err)
	require.NoError(t, node.WaitReady(bounded(t)))

	const batch = 50 // too few to congest the queue
	routed := make(chan struct{}, batch)
	for left := dialogues; left > 0; left -= batch {
		for range min(left, batch) {
			node.Originate(freeCall, func(_ *ssf.Call, action ssf.Action) {
				if _, ok := action.(ssf.Route); ok {
					routed <- struct{}{}
				}
			})
		}
		for range min(left, batch) {
			receive(t, routed)
		}
	}

	over, cancel := context.WithCancel(t.Context())
	cancel()
	began := time.Now()
	require.EqualError(t, node.Shutdown(over), fmt.Sprintf("ssf: %d dialogues did not end: context canceled", dialogues))
	t.Logf("Shutdown took %v; the queue was full %d times", time.Since(began), link.Stats().QueueFull)
	assert.Eventually(t, func() bool { return server.Stats().Open == 0 }, patience, 10*time.Millisecond)
	assert.EqualValues(t, dialogues, aborts.Load())
}
