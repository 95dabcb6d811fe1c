package dp

import "github.com/gossf/gossf/inap"

// Relationship is what an SCF may do to a call (§6.3.6).
type Relationship uint8

// The relationships, weakest first.
const (
	NoRelationship Relationship = iota
	Monitor                     // only notifications are armed
	Control                     // the call is suspended, or a request is armed
)

// Decision is what to do at a detection point.
type Decision struct {
	// Report is how to report the event; Transparent is not at all.
	Report inap.MonitorMode
	// Trigger is whether to serve the TDP now. After a request it is false:
	// the DP is processed again, without the event, when the SCF resumes the
	// call there (scenario 13.a).
	Trigger bool
}

// Short names, to lay the table out as the standard does.
const (
	edpR    = inap.Interrupted
	edpN    = inap.NotifyAndContinue
	unarmed = inap.Transparent
)

// combinations is table 6-6 for a DP that has a TDP. Without one the event is
// treated alike (scenarios 1 and 5 to 7).
var combinations = [3][3]Decision{
	unarmed: {
		NoRelationship: {unarmed, true},  // 2
		Control:        {unarmed, false}, // 3.a
		Monitor:        {unarmed, true},  // 3.b
	},
	edpN: {
		Control:        {edpN, false},   // 11.a
		Monitor:        {edpN, true},    // 11.b
		NoRelationship: {unarmed, true}, // 12
	},
	edpR: {
		NoRelationship: {unarmed, true}, // 12
		Control:        {edpR, false},   // 13.a
		Monitor:        {unarmed, true}, // 13.b
	},
}

// Process applies table 6-6 to a DP where a trigger matches or not, and an
// event is armed in the given mode.
func Process(tdp bool, edp inap.MonitorMode, existing Relationship) Decision {
	d := combinations[edp][existing]
	d.Trigger = d.Trigger && tdp
	return d
}
