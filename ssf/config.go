package ssf

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"slices"
	"time"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/timers"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// Config describes a node. Only Link is required.
type Config struct {
	// Link is the way to the signalling network, such as transport.Dial
	// returns. The node starts it, and closes it when it closes.
	Link mtp3.Link
	// Address is the node's own. The default is point code 1, SSN 241.
	Address sccp.Address
	// PointCodeFormat is ITU's 14 bits by default.
	PointCodeFormat mtp3.PointCodeFormat
	// Network is national by default.
	Network inap.Optional[mtp3.NetworkIndicator]
	// TransactionIDs confines the node to a range, so that several nodes can
	// share a point code behind an STP that routes on the id. Allow 4,300 ids
	// for each dialogue a second at the peak, or a restarted node may reuse one.
	TransactionIDs tcap.IDRange

	// Profile is the dialect of the SCFs that name none. The default is
	// [inap.TTC].
	Profile *inap.Profile
	// SCFs are the service control functions by the names that triggers use.
	// By default there is one, named "", at point code 2, SSN 241.
	SCFs map[string]SCF
	// Triggers is the first trigger table; see [Node.SetTriggers].
	Triggers []Trigger
	// Numbering is the numbering plan. Without one, digits are compared as they
	// are, and no number is an emergency number.
	Numbering Numbering

	// Capabilities says what the host can do.
	Capabilities Capabilities
	// OnCallAttempt handles the calls that an SCF makes (ETSI CS-1). Such a call
	// begins with a Route for leg 1. If nil, InitiateCallAttempt is refused.
	OnCallAttempt Handler
	// OnRecord, if set, gets the record of each call, just before its Done. It
	// runs as an action does.
	OnRecord func(CallRecord)
	// OnUnreported gets an [Unreported] that cannot go to a call's handler: the
	// network has returned a call's last message after its Done, or the report
	// is a service filter's. The id is zero if the call is not known. It runs as
	// an action does. If nil, such a loss is only logged and counted.
	OnUnreported func(CallID, Unreported)
	// Resources are told to an SCF with each request (ETSI CS-1).
	Resources inap.Resources
	// Causes replaces [bcsm.DefaultCauseMap]. It runs on a hook's stack.
	Causes bcsm.CauseMap
	// StillUp is asked about a call that has a dialogue and has been silent for
	// Timers.Audit. If it returns false, the call is cleared. It runs as an
	// action does. If nil, calls are taken to be up.
	StillUp func(*Call) bool

	Timers Timers
	Limits Limits

	// Logger gets trouble as warnings, a few a second at most, and each message
	// at debug level. It runs on a hook's stack. The default is [slog.Default].
	Logger *slog.Logger
	// LogNumbers leaves subscribers' numbers unmasked in the log.
	LogNumbers bool
	// Tracer, if set, traces the dialogues that the host does not begin: those
	// that an SCF opens, and the reports of service filters.
	Tracer Tracer
	// Clock is [clock.System] by default. Its time zone must be the SCFs'.
	Clock clock.Clock
}

// SCF is a service control function: one or more servers that run the same
// services.
type SCF struct {
	// Profile is Config.Profile by default.
	Profile *inap.Profile
	// Servers can be replaced later; see [Node.SetServers].
	Servers []Server
	// Timers replace Config.Timers for this SCF, but for those left zero.
	Timers Timers
	// Numbers is the form in which it is sent numbers: as given, by default. Most
	// SCFs want [NationalForm]. Any but the default needs Config.Numbering.
	Numbers NumberForm

	// The rest is for SCFs that do not take all that the standards allow.

	// NoAudit never sends it an empty TC-CONTINUE. StillUp and Silence still apply.
	NoAudit bool
	// ReportsInContinue sends a call's last reports in TC-CONTINUE, not TC-END.
	// If the SCF has not ended the dialogue after Tack, an empty TC-END follows.
	ReportsInContinue bool
	// NoProtocolVersion leaves the version out of the dialogue portion.
	NoProtocolVersion bool
	// NoDialoguePortion leaves the whole portion out, and with it the
	// application context, as TCAP did before 1993.
	NoDialoguePortion bool
}

// Server is one address at which an SCF answers. A new dialogue goes to a
// reachable server of the lowest Priority; equals share the load by Weight.
//
// For a global title that a pair of STPs translates, list it once with each
// STP's point code, or once with the point code that they share.
type Server struct {
	Address  sccp.Address
	Priority uint8
	// Weight is 1 by default.
	Weight uint8
}

// Timers are the node's time limits. Zero is the default.
type Timers struct {
	// Tssf is how long a suspended call waits for an instruction: 5 s.
	Tssf time.Duration
	// Tack is how long a last disconnect report waits to be acknowledged, in
	// the profiles that have it: 3 s.
	Tack time.Duration
	// Suspension is how long an SCF may keep a call suspended in all, user
	// interaction included: 30 minutes.
	Suspension time.Duration
	// Audit is how long a dialogue may be silent before the node checks that
	// the SCF and the host still know of it: 15 minutes.
	Audit time.Duration
	// Silence is how long a dialogue may be silent before it is aborted
	// whatever the audit finds. The default is 24 hours.
	Silence time.Duration
	// Delivery is how long a report waits for a way to its SCF before it goes
	// back to the host: 30 s.
	Delivery time.Duration
}

