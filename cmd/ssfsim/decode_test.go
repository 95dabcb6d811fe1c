package main

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/decode"
	"github.com/gossf/gossf/internal/input"
)

// releaseHex is a TC-END with ReleaseCall, cause 17.
const releaseHex = "64 14 49 04 00 00 00 01 6c 0c a1 0a 02 01 01 02 01 16 04 02 80 91"

func TestDecodeSources(t *testing.T) {
	for name, got := range map[string]outcome{
		"argument":  ssfsim("", "decode", strings.ToUpper(releaseHex)),
		"arguments": ssfsim("", append([]string{"decode"}, strings.Fields(releaseHex)...)...),
		"file":      ssfsim("", "decode", tempFile(t, "trace", "\xef\xbb\xbf"+releaseHex+"\r\n")),
		"dash":      ssfsim(releaseHex, "decode", "-"),
		"stdin":     ssfsim(releaseHex, "decode", "--profile", "NTT-Local"),
	} {
		assert.Equal(t, exitOK, got.code, name)
		assert.Contains(t, got.stdout, "invoke releaseCall (code 22, id 1)", name)
		assert.Contains(t, got.stdout, "17 (user busy)", name)
	}
}

func TestDecodeBadBytes(t *testing.T) {
	got := ssfsim("", "decode", strings.TrimSuffix(releaseHex, " 91"))
	assert.Equal(t, exitFailed, got.code)
	assert.Contains(t, got.stdout, "releaseCall")
	assert.Contains(t, got.stderr, "offset 18 (0x12): TCAP: the element with tag 04 claims 2 octets, and 1 are left")

	got = ssfsim("", "decode", "64144")
	assert.Equal(t, exitFailed, got.code)
	assert.Contains(t, got.stderr, "odd number of hex digits")

	path := tempFile(t, "trace", releaseHex+"\n6g")
	assert.Contains(t, ssfsim("", "decode", path).stderr, path+": line 2: 'g'")
}

func TestDecodeJSONIsOneObject(t *testing.T) {
	for in, want := range map[string]struct{ code, messages, faulty int }{
		releaseHex + "\n" + releaseHex: {exitOK, 2, 0},
		releaseHex + "\n\n6414":        {exitFailed, 2, 1},
		"not hex":                      {exitFailed, 0, 0},
	} {
		got := ssfsim(in, "decode", "--json")
		var object struct {
			Messages []decode.Message
			Summary  decode.Summary
			Error    string
		}
		require.NoError(t, json.Unmarshal([]byte(got.stdout), &object), got.stdout)
		assert.Equal(t, want.code, got.code)
		assert.Len(t, object.Messages, want.messages)
		assert.Equal(t, want.faulty, object.Summary.Faulty)
		assert.Equal(t, want.messages == 0, object.Error != "")
	}
}

func TestDecodeReadsRunsCapture(t *testing.T) {
	capture := filepath.Join(t.TempDir(), "call.pcap")
	require.Equal(t, exitOK, ssfsim("", "run", scenarioFile(t, bothSides), "--pcap", capture).code)
	got := ssfsim("", "decode", capture)
	assert.Equal(t, exitOK, got.code)
	assert.Regexp(t, `(?s)frame 1.*initialDP.*0120123456.*frame 2.*ttc \(by application context\).*connect.*0355550000`, got.stdout)
}

func TestDecodeTakesLayerAndFormat(t *testing.T) {
	got := ssfsim("", "decode", "--as", "ISUP", "01000c0200028090")
	assert.Equal(t, exitOK, got.code)
	assert.Contains(t, got.stdout, "ISUP REL: cic 1\n    causeIndicators: 16 (normal call clearing)")

	got = ssfsim("", "decode", "--as", "mtp3", "--point-code-format", "china", "84 010203 040506 05 0102")
	assert.Equal(t, exitOK, got.code)
	assert.Contains(t, got.stdout, "MTP3 China: opc 394500, dpc 197121, si 4 (TUP)")

	for flag, want := range map[string]string{"--as": "the layers are m3ua, ", "--point-code-format": "the formats are itu, "} {
		got = ssfsim("", "decode", flag, "x", releaseHex)
		assert.Equal(t, exitUsage, got.code)
		assert.Contains(t, got.stderr, want)
	}
}

func TestFilesOverTheirLimitsAreRefused(t *testing.T) {
	path := tempFile(t, "large", "")
	require.NoError(t, os.Truncate(path, input.NumberTable.Bytes()+1))
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{"run", path}, exitUsage, "4 MiB allowed for a scenario"},
		{[]string{"scf", "--listen", "tcp://127.0.0.1:0", "--script", path}, exitUsage, "4 MiB allowed for a scenario"},
		{[]string{"scf", "--listen", "tcp://127.0.0.1:0", "--table", path}, exitUsage, "128 MiB allowed for a number table"},
		{[]string{"decode", path}, exitFailed, "64 MiB allowed for hex or raw messages"},
	} {
		got := ssfsim("", c.args...)
		assert.Equal(t, c.code, got.code, c.args)
		assert.Contains(t, got.stderr, c.want)
	}
}

func TestDecodeEndsOnInterrupt(t *testing.T) {
	keyboard, typist := io.Pipe()
	defer typist.Close() //nolint:errcheck // it cannot fail
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var stderr transcript
	assert.Equal(t, exitFailed, runContext(ctx, []string{"decode"}, keyboard, io.Discard, &stderr))
	assert.Equal(t, "ssfsim decode: interrupted\n", stderr.String())
}
