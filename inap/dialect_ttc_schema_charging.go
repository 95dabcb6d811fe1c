package inap

import (
	"github.com/gossf/gossf/internal/asn"
	"github.com/gossf/gossf/internal/ber"
)

// The ASN.1 of [TTC]: the contents of the charging parameters (annex D).

// annexD is the frame that all three share: an OCTET STRING of up to so many
// octets, holding a [15] SET OF the TTC's alternative and the operator's.
func annexD[S any](highest int64, name string, ttc, operator asn.Field[S]) asn.Type[S] {
	return asn.Containing(2, highest, asn.Choice(
		asn.Alternative(name, 15, asn.SetOfChoice(1, 2, ttc, operator), asn.Self),
	))
}

func operatorSpecific[S any](name string, at func(*S) *Octets) asn.Field[S] {
	return asn.Alternative(name, 1, asn.Raw[Octets]().Private(), at)
}

// The reference bound of 20 has room for four of the five events. A request
// that names them all is still taken, and is then notified in parts.
var ttcEventTypeCharging, ttcRequestedEventTypeCharging = eventTypeCharging(20), eventTypeCharging(21)

func eventTypeCharging(highest int64) asn.Type[ChargingEventType] {
	return annexD(highest, "tTCNOSpecificParametersETChg",
		asn.Alternative("tTCSpecificETChg", 0, asn.Choice(
			asn.Alternative("tTCSpecificEventTypeCharging", 0, asn.Flags[ChargeEvents](ber.Set, 1, 5, asn.Names{
				"carrierInformationTransfer", "additionalPartysCategory", "backwardCallIndicators",
				"chargeAreaInformation", "chargeInformationDelay",
			}), func(t *ChargingEventType) *ChargeEvents { return &t.TTC }),
		), asn.Self),
		operatorSpecific("nOSpecificETChg", func(t *ChargingEventType) *Octets { return &t.Operator }),
	)
}

// ttcMaxESIC replaces the 50 octets of §14.2, a reference value that would not
// hold even the carrier information. The five parameters at their longest take
// 148 octets with their frame. The rest is for the 46 octets of the operator's
// own content that the reference value holds, with their tag and length.
const ttcMaxESIC = 148 + 48

var ttcEventSpecificInformationCharging = annexD(ttcMaxESIC, "tTCNOSpecificParametersESIC",
	asn.Alternative("tTCSpecificEventSpecificInfo", 0, asn.Choice(
		asn.Alternative("tTCSpecificChargeEvent", 0, asn.Sequence(
			asn.Optional("ttcCarrierInformationTransfer", 0, ttcCarrierInformationTransfer, func(i *esic) *Octets { return &i.CarrierInformationTransfer }),
			asn.Optional("ttcAdditionalPartysCategory", 1, ttcAdditionalPartysCategory, func(i *esic) *Octets { return &i.AdditionalPartysCategory }),
			asn.Optional("ttcBackwardCallIndicators", 2, octets(2, 2), func(i *esic) *Octets { return &i.BackwardCallIndicators }),
			asn.Optional("ttcChargeAreaInformation", 3, ttcChargeAreaInformation, func(i *esic) *Octets { return &i.ChargeAreaInformation }),
			asn.Optional("ttcChargeInformationDelay", 4, octets(1, 10), func(i *esic) *Octets { return &i.ChargeInformationDelay }),
		), asn.Self),
	), asn.Self),
	operatorSpecific("nOSpecificEventSpecificInfo", func(i *esic) *Octets { return &i.Operator }),
)

const ttcMaxSCI = 100 // octets, the reference value of §14.2

var ttcOperatorSCIBCC = operatorSpecific("nOSpecificSCIBCC", func(c *ChargingCharacteristics) *Octets { return &c.Operator })

// ttcSendChargingInformation is SendChargingInformationArg, with the dialect's
// bound on the characteristics and the operator's part of them.
func ttcSendChargingInformation(highest int64, operator asn.Field[ChargingCharacteristics]) asn.Type[sci] {
	characteristics := annexD(highest, "tTCNOSpecificParametersSCIBCC",
		asn.Alternative("tTCSpecificSCIBCC", 0, asn.Sequence(
			asn.Optional("noChargeIndicator", 0, optional(asn.Boolean), func(c *ChargingCharacteristics) *Optional[bool] { return &c.NoCharge }),
		), asn.Self),
		operator,
	)
	return sendChargingInformation(characteristics, "partyToCharge", asn.Unbounded)
}
