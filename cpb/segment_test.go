package cpb_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// outcome delivers one message, and names the state that it leaves a segment
// in, or the error that its last operation gets.
func (r *rig) outcome(id inap.SegmentID, ops ...inap.Argument) string {
	for _, n := range r.scf(ops...).step.Notes {
		if n.Kind == cpb.Refused {
			require.Equal(r.t, ops[len(ops)-1].Operation(), n.Operation)
			return n.Error.String()
		}
	}
	return stateNames[r.segment(id).State]
}

// blank is an empty cell of table 8-3.
const blank = "unexpectedComponentSequence"

// These operations apply to a leg's segment, so none can address state j.
func TestTable8_3_OperationsOnOneSegment(t *testing.T) {
	// Each column is reached in the message that brings the operation, which
	// is the only way to address a lone segment in Idle.
	columns := [4][]inap.Argument{
		{connect(translated)},               // a: Idle
		{},                                  // c: Waiting for Instructions
		{etc(1)},                            // e: Waiting for End of Temporary Connection
		{oDisconnects, connect(translated)}, // f: Monitoring
	}
	for _, row := range []struct {
		op   inap.Argument
		want [4]string
	}{
		{connect(translated), [...]string{blank, "idle", blank, blank}},
		{proceed, [...]string{blank, "idle", blank, blank}},
		{dfcLeg(1), [...]string{blank, blank, "waiting", blank}},
		{dfc, [...]string{blank, blank, "waiting", blank}},
		{etc(1), [...]string{blank, "temporary", blank, blank}},
		{watch(2, inap.BackwardCallIndicatorsEvent), [...]string{blank, "waiting", blank, blank}},
		{arm(notify(inap.OAnswer, 2)), [...]string{blank, "waiting", blank, blank}},
		{freeOfCharge(1), [...]string{blank, "waiting", blank, blank}},
		// The table's row is for the new segment; this is §11.77.3.1.
		{itc(2), [...]string{blank, "waiting", blank, blank}},
		// The table has only state c, but §11.49.1 allows any phase.
		{releaseCall(0, 16), [...]string{"idle", "idle", "idle", "idle"}},
	} {
		for i, column := range columns {
			got := newRig(t).originate().outcome(1, append(column, row.op)...)
			assert.Equal(t, row.want[i], got, "%v in state %c", row.op.Operation(), "acef"[i])
		}
	}
	assert.Equal(t, "monitoring", newRig(t).originate().outcome(1, oDisconnects, connect(translated)), "note 3")
	assert.Equal(t, "monitoring", newRig(t).originate().outcome(1, oDisconnects, proceed), "note 3")
}

// Where a state rules out every view that the operation allows, §11.36.3.2
// and §11.38.3.2 give taskRefused.
func TestTable8_3_OperationsBetweenSegments(t *testing.T) {
	const refused = "taskRefused"
	// Segment 2 has the caller in each state, beside leg 2 on hold in segment 3.
	var (
		idle = func(r *rig) *rig {
			return r.bothAlone().scf(arm(inap.BCSMEvent{EventType: inap.ODisconnect, MonitorMode: inap.Transparent, Leg: 1}), connectLeg(3, translated))
		}
		monitoring = func(r *rig) *rig { return r.bothAlone().scf(connectLeg(3, translated)).answer(3) }
		temporary  = func(r *rig) *rig { return r.bothAlone().scf(etc(1)) }
		// Segment 1 has both legs, beside a connection reserved in segment 2.
		bothLegs = func(ops ...inap.Argument) func(*rig) *rig {
			return func(r *rig) *rig { return r.originate().scf(itc(2)).accept(2).scf(ops...).answer(2) }
		}
	)
	for _, cell := range []struct {
		stage   func(*rig) *rig
		segment inap.SegmentID
		state   string
		op      inap.Argument
		want    string
	}{
		// MergeCallSegments, target.
		{idle, 2, "idle", merge(3, 2), refused},
		{(*rig).bothAlone, 2, "waiting", merge(3, 2), "waiting"},
		{temporary, 2, "temporary", merge(3, 2), refused},
		{monitoring, 2, "monitoring", merge(3, 2), refused},
		{(*rig).calledMoved, 2, "reserving", merge(1, 2), "temporary"},
		// MergeCallSegments, source.
		{idle, 2, "idle", merge(2, 3), blank},
		{(*rig).bothAlone, 2, "waiting", merge(2, 3), "idle"},
		{temporary, 2, "temporary", merge(2, 3), refused},
		{monitoring, 2, "monitoring", merge(2, 3), blank},
		{(*rig).calledMoved, 2, "reserving", merge(2, 1), refused},
		// MoveLeg, target.
		{idle, 2, "idle", move(2, 2), refused},
		{(*rig).bothAlone, 2, "waiting", move(2, 2), refused},
		{temporary, 2, "temporary", move(2, 2), refused},
		{monitoring, 2, "monitoring", move(2, 2), refused},
		{(*rig).reservedAtAnswer, 2, "reserving", move(2, 2), "temporary"},
		// MoveLeg, source. A segment in state j has no leg to name.
		{bothLegs(connect(translated)), 1, "idle", move(2, 2), blank},
		{(*rig).reservedAtAnswer, 1, "waiting", move(2, 2), "waiting"},
		{func(r *rig) *rig { return r.reservedAtAnswer().scf(etc(1)) }, 1, "temporary", move(2, 2), blank},
		{bothLegs(oDisconnects, connect(translated)), 1, "monitoring", move(2, 2), blank},
		{(*rig).reserved, 1, "monitoring", move(2, 2), blank}, // before answer: table 6-11, note 1
		// ReleaseCall and InitiateTemporaryConnections.
		{(*rig).reserved, 2, "reserving", releaseCall(2, 16), "idle"},
		{(*rig).originate, 2, "idle", itc(2), "reserving"},
		{(*rig).reservedAtAnswer, 2, "reserving", itc(2), refused},
		// Notes 1 and 9.
		{(*rig).reservedAtAnswer, 1, "waiting", proceed, blank},
		{temporary, 2, "temporary", dfc, refused},
	} {
		t.Run(fmt.Sprint(cell.op.Operation(), " ", cell.state), func(t *testing.T) {
			r := cell.stage(newRig(t))
			require.Equal(t, cell.state, stateNames[r.segment(cell.segment).State])
			assert.Equal(t, cell.want, r.outcome(cell.segment, cell.op))
		})
	}
}

