package scf_test

import (
	"log/slog"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
)

// bench is a node and a server, with what has passed between them.
type bench struct {
	clock    *clock.Virtual
	link     *transport.PipeEnd
	node     *ssf.Node
	server   *scf.Server
	messages []string
	actions  []ssf.Action
	dialogue *scf.Dialogue
}

func newBench(tb testing.TB, profile *inap.Profile, config scf.Config) *bench {
	tb.Helper()
	b := &bench{clock: clock.NewVirtual(time.Unix(1e9, 0))}
	b.link, config.Link = transport.Pipe(b.clock)
	config.Clock = b.clock
	if _, timed := tb.(*testing.B); !timed && config.Trace == nil {
		config.Trace = func(m *scf.Message) {
			b.messages = append(b.messages, map[bool]string{true: "SCF ", false: "SSF "}[m.Sent]+m.String())
			b.dialogue = m.Dialogue
		}
	}
	var err error
	b.server, err = scf.New(config)
	require.NoError(tb, err)
	b.node, err = ssf.New(ssf.Config{
		Link: b.link, Clock: b.clock, Profile: profile, Logger: slog.New(slog.DiscardHandler),
		Capabilities: ^ssf.Capabilities(0), Timers: ssf.Timers{Audit: time.Hour},
		Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0120", Key: 1}},
	})
	require.NoError(tb, err)
	tb.Cleanup(func() {
		assert.NoError(tb, b.node.Close())
		assert.NoError(tb, b.server.Close())
	})
	return b
}

func (b *bench) call(to string) *ssf.Call {
	defer b.clock.Advance(0)
	return b.node.Originate(ssf.Setup{From: inap.National("0311110000"), To: inap.National(to)},
		func(_ *ssf.Call, a ssf.Action) { b.actions = append(b.actions, a) })
}

// take returns the messages since it was last called.
func (b *bench) take() []string {
	b.clock.Advance(0)
	messages := b.messages
	b.messages = nil
	return messages
}

func (b *bench) routes() (to []string) {
	b.clock.Advance(0)
	for _, a := range b.actions {
		if route, ok := a.(ssf.Route); ok {
			to = append(to, route.To.Digits)
		}
	}
	return to
}

var numbers = scf.Numbers{"0120": {"031"}, "01205": {"032"}, "01209": {"033", "034", "035"}}

func TestTranslationTakesTheLongestMatchInEveryProfile(t *testing.T) {
	for _, profile := range inap.Profiles() {
		t.Run(profile.String(), func(t *testing.T) {
			b := newBench(t, profile, scf.Config{Service: &scf.Translation{Numbers: numbers}})
			b.call("0120111111")
			assert.Equal(t, []string{"SSF Begin: initialDP", "SCF End: connect"}, b.take())
			assert.Same(t, profile, b.dialogue.Profile())
			b.call("0120555555")
			assert.Equal(t, []string{"031", "032"}, b.routes())
			assert.Equal(t, scf.Stats{Dialogues: 2}, b.server.Stats())
		})
	}
}

func TestUnknownNumbersAndKeysGetMissingCustomerRecord(t *testing.T) {
	for _, service := range []scf.Service{&scf.Translation{}, scf.ByKey{2: scf.Silent}} {
		b := newBench(t, inap.TTC, scf.Config{Service: service})
		b.call("0120111111")
		assert.Equal(t, []string{"SSF Begin: initialDP", "SCF End: error missingCustomerRecord"}, b.take())
	}
}

func TestTranslationReroutesOnBusyAndNoAnswer(t *testing.T) {
	for _, profile := range []*inap.Profile{inap.TTC, inap.NTTLocal, inap.ETSICS1} {
		b := newBench(t, profile, scf.Config{Service: scf.ByKey{1: &scf.Translation{Numbers: numbers, NoAnswer: 20 * time.Second}}})
		require.NoError(t, b.call("0120999999").Released(2, inap.CauseUserBusy))
		b.clock.Advance(19 * time.Second)
		assert.Equal(t, []string{"033", "034"}, b.routes(), profile)
		b.clock.Advance(time.Second)
		assert.Equal(t, []string{"033", "034", "035"}, b.routes(), profile)
		assert.Zero(t, b.server.Stats().Open+b.node.Stats().OpenDialogues)
	}
}

