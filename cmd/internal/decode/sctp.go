package decode

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"iter"
	"math/bits"
)

// SCTP's packet format (RFC 9260 §3, §3.3.1).
const (
	sctpHeader   = 12
	chunkHeader  = 4
	dataHeader   = 16
	chunkData    = 0
	endingBit    = 0x01
	beginningBit = 0x02
	chunkIData   = 64 // RFC 8260
)

// payloadProtocols are IANA's identifiers of the layers that are read.
var payloadProtocols = map[uint32]Protocol{2: protocolM2UA, 3: protocolM3UA, 4: protocolSUA, 5: protocolM2PA}

// usualOn goes by the registered ports, for a message that several layers share.
func usualOn(from, to uint16) Protocol {
	const m2uaPort, suaPort = 2904, 14001
	switch {
	case from == m2uaPort || to == m2uaPort:
		return protocolM2UA
	case from == suaPort || to == suaPort:
		return protocolSUA
	}
	return protocolM3UA
}

// chunkID names a DATA chunk. It leaves the addresses out if the verification
// tag can stand for them, since an association may have several.
type chunkID struct {
	hosts      hosts
	ports, tag uint32
	tsn        uint32
}

func (id chunkID) plus(n int) chunkID {
	id.tsn += uint32(n)
	return id
}

// piece is a part of a message that waits for the others.
type piece struct {
	origin Origin
	data   span
}

type fragment struct {
	piece
	flags      byte
	generation int
	// far is the other end of a run of neighbouring fragments, if this is one end.
	far chunkID
}

// leadsTo reports whether next, which has the next TSN, is of the same message.
func (f *fragment) leadsTo(next *fragment) bool {
	return f != nil && next != nil && f.flags&endingBit == 0 && next.flags&beginningBit == 0
}

func (d *decoder) sctp(h hosts, s span) {
	if len(s.b) < sctpHeader {
		d.report(faultAt("SCTP", s, len(s.b), "the packet ends inside its header"))
		return
	}
	id := chunkID{ports: binary.BigEndian.Uint32(s.b), tag: binary.BigEndian.Uint32(s.b[4:])}
	if id.tag == 0 {
		id.hosts = h
	}
	p := h.ports(uint16(id.ports>>16), uint16(id.ports))
	d.origin.From, d.origin.To = p.from, p.to
	for s = s.from(sctpHeader); len(s.b) >= chunkHeader; {
		length := int(binary.BigEndian.Uint16(s.b[2:]))
		size := min(length, len(s.b)) // a short snapshot length cuts a chunk
		switch {
		case length < chunkHeader, s.b[0] == chunkData && size <= dataHeader:
			d.report(faultAt("SCTP", s, 2, fmt.Sprintf("a chunk claims %d octets, and %d are left", length, len(s.b))))
			return
		case s.b[0] == chunkData:
			id.tsn = binary.BigEndian.Uint32(s.b[4:])
			d.dataChunk(id, s.slice(0, size))
		case s.b[0] == chunkIData:
			d.skip("SCTP I-DATA chunk")
		default:
			d.controlChunks++
		}
		s = s.from(min((length+3)&^3, len(s.b)))
	}
}

func (d *decoder) dataChunk(id chunkID, chunk span) {
	flags, ppid, data := chunk.b[1], binary.BigEndian.Uint32(chunk.b[12:]), chunk.from(dataHeader)
	// Some stacks send the identifier in host order, and some leave it zero.
	declared := cmp.Or(payloadProtocols[ppid], payloadProtocols[bits.ReverseBytes32(ppid)])
	if declared == "" && ppid != 0 {
		d.skip(fmt.Sprintf("SCTP payload protocol %d", ppid))
		return
	}
	sum := crc32.ChecksumIEEE(chunk.b[8:])
	if before, ok := d.chunks.get(id); ok && before == sum {
		d.skip("SCTP retransmission")
		return
	}
	d.chunks.put(id, sum)
	whole, ok := d.assemble(id, data, flags)
	switch {
	case !ok:
	case declared != "":
		d.message(declared, whole)
	case startsSIGTRAN(whole.b):
		d.message(adaptation(whole.b, usualOn(uint16(id.ports>>16), uint16(id.ports))), whole)
	default:
		d.skip("SCTP payload protocol 0")
	}
}

// assemble returns the message that a chunk belongs to, if all of it has come.
// Its fragments have consecutive TSNs (RFC 9260 §6.9). The ends of each run of
// them point at each other, so the order in which they come costs nothing.
func (d *decoder) assemble(id chunkID, data span, flags byte) (span, bool) {
	if flags&beginningBit != 0 && flags&endingBit != 0 {
		return data, true
	}
	if d.waiting[id] != nil {
		d.skip("SCTP fragment whose TSN is taken")
		return span{}, false
	}
	f := &fragment{piece: piece{d.origin, d.keep(data)}, flags: flags, generation: d.generation}
	first, last := id, id
	if before := d.waiting[id.plus(-1)]; before.leadsTo(f) {
		first = before.far
	}
	if after := d.waiting[id.plus(1)]; f.leadsTo(after) {
		last = after.far
	}
	d.waiting[id] = f
	d.waiting[first].far, d.waiting[last].far = last, first
	if d.waiting[first].flags&beginningBit == 0 || d.waiting[last].flags&endingBit == 0 {
		return span{}, false
	}
	var whole span
	for id := range tsns(first, last) {
		whole.extend(d.waiting[id].data)
		delete(d.waiting, id)
	}
	return whole, true
}

func tsns(first, last chunkID) iter.Seq[chunkID] {
	return func(yield func(chunkID) bool) {
		for id := first; yield(id) && id != last; {
			id = id.plus(1)
		}
	}
}

// unfinishedChunks reports each run of fragments that began before a generation
// and has not become a message.
func (d *decoder) unfinishedChunks(before int) (all []leftover) {
	for first, f := range d.waiting {
		if d.waiting[first.plus(-1)].leadsTo(f) {
			continue
		}
		oldest := f.generation
		for id := range tsns(first, f.far) {
			oldest = min(oldest, d.waiting[id].generation)
		}
		if oldest >= before {
			continue
		}
		for id := range tsns(first, f.far) {
			delete(d.waiting, id)
		}
		fault := faultAt("SCTP", f.data, 0, "the input lacks other fragments of this message")
		all = append(all, leftover{f.origin, fault.Place, func() { d.report(fault) }})
	}
	return all
}
