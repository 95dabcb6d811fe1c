package m3ua

import (
	"net"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

const firstURL, secondURL = "tcp://127.0.0.1:1", "tcp://127.0.0.1:2"

// remote is a pipe that seems to come from an address.
type remote struct {
	pipeStream
	addr net.Addr
}

func (r remote) RemoteAddr() net.Addr { return r.addr }

// connectFrom is connect, for a link that listens.
func (r *rig) connectFrom(host byte, port int) *peer {
	near, far := net.Pipe()
	r.offered[0] <- newStreamConn(remote{pipeStream{near}, &net.TCPAddr{IP: net.IPv4(127, 0, 0, host), Port: port}})
	pass(0)
	r.t.Cleanup(func() { _ = far.Close() })
	return &peer{t: r.t, conn: far}
}

// staysInactive plays an SGP whose ASP comes up and asks for no more.
func (p *peer) staysInactive() *peer {
	p.t.Helper()
	p.expect(aspUp)
	p.send(aspUpAck, ntfyPending)
	p.quiet(time.Minute)
	return p
}

func TestBlock(t *testing.T) {
	virtual(t, "4.3.4.4 sends ASP Inactive, and moves the queue", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		r.queue(3, 1)
		require.NoError(t, r.Block(firstURL))
		r.sends(numbered(3, 1))
		pass(0)
		a.expect(aspInactive)
		a.expectAfter(2*time.Second, aspInactive)
		a.send(data(2, 1, 0), aspInactiveAck, ntfyPending)
		require.Equal(t, []int{0, 1, 2, 3}, b.numbers())
		a.quiet(time.Minute)
		r.told("data 2>1 sls 0 aa")
		require.Equal(t, AssociationStats{Peer: firstURL, State: ASPInactive, Blocked: true, LastError: errBlocked}, r.Stats().Associations[0])

		require.NoError(t, r.Unblock(firstURL))
		a.expect(aspActive)
		a.send(aspActiveAck)
		r.sends(pkt(1, 2, 0))
		a.expect(data(1, 2, 0))
		require.NoError(t, r.lastError(0))
	})

	virtual(t, "outlasts the connection", func(t *testing.T) {
		r := dialled(t, Config{Heartbeat: -1, Endpoints: []Endpoint{{Name: "stp", RoutingKeys: []RoutingKey{{Context: 4}}}}})
		r.retrieves()
		p := r.connect(0).grant(rc(4))
		r.queue(1, 1)
		require.NoError(t, r.Block("stp"))
		r.told("resume all", "pause all", "back 0")
		p.expect(aspInactive + rc(4))
		p.hangUp()
		p = r.connect(0).staysInactive()
		p.send(aspActiveAck) // the peer cannot lift it
		require.False(t, r.Status(2).Available)
		p.expectAfter(2*time.Second, aspInactive+rc(4))
		require.NoError(t, r.Unblock("stp"))
		p.expect(aspActive + rc(4))
	})

	virtual(t, "at a listener refuses ASP Active", func(t *testing.T) {
		r := listening(t, noBeat)
		p := r.connectFrom(2, 5).activate()
		require.NoError(t, r.Block("tcp://127.0.0.2:5"))
		p.expect(aspInactiveAck, ntfyPending)
		p.send(data(1, 2, 0))
		p.refuses(aspActive, 0x0d)
		r.told("resume all", "pause all", "data 1>2 sls 0 aa")
		require.NoError(t, r.Unblock("tcp://127.0.0.2:5"))
		p.send(aspActive)
		p.expect(aspActiveAck, ntfyActive)
	})

	virtual(t, "needs a name that is known", func(t *testing.T) {
		r := dialled(t, noBeat)
		for _, change := range []func(string) error{r.Block, r.Unblock, r.Remove} {
			require.ErrorContains(t, change(""), "no association has")
			require.ErrorContains(t, change(secondURL), secondURL)
		}
		require.NoError(t, r.Close())
		require.ErrorIs(t, r.Block(firstURL), mtp3.ErrClosed)
		require.ErrorIs(t, r.Add(Endpoint{Transport: TCP, Address: "127.0.0.1:2"}), mtp3.ErrClosed)
	})
}

