package transport

import "github.com/gossf/gossf/transport/mtp3"

// maxQueued bounds the bytes that wait in a pipe, an adapter or a capture.
const maxQueued = 4 << 20

// itemCost is what a queued item counts for, apart from its data.
const itemCost = 64

// item is a packet, or an event if event.Kind is set.
type item struct {
	packet mtp3.Packet
	event  mtp3.Event
}

func withdrawn(p mtp3.Packet) bool { return p.Withdrawn != nil && p.Withdrawn.Load() }

// batch holds copies of packets. Its owner fills one while it empties another,
// and reuses both, so a steady flow allocates nothing.
type batch struct {
	items []item
	data  []byte
}

// addPacket reports whether there was room for p.
func (b *batch) addPacket(p mtp3.Packet) bool {
	if len(b.items)*itemCost+len(b.data)+len(p.Data) > maxQueued {
		return false
	}
	start := len(b.data)
	b.data = append(b.data, p.Data...)
	p.Data = b.data[start:len(b.data):len(b.data)]
	b.items = append(b.items, item{packet: p})
	return true
}

func (b *batch) addEvent(e mtp3.Event) { b.items = append(b.items, item{event: e}) }

func (b *batch) reset() {
	clear(b.items)
	b.items, b.data = b.items[:0], b.data[:0]
}
