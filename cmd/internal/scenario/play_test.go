package scenario_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
)

const (
	freephone = `trigger analysedInformation key=100 digits=0120
originate from=0312345678 to=0120123456
ssf begin initialDP
`
	translated = freephone + "scf end connect destinationRoutingAddress=0355550000\n"
	monitored  = freephone + `scf continue requestReportBCSMEvent oAnswer(N) oDisconnect(N,1); connect destinationRoutingAddress=0355550000
expect route
`
)

func parse(t *testing.T, text string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Parse("f.scn", text)
	require.NoError(t, err, text)
	return s
}

func playScenario(t *testing.T, s *scenario.Scenario, options scenario.Options) *scenario.Flow {
	t.Helper()
	player, err := scenario.NewPlayer(options)
	require.NoError(t, err)
	defer func() { assert.NoError(t, player.Close()) }()
	return player.Play(t.Context(), s)
}

func TestEveryCheckCanFail(t *testing.T) {
	for text, want := range map[string]string{
		translated + "expect route to=0355550001":                     "got:    route leg=2 to=0355550000",
		translated + "expect route to=+0355550000":                    "got:    route",
		translated + "expect route scfID=01":                          "destinationRoutingAddress.1=0355550000",
		translated + "expect release":                                 "got:    route",
		translated + "await release cs=2":                             "got:    only route",
		translated + "expect route after=1s":                          "but after 0s",
		translated + "expect done":                                    "got:    route",
		translated + "quiet":                                          "got:    route",
		translated + "wait 1s":                                        "left over after the last line:\n  route",
		translated + "release leg=1\nexpect route\nexpect join":       "got:    release leg=2",
		translated + "await done\nexpect route":                       "nothing in time",
		translated + "alerting leg=3":                                 "the hook was refused",
		translated + "alerting refused=unknown-leg":                   "the hook was accepted",
		translated + "answer held=true":                               "held=false",
		translated + "state is=idle":                                  "no dialogue",
		translated + "scf end":                                        "the dialogue has ended",
		monitored + "await done":                                      "still has a dialogue",
		monitored + "wait 1s":                                         "a dialogue for service key 100",
		monitored + "state oAnswer(N,2)":                              "oDisconnect(N,1) oAnswer(N,2)",
		monitored + "state legs=1":                                    "is=Monitoring view=Originating_Setup legs=1,2",
		monitored + "scf continue continue":                           "write scf!",
		monitored + "answer":                                          "ssf continue pc=2 priority=2; eventReportBCSM",
		monitored + "answer\nssf end eventReportBCSM":                 "got:    ssf continue",
		monitored + "answer\nssf continue":                            "got:    ssf continue",
		monitored + "answer\nssf continue pc=3 eventReportBCSM":       "got:    ssf continue",
		monitored + "answer\nssf continue entityReleased":             "got:    ssf continue",
		monitored + "answer\nssf continue eventReportBCSM tBusy(N)":   "eventTypeBCSM=oAnswer",
		monitored + "answer\nssf continue eventReportBCSM oAnswer(R)": "messageType=notification",

		monitored + "answer\nssf continue eventReportBCSM legID=absent":                                   "legID=2",
		monitored + "originate to=0120\nssf begin initialDP\nanswer call=1\nssf continue eventReportBCSM": "in another dialogue",
		freephone + "scf continue\nscf! octets 6406 4904{dtid}\nawait done":                               "the SCF's end of dialogue 1",
	} {
		err := playScenario(t, parse(t, text), scenario.Options{}).Err
		require.ErrorContains(t, err, want, text)
		assert.Regexp(t, `^f\.scn: line `+string(rune('1'+strings.Count(text, "\n")))+":", err.Error(), text)
	}
}

func TestWhatCameCanBeExpected(t *testing.T) {
	const temporary = freephone + "scf continue establishTemporaryConnection assistingSSPIPRoutingAddress=0399990000\nexpect temporary\n"
	for text, got := range map[string]string{
		translated + "expect route\nrelease leg=1 cause=17\n":       "release leg=2 cause=17 indicators=8291",
		temporary + "alerting cs=1\nscf end releaseCall cause=17\n": "release cs=1 cause=31",
	} {
		err := playScenario(t, parse(t, text+"await play"), scenario.Options{}).Err
		require.ErrorContains(t, err, " "+got)
		assert.NoError(t, playScenario(t, parse(t, text+"await "+got+"\nawait done"), scenario.Options{}).Err)
	}
}

func TestAFailureTellsOfASilentSCF(t *testing.T) {
	for text, told := range map[string]bool{
		"trigger analysedInformation key=100\noriginate to=0120\n": true,
		"originate to=0120\n": false,
		freephone:             false,
	} {
		err := playScenario(t, parse(t, text+"await route to=03"), scenario.Options{}).Err
		require.Error(t, err)
		assert.Equal(t, told, strings.Contains(err.Error(), "--scf was not given"), text)
	}
}

