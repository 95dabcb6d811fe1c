package ssftest

import (
	"cmp"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// SCF is an SCF that the test plays. It sends nothing by itself, but for the
// P-Abort with which TCAP answers a message for an unknown dialogue.
type SCF struct {
	lab     *Lab
	server  *scf.Server
	config  scf.Config
	node    sccp.Address
	service scf.Service
	inbox   []*scf.Message
}

func newSCF(l *Lab, link transport.Link, node ssf.Config) *SCF {
	l.t.Helper()
	s := &SCF{lab: l, node: cmp.Or(node.Address, scf.DefaultSSF)}
	s.config = Facing(node)
	s.config.Link, s.config.Clock, s.config.Manual, s.config.Silence = link, l.Clock, true, scf.Never
	s.config.Service = scf.ServiceFunc(s.serve)
	s.config.Trace = func(m *scf.Message) {
		if !m.Sent && s.service == nil {
			s.inbox = append(s.inbox, m.Clone())
		}
	}
	var err error
	s.server, err = scf.New(s.config)
	l.check(err)
	l.t.Cleanup(func() { _ = s.server.Close() }) // a pipe closes without fail
	return s
}

// Run has a ready-made service answer all messages from now on.
func (s *SCF) Run(service Translation) {
	s.lab.Advance(0)
	s.service = service.logic()
}

func (s *SCF) serve(d *scf.Dialogue, m *scf.Message) {
	if s.service != nil {
		d.Automate(s.service, m)
	}
}

// Pending returns how many messages are waiting to be taken.
func (s *SCF) Pending() int {
	s.lab.Advance(0)
	return len(s.inbox)
}

// Next takes the next message from the node, and fails the test if none has
// come.
func (s *SCF) Next() *Message {
	s.lab.t.Helper()
	if s.Pending() == 0 {
		s.lab.fail("want a message to the SCF, but none has come")
		return nil
	}
	next := s.inbox[0]
	s.inbox = s.inbox[1:]
	return newMessage(s.lab, next)
}

// Begin opens a dialogue from the SCF's side, in the node's default profile.
func (s *SCF) Begin(operations ...inap.Argument) Dialogue {
	s.lab.t.Helper()
	d := Dialogue{lab: s.lab, dialogue: s.server.Open(sccp.Address{}, s.node, s.config.Profiles[0])}
	d.Send(operations...)
	return d
}

// Message is one that the node has sent. Reply through its Dialogue.
type Message struct {
	Dialogue
	Type tcap.MessageType
	// Operations are those that the node invokes.
	Operations []inap.Argument
	// Results names the SCF's operations that have succeeded. Errors and Rejects
	// answer those that have not.
	Results []inap.Operation
	Errors  []inap.Error
	Rejects []tcap.Problem
	// Result is the parameter of the last result, if it has one.
	Result inap.Result
	// PAbortCause is present in an Abort that comes from TCAP itself.
	PAbortCause inap.Optional[tcap.PAbortCause]

	To       sccp.Address
	Priority mtp3.Priority
	// Octets are the TC message.
	Octets []byte

	text string
}

func newMessage(l *Lab, in *scf.Message) *Message {
	l.t.Helper()
	m := &Message{
		Dialogue: Dialogue{lab: l, dialogue: in.Dialogue}, Type: in.Type, PAbortCause: in.PAbortCause,
		To: in.Called, Priority: in.Priority, Octets: in.Octets, text: in.String(),
	}
	for _, c := range in.Components {
		switch c.Type {
		case tcap.Invoke:
			m.Operations, m.invoke = append(m.Operations, c.Argument), c.InvokeID
		case tcap.ReturnError:
			m.Errors = append(m.Errors, c.Error)
		case tcap.Reject:
			m.Rejects = append(m.Rejects, c.Problem)
		case tcap.Invalid:
			l.fail("the SCF cannot accept %v", in)
		default:
			m.Results, m.Result = append(m.Results, c.Operation), c.Result
		}
	}
	return m
}

// String names the message and its components, as in "Continue: result
// moveLeg; eventReportBCSM".
func (m *Message) String() string { return m.text }

// Operation returns a message's first operation of the type A, and fails the
// test if it has none.
func Operation[A inap.Argument](m *Message) (operation A) {
	m.lab.t.Helper()
	for _, arg := range m.Operations {
		if operation, ok := arg.(A); ok {
			return operation
		}
	}
	m.lab.fail("want the operation %T, got %v", operation, m)
	return operation
}
