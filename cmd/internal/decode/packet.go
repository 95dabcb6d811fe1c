package decode

import (
	"bytes"
	"encoding/hex"
	"net"
	"strconv"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/ip4defrag"
	"github.com/gopacket/gopacket/layers"
)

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
			if d.loggedMSU(h.ports(uint16(l.SrcPort), uint16(l.DstPort)), s.within(l.Payload)) {
				return true
			}
		}
		rest = layer.LayerPayload()
	}
	if h == (hosts{}) {
		return false
	}
	d.otherFrames++
	return true
}

// loggedMSU reads a syslog message in which Cisco's ITP reports an MSU in hex.
func (d *decoder) loggedMSU(p path, s span) bool {
	_, digits, found := bytes.Cut(s.b, []byte("msu="))
	octets, err := hex.AppendDecode(nil, bytes.TrimRight(digits, "\x00\r\n "))
	if !found || s.b[0] != '<' || err != nil || len(octets) == 0 {
		return false
	}
	msu := span{b: octets}
	for i := range octets {
		msu.runs = append(msu.runs, run{i, s.place(len(s.b) - len(digits) + 2*i)})
	}
	d.origin.From, d.origin.To = p.from, p.to
	d.message(protocolMTP3, msu)
	return true
}

func (d *decoder) fragment(ip *layers.IPv4, s span, h hosts) {
	if ip.Protocol != layers.IPProtocolSCTP && ip.Protocol != layers.IPProtocolTCP {
		return
	}
	if d.fragments == nil {
		d.fragments = ip4defrag.NewIPv4Defragmenter()
	}
	d.hold(2*entrySize + len(s.b))
	whole, err := d.fragments.DefragIPv4WithTimestamp(ip, generationTime(d.generation))
	switch {
	case err != nil:
		d.skip("bad IPv4 fragment")
	case whole != nil && whole != ip:
		d.packet(whole.Protocol.LayerType(), s.within(whole.Payload), h)
	}
}
