package transport_test

import (
	"bytes"
	"io"
	"log/slog"
	"net"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

func (r *recorder) Retrieve(p mtp3.Packet) { r.note("retrieved " + string(p.Data)) }

func withdrawable(data string, flag *atomic.Bool) mtp3.Packet {
	p := packet(data)
	p.Withdrawn = flag
	return p
}

func sendAll(t *testing.T, link transport.Link, packets ...mtp3.Packet) {
	t.Helper()
	for _, p := range packets {
		require.NoError(t, link.Send(p))
	}
}

func readMessage(t *testing.T, conn net.Conn) string {
	t.Helper()
	b := make([]byte, 100)
	n, err := conn.Read(b)
	if err != nil {
		t.Error(err) // this may not be the test's goroutine
	}
	return string(b[:n])
}

func TestPipeDiscardsWhatIsWithdrawnByItsTurn(t *testing.T) {
	virtual := clock.NewVirtual(time.Time{})
	a, b := transport.Pipe(virtual)
	var flag atomic.Bool
	var heard []string
	require.NoError(t, b.Start(user{receive: func(p mtp3.Packet) {
		assert.Nil(t, p.Withdrawn)
		heard = append(heard, string(p.Data))
		flag.Store(true)
	}}))
	sendAll(t, a, withdrawable("one", &flag), withdrawable("two", &flag), packet("three"))
	virtual.Advance(0)
	require.Equal(t, []string{"one", "three"}, heard)
}

func TestFromConnDiscardsWhatIsWithdrawnByItsTurn(t *testing.T) {
	withConn(t, func(t *testing.T, link transport.Link, _ *recorder, far net.Conn) {
		var flag atomic.Bool
		sendAll(t, link, packet("one"), withdrawable("two", &flag), packet("three"))
		synctest.Wait()
		flag.Store(true)
		require.Equal(t, "one", readMessage(t, far))
		require.Equal(t, "three", readMessage(t, far))
	})
}

func TestFromConnRetrievesWhenTheConnectionFails(t *testing.T) {
	withConn(t, func(t *testing.T, link transport.Link, heard *recorder, far net.Conn) {
		var flag atomic.Bool
		sendAll(t, link, packet("one"), packet("two"), withdrawable("three", &flag))
		require.Equal(t, "one", readMessage(t, far))
		synctest.Wait()
		sendAll(t, link, packet("four"))
		flag.Store(true)
		require.NoError(t, far.Close())
		synctest.Wait()
		require.Equal(t, []string{"resume", "pause", "retrieved two", "retrieved four"}, heard.all())
	})
}

func TestFromConnClosesAsSlowlyAsThePeerReads(t *testing.T) {
	for reads, want := range map[int]string{100: "", 98: "2 packets were not sent: the peer stopped reading"} {
		withConn(t, func(t *testing.T, link transport.Link, heard *recorder, far net.Conn) {
			for range 100 {
				sendAll(t, link, packet("abort"))
			}
			go func() {
				for range reads {
					time.Sleep(400 * time.Millisecond)
					readMessage(t, far)
				}
			}()
			if err := link.Close(); want == "" {
				require.NoError(t, err)
			} else {
				require.EqualError(t, err, want)
			}
			require.Len(t, heard.all(), 1+100-reads, "a Resume, and the packets retrieved")
		})
	}
}

// exposed is a link that shows the user it was started with.
type exposed struct {
	bottomless
	user mtp3.User
}

func (l *exposed) Start(u mtp3.User) error { l.user = u; return nil }

type logSharer struct{ logger *slog.Logger }

func (s logSharer) Logger() *slog.Logger { return s.logger }

func TestCaptureKeepsItsUsersOptionalInterfaces(t *testing.T) {
	heard, sharer := &recorder{}, logSharer{slog.New(slog.DiscardHandler)}
	for _, u := range []mtp3.User{
		user{},
		heard,
		struct {
			user
			logSharer
		}{user{}, sharer},
		struct {
			*recorder
			logSharer
		}{heard, sharer},
	} {
		var link exposed
		require.NoError(t, transport.Capture(&link, io.Discard, nil).Start(u))
		_, want := u.(mtp3.Retriever)
		if retriever, ok := link.user.(mtp3.Retriever); assert.Equal(t, want, ok) && ok {
			retriever.Retrieve(packet("x"))
		}
		_, want = u.(mtp3.LogSharer)
		if shared, ok := link.user.(mtp3.LogSharer); assert.Equal(t, want, ok) && ok {
			assert.Same(t, sharer.logger, shared.Logger())
		}
	}
	require.Equal(t, []string{"retrieved x", "retrieved x"}, heard.all())
}

func TestCaptureLeavesOutAPacketAlreadyWithdrawn(t *testing.T) {
	var file bytes.Buffer
	var flag atomic.Bool
	link := transport.Capture(bottomless{}, &file, nil)
	sendAll(t, link, withdrawable("in time", &flag))
	flag.Store(true)
	sendAll(t, link, withdrawable("too late", &flag))
	require.NoError(t, link.Close())
	require.Contains(t, file.String(), "in time")
	require.NotContains(t, file.String(), "too late")
}
