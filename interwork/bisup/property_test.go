package bisup_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/bisup"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
)

// link is an association as a neighbour knows it.
type link struct {
	neighbour mtp3.PointCode
	sid       bisup.SID
}

// chaos plays neighbours that are often right, and checks all that they are sent.
type chaos struct {
	*rig
	*rand.Rand
	// known has the gateway's SIDs, each with the last message sent there.
	known   []link
	last    map[link]bisup.Message
	nextSID bisup.SID
	// told has what has gone to each of the neighbours' SIDs.
	told   map[link]map[bisup.Type]bool
	joined map[bisup.Connection]bisup.Connection
	seen   map[bisup.Type]int
}

func pick[V any](r *rand.Rand, values ...V) V { return values[r.IntN(len(values))] }

func (k *chaos) freshSID() bisup.SID {
	k.nextSID++
	return k.nextSID
}

func (k *chaos) anyChannel() inap.Optional[bisup.Channel] {
	return pick(k.Rand, inap.Optional[bisup.Channel]{}, channel(bisup.VPCI(1+k.IntN(2)), bisup.VCI(32+k.IntN(12))))
}

// plausible returns a message that would often be right on a link.
func (k *chaos) plausible(l link) bisup.Message {
	switch last := k.last[l]; last.Type {
	case bisup.IAM:
		m := iaa(k.freshSID())
		if !last.Channel.Present {
			m.Channel = channel(2, bisup.VCI(32+k.IntN(12)))
		}
		k.last[l] = bisup.Message{}
		return m
	case bisup.RSM, bisup.BLO, bisup.UBL:
		return bisup.Message{Type: last.Type + 1}
	}
	return pick(k.Rand, acm(bisup.Alerting), acm(bisup.NoIndication), anm, anm, sus, res, rel(16), rel(17), rlc)
}

// nonsense returns a message of any type, with any of its parameters.
func (k *chaos) nonsense() bisup.Message {
	row := func() string { return fmt.Sprintf("%04b", k.IntN(16)) }
	m := bisup.Message{
		Type: min(bisup.Type(1+k.IntN(22)), bisup.Unrecognised), Instructions: instructions(row()),
		Origin: pick(k.Rand, inap.Optional[bisup.SID]{}, sid(k.freshSID())), Channel: k.anyChannel(),
		Setup: pick(k.Rand, nil, &bisup.Setup{}, iam("01?0").Setup, iam("0120?").Setup), Status: bisup.Status(k.IntN(4)),
		Initiator: bisup.Initiator(k.IntN(4)), Cause: pick(k.Rand, "", "\x00", cause(17), cause(99, 1)),
		Resource: bisup.Resource{
			Kind: bisup.ResourceKind(k.IntN(6)), SID: pick(k.Rand, bisup.SID(k.IntN(20)), k.nextSID-bisup.SID(k.IntN(8))),
			Channel: k.anyChannel().Value,
		},
	}
	return pick(k.Rand, m, m, with(m, row(), row()))
}

func (k *chaos) step() {
	from := pick(k.Rand, a, b, c)
	switch n := k.IntN(100); {
	case n < 15 || len(k.known) == 0:
		m := iam(pick(k.Rand, ordinary, freephone, "0120999999"))
		m.Origin, m.Channel = sid(k.freshSID()), k.anyChannel()
		require.NoError(k.t, k.Receive(from, m))
	case n < 80:
		l := pick(k.Rand, k.known[max(0, len(k.known)-5):]...)
		m := k.nonsense()
		if n < 68 {
			m = k.plausible(l)
		}
		m.Destination = sid(l.sid)
		require.NoError(k.t, k.Receive(l.neighbour, m))
	case n < 83:
		m := k.nonsense()
		m.Type, m.Origin = pick(k.Rand, bisup.RSM, bisup.RSM, bisup.BLO, bisup.UBL), sid(k.freshSID())
		require.NoError(k.t, k.Receive(from, m))
	case n < 86:
		m := k.nonsense()
		require.Equal(k.t, m.Origin.Present, k.Receive(from, m) == nil)
	case n < 88:
		require.NoError(k.t, pick(k.Rand, k.Reset, k.Block, k.Unblock, k.Unblock)(from, bisup.VPCI(1+k.IntN(2))))
	case n < 92:
		k.short[from] = pick(k.Rand, nil, nil, bisup.ErrNoVCI)
	default:
		k.Advance(time.Duration(k.IntN(12_000)) * time.Millisecond)
	}
	if k.IntN(4) > 0 { // otherwise the next input crosses this one's actions
		k.observe()
	}
}

func (k *chaos) observe() {
	for _, action := range k.take() {
		switch o := action.(type) {
		case bisup.Send:
			k.check(o)
		case bisup.Path:
			for _, pair := range [][2]bisup.Connection{{o.Caller, o.Called}, {o.Called, o.Caller}} {
				partner, busy := k.joined[pair[0]]
				require.True(k.t, !busy || partner == pair[1], "a channel is joined to two others")
				if k.joined[pair[0]] = pair[1]; o.Flow == bisup.NoFlow {
					delete(k.joined, pair[0])
				}
			}
		}
	}
}

