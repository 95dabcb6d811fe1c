package dss1

import (
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/serial"
)

// requestState is a state of A's network (III §8.2). "Check A" is two, by what
// comes after it.
type requestState uint8

const (
	idle requestState = iota
	requested
	activated
	checkingToRecall
	recalling // "CCBS free"
	calling   // "CCBS call init"
	suspended
	checkingToResume
)

// request is a CCBS request in A's network (III §9.1).
type request struct {
	BasicCall
	line      *line
	link      Link
	reference Reference
	state     requestState
	asked     invocation
	// retain tells that both networks will keep it if B is busy again.
	retain bool

	// check is the CCBSStatusRequest under way, and saidBusy whether a terminal has
	// answered it so.
	check    InvokeID
	saidBusy bool
	// stirred tells that A may have become free since the last check began.
	stirred bool

	// While an SCF holds the CCBS call, B's network may already have moved on.
	call                 *call
	cancelled, freeAgain bool

	lifetime serial.Timer // T-CCBS2
	step     serial.Timer // for the reply, T-CCBS1 or T-CCBS3
}

func (r *request) home() *access { return r.line.access }

func (r *request) timers() *Timers { return &r.home().x.config.Timers }

func (r *request) signal(kind SignalKind) { r.home().x.emit(Signal{Kind: kind, Link: r.link}) }

// active returns the request that a user can name by a reference.
func (a *access) active(reference Reference) *request {
	return first(a.requests, func(r *request) bool { return r.reference == reference && r.state != requested })
}

// refusal says why the line cannot have one more request, if it cannot.
func (l *line) refusal(b BasicCall) (ErrorCode, bool) {
	own := 0
	for _, r := range l.access.requests {
		if r.identical(&l.access.x.plan, b) {
			return CCBSIsAlreadyActivated, true
		}
		if r.line == l {
			own++
		}
	}
	return OutgoingCCBSQueueFull, own == maxRequests || len(l.access.requests) == identifiers
}

// activate serves a CCBSRequest (III §9.1.1).
func (a *access) activate(i invocation) {
	kept := a.retention(i.Linkage.Value)
	switch {
	case !slices.ContainsFunc(a.lines, func(l *line) bool { return l.CCBS }):
		i.refuse(UserNotSubscribed)
		return
	case kept == nil:
		i.refuse(InvalidCallLinkageID)
		return
	}
	if code, refused := kept.line.refusal(kept.BasicCall); refused {
		i.refuse(code)
		return
	}
	inUse := func(r *request) bool { return r.reference == a.lastReference }
	for taken := true; taken; taken = slices.ContainsFunc(a.requests, inUse) {
		a.lastReference = (a.lastReference + 1) % identifiers
	}
	i.Requests, i.call = nil, CallReference{} // the reply outlasts any call
	r := &request{BasicCall: kept.BasicCall, line: kept.line, reference: a.lastReference, state: requested, asked: i}
	r.link, a.requests = a.x.openLink(r), append(a.requests, r)
	a.x.stats.Requests++
	a.x.emit(Signal{Kind: SignalRequest, Link: r.link, BasicCall: r.BasicCall, Retain: a.x.config.RetainRequests})
	a.start(&r.step, r.timers().Reply, r.close)
}

func (r *request) signalled(s Signal) bool {
	switch {
	case r.state == requested && s.Kind == SignalAccept:
		r.accepted(s.Retain)
	case r.state == requested && s.Kind == SignalRefuse:
		r.cancelled = true
		r.deny(s.Denial)
	case s.Kind == SignalCancel:
		r.cancelled = true
		delete(r.home().x.links, r.link)
		if r.state != calling { // otherwise the call's outcome gives the reason
			r.close()
		}
	case s.Kind == SignalFree && r.state == activated:
		r.checkA(checkingToRecall)
	case s.Kind == SignalFree && r.state == calling:
		r.freeAgain = true
	default:
		return false
	}
	return true
}

func (r *request) accepted(retain bool) {
	a := r.home()
	r.enter(activated)
	r.retain = retain && a.x.config.RetainRequests
	result := r.asked.result()
	result.Mode, result.Reference = a.RecallMode, inap.Some(r.reference)
	r.asked.answer(result)
	a.start(&r.lifetime, r.timers().TCCBS2, func() { r.erase(TCCBS2Timeout) })
}

// deny refuses the CCBSRequest for a reason of the network's.
func (r *request) deny(code ErrorCode) {
	if code != LongTermDenial && code != InteractionNotAllowed && code != CallFailureReasonNotBusy {
		code = ShortTermDenial
	}
	r.asked.refuse(code)
	r.end()
}

// enter changes the state. The end of a recall may let another request go on.
func (r *request) enter(s requestState) {
	if r.state == recalling {
		r.home().stir()
	}
	r.state = s
	r.step.Stop()
}

