package bisup_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/bisup"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/tcap"
)

// reported takes the SCF's next message, which must report the event.
func (r *rig) reported(event inap.DP) (*ssftest.Message, *inap.EventReportBCSM) {
	r.t.Helper()
	m := r.SCF.Next()
	report := ssftest.Operation[*inap.EventReportBCSM](m)
	require.Equal(r.t, event, report.EventType)
	return m, report
}

func TestTheIAMSurvivesConnect(t *testing.T) {
	var selected *inap.Connect
	r := newRig(t, func(_ *ssf.Config, g *bisup.Config) {
		g.Select = func(_ bisup.Setup, connect *inap.Connect) []mtp3.PointCode {
			selected = connect
			return []mtp3.PointCode{b}
		}
	})
	m := iam(freephone)
	m.Setup.Emergency, m.Setup.MaxDelay = true, time.Second
	m.Setup.NarrowbandBearer, m.Setup.ContractorNumber = "\x80\x90\xa2", "\x03\x10\x13\x32\x54"
	m.Instructions = bisup.Instructions{EndNode: true, Release: true, Octets: "\x83"}
	m.Parameters = []bisup.Parameter{{Name: 0x47, Contents: "\x05\x8c\x05\xdc"}}
	r.opens(a, m)
	r.expect("A IAA from=1 to=100") // before the SCF has said a word

	query := r.SCF.Next()
	asked := ssftest.Operation[*inap.InitialDP](query)
	assert.Equal(t, freephone, asked.CalledPartyNumber.Digits)
	assert.Equal(t, "0312345678", asked.CallingPartyNumber.Digits)
	assert.Equal(t, m.Setup.Category, asked.CallingPartysCategory)
	assert.Equal(t, m.Setup.NarrowbandBearer, asked.BearerCapability)
	assert.Equal(t, m.Setup.ContractorNumber, asked.ContractorNumber)

	query.End(ssftest.Connect(ordinary))
	onward := r.expect("B IAM from=2 on=1/32 0355550000 +47")[0]
	want := *m.Setup
	want.To, want.Delay = inap.National(ordinary), inap.Some(13*time.Millisecond)
	assert.Equal(t, want, *onward.Setup)
	assert.Equal(t, m.Instructions, onward.Instructions)
	assert.Equal(t, m.Parameters, onward.Parameters)
	assert.Equal(t, ordinary, selected.DestinationRoutingAddress[0].Digits)
}

func TestAnnexA_2_TranslatingAnEmergencyNumber(t *testing.T) {
	for name, tt := range map[string]struct {
		dialled     string
		instruction inap.Argument
		want        bool
	}{
		"translated":     {"119", ssftest.Connect(ordinary), true},
		"not translated": {"119", &inap.Continue{}, false},
		"another number": {"117", ssftest.Connect(ordinary), false},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, func(node *ssf.Config, g *bisup.Config) {
				node.Triggers[0].Digits, g.EmergencyNumbers = "11", []string{"110", "119"}
			})
			r.opens(a, iam(tt.dialled))
			r.SCF.Next().End(tt.instruction)
			assert.Equal(t, tt.want, r.take()[1].(bisup.Send).Setup.Emergency)
		})
	}
}

func TestAnEmergencyCallHasPriority(t *testing.T) {
	r := newRig(t, func(node *ssf.Config, g *bisup.Config) {
		node.Limits.DialogueRate, g.EmergencyNumbers = 1, []string{"0120119"}
	})
	for i, tt := range []struct {
		to        string
		indicator bool
		asked     int
	}{{freephone, false, 1}, {freephone, false, 1}, {freephone, true, 2}, {"0120119", false, 3}} {
		m := iam(tt.to)
		m.Origin, m.Channel, m.Setup.Emergency = sid(bisup.SID(100+i)), channel(1, bisup.VCI(40+i)), tt.indicator
		r.opens(a, m)
		assert.Equal(t, tt.asked, r.SCF.Pending())
	}
}

func TestRLCDoesNotWaitForTheSCF(t *testing.T) {
	r := newRig(t)
	query := r.asked()
	r.sends(a, in, rel(16))
	r.expect("A RLC to=100")
	query.End(ssftest.Connect(ordinary)) // too late
	r.idle()
}

func TestTheSCFReleases(t *testing.T) {
	r := newRig(t)
	r.asked().End(&inap.ReleaseCall{Cause: cause(21, 0x80)})
	assert.Equal(t, cause(21, 0x80), r.expect("A REL to=100 #21 (80)")[0].Cause)
	r.sends(a, in, rlc)
	r.idle()
}

