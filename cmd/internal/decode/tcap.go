package decode

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

const (
	tagDialogue   = ber.Application | 11
	tagComponents = ber.Application | 12
)

func (d *decoder) tcap(m *Message, s span, l label, called sccp.SSN) {
	if len(s.b) == 0 {
		m.fault("TCAP", s, 0, "the message is empty")
		return
	}
	s, damage := checkBER(m, s)
	last := len(m.Faults) - 1
	var t tcap.Message
	if e, ok := errors.AsType[*tcap.Error](t.Decode(s.b)); ok {
		m.fault("TCAP", s, e.Offset, e.Err.Error())
	}
	if t.Type == 0 {
		return
	}
	m.TCAP = describeTCAP(&t)
	if t.Dialogue.Kind == tcap.MalformedDialogue {
		m.fault("TCAP", s, indexIn(s.b, portion(s.b, tagDialogue).Raw), "the dialogue portion is malformed")
	}
	profile := d.components(m, s, t.Components, d.context(&t, l), called)
	if damage != nil && last >= 0 {
		if fault, ok := damage.blame(profile, s, t.Components); ok {
			m.Faults[last] = fault
		}
	}
}

// bareComponents reads components, or a component portion, by putting them into
// a Unidirectional message, which needs nothing else.
func (d *decoder) bareComponents(m *Message, s span) {
	const unidirectional, fourOctets = 0x61, 0x84
	wrap := func(tag byte) {
		header := binary.BigEndian.AppendUint32([]byte{tag, fourOctets}, uint32(len(s.b)))
		s.b, s.base = append(header, s.b...), s.base-len(header)
	}
	if len(s.b) == 0 || s.b[0] != componentPortion {
		wrap(componentPortion)
	}
	wrap(unidirectional)
	d.tcap(m, s, label{}, 0)
	m.TCAP = nil
}

// checkBER reports the first damage to a message's BER, and returns as much of
// the message as can be read. Whatever else is wrong may come of that damage.
// The damage is its last fault, and is returned unless the message is merely cut
// short, which is no operation's doing.
func checkBER(m *Message, s span) (span, *damage) {
	if e, rest, err := ber.Read(s.b); err == nil && isSound(e.Raw) {
		if padding(rest) < len(rest) {
			m.fault("TCAP", s, len(e.Raw), fmt.Sprintf("%d octets follow the message", len(rest)))
		}
		// User information is opaque, but a parameter has to be BER.
		components := portion(s.b, tagComponents).Contents
		_, fault := mend(components, 0)
		if fault == nil {
			return s, nil
		}
		fault.offset += indexIn(s.b, components)
		return damaged(m, s, s.b, fault)
	}
	if octets, fault := mendElement(s.b, 0); fault != nil {
		return damaged(m, s, octets, fault)
	}
	return s, nil
}

func damaged(m *Message, s span, mended []byte, fault *berFault) (_ span, d *damage) {
	m.fault("TCAP", s, fault.offset, fault.reason)
	if !s.short && !isCut(s.b) {
		d = &damage{*fault, s.b}
	}
	s.b, s.short = mended, true
	return s, d
}

// isCut reports whether a message lacks its end.
func isCut(message []byte) bool {
	if ber.IsIndefinite(message) {
		return !bytes.HasSuffix(message, []byte{0, 0})
	}
	_, _, err := ber.Read(message)
	return err != nil
}

// isSound reports whether TCAP itself finds no fault in a message.
func isSound(message []byte) bool {
	var t tcap.Message
	return t.Decode(message) == nil && t.Dialogue.Kind != tcap.MalformedDialogue &&
		!slices.ContainsFunc(t.Components, func(c tcap.Component) bool { return c.Type == tcap.Invalid })
}

// portion returns an element of a well-formed message.
func portion(message []byte, tag ber.Tag) ber.Element {
	e, _, err := ber.Read(message)
	for rest := e.Contents; err == nil; {
		if e, rest, err = ber.Read(rest); e.Tag == tag {
			return e
		}
	}
	return ber.Element{}
}

// componentOffsets returns where the first n components of a message begin.
func componentOffsets(message []byte, n int) []int {
	offsets, rest := make([]int, n), portion(message, tagComponents).Contents
	for i := range offsets {
		offsets[i] = max(indexIn(message, rest), 0)
		_, rest, _ = ber.Read(rest) // those before a faulty one were read
	}
	return offsets
}

func describeTCAP(t *tcap.Message) *Layer {
	l := &Layer{Type: t.Type.String()}
	if !t.OTID.IsZero() {
		l.add("otid", t.OTID)
	}
	if !t.DTID.IsZero() {
		l.add("dtid", t.DTID)
	}
	if t.ProviderAbort {
		l.add("p-abort", t.PAbortCause)
	}
	p := &t.Dialogue
	if p.Kind != tcap.NoDialogue && p.Kind != tcap.MalformedDialogue {
		l.add("dialogue", p.Kind)
	}
	if len(p.Context) > 0 {
		l.add("context", ber.FormatOID(p.Context))
	}
	if p.UnknownVersion {
		l.add("version", "unknown")
	}
	switch {
	case p.Kind == tcap.ABRT:
		l.add("source", source(p))
	case p.Kind == tcap.AARE && p.Rejected:
		l.note("result", "rejected", "by the "+source(p)+": "+diagnostic(p))
	case p.Kind == tcap.AARE:
		l.add("result", "accepted")
	}
	if len(p.UserInformation) > 0 {
		l.add("user-information", hex.EncodeToString(p.UserInformation))
	}
	return l
}

func source(p *tcap.DialoguePortion) string {
	if p.FromProvider {
		return "provider"
	}
	return "user"
}

func diagnostic(p *tcap.DialoguePortion) string {
	switch {
	case p.Diagnostic <= tcap.NoReasonGiven:
		return "no reason given"
	case p.Diagnostic > tcap.ContextNotSupported:
		return fmt.Sprint("diagnostic ", p.Diagnostic)
	case p.FromProvider:
		return "no common dialogue portion"
	}
	return "application context not supported"
}

// transaction is one end of a dialogue. Two nodes may use the same id.
type transaction struct {
	node mtp3.PointCode
	id   tcap.TransactionID
}

// context returns the application context of t's dialogue, or "".
func (d *decoder) context(t *tcap.Message, l label) string {
	const longest = 64 // more than any real one; contexts are remembered
	context := string(t.Dialogue.Context[:min(len(t.Dialogue.Context), longest)])
	if context == "" && !t.DTID.IsZero() {
		var found bool
		// Global title translation may have changed the point code.
		if context, found = d.dialogues.get(transaction{l.dpc, t.DTID}); !found {
			context, _ = d.dialogues.get(transaction{0, t.DTID})
		}
	}
	for _, end := range []transaction{{l.opc, t.OTID}, {0, t.OTID}, {l.dpc, t.DTID}} {
		if !end.id.IsZero() {
			d.dialogues.put(end, context)
		}
	}
	return context
}
