package scf

import (
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/tcap"
)

// componentPortion is the tag around a message's components (Q.773).
const componentPortion = ber.Application | 12

// noteRawInvokes remembers the invocations among raw components, as far as they
// can be read. Their ids are the sender's choice, so TCAP does not track them.
func (d *Dialogue) noteRawInvokes(raw []byte) {
	b, message := ber.Open(nil, ber.Application|ber.Tag(tcap.Unidirectional))
	b, portion := ber.Open(b, componentPortion)
	var m tcap.Message
	if m.Decode(ber.Close(ber.Close(append(b, raw...), portion), message)) != nil {
		return
	}
	for _, c := range m.Components {
		if c.Type != tcap.Invoke {
			continue
		}
		if d.rawInvokes == nil {
			d.rawInvokes = map[tcap.InvokeID]bool{}
		}
		d.rawInvokes[c.InvokeID] = true
		op, _ := d.profile.Lookup(inap.Code(c.Code)) // zero if it is unknown
		*d.invoked(inap.InvokeID(c.InvokeID)) = op.Operation
	}
}

// repliesToRaw returns, by position, the received components that answer a raw
// invocation or are linked to one. TCAP would refuse them for their unknown id.
func (d *Dialogue) repliesToRaw(components []tcap.Component) map[int]tcap.Component {
	if len(d.rawInvokes) == 0 {
		return nil
	}
	replies := map[int]tcap.Component{}
	for i, c := range components {
		if c.Type == tcap.Invoke && c.Linked && d.rawInvokes[c.LinkedID] || c.Type != tcap.Invoke && d.rawInvokes[c.InvokeID] {
			replies[i] = c
		}
	}
	return replies
}
