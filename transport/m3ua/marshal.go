package m3ua

import "github.com/gossf/gossf/internal/enum"

var stateText = enum.Of(ASPDown, ASPInactive, ASPActive)

// MarshalText writes the name, or else the number.
func (s State) MarshalText() ([]byte, error) { return stateText.Text(s) }

// UnmarshalText reads a name or a number.
func (s *State) UnmarshalText(text []byte) error { return stateText.Read(s, text) }

// UnmarshalJSON reads a name or a number.
func (s *State) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var trafficModeText = enum.Of(Override, Loadshare, broadcast)

// MarshalText writes the name, or else the number.
func (m TrafficMode) MarshalText() ([]byte, error) { return trafficModeText.Text(m) }

// UnmarshalText reads a name or a number.
func (m *TrafficMode) UnmarshalText(text []byte) error { return trafficModeText.Read(m, text) }

// UnmarshalJSON reads a name or a number.
func (m *TrafficMode) UnmarshalJSON(data []byte) error { return enum.ReadJSON(m, data) }

var roleText = enum.Names[Role]{ASP: "asp", IPSP: "ipsp", IPSPDoubleExchange: "ipsp-double", ListeningASP: "listening-asp"}

// String returns the role's name in a URL, or else its number.
func (r Role) String() string { return roleText.Name(r) }

// MarshalText writes the name, or else the number.
func (r Role) MarshalText() ([]byte, error) { return roleText.Text(r) }

// UnmarshalText reads a name or a number.
func (r *Role) UnmarshalText(text []byte) error { return roleText.Read(r, text) }

// UnmarshalJSON reads a name or a number.
func (r *Role) UnmarshalJSON(data []byte) error { return enum.ReadJSON(r, data) }
