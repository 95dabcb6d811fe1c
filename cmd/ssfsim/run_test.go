package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport"
)

const switchSide = `# a comment
profile ttc
set tssf=2s tack=1s itc-opcode=-1
trigger analysedInformation key=100 digits=0120 on-failure=release   # or continue
originate from=0312345678 to=0120123456                              # or terminate
await route leg=2 to=0355550000
alerting leg=2
answer leg=2
wait 10ms
release leg=1 cause=16
await release leg=2
await done
`

var bothSides = strings.Replace(switchSide, "await route",
	"ssf begin initialDP\nscf end connect destinationRoutingAddress=0355550000\nawait route", 1)

func scenarioFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "call.scn")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func runScenarios(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	status = runContext(t.Context(), append([]string{"run"}, args...), nil, &out, &errs)
	return status, out.String(), errs.String()
}

func TestRunExitStatuses(t *testing.T) {
	good, failing, bad := scenarioFile(t, bothSides), scenarioFile(t, switchSide), scenarioFile(t, "\noriginate too=1")
	for name, c := range map[string]struct {
		args           []string
		status         int
		stdout, stderr string
	}{
		"pass":         {[]string{good}, exitOK, "switch <- SSF         route leg=2 to=0355550000", ""},
		"fail":         {[]string{failing, good}, exitFailed, "PASS " + good, "line 6: the step failed\n  wanted: await route leg=2 to=0355550000\n  got:    only release"},
		"bad file":     {[]string{good, bad}, exitUsage, "", bad + `: line 2: unknown key "too"`},
		"missing file": {[]string{good + "x"}, exitUsage, "", good + "x"},
		"no file":      {nil, exitUsage, "", "at least one"},
		"bad URL":      {[]string{good, "--scf", "127.0.0.1"}, exitUsage, "", "--scf"},
		"empty URL":    {[]string{good, "--scf", ""}, exitUsage, "", "--scf is empty"},
		"empty output": {[]string{good, "--pcap="}, exitUsage, "", "--pcap is empty"},
		"overwrite":    {[]string{good, "--pcap", good}, exitUsage, "", "would overwrite"},
	} {
		t.Run(name, func(t *testing.T) {
			status, stdout, stderr := runScenarios(t, c.args...)
			assert.Equal(t, c.status, status)
			assert.Contains(t, stdout, c.stdout)
			assert.Contains(t, stderr, c.stderr)
			assert.Equal(t, c.status == exitUsage, stdout == "", "nothing is played after a usage error")
		})
	}
}

func TestRunReadsWhatWindowsSaves(t *testing.T) {
	text := strings.NewReplacer("\n", "\r\n", "to=0120123456", "ｔｏ＝０１２０－１２３－４５６").Replace(bothSides)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	require.NoError(t, err)
	status, stdout, stderr := runScenarios(t, scenarioFile(t, utf16))
	assert.Equal(t, exitOK, status, stderr)
	assert.Contains(t, stdout, "called=0120123456")
}

func TestRunAgainstAnSCFAndWriteFiles(t *testing.T) {
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	require.NoError(t, err)
	server, err := scf.New(scf.Config{Link: listener, Service: &scf.Translation{Numbers: scf.Numbers{"0120": {"0355550000"}}, Monitor: true}})
	require.NoError(t, err)
	defer func() { assert.NoError(t, server.Close()) }()

	file, dir := scenarioFile(t, strings.Replace(switchSide, "tssf=2s tack=1s", "tssf=9s tack=9s", 1)), t.TempDir()
	pcap, html := filepath.Join(dir, "a.pcap"), filepath.Join(dir, "a.html")
	status, stdout, stderr := runScenarios(t, file, file, "--scf", listener.URL(), "--pcap", pcap, "--html", html)
	require.Equal(t, exitOK, status, stderr)
	assert.Equal(t, 2, strings.Count(stdout, "eventReportBCSM oDisconnect(N,1)"))
	assert.Equal(t, scf.Stats{Dialogues: 2}, server.Stats())

	packets, err := os.ReadFile(pcap)
	require.NoError(t, err)
	assert.Equal(t, 2, strings.Count(string(packets), "\x82\x07\x03\x10\x10\x02\x21\x43\x65"), "each InitialDP's called number")
	page, err := os.ReadFile(html)
	require.NoError(t, err)
	assert.Contains(t, string(page), "initialDP")
}
