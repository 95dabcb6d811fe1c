package sctp

import "github.com/gossf/gossf/internal/enum"

var pathStateText = enum.Of(PathUnconfirmed, PathActive, PathInactive, PathRemoved)

// MarshalText writes the name, or else the number.
func (s PathState) MarshalText() ([]byte, error) { return pathStateText.Text(s) }

// UnmarshalText reads a name or a number.
func (s *PathState) UnmarshalText(text []byte) error { return pathStateText.Read(s, text) }

// UnmarshalJSON reads a name or a number.
func (s *PathState) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }
