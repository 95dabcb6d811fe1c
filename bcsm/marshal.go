package bcsm

import "github.com/gossf/gossf/internal/enum"

var sideText = enum.Of(Originating, Terminating)

// MarshalText writes the name, or else the number.
func (s Side) MarshalText() ([]byte, error) { return sideText.Text(s) }

// UnmarshalText reads a name or a number.
func (s *Side) UnmarshalText(text []byte) error { return sideText.Read(s, text) }

// UnmarshalJSON reads a name or a number.
func (s *Side) UnmarshalJSON(data []byte) error { return enum.ReadJSON(s, data) }

var picText = enum.Names[PIC](picNames[:])

// MarshalText writes the name, or else the number.
func (p PIC) MarshalText() ([]byte, error) { return picText.Text(p) }

// UnmarshalText reads a name or a number.
func (p *PIC) UnmarshalText(text []byte) error { return picText.Read(p, text) }

// UnmarshalJSON reads a name or a number.
func (p *PIC) UnmarshalJSON(data []byte) error { return enum.ReadJSON(p, data) }
