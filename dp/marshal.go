package dp

import "github.com/gossf/gossf/internal/enum"

var relationshipText = enum.Names[Relationship]{"none", "monitor", "control"}

// String returns "none", "monitor" or "control".
func (r Relationship) String() string { return relationshipText.Name(r) }

// MarshalText writes the name, or else the number.
func (r Relationship) MarshalText() ([]byte, error) { return relationshipText.Text(r) }

// UnmarshalText reads a name or a number.
func (r *Relationship) UnmarshalText(text []byte) error { return relationshipText.Read(r, text) }

// UnmarshalJSON reads a name or a number.
func (r *Relationship) UnmarshalJSON(data []byte) error { return enum.ReadJSON(r, data) }

var treatmentKindText = enum.Names[TreatmentKind]{ReleaseCall: "release", ContinueCall: "continue", RouteCall: "route"}

// String returns "release", "continue" or "route".
func (k TreatmentKind) String() string { return treatmentKindText.Name(k) }

// MarshalText writes the name, or else the number.
func (k TreatmentKind) MarshalText() ([]byte, error) { return treatmentKindText.Text(k) }

// UnmarshalText reads a name or a number.
func (k *TreatmentKind) UnmarshalText(text []byte) error { return treatmentKindText.Read(k, text) }

// UnmarshalJSON reads a name or a number.
func (k *TreatmentKind) UnmarshalJSON(data []byte) error { return enum.ReadJSON(k, data) }

var barrierText = enum.Names[Barrier]{NotBarred: "none", Gapped: "gapped", Filtered: "filtered"}

// String returns "none", "gapped" or "filtered".
func (b Barrier) String() string { return barrierText.Name(b) }

// MarshalText writes the name, or else the number.
func (b Barrier) MarshalText() ([]byte, error) { return barrierText.Text(b) }

// UnmarshalText reads a name or a number.
func (b *Barrier) UnmarshalText(text []byte) error { return barrierText.Read(b, text) }

// UnmarshalJSON reads a name or a number.
func (b *Barrier) UnmarshalJSON(data []byte) error { return enum.ReadJSON(b, data) }

var numberFormText = enum.Names[NumberForm]{
	AsGiven: "as-given", NationalForm: "national", InternationalForm: "international", DialledForm: "dialled",
}

// String returns "as-given", "national", "international" or "dialled".
func (f NumberForm) String() string { return numberFormText.Name(f) }

// MarshalText writes the name, or else the number.
func (f NumberForm) MarshalText() ([]byte, error) { return numberFormText.Text(f) }

// UnmarshalText reads a name or a number.
func (f *NumberForm) UnmarshalText(text []byte) error { return numberFormText.Read(f, text) }

// UnmarshalJSON reads a name or a number.
func (f *NumberForm) UnmarshalJSON(data []byte) error { return enum.ReadJSON(f, data) }
