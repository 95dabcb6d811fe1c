package inap

import (
	"time"

	"github.com/gossf/gossf/internal/asn"
)

// The ASN.1 of [ETSICS1]: charging, call reports, gapping and filtering.

var (
	cs1EventTypeCharging                = asn.At(cs1OperatorOctets, func(t *ChargingEventType) *Octets { return &t.Operator })
	cs1EventSpecificInformationCharging = asn.At(cs1OperatorOctets, func(i *esic) *Octets { return &i.Operator })

	cs1FurnishChargingInformation = asn.Bare("fCIBillingChargingCharacteristics", cs1OperatorOctets,
		func(a *FurnishChargingInformation) *Octets { return &a.Characteristics })

	cs1DateAndTime = bcd[DateAndTime](6).Where("it is not a date and time", func(d *DateAndTime) bool {
		_, ok := d.In(time.UTC)
		return ok
	})
)

var cs1ApplyCharging = asn.Sequence(
	asn.Required("aChBillingChargingCharacteristics", 0, cs1OperatorOctets, func(a *ApplyCharging) *Octets { return &a.Characteristics }),
	asn.Default("sendCalculationToSCPIndication", 1, asn.Boolean, func(a *ApplyCharging) *bool { return &a.SendCalculation }, false),
	asn.Optional("partyToCharge", 2, sendingLeg, func(a *ApplyCharging) *LegID { return &a.PartyToCharge }),
	noExtensions[ApplyCharging](3),
)

const cs1NumOfInfoItems = 5

var cs1RequestedInformationType = asn.Enumerated[InformationType](asn.Names{
	"callAttemptElapsedTime", "callStopTime", "callConnectedElapsedTime", "calledAddress", 30: "releaseCause",
})

var cs1CallInformationRequest = asn.Sequence(
	asn.Required("requestedInformationTypeList", 0, asn.SequenceOf(1, cs1NumOfInfoItems, cs1RequestedInformationType),
		func(a *CallInformationRequest) *[]InformationType { return &a.Types }),
	noExtensions[CallInformationRequest](2),
)

type item = RequestedInformation

var cs1CallInformationReport = asn.Sequence(
	asn.Required("requestedInformationList", 0, asn.SequenceOf(1, cs1NumOfInfoItems, asn.Sequence(
		asn.Required("requestedInformationType", 0, cs1RequestedInformationType, func(i *item) *InformationType { return &i.Type }),
		asn.Required("requestedInformationValue", 1, asn.Choice(
			itemValue("callAttemptElapsedTimeValue", InfoAttemptElapsedTime, asn.Integer[Seconds](0, 255), func(i *item) *Seconds { return &i.AttemptElapsed }),
			itemValue("callStopTimeValue", InfoStopTime, cs1DateAndTime, func(i *item) *DateAndTime { return &i.StopTime }),
			itemValue("callConnectedElapsedTimeValue", InfoConnectedElapsedTime, integer4[Deciseconds](), func(i *item) *Deciseconds { return &i.ConnectedElapsed }),
			itemValue("calledAddressValue", InfoCalledAddress, cs1GenericNumber, func(i *item) *Number { return &i.CalledAddress }),
			itemValue("releaseCauseValue", InfoReleaseCause, cs1Cause, func(i *item) *CauseIndicators { return &i.ReleaseCause }),
		), asn.Self),
	)), func(a *CallInformationReport) *[]item { return &a.Items }),
	noExtensions[CallInformationReport](2),
)

// itemValue is the alternative for a type of item, whose value is also its tag.
func itemValue[T any](name string, kind InformationType, t asn.Type[T], at func(*item) *T) asn.Field[item] {
	suits := func(i *item) bool { return i.Type == kind }
	return asn.Alternative(name, asn.Tag(kind), asn.At(t, at).Where("it does not suit the type of item", suits), asn.Self).When(suits)
}

// The members of the gapping and filtering criteria.

func keyOf(c *Criteria) *Optional[ServiceKey] { return &c.ServiceKey }
func calledOf(c *Criteria) *Number            { return &c.CalledAddress }
func callingOf(c *Criteria) *Number           { return &c.CallingAddress }
func locationOf(c *Criteria) *Number          { return &c.LocationNumber }

// hasAtMost returns the test that criteria have no members but those of want.
// Leaving a member out silently would gap or filter more calls than was meant.
func hasAtMost(want criteriaSet) func(*Criteria) bool {
	return func(c *Criteria) bool {
		return (want.key || !c.ServiceKey.Present) && (want.called || c.CalledAddress.IsZero()) &&
			(want.calling || c.CallingAddress.IsZero()) && (want.location || c.LocationNumber.IsZero())
	}
}

type criteriaSet struct{ key, called, calling, location bool }

var cs1GapCriteria = asn.Choice(
	asn.Alternative("calledAddressValue", 0, cs1GenericNumber, calledOf).If(hasAtMost(criteriaSet{called: true})),
	asn.Alternative("gapOnService", 2, asn.Sequence(
		asn.Required("serviceKey", 0, optional(serviceKey), keyOf),
	), asn.Self).If(hasAtMost(criteriaSet{key: true})),
	asn.Alternative("calledAddressAndService", 29, asn.Sequence(
		asn.Required("calledAddressValue", 0, cs1GenericNumber, calledOf),
		asn.Required("serviceKey", 1, optional(serviceKey), keyOf),
	), asn.Self).If(hasAtMost(criteriaSet{key: true, called: true})),
	asn.Alternative("callingAddressAndService", 30, asn.Sequence(
		asn.Required("callingAddressValue", 0, cs1GenericNumber, callingOf),
		asn.Required("serviceKey", 1, optional(serviceKey), keyOf),
		asn.Optional("locationNumber", 2, cs1LocationNumber, locationOf),
	), asn.Self).If(hasAtMost(criteriaSet{key: true, calling: true, location: true})),
).Where("a called address goes with no calling address or location", func(c *Criteria) bool {
	return c.CalledAddress.IsZero() || c.CallingAddress.IsZero() && c.LocationNumber.IsZero()
})