func TestWhatPasses(t *testing.T) {
	for _, text := range []string{
		translated + "await done\nanswer\nrelease leg=1\nawait release leg=2\nawait done\nexpect done",
		translated + "release leg=1\nawait done",
		translated + "EXPECT\tRoute  TO = 03-5555-0000 from=\"03 1234 5678\"",
		freephone + "expect release leg=1 after=5s",
		"set tssf=9s\ntrigger analyzedInformation key=1 on-failure=Continue\noriginate to=0120\nawait route # a silent SCF needs no lines",
		"trigger origAttemptAuthorized key=1 line=03-1234-5678\noriginate from=0312345678 to=1\nexpect release fault=timeout",
	} {
		assert.NoError(t, playScenario(t, parse(t, text), scenario.Options{}).Err, text)
	}
}

func TestAnExpectationWaitsTenSeconds(t *testing.T) {
	for tssf, passes := range map[string]bool{"10s": true, "10001ms": false} {
		flow := playScenario(t, parse(t, "set tssf="+tssf+"\n"+freephone+"await release"), scenario.Options{})
		assert.Equal(t, passes, flow.Err == nil, tssf)
	}
}

func TestFlowHasEachMessageOnce(t *testing.T) {
	var out strings.Builder
	flow := playScenario(t, parse(t, translated+"expect route\nwait 2s\nscf! continue activityTest\nssf abort cause=unrecognizedTransactionID"),
		scenario.Options{Output: &out})
	require.NoError(t, flow.Err)
	var messages []string
	for _, e := range flow.Events {
		if e.Kind == ssf.SentEvent || e.Kind == ssf.ReceivedEvent {
			messages = append(messages, e.Kind.String()+" "+e.Message.Type.String())
		}
	}
	assert.Equal(t, []string{"sent Begin", "received End", "received Continue", "sent Abort"}, messages)
	assert.Contains(t, out.String(), "    2.000            SSF -> SCF  Abort: unrecognizedTransactionID\n")
}

// against plays a scenario in real time, with an SCF on the other end of a link.
func against(t *testing.T, config scf.Config, text string) (flow *scenario.Flow, stats scf.Stats) {
	t.Helper()
	var near transport.Link
	near, config.Link = transport.Pipe(nil)
	server, err := scf.New(config)
	require.NoError(t, err)
	defer func() { assert.NoError(t, server.Close()) }()
	flow = playScenario(t, parse(t, text), scenario.Options{Link: near})
	synctest.Wait()
	return flow, server.Stats()
}

func TestRealTimePassesOverTheSCFLines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		service := &scf.Translation{Numbers: scf.Numbers{"": {"0399"}}, Monitor: true}
		start := time.Now()
		flow, stats := against(t, scf.Config{Service: service}, translated+"expect route to=0399\nanswer\nwait 20s\nrelease leg=1")
		require.NoError(t, flow.Err)
		assert.InDelta(t, 20, time.Since(start).Seconds(), 0.1)
		assert.Equal(t, scf.Stats{Dialogues: 1}, stats, "the last report has been acknowledged")
	})
}

func TestScriptServesEachNewDialogue(t *testing.T) {
	const script = `trigger analysedInformation key=1
originate to=0120
ssf begin initialDP calledPartyNumber=0120
wait 3s
scf continue requestReportBCSMEvent oCalledPartyBusy(R); connect destinationRoutingAddress=031
release leg=2 cause=17
ssf continue eventReportBCSM oCalledPartyBusy(R)
scf continue requestReportBCSMEvent oDisconnect(N,1); connect destinationRoutingAddress=032
ssf begin initialDP calledPartyNumber=0570
scf end releaseCall cause=21
`
	synctest.Test(t, func(t *testing.T) {
		config, err := parse(t, script).SCFConfig()
		require.NoError(t, err)
		flow, stats := against(t, config, `trigger analysedInformation key=1
originate to=0570
expect release cause=21
originate to=0800
expect release fault=aborted
originate to=0120
expect route to=031 after=3s
wait 2m
release leg=2 cause=17
expect route to=032
answer
release leg=1
await done after=0s`)
		require.NoError(t, flow.Err)
		assert.Equal(t, scf.Stats{Dialogues: 3}, stats)
	})
	_, err := parse(t, "originate to=1").SCFConfig()
	assert.ErrorContains(t, err, "nothing to answer")
}

func TestALinkThatNeverComesUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		link, _ := transport.Pipe(nil)
		link.SetAvailable(false)
		options := scenario.Options{Link: link}
		require.ErrorContains(t, options.Check(parse(t, "link down")), "line 1")
		assert.ErrorContains(t, playScenario(t, parse(t, freephone), options).Err, "not active within 10s")
	})
}
