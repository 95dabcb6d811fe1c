package m3ua

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/gossf/gossf/transport/mtp3"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// Messages are written as their class and type and then their parameters, in
// hex, by hand from RFC 4666 §3. wire adds the version and the length.
const (
	aspUp          = "0301"
	aspDown        = "0302"
	beat           = "0303"
	aspUpAck       = "0304"
	aspDownAck     = "0305"
	beatAck        = "0306"
	aspActive      = "0401"
	aspInactive    = "0402"
	aspActiveAck   = "0403"
	aspInactiveAck = "0404"
	duna           = "0201"
	dava           = "0202"
	daud           = "0203"
	scon           = "0204"
	dupu           = "0205"
	drst           = "0206"

	ntfyInactive     = "0001 000d0008 00010002"
	ntfyActive       = "0001 000d0008 00010003"
	ntfyPending      = "0001 000d0008 00010004"
	ntfyInsufficient = "0001 000d0008 00020001"
	ntfyAlternate    = "0001 000d0008 00020002"
	ntfyFailure      = "0001 000d0008 00020003"

	override  = " 000b0008 00000001"
	loadshare = " 000b0008 00000002"
)

func list(tag string, values ...uint32) string {
	s := fmt.Sprintf(" %s%04x", tag, 4+4*len(values))
	for _, v := range values {
		s += fmt.Sprintf(" %08x", v)
	}
	return s
}

func rc(contexts ...uint32) string    { return list("0006", contexts...) }
func apc(pointCodes ...uint32) string { return list("0012", pointCodes...) }
func na(appearance uint32) string     { return list("0200", appearance) }
func aspID(id uint32) string          { return list("0011", id) }
func level(n uint32) string           { return list("0205", n) }

// data is DATA for the packet that pkt returns, after any other parameters.
func data(opc, dpc, sls int, parameters ...string) string {
	return fmt.Sprintf("0101%s 02100011 %08x %08x 030200%02x aa000000", strings.Join(parameters, ""), opc, dpc, sls)
}

func pkt(opc, dpc mtp3.PointCode, sls mtp3.SLS) mtp3.Packet {
	return mtp3.Packet{OPC: opc, DPC: dpc, Service: mtp3.SCCP, Network: mtp3.National, SLS: sls, Data: []byte{0xaa}}
}

// refusal is the ERR for an offending message, which must be a whole number of words.
func refusal(code uint32, offending []byte, parameters ...string) string {
	offending = offending[:min(len(offending), 40)]
	return fmt.Sprintf("0000%s%s 0007%04x %x", list("000c", code), strings.Join(parameters, ""), 4+len(offending), offending)
}

