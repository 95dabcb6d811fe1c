package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
)

func translatedWith(settings string) string {
	return "set " + settings + "\ntrigger analysedInformation key=100\noriginate to=0120\n"
}

func TestSCFAnswersAsItWasAddressed(t *testing.T) {
	for _, c := range []struct {
		flags, settings string
		// The reply's OPC and DPC, and its NI, as RFC 4666 §3.3.1 lays them out.
		opc, dpc uint32
		network  byte
	}{
		{"", "pc=7 scf-pc=900 network=0", 900, 7, 0},
		{"", "pc-format=japan scf-pc=40000 network=3", 40000, 1, 3},
		{"", "scf-gt=81312340000 gt=81399990000 scf-pc=5", 5, 1, 2},
		{"--ssn 12", "scf-ssn=12", 2, 1, 2},
		{"--ssn any", "scf-ssn=106", 2, 1, 2},
		{"--ssn any --point-code-format ansi", "pc-format=ansi scf-pc=1-2-3 scf-ssn=9", 0x010203, 1, 2},
		{"--point-code 2-100-3 --point-code-format itu --network international", "scf-pc=4899 network=0", 4899, 1, 0},
		{"--point-code 9-8-7 --point-code-format china", "pc-format=china scf-pc=9-8-7", 0x090807, 1, 2},
		{"--gt +81-3-1234-0000", "scf-gt=81312340000 scf-ssn=12", 2, 1, 2},
	} {
		t.Run(c.flags+" "+c.settings, func(t *testing.T) {
			url, _ := startSCF(t, strings.Fields(c.flags)...)
			pcap := filepath.Join(t.TempDir(), "a.pcap")
			got := ssfsim("", "run", scenarioFile(t, translatedWith(c.settings)+"expect route to=0355550000"), "--scf", url, "--pcap", pcap)
			require.Equal(t, exitOK, got.code, got.stdout+got.stderr)
			packets, err := os.ReadFile(pcap)
			require.NoError(t, err)
			assert.Contains(t, fmt.Sprintf("%x", packets), fmt.Sprintf("%08x%08x03%02x", c.opc, c.dpc, c.network))
		})
	}
}

func TestSCFReturnsWhatIsForAnotherSSN(t *testing.T) {
	url, stop := startSCF(t)
	playAgainst(t, url, translatedWith("scf-ssn=12")+"expect release fault=unreachable")
	assert.Equal(t, "Dialogues served: 0\n", stop())
}

type countingUser struct {
	mtp3.User
	packets int
}

func (u *countingUser) Receive(mtp3.Packet) { u.packets++ }

func TestSCFDiscardsWhatIsForAnotherAddress(t *testing.T) {
	// A UDT routed on the title 1234 (Q.713 §4.10).
	titled := []byte{0x09, 0x00, 3, 10, 12, 7, 0x12, 241, 0, 0x12, 4, 0x21, 0x43, 2, 0x42, 241, 1, 0}
	packet := mtp3.Packet{DPC: 2, Network: mtp3.National, Service: mtp3.SCCP, Data: titled}
	for want, address := range map[string]scfAddress{
		"the point code is 2, and --point-code is 3":              {pointCode: inap.Some[mtp3.PointCode](3)},
		"the network is national, and --network is international": {network: inap.Some(mtp3.International)},
		"the global title is 1234, and --gt is 99":                {title: "99"},
	} {
		var log strings.Builder
		user := new(countingUser)
		link := &screenedLink{User: user, address: &address, log: warnings(&log)}
		link.Receive(packet)
		link.Receive(packet)
		assert.Zero(t, user.packets, want)
		assert.Equal(t, 1, strings.Count(log.String(), want), log.String())
	}
}

func TestBadAddressFlags(t *testing.T) {
	for flags, want := range map[string]string{
		"--point-code 2-100-3":                       "give --point-code-format",
		"--point-code 20000 --point-code-format itu": "from 0 to 16383",
		"--point-code=":                              "--point-code",
		"--point-code-format uk":                     "the formats are",
		"--ssn 1":                                    "from 2 to 255",
		"--network 4":                                "0 to 3",
		"--gt=":                                      "--gt",
		"--gt 12x":                                   "--gt",
		"--ssn 12 --script a":                        "[script ssn]",
	} {
		got := ssfsim("", strings.Fields("scf --listen tcp://127.0.0.1:0 "+flags)...)
		assert.Equal(t, exitUsage, got.code, flags)
		assert.Contains(t, got.stderr, want, flags)
		assert.Empty(t, got.stdout, flags)
	}
}
