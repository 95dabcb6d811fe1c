// Package decode reads SS7 and SIGTRAN signalling for people: from hex, from raw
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

	"github.com/gopacket/gopacket/ip4defrag"

	"github.com/gossf/gossf/cmd/internal/hextext"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/transport/mtp3"
)

// Options settle what the octets do not say. Whatever is left unset is detected.
type Options struct {
	// Profile serves the dialogues whose application context names none.
	Profile *inap.Profile
	// Format is that of routing labels and SCCP addresses.
	Format *mtp3.PointCodeFormat
	// As is the layer at which hex, raw octets and frames of a user link type begin.
	As Protocol
}

// Read gives emit each message in r. The error is emit's, or says why r holds
// nothing to decode; a faulty message is only counted.
func Read(r io.Reader, options Options, emit func(*Message) error) (Summary, error) {
	return newDecoder(options, emit).readAll(r)
}

func newDecoder(options Options, emit func(*Message) error) *decoder {
	return &decoder{
		Options: options, emit: emit, generationSize: generationSize,
		waiting: map[chunkID]*fragment{}, streams: map[path]*stream{}, segments: map[segmentKey]*segments{},
	}
}

func (d *decoder) readAll(r io.Reader) (Summary, error) {
	if err := d.read(r); err != nil {
		return d.summary, err
	}
	d.finish()
	if d.err != nil || d.summary.Messages > 0 || d.idleLink {
		return d.summary, d.err
	}
	// Nothing was shown, so the summary is all that says what the input held.
	for kind, n := range map[string]int{otherFrame: d.otherFrames, "SCTP chunk other than DATA": d.controlChunks} {
		for range n {
			d.skip(kind)
		}
	}
	if d.summary.Frames > 0 {
		return d.summary, errors.New("the capture holds no M3UA, SCCP or TCAP, and no other SS7 signalling")
	}
	return d.summary, errors.New("there is nothing to decode")
}

const otherFrame = "frame without SCTP or TCP"

// decoder holds what one message needs to know of those before it.
type decoder struct {
	Options
	emit    func(*Message) error
	err     error // emit's
	summary Summary
	origin  Origin

	otherFrames, controlChunks int
	idleLink                   bool     // MTP2 has been seen, if only fill-in units
	sawFrame                   bool     // a dump has been read that others may derive from
	last                       Protocol // of the last sound message in hex
	widthsSeen                 []width  // of the labels that only one format fitted

	generation, generationSize, held int // see waiting.go

	fragments   *ip4defrag.IPv4Defragmenter
	chunks      recent[chunkID, uint32] // checksums
	waiting     map[chunkID]*fragment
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
	if notText != nil || notHex != nil {
		raw, fits := d.trusted(d.fits(data[:min(len(data), maxMessage)], endOf(data)))
		switch {
		case notText != nil && (fits || recognise(data) != "" || d.As != ""), fits && raw.protocol == recognise(data):
			d.block(hextext.Block{Octets: data})
			return nil
		case notText != nil:
			return fmt.Errorf("neither a capture, nor a signalling message, nor hex: %w", notText)
		}
		return notHex
	}
	for b, err := range hextext.Blocks(text) {
		if err != nil || d.err != nil {
			return err
		}
		d.block(b)
	}
	return nil
}

func newMessage(s span) *Message {
	return &Message{Hex: hex.EncodeToString(s.b[:min(len(s.b), maxMessage)])}
}

// message decodes and emits s, which is one message of protocol p.
func (d *decoder) message(p Protocol, s span) { d.send(d.decode(p, s)) }

// recognised is message for octets that named no protocol. all are the ways in
// which they could be read, and it warns of any doubt.
func (d *decoder) recognised(p Protocol, all []fit, s span) {
	m := d.decode(p, s)
	for _, other := range all {
		switch {
		case other.protocol == p && other.weak && p != d.last:
			m.warn("input", s, 0, fmt.Sprintf("the octets are read as %s, whose layout is loose enough to fit by chance; --as chooses", p))
		case other.protocol != p:
			m.warn("input", s, 0, fmt.Sprintf("the octets are read as %s, but also fit %s; --as chooses", p, other.protocol))
		}
	}
	if len(m.Faults) == 0 {
		d.last = p
	}
	d.send(m)
}

func (d *decoder) decode(p Protocol, s span) *Message {
	m := newMessage(s)
	if p != "" && len(s.b) > maxMessage {
		m.fault("input", s, maxMessage, fmt.Sprintf("the message is longer than the %d KiB allowed", maxMessage>>10))
		s = s.slice(0, maxMessage)
		s.short = true
	}
	switch p {
	case protocolM3UA:
		d.m3ua(m, s)
	case protocolM2PA:
		d.m2pa(m, s)
	case protocolM2UA:
		d.m2ua(m, s)
	case protocolSUA:
		d.sua(m, s)
	case protocolMTP2:
		d.mtp2(m, s, nil)
	case protocolMTP3:
		d.mtp3(m, s)
	case protocolSCCP:
		d.sccp(m, s, label{})
	case protocolTCAP:
		d.tcap(m, s, label{}, 0)
	case protocolComponent:
		d.bareComponents(m, s)
	case protocolISUP:
		m.ISUP = d.isup(m, "ISUP", s, label{})
	default:
		m.fault("input", s, 0, "no known message begins with "+opening(s.b)+" and has this length; --as names the layer")
	}
	return m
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
