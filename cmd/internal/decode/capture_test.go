package decode

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const ethernet = "020000000002" + "020000000001"

func ipv4Fragment(protocol, fragment int, payload string) string {
	return fmt.Sprintf("4500%04x0001%04x40%02x0000", 20+len(payload)/2, fragment, protocol) + "c0000201c0000202" + payload
}

func ipv4(protocol int, payload string) string { return ipv4Fragment(protocol, 0, payload) }

func ipv6(protocol int, payload string) string {
	const prefix = "20010db80000000000000000000000"
	return fmt.Sprintf("60000000%04x%02x40", len(payload)/2, protocol) + prefix + "01" + prefix + "02" + payload
}

func sctpPacket(chunks ...string) string {
	return "0b590b5a" + "00000007" + "00000000" + strings.Join(chunks, "")
}

func chunk(flags, tsn, ppid int, payload string) string {
	n := len(payload) / 2
	return fmt.Sprintf("00%02x%04x%08x00010000%08x", flags, 16+n, tsn, ppid) + payload + strings.Repeat("00", -n&3)
}

func overSCTP(chunks ...string) string { return ipv4(132, sctpPacket(chunks...)) }

func overTCP(seq uint32, payload string) string {
	return ipv4(6, fmt.Sprintf("0b590b5a%08x000000005018ffff00000000", seq)+payload)
}

func info(frame string) gopacket.CaptureInfo {
	return gopacket.CaptureInfo{Timestamp: time.Unix(1_800_000_000, 5000), CaptureLength: len(frame) / 2, Length: len(frame) / 2}
}

func pcap(t testing.TB, link layers.LinkType, frames ...string) string {
	var file bytes.Buffer
	w := pcapgo.NewWriter(&file)
	require.NoError(t, w.WriteFileHeader(65535, link))
	for _, f := range frames {
		require.NoError(t, w.WritePacket(info(f), octets(f)))
	}
	return file.String()
}

func pcapng(t testing.TB, link layers.LinkType, frames ...string) string {
	var file bytes.Buffer
	w, err := pcapgo.NewNgWriter(&file, link)
	require.NoError(t, err)
	for _, f := range frames {
		require.NoError(t, w.WritePacket(info(f), octets(f)))
	}
	require.NoError(t, w.Flush())
	return file.String()
}

func fuzzCaptures(t testing.TB) []string {
	return []string{
		pcap(t, layers.LinkTypeRaw, overSCTP(chunk(2, 1, 3, queryM3UA[:40])), overSCTP(chunk(1, 2, 3, queryM3UA[40:]))),
		pcap(t, layers.LinkTypeRaw, overTCP(1, aspUp+queryM3UA[:40]), overTCP(29, queryM3UA[40:])),
		pcapng(t, linkExportedPDU, "000c00047463617000000000"+query),
	}
}

func TestLinkTypes(t *testing.T) {
	sctp := sctpPacket(chunk(3, 1, 3, queryM3UA))
	for _, c := range []struct {
		link  layers.LinkType
		frame string
	}{
		{layers.LinkTypeEthernet, ethernet + "0800" + ipv4(132, sctp) + "0badf00d"},
		{layers.LinkTypeEthernet, ethernet + "81000005" + "86dd" + ipv6(132, sctp)},
		{layers.LinkTypeEthernet, queryM3UA},
		{layers.LinkTypeLinuxSLL, "000003040006" + "0000000000000000" + "0800" + ipv4(132, sctp)},
		{layers.LinkTypeLinuxSLL2, "0800000000000001" + "03040006" + "0000000000000000" + ipv4(132, sctp)},
		{layers.LinkTypeNull, "02000000" + ipv4(132, sctp)},
		{layers.LinkTypeLoop, "00000018" + ipv6(132, sctp)},
		{layers.LinkTypeRaw, ipv6(132, sctp)},
		{layers.LinkTypeIPv4, ipv4(17, fmt.Sprintf("26ab26ab%04x0000", 8+len(sctp)/2)+sctp)},
		{layers.LinkTypeIPv6, ipv6(0, "8400010400000000"+sctp)},
		{linkSCTP, sctp},
		{layers.LinkTypeMTP3, "83" + "02400000" + udt(query)},
		{layers.LinkTypeMTP3, "83" + "0200010000" + udt(query)},
		{layers.LinkTypeSCCP, udt(query)},
		{linkUser0, query},
		{linkExportedPDU, "000c00047363637000000000" + udt(query)},
	} {
		for _, file := range []string{pcap(t, c.link, c.frame), pcapng(t, c.link, c.frame)} {
			messages := decodeAll(t, file)
			require.Equal(t, "initialDP", story(messages), "%v %s", c.link, c.frame)
			if c.link == layers.LinkTypeMTP3 {
				assert.Contains(t, messages[0].String(), "opc 1, dpc 2")
			}
		}
	}
}

func TestOrigin(t *testing.T) {
	file := pcap(t, layers.LinkTypeRaw, ipv4(1, "0800000000000000"), overSCTP(chunk(3, 1, 3, aspUp)))
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	fmt.Fprint(w, file)
	require.NoError(t, w.Close())
	for _, in := range []string{file, zipped.String()} {
		assert.Equal(t, "Message 1, frame 2, 2027-01-15 08:00:00.000005 UTC, 192.0.2.1:2905 -> 192.0.2.2:2906\n  M3UA ASPUP\n",
			decodeAll(t, in)[0].String())
	}
}

