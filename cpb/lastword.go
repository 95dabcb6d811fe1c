package cpb

import (
	"slices"

	"github.com/gossf/gossf/inap"
)

// An SCF that has only an announcement left to give may send it in TC-END. The
// association then outlasts its dialogue until the announcement has been played.
// The code calls such an announcement the SCF's "last word".

// playsOut reports whether the SCF has ended the dialogue with announcements
// that it means to be heard: they came in the TC-END, or need nothing more of it.
func (c *Call) playsOut(a *Association) bool {
	r := a.resource
	if r == nil || len(r.queue) == 0 {
		return false
	}
	needsSCF := func(i interaction) bool { return i.play == nil || !i.play.NoReport }
	if !r.lastWord && (slices.ContainsFunc(r.queue, needsSCF) || !r.queue[len(r.queue)-1].DisconnectAllowed) {
		return false
	}
	a.facility = nil
	c.restartTssf(a, a.parties[r.party].segment) // which stops it
	return true
}

// cutsLastWord reports whether op must wait for the announcement before it in a
// TC-END: the SCF has no later chance to send it.
func (a *Association) cutsLastWord(op inap.Argument) bool {
	if r := a.resource; r == nil || !r.lastWord || len(r.queue) == 0 {
		return false
	}
	switch op.(type) {
	case *inap.ReleaseCall:
		return true
	case *inap.Connect, *inap.Continue:
		return !a.accepts(a.home(), op)
	}
	return disconnectsResource(op)
}

func disconnectsResource(op inap.Argument) bool {
	name := op.Operation()
	return name == inap.OpDisconnectForwardConnection || name == inap.OpDisconnectForwardConnectionWithParameter
}

// playedOut carries out the rest of the TC-END. If that leaves the call waiting,
// the announcement was all that the service had for it.
func (c *Call) playedOut(a *Association) {
	rest := a.resource.afterwards
	c.endInteraction(a, a.parties[a.resource.party].segment)
	if len(rest) > 0 && disconnectsResource(rest[0].Argument) {
		rest = rest[1:]
	}
	ok := c.executeAll(a, rest)
	switch {
	case a.state == CSAIdle, c.playsOut(a):
		return
	case !a.suspended():
		c.endInteraction(a, a.home())
	case ok:
		c.releaseCall(a, &inap.ReleaseCall{AllSegments: true})
	default:
		c.fail(a, FaultAborted)
	}
	a.close(End)
}
