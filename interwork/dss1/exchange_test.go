package dss1_test

import (
	"log/slog"
	"strconv"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/dss1"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
)

func TestNewNamesTheBadField(t *testing.T) {
	node := ssftest.New(t, ssf.Config{}).Node
	for want, spoil := range map[string]option{
		"Node: missing":            func(_ *ssf.Config, x *dss1.Config) { x.Node = nil },
		"Accesses: missing":        func(_ *ssf.Config, x *dss1.Config) { x.Accesses = nil },
		"Handler: missing":         func(_ *ssf.Config, x *dss1.Config) { x.Handler = nil },
		"QueueLength: not":         func(_ *ssf.Config, x *dss1.Config) { x.QueueLength = 6 },
		"MaxCalls: negative":       func(_ *ssf.Config, x *dss1.Config) { x.MaxCalls = -1 },
		"Timers.TRetention: less":  func(_ *ssf.Config, x *dss1.Config) { x.Timers.TRetention = 14 * time.Second },
		"Accesses[1].Channels":     channels(a, 31),
		"Accesses[1].RecallMode":   withAccess(a, func(a *dss1.Access) { a.RecallMode = 2 }),
		"Accesses[1].Lines: miss":  withAccess(a, func(a *dss1.Access) { a.Lines = nil }),
		"Accesses[1].Lines[0]: no": withLine(a, func(l *dss1.Line) { l.MaxWaiting = -1 }),
		"Accesses[1].Lines[1]: th": withAccess(a, func(a *dss1.Access) { a.Lines = append(a.Lines, a.Lines[0]) }),
	} {
		config := dss1.Config{
			Node: node, Handler: func(dss1.Action) {},
			Accesses: map[dss1.AccessID]dss1.Access{a: {Channels: 2, Lines: []dss1.Line{{Number: numberA}}}},
		}
		spoil(nil, &config)
		_, err := dss1.New(config)
		assert.ErrorContains(t, err, want)
	}
}

func TestRefusedInputs(t *testing.T) {
	r := newRig(t)
	r.activated()
	r.arrives(1)
	r.queues(2)
	r.take()
	require.ErrorIs(t, r.Receive(7, dss1.Message{}), dss1.ErrUnknownAccess)
	require.ErrorIs(t, r.Signal(dss1.Signal{Kind: dss1.SignalRelease, Link: out(9)}), dss1.ErrUnknownLink)
	for _, s := range []dss1.Signal{
		{Kind: dss1.SignalSetup, Link: in(1)}, {Kind: dss1.SignalSetup, Link: out(9)},
		{Kind: dss1.SignalRequest, Link: dss1.Link{Incoming: true}}, {Kind: dss1.SignalAnswer, Link: in(1)},
		{Kind: dss1.SignalFree, Link: in(2)}, {Kind: dss1.SignalAccept, Link: requestLink}, {Link: in(1)},
	} {
		require.ErrorIs(t, r.Signal(s), dss1.ErrBadSignal)
	}
	r.expect()

	stray, waiting := dss1.Message{Type: dss1.Release, Call: own(9)}, 0
	for r.Receive(a, stray) == nil && waiting < 1<<17 {
		waiting++
	}
	assert.Equal(t, 1<<16, waiting)
	require.ErrorIs(t, r.Receive(a, stray), dss1.ErrOverload)
	r.Advance(0)
	require.NoError(t, r.Receive(a, stray))
}

func TestCallReferencesRunOut(t *testing.T) {
	r := newRig(t, withLine(b, func(l *dss1.Line) { l.MaxWaiting = 200 }))
	r.arrives(1)
	r.says(b, dss1.Connect, offer(1))
	for n := range uint64(126) {
		r.arrives(n + 2)
	}
	r.take()
	r.arrives(200)
	r.sends(b, dss1.Message{Type: dss1.ReleaseComplete, Call: offer(5), Cause: cause(21)})
	r.arrives(201)
	r.dials(b, 1, remote)
	r.expect("in200"+busy, "in5 release #21", "B SETUP offer5 no-channel", "B RELEASE COMPLETE own1 #42")
}

