package dss1

import (
	"slices"
	"time"

	"github.com/gossf/gossf/inap"
)

// busy returns the cause if the line can neither take a call nor let it wait
// (I §5.2.1.3.1).
func (l *line) busy(c *call) inap.CauseIndicators {
	indicator := byte(ccbsPossible)
	if l.BarCCBS {
		indicator = ccbsNotPossible
	}
	switch {
	case l.access.queue.guards(c.BasicCall):
		return forCaller(inap.CauseNoCircuit, indicator)
	case l.full(), !l.channelFree(c.entry == nil) && l.waitingCalls() >= l.MaxWaiting:
		return forCaller(inap.CauseUserBusy, indicator)
	}
	return ""
}

// offer sends a call's SETUP to a line that is not busy. With no channel to give,
// it is a waiting call (I §5.2.1.3.3).
func (l *line) offer(c *call, from inap.Number) *user {
	a := l.access
	channel, shortage := l.selectChannel(ChannelID{}, true)
	u := l.newUser(a.nextReference(), a.everyone(), present)
	u.call, u.callSubject, u.channel, u.waiting = c, c.subject, channel, shortage != 0

	setup := Message{Type: Setup, BasicCall: c.BasicCall, UserToUser: c.userToUser, Channel: exactly(channel)}
	if u.waiting {
		setup.Channel = ChannelID{None: true}
	}
	if setup.From = from; from.Presentation != inap.PresentationAllowed {
		setup.From, setup.FromSubaddress = inap.Number{Presentation: from.Presentation, Screening: from.Screening}, ""
	}
	u.send(setup)
	a.start(&u.timer, u.timers().T303, func() {
		if u.refusal != "" {
			u.fail(u.refusal, u.refusal)
			return
		}
		u.send(setup)
		u.await(u.timers().T303, inap.CauseNoUserResponding)
	})
	return u
}

// nextReference counts on, so that a terminal's late reply meets no new call.
func (a *access) nextReference() CallReference {
	for {
		a.lastCall = a.lastCall%maxReferences + 1
		next := CallReference{Value: a.lastCall, Incoming: true}
		if a.count(func(u *user) bool { return u.reference == next }) == 0 {
			return next
		}
	}
}

// await gives the called user so long to go on, and then fails the call.
func (u *user) await(d time.Duration, cause inap.Cause) {
	u.line.access.start(&u.timer, d, func() {
		if u.state == present && u.refusal != "" {
			u.fail(u.refusal, u.refusal)
		} else {
			u.fail(inap.CauseTimerExpiry.Indicators(), forCaller(cause))
		}
	})
}

// fail ends an offer, with a cause for each of the two parties.
func (u *user) fail(toUser, toCaller inap.CauseIndicators) {
	u.leave(toCaller)
	u.disconnect(toUser)
}

// responded serves a terminal's CALL PROCEEDING, ALERTING or CONNECT. Only the
// CONNECT's channel counts (I §5.2.1.3.3, option 8).
func (u *user) responded(m Message) {
	if u.terminal == Broadcast && !slices.Contains(u.responders, m.Terminal) {
		u.responders = append(u.responders, m.Terminal)
	}
	switch {
	case m.Type == Connect:
		u.connected(m)
	case m.Type == CallProceeding && u.state == present:
		u.state = incomingProceeding
		u.await(u.timers().T310, inap.CauseNoUserResponding)
	case m.Type == Alerting && u.state != received:
		u.state = received
		u.await(u.timers().T301, inap.CauseNoAnswer)
		var n Notification
		if u.waiting && u.line.NotifyCaller {
			n = CallIsWaiting
		}
		u.call.alerting(n)
	}
}

// connected serves a CONNECT, which is an answer only once it has a channel.
func (u *user) connected(m Message) {
	if u.waiting {
		channel, cause := u.line.selectChannel(m.Channel, true)
		switch {
		case cause != 0 && u.terminal == Broadcast:
			u.line.access.reply(m, Release, cause.Indicators())
			u.withdraw(m.Terminal, forCaller(cause))
			return
		case cause != 0:
			u.fail(cause.Indicators(), forCaller(cause))
			return
		}
		u.channel, u.waiting = channel, false
	}
	u.timer.Stop()
	u.state, u.terminal, u.responders = active, m.Terminal, without(u.responders, m.Terminal)
	u.send(Message{Type: ConnectAcknowledge, Channel: exactly(u.channel)})
	u.dismiss(causeNotSelected.Indicators())
	u.call.answered()
}

// dismiss releases the terminals that have responded in vain. They have no
// channel, so nothing waits for their replies.
func (u *user) dismiss(cause inap.CauseIndicators) {
	for _, t := range u.responders {
		u.line.access.send(Message{Type: Release, Terminal: t, Call: u.reference, Cause: cause})
	}
	u.responders = nil
}

// declined serves one terminal's clearing of a broadcast offer.
func (u *user) declined(m Message, complaint inap.CauseIndicators) {
	switch m.Type {
	case Disconnect:
		u.line.access.reply(m, Release, complaint)
	case Release:
		u.line.access.reply(m, ReleaseComplete, complaint)
	}
	// This may only be the end of a clearing that is already counted.
	if m.Type != ReleaseComplete || complaint == "" || slices.Contains(u.responders, m.Terminal) {
		u.withdraw(m.Terminal, m.Cause)
	}
}

// withdraw takes a terminal out of a broadcast offer, which ends with the last
// that had responded. Until one has, T303 gives the others their time. "Busy"
// outranks "rejected", and that any other cause.
func (u *user) withdraw(t Terminal, cause inap.CauseIndicators) {
	rank := func(c inap.CauseIndicators) int {
		return slices.Index([]inap.Cause{inap.CauseCallRejected, inap.CauseUserBusy}, c.Cause())
	}
	if rank(cause) >= rank(u.refusal) {
		u.refusal = cause
	}
	responded := slices.Contains(u.responders, t)
	if u.responders = without(u.responders, t); responded && len(u.responders) == 0 {
		u.fail(u.refusal, u.refusal)
	}
}