// check holds a message to figures 8-1 and 8-2, as its receiver would.
func (k *chaos) check(m bisup.Send) {
	k.seen[m.Type]++
	if l := (link{m.To, m.Origin.Value}); m.Origin.Present {
		k.known, k.last[l] = append(k.known, l), m.Message
	}
	if !m.Destination.Present {
		require.Contains(k.t, []bisup.Type{bisup.IAM, bisup.RSM, bisup.BLO, bisup.UBL}, m.Type)
		return
	}
	to := link{m.To, m.Destination.Value}
	if k.told[to] == nil {
		k.told[to] = map[bisup.Type]bool{}
	}
	told, ok := k.told[to], true
	switch m.Type {
	case bisup.ACM:
		ok = told[bisup.IAA] && !told[bisup.ACM] && !told[bisup.ANM]
	case bisup.CPG:
		ok = told[bisup.ACM] && !told[bisup.ANM]
	case bisup.ANM:
		ok = told[bisup.IAA] && !told[bisup.ANM]
	case bisup.SUS, bisup.RES:
		ok = told[bisup.ANM] || !told[bisup.IAA]
	}
	over := told[bisup.IAR] || m.Type != bisup.RLC && (told[bisup.REL] || told[bisup.RLC])
	require.True(k.t, ok && !over, "%s after %v", describe(m), told)
	told[m.Type] = true
}

// settle has each neighbour release all that it knows of, and acknowledge resets.
func (k *chaos) settle() {
	for done := 0; done < len(k.known); {
		links := k.known[done:]
		done = len(k.known)
		for _, l := range links {
			if kind := k.last[l].Type; kind == bisup.RSM {
				k.sends(l.neighbour, l.sid, ram)
			} else if kind != bisup.BLO && kind != bisup.UBL {
				k.sends(l.neighbour, l.sid, rlc) // which draws a REL if the call is up
			}
		}
		k.Advance(20 * time.Second)
		k.observe()
	}
}

// slowly returns an option under which the handler, at times, lets *meanwhile
// run before it deals with an action.
func slowly(random *rand.Rand, meanwhile *func()) option {
	return func(_ *ssf.Config, config *bisup.Config) {
		handle, depth := config.Handler, 0
		config.Concurrent, config.Handler = true, func(action bisup.Action) {
			if *meanwhile != nil && depth < 2 && random.IntN(30) == 0 {
				depth++
				for range 8 {
					(*meanwhile)()
				}
				depth--
			}
			handle(action)
		}
	}
}

func TestRandomMessagesLeakNothing(t *testing.T) {
	seen := playRandomly(t, false)
	for kind := bisup.IAM; kind <= bisup.Unrecognised; kind++ {
		require.Positive(t, seen[kind], "no run sent %v", kind)
	}
}

func TestSlowConcurrentHandlersKeepAValidOrder(t *testing.T) { playRandomly(t, true) }

func playRandomly(t *testing.T, slow bool) (seen map[bisup.Type]int) {
	seen = map[bisup.Type]int{}
	for seed := range uint64(32) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			var meanwhile func()
			pace := func(*ssf.Config, *bisup.Config) {}
			if slow {
				pace = slowly(rand.New(rand.NewPCG(seed, 1)), &meanwhile)
			}
			r := newRig(t, pace, controlling, func(node *ssf.Config, g *bisup.Config) {
				node.Profile, g.MaxAssociations = []*inap.Profile{inap.TTC, inap.ETSICS1}[seed%2], 24
			})
			r.routes = []mtp3.PointCode{b, c}
			r.SCF.Run(ssftest.Translation{
				Numbers: map[string][]string{"0120": {ordinary, other}}, Ignore: []string{"01209"},
				NoAnswer: 10 * time.Second, Monitor: true,
			})
			k := &chaos{
				rig: r, Rand: rand.New(rand.NewPCG(seed, 0)), nextSID: 1000, seen: seen, last: map[link]bisup.Message{},
				told: map[link]map[bisup.Type]bool{}, joined: map[bisup.Connection]bisup.Connection{},
			}
			meanwhile = k.step
			for range 300 {
				k.step()
				require.LessOrEqual(t, r.Stats().Associations, 3*(24+4), "a path may have a reset and a blocking too")
			}
			meanwhile = nil
			k.observe()
			k.settle()
			require.Zero(t, r.Stats())
			require.Zero(t, r.Node.Stats().OpenDialogues)
			require.Zero(t, r.Node.Stats().Panics)
			require.Empty(t, k.joined)
			require.Empty(t, r.taken)
			require.Empty(t, r.freedTwice)
			r.Advance(time.Hour)
			r.expect()
		})
	}
	return seen
}
