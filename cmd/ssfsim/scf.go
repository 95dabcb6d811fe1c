package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/cmd/internal/slow"
	"github.com/gossf/gossf/cmd/internal/table"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
)

// The service keys of the ready services. Every profile can carry them.
const (
	keyTranslation inap.ServiceKey = 100
	keyReroute     inap.ServiceKey = 101
	keyMonitored   inap.ServiceKey = 102
)

const defaultNoAnswer = 20 * time.Second

// defaultNumbers sends every number to the same two destinations.
var defaultNumbers = scf.Numbers{"": {"0355550000", "0355550001"}}

type scfOptions struct {
	listen, table, script string
	profile               profileFlag
	noAnswer              time.Duration
	address               scfAddress
	pace                  slow.Pace
	quiet                 bool
}

func newSCFCommand() *cobra.Command {
	var o scfOptions
	cmd := &cobra.Command{
		Use:   "scf --listen URL",
		Short: "Stand in for an SCF",
		Long: `Serve as an SCF until Ctrl-C. The first line printed has the URL that is bound,
so port 0 will do. The service key chooses the service:

  100  number translation: Connect to the first destination
  101  reroute: on busy or no answer, Connect to the next destination
  102  monitored call: as 100, and answer and disconnect are reported

Without --table, every number goes to 0355550000, and then to 0355550001.
A table has two columns: a prefix of the dialled number, and a destination.
Repeat a prefix to give its further destinations.

It answers on SSN 241, or on --ssn, with the point code, global title and network
that it was addressed by. --point-code, --gt and --network narrow what it answers.

--capacity and --delay make it a slow or a distant SCF. What it has no capacity
for yet is left unread in its socket.`,
		Example: `  ssfsim scf --listen tcp://127.0.0.1:2905
  ssfsim scf --listen sctp://127.0.0.1:2905 --table numbers.csv --profile etsi-cs1
  ssfsim scf --listen tcp://127.0.0.1:2905 --capacity 300 --delay 20ms --quiet
  ssfsim scf --listen tcp://127.0.0.1:2905 --point-code-format itu --point-code 2-100-3 --ssn 12
  ssfsim scf --listen tcp://127.0.0.1:0 --script call.scn`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.serve(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.listen, "listen", "", "the `URL` to bind: sctp://host[,host]:port or tcp://host:port")
	flags.StringVar(&o.table, "table", "", "a `FILE` of dialled numbers and their destinations")
	flags.StringVar(&o.script, "script", "", "play the SCF's side of the scenario in `FILE`, in place of the ready services")
	flags.Var(&o.profile, "profile", "serve only this profile, not each by its context: "+profileNames())
	flags.DurationVar(&o.noAnswer, "no-answer", defaultNoAnswer, "how long service 101 lets a destination ring")
	flags.Float64Var(&o.pace.PerSecond, "capacity", 0, "serve at most `N` messages a second, in order (default no limit)")
	flags.DurationVar(&o.pace.Delay, "delay", 0, "serve each message this much later")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "print no line for each dialogue")
	o.address.addFlags(cmd)
	_ = cmd.MarkFlagRequired("listen") // it fails only for an unknown flag
	for _, other := range []string{"table", "profile", "no-answer", "point-code", "point-code-format", "ssn", "gt", "network"} {
		cmd.MarkFlagsMutuallyExclusive("script", other)
	}
	return cmd
}

func (o *scfOptions) serve(cmd *cobra.Command) error {
	config, err := o.config()
	if err != nil {
		return err
	}
	out := newJournal(cmd.OutOrStdout())
	defer out.close()
	trouble := newJournal(cmd.ErrOrStderr())
	defer trouble.close()
	config.Logger = warnings(trouble)
	if !o.quiet {
		config.Trace = newDialogueLog(out).trace
	}
	server, err := o.address.listen(o.listen, config, o.pace, func(url string) { out.print("Listening on " + url) })
	if err != nil {
		return err
	}
	<-cmd.Context().Done()
	err = server.Close()
	out.print(fmt.Sprintf("Dialogues served: %d", server.Stats().Dialogues))
	return failed(err)
}

func (o *scfOptions) config() (scf.Config, error) {
	if err := checkRate("--capacity", o.pace.PerSecond, "no limit"); err != nil {
		return scf.Config{}, err
	}
	if o.pace.Delay < 0 {
		return scf.Config{}, errors.New("--delay must not be negative")
	}
	if o.script != "" {
		s, err := scenario.Load(o.script)
		if err != nil {
			return scf.Config{}, err
		}
		return s.SCFConfig()
	}
	if o.noAnswer < time.Second || o.noAnswer > 3*time.Minute || o.noAnswer%time.Second != 0 {
		return scf.Config{}, errors.New("--no-answer must be whole seconds, from 1s to 3m")
	}
	numbers := defaultNumbers
	if o.table != "" {
		var err error
		if numbers, err = readNumbers(o.table); err != nil {
			return scf.Config{}, err
		}
	}
	config := readyServices(numbers, o.profile.Profile, o.noAnswer)
	err := o.address.apply(&config)
	return config, err
}

// readyServices serves every profile if profile is nil.
func readyServices(numbers scf.Numbers, profile *inap.Profile, noAnswer time.Duration) scf.Config {
	first := scf.Numbers{}
	for dialled, destinations := range numbers {
		first[dialled] = destinations[:1]
	}
	config := scf.Config{
		PointCodeFormat: mtp3.Japan, // it has room for ITU's codes too
		Service: scf.ByKey{
			keyTranslation: &scf.Translation{Numbers: first},
			keyReroute:     &scf.Translation{Numbers: numbers, NoAnswer: noAnswer},
			keyMonitored:   &scf.Translation{Numbers: first, Monitor: true},
		},
	}
	if profile != nil {
		config.Profiles = []*inap.Profile{profile}
	}
	return config
}

func readNumbers(path string) (scf.Numbers, error) {
	text, err := input.ReadFile(path, input.NumberTable)
	if err != nil {
		return nil, err
	}
	rows := table.Rows(text,
		table.Column{"dialled", "dialed", "called", "prefix", "number", "freephone", "from"},
		table.Column{"destination", "target", "route", "to"})
	numbers := scf.Numbers{}
	for row, err := range rows {
		if err != nil {
			return nil, input.InFile(path, err)
		}
		dialled, destination := row.Numbers[0].Written(), row.Numbers[1].Written()
		numbers[dialled] = append(numbers[dialled], destination)
	}
	return numbers, nil
}

// listenSCF serves for any point code, title and network.
func listenSCF(url string, config scf.Config, pace slow.Pace, bound func(url string)) (*scf.Server, error) {
	return new(scfAddress).listen(url, config, pace, bound)
}

// listen tells bound of the URL before any dialogue can begin.
func (a *scfAddress) listen(url string, config scf.Config, pace slow.Pace, bound func(url string)) (*scf.Server, error) {
	linkConfig, err := m3ua.ParseURL(url)
	if err != nil {
		return nil, err
	}
	linkConfig.Logger = config.Logger
	listener, err := m3ua.Listen(linkConfig)
	if err != nil {
		return nil, err
	}
	bound(listener.URL())
	config.Link = pace.Apply(a.screen(listener, config))
	server, err := scf.New(config)
	if err != nil {
		return nil, errors.Join(err, config.Link.Close())
	}
	return server, nil
}

func warnings(w io.Writer) *slog.Logger {
	return slog.New(slog.NewTextHandler(w, &slog.HandlerOptions{Level: slog.LevelWarn}))
}
