package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// scriptedDialogue is one that the file has begun.
type scriptedDialogue struct {
	profile *inap.Profile
	servers []mtp3.PointCode
	address sccp.Address // of the first
}

// message is an ssf or an scf statement. Of matches and send it has one.
type message struct {
	dialogue int
	kind     tcap.MessageType
	matches  func(*scf.Message) bool
	send     func(*conversation) error
}

// conversation is a scripted dialogue as it runs.
type conversation struct {
	*scf.Dialogue
	lastInvoke inap.InvokeID // the SSF's
}

func (c *conversation) heard(m *scf.Message) {
	for _, component := range m.Components {
		if component.Type == tcap.Invoke {
			c.lastInvoke = component.InvokeID
		}
	}
}

var (
	messageTypes = map[string]tcap.MessageType{"begin": tcap.Begin, "continue": tcap.Continue, "end": tcap.End, "abort": tcap.Abort}
	pAbortCause  = optional(oneOf(namesUpTo(tcap.ResourceLimitation)))
)

// split parts a message's own keys from its components, which it returns. A
// bare word begins a component, unless it is an event or names an answer.
func split(a *arguments) (components []*arguments) {
	all := a.words
	a.words = nil
	last := a
	for i, w := range all {
		named := i > 0 && len(last.words) == 1 && slices.ContainsFunc([]string{"result", "error", "reject", "raw"}, all[i-1].is)
		if !w.pair && !isEvent(w) && !named {
			last = &arguments{line: w.line}
			components = append(components, last)
		}
		last.words = append(last.words, w)
	}
	return components
}

// whichDialogue reads which dialogue a message begins or belongs to: by
// default that of the message before.
func (p *parser) whichDialogue(a *arguments, kind tcap.MessageType) (int, scriptedDialogue) {
	if kind == tcap.Begin {
		id := get(a, "scf", p.peerName, "")
		peer := p.config.SCFs[id]
		p.dialogueNames.add(a, "dialogue")
		d := scriptedDialogue{profile: cmp.Or(peer.Profile, p.config.Profile), servers: p.servers[id], address: peer.Servers[0].Address}
		p.current, p.dialogues = len(p.dialogues), append(p.dialogues, d)
	} else if len(p.dialogues) == 0 {
		a.fail(errors.New("there is no dialogue yet: a begin must come first"))
		return 0, scriptedDialogue{profile: p.config.Profile}
	}
	if kind != tcap.Begin {
		read(a, "dialogue", p.dialogueNames.index("dialogue"), &p.current)
	}
	return p.current, p.dialogues[p.current]
}

// fromSSF reads the message that the SCF is to receive next.
func (p *parser) fromSSF(a *arguments) step {
	m := &message{kind: nextAs(a, "the message's type", oneOf(messageTypes))}
	parts := split(a)
	var d scriptedDialogue
	m.dialogue, d = p.whichDialogue(a, m.kind)
	after := get(a, "after", optional(duration), inap.Optional[time.Duration]{})
	envelope := p.readEnvelope(a, m.kind, d)
	var components []func(scf.Component) bool
	for _, part := range parts {
		components = append(components, expectComponent(part, d.profile))
		a.err = cmp.Or(a.err, part.close())
	}
	m.matches = func(got *scf.Message) bool {
		return envelope(got) && slices.EqualFunc(components, got.Components, func(matches func(scf.Component) bool, c scf.Component) bool { return matches(c) })
	}
	return step{simulated: true, message: m, run: func(p *play) error { return p.receive(m, d.profile, after) }}
}

