package dp

import (
	"errors"
	"fmt"
	"strings"

	"github.com/gossf/gossf/inap"
)

// Trigger is a statically armed detection point (TDP-R) with its criteria.
type Trigger struct {
	DP inap.DP
	// Line confines the trigger to one line; empty, it covers the switch. It is
	// the line's number, written as Digits is, or else the host's name for it.
	Line string
	// Digits is a prefix of the called number; empty, every number matches.
	// It has no separators. After a + it begins with a country code.
	Digits string
	// Key tells the SCF which service to run.
	Key inap.ServiceKey
	// SCF names the service's SCF in the node's configuration; empty is the
	// default one.
	SCF string
	// OnFailure is what becomes of a suspended call when the SCF fails it.
	OnFailure Treatment
	// ReleaseOnLoss clears a call that loses its service once the SCF has let
	// it go on, with the cause of OnFailure. Otherwise that call continues.
	ReleaseOnLoss bool
	// Criteria, if not nil, must hold as well.
	Criteria *Criteria `json:",omitempty"`
}

// Treatment is the final treatment of §11.33.2.2. Its zero value releases the
// call with cause 41, temporary failure.
type Treatment struct {
	Kind TreatmentKind
	// Cause is for a release, including that of a call which has got too far
	// to continue or to be routed.
	Cause inap.Cause
	// To is the fallback number of [RouteCall].
	To inap.Number
}

// TreatmentKind is one of the ways to finish a call without its SCF.
type TreatmentKind uint8

// The treatments.
const (
	ReleaseCall  TreatmentKind = iota // clear the call
	ContinueCall                      // carry on as if the SCF had said Continue
	RouteCall                         // send the call to a fallback number, past all triggers
)

// maxDigits is the longest digit string that a trigger may have.
const maxDigits = 32

func (t *Trigger) check(plan *Numbering) error {
	if t.DP == 0 || t.DP >= maxDP {
		return errors.New("DP: not a detection point")
	}
	if err := checkPrefix(t.Digits); err != nil {
		return fmt.Errorf("Digits: %w", err)
	}
	if _, mistyped := MistypedLine(t.Line); mistyped && plan.hasCountry() {
		return errors.New("Line: write the number without separators")
	}
	if err := t.Criteria.check(t.DP); err != nil {
		return fmt.Errorf("Criteria.%w", err)
	}
	if err := t.OnFailure.check(); err != nil {
		return fmt.Errorf("OnFailure.%w", err)
	}
	return nil
}

// shortestLine is the fewest digits that tell a telephone number from the name
// of a port, such as 1-12.
const shortestLine = 7

// MistypedLine reports whether the name of a line is a telephone number with
// separators, such as 090-1111-0000, and returns that number.
func MistypedLine(name string) (inap.Number, bool) {
	if len(name) < shortestLine || dialable(strings.TrimPrefix(name, "+")) || strings.ContainsFunc(name, isLetter) {
		return inap.Number{}, false
	}
	if strings.Count(name, ".") == 3 {
		return inap.Number{}, false // a trunk, by its peer's IP address
	}
	number, err := inap.ParseWritten(name)
	return number, err == nil && len(number.Digits) >= shortestLine
}

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' }

func (t Treatment) check() error {
	switch {
	case t.Kind > RouteCall:
		return errors.New("Kind: not a treatment")
	case t.Cause > 127:
		return errors.New("Cause: above 127")
	case t.Kind == RouteCall && t.To.Digits == "":
		return errors.New("To: RouteCall needs a number")
	case t.Kind != RouteCall && !t.To.IsZero():
		return errors.New("To: only RouteCall takes a number")
	}
	if err := inap.CheckDigits(t.To.Digits); err != nil {
		return fmt.Errorf("To: %w", err)
	}
	return nil
}
