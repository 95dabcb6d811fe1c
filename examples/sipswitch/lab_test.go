package main

import (
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/emiago/sipgo/sip"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport"
)

// The lab runs a switch in virtual time on a network in memory. The test plays
// the phones and the SCF one message at a time, so it decides every race.

const labConfig = `
trusted: [127.0.0.2, 127.0.0.4]
scfs: {name: lab, servers: {point-code: 2}}
triggers: {digits: 0120, scf: lab, key: 1}
routes:
  - {digits: 03, to: 127.0.0.3}
  - {digits: 04, to: 127.0.0.4}
  - {digits: 05, to: 127.0.0.5}
  - {digits: 09, to: 127.0.0.1}
  - {digits: +, to: 127.0.0.3}
`

const (
	service = "0120123456" // asks the SCF
	toBob   = "0355550000"
	toCarol = "0455550000"
	toMedia = "0555550000"
)

type lab struct {
	t *testing.T
	*softswitch
	wire                     *wire
	alice, bob, carol, media *phone // alice and carol are trusted
	fromSSF                  chan *scf.Message
}

// inLab runs a test, and then checks that nothing of its calls is left, without
// the help of any timer.
func inLab(t *testing.T, test func(*testing.T, *lab)) {
	synctest.Test(t, func(t *testing.T) {
		cfg, err := parseConfig(labConfig)
		require.NoError(t, err)
		l := &lab{t: t, fromSSF: make(chan *scf.Message, 64)}
		l.wire = &wire{in: make(chan datagram, 64), closed: make(chan struct{}), out: map[string][]string{}}
		l.alice, l.bob, l.carol, l.media = l.phone("alice", 2), l.phone("bob", 3), l.phone("carol", 4), l.phone("media", 5)

		near, far := transport.Pipe(nil)
		server, err := scf.New(scf.Config{
			Link: far, Silence: scf.Never,
			Service: scf.ServiceFunc(func(_ *scf.Dialogue, m *scf.Message) { l.fromSSF <- m.Clone() }),
		})
		require.NoError(t, err)
		l.softswitch, err = newSwitch(cfg, l.wire, near, slog.New(slog.NewTextHandler(t.Output(), nil)), true)
		require.NoError(t, err)
		defer func() {
			l.close()
			close(l.wire.closed)
			_ = server.Close()
		}()

		test(t, l)

		l.quiet()
		calls, legs, _ := l.state()
		stats := l.node.Stats()
		require.Equal(t, [4]int{}, [4]int{calls, legs, stats.OpenDialogues, int(stats.Panics)}, "calls, legs, dialogues, panics")
	})
}

// quiet fails the test if a phone has a message that it has not taken.
func (l *lab) quiet() {
	l.t.Helper()
	for _, p := range []*phone{l.alice, l.bob, l.carol, l.media} {
		require.Empty(l.t, l.wire.take(p.addr), "for %s", p.name)
	}
}

// asked takes the SSF's next message, which must invoke an A.
func asked[A inap.Argument](l *lab) (*scf.Dialogue, A) {
	l.t.Helper()
	synctest.Wait()
	for len(l.fromSSF) > 0 {
		m := <-l.fromSSF
		for _, c := range m.Components {
			if a, ok := c.Argument.(A); ok {
				return m.Dialogue, a
			}
		}
	}
	l.t.Fatalf("the SCF got no %T", *new(A))
	panic("unreachable")
}

func (l *lab) instruct(d *scf.Dialogue, operations ...inap.Argument) {
	l.t.Helper()
	require.NoError(l.t, d.Send(operations...))
	synctest.Wait()
}

// ring has alice call bob, with no service.
func (l *lab) ring() {
	l.t.Helper()
	l.alice.call(toBob)
	l.bob.expect(sip.INVITE)
	l.bob.respond(180, "")
	l.alice.hear(180)
}

// answer has a phone take the call, and alice hear of it.
func (l *lab) answer(p *phone) {
	l.t.Helper()
	p.respond(200, p.sdp)
	p.expect(sip.ACK)
	require.Equal(l.t, p.sdp, body(l.alice.hear(200)))
	l.alice.ack("")
}

