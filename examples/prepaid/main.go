// Prepaid plays four prepaid calls over ETSI CS-1. The SCF prompts for a PIN,
// connects the call, and prints its record. The calls end in different ways: the
// credit runs out, the caller hangs up, the called party does, and the SCF fails.
//
// host.go is the switch's part. scf.go stands in for an operator's SCP.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"sync"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

// ending is the way in which a call ends.
type ending string

const (
	creditRunsOut ending = "The credit runs out"
	callerHangsUp ending = "The caller hangs up"
	calledHangsUp ending = "The called party hangs up"
	scfFails      ending = "The SCF fails"
)

const (
	credit = 2 * time.Second
	talk   = 700 * time.Millisecond
)

func main() {
	for _, how := range []ending{creditRunsOut, callerHangsUp, calledHangsUp, scfFails} {
		near, far, err := loopback()
		if err == nil {
			err = run(os.Stdout, near, far, how)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

// loopback returns the two ends of an M3UA association on this machine.
func loopback() (near, far transport.Link, err error) {
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	if err != nil {
		return nil, nil, err
	}
	near, err = transport.Dial(listener.URL())
	return near, listener, err
}

// run plays one call between a node on near and an SCF on far.
func run(out io.Writer, near, far transport.Link, how ending) (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	service := &prepaid{pin: "1234", credit: credit, records: make(chan string, 1)}
	server, err := scf.New(scf.Config{Link: far, Service: service})
	if err != nil {
		return err
	}
	stopSCF := sync.OnceValue(server.Close)
	defer func() { err = errors.Join(err, stopSCF()) }()

	node, err := ssf.New(ssf.Config{
		Link:         near,
		Profile:      inap.ETSICS1,
		Capabilities: ssf.CanPlay | ssf.CanApplyCharging,
		// Without ReleaseOnLoss, a call that lost its SCF would run free.
		Triggers: []ssf.Trigger{{DP: inap.CollectedInfo, Line: "0312345678", Key: 200, ReleaseOnLoss: true}},
	})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, node.Close()) }()
	if err := node.WaitReady(ctx); err != nil {
		return err
	}

	line := &line{keys: "1234#", talk: talk, done: make(chan struct{})}
	switch how {
	case creditRunsOut:
		line.talk = 0
	case callerHangsUp:
		line.interrupt = func(call *ssf.Call) { check(call.Released(inap.Leg1, inap.CauseNormalClearing)) }
	case calledHangsUp:
		line.interrupt = func(call *ssf.Call) { check(call.Released(inap.Leg2, inap.CauseNormalClearing)) }
	case scfFails:
		line.interrupt = func(*ssf.Call) { check(stopSCF()) }
	}

	fmt.Fprintf(out, "== %s\n", how)
	start := time.Now()
	node.Originate(ssf.Setup{
		From: inap.National("0312345678"),
		To:   inap.National("0355550000"),
		Tracer: func(e ssf.Event) {
			if e.Kind != ssf.NoteEvent {
				fmt.Fprintf(out, "%5.1fs  %v\n", e.At.Sub(start).Seconds(), e)
			}
		},
	}, line.handle)

	select {
	case <-line.done:
	case <-ctx.Done():
		return errors.New("the call did not end")
	}
	if how == scfFails {
		fmt.Fprintf(out, "\nThe switch's own record\n  unbilled     %v\n\n", line.unbilled)
		return nil
	}
	select {
	case record := <-service.records:
		fmt.Fprintf(out, "\n%s\n", record)
		return nil
	case <-ctx.Done():
		return errors.New("the SCF got no call record")
	}
}
