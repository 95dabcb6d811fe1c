package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/tcap"
)

// patience is how long an expectation waits, and by default how long a link may
// take to come up.
const patience = 10 * time.Second

// farewell is how long a real SCF has to end the dialogues that a scenario
// leaves open, before they are aborted.
const farewell = time.Second

// play is one scenario as it runs.
type play struct {
	*Player
	ctx      context.Context
	scenario *Scenario
	clock    clock.Clock
	node     *ssf.Node
	calls    []*call
	attempts []*call             // that the SCF has made, and no step has taken yet
	made     map[*ssf.Call]*call // all that the SCF has made
	// pendingActions counts the unread actions that the file must read.
	pendingActions int
	recorder

	server        *scf.Server // nil with a real SCF
	witness       *witness    // nil unless ssf lines are checked with a real SCF
	inbox         []*scf.Message
	conversations []*conversation
}

// Check returns the reason why the player cannot play s, if there is one.
func (o Options) Check(s *Scenario) error {
	for _, step := range s.steps {
		if step.network && o.Link != nil {
			return input.InFile(s.Name, input.Errorf(step.line, "a real link cannot be told what to do"))
		}
	}
	return nil
}

// Play runs a scenario that [Options.Check] has accepted.
func (p *Player) Play(ctx context.Context, s *Scenario) *Flow {
	r := &play{Player: p, ctx: ctx, scenario: s, clock: p.clock, made: map[*ssf.Call]*call{}}
	if !p.real() {
		r.clock = rewound{p.clock, p.clock.Now().Sub(virtualStart)}
	}
	r.recorder = recorder{flow: &Flow{Name: s.Name, Calls: map[ssf.CallID]string{}}, output: p.options.Output, several: s.calls > 1}
	if !p.options.NoEvents {
		r.keep = maxEvents
	}
	err := r.start()
	if err == nil {
		err = r.run()
	}
	r.flow.Err = input.InFile(s.Name, err)
	r.stop()
	return r.flow
}

func (p *play) start() (err error) {
	config := p.scenario.config
	config.Link, config.Clock, config.Tracer = &p.near, p.clock, p.trace
	if p.real() && p.options.CheckSSF && p.scenario.scripted {
		p.witness = newWitness(config.Link, config.PointCodeFormat)
		config.Link = p.witness
	}
	if config.Capabilities&cpb.CanInitiateCalls != 0 {
		config.OnCallAttempt = p.attempted
	}
	if p.played++; !p.real() {
		// Ids follow the time of day, which is the same for every file. These
		// keep the files apart in one capture.
		const each = 1 << 20
		config.TransactionIDs = tcap.IDRange{First: p.played * each, Last: p.played*each + each - 1}
	}
	if p.node, err = ssf.New(config); err != nil {
		return err
	}
	if !p.real() {
		c := ssftest.Facing(config)
		c.Link, c.Clock, c.Service, c.Trace, c.Manual, c.Silence = &p.far, p.clock, scf.Silent, p.overhear, true, scf.Never
		if p.server, err = scf.New(c); err != nil {
			return err
		}
	}
	wait := cmp.Or(p.options.LinkWait, patience)
	ready, err := p.until(wait, p.node.Ready)
	p.flow.Start = p.clock.Now()
	if err == nil && !ready {
		err = fmt.Errorf("the link to the SCF was not active within %v", wait)
		stats, _ := transport.Stats(p.link)
		for _, a := range stats.Associations {
			if a.LastError != nil {
				err = fmt.Errorf("%w: %w", err, a.LastError)
			}
		}
	}
	return err
}

func (p *play) run() error {
	for _, step := range p.scenario.steps {
		if p.passOver(step) {
			continue
		}
		p.settle()
		err := cmp.Or(context.Cause(p.ctx), step.run(p))
		p.settle()
		p.print()
		if got, ok := errors.AsType[*mismatchError](err); ok {
			return input.Errorf(step.line, "the step failed\n  wanted: %s\n  got:    %w%s", strings.Join(strings.Fields(step.text), " "), got, p.hint())
		} else if err != nil {
			return input.Errorf(step.line, "%w", err)
		}
	}
	left, err := p.finish()
	if err == nil && len(left) > 0 {
		last := p.scenario.steps[len(p.scenario.steps)-1]
		return input.Errorf(last.line, "left over after the last line:\n  %s", abridge(left, "\n  "))
	}
	return err
}

// abridge joins the first items of a list that may be as long as the file.
func abridge(items []string, separator string) string {
	const most = 50
	if len(items) <= most {
		return strings.Join(items, separator)
	}
	return fmt.Sprintf("%s%sand %d more", strings.Join(items[:most], separator), separator, len(items)-most)
}

// passOver reports whether a step means nothing with a real SCF, and counts it.
func (p *play) passOver(s step) bool {
	switch count := &p.flow.PassedOver; {
	case !s.simulated || !p.real():
		return false
	case s.message == nil:
		count.State++
	case s.message.send != nil:
		count.SCF++
	case p.witness != nil:
		return false
	default:
		count.SSF++
	}
	return true
}

