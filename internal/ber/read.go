// Package ber reads any valid BER and writes minimal definite-length BER
// (ITU-T X.690), without allocating.
package ber

import (
	"errors"
	"fmt"
	"math"
)

// Tag is an element's class and number, without its constructed bit.
type Tag uint32

// The tag classes. Add the number: Context | 3 is [3].
const (
	Universal   Tag = 0 << classShift
	Application Tag = 1 << classShift
	Context     Tag = 2 << classShift
	Private     Tag = 3 << classShift

	classShift = 30
	numberMask = 1<<classShift - 1
)

// The universal tags in use.
const (
	Boolean          Tag = 1
	Integer          Tag = 2
	OctetString      Tag = 4
	Null             Tag = 5
	ObjectIdentifier Tag = 6
	External         Tag = 8
	Enumerated       Tag = 10
	Sequence         Tag = 16
	Set              Tag = 17
)

// String returns the tag as ASN.1 writes it.
func (t Tag) String() string {
	class := [...]string{"UNIVERSAL ", "APPLICATION ", "", "PRIVATE "}[t>>classShift]
	return fmt.Sprintf("[%s%d]", class, t&numberMask)
}

// IsPrivate reports whether the tag is of the private class, as vendors' are.
func (t Tag) IsPrivate() bool { return t&^numberMask == Private }

// MaxDepth is how deep elements of indefinite length, or the pieces of a
// constructed string, may nest. INAP in TCAP needs about 14 levels.
const MaxDepth = 32

// The ways in which octets fail to be BER.
var (
	ErrTruncated = errors.New("the element is cut short")
	ErrTag       = errors.New("the tag is malformed")
	ErrLength    = errors.New("the length is malformed")
	ErrDepth     = errors.New("elements nest too deeply")
	ErrValue     = errors.New("the contents do not suit the type")
	ErrRange     = errors.New("the integer is too large")
)

// Value is what an element says. It has four words, so the compiler keeps it in
// registers; decoding hands it on through several calls for each field.
type Value struct {
	Contents []byte
	Tag      Tag
	// Header is the size of the tag and length octets.
	Header      uint8
	Constructed bool
}

// Element is a value with the octets that code it. Its slices alias the input.
type Element struct {
	Value
	Raw []byte
}

// Read splits the first element off b.
func Read(b []byte) (e Element, rest []byte, err error) {
	header, length, err := readHeader(b, &e.Value)
	if err != nil {
		return Element{}, nil, err
	}
	end := header + length
	if length == indefinite {
		if length, err = indefiniteLength(b[header:]); err != nil {
			return Element{}, nil, err
		}
		end = header + length + len(endOfContents)
	}
	e.Contents, e.Header, e.Raw = b[header:header+length], uint8(min(header, math.MaxUint8)), b[:end]
	return e, b[end:], nil
}

// Next is a faster [Read], which returns the first element's value and size.
// Both are zero where Read has an error.
func Next(b []byte) (Value, int) {
	// Nearly every element has one octet of tag and one of length.
	if len(b) >= 2 && b[0]&0x1f != 0x1f && b[0]&^0x20 != 0 && b[1] < 0x80 {
		if end := 2 + int(b[1]); end <= len(b) {
			return Value{b[2:end], Tag(b[0]>>6)<<classShift | Tag(b[0]&0x1f), 2, b[0]&0x20 != 0}, end
		}
	}
	e, _, _ := Read(b)
	return e.Value, len(e.Raw)
}

// TagOf returns the tag of the element that b begins with, even if its length is
// wrong. It needs a sound identifier and the first octet of a length.
func TagOf(b []byte) (Tag, bool) {
	var v Value
	_, _, _ = readHeader(b, &v) // the tag is filled in before the length is judged
	return v.Tag, v.Tag != Universal
}

// IsIndefinite reports whether b begins with the header of an element of
// indefinite length.
func IsIndefinite(b []byte) bool {
	_, length, err := readHeader(b, &Value{})
	return err == nil && length == indefinite
}

