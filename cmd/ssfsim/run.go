package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/gossf/gossf/cmd/internal/ladder"
	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/transport"
)

type runOptions struct {
	scf, listen, pcap, html string
	wait                    time.Duration
	checkSSF, quiet         bool
}

func newRunCommand() *cobra.Command {
	var o runOptions
	cmd := &cobra.Command{
		Use:   "run FILE...",
		Short: "Play scenarios, and print their call flows",
		Long: `run plays the switch's side of each scenario, and checks what the SSF does.

Without --scf the file scripts the SCF too, and time is virtual. With --scf it
waits for the link to be active, and then plays in real time against that SCF.
--listen does the same for an SCF or an STP that opens the association itself.
Either passes over the file's scf and state lines, and without --check-ssf its
ssf lines too.

docs/scenarios.md describes the language.`,
		Example: `  ssfsim run scenarios/ttc/translation.scn
  ssfsim run call.scn --scf tcp://127.0.0.1:2905 --pcap call.pcap
  ssfsim run call.scn --listen 'sctp://127.0.0.1:2905?role=listening-asp' --check-ssf`,
		Args: func(_ *cobra.Command, files []string) error {
			if len(files) == 0 {
				return errors.New("name at least one scenario file")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, files []string) error {
			return o.run(cmd.Context(), files, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	cmd.Flags().StringVar(&o.scf, "scf", "", "play against the SCF at this `URL`")
	cmd.Flags().StringVar(&o.listen, "listen", "", "bind this `URL`, and play against the SCF or STP that connects")
	cmd.Flags().DurationVar(&o.wait, "wait", 0, "how long the link may take to be active (default 10s, or 1m with --listen)")
	cmd.Flags().BoolVar(&o.checkSSF, "check-ssf", false, "with --scf or --listen, check ssf lines against what is sent")
	cmd.MarkFlagsMutuallyExclusive("scf", "listen")
	cmd.Flags().StringVar(&o.pcap, "pcap", "", "write the packets to this `FILE`, for Wireshark")
	cmd.Flags().StringVar(&o.html, "html", "", "write the call flows to this `FILE`, as ladder diagrams")
	cmd.Flags().BoolVarP(&o.quiet, "quiet", "q", false, "print only each file's result")
	return cmd
}

// listenWait leaves time to start the peer by hand.
const listenWait = time.Minute

// link sets the way to a real SCF, if there is one. It returns the URL that it
// has bound.
func (o runOptions) link(options *scenario.Options) (bound string, err error) {
	switch {
	case o.wait < 0:
		return "", errors.New("--wait must not be negative")
	case o.listen != "":
		listener, err := transport.Listen(o.listen)
		if err != nil {
			return "", fmt.Errorf("--listen: %w", err)
		}
		options.Link, options.LinkWait = listener, cmp.Or(o.wait, listenWait)
		return listener.URL(), nil
	case o.scf != "":
		if options.Link, err = transport.Dial(o.scf); err != nil {
			return "", fmt.Errorf("--scf: %w", err)
		}
	}
	return "", nil
}

func (o runOptions) run(ctx context.Context, files []string, out, notes io.Writer) (err error) {
	options := scenario.Options{CheckSSF: o.checkSSF, LinkWait: o.wait, NoEvents: o.html == ""}
	if !o.quiet {
		options.Output, notes = out, out
	}
	bound, err := o.link(&options)
	if err != nil {
		return err
	}
	played := false // and so the player has closed the link
	defer func() {
		if !played && options.Link != nil {
			err = errors.Join(err, options.Link.Close())
		}
	}()
	scenarios, err := loadScenarios(files, options)
	if err != nil {
		return err
	}
	var outputs outputFiles
	defer func() { err = errors.Join(err, outputs.close()) }()
	if options.Capture, err = outputs.create("--pcap", o.pcap, files); err != nil {
		return err
	}
	page, err := outputs.create("--html", o.html, append(files, o.pcap))
	if err != nil {
		return err
	}
	if played = true; bound != "" {
		fmt.Fprintln(out, "Listening on", bound)
	}
	flows, err := o.play(ctx, scenarios, options, out, notes)
	if page != nil {
		err = errors.Join(err, ladder.Write(page, flows...))
	}
	return err
}

// loadScenarios reads all the files before any is played.
func loadScenarios(files []string, options scenario.Options) (all []*scenario.Scenario, faults error) {
	for _, file := range files {
		s, err := scenario.Load(file)
		if err == nil {
			err = options.Check(s)
		}
		all, faults = append(all, s), errors.Join(faults, err)
	}
	return all, faults
}

func (o runOptions) play(ctx context.Context, scenarios []*scenario.Scenario, options scenario.Options, out, notes io.Writer) ([]*scenario.Flow, error) {
	player, err := scenario.NewPlayer(options)
	if err != nil {
		return nil, err
	}
	var flows []*scenario.Flow
	var failures error
	for _, s := range scenarios {
		if !o.quiet {
			fmt.Fprintf(out, "=== %s\n", s.Name)
		}
		flow, result := player.Play(ctx, s), "PASS"
		if flows = append(flows, flow); flow.Err != nil {
			failures, result = errors.Join(failures, flow.Err), "FAIL"
		}
		notePassedOver(notes, flow)
		fmt.Fprintf(out, "%s %s\n", result, s.Name)
		if ctx.Err() != nil {
			break
		}
	}
	return flows, errors.Join(failed(failures), player.Close())
}

// notePassedOver keeps a PASS from seeming to vouch for lines that were not played.
func notePassedOver(w io.Writer, flow *scenario.Flow) {
	var counts []string
	add := func(n int, keyword string) {
		if n > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", n, keyword))
		}
	}
	add(flow.PassedOver.SSF, "ssf (--check-ssf checks them)")
	add(flow.PassedOver.SCF, "scf")
	add(flow.PassedOver.State, "state")
	if counts != nil {
		fmt.Fprintf(w, "NOTE %s: lines passed over with a real SCF: %s\n", flow.Name, strings.Join(counts, ", "))
	}
}

// outputFiles are those that the flags name.
type outputFiles []*os.File

// create returns nil if the flag was not given. It overwrites none of the other
// files that the command uses.
func (o *outputFiles) create(flag, path string, others []string) (io.Writer, error) {
	if path == "" {
		return nil, nil
	}
	if existing, err := os.Stat(path); err == nil && existing.Mode().IsRegular() {
		for _, other := range others {
			if info, err := os.Stat(other); err == nil && os.SameFile(existing, info) {
				return nil, fmt.Errorf("%s: it would overwrite %s", flag, other)
			}
		}
	}
	f, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	*o = append(*o, f)
	return f, nil
}

func (o *outputFiles) close() (err error) {
	for _, f := range *o {
		err = errors.Join(err, f.Close())
	}
	return err
}
