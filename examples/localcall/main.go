// Localcall is one switch that serves both parties of a call. The caller dials
// a freephone number, which leads to a line that is forwarded to another. It
// prints what the phones hear, and the record of each half of the call.
//
// half.go joins the halves, and is the part to copy.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

const (
	freephone = "0120123456"
	office    = "0355550000"
	home      = "0355550001"
)

var triggers = []ssf.Trigger{
	{DP: inap.AnalysedInformation, Digits: "0120", Key: 100},
	{DP: inap.TermAttemptAuthorized, Line: office, Key: 101},
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// phone is either end of the call.
type phone struct {
	out  io.Writer
	name string
	// onAnswer runs with the exchange's lock held.
	onAnswer func()
}

func (p *phone) say(what string, args ...any) { fmt.Fprintf(p.out, p.name+": "+what+"\n", args...) }

func (p *phone) alerting()                 { p.say("hears ringing") }
func (p *phone) answered()                 { p.say("is connected"); p.onAnswer() }
func (p *phone) released(cause inap.Cause) { p.say("is cleared with cause %d", cause) }
func (p *phone) release(cause inap.Cause)  { p.released(cause) }

func run(out io.Writer) (err error) {
	near, far := transport.Pipe(nil)
	service := &scf.Translation{Numbers: scf.Numbers{freephone: {office}, office: {home}}}
	server, err := scf.New(scf.Config{Link: far, Service: service})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()

	records := make(chan ssf.CallRecord, 3)
	node, err := ssf.New(ssf.Config{Link: near, Triggers: triggers, OnRecord: func(r ssf.CallRecord) { records <- r }})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, node.Close()) }()

	x := &exchange{node: node, ring: func(number inap.Number, from calling) called {
		p := &phone{out: out, name: number.Digits}
		p.say("rings, and answers")
		from.alerting()
		from.answered()
		return p
	}}
	caller := &phone{out: out, name: "0312345678"}
	x.Lock()
	caller.say("dials %s", freephone)
	call := x.originate(inap.National(caller.name), inap.National(freephone), caller)
	caller.onAnswer = func() {
		caller.say("hangs up")
		call.release(inap.CauseNormalClearing)
	}
	x.Unlock()

	var all [3]ssf.CallRecord
	for range all {
		select {
		case r := <-records:
			all[r.Call-1] = r
		case <-time.After(time.Minute):
			return errors.New("a half of the call did not end")
		}
	}
	for _, r := range all {
		fmt.Fprintf(out, "%v half for %v: routed to %v", r.Side, r.Dialled, r.Routes[0].To)
		for _, s := range r.Services {
			fmt.Fprintf(out, " by service %d", s.Key)
		}
		fmt.Fprintln(out)
	}
	return nil
}
