package cpb

import (
	"fmt"

	"github.com/gossf/gossf/inap"
)

// An action prints as its line in a call flow, which has the few fields that tell
// the call's story. JSON has them all.

// String describes the action in one line.
func (a Route) String() string {
	return fmt.Sprintf("route leg=%d to=%s", a.Leg, a.To.Written()) + describeFault(a.Fault, a.Reason)
}

// String describes the action in one line.
func (a Release) String() string {
	return fmt.Sprintf("release leg=%d cause=%d", a.Leg, a.Cause) + describeFault(a.Fault, a.Reason)
}

// String describes the action in one line.
func (a Join) String() string { return fmt.Sprintf("join legs %d and %d", a.Caller, a.Called) }

// String describes the action in one line.
func (a Part) String() string { return fmt.Sprintf("part legs %d and %d", a.Caller, a.Called) }

// String describes the action in one line.
func (a Temporary) String() string {
	if a.Leg == 0 {
		return fmt.Sprintf("temporary cs=%d to=%s", a.Segment, a.Address.Written())
	}
	return fmt.Sprintf("temporary cs=%d to=%s leg=%d", a.Segment, a.Address.Written(), a.Leg)
}

// String describes the action in one line.
func (a JoinTemporary) String() string { return fmt.Sprintf("join leg=%d cs=%d", a.Leg, a.Segment) }

// String describes the action in one line.
func (a ReleaseTemporary) String() string {
	return fmt.Sprintf("release cs=%d cause=%d", a.Segment, a.Cause)
}

// String describes the action in one line.
func (a Charge) String() string { return fmt.Sprintf("charge leg=%d", a.Leg) }

// String describes the action in one line.
func (a WatchCharging) String() string {
	return fmt.Sprintf("watch charging leg=%d type=%v mode=%v", a.Leg, a.Type, a.Mode)
}

// String describes the action in one line.
func (a Record) String() string { return fmt.Sprintf("record %v", a.Characteristics) }

// String describes the action in one line.
func (a ApplyCharging) String() string {
	return fmt.Sprintf("apply charging leg=%d request=%d %v", a.Leg, a.Request, a.Characteristics)
}

// String describes the action in one line.
func (a ReportCharging) String() string { return fmt.Sprintf("report charging request=%d", a.Request) }

// String describes the action in one line.
func (a Unreported) String() string {
	text := fmt.Sprintf("unreported key=%d", a.Key)
	if a.Request != 0 {
		text += fmt.Sprintf(" request=%d", a.Request)
	}
	if a.Report != nil {
		text += " " + a.Report.Operation().String()
	}
	return text + describeFault(a.Fault, a.Reason)
}

// String describes the action in one line.
func (a ServiceLost) String() string {
	return fmt.Sprintf("service lost key=%d", a.Key) + describeFault(a.Fault, a.Reason)
}

// String describes the action in one line.
func (a ConnectResource) String() string { return fmt.Sprintf("connect resource leg=%d", a.Leg) }

// String describes the action in one line.
func (a Play) String() string {
	return fmt.Sprintf("play leg=%d request=%d %s", a.Leg, a.Request, describeInformation(a.Information))
}

// String describes the action in one line.
func (a StopPlaying) String() string { return fmt.Sprintf("stop playing request=%d", a.Request) }

// String describes the action in one line.
func (a DisconnectResource) String() string { return fmt.Sprintf("disconnect resource leg=%d", a.Leg) }

// String describes the action in one line.
func (a CollectDigits) String() string { return fmt.Sprintf("collect digits total=%d", a.Total) }

// String describes the action in one line.
func (a SendFacility) String() string { return fmt.Sprintf("send facility leg=%d", a.Leg) }

// String describes the action in one line.
func (Authorize) String() string { return "authorize" }

// String describes the action in one line.
func (Done) String() string { return "done" }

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
