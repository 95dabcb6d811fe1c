package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gossf/gossf/cmd/internal/decode"
	"github.com/gossf/gossf/cmd/internal/hextext"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/transport/mtp3"
)

func newDecodeCommand() *cobra.Command {
	var (
		profile profileFlag
		options decode.Options
		asJSON  bool
	)
	cmd := &cobra.Command{
		Use:   "decode [--profile NAME] [--point-code-format NAME] [--as LAYER] [--json] [HEX | FILE | -]",
		Short: "Decode INAP, ISUP and the layers below them",
		Long: `Decode INAP and ISUP, and the TCAP, SCCP, MTP, M3UA, M2PA, M2UA or SUA around
them, from hex, raw octets, or a pcap or pcapng file. With - or no argument, read
standard input.

A dialogue's profile is the one that its application context names, else
--profile, else the one that fits best. The first layer of hex and the size of
point codes are detected; where the octets fit two readings, a warning says so.

On bad bytes, decode shows what it could read, and the offset and reason, and
exits with 1. Warnings do not fail the command.`,
		Example: `  ssfsim decode 64144904000000016c0ca10a02010102011604028091
  ssfsim decode --profile etsi-cs1 trace.txt
  ssfsim decode --as isup 01000c0200028090
  ssfsim decode --json call.pcap | jq -r '.messages[].components[]?.name'`,
		DisableFlagsInUseLine: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			source, name, err := openInput(cmd.InOrStdin(), args)
			if err != nil {
				return err
			}
			defer source.Close() //nolint:errcheck // it is only read
			out := messageWriter{w: cmd.OutOrStdout(), json: asJSON}
			options.Profile = profile.Profile
			summary, err := decode.Read(interruptible(cmd.Context(), source), options, out.write)
			if cmd.Context().Err() != nil {
				err = errInterrupted
			}
			if err = errors.Join(err, out.close(summary, err)); err == nil && summary.Faulty > 0 {
				if err = errors.New(summary.First.String()); summary.Messages > 1 {
					err = fmt.Errorf("%w (%d of %d messages are faulty)", err, summary.Faulty, summary.Messages)
				}
			}
			if name != "" {
				err = input.InFile(name, err)
			}
			return failed(err)
		},
	}
	cmd.Flags().Var(&profile, "profile", "the profile of dialogues whose context names none: "+profileNames())
	cmd.Flags().Func("point-code-format", "the `NAME` of the network's format, if it is not to be detected: "+formatNames, func(name string) (err error) {
		options.Format, err = parseFormat(input.Fold(name))
		return err
	})
	cmd.Flags().Func("as", "the `LAYER` at which hex begins, if it is not to be detected: "+decode.ProtocolNames(), func(name string) (err error) {
		options.As, err = decode.ParseProtocol(input.Fold(name))
		return err
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

const formatNames = "itu, japan, china, ansi"

func parseFormat(name string) (*mtp3.PointCodeFormat, error) {
	for _, f := range []mtp3.PointCodeFormat{mtp3.ITU, mtp3.Japan, mtp3.China, mtp3.ANSI} {
		if strings.EqualFold(name, f.String()) {
			return &f, nil
		}
	}
	return nil, errors.New("the formats are " + formatNames)
}

// openInput takes an argument for a file if there is one of that name.
func openInput(stdin io.Reader, args []string) (r io.ReadCloser, name string, err error) {
	if len(args) == 0 || len(args) == 1 && args[0] == "-" {
		return io.NopCloser(stdin), "", nil
	}
	info, statErr := os.Stat(args[0])
	switch {
	case statErr == nil && len(args) > 1:
		return nil, "", errors.New("give one file at a time")
	case statErr == nil && info.IsDir():
		return nil, "", fmt.Errorf("%s is a directory", args[0])
	case statErr == nil, errors.Is(statErr, fs.ErrPermission):
		r, err = os.Open(args[0])
		return r, args[0], err
	}
	text := strings.Join(args, " ")
	if err := hextext.Check(text); err != nil && looksLikeName(text) {
		return nil, "", fmt.Errorf("%q is neither a file nor hex (%w)", text, errors.Unwrap(err))
	}
	return io.NopCloser(strings.NewReader(text)), "", nil
}

// looksLikeName tells a mistyped file name from mistyped hex.
func looksLikeName(arg string) bool {
	others := strings.Map(func(r rune) rune {
		if strings.ContainsRune("0123456789abcdefABCDEFx :,", r) {
			return -1
		}
		return r
	}, input.Fold(arg))
	return !strings.Contains(arg, "\n") && (strings.ContainsAny(others, `./\`) || 4*len(others) > len(arg))
}

// interruptible makes a read that waits, on a terminal or a pipe, end with ctx.
func interruptible(ctx context.Context, source io.Reader) io.Reader {
	r, w := io.Pipe()
	stop := context.AfterFunc(ctx, func() { w.CloseWithError(errInterrupted) })
	go func() {
		defer stop()
		_, err := io.Copy(w, source)
		w.CloseWithError(err)
	}()
	return r
}

// messageWriter prints each message as it comes, so that a live capture can be
// followed. In JSON they form one object.
type messageWriter struct {
	w       io.Writer
	json    bool
	started bool
}

func (o *messageWriter) write(m *decode.Message) error {
	var lead, text string
	switch {
	case o.json && o.started:
		lead = ",\n"
	case o.json:
		lead = "{\"messages\":[\n"
	case o.started:
		lead = "\n"
	}
	if o.json {
		encoded, err := json.Marshal(m)
		if err != nil {
			return err
		}
		text = string(encoded)
	} else {
		text = m.String()
	}
	o.started = true
	_, err := io.WriteString(o.w, lead+text)
	return err
}

func (o *messageWriter) close(summary decode.Summary, cause error) error {
	if !o.json {
		_, err := io.WriteString(o.w, summary.String())
		return err
	}
	tail := struct {
		Summary decode.Summary `json:"summary"`
		Error   string         `json:"error,omitempty"`
	}{Summary: summary}
	if cause != nil {
		tail.Error = cause.Error()
	}
	encoded, err := json.Marshal(tail)
	if err != nil {
		return err
	}
	lead := "\n],"
	if !o.started {
		lead = `{"messages":[],`
	}
	_, err = fmt.Fprintf(o.w, "%s%s\n", lead, encoded[1:])
	return err
}