func TestTheSCFReleasesBeforeIAA(t *testing.T) {
	r := newRig(t)
	query := r.asked()
	query.Continue(ssftest.Arm(ssftest.Request(inap.OCalledPartyBusy, 2)), ssftest.Connect(ordinary))
	query.End(&inap.ReleaseCall{Cause: cause(31)})
	r.expect("B IAM from=2 on=1/32 0355550000", "A REL to=100 #31")
	r.sends(b, out, iaa(200))
	r.expect("B REL to=200 #31")
	r.completed()
}

func TestTheSCFIsSilent(t *testing.T) {
	r := newRig(t)
	r.asked().Forget()
	r.after(5*time.Second, "A REL to=100 #41")
	r.sends(a, in, rlc)
	r.idle()
}

func TestOneACMAndOneAnswerGoBack(t *testing.T) {
	noAnswer := ssftest.Request(inap.ONoAnswer, 2)
	noAnswer.ApplicationTimer = inap.Some[inap.Seconds](12)
	r := newRig(t)
	r.served(noAnswer)
	r.sends(b, out, acm(bisup.Alerting))
	r.expect("A ACM to=100 alerting")
	r.after(12*time.Second, parted, "B REL to=200 #19")

	m, _ := r.reported(inap.ONoAnswer)
	m.End(ssftest.Connect(other))
	r.sends(b, out, anm) // it has crossed the REL
	r.sends(b, out, rlc)
	r.sends(b, 3, iaa(201))
	second := acm(bisup.Alerting)
	second.Code, second.Instructions = 6, bisup.Instructions{EndNode: true, Release: true, Octets: "\x83"}
	r.sends(b, 3, second)
	r.sends(b, 3, anm)
	sent := r.expect("B IAM from=3 on=1/33 0355550001", "path A:1/40 B:1/33 both", "A CPG to=100 alerting", "A ANM to=100")
	assert.Zero(t, sent[1].Instructions, "an ACM's instructions are not a CPG's")
	r.CheckIdle()
}

func TestBusyReachesTheSCFAndThenTheCaller(t *testing.T) {
	r := newRig(t)
	r.served(ssftest.Request(inap.OCalledPartyBusy, 2))
	r.sends(b, out, bisup.Message{Type: bisup.REL, Cause: cause(17, 1)})
	r.expect(parted, "B RLC to=200") // while the SCF holds the caller
	m, report := r.reported(inap.OCalledPartyBusy)
	assert.Equal(t, cause(17, 1), report.Cause)
	m.End(&inap.Continue{})
	r.expect("A REL to=100 #17 (01)")
	r.sends(a, in, rlc)
	r.idle()
}

func TestAFailureInAnACMReachesTheService(t *testing.T) {
	r := newRig(t)
	r.served(ssftest.Request(inap.OCalledPartyBusy, 2))
	r.sends(b, out, bisup.Message{Type: bisup.ACM, Status: bisup.NoIndication, Cause: cause(17)})
	r.expect(parted, "B REL to=200 #17")
	m, _ := r.reported(inap.OCalledPartyBusy)
	r.sends(b, out, rel(31)) // the announcement's own end is not a second event
	r.sends(b, out, rlc)
	m.End(ssftest.Connect(other))
	r.expect("B RLC to=200", "B IAM from=3 on=1/32 0355550001")
	r.CheckIdle()
}

func TestRouteFailureReachesTheService(t *testing.T) {
	r := newRig(t, cs1)
	r.asked().Continue(ssftest.Arm(ssftest.Request(inap.RouteSelectFailure, 2)), ssftest.Connect(ordinary))
	r.sends(b, out, iar(37))
	m, report := r.reported(inap.RouteSelectFailure)
	assert.Equal(t, cause(37), report.Cause)
	m.End(ssftest.Connect(other))
	r.expect("B IAM from=2 on=1/32 0355550000", "B IAM from=3 on=1/32 0355550001")
}

