package decode

import (
	"encoding/binary"
	"fmt"
	"strconv"

	"github.com/gossf/gossf/transport/m3ua"
)

// M2PA and M2UA, the two ways to carry MTP3 over SCTP.

// RFC 4165 §2.1.4.
const (
	m2paUserData   m3ua.MessageType = 0x0b01
	m2paLinkStatus m3ua.MessageType = 0x0b02
)

// linkStates are those of RFC 4165 §2.3.2.
var linkStates = names{
	1: "alignment", "proving normal", "proving emergency", "ready", "processor outage", "processor recovered",
	"busy", "busy ended", "out of service",
}

func (d *decoder) m2pa(m *Message, s span) {
	const sequenceNumbers, sequenceBits, stateSize = 8, 1<<24 - 1, 4
	t, body, ok := commonHeader(m, "M2PA", s)
	switch {
	case !ok:
		return
	case t != m2paUserData && t != m2paLinkStatus:
		m.fault("M2PA", s, 2, fmt.Sprintf("class %d type %d is not in RFC 4165", s.b[2], s.b[3]))
		return
	case len(body.b) < sequenceNumbers, t == m2paLinkStatus && len(body.b) < sequenceNumbers+stateSize:
		m.fault("M2PA", body, len(body.b), "the message is too short for its type")
		return
	}
	m.M2PA = &Layer{Type: "User Data"}
	m.M2PA.add("bsn", binary.BigEndian.Uint32(body.b)&sequenceBits)
	m.M2PA.add("fsn", binary.BigEndian.Uint32(body.b[4:])&sequenceBits)
	switch body = body.from(sequenceNumbers); {
	case t == m2paLinkStatus:
		m.M2PA.Type = "Link Status"
		m.M2PA.add("state", linkStates.of(binary.BigEndian.Uint32(body.b)))
	case len(body.b) == 0:
		m.M2PA.note("data", "none", "an acknowledgement")
	default:
		d.prioritised(m, m.M2PA, body)
	}
}

// prioritised reads an MSU after the octet in which Japan's MTP2 has a priority.
func (d *decoder) prioritised(m *Message, l *Layer, s span) {
	if priority := s.b[0] >> 6; priority != 0 {
		l.add("priority", priority)
	}
	d.mtp3(m, s.from(1))
}

// RFC 3331 §3.1.6.
const (
	tagInterface      m3ua.Tag = 0x0001
	tagInterfaceText  m3ua.Tag = 0x0003
	tagInterfaceRange m3ua.Tag = 0x0008
	tagMSU            m3ua.Tag = 0x0300
	tagJapaneseMSU    m3ua.Tag = 0x0301

	m2uaData m3ua.MessageType = 0x0601
)

var m2uaVocabulary = vocabulary{
	layer: "M2UA",
	messages: map[m3ua.MessageType]string{
		m2uaData: "DATA", 0x0602: "Establish Request", 0x0603: "Establish Confirm",
		0x0604: "Release Request", 0x0605: "Release Confirm", 0x0606: "Release Indication",
		0x0607: "State Request", 0x0608: "State Confirm", 0x0609: "State Indication",
		0x060a: "Retrieval Request", 0x060b: "Retrieval Confirm", 0x060c: "Retrieval Indication",
		0x060d: "Retrieval Complete Indication", 0x060e: "Congestion Indication", 0x060f: "DATA ACK",
		0x0a01: "REG REQ", 0x0a02: "REG RSP", 0x0a03: "DEREG REQ", 0x0a04: "DEREG RSP",
	},
	parameters: map[m3ua.Tag]parameterType{
		tagInterface:      {"Interface Identifier", decimal},
		tagInterfaceRange: {"Interface Identifier Range", nil},
		0x0302: {"State", names{
			"local processor outage", "local processor recovered", "emergency alignment", "normal alignment", "flush buffers",
			"continue", "clear the retransmit buffer", "audit", "congestion cleared", "congestion accept", "congestion discard",
		}.of},
		0x0303: {"Event", names{1: "remote processor outage", "remote processor recovered", "local processor outage", "local processor recovered"}.of},
		0x0304: {"Congestion Status", decimal},
		0x0305: {"Discard Status", decimal},
		0x0306: {"Action", names{1: "retrieve the BSN", "retrieve the messages"}.of},
		0x0307: {"Sequence Number", decimal},
		0x0308: {"Retrieval Result", names{"success", "failure"}.of},
		0x0309: {"Link Key", nil},
		0x030d: {"Registration Result", nil},
		0x030f: {"Deregistration Result", nil},
	},
}

func (d *decoder) m2ua(m *Message, s span) {
	var body span
	if m.M2UA, body = m2uaVocabulary.open(m, s); m.M2UA == nil {
		return
	}
	carried := false
	for tag, value := range parameters(body) {
		switch {
		case tag == tagMSU && !carried:
			carried = true
			d.mtp3(m, value)
		case tag == tagJapaneseMSU && !carried && len(value.b) > 0:
			carried = true
			d.prioritised(m, m.M2UA, value)
		case tag == tagInterfaceText:
			m.M2UA.add("Interface Identifier", strconv.Quote(string(value.b)))
		default:
			m2uaVocabulary.describe(m.M2UA, tag, value)
		}
	}
	if m.M2UA.Type == "DATA" && !carried && len(m.Faults) == 0 {
		m.fault("M2UA", s, len(s.b), "DATA has no Protocol Data")
	}
}
