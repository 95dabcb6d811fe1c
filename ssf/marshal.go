package ssf

import "github.com/gossf/gossf/internal/enum"

var eventKindText = enum.Names[EventKind]{"", "hook", "action", "sent", "received", "note"}

// MarshalText writes the name, or else the number.
func (k EventKind) MarshalText() ([]byte, error) { return eventKindText.Text(k) }

// UnmarshalText reads a name or a number.
func (k *EventKind) UnmarshalText(text []byte) error { return eventKindText.Read(k, text) }

// UnmarshalJSON reads a name or a number.
func (k *EventKind) UnmarshalJSON(data []byte) error { return enum.ReadJSON(k, data) }

// String returns one word for the kind.
func (k EventKind) String() string {
	if k == 0 {
		return ""
	}
	return eventKindText.Name(k)
}
