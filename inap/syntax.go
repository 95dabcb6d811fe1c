package inap

import (
	"fmt"
	"sync"

	"github.com/gossf/gossf/internal/asn"
)

// Syntax is one profile's definition of one [Argument], [Result] or [Error].
// Its methods serve tools: they print the parameter, and build it from text.
// Get one from a [Profile]; the zero value is of no use.
type Syntax[T any] struct {
	name      string
	operation Operation
	shape     *asn.Shape
	encode    func(b []byte, v T) ([]byte, *asn.Error)
	decode    func(parameter []byte) (T, *asn.Error)
	// blank makes the value that has no fields.
	blank func() T
}

// ArgumentSyntax returns the syntax of op's argument.
func (p *Profile) ArgumentSyntax(op Operation) (Syntax[Argument], error) {
	if _, ok := p.Define(op); !ok {
		return Syntax[Argument]{}, p.lacks(op)
	}
	return p.row(op).argument, nil
}

// ResultSyntax returns the syntax of op's result, if op is of class 1 or 3.
func (p *Profile) ResultSyntax(op Operation) (Syntax[Result], error) {
	d, ok := p.Define(op)
	switch {
	case !ok:
		return Syntax[Result]{}, p.lacks(op)
	case d.Class != 1 && d.Class != 3:
		return Syntax[Result]{}, fmt.Errorf("%v has no result", op)
	}
	return p.row(op).result, nil
}

// ErrorSyntax returns the syntax of an error's parameter.
func (p *Profile) ErrorSyntax(code ErrorCode) (Syntax[Error], error) {
	if _, ok := p.DefineError(code); !ok {
		return Syntax[Error]{}, p.lacks(code)
	}
	return errorSyntaxes[code], nil
}

func (s *Syntax[T]) append(b []byte, v T) ([]byte, error) {
	b, err := s.encode(b, v)
	if err != nil {
		return b, fmt.Errorf("%s: %w", s.name, err)
	}
	return b, nil
}

func (s *Syntax[T]) parse(parameter []byte) (T, error) {
	v, err := s.decode(parameter)
	if err != nil {
		return v, decodeError(err, 0)
	}
	return v, nil
}

// pointerSyntax is the syntax of an interface I that holds a *T.
func pointerSyntax[I, T any](op Operation, t asn.Type[T], box func(*T) I) Syntax[I] {
	return Syntax[I]{
		name:      op.String(),
		operation: op,
		shape:     t.Shape(),
		encode: func(b []byte, boxed I) ([]byte, *asn.Error) {
			v, _ := any(boxed).(*T)
			if v == nil {
				return b, &asn.Error{Detail: fmt.Sprintf("the value is a nil or foreign %T", boxed)}
			}
			return t.Append(b, v)
		},
		decode: func(parameter []byte) (none I, _ *asn.Error) {
			v := new(T)
			err := t.Decode(parameter, v)
			if err.Fatal() != nil {
				return none, err
			}
			return box(v), err
		},
		blank: func() I { return box(new(T)) },
	}
}

// argumentType is the pointer types that are Arguments.
type argumentType[T any] interface {
	*T
	Argument
}

// argument is the syntax of an operation whose argument is t.
func argument[T any, P argumentType[T]](t asn.Type[T]) Syntax[Argument] {
	return pointerSyntax(P(nil).Operation(), t, func(v *T) Argument { return P(v) })
}

// noArgument is the syntax of an operation that has no argument.
func noArgument[T any, P argumentType[T]]() Syntax[Argument] {
	return argument[T, P](asn.Nothing[T]())
}

func noResult(op Operation) Syntax[Result] {
	s := pointerSyntax(op, asn.Nothing[struct{}](), func(*struct{}) Result { return nil })
	s.encode = func(b []byte, _ Result) ([]byte, *asn.Error) { return b, nil }
	return s
}

// spareErrors lends an Error to the encoder, whose accessors need a pointer.
var spareErrors = sync.Pool{New: func() any { return new(Error) }}

var errorSyntaxes = func() (all [errorLimit]Syntax[Error]) {
	for code := range errorLimit {
		t, ok := errorParameters[code]
		if !ok {
			t = asn.Nothing[Error]()
		}
		all[code] = errorSyntax(code, t)
	}
	return all
}()

func errorSyntax(code ErrorCode, t asn.Type[Error]) Syntax[Error] {
	return Syntax[Error]{
		name:  code.String(),
		shape: t.Shape(),
		encode: func(b []byte, e Error) ([]byte, *asn.Error) {
			lent := spareErrors.Get().(*Error)
			defer spareErrors.Put(lent)
			*lent = e
			return t.Append(b, lent)
		},
		decode: func(parameter []byte) (Error, *asn.Error) {
			e := Error{Code: code}
			if err := t.Decode(parameter, &e); err != nil {
				return Error{Code: code}, err
			}
			return e, nil
		},
		blank: func() Error { return Error{Code: code} },
	}
}
