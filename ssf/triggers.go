package ssf

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/gossf/gossf/dp"
)

// Trigger sends calls to an SCF. A call that reaches the detection point DP,
// from or to Line if that is set, and for a number that begins with Digits,
// asks the SCF named SCF to run the service Key. The longest Digits wins. If
// the SCF fails, the call gets the treatment OnFailure. ReleaseOnLoss clears
// a call that loses its service later on; see [ServiceLost].
//
// With a [Numbering], Line and Digits match a number in any of its forms.
// Without one, digits are compared as they are, and those after a + only with an
// international number's. Criteria, if not nil, must hold too.
type Trigger = dp.Trigger

// Criteria narrow a trigger by the called number's Prefix, Nature and Length, by
// the call's Category and Bearer, by whether it has been Forwarded, and by the
// Cause of a failure or a release. All that are set must hold.
type Criteria = dp.Criteria

// Criterion enables a trigger for Only some values, or inhibits it for those in
// Except.
type Criterion[T comparable] = dp.Criterion[T]

// Treatment is what becomes of a suspended call whose SCF fails: by its Kind,
// it is released with Cause (41 if zero), continued, or routed to To.
type Treatment = dp.Treatment

// The kinds of [Treatment].
const (
	ReleaseCall  = dp.ReleaseCall
	ContinueCall = dp.ContinueCall
	RouteCall    = dp.RouteCall
)

// TriggerError is in the error for a bad trigger: Index is its place in the
// list, and Err names its field.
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
