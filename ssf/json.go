package ssf

import (
	"reflect"

	"github.com/gossf/gossf/internal/variant"
)

var actionTypes = variant.Types[Action]{
	Key:  "Action",
	Name: func(a Action) string { return reflect.TypeOf(a).Name() },
	All: []Action{
		ApplyCharging{}, Authorize{}, Charge{}, CollectDigits{}, ConnectResource{}, DisconnectResource{}, Done{}, Join{},
		JoinTemporary{}, Part{}, Play{}, Record{}, Release{}, ReleaseTemporary{}, ReportCharging{}, Route{}, SendFacility{},
		ServiceLost{}, StopPlaying{}, Temporary{}, Unreported{}, WatchCharging{},
	},
}

// ActionJSON holds an [Action] whose JSON names its type, so that it can be read
// back without knowing the type: {"Action":"Join","Caller":1,"Called":2}.
type ActionJSON struct{ Action Action }

// MarshalJSON writes the action's type and fields, or null if there is none.
func (a ActionJSON) MarshalJSON() ([]byte, error) { return actionTypes.Marshal(a.Action) }

// UnmarshalJSON reads what [ActionJSON.MarshalJSON] writes.
func (a *ActionJSON) UnmarshalJSON(data []byte) error { return actionTypes.Unmarshal(&a.Action, data) }

// MarshalJSON writes null, so that a [Setup] or a [Registration] can be stored.
func (Tracer) MarshalJSON() ([]byte, error) { return []byte("null"), nil }
