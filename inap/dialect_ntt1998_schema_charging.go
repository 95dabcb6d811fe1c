package inap

import (
	"encoding/hex"
	"errors"
	"slices"

	"github.com/gossf/gossf/internal/asn"
)

// The ASN.1 of [NTT1998]: charging.

var nttApplyCharging = asn.Sequence(
	// The text's 1 to 5 octets are only an example. We take its bounds for the
	// other two charging characteristics.
	asn.Required("aChBillingChargingCharacteristics", 0, octets(1, 127).Private(), func(a *ApplyCharging) *Octets { return &a.Characteristics }),
	asn.Optional("partyToCharge", 2, sendingLeg, func(a *ApplyCharging) *LegID { return &a.PartyToCharge }),
	nttExtensions[ApplyCharging](3),
)

// The contents of FCIBillingChargingCharacteristics are [PRIVATE 17] and its
// length, then the three fields with no tags.
const (
	callRecordHeader                      = "\xd1\x12"
	callRecordMode, callRecordInformation = 2, 3
	callRecordMBI, callRecordSize         = 19, 20
	callRecordInformationSize             = callRecordMBI - callRecordInformation
)

var errChargeInformation = errors.New("the charge information takes 16 octets")

var nttFurnishChargingInformation = asn.Bare("fCIBillingChargingCharacteristics", asn.String(1, 127, asn.ByValue(
	appendCallRecord, parseCallRecord, asn.Format{Print: asn.Hex.Print, Scan: scanCallRecord, Private: true, Parts: []asn.Part{
		callRecordPart(asn.Bits("chargingMode", callRecordMode, 0xff, nil)),
		callRecordPart(asn.Part{Name: "chargeInformation", Private: true, Get: getChargeInformation, Set: setChargeInformation}),
		callRecordPart(asn.Bits("mBI", callRecordMBI, 0xff, nil)),
	}},
)), asn.Self)

func isCallRecord(contents []byte) bool {
	return len(contents) == callRecordSize && string(contents[:callRecordMode]) == callRecordHeader
}

func appendCallRecord(a FurnishChargingInformation, b []byte) ([]byte, error) {
	switch {
	case a.NTT == nil:
		return append(b, a.Characteristics...), nil
	case len(a.NTT.ChargeInformation) != callRecordInformationSize:
		return b, errChargeInformation
	}
	b = append(append(b, callRecordHeader...), a.NTT.ChargingMode)
	return append(append(b, a.NTT.ChargeInformation...), a.NTT.MBI), nil
}

func parseCallRecord(contents []byte) (FurnishChargingInformation, error) {
	a := FurnishChargingInformation{Characteristics: Octets(contents)}
	if isCallRecord(contents) {
		a.NTT = &CallRecordNTT{
			ChargingMode:      contents[callRecordMode],
			ChargeInformation: a.Characteristics[callRecordInformation:callRecordMBI],
			MBI:               contents[callRecordMBI],
		}
	}
	return a, nil
}

func scanCallRecord(text string) ([]byte, error) {
	if text == "" {
		return slices.Concat([]byte(callRecordHeader), make([]byte, callRecordSize-callRecordMode)), nil
	}
	return asn.Hex.Scan(text)
}

// callRecordPart is a part that only a call record has.
func callRecordPart(part asn.Part) asn.Part {
	get, set := part.Get, part.Set
	part.Get = func(contents []byte) (asn.Text, bool) {
		if !isCallRecord(contents) {
			return asn.Text{}, false
		}
		return get(contents)
	}
	part.Set = func(contents []byte, text string) ([]byte, error) {
		if !isCallRecord(contents) {
			return nil, errors.New("the octets given are not a call record")
		}
		return set(contents, text)
	}
	return part
}

func getChargeInformation(contents []byte) (asn.Text, bool) {
	return asn.Text{Value: hex.EncodeToString(contents[callRecordInformation:callRecordMBI])}, true
}

func setChargeInformation(contents []byte, text string) ([]byte, error) {
	information, err := asn.Hex.Scan(text)
	if err == nil && len(information) != callRecordInformationSize {
		err = errChargeInformation
	}
	copy(contents[callRecordInformation:callRecordMBI], information)
	return contents, err
}
