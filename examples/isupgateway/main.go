// Command isupgateway carries two calls through an ISUP transit exchange that
// has an SSF: a freephone call, and one that is rerouted when its first
// destination is busy. The exchanges on either side and the SCF are simulated
// in this process.
//
// The function newGateway is the host: all that a gateway has to write.
package main

import (
	"context"
	"fmt"
	"io"
	"iter"
	"log"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/isup"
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
)

func run(out io.Writer) error {
	link, scfLink := transport.Pipe(nil)
	server, err := scf.New(scf.Config{Link: scfLink, Service: &scf.Translation{Numbers: scf.Numbers{
		"0120111111": {"0355550000"},
		"0120222222": {busyLine, "0355550002"},
	}}})
	if err != nil {
		return err
	}
	defer server.Close() //nolint:errcheck // the program is ending

	node, err := ssf.New(ssf.Config{
		Link:     link,
		Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0120", Key: 100}},
	})
	if err != nil {
		return err
	}
	defer node.Close() //nolint:errcheck // the program is ending

	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	if err := node.WaitReady(ctx); err != nil {
		return err
	}
	net := &network{log: log.New(out, "", 0), ended: make(chan error, 1)}
	if net.gateway, err = newGateway(node, net); err != nil {
		return err
	}
	for _, c := range []struct{ title, number string }{
		{"A freephone number is translated", "0120111111"},
		{"The first destination is busy, so the SCF gives another", "0120222222"},
	} {
		fmt.Fprintf(out, "\n%s\n\n", c.title)
		if err := net.call(ctx, c.number); err != nil {
			return err
		}
	}
	return nil
}

func newGateway(node *ssf.Node, net *network) (*isup.Gateway, error) {
	gateway, err := isup.New(isup.Config{
		PointCode: transit,
		// A real exchange chooses a route by iam.Number(isup.CalledPartyNumber).
		Select: func(*isup.Message) iter.Seq[isup.Circuit] {
			return slices.Values([]isup.Circuit{{Peer: destination, CIC: 1}, {Peer: destination, CIC: 2}})
		},
		Admit: func(isup.Circuit, isup.Message) isup.Admission { return isup.Admission{Tracer: net.traceINAP} },
		Handler: func(_ *isup.Call, action isup.Action) {
			switch a := action.(type) {
			case isup.Send:
				net.deliver(a.Circuit.Peer, a.Octets)
			case isup.Path:
				// A real exchange connects a.Caller and a.Called as a.Flow says.
			case isup.Reset:
				// And it sends RSC on a.Circuit.
			case isup.Done:
				net.end(nil)
			}
		},
	})
	if err == nil {
		gateway.Attach(node)
	}
	return gateway, err
}

// traceINAP prints the operations that pass between the gateway and the SCF.
func (n *network) traceINAP(e ssf.Event) {
	if e.Message == nil {
		return
	}
	from, to := "gateway", "SCF"
	if e.Kind == ssf.ReceivedEvent {
		from, to = to, from
	}
	for _, c := range e.Message.Components {
		n.print(from, to, strings.ToUpper(c.Name[:1])+c.Name[1:])
	}
}
