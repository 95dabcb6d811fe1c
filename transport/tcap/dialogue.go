package tcap

import (
	"bytes"
	"errors"
	"time"
)

// State is a state of the transaction state machine (Q.774 figure A.4).
type State uint8

// The transaction states.
const (
	Idle State = iota
	InitiationSent
	InitiationReceived
	Active
)

// String returns the state's name.
func (s State) String() string {
	return name(s, "Idle", "Initiation Sent", "Initiation Received", "Active")
}

// The errors of [Dialogue.Receive] and [Dialogue.Accept].
var (
	// ErrStranger is a message of some other transaction. The dialogue is
	// unchanged; answer the message as one for an unknown id.
	ErrStranger = errors.New("tcap: the message is not for this dialogue")
	// ErrAbnormalDialogue is a dialogue portion that is faulty or out of place.
	// Discard the components, and send [Dialogue.Abort]'s message.
	ErrAbnormalDialogue = errors.New("tcap: abnormal dialogue portion")
)

// Dialogue is one structured dialogue: a transaction and its invocations. The
// zero value is idle. It must not be copied once in use.
//
// Times are offsets from any fixed moment of a monotonic clock.
type Dialogue struct {
	local, remote TransactionID
	context       []byte // nil if the dialogue has no dialogue portions
	state         State
	fault         dialogueFault
	lastInvoke    InvokeID
	invocations   []invocation
	inline        [2]invocation
}

// dialogueFault is why TCAP itself is about to abort.
type dialogueFault uint8

const (
	noFault dialogueFault = iota
	abnormalPortion
	unknownVersion
)

// State returns the transaction's state.
func (d *Dialogue) State() State { return d.state }

// LocalID returns our transaction id.
func (d *Dialogue) LocalID() TransactionID { return d.local }

// RemoteID returns the peer's transaction id, once it is known.
func (d *Dialogue) RemoteID() TransactionID { return d.remote }

// Begin opens the dialogue, and returns its first message. An empty context
// leaves the dialogue portion out. The dialogue keeps context.
func (d *Dialogue) Begin(local TransactionID, context []byte, components []Component) Message {
	d.open(InitiationSent, local, TransactionID{})
	m := Message{Type: Begin, OTID: local, Components: components}
	if len(context) > 0 {
		d.context, m.Dialogue = context, DialoguePortion{Kind: AARQ, Context: context}
	}
	return m
}

// open keeps the invocations, which a Begin's components have started already.
func (d *Dialogue) open(state State, local, remote TransactionID) {
	d.state, d.local, d.remote, d.context, d.fault = state, local, remote, nil, noFault
}

// Accept opens the dialogue that the received Begin m asks for, and checks its
// components as Receive does. The dialogue keeps context, which must equal m's
// but outlive it. If context is empty, m's is copied.
func (d *Dialogue) Accept(local TransactionID, context []byte, m *Message, now time.Duration) error {
	d.open(InitiationReceived, local, m.OTID)
	if len(context) == 0 {
		context = bytes.Clone(m.Dialogue.Context)
	}
	switch {
	case m.Dialogue.Kind == NoDialogue:
	case m.Dialogue.Kind != AARQ:
		d.fault = abnormalPortion
	case m.Dialogue.UnknownVersion:
		d.context, d.fault = context, unknownVersion
	default:
		d.context = context
	}
	if d.fault != noFault {
		return ErrAbnormalDialogue
	}
	d.checkComponents(m.Components, now)
	return nil
}

// Receive takes a Continue, End or Abort for this dialogue. It turns each
// component that the invocation state machines refuse into an Invalid one.
//
// Q.774 would abort when the first reply lacks its AARE, or when an AARE comes
// again or unasked. These are accepted: SCFs of the 1988 kind send none, and no
// such case leaves any doubt about the dialogue. Whether the AARE's context
// will do is for the caller to judge.
func (d *Dialogue) Receive(m *Message, now time.Duration) error {
	switch {
	case d.state != InitiationSent && d.state != Active, m.DTID != d.local:
		return ErrStranger
	case m.Type == Abort:
		d.Drop()
		return nil
	case m.Type == End:
		defer d.Drop()
	case m.Type != Continue, d.state == Active && m.OTID != d.remote:
		return ErrStranger
	default:
		d.remote, d.state = m.OTID, Active
	}
	if d.fault != noFault || !m.Dialogue.suitsReply() {
		d.fault = abnormalPortion
		return ErrAbnormalDialogue
	}
	d.checkComponents(m.Components, now)
	return nil
}

// suitsReply reports whether a Continue or an End may carry p.
func (p *DialoguePortion) suitsReply() bool {
	return p.Kind == NoDialogue || p.Kind == UserDialogue || p.Kind == AARE && !p.Rejected && !p.UnknownVersion
}

// Continue returns the message that carries components on. There is none to
// send before the peer's first reply, after the dialogue has ended, or after
// ErrAbnormalDialogue.
func (d *Dialogue) Continue(components []Component) (Message, bool) {
	m, ok := d.reply(Continue, components)
	if ok = ok && d.fault == noFault; ok {
		m.OTID, d.state = d.local, Active
	}
	return m, ok
}

// End ends the dialogue, and returns the message of a basic end. For a
// prearranged end, do not send it. Before the peer's first reply there is none.
// After ErrAbnormalDialogue it is the Abort that is owed.
func (d *Dialogue) End(components []Component) (Message, bool) {
	if d.fault != noFault {
		return d.Abort()
	}
	defer d.Drop()
	return d.reply(End, components)
}

func (d *Dialogue) reply(kind MessageType, components []Component) (Message, bool) {
	m := Message{Type: kind, DTID: d.remote, Components: components}
	if d.state == InitiationReceived && d.context != nil {
		m.Dialogue = DialoguePortion{Kind: AARE, Context: d.context}
	}
	return m, d.state == InitiationReceived || d.state == Active
}

// Abort ends the dialogue, and returns the message of TC-U-ABORT, or of the
// provider's abort after ErrAbnormalDialogue. Before the peer's first reply the
// abort is local, and there is no message.
func (d *Dialogue) Abort() (Message, bool) {
	m, ok := d.reply(Abort, nil)
	switch {
	case d.fault == unknownVersion:
		m.Dialogue.Rejected, m.Dialogue.FromProvider, m.Dialogue.Diagnostic = true, true, NoCommonDialoguePortion
	case d.context != nil || d.fault == abnormalPortion:
		m.Dialogue = DialoguePortion{Kind: ABRT, FromProvider: d.fault == abnormalPortion}
	}
	d.Drop()
	return m, ok
}

// Refuse ends a dialogue just accepted, because its application context is not
// supported, and returns the message that offers another. If the Begin had no
// sound AARQ to answer, the message is [Dialogue.Abort]'s.
func (d *Dialogue) Refuse(supported []byte) Message {
	requested := d.state == InitiationReceived && d.context != nil && d.fault == noFault
	if len(supported) == 0 {
		supported = d.context // an AARE must name one
	}
	m, _ := d.Abort()
	if requested {
		m.Dialogue = DialoguePortion{Kind: AARE, Context: supported, Rejected: true, Diagnostic: ContextNotSupported}
	}
	return m
}

// Drop ends the dialogue and its invocations locally, as after a faulty
// transaction portion.
func (d *Dialogue) Drop() { d.state, d.invocations = Idle, d.invocations[:0] }
