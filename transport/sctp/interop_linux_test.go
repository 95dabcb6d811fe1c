//go:build interop

package sctp_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	kernel "github.com/ishidawataru/sctp"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/gossf/gossf/internal/fixtures/sctpvm"
	"github.com/gossf/gossf/transport/sctp"
)

func TestInteropSCTP(t *testing.T) {
	sctpvm.Run(t, sctpvm.Needs{}, func() {
		t.Run("streams are negotiated", testStreams)
		t.Run("another stack reads the stream and PPID", testOtherStack)
		t.Run("options", testOptions)
		t.Run("a long message is skipped", testTooLong)
		t.Run("a listener binds only its address", testBinding)
		t.Run("IPv6", testIPv6)
		t.Run("a path fails", testPathFailure)
		t.Run("the first address is dead", testDeadFirstAddress)
		t.Run("dial is cancelled", testCancelDial)
		t.Run("close and deadlines wake calls", testWaking)
		t.Run("shutdown and abort", testEndings)
		t.Run("the peer restarts", testRestart)
		t.Run("the kernel has the parameters", testParameters)
		t.Run("a path is reported as it fails and returns", testPathReports)
		t.Run("the association gives up in time", testGivingUp)
		t.Run("little waits unsent", testLimitUnsent)
		t.Run("allocations", testAllocations)
	})
}

var here = addr(0, "127.0.0.1")

// listen offers 5 streams.
func listen(t *testing.T, local sctp.Addr) (*sctp.Listener, sctp.Addr) {
	l, err := sctp.Listen(local, 5)
	require.NoError(t, err)
	t.Cleanup(func() { _ = l.Close() })
	return l, l.Addr().(sctp.Addr)
}

// opened takes the results of Dial or Accept.
func opened(t *testing.T) func(*sctp.Conn, error) *sctp.Conn {
	return func(c *sctp.Conn, err error) *sctp.Conn {
		require.NoError(t, err)
		require.NoError(t, c.SetReadDeadline(time.Now().Add(time.Minute)))
		t.Cleanup(func() { _ = c.Close() })
		return c
	}
}

func pair(t *testing.T, local, remote sctp.Addr) (client, server *sctp.Conn) {
	l, bound := listen(t, remote)
	return opened(t)(sctp.Dial(t.Context(), local, bound, 9)), opened(t)(l.Accept())
}

func exchange(t *testing.T, from, to *sctp.Conn, info sctp.Info) {
	t.Helper()
	require.NoError(t, from.WriteMessage([]byte("hello"), info))
	b := make([]byte, 64)
	n, got, err := to.ReadMessage(b)
	require.NoError(t, err)
	require.Equal(t, "hello", string(b[:n]))
	require.Equal(t, info, got)
}

func readError(c *sctp.Conn) error {
	_, _, err := c.ReadMessage(make([]byte, 64))
	return err
}

// deafTo makes a socket drop the packets that are addressed to ip.
func deafTo(ip string) func(fd int) error {
	const destination = 0xfff00000 + 16 // SKF_NET_OFF, and the offset in an IPv4 header
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, K: destination},
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, Jf: 1, K: binary.BigEndian.Uint32(netip.MustParseAddr(ip).AsSlice())},
		{Code: unix.BPF_RET | unix.BPF_K, K: 0},
		{Code: unix.BPF_RET | unix.BPF_K, K: 1 << 20},
	}
	return func(fd int) error {
		return unix.SetsockoptSockFprog(fd, unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &unix.SockFprog{Len: 4, Filter: &filter[0]})
	}
}

func testStreams(t *testing.T) {
	client, server := pair(t, here, here)
	require.EqualValues(t, 5, client.Streams())
	require.EqualValues(t, 5, server.Streams())
	require.Equal(t, client.LocalAddr(), server.RemoteAddr())
	exchange(t, client, server, sctp.Info{Stream: 4, PPID: 3})
	exchange(t, server, client, sctp.Info{Stream: 1, PPID: 0x01020304})
	require.Error(t, client.WriteMessage([]byte("x"), sctp.Info{Stream: 5}))
}

func testOtherStack(t *testing.T) {
	l, bound := listen(t, here)
	remote, err := kernel.ResolveSCTPAddr("sctp", bound.String())
	require.NoError(t, err)
	other, err := kernel.DialSCTP("sctp", &kernel.SCTPAddr{IPAddrs: remote.IPAddrs}, remote)
	require.NoError(t, err)
	defer func() { _ = other.Close() }()
	require.NoError(t, other.SubscribeEvents(kernel.SCTP_EVENT_DATA_IO))

	require.NoError(t, opened(t)(l.Accept()).WriteMessage([]byte("x"), sctp.Info{Stream: 2, PPID: 3}))
	_, info, err := other.SCTPRead(make([]byte, 64))
	require.NoError(t, err)
	require.EqualValues(t, 2, info.Stream)
	require.EqualValues(t, 3, info.PPID)
}

