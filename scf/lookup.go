package scf

import (
	"github.com/gossf/gossf/inap"
)

// Lookup is a [Service] that answers each call's InitialDP, and so ends its
// dialogue. The call is connected to the number that it returns, or continues as
// dialled if that is zero. An error code other than zero refuses the call.
//
// Like any service it must not block, since other calls wait meanwhile.
type Lookup func(query *inap.InitialDP) (inap.Number, inap.ErrorCode)

// Receive implements [Service].
func (l Lookup) Receive(d *Dialogue, m *Message) {
	for i := range m.Components {
		c := &m.Components[i]
		if query, ok := c.Argument.(*inap.InitialDP); ok {
			d.complain(func() error { return l.answer(d, c.InvokeID, query) })
			break
		}
	}
	d.complain(d.Abort) // if nothing has ended it, the SSF would wait in vain
}

func (l Lookup) answer(d *Dialogue, id inap.InvokeID, query *inap.InitialDP) error {
	switch to, code := l(query); {
	case code != 0:
		return d.Refuse(id, code)
	case to == inap.Number{}:
		return d.Send(&inap.Continue{})
	default:
		return d.Send(&inap.Connect{DestinationRoutingAddress: []inap.Number{to}})
	}
}

// PerCall is a [Service] that makes a new service for each dialogue, and gives
// it all of that dialogue's messages. So a call's state can be plain fields.
type PerCall func() Service

// Receive implements [Service].
func (p PerCall) Receive(d *Dialogue, m *Message) {
	service := p()
	d.HandOver(service)
	service.Receive(d, m)
}
