package decode

import (
	"encoding/binary"
	"fmt"
)

// signalUnit is the layout of an MTP2 frame (Q.703 §2.2).
type signalUnit struct {
	// extended is the header of annex A, for links of 1.5 and 2 Mbit/s.
	extended bool
	// length is the length indicator.
	length int
	// end is where the contents end, and size where the frame does. A capture
	// may keep the check bits between them.
	end, size int
	checked   bool // the check bits are there and right
}

const (
	checkBits = 2
	// longUnit is the basic length indicator of every unit of 63 octets or more.
	longUnit = 63
)

func (u signalUnit) header() int {
	if u.extended {
		return 6
	}
	return 3
}

func (u signalUnit) isMessage() bool { return u.length > 2 }

func (u signalUnit) isLong() bool { return !u.extended && u.length == longUnit }

func readSignalUnit(b []byte, extended bool) (u signalUnit, ok bool) {
	if u.extended = extended; len(b) < u.header() {
		return u, false
	}
	if u.length = int(b[2] & 0x3f); extended {
		u.length = littleEndian(b, 4, 2) & 0x1ff
	}
	u.end = u.header() + u.length
	return u, true
}

// hasCheckBits reports whether those of b[:end] follow it (Q.703 §4.2).
func hasCheckBits(b []byte, end int) bool {
	if end < 0 || end+checkBits > len(b) {
		return false
	}
	const generator = 0x8408 // x^16 + x^12 + x^5 + 1, the lowest bit first
	sum := uint16(0xffff)
	for _, octet := range b[:end] {
		sum ^= uint16(octet)
		for range 8 {
			sum = sum>>1 ^ generator*(sum&1)
		}
	}
	return ^sum == binary.LittleEndian.Uint16(b[end:])
}

// signalUnitThatFits tries both headers, each with and without check bits. An
// MSU fits only if its contents do too, or its check bits are right.
func (d *decoder) signalUnitThatFits(b []byte, ends ending) (signalUnit, bool) {
	for _, extended := range []bool{false, true} {
		u, ok := readSignalUnit(b, extended)
		if !ok || u.end > len(b) || extended && b[5]&0xfe != 0 {
			continue
		}
		checked := func(end int) bool { return ends(end+checkBits) && hasCheckBits(b, end) }
		formats, n := d.labelsThatFit(b[u.header():], func(n int) bool {
			end := u.header() + n
			return (end == u.end || u.isLong() && end > u.end) && (ends(end) || checked(end))
		})
		if len(formats) > 0 {
			u.end = u.header() + n
		}
		if u.size, u.checked = u.end, checked(u.end); u.checked {
			u.size += checkBits
		}
		if u.checked || ends(u.end) && (len(formats) > 0 || !u.isMessage()) {
			return u, true
		}
	}
	return signalUnit{}, false
}

// layoutOfFrame makes the best of a frame that is known to be MTP2.
func (d *decoder) layoutOfFrame(b []byte, extended *bool) (signalUnit, bool) {
	if u, ok := d.signalUnitThatFits(b, endOf(b)); ok && (extended == nil || u.extended == *extended) {
		return u, true
	}
	u, ok := readSignalUnit(b, extended != nil && *extended)
	if other, whole := readSignalUnit(b, true); extended == nil && u.end != len(b) && whole && other.end == len(b) {
		u = other
	}
	if u.isLong() && len(b) > u.end {
		if u.end = len(b); hasCheckBits(b, len(b)-checkBits) {
			u.end -= checkBits
		}
	}
	u.checked = hasCheckBits(b, u.end)
	return u, ok
}

// linkStatuses are those of Q.703 §11.1.3.
var linkStatuses = names{"out of alignment", "normal alignment", "emergency alignment", "out of service", "processor outage", "busy"}

const fillIn = "FISU"

// mtp2 reads a signal unit. extended is nil unless the capture tells.
func (d *decoder) mtp2(m *Message, s span, extended *bool) {
	u, ok := d.layoutOfFrame(s.b, extended)
	if !ok {
		m.fault("MTP2", s, len(s.b), "the signal unit ends inside its header")
		return
	}
	m.MTP2 = &Layer{Type: "MSU"}
	width, bits := u.header()/3, 7
	if u.extended {
		bits = 12
	}
	for i, direction := range []string{"b", "f"} {
		field := littleEndian(s.b, i*width, width)
		m.MTP2.add(direction+"sn", field&(1<<bits-1))
		m.MTP2.add(direction+"ib", field>>(8*width-1))
	}
	m.MTP2.add("li", u.length)
	contents := s.slice(u.header(), min(u.end, len(s.b)))
	switch trailer := len(s.b) - u.end; {
	case trailer == checkBits && !u.checked:
		m.fault("MTP2", s, u.end, "the check bits are wrong")
	case trailer != 0 && trailer != checkBits:
		m.fault("MTP2", s, 2*width, fmt.Sprintf("the length indicator is %d, but %d octets follow", u.length, len(s.b)-u.header()))
		contents.short = true
	}
	switch {
	case u.isMessage():
		d.mtp3(m, contents)
	case u.length == 0:
		m.MTP2.Type = fillIn
	case len(contents.b) > 0:
		m.MTP2.Type = "LSSU"
		m.MTP2.add("status", linkStatuses.of(uint32(contents.b[0]&0x07)))
	}
}

// mtp2Frame reads a frame of a link's capture. Fill-in units are only counted,
// since an idle link sends a thousand a second.
func (d *decoder) mtp2Frame(s span, pseudoHeader bool) {
	// The pseudo-header has the direction, whether annex A is used, and the link.
	const pseudoHeaderSize, annexUnknown = 4, 2
	var (
		extended *bool
		header   []byte
	)
	if pseudoHeader {
		if len(s.b) < pseudoHeaderSize {
			d.report(faultAt("capture", s, len(s.b), "the frame ends inside MTP2's pseudo-header"))
			return
		}
		if header, s = s.b[:pseudoHeaderSize], s.from(pseudoHeaderSize); header[1] < annexUnknown {
			extended = new(header[1] == 1)
		}
	}
	m := newMessage(s)
	if d.mtp2(m, s, extended); m.MTP2 != nil && header != nil {
		m.MTP2.add("link", binary.BigEndian.Uint16(header[2:]))
		m.MTP2.add("direction", names{"received", "sent"}.of(uint32(min(header[0], 1))))
	}
	if m.MTP2 != nil && m.MTP2.Type == fillIn && len(m.Faults) == 0 {
		d.idleLink = true
		d.skip("MTP2 fill-in signal unit")
		return
	}
	d.send(m)
}
