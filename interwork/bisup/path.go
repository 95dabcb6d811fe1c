package bisup

import (
	"errors"
	"slices"

	"github.com/gossf/gossf/inap"
)

// path is a virtual path and its state.
type path struct {
	VPC
	peer *neighbour
	ours bool // this end assigns

	locallyBlocked, remotelyBlocked bool
	// blocking is the BLO or UBL that awaits its acknowledgement.
	blocking *procedure
}

// resetting returns the reset of the whole path, if one is under way.
func (p *path) resetting() *procedure { return p.peer.resets[wholePath(p.VPCI)] }

// takes reports whether a new call may use the path (§3.3).
func (p *path) takes(s *Setup) bool {
	blocked := p.locallyBlocked || p.remotelyBlocked
	return p.resetting() == nil && (!blocked || s.Category.Value == inap.CategoryTest)
}

// assign takes a channel on the first of this end's paths that has room
// (§2.1.2.2). If limited, a path that would make the delay too long has none.
func (n *neighbour) assign(s *Setup, limited bool) (Channel, inap.Cause) {
	shortage := causeNoVCI
	for _, p := range n.paths {
		switch {
		case !p.ours || !p.takes(s):
		case limited && s.MaxDelay > 0 && s.Delay.Value+p.Delay > s.MaxDelay:
			shortage = causeResourceUnavailable
		default:
			channel, cause := p.assign(s)
			if cause == 0 {
				return channel, 0
			}
			if cause != causeNoVCI { // any other says more
				shortage = cause
			}
		}
	}
	return Channel{}, shortage
}

var errPanicked = errors.New("the host panicked")

func (p *path) assign(s *Setup) (Channel, inap.Cause) {
	n, channel, err := p.peer, Channel{VPCI: p.VPCI}, errPanicked
	n.g.ask(func() { channel.VCI, err = n.g.config.Resources.Assign(n.code, p.VPCI, *s) })
	switch {
	case errors.Is(err, ErrNoVCI):
		return channel, causeNoVCI
	case errors.Is(err, ErrNoBandwidth):
		return channel, causeNoCellRate
	case err != nil:
		return channel, causeResourceUnavailable
	case n.inUse(channel): // the host's mistake must not join two calls
		return channel, n.misassigned(inap.Some(channel))
	}
	return channel, 0
}

func (n *neighbour) inUse(c Channel) bool {
	_, used := n.channels[c]
	return used
}

// free returns a channel to service. The host gets it back only once it has had
// the channel's last action, or it could assign it to a call that would then
// wait for that action.
func (n *neighbour) free(c Channel) {
	delete(n.channels, c)
	if !n.byVPCI[c.VPCI].ours {
		return
	}
	g, connection := n.g, Connection{n.code, c}
	if g.backlog.Pending(connection.subject()) == 0 {
		g.giveBack(connection)
		return
	}
	g.backlog.Post(func() {
		g.lock.Lock()
		defer g.lock.Unlock()
		g.giveBack(connection)
	}, subject{}, connection.subject())
}

func (g *Gateway) giveBack(c Connection) { g.ask(func() { g.config.Resources.Free(c) }) }

// incomingChannel finds the channel of an IAM, or the cause for its IAR.
func (n *neighbour) incomingChannel(iam Message) (Channel, inap.Cause) {
	channel := iam.Channel.Value
	switch {
	case n.full():
		return channel, causeResourceUnavailable
	case !iam.Channel.Present && slices.ContainsFunc(n.paths, func(p *path) bool { return p.ours }):
		return n.assign(iam.Setup, false)
	case !n.mayAssign(iam.Channel):
		return channel, n.misassigned(iam.Channel)
	case !n.byVPCI[channel.VPCI].takes(iam.Setup):
		return channel, causeNoVCI
	}
	return channel, 0
}

// outgoingChannel takes a channel for an IAM. With neither a channel nor a
// cause, the neighbour is to assign one (§2.1.2.1, §2.3.2).
func (n *neighbour) outgoingChannel(s *Setup) (inap.Optional[Channel], inap.Cause) {
	var none inap.Optional[Channel]
	if n.full() || s.MaxDelay > 0 && s.Delay.Value > s.MaxDelay {
		return none, causeResourceUnavailable
	}
	channel, shortage := n.assign(s, true)
	switch {
	case shortage == 0:
		return inap.Some(channel), 0
	case slices.ContainsFunc(n.paths, func(p *path) bool { return !p.ours && p.takes(s) }):
		return none, 0
	}
	return none, shortage
}

// mayAssign reports whether the neighbour has named a channel that is its to
// give, and is free (§2.1.2.3).
func (n *neighbour) mayAssign(c inap.Optional[Channel]) bool {
	p := n.byVPCI[c.Value.VPCI]
	return c.Present && p != nil && !p.ours && !n.inUse(c.Value)
}

func (n *neighbour) misassigned(c inap.Optional[Channel]) inap.Cause {
	var r Resource
	if c.Present {
		r = Resource{Kind: VirtualChannel, Channel: c.Value}
	}
	n.report(AssignmentFailure, r)
	return causeAssignmentFailure
}