func testOptions(t *testing.T) {
	client, server := pair(t, here, here)
	for _, c := range []*sctp.Conn{client, server} {
		require.NoError(t, c.Control(func(fd int) error {
			noDelay, err := unix.GetsockoptInt(fd, kernel.SOL_SCTP, kernel.SCTP_NODELAY)
			require.NoError(t, err)
			require.Equal(t, 1, noDelay)
			flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0)
			require.Equal(t, unix.FD_CLOEXEC, flags)
			return err
		}))
	}
}

func testTooLong(t *testing.T) {
	client, server := pair(t, here, here)
	b := make([]byte, 100)
	for size, want := range map[int]error{100: nil, 101: sctp.ErrTooLong, 100_000: sctp.ErrTooLong} {
		require.NoError(t, client.WriteMessage(bytes.Repeat([]byte{7}, size), sctp.Info{}))
		n, _, err := server.ReadMessage(b)
		require.ErrorIs(t, err, want, size)
		require.Equal(t, bytes.Repeat([]byte{7}, 100), b[:n])
		exchange(t, client, server, sctp.Info{})
	}
}

func testBinding(t *testing.T) {
	_, bound := listen(t, addr(0, "127.0.0.2"))
	_, err := sctp.Dial(t.Context(), here, addr(bound.Port, "127.0.0.1"), 5)
	require.ErrorIs(t, err, unix.ECONNREFUSED)
}

func testIPv6(t *testing.T) {
	client, server := pair(t, addr(0, "::1"), addr(0, "::1"))
	exchange(t, client, server, sctp.Info{})
}

// The kernel picks the path that it starts on, so each is failed in turn.
func testPathFailure(t *testing.T) {
	var longest time.Duration
	for _, failed := range []string{"127.0.0.2", "127.0.0.3"} {
		client, server := pair(t, addr(0, "127.0.0.1", "127.0.0.4"), addr(0, "127.0.0.2", "127.0.0.3"))
		exchange(t, client, server, sctp.Info{})
		require.NoError(t, server.Control(deafTo(failed)))
		began := time.Now()
		exchange(t, client, server, sctp.Info{})
		t.Log("without", failed, "a message took", time.Since(began))
		longest = max(longest, time.Since(began))
		exchange(t, server, client, sctp.Info{})
	}
	require.Greater(t, longest, 500*time.Millisecond, "one should have needed a retransmission")
}

func testDeadFirstAddress(t *testing.T) {
	l, bound := listen(t, addr(0, "127.0.0.2", "127.0.0.3"))
	require.NoError(t, l.Control(deafTo("127.0.0.2")))
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	began := time.Now()
	opened(t)(sctp.Dial(ctx, here, bound, 5))
	t.Log("dialling took", time.Since(began))
}

func testCancelDial(t *testing.T) {
	l, bound := listen(t, here)
	require.NoError(t, l.Control(deafTo("127.0.0.1")))
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	_, err := sctp.Dial(ctx, here, bound, 5)
	require.ErrorIs(t, err, context.DeadlineExceeded)
}

func testWaking(t *testing.T) {
	l, _ := listen(t, here)
	time.AfterFunc(100*time.Millisecond, func() { _ = l.Close() })
	_, err := l.Accept()
	require.ErrorIs(t, err, net.ErrClosed)

	client, server := pair(t, here, here)
	require.NoError(t, client.SetReadDeadline(time.Now().Add(50*time.Millisecond)))
	require.ErrorIs(t, readError(client), os.ErrDeadlineExceeded)

	require.NoError(t, server.SetWriteDeadline(time.Now().Add(time.Second)))
	for err = nil; err == nil; {
		err = server.WriteMessage(make([]byte, 8000), sctp.Info{})
	}
	require.ErrorIs(t, err, os.ErrDeadlineExceeded)

	time.AfterFunc(100*time.Millisecond, func() { _ = server.Close() })
	require.ErrorContains(t, readError(server), "closed")
}

func testEndings(t *testing.T) {
	client, server := pair(t, here, here)
	require.NoError(t, client.WriteMessage([]byte("last"), sctp.Info{}))
	require.NoError(t, client.CloseWrite())
	require.NoError(t, readError(server))
	require.ErrorIs(t, readError(server), io.EOF)
	require.ErrorIs(t, readError(client), io.EOF)

	client, server = pair(t, here, here)
	require.NoError(t, client.SetLinger(0))
	require.NoError(t, client.Close())
	require.ErrorIs(t, readError(server), unix.ECONNRESET)
}

// The server misses the client's abort, and then meets it again on the same port.
func testRestart(t *testing.T) {
	client, server := pair(t, here, here)
	require.NoError(t, server.Control(deafTo("127.0.0.1")))
	require.NoError(t, client.SetLinger(0))
	require.NoError(t, client.Close())
	require.NoError(t, server.Control(deafTo("127.0.0.9")))
	opened(t)(sctp.Dial(t.Context(), client.LocalAddr().(sctp.Addr), client.RemoteAddr().(sctp.Addr), 5))
	require.ErrorIs(t, readError(server), sctp.ErrRestarted)
}