// The TDP-R row is TestTable6_6_ThroughACall: a trigger makes a new segment.
func TestTable8_3_Events(t *testing.T) {
	const event = inap.BackwardCallIndicatorsEvent
	// Segment 1 is in the column's state, beside a connection in segment 2
	// that keeps the dialogue open. Segment 2 is itself the column of state j.
	stage := func(ops ...inap.Argument) func(*rig) *rig {
		return func(r *rig) *rig { return r.originate().scf(watch(1, event), itc(2)).accept(2).scf(ops...).accept(1) }
	}
	columns := [5]struct {
		stage   func(*rig) *rig
		segment inap.SegmentID
	}{
		{stage(connect(translated)), 1},
		{stage(), 1},
		{stage(etc(1)), 1},
		{stage(oDisconnects, connect(translated)), 1},
		{stage(etc(1)), 2},
	}
	// A cell is the new state, with a + if the SCF is told.
	for name, row := range map[string]struct {
		input func(*rig, inap.SegmentID) *rig
		want  [5]string
	}{
		"Tssf": {
			func(r *rig, _ inap.SegmentID) *rig { return r.wait(tssf) },
			[...]string{"idle", "idle+", "temporary", "monitoring", "reserving"},
		},
		"release from the resource": {
			func(r *rig, id inap.SegmentID) *rig { return r.releaseTemporary(id, 16) },
			[...]string{"idle", "waiting", "waiting", "monitoring", "idle+"},
		},
		"charging event": { // state j has no leg, so the report is segment 1's
			func(r *rig, _ inap.SegmentID) *rig {
				return r.charging(1, "", inap.ChargingEventInformation{BackwardCallIndicators: "\x16\x14"})
			},
			[...]string{"idle", "waiting+", "temporary+", "monitoring+", "reserving+"},
		},
	} {
		for i, column := range columns {
			r := row.input(column.stage(newRig(t)), column.segment)
			got := stateNames[r.segment(column.segment).State]
			if len(r.step.Messages) > 0 {
				got += "+"
			}
			assert.Equal(t, row.want[i], got, "%s in state %c", name, "acefj"[i])
		}
	}

	// A release condition ends a segment in state j, and no longer in e or c.
	newRig(t).calledMoved().release(1, 16).wantSegments("cs3 Passive_SRF temporary")
	newRig(t).calledMoved().scf(dfcLeg(2)).release(1, 16).wantSegments("cs3 On_Hold waiting")

	// EDP-R and EDP-N, in state f. In states c and e only a release can
	// happen, which is tables 8-1 and 8-2.
	newRig(t).routed(request(inap.OAnswer, 2)).answer(2).wantSegments("cs1 Stable_2_Party waiting")
	newRig(t).routed(notify(inap.OAnswer, 2)).answer(2).want("Continue: notify oAnswer 2").wantSegments("cs1 Stable_2_Party monitoring")
	newRig(t).originate().scf(arm(notify(inap.OAnswer, 2)), proceed).answer(2).want("End: notify oAnswer 2")
}

