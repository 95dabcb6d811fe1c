package transport_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

func subsystemAt(pc transport.PointCode, ssn uint8) transport.Address {
	return transport.Address{PointCode: pc, SSN: sccp.SSN(ssn)}
}

func titled(ssn uint8, digits string) transport.Address {
	a := at(ssn)
	a.RouteOnGT, a.GlobalTitle = true, sccp.GlobalTitle{Indicator: sccp.TitleType, Digits: digits}
	return a
}

// udtFor is a UDT with the return option, from SSN 12 at point code 2.
func udtFor(called []byte, data string) mtp3.Packet {
	n := byte(len(called))
	return mtp3.Packet{OPC: 2, DPC: 1, Service: mtp3.SCCP, Network: mtp3.National, Data: slices.Concat(
		[]byte{0x09, 0x81, 3, 3 + n, 5 + n, n}, called, []byte{2, 0x42, 12, byte(len(data))}, []byte(data))}
}

// exchange is a shared link between local subsystems and a test, which plays
// the network. Its log has what each of them got.
type exchange struct {
	t      *testing.T
	time   *clock.Virtual
	below  *network
	shared *transport.SharedLink
	log    []string
}

type network struct {
	exposed
	x    *exchange
	sent []mtp3.Packet
}

func (n *network) Status(mtp3.PointCode) mtp3.Status { return mtp3.Status{Available: true} }

func (n *network) Send(p mtp3.Packet) error {
	p.Data = slices.Clone(p.Data)
	n.sent = append(n.sent, p)
	m, err := sccp.Parse(p.Data, mtp3.ITU)
	require.NoError(n.x.t, err)
	assert.Equal(n.x.t, mtp3.National, p.Network)
	if m.Type.Returned() {
		n.x.notef("%d>%d %v %v", p.OPC, p.DPC, m.Type, m.Cause)
	} else if m.Called.SSN == sccp.ManagementSSN {
		n.x.notef("%d>%d SCMG % x", p.OPC, p.DPC, m.Data)
	}
	return nil
}

func newExchange(t *testing.T) *exchange {
	x := &exchange{t: t, time: clock.NewVirtual(time.Unix(0, 0))}
	x.below = &network{x: x}
	x.shared = transport.Share(x.below, transport.ShareConfig{Clock: x.time})
	return x
}

func (x *exchange) notef(format string, args ...any) {
	x.log = append(x.log, fmt.Sprintf(format, args...))
}

// expect gives the link a packet, and checks all that follows.
func (x *exchange) expect(p mtp3.Packet, want ...string) {
	x.t.Helper()
	x.below.user.Receive(p)
	assert.Equal(x.t, want, x.log, "% x", p.Data)
	x.log = nil
}

type subsystem struct {
	x    *exchange
	name string
}

func (x *exchange) start(name string, local transport.Address) *sccp.Endpoint {
	e, err := sccp.NewEndpoint(x.shared.Subsystem(local), sccp.Config{Local: local, Network: mtp3.National, Clock: x.time}, subsystem{x, name})
	require.NoError(x.t, err)
	require.NoError(x.t, e.Start())
	return e
}

func (s subsystem) Unitdata(u sccp.Unitdata) { s.x.notef("%s got %d", s.name, len(u.Data)) }
func (s subsystem) StatusChanged()           {}

func (s subsystem) Notice(u sccp.Unitdata, cause sccp.ReturnCause) {
	s.x.notef("%s: %v for %v", s.name, cause, u.Called)
}

func to(called string) mtp3.Packet { return udtFor(unhex(called), "x") }
func scmg(data string) mtp3.Packet { return udtFor(unhex("42 01"), string(unhex(data))) }

func TestSubsystemIsChosenByNumberOrTitle(t *testing.T) {
	x := newExchange(t)
	x.start("INAP", titled(241, "123"))
	x.start("CAP", titled(146, "4567"))
	x.start("mate", subsystemAt(9, 241))
	for called, want := range map[string]string{
		"42 f1":         "INAP got 1",
		"43 0100 92":    "CAP got 1",
		"08 00 2103":    "INAP got 1",
		"0a 00 00 5476": "CAP got 1",
		"0a 06 00 5476": "CAP got 1", // the title decides if the SSN is nobody's
		"0a f1 00 5476": "INAP got 1",
		"42 06":         "1>2 UDTS unequipped user",
		"40":            "1>2 UDTS unequipped user",
		"08 00 9999":    "1>2 UDTS no translation for this specific address",
	} {
		x.expect(to(called), want)
	}
	assert.EqualValues(t, 3, x.shared.Unclaimed())

	for _, c := range []struct {
		dpc          transport.PointCode
		called, want string
	}{
		{9, "42 f1", "mate got 1"},
		{9, "08 00 9999", "mate got 1"}, // it is alone there
		{9, "42 92", "9>2 UDTS unequipped user"},
		{7, "42 92", "CAP got 1"}, // an alias
	} {
		p := to(c.called)
		p.DPC = c.dpc
		x.expect(p, c.want)
	}
}

