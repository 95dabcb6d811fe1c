package main

import (
	"bufio"
	"io"
	"net"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport"
)

// listenFor plays a file twice with --listen, and has connect reach it.
func listenFor(t *testing.T, query string, connect func(url string)) {
	t.Helper()
	file := scenarioFile(t, bothSides)
	r, w := io.Pipe()
	var stderr transcript
	status := make(chan int, 1)
	go func() {
		status <- runContext(t.Context(), []string{"run", file, file, "--listen", "tcp://127.0.0.1:0" + query, "--check-ssf"}, nil, w, &stderr)
		assert.NoError(t, w.Close())
	}()
	lines := bufio.NewReader(r)
	first, err := lines.ReadString('\n')
	require.NoError(t, err, stderr.String())
	url, _, _ := strings.Cut(strings.TrimSpace(strings.TrimPrefix(first, "Listening on ")), "?")
	connect(url)
	rest, err := io.ReadAll(lines)
	require.NoError(t, err)
	assert.Equal(t, exitOK, <-status, stderr.String())
	assert.Equal(t, 2, strings.Count(string(rest), "PASS "))
}

func TestRunListensForAnSCF(t *testing.T) {
	for _, query := range []string{"", "?role=ipsp"} {
		listenFor(t, query, func(url string) {
			link, err := transport.Dial(url + query)
			require.NoError(t, err)
			config := readyServices(defaultNumbers, nil, defaultNoAnswer)
			config.Link = link
			server, err := scf.New(config)
			require.NoError(t, err)
			t.Cleanup(func() { assert.NoError(t, server.Close()) })
		})
	}
}

// A relay that dials both ends makes the SCF an SGP that opens the association.
func TestRunListensAsAnASP(t *testing.T) {
	sgp, _ := startSCF(t)
	dial := func(url string) net.Conn {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(url, "tcp://"))
		require.NoError(t, err)
		t.Cleanup(func() { assert.NoError(t, conn.Close()) })
		return conn
	}
	listenFor(t, "?role=listening-asp", func(asp string) {
		a, b := dial(asp), dial(sgp)
		go func() { _, _ = io.Copy(a, b) }()
		go func() { _, _ = io.Copy(b, a) }()
	})
}

func TestRunListensInVain(t *testing.T) {
	file := scenarioFile(t, bothSides)
	status, _, stderr := runScenarios(t, file, "--listen", "tcp://127.0.0.1:0", "--wait", "10ms")
	assert.Equal(t, exitFailed, status)
	assert.Contains(t, stderr, "not active within 10ms")
	for _, args := range []string{"--listen=", "--listen 127.0.0.1", "--wait -1s", "--listen tcp://127.0.0.1:0 --scf tcp://127.0.0.1:1", "--listen tcp://127.0.0.1:0 missing.scn"} {
		status, stdout, _ := runScenarios(t, append(strings.Fields(args), file)...)
		assert.Equal(t, exitUsage, status, args)
		assert.Empty(t, stdout, args)
	}
}

func TestRunChecksSSFLinesOnlyIfAsked(t *testing.T) {
	url, _ := startSCF(t)
	file := scenarioFile(t, strings.Replace(bothSides, "initialDP", "initialDP serviceKey=7", 1))
	note := "NOTE " + file + ": lines passed over with a real SCF: 1 ssf (--check-ssf checks them), 1 scf\n"
	status, stdout, _ := runScenarios(t, file, "--scf", url)
	assert.Equal(t, exitOK, status)
	assert.Contains(t, stdout, note)
	assert.Equal(t, outcome{exitOK, "PASS " + file + "\n", note}, ssfsim("", "run", file, "--scf", url, "-q"))

	status, _, stderr := runScenarios(t, file, "--scf", url, "--check-ssf")
	assert.Equal(t, exitFailed, status)
	assert.Contains(t, stderr, "initialDP serviceKey=100")
}

func TestRunShowsArguments(t *testing.T) {
	text := strings.NewReplacer("0355550000", "+442079460001", "from=03", "from=+813").Replace(bothSides)
	status, stdout, stderr := runScenarios(t, scenarioFile(t, text))
	require.Equal(t, exitOK, status, stderr)
	assert.Regexp(t, `calling=\+81312345678\n +initialDP: serviceKey=100 .*callingPartyNumber=\+81312345678 `, stdout)
	assert.Regexp(t, `End: connect \+442079460001\n +connect: destinationRoutingAddress=\{\+442079460001\}`, stdout)
	assert.Contains(t, stdout, "route leg=2 to=+442079460001")
}

func TestVersion(t *testing.T) {
	got := ssfsim("", "--version")
	assert.Equal(t, exitOK, got.code)
	assert.Regexp(t, `^ssfsim version \S+ go\S+`, got.stdout)
}
