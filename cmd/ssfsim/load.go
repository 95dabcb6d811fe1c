package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"os"
	"runtime"
	"runtime/pprof"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/gossf/gossf/cmd/internal/load"
	"github.com/gossf/gossf/cmd/internal/slow"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

const (
	defaultCalls    = 100_000
	defaultDuration = 10 // seconds of calls, with --rate
	baselineTime    = 2 * time.Second
	// suspension bounds a call that its SCF keeps waiting. A run in which no call
	// ends for twice as long has stalled.
	suspension = 10 * time.Second
)

type loadOptions struct {
	scf, service, to         string
	key                      int32
	calls                    int64
	rate, thenRate, priority float64
	outstanding, dialogues   int
	wait, thenFor            time.Duration
	profile                  profileFlag
	json, baseline, timeline bool
	cpuProfile, memProfile   string
}

func newLoadCommand() *cobra.Command {
	var o loadOptions
	cmd := &cobra.Command{
		Use:   "load [--scf URL] [--service freephone|monitored] [--calls N] [--rate N] [--json]",
		Short: "Offer calls, and measure rate and latency",
		Long: `Offer calls to an SCF through the whole stack. Without --scf, the SCF runs in
this process, over loopback TCP.

A freephone call is released once it is routed. A monitored call is alerted and
answered first. A call fails if the SCF does not route it, or fails it later.

Without --rate, a fixed number of calls is kept outstanding. With --rate, calls
are offered on schedule however slow the SCF is. Latency is from the Originate
hook to the first action. The exit status is 1 if any call failed.

To test overload, offer more than the SCF can serve, with some --priority calls.
--then-rate follows that with a lighter load, and --timeline shows the recovery.`,
		Example: `  ssfsim load --baseline
  ssfsim load --service monitored --rate 5000 --json
  ssfsim load --scf tcp://127.0.0.1:2905 --calls 1000 --rate 100
  ssfsim load --scf tcp://127.0.0.1:2905 --rate 3000 --priority 0.02 --then-rate 150 --timeline`,
		Args:                  cobra.NoArgs,
		DisableFlagsInUseLine: true,
		RunE:                  func(cmd *cobra.Command, _ []string) error { return o.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.scf, "scf", "", "the SCF's `URL`")
	flags.StringVar(&o.service, "service", "freephone", "the service's `NAME`: freephone (key 100) or monitored (key 102)")
	flags.Int64Var(&o.calls, "calls", 0, "offer `N` calls (default 100000, or ten seconds' worth with --rate)")
	flags.Float64Var(&o.rate, "rate", 0, "offer `N` calls a second")
	flags.IntVar(&o.outstanding, "outstanding", load.BaselineOutstanding, "without --rate, keep `N` calls open")
	flags.Float64Var(&o.thenRate, "then-rate", 0, "after the calls of --rate, go on at `N` a second")
	flags.DurationVar(&o.thenFor, "then-for", 15*time.Second, "how long --then-rate lasts")
	flags.Float64Var(&o.priority, "priority", 0, "the `SHARE` of the calls that have priority, from 0 to 1")
	flags.IntVar(&o.dialogues, "dialogues", 0, "let the node open at most `N` dialogues (default 2000000)")
	flags.BoolVar(&o.timeline, "timeline", false, "also count the calls of each second")
	flags.Int32Var(&o.key, "key", 0, "the service key `N`, in place of the service's own")
	flags.StringVar(&o.to, "to", "0120123456", "the dialled `NUMBER`")
	flags.Var(&o.profile, "profile", "the profile (default ttc): "+profileNames())
	flags.DurationVar(&o.wait, "wait", 5*time.Second, "how long the SCF may take to come up")
	flags.BoolVar(&o.json, "json", false, "print one JSON object")
	flags.BoolVar(&o.baseline, "baseline", false, "first measure bare request and reply over loopback TCP, and compare")
	flags.StringVar(&o.cpuProfile, "cpuprofile", "", "write a CPU profile of the calls to `FILE`")
	flags.StringVar(&o.memProfile, "memprofile", "", "write an allocation profile to `FILE`")
	return cmd
}

// plan checks the options. given reports whether a flag was on the command line.
func (o *loadOptions) plan(given func(string) bool) (load.Config, ssf.Trigger, error) {
	o.service = strings.ToLower(o.service)
	key, known := map[string]inap.ServiceKey{"freephone": keyTranslation, "monitored": keyMonitored}[o.service]
	to, err := inap.ParseWritten(o.to)
	badPace := cmp.Or(checkRate("--rate", o.rate, "no schedule"), o.checkOverload(given))
	switch {
	case err != nil:
		err = fmt.Errorf("--to: %w", err)
	case !known:
		err = fmt.Errorf("--service must be freephone or monitored, not %q", o.service)
	case given("calls") && o.calls < 1:
		err = errors.New("--calls must be at least 1")
	case badPace != nil:
		err = badPace
	case o.outstanding < 1 || o.outstanding > 1_000_000:
		err = errors.New("--outstanding must be from 1 to 1000000")
	case o.rate > 0 && given("outstanding"):
		err = errors.New("--rate sets no limit on open calls, so it cannot go with --outstanding")
	case o.wait <= 0:
		err = errors.New("--wait must be above 0")
	case given("calls"):
	case o.rate > 0:
		o.calls = int64(math.Ceil(o.rate * defaultDuration))
	default:
		o.calls = defaultCalls
	}
	if given("key") {
		key = inap.ServiceKey(o.key)
	}
	config := load.Config{
		Setup: ssf.Setup{
			From: inap.National("0312345678"), To: to,
			Details: &inap.Details{CallingPartysCategory: inap.Some(inap.CategoryOrdinary)},
		},
		Answer: o.service == "monitored",
		Calls:  o.calls, Rate: o.rate, Outstanding: o.outstanding, Stall: 2 * suspension,
		ThenRate: o.thenRate, ThenCalls: int64(math.Ceil(o.thenRate * o.thenFor.Seconds())),
		Priority: o.priority, Timeline: o.timeline,
	}
	return config, ssf.Trigger{DP: inap.AnalysedInformation, Key: key, Digits: to.Digits[:min(4, len(to.Digits))]}, err
}

// checkOverload checks the options that serve a test of overload.
func (o *loadOptions) checkOverload(given func(string) bool) error {
	switch {
	case o.thenRate != 0 && o.rate == 0:
		return errors.New("--then-rate needs --rate")
	case given("then-for") && o.thenRate == 0:
		return errors.New("--then-for needs --then-rate")
	case o.thenFor <= 0:
		return errors.New("--then-for must be above 0")
	case math.IsNaN(o.priority) || o.priority < 0 || o.priority > 1:
		return errors.New("--priority must be from 0 to 1; 0.02 is one call in fifty")
	case given("dialogues") && o.dialogues < 1:
		return errors.New("--dialogues must be at least 1")
	}
	return checkRate("--then-rate", o.thenRate, "none")
}

// checkRate checks a flag that is so many a second. zero says what 0 means.
func checkRate(flag string, rate float64, zero string) error {
	if rate != 0 && (math.IsNaN(rate) || rate < 0.001 || rate > 1e9) {
		return fmt.Errorf("%s must be from 0.001 to 1000000000, or 0 for %s", flag, zero)
	}
	return nil
}

func (o *loadOptions) run(cmd *cobra.Command) error {
	config, trigger, err := o.plan(cmd.Flags().Changed)
	if err != nil {
		return err
	}
	ctx, url, samples := cmd.Context(), o.scf, &firstWarnings{w: cmd.ErrOrStderr()}
	if !cmd.Flags().Changed("scf") {
		services := readyServices(defaultNumbers, o.profile.Profile, defaultNoAnswer)
		server, err := listenSCF("tcp://127.0.0.1:0", services, slow.Pace{}, func(bound string) { url = bound })
		if err != nil {
			return failed(err)
		}
		defer server.Close() //nolint:errcheck // the figures are in by then
	}
	node, err := o.connect(ctx, url, trigger, warnings(samples))
	if err != nil {
		return err
	}
	defer node.Close() //nolint:errcheck // as above
	report, err := o.measure(ctx, node, config, cmd.ErrOrStderr())
	samples.stop()
	if err != nil {
		return err
	}
	if err := report.write(cmd.OutOrStdout(), o.json); err != nil {
		return failed(err)
	}
	switch {
	case report.Failed > 0:
		return failed(fmt.Errorf("%d of %d calls failed", report.Failed, report.Calls))
	case report.Calls < config.Total():
		return failed(fmt.Errorf("%w after %d of %d calls", errInterrupted, report.Calls, config.Total()))
	}
	return nil
}

// connect returns a node whose SCF is reachable.
func (o *loadOptions) connect(ctx context.Context, url string, trigger ssf.Trigger, logger *slog.Logger) (*ssf.Node, error) {
	link, err := transport.Dial(url)
	if err != nil {
		return nil, err
	}
	node, err := ssf.New(ssf.Config{
		Link: link, Profile: o.profile.Profile, Triggers: []ssf.Trigger{trigger},
		Timers: ssf.Timers{Suspension: suspension}, Limits: ssf.Limits{Dialogues: o.dialogues}, Logger: logger,
	})
	if err != nil {
		return nil, errors.Join(err, link.Close())
	}
	limited, cancel := context.WithTimeout(ctx, o.wait)
	defer cancel()
	if node.WaitReady(limited) == nil {
		return node, nil
	}
	err = fmt.Errorf("the SCF at %s did not come up within %v", url, o.wait)
	stats, _ := transport.Stats(link)
	for _, a := range stats.Associations {
		if a.LastError != nil {
			err = fmt.Errorf("%w: %w", err, a.LastError)
		} else {
			err = fmt.Errorf("%w: the link is %v", err, a.State)
		}
	}
	if ctx.Err() != nil {
		err = errInterrupted
	}
	return nil, failed(errors.Join(err, node.Close()))
}

func (o *loadOptions) measure(ctx context.Context, node *ssf.Node, config load.Config, stderr io.Writer) (_ loadReport, err error) {
	cpu, err := createIfNamed(o.cpuProfile)
	if err != nil {
		return loadReport{}, err
	}
	defer func() { err = errors.Join(err, closeIfOpen(cpu)) }()
	memory, err := createIfNamed(o.memProfile)
	if err != nil {
		return loadReport{}, err
	}
	defer func() { err = errors.Join(err, closeIfOpen(memory)) }()

	var baseline float64
	if o.baseline {
		if baseline, err = load.Baseline(ctx, baselineTime); err != nil && ctx.Err() == nil {
			return loadReport{}, failed(fmt.Errorf("the baseline: %w", err))
		}
	}
	if cpu != nil {
		if err := pprof.StartCPUProfile(cpu); err != nil {
			return loadReport{}, err
		}
		defer pprof.StopCPUProfile()
	}
	if isTerminal(stderr) {
		config.Progress = func(r load.Result) { fmt.Fprint(stderr, clearLine, progress(r, config.Total())) }
		defer fmt.Fprint(stderr, clearLine)
	}
	report := newLoadReport(o.service, config.Rate, baseline, load.Run(ctx, node, config))
	if memory == nil {
		return report, nil
	}
	runtime.GC() // the profile lags until a collection
	return report, pprof.Lookup("allocs").WriteTo(memory, 0)
}

func createIfNamed(path string) (*os.File, error) {
	if path == "" {
		return nil, nil
	}
	return os.Create(path)
}

func closeIfOpen(f *os.File) error {
	if f == nil {
		return nil
	}
	return f.Close()
}
