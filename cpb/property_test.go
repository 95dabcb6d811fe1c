package cpb_test

import (
	"cmp"
	"flag"
	"maps"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// These are defaults. For a long run on new calls:
//
//	go test ./cpb -run Property -v -rapid.checks=200000 -rapid.seed=0
func init() {
	for name, value := range map[string]string{"rapid.seed": "1238", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// TestProperty_EveryCallEndsCleanly plays random calls against SCFs that
// misbehave, over a network that loses, repeats and reorders their messages.
// The observer checks every step.
func TestProperty_EveryCallEndsCleanly(t *testing.T) {
	for _, dialect := range dialects {
		t.Run(dialect.profile.String(), func(t *testing.T) {
			t.Parallel()
			calls, reached := 0, map[string]int{}
			rapid.Check(t, func(t *rapid.T) {
				p := newPlay(t, dialect)
				for range 10 + p.roll(50) {
					if p.done {
						break
					}
					p.move()
				}
				p.finish()
				calls++
				for name := range p.reached {
					reached[name]++
				}
			})
			t.Logf("of %d calls: %v", calls, reached)
			for _, name := range dialect.often {
				assert.Greater(t, reached[name], calls/50, "calls that reached %s", name)
			}
		})
	}
}

// A play is one random call.
type play struct {
	dice
	*observer
	dialect  dialect
	inFlight []envelope
}

// An envelope is a message on its way from an SCF.
type envelope struct {
	from         *cpb.Association
	instructions []cpb.Instruction
	end          bool
}

func newPlay(t *rapid.T, dialect dialect) *play {
	d := dice{t, dialect.profile.Procedures()}
	r := newRig(t, d.triggers()...).speaking(dialect.profile)
	if d.oneIn(8) {
		r.env.Capabilities = cpb.Capabilities(d.roll(256))
	}
	if d.oneIn(20) {
		r.setup.To = inap.Number{} // the caller has yet to dial
	}
	r.setup.TimeFromAlerting = d.oneIn(4)
	if d.oneIn(8) {
		r.setup.Unavailable = inap.CauseUserBusy.Indicators()
	}
	p := &play{dice: d, observer: newObserver(r), dialect: dialect}
	if dialect.openings != nil && d.oneIn(5) {
		pick(d, dialect.openings...)(p)
		return p
	}
	side := pick(d, bcsm.Originating, bcsm.Originating, bcsm.Originating, bcsm.Terminating)
	p.observe("start", func() { r.start(side) })
	return p
}

func (p *play) assist()   { p.observe("assist", func() { p.rig.assist() }) }
func (p *play) register() { p.observe("register", func() { p.rig.register() }) }

// initiate has the SCF open the dialogue, and most often make a call in it.
func (p *play) initiate() {
	r := p.rig
	a := r.call.Accept(&r.env, &dp.Trigger{})
	r.scfs, p.open, p.initiated = append(r.scfs, a), append(p.open, a), true
	delete(p.legs, 1)
	first := pick(p.dice, always(attempt), always(attempt), always(attempt), pick(p.dice, p.dialect.operations...))
	e := envelope{from: a, instructions: r.number([]inap.Argument{first(p.dice)})}
	p.observe("begin", func() { p.receive(e) })
}

// move makes one input. Those that take a call further are likelier than
// those that end it.
func (p *play) move() {
	r := p.rig
	if p.answerRequest() {
		return
	}
	switch n := p.roll(100); {
	case n < 35:
		p.compose(true)
	case n < 50:
		p.compose(false)
	case n < 55:
		p.deliverLate()
	case n < 68:
		for _, id := range slices.Sorted(maps.Keys(p.temporaries)) {
			if !p.oneIn(8) {
				p.observe("accept", func() { r.accept(id) })
			}
		}
	case n < 80:
		p.progress((*rig).answer)
	case n < 86:
		p.progress(pick(p.dice, (*rig).alerting, (*rig).alerting, (*rig).suspend, (*rig).reanswer, (*rig).midCall))
	case n < 88:
		p.chargingEvent()
	case n < 92:
		p.hangUp(p.leg(), pick(p.dice, (*rig).release, (*rig).release, (*rig).release, (*rig).lose))
	case n < 94:
		p.dropTemporary(p.segment())
	case n < 98:
		p.pass(pick(p.dice, time.Second, tack, tssf/2, tssf/2, tssf, suspension))
	case n < 99 && r.scfs != nil:
		a := pick(p.dice, r.scfs...)
		p.observe("abort", func() { r.input(func(s *cpb.Step) { r.call.Fail(s, a, cpb.FaultAborted) }) })
	case p.oneIn(4):
		p.observe("clear", func() { r.clear(41) })
	}
}

// answerRequest often does what the host was asked to, and now and then what
// it was not. It reports whether it made an input.
func (p *play) answerRequest() bool {
	r := p.rig
	due := func(asked bool) bool { return asked && p.oneIn(4) || p.oneIn(150) }
	running := func(timer cpb.Timer) bool {
		return slices.ContainsFunc(p.last.Timers, func(t cpb.TimerSnapshot) bool { return t.Timer == timer })
	}
	switch {
	case due(p.playing != 0):
		p.observe("played", func() {
			r.endPlay(r.play.Request, pick(p.dice, 0, 0, 0, inap.UnavailableResource))
			require.Equal(r.t, p.playing != 0, r.err == nil, "each Play ends exactly once")
			p.playing = 0
		})
	case due(p.playing != 0 || running(cpb.InputTimer)):
		p.observe("keyed", func() { r.key(cmp.Or(p.resource, p.leg()), p.digits()) })
	case due(running(cpb.DiallingTimer)):
		p.observe("dialled", func() { r.dial(pick(p.dice, "1", "0355", "F")) })
	case due(running(cpb.FacilityTimer)):
		p.observe("facility", func() { r.facility(pick[inap.LegID](p.dice, 1, 1, 2), reply) })
	case due(running(cpb.ChargingTimer)):
		p.chargingReport()
	case due(len(p.watches) > 0 || p.watching && p.oneIn(3)):
		p.chargingEvent()
	case len(p.apart) == 0 && len(p.legs) == 2 && p.awaits(inap.ODisconnect) && p.oneIn(4):
		p.hangUp(2, (*rig).release)
	default:
		return false
	}
	return true
}

// awaits reports whether the event would suspend a call that has been answered.
func (p *play) awaits(event inap.DP) bool {
	return slices.ContainsFunc(p.last.Associations, func(a cpb.AssociationSnapshot) bool {
		return slices.Contains(a.Events, request(event, 2)) && !slices.Contains(a.Events, notify(inap.OAnswer, 2))
	})
}

// compose has an SCF send a message, and the network decide its fate.
func (p *play) compose(sensible bool) {
	if p.rig.scfs == nil {
		return
	}
	from, end := pick(p.dice, p.rig.scfs...), p.oneIn(25)
	var ops []inap.Argument
	if all := p.last.Associations; sensible && all != nil && len(p.open) > 0 {
		a := all[len(all)-1]
		from, end = p.open[len(p.open)-1], end || a.State == cpb.CSAWaitingForAcknowledgement
		ops = p.dialect.service(p.dice, a)
	} else {
		for range pick(p.dice, 1, 1, 2, 3, 0) {
			ops = append(ops, pick(p.dice, p.dialect.operations...)(p.dice))
		}
	}
	e := envelope{from, p.rig.number(ops), end}
	switch p.roll(20) {
	case 19: // lost
	case 18: // delayed
		p.inFlight = append(p.inFlight, e)
	case 17: // repeated
		p.inFlight = append(p.inFlight, e)
		p.deliver(e)
	default:
		p.deliver(e)
	}
}

func (p *play) deliverLate() {
	if len(p.inFlight) > 0 {
		i := p.roll(len(p.inFlight))
		p.deliver(p.inFlight[i])
		p.inFlight = slices.Delete(p.inFlight, i, i+1)
	}
}

func (p *play) deliver(e envelope) {
	r := p.rig
	before := r.call.State()
	p.observe("message", func() { p.receive(e) })
	if refused := p.refused(e.from, e.instructions); refused == 0 && !e.end {
		p.reached["refusal"] = true
		require.Empty(r.t, r.step.Actions, "a refused operation changes nothing")
		if after := r.call.State(); !reflect.DeepEqual(before, after) {
			require.Equal(r.t, before, after, "a refused operation changes nothing")
		}
	}
}

func (p *play) receive(e envelope) {
	r := p.rig
	p.from, p.ended = e.from, e.end
	r.input(func(s *cpb.Step) { r.call.Receive(s, e.from, e.instructions, e.end) })
	p.sent(e.from, e.instructions)
}

// progress reports an event on a leg that is up, or now and then on any.
func (p *play) progress(hook func(*rig, inap.LegID) *rig) {
	leg := p.leg()
	if up := slices.Sorted(maps.Keys(p.legs)); up != nil && !p.oneIn(3) {
		leg = up[len(up)-1]
	}
	p.observe("progress", func() {
		p.rig.held = false
		if hook(p.rig, leg).held {
			p.apart[leg] = true
		}
	})
}

func (p *play) hangUp(leg inap.LegID, hook func(*rig, inap.LegID, inap.Cause) *rig) {
	p.observe("hang up", func() {
		require.Equal(p.rig.t, p.legs[leg], hook(p.rig, leg, p.cause()).err == nil, "each leg ends exactly once")
		if p.legs[leg] {
			p.forget(leg)
		}
	})
}

func (p *play) dropTemporary(id inap.SegmentID) {
	p.observe("drop temporary", func() {
		require.Equal(p.rig.t, p.temporaries[id], p.rig.releaseTemporary(id, 34).err == nil, "each connection ends exactly once")
		delete(p.temporaries, id)
	})
}

// pass lets time pass, with each expiry a step of its own.
func (p *play) pass(d time.Duration) {
	r := p.rig
	end := r.step.Now.Add(d)
	for n := 0; r.call.Deadline() != 0 && r.call.Deadline() <= end; n++ {
		require.Less(r.t, n, 100, "timers run without end")
		r.step.Now = max(r.step.Now, r.call.Deadline())
		p.observe("expiry", func() { r.input(r.call.Expire) })
	}
	r.step.Now = end
}

// finish silences the SCFs, and then has the parties hang up.
func (p *play) finish() {
	t := p.rig.t
	p.pass(time.Hour)
	require.False(t, suspended(p.last), "no call stays suspended")
	require.Empty(t, p.temporaries, "each connection ends exactly once")
	require.Zero(t, p.resource, "each resource is disconnected exactly once")
	require.Empty(t, p.apart, "no call stays parted")
	for len(p.legs) > 0 {
		p.hangUp(pick(p.dice, slices.Sorted(maps.Keys(p.legs))...), (*rig).release)
	}
	p.pass(time.Hour)
	require.True(t, p.done, "Done comes")
}
