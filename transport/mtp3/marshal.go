package mtp3

import "github.com/gossf/gossf/internal/enum"

var pointCodeFormatText = enum.Of(ITU, Japan, China, ANSI)

// MarshalText writes the name, or else the number.
func (f PointCodeFormat) MarshalText() ([]byte, error) { return pointCodeFormatText.Text(f) }

// UnmarshalText reads a name or a number.
func (f *PointCodeFormat) UnmarshalText(text []byte) error { return pointCodeFormatText.Read(f, text) }

// UnmarshalJSON reads a name or a number.
func (f *PointCodeFormat) UnmarshalJSON(data []byte) error { return enum.ReadJSON(f, data) }

var networkIndicatorText = enum.Names[NetworkIndicator]{
	International: "international", InternationalSpare: "internationalSpare", National: "national", NationalSpare: "nationalSpare",
}

// String returns the network's name, or else its number.
func (n NetworkIndicator) String() string { return networkIndicatorText.Name(n) }

// MarshalText writes the name, or else the number.
func (n NetworkIndicator) MarshalText() ([]byte, error) { return networkIndicatorText.Text(n) }

// UnmarshalText reads a name or a number.
func (n *NetworkIndicator) UnmarshalText(text []byte) error {
	return networkIndicatorText.Read(n, text)
}

// UnmarshalJSON reads a name or a number.
func (n *NetworkIndicator) UnmarshalJSON(data []byte) error { return enum.ReadJSON(n, data) }

var eventKindText = enum.Names[EventKind]{
	Pause: "pause", Resume: "resume", Congested: "congested",
	UserPartUnavailable: "userPartUnavailable", OtherUserPartUnavailable: "otherUserPartUnavailable",
}

// String returns the kind's name, or else its number.
func (k EventKind) String() string { return eventKindText.Name(k) }

// MarshalText writes the name, or else the number.
func (k EventKind) MarshalText() ([]byte, error) { return eventKindText.Text(k) }

// UnmarshalText reads a name or a number.
func (k *EventKind) UnmarshalText(text []byte) error { return eventKindText.Read(k, text) }

// UnmarshalJSON reads a name or a number.
func (k *EventKind) UnmarshalJSON(data []byte) error { return enum.ReadJSON(k, data) }
