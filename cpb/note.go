package cpb

import (
	"fmt"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// Note records something that happened inside a call, for logs, metrics and
// traces. Its Kind says which other fields are set.
type Note struct {
	Kind        NoteKind
	Association *Association
	Trigger     *dp.Trigger // of a Failed that opened no association
	DP          inap.DP
	Leg         inap.LegID
	Segment     inap.SegmentID
	View        View
	State       SegmentState
	Timer       Timer
	Operation   inap.Operation
	Error       inap.ErrorCode
	Fault       Fault
	Reason      Reason
}

// NoteKind is a kind of [Note].
type NoteKind uint8

// The kinds of note. The first two are made only for a traced step.
const (
	Detected     NoteKind = iota + 1 // DP was met on Leg, leaving View
	StateChanged                     // Segment entered State, with View
	TimerExpired                     // Timer ran out
	Refused                          // Operation was refused with Error
	Failed                           // the SCF lost the call through Fault, for Reason
)

// String describes the note in a few words.
func (n Note) String() string {
	switch n.Kind {
	case Detected:
		return fmt.Sprintf("%v on leg %d (%v)", n.DP, n.Leg, n.View)
	case StateChanged:
		return fmt.Sprintf("CS %d: %v", n.Segment, n.State)
	case TimerExpired:
		return fmt.Sprintf("%v expired", n.Timer)
	case Refused:
		return fmt.Sprintf("%v refused: %v", n.Operation, n.Error)
	}
	if n.Reason != (Reason{}) {
		return fmt.Sprintf("service failed: %v (%v)", n.Fault, n.Reason)
	}
	return fmt.Sprintf("service failed: %v", n.Fault)
}

func (c *Call) note(n Note) { c.step.Notes = append(c.step.Notes, n) }