// readEnvelope reads what is expected of a message besides its components.
func (p *parser) readEnvelope(a *arguments, kind tcap.MessageType, d scriptedDialogue) func(*scf.Message) bool {
	priority := get(a, "priority", optional(between[mtp3.Priority](0, 3)), inap.Optional[mtp3.Priority]{})
	noPortion, context := a.takeIf("context", "none"), get(a, "context", ber.ParseOID, nil)
	title := get(a, "gt", digits, "")
	var why inap.Optional[tcap.PAbortCause]
	if kind == tcap.Abort {
		read(a, "cause", pAbortCause, &why)
	}
	var to []mtp3.PointCode
	if !read(a, "pc", listOf(p.pointCode), &to) && kind == tcap.Begin {
		to = d.servers
	}
	return func(m *scf.Message) bool {
		return m.Type == kind && m.PAbortCause == why && m.Priority == priority.Or(m.Priority) &&
			(!noPortion || m.Portion.Kind == tcap.NoDialogue) && (title == "" || title == m.Called.GlobalTitle.Digits) &&
			(to == nil || slices.Contains(to, m.Called.PointCode)) && (context == nil || slices.Equal(context, m.Portion.Context))
	}
}

// fromSCF reads a message that the SCF is to send.
func (p *parser) fromSCF(a *arguments, misbehave bool) step {
	keyword := strings.ToLower(a.next("the message's type"))
	m := &message{kind: messageTypes[keyword]}
	var d scriptedDialogue
	if m.kind == 0 {
		m.send = readMischief(a, keyword, misbehave)
		m.dialogue, d = p.whichDialogue(a, m.kind)
	} else {
		parts := split(a)
		m.dialogue, d = p.whichDialogue(a, m.kind)
		m.send = p.readTransmission(a, parts, scf.Transmission{Type: m.kind, Misbehave: misbehave}, d)
	}
	node := p.config.Address
	return step{simulated: true, message: m, run: func(p *play) error {
		if m.kind == tcap.Begin {
			p.conversations = append(p.conversations, &conversation{Dialogue: p.server.Open(d.address, node, d.profile)})
		}
		return m.send(p.conversations[m.dialogue])
	}}
}

func (p *parser) readTransmission(a *arguments, parts []*arguments, t scf.Transmission, d scriptedDialogue) func(*conversation) error {
	if pc := get(a, "pc", optional(p.pointCode), inap.Optional[mtp3.PointCode]{}); pc.Present {
		t.From = d.address
		t.From.PointCode = pc.Value
	}
	if t.Type == tcap.Abort {
		read(a, "cause", pAbortCause, &t.PAbortCause)
	}
	var components []func(*conversation) scf.Component
	for _, part := range parts {
		components = append(components, buildComponent(part, d.profile, t.Misbehave))
		a.err = cmp.Or(a.err, part.close())
	}
	return func(c *conversation) error {
		t := t
		for _, build := range components {
			t.Components = append(t.Components, build(c))
		}
		err := c.Transmit(t)
		if errors.Is(err, scf.ErrMisbehaviour) || errors.Is(err, scf.ErrEnded) {
			return fmt.Errorf("%w; write scf! to send it all the same", err)
		}
		return err
	}
}

// readMischief reads what an SCF can do besides sending a sound message.
func readMischief(a *arguments, keyword string, misbehave bool) func(*conversation) error {
	switch {
	case keyword == "forget":
		return func(c *conversation) error {
			c.Forget()
			return nil
		}
	case keyword != "repeat" && keyword != "octets":
		a.fail(fmt.Errorf("%q is not one of begin, continue, end, abort, forget, repeat, octets", keyword))
	case !misbehave:
		a.fail(fmt.Errorf("%s is misbehaviour: write scf!", keyword))
	case keyword == "repeat":
		return func(c *conversation) error { return c.Repeat() }
	}
	var words []string
	for len(a.words) > 0 && !a.words[0].pair {
		words = append(words, a.next("the octets"))
	}
	template := strings.ToLower(strings.Join(words, ""))
	fill := func(ssfID, scfID tcap.TransactionID) (inap.Octets, error) {
		return octets(strings.NewReplacer("{dtid}", ssfID.String(), "{otid}", scfID.String()).Replace(template))
	}
	_, err := fill(tcap.ID(0), tcap.ID(0))
	if a.fail(err); template == "" {
		a.fail(errors.New("the octets are missing"))
	}
	return func(c *conversation) error {
		b, _ := fill(c.RemoteID(), c.ID())
		return c.SendOctets([]byte(b))
	}
}
