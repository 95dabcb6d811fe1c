package tcap

import "github.com/gossf/gossf/internal/enum"

var messageTypeText = enum.Of(Unidirectional, Begin, End, Continue, Abort)

// MarshalText writes the name, or else the number.
func (t MessageType) MarshalText() ([]byte, error) { return messageTypeText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *MessageType) UnmarshalText(text []byte) error { return messageTypeText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *MessageType) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }

var componentTypeText = enum.Of(Invalid, Invoke, ReturnResultLast, ReturnError, Reject, ReturnResultNotLast)

// MarshalText writes the name, or else the number.
func (t ComponentType) MarshalText() ([]byte, error) { return componentTypeText.Text(t) }

// UnmarshalText reads a name or a number.
func (t *ComponentType) UnmarshalText(text []byte) error { return componentTypeText.Read(t, text) }

// UnmarshalJSON reads a name or a number.
func (t *ComponentType) UnmarshalJSON(data []byte) error { return enum.ReadJSON(t, data) }
