package scf_test

import (
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
)

func TestLookupEndsEachDialogue(t *testing.T) {
	for _, c := range []struct {
		to     inap.Number
		code   inap.ErrorCode
		want   string
		routes []string
	}{
		{inap.National("031"), 0, "SCF End: connect", []string{"031"}},
		{inap.Number{}, 0, "SCF End: continue", []string{"0120111111"}},
		{inap.National("031"), inap.MissingCustomerRecord, "SCF End: error missingCustomerRecord", nil},
		{inap.National("no digits"), 0, "SCF Abort", nil},
	} {
		for _, profile := range []*inap.Profile{inap.TTC, inap.ETSICS1} {
			b := newBench(t, profile, scf.Config{Service: scf.Lookup(func(*inap.InitialDP) (inap.Number, inap.ErrorCode) {
				return c.to, c.code
			})})
			b.call("0120111111")
			assert.Equal(t, []string{"SSF Begin: initialDP", c.want}, b.take())
			assert.Equal(t, c.routes, b.routes())
			assert.Zero(t, b.server.Stats().Open)
		}
	}
}

func TestPerCallKeepsCallsApart(t *testing.T) {
	var hungUp []string
	b := newBench(t, inap.TTC, scf.Config{Service: scf.PerCall(func() scf.Service {
		var called string
		return scf.ServiceFunc(func(d *scf.Dialogue, m *scf.Message) {
			for _, c := range m.Components {
				switch op := c.Argument.(type) {
				case *inap.InitialDP:
					called = op.CalledPartyNumber.Digits
					abandon := inap.BCSMEvent{EventType: inap.OAbandon, MonitorMode: inap.NotifyAndContinue, Leg: inap.Leg1}
					require.NoError(t, d.Send(&inap.RequestReportBCSMEvent{Events: []inap.BCSMEvent{abandon}}, &inap.Continue{}))
				case *inap.EventReportBCSM:
					hungUp = append(hungUp, called)
				}
			}
		})
	})})
	first, second := b.call("0120111111"), b.call("0120222222")
	require.NoError(t, first.Released(inap.Leg1, inap.CauseNormalClearing))
	require.NoError(t, second.Released(inap.Leg1, inap.CauseNormalClearing))
	b.take()
	assert.Equal(t, []string{"0120111111", "0120222222"}, hungUp)
	assert.Zero(t, b.server.Stats().Open)
}

func TestAServiceThatPanicsLosesOnlyThatCall(t *testing.T) {
	for _, manual := range []bool{false, true} {
		var log strings.Builder
		b := newBench(t, inap.TTC, scf.Config{
			Manual: manual, Logger: slog.New(slog.NewTextHandler(&log, nil)),
			Service: scf.Lookup(func(q *inap.InitialDP) (inap.Number, inap.ErrorCode) {
				if q.CalledPartyNumber.Digits == "0120000000" {
					panic("a bug in the service")
				}
				return inap.National("031"), 0
			}),
		})
		for range 10 {
			b.call("0120000000")
			assert.Equal(t, []string{"SSF Begin: initialDP", "SCF Abort"}, b.take())
		}
		b.call("0120111111")
		assert.Equal(t, []string{"031"}, b.routes())
		assert.Equal(t, scf.Stats{Dialogues: 11, Panics: 10}, b.server.Stats())
		assert.Equal(t, 4, strings.Count(log.String(), "a bug in the service"))
		assert.Contains(t, log.String(), "lookup_test.go", "the log has the stack")
	}
}

func TestATraceThatPanicsLosesNoCall(t *testing.T) {
	b := newBench(t, inap.TTC, scf.Config{
		Service: &scf.Translation{Numbers: numbers}, Logger: slog.New(slog.DiscardHandler),
		Trace: func(*scf.Message) { panic("a bug in the trace") },
	})
	b.call("0120111111")
	assert.Equal(t, []string{"031"}, b.routes())
	assert.Equal(t, scf.Stats{Dialogues: 1, Panics: 2}, b.server.Stats())
}
