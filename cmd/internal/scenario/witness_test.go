package scenario_test

import (
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport"
)

func TestSSFLinesAreCheckedWithARealSCF(t *testing.T) {
	const (
		answered = "answer\nssf continue eventReportBCSM oAnswer(N,2)\n"
		second   = "originate to=0120\nssf begin initialDP\nexpect route\n"
	)
	for _, c := range []struct{ script, text, want string }{
		{monitored + answered, monitored + answered, ""},
		{monitored, monitored + "answer\nssf continue eventReportBCSM oDisconnect(N,1)", "eventTypeBCSM=oAnswer"},
		{monitored, monitored + "ssf continue", "nothing in time"},
		{monitored, monitored + "answer", "left over"},
		{monitored, monitored + "answer\nquiet", "got:    ssf continue"},
		{monitored, monitored + second + answered, ""},
		{monitored, monitored + second + "answer call=1\nssf continue eventReportBCSM", "in another dialogue"},
		{translated, "trigger analysedInformation key=1\noriginate to=1\nssf begin pc=9 initialDP", "ssf begin pc=2"},
		{monitored + "scf continue activityTest\nssf continue result activityTest\n" + answered, monitored + "wait 1s\nquiet\n" + answered, ""},
		{monitored + "scf continue activityTest\nssf continue result activityTest", monitored + "ssf continue result activityTest", ""},
		{freephone + "scf! continue invoke code=99", freephone + "ssf continue reject unrecognizedOperation\nssf abort", ""},
	} {
		synctest.Test(t, func(t *testing.T) {
			config, err := parse(t, c.script).SCFConfig()
			require.NoError(t, err)
			var near transport.Link
			near, config.Link = transport.Pipe(nil)
			server, err := scf.New(config)
			require.NoError(t, err)
			defer func() { assert.NoError(t, server.Close()) }()
			flow := playScenario(t, parse(t, c.text), scenario.Options{Link: near, CheckSSF: true})
			assert.Zero(t, flow.PassedOver.SSF)
			if c.want == "" {
				assert.NoError(t, flow.Err, c.text)
			} else {
				assert.ErrorContains(t, flow.Err, c.want, c.text)
			}
		})
	}
}
