package cpb

import (
	"time"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// Instant is a reading of a monotonic clock, in nanoseconds. Readings are
// positive; zero stands for never.
type Instant int64

// Add returns the instant d later.
func (i Instant) Add(d time.Duration) Instant { return i + Instant(d) }

// Step carries one input's surroundings into a [Call], and its effects out.
// Effects are appended, so [Step.Reset] lets a Step be used again.
type Step struct {
	Now Instant
	// Time is the time of day, in the zone that the SCFs expect.
	Time     time.Time
	Triggers *dp.Table
	// Traffic may be nil, for a node that has no gaps or filters.
	Traffic Traffic
	// Trace asks for every kind of Note, not only those of trouble.
	Trace bool
	// Reason explains the fault given to [Call.Fail]. For [Call.Receive] it
	// tells that the message had one more component, which could not be read.
	Reason Reason

	Actions  []Action
	Messages []Message
	Notes    []Note

	queued     []queued
	components []Component
	requests   []inap.InitialDP // large, and of no use once coded
	revised    []WatchCharging  // that the host must hear of again
	farewell   *Farewell        // for the caller's release in this input
	lostTo     Fault            // what has ended a dialogue in this input
}

// Reset forgets the effects, and keeps their storage. A message's arguments do
// not outlast it.
func (s *Step) Reset() {
	s.Actions, s.Messages, s.Notes = emptied(s.Actions), emptied(s.Messages), emptied(s.Notes)
	s.components, s.requests, s.Reason = emptied(s.components), emptied(s.requests), Reason{}
}

func emptied[T any](s []T) []T {
	if len(s) > 0 {
		clear(s)
	}
	return s[:0]
}

// Message is one TC dialogue primitive, with its components (§15.1.1).
type Message struct {
	Association *Association
	Kind        MessageKind
	Components  []Component
}

// MessageKind is a TC dialogue primitive. Each association has one Begin, and
// one End or Abort even when its dialogue is already gone.
type MessageKind uint8

// The dialogue primitives.
const (
	Begin MessageKind = iota + 1
	Continue
	End
	Abort
)

// Component is an invocation, or the answer to one of the SCF's.
type Component struct {
	Kind ComponentKind
	// Argument is what an Invoke invokes, and Linked the SCF's invocation that
	// it belongs to.
	Argument inap.Argument
	Linked   inap.Optional[inap.InvokeID]
	// InvokeID and Operation tell what a Result or an Error answers.
	InvokeID  inap.InvokeID
	Operation inap.Operation
	Result    inap.Result
	Error     inap.Error
	// Request is set for an ApplyChargingReport.
	Request RequestID
}

// IsReport tells whether the component reports what has become of a call. A bill
// may rest on that, so it is worth sending late, and the host is told if it is
// lost. Any other is a question or an answer, which is of no use late.
func (c Component) IsReport() bool {
	switch op := c.Argument.(type) {
	case *inap.EventReportBCSM:
		return op.Notification || disconnects.Has(op.EventType)
	case *inap.ApplyChargingReport, *inap.CallInformationReport, *inap.EventNotificationCharging,
		*inap.CallSegmentCleared, *inap.EntityReleased, *inap.ServiceFilteringResponse:
		return true
	}
	return false
}

// ComponentKind is a TC component primitive.
type ComponentKind uint8

// The component primitives.
const (
	Invoke ComponentKind = iota
	Result
	Error
)

type queued struct {
	to *Association
	Component
}

// send groups the components queued for a into one message.
func (s *Step) send(a *Association, kind MessageKind) {
	first := len(s.components)
	for _, q := range s.queued {
		if q.to == a && kind != Abort {
			s.components = append(s.components, q.Component)
		}
	}
	s.Messages = append(s.Messages, Message{a, kind, s.components[first:len(s.components):len(s.components)]})
}

func (c *Call) act(action Action) { c.step.Actions = append(c.step.Actions, action) }

func (c *Call) queue(a *Association, component Component) {
	a.hasComponents = true
	c.step.queued = append(c.step.queued, queued{a, component})
}

func (c *Call) invoke(a *Association, arg inap.Argument) {
	c.queue(a, Component{Kind: Invoke, Argument: arg})
}

func (c *Call) returnResult(a *Association, in Instruction) {
	c.queue(a, Component{Kind: Result, InvokeID: in.InvokeID, Operation: in.Argument.Operation()})
}

func (c *Call) returnError(a *Association, id inap.InvokeID, op inap.Operation, err inap.Error) {
	c.queue(a, Component{Kind: Error, InvokeID: id, Operation: op, Error: err})
}
