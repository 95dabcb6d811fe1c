package scf_test

import (
	"context"
	"fmt"
	"log"
	"log/slog"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

// A freephone service with one customer.
func Example() {
	link, err := transport.Listen("tcp://127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	server, err := scf.New(scf.Config{Link: link, Service: scf.Lookup(func(q *inap.InitialDP) (inap.Number, inap.ErrorCode) {
		if q.CalledPartyNumber.Digits == "0120123456" {
			return inap.National("0355550000"), 0
		}
		return inap.Number{}, inap.MissingCustomerRecord
	})})
	if err != nil {
		log.Fatal(err)
	}
	defer server.Close() //nolint:errcheck // the program is ending

	dial(link.URL(), "0120123456", "0120999999")
	// Output:
	// 0120123456 is routed to 0355550000
	// 0120999999 is refused: missingCustomerRecord
}

// dial is a switch that asks the SCF at url about each number.
func dial(url string, numbers ...string) {
	link, err := transport.Dial(url)
	if err != nil {
		log.Fatal(err)
	}
	node, err := ssf.New(ssf.Config{
		Link: link, Logger: slog.New(slog.DiscardHandler), Timers: ssf.Timers{Tssf: 10 * time.Second},
		Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0120", Key: 100}},
	})
	if err == nil {
		err = node.WaitReady(context.Background())
	}
	if err != nil {
		log.Fatal(err)
	}
	defer node.Close() //nolint:errcheck // the program is ending
	for _, number := range numbers {
		actions := make(chan ssf.Action, 8)
		node.Originate(ssf.Setup{From: inap.National("0312345678"), To: inap.National(number)},
			func(_ *ssf.Call, a ssf.Action) { actions <- a })
		switch a := (<-actions).(type) {
		case ssf.Route:
			fmt.Println(number, "is routed to", a.To)
		case ssf.Release:
			fmt.Println(number, "is refused:", a.Reason.Refusal)
		}
	}
}