func TestAHeldAnswer(t *testing.T) {
	held := func(t *testing.T) (*rig, *ssftest.Message) {
		r := newRig(t, cs1, func(node *ssf.Config, _ *bisup.Config) { node.Capabilities = ssf.CanPlay })
		r.asked().Continue(ssftest.Arm(ssftest.Request(inap.OAnswer, 2)), ssftest.Connect(ordinary))
		r.sends(b, out, iaa(200))
		r.sends(b, out, bisup.Message{Type: bisup.ANM, Parameters: []bisup.Parameter{{Name: 0x2d}}})
		r.expect("B IAM from=2 on=1/32 0355550000", "path A:1/40 B:1/32 backward")
		m, _ := r.reported(inap.OAnswer)
		return r, m
	}
	t.Run("goes back on Continue", func(t *testing.T) {
		r, m := held(t)
		m.End(&inap.Continue{})
		r.expect("path A:1/40 B:1/32 both", "A ANM to=100 +2d")
	})
	t.Run("is not overtaken by SUS", func(t *testing.T) {
		r, m := held(t)
		r.sends(b, out, sus)
		r.expect()
		m.End(&inap.Continue{})
		r.expect("path A:1/40 B:1/32 both", "A ANM to=100 +2d", "A SUS to=100")
	})
	t.Run("gives the caller's channel up to a resource", func(t *testing.T) {
		r, m := held(t)
		m.Continue(&inap.ConnectToResource{})
		r.expect("A ACM to=100", parted, "service cpb.ConnectResource")
		m.End(&inap.DisconnectForwardConnection{}, &inap.Continue{})
		r.expect("service cpb.DisconnectResource", "path A:1/40 B:1/32 both", "A ANM to=100 +2d")
	})
	t.Run("never goes back on ReleaseCall", func(t *testing.T) {
		r, m := held(t)
		m.End(&inap.ReleaseCall{Cause: cause(31)})
		r.expect(parted, "A REL to=100 #31", "B REL to=200 #31")
		r.completed()
	})
}

func TestAFollowOnCallAfterT6b(t *testing.T) {
	r := newRig(t, cs1, controlling)
	r.served(ssftest.Request(inap.ODisconnect, 2))
	r.sends(b, out, anm)
	r.sends(b, out, sus)
	r.take()
	r.after(time.Minute, parted, "B REL to=200 #102")
	r.sends(b, out, rlc)
	m, _ := r.reported(inap.ODisconnect)
	m.End(ssftest.Connect(other))
	r.sends(b, 3, iaa(201))
	r.sends(b, 3, acm(bisup.Alerting))
	r.sends(b, 3, anm)
	// A's exchange accepts no ACM, CPG or ANM now, but is owed a RES.
	r.expect("B IAM from=3 on=1/32 0355550001", "path A:1/40 B:1/32 both", "A RES to=100")
}

func TestAMonitoredCall(t *testing.T) {
	r := newRig(t)
	r.served(ssftest.Notify(inap.OAnswer, 2), ssftest.Notify(inap.ODisconnect, 1), ssftest.Notify(inap.ODisconnect, 2))
	r.sends(b, out, anm)
	r.expect("A ANM to=100")
	r.reported(inap.OAnswer)
	r.sends(a, in, rel(16))
	r.expect(parted, "A RLC to=100", "B REL to=200 #16")
	m, report := r.reported(inap.ODisconnect)
	assert.Equal(t, inap.Leg1, report.Leg)
	if m.Type != tcap.End {
		m.End()
	}
	r.sends(b, out, rlc)
	r.idle()
}

func TestEarlyACM(t *testing.T) {
	r := newRig(t, func(node *ssf.Config, _ *bisup.Config) { node.Timers.Tssf = time.Minute })
	query := r.asked()
	assert.Equal(t, bisup.NoIndication, r.after(10*time.Second, "A ACM to=100")[0].Status)
	query.End(ssftest.Connect(ordinary))
	r.sends(b, out, iaa(200))
	r.sends(b, out, acm(bisup.Alerting))
	r.expect("B IAM from=2 on=1/32 0355550000", "path A:1/40 B:1/32 both", "A CPG to=100 alerting")
}

func TestOtherActionsReachTheHost(t *testing.T) {
	r := newRig(t, cs1, func(node *ssf.Config, _ *bisup.Config) { node.Capabilities = ssf.CanPlay })
	r.asked().Continue(&inap.ConnectToResource{})
	actions := r.take()
	require.Len(t, actions, 2)
	assert.Equal(t, "A ACM to=100", describe(actions[0]))
	service := actions[1].(bisup.Service)
	assert.Equal(t, ssf.ConnectResource{Leg: 1}, service.Action)
	assert.Equal(t, bisup.Connection{Neighbour: a, Channel: channel(1, 40).Value}, service.Caller)
	assert.NoError(t, service.Call.Keyed(1, "1"))
}

