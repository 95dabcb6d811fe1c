package ssf_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

// crampedLink is a returningLink whose queue has room for only so many messages.
type crampedLink struct {
	returningLink
	room int
}

func (l *crampedLink) Send(p mtp3.Packet) error {
	if l.room == 0 {
		return mtp3.ErrQueueFull
	}
	l.room--
	return l.returningLink.Send(p)
}

// shaky is a node behind such a link, with SCFs that the test speaks for.
type shaky struct {
	crampedLink
	t    *testing.T
	node *ssf.Node

	dialogue *scf.Dialogue      // the newest
	id       tcap.TransactionID // the node's, for that dialogue
	heard    []inap.Argument    // by the SCFs, after the InitialDPs
	back     late               // by the handler, or by OnUnreported
	actions  []ssf.Action
}

func newShaky(t *testing.T, config ssf.Config) *shaky {
	s := &shaky{t: t, back: late{}}
	s.clock, s.room = clock.NewVirtual(time.Unix(0, 0)), math.MaxInt
	near, far := transport.Pipe(s.clock)
	s.Link = near
	config.Link, config.Clock, config.Logger, config.OnUnreported = &s.crampedLink, s.clock, quiet, s.back.add
	if config.Triggers == nil {
		config.Triggers = freephone
	}
	var err error
	s.node, err = ssf.New(config)
	require.NoError(t, err)
	facing := ssftest.Facing(config)
	facing.Link, facing.Clock, facing.Manual, facing.Silence = far, s.clock, true, scf.Never
	facing.Service = scf.ServiceFunc(s.serve)
	server, err := scf.New(facing)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, errors.Join(s.node.Close(), server.Close())) })
	return s
}

func (s *shaky) serve(d *scf.Dialogue, m *scf.Message) {
	if m.Type == tcap.Begin {
		var begin tcap.Message
		require.NoError(s.t, begin.Decode(m.Octets))
		s.dialogue, s.id = d, begin.OTID
		return
	}
	for _, c := range m.Clone().Components {
		if c.Type == tcap.Invoke {
			s.heard = append(s.heard, c.Argument)
		}
	}
}

func (s *shaky) originate(to string) *ssf.Call {
	call := s.node.Originate(ssftest.Setup(callerNumber, to), func(call *ssf.Call, a ssf.Action) {
		s.actions = append(s.actions, a)
		if u, ok := a.(ssf.Unreported); ok && u.Report != nil {
			s.back.add(call.ID(), u)
		}
	})
	s.clock.Advance(0)
	return call
}

// charged places a call with ApplyCharging request 1 open.
func (s *shaky) charged() *ssf.Call {
	call := s.originate(freeNumber)
	s.say(grant, ssftest.Connect(office))
	return call
}

func (s *shaky) say(operations ...inap.Argument) {
	require.NoError(s.t, s.dialogue.Send(operations...))
	s.clock.Advance(0)
}

// dtid codes the node's id for the newest dialogue.
func (s *shaky) dtid() string { return tlv("49", fmt.Sprintf("%08x", s.id.Value())) }

// write sends a TC message that is given in hexadecimal.
func (s *shaky) write(message string) {
	octets, err := hex.DecodeString(message)
	require.NoError(s.t, err)
	require.NoError(s.t, s.dialogue.SendOctets(octets))
	s.clock.Advance(0)
}

func (s *shaky) interim(call *ssf.Call, result inap.Octets) {
	require.NoError(s.t, call.ChargingReport(1, result, false))
}

func (s *shaky) hangUp(call *ssf.Call, result inap.Octets) {
	require.NoError(s.t, call.Released(1, 16))
	require.NoError(s.t, call.ChargingReport(1, result, true))
}

func TestEachOutageHasItsOwnTime(t *testing.T) {
	s := newShaky(t, prepaid)
	call := s.charged()
	for _, result := range []inap.Octets{"\x01", "\x02"} {
		s.broken = true
		s.interim(call, result)
		s.broken = false
		s.clock.Advance(time.Minute)
	}
	assert.Equal(t, []inap.Argument{used("\x01"), used("\x02")}, s.heard)
	assert.Empty(t, s.back)
}

