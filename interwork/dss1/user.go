package dss1

import (
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/internal/serial"
)

// state is a call state on the network side, with its number in Q.931.
type state uint8

const (
	outgoingProceeding   state = 3
	delivered            state = 4
	present              state = 6
	received             state = 7
	incomingProceeding   state = 9
	active               state = 10
	disconnectIndication state = 12
	releaseRequest       state = 19
)

// user is the side of a call that is on an access: one call reference.
type user struct {
	line      *line
	call      *call // nil once it is being cleared
	reference CallReference
	// terminal is Broadcast until one of several has been awarded an offer.
	terminal Terminal
	state    state
	channel  Channel // zero while the call is waiting or held
	waiting  bool
	timer    serial.Timer
	// callSubject keeps its messages among its call's actions, also once it has left.
	callSubject subject

	// responders are the terminals that have taken a broadcast offer up, and
	// refusal is the best cause of those that have not.
	responders []Terminal
	refusal    inap.CauseIndicators
	// cause is the one that the exchange is clearing with.
	cause inap.CauseIndicators
}

func (l *line) newUser(reference CallReference, terminal Terminal, s state) *user {
	a := l.access
	u := &user{line: l, reference: reference, terminal: terminal, state: s}
	a.users = append(a.users, u)
	a.x.stats.CallReferences++
	return u
}

func (u *user) timers() *Timers { return &u.line.access.x.config.Timers }

func (u *user) send(m Message, about ...subject) {
	m.Terminal, m.Call = u.terminal, u.reference
	u.line.access.send(m, about...)
}

func (u *user) offered() bool {
	return u.state == present || u.state == incomingProceeding || u.state == received
}

// originate serves a user's SETUP, which must have the whole number.
func (a *access) originate(m Message) {
	invokesCall := func(c Component) bool { return c.Kind == Invoke && c.Operation == CCBSCall }
	switch i := slices.IndexFunc(m.Components, invokesCall); {
	case m.Bearer == "":
		a.reply(m, ReleaseComplete, causeElementMissing.Indicators())
	case i >= 0:
		a.ccbsCall(m, m.Components[i])
	case m.To.Digits == "":
		a.reply(m, ReleaseComplete, inap.CauseInvalidNumberFormat.Indicators())
	default:
		l := a.line(m.From)
		m.From = l.callingNumber(m.From)
		if u := l.accept(m); u != nil {
			u.originate(m.BasicCall, m.UserToUser, nil)
		}
	}
}

// callingNumber screens the number that a user gives.
func (l *line) callingNumber(given inap.Number) inap.Number {
	n := inap.National(l.Number)
	n.Screening = inap.NetworkProvided
	if l.has(given) {
		n.Screening = inap.UserProvidedVerified
	}
	if given.Presentation == inap.PresentationRestricted {
		n.Presentation = given.Presentation
	}
	return n
}

// accept gives a SETUP its channel, or refuses it. Neither waits for an SCF. A
// channel that CCBS has reserved is still the user's to call out on.
func (l *line) accept(setup Message) *user {
	channel, cause := l.selectChannel(setup.Channel, false)
	if len(l.access.users) >= maxReferences {
		cause = inap.CauseCongestion
	}
	if cause != 0 {
		l.access.reply(setup, ReleaseComplete, cause.Indicators())
		return nil
	}
	u := l.newUser(setup.Call, setup.Terminal, outgoingProceeding)
	u.channel, u.callSubject = channel, l.access.x.newCallSubject()
	u.send(Message{Type: CallProceeding, Channel: exactly(channel)})
	return u
}

func (u *user) receive(m Message) {
	a := u.line.access
	switch {
	case m.Type == Setup, m.Type == Status:
	case m.Type == Facility:
		a.facility(m)
	case m.Type == StatusEnquiry:
		u.status(m, causeStatusEnquiry)
	case m.Type.clears():
		a.noteRejections(m)
		u.cleared(m)
	case u.offered() && (m.Type == CallProceeding || m.Type == Alerting || m.Type == Connect):
		u.responded(m)
	case m.Type == ConnectAcknowledge && u.state == active:
	case m.Type == Hold:
		u.hold(m)
	case m.Type == Retrieve:
		u.retrieve(m)
	case typeNames[m.Type] == "":
		u.status(m, causeUnknownMessage)
	default:
		u.status(m, causeWrongState)
	}
}

