package m3ua

import (
	"net"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

// swallow stands for the peer's kernel, which takes DATA that the peer has yet
// to read. It returns after the next BEAT.
func (p *peer) swallow() {
	for {
		b, err := p.read(2 * time.Second)
		require.NoError(p.t, err)
		if typeOf(b) == msgBEAT {
			return
		}
	}
}

func TestSlowPeer(t *testing.T) {
	everySecond := Config{Heartbeat: time.Second}

	virtual(t, "may take its time over ASP Up and ASP Active", func(t *testing.T) {
		r := dialled(t, Config{Heartbeat: time.Second, AckTimeout: time.Hour})
		p := r.connect(0)
		p.expect(aspUp)
		pass(30 * time.Second)
		p.send(aspUpAck)
		p.expect(aspActive)
		for range 30 {
			p.swallow()
		}
		p.send(aspActiveAck)
		r.told("resume all")
		pass(2 * time.Second)
		r.told("pause all")
	})

	virtual(t, "but not for ever", func(t *testing.T) {
		r := listening(t, everySecond)
		p := r.connect(0)
		p.quiet(time.Minute - time.Second)
		pass(time.Second)
		p.expectClosed()
	})

	virtual(t, "is allowed time for the DATA that lies before a BEAT", func(t *testing.T) {
		r, p := activeASP(t, everySecond)
		r.queue(128, 1)
		for range 21 {
			p.swallow()
		}
		r.told()
		pass(time.Second)
		r.told("pause all")
	})

	virtual(t, "but not if it has been answering as much", func(t *testing.T) {
		r, p := activeASP(t, everySecond)
		r.queue(128, 1)
		p.swallow()
		p.send(data(2, 1, 0), beatAck)
		r.drainHeard()
		r.queue(128, 1)
		p.swallow()
		pass(time.Second)
		r.told("pause all")
	})

	virtual(t, "that has no time for BEAT is kept while it reads", func(t *testing.T) {
		r, p := activeASP(t, everySecond)
		p.swallow()
		p.send(beatAck)
		r.queue(100, 1)
		for range 100 {
			pass(1500 * time.Millisecond)
			_, err := p.read(time.Millisecond)
			require.NoError(t, err)
		}
		r.told()
	})

	virtual(t, "that talks and does not read is dropped in the end", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		r.queue(1, 1)
		for range 29 {
			pass(time.Second)
			p.send(ntfyActive)
		}
		r.told()
		pass(time.Second)
		r.told("pause all")
	})
}

// kernelPeer returns an active link over loopback TCP, and its peer's socket.
func kernelPeer(t *testing.T, c Config) (*Link, conn) {
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { _ = socket.Close() }()
	c.Endpoints = []Endpoint{{Transport: TCP, Address: socket.Addr().String()}}
	l, err := Dial(c)
	require.NoError(t, err)
	resumed := make(chan struct{}, 100)
	require.NoError(t, l.Start(funcUser{func(mtp3.Packet) {}, resumed}))
	far, err := socket.Accept()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = far.Close(), l.Close() })
	_, err = far.Write(append(wire(aspUpAck), wire(aspActiveAck)...))
	require.NoError(t, err)
	<-resumed
	return l, newStreamConn(far.(*net.TCPConn))
}

// countData reads to the end, and answers every so often if told to.
func countData(c conn, answer []byte) (n int) {
	for {
		b, err := c.read(time.Minute)
		if err != nil {
			_ = c.Close()
			return n
		}
		if typeOf(b) != msgDATA {
			continue
		}
		if n++; n%100 == 0 && answer != nil {
			if _, err := c.write(answer); err != nil {
				return n
			}
		}
	}
}

func TestCloseOverTCP(t *testing.T) {
	const total = 150_000
	flood := func(l *Link) {
		for range total {
			require.NoError(t, l.Send(mtp3.Packet{DPC: 2, Data: make([]byte, 60)}))
		}
	}

	t.Run("delivers everything to a peer that is still talking", func(t *testing.T) {
		l, far := kernelPeer(t, Config{QueueLimit: 32 << 20})
		flood(l)
		arrived := make(chan int)
		go func() { arrived <- countData(far, wire(data(2, 1, 0))) }()
		require.NoError(t, l.Close())
		require.Equal(t, total, <-arrived)
	})

	t.Run("accounts for everything if the peer is not reading", func(t *testing.T) {
		l, far := kernelPeer(t, Config{QueueLimit: 32 << 20, WriteTimeout: time.Hour, Heartbeat: -1})
		flood(l) // which takes a busy machine longer than the time-out below
		l.mu.Lock()
		l.config.WriteTimeout = time.Second
		l.mu.Unlock()
		var unsent *UnsentError
		require.ErrorAs(t, l.Close(), &unsent)
		require.Equal(t, total, unsent.Packets+countData(far, nil))
		require.Less(t, unsent.Unacknowledged*84, 128<<10, "little hides in our own kernel")
	})
}
