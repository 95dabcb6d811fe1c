package ssf_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

const delivery = 30 * time.Second

var (
	grant   = &inap.ApplyCharging{Characteristics: "\x3c", SendCalculation: true}
	prepaid = ssf.Config{Profile: inap.ETSICS1, Capabilities: ssf.CanApplyCharging}
)

func used(result inap.Octets) *inap.ApplyChargingReport {
	return &inap.ApplyChargingReport{CallResult: result}
}

// charged places an answered call with ApplyCharging request 1 open.
func charged(t *testing.T, lab *ssftest.Lab, events ...inap.BCSMEvent) (*ssftest.Call, ssftest.Dialogue) {
	t.Helper()
	call := lab.Originate(freeCall)
	query := lab.SCF.Next()
	if events != nil {
		query.Continue(ssftest.Arm(events...))
	}
	query.Continue(grant, ssftest.Connect(office))
	require.Len(t, call.Actions(), 2)
	_, err := call.Answered(2)
	require.NoError(t, err)
	return call, query.Dialogue
}

// hangUp ends a charged call, and gives its final report.
func hangUp(t *testing.T, call *ssftest.Call, result inap.Octets) {
	t.Helper()
	require.NoError(t, call.Released(1, 16))
	ssftest.Action[ssf.Release](call)
	require.NoError(t, call.ChargingReport(ssftest.Action[ssf.ReportCharging](call).Request, result, true))
}

func TestReportsWaitForTheLinkInOrder(t *testing.T) {
	lab := newLab(t, prepaid)
	call, _ := charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
	lab.Link.SetAvailable(false)
	require.NoError(t, call.ChargingReport(1, "\x01", false))
	hangUp(t, call, "\x02")
	lab.Advance(delivery - time.Second)
	require.Empty(t, call.Actions(), "Done waits, since the report may come back")
	assert.Equal(t, ssf.Snapshot{From: freeCall.From, To: inap.National(office), Timers: []cpb.TimerSnapshot{{Timer: cpb.DeliveryTimer, Remaining: time.Second}}}, call.Snapshot())
	assert.Equal(t, 1, lab.Node.Stats().WaitingDialogues)

	lab.Link.SetAvailable(true)
	assert.Equal(t, []inap.Argument{used("\x01")}, lab.SCF.Next().Operations)
	assert.Equal(t, "Continue: eventReportBCSM", lab.SCF.Next().String())
	last := lab.SCF.Next()
	assert.Equal(t, tcap.End, last.Type)
	assert.Equal(t, []inap.Argument{used("\x02")}, last.Operations)
	assert.Equal(t, []ssf.Action{ssf.Done{}}, call.Actions())
	assert.Empty(t, call.Notices())
	assert.Zero(t, lab.Node.Stats().WaitingDialogues)
	lab.CheckIdle()
}

func TestReportGoesBackToTheHostAfterALongOutage(t *testing.T) {
	config := prepaid
	config.Triggers = []ssf.Trigger{{DP: inap.AnalysedInformation, Key: 100, ReleaseOnLoss: true}}
	lab := newLab(t, config)
	ended, _ := charged(t, lab)
	up, _ := charged(t, lab)
	lab.Link.SetAvailable(false)
	hangUp(t, ended, "\x02")
	require.NoError(t, up.ChargingReport(1, "\x01", false))
	lab.Advance(delivery - 1)
	require.Empty(t, append(ended.Notices(), up.Notices()...))
	lab.Advance(1)

	why := ssf.Reason{Code: "no-route", Detail: "the destination is unavailable"}
	assert.Equal(t, []ssf.Action{ssf.Unreported{Key: 100, Request: 1, Report: used("\x02"), Fault: ssf.FaultUnreachable, Reason: why}}, ended.Notices())
	assert.Equal(t, []ssf.Action{ssf.Done{}}, ended.Actions())
	assert.Equal(t, []ssf.Action{
		ssf.Unreported{Key: 100, Request: 1, Report: used("\x01"), Fault: ssf.FaultUnreachable, Reason: why},
		ssf.ServiceLost{Key: 100, Fault: ssf.FaultUnreachable, Reason: why},
		ssf.Unreported{Key: 100, Request: 1, Fault: ssf.FaultUnreachable, Reason: why},
	}, up.Notices())
	refused(t, up, ssf.FaultUnreachable)

	stats := lab.Node.Stats()
	assert.Zero(t, stats.OpenDialogues)
	assert.Equal(t, []uint64{3, 1, 2, 2, 0}, []uint64{
		stats.Unreported, stats.LostServices, stats.TimerExpiries["delivery"], stats.Outcomes[ssf.FaultUnreachable], stats.Outcomes[ssf.NoFault],
	})
}

