package asn

import (
	"errors"
	"fmt"
	"strconv"
)

// Reason is the kind of an [Error].
type Reason uint8

// The reasons.
const (
	Mistyped Reason = iota + 1
	Missing
	OutOfRange
	BadValue
	CriticalExtension
)

// Error says why a value cannot be coded. It never quotes a string's
// contents, which may be private.
type Error struct {
	// Path names the field, as in bcsmEvents.2.legID.
	Path   string
	Offset int
	Reason Reason
	Detail string
	// Omitted names what decoding left out in order to go on. It is empty for a
	// fault that stopped it.
	Omitted string
	// Next is the fault that decoding met after this one.
	Next *Error

	at position
	// tooLong is set for a string or a list that is above its size.
	tooLong bool
	// unknown is set for an alternative that the CHOICE does not have.
	unknown bool
}

func (e *Error) Error() string {
	if e.Path == "" {
		return e.Detail
	}
	return e.Path + ": " + e.Detail
}

// in records that the chain's faults lie within the named field.
func (e *Error) in(name string) *Error {
	for fault := e; fault != nil; fault = fault.Next {
		fault.Path, fault.unknown = join(name, fault.Path), false
	}
	return e
}

// inElement is [Error.in] for a list's element. Paths count from 1.
func (e *Error) inElement(index int) *Error { return e.in(strconv.Itoa(index + 1)) }

func join(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + "." + inner
}

func fail(reason Reason, at position, format string, args ...any) *Error {
	return &Error{Reason: reason, Detail: fmt.Sprintf(format, args...), at: at}
}

func missing(at position) *Error { return fail(Missing, at, "it is missing") }

func malformed(at position, err error) *Error { return fail(Mistyped, at, "%v", err) }

func notConstructed(e element) *Error {
	return fail(Mistyped, e.start(), "the element should be constructed")
}

// misfit is the error for an element that is not of its primitive type.
func misfit(e element) *Error {
	if e.Constructed {
		return fail(Mistyped, e.start(), "the element should be primitive")
	}
	return fail(Mistyped, e.start(), "a length of %d does not suit the type", len(e.Contents))
}

// ErrMissing is for a [Coding] to return when it has no value to write.
var ErrMissing = errors.New("it is missing")

// refused wraps the error of a [Coding].
func refused(at position, err error) *Error {
	if errors.Is(err, ErrMissing) {
		return missing(at)
	}
	return fail(BadValue, at, "%v", err)
}

// bounds are the ends of a range of values or sizes.
type bounds struct{ lowest, highest int64 }

func (r bounds) check(what string, n int64, at position) *Error {
	if r.lowest <= n && n <= r.highest {
		return nil
	}
	return r.exceeded(what, n, at)
}

// checkSize is check for the size of a string or a list that came.
func (r bounds) checkSize(what string, n int, e element) *Error {
	if r.lowest <= int64(n) && int64(n) <= r.highest {
		return nil
	}
	err := r.exceeded(what, int64(n), e.start())
	err.tooLong = int64(n) > r.highest
	return err
}

func (r bounds) exceeded(what string, n int64, at position) *Error {
	switch r.highest {
	case r.lowest:
		return fail(OutOfRange, at, "the %s is %d, not %d", what, n, r.lowest)
	case Unbounded:
		return fail(OutOfRange, at, "the %s is %d, not %d or more", what, n, r.lowest)
	}
	return fail(OutOfRange, at, "the %s is %d, not %d to %d", what, n, r.lowest, r.highest)
}
