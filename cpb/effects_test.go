package cpb_test

import (
	"cmp"
	"fmt"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// The effects as text.

var stateNames = map[cpb.SegmentState]string{
	cpb.Idle: "idle", cpb.WaitingForInstructions: "waiting", cpb.WaitingForEndOfTemporaryConnection: "temporary",
	cpb.Monitoring: "monitoring", cpb.ReservingTemporaryConnection: "reserving", cpb.WaitingForEndOfUserInteraction: "interaction",
}

var messageNames = map[cpb.MessageKind]string{cpb.Begin: "Begin", cpb.Continue: "Continue", cpb.End: "End", cpb.Abort: "Abort"}

func (r *rig) effects() (effects []string) {
	for _, action := range r.step.Actions {
		effects = append(effects, describeAction(action))
	}
	for _, m := range r.step.Messages {
		text, separator := r.label(m.Association)+messageNames[m.Kind], ": "
		for _, component := range m.Components {
			text, separator = text+separator+describeComponent(component), ", "
		}
		effects = append(effects, text)
	}
	return effects
}

func (r *rig) label(a *cpb.Association) string {
	for i, scf := range r.scfs {
		if scf == a && i > 0 {
			return fmt.Sprintf("#%d ", i+1)
		}
	}
	return ""
}

// unlessZero formats v, or gives nothing for its zero value.
func unlessZero[T comparable](format string, v T) string {
	if v == *new(T) {
		return ""
	}
	return fmt.Sprintf(format, v)
}

func describeAction(action cpb.Action) string {
	switch a := action.(type) {
	case cpb.Route:
		return fmt.Sprintf("route %d %v", a.Leg, a.To) + unlessZero(" (%v)", a.Fault)
	case cpb.Release:
		return fmt.Sprintf("release %d cause %d", a.Leg, a.Cause) + unlessZero(" (%v)", a.Fault) + describeFarewell(a.Farewell)
	case cpb.Join:
		return fmt.Sprintf("join %d %d", a.Caller, a.Called)
	case cpb.Part:
		return fmt.Sprintf("part %d %d", a.Caller, a.Called)
	case cpb.Temporary:
		return fmt.Sprintf("temporary cs%d", a.Segment) + unlessZero(" leg %d", a.Leg)
	case cpb.JoinTemporary:
		return fmt.Sprintf("join %d cs%d", a.Leg, a.Segment)
	case cpb.ReleaseTemporary:
		return fmt.Sprintf("release cs%d", a.Segment)
	case cpb.Charge:
		return fmt.Sprintf("charge %d", a.Leg)
	case cpb.WatchCharging:
		return fmt.Sprintf("watch %d %v", a.Leg, a.Type)
	case cpb.Record:
		return "record"
	case cpb.ApplyCharging:
		return fmt.Sprintf("apply %d", a.Leg) + unlessZero(" request %d", a.Request)
	case cpb.ReportCharging:
		return fmt.Sprintf("report request %d", a.Request)
	case cpb.Unreported:
		text := "unreported" + unlessZero(" request %d", a.Request)
		if a.Report != nil {
			text += " " + describeComponent(cpb.Component{Argument: a.Report})
		}
		return text + unlessZero(" (%v)", a.Fault)
	case cpb.ServiceLost:
		return fmt.Sprintf("lost %d (%v)", a.Key, a.Fault)
	case cpb.ConnectResource:
		return fmt.Sprintf("resource %d", a.Leg)
	case cpb.DisconnectResource:
		return fmt.Sprintf("no resource %d", a.Leg)
	case cpb.Play:
		if a.Help {
			return "play help"
		}
		return fmt.Sprintf("play %d", a.Information.Inband.Messages[0].ID)
	case cpb.StopPlaying:
		return "stop"
	case cpb.CollectDigits:
		return fmt.Sprintf("collect %q", a.Have) + unlessZero(" up to %d", a.Total)
	case cpb.SendFacility:
		return fmt.Sprintf("facility %d in %d", a.Leg, a.Message)
	case cpb.Authorize:
		return "authorize"
	case cpb.Done:
		return "done"
	}
	return fmt.Sprintf("%#v", action)
}

func describeFarewell(f *cpb.Farewell) (text string) {
	if f == nil {
		return ""
	}
	if f.Information.Inband != nil {
		text = fmt.Sprintf(" play %d", f.Information.Inband.Messages[0].ID)
	}
	return text + unlessZero(" charging %v", f.Charging) + unlessZero(" component %v", f.Component.Info)
}

func describeComponent(c cpb.Component) string {
	switch op := c.Argument.(type) {
	case nil:
		if input, ok := c.Result.(*inap.ReceivedInformation); ok {
			return "digits " + input.Digits
		}
		return fmt.Sprintf("%v %s", c.Operation, cmp.Or(unlessZero("%v", c.Error.Code), "ok"))
	case *inap.InitialDP:
		return fmt.Sprintf("initialDP %d %v", op.ServiceKey, op.CalledPartyNumber)
	case *inap.EventReportBCSM:
		if op.Notification {
			return fmt.Sprintf("notify %v %d", op.EventType, op.Leg)
		}
		return fmt.Sprintf("request %v %d", op.EventType, op.Leg)
	case *inap.SpecializedResourceReport:
		return fmt.Sprintf("announced %d", c.Linked.Value)
	case *inap.CallSegmentCleared:
		return fmt.Sprintf("cleared cs%d cause %d after %d", op.Segment, op.Cause.Cause(), op.ExecutedSequence)
	case *inap.EntityReleased:
		text := fmt.Sprintf("released cs%d", op.Segment) + unlessZero(" reason %d", op.Reason)
		if op.Cause != "" {
			text += fmt.Sprintf(" cause %d", op.Cause.Cause())
		}
		return text
	}
	return c.Argument.Operation().String()
}
