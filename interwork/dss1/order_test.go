package dss1_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/dss1"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/tcap"
)

// In these tests r.stall stands for a handler that blocks: while it runs, the
// action that it is inside has not returned.

func concurrent(_ *ssf.Config, config *dss1.Config) { config.Concurrent = true }

func TestABlockedCallCannotUseUpTheBacklogOfAll(t *testing.T) {
	charge := &inap.SendChargingInformation{PartyToCharge: 1, Characteristics: inap.ChargingCharacteristics{NoCharge: inap.Some(true)}}
	r := newRig(t, concurrent, func(node *ssf.Config, _ *dss1.Config) { node.Capabilities = ssf.CanCharge }, serviceFor("0120"))
	r.dials(a, 1, "0120123456")
	r.take()
	scf := r.SCF.Next()
	sent := 1
	r.stall = func() {
		for ; sent < 2000 && r.SCF.Pending() == 0; sent++ {
			scf.Continue(charge)
			r.Advance(time.Second) // so that the SCF's invoke ids come free
		}
	}
	scf.Continue(charge)
	r.Advance(0)
	assert.Equal(t, 1025, sent)
	assert.Equal(t, tcap.Abort, r.SCF.Next().Type)
	assert.Equal(t, "A DISCONNECT own1 #41", describe(r.take()[1025]))
}

func TestASlowHandlerDelaysOnlyItsOwnCall(t *testing.T) {
	r := newRig(t, concurrent)
	r.stall = func() {
		r.Advance(0)
		r.hangsUp(a, own(1)) // which frees B1, though its actions wait
		r.dials(a, 2, other)
		r.expect("A CALL PROCEEDING own2 B2", "out2 setup "+other)
	}
	r.dials(a, 1, remote)
	r.expect("A CALL PROCEEDING own1 B1", "out1 setup "+remote, "A RELEASE own1", "out1 release #16")
}

func TestByDefaultTheHandlerHasOneActionAtATime(t *testing.T) {
	r := newRig(t)
	r.stall = func() {
		r.dials(a, 2, other)
		r.expect()
	}
	r.dials(a, 1, remote)
	r.expect("A CALL PROCEEDING own1 B1", "A CALL PROCEEDING own2 B2", "out1 setup "+remote, "out2 setup "+other)
}

func TestAChannelsNextCallWaitsUntilItIsGivenUp(t *testing.T) {
	r := newRig(t, concurrent, waiting)
	r.engaged()
	r.stall = func() {
		r.dials(b, 2, remote)
		r.expect()
	}
	r.says(b, dss1.Hold, own(1))
	r.expect("B HOLD ACKNOWLEDGE own1", "B CALL PROCEEDING own2 B1", "out2 setup "+remote)
}

func TestAnErasureDoesNotOvertakeItsOffer(t *testing.T) {
	r := newRig(t, concurrent)
	r.dials(a, 1, remote)
	r.take()
	r.stall = func() {
		r.Advance(15 * time.Second)
		r.expect()
	}
	r.releases(out(1), completable)
	r.expect("A DISCONNECT own1 #17 (01) CallInfoRetain linkage=1", "A FACILITY EraseCallLinkageID linkage=1")
}
