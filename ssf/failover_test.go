package ssf_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

func withServers(servers ...ssf.Server) ssf.Config {
	return ssf.Config{SCFs: map[string]ssf.SCF{"": {Servers: servers}}}
}

// offer places n calls, and counts them by the point code that they asked.
// Those refused count under 0.
func offer(lab *ssftest.Lab, setup ssf.Setup, n int) map[mtp3.PointCode]int {
	counts := map[mtp3.PointCode]int{}
	for range n {
		call := lab.Originate(setup)
		if lab.SCF.Pending() == 0 {
			counts[0]++
		} else {
			query := lab.SCF.Next()
			counts[query.To.PointCode]++
			query.End(ssftest.Connect(office))
		}
		call.Actions()
	}
	return counts
}

type counts = map[mtp3.PointCode]int

func TestServersArePreferredByPriorityAndSharedByWeight(t *testing.T) {
	lab := newLab(t, withServers(
		ssf.Server{Address: at(4), Priority: 1},
		ssf.Server{Address: at(2), Weight: 3},
		ssf.Server{Address: at(3)},
	))
	require.Equal(t, counts{2: 30, 3: 10}, offer(lab, freeCall, 40))
	lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 2})
	require.Equal(t, counts{3: 8}, offer(lab, freeCall, 8))
	lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 3})
	require.Equal(t, counts{4: 8}, offer(lab, freeCall, 8))
	require.True(t, lab.Node.Ready())
	lab.Link.Inject(mtp3.Event{Kind: mtp3.Resume, Destination: 2})
	require.Equal(t, counts{2: 8}, offer(lab, freeCall, 8))
	lab.CheckIdle()
}

func TestSilentServerIsAvoidedUntilATrialSucceeds(t *testing.T) {
	lab := newLab(t, withServers(ssf.Server{Address: at(2)}, ssf.Server{Address: at(3), Priority: 1}))
	unanswered := func() {
		t.Helper()
		call := lab.Originate(freeCall)
		require.EqualValues(t, 2, lab.SCF.Next().To.PointCode)
		lab.Advance(5 * time.Second)
		refused(t, call, ssf.FaultTimeout)
	}
	unanswered()
	unanswered()
	require.Equal(t, counts{2: 1}, offer(lab, freeCall, 1), "a reply wipes the slate")
	for range 3 {
		unanswered()
	}
	require.Equal(t, counts{3: 5}, offer(lab, freeCall, 5))
	require.True(t, lab.Node.Stats().SCFs[0].Servers[0].Avoided)

	lab.Link.Inject(mtp3.Event{Kind: mtp3.Pause, Destination: 3})
	unanswered() // as a last resort
	lab.Link.Inject(mtp3.Event{Kind: mtp3.Resume, Destination: 3})

	lab.Advance(10 * time.Second)
	urgent := freeCall
	urgent.Priority = true
	require.Equal(t, counts{3: 1}, offer(lab, urgent, 1), "a priority call is never the trial")
	unanswered()
	require.Equal(t, counts{3: 5}, offer(lab, freeCall, 5))
	lab.Advance(10 * time.Second)
	require.Equal(t, counts{2: 5}, offer(lab, freeCall, 5))
}

// handLink is a link whose far end is the test.
type handLink struct {
	directLink
	sent [][]byte
	err  error
}

func (l *handLink) Send(p mtp3.Packet) error {
	if l.err == nil {
		l.sent = append(l.sent, slices.Clone(p.Data))
	}
	return l.err
}

func TestReturnedBeginGoesToTheNextServer(t *testing.T) {
	title := func(digits string) sccp.Address {
		return sccp.Address{PointCode: 7, SSN: 241, RouteOnGT: true, GlobalTitle: sccp.GlobalTitle{
			Indicator: sccp.TitleFull, NumberingPlan: 1, Nature: 4, Digits: digits,
		}}
	}
	link, virtual := new(handLink), clock.NewVirtual(time.Unix(0, 0))
	config := withServers(ssf.Server{Address: title("8111")}, ssf.Server{Address: title("8122"), Priority: 1})
	config.Link, config.Clock, config.Logger, config.Triggers = link, virtual, quiet, freephone
	node, err := ssf.New(config)
	require.NoError(t, err)
	var faults []ssf.Fault
	originate := func() {
		node.Originate(freeCall, func(_ *ssf.Call, action ssf.Action) {
			if release, ok := action.(ssf.Release); ok {
				faults = append(faults, release.Fault)
			}
		})
	}
	sent := func(i int) sccp.Message {
		m, err := sccp.Parse(link.sent[i], mtp3.ITU)
		require.NoError(t, err)
		return m
	}
	giveBack := func(i int) {
		// As a UDTS for "subsystem failure", with the addresses exchanged (Q.713 §4.11).
		udts := slices.Clone(link.sent[i])
		udts[0], udts[1], udts[2], udts[3] = 0x0a, 3, udts[3]+1, udts[2]-1
		link.user.Receive(mtp3.Packet{OPC: 7, DPC: 1, Service: mtp3.SCCP, Network: mtp3.National, Data: udts})
		virtual.Advance(0)
	}

	originate()
	giveBack(0)
	originate()
	require.Len(t, link.sent, 3)
	for i, want := range []string{"8111", "8122", "8122"} {
		require.Equal(t, want, sent(i).Called.GlobalTitle.Digits)
	}
	require.Equal(t, sent(0).Data, sent(1).Data)
	require.Empty(t, faults)

	giveBack(1)
	require.Len(t, link.sent, 3, "no server is left")
	require.Equal(t, []ssf.Fault{ssf.FaultUnreachable}, faults)
}