func treatmentInformation(t *Treatment) *InformationToSend { return &t.Information }
func treatmentCause(t *Treatment) *CauseIndicators         { return &t.Cause }

var cs1CallGap = asn.Sequence(
	asn.Required("gapCriteria", 0, cs1GapCriteria, func(a *CallGap) *Criteria { return &a.Criteria }),
	asn.Required("gapIndicators", 1, asn.Sequence(
		asn.Required("duration", 0, duration, func(a *CallGap) *Seconds { return &a.Duration }),
		asn.Required("gapInterval", 1, asn.Integer[Milliseconds](-1, 60000), func(a *CallGap) *Milliseconds { return &a.Interval }),
	), asn.Self),
	asn.Optional("controlType", 2, optional(asn.Enumerated[GapControl](asn.Names{"sCPOverloaded", "manuallyInitiated"})),
		func(a *CallGap) *Optional[GapControl] { return &a.Control }),
	asn.Dispensable("gapTreatment", 3, asn.Choice(
		asn.Alternative("informationToSend", 0, cs1InformationToSend, treatmentInformation).If(func(t *Treatment) bool { return t.Cause == "" }),
		asn.Alternative("releaseCause", 1, cs1Cause, treatmentCause).If(func(t *Treatment) bool { return t.Information.IsZero() }),
		asn.Alternative("both", 2, asn.Sequence(
			asn.Required("informationToSend", 0, cs1InformationToSend, treatmentInformation),
			asn.Required("releaseCause", 1, cs1Cause, treatmentCause),
		), asn.Self),
	), func(a *CallGap) *Treatment { return &a.Treatment }),
	noExtensions[CallGap](4),
)

var cs1FilteringCriteria = asn.Choice(
	asn.Alternative("serviceKey", 2, optional(serviceKey), keyOf).If(hasAtMost(criteriaSet{key: true})),
	asn.Alternative("addressAndService", 30, asn.Sequence(
		asn.Required("calledAddressValue", 0, cs1GenericNumber, calledOf),
		asn.Required("serviceKey", 1, optional(serviceKey), keyOf),
		asn.Optional("callingAddressValue", 2, cs1GenericNumber, callingOf),
		asn.Optional("locationNumber", 3, cs1LocationNumber, locationOf),
	), asn.Self),
)

const cs1NumOfCounters = 100

type asf = ActivateServiceFiltering

var cs1ActivateServiceFiltering = asn.Sequence(
	asn.Required("filteredCallTreatment", 0, asn.Sequence(
		asn.Required("sFBillingChargingCharacteristics", 0, cs1OperatorOctets, func(a *asf) *Octets { return &a.Charging }),
		asn.Dispensable("informationToSend", 1, cs1InformationToSend, func(a *asf) *InformationToSend { return &a.Treatment.Information }),
		asn.Optional("maximumNumberOfCounters", 2, asn.Integer[uint8](1, cs1NumOfCounters), func(a *asf) *uint8 { return &a.Counters }),
		asn.Optional("releaseCause", 3, cs1Cause, func(a *asf) *CauseIndicators { return &a.Treatment.Cause }),
	), asn.Self),
	asn.Required("filteringCharacteristics", 1, asn.Choice(
		asn.Alternative("interval", 0, optional(asn.Integer[Seconds](-1, 32000)), func(a *asf) *Optional[Seconds] { return &a.Interval }),
		asn.Alternative("numberOfCalls", 1, optional(integer4[int32]()), func(a *asf) *Optional[int32] { return &a.NumberOfCalls }),
	), asn.Self),
	asn.Required("filteringTimeOut", 2, asn.Choice(
		asn.Alternative("duration", 0, optional(duration), func(a *asf) *Optional[Seconds] { return &a.Duration }),
		asn.Alternative("stopTime", 1, cs1DateAndTime, func(a *asf) *DateAndTime { return &a.StopTime }),
	), asn.Self),
	asn.Required("filteringCriteria", 3, cs1FilteringCriteria, func(a *asf) *Criteria { return &a.Criteria }),
	asn.Optional("startTime", 4, cs1DateAndTime, func(a *asf) *DateAndTime { return &a.StartTime }),
	noExtensions[asf](5),
)

var cs1ServiceFilteringResponse = asn.Sequence(
	asn.Required("countersValue", 0, asn.SequenceOf(0, cs1NumOfCounters, asn.Sequence(
		asn.Required("counterID", 0, asn.Integer[uint8](0, 99), func(c *Counter) *uint8 { return &c.ID }),
		asn.Required("counterValue", 1, integer4[int32](), func(c *Counter) *int32 { return &c.Value }),
	)), func(a *ServiceFilteringResponse) *[]Counter { return &a.Counters }),
	asn.Required("filteringCriteria", 1, cs1FilteringCriteria, func(a *ServiceFilteringResponse) *Criteria { return &a.Criteria }),
	noExtensions[ServiceFilteringResponse](2),
)
