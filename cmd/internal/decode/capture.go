package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strconv"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/ip4defrag"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const pcapngMagic = "\x0a\x0d\x0d\x0a"

var pcapMagics = []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}

func isCapture(magic string) bool { return magic == pcapngMagic || slices.Contains(pcapMagics, magic) }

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
		return data, info, link, err
	}, err
}

func (d *decoder) capture(r io.Reader, magic string) {
	next, err := openCapture(r, magic)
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
	linkUser0       layers.LinkType = 147
	linkUser15      layers.LinkType = 162
	linkSCTP        layers.LinkType = 248
	linkExportedPDU layers.LinkType = 252
)

// firstLayers are the link types that lead to IP or SCTP.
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
	linkSCTP:                 layers.LayerTypeSCTP,
}

func (d *decoder) frame(link layers.LinkType, s span) {
	first, known := firstLayers[link]
	switch {
	case known && d.packet(first, s, hosts{}):
	case link == linkExportedPDU:
		d.exportedPDU(s)
	case link == layers.LinkTypeMTP3:
		d.message(protocolMTP3, s)
	case link == layers.LinkTypeSCCP:
		d.message(protocolSCCP, s)
	case linkUser0 <= link && link <= linkUser15:
		d.message(recognise(s.b), s)
	case link == layers.LinkTypeEthernet && isWhole(s.b):
		// Without options, text2pcap calls whatever it is given Ethernet.
		d.message(recognise(s.b), s)
	case !known:
		d.skip(fmt.Sprintf("link type %d", link))
	}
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
		switch p := protocol(name); p {
		case protocolM3UA, protocolMTP3, protocolSCCP, protocolTCAP:
			d.message(p, s)
		case "sctp":
			d.sctp(hosts{}, s)
		default:
			d.skip("another protocol")
		}
		return
	}
	d.report(faultAt("capture", s, 0, "the exported PDU's tags are cut short"))
}

// hosts are a packet's IP addresses.
type hosts struct{ from, to string }

// path names one direction of a connection.
type path struct{ from, to string }

func (h hosts) ports(from, to uint16) path {
	return path{net.JoinHostPort(h.from, strconv.Itoa(int(from))), net.JoinHostPort(h.to, strconv.Itoa(int(to)))}
}

// sctpOverUDP is the port of RFC 6951.
const sctpOverUDP = 9899

// packet follows a frame down to SCTP or TCP, and reports whether it is IP or
// SCTP at all.
func (d *decoder) packet(first gopacket.Decoder, s span, h hosts) bool {
	rest := s.b
	for _, layer := range gopacket.NewPacket(s.b, first, gopacket.NoCopy).Layers() {
		switch l := layer.(type) {
		case *layers.IPv4:
			if l.Version != 4 || len(l.Contents) == 0 {
				return false
			}
			h = hosts{l.SrcIP.String(), l.DstIP.String()}
			if l.Flags&layers.IPv4MoreFragments != 0 || l.FragOffset != 0 {
				d.fragment(l, s, h)
				return true
			}
		case *layers.IPv6:
			h = hosts{l.SrcIP.String(), l.DstIP.String()}
		case *layers.IPv6Fragment:
			d.skip("IPv6 fragment")
			return true
		case *layers.SCTP:
			d.sctp(h, s.within(rest))
			return true
		case *layers.TCP:
			d.tcp(h, l, s.within(l.Payload))
			return true
		case *layers.UDP:
			if l.SrcPort == sctpOverUDP || l.DstPort == sctpOverUDP {
				d.sctp(h, s.within(l.Payload))
				return true
			}
		}
		rest = layer.LayerPayload()
	}
	return h != hosts{}
}

func (d *decoder) fragment(ip *layers.IPv4, s span, h hosts) {
	if ip.Protocol != layers.IPProtocolSCTP && ip.Protocol != layers.IPProtocolTCP {
		return
	}
	if d.fragments == nil {
		d.fragments = ip4defrag.NewIPv4Defragmenter()
	}
	whole, err := d.fragments.DefragIPv4(ip)
	switch {
	case err != nil:
		d.skip("bad IPv4 fragment")
	case whole != nil && whole != ip:
		d.packet(whole.Protocol.LayerType(), s.within(whole.Payload), h)
	}
}
