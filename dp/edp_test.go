package dp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// A legEvent heads a row or column of tables 6-7 and 6-8. Leg 1 is the caller.
type legEvent struct {
	dp  inap.DP
	leg inap.LegID
}

func TestTable6_7_OriginatingImplicitDisarming(t *testing.T) {
	checkDisarming(t, []legEvent{
		{inap.OCalledPartyBusy, 2}, {inap.ONoAnswer, 2}, {inap.OAnswer, 2},
		{inap.ODisconnect, 1}, {inap.ODisconnect, 2}, {inap.OAbandon, 1},
	}, []string{
		"###.#.", // 5
		"###.#.", // 6
		"XX#..X", // 7
		"...#.#", // 9, controlling
		"###.#.", // 9, passive
		"...#.#", // 10
	})
}

func TestTable6_8_TerminatingImplicitDisarming(t *testing.T) {
	checkDisarming(t, []legEvent{
		{inap.TBusy, 2}, {inap.TNoAnswer, 2}, {inap.TAnswer, 2},
		{inap.TDisconnect, 2}, {inap.TDisconnect, 1}, {inap.TAbandon, 1}, {inap.FacilitySelectedAndAvailable, 2},
	}, []string{
		"####..#", // 13
		"####..#", // 14
		"XX#..X.", // 15
		"####..#", // 17, controlling
		"....##.", // 17, passive
		"....##.", // 18
		"......#", // 26
	})
}

// checkDisarming arms every event and meets each in turn. A dot is an event
// that stays armed. Our copy of the standard gives each row's marks but not
// their columns, which follow from §6.3.6 and the note to figure 8-3.
func checkDisarming(t *testing.T, events []legEvent, rows []string) {
	for _, mode := range []inap.MonitorMode{edpR, edpN} {
		for row, met := range events {
			var legs [3]dp.EDPs
			for _, e := range events {
				legs[e.leg].Arm(inap.BCSMEvent{EventType: e.dp, MonitorMode: mode})
			}
			legs[1].Met(met.dp, met.leg == 1)
			legs[2].Met(met.dp, met.leg == 2)
			for column, e := range events {
				want := unarmed
				if rows[row][column] == '.' {
					want = mode
				}
				assert.Equal(t, want, legs[e.leg].Mode(e.dp), "%v after %v", e, met)
			}
		}
	}
}

func TestClause11_55_3_TheLastArmingStands(t *testing.T) {
	var e dp.EDPs
	e.Arm(inap.BCSMEvent{EventType: inap.ONoAnswer, MonitorMode: edpR, ApplicationTimer: inap.Some[inap.Seconds](20)})
	e.Arm(inap.BCSMEvent{EventType: inap.OAnswer, MonitorMode: edpN})
	assert.Equal(t, inap.DPs(inap.ONoAnswer), e.Requests())
	assert.Equal(t, inap.Some[inap.Seconds](20), e.NoAnswerTimer())

	e.Arm(inap.BCSMEvent{EventType: inap.ONoAnswer, MonitorMode: edpN})
	assert.Zero(t, e.Requests())
	assert.False(t, e.NoAnswerTimer().Present)

	e.Arm(inap.BCSMEvent{EventType: inap.ONoAnswer, MonitorMode: unarmed})
	assert.Equal(t, inap.DPs(inap.OAnswer), e.Armed())
}

func TestClause12_13_OnlyNoAnswerTakesATimer(t *testing.T) {
	rules := inap.TTC.Procedures()
	for event, want := range map[inap.DP]inap.ErrorCode{
		inap.ONoAnswer: 0, inap.TNoAnswer: 0, inap.OAnswer: inap.UnexpectedParameter,
	} {
		_, code := dp.Leg(inap.BCSMEvent{EventType: event, ApplicationTimer: inap.Some[inap.Seconds](5)}, &rules)
		assert.Equal(t, want, code, "%v", event)
	}
}

// One that stayed armed would keep its dialogue open for the whole call.
func TestAnswerDisarmsEveryFailureToSetUp(t *testing.T) {
	for failure, answer := range map[inap.DP]inap.DP{inap.RouteSelectFailure: inap.OAnswer, inap.PresentationFailure: inap.TAnswer} {
		var e dp.EDPs
		e.Arm(inap.BCSMEvent{EventType: failure, MonitorMode: edpR})
		e.Met(answer, true)
		assert.Zero(t, e.Armed(), "%v", failure)
	}
}
