package inap

import (
	"errors"
	"fmt"

	"github.com/gossf/gossf/internal/asn"
)

// AppendArgument appends the element that is arg's parameter, or nothing for
// an operation without one. It leaves out the fields that the profile lacks.
// The error names a field that is missing or out of bounds; b is then unchanged.
func (p *Profile) AppendArgument(b []byte, arg Argument) ([]byte, error) {
	if arg == nil {
		return b, errors.New("the argument is nil")
	}
	o := p.row(arg.Operation())
	if o.Operation == 0 {
		return b, p.lacks(arg.Operation())
	}
	return o.argument.append(b, arg)
}

// ParseArgument reads op's parameter, which is empty if there was none. The
// value does not alias it. The error is a *[DecodeError].
func (p *Profile) ParseArgument(op Operation, parameter []byte) (Argument, error) {
	o := p.row(op)
	if o.Operation == 0 {
		return nil, undefined(p.lacks(op))
	}
	arg, err := o.argument.decode(parameter)
	if err != nil {
		return nil, decodeError(err, o.errors)
	}
	return arg, nil
}

// ReadArgument is [Profile.ParseArgument] for an SSF that would rather keep the
// call. From an operation that the SCF invokes, it leaves out an optional field
// that is merely too long, the diagnostic of a cause that is too long, and an
// empty parameter where none is defined. It does so only where the absence
// cannot change who is called, which leg is meant or what is charged.
//
// There is one error in omitted for each thing left out, and none if err is
// set. Each error names the operation and wraps a *[DecodeError], which in
// omitted has no Code. Like that, they are safe to log.
func (p *Profile) ReadArgument(op Operation, parameter []byte) (arg Argument, omitted []error, err error) {
	o := p.row(op)
	if o.Operation == 0 {
		return nil, nil, undefined(p.lacks(op))
	}
	arg, faults := o.argument.decode(parameter)
	refusal := faults
	if o.From == SCF {
		refusal = faults.Fatal()
	}
	if refusal != nil {
		return nil, nil, fmt.Errorf("%v: %w", op, decodeError(refusal, o.errors))
	}
	for fault := faults; fault != nil; fault = fault.Next {
		e := decodeError(fault, 0)
		e.Detail += ", so " + fault.Omitted + " is left out"
		omitted = append(omitted, fmt.Errorf("%v: %w", op, e))
	}
	return arg, omitted, nil
}

// AppendResult is [Profile.AppendArgument] for a result. It appends nothing
// for nil.
func (p *Profile) AppendResult(b []byte, result Result) ([]byte, error) {
	if result == nil {
		return b, nil
	}
	o := p.row(result.ResultOf())
	if o.Operation == 0 {
		return b, p.lacks(result.ResultOf())
	}
	return o.result.append(b, result)
}

// ParseResult is [Profile.ParseArgument] for a result. It returns nil for an
// operation whose result has no parameter.
func (p *Profile) ParseResult(op Operation, parameter []byte) (Result, error) {
	syntax, err := p.ResultSyntax(op)
	if err != nil {
		return nil, undefined(err)
	}
	return syntax.parse(parameter)
}

// AppendError returns the error's code, and appends its parameter if it has one.
func (p *Profile) AppendError(b []byte, e Error) (Code, []byte, error) {
	code, ok := p.DefineError(e.Code)
	if !ok {
		return 0, b, p.lacks(e.Code)
	}
	b, err := errorSyntaxes[e.Code].append(b, e)
	return code, b, err
}

// ParseError reads an error and its parameter. If only the parameter is wrong,
// it returns the error without it, and a *[DecodeError].
func (p *Profile) ParseError(code Code, parameter []byte) (Error, error) {
	name, ok := p.LookupError(code)
	if !ok {
		return Error{}, undefined(fmt.Errorf("the profile %v has no error %d", p, code))
	}
	return errorSyntaxes[name].parse(parameter)
}

// DecodeError says why a parameter was refused. It quotes no number or other
// private value, so it is safe to log.
type DecodeError struct {
	// Field is a path such as bcsmEvents.2.legID, or empty for the whole.
	Field string
	// Offset is where in the parameter the faulty element begins.
	Offset int
	Reason Reason
	Detail string
	// Code is the error to return to the invoker, and always one that the
	// operation allows (§13.1). It is 0 when the answer is a Reject.
	Code ErrorCode
}

// Error names the field, the fault and the offset.
func (e *DecodeError) Error() string {
	switch {
	case e.Reason == Undefined:
		return e.Detail
	case e.Field == "":
		return fmt.Sprintf("%s (at offset %d)", e.Detail, e.Offset)
	}
	return fmt.Sprintf("%s: %s (at offset %d)", e.Field, e.Detail, e.Offset)
}

// Reason is the kind of a [DecodeError].
type Reason uint8

// The reasons.
const (
	// Undefined is an operation, result or error that the profile lacks.
	Undefined Reason = 0
	// Mistyped is octets that are not BER, or not of the parameter's type.
	Mistyped = Reason(asn.Mistyped)
	// Missing is a mandatory field that did not come.
	Missing = Reason(asn.Missing)
	// OutOfRange is a size or an integer beyond its bounds.
	OutOfRange = Reason(asn.OutOfRange)
	// BadValue is an enumerated value, an alternative or contents that the
	// profile does not define.
	BadValue = Reason(asn.BadValue)
	// CriticalExtension is an unknown extension marked "abort".
	CriticalExtension = Reason(asn.CriticalExtension)
)

var reasonNames = asn.Names{"undefined", "mistyped", "missing", "out of range", "bad value", "critical extension"}

// String returns the reason in a word or two.
func (r Reason) String() string { return reasonNames.Name(int64(r)) }

// answers are the errors that suit each reason, the best first.
var answers = map[Reason][]ErrorCode{
	Missing:           {MissingParameter},
	OutOfRange:        {ParameterOutOfRange, UnexpectedDataValue},
	BadValue:          {UnexpectedDataValue, ParameterOutOfRange},
	CriticalExtension: {UnexpectedParameter},
}

func decodeError(err *asn.Error, allowed errorSet) *DecodeError {
	e := &DecodeError{Field: err.Path, Offset: err.Offset, Reason: Reason(err.Reason), Detail: err.Detail}
	for _, code := range answers[e.Reason] {
		if allowed.has(code) {
			e.Code = code
			break
		}
	}
	return e
}

func undefined(err error) *DecodeError { return &DecodeError{Reason: Undefined, Detail: err.Error()} }
