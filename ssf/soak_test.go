package ssf_test

import (
	"flag"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

var (
	soakCalls = flag.Int("soak.calls", 10_000, "how many calls TestSoak places")
	soakSeed  = flag.Uint64("soak.seed", 1, "the seed of TestSoak")
)

// soak is a node of every profile, on a bad network, in virtual time.
type soak struct {
	t      *testing.T
	random *rand.Rand
	clock  *clock.Virtual
	node   *ssf.Node
	config ssf.Config
	near   *transport.PipeEnd
	far    *badLink
	slow   *slowLink
	server *scf.Server

	open     int
	outcomes map[string]int
	books
	// orderly is a network that fails only in ways that the node is told of.
	orderly bool
}

func (s *soak) chance(percent int) bool { return s.random.IntN(100) < percent }

// later runs f within limit.
func (s *soak) later(limit time.Duration, f func()) {
	s.clock.AfterFunc(time.Duration(s.random.Int64N(int64(limit))), f)
}

// badLink loses, repeats and delays what is sent. It outlives its users, so
// that an SCF can restart on it.
type badLink struct {
	mtp3.Link
	mtp3.User
	soak *soak
	mute bool
}

func (l *badLink) Close() error { return nil }

func (l *badLink) Start(user mtp3.User) error {
	first := l.User == nil
	if l.User, l.mute = user, false; first {
		return l.Link.Start(l)
	}
	return nil
}

func (l *badLink) Send(p mtp3.Packet) error {
	switch fate := l.soak.random.IntN(100); {
	case l.soak.orderly && !l.mute:
	case l.mute, fate < 2:
		return nil
	case fate < 6:
		late := p
		late.Data = slices.Clone(p.Data)
		l.soak.later(8*time.Second, func() { _ = l.Link.Send(late) })
		if fate < 4 {
			return nil
		}
	}
	return l.Link.Send(p)
}

// restartSCF replaces the SCF by one that knows no dialogue.
func (s *soak) restartSCF() {
	if s.server != nil {
		s.far.mute = true
		require.NoError(s.t, s.server.Close())
	}
	config := ssftest.Facing(s.config)
	config.Link, config.Clock, config.Service, config.Trace = s.far, s.clock, scf.ServiceFunc(s.serve), s.bookArrival
	var err error
	s.server, err = scf.New(config)
	require.NoError(s.t, err)
}

// serve answers whatever waits for an answer, with one of its profile's ways.
func (s *soak) serve(d *scf.Dialogue, m *scf.Message) {
	waits := slices.ContainsFunc(m.Components, func(c scf.Component) bool {
		report, ok := c.Argument.(*inap.EventReportBCSM)
		return ok && !report.Notification || c.Result != nil || c.Refusal() ||
			c.Operation == inap.OpInitialDP || c.Operation == inap.OpSpecializedResourceReport
	})
	if !waits {
		return
	}
	ways := waysOf(d.Profile())
	var components []scf.Component
	for _, op := range ways[s.random.IntN(len(ways))] {
		components = append(components, scf.Invoke(op))
	}
	// Not every way suits every state: the node must refuse those that do not.
	_ = d.Transmit(scf.Transmission{Components: components, Misbehave: true})
}

func waysOf(profile *inap.Profile) [][]inap.Argument {
	type way = []inap.Argument
	arm, notify, request, connect := ssftest.Arm, ssftest.Notify, ssftest.Request, ssftest.Connect(office)
	monitor := arm(notify(inap.OAbandon, 1), notify(inap.ODisconnect, 1), notify(inap.ODisconnect, 2))
	ways := []way{{connect}, {monitor, connect}, {monitor, &inap.Continue{}}, {&inap.ReleaseCall{Cause: "\x80\x95"}}}
	resource := inap.TemporaryConnection{Address: inap.National("1234")}
	tone := inap.Interaction{Information: inap.InformationToSend{Tone: &inap.Tone{ID: 1}}, DisconnectAllowed: true}
	if _, ok := profile.Define(inap.OpPlayAnnouncement); ok {
		ways = append(ways,
			way{&inap.ConnectToResource{}, &inap.PlayAnnouncement{Interaction: tone}},
			way{&inap.ConnectToResource{}, &inap.PromptAndCollectUserInformation{Interaction: tone, Collect: inap.CollectedDigits{Minimum: 2, Maximum: 4}}},
			way{grant, monitor, connect}, way{grant, connect},
			way{arm(request(inap.RouteSelectFailure, 2), request(inap.ODisconnect, 2), request(inap.ODisconnect, 1)), grant, connect},
			way{arm(request(inap.RouteSelectFailure, 2), request(inap.ODisconnect, 2)), connect})
	}
	if profile != inap.NTT1998 {
		watch := inap.ChargingEvent{Type: inap.ChargingEventType{Operator: "\x07"}, MonitorMode: inap.NotifyAndContinue, Leg: 2}
		ways = append(ways, way{&inap.RequestNotificationChargingEvent{Events: []inap.ChargingEvent{watch}}, monitor, connect})
		noAnswer := request(inap.ONoAnswer, 2)
		noAnswer.ApplicationTimer = inap.Some[inap.Seconds](5)
		ways = append(ways,
			way{monitor, arm(request(inap.OCalledPartyBusy, 2), noAnswer), connect},
			way{&inap.EstablishTemporaryConnection{TemporaryConnection: resource}})
	}
	if _, ok := profile.Define(inap.OpMoveLeg); ok {
		reserve := &inap.InitiateTemporaryConnections{Connections: []inap.ITCParameters{{NewSegment: 2, TemporaryConnection: resource}}}
		ways = append(ways, way{reserve, monitor, arm(request(inap.OAnswer, 2)), connect}, way{&inap.MoveLeg{Leg: 2, Target: 2}})
	}
	return ways
}

// party is the host of one call. It does at random what real parties do, and
// checks what it is told.
type party struct {
	*soak
	legs    map[inap.LegID]int // the live ones, by how many legs came before
	routes  int
	outcome string
	done    bool

	requests map[ssf.RequestID]bool // the open ApplyCharging operations
	watched  bool
}

func (s *soak) place() {
	p := &party{soak: s, legs: map[inap.LegID]int{1: 0}, requests: map[ssf.RequestID]bool{}}
	number, begin := "012"+string(rune('0'+s.random.IntN(6)))+"123456", s.node.Originate
	if s.chance(10) {
		begin = s.node.Terminate
	}
	s.open++
	call := begin(ssftest.Setup(callerNumber, number), p.handle)
	s.later(90*time.Second, func() { p.hangUp(call, 1, 0, inap.CauseNormalClearing) })
}

func (p *party) has(leg inap.LegID, nth int) bool {
	n, ok := p.legs[leg]
	return ok && n == nth
}

func (p *party) hangUp(call *ssf.Call, leg inap.LegID, nth int, cause inap.Cause) {
	if p.has(leg, nth) && call.Released(leg, cause) == nil {
		delete(p.legs, leg)
		p.settle("abandoned")
	}
}

func (p *party) settle(outcome string) {
	if p.outcome == "" {
		p.outcome = outcome
	}
}

func (p *party) handle(call *ssf.Call, action ssf.Action) {
	require.False(p.t, p.done, "%#v after Done", action)
	p.bill(call, action)
	switch a := action.(type) {
	case ssf.Route:
		require.NotContains(p.t, p.legs, a.Leg, "a leg is routed twice")
		p.routes++
		p.legs[a.Leg] = p.routes
		p.settle("routed")
		p.ring(call, a.Leg, p.routes)
	case ssf.Release:
		require.Contains(p.t, p.legs, a.Leg, "a leg ends twice")
		delete(p.legs, a.Leg)
		p.settle("released")
	case ssf.Temporary:
		p.later(time.Second, func() { _ = call.TemporaryAccepted(a.Segment) })
		p.later(20*time.Second, func() { _ = call.TemporaryReleased(a.Segment, inap.CauseNormalClearing) })
	case ssf.Play:
		p.later(3*time.Second, func() { _ = call.Played(a.Request) })
		p.later(9*time.Second, func() { _ = call.Keyed(a.Leg, "123") })
	case ssf.Done:
		require.Empty(p.t, p.legs, "legs are left at Done")
		p.done = true
		p.open--
		p.outcomes[p.outcome]++
	}
}

func (p *party) ring(call *ssf.Call, leg inap.LegID, nth int) {
	if p.chance(25) {
		cause := []inap.Cause{inap.CauseUserBusy, inap.CauseNoCircuit, inap.CauseNoAnswer}[p.random.IntN(3)]
		p.later(time.Second, func() { p.hangUp(call, leg, nth, cause) })
		return
	}
	_ = call.Alerting(leg)
	p.later(8*time.Second, func() {
		if p.has(leg, nth) {
			p.chargingEvent(call, leg)
			_, _ = call.Answered(leg)
			p.later(90*time.Second, func() { p.hangUp(call, leg, nth, inap.CauseNormalClearing) })
		}
	})
}

// stps are the pair that translates the global title of one SCF.
var stps = [...]mtp3.PointCode{20, 21}

func newSoak(t *testing.T, orderly bool) *soak {
	s := &soak{t: t, random: rand.New(rand.NewPCG(*soakSeed, 0)), clock: clock.NewVirtual(time.Unix(0, 0)), outcomes: map[string]int{}}
	s.orderly, s.books = orderly, newBooks()
	near, far := transport.Pipe(s.clock)
	s.slow = &slowLink{Link: far, clock: s.clock, distance: always(0)}
	s.near, s.far = near, &badLink{Link: s.slow, soak: s}
	s.config = ssf.Config{
		Link: tap{&badLink{Link: near, soak: s}, s}, OnUnreported: func(_ ssf.CallID, u ssf.Unreported) { s.bookReturn(u) },
		Clock: s.clock, Logger: quiet, Capabilities: ^ssf.Capabilities(0),
		SCFs: map[string]ssf.SCF{},
	}
	treatments := []ssf.Treatment{{}, {Kind: ssf.ContinueCall}, {Kind: ssf.RouteCall, To: inap.National(branch)}}
	for i, profile := range inap.Profiles() {
		name, digits := profile.String(), "012"+string(rune('0'+i))
		s.config.SCFs[name] = ssf.SCF{Profile: profile, Servers: []ssf.Server{{Address: at(mtp3.PointCode(2 + i))}}}
		if profile == inap.ETSICS1 {
			s.config.SCFs[name] = ssf.SCF{Profile: profile, Servers: []ssf.Server{{Address: via(stps[0])}, {Address: via(stps[1])}}}
		}
		s.config.Triggers = append(s.config.Triggers,
			ssf.Trigger{DP: inap.AnalysedInformation, Digits: digits, SCF: name, OnFailure: treatments[i%3], ReleaseOnLoss: i%2 == 1},
			ssf.Trigger{DP: inap.TermAttemptAuthorized, Line: digits + "123456", SCF: name, OnFailure: treatments[(i+1)%3]})
	}
	var err error
	s.node, err = ssf.New(s.config)
	require.NoError(t, err)
	s.restartSCF()
	return s
}

// TestSoak is short by default. For a million calls:
//
//	go test ./ssf -run TestSoak -v -soak.calls 1000000
func TestSoak(t *testing.T) {
	t.Run("lossy network", func(t *testing.T) { newSoak(t, false).run(t) })
	t.Run("orderly network", func(t *testing.T) { newSoak(t, true).run(t) })
}

// disturb brings on the troubles of the ith call, which repeat every 10,000.
func (s *soak) disturb(i int) {
	outage := func(d time.Duration) {
		s.near.SetAvailable(false)
		s.clock.AfterFunc(d, func() { s.near.SetAvailable(true) })
	}
	stp := func(kind mtp3.EventKind, which int) { s.near.Inject(mtp3.Event{Kind: kind, Destination: stps[which]}) }
	switch i % 10_000 {
	case 1000:
		stp(mtp3.Pause, 0)
	case 2000:
		stp(mtp3.Resume, 0)
		stp(mtp3.Pause, 1)
	case 3000:
		outage(3 * time.Second) // whose end restores the STP
	case 3300, 7700:
		s.restartSCF()
	case 4500:
		s.slow.perSecond = 80 // messages, of which the calls in progress alone send nearly as many
	case 6500:
		s.slow.perSecond = 0
	case 9000:
		outage(35 * time.Second)
	}
}

func (s *soak) run(t *testing.T) {
	goroutines, timers, heap := runtime.NumGoroutine(), s.clock.Pending(), liveHeap()
	for i := 1; i <= *soakCalls; i++ {
		s.place()
		s.clock.Advance(10 * time.Millisecond)
		s.disturb(i)
	}
	s.clock.Advance(5 * time.Minute) // the longest call, and the SCF's own audit

	stats := s.node.Stats()
	s.balance(t)
	grown := liveHeap() - heap
	t.Logf("outcomes %v; %d dialogues, by fault %v; timers %v; heap %+d KiB", s.outcomes, stats.Dialogues, stats.Outcomes, stats.TimerExpiries, grown>>10)
	assert.Zero(t, s.open, "calls without Done")
	assert.Equal(t, *soakCalls, s.outcomes["routed"]+s.outcomes["released"]+s.outcomes["abandoned"])
	assert.Zero(t, stats.OpenDialogues)
	assert.Zero(t, stats.Panics)
	require.NoError(t, s.server.Close()) // it has timers for the dialogues whose abort met an outage
	s.clock.Advance(time.Minute)
	assert.Less(t, s.clock.Pending(), timers)
	assert.LessOrEqual(t, runtime.NumGoroutine(), goroutines)
	assert.Less(t, grown, int64(8<<20), "heap growth, beyond the tables' spare room and the last dialogues' reports")
	for _, fault := range []ssf.Fault{ssf.NoFault, ssf.FaultTimeout, ssf.FaultAborted, ssf.FaultUnreachable, ssf.FaultProtocol, ssf.FaultOverload} {
		assert.Positive(t, stats.Outcomes[fault], "the soak never met %v", fault)
	}
	assert.Positive(t, stats.StrayMessages)
	for _, scf := range stats.SCFs {
		for _, server := range scf.Servers {
			assert.Zero(t, server.Waiting, "requests that %v is thought to owe an answer", server.Address)
		}
	}
	require.NoError(t, s.node.Close())
}