func TestClose(t *testing.T) {
	r := newRig(t)
	r.requests(basic("", remote))
	r.arrives(1)
	r.queues(2)
	r.take()
	r.Close()
	r.Close()
	var got []string
	for _, action := range r.take() {
		got = append(got, describe(action))
	}
	assert.ElementsMatch(t, []string{
		erased(0), cancelled, "A FACILITY EraseCallLinkageID linkage=1", "B RELEASE COMPLETE offer1 #41", "in1 release #41", "in2 cancel",
	}, got)
	require.ErrorIs(t, r.Signal(dss1.Signal{}), dss1.ErrClosed)
	r.idle()
}

func TestAPanicLosesNoAction(t *testing.T) {
	r := newRig(t, func(_ *ssf.Config, x *dss1.Config) {
		record := x.Handler
		x.Handler, x.Logger = func(action dss1.Action) { record(action); panic("host") }, slog.New(slog.DiscardHandler)
	})
	r.dials(a, 1, numberB)
	r.expect("A CALL PROCEEDING own1 B1", "B SETUP offer1 B1")
}

// lockedHost does everything under one lock, and plays the terminals from inside
// its actions.
type lockedHost struct {
	sync.Mutex
	exchange *dss1.Exchange
	answers  int
	errs     []error
}

func (h *lockedHost) check(err error) {
	if err != nil {
		h.errs = append(h.errs, err)
	}
}

func (h *lockedHost) handle(action dss1.Action) {
	h.Lock()
	defer h.Unlock()
	switch o := action.(type) {
	case dss1.Signal:
		h.check(h.exchange.Signal(o.Across()))
	case dss1.Send:
		if o.Type == dss1.Connect {
			h.answers++
		}
		if reply, ok := map[dss1.Type]dss1.Type{
			dss1.Setup: dss1.Connect, dss1.Connect: dss1.Disconnect, dss1.Disconnect: dss1.Release, dss1.Release: dss1.ReleaseComplete,
		}[o.Type]; ok {
			h.check(h.exchange.Receive(o.Access, dss1.Message{Type: reply, Call: o.Call, Cause: cause(16)}))
		}
	}
}

func TestAnyGoroutineUnderTheHostsLock(t *testing.T) { callUnderTheHostsLock(t, false) }

func TestConcurrentHandlersUnderTheHostsLock(t *testing.T) { callUnderTheHostsLock(t, true) }

func callUnderTheHostsLock(t *testing.T, concurrent bool) {
	synctest.Test(t, func(t *testing.T) {
		near, far := transport.Pipe(clock.System)
		scf, err := ssftest.Serve(far, ssftest.Translation{Numbers: map[string][]string{"0120": {"1000"}}, Monitor: true})
		require.NoError(t, err)
		node, err := ssf.New(ssf.Config{Link: near, Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0120"}}})
		require.NoError(t, err)
		require.NoError(t, node.WaitReady(t.Context()))
		accesses := map[dss1.AccessID]dss1.Access{}
		for n := range 31 {
			accesses[dss1.AccessID(n)] = dss1.Access{Channels: 30, Lines: []dss1.Line{{Number: strconv.Itoa(1000 + n)}}}
		}
		h := &lockedHost{}
		h.exchange, err = dss1.New(dss1.Config{Node: node, Accesses: accesses, Handler: h.handle, Concurrent: concurrent})
		require.NoError(t, err)

		for n := range dss1.AccessID(30) {
			go func() {
				h.Lock()
				defer h.Unlock()
				h.check(h.exchange.Receive(n+1, dss1.Message{Type: dss1.Setup, Call: own(1), BasicCall: basic("", "0120123456")}))
			}()
		}
		synctest.Wait()
		assert.Equal(t, 30, h.answers)
		assert.Empty(t, h.errs)
		assert.Zero(t, h.exchange.Stats())
		assert.NoError(t, node.Close())
		assert.NoError(t, scf.Close())
	})
}
