package decode

import (
	"encoding/binary"
	"slices"
	"sort"

	"github.com/gossf/gossf/cmd/internal/hextext"
	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/sccp"
)

// protocol is spelt as Wireshark names its dissector.
type protocol string

const (
	protocolM3UA protocol = "m3ua"
	protocolMTP3 protocol = "mtp3"
	protocolSCCP protocol = "sccp"
	protocolTCAP protocol = "tcap"
)

const m3uaHeader = 8

// recognise goes by the first octet, which the three protocols never share.
func recognise(b []byte) protocol {
	if len(b) == 0 {
		return ""
	}
	switch b[0] {
	case 1:
		return protocolM3UA
	case byte(sccp.UDT), byte(sccp.UDTS), byte(sccp.XUDT), byte(sccp.XUDTS), byte(sccp.LUDT), byte(sccp.LUDTS):
		return protocolSCCP
	case 0x61, 0x62, 0x64, 0x65, 0x67:
		return protocolTCAP
	}
	return ""
}

// startsM3UA is the stricter test for octets that may be anything at all.
func startsM3UA(b []byte) bool {
	if len(b) < m3uaHeader || b[0] != 1 || b[1] != 0 {
		return false
	}
	class, length := b[2], binary.BigEndian.Uint32(b[4:])
	return (class <= 4 || class == 9) && m3uaHeader <= length && length <= 8*m3ua.MaxMessage
}

// extent returns the length of the message that begins b, if all of it is there.
func extent(b []byte) (int, bool) {
	switch recognise(b) {
	case protocolM3UA:
		if len(b) < m3uaHeader {
			return 0, false
		}
		n := int64(binary.BigEndian.Uint32(b[4:]))
		return int(n), m3uaHeader <= n && n <= int64(len(b))
	case protocolSCCP:
		return sccpExtent(b)
	case protocolTCAP:
		e, _, err := ber.Read(b)
		return len(e.Raw), err == nil
	}
	return 0, false
}

// sccpExtent finds the end of the last parameter, since an SCCP message has no
// length of its own (Q.713 §1.4).
func sccpExtent(b []byte) (end int, ok bool) {
	at, pointers, width := 3, 4, 1
	switch sccp.MessageType(b[0]) {
	case sccp.UDT, sccp.UDTS:
		at, pointers = 2, 3
	case sccp.LUDT, sccp.LUDTS:
		width = 2
	}
	// Past the end every octet reads as 0, and the result is then too long.
	number := func(at, width int) (n int) {
		for i := min(at+width, len(b)) - 1; i >= at; i-- {
			n = n<<8 | int(b[i])
		}
		return n
	}
	end = at + pointers*width
	for i := range pointers {
		pointer := number(at+i*width, width)
		target := at + i*width + width - 1 + pointer
		switch {
		case i < 2:
			end = max(end, target+1+number(target, 1))
		case i == 2:
			end = max(end, target+width+number(target, width))
		case pointer != 0:
			for number(target, 1) != 0 {
				target += 2 + number(target+1, 1)
			}
			end = max(end, target+1)
		}
	}
	return end, end <= len(b)
}

// isWhole reports whether b is exactly one message.
func isWhole(b []byte) bool {
	n, ok := extent(b)
	return ok && n+padding(b[n:]) == len(b)
}

// padding counts the zeros that M3UA may have left after a message.
func padding(b []byte) int {
	n := 0
	for n < min(len(b), 3) && b[n] == 0 {
		n++
	}
	return n
}

// messageEnd finds the end of the message at index at. Lines of hex may be one
// message each or a wrapped one, so the message's own length decides. If that
// is wrong, the next line that holds a whole message starts afresh.
func messageEnd(b hextext.Block, at int) int {
	end, ok := paddedEnd(b, at)
	if ok {
		if _, another := extent(b.Octets[end:]); another || endsRow(b, end) {
			return end
		}
	} else {
		end = len(b.Octets)
	}
	next := sort.Search(len(b.Rows), func(i int) bool { return int(b.Rows[i].Offset) > at })
	for _, row := range b.Rows[next:] {
		if int(row.Offset) >= end {
			break
		}
		if n, ok := paddedEnd(b, int(row.Offset)); ok && endsRow(b, n) {
			return int(row.Offset)
		}
	}
	return end
}

func paddedEnd(b hextext.Block, at int) (int, bool) {
	n, ok := extent(b.Octets[at:])
	if !ok {
		return 0, false
	}
	return at + n + padding(b.Octets[at+n:]), true
}

func startsRow(b hextext.Block, at int) bool {
	_, found := slices.BinarySearchFunc(b.Rows, at, func(row hextext.Row, at int) int { return int(row.Offset) - at })
	return found
}

func endsRow(b hextext.Block, at int) bool { return at == len(b.Octets) || startsRow(b, at) }