// hangUp has one phone clear the call, and the other hear of it.
func (l *lab) hangUp(first, second *phone) {
	l.t.Helper()
	first.request(sip.BYE, "")
	first.hear(200)
	second.clear(sip.BYE)
}

type datagram struct {
	from netip.AddrPort
	text string
}

// wire is the switch's socket.
type wire struct {
	net.PacketConn
	in     chan datagram
	closed chan struct{}
	mu     sync.Mutex
	out    map[string][]string
}

var switchAddr = netip.MustParseAddrPort("127.0.0.1:5060")

func (*wire) LocalAddr() net.Addr { return net.UDPAddrFromAddrPort(switchAddr) }

func (w *wire) ReadFrom(b []byte) (int, net.Addr, error) {
	select {
	case d := <-w.in:
		return copy(b, d.text), net.UDPAddrFromAddrPort(d.from), nil
	case <-w.closed:
		return 0, nil, net.ErrClosed
	}
}

func (w *wire) WriteTo(b []byte, to net.Addr) (int, error) {
	if to.String() == switchAddr.String() {
		w.in <- datagram{switchAddr, string(b)}
		return len(b), nil
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.out[to.String()] = append(w.out[to.String()], string(b))
	return len(b), nil
}

// take returns the next datagram for an address, once the switch is at rest.
func (w *wire) take(addr netip.AddrPort) (text string) {
	synctest.Wait()
	w.mu.Lock()
	defer w.mu.Unlock()
	if queue := w.out[addr.String()]; len(queue) > 0 {
		text, w.out[addr.String()] = queue[0], queue[1:]
	}
	return text
}

// phone is a user agent with one dialog, which does nothing by itself.
type phone struct {
	*lab
	name string
	addr netip.AddrPort
	sdp  string

	callID, from, to, uri string
	seq, sent             int
	inviteSeq             int
	inviteBranch          string
	last                  string       // what it sent last
	invite                *sip.Request // what it last got
}

func (l *lab) phone(name string, host byte) *phone {
	addr := netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, host}), 5060)
	return &phone{lab: l, name: name, addr: addr, sdp: fmt.Sprintf(
		"v=0\r\no=%s 7 1 IN IP4 %[2]v\r\ns=%[1]s\r\nc=IN IP4 %[2]v\r\nt=0 0\r\nm=audio 4000 RTP/AVP 0\r\na=sendrecv\r\n", name, addr.Addr())}
}

func (p *phone) send(text string) {
	p.last = text
	p.wire.in <- datagram{p.addr, text}
	synctest.Wait()
}

// dial sends an INVITE. A From or a Max-Forwards among the headers replaces its own.
func (p *phone) dial(uri, offer string, headers ...string) {
	p.sent++
	p.callID, p.uri, p.to = fmt.Sprint(p.name, p.sent), uri, "<sip:someone@127.0.0.1>"
	p.from = `"Alice" <sip:0312345678@127.0.0.2>;tag=` + p.name
	if len(headers) > 0 && strings.HasPrefix(headers[0], "From: ") {
		p.from, headers = headers[0][len("From: "):]+";tag="+p.name, headers[1:]
	}
	p.request(sip.INVITE, offer, headers...)
}

func (p *phone) call(number string, headers ...string) {
	p.t.Helper()
	p.dial("sip:"+number+"@127.0.0.1", p.sdp, headers...)
	p.hear(100)
}

func (p *phone) request(method sip.RequestMethod, sdp string, headers ...string) {
	p.seq++
	branch := p.branch()
	if method == sip.INVITE {
		p.inviteSeq, p.inviteBranch = p.seq, branch
	}
	p.write(method, p.seq, branch, sdp, headers...)
}

func (p *phone) branch() string {
	p.sent++
	return fmt.Sprint("z9hG4bK", p.name, p.sent)
}

func (p *phone) ack(answer string) { p.write(sip.ACK, p.inviteSeq, p.branch(), answer) }

func (p *phone) cancel() {
	p.t.Helper()
	p.write(sip.CANCEL, p.inviteSeq, p.inviteBranch, "")
	require.Equal(p.t, sip.CANCEL, p.hear(200).CSeq().MethodName)
}

