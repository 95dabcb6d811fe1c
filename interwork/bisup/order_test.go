package bisup_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/bisup"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/tcap"
)

// In these tests r.stall stands for a handler that blocks: while it runs, the
// action that it is inside has not returned.

func concurrent(_ *ssf.Config, config *bisup.Config) { config.Concurrent = true }

func TestABlockedCallCannotUseUpTheBacklogOfAll(t *testing.T) {
	charge := &inap.SendChargingInformation{PartyToCharge: 1, Characteristics: inap.ChargingCharacteristics{NoCharge: inap.Some(true)}}
	r := newRig(t, concurrent, func(node *ssf.Config, _ *bisup.Config) { node.Capabilities = ssf.CanCharge })
	scf := r.asked()
	sent := 1
	r.stall = func() {
		for ; sent < 2000 && r.SCF.Pending() == 0; sent++ {
			scf.Continue(charge)
			r.Advance(time.Second) // so that the SCF's invoke ids come free
		}
	}
	scf.Continue(charge)
	r.Advance(0)
	assert.Equal(t, 1024, sent, "with the early ACM, one more than may wait")
	assert.Equal(t, tcap.Abort, r.SCF.Next().Type)
	assert.Equal(t, "A REL to=100 #41", describe(r.take()[1025]))
}

// secondIAM is A's next call, on a VCI of its path 1.
func secondIAM(vci bisup.VCI) bisup.Message {
	m := iam(ordinary)
	m.Origin, m.Channel = sid(101), channel(1, vci)
	return m
}

func TestASlowHandlerDelaysOnlyItsOwnCall(t *testing.T) {
	r := newRig(t, concurrent)
	r.accepted()
	r.stall = func() {
		r.expect("A ANM to=100")
		r.sends(a, in, rel(16))
		r.sends(b, out, rlc) // which frees the channel, though its actions wait
		r.opens(a, secondIAM(41))
		r.expect("A IAA from=3 to=101", "B IAM from=4 on=1/33 0355550000")
	}
	r.sends(b, out, anm)
	r.expect(parted, "A RLC to=100", "B REL to=200 #16")
	assert.Len(t, r.taken, 1)
}

func TestByDefaultTheHandlerHasOneActionAtATime(t *testing.T) {
	r := newRig(t)
	r.accepted()
	r.stall = func() {
		r.opens(a, secondIAM(41))
		r.expect("A ANM to=100")
	}
	r.sends(b, out, anm)
	r.expect("A IAA from=3 to=101", "B IAM from=4 on=1/33 0355550000")
}

func TestAChannelsNextCallWaitsUntilItIsParted(t *testing.T) {
	r := newRig(t, concurrent)
	r.answered()
	r.stall = func() {
		r.opens(a, secondIAM(40))
		r.expect(parted)
	}
	r.sends(a, in, rel(16))
	r.expect("A RLC to=100", "B REL to=200 #16", "A IAA from=3 to=101", "B IAM from=4 on=1/33 0355550000")
}

func TestAResetsAcknowledgementDoesNotOvertakeTheIAM(t *testing.T) {
	for _, named := range []bisup.Resource{
		{Kind: bisup.LocalSID, SID: out},
		{Kind: bisup.VirtualChannel, Channel: channel(1, 32).Value},
		{Kind: bisup.VirtualPath, Channel: channel(1, 0).Value},
	} {
		r := newRig(t, concurrent)
		r.stall = func() {
			r.Advance(time.Second) // so that the SCF's invoke ids come free
			r.opens(b, bisup.Message{Type: bisup.RSM, Origin: sid(7), Resource: named})
			r.expect("A IAA from=1 to=100", "notice B remotely reset")
		}
		r.opens(a, iam(ordinary))
		r.expect("B IAM from=2 on=1/32 0355550000", "B RAM to=7", "B IAM from=3 on=1/33 0355550000")
	}
}
