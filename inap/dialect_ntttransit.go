package inap

import "github.com/gossf/gossf/internal/asn"

// NTTTransit is the profile "ntt-transit": Part II of NTT's interconnection
// specification, for transit carriers. It is [TTC] with one more extension of
// Connect, NTT's content in SendChargingInformation, and an application context
// of its own. A call resumes only with one of the combinations of armed events
// that Part IV lists. The context and two codes are placeholders: see
// [Settings].
var NTTTransit = newProfile(nttTransitDialect)

var nttTransitDialect = dialect{
	name:       "ntt-transit",
	context:    "0.2.440.102.3.2.3.0.0",
	procedures: nttInterconnectProcedures,
	operations: ttcOperations.withArguments(
		argument(ttcConnect(ttcConnectExtension, transitConnectExtension)),
		argument(ttcSendChargingInformation(transitMaxSCI, transitSpecificSCIBCC)),
	),
}

// nttInterconnectProcedures serve [NTTLocal] too.
var nttInterconnectProcedures = func() Procedures {
	p := ttcProcedures
	// Part IV §1.3, row by row. The columns are those of AllowsEvents: R is a
	// request, N a notification.
	p.eventSets = map[Operation][]string{
		OpConnect: {
			"------",
			"--NNNN",
			"R-NN--", "R-NNNN", "-RNN--", "-RNNNN", "RRNN--", "RRNNNN",
			"--N-NN", "R-N-NN", "-RN-NN", "RRN-NN",
			"--NRNN", "R-NRNN", "-RNRNN", "RRNRNN",
		},
		OpContinue: {"------", "--N-NN"},
	}
	return p
}()

var transitConnectExtension = asn.Behind(connectNTT, asn.Extension("nTTConnectExtension", 2, asn.Sequence(
	asn.Optional("nttSecondNetworkFunctionType", 0, octets(2, 2), func(c *ConnectNTT) *Octets { return &c.SecondNetworkFunctionType }),
)))

// transitMaxSCI holds every field at its longest. TTC's 100 octets, a
// reference value, would not hold even the call record.
const transitMaxSCI = 177

// The text prints the last two pairs of bounds the wrong way round.
var transitSpecificSCIBCC = asn.Alternative("nOSpecificSCIBCC", 1, asn.Pointer(asn.Sequence(
	// The text spells it so.
	asn.Optional("nttChargingInfomationType", 0, octets(1, 1), func(c *ChargingNTT) *Octets { return &c.InformationType }),
	asn.Optional("nttBillingRate", 1, octets(2, 33), func(c *ChargingNTT) *Octets { return &c.BillingRate }),
	asn.Optional("nttCallRecordInformation", 2, octets(3, 126).Private(), func(c *ChargingNTT) *Octets { return &c.CallRecordInformation }),
)), func(c *ChargingCharacteristics) **ChargingNTT { return &c.NTT })
