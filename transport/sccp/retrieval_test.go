package sccp

import (
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

// retrieveAll gives back all that was sent, as a link that has failed does.
func (r *rig) retrieveAll() {
	retriever, ok := r.wire.user.(mtp3.Retriever)
	require.True(r.t, ok)
	for _, p := range r.take() {
		retriever.Retrieve(p)
	}
}

func TestEverySegmentCanBeWithdrawn(t *testing.T) {
	r := newRig(t, Config{})
	var withdrawn atomic.Bool
	for _, size := range []int{1, 700} {
		require.NoError(t, r.Send(Unitdata{Called: scf, Data: counting(size), Withdrawn: &withdrawn}))
	}
	require.Len(t, r.wire.sent, 4)
	for _, p := range r.wire.sent {
		assert.Same(t, &withdrawn, p.Withdrawn)
	}
	withdrawn.Store(true)
	r.retrieveAll()
	assert.Empty(t, r.notices, "the sender has given them up")
}

func TestRetrievedMessageComesBackAsSent(t *testing.T) {
	titled := func(pc mtp3.PointCode) Address {
		return Address{PointCode: pc, SSN: 241, RouteOnGT: true, GlobalTitle: title}
	}
	for _, u := range []Unitdata{
		{Called: scf, Calling: ssf, SLS: 7, Priority: 2, Data: counting(9)},
		{Called: titled(9), Calling: titled(1), ReturnOnError: true, Data: counting(9), Withdrawn: new(atomic.Bool)},
	} {
		r := newRig(t, Config{})
		require.NoError(t, r.Send(u))
		r.retrieveAll()
		assert.Equal(t, []notice{{u, MTPFailure}}, r.notices)
		assert.Equal(t, Stats{Sent: 1, Returned: 1}, r.Stats())
	}
}

func TestRetrievedSegmentsMakeOneNotice(t *testing.T) {
	r := newRig(t, Config{})
	require.NoError(t, r.Send(Unitdata{Called: scf, Data: counting(600)}))
	r.retrieveAll()
	assert.Equal(t, []notice{{Unitdata{Called: scf, Calling: ssf, Data: counting(200)}, MTPFailure}}, r.notices)
}

func TestOnlyTheUsersMessagesAreRetrieved(t *testing.T) {
	r := newRig(t, Config{})
	r.arrive(scmg("03 f1 0100 00"), udt("04 43 0100 06", scfCoded, "aa")) // answered by an SSA and a UDTS
	r.wire.sent = append(r.wire.sent,
		mtp3.Packet{Service: mtp3.SCCP, Data: []byte{9}},
		mtp3.Packet{Service: mtp3.ISUP, Data: unhex(udt(scfCoded, ssfCoded, "aa"))})
	r.retrieveAll()
	assert.EqualValues(t, 2, r.Stats().SendFailures)

	require.NoError(t, r.Send(Unitdata{Called: scf, Data: []byte{1}}))
	require.NoError(t, r.Close())
	r.retrieveAll()
	assert.Empty(t, r.notices)
}