// Offset returns where part begins in the whole that it was sliced from.
func Offset(whole, part []byte) int { return cap(whole) - cap(part) }

const (
	indefinite    = -1
	endOfContents = "\x00\x00"
)

// readHeader fills in e's tag, and returns the sizes of its header and
// contents. A definite length is known to fit in b.
func readHeader(b []byte, e *Value) (header, length int, err error) {
	if len(b) < 2 {
		return 0, 0, ErrTruncated
	}
	number, at := Tag(b[0]&0x1f), 1
	if number == 0x1f { // §8.1.2.4
		number = 0
		for more := true; more; at++ {
			switch {
			case at >= len(b)-1:
				return 0, 0, ErrTruncated
			case number > numberMask>>7:
				return 0, 0, ErrTag
			}
			number, more = number<<7|Tag(b[at]&0x7f), b[at]&0x80 != 0
		}
	}
	e.Tag, e.Constructed = Tag(b[0]>>6)<<classShift|number, b[0]&0x20 != 0
	if e.Tag == Universal { // number 0 is only for end-of-contents (§8.1.5)
		return 0, 0, ErrTag
	}

	first := b[at]
	at++
	switch {
	case first < 0x80:
		length = int(first)
	case first == 0x80 && e.Constructed:
		return at, indefinite, nil
	case first == 0x80, first == 0xff:
		return 0, 0, ErrLength
	default:
		for range first & 0x7f {
			if at >= len(b) || length > len(b)>>8 {
				return 0, 0, ErrTruncated
			}
			length = length<<8 | int(b[at])
			at++
		}
	}
	if length > len(b)-at {
		return 0, 0, ErrTruncated
	}
	return at, length, nil
}

// indefiniteLength finds the end-of-contents octets that close b (§8.1.3.6).
func indefiniteLength(b []byte) (int, error) {
	for at, depth := 0, 1; ; {
		if len(b) >= at+2 && string(b[at:at+2]) == endOfContents {
			if depth--; depth == 0 {
				return at, nil
			}
			at += 2
			continue
		}
		header, length, err := readHeader(b[at:], &Value{})
		if err != nil {
			return 0, err
		}
		if at += header; length != indefinite {
			at += length
		} else if depth++; depth > MaxDepth {
			return 0, ErrDepth
		}
	}
}

// Int returns the value of an INTEGER or ENUMERATED.
func (e Value) Int() (int64, error) {
	if e.Constructed || len(e.Contents) == 0 {
		return 0, ErrValue
	}
	v := int64(int8(e.Contents[0]))
	for _, octet := range e.Contents[1:] {
		if v<<8>>8 != v {
			return 0, ErrRange
		}
		v = v<<8 | int64(octet)
	}
	return v, nil
}

// Bool returns the value of a BOOLEAN.
func (e Value) Bool() (bool, error) {
	if e.Constructed || len(e.Contents) != 1 {
		return false, ErrValue
	}
	return e.Contents[0] != 0, nil
}

// Octets returns the value of an OCTET STRING. It allocates only for one that
// came in pieces (§8.7.3).
func (e Value) Octets() ([]byte, error) {
	if !e.Constructed {
		return e.Contents, nil
	}
	return appendPieces(make([]byte, 0, len(e.Contents)), e.Contents, 1)
}

func appendPieces(out, pieces []byte, depth int) ([]byte, error) {
	for len(pieces) > 0 {
		piece, rest, err := Read(pieces)
		switch {
		case err != nil:
			return nil, err
		case piece.Tag != OctetString:
			return nil, ErrValue
		case !piece.Constructed:
			out = append(out, piece.Contents...)
		case depth >= MaxDepth:
			return nil, ErrDepth
		default:
			if out, err = appendPieces(out, piece.Contents, depth+1); err != nil {
				return nil, err
			}
		}
		pieces = rest
	}
	return out, nil
}
