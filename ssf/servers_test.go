package ssf_test

import (
	"bytes"
	"context"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

func via(stp mtp3.PointCode) sccp.Address {
	return sccp.Address{PointCode: stp, SSN: 241, RouteOnGT: true, GlobalTitle: sccp.GlobalTitle{
		Indicator: sccp.TitleFull, NumberingPlan: 1, Nature: 4, Digits: "8111",
	}}
}

// handLab is a node whose network is the test.
type handLab struct {
	directLink
	t     *testing.T
	clock *clock.Virtual
	node  *ssf.Node
	down  map[mtp3.PointCode]bool
	sent  []mtp3.Packet
}

func newHandLab(t *testing.T, config ssf.Config) *handLab {
	l := &handLab{t: t, clock: clock.NewVirtual(time.Unix(0, 0)), down: map[mtp3.PointCode]bool{}}
	config.Link, config.Clock, config.Logger, config.Triggers = l, l.clock, quiet, freephone
	var err error
	l.node, err = ssf.New(config)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, l.node.Close()) })
	return l
}

func (l *handLab) Status(pc mtp3.PointCode) mtp3.Status { return mtp3.Status{Available: !l.down[pc]} }

func (l *handLab) Send(p mtp3.Packet) error {
	if l.down[p.DPC] {
		return mtp3.ErrUnavailable
	}
	p.Data = slices.Clone(p.Data)
	l.sent = append(l.sent, p)
	return nil
}

func (l *handLab) last() mtp3.Packet { return l.sent[len(l.sent)-1] }

// path returns the point codes that the node has sent to.
func (l *handLab) path() (all []mtp3.PointCode) {
	for _, p := range l.sent {
		all = append(all, p.DPC)
	}
	return all
}

func (l *handLab) tc(p mtp3.Packet) (m tcap.Message) {
	udt, err := sccp.Parse(p.Data, mtp3.ITU)
	require.NoError(l.t, err)
	require.NoError(l.t, m.Decode(udt.Data))
	return m
}

// turnRound sends the last UDT's addresses back from opc, around data (Q.713 §4.10).
func (l *handLab) turnRound(opc mtp3.PointCode, kind, second byte, data []byte) {
	b := slices.Clone(l.last().Data)
	b[0], b[1], b[2], b[3] = kind, second, b[3]+1, b[2]-1
	if data != nil {
		b = append(append(b[:4+b[4]], byte(len(data))), data...)
	}
	l.user.Receive(mtp3.Packet{OPC: opc, DPC: 1, Service: mtp3.SCCP, Network: mtp3.National, Data: b})
	l.clock.Advance(0)
}

func (l *handLab) giveBack() { l.turnRound(l.last().DPC, 0x0a, byte(sccp.MTPFailure), nil) }

func (l *handLab) reply(opc mtp3.PointCode, m tcap.Message, operations ...inap.Argument) {
	m.DTID = l.tc(l.last()).OTID
	for i, op := range operations {
		definition, _ := inap.TTC.Define(op.Operation())
		parameter, err := inap.TTC.AppendArgument(nil, op)
		require.NoError(l.t, err)
		m.Components = append(m.Components, tcap.Component{Type: tcap.Invoke, InvokeID: tcap.InvokeID(i), Code: tcap.Code(definition.Code), Parameter: parameter})
	}
	l.turnRound(opc, 0x09, 1, m.Append(nil))
}

// place begins a call, and returns it with where its Release will be kept.
func (l *handLab) place() (*ssf.Call, *ssf.Release) {
	release := new(ssf.Release)
	return l.node.Originate(freeCall, func(_ *ssf.Call, action ssf.Action) {
		if a, ok := action.(ssf.Release); ok {
			*release = a
		}
	}), release
}

