package cpb_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// onTranslated is a second service, for the number that the first one gives.
var onTranslated = dp.Trigger{DP: inap.AnalysedInformation, Digits: "035", Key: 7}

func TestCharging_TheHostsTimeRunsFromTheFirstRelease(t *testing.T) {
	r := newCS1(t).prepaid(request(inap.ODisconnect, 2)).answer(2).release(2, 16).want("report request 1")
	r.wait(tssf-time.Second).release(1, 16).want()
	assert.Contains(t, r.wait(time.Second).effects(), "unreported request 1 (timeout)")
}

func TestCharging_ASlowReportSparesTheNextConnectionsRequest(t *testing.T) {
	r := newCS1(t).prepaid(request(inap.OCalledPartyBusy, 2)).release(2, 17).want("report request 1")
	r.scf(apply, connect(translated)).want("apply 1 request 2", "route 2 "+translated)
	r.wait(tssf).want("unreported request 1 (timeout)", "Continue: notify oCalledPartyBusy 2")
	r.final(2).want("End: applyChargingReport")
}

func TestLoss_AnotherServicesReportIsNotGivenBack(t *testing.T) {
	strict := onTranslated
	strict.ReleaseOnLoss = true
	r := newCS1(t, freephone, strict).originate().scf(oDisconnects, connect(translated)).scf(oDisconnects, proceed)
	r.answer(2).abort().want("lost 7 (aborted)", "release 1 cause 41 (aborted)", "release 2 cause 41 (aborted)", "done",
		"End: notify oDisconnect 1", "#2 Abort")
}

// The first service makes the called party leg 3. To the second it is leg 2.
func TestChargingEvent_NamesTheLegAsItsSCFDoes(t *testing.T) {
	r := newRig(t, freephone, onTranslated).originate().scf(connectLeg(3, translated))
	r.scf(watch(2, inap.BackwardCallIndicatorsEvent), oDisconnects, proceed).want("route 3 " + translated)
	r.charging(3, "", inap.ChargingEventInformation{BackwardCallIndicators: "\x16\x14"}).want("#2 Continue: eventNotificationCharging")
	assert.Equal(t, inap.Leg2, r.sent().(*inap.EventNotificationCharging).Leg)
}