func TestUnreachableSCFGivesTheTreatmentAtOnce(t *testing.T) {
	fallback := inap.National("0311110000")
	lab := newLab(t, ssf.Config{Triggers: []ssf.Trigger{
		{DP: inap.AnalysedInformation, Digits: "0120", OnFailure: ssf.Treatment{Cause: 42}},
		{DP: inap.AnalysedInformation, Digits: "090", OnFailure: ssf.Treatment{Kind: ssf.ContinueCall}},
		{DP: inap.AnalysedInformation, Digits: "0570", OnFailure: ssf.Treatment{Kind: ssf.RouteCall, To: fallback}},
	}})
	lab.Link.SetAvailable(false)
	require.False(t, lab.Node.Ready())

	release := ssftest.Action[ssf.Release](lab.Originate(freeCall))
	require.Equal(t, ssf.Release{Leg: 1, Cause: 42, Indicators: "\x82\xaa", Fault: ssf.FaultUnreachable}, release)
	for dialled, want := range map[string]string{"09012345678": "09012345678", "0570000000": fallback.Digits} {
		route := ssftest.Action[ssf.Route](lab.Originate(ssftest.Setup(callerNumber, dialled)))
		require.Equal(t, want, route.To.Digits)
		require.Equal(t, ssf.FaultUnreachable, route.Fault)
	}
	require.EqualValues(t, 3, lab.Node.Stats().Outcomes[ssf.FaultUnreachable])
	lab.CheckIdle()
}

func TestRequestThatCannotBeSentDoesNotWaitForTssf(t *testing.T) {
	lab := newLab(t, ssf.Config{})
	call := lab.Originate(freeCall)
	lab.SCF.Next().Continue(ssftest.Arm(ssftest.Request(inap.OCalledPartyBusy, 2)), ssftest.Connect(office))
	ssftest.Action[ssf.Route](call)
	lab.Link.SetAvailable(false)
	require.NoError(t, call.Released(2, inap.CauseUserBusy))
	refused(t, call, ssf.FaultUnreachable)
	require.Zero(t, lab.Node.Stats().OpenDialogues)
}

func TestLastDisconnectOutlivesABriefOutage(t *testing.T) {
	lab := newLab(t, ssf.Config{})
	call, _ := monitored(t, lab)
	lab.Link.SetAvailable(false)
	require.NoError(t, call.Released(1, 16))
	lab.Advance(10 * time.Second) // Tack does not run meanwhile
	lab.Link.SetAvailable(true)
	report := lab.SCF.Next()
	lab.Advance(3*time.Second - 1)
	require.Zero(t, lab.SCF.Pending(), "Tack starts when the report has gone")
	require.Equal(t, inap.ODisconnect, ssftest.Operation[*inap.EventReportBCSM](report).EventType)
	report.End()
	require.Equal(t, ssf.Done{}, call.Actions()[1])
}

func TestRepliesGoToTheAddressThatAnswered(t *testing.T) {
	lab := newLab(t, ssf.Config{})
	call := lab.Originate(freeCall)
	lab.SCF.Next().From(at(7)).Continue(ssftest.Arm(ssftest.Notify(inap.OAnswer, 2)), ssftest.Connect(office))
	ssftest.Action[ssf.Route](call)
	_, err := call.Answered(2)
	require.NoError(t, err)
	require.EqualValues(t, 7, lab.SCF.Next().To.PointCode)
}

// JT-Q1238.2-b appendix I.
func TestMessagePriority(t *testing.T) {
	lab := newLab(t, ssf.Config{})
	call := lab.Originate(freeCall)
	query := lab.SCF.Next()
	require.EqualValues(t, 1, query.Priority, "InitialDP")
	query.Continue(ssftest.Arm(ssftest.Notify(inap.OAnswer, 2)), ssftest.Connect(office))
	query.Continue(&inap.ActivityTest{})
	require.EqualValues(t, 1, lab.SCF.Next().Priority, "ActivityTest's result")
	_, err := call.Answered(2)
	require.NoError(t, err)
	require.EqualValues(t, 2, lab.SCF.Next().Priority, "EventReportBCSM")

	lab.Originate(emergency)
	require.EqualValues(t, 2, lab.SCF.Next().Priority, "a priority call's InitialDP")
}
