package bisup_test

import (
	"log/slog"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/bisup"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

func TestNewNamesTheBadField(t *testing.T) {
	node := ssftest.New(t, ssf.Config{}).Node
	for want, spoil := range map[string]func(*bisup.Config){
		"Node: missing":                   func(g *bisup.Config) { g.Node = nil },
		"Neighbours: missing":             func(g *bisup.Config) { g.Neighbours = nil },
		"Select: missing":                 func(g *bisup.Config) { g.Select = nil },
		"Resources: missing":              func(g *bisup.Config) { g.Resources = nil },
		"Handler: missing":                func(g *bisup.Config) { g.Handler = nil },
		"MaxAssociations: negative":       func(g *bisup.Config) { g.MaxAssociations = -1 },
		"Timers.T40b: 7s is not within":   func(g *bisup.Config) { g.Timers.T40b = 7 * time.Second },
		"Timers.T6b: -1s is not within":   func(g *bisup.Config) { g.Timers.T6b = -time.Second },
		"Neighbours[1]: it is the":        func(g *bisup.Config) { g.PointCode = a },
		"Neighbours[1]: it has no path":   func(g *bisup.Config) { g.Neighbours[a] = nil },
		"Neighbours[1]: VPCI 0 is there":  func(g *bisup.Config) { g.Neighbours[a] = make([]bisup.VPC, 2) },
		"Neighbours[1]: VPCI 0 has a bad": func(g *bisup.Config) { g.Neighbours[a][0].Assigner = 9 },
	} {
		config := bisup.Config{
			Node: node, Neighbours: map[mtp3.PointCode][]bisup.VPC{a: {{}}}, Resources: newFabric(),
			Select: func(bisup.Setup, *inap.Connect) []mtp3.PointCode { return nil }, Handler: func(bisup.Action) {},
		}
		spoil(&config)
		_, err := bisup.New(config)
		assert.ErrorContains(t, err, want)
	}
}

func TestRefusedInputs(t *testing.T) {
	r := newRig(t)
	require.ErrorIs(t, r.Receive(77, iam(ordinary)), bisup.ErrUnknownNeighbour)
	require.ErrorIs(t, r.Receive(a, anm), bisup.ErrBadMessage)
	require.ErrorIs(t, r.Receive(a, bisup.Message{Type: 99, Origin: sid(1)}), bisup.ErrBadMessage)
	require.ErrorIs(t, r.Reset(77, 1), bisup.ErrUnknownNeighbour)
	require.ErrorIs(t, r.Block(a, 7), bisup.ErrUnknownPath)
	r.idle()

	late := bisup.Message{Type: bisup.RLC, Destination: sid(1)}
	waiting := 0
	for r.Receive(a, late) == nil && waiting < 1<<17 {
		waiting++
	}
	assert.Equal(t, 1<<16, waiting)
	require.ErrorIs(t, r.Receive(a, late), bisup.ErrOverload)
	r.Advance(0)
	require.NoError(t, r.Receive(a, late))
}

func TestClose(t *testing.T) {
	r := newRig(t)
	r.served(ssftest.Request(inap.OCalledPartyBusy, 2))
	require.NoError(t, r.Reset(c, 1))
	r.take()
	r.Close()
	r.Close()
	r.expect(parted, "A REL to=100 #41", "B REL to=200 #41")
	assert.Equal(t, tcap.Abort, r.SCF.Next().Type)
	require.ErrorIs(t, r.Receive(a, iam(ordinary)), bisup.ErrClosed)
	r.idle()
}

// faulty is Resources with another Assign.
type faulty struct {
	bisup.Resources
	assign func() (bisup.VCI, error)
}

func (f faulty) Assign(mtp3.PointCode, bisup.VPCI, bisup.Setup) (bisup.VCI, error) { return f.assign() }

func TestTheHostsMistakesCostOneCall(t *testing.T) {
	assigning := func(assign func() (bisup.VCI, error)) option {
		return func(_ *ssf.Config, g *bisup.Config) {
			g.Neighbours[b], g.Resources = []bisup.VPC{{VPCI: 1}}, faulty{g.Resources, assign}
		}
	}
	for want, mistake := range map[string]option{
		"A REL to=100 #47": assigning(func() (bisup.VCI, error) { panic("host") }),
		"A REL to=100 #3": func(_ *ssf.Config, g *bisup.Config) {
			g.Select = func(bisup.Setup, *inap.Connect) []mtp3.PointCode { panic("host") }
		},
	} {
		r := newRig(t, mistake, func(_ *ssf.Config, g *bisup.Config) {
			record := g.Handler
			g.Logger = slog.New(slog.DiscardHandler)
			g.Handler = func(action bisup.Action) { record(action); panic("host") }
		})
		r.opens(a, iam(ordinary))
		r.expect("A IAA from=1 to=100", want)
		r.sends(a, in, rlc)
		r.idle()
	}

	r := newRig(t, assigning(func() (bisup.VCI, error) { return 32, nil }))
	r.answered()
	m := iam(ordinary)
	m.Origin, m.Channel = sid(101), channel(1, 41)
	r.opens(a, m)
	r.expect("A IAA from=3 to=101", "notice B"+misassigned, "A REL to=101 #36")
}

// lockedHost does everything under one lock, and answers from inside its actions
// as both neighbours. A's SID for a call is its VCI, and B copies the gateway's.
type lockedHost struct {
	sync.Mutex
	*fabric
	gateway  *bisup.Gateway
	incoming map[bisup.SID]inap.Optional[bisup.SID]
	answers  int
	errs     []error
}

func (h *lockedHost) Assign(n mtp3.PointCode, p bisup.VPCI, s bisup.Setup) (bisup.VCI, error) {
	h.Lock()
	defer h.Unlock()
	return h.fabric.Assign(n, p, s)
}

func (h *lockedHost) Free(c bisup.Connection) {
	h.Lock()
	defer h.Unlock()
	h.fabric.Free(c)
}

func (h *lockedHost) receive(from mtp3.PointCode, to inap.Optional[bisup.SID], m bisup.Message) {
	m.Destination = to
	if err := h.gateway.Receive(from, m); err != nil {
		h.errs = append(h.errs, err)
	}
}

func (h *lockedHost) handle(action bisup.Action) {
	h.Lock()
	defer h.Unlock()
	switch m, _ := action.(bisup.Send); m.Type {
	case bisup.IAA:
		h.incoming[m.Destination.Value] = m.Origin
	case bisup.IAM:
		h.receive(b, m.Origin, iaa(m.Origin.Value))
		h.receive(b, m.Origin, anm)
	case bisup.ANM:
		h.answers++
		h.receive(a, h.incoming[m.Destination.Value], rel(16))
	case bisup.REL:
		h.receive(b, m.Destination, rlc)
	}
}

func TestAnyGoroutineUnderTheHostsLock(t *testing.T) { callUnderTheHostsLock(t, false) }

func TestConcurrentHandlersUnderTheHostsLock(t *testing.T) { callUnderTheHostsLock(t, true) }

func callUnderTheHostsLock(t *testing.T, concurrent bool) {
	synctest.Test(t, func(t *testing.T) {
		near, far := transport.Pipe(clock.System)
		scf, err := ssftest.Serve(far, ssftest.Translation{Numbers: map[string][]string{"0120": {ordinary}}, Monitor: true})
		require.NoError(t, err)
		node, err := ssf.New(ssf.Config{Link: near, Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0120"}}})
		require.NoError(t, err)
		require.NoError(t, node.WaitReady(t.Context()))
		h := &lockedHost{fabric: newFabric(), incoming: map[bisup.SID]inap.Optional[bisup.SID]{}}
		h.gateway, err = bisup.New(bisup.Config{
			Node: node, PointCode: 5, Neighbours: map[mtp3.PointCode][]bisup.VPC{a: {{VPCI: 1}}, b: {{VPCI: 1}}},
			Select: func(bisup.Setup, *inap.Connect) []mtp3.PointCode { return []mtp3.PointCode{b} }, Resources: h, Handler: h.handle,
			Concurrent: concurrent,
		})
		require.NoError(t, err)

		for n := range bisup.VCI(200) {
			go func() {
				h.Lock()
				defer h.Unlock()
				m := iam(freephone)
				m.Origin, m.Channel = sid(bisup.SID(n)), channel(1, n)
				h.receive(a, m.Destination, m)
				h.gateway.Stats()
			}()
		}
		synctest.Wait()
		assert.Equal(t, 200, h.answers)
		assert.Empty(t, h.errs)
		assert.Empty(t, h.taken)
		assert.Zero(t, h.gateway.Stats())
		assert.NoError(t, node.Close())
		assert.NoError(t, scf.Close())
	})
}
