package decode

import (
	"errors"
	"fmt"

	"github.com/gossf/gossf/internal/ber"
)

// berFault is the first place where octets stop being BER.
type berFault struct {
	offset int
	reason string
}

// mend returns the elements of b up to the first fault, with the lengths around
// it shortened to match. Every octet keeps its offset, so the ordinary decoder
// can show what is readable of a damaged message.
func mend(b []byte, depth int) (out []byte, fault *berFault) {
	for len(out) < len(b) {
		at := len(out)
		element, fault := mendElement(b[at:], depth)
		if out = append(out, element...); fault != nil {
			fault.offset += at
			return out, fault
		}
	}
	return out, nil
}

func mendElement(b []byte, depth int) ([]byte, *berFault) {
	e, _, err := ber.Read(b)
	if err == nil && !e.Constructed {
		return e.Raw, nil
	}
	h, ok := readHeader(b)
	if depth >= ber.MaxDepth {
		return nil, &berFault{0, ber.ErrDepth.Error()}
	}
	var own *berFault
	if err != nil {
		own = &berFault{0, err.Error()}
		if ok && h.length >= 0 && errors.Is(err, ber.ErrTruncated) {
			own.reason = fmt.Sprintf("the element with tag %x claims %d octets, and %d are left", b[:h.tagSize], h.length, len(b)-h.size)
		}
		if !ok || b[0]&constructedBit == 0 {
			return nil, own
		}
		e.Contents = b[h.size:]
	}
	contents, fault := mend(e.Contents, depth+1)
	switch {
	case fault != nil:
		fault.offset += h.size
	case own == nil:
		return e.Raw, nil
	default:
		fault = own
	}
	return h.around(b, contents), fault
}

const constructedBit = 0x20

// header is the tag and length of an element that need not be whole.
type header struct {
	tagSize, size int
	length        int64 // -1 if indefinite
}

func readHeader(b []byte) (h header, ok bool) {
	h.tagSize = 1
	for more := b[0]&0x1f == 0x1f; more && h.tagSize < len(b); h.tagSize++ {
		more = b[h.tagSize]&0x80 != 0
	}
	if h.tagSize >= len(b) {
		return h, false
	}
	first := b[h.tagSize]
	h.size, h.length = h.tagSize+1, int64(first)
	switch {
	case first == 0x80:
		h.length = -1
	case first > 0x80:
		if h.size += int(first & 0x7f); h.size > len(b) {
			return h, false
		}
		h.length = 0
		for _, o := range b[h.tagSize+1 : h.size] {
			if h.length = h.length<<8 | int64(o); h.length >= 1<<32 {
				return h, false
			}
		}
	}
	return h, true
}

// around puts b's header around contents that are no longer than it claimed.
func (h header) around(b, contents []byte) []byte {
	out := append([]byte(nil), b[:h.size]...)
	if h.length < 0 {
		return append(append(out, contents...), 0, 0)
	}
	length := len(contents)
	if h.size == h.tagSize+1 {
		out[h.tagSize] = byte(min(length, 0x7f))
	}
	for i := h.size - 1; i > h.tagSize; i-- {
		out[i], length = byte(length), length>>8
	}
	return append(out, contents...)
}
