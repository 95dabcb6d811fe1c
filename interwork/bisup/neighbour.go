package bisup

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
)

// neighbour is all that the exchange shares with one adjacent exchange.
type neighbour struct {
	g      *Gateway
	code   mtp3.PointCode
	paths  []*path
	byVPCI map[VPCI]*path // never changes

	associations map[SID]*association
	byRemoteSID  map[SID]*association
	// channels has those in use. One that only awaits its reset maps to nil.
	channels   map[Channel]*association
	procedures map[SID]*procedure
	resets     map[Resource]*procedure
	strays     int
}

func (g *Gateway) newNeighbour(code mtp3.PointCode, paths []VPC) (*neighbour, error) {
	switch {
	case code == g.config.PointCode:
		return nil, errors.New("it is the exchange's own point code")
	case len(paths) == 0:
		return nil, errors.New("it has no path")
	}
	n := &neighbour{
		g: g, code: code, byVPCI: map[VPCI]*path{},
		associations: map[SID]*association{}, byRemoteSID: map[SID]*association{},
		channels: map[Channel]*association{}, procedures: map[SID]*procedure{}, resets: map[Resource]*procedure{},
	}
	for _, given := range paths {
		switch {
		case n.byVPCI[given.VPCI] != nil:
			return nil, fmt.Errorf("VPCI %d is there twice", given.VPCI)
		case given.Assigner > FarEnd, given.Delay < 0:
			return nil, fmt.Errorf("VPCI %d has a bad Assigner or Delay", given.VPCI)
		}
		byDefault := (g.config.PointCode > code) == (given.VPCI%2 == 0)
		p := &path{VPC: given, peer: n, ours: given.Assigner == ThisEnd || given.Assigner == ByPointCode && byDefault}
		n.paths, n.byVPCI[p.VPCI] = append(n.paths, p), p
	}
	return n, nil
}

func (n *neighbour) full() bool {
	return len(n.associations)+len(n.procedures) >= n.g.config.MaxAssociations
}

// takeSID counts on through the whole range, so that a late message is unlikely
// to meet a new owner of its SID. One that is being reset is passed over.
func (n *neighbour) takeSID() SID {
	n.g.associations.Add(1)
	for {
		n.g.lastSID++
		sid := n.g.lastSID
		if n.associations[sid] == nil && n.procedures[sid] == nil && n.resets[Resource{Kind: RemoteSID, SID: sid}] == nil {
			return sid
		}
	}
}

// receive distributes a message by its SIDs (§5.3.2).
func (n *neighbour) receive(m Message) {
	sid := m.Destination.Value
	switch {
	case !m.Destination.Present:
		n.open(m)
	case n.associations[sid] != nil:
		n.associations[sid].receive(m)
	case n.procedures[sid] != nil:
		n.procedures[sid].receive(m)
	default:
		n.stray(m, Resource{Kind: RemoteSID, SID: sid})
	}
}

// open serves the first message of an association.
func (n *neighbour) open(m Message) {
	senders := Resource{Kind: LocalSID, SID: m.Origin.Value}
	if !slices.Contains([]Type{IAM, RSM, BLO, UBL, Unrecognised}, m.Type) {
		n.stray(m, senders)
		return
	}
	v := screen(&m)
	switch {
	case v.treatment == releaseCall && (m.Type == IAM || m.Type == Unrecognised):
		n.send(Message{Type: IAR, Destination: m.Origin, Cause: v.cause})
	case v.treatment >= discardMessage:
		n.notify(m.Origin, v)
	case m.Type == IAM && !m.complete():
		n.resetStray(MissingParameter, senders) // §3.2 (1)(f)
	case m.Type == IAM:
		n.admit(m, v)
	case m.Type != Unrecognised && m.complete(): // §3.10
		n.notify(m.Origin, v)
		n.maintain(m)
	}
}

// stray serves a message that belongs to no association (§3.2 (1)(d)). The
// sender of a last reply has nothing left to reset, and to answer one could go
// on for ever.
func (n *neighbour) stray(m Message, r Resource) {
	if !slices.Contains([]Type{RLC, CFN, RAM, BLA, UBA}, m.Type) {
		n.resetStray(UnexpectedMessage, r)
	}
}

// admit accepts an IAM or refuses it, with no word from an SCF (§2.2.1.2.1,
// §2.3.1).
func (n *neighbour) admit(iam Message, v verdict) {
	n.reclaim(iam.Origin.Value)
	channel, refusal := n.incomingChannel(iam)
	if refusal != 0 {
		n.send(Message{Type: IAR, Destination: iam.Origin, Cause: transit(refusal)})
		return
	}
	a := n.newAssociation(incoming)
	a.know(iam.Origin.Value)
	a.callSubject = n.sidSubject(aboutCall, inap.Some(a.local))
	a.occupy(channel)
	iaa := Message{Type: IAA, Origin: inap.Some(a.local)}
	if !iam.Channel.Present {
		iaa.Channel = a.channel
		iam.Setup.Delay.Value += n.byVPCI[channel.VPCI].Delay // §2.6.1.2.1 (a)
	}
	a.send(iaa)
	n.notify(a.remote, v)
	n.g.begin(a, iam)
}

// reclaim ends the association that has a SID which the neighbour is using
// anew, and so has forgotten.
func (n *neighbour) reclaim(remote SID) {
	if stale := n.byRemoteSID[remote]; stale != nil {
		stale.wipe()
	}
}

// associationsWhere returns those that match in the order of their SIDs, so that
// the same inputs give the same actions.
func (n *neighbour) associationsWhere(match func(*association) bool) []*association {
	var found []*association
	for _, sid := range slices.Sorted(maps.Keys(n.associations)) {
		if a := n.associations[sid]; match(a) {
			found = append(found, a)
		}
	}
	return found
}

func (n *neighbour) close() {
	for _, a := range n.associationsWhere(func(*association) bool { return true }) {
		if c := a.call; c != nil {
			c.close()
		}
		a.end()
	}
	for _, p := range n.procedures {
		p.end()
	}
}
