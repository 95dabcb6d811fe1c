package dss1_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/dss1"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

// chaos plays terminals and a network that are often right, and sometimes not.
type chaos struct {
	*rig
	*rand.Rand
	// pending are the exchange's actions that have had no reply yet.
	pending []dss1.Action
	links   []dss1.Link
	joined  map[dss1.Endpoint]dss1.Endpoint
	seen    map[string]int
	lastOwn uint16
}

func pick[V any](r *rand.Rand, values ...V) V { return values[r.IntN(len(values))] }

func (k *chaos) receive(from dss1.AccessID, m dss1.Message) { require.NoError(k.t, k.Receive(from, m)) }

func (k *chaos) setup() dss1.Message {
	k.lastOwn++
	to := pick(k.Rand, numberA, numberB, numberB, remote, "0120123456", "0120999999")
	return dss1.Message{Type: dss1.Setup, Call: own(k.lastOwn), BasicCall: basic("", to)}
}

// reply goes on from an action much as a terminal or a network would.
func (k *chaos) reply(action dss1.Action) {
	switch o := action.(type) {
	case dss1.Send:
		k.replyAsTerminal(o)
	case dss1.Signal:
		kinds := map[dss1.SignalKind][]dss1.SignalKind{
			dss1.SignalSetup:   {dss1.SignalRelease, dss1.SignalRelease, dss1.SignalAlerting, dss1.SignalAnswer},
			dss1.SignalRequest: {dss1.SignalAccept}, dss1.SignalResume: {dss1.SignalFree}, dss1.SignalFree: {dss1.SignalSuspend},
		}[o.Kind]
		if kinds != nil {
			_ = k.Signal(dss1.Signal{Kind: pick(k.Rand, kinds...), Link: o.Link, Cause: completable, Retain: true})
			_ = k.Signal(dss1.Signal{Kind: dss1.SignalFree, Link: o.Link})
		}
	}
}

func (k *chaos) replyAsTerminal(o dss1.Send) {
	for _, c := range o.Components {
		m := dss1.Message{Type: dss1.Facility}
		switch c.Operation {
		case dss1.CallInfoRetain:
			m.Components = []dss1.Component{ccbsRequest(c.Linkage.Value)}
		case dss1.CCBSStatusRequest:
			m.Components = []dss1.Component{{Kind: dss1.ReturnResult, InvokeID: c.InvokeID, Free: k.IntN(4) > 0}}
		case dss1.CCBSRemoteUserFree:
			m = k.setup()
			m.Components = []dss1.Component{about(dss1.CCBSCall, c.Reference.Value)}
		}
		k.receive(o.Access, m)
	}
	kinds := map[dss1.Type][]dss1.Type{
		dss1.Setup:              {dss1.Alerting, dss1.Connect, dss1.Connect, dss1.ReleaseComplete},
		dss1.Connect:            {dss1.Disconnect, dss1.Hold},
		dss1.ConnectAcknowledge: {dss1.Disconnect, dss1.Hold},
		dss1.Alerting:           {dss1.Disconnect},
		dss1.HoldAcknowledge:    {dss1.Disconnect, dss1.Retrieve},
		dss1.Disconnect:         {dss1.Release},
		dss1.Release:            {dss1.ReleaseComplete},
	}[o.Type]
	if o.Terminal == dss1.Broadcast {
		o.Terminal = dss1.Terminal(k.IntN(2))
	}
	if kinds != nil {
		k.receive(o.Access, dss1.Message{Type: pick(k.Rand, kinds...), Terminal: o.Terminal, Call: o.Call, Cause: cause(16)})
	}
}

// nonsense returns a message of any type, with any of its elements.
func (k *chaos) nonsense() dss1.Message {
	small := func() inap.Optional[dss1.Reference] {
		return inap.Optional[dss1.Reference]{Value: dss1.Reference(k.IntN(6)), Present: k.IntN(4) > 0}
	}
	return dss1.Message{
		Type: pick(k.Rand, dss1.Type(k.IntN(256)), dss1.Setup, dss1.Alerting, dss1.CallProceeding, dss1.Connect, dss1.Hold,
			dss1.Retrieve, dss1.Disconnect, dss1.Release, dss1.ReleaseComplete, dss1.Facility),
		Terminal:  pick(k.Rand, 0, 0, 1, dss1.Broadcast),
		Call:      pick(k.Rand, dss1.CallReference{}, own(k.lastOwn-uint16(k.IntN(3))), offer(uint16(k.IntN(8)))),
		BasicCall: pick(k.Rand, dss1.BasicCall{}, basic("?", "0120?"), basic("", numberB)),
		Channel:   dss1.ChannelID{Channel: dss1.Channel(k.IntN(4)), Exclusive: k.IntN(2) == 0, None: k.IntN(2) == 0},
		Cause:     pick(k.Rand, "", "\x00", completable, cause(16)),
		Components: []dss1.Component{{
			Kind: dss1.ComponentKind(k.IntN(6)), InvokeID: dss1.InvokeID(k.IntN(8)), Operation: dss1.Operation(69 + k.IntN(13)),
			Reference: small(), Linkage: inap.Some(dss1.LinkageID(k.IntN(6))),
		}},
	}
}

