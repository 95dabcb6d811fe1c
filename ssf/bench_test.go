package ssf_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// directLink hands packets over on the sender's stack.
type directLink struct {
	user mtp3.User
	far  *directLink
}

func (l *directLink) Start(user mtp3.User) error      { l.user = user; return nil }
func (l *directLink) Send(p mtp3.Packet) error        { l.far.user.Receive(p); return nil }
func (*directLink) Status(mtp3.PointCode) mtp3.Status { return mtp3.Status{Available: true} }
func (*directLink) Close() error                      { return nil }

// bench is a node on the real clock, whose SCF has its answers ready and
// allocates nothing. What is measured is therefore the SSF's, from hook to SCCP.
type bench struct {
	node         *ssf.Node
	scf          *sccp.Endpoint
	received     tcap.Message
	instructions []tcap.Component
	context      []byte
	octets       []byte
	handler      ssf.Handler
	progress     chan struct{}
}

func (b *bench) Unitdata(u sccp.Unitdata)             { _ = b.received.Decode(u.Data) }
func (*bench) Notice(sccp.Unitdata, sccp.ReturnCause) {}
func (*bench) StatusChanged()                         {}

func newBench(t testing.TB) *bench {
	b := &bench{progress: make(chan struct{}, 1), context: []byte(inap.TTC.ApplicationContext())}
	b.handler = func(_ *ssf.Call, action ssf.Action) {
		if _, ok := action.(ssf.Release); !ok {
			b.progress <- struct{}{}
		}
	}
	near, far := new(directLink), new(directLink)
	near.far, far.far = far, near
	var err error
	b.scf, err = sccp.NewEndpoint(far, sccp.Config{Local: at(2), Network: mtp3.National}, b)
	require.NoError(t, err)
	require.NoError(t, b.scf.Start())
	b.node, err = ssf.New(ssf.Config{Link: near, Triggers: freephone, Timers: ssf.Timers{Tssf: patience, Tack: patience}})
	require.NoError(t, err)

	for i, op := range []inap.Argument{
		ssftest.Arm(ssftest.Notify(inap.OAnswer, 2), ssftest.Notify(inap.OAbandon, 1),
			ssftest.Notify(inap.ODisconnect, 1), ssftest.Notify(inap.ODisconnect, 2)),
		ssftest.Connect(office),
	} {
		definition, _ := inap.TTC.Define(op.Operation())
		parameter, err := inap.TTC.AppendArgument(nil, op)
		require.NoError(t, err)
		b.instructions = append(b.instructions,
			tcap.Component{Type: tcap.Invoke, InvokeID: tcap.InvokeID(i), Code: tcap.Code(definition.Code), Parameter: parameter})
	}
	return b
}

func (b *bench) reply(m tcap.Message) {
	m.DTID = b.received.OTID
	b.octets = m.Append(b.octets[:0])
	_ = b.scf.Send(sccp.Unitdata{Called: at(1), Data: b.octets})
	<-b.progress
}

// answer takes a call through InitialDP, arming, Connect and answer.
func (b *bench) answer() *ssf.Call {
	call := b.node.Originate(freeCall, b.handler)
	b.reply(tcap.Message{
		Type: tcap.Continue, OTID: tcap.ID(1), Components: b.instructions,
		Dialogue: tcap.DialoguePortion{Kind: tcap.AARE, Context: b.context},
	})
	_ = call.Alerting(2)
	_, _ = call.Answered(2)
	return call
}

// hangUp takes it through the disconnect and its acknowledgement.
func (b *bench) hangUp(call *ssf.Call) {
	_ = call.Released(1, inap.CauseNormalClearing)
	b.reply(tcap.Message{Type: tcap.End})
}

// verify checks that every call took the whole way.
func (b *bench) verify(t testing.TB) {
	stats := b.node.Stats()
	require.Equal(t, stats.Calls, stats.Outcomes[ssf.NoFault])
	require.Zero(t, stats.RefusedHooks)
	require.NoError(t, b.node.Close())
}

func BenchmarkMonitoredCall(t *testing.B) {
	b := newBench(t)
	t.ReportAllocs()
	for t.Loop() {
		b.hangUp(b.answer())
	}
	b.verify(t)
}

func BenchmarkCallWithoutService(t *testing.B) {
	b, setup := newBench(t), ssftest.Setup(callerNumber, office)
	t.ReportAllocs()
	for t.Loop() {
		call := b.node.Originate(setup, b.handler)
		<-b.progress
		_, _ = call.Answered(2)
		_ = call.Released(1, inap.CauseNormalClearing)
		<-b.progress
	}
	require.NoError(t, b.node.Close())
}

// BenchmarkOpenCalls keeps so many monitored calls open, and times the ending
// of the oldest and the making of a new one. Run it with -benchtime 1500000x,
// so that the time includes its fair share of garbage collection.
func BenchmarkOpenCalls(t *testing.B) {
	for _, open := range []int{100_000, 1_000_000} {
		t.Run(fmt.Sprint(open), func(t *testing.B) {
			b, calls := newBench(t), make([]*ssf.Call, open)
			empty := liveHeap()
			for i := range calls {
				calls[i] = b.answer()
			}
			perCall := float64(liveHeap()-empty) / float64(open)
			for i := 0; t.Loop(); i = (i + 1) % open {
				b.hangUp(calls[i])
				calls[i] = b.answer()
			}
			t.ReportMetric(perCall, "B/open-call")
			for _, call := range calls {
				b.hangUp(call)
			}
			b.verify(t)
		})
	}
}

func TestMonitoredCallHoldsNoGoroutineOrTimer(t *testing.T) {
	b, before := newBench(t), runtime.NumGoroutine()
	calls := make([]*ssf.Call, 1000)
	for i := range calls {
		calls[i] = b.answer()
	}
	require.Less(t, runtime.NumGoroutine(), before+100)
	require.Empty(t, calls[0].Snapshot().Timers)
	for _, call := range calls {
		b.hangUp(call)
	}
	b.verify(t)
}

// One more field can move a call's structs to a larger size class.
func TestMonitoredCallHoldsLittleMemory(t *testing.T) {
	b, calls := newBench(t), make([]*ssf.Call, 12_500)
	empty := liveHeap()
	for i := range calls {
		calls[i] = b.answer()
	}
	perCall := (liveHeap() - empty) / int64(len(calls))
	require.LessOrEqual(t, perCall, int64(1536-16), "1.5 KiB, less what the tables add to each of a million")
	for _, call := range calls {
		b.hangUp(call)
	}
	b.verify(t)
}
