// Command freephone places three calls through an SSF: one whose number is
// translated, one that is rerouted when the line is busy, and one whose SCF
// stays silent. The SCF runs in this process, and is reached over M3UA on
// loopback.
//
// The function call is the host: all that a switch has to write.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"log/slog"
	"os"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

const (
	caller   = "0312345678"
	busyLine = "0355550001"
	operator = "0355559999"
)

func run(out io.Writer) error {
	url, server, err := startSCF()
	if err != nil {
		return err
	}
	defer server.Close() //nolint:errcheck // the program is ending

	link, err := transport.Dial(url)
	if err != nil {
		return err
	}
	node, err := ssf.New(ssf.Config{
		Link:    link,
		Profile: inap.TTC,
		Triggers: []ssf.Trigger{{
			DP: inap.AnalysedInformation, Digits: "0120", Key: 100,
			OnFailure: ssf.Treatment{Kind: ssf.RouteCall, To: inap.National(operator)},
		}},
		Timers: ssf.Timers{Tssf: 2 * time.Second},
		Logger: slog.New(slog.DiscardHandler), // the call flows say it all
	})
	if err != nil {
		return err
	}
	defer node.Close() //nolint:errcheck // the program is ending

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	if err := node.WaitReady(ctx); err != nil {
		return err
	}

	for _, c := range []struct{ title, number string }{
		{"A freephone number is translated", "0120111111"},
		{"The first destination is busy, so the SCF gives another", "0120222222"},
		{"The SCF is silent, so the call goes to the operator", "0120333333"},
	} {
		fmt.Fprintf(out, "\n%s\n\n", c.title)
		call(node, c.number, out)
	}
	return nil
}

// call places one call, and returns when it has ended.
func call(node *ssf.Node, number string, out io.Writer) {
	start, done := time.Now(), make(chan struct{})
	setup := ssf.Setup{From: inap.National(caller), To: inap.National(number)}
	setup.Tracer = func(e ssf.Event) {
		if e.Kind != ssf.NoteEvent { // notes tell what happens inside the SSF
			fmt.Fprintf(out, "%7.3f  %v\n", e.At.Sub(start).Seconds(), e)
		}
	}

	node.Originate(setup, func(call *ssf.Call, action ssf.Action) {
		switch a := action.(type) {
		case ssf.Route:
			dial(call, a.Leg, a.To)
		case ssf.Release:
			// A real switch clears a.Leg with a.Cause.
		case ssf.Done:
			close(done)
		}
	})
	<-done
}

// dial stands in for the switch's signalling, and reports what the parties do.
// A hook's error is harmless: it only says that the call has moved on.
func dial(call *ssf.Call, leg inap.LegID, to inap.Number) {
	if to.Digits == busyLine {
		_ = call.Released(leg, inap.CauseUserBusy)
		return
	}
	_ = call.Alerting(leg)
	_, _ = call.Answered(leg)
	time.AfterFunc(100*time.Millisecond, func() { _ = call.Released(inap.Leg1, inap.CauseNormalClearing) })
}

// startSCF stands in for the carrier's SCF.
func startSCF() (url string, server *scf.Server, err error) {
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	server, err = scf.New(scf.Config{Link: listener, Service: &scf.Translation{
		Numbers: scf.Numbers{
			"0120111111": {"0355550000"},
			"0120222222": {busyLine, "0355550002"},
		},
		Ignore: []string{"0120333333"},
	}})
	return listener.URL(), server, err
}
