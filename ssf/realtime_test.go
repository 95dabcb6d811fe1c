package ssf_test

import (
	"io"
	"math/rand/v2"
	"net"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
)

// These tests need real sockets or real threads, and so real time. They wait
// for events, never for a length of time.

// tally is a host that hangs up as soon as it is told to route.
type tally struct {
	mu       sync.Mutex
	outcomes map[ssf.Fault]int // NoFault: routed
	open     sync.WaitGroup
	placed   int
}

func (h *tally) place(node *ssf.Node, n int) {
	for range n {
		h.open.Add(1)
		h.placed++
		node.Originate(freeCall, h.handle)
	}
}

func (h *tally) handle(call *ssf.Call, action ssf.Action) {
	switch a := action.(type) {
	case ssf.Route:
		h.count(a.Fault)
		_, _ = call.Answered(a.Leg)
		_ = call.Released(1, inap.CauseNormalClearing)
	case ssf.Release:
		if a.Leg == 1 {
			h.count(a.Fault)
		}
	case ssf.Done:
		h.open.Done()
	}
}

func (h *tally) count(fault ssf.Fault) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.outcomes == nil {
		h.outcomes = map[ssf.Fault]int{}
	}
	h.outcomes[fault]++
}

// settle waits for every call's Done, checks that each had one outcome, and
// takes the counts.
func (h *tally) settle(t *testing.T) map[ssf.Fault]int {
	t.Helper()
	done := make(chan struct{})
	go func() { h.open.Wait(); close(done) }()
	receive(t, done)
	outcomes, total := h.outcomes, 0
	for _, n := range outcomes {
		total += n
	}
	require.Equal(t, h.placed, total, "%v", outcomes)
	h.outcomes, h.placed = nil, 0
	return outcomes
}

func liveHeap() int64 {
	runtime.GC()
	runtime.GC() // the second empties the pools
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

// overTCP runs body on a node that dials url, and checks that it leaves no
// dialogue, goroutine or memory behind.
func overTCP(t *testing.T, url string, tune func(*m3ua.Config, *ssf.Config), body func(*ssf.Node)) {
	t.Helper()
	others, heap := goleak.IgnoreCurrent(), liveHeap()
	linkConfig, err := m3ua.ParseURL(url)
	require.NoError(t, err)
	config := ssf.Config{Triggers: freephone, Logger: quiet, Timers: ssf.Timers{Tssf: 50 * time.Millisecond}}
	tune(&linkConfig, &config)
	link, err := m3ua.Dial(linkConfig)
	require.NoError(t, err)
	config.Link = link
	node, err := ssf.New(config)
	require.NoError(t, err)

	body(node)

	assert.Zero(t, node.Stats().OpenDialogues)
	assert.Less(t, liveHeap()-heap, int64(4<<20), "bytes that the node still holds")
	require.NoError(t, node.Close())
	goleak.VerifyNone(t, others)
}

// sulkingPeer brings one association up, as RFC 4666 §5.1.1.1 has it, and then
// does what sulk says. It serves no other.
func sulkingPeer(t *testing.T, sulk func(net.Conn)) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	var peer sync.WaitGroup
	ended := t.Context().Done()
	t.Cleanup(func() { _ = listener.Close(); peer.Wait() })
	peer.Go(func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer conn.Close()   //nolint:errcheck // the test is over
		_ = listener.Close() // the node's next attempts are refused
		for _, ack := range []string{"\x01\x00\x03\x04\x00\x00\x00\x08", "\x01\x00\x04\x03\x00\x00\x00\x08"} {
			var header [8]byte
			_, _ = io.ReadFull(conn, header[:])
			_, _ = io.CopyN(io.Discard, conn, int64(header[7])-8)
			_, _ = io.WriteString(conn, ack)
		}
		sulk(conn)
		<-ended
	})
	return "tcp://" + listener.Addr().String()
}

