package cpb

import (
	"time"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// Setup describes a new call.
type Setup struct {
	// From and To are the calling and called numbers.
	From, To inap.Number
	// Line selects per-line triggers. It defaults to the digits of From on an
	// originating call, and of To on a terminating one.
	Line string
	// Details is anything more that signalling brought. It may be nil, and
	// must not change once the call has begun.
	Details *inap.Details
	// Triggers, if not nil, are the call's own. They come before the node's.
	Triggers *dp.Subscription
	// Unavailable is for a terminating call whose line is already known to be
	// busy: the call meets T_Busy with this cause instead of being routed.
	Unavailable inap.CauseIndicators
	// TimeFromAlerting holds the no-answer timer back until the called party
	// is alerted. Otherwise it starts with the routing, and restarts then.
	TimeFromAlerting bool
	// Priority marks a call that overload control refuses last.
	Priority bool
	// Emergency marks a call that meets no trigger, whatever its number.
	Emergency bool
}

// Environment is what all the calls of a node share. It must not change once a
// call uses it, and no field may be left zero but Capabilities, Resources,
// Options and Numbering.
type Environment struct {
	// Profiles has the profile of each SCF that a trigger can name.
	Profiles     map[string]*inap.Profile
	Causes       bcsm.CauseMap
	Capabilities Capabilities
	Resources    inap.Resources
	Timers       Timers
	// Options has those of the SCFs that do not go by the node's Timers alone.
	Options map[string]Options
	// MaxTriggers is how many triggers one call may fire.
	MaxTriggers uint8
	// Numbering is the plan of the trigger table and the controls.
	Numbering *dp.Numbering
}

// Options are the ways in which one SCF is treated.
type Options struct {
	Timers Timers
	// ReportsInContinue keeps reports out of TC-END. The SCF then has Tack to
	// end the dialogue itself.
	ReportsInContinue bool
	// Numbers is the form in which it wants numbers.
	Numbers dp.NumberForm
}

func (c *Call) options(a *Association) Options {
	if own, ok := c.env.Options[a.trigger.SCF]; ok {
		return own
	}
	return Options{Timers: c.env.Timers}
}

// Timers are the SSF's own time limits.
type Timers struct {
	// Tssf is how long a call segment waits for an instruction (§8.2.2).
	Tssf time.Duration
	// Tack is how long the last disconnect report waits to be acknowledged
	// (§8.2.1.3).
	Tack time.Duration
	// Suspension is how long an SCF may keep a call suspended or a resource
	// connected, however often it restarts Tssf.
	Suspension time.Duration
}

// Capabilities is a set of the things that a host can do beyond routing and
// releasing calls. An operation that needs another gets an INAP error.
type Capabilities uint32

// The capabilities, with the actions that each brings.
const (
	// CanConnectTemporarily brings Temporary, JoinTemporary, ReleaseTemporary
	// and Part.
	CanConnectTemporarily Capabilities = 1 << iota
	// CanCharge brings Charge, WatchCharging and Record.
	CanCharge
	// CanApplyCharging brings ApplyCharging and ReportCharging.
	CanApplyCharging
	// CanPlay brings ConnectResource, Play, StopPlaying, DisconnectResource and
	// Part, and a Farewell that has something to play.
	CanPlay
	// CanCollectDigits brings CollectDigits.
	CanCollectDigits
	// CanRelayFacility brings SendFacility.
	CanRelayFacility
	// CanAuthorize brings Authorize.
	CanAuthorize
	// CanInitiateCalls lets an SCF begin a call.
	CanInitiateCalls
)
