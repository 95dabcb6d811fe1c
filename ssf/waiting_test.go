package ssf_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

func TestCallSegmentClearedWaitsForTheLink(t *testing.T) {
	lab := newLab(t, ssf.Config{Profile: inap.NTT1998, Capabilities: ssf.CanPlay})
	call := lab.Originate(freeCall)
	lab.SCF.Next().Continue(&inap.ConnectToResource{})
	lab.Link.SetAvailable(false)
	require.NoError(t, call.Released(1, 16))
	lab.Advance(time.Second)
	lab.Link.SetAvailable(true)
	assert.Equal(t, "End: callSegmentCleared", lab.SCF.Next().String())
}

func TestAnSCFThatEndsBeforeOurLastReportHasNotFailed(t *testing.T) {
	lab := newLab(t, prepaid)
	call, scf := charged(t, lab)
	lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 2})
	hangUp(t, call, "\x02")
	scf.End()
	assert.Equal(t, ssf.NoFault, ssftest.Action[ssf.Unreported](call).Fault)
	stats := lab.Node.Stats()
	assert.Empty(t, stats.SCFs[0].Failures)
	assert.EqualValues(t, 1, stats.Outcomes[ssf.NoFault])
}

func TestChargingEventThatTheSCFRejectsGoesBackToTheHost(t *testing.T) {
	lab := newLab(t, ssf.Config{Profile: inap.ETSICS1, Capabilities: ssf.CanCharge})
	call := lab.Originate(freeCall)
	lab.SCF.Next().Continue(&inap.RequestNotificationChargingEvent{Events: []inap.ChargingEvent{
		{Type: inap.ChargingEventType{Operator: "\x07"}, MonitorMode: inap.NotifyAndContinue, Leg: 2},
	}}, ssftest.Connect(office))
	require.NoError(t, call.ChargingEvent(2, "\x07", inap.ChargingEventInformation{Operator: "\x01"}))
	event := lab.SCF.Next()
	event.Reject(tcap.MistypedArgument)
	lost := ssftest.Action[ssf.Unreported](call)
	assert.Equal(t, event.Operations[0], lost.Report)
	assert.Equal(t, ssf.FaultRefused, lost.Fault)
}

func TestAuditLeavesAWaitingReportItsTime(t *testing.T) {
	config := prepaid
	config.Timers.Audit = 8 * time.Second
	lab := newLab(t, config)
	call, _ := charged(t, lab)
	lab.Link.SetAvailable(false)
	require.NoError(t, call.ChargingReport(1, "\x01", false))
	lab.Advance(delivery - time.Second)
	lab.Link.SetAvailable(true)
	assert.Equal(t, []inap.Argument{used("\x01")}, lab.SCF.Next().Operations)
	assert.Empty(t, call.Notices())
}
