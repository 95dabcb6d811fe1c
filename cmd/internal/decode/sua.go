package decode

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"net/netip"
	"strconv"
	"strings"

	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// RFC 3868 §3.9, §3.10.
const (
	tagSource       m3ua.Tag = 0x0102
	tagDestination  m3ua.Tag = 0x0103
	tagUserData     m3ua.Tag = 0x010b
	tagClass        m3ua.Tag = 0x0115
	tagSegmentation m3ua.Tag = 0x0117

	tagTitle     m3ua.Tag = 0x8001
	tagPointCode m3ua.Tag = 0x8002
	tagSubsystem m3ua.Tag = 0x8003
	tagIPv4      m3ua.Tag = 0x8004
	tagHostname  m3ua.Tag = 0x8005
	tagIPv6      m3ua.Tag = 0x8006
)

var suaVocabulary = vocabulary{
	layer: "SUA",
	messages: map[m3ua.MessageType]string{
		0x0701: "CLDT", 0x0702: "CLDR",
		0x0801: "CORE", 0x0802: "COAK", 0x0803: "COREF", 0x0804: "RELRE", 0x0805: "RELCO", 0x0806: "RESCO",
		0x0807: "RESRE", 0x0808: "CODT", 0x0809: "CODA", 0x080a: "COERR", 0x080b: "COIT",
	},
	parameters: map[m3ua.Tag]parameterType{
		0x0014:       {"Registration Result", nil},
		0x0015:       {"Deregistration Result", nil},
		0x0101:       {"hops", lowOctet},
		0x0104:       {"Source Reference Number", decimal},
		0x0105:       {"Destination Reference Number", decimal},
		0x0106:       {"cause", suaCause},
		0x0107:       {"Sequence Number", nil},
		0x0108:       {"Receive Sequence Number", nil},
		0x0109:       {"ASP Capabilities", nil},
		0x010a:       {"Credit", lowOctet},
		0x010c:       {"User/Cause", func(w uint32) string { return fmt.Sprintf("user %d, cause %d", w&0xffff, w>>16) }},
		0x010d:       {"Network Appearance", decimal},
		0x010e:       {"Routing Key", nil},
		0x010f:       {"DRN Label", nil},
		0x0110:       {"TID Label", nil},
		0x0112:       {"SMI", lowOctet},
		0x0113:       {"Importance", lowOctet},
		0x0114:       {"Message Priority", lowOctet},
		0x0116:       {"Sequence Control", decimal},
		0x0118:       {"Congestion Level", lowOctet},
		tagSubsystem: {"ssn", lowOctet},
	},
}

func suaCause(word uint32) string {
	const returnCause = 1
	kind, value := word>>8&0xff, word&0xff
	if kind == returnCause {
		return fmt.Sprintf("%d (%v)", value, sccp.ReturnCause(value))
	}
	return fmt.Sprintf("%d (%s)", value, names{2: "refusal", "release", "reset", "error"}.of(kind))
}

func (d *decoder) sua(m *Message, s span) {
	var body span
	if m.SUA, body = suaVocabulary.open(m, s); m.SUA == nil {
		return
	}
	u := unitdata{layer: m.SUA, returned: m.SUA.Type == "CLDR"}
	for tag, value := range parameters(body) {
		switch {
		case tag == tagUserData:
			u.data = value
		case value.short:
		case tag == tagSource:
			a := suaAddress(m, value)
			u.calling, u.label.opc = a.text, a.pointCode
			m.SUA.add("calling", a.text)
		case tag == tagDestination:
			a := suaAddress(m, value)
			u.ssn, u.label.dpc = a.ssn, a.pointCode
			m.SUA.add("called", a.text)
		case tag == tagClass && len(value.b) == 4:
			if m.SUA.add("class", value.b[3]&0x03); value.b[3]&0x80 != 0 {
				m.SUA.add("return", "on error")
			}
		case tag == tagSegmentation && len(value.b) == 4:
			word := binary.BigEndian.Uint32(value.b)
			u.segment = &sccp.Segment{First: word>>31 != 0, Remaining: value.b[0] & 0x7f, Reference: word & 0xffffff}
			describeSegment(m.SUA, *u.segment)
		default:
			suaVocabulary.describe(m.SUA, tag, value)
		}
	}
	switch connectionless := m.SUA.Type == "CLDT" || u.returned; {
	case len(u.data.b) > 0 && connectionless:
		d.deliver(m, u)
	case len(u.data.b) > 0:
		m.SUA.note("data", hex.EncodeToString(u.data.b), "connection-oriented, not decoded")
	case m.SUA.Type == "CLDT" && len(m.Faults) == 0:
		m.fault("SUA", s, len(s.b), "CLDT has no Data")
	}
}

// party is a source or destination address (RFC 3868 §3.10.2).
type party struct {
	text      string // in the words of an [sccp.Address]
	pointCode mtp3.PointCode
	ssn       sccp.SSN
}

func suaAddress(m *Message, s span) (a party) {
	const indicators = 4
	if len(s.b) < indicators {
		m.fault("SUA", s, len(s.b), "the address ends inside its indicators")
		return party{text: "none"}
	}
	checkParameters(m, "SUA", s.from(indicators))
	var parts []string
	for tag, value := range parameters(s.from(indicators)) {
		ip, isIP := netip.AddrFromSlice(value.b)
		switch b := value.b; {
		case value.short:
		case tag == tagTitle:
			parts = append(parts, suaTitle(m, value))
		case tag == tagPointCode && len(b) == 4:
			a.pointCode = mtp3.PointCode(binary.BigEndian.Uint32(b))
			parts = append(parts, fmt.Sprintf("pc=%d", a.pointCode))
		case tag == tagSubsystem && len(b) == 4:
			a.ssn = sccp.SSN(b[3])
			parts = append(parts, fmt.Sprintf("ssn=%d", a.ssn))
		case (tag == tagIPv4 || tag == tagIPv6) && isIP:
			parts = append(parts, "ip="+ip.String())
		case tag == tagHostname:
			parts = append(parts, "host="+strconv.Quote(strings.TrimRight(string(b), "\x00")))
		default:
			parts = append(parts, fmt.Sprintf("0x%04x=%x", uint16(tag), b))
		}
	}
	routing := names{1: "gt", "ssn", "host", "ip"}.of(uint32(binary.BigEndian.Uint16(s.b)))
	a.text = strings.Join(append(parts, "route="+routing), " ")
	return a
}

// suaTitle reads a global title (RFC 3868 §3.10.2.3).
func suaTitle(m *Message, s span) string {
	const header = 8
	if len(s.b) < header || len(s.b) < header+(int(s.b[4])+1)/2 {
		m.fault("SUA", s, len(s.b), "the global title ends before its last digit")
		return "gt=?"
	}
	return sccp.GlobalTitle{
		Digits:          packedDigits(s.b[header:], int(s.b[4]), "0123456789abcdef"),
		Indicator:       max(sccp.TitleIndicator(s.b[3]), sccp.TitleNature),
		TranslationType: sccp.TranslationType(s.b[5]),
		NumberingPlan:   sccp.NumberingPlan(s.b[6]),
		Nature:          sccp.NatureOfAddress(s.b[7]),
	}.String()
}

// packedDigits reads n digits, two to an octet and the low half first.
func packedDigits(b []byte, n int, alphabet string) string {
	var digits []byte
	for i := range n {
		digits = append(digits, alphabet[b[i/2]>>(4*(i%2))&0x0f])
	}
	return string(digits)
}