func TestFrameAsHex(t *testing.T) {
	frame := "620000000002" + "020000000001" + "0800" + overSCTP(chunk(3, 1, 3, queryM3UA))
	assert.Equal(t, "initialDP", story(decodeAll(t, hex.Dump(octets(frame)))))
}

func TestReassembly(t *testing.T) {
	const sack = "03000010" + "000000010001000000000000"
	a, b, c := queryM3UA[:42], queryM3UA[42:100], queryM3UA[100:]
	whole := sctpPacket(chunk(3, 1, 3, queryM3UA))
	n, wrap := uint32(len(queryM3UA)/2), uint32(1<<32-10)
	for name, test := range map[string]struct {
		frames []string
		want   string
	}{
		"bundled":      {[]string{overSCTP(sack, chunk(3, 1, 3, queryM3UA), chunk(3, 2, 46, "ff"), chunk(3, 3, 0, releaseM3UA))}, "initialDP releaseCall"},
		"fragments":    {[]string{overSCTP(chunk(2, 1, 3, a), chunk(0, 2, 3, b)), overSCTP(chunk(1, 3, 3, c))}, "initialDP"},
		"disordered":   {[]string{overSCTP(chunk(1, 1, 3, c)), overSCTP(chunk(2, 1<<32-1, 3, a)), overSCTP(chunk(0, 0, 3, b))}, "initialDP"},
		"resent":       {[]string{overSCTP(chunk(3, 1, 3, aspUp)), overSCTP(chunk(3, 1, 3, aspUp), chunk(3, 2, 3, aspUp))}, "ASPUP ASPUP"},
		"lost":         {[]string{overSCTP(chunk(2, 1, 3, a)), overSCTP(chunk(3, 4, 3, aspUp))}, "ASPUP !"},
		"snapped":      {[]string{overSCTP(chunk(3, 1, 3, queryM3UA))[:2*(48+n-2)]}, "initialDP!"},
		"IP fragments": {[]string{ipv4Fragment(132, 0x2000, whole[:128]), ipv4Fragment(132, 8, whole[128:])}, "initialDP"},

		"TCP coalesced":  {[]string{overTCP(5, aspUp+queryM3UA+releaseM3UA)}, "ASPUP initialDP releaseCall"},
		"TCP split":      {[]string{overTCP(0, queryM3UA[:6]), overTCP(3, queryM3UA[6:]+aspUp[:4]), overTCP(n+2, aspUp[4:])}, "initialDP ASPUP"},
		"TCP disordered": {[]string{overTCP(wrap, a), overTCP(wrap+50, c), overTCP(wrap, a+b), overTCP(wrap+21, b)}, "initialDP"},
		"TCP joined":     {[]string{overTCP(50, c), overTCP(n, releaseM3UA)}, "releaseCall"},
		"TCP gap":        {[]string{overTCP(0, aspUp+a), overTCP(8+n, releaseM3UA)}, "ASPUP ! releaseCall"},
		"TCP cut":        {[]string{overTCP(0, aspUp+queryM3UA[:len(queryM3UA)-4])}, "ASPUP initialDP!"},
	} {
		assert.Equal(t, test.want, story(decodeAll(t, pcap(t, layers.LinkTypeRaw, test.frames...))), name)
	}
}

func TestFaultIsPlacedInItsOwnFrame(t *testing.T) {
	damaged := strings.Replace(queryM3UA, "8207", "827f", 1)
	cut := len(damaged) - 4
	first := overTCP(0, aspUp+damaged[:cut])
	last := decodeAll(t, pcap(t, layers.LinkTypeRaw, first, overTCP(uint32(8+cut/2), damaged[cut:])))[1]
	assert.Equal(t, 2, last.Frame)
	require.Len(t, last.Faults, 1)
	assert.Equal(t, Place{Frame: 1, Offset: strings.Index(first, "827f") / 2}, last.Faults[0].Place)
}

func TestCaptureCutShort(t *testing.T) {
	one, two := overSCTP(chunk(3, 1, 3, aspUp)), overSCTP(chunk(3, 2, 3, queryM3UA))
	for _, write := range []func(testing.TB, layers.LinkType, ...string) string{pcap, pcapng} {
		file := write(t, layers.LinkTypeRaw, one, two)
		for n := len(write(t, layers.LinkTypeRaw, one)) + 1; n < len(file); n++ {
			require.Equal(t, "ASPUP !", story(decodeAll(t, file[:n])), "%d of %d", n, len(file))
		}
	}
}

func TestCaptureOfSomethingElse(t *testing.T) {
	file := pcap(t, layers.LinkTypeRaw, overTCP(0, hex.EncodeToString([]byte("GET / HTTP/1.1"))))
	summary, err := Read(strings.NewReader(file), Options{}, nil)
	require.EqualError(t, err, "the capture holds no M3UA, SCCP or TCAP, and no other SS7 signalling")
	assert.Equal(t, "Skipped 1: TCP data other than M3UA\n", summary.String())
}