func TestTable8_1_Abandon(t *testing.T) {
	abandon := arm(notify(inap.OAbandon, 1))
	newRig(t).originate().release(1, 16).want("done", "End")
	newRig(t).originate().scf(abandon).release(1, 16).want("done", "End: notify oAbandon 1")
	newRig(t).originate().scf(etc(1)).release(1, 16).want("release cs1", "done", "End")
	newRig(t).originate().scf(abandon, etc(1)).release(1, 16).want("release cs1", "done", "End: notify oAbandon 1")
	newRig(t).routed().release(1, 16).want("release 2 cause 16", "done", "End")
	newRig(t).presented(notify(inap.TAbandon, 1)).release(1, 16).want("release 2 cause 16", "done", "End: notify tAbandon 1")
	newRig(t).forwarded(notify(inap.TAbandon, 1)).release(1, 16).want("release 2 cause 16", "done", "End: notify tAbandon 1")
}

func TestTable8_2_Disconnect(t *testing.T) {
	newRig(t).atAnswer().release(1, 16).want("release 2 cause 16", "Continue: notify oDisconnect 1")
	newRig(t).atAnswer().scf(etc(1)).release(2, 16).want("release 1 cause 16", "release cs1", "Continue: notify oDisconnect 2")
	newRig(t).presented().answer(2).release(2, 16).want("release 1 cause 16", "Continue: notify tDisconnect 2")
	newRig(t).forwarded().answer(2).release(1, 16).want("release 2 cause 16", "Continue: notify tDisconnect 1")
	newRig(t).originate().scf(arm(notify(inap.ODisconnect, 2)), proceed).answer(2).
		release(1, 16).want("release 2 cause 16", "done", "End")
}

func TestClause8_2_ResumeCounter(t *testing.T) {
	t.Run("each request needs a Continue", func(t *testing.T) {
		r := newRig(t).originate()
		r.scfs[0].OweResumption()
		r.wait(tssf - 1).scf(proceed).want().wait(tssf - 1).wantSegments("cs1 Originating_Setup waiting")
		r.scf(proceed).want("route 2 "+dialled, "End")
	})
	t.Run("Connect clears the count", func(t *testing.T) {
		r := newRig(t).originate()
		r.scfs[0].OweResumption()
		r.scf(arm(request(inap.OAnswer, 2)), connect(translated)).answer(2).scf(proceed).want("join 1 2", "End")
	})
	t.Run("CPH operations do not add to it", func(t *testing.T) {
		newRig(t).bothAlone().scf(merge(2, 3)).scf(proceed).wantSegments("cs3 Stable_2_Party monitoring")
	})
}

func TestClause8_2_AnErrorDiscardsTheRestOfItsMessage(t *testing.T) {
	r := newRig(t).originate()
	r.scf(freeOfCharge(1), dfc, connect(translated)).
		want("charge 1", "Continue: disconnectForwardConnection unexpectedComponentSequence")
	r.scf(connect(translated)).want("route 2 "+translated, "End")
}

func TestClause8_2_AnOperationWithoutErrorsEndsItsSegment(t *testing.T) {
	newRig(t).routed().scf(proceed).want("lost 100 (protocol)", "Abort").answer(2).want()
	newRig(t).bothAlone().scf(proceed).
		want("release 1 cause 41 (protocol)", "Continue: released cs2 reason 2").wantSegments("cs3 On_Hold waiting")
}

func TestClause8_2_2_Tssf(t *testing.T) {
	timedOut := []string{"release 1 cause 41 (timeout)", "done", "Abort"}
	t.Run("aborts the last segment", func(t *testing.T) {
		newRig(t).originate().wait(tssf - 1).want().wait(1).want(timedOut...)
	})
	t.Run("restarts with each operation", func(t *testing.T) {
		for _, op := range []inap.Argument{oDisconnects, freeOfCharge(1), watch(1, inap.BackwardCallIndicatorsEvent)} {
			newRig(t).originate().wait(tssf - 1).scf(op).wait(tssf - 1).want().wait(1).want(timedOut...)
		}
	})
	t.Run("runs on through a refusal and an activity test", func(t *testing.T) {
		r := newRig(t).originate().wait(tssf - 1)
		r.scf(ping).want("Continue: activityTest ok").refuses(dfc, inap.UnexpectedComponentSequence)
		r.wait(1).want(timedOut...)
	})
	t.Run("starts when a temporary connection ends", func(t *testing.T) {
		newRig(t).originate().scf(etc(1)).wait(2 * tssf).want().scf(dfc).wait(tssf - 1).want().wait(1).want(timedOut...)
	})
	t.Run("is one for each segment", func(t *testing.T) {
		r := newRig(t).bothAlone().wait(time.Second).scf(freeOfCharge(1))
		r.wait(tssf-time.Second).want("release 2 cause 41 (timeout)", "Continue: released cs3 reason 1")
		r.wait(time.Second - 1).want().wait(1).want(append([]string{"lost 100 (timeout)"}, timedOut...)...)
	})
}

