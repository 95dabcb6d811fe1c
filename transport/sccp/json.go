package sccp

import (
	"encoding/json"
	"fmt"

	"github.com/gossf/gossf/transport/mtp3"
)

// These have the fields of the public types, without their JSON methods.
type (
	addressFields Address
	titleFields   GlobalTitle
)

type addressJSON struct {
	addressFields
	Form formJSON `json:",omitzero"`
}

// formJSON is addressForm without its layout, which is chosen anew for each message.
type formJSON struct {
	NoPointCode, ExtraPointCode, ZeroSSN, National, International bool           `json:",omitzero"`
	Filler                                                        byte           `json:",omitzero"`
	PointCode                                                     mtp3.PointCode `json:",omitzero"`
}

// MarshalJSON writes the fields. A received address that the peer wrote in
// another way than we would also has a "Form".
func (a Address) MarshalJSON() ([]byte, error) {
	f := a.form
	return json.Marshal(addressJSON{addressFields(a), formJSON{
		NoPointCode: f.noPointCode, ExtraPointCode: f.extraPointCode, ZeroSSN: f.zeroSSN, National: f.national,
		International: f.international, Filler: f.filler, PointCode: readPointCode(f.pointCode[:]),
	}})
}

// UnmarshalJSON reads what [Address.MarshalJSON] writes.
func (a *Address) UnmarshalJSON(data []byte) error {
	read := addressJSON{addressFields: addressFields(*a)}
	if err := json.Unmarshal(data, &read); err != nil || string(data) == "null" {
		return err
	}
	f := read.Form
	if f.Filler > 0x0f || f.PointCode >= 1<<24 {
		return fmt.Errorf("sccp.Address: Form: the filler %d is over 4 bits, or the point code %d over 24", f.Filler, f.PointCode)
	}
	*a = Address(read.addressFields)
	a.form = addressForm{
		noPointCode: f.NoPointCode, extraPointCode: f.ExtraPointCode, zeroSSN: f.ZeroSSN, national: f.National,
		international: f.International, filler: f.Filler,
		pointCode: [3]byte{byte(f.PointCode), byte(f.PointCode >> 8), byte(f.PointCode >> 16)},
	}
	return nil
}

type titleJSON struct {
	titleFields
	Scheme *byte `json:",omitzero"`
}

// MarshalJSON writes the fields. A received title that is not BCD also has its
// encoding "Scheme".
func (g GlobalTitle) MarshalJSON() ([]byte, error) {
	form := titleJSON{titleFields: titleFields(g)}
	if g.opaque {
		form.Scheme = &g.scheme
	}
	return json.Marshal(form)
}

// UnmarshalJSON reads what [GlobalTitle.MarshalJSON] writes.
func (g *GlobalTitle) UnmarshalJSON(data []byte) error {
	read := titleJSON{titleFields: titleFields(*g)}
	if err := json.Unmarshal(data, &read); err != nil || string(data) == "null" {
		return err
	}
	if read.opaque, read.scheme = read.Scheme != nil, 0; read.opaque {
		read.scheme = *read.Scheme
	}
	if read.scheme > 0x0f {
		return fmt.Errorf("sccp.GlobalTitle: Scheme: %d is over 4 bits", read.scheme)
	}
	*g = GlobalTitle(read.titleFields)
	return nil
}
