package decode

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"strconv"

	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
)

// The header and the parameter format that M3UA, M2UA and SUA share (RFC 4666
// §3.1, §3.2). M2PA has the same header.
const (
	sigtranVersion  = 1
	sigtranHeader   = 8
	parameterHeader = 4
)

// adaptation tells the SIGTRAN layers apart by the message class (RFC 4666
// §3.1.2). Several share the classes of management, and there only a parameter
// of its own shows the layer. If nothing does, the result is usual.
func adaptation(b []byte, usual Protocol) Protocol {
	if len(b) < 3 {
		return usual
	}
	switch b[2] {
	case 1:
		return protocolM3UA
	case 6, 10:
		return protocolM2UA
	case 7, 8:
		return protocolSUA
	case 11:
		return protocolM2PA
	}
	const enough = 64
	if len(b) >= sigtranHeader {
		size := min(int64(binary.BigEndian.Uint32(b[4:])), int64(len(b)), enough)
		for tag := range parameters(newSpan(b[sigtranHeader:max(size, sigtranHeader)], Place{})) {
			switch {
			case tag == tagInterface, tag == tagInterfaceText, tag == tagInterfaceRange, tag>>8 == 0x03:
				return protocolM2UA
			case tag>>8 == 0x01, tag == tagSubsystem:
				return protocolSUA
			}
		}
	}
	return usual
}

// startsSIGTRAN is the stricter test for octets that may be anything at all.
func startsSIGTRAN(b []byte) bool {
	const iuaClass, lastClass = 5, 11
	if len(b) < sigtranHeader || b[0] != sigtranVersion || b[1] != 0 {
		return false
	}
	class, length := b[2], binary.BigEndian.Uint32(b[4:])
	return class <= lastClass && class != iuaClass && sigtranHeader <= length && length <= maxMessage
}

// parameters yields the values in s up to the first impossible length. The last
// is short if s ends within it.
func parameters(s span) iter.Seq2[m3ua.Tag, span] {
	return func(yield func(m3ua.Tag, span) bool) {
		for len(s.b) >= parameterHeader {
			tag, length := m3ua.Tag(binary.BigEndian.Uint16(s.b)), int(binary.BigEndian.Uint16(s.b[2:]))
			if length < parameterHeader {
				return
			}
			value := s.slice(parameterHeader, min(length, len(s.b)))
			if value.short = length > len(s.b); !yield(tag, value) {
				return
			}
			s = s.from(min((length+3)&^3, len(s.b)))
		}
	}
}

// checkParameters reports the first length in s that is wrong.
func checkParameters(m *Message, layer string, s span) {
	for at := 0; at < len(s.b); {
		left := len(s.b) - at
		if left < parameterHeader {
			m.fault(layer, s, at, "a parameter's header is cut short")
			return
		}
		length := int(binary.BigEndian.Uint16(s.b[at+2:]))
		if length < parameterHeader || length > left {
			m.fault(layer, s, at+2, fmt.Sprintf("parameter 0x%x has length %d, with %d octets left", s.b[at:at+2], length, left))
			return
		}
		at += (length + 3) &^ 3
	}
}

// commonHeader checks the header of any layer but M3UA, and returns what follows.
func commonHeader(m *Message, layer string, s span) (_ m3ua.MessageType, body span, ok bool) {
	if len(s.b) < sigtranHeader {
		m.fault(layer, s, len(s.b), "the common header is cut short")
		return 0, span{}, false
	}
	if s.b[0] != sigtranVersion {
		m.fault(layer, s, 0, fmt.Sprintf("version %d, want %d", s.b[0], sigtranVersion))
		return 0, span{}, false
	}
	body = s.from(sigtranHeader)
	if length, size := int64(binary.BigEndian.Uint32(s.b[4:])), int64(len(s.b)); length < sigtranHeader || length > size || size > (length+3)&^3 {
		m.fault(layer, s, 4, fmt.Sprintf("the length is %d, but there are %d octets", length, size))
		body.short = true
	} else {
		body = s.slice(sigtranHeader, int(length))
	}
	return m3ua.MessageType(binary.BigEndian.Uint16(s.b[2:])), body, true
}

