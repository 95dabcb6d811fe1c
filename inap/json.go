package inap

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
)

// Octets have no MarshalText: any text is already the form of the octets that
// spell it, and YAML writes the others as !!binary.

// MarshalJSON writes {"Hex":"8290"}, or "" for no octets.
func (o Octets) MarshalJSON() ([]byte, error) {
	if o == "" {
		return []byte(`""`), nil
	}
	return fmt.Appendf(nil, `{"Hex":"%x"}`, string(o)), nil
}

// UnmarshalJSON reads {"Hex":"8290"}. A bare string stands for its own
// characters: "12" is the octets 31 and 32.
func (o *Octets) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte(`"`)) || string(data) == "null" {
		return json.Unmarshal(data, (*string)(o))
	}
	var form struct{ Hex *string }
	if err := json.Unmarshal(data, &form); err != nil || form.Hex == nil {
		return fmt.Errorf(`inap.Octets: %s is not of the form {"Hex":"8290"}`, data)
	}
	octets, err := hex.DecodeString(*form.Hex)
	if err != nil {
		return fmt.Errorf("inap.Octets: %q is not pairs of hexadecimal digits", *form.Hex)
	}
	*o = Octets(octets)
	return nil
}

// MarshalJSON writes the form of [Octets].
func (c CauseIndicators) MarshalJSON() ([]byte, error) { return Octets(c).MarshalJSON() }

// UnmarshalJSON reads the forms of [Octets].
func (c *CauseIndicators) UnmarshalJSON(data []byte) error { return (*Octets)(c).UnmarshalJSON(data) }

// MarshalJSON writes the number. Without it, a list of legs would be in base64.
func (l LegID) MarshalJSON() ([]byte, error) { return strconv.AppendUint(nil, uint64(l), 10), nil }

// UnmarshalJSON reads the text form, or an object with the exported fields.
func (n *Number) UnmarshalJSON(data []byte) error {
	switch {
	case bytes.HasPrefix(data, []byte("{")), string(data) == "null":
		type fields Number // without this method
		return json.Unmarshal(data, (*fields)(n))
	case bytes.HasPrefix(data, []byte(`"`)):
		var text string
		if err := json.Unmarshal(data, &text); err != nil {
			return err
		}
		return n.UnmarshalText([]byte(text))
	}
	return fmt.Errorf(`inap.Number: %s is not a string such as "0312345678"`, data)
}