// The call cannot wait as long as its report can.
func TestRequestBehindAnOutageGetsItsTreatmentAfterTssf(t *testing.T) {
	lab := newLab(t, prepaid)
	call, _ := charged(t, lab, ssftest.Request(inap.ODisconnect, 2))
	lab.Link.SetAvailable(false)
	require.NoError(t, call.Released(2, 16))
	require.NoError(t, call.ChargingReport(ssftest.Action[ssf.ReportCharging](call).Request, "\x02", true))
	lab.Advance(5 * time.Second)
	refused(t, call, ssf.FaultUnreachable)
	lab.Link.SetAvailable(true)
	assert.Equal(t, "Continue: applyChargingReport; eventReportBCSM", lab.SCF.Next().String())
	assert.Equal(t, tcap.Abort, lab.SCF.Next().Type)
	assert.Len(t, call.Notices(), 1, "the loss, and no report")
	lab.CheckIdle()
}

func TestSCFsTimeStartsWhenTheRequestHasGone(t *testing.T) {
	lab := newLab(t, prepaid)
	call, _ := charged(t, lab, ssftest.Request(inap.ODisconnect, 2))
	lab.Link.SetAvailable(false)
	require.NoError(t, call.Released(2, 16))
	require.NoError(t, call.ChargingReport(ssftest.Action[ssf.ReportCharging](call).Request, "\x02", true))
	lab.Advance(4 * time.Second)
	lab.Link.SetAvailable(true)
	lab.Advance(4 * time.Second)
	lab.SCF.Next().End(ssftest.Connect(branch))
	assert.Equal(t, ssf.NoFault, ssftest.Action[ssf.Route](call).Fault)
	assert.Equal(t, 4*time.Second, lab.Node.Stats().SCFs[0].Latency.Sum)
}

func TestCloseHandsWaitingReportsBack(t *testing.T) {
	lab := newLab(t, prepaid)
	call, _ := charged(t, lab)
	lab.Link.SetAvailable(false)
	hangUp(t, call, "\x02")
	require.NoError(t, lab.Node.Close())
	lost := ssftest.Action[ssf.Unreported](call)
	assert.Equal(t, used("\x02"), lost.Report)
	assert.Equal(t, ssf.FaultShutdown, lost.Fault)
	assert.Equal(t, []ssf.Action{ssf.Done{}}, call.Actions())
	assert.Zero(t, lab.Node.Stats().OpenDialogues)
}

// The way to the SCF is down, and the way back is not.
func TestSCFSpeaksWhileAReportWaits(t *testing.T) {
	waiting := func(t *testing.T) (*ssftest.Lab, *ssftest.Call, ssftest.Dialogue) {
		lab := newLab(t, prepaid)
		call, scf := charged(t, lab)
		lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 2})
		hangUp(t, call, "\x02")
		return lab, call, scf
	}
	t.Run("an activity test does not cost it", func(t *testing.T) {
		lab, call, scf := waiting(t)
		scf.Continue(&inap.ActivityTest{})
		assert.Zero(t, lab.Node.Stats().StrayMessages)
		lab.Link.Inject(mtp3.Event{Kind: mtp3.Resume, Destination: 2})
		assert.Equal(t, "End: applyChargingReport", lab.SCF.Next().String())
		assert.Empty(t, call.Notices())
	})
	t.Run("an abort sends it back", func(t *testing.T) {
		lab, call, scf := waiting(t)
		scf.Abort()
		assert.Equal(t, ssf.FaultAborted, ssftest.Action[ssf.Unreported](call).Fault)
		assert.Equal(t, []ssf.Action{ssf.Done{}}, call.Actions())
		lab.CheckIdle()
	})
	t.Run("an end sends it back, from a call that is up", func(t *testing.T) {
		lab := newLab(t, prepaid)
		call, scf := charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
		lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 2})
		require.NoError(t, call.ChargingReport(1, "\x02", true))
		scf.End()
		assert.Equal(t, used("\x02"), ssftest.Action[ssf.Unreported](call).Report)
		assert.Empty(t, call.Notices())
		lab.CheckIdle()
	})
}

