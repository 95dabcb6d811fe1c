package sccp

import "github.com/gossf/gossf/internal/enum"

var titleIndicatorText = enum.Names[TitleIndicator]{
	NoTitle: "none", TitleNature: "nature", TitleType: "type", TitleTypePlan: "typePlan", TitleFull: "full",
}

// String returns the form's name, or else its number.
func (i TitleIndicator) String() string { return titleIndicatorText.Name(i) }

// MarshalText writes the name, or else the number.
func (i TitleIndicator) MarshalText() ([]byte, error) { return titleIndicatorText.Text(i) }

// UnmarshalText reads a name or a number.
func (i *TitleIndicator) UnmarshalText(text []byte) error { return titleIndicatorText.Read(i, text) }

// UnmarshalJSON reads a name or a number.
func (i *TitleIndicator) UnmarshalJSON(data []byte) error { return enum.ReadJSON(i, data) }

var numberingPlanText = enum.Names[NumberingPlan]{E164: "E164"}

// String returns the plan's name, or else its number.
func (p NumberingPlan) String() string { return numberingPlanText.Name(p) }

// MarshalText writes the name, or else the number.
func (p NumberingPlan) MarshalText() ([]byte, error) { return numberingPlanText.Text(p) }

// UnmarshalText reads a name or a number.
func (p *NumberingPlan) UnmarshalText(text []byte) error { return numberingPlanText.Read(p, text) }

// UnmarshalJSON reads a name or a number.
func (p *NumberingPlan) UnmarshalJSON(data []byte) error { return enum.ReadJSON(p, data) }

var natureOfAddressText = enum.Names[NatureOfAddress]{SubscriberNumber: "subscriber", NationalNumber: "national", InternationalNumber: "international"}

// String returns the nature's name, or else its number.
func (n NatureOfAddress) String() string { return natureOfAddressText.Name(n) }

// MarshalText writes the name, or else the number.
func (n NatureOfAddress) MarshalText() ([]byte, error) { return natureOfAddressText.Text(n) }

// UnmarshalText reads a name or a number.
func (n *NatureOfAddress) UnmarshalText(text []byte) error { return natureOfAddressText.Read(n, text) }

// UnmarshalJSON reads a name or a number.
func (n *NatureOfAddress) UnmarshalJSON(data []byte) error { return enum.ReadJSON(n, data) }

var returnCauseText = enum.Names[ReturnCause](causeNames[:])

// MarshalText writes the name, or else the number.
func (c ReturnCause) MarshalText() ([]byte, error) { return returnCauseText.Text(c) }

// UnmarshalText reads a name or a number.
func (c *ReturnCause) UnmarshalText(text []byte) error { return returnCauseText.Read(c, text) }

// UnmarshalJSON reads a name or a number.
func (c *ReturnCause) UnmarshalJSON(data []byte) error { return enum.ReadJSON(c, data) }
