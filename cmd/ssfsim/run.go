package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/gossf/gossf/cmd/internal/ladder"
	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/transport"
)

type runOptions struct {
	scf, pcap, html string
	quiet           bool
}

func newRunCommand() *cobra.Command {
	var o runOptions
	cmd := &cobra.Command{
		Use:   "run FILE...",
		Short: "Play scenarios, and print their call flows",
		Long: `run plays the switch's side of each scenario, and checks what the SSF does.

Without --scf the file scripts the SCF too, and time is virtual. With --scf it
waits for the link to be active, and then plays in real time against that SCF.

docs/scenarios.md describes the language.`,
		Example: `  ssfsim run scenarios/ttc/translation.scn
  ssfsim run call.scn --scf tcp://127.0.0.1:2905 --pcap call.pcap`,
		Args: func(_ *cobra.Command, files []string) error {
			if len(files) == 0 {
				return errors.New("name at least one scenario file")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, files []string) error { return o.run(cmd.Context(), files, cmd.OutOrStdout()) },
	}
	cmd.Flags().StringVar(&o.scf, "scf", "", "play against the SCF at this `URL`")
	cmd.Flags().StringVar(&o.pcap, "pcap", "", "write the packets to this `FILE`, for Wireshark")
	cmd.Flags().StringVar(&o.html, "html", "", "write the call flows to this `FILE`, as ladder diagrams")
	cmd.Flags().BoolVarP(&o.quiet, "quiet", "q", false, "print only each file's result")
	return cmd
}

func (o runOptions) run(ctx context.Context, files []string, out io.Writer) (err error) {
	var options scenario.Options
	if !o.quiet {
		options.Output = out
	}
	if o.scf != "" {
		if options.Link, err = transport.Dial(o.scf); err != nil {
			return fmt.Errorf("--scf: %w", err)
		}
	}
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
	flows, err := o.play(ctx, scenarios, options, out)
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

func (o runOptions) play(ctx context.Context, scenarios []*scenario.Scenario, options scenario.Options, out io.Writer) ([]*scenario.Flow, error) {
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
		fmt.Fprintf(out, "%s %s\n", result, s.Name)
		if ctx.Err() != nil {
			break
		}
	}
	return flows, errors.Join(failed(failures), player.Close())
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