// finish lets the dialogues run out, and describes what the file has left.
func (p *play) finish() ([]string, error) {
	if p.real() {
		_, err := p.until(farewell, func() bool { return p.node.Stats().OpenDialogues == 0 })
		return p.witness.pending(p.scenario.config.Profile), err
	}
	// A file may end with the link down. What waits for it then runs out.
	_, err := p.until(1000*time.Hour, func() bool { return p.node.Stats().WaitingDialogues == 0 })
	return p.leftOver(), err
}

// hint explains a failure in a file that may have been meant for a real SCF.
func (p *play) hint() string {
	if p.real() || p.scenario.scripted || p.node.Stats().Dialogues == 0 {
		return ""
	}
	return "\n  The SCF was silent: the file has no scf lines, and --scf was not given."
}

// stop aborts what is left. That is no part of the flow.
func (p *play) stop() {
	p.print()
	p.stopped = true
	// A lent link closes without fail.
	if p.node != nil {
		_ = p.node.Close()
	}
	p.settle()
	if p.server != nil {
		_ = p.server.Close()
		p.pipe.SetAvailable(false) // which forgets what the file has injected
		p.pipe.SetAvailable(true)
		p.settle()
	}
}

func (p *play) hasUnread() bool {
	return p.pendingActions > 0 || len(p.attempts) > 0 || len(p.inbox) > 0 || len(p.witness.pending(p.scenario.config.Profile)) > 0
}

// unread describes the actions and messages that no step has taken.
func (p *play) unread() (all []string) {
	for _, c := range p.calls {
		for _, action := range c.pending() {
			all = append(all, p.label(c)+action)
		}
	}
	for _, c := range p.attempts {
		all = append(all, "a call that the SCF has made: "+see(c.unread[0]).String())
	}
	for _, m := range p.inbox {
		all = append(all, describeMessage(m, p.scenario.config.Profile))
	}
	return append(all, p.witness.pending(p.scenario.config.Profile)...)
}

func (p *play) label(c *call) string {
	if !p.several {
		return ""
	}
	return "call " + c.name + ": "
}

func (p *play) leftOver() []string {
	left := p.unread()
	for _, c := range p.calls {
		for _, running := range c.running() {
			left = append(left, p.label(c)+running)
		}
	}
	if n := p.node.Stats().OpenDialogues; n > 0 && len(left) == 0 {
		left = append(left, fmt.Sprintf("%d of the SSF's dialogues", n))
	}
	// An SCF that has never replied is not told of an abort (§11.33.2.2).
	for i, c := range p.conversations {
		if c.Established() && len(left) == 0 {
			left = append(left, fmt.Sprintf("the SCF's end of dialogue %d", i+1))
		}
	}
	return left
}

func (p *play) until(limit time.Duration, condition func() bool) (bool, error) {
	return p.Player.until(p.ctx, limit, func() bool {
		p.print()
		return condition()
	})
}

func (p *play) sleep(d time.Duration) error {
	_, err := p.until(d, func() bool { return false })
	return err
}

var errTimeout = &mismatchError{"nothing in time"}

// leeway is how far from its after= an event may be in real time.
const leeway = 500 * time.Millisecond

// await waits until something has come, and checks how long that took.
func (p *play) await(after inap.Optional[time.Duration], came func() bool) error {
	limit, start, tolerance := after.Value, p.settle(), time.Duration(0)
	if !p.options.Prompt {
		limit += patience
	}
	if p.real() {
		tolerance = leeway
	}
	ok, err := p.until(limit, came)
	switch took := p.Player.clock.Now().Sub(start); {
	case err != nil:
		return err
	case !ok:
		return errTimeout
	case after.Present && (took-after.Value).Abs() > tolerance:
		return mismatchf("that, but after %v", took.Round(time.Millisecond))
	}
	return nil
}

// overhear is the simulated SCF's trace.
func (p *play) overhear(m *scf.Message) {
	p.note(m, p.scenario.config.Profile, p.clock.Now())
	if !m.Sent && p.scenario.scripted {
		p.inbox = append(p.inbox, m.Clone())
	}
}

// receive takes the next message to the SCF, which must be the one wanted.
func (p *play) receive(want *message, profile *inap.Profile, after inap.Optional[time.Duration]) error {
	if p.witness != nil {
		return p.verify(want, profile, after)
	}
	err := p.await(after, func() bool { return len(p.inbox) > 0 })
	if len(p.inbox) == 0 {
		return err
	}
	got := p.inbox[0]
	p.inbox[0], p.inbox = nil, p.inbox[1:]
	if !want.matches(got) {
		return mismatchf("%s", describeMessage(got, profile))
	}
	if want.kind == tcap.Begin {
		if got.Dialogue == nil {
			return mismatchf("a dialogue that the SCF has refused")
		}
		p.conversations = append(p.conversations, &conversation{Dialogue: got.Dialogue})
	}
	// A message for a dialogue that the SCF has ended names none.
	c := p.conversations[want.dialogue]
	if got.Dialogue != c.Dialogue && (got.Dialogue != nil || c.Open()) {
		return mismatchf("that, but in another dialogue")
	}
	c.heard(got)
	return err
}