func testAllocations(t *testing.T) {
	client, server := pair(t, here, here)
	b := make([]byte, 64)
	require.Zero(t, testing.AllocsPerRun(20, func() { _ = client.WriteMessage(b, sctp.Info{}) }))
	// syscall.Recvmsg always builds the sender's address.
	require.LessOrEqual(t, testing.AllocsPerRun(20, func() { _, _, _ = server.ReadMessage(b) }), 1.0)
}

var brisk = sctp.Parameters{
	RTOInitial: 200 * time.Millisecond, RTOMin: 100 * time.Millisecond, RTOMax: 300 * time.Millisecond,
	HeartbeatInterval: 400 * time.Millisecond, PathMaxRetrans: 2, AssociationMaxRetrans: 20,
}

func pairWith(t *testing.T, p sctp.Parameters, local, remote sctp.Addr) (client, server *sctp.Conn) {
	l, err := p.Listen(remote, 5)
	require.NoError(t, err)
	t.Cleanup(func() { _ = l.Close() })
	return opened(t)(p.Dial(t.Context(), local, l.Addr().(sctp.Addr), 5)), opened(t)(l.Accept())
}

// kernelRow returns the fields of the line in a table of /proc/net/sctp whose
// field at a column has a value.
func kernelRow(t *testing.T, table string, column int, value string) []string {
	text, err := os.ReadFile("/proc/net/sctp/" + table)
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) > column && fields[column] == value {
			return fields
		}
	}
	t.Fatalf("there is no %s in:\n%s", value, text)
	return nil
}

// The kernel shows times in its own ticks, so they are compared with each other.
func testParameters(t *testing.T) {
	p := sctp.Parameters{RTOMax: 500 * time.Millisecond, HeartbeatInterval: 2 * time.Second, PathMaxRetrans: 3, AssociationMaxRetrans: 7}
	client, server := pairWith(t, p, here, here)
	for _, c := range []*sctp.Conn{client, server} {
		const localPort, id, heartbeat, maxRetrans = 11, 6, 16, 19
		association := kernelRow(t, "assocs", localPort, strconv.Itoa(int(c.LocalAddr().(sctp.Addr).Port)))
		require.Equal(t, "7", association[maxRetrans])
		path := kernelRow(t, "remaddr", 1, association[id])
		require.Equal(t, "3", path[4])
		rto, err := strconv.Atoi(path[3])
		require.NoError(t, err)
		require.Equal(t, strconv.Itoa(4*rto), association[heartbeat], "RTOMin and RTOInitial have come down to RTOMax")
	}
}

func testPathReports(t *testing.T) {
	client, server := pairWith(t, brisk, addr(0, "127.0.0.1", "127.0.0.4"), addr(0, "127.0.0.2", "127.0.0.3"))
	reports := make(chan sctp.Path, 100)
	states := map[string]sctp.PathState{}
	for _, p := range client.WatchPaths(func(p sctp.Path) { reports <- p }) {
		states[p.Address.String()] = p.State
	}
	require.Len(t, states, 2)
	ended := make(chan error, 1)
	go func() { ended <- readError(client) }() // with a buffer shorter than a report
	await := func(want sctp.PathState) {
		for states["127.0.0.2"] != sctp.PathActive || states["127.0.0.3"] != want {
			select {
			case p := <-reports:
				states[p.Address.String()] = p.State
			case err := <-ended:
				t.Fatal(err, states)
			}
		}
	}
	await(sctp.PathActive)
	require.NoError(t, server.Control(deafTo("127.0.0.3")))
	began := time.Now()
	await(sctp.PathInactive)
	t.Log("the failure was reported after", time.Since(began))
	require.NoError(t, server.Control(deafTo("127.0.0.9")))
	await(sctp.PathActive)
	require.NoError(t, server.WriteMessage([]byte("x"), sctp.Info{}))
	require.NoError(t, <-ended)
}

// With the kernel's own parameters this takes minutes, and the deadline comes first.
func testGivingUp(t *testing.T) {
	p := brisk
	p.AssociationMaxRetrans = 3
	client, server := pairWith(t, p, here, here)
	require.NoError(t, server.Control(deafTo("127.0.0.1")))
	began := time.Now()
	require.NoError(t, client.WriteMessage([]byte("x"), sctp.Info{}))
	require.ErrorIs(t, readError(client), unix.ETIMEDOUT)
	t.Log("it gave up after", time.Since(began))
}

// The server reads only after an abort, which discards what the client still has.
func testLimitUnsent(t *testing.T) {
	client, server := pair(t, here, here)
	client.LimitUnsent()
	var unsent int
	for ; ; unsent++ {
		require.NoError(t, client.SetWriteDeadline(time.Now().Add(2*time.Second)))
		if client.WriteMessage(make([]byte, 200), sctp.Info{}) != nil {
			break
		}
	}
	t.Log("the two kernels took", unsent)
	require.NoError(t, client.SetLinger(0))
	require.NoError(t, client.Close())
	for b := make([]byte, 200); ; unsent-- {
		if _, _, err := server.ReadMessage(b); err != nil {
			break
		}
	}
	t.Log("the sender's still had", unsent)
	require.Less(t, unsent, 500)
}
