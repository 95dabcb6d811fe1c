package dp

import (
	"cmp"
	"slices"
	"time"

	"github.com/gossf/gossf/inap"
)

// gap is one CallGap in force.
type gap struct {
	*inap.CallGap
	target   target
	ends     time.Time // zero for never
	nextPass time.Time
}

// maxGaps bounds what the SCFs can make a node remember.
const maxGaps = 1024

func (g *gap) control() inap.GapControl { return g.Control.Or(inap.SCPOverloaded) }

// Gap sets, replaces or removes a call gap. It reports false if there is no
// room for another.
func (c *Controls) Gap(op *inap.CallGap, now time.Time) bool {
	added := gap{CallGap: op, target: c.targetOf(op.Criteria), ends: endOf(op.Duration, now), nextPass: now.Add(op.Interval.Duration())}
	c.gaps = slices.DeleteFunc(c.gaps, func(g gap) bool {
		return over(g.ends, now) || g.control() == added.control() && g.target.is(added.target)
	})
	if op.Duration == 0 {
		return true
	}
	if len(c.gaps) == maxGaps {
		return false
	}
	c.gaps = append(c.gaps, added)
	// Only the first gap that matches applies: a manual one before an
	// automatic one, and then the most specific.
	slices.SortStableFunc(c.gaps, func(a, b gap) int {
		return cmp.Or(cmp.Compare(b.control(), a.control()), cmp.Compare(b.target.specificity(), a.target.specificity()))
	})
	return true
}

func (t target) specificity() int {
	n := 2 * (t.called.rank() + t.calling.rank() + t.location.rank())
	if t.key.Present {
		n++
	}
	return n
}

// applyGaps returns the gap that the call meets, if any, and whether it passes.
func (c *Controls) applyGaps(call target, now time.Time) (met *gap, passes bool) {
	for i := range c.gaps {
		g := &c.gaps[i]
		if over(g.ends, now) || !g.target.covers(call) {
			continue
		}
		if g.Interval < 0 || now.Before(g.nextPass) {
			return g, false
		}
		g.nextPass = now.Add(g.Interval.Duration())
		return g, true
	}
	return nil, true
}
