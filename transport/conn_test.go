package transport_test

import (
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

// overcounting reports more than it was given, as go-m3ua's Conn does.
type overcounting struct{ net.Conn }

func (c overcounting) Write(b []byte) (int, error) {
	n, err := c.Conn.Write(b)
	return n + 164, err
}

func withConn(t *testing.T, f func(t *testing.T, link transport.Link, heard *recorder, far net.Conn)) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		link := transport.FromConn(overcounting{near}, 1, 2)
		require.False(t, link.Status(2).Available)
		f(t, link, record(t, link), far)
		require.NoError(t, link.Close())
		require.ErrorIs(t, link.Send(packet("x")), mtp3.ErrClosed)
	})
}

func TestFromConnKeepsMessagesApartAndDrains(t *testing.T) {
	withConn(t, func(t *testing.T, link transport.Link, heard *recorder, far net.Conn) {
		_, err := far.Write([]byte("in"))
		require.NoError(t, err)
		synctest.Wait()
		require.NoError(t, link.Send(packet("one")))
		require.NoError(t, link.Send(packet("two")))
		go func() { _ = link.Close() }()
		b := make([]byte, 100)
		for _, want := range []string{"one", "two"} {
			n, err := far.Read(b)
			require.NoError(t, err)
			require.Equal(t, want, string(b[:n]))
		}
		_, err = far.Read(b)
		require.ErrorIs(t, err, io.EOF)
		require.Equal(t, []string{"resume", "2>1 in"}, heard.all())
	})
}

func TestFromConnPausesWhenTheConnectionFails(t *testing.T) {
	withConn(t, func(t *testing.T, link transport.Link, heard *recorder, far net.Conn) {
		require.True(t, link.Status(2).Available)
		require.NoError(t, far.Close())
		synctest.Wait()
		require.ErrorIs(t, link.Send(packet("x")), mtp3.ErrUnavailable)
		require.Equal(t, []string{"resume", "pause"}, heard.all())
	})
}

func TestFromConnWithAPeerThatStopsReading(t *testing.T) {
	withConn(t, func(t *testing.T, link transport.Link, _ *recorder, _ net.Conn) {
		p := mtp3.Packet{Data: make([]byte, 960)}
		require.NoError(t, link.Send(p))
		synctest.Wait()
		for range 4096 {
			require.NoError(t, link.Send(p))
		}
		require.ErrorIs(t, link.Send(p), mtp3.ErrQueueFull)
		began := time.Now()
		require.EqualError(t, link.Close(), "4097 packets were not sent: the peer stopped reading")
		require.Equal(t, 500*time.Millisecond, time.Since(began))
	})
}
