package ssf

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// Stats is a node's counters, since it started, and its gauges.
type Stats struct {
	// Calls counts the calls begun, with or without a service, and the dialogues
	// that SCFs opened.
	Calls uint64
	// Dialogues counts those opened, of which OpenDialogues are open now.
	Dialogues     uint64
	OpenDialogues int
	// Outcomes counts how each request for a service ended: under NoFault if
	// normally. It includes those that never opened a dialogue.
	Outcomes map[Fault]uint64
	// TimerExpiries counts by the timer's name, such as "Tssf".
	TimerExpiries map[string]uint64

	// BadMessages were faulty as TCAP, and BadComponents as INAP.
	BadMessages, BadComponents uint64
	// StrayMessages were for no dialogue: most are late replies.
	StrayMessages uint64
	// RefusedOperations were sound, but not possible at that point of the call.
	RefusedOperations uint64
	// RefusedHooks returned an error.
	RefusedHooks uint64
	// Panics counts those of the host's handlers and tracers.
	Panics uint64
	// Audited counts what the audit has cleared away.
	Audited uint64
	// LostServices and Unreported count the actions of those names.
	LostServices, Unreported uint64
	// WaitingDialogues have a report that waits for a way to its SCF.
	WaitingDialogues int

	SCFs []SCFStats
	SCCP sccp.Stats
	// M3UA is zero if the link is of another kind.
	M3UA m3ua.Stats
}

// SCFStats is the state of one SCF.
type SCFStats struct {
	Name    string
	Servers []ServerStats
	// Latency is the time from each request for instructions to its answer.
	Latency Histogram
	// Failures are this SCF's share of Stats.Outcomes, with their reasons.
	Failures []FailureCount
	// Services has the figures by service key, in its order.
	Services []ServiceStats
	// Refusals counts the SCF's operations that the node has refused, by a
	// Reason's Code, which names the operation and the field.
	Refusals map[string]uint64
}

// FailureCount is how many requests for a service have ended in one way.
type FailureCount struct {
	Fault Fault
	// Reason is a Reason's Code, such as "missingCustomerRecord", or empty.
	Reason string
	Count  uint64
}

// ServerStats is the state of one server.
type ServerStats struct {
	Address sccp.Address
	mtp3.Status
	// Shed is the share of new dialogues that congestion has it refuse.
	Shed float64
	// Avoided tells that it has seemed dead, and gets only trial calls while
	// another server is to be had.
	Avoided bool
	// Waiting counts the new dialogues that it has yet to answer.
	Waiting int
	// Overloaded tells that calls have lately been refused for want of its
	// capacity. Capacity is then how many it answers in a second.
	Overloaded bool
	Capacity   float64
}

// Histogram is a distribution of times.
type Histogram struct {
	Count uint64
	Sum   time.Duration
	// AtMost counts the times up to each of a few bounds.
	AtMost map[time.Duration]uint64
}

type counters struct {
	calls, dialogues                          atomic.Uint64
	badMessages, badComponents, strayMessages atomic.Uint64
	refusedOperations, refusedHooks           atomic.Uint64
	panics, audited                           atomic.Uint64
	lostServices, unreported                  atomic.Uint64
	untold                                    atomic.Uint64 // dialogues whose last message Close could not send
	waiting                                   atomic.Int64
	outcomes                                  [cpb.FaultFiltered + 1]atomic.Uint64
	expiries                                  [cpb.DeliveryTimer + 1]atomic.Uint64
}

// Stats returns the node's counters and gauges.
func (n *Node) Stats() Stats {
	c := &n.counters
	stats := Stats{
		Calls: c.calls.Load(), Dialogues: c.dialogues.Load(), OpenDialogues: n.dialogues.Len(),
		Outcomes: map[Fault]uint64{}, TimerExpiries: map[string]uint64{},
		BadMessages: c.badMessages.Load(), BadComponents: c.badComponents.Load(), StrayMessages: c.strayMessages.Load(),
		RefusedOperations: c.refusedOperations.Load(), RefusedHooks: c.refusedHooks.Load(),
		Panics: c.panics.Load(), Audited: c.audited.Load(), SCCP: n.endpoint.Stats(),
		LostServices: c.lostServices.Load(), Unreported: c.unreported.Load(), WaitingDialogues: int(c.waiting.Load()),
	}
	stats.M3UA, _ = transport.Stats(n.config.Link)
	for fault := range c.outcomes {
		stats.Outcomes[Fault(fault)] = c.outcomes[fault].Load()
	}
	for timer := cpb.Tssf; int(timer) < len(c.expiries); timer++ {
		stats.TimerExpiries[timer.String()] = c.expiries[timer].Load()
	}
	for _, s := range n.scfs {
		stats.SCFs = append(stats.SCFs, s.stats(n.endpoint, n.instant(n.clock.Now())))
	}
	slices.SortFunc(stats.SCFs, func(a, b SCFStats) int { return cmp.Compare(a.Name, b.Name) })
	return stats
}

func (s *scf) stats(network *sccp.Endpoint, now cpb.Instant) SCFStats {
	stats := SCFStats{Name: s.name, Latency: s.latency.read(), Refusals: s.refusals.read(), Services: s.services.read()}
	for failure, n := range s.failures.read() {
		failure.Count = n
		stats.Failures = append(stats.Failures, failure)
	}
	slices.SortFunc(stats.Failures, func(a, b FailureCount) int {
		return cmp.Or(cmp.Compare(a.Fault, b.Fault), cmp.Compare(a.Reason, b.Reason))
	})
	for _, v := range s.servers() {
		server := ServerStats{
			Address: v.Address, Status: network.Status(v.Address),
			Shed: float64(v.throttle.step.Load()) / throttleSteps, Avoided: v.health.avoided(),
		}
		server.Waiting, server.Overloaded, server.Capacity = v.capacity.read(now)
		stats.Servers = append(stats.Servers, server)
	}
	return stats
}

// tally counts by keys that are not known beforehand.
type tally[K comparable] struct {
	mu     sync.Mutex
	counts map[K]uint64
}

func (t *tally[K]) add(key K) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.counts == nil {
		t.counts = map[K]uint64{}
	}
	t.counts[key]++
}

func (t *tally[K]) read() map[K]uint64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return maps.Clone(t.counts)
}

var latencyBounds = [...]time.Duration{
	time.Millisecond, 2500 * time.Microsecond, 5 * time.Millisecond, 10 * time.Millisecond, 25 * time.Millisecond,
	50 * time.Millisecond, 100 * time.Millisecond, 250 * time.Millisecond, 500 * time.Millisecond,
	time.Second, 2500 * time.Millisecond, 5 * time.Second,
}

type histogram struct {
	buckets [len(latencyBounds) + 1]atomic.Uint64
	sum     atomic.Int64
}

func (h *histogram) observe(d time.Duration) {
	i, _ := slices.BinarySearch(latencyBounds[:], d)
	h.buckets[i].Add(1)
	h.sum.Add(int64(d))
}

func (h *histogram) read() Histogram {
	out := Histogram{Sum: time.Duration(h.sum.Load()), AtMost: map[time.Duration]uint64{}}
	for i := range h.buckets {
		if out.Count += h.buckets[i].Load(); i < len(latencyBounds) {
			out.AtMost[latencyBounds[i]] = out.Count
		}
	}
	return out
}
