package decode

import (
	"fmt"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
)

// Message is what could be read of one message. Its JSON form is that of
// "ssfsim decode --json".
type Message struct {
	Number int `json:"number"`
	Origin
	M3UA       *Layer      `json:"m3ua,omitempty"`
	M2PA       *Layer      `json:"m2pa,omitempty"`
	M2UA       *Layer      `json:"m2ua,omitempty"`
	SUA        *Layer      `json:"sua,omitempty"`
	MTP2       *Layer      `json:"mtp2,omitempty"`
	MTP3       *Layer      `json:"mtp3,omitempty"`
	Network    *Layer      `json:"mtp3mg,omitempty"` // MTP3's management and tests
	ISUP       *Layer      `json:"isup,omitempty"`
	BICC       *Layer      `json:"bicc,omitempty"`
	SCCP       *Layer      `json:"sccp,omitempty"`
	SCMG       *Layer      `json:"scmg,omitempty"`
	TCAP       *Layer      `json:"tcap,omitempty"`
	Profile    string      `json:"profile,omitempty"`
	ProfileBy  string      `json:"profile_by,omitempty"`
	Components []Component `json:"components,omitempty"`
	Faults     []Fault     `json:"errors,omitempty"`
	// Warnings are no faults: fields that a node would leave out, and readings
	// that the octets leave open.
	Warnings []Fault `json:"warnings,omitempty"`
	Hex      string  `json:"hex,omitempty"`
}

// Origin is the frame that completed a message, or the line on which it begins.
type Origin struct {
	Frame int       `json:"frame,omitempty"`
	Line  int       `json:"line,omitempty"`
	Time  time.Time `json:"time,omitzero"`
	From  string    `json:"from,omitempty"`
	To    string    `json:"to,omitempty"`
}

// Layer is one protocol's part of a message.
type Layer struct {
	Type   string       `json:"type"`
	Fields []inap.Field `json:"fields,omitempty"`
}

func (l *Layer) add(name string, value any) { l.note(name, value, "") }

func (l *Layer) note(name string, value any, note string) {
	l.Fields = append(l.Fields, inap.Field{Name: name, Value: fmt.Sprint(value), Note: note})
}

// decodedBelow is the note on a user part's octets when a later layer shows what
// they say. Only JSON has both.
const decodedBelow = "decoded below"

// Component is a TCAP component.
type Component struct {
	Type     string `json:"type"`
	InvokeID *int   `json:"invoke_id,omitempty"`
	LinkedID *int   `json:"linked_id,omitempty"`
	// Name is the operation's, the error's or the problem's, if it is known.
	Name string `json:"name,omitempty"`
	// Code is a number, or an object identifier.
	Code   string       `json:"code,omitempty"`
	Fields []inap.Field `json:"fields,omitempty"`
}

// Place is a place in the input. Offset counts octets from 0: in the frame of
// a capture, in a binary file, or in the hex that starts the message's line or
// dump.
type Place struct {
	Frame  int `json:"frame,omitempty"`
	Line   int `json:"line,omitempty"`
	Offset int `json:"offset"`
}

// Fault says where and why the input could not be read.
type Fault struct {
	Layer string `json:"layer"`
	Place
	Reason string `json:"reason"`
}

func faultAt(layer string, s span, index int, reason string) Fault {
	return Fault{Layer: layer, Place: s.place(index), Reason: reason}
}

func (f Fault) String() string {
	var b strings.Builder
	if f.Frame > 0 {
		fmt.Fprintf(&b, "frame %d, ", f.Frame)
	}
	if f.Line > 0 {
		fmt.Fprintf(&b, "line %d, ", f.Line)
	}
	fmt.Fprintf(&b, "offset %d (0x%x): %s: %s", f.Offset, f.Offset, f.Layer, printable(f.Reason))
	return b.String()
}

// fault records a fault in s, unless an outer layer has explained it already.
func (m *Message) fault(layer string, s span, index int, reason string) {
	if !s.short {
		m.Faults = append(m.Faults, faultAt(layer, s, index, reason))
	}
}

func (m *Message) warn(layer string, s span, index int, reason string) {
	m.Warnings = append(m.Warnings, faultAt(layer, s, index, reason))
}

// Summary counts what an input held.
type Summary struct {
	Frames   int `json:"frames,omitempty"`
	Messages int `json:"messages"`
	// Faulty counts the messages with a fault, of which First is the first.
	Faulty int    `json:"faulty"`
	First  *Fault `json:"-"`
	// Skipped counts what was passed over, by its kind.
	Skipped map[string]int `json:"skipped,omitempty"`
}