// Limits bound the load. A call that a limit refuses gets its trigger's
// failure treatment at once. Zero is the default.
type Limits struct {
	// Dialogues is how many may be open: 2,000,000. Priority calls may take a
	// tenth more.
	Dialogues int
	// DialogueRate is how many may open in a second, with bursts of a tenth of
	// that. Priority calls are exempt. By default there is no limit.
	DialogueRate float64
	// Triggers is how many triggers one call may fire: 6.
	Triggers uint8
}

var defaultTimers = Timers{
	Tssf: 5 * time.Second, Tack: 3 * time.Second, Suspension: 30 * time.Minute,
	Audit: 15 * time.Minute, Silence: 24 * time.Hour, Delivery: 30 * time.Second,
}

// or checks t, and fills in its zero values from fallback.
func (t Timers) or(fallback Timers) (Timers, error) {
	rule := func(d time.Duration) error {
		if d < time.Millisecond {
			return fmt.Errorf("%v is less than 1ms", d)
		}
		return nil
	}
	err := timers.Fill("Timers.",
		timers.Field("Tssf", &t.Tssf, fallback.Tssf, rule),
		timers.Field("Tack", &t.Tack, fallback.Tack, rule),
		timers.Field("Suspension", &t.Suspension, fallback.Suspension, rule),
		timers.Field("Audit", &t.Audit, fallback.Audit, rule),
		timers.Field("Silence", &t.Silence, fallback.Silence, rule),
		timers.Field("Delivery", &t.Delivery, fallback.Delivery, rule),
	)
	return t, err
}

func (t Timers) core() cpb.Timers {
	return cpb.Timers{Tssf: t.Tssf, Tack: t.Tack, Suspension: t.Suspension}
}

// inapSSN is the subsystem number that SCFs most often listen on.
const inapSSN = 241

// idsPerRate is the seconds in which the clock sweeps a range of ids; see
// [tcap.Table].
const idsPerRate = 4300

// withDefaults checks c, and fills in its zero values.
func (c Config) withDefaults() (Config, error) {
	switch {
	case c.Link == nil:
		return c, errors.New("Link: required")
	case c.TransactionIDs.Size() == 0:
		return c, errors.New("TransactionIDs: First is above Last")
	case c.Limits.Dialogues < 0:
		return c, errors.New("Limits.Dialogues: negative")
	case c.Limits.DialogueRate < 0 || math.IsNaN(c.Limits.DialogueRate):
		return c, errors.New("Limits.DialogueRate: not a rate")
	case c.Limits.DialogueRate*idsPerRate > float64(c.TransactionIDs.Size()) && c.TransactionIDs != tcap.IDRange{}:
		return c, fmt.Errorf("TransactionIDs: Limits.DialogueRate needs %.0f", c.Limits.DialogueRate*idsPerRate)
	}
	var err error
	if c.Timers, err = c.Timers.or(defaultTimers); err != nil {
		return c, err
	}
	c.Limits.Dialogues = cmp.Or(c.Limits.Dialogues, 2_000_000)
	c.Limits.Triggers = cmp.Or(c.Limits.Triggers, 6)
	c.Address = cmp.Or(c.Address, sccp.Address{PointCode: 1, SSN: inapSSN})
	c.Profile = cmp.Or(c.Profile, inap.TTC)
	c.Logger = cmp.Or(c.Logger, slog.Default())
	c.Clock = cmp.Or(c.Clock, clock.System)
	if c.Capabilities &^= cpb.CanInitiateCalls; c.OnCallAttempt != nil {
		c.Capabilities |= cpb.CanInitiateCalls
	}
	if c.Causes == nil {
		c.Causes = bcsm.DefaultCauseMap
	}
	if len(c.SCFs) == 0 {
		c.SCFs = map[string]SCF{"": {Servers: []Server{{Address: sccp.Address{PointCode: 2, SSN: inapSSN}}}}}
	}
	return c, c.checkPeers()
}

func (c Config) checkPeers() error {
	if err := c.sccp().CheckAddress(c.Address); err != nil {
		return fmt.Errorf("Address.%w", err)
	}
	for name, scf := range c.SCFs {
		_, err := scf.Timers.or(c.Timers)
		if err = cmp.Or(err, c.checkServers(scf.Servers)); err != nil {
			return fmt.Errorf("SCFs[%q].%w", name, err)
		}
	}
	return nil
}

func (c Config) checkServers(servers []Server) error {
	if len(servers) == 0 {
		return errors.New("Servers: required")
	}
	for i, server := range servers {
		if err := c.sccp().CheckAddress(server.Address); err != nil {
			return fmt.Errorf("Servers[%d].Address.%w", i, err)
		}
		if slices.ContainsFunc(servers[:i], func(s Server) bool { return s.Address == server.Address }) {
			return fmt.Errorf("Servers[%d].Address: listed twice", i)
		}
	}
	return nil
}

func (c Config) sccp() sccp.Config {
	return sccp.Config{
		Local: c.Address, Format: c.PointCodeFormat, Network: c.Network.Or(mtp3.National),
		Clock: c.Clock, Logger: c.Logger,
	}
}
