package ssf

import (
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/internal/enum"
)

// ParseTrigger reads the line that a [Trigger] prints, such as
// "analysedInformation key=101 digits=0120 on-failure=continue".
func ParseTrigger(text string) (Trigger, error) { return dp.ParseTrigger(text) }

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
