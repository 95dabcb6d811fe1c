package decode

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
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
	ppidM3UA     = 3
)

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
	flags byte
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
		}
		s = s.from(min((length+3)&^3, len(s.b)))
	}
}

func (d *decoder) dataChunk(id chunkID, chunk span) {
	flags, ppid, data := chunk.b[1], binary.BigEndian.Uint32(chunk.b[12:]), chunk.from(dataHeader)
	// Some stacks send the identifier in host order, and some leave it zero.
	declared := ppid == ppidM3UA || bits.ReverseBytes32(ppid) == ppidM3UA
	if !declared && ppid != 0 {
		d.skip(fmt.Sprintf("SCTP payload protocol %d", ppid))
		return
	}
	sum := crc32.ChecksumIEEE(chunk.b[8:])
	if before, ok := d.chunks.get(id); ok && before == sum {
		d.skip("SCTP retransmission")
		return
	}
	d.chunks.put(id, sum)
	d.waiting[id] = fragment{piece{d.origin, data}, flags}
	whole, ok := d.assemble(id)
	switch {
	case !ok:
	case declared || startsM3UA(whole.b):
		d.message(protocolM3UA, whole)
	default:
		d.skip("SCTP payload protocol 0")
	}
}

// assemble takes the message that id belongs to, if all of it has come. Its
// fragments have consecutive TSNs (RFC 9260 §6.9).
func (d *decoder) assemble(id chunkID) (span, bool) {
	last, ok := d.seek(id, +1, endingBit)
	if !ok {
		return span{}, false
	}
	first, ok := d.seek(id, -1, beginningBit)
	if !ok {
		return span{}, false
	}
	var parts []span
	for id := first; id != last.plus(1); id = id.plus(1) {
		parts = append(parts, d.waiting[id].data)
		delete(d.waiting, id)
	}
	return join(parts...), true
}

func (d *decoder) seek(id chunkID, step int, flag byte) (chunkID, bool) {
	for ; ; id = id.plus(step) {
		if f, ok := d.waiting[id]; !ok || f.flags&flag != 0 {
			return id, ok
		}
	}
}

// unfinishedChunks reports each run of fragments that never became a message.
func (d *decoder) unfinishedChunks() (all []leftover) {
	for id, f := range d.waiting {
		if _, follows := d.waiting[id.plus(-1)]; !follows || f.flags&beginningBit != 0 {
			fault := faultAt("SCTP", f.data, 0, "the input lacks other fragments of this message")
			all = append(all, leftover{f.origin, fault.Place, func() { d.report(fault) }})
		}
	}
	return all
}
