//go:build interop

package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/gitmodule"
	"github.com/gossf/gossf/internal/fixtures/tshark"
)

func TestInteropInstallFromGit(t *testing.T) {
	user := gitmodule.NewUser(t)
	user.Run("go", "install", gitmodule.Path+"/cmd/ssfsim@"+user.Version)
	installed := filepath.Join(user.Dir, "ssfsim")
	assert.Contains(t, user.Run(installed, "decode", releaseHex), "user busy")

	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		server := exec.CommandContext(t.Context(), installed, "scf", "--listen", "tcp://127.0.0.1:0", "--quiet")
		stdout, err := server.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, server.Start())
		first, err := bufio.NewReader(stdout).ReadString('\n')
		require.NoError(t, err)
		assert.Contains(t, user.Run(installed, "load", "--scf", strings.Fields(first)[2], "--calls", "100", "--json"), `"calls":100,"failed":0`)
		require.NoError(t, server.Process.Signal(signal))
		assert.NoError(t, server.Wait())
	}
}

func TestInteropCaptureOpensInWireshark(t *testing.T) {
	capture := filepath.Join(t.TempDir(), "call.pcap")
	require.Equal(t, exitOK, ssfsim("", "run", scenarioFile(t, bothSides), "--pcap", capture).code)
	assert.Equal(t, []tshark.Fields{
		// An InitialDP has the number as dialledDigits and as calledPartyNumber.
		{"inap.code.local": "0", "e164.called_party_number.digits": "0120123456,0120123456"},
		{"inap.code.local": "20", "e164.called_party_number.digits": "0355550000"},
	}, tshark.Read(t, capture, []string{"inap.code.local", "e164.called_party_number.digits"}))
}