// details is the argument of III §9.1.12.
func (r *request) details() Component {
	c := Component{Mode: r.home().RecallMode, Reference: inap.Some(r.reference), Call: r.BasicCall}
	c.Call.From = inap.Number{}
	return c
}

// ccbsBusy is III §3.21.
func (l *line) ccbsBusy() bool {
	return !l.free() || slices.ContainsFunc(l.access.requests, func(r *request) bool { return r.line == l && r.state == recalling })
}

// checkA asks whether A's terminals are free (III §9.1.10).
func (r *request) checkA(check requestState) {
	r.enter(check)
	r.saidBusy, r.stirred = false, false
	if r.line.ccbsBusy() {
		r.checked(false)
		return
	}
	status := r.details()
	status.Call.To, status.Call.ToSubaddress = inap.Number{}, ""
	r.check = r.line.invoke(CCBSStatusRequest, status)
	r.home().start(&r.step, r.timers().TCCBS1, func() {
		if r.saidBusy {
			r.checked(false)
		} else {
			r.erase(NormalUnspecified) // no terminal is compatible
		}
	})
}

// statusReported serves a result of CCBSStatusRequest. One free terminal is
// enough, so on a multipoint access "busy" waits for T-CCBS1.
func (a *access) statusReported(c Component) {
	r := first(a.requests, func(r *request) bool {
		return r.check == c.InvokeID && (r.state == checkingToRecall || r.state == checkingToResume)
	})
	switch {
	case r == nil:
	case c.Free && !r.line.ccbsBusy():
		r.checked(true)
	case a.Multipoint:
		r.saidBusy = true
	default:
		r.checked(false)
	}
}

// checked goes on from a check of A (III §9.1.5, §9.1.9).
func (r *request) checked(free bool) {
	switch resuming := r.state == checkingToResume; {
	case resuming && free:
		r.enter(activated)
		r.signal(SignalResume)
	case resuming:
		r.enter(suspended)
	case free:
		r.enter(recalling)
		r.line.invoke(CCBSRemoteUserFree, r.details())
		r.home().start(&r.step, r.timers().TCCBS3, func() { r.erase(TCCBS3Timeout) })
	default:
		r.enter(suspended)
		r.line.invoke(CCBSBFree, r.details())
		r.signal(SignalSuspend)
	}
}

// stir notes that a call or a recall has ended, so that A may be free.
func (a *access) stir() {
	for _, r := range a.requests {
		r.stirred = true
	}
}

func (a *access) reviewSuspended() {
	for _, r := range a.requests {
		if r.state == suspended && r.stirred {
			r.checkA(checkingToResume)
		}
	}
}

// ccbsCall serves a SETUP that accepts a recall. The call is made from what was
// retained, whatever the SETUP says (III §9.1.6).
func (a *access) ccbsCall(setup Message, invoke Component) {
	refuse := func(c Component) { a.reply(setup, ReleaseComplete, causeFacilityRejected.Indicators(), c) }
	switch r := a.active(invoke.Reference.Value); {
	case !invoke.Reference.Present:
		refuse(invoke.rejection(MistypedArgument))
	case r == nil:
		refuse(invoke.refusal(InvalidCCBSReference))
	case r.state == calling:
		refuse(invoke.refusal(AlreadyAccepted))
	case r.state != recalling:
		refuse(invoke.refusal(NotReadyForCall))
	default:
		r.recall(setup)
	}
}

func (r *request) recall(setup Message) {
	u := r.line.accept(setup)
	if a := r.home(); a.Multipoint && a.RecallMode == GlobalRecall {
		r.line.invoke(CCBSStopAlerting, Component{Reference: inap.Some(r.reference)})
	}
	if u == nil {
		r.enter(suspended)
		r.signal(SignalSuspend)
		return
	}
	r.enter(calling)
	u.originate(r.BasicCall, setup.UserToUser, r)
}

// callFailed is III §9.1.7.2.
func (r *request) callFailed(busyAgain bool) {
	if !busyAgain || !r.retain || r.cancelled {
		r.erase(BasicCallFailure)
		return
	}
	r.call.request, r.call = nil, nil
	r.enter(activated)
	if r.freeAgain {
		r.freeAgain = false
		r.checkA(checkingToRecall)
	}
}

// erase is III §9.1.8. A CCBS call that is under way goes on as an ordinary one.
func (r *request) erase(reason EraseReason) {
	c := r.details()
	c.Reason = reason
	r.line.invoke(CCBSErase, c)
	r.end()
}

// close ends the request for no reason of A's.
func (r *request) close() {
	if r.state == requested {
		r.deny(ShortTermDenial)
	} else {
		r.erase(NormalUnspecified)
	}
}

func (r *request) end() {
	a := r.home()
	r.enter(idle)
	r.lifetime.Stop()
	if r.call != nil {
		r.call.request = nil
	}
	if !r.cancelled {
		r.signal(SignalCancel)
	}
	a.requests = without(a.requests, r)
	a.x.stats.Requests--
	delete(a.x.links, r.link)
}
