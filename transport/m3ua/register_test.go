package m3ua

import (
	"bytes"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

const (
	regReq   = "0901"
	regRsp   = "0902"
	deregReq = "0903"
	deregRsp = "0904"
)

func nested(tag, parameters string) string {
	return fmt.Sprintf(" %s%04x%s", tag, 4+len(unhex(parameters)), parameters)
}

// key is a Routing Key with some parameters before its DPC.
func key(id, dpc uint32, before ...string) string {
	return nested("0207", list("020a", id)+strings.Join(before, "")+list("020b", dpc))
}

func regResult(id, status, context uint32) string {
	return nested("0208", list("020a", id)+list("0212", status)+rc(context))
}

func deregResult(context, status uint32) string {
	return nested("0209", rc(context)+list("0213", status))
}

func registering(registrations ...Registration) Config {
	return Config{Heartbeat: -1, Endpoints: []Endpoint{{Registrations: registrations}}}
}

// asksToRegister plays an SGP as far as REG REQ.
func (p *peer) asksToRegister(keys string) *peer {
	p.t.Helper()
	p.expect(aspUp)
	p.send(aspUpAck)
	p.expect(regReq + keys)
	return p
}

func TestRegistering(t *testing.T) {
	virtual(t, "4.4.1 comes between ASP Up and ASP Active, on every connection", func(t *testing.T) {
		r := dialled(t, registering(Registration{PointCode: 0xabcdef}))
		for _, context := range []uint32{7, 8} {
			p := r.connect(0).asksToRegister(key(1, 0xabcdef))
			p.send(regRsp + regResult(1, 0, context))
			p.expect(aspActive + rc(context))
			p.send(aspActiveAck + rc(context))
			r.sends(pkt(0xabcdef, 2, 0))
			p.expect(data(0xabcdef, 2, 0, rc(context)))
			p.quiet(time.Minute)
			p.hangUp()
		}
	})

	virtual(t, "3.6.1 sends all the key's fields", func(t *testing.T) {
		c := registering(Registration{PointCode: 100, Context: 9, Services: []mtp3.ServiceIndicator{mtp3.SCCP, mtp3.ISUP}})
		c.TrafficMode, c.Endpoints[0].NetworkAppearance = Loadshare, new(NetworkAppearance(7))
		dialled(t, c).connect(0).asksToRegister(nested("0207", list("020a", 1)+rc(9)+loadshare+list("020b", 100)+na(7)+" 020c0006 03050000"))
	})

	virtual(t, "names a refusal, and goes on asking while the other key works", func(t *testing.T) {
		var log bytes.Buffer
		c := registering(Registration{PointCode: 100}, Registration{PointCode: 200})
		c.Logger = slog.New(slog.NewTextHandler(&log, nil))
		r := dialled(t, c)
		p := r.connect(0).asksToRegister(key(1, 100) + key(2, 200))
		p.expectAfter(2*time.Second, regReq+key(1, 100)+key(2, 200))
		require.EqualError(t, r.lastError(0), "the peer has not answered REG REQ")
		p.send(regRsp + regResult(1, 5, 0) + regResult(2, 12, 22))
		p.expect(regReq+key(1, 100), aspActive+rc(22))
		p.send(aspActiveAck+rc(22), regRsp+regResult(1, 5, 0))
		require.EqualError(t, r.lastError(0), "the peer refused to register point code 100: Permission Denied")
		require.ErrorIs(t, r.Send(pkt(100, 2, 0)), mtp3.ErrUnavailable)
		p.refuses(data(2, 100, 0, rc(11)), 0x19, rc(11))

		p.expectAfter(2*time.Second, regReq+key(1, 100))
		p.send(regRsp + regResult(1, 0, 11))
		p.expect(aspActive + rc(11))
		p.send(aspActiveAck + rc(11))
		require.NoError(t, r.lastError(0))
		require.NoError(t, r.Close())
		require.Equal(t, 1, strings.Count(log.String(), "Permission Denied"))
	})

	virtual(t, "again when the peer has forgotten the key", func(t *testing.T) {
		p := dialled(t, registering(Registration{PointCode: 100})).connect(0).asksToRegister(key(1, 100))
		p.send(regRsp + regResult(1, 0, 7))
		p.expect(aspActive + rc(7))
		p.send("0000 000c0008 00000019" + rc(7))
		p.expectAfter(2*time.Second, regReq+key(1, 100))
		p.send(regRsp+regResult(1, 0, 8), aspDownAck)
		p.expect(aspActive + rc(8))
		pass(2 * time.Second)
		p.asksToRegister(key(1, 100))
	})

	virtual(t, "refuses a wrong answer", func(t *testing.T) {
		p := dialled(t, registering(Registration{PointCode: 100})).connect(0).asksToRegister(key(1, 100))
		p.refuses(regRsp+regResult(0, 0, 7), 0x11)
		p.refuses(regRsp+regResult(2, 0, 7), 0x11)
		p.refuses(regRsp+nested("0208", list("020a", 1)), 0x16)
		p.refuses(regRsp+nested("0208", " 020a0010 00000001"), 0x12)
		p.refuses(regReq+key(1, 5), 0x06)
	})

	virtual(t, "4.4.2 is undone by Close", func(t *testing.T) {
		r := dialled(t, registering(Registration{PointCode: 100}))
		p := r.connect(0).asksToRegister(key(1, 100))
		p.send(regRsp+regResult(1, 0, 7), aspActiveAck)
		p.expect(aspActive + rc(7))
		go func() { _ = r.Close() }()
		p.expect(aspInactive+rc(7), deregReq+rc(7), aspDown)
	})
}

func TestRegistrar(t *testing.T) {
	const assigned = 0x01abcdef

	virtual(t, "4.4 makes a server for a key, until the last ASP gives it up", func(t *testing.T) {
		r := listening(t, noBeat)
		a, b := r.connect(0), r.connect(0)
		a.refuses(regReq+key(1, 0xabcdef), 0x06)
		for _, p := range []*peer{a, b} {
			p.up("").send(regReq + key(4, 0xabcdef))
			p.expect(regRsp+regResult(4, 0, assigned), ntfyInactive+rc(assigned))
		}
		a.send(regReq+key(5, 0xabcdef), aspActive)
		r.sends(pkt(2, 0xabcdef, 1))
		a.expect(regRsp+regResult(5, 12, assigned), aspActiveAck, ntfyActive+rc(assigned), data(2, 0xabcdef, 1, rc(assigned)))
		require.ErrorIs(t, r.Send(pkt(2, 3, 0)), mtp3.ErrUnavailable)

		a.send(deregReq+rc(assigned, 9), aspInactive, deregReq+rc(assigned, assigned))
		a.expect(deregRsp+deregResult(assigned, 5)+deregResult(9, 2), aspInactiveAck, ntfyPending+rc(assigned),
			deregRsp+deregResult(assigned, 0)+deregResult(assigned, 4))
		b.hangUp()
		require.Empty(t, r.servers)
		require.Empty(t, r.routes)
	})

	virtual(t, "keeps to a key's user parts", func(t *testing.T) {
		r := listening(t, noBeat)
		p := r.connect(0).up("")
		p.send(regReq+key(1, 100, rc(7), " 020c0005 05000000"), aspActive+rc(7))
		require.ErrorIs(t, r.Send(pkt(2, 100, 0)), mtp3.ErrUnavailable)
		r.sends(mtp3.Packet{DPC: 100, Service: mtp3.ISUP})
	})

	virtual(t, "3.6.2 says why it refuses", func(t *testing.T) {
		c := Config{TrafficMode: Loadshare, Endpoints: keyed(RoutingKey{1, 100}, RoutingKey{2, 0})}
		c.Endpoints[0].NetworkAppearance = new(NetworkAppearance(7))
		p := listening(t, c).connect(0)
		p.send(aspUp, regReq+key(1, 100))
		p.expect(aspUpAck, regRsp+regResult(1, 0, 1), ntfyInactive+rc(1))
		for _, c := range []struct {
			key    string
			status uint32
		}{
			{key(1, 0), 2}, {key(1, 100, na(8)), 3}, {key(1, 100, " 020c0005 10000000"), 4},
			{key(1, 100, rc(2)), 6}, {key(1, 100, " 020c0005 03000000"), 6}, {key(1, 300), 7}, {key(1, 100, rc(3)), 7},
			{key(1, 0x08000100), 9}, {key(1, 100, list("020e", 5)), 9}, {key(1, 100, list("020b", 5)), 9},
			{key(1, 100, override), 10}, {key(1, 300, rc(1)), 11},
		} {
			p.send(regReq + c.key)
			p.expect(regRsp + regResult(1, c.status, 0))
		}
		p.refuses(regReq+nested("0207", list("020a", 1)), 0x16)
		p.refuses(regReq+strings.Repeat(key(1, 100), maxContexts+1), 0x11)
	})
}

func TestRegistrationsInConfig(t *testing.T) {
	c, err := ParseURL("tcp://127.0.0.1:1?register=100,7@200&si=3,5&name=a&role=listening-asp")
	require.NoError(t, err)
	both := []mtp3.ServiceIndicator{3, 5}
	require.Equal(t, Config{Role: ListeningASP, Endpoints: []Endpoint{{
		Name: "a", Transport: TCP, Address: "127.0.0.1:1", Registrations: []Registration{{100, 0, both}, {200, 7, both}},
	}}}, c)

	for query, want := range map[string]string{
		"register=0": "point code 0 is not", "register=16777216": "is not from 1 to 16777215", "register=5,5": "point code 5 is given twice",
		"register=1@5&rc=1": "context 1 is given twice", "register=5&si=0": "not the service indicators",
	} {
		c, err := ParseURL("tcp://127.0.0.1:1?" + query)
		require.NoError(t, err)
		_, err = Dial(c)
		require.ErrorContains(t, err, "Endpoints[0].Registrations: ")
		require.ErrorContains(t, err, want)
	}
	c.Role = ASP
	_, err = Listen(c)
	require.ErrorContains(t, err, "only the end that sends ASP Up")
}
