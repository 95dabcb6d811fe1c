package cpb

import "github.com/gossf/gossf/internal/enum"

var faultText = enum.Names[Fault]{
	"none", "timeout", "aborted", "refused", "protocol", "unreachable", "overload", "retriggered",
	"call-data", "shutdown", "gapped", "filtered",
}

// String returns one word for the fault.
func (f Fault) String() string { return faultText.Name(f) }

// MarshalText writes the name, or else the number.
func (f Fault) MarshalText() ([]byte, error) { return faultText.Text(f) }

// UnmarshalText reads a name or a number.
func (f *Fault) UnmarshalText(text []byte) error { return faultText.Read(f, text) }

// UnmarshalJSON reads a name or a number.
func (f *Fault) UnmarshalJSON(data []byte) error { return enum.ReadJSON(f, data) }

var associationStateText = enum.Names[AssociationState]{"Idle", "Active", "Waiting for Acknowledgement"}

// String returns the standard's name for the state.
func (s AssociationState) String() string { return associationStateText.Name(s) }

// MarshalText writes the name, or else the number.
func (s AssociationState) MarshalText() ([]byte, error) { return associationStateText.Text(s) }

// UnmarshalText reads a name or a number.
func (s *AssociationState) UnmarshalText(text []byte) error {
	return associationStateText.Read(s, text)
}

// UnmarshalJSON reads a name or a number.
func (s *AssociationState) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var segmentStateText = enum.Names[SegmentState]{
	"Idle", "Waiting for Instructions", "Waiting for End of Temporary Connection", "Monitoring",
	"Reserving Temporary Connection", "Waiting for End of User Interaction",
}

// String returns the standard's name for the state.
func (s SegmentState) String() string { return segmentStateText.Name(s) }

// MarshalText writes the name, or else the number.
func (s SegmentState) MarshalText() ([]byte, error) { return segmentStateText.Text(s) }

// UnmarshalText reads a name or a number.
func (s *SegmentState) UnmarshalText(text []byte) error { return segmentStateText.Read(s, text) }

// UnmarshalJSON reads a name or a number.
func (s *SegmentState) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var viewText = enum.Names[View]{
	"Null", "Originating_Setup", "Terminating_Setup", "Stable_2_Party", "1_Party", "Stable_1_Party",
	"Forward", "Transfer", "On_Hold", "SRF_Setup", "SRF_Reserved", "Controlling_SRF", "Passive_SRF",
}

// String returns the standard's name for the view.
func (v View) String() string { return viewText.Name(v) }

// MarshalText writes the name, or else the number.
func (v View) MarshalText() ([]byte, error) { return viewText.Text(v) }

// UnmarshalText reads a name or a number.
func (v *View) UnmarshalText(text []byte) error { return viewText.Read(v, text) }

// UnmarshalJSON reads a name or a number.
func (v *View) UnmarshalJSON(data []byte) error { return enum.ReadJSON(v, data) }

var timerText = enum.Names[Timer]{"none", "Tssf", "Tack", "no-answer", "suspension", "input", "dialling", "facility", "charging", "delivery"}

// String returns the timer's name.
func (t Timer) String() string { return timerText.Name(t) }

// MarshalText writes the name, or else the number.
func (t Timer) MarshalText() ([]byte, error) { return timerText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *Timer) UnmarshalText(text []byte) error { return timerText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *Timer) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }

var capabilitiesText = enum.Set[Capabilities]{
	"connectTemporarily", "charge", "applyCharging", "play", "collectDigits", "relayFacility", "authorize", "initiateCalls",
}

// String returns the names of the members, joined by "|", or "none".
func (c Capabilities) String() string { return capabilitiesText.Name(c) }

// MarshalText writes the names of the members.
func (c Capabilities) MarshalText() ([]byte, error) { return capabilitiesText.Text(c) }

// UnmarshalText reads names or a mask.
func (c *Capabilities) UnmarshalText(text []byte) error { return capabilitiesText.Read(c, text) }

// UnmarshalJSON reads names or a mask.
func (c *Capabilities) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }

var noteKindText = enum.Names[NoteKind]{
	Detected: "detected", StateChanged: "stateChanged", TimerExpired: "timerExpired", Refused: "refused", Failed: "failed",
}

// String returns the kind's name, or else its number.
func (k NoteKind) String() string { return noteKindText.Name(k) }

// MarshalText writes the name, or else the number.
func (k NoteKind) MarshalText() ([]byte, error) { return noteKindText.Text(k) }

// UnmarshalText reads a name or a number.
func (k *NoteKind) UnmarshalText(text []byte) error { return noteKindText.Read(k, text) }

// UnmarshalJSON reads a name or a number.
func (k *NoteKind) UnmarshalJSON(data []byte) error { return enum.ReadJSON(k, data) }

var messageKindText = enum.Names[MessageKind]{Begin: "begin", Continue: "continue", End: "end", Abort: "abort"}

// String returns the kind's name, or else its number.
func (k MessageKind) String() string { return messageKindText.Name(k) }

// MarshalText writes the name, or else the number.
func (k MessageKind) MarshalText() ([]byte, error) { return messageKindText.Text(k) }

// UnmarshalText reads a name or a number.
func (k *MessageKind) UnmarshalText(text []byte) error { return messageKindText.Read(k, text) }

// UnmarshalJSON reads a name or a number.
func (k *MessageKind) UnmarshalJSON(data []byte) error { return enum.ReadJSON(k, data) }

var componentKindText = enum.Names[ComponentKind]{Invoke: "invoke", Result: "result", Error: "error"}

// String returns the kind's name, or else its number.
func (k ComponentKind) String() string { return componentKindText.Name(k) }

// MarshalText writes the name, or else the number.
func (k ComponentKind) MarshalText() ([]byte, error) { return componentKindText.Text(k) }

// UnmarshalText reads a name or a number.
func (k *ComponentKind) UnmarshalText(text []byte) error { return componentKindText.Read(k, text) }

// UnmarshalJSON reads a name or a number.
func (k *ComponentKind) UnmarshalJSON(data []byte) error { return enum.ReadJSON(k, data) }
