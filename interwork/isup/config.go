package isup

import (
	"cmp"
	"errors"
	"iter"
	"log/slog"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/timers"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
)

// Config describes a gateway. Handler and Select are required. None of its
// functions runs on the stack of a gateway's method, or with a lock held.
type Config struct {
	Handler Handler
	// Select yields the circuits that could carry an IAM, the best first. The
	// gateway seizes the first that it is not using. If there is none the leg
	// fails with cause 34, or for a nil sequence with cause 3.
	//
	// It may change the IAM, also between yields: to count a satellite hop or
	// a delay, to note an echo control device, or to add carrier information.
	Select func(iam *Message) iter.Seq[Circuit]
	// Admit says how to treat an incoming call, once its IAM is whole. If nil,
	// every call is an originating one and its IAM has enough digits.
	Admit func(circuit Circuit, iam Message) Admission

	// Variant is TTC by default.
	Variant Variant
	// PointCode is the exchange's own. It settles a dual seizure.
	PointCode mtp3.PointCode
	// ChargeArea is the exchange's own charge area information, for InitialDP.
	ChargeArea inap.Octets
	// Charge is the charge indicator of an ACM that the gateway generates.
	Charge ChargeIndicator
	// LateACM sends no ACM at Connect, and so waits for the destination's
	// (JT-Q1600 §9.1.1.1.1, note).
	LateACM bool

	// Interaction reads the operator's serviceInteractionIndicators of a
	// ConnectToResource. If nil, they have their defaults.
	Interaction func(indicators inap.Octets) Interaction
	// Chargeable reads the operator's charging characteristics of a service
	// filter. If nil, what a filtered call is told is free.
	Chargeable func(characteristics inap.Octets) bool

	Timers Timers
	// Logger is told of a panic in the host's code, and of a message that cannot
	// be coded. The default is [slog.Default].
	Logger *slog.Logger
	// Clock is [clock.System] by default.
	Clock clock.Clock
}

// ChargeIndicator is that of the backward call indicators (Q.763 §3.5).
type ChargeIndicator uint8

// The charge indicators.
const (
	NoChargeIndication ChargeIndicator = iota
	NoCharge
	Charge
)

// Admission is the host's analysis of an incoming call. The zero value begins
// an originating call.
type Admission struct {
	// Refuse, if not zero, releases the call with that cause.
	Refuse inap.Cause
	// MoreDigits waits for a SAM, and then asks again.
	MoreDigits bool

	Role Role
	// SCF names the SCF that an [Assisting] call asks.
	SCF string
	// Line, Triggers, Priority and Tracer are those of [ssf.Setup].
	Line     string
	Triggers []ssf.Trigger
	Priority bool
	Tracer   ssf.Tracer
	// EchoControl says that the exchange has put in an incoming half echo
	// control device. An ACM that the gateway generates tells so.
	EchoControl bool
}

// Role is the part that the exchange plays in a call.
type Role uint8

// The roles.
const (
	Originating Role = iota // the call meets the originating triggers
	Terminating             // it meets the terminating triggers
	Assisting               // it has come for the exchange's resources (JT-Q1600 §9.5.4)
)

// Interaction is what a service asks of ISUP for a resource of the exchange's
// own. The zero value has the defaults of JT-Q1600 appendix 2.
type Interaction struct {
	// OneWay is for an announcement: the caller need not be heard.
	OneWay bool
	// Short says that it takes under 90 seconds, so that T9 may run on.
	Short bool
	// Anonymous gives "address not available" as the connected number, in place
	// of the number that was dialled.
	Anonymous bool
}

// Timers are the gateway's time limits. Zero is the default.
type Timers struct {
	T1  time.Duration // until REL is repeated: 15 s
	T5  time.Duration // until a circuit with no RLC is reset: 5 minutes
	T7  time.Duration // for ACM or CON: 20 s
	T8  time.Duration // for COT: 10 s
	T9  time.Duration // for ANM: 3 minutes in the ITU variant, no limit in TTC
	T34 time.Duration // for SGM: 2 s
	T35 time.Duration // for the next digits: 15 s
	// TSUS is how long a called party who has hung up may take to come back: 10 s.
	TSUS time.Duration
	// Announcement is how long an [Announce] may take: 1 minute.
	Announcement time.Duration
}

// tUID takes T9's place during a long user interaction (JT-Q1600 table 13).
const tUID = 30 * time.Minute

// complete checks the configuration, and fills its defaults in.
func (c *Config) complete() error {
	switch {
	case c.Handler == nil:
		return errors.New("Handler: missing")
	case c.Select == nil:
		return errors.New("Select: missing")
	case c.Variant > ITU:
		return errors.New("Variant: neither TTC nor ITU")
	case c.Charge > Charge:
		return errors.New("Charge: not a charge indicator")
	case len(c.ChargeArea) > 4:
		return errors.New("ChargeArea: longer than 4 octets")
	}
	c.Logger = cmp.Or(c.Logger, slog.Default())
	if c.Clock == nil {
		c.Clock = clock.System
	}
	return c.Timers.complete(c.Variant)
}

func (t *Timers) complete(v Variant) error {
	var t9 time.Duration
	if v == ITU {
		t9 = 3 * time.Minute
	}
	rule := func(d time.Duration) error {
		if d < 0 {
			return errors.New("negative")
		}
		return nil
	}
	return timers.Fill("Timers.",
		timers.Field("T1", &t.T1, 15*time.Second, rule),
		timers.Field("T5", &t.T5, 5*time.Minute, rule),
		timers.Field("T7", &t.T7, 20*time.Second, rule),
		timers.Field("T8", &t.T8, 10*time.Second, rule),
		timers.Field("T9", &t.T9, t9, rule),
		timers.Field("T34", &t.T34, 2*time.Second, rule),
		timers.Field("T35", &t.T35, 15*time.Second, rule),
		timers.Field("TSUS", &t.TSUS, 10*time.Second, rule),
		timers.Field("Announcement", &t.Announcement, time.Minute, rule),
	)
}
