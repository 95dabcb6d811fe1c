package ssf_test

import (
	"errors"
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

// The tests of this file have a report cross something on its way.

func givenBack(call *ssftest.Call, after late) (all []inap.Argument) {
	for _, n := range call.Notices() {
		if u, ok := n.(ssf.Unreported); ok && u.Report != nil {
			all = append(all, u.Report)
		}
	}
	return append(all, after[call.ID()]...)
}

func billingLab(t *testing.T) (*ssftest.Lab, late) {
	config, after := prepaid, late{}
	config.Capabilities |= ssf.CanCharge | ssf.CanPlay
	config.OnUnreported = after.add
	return newLab(t, config), after
}

type crossingNet struct {
	*returningLink
	node  *ssf.Node
	srv   *scf.Server
	d     *scf.Dialogue
	heard []string
	back  []inap.Argument
}

func newCrossingNet(t *testing.T) *crossingNet {
	virtual := clock.NewVirtual(time.Unix(0, 0))
	near, far := transport.Pipe(virtual)
	r := &crossingNet{returningLink: &returningLink{Link: near, clock: virtual}}
	config := prepaid
	config.Link, config.Clock, config.Logger, config.Triggers = r.returningLink, virtual, quiet, freephone
	config.OnUnreported = func(_ ssf.CallID, u ssf.Unreported) { r.back = append(r.back, u.Report) }
	var err error
	r.node, err = ssf.New(config)
	require.NoError(t, err)
	r.srv, err = scf.New(scf.Config{Link: far, Clock: virtual, Silence: scf.Never, Manual: true, Service: scf.ServiceFunc(func(d *scf.Dialogue, m *scf.Message) {
		if m.Type == tcap.Begin {
			r.d = d
		}
		r.heard = append(r.heard, m.String())
	})})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, errors.Join(r.node.Close(), r.srv.Close())) })
	return r
}

func TestSCFSpeaksWhileAReturnedEndWaits(t *testing.T) {
	for name, tr := range map[string]scf.Transmission{
		"abort": {Type: tcap.Abort}, "end": {Type: tcap.End},
		"activityTest": {Type: tcap.Continue, Components: []scf.Component{scf.Invoke(&inap.ActivityTest{})}},
	} {
		t.Run(name, func(t *testing.T) {
			r := newCrossingNet(t)
			call := r.node.Originate(freeCall, func(_ *ssf.Call, a ssf.Action) {
				if u, ok := a.(ssf.Unreported); ok {
					r.back = append(r.back, u.Report)
				}
			})
			r.clock.Advance(0)
			require.NoError(t, r.d.Send(grant, ssftest.Connect(office)))
			r.clock.Advance(0)
			_, err := call.Answered(2)
			require.NoError(t, err)
			r.broken, r.heard = true, nil
			require.NoError(t, call.Released(1, 16))
			require.NoError(t, call.ChargingReport(1, "\x02", true))
			r.clock.Advance(500 * time.Millisecond) // the TC-END has come back, and waits
			r.broken = false
			require.NoError(t, r.d.Transmit(tr))
			r.clock.Advance(time.Minute)
			delivered := len(r.heard) > 0 && r.heard[len(r.heard)-1] == "End: applyChargingReport"
			assert.Equal(t, [2]bool{tr.Type == tcap.Continue, tr.Type != tcap.Continue}, [2]bool{delivered, len(r.back) == 1}, "the service heard %q, the host got %v", r.heard, r.back)
		})
	}
}

func TestPAbortWhileTheEndWaits(t *testing.T) {
	lab, after := billingLab(t)
	call, d := charged(t, lab)
	d.Forget()
	require.NoError(t, call.ChargingReport(1, "\x01", false)) // leaves; its P-Abort is on the way
	lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 2})
	require.NoError(t, call.Released(1, 16))
	require.NoError(t, call.ChargingReport(1, "\x02", true))
	lab.Advance(time.Minute)
	assert.ElementsMatch(t, []inap.Argument{used("\x01"), used("\x02")}, givenBack(call, after), lab.Flow())
}