func (u *user) status(about Message, cause inap.Cause) {
	u.line.access.send(Message{
		Type: Status, Terminal: about.Terminal, Call: about.Call, Cause: cause.Indicators(), State: uint8(u.state),
	})
}

// hold frees the channel of an active call (I §6.15).
func (u *user) hold(m Message) {
	switch a := u.line.access; {
	case !u.line.Hold:
		a.reply(m, HoldReject, causeNotSubscribed.Indicators())
	case u.state != active || u.channel == 0:
		a.reply(m, HoldReject, causeWrongState.Indicators())
	default:
		freed := a.channelSubject(u.channel) // its next call waits for the acknowledgement
		u.channel = 0
		u.call.repath()
		u.send(Message{Type: HoldAcknowledge}, freed)
		a.stir()
	}
}

func (u *user) retrieve(m Message) {
	channel, cause := u.line.selectChannel(m.Channel, false)
	if u.state != active || u.channel != 0 {
		cause = causeWrongState
	}
	if cause != 0 {
		u.line.access.reply(m, RetrieveReject, cause.Indicators())
		return
	}
	u.channel = channel
	u.send(Message{Type: RetrieveAcknowledge, Channel: exactly(channel)})
	u.call.repath()
}

// cleared serves the user's DISCONNECT, RELEASE or RELEASE COMPLETE. The first of
// them must have a cause.
func (u *user) cleared(m Message) {
	var complaint inap.CauseIndicators
	if m.Cause == "" && u.call != nil {
		m.Cause, complaint = inap.CauseNormalUnspecified.Indicators(), causeElementMissing.Indicators()
	}
	if u.terminal == Broadcast {
		u.declined(m, complaint)
		return
	}
	u.leave(m.Cause)
	switch {
	case m.Type == Disconnect && u.state != releaseRequest:
		u.cause = complaint
		u.sendRelease()
	case m.Type == Disconnect:
	case m.Type == Release && u.state != releaseRequest: // two RELEASEs answer each other
		u.send(Message{Type: ReleaseComplete, Cause: complaint})
		fallthrough
	default:
		u.end()
	}
}

// leave takes the user out of its call, if it is still in one, and tells the node.
func (u *user) leave(cause inap.CauseIndicators) {
	if c := u.call; c != nil {
		u.call, u.waiting = nil, false
		c.left(u, cause, false)
	}
}

// disconnect begins the exchange's clearing.
func (u *user) disconnect(cause inap.CauseIndicators, components ...Component) {
	u.call, u.waiting, u.cause = nil, false, cause
	if u.terminal == Broadcast {
		u.dismiss(cause)
		u.end()
		return
	}
	u.state = disconnectIndication
	u.send(Message{Type: Disconnect, Cause: cause, Components: components})
	u.line.access.start(&u.timer, u.timers().T305, u.sendRelease)
}

func (u *user) sendRelease() {
	a, release := u.line.access, Message{Type: Release, Cause: u.cause}
	u.state = releaseRequest
	u.send(release)
	a.start(&u.timer, u.timers().T308, func() {
		u.send(release)
		a.start(&u.timer, u.timers().T308, u.end)
	})
}

// end frees the call reference and the channel.
func (u *user) end() {
	a := u.line.access
	u.timer.Stop()
	a.users = without(a.users, u)
	a.x.stats.CallReferences--
	a.stir()
}

// abort ends the user's side through a fault.
func (u *user) abort() {
	if c := u.call; c != nil {
		u.call = nil
		c.failed(u)
	}
	u.end()
}

// The rest makes a user a party.

func (u *user) endpoint() (Endpoint, bool) {
	return Endpoint{Access: u.line.access.id, Channel: u.channel}, u.channel != 0
}

func (u *user) alert(n Notification) {
	u.state = delivered
	u.send(Message{Type: Alerting, Notification: n})
}

func (u *user) answer() {
	u.state = active
	u.send(Message{Type: Connect})
}

func (u *user) release(o outcome) {
	var offer []Component
	if o.completable {
		offer = u.line.retain(u.call.BasicCall)
	}
	u.disconnect(o.cause, offer...)
}
