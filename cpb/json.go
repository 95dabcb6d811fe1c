package cpb

import (
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/variant"
)

// unreportedFields is Unreported without its JSON methods.
type unreportedFields Unreported

type unreportedJSON struct {
	*unreportedFields
	Report argumentJSON
}

// MarshalJSON writes the fields. Report begins with the name of its "Operation".
func (a Unreported) MarshalJSON() ([]byte, error) {
	return variant.MarshalFields(unreportedJSON{(*unreportedFields)(&a), argumentJSON{a.Report}})
}

// UnmarshalJSON reads what [Unreported.MarshalJSON] writes.
func (a *Unreported) UnmarshalJSON(data []byte) error {
	form := unreportedJSON{(*unreportedFields)(a), argumentJSON{a.Report}}
	err := variant.UnmarshalFields(data, &form)
	a.Report = form.Report.value
	return err
}

var argumentTypes = variant.Types[inap.Argument]{
	Key:  "Operation",
	Name: func(a inap.Argument) string { return a.Operation().String() },
	All: []inap.Argument{
		&inap.ActivateServiceFiltering{}, &inap.ActivationReceivedAndAuthorized{}, &inap.ActivityTest{},
		&inap.ApplyCharging{}, &inap.ApplyChargingReport{}, &inap.AssistRequestInstructions{}, &inap.AuthorizeOrigination{},
		&inap.CallGap{}, &inap.CallInformationReport{}, &inap.CallInformationRequest{}, &inap.CallSegmentCleared{},
		&inap.Cancel{}, &inap.CollectInformation{}, &inap.ComponentReceived{}, &inap.Connect{}, &inap.ConnectToResource{},
		&inap.Continue{}, &inap.DisconnectForwardConnection{}, &inap.DisconnectForwardConnectionWithArgument{},
		&inap.DisconnectForwardConnectionWithParameter{}, &inap.EntityReleased{}, &inap.EstablishTemporaryConnection{},
		&inap.EventNotificationCharging{}, &inap.EventReportBCSM{}, &inap.EventReportFacility{},
		&inap.FurnishChargingInformation{}, &inap.InitialDP{}, &inap.InitiateCallAttempt{},
		&inap.InitiateTemporaryConnections{}, &inap.MergeCallSegments{}, &inap.MoveLeg{}, &inap.PlayAnnouncement{},
		&inap.PromptAndCollectUserInformation{}, &inap.ReleaseAssociation{}, &inap.ReleaseCall{},
		&inap.RequestNotificationChargingEvent{}, &inap.RequestReportBCSMEvent{}, &inap.RequestReportBCUSMEvent{},
		&inap.RequestReportFacilityEvent{}, &inap.ResetTimer{}, &inap.SendChargingInformation{}, &inap.SendComponent{},
		&inap.SendFacilityInformation{}, &inap.ServiceFilteringResponse{}, &inap.SpecializedResourceReport{},
	},
}

// argumentJSON is an inap.Argument whose JSON names its "Operation".
type argumentJSON struct{ value inap.Argument }

func (a argumentJSON) MarshalJSON() ([]byte, error) { return argumentTypes.Marshal(a.value) }

func (a *argumentJSON) UnmarshalJSON(data []byte) error {
	return argumentTypes.Unmarshal(&a.value, data)
}
