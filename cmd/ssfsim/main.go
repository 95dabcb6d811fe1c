// Command ssfsim is gossf's lab tool. It plays call scenarios, stands in for an
// SCF, offers load, and decodes signalling. See docs/ssfsim.md.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	exitOK     = 0
	exitFailed = 1 // a failed expectation or call, or undecodable input
	exitUsage  = 2 // bad usage or a bad file
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	return runContext(ctx, args, stdin, stdout, stderr)
}

func runContext(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	// Given nil, cobra would read os.Args.
	root.SetArgs(append([]string{}, args...))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups(), refuseEmpty(cmd))
		started = err == nil
		return err
	}
	if len(args) == 0 {
		root.SetOut(stderr)
		_ = root.Help() // nowhere is left to report a failed write
		return exitUsage
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	fmt.Fprintf(stderr, "%s: %v\n", cmd.CommandPath(), err)
	if !started {
		fmt.Fprintf(stderr, "Try '%s --help'.\n", cmd.CommandPath())
	}
	if _, ok := errors.AsType[failedError](err); ok {
		return exitFailed
	}
	return exitUsage
}

// refuseEmpty stops a script's unset variable from passing for a flag that was
// left out: run --scf "$URL" would otherwise succeed without meeting the SCF.
func refuseEmpty(cmd *cobra.Command) error {
	empty := func(name string) bool {
		f := cmd.Flags().Lookup(name)
		return f != nil && f.Changed && f.Value.String() == ""
	}
	if empty("scf") {
		return errors.New("--scf is empty: give a URL")
	}
	if empty("listen") {
		return errors.New("--listen is empty: give a URL")
	}
	for _, name := range []string{"pcap", "html", "table", "script", "cpuprofile", "memprofile"} {
		if empty(name) {
			return fmt.Errorf("--%s is empty: name a file", name)
		}
	}
	return nil
}

var errInterrupted = errors.New("interrupted")

// failed marks an error as the outcome of a command that was used properly.
// Any other error exits with exitUsage.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failedError{err}
}

type failedError struct{ error }

func (e failedError) Unwrap() error { return e.error }

// version names the module's version, which for a build in a checkout has the
// commit, and the Go release.
func version(build *debug.BuildInfo, known bool) string {
	if !known {
		return "(unknown)"
	}
	return cmp.Or(build.Main.Version, "(devel)") + " " + build.GoVersion
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "ssfsim",
		Short: "A lab tool for INAP",
		Long: `ssfsim plays call scenarios, stands in for an SCF, offers load, and decodes
signalling.

A URL is sctp://host[,host]:port or tcp://host:port; both carry M3UA.

Exit status: 0 success; 1 a failed expectation or call, or undecodable input;
2 bad usage or a bad file.`,
		Example: `  ssfsim run call.scn --html call.html --pcap call.pcap
  ssfsim decode call.pcap
  ssfsim scf --listen tcp://127.0.0.1:2905
  ssfsim load --scf tcp://127.0.0.1:2905 --rate 1000`,
		Version:       version(debug.ReadBuildInfo()),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newRunCommand(), newSCFCommand(), newLoadCommand(), newDecodeCommand())
	return root
}
