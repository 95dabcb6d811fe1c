package ssf

import (
	"fmt"

	"github.com/gossf/gossf/dp"
)

// Trigger sends calls to an SCF. A call that reaches the detection point DP,
// from or to Line if that is set, and for a number that begins with Digits,
// asks the SCF named SCF to run the service Key. The longest Digits wins. If
// the SCF fails, the call gets the treatment OnFailure. ReleaseOnLoss clears
// a call that loses its service later on; see [ServiceLost].
//
// Digits are compared whatever the number's nature of address, so a host that
// meets both national and international numbers gives them one form first.
type Trigger = dp.Trigger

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
	table, err := dp.NewTable(triggers)
	if err != nil {
		return fmt.Errorf("ssf: %w", err)
	}
	for i, t := range triggers {
		if err := n.checkTrigger(t); err != nil {
			return fmt.Errorf("ssf: %w", &TriggerError{Index: i, Err: err})
		}
	}
	n.triggers.Store(table)
	return nil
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
