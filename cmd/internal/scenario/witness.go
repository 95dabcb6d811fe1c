package scenario

import (
	"slices"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// witness is the link to a real SCF. It keeps what the node sends, so that ssf
// lines can be checked against the packets themselves.
type witness struct {
	mtp3.Link
	user   mtp3.User
	format mtp3.PointCodeFormat

	unread   []testimony
	segments map[segmentKey][]byte
	// A dialogue is known by the SSF's transaction id, and by the SCF's.
	bySSF, bySCF map[tcap.TransactionID]*seenDialogue
	scripted     map[int]*seenDialogue // by its index in the file
}

type segmentKey struct {
	from      mtp3.PointCode
	reference uint32
}

// seenDialogue is a dialogue with a real SCF.
type seenDialogue struct {
	invoked map[tcap.InvokeID]tcap.Code // by the SCF
	claimed bool                        // by one of the file's
}

// testimony is a message that the node has sent. Its components are read only
// when a line says which profile they have.
type testimony struct {
	scf.Message
	wire     []tcap.Component
	answered map[tcap.InvokeID]tcap.Code
	dialogue *seenDialogue // nil if it belongs to none
}

func newWitness(link mtp3.Link, format mtp3.PointCodeFormat) *witness {
	return &witness{
		Link: link, format: format, segments: map[segmentKey][]byte{}, scripted: map[int]*seenDialogue{},
		bySSF: map[tcap.TransactionID]*seenDialogue{}, bySCF: map[tcap.TransactionID]*seenDialogue{},
	}
}

func (w *witness) Start(user mtp3.User) error {
	w.user = user
	return w.Link.Start(w)
}

func (w *witness) Notify(e mtp3.Event) { w.user.Notify(e) }

func (w *witness) Receive(p mtp3.Packet) {
	if _, m, ok := w.open(p); ok {
		if d := follow(&m, w.bySCF, w.bySSF); d != nil {
			for _, c := range m.Components {
				if c.Type == tcap.Invoke {
					d.invoked[c.InvokeID] = c.Code
				}
			}
		}
	}
	w.user.Receive(p)
}

func (w *witness) Send(p mtp3.Packet) error {
	if err := w.Link.Send(p); err != nil {
		return err
	}
	called, m, ok := w.open(p)
	if !ok {
		return nil
	}
	called.PointCode = p.DPC
	t := testimony{
		Message: scf.Message{Type: m.Type, Portion: m.Dialogue, Called: called, Priority: p.Priority},
		wire:    m.Components, dialogue: follow(&m, w.bySSF, w.bySCF), answered: map[tcap.InvokeID]tcap.Code{},
	}
	if m.ProviderAbort {
		t.PAbortCause = inap.Some(m.PAbortCause)
	}
	for i := 0; t.dialogue != nil && i < len(t.wire); i++ {
		id := t.wire[i].InvokeID
		if code, ok := t.dialogue.invoked[id]; ok {
			t.answered[id] = code
		}
	}
	w.unread = append(w.unread, t)
	return nil
}

// open returns the TC message that a packet holds or completes, if there is one.
func (w *witness) open(p mtp3.Packet) (called sccp.Address, m tcap.Message, ok bool) {
	u, err := sccp.Parse(slices.Clone(p.Data), w.format)
	if err != nil || p.Service != mtp3.SCCP || u.Type.Returned() || u.Called.SSN == sccp.ManagementSSN {
		return called, m, false
	}
	if u.Segmented {
		key := segmentKey{p.OPC, u.Segment.Reference}
		if w.segments[key] = append(w.segments[key], u.Data...); u.Segment.Remaining > 0 {
			return called, m, false
		}
		u.Data = w.segments[key]
		delete(w.segments, key)
	}
	err = m.Decode(u.Data)
	return u.Called, m, err == nil
}

// follow returns a message's dialogue, and learns its sender's id for it.
func follow(m *tcap.Message, bySender, byReceiver map[tcap.TransactionID]*seenDialogue) *seenDialogue {
	d := byReceiver[m.DTID]
	if m.Type == tcap.Begin {
		d = &seenDialogue{invoked: map[tcap.InvokeID]tcap.Code{}}
	}
	if d != nil && !m.OTID.IsZero() {
		bySender[m.OTID] = d
	}
	return d
}

// read returns the message as an SCF with that profile would.
func (t *testimony) read(profile *inap.Profile) *scf.Message {
	m := t.Message
	for _, wire := range t.wire {
		c := scf.Component{Type: wire.Type, InvokeID: inap.InvokeID(wire.InvokeID), Problem: wire.Problem, Code: inap.Code(wire.Code), Parameter: wire.Parameter}
		if wire.Linked {
			c.LinkedID = inap.Some(inap.InvokeID(wire.LinkedID))
		}
		code, known := wire.Code, true
		if c.Type != tcap.Invoke {
			code, known = t.answered[wire.InvokeID]
		}
		if op, ok := profile.Lookup(inap.Code(code)); ok && known && !wire.NoInvokeID {
			c.Operation = op.Operation
		}
		// What cannot be read stays unset, and so matches no line.
		switch {
		case c.Type == tcap.ReturnError:
			c.Error, _ = profile.ParseError(c.Code, c.Parameter)
		case c.Operation == 0:
		case c.Type == tcap.Invoke:
			c.Argument, _ = profile.ParseArgument(c.Operation, c.Parameter)
		case c.Type == tcap.ReturnResultLast:
			c.Result, _ = profile.ParseResult(c.Operation, c.Parameter)
		}
		m.Components = append(m.Components, c)
	}
	return &m
}

// pending describes the unread messages but for activity tests and their
// results, which a file cannot foresee with a real SCF. A nil witness has none.
func (w *witness) pending(profile *inap.Profile) (all []string) {
	for i := 0; w != nil && i < len(w.unread); i++ {
		if m := w.unread[i].read(profile); !routine(m) {
			all = append(all, describeMessage(m, profile))
		}
	}
	return all
}

// verify is [play.receive] with a real SCF.
func (p *play) verify(want *message, profile *inap.Profile, after inap.Optional[time.Duration]) error {
	w := p.witness
	var got *scf.Message
	var d *seenDialogue
	err := p.await(after, func() bool {
		for got == nil && len(w.unread) > 0 {
			if m := w.unread[0].read(profile); want.matches(m) || !routine(m) {
				got, d = m, w.unread[0].dialogue
			}
			w.unread = w.unread[1:]
		}
		return got != nil
	})
	switch {
	case got == nil:
		return err
	case !want.matches(got):
		return mismatchf("%s", describeMessage(got, profile))
	case d == nil:
	case w.scripted[want.dialogue] == nil && !d.claimed:
		w.scripted[want.dialogue], d.claimed = d, true
	case w.scripted[want.dialogue] != d:
		return mismatchf("that, but in another dialogue")
	}
	return err
}
