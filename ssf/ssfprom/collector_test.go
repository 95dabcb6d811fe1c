package ssfprom_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"github.com/prometheus/client_golang/prometheus/testutil"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssfprom"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
)

func TestMetricsFollowTheNode(t *testing.T) {
	lab := ssftest.New(t, ssf.Config{Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Digits: "0120"}}})
	setup := ssftest.Setup("0312345678", "0120123456")
	lab.Originate(setup)
	query := lab.SCF.Next()
	lab.Advance(250 * time.Millisecond)
	query.End(ssftest.Connect("0355550000"))
	lab.Originate(setup)
	lab.Advance(5 * time.Second)
	lab.Originate(setup)
	lab.Link.SetAvailable(false)

	collector := ssfprom.NewCollector(lab.Node)
	registry := prometheus.NewPedanticRegistry()
	require.NoError(t, registry.Register(collector))
	problems, err := testutil.CollectAndLint(collector)
	require.NoError(t, err)
	require.Empty(t, problems)

	page := httptest.NewRecorder()
	promhttp.HandlerFor(registry, promhttp.HandlerOpts{}).ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/", nil))
	samples := strings.Split(page.Body.String(), "\n")
	for _, want := range []string{
		`gossf_dialogues_total 3`,
		`gossf_open_dialogues 1`,
		`gossf_outcomes_total{fault="none"} 1`,
		`gossf_outcomes_total{fault="timeout"} 1`,
		`gossf_timer_expiries_total{timer="Tssf"} 1`,
		`gossf_scf_latency_seconds_bucket{scf="",le="0.1"} 0`,
		`gossf_scf_latency_seconds_bucket{scf="",le="0.25"} 1`,
		`gossf_server_available{scf="",server="` + lab.Node.Stats().SCFs[0].Servers[0].Address.String() + `"} 0`,
	} {
		require.Contains(t, samples, want)
	}
}

func TestAssociationStateIsExported(t *testing.T) {
	listener, err := transport.Listen("tcp://127.0.0.1:0")
	require.NoError(t, err)
	scf, err := ssftest.Serve(listener, ssftest.Translation{})
	require.NoError(t, err)
	link, err := transport.Dial(listener.URL())
	require.NoError(t, err)
	node, err := ssf.New(ssf.Config{Link: link})
	require.NoError(t, err)
	require.NoError(t, node.WaitReady(t.Context()))

	want := `
# HELP gossf_association_active Whether an M3UA association is active.
# TYPE gossf_association_active gauge
gossf_association_active{association="0",peer="` + listener.URL() + `"} 1
`
	require.NoError(t, testutil.CollectAndCompare(ssfprom.NewCollector(node), strings.NewReader(want), "gossf_association_active"))
	require.NoError(t, node.Close())
	require.NoError(t, scf.Close())
}

func TestFailuresHaveTheirReason(t *testing.T) {
	lab := ssftest.New(t, ssf.Config{Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation, Key: 7}}})
	for _, code := range []inap.ErrorCode{inap.MissingCustomerRecord, inap.MissingCustomerRecord, inap.SystemFailure} {
		lab.Originate(ssftest.Setup("0312345678", "0120123456"))
		lab.SCF.Next().Refuse(code)
	}
	require.NoError(t, testutil.CollectAndCompare(ssfprom.NewCollector(lab.Node), strings.NewReader(`
# HELP gossf_failures_total Requests for a service that failed, by their reason.
# TYPE gossf_failures_total counter
gossf_failures_total{fault="refused",reason="missingCustomerRecord",scf=""} 2
gossf_failures_total{fault="refused",reason="systemFailure",scf=""} 1
# HELP gossf_service_outcomes_total Requests for a service by its key, and the fault that ended them.
# TYPE gossf_service_outcomes_total counter
gossf_service_outcomes_total{fault="none",key="7",scf=""} 0
gossf_service_outcomes_total{fault="refused",key="7",scf=""} 3
`), "gossf_failures_total", "gossf_service_outcomes_total"))
}