func TestAddAndRemove(t *testing.T) {
	second := Endpoint{Name: "b", Transport: TCP, Address: "127.0.0.1:2", RoutingKeys: []RoutingKey{{Context: 2}}}

	virtual(t, "one association replaces another, and nothing is lost", func(t *testing.T) {
		r, a := activeASP(t, noBeat)
		require.NoError(t, r.Add(second))
		require.ErrorContains(t, r.Add(second), `Name: "b" is given twice`)
		require.ErrorContains(t, r.Add(Endpoint{Transport: TCP}), "Address: ")
		b := r.connect(1).grant(rc(2))
		r.queue(3, 1)
		require.NoError(t, r.Remove(firstURL))
		r.sends(numbered(3, 1))
		pass(0)
		a.send(data(2, 1, 0))
		a.expect(aspDown)
		a.expectClosed()
		require.Equal(t, []int{0, 1, 2, 3}, b.numbers())
		r.told("data 2>1 sls 0 aa")
		require.Equal(t, []AssociationStats{{Peer: secondURL, Name: "b", State: ASPActive}}, r.Stats().Associations)

		attempts := len(r.attempts)
		require.NoError(t, r.Remove("b"))
		pass(time.Minute)
		r.told("pause all")
		require.Len(t, r.attempts, attempts)
		require.ErrorIs(t, r.Send(pkt(1, 2, 0)), mtp3.ErrUnavailable)
	})

	virtual(t, "an SLS that moves between two that stay keeps its order", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		r.sends(pkt(1, 2, 3))
		b.expect(data(1, 2, 3))
		require.NoError(t, r.Add(Endpoint{Transport: TCP, Address: "127.0.0.1:3"}))
		r.sends(pkt(1, 2, 3))
		a.expectAfter(changeBackDelay, data(1, 2, 3))
	})

	virtual(t, "a listener drops a peer, and keeps its endpoint", func(t *testing.T) {
		r := listening(t, noBeat)
		p := r.connectFrom(2, 5).activate()
		require.Error(t, r.Add(second))
		require.Error(t, r.Remove(firstURL))
		require.NoError(t, r.Remove("tcp://127.0.0.2:5"))
		p.expectClosed()
	})
}

func TestListeningASP(t *testing.T) {
	c := Config{Role: ListeningASP, Heartbeat: -1}

	virtual(t, "is an ASP to each STP that connects", func(t *testing.T) {
		c := c
		c.Endpoints = keyed(RoutingKey{4, 1})
		r := listening(t, c)
		require.EqualError(t, r.lastError(0), "no peer has connected to "+firstURL)
		a, b := r.connectFrom(2, 5).grant(rc(4)), r.connectFrom(3, 5).grant(rc(4))
		a.refuses(aspUp, 0x06)
		a.send(data(2, 1, 0), duna+apc(3))
		r.sends(pkt(1, 2, 0))
		r.sends(pkt(1, 2, 1))
		r.sends(pkt(1, 3, 0))
		a.expect(data(1, 2, 0, rc(4)))
		b.expect(data(1, 2, 1, rc(4)), data(1, 3, 0, rc(4)))
		a.expectAfter(10*time.Second, daud+rc(4)+apc(3))
		a.hangUp()
		b.hangUp()
		r.told("resume all", "data 2>1 sls 0 aa", "pause all")
		require.ErrorContains(t, r.lastError(0), "the peer closed")
	})

	virtual(t, "keeps a block for a peer that returns from another port", func(t *testing.T) {
		r := listening(t, c)
		p := r.connectFrom(2, 5).grant("")
		require.NoError(t, r.Block("tcp://127.0.0.2:5"))
		p.hangUp()
		require.True(t, r.Stats().Associations[0].Blocked)
		r.connectFrom(3, 5).grant("")
		p = r.connectFrom(2, 6).staysInactive()
		r.connectFrom(2, 7).grant("")
		require.NoError(t, r.Unblock("tcp://127.0.0.2:5"))
		p.expect(aspActive)
	})

	t.Run("binds what is added, and frees what is removed", func(t *testing.T) {
		anyPort := Endpoint{Transport: TCP, Address: "127.0.0.1:0"}
		l, err := Dial(Config{Role: ListeningASP, Endpoints: []Endpoint{anyPort}})
		require.NoError(t, err)
		defer func() { require.NoError(t, l.Close()) }()
		resumed := make(chan struct{}, 10)
		require.NoError(t, l.Start(funcUser{resumed: resumed}))
		require.NoError(t, l.Add(anyPort))
		added := l.endpoints[1].binding

		stp, err := net.Dial("tcp", added.addr.String())
		require.NoError(t, err)
		_, err = stp.Write(append(wire(aspUpAck), wire(aspActiveAck)...))
		require.NoError(t, err)
		<-resumed
		require.NoError(t, l.Remove(added.url()))
		require.Zero(t, countData(newStreamConn(stp.(*net.TCPConn)), nil))
		_, err = added.accept()
		require.ErrorIs(t, err, net.ErrClosed)
		require.Len(t, l.Stats().Associations, 1)
	})
}