func TestSubsystemsWithoutANumber(t *testing.T) {
	x := newExchange(t)
	x.start("A", titled(0, "12"))
	x.start("B", titled(0, "34"))
	x.start("C", at(241))
	x.expect(to("0a f1 00 21"), "A got 1")
	x.expect(to("08 00 43"), "B got 1")
	x.expect(to("0a f1 00 65"), "C got 1")
}

func TestEachStatusTestIsAnsweredOnceAndTruly(t *testing.T) {
	x := newExchange(t)
	x.shared.Subsystem(at(6)) // never started
	inap, camel := x.start("INAP", at(241)), x.start("CAP", at(146))
	x.expect(scmg("03 f1 0100 00"), "1>2 SCMG 01 f1 01 00 00")
	x.expect(scmg("03 92 0100 00"), "1>2 SCMG 01 92 01 00 00")
	x.expect(scmg("03 01 0100 00"), "1>2 SCMG 01 01 01 00 00")
	require.NoError(t, camel.Close())
	for _, unanswered := range []string{"03 92 0100 00", "03 06 0100 00", "03 07 0100 00", "03 00 0100 00", "03 f1 0900 00", "03 01 0900 00"} {
		x.expect(scmg(unanswered))
	}
	require.NoError(t, inap.Close())
	x.expect(scmg("03 01 0100 00"), "1>2 SCMG 01 01 01 00 00")
}

func TestEverySubsystemHearsOfRemoteOnes(t *testing.T) {
	x := newExchange(t)
	endpoints := []*sccp.Endpoint{x.start("INAP", at(241)), x.start("CAP", at(146))}
	for _, step := range []struct {
		data string
		want mtp3.Status
	}{
		{"02 0c 0200 00", mtp3.Status{}},
		{"01 0c 0200 00", mtp3.Status{Available: true}},
		{"06 01 0200 00 08", mtp3.Status{Available: true, Congestion: 3}},
	} {
		x.expect(scmg(step.data))
		for _, e := range endpoints {
			assert.Equal(t, step.want, e.Status(subsystemAt(2, 12)), step.data)
		}
	}
	x.expect(mtp3.Packet{Service: mtp3.SCCP, Data: []byte{9}})
	assert.EqualValues(t, 1, endpoints[0].Stats().Malformed+endpoints[1].Stats().Malformed)
}

func TestSubsystemOutOfServiceIsProhibitedUntilItIsBack(t *testing.T) {
	const failure, ssp = "1>2 UDTS subsystem failure", "1>2 SCMG 02 92 01 00 00"
	x := newExchange(t)
	x.start("INAP", at(241))
	require.NoError(t, x.start("CAP", titled(146, "12")).Close())
	x.expect(to("42 92"), failure, ssp)
	x.expect(to("08 00 21"), failure)
	x.time.Advance(time.Second)
	silent := to("42 92")
	silent.Data[1] = 0x01 // without the return option
	x.expect(silent, ssp)

	x.start("CAP again", at(146))
	x.expect(to("42 92"), "1>2 SCMG 01 92 01 00 00", "CAP again got 1")
}

func TestSegmentsAndReturnsFindTheirSubsystem(t *testing.T) {
	x := newExchange(t)
	inap, camel := x.start("INAP", at(241)), x.start("CAP", at(146))
	require.NoError(t, inap.Send(sccp.Unitdata{Called: at(146), Data: make([]byte, 300)}))
	require.NoError(t, camel.Send(sccp.Unitdata{Called: at(241), Data: make([]byte, 400)}))
	segments := x.below.sent
	x.expect(segments[0])
	x.expect(segments[2])
	x.expect(segments[1], "CAP got 300")
	x.expect(segments[3], "INAP got 400")

	require.NoError(t, camel.Send(sccp.Unitdata{Called: at(6), ReturnOnError: true, Data: make([]byte, 300)}))
	x.expect(x.below.sent[4], "1>1 XUDTS unequipped user")
	x.expect(x.below.sent[5])
	returned := x.below.sent[6]
	x.expect(returned, "CAP: unequipped user for pc=1 ssn=6")
	require.NoError(t, camel.Close())
	x.expect(returned)
}

func TestRetrievedMessageGoesToItsSender(t *testing.T) {
	x := newExchange(t)
	for _, e := range []*sccp.Endpoint{x.start("INAP", at(241)), x.start("CAP", at(146)), x.start("titled", titled(0, "123"))} {
		require.NoError(t, e.Send(sccp.Unitdata{Called: subsystemAt(2, 241), Data: make([]byte, 300)}))
	}
	gone := x.start("gone", at(6))
	require.NoError(t, gone.Send(sccp.Unitdata{Called: subsystemAt(2, 241), Data: []byte{1}}))
	require.NoError(t, gone.Close())
	x.expect(scmg("03 01 0100 00"), "1>2 SCMG 01 01 01 00 00")
	retriever, ok := x.below.user.(mtp3.Retriever)
	require.True(t, ok)
	for _, p := range x.below.sent {
		retriever.Retrieve(p)
	}
	assert.Equal(t, []string{
		"INAP: MTP failure for pc=2 ssn=241", "CAP: MTP failure for pc=2 ssn=241", "titled: MTP failure for pc=2 ssn=241",
	}, x.log)
	assert.EqualValues(t, 1, x.shared.Unclaimed())
}