func TestDialogueWithAGlobalTitleGoesOnByAnyRoute(t *testing.T) {
	pair := withServers(ssf.Server{Address: via(7)}, ssf.Server{Address: via(8), Priority: 1})
	routed := func(config ssf.Config, relay mtp3.PointCode, event inap.BCSMEvent) (*handLab, *ssf.Call) {
		l := newHandLab(t, config)
		call, _ := l.place()
		l.reply(relay, tcap.Message{Type: tcap.Continue, OTID: tcap.ID(1)}, ssftest.Arm(event), ssftest.Connect(office))
		return l, call
	}
	answer := ssftest.Notify(inap.OAnswer, 2)
	for name, tc := range map[string]struct {
		config            ssf.Config
		relay, down, want mtp3.PointCode
	}{
		"the mate":                             {pair, 7, 7, 8},
		"the shared point code":                {withServers(ssf.Server{Address: via(9)}), 7, 7, 9},
		"the shared one, if no word has come":  {withServers(ssf.Server{Address: via(9)}), 7, 0, 9},
		"the relay, if the shared one is down": {withServers(ssf.Server{Address: via(9)}), 7, 9, 7},
	} {
		l, call := routed(tc.config, tc.relay, answer)
		l.down[tc.down] = true
		_, err := call.Answered(2)
		require.NoError(t, err)
		assert.Equal(t, tcap.End, l.tc(l.last()).Type, name)
		assert.Equal(t, tc.want, l.last().DPC, name)
	}

	// What one STP returns goes through the other: a request at once, a report soon.
	l, call := routed(pair, 7, ssftest.Request(inap.OCalledPartyBusy, 2))
	require.NoError(t, call.Released(2, 17))
	l.giveBack()
	assert.Equal(t, []mtp3.PointCode{7, 7, 8}, l.path())
	l.giveBack()
	assert.True(t, call.Snapshot().Done, "each route is tried once")

	l, call = routed(pair, 7, answer)
	_, err := call.Answered(2)
	require.NoError(t, err)
	l.giveBack()
	l.clock.Advance(time.Second)
	assert.Equal(t, []mtp3.PointCode{7, 7, 8}, l.path())
}

var three = withServers(ssf.Server{Address: at(2)}, ssf.Server{Address: at(3), Priority: 1}, ssf.Server{Address: at(4), Priority: 2})

func TestReturnedBeginTriesEachServerOnce(t *testing.T) {
	l := newHandLab(t, three)
	other, _ := l.place()
	l.reply(2, tcap.Message{Type: tcap.Continue, OTID: tcap.ID(1)}, ssftest.Arm(ssftest.Notify(inap.OAnswer, 2)), ssftest.Connect(office))
	alive := l.sent[0]
	require.NotNil(t, other)
	l.sent = nil

	_, release := l.place()
	for range 3 {
		l.giveBack()
		// Meanwhile another dialogue shows the first server to be alive.
		l.sent = append(l.sent, alive)
		l.reply(2, tcap.Message{Type: tcap.Continue, OTID: tcap.ID(1)})
		l.sent = l.sent[:len(l.sent)-1]
	}
	assert.Equal(t, []mtp3.PointCode{2, 3, 4}, l.path())
	assert.Equal(t, "returned-MTP-failure", release.Reason.Code)
}

func TestBeginThatAServerHasNoRoomForGoesToTheNext(t *testing.T) {
	l := newHandLab(t, three)
	noRoom := tcap.Message{Type: tcap.Abort, ProviderAbort: true, PAbortCause: tcap.ResourceLimitation}
	for range 3 {
		call, release := l.place()
		l.reply(2, noRoom)
		l.reply(3, tcap.Message{Type: tcap.End}, ssftest.Connect(office))
		require.Zero(t, *release)
		require.Equal(t, office, call.Snapshot().To.Digits)
	}
	assert.Equal(t, []mtp3.PointCode{2, 3, 2, 3, 2, 3}, l.path())
	assert.True(t, l.node.Stats().SCFs[0].Servers[0].Avoided)

	l.sent = nil
	_, release := l.place()
	for _, pc := range []mtp3.PointCode{3, 4, 2} {
		l.reply(pc, noRoom)
	}
	assert.Equal(t, []mtp3.PointCode{3, 4, 2}, l.path())
	assert.Equal(t, "p-abort-resourceLimitation", release.Reason.Code)

	// After any other abort a service may have run.
	l.sent = nil
	_, release = l.place()
	l.reply(3, tcap.Message{Type: tcap.Abort})
	assert.Len(t, l.sent, 1)
	assert.Equal(t, ssf.FaultAborted, release.Fault)
	for _, server := range l.node.Stats().SCFs[0].Servers {
		assert.Zero(t, server.Waiting)
	}
}

func TestTrialsComeEveryTenSeconds(t *testing.T) {
	l := newHandLab(t, withServers(ssf.Server{Address: at(2)}, ssf.Server{Address: at(3), Priority: 1}))
	l.place()
	l.giveBack()
	l.reply(3, tcap.Message{Type: tcap.End}, ssftest.Connect(office))
	var trials []int
	for second := range 41 {
		if l.place(); l.last().DPC == 2 {
			trials = append(trials, second)
		} else {
			l.reply(3, tcap.Message{Type: tcap.End}, ssftest.Connect(office))
		}
		l.clock.Advance(time.Second)
	}
	assert.Equal(t, []int{10, 20, 30, 40}, trials)
}

