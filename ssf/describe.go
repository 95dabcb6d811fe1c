package ssf

import (
	"fmt"
	"strings"

	"github.com/gossf/gossf/inap"
)

// describeAction writes an action for a trace.
func describeAction(action Action) string {
	switch a := action.(type) {
	case Route:
		return fmt.Sprintf("route leg=%d to=%v", a.Leg, a.To) + describeFault(a.Fault, a.Reason)
	case Release:
		return fmt.Sprintf("release leg=%d cause=%d", a.Leg, a.Cause) + describeFault(a.Fault, a.Reason)
	case Join:
		return fmt.Sprintf("join legs %d and %d", a.Caller, a.Called)
	case Part:
		return fmt.Sprintf("part legs %d and %d", a.Caller, a.Called)
	case Temporary:
		if a.Leg == 0 {
			return fmt.Sprintf("temporary cs=%d to=%v", a.Segment, a.Address)
		}
		return fmt.Sprintf("temporary cs=%d to=%v leg=%d", a.Segment, a.Address, a.Leg)
	case JoinTemporary:
		return fmt.Sprintf("join leg=%d cs=%d", a.Leg, a.Segment)
	case ReleaseTemporary:
		return fmt.Sprintf("release cs=%d cause=%d", a.Segment, a.Cause)
	case Charge:
		return fmt.Sprintf("charge leg=%d", a.Leg)
	case WatchCharging:
		return fmt.Sprintf("watch charging leg=%d type=%v mode=%v", a.Leg, a.Type, a.Mode)
	case Record:
		return fmt.Sprintf("record %v", a.Characteristics)
	case ApplyCharging:
		return fmt.Sprintf("apply charging leg=%d request=%d %v", a.Leg, a.Request, a.Characteristics)
	case ReportCharging:
		return fmt.Sprintf("report charging request=%d", a.Request)
	case Unreported:
		return "unreported " + describeUnreported(a) + describeFault(a.Fault, a.Reason)
	case ServiceLost:
		return fmt.Sprintf("service lost key=%d", a.Key) + describeFault(a.Fault, a.Reason)
	case ConnectResource:
		return fmt.Sprintf("connect resource leg=%d", a.Leg)
	case Play:
		return fmt.Sprintf("play leg=%d request=%d %s", a.Leg, a.Request, describeInformation(a.Information))
	case StopPlaying:
		return fmt.Sprintf("stop playing request=%d", a.Request)
	case DisconnectResource:
		return fmt.Sprintf("disconnect resource leg=%d", a.Leg)
	case CollectDigits:
		return fmt.Sprintf("collect digits total=%d", a.Total)
	case SendFacility:
		return fmt.Sprintf("send facility leg=%d", a.Leg)
	case Authorize:
		return "authorize"
	case Done:
		return "done"
	}
	return fmt.Sprintf("%T", action)
}

func describeInformation(i inap.InformationToSend) string {
	switch {
	case i.Tone != nil:
		return fmt.Sprintf("tone=%d", i.Tone.ID)
	case i.Inband == nil:
		return fmt.Sprintf("display=%q", i.Display)
	case len(i.Inband.Messages) > 0:
		return fmt.Sprintf("message=%d", i.Inband.Messages[0].ID)
	}
	return fmt.Sprintf("text=%q", i.Inband.Text)
}

func describeUnreported(u Unreported) string {
	text := fmt.Sprintf("key=%d", u.Key)
	if u.Request != 0 {
		text += fmt.Sprintf(" request=%d", u.Request)
	}
	if u.Report != nil {
		text += " " + u.Report.Operation().String()
	}
	return text
}

func describeFault(f Fault, r Reason) string {
	switch {
	case f == NoFault && r == Reason{}:
		return ""
	case f == NoFault:
		return fmt.Sprintf(" (%v)", r)
	case r == Reason{}:
		return fmt.Sprintf(" (fault: %v)", f)
	}
	return fmt.Sprintf(" (fault: %v: %v)", f, r)
}

// brief names a component with the few parameters that tell a call's story.
func (c Component) brief() string {
	switch op := c.Argument.(type) {
	case *inap.InitialDP:
		return fmt.Sprintf("%s key=%d called=%v calling=%v", c.Name, op.ServiceKey, op.CalledPartyNumber, op.CallingPartyNumber)
	case *inap.Connect:
		return fmt.Sprintf("%s %v", c.Name, op.DestinationRoutingAddress[0])
	case *inap.ReleaseCall:
		return fmt.Sprintf("%s cause=%d", c.Name, op.Cause.Cause())
	case *inap.EntityReleased:
		return fmt.Sprintf("%s cs=%d", c.Name, op.Segment)
	case *inap.EventReportBCSM:
		mode := inap.Interrupted
		if op.Notification {
			mode = inap.NotifyAndContinue
		}
		return c.Name + " " + describeEvent(inap.BCSMEvent{EventType: op.EventType, MonitorMode: mode, Leg: op.Leg})
	case *inap.RequestReportBCSMEvent:
		events := make([]string, len(op.Events))
		for i, event := range op.Events {
			events[i] = describeEvent(event)
		}
		return c.Name + " " + strings.Join(events, " ")
	}
	return c.summary()
}

// describeEvent writes oAnswer(N,2) for a notification on leg 2.
func describeEvent(e inap.BCSMEvent) string {
	mode := [...]string{inap.Interrupted: "R", inap.NotifyAndContinue: "N", inap.Transparent: "off"}[e.MonitorMode]
	if e.Leg == 0 {
		return fmt.Sprintf("%v(%s)", e.EventType, mode)
	}
	return fmt.Sprintf("%v(%s,%d)", e.EventType, mode, e.Leg)
}
