package ssf_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

// reporting places a call that reports its answer and its end. Its first reply
// comes through relay.
func reporting(t *testing.T, relay mtp3.PointCode, servers ...ssf.Server) (*handLab, *ssf.Call) {
	l := newHandLab(t, withServers(servers...))
	call, _ := l.place()
	l.reply(relay, tcap.Message{Type: tcap.Continue, OTID: tcap.ID(1)},
		ssftest.Arm(ssftest.Notify(inap.OAnswer, 2), ssftest.Notify(inap.ODisconnect, 1)), ssftest.Connect(office))
	_, err := call.Answered(2)
	require.NoError(t, err)
	return l, call
}

func TestASecondOutageHasItsOwnTime(t *testing.T) {
	for _, later := range []time.Duration{2 * time.Second, 20 * time.Second, delivery + time.Second, 10 * time.Minute} {
		l, call := reporting(t, 7, ssf.Server{Address: via(7)}, ssf.Server{Address: via(8), Priority: 1})
		l.giveBack()
		l.clock.Advance(later)
		require.NoError(t, call.Released(1, 16))
		l.giveBack()
		l.clock.Advance(time.Second)
		assert.Equal(t, []mtp3.PointCode{7, 7, 8, 8, 7}, l.path(), later)
		assert.Zero(t, l.node.Stats().Unreported, later)
	}
}

// The relay may be the STP that has died, and the link has no word of that.
func TestReportThatNeverLeftKeepsToItsRoute(t *testing.T) {
	l, call := reporting(t, 7, ssf.Server{Address: via(9)})
	l.down[9] = true
	l.user.(mtp3.Retriever).Retrieve(l.last())
	l.down[9] = false
	l.clock.Advance(time.Second)
	require.NoError(t, call.Released(1, 16))
	assert.Equal(t, []mtp3.PointCode{9, 9, 9, 9}, l.path())
}