func TestErrorCrossesOurEnd(t *testing.T) {
	lab, after := billingLab(t)
	call, _ := charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
	require.NoError(t, call.ChargingReport(1, "\x02", true)) // the credit has run out
	m := lab.SCF.Next()
	require.NoError(t, call.Released(1, 16)) // our TC-END is on its way
	m.Refuse(inap.UnexpectedDataValue)
	lab.Advance(time.Minute)
	assert.Contains(t, givenBack(call, after), used("\x02"), lab.Flow())
}

func TestTwoErrorsInOneMessage(t *testing.T) {
	lab, after := billingLab(t)
	call, d := charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
	require.NoError(t, call.ChargingReport(1, "\x01", false))
	require.NoError(t, call.ChargingReport(1, "\x02", true))
	var raw []byte
	for range 2 {
		var m tcap.Message
		require.NoError(t, m.Decode(lab.SCF.Next().Octets))
		raw = append(raw, 0xa3, 6, 2, 1, byte(m.Components[0].InvokeID), 2, 1, 15)
	}
	d.Raw(tcap.End, raw)
	assert.ElementsMatch(t, []inap.Argument{used("\x01"), used("\x02")}, givenBack(call, after), lab.Flow())
}

var countingFilter = &inap.ActivateServiceFiltering{
	Criteria: inap.Criteria{ServiceKey: inap.Some[inap.ServiceKey](100)}, Charging: "\x01", Counters: 1,
	Interval: inap.Some[inap.Seconds](-1), Duration: inap.Some[inap.Seconds](10),
}

func TestReturnedFilterReportGoesAgain(t *testing.T) {
	r := newCrossingNet(t)
	require.NoError(t, r.srv.Open(at(2), at(1), inap.ETSICS1).Send(countingFilter))
	r.clock.Advance(time.Second)
	r.broken, r.heard = true, nil
	r.clock.Advance(9500 * time.Millisecond)
	require.Equal(t, 1, r.returned)
	r.broken = false
	r.clock.Advance(time.Minute)
	assert.Equal(t, []string{"Begin: serviceFilteringResponse"}, r.heard)
	assert.Empty(t, r.back)
}

func TestFilterReportsItsCountersAtShutdown(t *testing.T) {
	lab, after := billingLab(t)
	lab.SCF.Begin(countingFilter)
	lab.SCF.Next()
	refused(t, lab.Originate(freeCall), ssf.FaultFiltered)
	require.NoError(t, lab.Node.Shutdown(bounded(t)))
	lab.Advance(time.Minute)
	assert.EqualValues(t, 1, ssftest.Operation[*inap.ServiceFilteringResponse](lab.SCF.Next()).Counters[0].Value)
	assert.Empty(t, after)
}

func TestWatchThatFollowsALastAnnouncementEnds(t *testing.T) {
	lab, _ := billingLab(t)
	call := lab.Originate(freeCall)
	play := &inap.PlayAnnouncement{Interaction: inap.Interaction{Information: inap.InformationToSend{Tone: &inap.Tone{ID: 1}}}}
	lab.SCF.Next().Misbehave().End(&inap.ConnectToResource{}, play, &inap.DisconnectForwardConnection{},
		&inap.RequestNotificationChargingEvent{Events: []inap.ChargingEvent{{Type: inap.ChargingEventType{Operator: "\x01"}, Leg: 2, MonitorMode: inap.Interrupted}}},
		ssftest.Connect(office))
	ssftest.Action[ssf.ConnectResource](call)
	require.NoError(t, call.Played(ssftest.Action[ssf.Play](call).Request))
	mode := inap.Transparent
	for _, a := range call.Actions() {
		if w, ok := a.(ssf.WatchCharging); ok {
			mode = w.Mode
		}
	}
	assert.Equal(t, inap.Transparent, mode, lab.Flow())
}

func TestReportThatIsReturnedTwiceKeepsItsPlace(t *testing.T) {
	s := newShaky(t, prepaid)
	call := s.charged()
	s.broken = true
	s.interim(call, "\x01")
	require.NoError(t, call.ChargingReport(1, "\x02", true))
	s.room = 1 // the first goes again and is returned again; the second meets a full queue
	s.clock.Advance(1500 * time.Millisecond)
	s.broken, s.room = false, 100
	s.clock.Advance(time.Minute)
	assert.Equal(t, []inap.Argument{used("\x01"), used("\x02")}, s.heard, "given back: %v", s.back)
}