func TestServersChangeWhileCallsRun(t *testing.T) {
	lab := newLab(t, ssf.Config{Profile: inap.ETSICS1})
	call, _ := monitored(t, lab)
	require.NoError(t, lab.Node.SetServers("", []ssf.Server{{Address: at(3), Weight: 3}, {Address: at(4)}}))
	assert.Equal(t, counts{3: 6, 4: 2}, offer(lab, freeCall, 8))
	assert.Len(t, lab.Node.Stats().SCFs[0].Servers, 2)

	require.NoError(t, call.Released(1, 16))
	assert.EqualValues(t, 2, lab.SCF.Next().To.PointCode, "a dialogue stays with its server")
	lab.SCF.Begin(&inap.CallGap{Criteria: inap.Criteria{ServiceKey: inap.Some[inap.ServiceKey](100)}, Duration: -1, Interval: -1})
	assert.Equal(t, tcap.Abort, lab.SCF.Next().Type, "a server that has been removed opens no dialogue")

	require.EqualError(t, lab.Node.SetServers("", nil), "ssf: Servers: required")
	require.EqualError(t, lab.Node.SetServers("x", nil), `ssf: Config.SCFs has no "x"`)
	assert.Equal(t, counts{3: 3, 4: 1}, offer(lab, freeCall, 4))
}

func withSCF(scf ssf.SCF) ssf.Config {
	scf.Servers = []ssf.Server{{Address: at(2)}}
	return ssf.Config{SCFs: map[string]ssf.SCF{"": scf}}
}