func TestAnEndThatHasWaitedAndIsReturnedGetsNoMoreTime(t *testing.T) {
	s := newShaky(t, prepaid)
	call := s.charged()
	s.room = 0
	s.hangUp(call, "\x02")
	s.clock.Advance(delivery / 2)
	s.room, s.broken = math.MaxInt, true
	s.clock.Advance(delivery/2 + time.Second)
	assert.Equal(t, late{call.ID(): {used("\x02")}}, s.back)
}

func TestAWordFromTheSCFEndsAReturnedReportsPause(t *testing.T) {
	s := newShaky(t, prepaid)
	call := s.charged()
	s.broken = true
	s.interim(call, "\x01")
	s.clock.Advance(100 * time.Millisecond)
	s.broken = false
	s.say(&inap.ActivityTest{})
	assert.Equal(t, []inap.Argument{used("\x01")}, s.heard)
}

func TestReturnedReportsKeepTheirOrderWhenOnlySomeGoAgain(t *testing.T) {
	s := newShaky(t, prepaid)
	call := s.charged()
	s.broken = true
	s.interim(call, "\x01")
	s.interim(call, "\x02")
	s.clock.Advance(5 * time.Millisecond)
	s.interim(call, "\x03")
	s.clock.Advance(5 * time.Millisecond) // the first two are back
	s.broken, s.room = false, 1
	s.say(&inap.ActivityTest{})
	s.clock.Advance(5 * time.Millisecond) // and so is the third
	s.room = math.MaxInt
	s.clock.Advance(delivery)
	assert.Equal(t, []inap.Argument{used("\x01"), used("\x02"), used("\x03")}, s.heard)
}

func TestPAbortSaysNothingOfAReportFromLongAgo(t *testing.T) {
	s := newShaky(t, prepaid)
	s.interim(s.charged(), "\x01")
	s.clock.Advance(delivery + time.Second)
	s.write(tlv("67", s.dtid(), "4a0104")) // resourceLimitation
	assert.EqualValues(t, 1, s.node.Stats().LostServices)
	assert.Empty(t, s.back)
}

// A TC-END has only the SCF's id, and each server chooses its own.
func TestReturnedEndIsBookedToItsOwnServersCall(t *testing.T) {
	config := prepaid
	config.SCFs = map[string]ssf.SCF{"a": {Servers: []ssf.Server{{Address: at(2)}}}, "b": {Servers: []ssf.Server{{Address: at(3)}}}}
	config.Triggers = []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "01", SCF: "a"}, {DP: inap.AnalysedInformation, Digits: "03", SCF: "b"}}
	s := newShaky(t, config)
	const applyCharging, proceed = "a10e020101020123300680013c8101ff", "a10602010202011f"
	var calls []*ssf.Call
	for _, number := range []string{freeNumber, office} {
		calls = append(calls, s.originate(number))
		s.write(tlv("65", "480177", s.dtid(), tlv("6c", applyCharging, proceed)))
	}
	s.broken = true
	s.hangUp(calls[0], "\x01")
	s.hangUp(calls[1], "\x02")
	s.clock.Advance(time.Minute)
	assert.Equal(t, late{calls[0].ID(): {used("\x01")}, calls[1].ID(): {used("\x02")}}, s.back)
}

func TestARefusalShowsTheContextOnOfferWhateverItsDiagnostic(t *testing.T) {
	s := newShaky(t, prepaid)
	s.originate(freeNumber)
	const cap2, rejected, noReasonGiven = "04000001003201", "a203020101", "a305a103020101"
	aare := tlv("61", tlv("a1", tlv("06", cap2)), rejected, noReasonGiven)
	s.write(tlv("67", s.dtid(), tlv("6b", tlv("28", "060700118605010101", tlv("a0", aare)))))
	require.NotEmpty(t, s.actions)
	reason := s.actions[0].(ssf.Release).Reason
	assert.Equal(t, "context-refused", reason.Code)
	assert.Contains(t, reason.Detail, "offers 0.4.0.0.1.0.50.1")
}