func (p *phone) write(method sip.RequestMethod, seq int, branch, sdp string, headers ...string) {
	text := strings.Join(append([]string{""}, headers...), "\r\n")
	if sdp != "" && !strings.Contains(text, "Content-Type") {
		text += "\r\nContent-Type: application/sdp"
	}
	if !strings.Contains(text, "Max-Forwards") {
		text += "\r\nMax-Forwards: 70"
	}
	p.send(fmt.Sprintf("%s %s SIP/2.0\r\nVia: SIP/2.0/UDP %v;branch=%s\r\nFrom: %s\r\nTo: %s\r\nCall-ID: %s\r\n"+
		"CSeq: %d %[1]s\r\nContact: <sip:%[9]s@%[3]v>%[10]s\r\nContent-Length: %[11]d\r\n\r\n%[12]s",
		method, p.uri, p.addr, branch, p.from, p.to, p.callID, seq, p.name, text, len(sdp), sdp))
}

func (p *phone) next() sip.Message {
	p.t.Helper()
	text := p.wire.take(p.addr)
	require.NotEmpty(p.t, text, "%s got nothing", p.name)
	m, err := sip.ParseMessage([]byte(text))
	require.NoError(p.t, err)
	return m
}

// hear takes a response. It ACKs the failure of an INVITE.
func (p *phone) hear(status int) *sip.Response {
	p.t.Helper()
	m := p.next()
	res, ok := m.(*sip.Response)
	require.True(p.t, ok && res.StatusCode == status, "%s wanted %d, and got\n%v", p.name, status, m)
	if res.CSeq().MethodName == sip.INVITE && status >= 300 {
		p.write(sip.ACK, p.inviteSeq, p.inviteBranch, "")
	} else if res.CSeq().MethodName == sip.INVITE && status > 100 {
		p.to = res.To().Value()
	}
	return res
}

// expect takes a request.
func (p *phone) expect(method sip.RequestMethod) *sip.Request {
	p.t.Helper()
	m := p.next()
	req, ok := m.(*sip.Request)
	require.True(p.t, ok && req.Method == method, "%s wanted %s, and got\n%v", p.name, method, m)
	if method == sip.INVITE {
		p.invite = req.Clone()
		p.invite.To().Params.Add("tag", p.name)
		p.callID, p.from, p.to, p.uri = req.CallID().Value(), p.invite.To().Value(), req.From().Value(), req.Contact().Address.String()
	}
	return req
}

// respond answers the last INVITE.
func (p *phone) respond(status int, sdp string, headers ...sip.Header) {
	res := sip.NewResponseFromRequest(p.invite, status, "So says "+p.name, []byte(sdp))
	res.AppendHeader(&sip.ContactHeader{Address: uriAt(p.name, p.addr)})
	if sdp != "" {
		res.AppendHeader(sip.NewHeader("Content-Type", "application/sdp"))
	}
	for _, h := range headers {
		res.AppendHeader(h)
	}
	p.send(res.String())
}

func (p *phone) fail(status int, headers ...sip.Header) {
	p.t.Helper()
	p.respond(status, "", headers...)
	p.expect(sip.ACK)
}

// clear takes a BYE or a CANCEL, and answers it.
func (p *phone) clear(method sip.RequestMethod) *sip.Request {
	p.t.Helper()
	req := p.expect(method)
	p.send(sip.NewResponseFromRequest(req, 200, "OK", nil).String())
	return req
}

// wait lets time pass, and returns how many retransmissions the phone got meanwhile.
func (p *phone) wait(d time.Duration) (count int) {
	time.Sleep(d)
	for p.wire.take(p.addr) != "" {
		count++
	}
	return count
}

func body(m sip.Message) string { return string(m.Body()) }

func header(m sip.Message, name string) string {
	var values []string
	for _, h := range m.GetHeaders(name) {
		values = append(values, h.Value())
	}
	return strings.Join(values, ", ")
}

func (w *wire) waiting(addr netip.AddrPort) int {
	synctest.Wait()
	w.mu.Lock()
	defer w.mu.Unlock()
	return len(w.out[addr.String()])
}
