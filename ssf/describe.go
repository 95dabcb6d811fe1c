package ssf

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gossf/gossf/inap"
)

// brief names a component with the few parameters that tell a call's story.
func (c Component) brief() string {
	switch op := c.Argument.(type) {
	case *inap.InitialDP:
		return fmt.Sprintf("%s key=%d called=%v calling=%v", c.Name, op.ServiceKey, op.CalledPartyNumber.Written(), op.CallingPartyNumber.Written())
	case *inap.Connect:
		return fmt.Sprintf("%s %v", c.Name, op.DestinationRoutingAddress[0].Written())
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

// Arguments returns the component's Fields on one line, as name=value. A
// structure or a list is in braces. It leaves out the fields that were not sent,
// and the indicators within a number or a cause. Numbers are not masked.
func (c Component) Arguments() string { return describeFields(c.Fields) }

func describeFields(fields []inap.Field) string {
	var parts []string
	for _, f := range fields {
		if f.Default {
			continue
		}
		value := quoteIfNeeded(f.Value)
		if value != "" && slices.ContainsFunc(f.Fields, isInternational) {
			value = "+" + value
		}
		if value == "" {
			value = "{" + describeFields(f.Fields) + "}"
		}
		if _, err := strconv.Atoi(f.Name); err != nil { // a list's positions go without saying
			value = f.Name + "=" + value
		}
		parts = append(parts, value)
	}
	return strings.Join(parts, " ")
}

func isInternational(indicator inap.Field) bool {
	return indicator.Name == "nature" && indicator.Value == inap.NatureInternational.String()
}

// quoteIfNeeded keeps a peer's text from passing for further fields or lines, or
// for a terminal's commands.
func quoteIfNeeded(value string) string {
	if quoted := strconv.Quote(value); len(quoted) != len(value)+2 || strings.ContainsAny(value, " ;={}") {
		return quoted
	}
	return value
}

// arguments is what follows a message's text in a call flow.
func (m *Message) arguments() string {
	var b strings.Builder
	for _, c := range m.Components {
		if arguments := c.Arguments(); arguments != "" {
			b.WriteString(" | " + c.Name + ": " + arguments)
		}
	}
	return b.String()
}
