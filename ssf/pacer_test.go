package ssf

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// Every other hook has read the clock half a second before its turn comes.
func TestDialogueRateHoldsWhenHooksArePreempted(t *testing.T) {
	limit, admitted := newAdmission(Limits{Dialogues: 1, DialogueRate: 100}), 0
	for n := range 10_000 {
		now := time.Unix(1, 0).Add(time.Duration(n) * time.Millisecond)
		if limit.admit(now.Add(-time.Duration(n%2)*time.Second/2), 0, false) == nil {
			admitted++
		}
	}
	assert.InDelta(t, 1000+10, admitted, 1)
}
