package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const pcapngMagic = "\x0a\x0d\x0d\x0a"

var pcapMagics = []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}

func isCapture(magic string) bool { return magic == pcapngMagic || slices.Contains(pcapMagics, magic) }

// The limits of a capture, which as a whole may have any size.
const (
	// maxFrame is the longest frame that Wireshark reads.
	maxFrame = 256 << 10
	// maxRecord bounds a frame together with whatever comes before it in the file.
	maxRecord = 16 << 20
	// maxDescriptions bounds a pcapng file's interfaces and host names, which its
	// reader keeps.
	maxDescriptions = 1 << 20
)

// recordReader fails a record that is too long, before it fills the memory.
type recordReader struct {
	io.Reader
	taken int // since the last frame
}

func (r *recordReader) Read(b []byte) (int, error) {
	if r.taken > maxRecord {
		return 0, fmt.Errorf("a record is longer than the %d MiB allowed", maxRecord>>20)
	}
	n, err := r.Reader.Read(b)
	r.taken += n
	return n, err
}

// frameSource returns a capture's next frame.
type frameSource func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error)

func openCapture(r io.Reader, magic string) (frameSource, error) {
	if magic != pcapngMagic {
		file, err := pcapgo.NewReader(r)
		return func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error) {
			data, info, err := file.ReadPacketData()
			if errors.Is(err, io.EOF) && info.CaptureLength > 0 {
				err = io.ErrUnexpectedEOF
			}
			return data, info, file.LinkType(), err
		}, err
	}
	file, err := pcapgo.NewNgReader(r, pcapgo.NgReaderOptions{WantMixedLinkType: true, SkipUnknownVersion: true})
	return func() (data []byte, info gopacket.CaptureInfo, link layers.LinkType, err error) {
		if data, info, err = file.ReadPacketData(); err == nil {
			link, _ = info.AncillaryData[0].(layers.LinkType)
		}
		if file.NInterfaces()+file.NNames() > maxDescriptions {
			err = fmt.Errorf("it describes more than the %d interfaces and hosts allowed", maxDescriptions)
		}
		return data, info, link, err
	}, err
}

func (d *decoder) capture(r io.Reader, magic string) {
	records := &recordReader{Reader: r}
	next, err := openCapture(records, magic)
	for err == nil && d.err == nil {
		var (
			data []byte
			info gopacket.CaptureInfo
			link layers.LinkType
		)
		if data, info, link, err = next(); err == nil {
			d.summary.Frames++
			d.origin = Origin{Frame: d.summary.Frames, Time: plausible(info.Timestamp)}
			d.frame(link, newSpan(data, Place{Frame: d.summary.Frames}))
			d.tidy()
			records.taken = 0
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		d.origin = Origin{Frame: d.summary.Frames + 1}
		reason := "the file is damaged: " + err.Error()
		if errors.Is(err, io.ErrUnexpectedEOF) {
			reason = "the file is cut short"
		}
		d.report(Fault{Layer: "capture", Place: Place{Frame: d.origin.Frame}, Reason: reason})
	}
}

// plausible drops a damaged time stamp, which JSON could not hold.
func plausible(t time.Time) time.Time {
	if t = t.UTC(); t.Year() < 0 || t.Year() > 9999 {
		return time.Time{}
	}
	return t
}

// The link types that gopacket has no name for.
const (
	linkMTP2WithHeader layers.LinkType = 139
	linkMTP2           layers.LinkType = 140
	linkUser0          layers.LinkType = 147
	linkUser15         layers.LinkType = 162
	linkSCTP           layers.LinkType = 248
	linkExportedPDU    layers.LinkType = 252
)

// firstLayers are the link types that lead to IP.
var firstLayers = map[layers.LinkType]gopacket.Decoder{
	layers.LinkTypeEthernet:  layers.LayerTypeEthernet,
	layers.LinkTypeLinuxSLL:  layers.LayerTypeLinuxSLL,
	layers.LinkTypeLinuxSLL2: layers.LayerTypeLinuxSLL2,
	layers.LinkTypeNull:      layers.LayerTypeLoopback,
	layers.LinkTypeLoop:      layers.LayerTypeLoopback,
	layers.LinkTypeRaw:       layers.LinkTypeRaw,
	12:                       layers.LinkTypeRaw, // as some systems number it
	14:                       layers.LinkTypeRaw,
	layers.LinkTypeIPv4:      layers.LayerTypeIPv4,
	layers.LinkTypeIPv6:      layers.LayerTypeIPv6,
}

func (d *decoder) frame(link layers.LinkType, s span) {
	first, known := firstLayers[link]
	switch {
	case len(s.b) > maxFrame:
		d.skip(fmt.Sprintf("frame longer than %d KiB", maxFrame>>10))
	case known && d.packet(first, s, hosts{}):
	case link == linkSCTP:
		d.sctp(hosts{}, s)
	case link == linkMTP2, link == linkMTP2WithHeader:
		d.mtp2Frame(s, link == linkMTP2WithHeader)
	case link == linkExportedPDU:
		d.exportedPDU(s)
	case link == layers.LinkTypeMTP3:
		d.message(protocolMTP3, s)
	case link == layers.LinkTypeSCCP:
		d.message(protocolSCCP, s)
	// Without options, text2pcap calls whatever it is given Ethernet.
	case linkUser0 <= link && link <= linkUser15, link == layers.LinkTypeEthernet && d.isMessage(s.b):
		p, all := d.protocolOf(s.b)
		d.recognised(p, all, s)
	case !known:
		d.skip(fmt.Sprintf("link type %d", link))
	default:
		d.otherFrames++
	}
}

func (d *decoder) isMessage(b []byte) bool {
	_, ok := d.trusted(d.fits(b, endOf(b)))
	return ok
}

// exportedPDU reads Wireshark's own link type: tags, one of which names the
// dissector, and then the message.
func (d *decoder) exportedPDU(s span) {
	const tagEnd, tagDissector = 0, 12
	var name string
	for len(s.b) >= 4 {
		tag, end := binary.BigEndian.Uint16(s.b), 4+int(binary.BigEndian.Uint16(s.b[2:]))
		if end > len(s.b) {
			break
		}
		if tag == tagDissector {
			name = string(bytes.TrimRight(s.b[4:end], "\x00"))
		}
		if s = s.from(end); tag != tagEnd {
			continue
		}
		switch p := Protocol(name); {
		case p == protocolMTP2:
			d.mtp2Frame(s, false)
		case slices.Contains(protocols, p):
			d.message(p, s)
		case p == "sctp":
			d.sctp(hosts{}, s)
		default:
			d.skip("another protocol")
		}
		return
	}
	d.report(faultAt("capture", s, 0, "the exported PDU's tags are cut short"))
}
