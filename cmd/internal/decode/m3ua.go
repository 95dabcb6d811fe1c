package decode

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"strconv"

	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
)

// label is the point codes of a routing label, or zero where there is none.
type label struct{ opc, dpc mtp3.PointCode }

const tagProtocolData m3ua.Tag = 0x0210

const (
	parameterHeader = 4
	m3uaLabel       = 12 // RFC 4666 §3.3.1
)

// m3ua walks the parameters itself, since Parse gives none of a faulty message.
func (d *decoder) m3ua(m *Message, s span) {
	_, err := m3ua.Parse(s.b)
	if e, ok := errors.AsType[*m3ua.ParseError](err); ok {
		m.fault("M3UA", s, e.Offset, e.Reason)
	}
	if len(s.b) < m3uaHeader {
		return
	}
	m.M3UA = &Layer{Type: m3ua.MessageType(binary.BigEndian.Uint16(s.b[2:])).String()}
	for s = s.from(m3uaHeader); len(s.b) >= parameterHeader; {
		tag, length := m3ua.Tag(binary.BigEndian.Uint16(s.b)), int(binary.BigEndian.Uint16(s.b[2:]))
		if length < parameterHeader {
			return
		}
		value := s.slice(parameterHeader, min(length, len(s.b)))
		value.short = length > len(s.b) && err != nil
		switch {
		case tag == tagProtocolData && len(value.b) >= m3uaLabel && m.SCCP == nil:
			d.userPart(m, m.M3UA, mtp3.Packet{
				OPC: mtp3.PointCode(binary.BigEndian.Uint32(value.b)), DPC: mtp3.PointCode(binary.BigEndian.Uint32(value.b[4:])),
				Service: mtp3.ServiceIndicator(value.b[8]), Network: mtp3.NetworkIndicator(value.b[9]),
				Priority: mtp3.Priority(value.b[10]), SLS: mtp3.SLS(value.b[11]),
			}, value.from(m3uaLabel))
		case !value.short:
			m.M3UA.add(tag.String(), m3ua.Parameter{Tag: tag, Value: value.b}.Text())
		}
		s = s.from(min((length+3)&^3, len(s.b)))
	}
}

// mtp3 reads a service information octet and a routing label. Nothing marks
// the label's format, so it is Japan's only if SCCP fits after that alone.
func (d *decoder) mtp3(m *Message, s span) {
	const ituHeader, japanHeader = 5, 6
	if len(s.b) < ituHeader {
		m.fault("MTP3", s, len(s.b), "the routing label is cut short")
		return
	}
	sio, word := s.b[0], binary.LittleEndian.Uint32(s.b[1:])
	p := mtp3.Packet{Service: mtp3.ServiceIndicator(sio & 0x0f), Network: mtp3.NetworkIndicator(sio >> 6)}
	if p.Service == mtp3.SCCP && len(s.b) > japanHeader && !isWhole(s.b[ituHeader:]) && isWhole(s.b[japanHeader:]) {
		p.DPC, p.OPC, p.SLS = mtp3.PointCode(word&0xffff), mtp3.PointCode(word>>16), mtp3.SLS(s.b[5]&0x1f)
		m.MTP3 = &Layer{Type: "Japan"}
		d.userPart(m, m.MTP3, p, s.from(japanHeader))
		return
	}
	p.DPC, p.OPC, p.SLS = mtp3.PointCode(word&0x3fff), mtp3.PointCode(word>>14&0x3fff), mtp3.SLS(word>>28)
	m.MTP3 = &Layer{Type: "ITU"}
	d.userPart(m, m.MTP3, p, s.from(ituHeader))
}

// userParts are the service indicators of Q.704 §14.2.1.
var userParts = map[mtp3.ServiceIndicator]string{0: "network management", 1: "testing", 3: "SCCP", 4: "TUP", 5: "ISUP", 9: "B-ISUP"}

func (d *decoder) userPart(m *Message, layer *Layer, p mtp3.Packet, data span) {
	layer.add("opc", p.OPC)
	layer.add("dpc", p.DPC)
	layer.note("si", strconv.Itoa(int(p.Service)), userParts[p.Service])
	layer.add("ni", uint8(p.Network))
	if p.Priority != 0 {
		layer.add("priority", p.Priority)
	}
	layer.add("sls", p.SLS)
	if p.Service == mtp3.SCCP {
		d.sccp(m, data, label{p.OPC, p.DPC})
	} else {
		layer.note("data", hex.EncodeToString(data.b), "not decoded")
	}
}
