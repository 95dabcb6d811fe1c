package dss1

// subject is something that an action concerns. With Config.Concurrent, only
// the actions that share a subject wait for each other. The zero value is none.
type subject struct {
	kind     subjectKind
	incoming bool // of a link or a call reference
	access   AccessID
	id       uint64
}

type subjectKind uint8

const (
	aboutCall subjectKind = iota + 1
	aboutLink
	aboutReference // on any of the access's terminals, since an offer goes to them all
	aboutChannel   // which passes from one call to the next
	aboutMessages  // all that go to the access
)

func (x *Exchange) newCallSubject() subject {
	x.lastCall++
	return subject{kind: aboutCall, id: x.lastCall}
}

func (l Link) subject() subject { return subject{kind: aboutLink, incoming: l.Incoming, id: l.ID} }

func (e Endpoint) subject() subject {
	switch {
	case e.Link.ID != 0:
		return e.Link.subject()
	case e.Channel != 0:
		return subject{kind: aboutChannel, access: e.Access, id: uint64(e.Channel)}
	}
	return subject{}
}

func (a *access) channelSubject(c Channel) subject {
	return Endpoint{Access: a.id, Channel: c}.subject()
}

func (x *Exchange) post(a Action, group subject, about ...subject) {
	x.backlog.Post(func() { x.config.Handler(a) }, group, about...)
}

// emit sends a signal that belongs to no call: a refusal, or one of CCBS.
func (x *Exchange) emit(s Signal) { x.post(s, subject{}, s.Link.subject()) }

func (c *call) emit(s Signal) { c.x.post(s, subject{}, s.Link.subject(), c.subject) }

func (c *call) emitPath() {
	c.x.post(c.path, subject{}, c.subject, c.path.Caller.subject(), c.path.Called.subject())
}

func (c *call) emitService(s Service) {
	var at Endpoint
	if c.caller != nil { // otherwise its channel may be another call's by now
		at, _ = c.caller.endpoint()
	}
	c.x.post(s, subject{}, c.subject, at.subject())
}

// send sends a message, which concerns its call and any subjects given. One with
// the dummy call reference is CCBS's, and keeps its place among all the access's
// messages: what it offers or asks depends on the calls
// that the terminals believe they have.
func (a *access) send(m Message, about ...subject) {
	action, all := Send{Access: a.id, Message: m}, subject{kind: aboutMessages, access: a.id}
	if m.Call.Value == 0 {
		a.x.post(action, subject{}, all)
		return
	}
	var call, channel subject
	if u := a.find(m); u != nil {
		call, channel = u.callSubject, a.channelSubject(u.channel)
	}
	reference := subject{kind: aboutReference, incoming: m.Call.Incoming, access: a.id, id: uint64(m.Call.Value)}
	a.x.post(action, all, append([]subject{reference, call, channel}, about...)...)
}
