package inap

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gossf/gossf/internal/ber"
)

// This file has the form in which a dialect is written. Each dialect fills it
// in, in dialect_<name>.go, and keeps its ASN.1 in dialect_<name>_schema*.go.
//
// Dialects are plain package variables. None registers itself or is completed
// in an init function, so Go initializes each after the tables that it names,
// whatever the order of the files.

// Profiles returns every profile.
func Profiles() []*Profile { return []*Profile{TTC, ETSICS1, NTT1998, NTTTransit, NTTLocal} }

// dialect is all that makes a [Profile].
type dialect struct {
	name string
	// context is the generic SSF-SCF application context, with dots.
	context    string
	procedures Procedures
	operations operationTable
}

// operationTable has one row for each of a dialect's operations.
type operationTable []operationRow

// operationRow is what a dialect's standard says of one operation.
type operationRow struct {
	operation Operation
	code      Code
	invoker   Entity
	class     operationClass
	// timer is how long the invoker waits for what the class reports.
	timer    time.Duration
	argument Syntax[Argument]
	// result is left out if the result has no parameter, or there is no result.
	result Syntax[Result]
	errors errorSet
	// context is left out for an operation of the generic application context.
	context string
}

// operationClass says which outcomes of an operation are reported (Q.771).
type operationClass uint8

const (
	successAndFailure operationClass = 1
	failureOnly       operationClass = 2
	successOnly       operationClass = 3
	noReport          operationClass = 4
)

// The standards give each operation timer a range (§14.3.1). We take its top.
const (
	shortTimer  = 10 * time.Second
	mediumTimer = 60 * time.Second
	longTimer   = 30 * time.Minute
)

// errorSet has the bit 1<<c for each ErrorCode c.
type errorSet uint32

func errorsOf(codes ...ErrorCode) errorSet {
	var s errorSet
	for _, c := range codes {
		s |= 1 << c
	}
	return s
}

// commonErrors are the six that most operations have.
var commonErrors = errorsOf(MissingParameter, SystemFailure, TaskRefused,
	UnexpectedComponentSequence, UnexpectedDataValue, UnexpectedParameter)

func (s errorSet) and(codes ...ErrorCode) errorSet { return s | errorsOf(codes...) }

func (s errorSet) except(codes ...ErrorCode) errorSet { return s &^ errorsOf(codes...) }

func (s errorSet) has(code ErrorCode) bool { return s&(1<<code) != 0 }

// withArguments returns a copy of the table in which some operations have
// another argument, for a dialect that is a variant of another.
func (t operationTable) withArguments(arguments ...Syntax[Argument]) operationTable {
	t = slices.Clone(t)
	for _, a := range arguments {
		i := slices.IndexFunc(t, func(r operationRow) bool { return r.operation == a.operation })
		if i < 0 {
			panic(fmt.Sprintf("inap: the table has no row for %v", a.operation))
		}
		t[i].argument = a
	}
	return t
}

// newProfile makes a dialect's profile, which has the errors of its operations.
// It panics at a mistake in the table, so that no test can pass with one.
func newProfile(d dialect) *Profile {
	p := &Profile{name: d.name, procedures: d.procedures, context: objectIdentifier(d.context)}
	for _, r := range d.operations {
		if err := p.add(r); err != nil {
			panic(fmt.Sprintf("inap: dialect %s: %v: %v", d.name, r.operation, err))
		}
	}
	if err := p.index(); err != nil {
		panic(fmt.Sprintf("inap: dialect %s: %v", d.name, err))
	}
	return p
}

// add checks a row, and enters its operation and errors.
func (p *Profile) add(r operationRow) error {
	if r.result.operation == 0 {
		r.result = noResult(r.operation)
	}
	switch _, defined := p.Define(r.operation); {
	case defined:
		return errors.New("it has two rows")
	case r.operation == 0 || r.invoker == 0 || r.class == 0 || r.timer == 0:
		return errors.New("a row needs its operation, invoker, class and timer")
	case r.argument.operation != r.operation || r.result.operation != r.operation:
		return errors.New("the argument or the result is not this operation's")
	}
	o := operation{
		Definition: Definition{Operation: r.operation, Code: r.code, From: r.invoker, Class: uint8(r.class), Timer: r.timer},
		errors:     r.errors,
		argument:   r.argument,
		result:     r.result,
	}
	if r.context != "" {
		o.context = objectIdentifier(r.context)
	}
	p.operations[r.operation] = o
	for code, wire := range errorCodes {
		if r.errors.has(code) {
			p.errorCodes[code] = Some(wire)
		}
	}
	return nil
}

// objectIdentifier codes a constant.
func objectIdentifier(dotted string) Octets {
	contents, err := ber.ParseOID(dotted)
	if err != nil {
		panic(err)
	}
	return Octets(contents)
}