func TestAResourcePartsTheCall(t *testing.T) {
	const connected, disconnected = "service cpb.ConnectResource", "service cpb.DisconnectResource"
	r := newRig(t, cs1, func(node *ssf.Config, _ *bisup.Config) { node.Capabilities = ssf.CanPlay })
	scf := r.asked()
	scf.Continue(&inap.ConnectToResource{})
	call := r.take()[1].(bisup.Service).Call
	scf.Continue(&inap.DisconnectForwardConnection{}, ssftest.Arm(ssftest.Request(inap.OMidCall, 1)), ssftest.Connect(ordinary))
	r.sends(b, out, iaa(200))
	r.sends(b, out, anm)
	r.take()
	require.NoError(t, call.MidCall(1))
	r.SCF.Next().Continue(&inap.ConnectToResource{})
	scf.End(&inap.DisconnectForwardConnection{}, &inap.Continue{})
	r.expect(parted, connected, disconnected, "path A:1/40 B:1/32 both")
}

func TestARouteCrossesTheCallersRelease(t *testing.T) {
	r := newRig(t)
	abandon := rel(16)
	abandon.Destination = sid(in)
	require.NoError(t, r.Receive(a, iam(ordinary)))
	r.opens(a, abandon)
	r.expect("A IAA from=1 to=100", "A RLC to=100")
	r.idle()
}

// crossing has B's messages arrive just as a timer of the node's expires, d from
// now, and be served before that timer's actions. Call it before the timer starts.
func (r *rig) crossing(d time.Duration, messages ...bisup.Message) {
	r.Clock.AfterFunc(d, func() {
		for _, m := range messages {
			m.Destination = sid(out)
			require.NoError(r.t, r.Receive(b, m))
		}
	})
}

func TestBackwardMessagesCrossTheNoAnswerTimer(t *testing.T) {
	noAnswer := ssftest.Request(inap.ONoAnswer, 2)
	noAnswer.ApplicationTimer = inap.Some[inap.Seconds](8)
	const released, rerouted, joined = "B REL to=200 #19", "B IAM from=3 on=1/33 0355550001", "path A:1/40 B:1/33 both"
	for name, tt := range map[string]struct {
		crossing    []bisup.Message
		first, then []string
	}{
		"an answer is not passed back": {
			[]bisup.Message{acm(bisup.Alerting), anm},
			[]string{parted, released},
			[]string{rerouted, joined, "A ACM to=100 alerting", "A ANM to=100"},
		},
		"no CPG goes back before an ACM": {
			[]bisup.Message{acm(bisup.Alerting), cpg(0)},
			[]string{"A ACM to=100", parted, released},
			[]string{rerouted, joined, "A CPG to=100 alerting", "A ANM to=100"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.crossing(8*time.Second, tt.crossing...)
			r.served(noAnswer)
			for _, m := range r.after(8*time.Second, tt.first...) {
				assert.True(t, m.Type != bisup.ACM || m.Status == bisup.NoIndication, "an ACM must have a status")
			}
			m, _ := r.reported(inap.ONoAnswer)
			m.End(ssftest.Connect(other))
			r.sends(b, 3, iaa(201))
			r.sends(b, 3, acm(bisup.Alerting))
			r.sends(b, 3, anm)
			r.expect(tt.then...)
		})
	}
}

func TestASecondCalledPartyIsRefused(t *testing.T) {
	r := newRig(t, func(node *ssf.Config, _ *bisup.Config) { node.Capabilities = ssf.CanConnectTemporarily })
	scf := r.asked()
	scf.Continue(&inap.InitiateTemporaryConnections{Connections: []inap.ITCParameters{
		{NewSegment: 2, TemporaryConnection: inap.TemporaryConnection{Address: inap.National("0399990000")}},
	}})
	require.NoError(t, r.take()[1].(bisup.Service).Call.TemporaryAccepted(2))
	scf.Continue(ssftest.Arm(ssftest.Request(inap.OAnswer, 2)), ssftest.Connect(ordinary))
	r.sends(b, out, iaa(200))
	r.sends(b, out, anm)
	r.take()
	r.reported(inap.OAnswer)
	scf.Continue(&inap.MoveLeg{Leg: 2, Target: 2})
	r.SCF.Next() // its result
	r.expect(parted, "service cpb.JoinTemporary")

	second := ssftest.Connect(other)
	second.LegToBeCreated = 3
	scf.Continue(second)
	r.expect("A REL to=100 #47")
	ssftest.Operation[*inap.EntityReleased](r.SCF.Next())
	scf.Abort()
	r.expect("service cpb.ServiceLost", "service cpb.ReleaseTemporary", "B REL to=200 #41")
	r.completed()
}
