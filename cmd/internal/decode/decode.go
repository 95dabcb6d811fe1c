// Package decode reads M3UA, SCCP, TCAP and INAP for people: from hex, from raw
// octets, or from a capture file. It shows as much as it can of a damaged
// message, and says where in the input the damage is.
package decode

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/ip4defrag"
	"github.com/gopacket/gopacket/layers"

	"github.com/gossf/gossf/cmd/internal/hextext"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
)

// Read gives emit each message in r. profile serves the dialogues whose
// application context names none, and may be nil. The error is emit's, or says
// why r holds nothing to decode; a faulty message is only counted.
func Read(r io.Reader, profile *inap.Profile, emit func(*Message) error) (Summary, error) {
	d := &decoder{
		profile: profile, emit: emit,
		waiting: map[chunkID]fragment{}, streams: map[path]*stream{}, segments: map[segmentKey]*segments{},
	}
	if err := d.read(r); err != nil {
		return d.summary, err
	}
	d.finish()
	switch {
	case d.err != nil || d.summary.Messages > 0:
		return d.summary, d.err
	case d.summary.Frames > 0:
		return d.summary, errors.New("the capture holds no M3UA, SCCP or TCAP")
	}
	return d.summary, errors.New("there is nothing to decode")
}

// decoder holds what one message needs to know of those before it.
type decoder struct {
	profile *inap.Profile
	emit    func(*Message) error
	err     error // emit's
	summary Summary
	origin  Origin

	fragments   *ip4defrag.IPv4Defragmenter
	chunks      recent[chunkID, uint32] // checksums
	waiting     map[chunkID]fragment
	streams     map[path]*stream
	streamOrder []*stream
	segments    map[segmentKey]*segments
	dialogues   recent[transaction, string] // application contexts
}

func (d *decoder) read(r io.Reader) error {
	buffered := bufio.NewReader(r)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return fmt.Errorf("a damaged gzip file: %w", err)
		}
		buffered = bufio.NewReader(unzipped)
	}
	if magic, _ := buffered.Peek(4); isCapture(string(magic)) {
		d.capture(buffered, string(magic))
		return nil
	}
	data, err := input.Messages.ReadAll(buffered)
	if err != nil {
		return fmt.Errorf("not a capture, and %w", err)
	}
	return d.hexOrRaw(data)
}

func (d *decoder) hexOrRaw(data []byte) error {
	text, notText := input.Text(data)
	notHex := hextext.Check(text)
	switch {
	case notText != nil && recognise(data) != "", notHex != nil && isWhole(data):
		d.block(hextext.Block{Octets: data})
		return nil
	case notText != nil:
		return fmt.Errorf("neither a capture, nor M3UA, SCCP or TCAP, nor hex: %w", notText)
	case notHex != nil:
		return notHex
	}
	for b := range hextext.Blocks(text) {
		d.block(b)
	}
	return nil
}

// block decodes hex or raw octets: a frame as Wireshark copies it, or messages
// one after another.
func (d *decoder) block(b hextext.Block) {
	s := span{b: b.Octets, runs: []run{{}}}
	if len(b.Rows) > 0 {
		s.runs = nil
	}
	for _, row := range b.Rows {
		s.runs = append(s.runs, run{int(row.Offset), Place{Line: int(row.Line), Offset: int(row.Offset)}})
	}
	d.origin = Origin{Line: s.place(0).Line}
	if first := frameType(s.b); first != nil {
		d.packet(first, s, hosts{})
		return
	}
	if b.Wrapped {
		b.Rows = nil // its lines say nothing of where a message ends
	}
	for at := 0; at < len(s.b) && d.err == nil; {
		end := messageEnd(b, at)
		m := s.slice(at, end)
		if startsRow(b, at) {
			for i := range m.runs {
				m.runs[i].place.Offset -= at
			}
		}
		d.origin = Origin{Line: m.place(0).Line}
		d.message(recognise(m.b), m)
		at = end
	}
}

// frameType finds the header with which b leads through IP to SCTP or TCP.
func frameType(b []byte) gopacket.Decoder {
	if isWhole(b) {
		return nil
	}
	for _, first := range []gopacket.Decoder{
		layers.LayerTypeEthernet, layers.LayerTypeLinuxSLL, layers.LayerTypeLinuxSLL2, layers.LayerTypeLoopback, layers.LinkTypeRaw,
	} {
		p := gopacket.NewPacket(b, first, gopacket.NoCopy)
		carried := p.Layer(layers.LayerTypeSCTP) != nil || p.Layer(layers.LayerTypeTCP) != nil
		if carried && p.NetworkLayer() != nil {
			return first
		}
	}
	return nil
}

// message decodes and emits s, which is one message of protocol p.
func (d *decoder) message(p protocol, s span) {
	m := &Message{Hex: hex.EncodeToString(s.b)}
	switch p {
	case protocolM3UA:
		d.m3ua(m, s)
	case protocolMTP3:
		d.mtp3(m, s)
	case protocolSCCP:
		d.sccp(m, s, label{})
	case protocolTCAP:
		d.tcap(m, s, label{})
	default:
		m.fault("input", s, 0, "no M3UA, SCCP or TCAP message begins with "+opening(s.b))
	}
	d.send(m)
}

func opening(b []byte) string {
	if len(b) == 0 {
		return "nothing"
	}
	return fmt.Sprintf("% x", b[:min(len(b), 4)])
}

// report emits a fault that belongs to no message.
func (d *decoder) report(f Fault) { d.send(&Message{Faults: []Fault{f}}) }

func (d *decoder) send(m *Message) {
	if d.err != nil {
		return
	}
	d.summary.Messages++
	m.Number, m.Origin = d.summary.Messages, d.origin
	if len(m.Faults) > 0 {
		d.summary.Faulty++
		d.summary.First = cmp.Or(d.summary.First, &m.Faults[0])
	}
	d.err = d.emit(m)
}

func (d *decoder) skip(kind string) {
	if d.summary.Skipped == nil {
		d.summary.Skipped = map[string]int{}
	}
	d.summary.Skipped[kind]++
}

// at does something on behalf of an earlier frame.
func (d *decoder) at(origin Origin, do func()) {
	origin, d.origin = d.origin, origin
	do()
	d.origin = origin
}

// leftover is something that still waits when the input ends.
type leftover struct {
	origin Origin
	place  Place
	show   func()
}

func (d *decoder) finish() {
	for _, st := range d.streamOrder {
		d.closeStream(st)
	}
	leftovers := append(d.unfinishedChunks(), d.unfinishedSegments()...)
	slices.SortFunc(leftovers, func(a, b leftover) int {
		return cmp.Or(a.place.Frame-b.place.Frame, a.place.Line-b.place.Line, a.place.Offset-b.place.Offset)
	})
	for _, l := range leftovers {
		d.at(l.origin, l.show)
	}
}
