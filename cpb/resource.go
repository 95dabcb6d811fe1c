package cpb

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/inap"
)

// resource is a party's connection to the switch's own specialized resource
// (CS-1, NTT). The host plays and listens; the queue and the rules are here.
type resource struct {
	party    slot
	queue    []interaction // the first is running
	playing  RequestID     // zero while the host plays nothing
	input    input
	scfsTurn bool // the SCF has all it asked for, so Tssf runs

	// These are for a dialogue that the SCF has ended; see lastword.go.
	lastWord   bool          // an announcement came in the TC-END
	afterwards []Instruction // what followed it there
}

// interaction is a PlayAnnouncement or a PromptAndCollectUserInformation.
type interaction struct {
	*inap.Interaction
	Instruction
	play   *inap.PlayAnnouncement
	prompt *inap.PromptAndCollectUserInformation
}

// maxInteractions bounds a resource's queue.
const maxInteractions = 16

func (c *Call) connectResource(a *Association, op *inap.ConnectToResource) inap.ErrorCode {
	i, ok := a.slotOf(cmp.Or(op.Leg, inap.Leg1))
	id := a.parties[i].segment
	switch {
	case !ok:
		return inap.UnknownLegID
	case !a.accepts(id, op), a.resource != nil, a != c.associations[len(c.associations)-1]:
		return inap.UnexpectedComponentSequence
	case c.legs[i].status != joined:
		return inap.TaskRefused
	}
	c.part()
	a.resource = &resource{party: i, scfsTurn: true}
	c.startSuspension(a, a.segment(id))
	if a.segment(id).state.suspended() {
		c.setState(a, id, WaitingForEndOfUserInteraction)
	}
	c.act(ConnectResource{Leg: c.legs[i].id, Address: op.Address, Indicators: op.ServiceInteractionIndicators})
	return 0
}

// hasResource reports whether a party is connected to a resource.
func (c *Call) hasResource() bool {
	return slices.ContainsFunc(c.associations, func(a *Association) bool { return a.resource != nil })
}

// enqueue takes an announcement or a prompt, to run after those before it.
func (c *Call) enqueue(a *Association, next interaction) inap.ErrorCode {
	r := a.resource
	switch {
	case r == nil:
		return inap.UnexpectedComponentSequence
	case next.Leg != 0 && next.Leg != a.parties[r.party].id:
		return inap.UnknownLegID
	case next.prompt != nil && next.prompt.Collect.Minimum > next.prompt.Collect.Maximum:
		return inap.UnexpectedDataValue
	case next.prompt != nil && next.prompt.Collect.Minimum > a.longestReply():
		return inap.ParameterOutOfRange
	case len(r.queue) == maxInteractions:
		return inap.UnavailableResource
	}
	r.lastWord = r.lastWord || a.ending && next.play != nil
	if r.queue = append(r.queue, next); len(r.queue) == 1 {
		c.startInteraction(a)
	}
	return 0
}

func (c *Call) startInteraction(a *Association) {
	r := a.resource
	r.scfsTurn, r.input = false, input{}
	c.restartTssf(a, a.parties[r.party].segment)
	c.prompt(a, false)
}

// prompt has the host play what the running interaction has to say.
func (c *Call) prompt(a *Association, help bool) {
	r := a.resource
	running := r.queue[0]
	if help || !running.Information.IsZero() {
		r.playing = c.newRequest()
		c.act(Play{
			Request: r.playing, Leg: c.legs[r.party].id, Information: running.Information,
			Times:      timesToPlay(running.Information, a.profile.Procedures().RepeatsAfterFirst),
			Collecting: running.prompt != nil, Help: help, AnswerAllowed: running.AnswerAllowed,
		})
	}
	if running.prompt != nil && (r.playing == 0 || running.prompt.TimeFromPromptStart) {
		r.input.awaitFirst(running.prompt, c.step.Now)
	}
}

func timesToPlay(information inap.InformationToSend, afterFirst bool) int {
	switch inband := information.Inband; {
	case inband == nil:
		return 1
	case afterFirst:
		return int(inband.Repetitions) + 1
	case inband.Repetitions == 0 && !inband.Duration.Present:
		return 1
	default:
		return int(inband.Repetitions)
	}
}

func (c *Call) stopPlaying(r *resource) {
	if r.playing != 0 {
		c.act(StopPlaying{Request: r.playing, Leg: c.legs[r.party].id})
		r.playing = 0
	}
}

// Played reports that a [Play] has run to its end or, with an error code, that
// the host could not carry it out.
func (c *Call) Played(s *Step, request RequestID, failure inap.ErrorCode) error {
	a, err := c.find(func(a *Association) bool { return a.resource != nil && request != 0 && a.resource.playing == request })
	if err != nil {
		return err
	}
	c.enter(s)
	defer c.leave()
	r := a.resource
	r.playing = 0
	switch running := r.queue[0]; {
	case failure != 0:
		c.failInteraction(a, failure)
	case running.play != nil:
		c.announced(a)
	case r.input.ends == 0:
		r.input.awaitFirst(running.prompt, s.Now)
	}
	return nil
}

// announced ends the running announcement.
func (c *Call) announced(a *Association) {
	running := a.resource.queue[0]
	if !running.play.NoReport {
		c.queue(a, Component{Kind: Invoke, Argument: &inap.SpecializedResourceReport{}, Linked: inap.Some(running.InvokeID)})
	}
	c.nextInteraction(a, !running.play.NoReport, running.DisconnectAllowed)
}

// failInteraction ends the running interaction with an error. The resource
// stays connected, for the SCF to decide.
func (c *Call) failInteraction(a *Association, code inap.ErrorCode) {
	c.answerWith(a, a.resource.queue[0].Instruction, code)
	c.nextInteraction(a, true, false)
}

// answerWith returns an error, if the profile lets the operation have it.
func (c *Call) answerWith(a *Association, in Instruction, code inap.ErrorCode) {
	if op := in.Argument.Operation(); a.profile.Allows(op, code) {
		c.returnError(a, in.InvokeID, op, inap.Error{Code: code})
	}
}

func (c *Call) nextInteraction(a *Association, answered, disconnect bool) {
	r := a.resource
	c.stopPlaying(r)
	a.finished, r.input, r.scfsTurn = inap.Some(r.queue[0].InvokeID), input{}, answered
	r.queue = slices.Delete(r.queue, 0, 1)
	switch id := a.parties[r.party].segment; {
	case a.ended && (disconnect || len(r.queue) == 0):
		c.playedOut(a)
	case disconnect:
		c.endInteraction(a, id)
	case len(r.queue) > 0:
		c.startInteraction(a)
	default:
		c.restartTssf(a, id)
	}
}

// disconnectResource has the host part the party from its resource, if it has
// one. What is queued is discarded.
func (c *Call) disconnectResource(a *Association) {
	if r := a.resource; r != nil {
		a.resource = nil
		c.act(DisconnectResource{Leg: c.legs[r.party].id})
	}
}

// disconnectResourceLeg carries out DisconnectForwardConnectionWithParameter.
func (c *Call) disconnectResourceLeg(a *Association, op *inap.DisconnectForwardConnectionWithParameter) inap.ErrorCode {
	r := a.resource
	switch {
	case r == nil:
		return inap.UnexpectedComponentSequence
	case op.Leg != 0 && op.Leg != a.parties[r.party].id:
		return inap.UnknownLegID
	}
	c.endInteraction(a, a.parties[r.party].segment)
	return 0
}
