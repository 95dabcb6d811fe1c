package ssf_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

const tssf = 5 * time.Second

// slowLink puts a queue before its user, who then serves so many messages a
// second, in order, from some distance.
type slowLink struct {
	mtp3.Link
	mtp3.User
	clock     *clock.Virtual
	perSecond int // zero is without limit
	distance  func() time.Duration
	busyUntil time.Time
}

func (l *slowLink) Start(user mtp3.User) error {
	l.User = user
	return l.Link.Start(l)
}

func (l *slowLink) Receive(p mtp3.Packet) {
	now := l.clock.Now()
	if l.busyUntil.Before(now) {
		l.busyUntil = now
	}
	if l.perSecond > 0 {
		l.busyUntil = l.busyUntil.Add(time.Second / time.Duration(l.perSecond))
	}
	p.Data = slices.Clone(p.Data)
	l.clock.AfterFunc(l.busyUntil.Sub(now)+l.distance(), func() { l.User.Receive(p) })
}

func always(d time.Duration) func() time.Duration { return func() time.Duration { return d } }

// loadLab is a node with default settings, and a freephone SCF behind a slowLink.
type loadLab struct {
	*slowLink
	node *ssf.Node
}

func newLoadLab(t *testing.T, config ssf.Config, perSecond int, distance time.Duration) *loadLab {
	virtual := clock.NewVirtual(time.Unix(0, 0))
	near, far := transport.Pipe(virtual)
	l := &loadLab{slowLink: &slowLink{Link: far, clock: virtual, perSecond: perSecond, distance: always(distance)}}
	config.Link, config.Clock, config.Logger, config.Triggers = near, virtual, quiet, freephone
	var err error
	l.node, err = ssf.New(config)
	require.NoError(t, err)
	server, err := scf.New(scf.Config{Link: l.slowLink, Clock: virtual, Service: &scf.Translation{
		Numbers: scf.Numbers{"": {office}}, Ignore: []string{ignored},
	}})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, errors.Join(l.node.Close(), server.Close())) })
	return l
}

const ignored = "0120999999"

// outcomes counts the first actions of some calls. It is complete once they have come.
type outcomes struct {
	offered, routed, refusedAtOnce int
	priority, priorityRouted       int
}

// offer places calls evenly, of which each fiftieth has priority.
func (l *loadLab) offer(perSecond int, d time.Duration) *outcomes {
	o := new(outcomes)
	for n := range int(float64(perSecond) * d.Seconds()) {
		setup, placed := freeCall, l.clock.Now()
		if setup.Priority = n%50 == 49; setup.Priority {
			o.priority++
		}
		o.offered++
		l.node.Originate(setup, func(_ *ssf.Call, action ssf.Action) {
			switch a := action.(type) {
			case ssf.Route:
				if o.routed++; setup.Priority {
					o.priorityRouted++
				}
			case ssf.Release:
				if a.Fault == ssf.FaultOverload && l.clock.Now().Equal(placed) {
					o.refusedAtOnce++
				}
			}
		})
		l.clock.Advance(time.Second / time.Duration(perSecond))
	}
	return o
}

func TestTenTimesTheCapacity(t *testing.T) {
	for _, tc := range []struct {
		capacity int
		distance time.Duration
		before   int // calls a second before the overload
		limits   ssf.Limits
	}{
		{capacity: 300},
		{capacity: 300, before: 200, limits: ssf.Limits{Dialogues: 3000}},
		{capacity: 100, distance: 200 * time.Millisecond, before: 5},
		{capacity: 10},
	} {
		t.Run(fmt.Sprintf("%+v", tc), func(t *testing.T) {
			const seconds = 15
			l := newLoadLab(t, ssf.Config{Limits: tc.limits}, tc.capacity, tc.distance)
			l.offer(tc.before, 3*time.Second)
			load := l.offer(10*tc.capacity, seconds*time.Second)
			routedMeanwhile, server := load.routed, l.node.Stats().SCFs[0].Servers[0]
			after := l.offer(tc.capacity/2, 2*tssf)
			whole := l.offer(tc.capacity/2, tssf)
			l.clock.Advance(tssf)
			t.Logf("routed %d a second, and %d of %d priority calls; %d refused in the two Tssf after",
				routedMeanwhile/seconds, load.priorityRouted, load.priority, after.offered-after.routed)

			assert.GreaterOrEqual(t, routedMeanwhile, tc.capacity*seconds*95/100)
			assert.Equal(t, load.priority, load.priorityRouted)
			assert.Equal(t, load.offered, load.routed+load.refusedAtOnce, "no call waits in vain")
			assert.Equal(t, whole.offered, whole.routed)
			assert.True(t, server.Overloaded)
			assert.InEpsilon(t, tc.capacity, server.Capacity, 0.1)
			assert.InEpsilon(t, 1.3*float64(tc.capacity), server.Waiting, 0.25)
			assert.Equal(t, ssf.ServerStats{Address: at(2), Status: mtp3.Status{Available: true}}, l.node.Stats().SCFs[0].Servers[0])
		})
	}
}

func TestOverloadThatComesSlowly(t *testing.T) {
	l := newLoadLab(t, ssf.Config{}, 300, 0)
	load := l.offer(320, 90*time.Second)
	l.clock.Advance(tssf)
	assert.Equal(t, load.offered, load.routed+load.refusedAtOnce)
	assert.Greater(t, load.routed, 300*90)
}

