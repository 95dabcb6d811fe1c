package decode

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/gopacket/gopacket/layers"
)

// maxEarly is how many segments may wait for an earlier one before it is taken
// to be missing from the capture.
const maxEarly = 256

// stream is one direction of a TCP connection.
type stream struct {
	next    uint32    // the sequence number that is due
	early   []segment // in order
	partial piece     // the start of a message
	carries Protocol  // that of its last message, if it has had one
	usual   Protocol  // by its ports
	path    path
	// generation is the last in which it got past a message, or past other data.
	generation int
}

type segment struct {
	piece
	seq uint32
}

// ahead is how far seq lies beyond what is due.
func (st *stream) ahead(seq uint32) int { return int(int32(seq - st.next)) }

func (d *decoder) tcp(h hosts, header *layers.TCP, data span) {
	p, seq := h.ports(uint16(header.SrcPort), uint16(header.DstPort)), header.Seq
	d.origin.From, d.origin.To = p.from, p.to
	st := d.streams[p]
	if header.SYN {
		seq++
	}
	if st == nil || header.SYN && seq != st.next {
		if st != nil {
			d.closeStream(st)
		}
		st = &stream{next: seq, usual: usualOn(uint16(header.SrcPort), uint16(header.DstPort)), path: p, generation: d.generation}
		d.hold(entrySize)
		d.streams[p] = st
		d.streamOrder = append(d.streamOrder, st)
	}
	if len(data.b) == 0 {
		return
	}
	if st.ahead(seq) > 0 {
		data = d.keep(data)
	}
	at, _ := slices.BinarySearchFunc(st.early, seq, func(s segment, seq uint32) int { return int(int32(s.seq - seq)) })
	st.early = slices.Insert(st.early, at, segment{piece{d.origin, data}, seq})
	d.drain(st)
	if len(st.early) > maxEarly {
		d.jumpGap(st)
	}
}

// drain takes the segments that are due, less what they repeat.
func (d *decoder) drain(st *stream) {
	for len(st.early) > 0 && st.ahead(st.early[0].seq) <= 0 {
		s := st.early[0]
		st.early[0], st.early = segment{}, st.early[1:]
		if repeated := -st.ahead(s.seq); repeated < len(s.data.b) {
			st.next += uint32(len(s.data.b) - repeated)
			d.at(s.origin, func() { d.consume(st, s.data.from(repeated)) })
		}
	}
}

func (d *decoder) jumpGap(st *stream) {
	s := st.early[0]
	if st.carries != "" {
		reason := fmt.Sprintf("the input lacks the %d octets before this segment", st.ahead(s.seq))
		d.at(s.origin, func() { d.report(faultAt("TCP", s.data, 0, reason)) })
	}
	st.next, st.partial, st.carries = s.seq, piece{}, ""
	d.drain(st)
}

// consume cuts messages off the stream. After anything else, it looks for a
// message at the start of each segment.
func (d *decoder) consume(st *stream, data span) {
	s, waited := data, len(st.partial.data.b) > 0
	if waited {
		st.partial.data.extend(data)
		d.hold(len(data.b) + runSize)
		s = st.partial.data
	}
	for len(s.b) >= sigtranHeader {
		if !startsSIGTRAN(s.b) {
			if st.carries != "" {
				d.report(faultAt("TCP", s, 0, "an "+strings.ToUpper(string(st.carries))+" header should begin here"))
			}
			st.partial, st.carries, st.generation = piece{}, "", d.generation
			if len(s.b) > len(data.b) {
				d.consume(st, data)
			} else {
				d.skip("TCP data other than M3UA")
			}
			return
		}
		st.carries = adaptation(s.b, cmp.Or(st.carries, st.usual))
		length := int(binary.BigEndian.Uint32(s.b[4:]))
		if length > len(s.b) {
			break
		}
		d.message(st.carries, s.slice(0, length))
		s, waited, st.generation = s.from(length), false, d.generation
	}
	switch {
	case len(s.b) == 0:
		s = span{}
	case !waited:
		s = d.keep(s)
	}
	st.partial = piece{d.origin, s}
}

// closeStreams closes those that have been stuck or silent since before a generation.
func (d *decoder) closeStreams(before int) {
	d.streamOrder = slices.DeleteFunc(d.streamOrder, func(st *stream) bool {
		if st.generation >= before {
			return false
		}
		if d.closeStream(st); d.streams[st.path] == st {
			delete(d.streams, st.path)
		}
		return true
	})
}

// closeStream decodes whatever the stream still holds.
func (d *decoder) closeStream(st *stream) {
	for len(st.early) > 0 {
		d.jumpGap(st)
	}
	if rest := st.partial; st.carries != "" && len(rest.data.b) > 0 {
		d.at(rest.origin, func() { d.message(st.carries, rest.data) })
	}
	st.partial = piece{}
}