func TestADialogueKeepsOnlySoMuchDuringAnOutage(t *testing.T) {
	lab := newLab(t, prepaid)
	call, _ := charged(t, lab)
	lab.Link.SetAvailable(false)
	for range 70 {
		require.NoError(t, call.ChargingReport(1, "\x01", false))
	}
	hangUp(t, call, "\x02")
	lab.Link.SetAvailable(true)
	assert.Equal(t, 64+1, lab.SCF.Pending(), "the last report always has room")
	assert.Len(t, call.Notices(), 6)
}

func TestReportThatTheSCFRefusesGoesBackToTheHost(t *testing.T) {
	lab := newLab(t, prepaid)
	call, _ := charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
	require.NoError(t, call.ChargingReport(1, "\x01", false))
	require.NoError(t, call.ChargingReport(1, "\x02", true))
	lab.SCF.Next()
	lab.SCF.Next().Refuse(inap.UnexpectedDataValue)
	lost := ssftest.Action[ssf.Unreported](call)
	assert.Equal(t, used("\x02"), lost.Report)
	assert.Equal(t, inap.UnexpectedDataValue, lost.Reason.Refusal)
	assert.Equal(t, ssf.FaultRefused, ssftest.Action[ssf.ServiceLost](call).Fault)
	assert.Empty(t, call.Notices())
}

// late records what comes to Config.OnUnreported.
type late map[ssf.CallID][]inap.Argument

func (l late) add(id ssf.CallID, u ssf.Unreported) { l[id] = append(l[id], u.Report) }

func TestReportsToAnSCFThatHasRestartedGoBackToTheHost(t *testing.T) {
	config, after := prepaid, late{}
	config.OnUnreported = after.add
	lab := newLab(t, config)

	call, scf := charged(t, lab, ssftest.Request(inap.ODisconnect, 2))
	require.NoError(t, call.ChargingReport(1, "\x01", false))
	lab.SCF.Next()
	scf.Forget()
	require.NoError(t, call.ChargingReport(1, "\x02", false))
	require.NoError(t, call.ChargingReport(1, "\x03", true))
	lost := ssftest.Action[ssf.Unreported](call)
	assert.Equal(t, used("\x03"), lost.Report)
	assert.Equal(t, "p-abort-unrecognizedTransactionID", lost.Reason.Code)
	assert.Equal(t, late{call.ID(): {used("\x02")}}, after, "the second P-Abort finds the dialogue gone")

	// A TC-END gets no P-Abort, but the message before it does.
	lab = newLab(t, config)
	clear(after)
	call, scf = charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
	scf.Forget()
	require.NoError(t, call.Released(1, 16))
	require.NoError(t, call.ChargingReport(1, "\x04", true))
	lab.Advance(0)
	assert.Equal(t, late{call.ID(): {used("\x04")}}, after)

	// The SCF's own TC-END has crossed ours.
	lab = newLab(t, config)
	clear(after)
	call, scf = charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
	require.NoError(t, call.Released(1, 16))
	lab.SCF.Next()
	require.NoError(t, call.ChargingReport(1, "\x04", true))
	scf.End()
	assert.Equal(t, late{call.ID(): {used("\x04")}}, after)

	// An audit that finds the dialogue lost says nothing of older reports.
	lab = newLab(t, config)
	call, scf = charged(t, lab, ssftest.Notify(inap.ODisconnect, 1))
	require.NoError(t, call.ChargingReport(1, "\x05", true))
	lab.Advance(0)
	scf.Forget()
	lab.Advance(20 * time.Minute)
	ssftest.Action[ssf.ServiceLost](call)
	assert.Empty(t, call.Notices())
}

func TestFilterReportWaitsForTheLink(t *testing.T) {
	config, after := ssf.Config{Profile: inap.ETSICS1}, late{}
	config.OnUnreported = after.add
	lab := newLab(t, config)
	outage := func(d time.Duration) {
		lab.SCF.Begin(&inap.ActivateServiceFiltering{
			Criteria: inap.Criteria{ServiceKey: inap.Some[inap.ServiceKey](100)}, Charging: "\x01", Counters: 1,
			Interval: inap.Some[inap.Seconds](-1), Duration: inap.Some[inap.Seconds](10),
		})
		lab.SCF.Next()
		lab.Link.SetAvailable(false)
		lab.Advance(10*time.Second + d)
		lab.Link.SetAvailable(true)
		lab.Advance(time.Second)
	}
	outage(delivery - time.Second)
	ssftest.Operation[*inap.ServiceFilteringResponse](lab.SCF.Next())
	require.Empty(t, after)
	outage(delivery)
	require.Zero(t, lab.SCF.Pending())
	require.Len(t, after[0], 1)
}