// vocabulary is what an adaptation layer adds to the messages and parameters
// that it shares with M3UA.
type vocabulary struct {
	layer      string
	messages   map[m3ua.MessageType]string
	parameters map[m3ua.Tag]parameterType
}

type parameterType struct {
	name string
	// print gives a value of one word. Nil prints hex.
	print func(word uint32) string
}

func decimal(word uint32) string { return strconv.FormatUint(uint64(word), 10) }

func lowOctet(word uint32) string { return decimal(word & 0xff) }

// names are the words for small numbers.
type names []string

func (n names) of(value uint32) string {
	if value < uint32(len(n)) && n[value] != "" {
		return n[value]
	}
	return decimal(value)
}

// open checks a message's lengths, and returns its layer and its parameters.
func (v *vocabulary) open(m *Message, s span) (*Layer, span) {
	t, body, ok := commonHeader(m, v.layer, s)
	if !ok {
		return nil, span{}
	}
	checkParameters(m, v.layer, body)
	if name, own := v.messages[t]; own {
		return &Layer{Type: name}, body
	}
	return &Layer{Type: t.String()}, body
}

func (v *vocabulary) describe(l *Layer, tag m3ua.Tag, value span) {
	const firstOfM3UA = 0x0200
	t, own := v.parameters[tag]
	switch {
	case value.short:
	case own && t.print != nil && len(value.b) == 4:
		l.add(t.name, t.print(binary.BigEndian.Uint32(value.b)))
	case own:
		l.add(t.name, hex.EncodeToString(value.b))
	case tag < firstOfM3UA:
		l.add(tag.String(), m3ua.Parameter{Tag: tag, Value: value.b}.Text())
	default:
		l.add(fmt.Sprintf("parameter 0x%04x", uint16(tag)), hex.EncodeToString(value.b))
	}
}

const (
	m3uaData        m3ua.MessageType = 0x0101
	tagProtocolData m3ua.Tag         = 0x0210
	// tagDraftData holds a whole MSU, in the drafts that preceded RFC 3332.
	tagDraftData m3ua.Tag = 0x0002

	m3uaLabel = 12 // RFC 4666 §3.3.1
)

// m3ua walks the parameters itself, since Parse gives none of a faulty message.
func (d *decoder) m3ua(m *Message, s span) {
	_, err := m3ua.Parse(s.b)
	if e, ok := errors.AsType[*m3ua.ParseError](err); ok && (e.Offset < len(s.b)-3 || !isDraftData(s)) {
		m.fault("M3UA", s, e.Offset, e.Reason)
	}
	if len(s.b) < sigtranHeader {
		return
	}
	m.M3UA = &Layer{Type: m3ua.MessageType(binary.BigEndian.Uint16(s.b[2:])).String()}
	carried, draft := false, err != nil && isDraftData(s)
	for tag, value := range parameters(s.from(sigtranHeader)) {
		switch {
		case tag == tagProtocolData && len(value.b) >= m3uaLabel && !carried:
			carried = true
			d.userPart(m, m.M3UA, mtp3.Packet{
				OPC: mtp3.PointCode(binary.BigEndian.Uint32(value.b)), DPC: mtp3.PointCode(binary.BigEndian.Uint32(value.b[4:])),
				Service: mtp3.ServiceIndicator(value.b[8]), Network: mtp3.NetworkIndicator(value.b[9]),
				Priority: mtp3.Priority(value.b[10]), SLS: mtp3.SLS(value.b[11]),
			}, unknownWidth, value.from(m3uaLabel))
		case tag == tagDraftData && draft && !carried:
			carried = true
			m.M3UA.note("version", "draft", "before RFC 3332")
			d.mtp3(m, value)
		case !value.short:
			m.M3UA.add(tag.String(), m3ua.Parameter{Tag: tag, Value: value.b}.Text())
		}
	}
}

func isDraftData(s span) (found bool) {
	if len(s.b) < sigtranHeader || m3ua.MessageType(binary.BigEndian.Uint16(s.b[2:])) != m3uaData {
		return false
	}
	for tag := range parameters(s.from(sigtranHeader)) {
		if tag == tagProtocolData {
			return false
		}
		found = found || tag == tagDraftData
	}
	return found
}
