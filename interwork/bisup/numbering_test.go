package bisup_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/bisup"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

// japan has every call ask the SCF, but for those to 110. The SCF translates 119.
func japan(node *ssf.Config, g *bisup.Config) {
	node.Numbering = ssf.Numbering{Country: "81", TrunkPrefix: "0", Emergency: []string{"110"}}
	node.Triggers[0].Digits, g.EmergencyNumbers = "", []string{"119"}
}

func TestAnEmergencyCallMeetsNoTrigger(t *testing.T) {
	byNumber, byIndicator := iam("110"), iam(ordinary)
	byNumber.Setup.To, byIndicator.Setup.Emergency = inap.International("81110"), true
	for _, m := range []bisup.Message{byNumber, byIndicator} {
		r := newRig(t, japan)
		r.opens(a, m)
		assert.Equal(t, m.Setup.To, r.take()[1].(bisup.Send).Setup.To)
		assert.Zero(t, r.SCF.Pending())
	}
}

func TestAnnexA_2_AnEmergencyNumberInAnyForm(t *testing.T) {
	for digits, want := range map[string]bool{"81119": true, "119": false} {
		r, m := newRig(t, japan), iam("")
		m.Setup.To = inap.International(digits)
		r.opens(a, m)
		r.SCF.Next().End(ssftest.Connect(ordinary))
		assert.Equal(t, want, r.take()[1].(bisup.Send).Setup.Emergency, digits)
	}
}
