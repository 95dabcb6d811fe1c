package inap

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"
)

// Profile is a dialect of INAP: [TTC], [ETSICS1] or another of [Profiles]. It
// is immutable.
type Profile struct {
	name       string
	procedures Procedures
	context    Octets
	operations [operationLimit]operation
	errorCodes [errorLimit]Optional[Code]
	byCode     map[Code]Operation
}

// Code is the local value of an operation or an error on the wire.
type Code int32

// Entity is an end of a dialogue.
type Entity uint8

// The entities. The SRF and the CUSF count as the SSF.
const (
	SSF Entity = iota + 1
	SCF
)

// String returns "SSF" or "SCF".
func (e Entity) String() string {
	if e == SCF {
		return "SCF"
	}
	return "SSF"
}

// Definition is what a profile says of an operation, apart from its parameters.
type Definition struct {
	Operation Operation
	Code      Code
	// From is the entity that invokes it.
	From Entity
	// Class says what is reported (Q.771): 1 success and failure, 2 failure
	// only, 3 success only, 4 neither.
	Class uint8
	// Timer is how long the invoker waits for that report.
	Timer time.Duration
}

// operation is an [operationRow] in the form that a profile looks up.
type operation struct {
	Definition
	errors   errorSet
	argument Syntax[Argument]
	result   Syntax[Result]
	// context is empty for an operation of the generic application context.
	context Octets
}

// index fills in byCode, and checks that no code is used twice.
func (p *Profile) index() error {
	p.byCode = map[Code]Operation{}
	for d := range p.Definitions() {
		if other, clash := p.byCode[d.Code]; clash {
			return fmt.Errorf("%v and %v would both have the code %d", other, d.Operation, d.Code)
		}
		p.byCode[d.Code] = d.Operation
	}
	for code, wire := range p.errorCodes {
		if other := slices.Index(p.errorCodes[:code], wire); wire.Present && other >= 0 {
			return fmt.Errorf("%v and %v would both have the code %d", ErrorCode(other), ErrorCode(code), wire.Value)
		}
	}
	return nil
}

// ProfileByName returns the profile with the name, in any letter case.
func ProfileByName(name string) (*Profile, error) {
	var names []string
	for _, p := range Profiles() {
		if strings.EqualFold(p.name, name) {
			return p, nil
		}
		names = append(names, p.name)
	}
	return nil, fmt.Errorf("%q is not one of the profiles %s", name, strings.Join(names, ", "))
}

// String returns the profile's name, such as "ttc".
func (p *Profile) String() string { return p.name }

// Procedures returns the profile's procedure options.
func (p *Profile) Procedures() Procedures { return p.procedures }

// row returns a row of zeros for an operation that the profile lacks.
func (p *Profile) row(op Operation) *operation {
	if op >= operationLimit {
		op = 0
	}
	return &p.operations[op]
}

// Define returns the definition of op, if the profile has it.
func (p *Profile) Define(op Operation) (Definition, bool) {
	d := p.row(op).Definition
	return d, d.Operation != 0
}

// Lookup returns the definition of the operation with the code, if there is one.
func (p *Profile) Lookup(code Code) (Definition, bool) { return p.Define(p.byCode[code]) }

// Definitions yields the profile's operations, in the order of their names.
func (p *Profile) Definitions() iter.Seq[Definition] {
	return func(yield func(Definition) bool) {
		for op := range operationLimit {
			if d, ok := p.Define(op); ok && !yield(d) {
				return
			}
		}
	}
}

// Allows reports whether op may be answered with the error code.
func (p *Profile) Allows(op Operation, code ErrorCode) bool { return p.row(op).errors.has(code) }

// DefineError returns the error's code on the wire, if the profile has it.
func (p *Profile) DefineError(code ErrorCode) (Code, bool) {
	if code >= errorLimit {
		return 0, false
	}
	return p.errorCodes[code].Value, p.errorCodes[code].Present
}

// LookupError returns the error with the code, if there is one.
func (p *Profile) LookupError(code Code) (ErrorCode, bool) {
	i := slices.Index(p.errorCodes[:], Some(code))
	return ErrorCode(max(i, 0)), i >= 0
}

// ApplicationContext returns the generic SSF-SCF application context, as the
// contents octets of its object identifier.
func (p *Profile) ApplicationContext() Octets { return p.context }

// ContextFor returns the application context of a dialogue that op opens.
func (p *Profile) ContextFor(op Operation) Octets {
	if context := p.row(op).context; context != "" {
		return context
	}
	return p.context
}

// Accepts reports whether an SCF may open a dialogue in the application
// context. Only CS-1 has such contexts.
func (p *Profile) Accepts(context Octets) bool {
	opens := func(op Operation) bool { return p.row(op).context == context }
	return context != "" && (opens(OpInitiateCallAttempt) || opens(OpCallGap) || opens(OpActivateServiceFiltering))
}
