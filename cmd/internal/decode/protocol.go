package decode

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/gossf/gossf/internal/ber"
	"github.com/gossf/gossf/transport/sccp"
)

// Protocol is the layer at which a message begins. It is spelt as Wireshark
// names its dissector.
type Protocol string

const (
	protocolM3UA      Protocol = "m3ua"
	protocolM2PA      Protocol = "m2pa"
	protocolM2UA      Protocol = "m2ua"
	protocolSUA       Protocol = "sua"
	protocolMTP2      Protocol = "mtp2"
	protocolMTP3      Protocol = "mtp3"
	protocolSCCP      Protocol = "sccp"
	protocolTCAP      Protocol = "tcap"
	protocolComponent Protocol = "component"
	protocolISUP      Protocol = "isup"
)

var protocols = []Protocol{
	protocolM3UA, protocolM2PA, protocolM2UA, protocolSUA, protocolMTP2, protocolMTP3,
	protocolSCCP, protocolTCAP, protocolComponent, protocolISUP,
}

// ProtocolNames lists what [ParseProtocol] accepts.
func ProtocolNames() string {
	var names []string
	for _, p := range protocols {
		names = append(names, string(p))
	}
	return strings.Join(names, ", ")
}

// ParseProtocol reads a protocol's name in either case.
func ParseProtocol(name string) (Protocol, error) {
	if p := Protocol(strings.ToLower(name)); slices.Contains(protocols, p) {
		return p, nil
	}
	return "", fmt.Errorf("the layers are %s", ProtocolNames())
}

func (p Protocol) isSIGTRAN() bool {
	return p == protocolM3UA || p == protocolM2PA || p == protocolM2UA || p == protocolSUA
}

// maxMessage is more than any layer here can carry as one message.
const maxMessage = 1 << 16

// recognise knows the protocols that have a first octet of their own.
func recognise(b []byte) Protocol {
	if len(b) == 0 {
		return ""
	}
	switch b[0] {
	case sigtranVersion:
		return adaptation(b, protocolM3UA)
	case byte(sccp.UDT), byte(sccp.UDTS), byte(sccp.XUDT), byte(sccp.XUDTS), byte(sccp.LUDT), byte(sccp.LUDTS):
		return protocolSCCP
	case 0x61, 0x62, 0x64, 0x65, 0x67:
		return protocolTCAP
	}
	return ""
}

// extent returns the length of the message that begins b, if [recognise] knows
// it and all of it is there.
func extent(b []byte) (int, bool) {
	switch p := recognise(b); {
	case p.isSIGTRAN() && len(b) >= sigtranHeader:
		n := int64(binary.BigEndian.Uint32(b[4:]))
		return int(n), sigtranHeader <= n && n <= int64(len(b))
	case p == protocolSCCP:
		return sccpExtent(b)
	case p == protocolTCAP:
		e, _, err := ber.Read(b)
		return len(e.Raw), err == nil
	}
	return 0, false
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

// littleEndian reads width octets at an index. Past the end, each reads as 0.
func littleEndian(b []byte, at, width int) (n int) {
	for i := min(at+width, len(b)) - 1; i >= at; i-- {
		n = n<<8 | int(b[i])
	}
	return n
}