func TestSuspensionIsBounded(t *testing.T) {
	newRig(t).originate().scf(etc(1)).wait(suspension-1).want().
		wait(1).want("release cs1", "release 1 cause 41 (timeout)", "done", "Abort")

	r := newRig(t).originate()
	for range suspension/(tssf/2) - 1 {
		r.wait(tssf / 2).want().scf(oDisconnects)
	}
	r.wait(tssf/2).want("release 1 cause 41 (timeout)", "done", "Abort")

	// A forgotten reservation goes, and the call stays.
	newRig(t).reserved().wait(suspension).
		want("release cs2", "release cs3", "Continue: released cs2 reason 1", "Continue: released cs3 reason 1").
		wantSegments("cs1 Originating_Setup monitoring")
}

func TestClause8_2_1_3_Tack(t *testing.T) {
	const report = "Continue: notify oDisconnect 1"
	reported := func() *rig { return newRig(t).routed().answer(2).release(1, 16).want("release 2 cause 16", report) }

	r := reported()
	assert.Equal(t, cpb.CSAWaitingForAcknowledgement, r.snapshot().Associations[0].State)
	r.scfEnd().want("done", "End") // E10

	r = reported()
	first := r.sent()
	r.wait(tack - 1).want().wait(1).want(report) // e9
	assert.Equal(t, first, r.sent())
	r.wait(tack-1).want().wait(1).want("lost 100 (timeout)", "done", "Abort") // e11

	reported().wait(tack).scfEnd().want("done", "End")
	reported().abort().want("lost 100 (aborted)", "done", "Abort")
	reported().scf(releaseCall(0, 16), ping).want("Continue: activityTest ok").wait(tack).want(report)
}

func TestClause8_2_ReleaseWithReservedConnections(t *testing.T) {
	const reservations = "released cs2 reason 3, released cs3 reason 3"
	t.Run("i, abandon reported", func(t *testing.T) {
		newRig(t).originate().scf(itc(2, 3), arm(notify(inap.OAbandon, 1))).release(1, 16).
			want("release cs2", "release cs3", "done", "End: notify oAbandon 1, "+reservations)
	})
	t.Run("i, abandon not armed", func(t *testing.T) {
		newRig(t).reserved().release(1, 16).
			want("release 2 cause 16", "release cs2", "release cs3", "done", "End: released cs1 cause 16, "+reservations)
	})
	t.Run("ii, the called side fails", func(t *testing.T) {
		newRig(t).reserved().release(2, 17).
			want("release 1 cause 17", "release cs2", "release cs3", "done", "End: released cs1 cause 17, "+reservations)
	})
	t.Run("iii, Tssf", func(t *testing.T) {
		newRig(t).reservedAtAnswer().wait(tssf).want("release 1 cause 41 (timeout)", "release 2 cause 41 (timeout)",
			"release cs2", "release cs3", "done", "End: released cs1 reason 1, "+reservations)
	})
	t.Run("iv, disconnect before the legs are moved", func(t *testing.T) {
		newRig(t).reservedAtAnswer().release(1, 16).
			want("release 2 cause 16", "release cs2", "release cs3", "Continue: notify oDisconnect 1, "+reservations)
		newRig(t).reservedAtAnswer().release(2, 16).
			want("release 1 cause 16", "release cs2", "release cs3", "Continue: notify oDisconnect 2, "+reservations).
			scfEnd().want("done", "End")
	})
	t.Run("v, disconnect during the announcements", func(t *testing.T) {
		newRig(t).bothListening().release(1, 16).
			want("release cs2", "Continue: notify oDisconnect 1").wantSegments("cs3 Passive_SRF temporary")
		newRig(t).bothListening().release(2, 16).
			want("release cs3", "Continue: notify oDisconnect 2").wantSegments("cs2 Controlling_SRF temporary").
			wait(2*tack).want().release(1, 16).want("release cs2", "Continue: notify oDisconnect 1").scfEnd().want("done", "End")
	})
}
