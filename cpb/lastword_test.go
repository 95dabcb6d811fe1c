package cpb_test

import (
	"testing"
	"time"

	"github.com/gossf/gossf/inap"
)

func TestLastWord_PlaysToItsEnd(t *testing.T) {
	playing := func(r *rig, more ...inap.Argument) *rig {
		r.originate().scfEnd(append([]inap.Argument{ctr, announce(1)}, more...)...).want("resource 1", "play 1", "End")
		return r.wait(time.Minute).want()
	}
	cleared := []string{"no resource 1", "release 1 cause 31", "done"}
	playing(newCS1(t)).played().want(cleared...)
	playing(newNTT(t)).played().want(cleared...)
	playing(newCS1(t), announce(2)).played().want("play 2").played().want(cleared...)
	playing(newCS1(t)).endPlay(1, inap.UnavailableResource).want(cleared...)
	playing(newCS1(t)).release(1, 16).want("no resource 1", "done")
	playing(newCS1(t)).wait(suspension).want("no resource 1", "release 1 cause 41 (timeout)", "done")

	// What would cut it short waits for it.
	playing(newCS1(t), releaseCall(0, 21)).played().want("no resource 1", "release 1 cause 21", "done")
	playing(newCS1(t), dfc, connect(translated)).played().want("no resource 1", "route 2 "+translated)
	playing(newCS1(t), proceed).played().want("no resource 1", "route 2 "+dialled)
	playing(newNTT(t), dfcwp, proceed).played().want("no resource 1", "route 2 "+dialled)
	playing(newCS1(t), dfc, dfc).played().want("no resource 1", "release 1 cause 41 (aborted)", "done")

	// NTT's call goes on meanwhile.
	newNTT(t).originate().scfEnd(ctr, announce(1), proceed).want("resource 1", "play 1", "route 2 "+dialled, "End").
		answer(2).played().want("no resource 1", "join 1 2")
}

func TestLastWord_MayComeBeforeAnEmptyEnd(t *testing.T) {
	last := announce(1)
	last.NoReport, last.DisconnectAllowed = true, true
	newCS1(t).listening().scf(last, resetTimer(1)).scfEnd().want("End").wait(time.Minute).want().
		played().want("no resource 1", "release 1 cause 31", "done")

	// An SCF that still awaited a report has broken off; one that releases means it.
	newCS1(t).listening().scf(announce(1)).scfEnd().want("no resource 1", "release 1 cause 41 (aborted)", "done", "End")
	newCS1(t).listening().scf(last).scfEnd(releaseCall(0, 21)).want("no resource 1", "release 1 cause 21", "done", "End")
}

func TestLastWord_MayBeSeveralAnnouncementsBeforeAnEmptyEnd(t *testing.T) {
	first, last := announce(1), announce(2)
	first.NoReport, last.NoReport, last.DisconnectAllowed = true, true, true
	newCS1(t).listening().scf(first, last).scfEnd().want("End").
		played().want("play 2").played().want("no resource 1", "release 1 cause 31", "done")
}