// The first burst alone is more than the SCF can work off within Tssf.
func TestServiceReturnsFromACollapse(t *testing.T) {
	l := newLoadLab(t, ssf.Config{}, 100, 0)
	for range 1500 {
		l.node.Originate(freeCall, func(*ssf.Call, ssf.Action) {})
	}
	l.offer(1000, 20*time.Second)
	load := l.offer(1000, 10*time.Second)
	l.clock.Advance(tssf)
	assert.Greater(t, load.routed, 100*10*9/10)
}

func TestCapacityIsFollowedAsItChanges(t *testing.T) {
	l := newLoadLab(t, ssf.Config{}, 200, 0)
	l.offer(1000, tssf)
	for _, capacity := range []int{100, 500} {
		l.perSecond = capacity
		l.offer(1000, tssf)
		load := l.offer(1000, tssf)
		assert.InEpsilon(t, capacity, l.node.Stats().SCFs[0].Servers[0].Capacity, 0.05)
		l.offer(1000, 2*time.Second)
		assert.Equal(t, load.offered, load.routed+load.refusedAtOnce)
	}
}

func TestHealthySCFIsNotThrottled(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high time.Duration) func() time.Duration {
		return func() time.Duration { return low + time.Duration(random.Int64N(int64(high-low))) }
	}
	for name, prepare := range map[string]func(*loadLab){
		"from cold":          func(*loadLab) {},
		"after a quiet time": func(l *loadLab) { l.offer(10, 3*time.Second) },
		"with jitter": func(l *loadLab) {
			l.distance = between(100*time.Millisecond, 300*time.Millisecond)
			l.offer(20, 3*time.Second)
		},
		"slower under load": func(l *loadLab) {
			l.distance = always(time.Millisecond)
			l.offer(10, time.Second)
			l.distance = always(200 * time.Millisecond)
		},
		"slower than it was": func(l *loadLab) {
			l.distance = always(time.Millisecond)
			l.offer(10, time.Second)
			l.distance = always(200 * time.Millisecond)
			l.offer(20, 3*time.Second)
		},
		"very slow, but sure": func(l *loadLab) { l.distance = always(3 * time.Second) },
	} {
		t.Run(name, func(t *testing.T) {
			l := newLoadLab(t, ssf.Config{}, 0, 200*time.Millisecond)
			prepare(l)
			load := l.offer(10_000, 1200*time.Millisecond)
			l.clock.Advance(tssf)
			assert.Equal(t, load.offered, load.routed)
		})
	}
}

func TestTimeOutsOfOneServiceDoNotThrottleAnother(t *testing.T) {
	l := newLoadLab(t, ssf.Config{}, 0, 10*time.Millisecond)
	for range 20 {
		unanswered := freeCall
		unanswered.To.Digits = ignored
		for range 10 {
			l.node.Originate(unanswered, func(*ssf.Call, ssf.Action) {})
		}
		load := l.offer(20, time.Second/2)
		require.Equal(t, load.offered, load.routed)
	}
}

func TestSCFThatHasBecomeSlowGetsItsCallsBack(t *testing.T) {
	l := newLoadLab(t, ssf.Config{}, 0, time.Millisecond)
	l.offer(200, time.Second)
	l.distance = always(2500 * time.Millisecond)
	l.offer(200, 3*tssf)
	load := l.offer(200, tssf)
	l.clock.Advance(tssf)
	assert.Equal(t, load.offered, load.routed)
}

func TestCallsDoNotQueueForADeadSCF(t *testing.T) {
	l := newLoadLab(t, ssf.Config{}, 0, time.Hour)
	l.offer(100, tssf+time.Second)
	load := l.offer(100, 2*tssf)
	assert.Greater(t, load.refusedAtOnce, 950)
	l.distance = always(time.Millisecond)
	l.offer(100, tssf)
	load = l.offer(100, time.Second)
	assert.Equal(t, load.offered, load.routed)
}

// heldLink keeps what is sent, as a full queue does.
type heldLink struct {
	directLink
	held []mtp3.Packet
}

func (l *heldLink) Send(p mtp3.Packet) error {
	l.held = append(l.held, p)
	return nil
}

func TestInitialDPOfAFailedCallIsWithdrawn(t *testing.T) {
	link, virtual := new(heldLink), clock.NewVirtual(time.Unix(0, 0))
	node, err := ssf.New(ssf.Config{Link: link, Clock: virtual, Logger: quiet, Triggers: freephone})
	require.NoError(t, err)
	withdrawn := func() (all []bool) {
		for _, p := range link.held {
			all = append(all, p.Withdrawn.Load())
		}
		return all
	}
	node.Originate(freeCall, func(*ssf.Call, ssf.Action) {})
	virtual.Advance(time.Second)
	abandoned := node.Originate(freeCall, func(*ssf.Call, ssf.Action) {})
	node.Originate(freeCall, func(*ssf.Call, ssf.Action) {})
	require.NoError(t, abandoned.Released(1, 16))
	assert.Equal(t, []bool{false, true, false}, withdrawn())
	virtual.Advance(tssf - time.Second)
	assert.Equal(t, []bool{true, true, false}, withdrawn())
	require.NoError(t, node.Close())
	assert.Equal(t, []bool{true, true, true}, withdrawn())
	assert.Zero(t, node.Stats().SCFs[0].Servers[0].Waiting)
}