func monitoredCall(t *testing.T) (*bench, *ssf.Call) {
	b := newBench(t, inap.TTC, scf.Config{Service: &scf.Translation{Numbers: numbers, Monitor: true}})
	call := b.call("0120111111")
	_, err := call.Answered(2)
	require.NoError(t, err)
	require.Equal(t, []string{
		"SSF Begin: initialDP", "SCF Continue: requestReportBCSMEvent; connect", "SSF Continue: eventReportBCSM",
	}, b.take())
	return b, call
}

func TestLastDisconnectIsAcknowledged(t *testing.T) {
	for _, leg := range []inap.LegID{1, 2} {
		b, call := monitoredCall(t)
		require.NoError(t, call.Released(leg, 16))
		assert.Equal(t, []string{"SSF Continue: eventReportBCSM", "SCF End"}, b.take())
		assert.Zero(t, b.server.Stats().Open+b.node.Stats().OpenDialogues)
	}
}

func TestActivityTestKeepsALiveDialogue(t *testing.T) {
	b, _ := monitoredCall(t)
	b.clock.Advance(time.Minute)
	assert.Equal(t, []string{"SCF Continue: activityTest", "SSF Continue: result activityTest"}, b.take())
	b.clock.Advance(50 * time.Minute)
	assert.Equal(t, scf.Stats{Dialogues: 1, Open: 1}, b.server.Stats())
}

func TestSecondMissedActivityTestEndsTheDialogue(t *testing.T) { // §11.2.2.2
	b, _ := monitoredCall(t)
	b.link.SetAvailable(false)
	b.clock.Advance(5 * time.Minute)
	assert.Equal(t, []string{"SCF Continue: activityTest", "SCF Continue: activityTest"}, b.take())
	assert.Equal(t, scf.Stats{Dialogues: 1, Abandoned: 1}, b.server.Stats())
}

func TestSilentServiceLeaksNothing(t *testing.T) {
	b := newBench(t, inap.TTC, scf.Config{Service: &scf.Translation{Numbers: numbers, Ignore: []string{"01201"}}})
	b.call("0120111111")
	b.clock.Advance(2 * time.Minute)
	assert.Equal(t, []string{"SSF Begin: initialDP"}, b.take())
	assert.Zero(t, b.server.Stats().Open)
}

func TestEmptyContinueIsIgnoredUnlessTheDialogueIsUnknown(t *testing.T) {
	b := newBench(t, inap.TTC, scf.Config{Service: &scf.Translation{Numbers: numbers, Monitor: true}, Silence: scf.Never})
	b.call("0120111111")
	b.take()
	b.clock.Advance(90 * time.Minute)
	assert.Equal(t, []string{"SSF Continue"}, b.take())

	b.dialogue.Forget()
	b.clock.Advance(time.Hour)
	assert.Equal(t, []string{"SSF Continue", "SCF Abort: unrecognizedTransactionID"}, b.take())
	assert.Zero(t, b.node.Stats().OpenDialogues)
}

func TestProfileIsChosenByAddressFirst(t *testing.T) {
	b := newBench(t, inap.TTC, scf.Config{Service: scf.Silent, ProfileAt: map[mtp3.PointCode]*inap.Profile{2: inap.ETSICS1}})
	b.call("0120111111")
	assert.Equal(t, []string{"SSF Begin", "SCF Abort"}, b.take(), "the context is not that profile's")
	assert.Zero(t, b.server.Stats().Open)
}

// BenchmarkMonitoredCall includes the node's work.
func BenchmarkMonitoredCall(b *testing.B) {
	lab := newBench(b, inap.TTC, scf.Config{Service: &scf.Translation{Numbers: numbers, Monitor: true}})
	b.ReportAllocs()
	for b.Loop() {
		lab.actions = lab.actions[:0]
		call := lab.call("0120111111")
		_, _ = call.Answered(2)
		_ = call.Released(1, 16)
		lab.clock.Advance(0)
	}
	require.Zero(b, lab.server.Stats().Open)
}
