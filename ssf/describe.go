package ssf

import (
	"fmt"
	"strings"

	"github.com/gossf/gossf/inap"
)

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