// untilUnreachable offers calls in batches until the node has given the link up.
func untilUnreachable(t *testing.T, node *ssf.Node, batch int) (all map[ssf.Fault]int) {
	t.Helper()
	all = map[ssf.Fault]int{}
	for ctx := bounded(t); all[ssf.FaultUnreachable] == 0; {
		require.NoError(t, ctx.Err(), "%v", all)
		var host tally
		host.place(node, batch)
		for fault, n := range host.settle(t) {
			all[fault] += n
		}
	}
	return all
}

func TestLinkThatNeverComesUp(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0") // it never accepts
	require.NoError(t, err)
	defer listener.Close() //nolint:errcheck // the test is over
	overTCP(t, "tcp://"+listener.Addr().String(), func(*m3ua.Config, *ssf.Config) {}, func(node *ssf.Node) {
		var host tally
		host.place(node, 20_000)
		require.Equal(t, map[ssf.Fault]int{ssf.FaultUnreachable: 20_000}, host.settle(t))
	})
}

func TestPeerThatStopsReading(t *testing.T) {
	url := sulkingPeer(t, func(conn net.Conn) { _ = conn.(*net.TCPConn).SetReadBuffer(1) })
	overTCP(t, url, func(link *m3ua.Config, _ *ssf.Config) {
		link.QueueLimit, link.WriteTimeout, link.Heartbeat = 256<<10, 300*time.Millisecond, -1
	}, func(node *ssf.Node) {
		require.NoError(t, node.WaitReady(bounded(t)))
		outcomes := untilUnreachable(t, node, 5000)
		assert.Positive(t, outcomes[ssf.FaultTimeout], "those that were sent")
		assert.Positive(t, outcomes[ssf.FaultOverload], "those that the queue refused")
		assert.Zero(t, outcomes[ssf.NoFault])
	})
}

func TestPeerThatGoesSilent(t *testing.T) {
	url := sulkingPeer(t, func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) })
	overTCP(t, url, func(link *m3ua.Config, _ *ssf.Config) { link.Heartbeat = 500 * time.Millisecond }, func(node *ssf.Node) {
		require.NoError(t, node.WaitReady(bounded(t)))
		outcomes := untilUnreachable(t, node, 200)
		assert.Positive(t, outcomes[ssf.FaultTimeout], "until the heartbeat notices")
		assert.Zero(t, outcomes[ssf.NoFault])
	})
}

func TestFiveTimesTheConfiguredRate(t *testing.T) {
	const rate = 1000
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	require.NoError(t, err)
	server, err := ssftest.Serve(listener, ssftest.Translation{Numbers: map[string][]string{"": {office}}, Monitor: true})
	require.NoError(t, err)
	defer server.Close() //nolint:errcheck // the test is over
	overTCP(t, listener.URL(), func(_ *m3ua.Config, config *ssf.Config) {
		config.Limits.DialogueRate, config.Timers.Tssf = rate, patience
	}, func(node *ssf.Node) {
		require.NoError(t, node.WaitReady(bounded(t)))
		var host tally
		start, tick := time.Now(), time.NewTicker(10*time.Millisecond)
		defer tick.Stop()
		for range tick.C {
			elapsed := time.Since(start)
			if host.place(node, int(5*rate*elapsed.Seconds())-host.placed); elapsed > time.Second {
				break
			}
		}
		allowed := rate*time.Since(start).Seconds() + rate/10
		outcomes := host.settle(t)
		assert.Len(t, outcomes, 2, "%v", outcomes)
		assert.Positive(t, outcomes[ssf.FaultOverload])
		assert.LessOrEqual(t, float64(outcomes[ssf.NoFault]), allowed)
	})
}