func TestAnSCFHasItsOwnTimers(t *testing.T) {
	config := withSCF(ssf.SCF{Timers: ssf.Timers{Tssf: time.Second, Audit: time.Minute}})
	config.SCFs["slow"] = ssf.SCF{Servers: []ssf.Server{{Address: at(3)}}}
	config.Triggers = append([]ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0570", SCF: "slow"}}, freephone...)
	config.Timers.Tssf = 8 * time.Second
	lab := newLab(t, config)
	quick, slow := lab.Originate(freeCall), lab.Originate(ssftest.Setup(callerNumber, "0570000000"))
	lab.Advance(time.Second)
	refused(t, quick, ssf.FaultTimeout)
	lab.Advance(6 * time.Second)
	require.Empty(t, slow.Actions())
	lab.Advance(time.Second)
	refused(t, slow, ssf.FaultTimeout)
	lab.SCF.Next()
	lab.SCF.Next()

	monitored(t, lab)
	lab.Advance(75 * time.Second)
	assert.Equal(t, "Continue", lab.SCF.Next().String())

	require.EqualError(t, withSCF(ssf.SCF{Timers: ssf.Timers{Tack: -1}}).Check(), `ssf: SCFs[""].Timers.Tack: -1ns is less than 1ms`)
}

func TestAnSCFCanBeSparedTheAudit(t *testing.T) {
	config, asked := withSCF(ssf.SCF{NoAudit: true}), 0
	config.StillUp = func(*ssf.Call) bool { asked++; return true }
	lab := newLab(t, config)
	monitored(t, lab)
	lab.Advance(time.Hour)
	assert.Zero(t, lab.SCF.Pending())
	assert.Equal(t, 4, asked)
}

func TestLastReportsCanGoInContinue(t *testing.T) {
	config := withSCF(ssf.SCF{Profile: inap.ETSICS1, ReportsInContinue: true})
	config.Capabilities = ssf.CanApplyCharging
	config.Triggers = []ssf.Trigger{{DP: inap.AnalysedInformation, ReleaseOnLoss: true}}
	lab := newLab(t, config)

	call, _ := charged(t, lab)
	hangUp(t, call, "\x01")
	last := lab.SCF.Next()
	require.Equal(t, "Continue: applyChargingReport", last.String())
	require.Empty(t, call.Actions())
	last.End()
	assert.Equal(t, []ssf.Action{ssf.Done{}}, call.Actions())

	call, _ = charged(t, lab)
	hangUp(t, call, "\x01")
	lab.SCF.Next()
	lab.Advance(3 * time.Second)
	assert.Equal(t, "End", lab.SCF.Next().String())
	assert.Empty(t, call.Notices())
	assert.EqualValues(t, 2, lab.Node.Stats().Outcomes[ssf.NoFault])

	// Unlike a TC-END, this shows that the SCF has restarted.
	call, scf := charged(t, lab)
	scf.Forget()
	require.NoError(t, call.ChargingReport(1, "\x02", true))
	assert.Equal(t, used("\x02"), ssftest.Action[ssf.Unreported](call).Report)
	assert.Empty(t, call.Actions(), "a service that had nothing left to do does not cost the call")
}

// The octets are those of Q.773 §4.2.3.
func TestDialoguePortionCanBeCutDown(t *testing.T) {
	const version, context = "\x80\x02\x07\x80", "\xa1\x09\x06\x07\x04\x00\x01\x01\x01\x00\x00"
	begin := func(scf ssf.SCF) string {
		scf.Profile = inap.ETSICS1
		lab := newLab(t, withSCF(scf))
		call := lab.Originate(freeCall)
		query := lab.SCF.Next()
		query.End(ssftest.Connect(office))
		ssftest.Action[ssf.Route](call)
		return string(query.Octets[8:]) // after the transaction id
	}
	assert.Contains(t, begin(ssf.SCF{}), "\x60\x0f"+version+context)
	assert.Contains(t, begin(ssf.SCF{NoProtocolVersion: true}), "\x60\x0b"+context)
	assert.Equal(t, "\x6c", begin(ssf.SCF{NoDialoguePortion: true})[:1])
}

func TestAuditProbesAreSpreadOverTheirPeriod(t *testing.T) {
	lab := newLab(t, ssf.Config{Timers: ssf.Timers{Audit: 20 * time.Second}})
	for range 1000 {
		monitored(t, lab)
	}
	lab.Advance(20*time.Second - 1)
	most, total := 0, 0
	for range 20 {
		lab.Advance(time.Second)
		most, total = max(most, lab.SCF.Pending()-total), lab.SCF.Pending()
	}
	assert.Equal(t, 1000, total)
	assert.LessOrEqual(t, most, 1000/20+8)
}

func TestPanicsDoNotFloodTheLog(t *testing.T) {
	var log bytes.Buffer
	lab := newLab(t, ssf.Config{Logger: logTo(&log, slog.LevelError)})
	for range 200 {
		lab.Node.Originate(ssftest.Setup(callerNumber, office), func(*ssf.Call, ssf.Action) { panic("oops") })
	}
	lab.Advance(0)
	assert.Equal(t, 50, strings.Count(log.String(), "level=ERROR"))
	assert.GreaterOrEqual(t, lab.Node.Stats().Panics, uint64(200))
}

// narrowLink takes a message whenever it has room, which the test gives it.
type narrowLink struct {
	*handLab
	limited atomic.Bool
	room    atomic.Int64
	taken   atomic.Int64
}

func (l *narrowLink) Send(p mtp3.Packet) error {
	if !l.limited.Load() {
		return l.handLab.Send(p)
	}
	if l.room.Add(-1) < 0 {
		l.room.Add(1)
		return mtp3.ErrQueueFull
	}
	l.taken.Add(1)
	return nil
}

func TestShutdownGetsItsAbortsOutWhileThePeerReads(t *testing.T) {
	shutDown := func(reads int) (taken int64, err error) {
		synctest.Test(t, func(t *testing.T) {
			l := &narrowLink{handLab: &handLab{t: t, clock: clock.NewVirtual(time.Unix(0, 0))}}
			l.node, err = ssf.New(ssf.Config{Link: l, Clock: l.clock, Logger: quiet, Triggers: freephone})
			require.NoError(t, err)
			for range 100 {
				l.place()
				l.reply(2, tcap.Message{Type: tcap.Continue, OTID: tcap.ID(1)}, ssftest.Arm(ssftest.Notify(inap.OAnswer, 2)), ssftest.Connect(office))
			}
			l.limited.Store(true)
			l.room.Store(10)
			for n := range reads {
				time.AfterFunc(time.Duration(n+1)*4*time.Second, func() { l.room.Add(10) })
			}
			over, cancel := context.WithCancel(t.Context())
			cancel()
			err, taken = l.node.Shutdown(over), l.taken.Load()
			assert.Zero(t, l.node.Stats().OpenDialogues)
		})
		return taken, err
	}
	taken, err := shutDown(9)
	assert.EqualValues(t, 100, taken)
	require.EqualError(t, err, "ssf: 100 dialogues did not end: context canceled")

	taken, err = shutDown(2)
	assert.EqualValues(t, 30, taken)
	assert.ErrorContains(t, err, "the last message of 70 dialogues could not be sent")
}
