//go:build interop

package decode

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/tshark"
)

func pipe(t *testing.T, in, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Stdin = strings.NewReader(in)
	out, err := cmd.Output()
	require.NoError(t, err, name)
	return string(out)
}

func TestInteropWiresharksFiles(t *testing.T) {
	for options, message := range map[string]string{
		"": queryM3UA, "-S 2905,2905,3": queryM3UA, "-F pcap -S 2905,2905,3": queryM3UA, "-T 2905,2905": queryM3UA,
		"-6 2001:db8::1,2001:db8::2 -S 2905,2905,3": queryM3UA, "-l 101 -S 2905,2905,3": queryM3UA,
		"-P m3ua": queryM3UA, "-P sccp": udt(query), "-P tcap": query, "-l 142": udt(query), "-l 147": query,
	} {
		dump := strings.Repeat(fmt.Sprintf("0000 % x\n", octets(message)), 2)
		file := pipe(t, dump, "text2pcap", append(strings.Fields(options), "-q", "-", "-")...)
		assert.Equal(t, "initialDP initialDP", story(decodeAll(t, file)), options)
	}
}

func TestInteropDumps(t *testing.T) {
	capture := pcap(t, layers.LinkTypeEthernet, ethernet+"0800"+overSCTP(chunk(3, 1, 3, queryM3UA)))
	assert.Equal(t, "initialDP", story(decodeAll(t, pipe(t, capture, "tshark", "-n", "-r", "-", "-x"))))
	for _, options := range []string{"-tx1", "-Ax -tx1z", "-Ad -tx1", "-An -v -tx1"} {
		assert.Equal(t, "initialDP", story(decodeAll(t, pipe(t, string(octets(queryM3UA)), "od", strings.Fields(options)...))), options)
	}
}

// The other tests rest on these hand-made octets meaning what they are meant to.
func TestInteropFixtures(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fixtures.pcap")
	require.NoError(t, os.WriteFile(path, []byte(pcap(t, layers.LinkTypeRaw,
		overSCTP(chunk(2, 1, 3, queryM3UA[:42])), overSCTP(chunk(1, 2, 3, queryM3UA[42:])),
		overSCTP(chunk(3, 3, 3, data(1, 2, xudt("81010000", query[:40])))),
		overSCTP(chunk(3, 4, 3, data(1, 2, xudt("00010000", query[40:])))),
	)), 0o600))
	packets := tshark.Read(t, path, []string{"inap.serviceKey", "e164.called_party_number.digits"}, "sctp.reassembly:TRUE")
	want := tshark.Fields{"inap.serviceKey": "42", "e164.called_party_number.digits": "0120123456"}
	require.Len(t, packets, 4)
	assert.Equal(t, []tshark.Fields{want, want}, []tshark.Fields{packets[1], packets[3]})
}
