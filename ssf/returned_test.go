package ssf_test

import (
	"errors"
	"slices"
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

// returningLink is a network that sends a UDT back as a UDTS while it is broken,
// if the UDT asks for that (Q.714 §4.2).
type returningLink struct {
	mtp3.Link
	clock    *clock.Virtual
	user     mtp3.User
	broken   bool
	returned int
}

func (l *returningLink) Start(user mtp3.User) error {
	l.user = user
	return l.Link.Start(user)
}

func (l *returningLink) Send(p mtp3.Packet) error {
	if !l.broken {
		return l.Link.Send(p)
	}
	const udts, returnOnError, subsystemFailure = 0x0a, 0x80, 3
	if b := slices.Clone(p.Data); b[1]&returnOnError != 0 {
		b[0], b[1], b[2], b[3] = udts, subsystemFailure, b[3]+1, b[2]-1 // the addresses change places
		p.OPC, p.DPC, p.Data = p.DPC, p.OPC, b
		l.returned++
		l.clock.AfterFunc(10*time.Millisecond, func() { l.user.Receive(p) })
	}
	return nil
}

// returning is a prepaid call behind such a network.
type returning struct {
	*returningLink
	call    *ssf.Call
	actions []ssf.Action
	late    []ssf.Unreported
	heard   []string // by the SCF, after the InitialDP
}

func newReturning(t *testing.T) *returning {
	virtual := clock.NewVirtual(time.Unix(0, 0))
	near, far := transport.Pipe(virtual)
	r := &returning{returningLink: &returningLink{Link: near, clock: virtual}}
	config := prepaid
	config.Link, config.Clock, config.Logger, config.Triggers = r.returningLink, virtual, quiet, freephone
	config.OnUnreported = func(id ssf.CallID, u ssf.Unreported) {
		assert.Equal(t, r.call.ID(), id)
		r.late = append(r.late, u)
	}
	node, err := ssf.New(config)
	require.NoError(t, err)
	server, err := scf.New(scf.Config{Link: far, Clock: virtual, Silence: scf.Never, Service: scf.ServiceFunc(func(d *scf.Dialogue, m *scf.Message) {
		if m.Type == tcap.Begin {
			assert.NoError(t, d.Send(ssftest.Arm(ssftest.Notify(inap.ODisconnect, 1)), grant, ssftest.Connect(office)))
		}
	}), Manual: true, Trace: func(m *scf.Message) {
		if !m.Sent && m.Type != tcap.Begin {
			r.heard = append(r.heard, m.String())
		}
	}})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, errors.Join(node.Close(), server.Close())) })
	r.call = node.Originate(freeCall, func(_ *ssf.Call, a ssf.Action) { r.actions = append(r.actions, a) })
	virtual.Advance(0)
	_, err = r.call.Answered(2)
	require.NoError(t, err)
	r.actions, r.broken = nil, true
	return r
}

func TestReturnedReportGoesAgain(t *testing.T) {
	r := newReturning(t)
	require.NoError(t, r.call.ChargingReport(1, "\x01", false))
	r.clock.Advance(5 * time.Second)
	require.NoError(t, r.call.Released(1, 16))
	require.NoError(t, r.call.ChargingReport(1, "\x02", true))
	r.broken = false
	r.clock.Advance(time.Minute)
	assert.Equal(t, []string{"Continue: applyChargingReport", "Continue: eventReportBCSM", "End: applyChargingReport"}, r.heard)
	assert.Len(t, r.actions, 3, "Release, ReportCharging and Done")
	assert.Empty(t, r.late)
}

func TestReportThatKeepsComingBackGoesToTheHost(t *testing.T) {
	r := newReturning(t)
	require.NoError(t, r.call.ChargingReport(1, "\x01", true))
	r.clock.Advance(delivery - time.Second)
	require.Empty(t, r.actions)
	r.clock.Advance(2 * time.Second)
	why := ssf.Reason{Code: "returned-subsystem-failure", Detail: "the network returned our message: subsystem failure"}
	assert.Equal(t, []ssf.Action{
		ssf.Unreported{Key: 100, Request: 1, Report: used("\x01"), Fault: ssf.FaultUnreachable, Reason: why},
		ssf.ServiceLost{Key: 100, Fault: ssf.FaultUnreachable, Reason: why},
	}, r.actions)
	assert.LessOrEqual(t, r.returned, 7, "the tries are ever further apart")
}

func TestLastMessagesComeBackAfterDone(t *testing.T) {
	ended := func(t *testing.T) *returning {
		r := newReturning(t)
		require.NoError(t, r.call.Released(1, 16))
		require.NoError(t, r.call.ChargingReport(1, "\x02", true))
		r.clock.Advance(0)
		require.Equal(t, ssf.Done{}, r.actions[2])
		return r
	}
	t.Run("and go again", func(t *testing.T) {
		r := ended(t)
		r.clock.Advance(5 * time.Second)
		r.broken = false
		r.clock.Advance(time.Minute)
		assert.Equal(t, []string{"Continue: eventReportBCSM", "End: applyChargingReport"}, r.heard)
		assert.Empty(t, r.late)
	})
	t.Run("or to OnUnreported", func(t *testing.T) {
		r := ended(t)
		r.clock.Advance(time.Minute)
		require.Len(t, r.late, 2)
		assert.Equal(t, inap.OpEventReportBCSM, r.late[0].Report.Operation())
		assert.Equal(t, used("\x02"), r.late[1].Report)
		assert.EqualValues(t, 1, r.late[1].Request)
		assert.Len(t, r.actions, 3, "nothing follows Done")
	})
}