func unhex(s string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(s, " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

func wire(message string) []byte {
	return unhex(fmt.Sprintf("0100%s%08x%s", message[:4], len(unhex(message))+6, message[4:]))
}

// virtual runs a test in virtual time.
func virtual(t *testing.T, name string, f func(t *testing.T)) {
	t.Run(name, func(t *testing.T) { synctest.Test(t, f) })
}

func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

type pipeStream struct{ net.Conn }

func (pipeStream) SetLinger(int) error { return nil }
func (s pipeStream) CloseWrite() error { return s.Close() }

// peer is the far end of an association. It reads only when told to, and its
// pipe has no buffer.
type peer struct {
	t    testing.TB
	conn net.Conn
	seen [][]byte
}

func (p *peer) send(messages ...string) {
	p.t.Helper()
	for _, m := range messages {
		p.write(wire(m))
	}
}

func (p *peer) write(b []byte) {
	p.t.Helper()
	_, err := p.conn.Write(b)
	require.NoError(p.t, err)
	synctest.Wait()
}

func (p *peer) read(within time.Duration) ([]byte, error) {
	_ = p.conn.SetReadDeadline(time.Now().Add(within))
	message := make([]byte, 8)
	if _, err := io.ReadFull(p.conn, message); err != nil {
		return nil, err
	}
	message = append(message, make([]byte, lengthOf(message)-8)...)
	_, err := io.ReadFull(p.conn, message[8:])
	p.seen = append(p.seen, message)
	synctest.Wait()
	return message, err
}

func (p *peer) expect(messages ...string) {
	p.t.Helper()
	for _, m := range messages {
		p.expectAfter(0, m)
	}
}

func (p *peer) expectAfter(d time.Duration, message string) {
	p.t.Helper()
	began := time.Now()
	got, err := p.read(d + time.Millisecond)
	require.NoError(p.t, err, "waiting for %s", message)
	require.Equal(p.t, fmt.Sprintf("% x", wire(message)), fmt.Sprintf("% x", got))
	require.InDelta(p.t, d, time.Since(began), float64(time.Millisecond), "the wait for %s", message)
}

func (p *peer) quiet(d time.Duration) {
	p.t.Helper()
	got, err := p.read(d + time.Nanosecond)
	require.ErrorIs(p.t, err, os.ErrDeadlineExceeded, "read % x", got)
}

func (p *peer) expectClosed() {
	p.t.Helper()
	got, err := p.read(time.Millisecond)
	require.ErrorIs(p.t, err, io.EOF, "read % x", got)
}

func (p *peer) hangUp() {
	_ = p.conn.Close()
	synctest.Wait()
}

// refuses sends a message, and expects ERR.
func (p *peer) refuses(message string, code uint32, parameters ...string) {
	p.t.Helper()
	p.send(message)
	p.expect(refusal(code, wire(message), parameters...))
}

// grant plays the least of SGPs.
func (p *peer) grant(parameters string) *peer {
	p.t.Helper()
	p.expect(aspUp)
	p.send(aspUpAck)
	p.expect(aspActive + parameters)
	p.send(aspActiveAck + parameters)
	return p
}

// up plays an ASP that comes up at a listener without routing keys.
func (p *peer) up(parameters string) *peer {
	p.t.Helper()
	p.send(aspUp + parameters)
	p.expect(aspUpAck, ntfyInactive)
	return p
}

func (p *peer) activate() *peer {
	p.t.Helper()
	p.up("").send(aspActive)
	p.expect(aspActiveAck, ntfyActive)
	return p
}

// rig is a link under test, its user, and the network around it.
type rig struct {
	*Link
	t *testing.T
	// offered holds, for each port, the connections that the link can have.
	offered   [3]chan conn
	onReceive func(mtp3.Packet)

	mu       sync.Mutex
	heard    []string
	events   []mtp3.Event
	attempts []time.Time
}

// newRig fills in the ports 1, 2 and so on, for the endpoints that c has.
func newRig(t *testing.T, c *Config) *rig {
	r := &rig{t: t}
	for i := range r.offered {
		r.offered[i] = make(chan conn, 1)
	}
	if c.Endpoints == nil {
		c.Endpoints = []Endpoint{{}}
	}
	for i := range c.Endpoints {
		c.Endpoints[i].Transport, c.Endpoints[i].Address = TCP, fmt.Sprint("127.0.0.1:", i+1)
	}
	return r
}

func (r *rig) start(l *Link) *rig {
	r.Link = l
	require.NoError(r.t, l.Start(r))
	r.t.Cleanup(func() {
		synctest.Wait() // the peers have hung up, and what was queued for them is settled
		require.NoError(r.t, l.Close())
	})
	return r
}

var errRefused = errors.New("connection refused")

func dialled(t *testing.T, c Config) *rig {
	r := newRig(t, &c)
	l, err := dial(c, func(_ context.Context, e *endpoint) (conn, error) {
		r.mu.Lock()
		r.attempts = append(r.attempts, time.Now())
		r.mu.Unlock()
		select {
		case c := <-r.offered[e.address.port-1]:
			return c, nil
		default:
			return nil, errRefused
		}
	})
	require.NoError(t, err)
	return r.start(l)
}

func listening(t *testing.T, c Config) *rig {
	r := newRig(t, &c)
	config, err := c.settle(true)
	require.NoError(t, err)
	var l *Link
	l = serve(config, func() (conn, error) {
		select {
		case c := <-r.offered[0]:
			return c, nil
		case <-l.ctx.Done():
			return nil, net.ErrClosed
		}
	})
	return r.start(l)
}

// connect returns at the moment when the link takes a connection for an endpoint.
func (r *rig) connect(endpoint int) *peer {
	near, far := net.Pipe()
	taken := make(chan struct{})
	r.offered[endpoint] <- &watchedConn{newStreamConn(pipeStream{near}), sync.OnceFunc(func() { close(taken) })}
	<-taken
	synctest.Wait()
	r.t.Cleanup(func() { _ = far.Close() })
	return &peer{t: r.t, conn: far}
}

type watchedConn struct {
	conn
	used func()
}

func (c *watchedConn) read(silence time.Duration) ([]byte, error) {
	c.used()
	return c.conn.read(silence)
}

func (c *watchedConn) Close() error {
	c.used()
	return c.conn.Close()
}

func (r *rig) Receive(p mtp3.Packet) {
	r.hear(fmt.Sprintf("data %d>%d sls %d %x", p.OPC, p.DPC, p.SLS, p.Data))
	if r.onReceive != nil {
		r.onReceive(p)
	}
}

func (r *rig) Notify(e mtp3.Event) {
	r.Status(e.Destination) // a user may call back
	r.mu.Lock()
	r.events = append(r.events, e)
	r.mu.Unlock()
	where := fmt.Sprint(e.Destination)
	if e.Wildcard == mtp3.AnyDestination {
		where = "all"
	} else if e.Wildcard > 0 {
		where += fmt.Sprint("/", e.Wildcard)
	}
	r.hear(map[mtp3.EventKind]string{
		mtp3.Pause: "pause", mtp3.Resume: "resume", mtp3.UserPartUnavailable: "no SCCP",
		mtp3.OtherUserPartUnavailable: fmt.Sprint("no user ", e.Service),
		mtp3.Congested:                fmt.Sprint("level ", e.Congestion),
	}[e.Kind] + " " + where)
}

func (r *rig) hear(s string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.heard = append(r.heard, s)
}

func (r *rig) drainHeard() []string {
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	heard := r.heard
	r.heard = nil
	return heard
}

// told checks all that the user has heard since the last check.
func (r *rig) told(want ...string) {
	r.t.Helper()
	require.Equal(r.t, want, r.drainHeard())
}

func (r *rig) sends(p mtp3.Packet) {
	r.t.Helper()
	require.NoError(r.t, r.Send(p))
}

// activeASP returns a link that is active towards one peer.
func activeASP(t *testing.T, c Config) (*rig, *peer) {
	r := dialled(t, c)
	p := r.connect(0).grant("")
	r.told("resume all")
	return r, p
}

var noBeat = Config{Heartbeat: -1}

func keyed(keys ...RoutingKey) []Endpoint { return []Endpoint{{RoutingKeys: keys}} }

// serve is Listen without a socket.
func serve(config settings, accept acceptor) *Link {
	config.endpoints[0].binding = &binding{socket: io.NopCloser(nil), addr: &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 1}, accept: accept}
	return listen(config)
}