func (k *chaos) step() {
	from := pick(k.Rand, a, b)
	switch n := k.IntN(100); {
	case n < 60 && len(k.pending) > 0:
		i := pick(k.Rand, 0, k.IntN(len(k.pending)))
		action := k.pending[i]
		k.pending = append(k.pending[:i], k.pending[i+1:]...)
		k.reply(action)
	case n < 70:
		k.receive(from, k.setup())
	case n < 82:
		k.receive(from, k.nonsense())
	case n < 90:
		link := pick(k.Rand, in(uint64(900+k.IntN(4))), pick(k.Rand, k.links...))
		k.links = append(k.links, link)
		_ = k.Signal(dss1.Signal{
			Kind: dss1.SignalKind(k.IntN(13)), Link: link, BasicCall: basic(remote, pick(k.Rand, numberA, numberB, "")),
			Recall: k.IntN(2) == 0, Retain: true, Cause: pick(k.Rand, "", "\x00", completable),
		})
	case n < 91:
		require.NoError(k.t, k.Restart(from))
	default:
		k.Advance(time.Duration(k.IntN(6000)) * time.Millisecond)
	}
	if k.IntN(4) > 0 { // otherwise the next input crosses this one's actions
		k.observe()
	}
}

func (k *chaos) observe() {
	for _, action := range k.take() {
		k.pending = append(k.pending, action)
		switch o := action.(type) {
		case dss1.Signal:
			k.links = append(k.links, o.Link)
		case dss1.Send:
			if o.Channel.None {
				k.seen["waiting"]++
			}
			for _, c := range o.Components {
				k.seen[c.Operation.String()]++
			}
		}
	}
	for _, p := range k.paths {
		for _, pair := range [][2]dss1.Endpoint{{p.Caller, p.Called}, {p.Called, p.Caller}} {
			partner, busy := k.joined[pair[0]]
			require.True(k.t, !busy || partner == pair[1], "%v is joined to two others", pair[0])
			if k.joined[pair[0]] = pair[1]; p.Flow == dss1.NoFlow {
				delete(k.joined, pair[0])
			}
		}
	}
	k.paths = nil
}

// hangUp has every party clear in a single message, and then say no more. All the
// rest is left to the timers.
func (k *chaos) hangUp() {
	for _, from := range []dss1.AccessID{a, b} {
		for tei := range dss1.Terminal(2) {
			for n := range uint16(128) {
				k.receive(from, dss1.Message{Type: dss1.ReleaseComplete, Terminal: tei, Call: offer(n)})
			}
			for n := range k.lastOwn + 3 {
				k.receive(from, dss1.Message{Type: dss1.ReleaseComplete, Terminal: tei, Call: own(k.lastOwn - n)})
			}
		}
	}
	for _, link := range k.links {
		if !k.looped[link.ID] {
			_ = k.Signal(dss1.Signal{Kind: dss1.SignalRelease, Link: link})
		}
	}
	k.Advance(2 * time.Hour)
	k.observe()
}

// slowly returns an option under which the handler, at times, lets *meanwhile
// run before it deals with an action.
func slowly(random *rand.Rand, meanwhile *func()) option {
	return func(_ *ssf.Config, config *dss1.Config) {
		handle, depth := config.Handler, 0
		config.Concurrent, config.Handler = true, func(action dss1.Action) {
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
	require.Positive(t, seen["waiting"], "no call waited")
	for op := dss1.CallInfoRetain; op <= dss1.CCBSStopAlerting; op++ {
		require.Positive(t, seen[op.String()], "no run sent %v", op)
	}
}

func TestSlowConcurrentHandlersKeepAValidOrder(t *testing.T) { playRandomly(t, true) }

func playRandomly(t *testing.T, slow bool) (seen map[string]int) {
	seen = map[string]int{}
	for seed := range uint64(32) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			var meanwhile func()
			pace := func(*ssf.Config, *dss1.Config) {}
			if slow {
				pace = slowly(rand.New(rand.NewPCG(seed, 1)), &meanwhile)
			}
			r := newRig(t, pace, serviceFor("0120"), serviceOn(numberA), func(node *ssf.Config, x *dss1.Config) {
				node.Profile, x.RetainRequests = []*inap.Profile{inap.TTC, inap.ETSICS1}[seed&1], seed&2 != 0
				x.Accesses[a] = dss1.Access{Channels: 2, Multipoint: seed&4 != 0, Lines: []dss1.Line{{Number: numberA, CCBS: true}}}
				x.Accesses[b] = dss1.Access{Channels: 1, Multipoint: seed&4 != 0, Lines: []dss1.Line{
					{Number: numberB, CCBS: true, Hold: true, MaxCalls: 3, MaxWaiting: int(seed >> 3 & 1)},
				}}
			})
			r.SCF.Run(ssftest.Translation{
				Numbers: map[string][]string{"0120": {numberB, remote}, numberA: {numberA, remote}}, Ignore: []string{"01209"},
				NoAnswer: 10 * time.Second, Monitor: true,
			})
			k := &chaos{
				rig: r, Rand: rand.New(rand.NewPCG(seed, 0)), seen: seen, links: []dss1.Link{{}}, lastOwn: 3,
				joined: map[dss1.Endpoint]dss1.Endpoint{},
			}
			meanwhile = k.step
			for range 500 {
				k.step()
				require.LessOrEqual(t, max(r.Stats().Requests, r.Stats().Queued), 2*5)
			}
			meanwhile = nil
			k.observe()
			k.hangUp()
			require.Zero(t, r.Stats())
			require.Zero(t, r.Node.Stats().OpenDialogues)
			require.Zero(t, r.Node.Stats().Panics)
			require.Empty(t, k.joined)
			r.Advance(2 * time.Hour)
			r.expect()
		})
	}
	return seen
}
