// Package sctpvm runs interop tests on a kernel that has SCTP, and gives them a
// real STP.
//
//	func TestInteropCall(t *testing.T) {
//		sctpvm.Run(t, sctpvm.Needs{Programs: []string{"osmo-stp"}}, func() {
//			stp := sctpvm.StartSTP(t, sctpvm.AS{PointCode: 1}, sctpvm.AS{PointCode: 2})
//			link, err := transport.Dial(stp.URL(1, 0))
//			...
//		})
//	}
package sctpvm

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gossf/gossf/transport/sctp"
)

// Needs is what a test uses apart from itself and its testdata directory.
type Needs struct {
	// Programs are installed programs, such as "osmo-stp".
	Programs []string
	// Commands are Go packages, as go build names them. Each is built and put on
	// PATH.
	Commands []string
	// Guest is for a test that changes the network, and so must never run on the host.
	Guest bool
}

// Run calls body if this kernel has SCTP. Otherwise it runs the whole test again
// in the guest of scripts/sctp-vm.sh, where it does call body, and passes or
// fails as that does. The guest is slow, so time-outs must be generous. The test
// must not be parallel.
func Run(t *testing.T, needs Needs, body func()) {
	t.Helper()
	err := sctp.Supported()
	if os.Getenv("GOSSF_SCTP_VM") != "" {
		if err != nil {
			t.Fatal("in the guest:", err)
		}
		body()
		return
	}
	programs := needs.prepare(t)
	switch {
	case err == nil && !needs.Guest:
		body()
	case err == nil, errors.Is(err, sctp.ErrUnsupported):
		runInGuest(t, programs)
	default:
		t.Fatal(err)
	}
}

// prepare makes sure that all the programs are on PATH, and returns their paths.
func (n Needs) prepare(t *testing.T) []string {
	t.Helper()
	dir := t.TempDir()
	for _, command := range n.Commands {
		output(t, "go", "build", "-o", dir, command)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	built, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, entry := range built {
		paths = append(paths, filepath.Join(dir, entry.Name()))
	}
	for _, program := range n.Programs {
		path, err := exec.LookPath(program)
		if err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	return paths
}

func runInGuest(t *testing.T, programs []string) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	var args []string
	for _, program := range programs {
		args = append(args, "-p", program)
	}
	if _, err := os.Stat("testdata"); err == nil {
		args = append(args, "-d", "testdata")
	}
	pattern := "^" + strings.ReplaceAll(regexp.QuoteMeta(t.Name()), "/", "$/^") + "$"
	args = append(args, self, "-test.v", "-test.timeout=9m", "-test.run="+pattern)

	module := filepath.Dir(strings.TrimSpace(output(t, "go", "env", "GOMOD")))
	out := output(t, filepath.Join(module, "scripts", "sctp-vm.sh"), args...)
	// A test that skipped, or was not found, also exits with 0.
	if !strings.Contains(out, "--- PASS: "+t.Name()+" (") {
		t.Fatalf("the test did not pass in the guest:\n%s", out)
	}
	t.Logf("in the guest:\n%s", out)
}

func output(t *testing.T, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // so that the script stops its guest
	cmd.WaitDelay = 10 * time.Second
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return string(out)
}
