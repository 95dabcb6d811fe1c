package sccp

import (
	"sync"
	"sync/atomic"

	"github.com/gossf/gossf/transport/mtp3"
)

// outlet sends the messages of one local signalling point.
type outlet struct {
	link      mtp3.Link
	pointCode mtp3.PointCode
	format    mtp3.PointCodeFormat
	network   mtp3.NetworkIndicator
}

// handling is what the link is told of a message, apart from where it goes.
type handling struct {
	sls       mtp3.SLS
	priority  mtp3.Priority
	withdrawn *atomic.Bool
}

var buffers = sync.Pool{New: func() any { return new(make([]byte, 0, signallingField)) }}

// transfer hands the link one message, which is laid out and whose data fits
// its room.
func (o *outlet) transfer(m *Message, h handling) error {
	buffer, _ := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	*buffer = m.append((*buffer)[:0])
	return o.link.Send(mtp3.Packet{
		OPC: o.pointCode, DPC: m.Called.PointCode,
		Service: mtp3.SCCP, Network: o.network,
		Priority: h.priority, SLS: h.sls, Data: *buffer, Withdrawn: h.withdrawn,
	})
}

// sendBack is the message return procedure (Q.714 §4.2).
func (o *outlet) sendBack(in *inbound, cause ReturnCause) error {
	if !in.ReturnOnError || in.Segmented && !in.Segment.First {
		return nil
	}
	m := Message{
		Type: layouts[in.Type].service, Cause: cause, HopCounter: maxHops,
		Called: in.Calling, Calling: in.Called,
		Segmented: in.Segmented, Segment: in.Segment,
	}
	m.layOut(o.format)
	// The way back carries as much as the way here did.
	room := m.room(maxPacket)
	if room <= 0 {
		return nil
	}
	m.Data = in.Data[:min(len(in.Data), room)]
	return o.transfer(&m, handling{sls: in.sls, priority: in.priority})
}

func (o *outlet) sendManagement(to mtp3.PointCode, news Management) error {
	m := Message{
		Type:    UDT,
		Called:  Address{PointCode: to, SSN: ManagementSSN},
		Calling: Address{PointCode: o.pointCode, SSN: ManagementSSN},
		Data:    news.encode(o.format),
	}
	m.layOut(o.format)
	return o.transfer(&m, handling{})
}
