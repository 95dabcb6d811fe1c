package inap

import (
	"maps"
	"slices"

	"github.com/gossf/gossf/internal/enum"
)

// The text forms of the enumerations that ISUP defines.

var natureText = enum.Names[Nature](natureNames)

// String returns the nature's name, or else its number.
func (n Nature) String() string { return natureText.Name(n) }

// MarshalText writes the name, or else the number.
func (n Nature) MarshalText() ([]byte, error) { return natureText.Text(n) }

// UnmarshalText reads a name or a number.
func (n *Nature) UnmarshalText(text []byte) error { return natureText.Read(n, text) }

// UnmarshalJSON reads a name or a number.
func (n *Nature) UnmarshalJSON(data []byte) error { return enum.ReadJSON(n, data) }

var planText = enum.Names[Plan](planNames)

// String returns the plan's name, or else its number.
func (p Plan) String() string { return planText.Name(p) }

// MarshalText writes the name, or else the number.
func (p Plan) MarshalText() ([]byte, error) { return planText.Text(p) }

// UnmarshalText reads a name or a number.
func (p *Plan) UnmarshalText(text []byte) error { return planText.Read(p, text) }

// UnmarshalJSON reads a name or a number.
func (p *Plan) UnmarshalJSON(data []byte) error { return enum.ReadJSON(p, data) }

var presentationText = enum.Names[Presentation](presentationNames)

// String returns the indicator's name, or else its number.
func (p Presentation) String() string { return presentationText.Name(p) }

// MarshalText writes the name, or else the number.
func (p Presentation) MarshalText() ([]byte, error) { return presentationText.Text(p) }

// UnmarshalText reads a name or a number.
func (p *Presentation) UnmarshalText(text []byte) error { return presentationText.Read(p, text) }

// UnmarshalJSON reads a name or a number.
func (p *Presentation) UnmarshalJSON(data []byte) error { return enum.ReadJSON(p, data) }

var screeningText = enum.Names[Screening](screeningNames)

// String returns the indicator's name, or else its number.
func (s Screening) String() string { return screeningText.Name(s) }

// MarshalText writes the name, or else the number.
func (s Screening) MarshalText() ([]byte, error) { return screeningText.Text(s) }

// UnmarshalText reads a name or a number.
func (s *Screening) UnmarshalText(text []byte) error { return screeningText.Read(s, text) }

// UnmarshalJSON reads a name or a number.
func (s *Screening) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var qualifierText = enum.Names[Qualifier](qualifierNames)

// String returns the qualifier's name, or else its number.
func (q Qualifier) String() string { return qualifierText.Name(q) }

// MarshalText writes the name, or else the number.
func (q Qualifier) MarshalText() ([]byte, error) { return qualifierText.Text(q) }

// UnmarshalText reads a name or a number.
func (q *Qualifier) UnmarshalText(text []byte) error { return qualifierText.Read(q, text) }

// UnmarshalJSON reads a name or a number.
func (q *Qualifier) UnmarshalJSON(data []byte) error { return enum.ReadJSON(q, data) }

var categoryText = enum.Names[Category](categoryNames)

// String returns the category's name, or else its number.
func (c Category) String() string { return categoryText.Name(c) }

// MarshalText writes the name, or else the number.
func (c Category) MarshalText() ([]byte, error) { return categoryText.Text(c) }

// UnmarshalText reads a name or a number.
func (c *Category) UnmarshalText(text []byte) error { return categoryText.Read(c, text) }

// UnmarshalJSON reads a name or a number.
func (c *Category) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }

var transmissionMediumText = enum.Names[TransmissionMedium](mediumNames)

// String returns the medium's name, or else its number.
func (m TransmissionMedium) String() string { return transmissionMediumText.Name(m) }

// MarshalText writes the name, or else the number.
func (m TransmissionMedium) MarshalText() ([]byte, error) { return transmissionMediumText.Text(m) }

// UnmarshalText reads a name or a number.
func (m *TransmissionMedium) UnmarshalText(text []byte) error {
	return transmissionMediumText.Read(m, text)
}

// UnmarshalJSON reads a name or a number.
func (m *TransmissionMedium) UnmarshalJSON(data []byte) error { return enum.ReadJSON(m, data) }

var causeText = enum.Of(slices.Collect(maps.Keys(causeWords))...)

// MarshalText writes the name, or else the number.
func (c Cause) MarshalText() ([]byte, error) { return causeText.Text(c) }

// UnmarshalText reads a name or a number.
func (c *Cause) UnmarshalText(text []byte) error { return causeText.Read(c, text) }

// UnmarshalJSON reads a name or a number.
func (c *Cause) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }
