package isup_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/isup"
	"github.com/gossf/gossf/ssf"
)

func japan(_ *isup.Config, n *ssf.Config) {
	n.Numbering = ssf.Numbering{Country: "81", TrunkPrefix: "0", InternationalPrefix: "010", Emergency: []string{"110", "119"}}
}

func TestATriggerMatchesEachFormOfTheCalledNumber(t *testing.T) {
	for _, called := range []string{freephone, "8310 2110325406", "0310 21103254f6", "8410 182110325406"} { // 120123456, with ST, with 81
		x := newExchange(t, japan)
		x.from(a, iam(called))
		assert.EqualValues(t, 100, initialDP(x.SCF.Next()).ServiceKey, called)
	}
	newExchange(t, japan).from(a, iam("8410 212055051000"), "B IAM to=12025550010", "A = B")
}

func TestAnEmergencyCallMeetsNoTrigger(t *testing.T) {
	const indicator = "d701 01"
	subscriber := admitting(isup.Admission{Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Key: 5}}})
	newExchange(t, japan, subscriber).from(a, iam("0310 11f9"), "B IAM to=119F", "A = B")

	x := newExchange(t, japan, subscriber)
	require.NoError(t, x.hand(a, iam(ordinary, indicator)))
	assert.Zero(t, x.SCF.Pending())
	assert.Equal(t, isup.IAM, messageOf(x.take()[0]).Type)

	x = newExchange(t, subscriber) // with no emergency numbers, the indicator gives only priority
	x.from(a, iam(ordinary, indicator))
	assert.EqualValues(t, 5, initialDP(x.SCF.Next()).ServiceKey)
}

func TestASAMCompletesAnEmergencyNumber(t *testing.T) {
	x := newExchange(t, japan, admitting(isup.Admission{Role: isup.Terminating}))
	x.from(a, iam("0310 11"))
	initialDP(x.SCF.Next())
	x.from(a, "02 0200 02 80 09", "B IAM to=119", "A = B")
}
