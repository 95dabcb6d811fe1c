package decode

import (
	"bytes"
	"slices"
	"sort"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"github.com/gossf/gossf/cmd/internal/hextext"
	"github.com/gossf/gossf/internal/ber"
)

// framer cuts a block of hex or raw octets into frames and messages. Lines may
// be one message each or a wrapped one, so a message's own length decides.
type framer struct {
	*decoder
	hextext.Block
	// effort is how many more octets may be searched for the end of an element
	// of indefinite length. Without it, each line could search all that follow.
	effort int
}

// block decodes a block of hex or raw octets.
func (d *decoder) block(b hextext.Block) {
	f := framer{d, b, 64 * len(b.Octets)}
	if b.Derived && d.sawFrame && !isWhole(b.Octets) {
		d.skip("dump of a part of a frame")
		return
	}
	d.sawFrame = d.sawFrame || b.Wrapped && !b.Derived
	for at := 0; at < len(b.Octets) && d.err == nil; {
		at += f.next(at)
		d.tidy()
	}
}

// next decodes what begins at index at, and returns its size.
func (f *framer) next(at int) int {
	b := f.window(at)
	all := f.fits(b, f.ending(at))
	chosen, ok := f.choose(b, all)
	if own := ok && chosen.protocol == recognise(b); !own && f.As == "" && f.startsRow(at) {
		if n := f.wholeFrame(at, ok && !chosen.weak); n > 0 {
			return n
		}
	}
	if !ok {
		chosen = fit{protocol: f.likeliest(b), size: f.looseEnd(at, b) - at}
	}
	f.recognised(chosen.protocol, all, f.span(at, at+chosen.size))
	return chosen.size
}

// window returns as much as the message at index at could take up.
func (f *framer) window(at int) []byte {
	const signallingField = 512 // more than a narrowband link carries
	b := f.Octets[at:min(at+maxMessage, len(f.Octets))]
	switch {
	case !ber.IsIndefinite(b):
	case f.effort <= 0:
		return b[:min(len(b), signallingField)]
	default:
		_, rest, _ := ber.Read(b)
		f.effort -= len(b) - len(rest)
	}
	return b
}

// looseEnd finds the end of a message that does not end with a line: another
// follows it at once, or its length is wrong. Then the next line that holds a
// whole message starts afresh.
func (f *framer) looseEnd(at int, b []byte) int {
	end := len(f.Octets)
	if n, ok := extent(b); ok {
		end = at + n + padding(b[n:])
		if _, another := extent(f.window(end)); another {
			return end
		}
	}
	if f.Wrapped {
		return end
	}
	for _, row := range f.Rows[f.rowAfter(at):] {
		start := int(row.Offset)
		if start >= end {
			break
		}
		// A damaged message may be laid out with a component to a line.
		next, ok := f.trusted(f.fits(f.window(start), f.ending(start)))
		if ok && (next.protocol != protocolComponent || f.likeliest(b) == protocolComponent) {
			return start
		}
	}
	return end
}

// rowAfter returns the index of the first row that begins after index at.
func (f *framer) rowAfter(at int) int {
	return sort.Search(len(f.Rows), func(i int) bool { return int(f.Rows[i].Offset) > at })
}

func (f *framer) startsRow(at int) bool {
	return at == 0 || !f.Wrapped && len(f.Rows) > 0 && int(f.Rows[f.rowAfter(at)-1].Offset) == at
}

func (f *framer) ending(at int) ending {
	return func(n int) bool { return at+n == len(f.Octets) || at+n < len(f.Octets) && f.startsRow(at+n) }
}

// span returns the octets from at to end, and makes them the decoder's origin.
// Offsets count from the message's start, if that is also a line's.
func (f *framer) span(at, end int) span {
	end = min(end, at+maxFrame)
	s, zero := span{b: f.Octets[at:end:end], base: at, runs: []run{{}}}, 0
	if f.startsRow(at) {
		zero = at
	}
	if len(f.Rows) > 0 {
		s.runs = nil
		for _, row := range f.Rows[f.rowAfter(at)-1 : f.rowAfter(end-1)] {
			s.runs = append(s.runs, run{int(row.Offset), Place{Line: int(row.Line), Offset: int(row.Offset) - zero}})
		}
	}
	f.origin = Origin{Line: s.place(0).Line}
	return s
}

// exportedName begins an exported PDU whose first tag names the dissector.
const exportedName = "\x00\x0c\x00"

// wholeFrame decodes a frame as Wireshark copies it, if one begins at index at,
// and returns its size. fitsOther says that a message would fit there too.
func (f *framer) wholeFrame(at int, fitsOther bool) int {
	b := f.Octets[at:min(at+maxFrame, len(f.Octets))]
	if f.Wrapped && !fitsOther && bytes.HasPrefix(b, []byte(exportedName)) {
		f.exportedPDU(f.span(at, at+len(b)))
		return len(b)
	}
	for _, first := range []gopacket.Decoder{
		layers.LayerTypeEthernet, layers.LayerTypeLinuxSLL, layers.LayerTypeLinuxSLL2, layers.LayerTypeLoopback, layers.LinkTypeRaw,
	} {
		p := gopacket.NewPacket(b, first, gopacket.DecodeOptions{NoCopy: true, Lazy: true})
		network, hasHeader := p.NetworkLayer(), first != gopacket.Decoder(layers.LinkTypeRaw)
		if network == nil {
			if f.Wrapped && !fitsOther && p.Layer(layers.LayerTypeARP) != nil {
				f.otherFrames++
				return len(b)
			}
			continue
		}
		carried := p.Layer(layers.LayerTypeSCTP) != nil || p.Layer(layers.LayerTypeTCP) != nil
		payload := network.LayerPayload()
		if fitsOther && (!carried || !hasHeader) || !carried && (!hasHeader || len(payload) == 0) {
			continue
		}
		n := len(b)
		if start := indexIn(b, payload); start >= 0 {
			n = f.afterTrailer(at+start+len(payload)) - at
		}
		if f.packet(first, f.span(at, at+n), hosts{}) {
			return n
		}
	}
	return 0
}

// afterTrailer steps over the padding and the check sequence that may follow an
// IP packet which ends at index at.
func (f *framer) afterTrailer(at int) int {
	const longest, checkSequence = 32, 4
	end := at
	for ends, n := f.ending(at), 0; n <= longest; n++ {
		if !ends(n) {
			continue
		}
		isPadding := !slices.ContainsFunc(f.Octets[at:at+max(n-checkSequence, 0)], func(o byte) bool { return o != 0 })
		if isPadding || end == at && !ends(0) {
			end = at + n
		}
	}
	return end
}
