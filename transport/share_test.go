package transport_test

import (
	"bytes"
	"errors"
	"io"
	"log/slog"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

func at(ssn uint8) transport.Address { return subsystemAt(1, ssn) }

func isup(data string) mtp3.Packet {
	return mtp3.Packet{OPC: 2, DPC: 1, Service: mtp3.ISUP, Data: []byte(data)}
}

// events starts link with a user that keeps only its events.
func events(t *testing.T, link transport.Link) *[]mtp3.Event {
	var heard []mtp3.Event
	require.NoError(t, link.Start(user{notify: func(e mtp3.Event) { heard = append(heard, e) }}))
	return &heard
}

func TestSharedLinkTellsOnlyTheUserPartConcerned(t *testing.T) {
	virtual := clock.NewVirtual(time.Time{})
	near, _ := transport.Pipe(virtual)
	shared := transport.Share(near, transport.ShareConfig{Clock: virtual})
	first, second, circuits := events(t, shared.Subsystem(at(241))), events(t, shared.Subsystem(at(146))), events(t, shared.UserPart(mtp3.ISUP))
	noSCCP := mtp3.Event{Kind: mtp3.UserPartUnavailable, Destination: 2}
	noISUP := mtp3.Event{Kind: mtp3.OtherUserPartUnavailable, Destination: 2, Service: mtp3.ISUP}
	noTUP := mtp3.Event{Kind: mtp3.OtherUserPartUnavailable, Destination: 2, Service: 4}
	pause := mtp3.Event{Kind: mtp3.Pause, Destination: 3}
	for _, e := range []mtp3.Event{noSCCP, noISUP, noTUP, pause} {
		near.Inject(e)
	}
	virtual.Advance(0)
	assert.Equal(t, []mtp3.Event{noSCCP, pause}, *first)
	assert.Equal(t, []mtp3.Event{noSCCP, pause}, *second)
	assert.Equal(t, []mtp3.Event{noISUP, pause}, *circuits)
}

func TestSharedLinkOutlivesItsUsers(t *testing.T) {
	virtual := clock.NewVirtual(time.Time{})
	near, far := transport.Pipe(virtual)
	var log bytes.Buffer
	shared := transport.Share(near, transport.ShareConfig{Clock: virtual, Logger: slog.New(slog.NewTextHandler(&log, nil))})
	atFar, link := record(t, far), shared.UserPart(mtp3.ISUP)
	require.False(t, link.Status(2).Available)
	require.ErrorIs(t, link.Send(isup("early")), mtp3.ErrUnavailable)

	first := record(t, link)
	near.SetAvailable(false)
	near.SetAvailable(true)
	sendAll(t, far, isup("one"))
	virtual.Advance(0)
	sendAll(t, link, isup("last words"))
	require.NoError(t, link.Close())
	require.ErrorIs(t, link.Send(isup("late")), mtp3.ErrClosed)
	require.ErrorIs(t, link.Start(first), mtp3.ErrClosed)
	sendAll(t, far, isup("two"), isup("three"))
	virtual.Advance(0)
	assert.EqualValues(t, 2, shared.Unclaimed())
	assert.Equal(t, 1, bytes.Count(log.Bytes(), []byte("not here\" service=5")), log.String())

	again := shared.UserPart(mtp3.ISUP)
	second := record(t, again)
	require.NoError(t, link.Close(), "closing again does not touch the successor")
	require.Empty(t, second.all(), "nothing comes on Start's stack")
	sendAll(t, far, isup("four"))
	virtual.Advance(0)

	require.NoError(t, shared.Close())
	require.NoError(t, shared.Close())
	virtual.Advance(0)
	require.ErrorIs(t, again.Send(isup("late")), mtp3.ErrClosed)
	require.False(t, again.Status(2).Available)
	require.ErrorIs(t, shared.UserPart(4).Start(first), mtp3.ErrClosed)
	assert.Equal(t, []string{"pause", "resume", "2>1 one"}, first.all())
	assert.Equal(t, []string{"resume", "2>1 four", "pause"}, second.all())
	assert.Equal(t, []string{"pause", "resume", "2>1 last words", "pause"}, atFar.all())
}

func TestSharedLinkRefusesAConflict(t *testing.T) {
	shared := transport.Share(&exposed{}, transport.ShareConfig{})
	link := shared.Subsystem(at(241))
	require.Error(t, link.Start(nil))
	record(t, link)
	record(t, shared.UserPart(mtp3.ISUP))
	record(t, shared.Subsystem(subsystemAt(9, 241)))
	for want, link := range map[string]transport.Link{
		"already been started":            link,
		"pc=1 ssn=241 already has a user": shared.Subsystem(at(241)),
		"indicator 5 already has a user":  shared.UserPart(mtp3.ISUP),
		"indicator 3 already has a user":  shared.UserPart(mtp3.SCCP),
		"SSN: is required":                shared.Subsystem(at(0)),
		"PointCode: 65536":                shared.Subsystem(subsystemAt(1<<16, 6)),
		"Format: 9":                       transport.Share(&exposed{}, transport.ShareConfig{PointCodeFormat: 9}).Subsystem(at(6)),
	} {
		assert.ErrorContains(t, link.Start(user{}), want)
	}
}

func TestSharedLinkCanGiveOneUserAllOfSCCP(t *testing.T) {
	var below exposed
	shared := transport.Share(&below, transport.ShareConfig{})
	signalling, circuits := record(t, shared.UserPart(mtp3.SCCP)), record(t, shared.UserPart(mtp3.ISUP))
	require.Error(t, shared.Subsystem(at(241)).Start(user{}))
	retriever, ok := below.user.(mtp3.Retriever)
	require.True(t, ok)
	for _, p := range []mtp3.Packet{packet("UDT"), isup("IAM")} {
		below.user.Receive(p)
		retriever.Retrieve(p)
	}
	assert.Equal(t, []string{"1>2 UDT", "retrieved UDT"}, signalling.all())
	assert.Equal(t, []string{"2>1 IAM", "retrieved IAM"}, circuits.all())
}

type unstartable struct{ bottomless }

var errNoLicence = errors.New("the stack has no licence")

func (unstartable) Start(mtp3.User) error { return errNoLicence }
func (unstartable) Close() error          { return errNoLicence }

func TestSharedLinkPassesOnItsLinksErrors(t *testing.T) {
	shared := transport.Share(unstartable{}, transport.ShareConfig{})
	for range 2 {
		require.ErrorIs(t, shared.Subsystem(at(241)).Start(user{}), errNoLicence)
	}
	require.ErrorIs(t, shared.Close(), errNoLicence)
}

func TestSharedLinkLendsTheLogOfALaterUser(t *testing.T) {
	var below exposed
	var log bytes.Buffer
	shared := transport.Share(&below, transport.ShareConfig{})
	record(t, shared.UserPart(mtp3.ISUP))
	sharer, ok := below.user.(mtp3.LogSharer)
	require.True(t, ok)
	logger := sharer.Logger().WithGroup("link").With("peer", 2)
	logger.Warn("unheard")
	require.NoError(t, shared.Subsystem(at(241)).Start(struct {
		user
		logSharer
	}{user{}, logSharer{slog.New(slog.NewTextHandler(&log, nil))}}))
	logger.Warn("down")
	assert.Regexp(t, `^\S+ level=WARN msg=down link.peer=2\n$`, log.String())
}

func TestStatsSeesThroughASharedLink(t *testing.T) {
	link, err := transport.Dial("tcp://127.0.0.1:2905") // never started
	require.NoError(t, err)
	shared := transport.Share(transport.Capture(link, io.Discard, nil), transport.ShareConfig{})
	stats, ok := transport.Stats(transport.Capture(shared.Subsystem(at(241)), io.Discard, nil))
	require.True(t, ok)
	require.Equal(t, "tcp://127.0.0.1:2905", stats.Associations[0].Peer)
	_, ok = transport.Stats(transport.Share(bottomless{}, transport.ShareConfig{}).UserPart(mtp3.ISUP))
	require.False(t, ok)
}

func TestClosingAUserWaitsForItsDelivery(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := transport.Pipe(nil)
		shared := transport.Share(near, transport.ShareConfig{})
		link, received := shared.UserPart(mtp3.ISUP), 0
		require.NoError(t, link.Start(user{receive: func(p mtp3.Packet) {
			assert.NoError(t, link.Send(p), "no lock is held")
			time.Sleep(time.Second)
			received++
		}}))
		sendAll(t, far, isup("one"), isup("two"))
		synctest.Wait()
		require.NoError(t, link.Close())
		require.Equal(t, 1, received)
		require.NoError(t, shared.Close())
	})
}

func TestUsersComeAndGoInTraffic(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := transport.Pipe(nil)
		shared := transport.Share(near, transport.ShareConfig{})
		record(t, far)
		var wg sync.WaitGroup
		for _, ssn := range []uint8{6, 146, 241} {
			wg.Go(func() {
				for range 200 {
					link, closed := shared.Subsystem(at(ssn)), false
					late := func() { assert.False(t, closed, "a call after Close") }
					assert.NoError(t, link.Start(user{receive: func(mtp3.Packet) { late() }, notify: func(mtp3.Event) { late() }}))
					assert.NoError(t, far.Send(udtFor([]byte{0x42, ssn}, "x")))
					near.Inject(mtp3.Event{Kind: mtp3.Resume, Wildcard: mtp3.AnyDestination})
					assert.NoError(t, link.Close())
					closed = true
				}
			})
		}
		wg.Wait()
		require.NoError(t, shared.Close())
		require.NoError(t, far.Close())
	})
}