func TestSlowHandlerDelaysOnlyItsCall(t *testing.T) {
	link, far := transport.Pipe(nil)
	server, err := ssftest.Serve(far, ssftest.Translation{Numbers: map[string][]string{"": {office}}})
	require.NoError(t, err)
	node, err := ssf.New(ssf.Config{Link: link, Triggers: freephone, Timers: ssf.Timers{Tssf: patience}})
	require.NoError(t, err)

	const slow = 200
	stuck, free := make(chan struct{}, slow), make(chan struct{})
	for range slow {
		node.Originate(freeCall, func(*ssf.Call, ssf.Action) { stuck <- struct{}{}; <-free })
	}
	for range slow {
		receive(t, stuck)
	}
	var host tally
	host.place(node, 100)
	require.Equal(t, map[ssf.Fault]int{ssf.NoFault: 100}, host.settle(t))
	close(free)
	require.NoError(t, node.Close())
	require.NoError(t, server.Close())
}

// lockingHost has one lock, which it holds around every hook and takes in every
// action.
type lockingHost struct {
	mu     sync.Mutex
	random *rand.Rand
	live   map[*ssf.Call]bool
	open   sync.WaitGroup
}

func (h *lockingHost) handle(call *ssf.Call, action ssf.Action) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if _, done := action.(ssf.Done); done {
		delete(h.live, call)
		h.open.Done()
		return
	}
	h.poke(call)
}

// poke calls a hook at random. Many are refused, which is part of the test.
func (h *lockingHost) poke(call *ssf.Call) {
	switch leg := inap.LegID(1 + h.random.IntN(2)); h.random.IntN(8) {
	case 0, 1:
		_ = call.Alerting(2)
	case 2, 3:
		_, _ = call.Answered(2)
	case 4:
		_ = call.Released(leg, inap.CauseUserBusy)
	case 5:
		_ = call.Failed(leg, inap.CauseTemporaryFailure) // our end aborts
	default:
		call.Snapshot()
	}
}

func TestHostWithItsOwnLockNeverDeadlocks(t *testing.T) {
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	require.NoError(t, err)
	translation := &scf.Translation{Numbers: scf.Numbers{"": {office, branch}}, Monitor: true}
	var turn, aborts atomic.Uint32
	server, err := scf.New(scf.Config{Link: listener, Service: scf.ServiceFunc(func(d *scf.Dialogue, m *scf.Message) {
		switch turn.Add(1) % 5 {
		case 0: // silence, so that timers fire
		case 1:
			if d.Abort() == nil {
				aborts.Add(1)
			}
		default:
			translation.Receive(d, m)
		}
	})})
	require.NoError(t, err)
	defer server.Close() //nolint:errcheck // the test is over

	overTCP(t, listener.URL(), func(_ *m3ua.Config, config *ssf.Config) {
		config.Timers.Tack, config.Timers.Audit = 2*time.Millisecond, 20*time.Millisecond
	}, func(node *ssf.Node) {
		require.NoError(t, node.WaitReady(bounded(t)))
		host := &lockingHost{random: rand.New(rand.NewPCG(1, 2)), live: map[*ssf.Call]bool{}}
		var callers sync.WaitGroup
		for range 8 {
			callers.Go(func() { host.run(t, node) })
		}
		finished := make(chan struct{})
		go func() { callers.Wait(); host.open.Wait(); close(finished) }()
		receive(t, finished)

		stats := node.Stats()
		assert.Positive(t, stats.TimerExpiries["Tssf"])
		assert.Positive(t, aborts.Load())
		assert.Positive(t, stats.Outcomes[ssf.FaultAborted])
		assert.Zero(t, stats.Panics)
	})
}

// run keeps a few calls going, and pokes them until they have all ended.
func (h *lockingHost) run(t *testing.T, node *ssf.Node) {
	tick := time.NewTicker(time.Millisecond)
	defer tick.Stop()
	for placed, busy := 0, true; busy; <-tick.C {
		h.mu.Lock()
		if placed < 150 {
			placed++
			h.open.Add(1)
			h.live[node.Originate(freeCall, h.handle)] = true
			assert.NoError(t, node.SetTriggers(freephone)) //nolint:testifylint // require would exit with the lock held
		}
		for call := range h.live {
			if len(call.Snapshot().Timers) == 0 || h.random.IntN(20) == 0 {
				h.poke(call)
			}
			break
		}
		busy = placed < 150 || len(h.live) > 0
		h.mu.Unlock()
	}
}
