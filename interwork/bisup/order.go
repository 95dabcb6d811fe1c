package bisup

import (
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
)

// subject is something that an action concerns. With Config.Concurrent, only
// the actions that share a subject wait for each other. The zero value is none.
type subject struct {
	kind      subjectKind
	neighbour mtp3.PointCode
	sid       SID
	channel   Channel
}

type subjectKind uint8

const (
	aboutCall     subjectKind = iota + 1 // named by the SID of its incoming side
	aboutOurSID                          // an association, as this end names it
	aboutPeersSID                        // and as the neighbour does
	aboutChannel                         // which passes from one call to the next
	aboutMessages                        // all that go to the neighbour
	aboutNotices                         // all about the neighbour
)

func (c Connection) subject() subject {
	return subject{kind: aboutChannel, neighbour: c.Neighbour, channel: c.Channel}
}

func (n *neighbour) subject(kind subjectKind) subject { return subject{kind: kind, neighbour: n.code} }

func (n *neighbour) sidSubject(kind subjectKind, sid inap.Optional[SID]) subject {
	if !sid.Present {
		return subject{}
	}
	return subject{kind: kind, neighbour: n.code, sid: sid.Value}
}

// resourceSubject is the subject of a resource, as this end would name it in a
// message. A whole path stands for all the neighbour's messages, since an IAM
// that leaves the channel to the neighbour may end up on any path.
func (n *neighbour) resourceSubject(r Resource) subject {
	switch r.Kind {
	case RemoteSID:
		return n.sidSubject(aboutOurSID, inap.Some(r.SID))
	case LocalSID:
		return n.sidSubject(aboutPeersSID, inap.Some(r.SID))
	case VirtualChannel:
		return Connection{n.code, r.Channel}.subject()
	case VirtualPath:
		return n.subject(aboutMessages)
	}
	return subject{}
}

// mirrored turns a resource of the neighbour's naming into this end's.
func mirrored(r Resource) Resource {
	switch r.Kind {
	case RemoteSID:
		r.Kind = LocalSID
	case LocalSID:
		r.Kind = RemoteSID
	}
	return r
}

// subjects are those of an association's messages.
func (a *association) subjects() [3]subject {
	all := [3]subject{a.callSubject, a.peer.sidSubject(aboutOurSID, inap.Some(a.local))}
	if a.channel.Present {
		all[2] = a.connection().subject()
	}
	return all
}

func (g *Gateway) emit(a Action, group subject, about ...subject) {
	g.backlog.Post(func() { g.config.Handler(a) }, group, about...)
}

// send sends a message, which concerns what it names and any subjects given.
func (n *neighbour) send(m Message, about ...subject) {
	all := append(make([]subject, 0, 6),
		n.sidSubject(aboutOurSID, m.Origin), n.sidSubject(aboutPeersSID, m.Destination))
	if m.Type == RSM || m.Type == BLO || m.Type == UBL {
		all = append(all, n.resourceSubject(m.Resource))
	}
	n.g.emit(Send{To: n.code, Message: m}, n.subject(aboutMessages), append(all, about...)...)
}

func (n *neighbour) report(event Event, r Resource) {
	n.g.emit(Notice{Neighbour: n.code, Event: event, Resource: r}, subject{}, n.subject(aboutNotices))
}

func (c *call) emitPath() {
	c.g.emit(c.path, subject{}, c.subject, c.path.Caller.subject(), c.path.Called.subject())
}

func (c *call) emitService(s Service) {
	var channel subject
	if c.in != nil { // otherwise it may be another call's by now
		channel = c.caller.subject()
	}
	c.g.emit(s, subject{}, c.subject, channel)
}
