package ssf

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/gossf/gossf/dp"
)

// Trigger sends calls to an SCF. A call that reaches its detection point, and
// matches the rest, asks the SCF to run a service. The longest Digits wins.
//
// With a [Numbering], Line and Digits match a number in any of its forms.
// Without one, digits are compared as they are, and those after a + only with an
// international number's.
//
//	DP             inap.DP          the detection point
//	Line           string           if set, only calls from or to this line
//	Digits         string           if set, only called numbers that begin so
//	Criteria       *Criteria        if not nil, these must hold too
//	SCF            string           which of Config.SCFs to ask; empty is the
//	                                default
//	Key            inap.ServiceKey  which service it is to run
//	OnFailure      Treatment        what becomes of the call if the SCF fails
//	ReleaseOnLoss  bool             clear a call that loses its service later on;
//	                                see ServiceLost
type Trigger = dp.Trigger

// Criteria narrow a trigger. All that are set must hold.
//
//	Prefix     Criterion[string]                   how the called number begins
//	Nature     Criterion[inap.Nature]              its nature of address
//	Length     Criterion[int]                      how many digits it has
//	Category   Criterion[inap.Category]            the calling party's category
//	Bearer     Criterion[inap.TransmissionMedium]  the medium that the call asks for
//	Cause      Criterion[inap.Cause]               that of a failure or a release
//	Forwarded  inap.Optional[bool]                 whether the call has been forwarded
type Criteria = dp.Criteria

// Criterion enables or inhibits a trigger by one fact of a call.
//
//	Only    []T  unless empty, the only values that enable the trigger
//	Except  []T  the values that inhibit it
type Criterion[T comparable] = dp.Criterion[T]

// Treatment is what becomes of a suspended call whose SCF fails.
//
//	Kind   dp.TreatmentKind  ReleaseCall (the default), ContinueCall or RouteCall
//	Cause  inap.Cause        the cause of a release; 41 if zero
//	To     inap.Number       the fallback number of RouteCall
type Treatment = dp.Treatment

// The kinds of [Treatment].
const (
	ReleaseCall  = dp.ReleaseCall
	ContinueCall = dp.ContinueCall
	RouteCall    = dp.RouteCall
)

// TriggerError is in the error for a bad trigger.
//
//	Index  int    the trigger's place in the list, from 0
//	Err    error  what is wrong; it begins with the field's name
type TriggerError = dp.TriggerError

// SetTriggers replaces the trigger table. Calls in progress keep their
// services, and meet the new triggers from now on. After an error, which wraps a
// [*TriggerError], the old table stays.
func (n *Node) SetTriggers(triggers []Trigger) error {
	table, err := dp.NewTableFor(n.env.Numbering, triggers)
	if err != nil {
		return fmt.Errorf("ssf: %w", err)
	}
	for i, t := range triggers {
		if err := n.checkTrigger(t); err != nil {
			return fmt.Errorf("ssf: %w", &TriggerError{Index: i, Err: err})
		}
	}
	n.triggers.Store(table)
	n.warnOfLines(triggers)
	return nil
}

// warnOfLines logs the lines that look like numbers but are names. A node with a
// plan has refused them; one without must not, since Setup.Line may match them.
func (n *Node) warnOfLines(triggers []Trigger) {
	i := slices.IndexFunc(triggers, func(t Trigger) bool {
		_, mistyped := dp.MistypedLine(t.Line)
		return mistyped
	})
	if i >= 0 {
		n.log.always(slog.LevelWarn, "a trigger's Line has separators, so it is a name and matches no call's number", slog.Int("trigger", i))
	}
}

// CheckTriggers tells whether triggers are fit for Setup.Triggers, so that a
// host can refuse bad subscriber data before a call needs it. An error wraps a
// [*TriggerError] for each bad one.
func (n *Node) CheckTriggers(triggers []Trigger) error {
	var faults error
	if n.subscription(triggers, &faults); faults != nil {
		return fmt.Errorf("ssf: %w", faults)
	}
	return nil
}

// subscription takes a call's own triggers, but for the bad ones.
func (n *Node) subscription(triggers []Trigger, faults *error) *dp.Subscription {
	if len(triggers) == 0 {
		return nil
	}
	own := dp.NewSubscription(n.env.Numbering)
	for i, t := range triggers {
		err := n.checkTrigger(t)
		if _, mistyped := dp.MistypedLine(t.Line); mistyped {
			err = errors.New("Line: write the number without separators")
		}
		if err == nil {
			err = own.Add(t)
		}
		if err != nil {
			addFault(faults, &TriggerError{Index: i, Err: err})
		}
	}
	return own
}

func (n *Node) checkTrigger(t Trigger) error {
	scf, ok := n.scfs[t.SCF]
	if !ok {
		return fmt.Errorf("SCF: Config.SCFs has no %q", t.SCF)
	}
	if !scf.profile.Procedures().Triggers.Has(t.DP) {
		return fmt.Errorf("DP: profile %v has no trigger at %v", scf.profile, t.DP)
	}
	return scf.checkKey(t)
}
