package sccp

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/transport/mtp3"
)

// levelsUnder sends an SSC of level 1 at each interval, and notes the status.
func (r *rig) levelsUnder(reports int, interval time.Duration) (levels []mtp3.CongestionLevel) {
	for range reports {
		r.arrive(scmg("06 01 0200 00 01"))
		levels = append(levels, r.Status(scf).Congestion)
		r.time.Advance(interval)
	}
	return levels
}

func TestPersistentSSCRaisesTheLevelStepByStep(t *testing.T) {
	r := newRig(t, Config{})
	assert.Equal(t, []mtp3.CongestionLevel{1, 1, 1, 1}, r.levelsUnder(4, 75*time.Millisecond), "a burst is one report")
	assert.Equal(t, []mtp3.CongestionLevel{1, 2, 2, 2, 3, 3, 3, 3, 3}, r.levelsUnder(9, 300*time.Millisecond))
	r.time.Advance(time.Second)
	assert.Equal(t, []mtp3.CongestionLevel{3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1, 1}, r.levelsUnder(12, 1600*time.Millisecond),
		"rare reports let it fall to their own level")
	r.time.Advance(2 * time.Second)
	assert.Zero(t, r.Status(scf).Congestion)
	assert.Zero(t, r.time.Pending())
}

func TestAnotherUserPartsFailureIsIgnored(t *testing.T) {
	r := newRig(t, Config{})
	r.wire.user.Notify(mtp3.Event{Kind: mtp3.OtherUserPartUnavailable, Destination: 2, Service: mtp3.ISUP})
	assert.Zero(t, r.changes)
	assert.True(t, r.Status(scf).Available)
}
