package dss1_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/dss1"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/tcap"
)

func TestACallBetweenTwoUsers(t *testing.T) {
	r := newRig(t)
	r.dials(a, 1, numberB)
	r.says(b, dss1.CallProceeding, offer(1))
	r.says(b, dss1.Alerting, offer(1))
	r.says(b, dss1.Connect, offer(1))
	r.says(a, dss1.ConnectAcknowledge, own(1))
	r.expect("A CALL PROCEEDING own1 B1", "B SETUP offer1 B1", "A ALERTING own1", "B CONNECT ACKNOWLEDGE offer1 B1", "A CONNECT own1")
	assert.Equal(t, dss1.Stats{Calls: 2, CallReferences: 2, Links: 2}, r.Stats())
	r.hangsUp(a, own(1))
	r.says(b, dss1.Release, offer(1))
	r.expect("A RELEASE own1", "B DISCONNECT offer1 #16", "B RELEASE COMPLETE offer1")
	r.idle()

	caller, called := dss1.Endpoint{Access: a, Channel: 1}, dss1.Endpoint{Access: b, Channel: 1}
	near, far := dss1.Endpoint{Link: out(1)}, dss1.Endpoint{Link: dss1.Link{ID: 1, Incoming: true}}
	assert.Equal(t, []dss1.Path{
		{Caller: caller, Called: near, Flow: dss1.Backward}, {Caller: far, Called: called, Flow: dss1.BothWays},
		{Caller: caller, Called: near, Flow: dss1.BothWays}, {Caller: caller, Called: near}, {Caller: far, Called: called},
	}, r.paths)
}

func TestWhatTheSCFAndTheCalledUserAreTold(t *testing.T) {
	r := newRig(t, serviceFor("0120"))
	m := dss1.Message{Type: dss1.Setup, Call: own(1), BasicCall: basic(numberB, "0120123456"), UserToUser: "\x04hi"}
	m.From.Presentation, m.FromSubaddress = inap.PresentationRestricted, "\x80\x50\x31"
	r.sends(a, m)
	r.expect("A CALL PROCEEDING own1 B1")
	query := r.SCF.Next()
	asked := ssftest.Operation[*inap.InitialDP](query)
	assert.Equal(t, numberA, asked.CallingPartyNumber.Digits, "another access's number fails screening")
	assert.Equal(t, inap.NetworkProvided, asked.CallingPartyNumber.Screening)
	assert.Equal(t, speech, asked.BearerCapability)

	query.End(ssftest.Connect(numberB))
	setup := r.expect("B SETUP offer1 B1")[0].(dss1.Send)
	assert.Equal(t, inap.Number{Presentation: inap.PresentationRestricted, Screening: inap.NetworkProvided}, setup.From)
	assert.Empty(t, setup.FromSubaddress)
	assert.Equal(t, m.UserToUser, setup.UserToUser)
}

func TestASETUPIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*dss1.Message){
		"#96": func(m *dss1.Message) { m.Bearer = "" },
		"#28": func(m *dss1.Message) { m.To.Digits = "" },
		"#44": func(m *dss1.Message) { m.Channel = dss1.ChannelID{Channel: 1, Exclusive: true} },
		"#34": func(*dss1.Message) {},
	} {
		r := newRig(t)
		r.engaged()
		m := dss1.Message{Type: dss1.Setup, Call: own(2), BasicCall: basic("", remote)}
		spoil(&m)
		r.sends(b, m)
		r.expect("B RELEASE COMPLETE own2 " + want)
		assert.Equal(t, dss1.Stats{Calls: 1, CallReferences: 1, Links: 1}, r.Stats())
	}
}

func TestACallFromTheNetworkIsRefused(t *testing.T) {
	r := newRig(t, channels(b, 2), func(_ *ssf.Config, x *dss1.Config) { x.MaxCalls = 1 })
	r.signals(dss1.Signal{Kind: dss1.SignalSetup, Link: in(1), BasicCall: basic(remote, "0399999999")})
	r.arrives(2)
	r.arrives(3)
	r.expect("in1 release #1", "B SETUP offer1 B1", "in3 release #42")
}

func TestUnexpectedMessages(t *testing.T) {
	r := newRig(t)
	r.engaged()
	for _, kind := range []dss1.Type{dss1.Alerting, dss1.Connect, 0x7b, dss1.StatusEnquiry, dss1.Status, dss1.Setup} {
		r.says(b, kind, own(1))
	}
	r.expect("B STATUS own1 #101 N10", "B STATUS own1 #101 N10", "B STATUS own1 #97 N10", "B STATUS own1 #30 N10")

	for _, kind := range []dss1.Type{dss1.Connect, dss1.Release, dss1.ReleaseComplete, dss1.Status, dss1.Setup} {
		r.says(b, kind, offer(1))
		r.says(b, kind, dss1.CallReference{})
	}
	r.expect("B RELEASE COMPLETE offer1 #81", "B RELEASE COMPLETE offer1 #81")

	r.says(b, dss1.Disconnect, own(1)) // with no cause
	r.says(b, dss1.Disconnect, own(1))
	r.says(b, dss1.Release, own(1))
	r.expect("B RELEASE own1 #96", "out1 release #31")
	r.idle()
}

func TestT305AndT308(t *testing.T) {
	r := newRig(t)
	r.engaged()
	r.releases(out(1), cause(16))
	r.expect("B DISCONNECT own1 #16")
	r.after(30*time.Second, "B RELEASE own1 #16")
	r.after(4*time.Second, "B RELEASE own1 #16")
	r.Advance(4*time.Second - time.Millisecond)
	assert.Equal(t, 1, r.Stats().CallReferences)
	r.Advance(time.Millisecond)
	r.idle()
}

func TestDisconnectsCross(t *testing.T) {
	r := newRig(t)
	r.engaged()
	r.releases(out(1), cause(16))
	r.hangsUp(b, own(1))
	r.expect("B DISCONNECT own1 #16", "B RELEASE own1")
	r.idle()
}

func TestAMultipointOffer(t *testing.T) {
	terminal := func(r *rig, tei dss1.Terminal, kind dss1.Type, c inap.CauseIndicators) {
		r.sends(b, dss1.Message{Type: kind, Terminal: tei, Call: offer(1), Cause: c})
	}
	offered := func(t *testing.T) *rig {
		r := newRig(t, multipoint(b))
		r.arrives(1)
		r.expect("B SETUP offer1 tei=127 B1")
		return r
	}
	t.Run("refusals wait for T303, and busy outranks the rest", func(t *testing.T) {
		r := offered(t)
		terminal(r, 64, dss1.ReleaseComplete, cause(88))
		terminal(r, 65, dss1.ReleaseComplete, cause(17))
		terminal(r, 66, dss1.ReleaseComplete, cause(21))
		r.after(4*time.Second, "in1 release #17")
		r.idle()
	})
	t.Run("it ends with its last responder", func(t *testing.T) {
		r := offered(t)
		terminal(r, 64, dss1.Alerting, "")
		terminal(r, 65, dss1.Alerting, "")
		terminal(r, 64, dss1.Disconnect, cause(21))
		terminal(r, 64, dss1.ReleaseComplete, "")
		r.expect("in1 alerting", "B RELEASE offer1 tei=64")
		terminal(r, 65, dss1.Release, cause(16))
		r.expect("B RELEASE COMPLETE offer1 tei=65", "in1 release #21")
		r.idle()
	})
	t.Run("the caller abandons", func(t *testing.T) {
		r := offered(t)
		terminal(r, 64, dss1.CallProceeding, "")
		r.releases(in(1), cause(16))
		r.expect("B RELEASE offer1 tei=64 #16")
		r.idle()
	})
}

func TestOneAlertingAndOneAnswerGoBack(t *testing.T) {
	r := newRig(t, cs1, serviceFor("0120"))
	r.dials(a, 1, "0120123456")
	r.SCF.Next().Continue(ssftest.Arm(ssftest.Request(inap.ODisconnect, 2)), ssftest.Connect(remote))
	r.take()
	r.tells(dss1.SignalAlerting, out(1))
	r.tells(dss1.SignalAnswer, out(1))
	r.releases(out(1), cause(16))
	r.SCF.Next().End(ssftest.Connect(other))
	r.expect("A ALERTING own1", "A CONNECT own1", "out2 setup "+other)
	r.tells(dss1.SignalAlerting, out(2))
	r.tells(dss1.SignalAnswer, out(2))
	r.expect()
	assert.Equal(t, dss1.BothWays, r.paths[len(r.paths)-1].Flow)
}

func TestAHeldAnswer(t *testing.T) {
	r := newRig(t, cs1, serviceOnB)
	r.arrives(1)
	r.SCF.Next().Continue(ssftest.Arm(ssftest.Request(inap.TAnswer, 2)), &inap.Continue{})
	r.says(b, dss1.Connect, offer(1))
	r.expect("B SETUP offer1 B1", "B CONNECT ACKNOWLEDGE offer1 B1")
	assert.Empty(t, r.paths)
	r.SCF.Next().End(&inap.Continue{})
	r.expect("in1 answer")
	assert.Len(t, r.paths, 1)
}

func TestAForwardingLoopEnds(t *testing.T) {
	r := newRig(t, serviceOn(numberA), serviceOnB)
	r.SCF.Run(ssftest.Translation{Numbers: map[string][]string{numberA: {numberB}, numberB: {numberA}}})
	r.arrives(1)
	r.expect("in1 release #25 diverted")
	assert.EqualValues(t, 6, r.Node.Stats().Calls)
	r.idle()
}

func TestOtherActionsReachTheHost(t *testing.T) {
	r := newRig(t, cs1, serviceFor("0120"), func(node *ssf.Config, _ *dss1.Config) {
		node.Capabilities = ssf.CanPlay
	})
	r.dials(a, 1, "0120123456")
	r.SCF.Next().Continue(&inap.ConnectToResource{})
	service := r.expect("A CALL PROCEEDING own1 B1", "service cpb.ConnectResource")[1].(dss1.Service)
	assert.Equal(t, dss1.Endpoint{Access: a, Channel: 1}, service.Caller)
	assert.NoError(t, service.Call.Keyed(1, "1"))
}

func TestAnEmergencyCallHasPriority(t *testing.T) {
	r := newRig(t, channels(a, 3), serviceFor("11"), func(node *ssf.Config, x *dss1.Config) {
		node.Limits.DialogueRate, x.EmergencyNumbers = 1, []string{"119"}
	})
	r.dials(a, 1, "117")
	r.dials(a, 2, "117")
	assert.Equal(t, 1, r.SCF.Pending())
	r.dials(a, 3, "119")
	assert.Equal(t, 2, r.SCF.Pending())
}

func TestRestart(t *testing.T) {
	r := newRig(t, serviceOnB)
	r.arrives(1)
	r.SCF.Next().Continue(ssftest.Arm(ssftest.Request(inap.TBusy, 2)), &inap.Continue{})
	r.take()
	require.NoError(t, r.Restart(b))
	r.expect("in1 release #41")
	assert.Equal(t, tcap.Abort, r.SCF.Next().Type)
	r.idle()
}

func TestAHeldAnswerDoesNotReachTheCaller(t *testing.T) {
	r := newRig(t, cs1, serviceFor("0120"))
	r.dials(a, 1, "0120123456")
	r.SCF.Next().Continue(ssftest.Arm(ssftest.Request(inap.OAnswer, 2)), ssftest.Connect(remote))
	r.take()
	r.tells(dss1.SignalAnswer, out(1))
	r.expect() // the answer is held
	assert.Equal(t, dss1.Backward, r.paths[len(r.paths)-1].Flow)
	r.SCF.Next().End(&inap.Continue{})
	r.expect("A CONNECT own1")
	assert.Equal(t, dss1.BothWays, r.paths[len(r.paths)-1].Flow)
}

func TestARouteCrossesTheCallersRelease(t *testing.T) {
	r := newRig(t)
	require.NoError(t, r.Receive(a, dss1.Message{Type: dss1.Setup, Call: own(1), BasicCall: basic("", remote)}))
	r.says(a, dss1.ReleaseComplete, own(1))
	r.expect("A CALL PROCEEDING own1 B1")
	r.idle()
}

func TestAResourcePartsTheCall(t *testing.T) {
	r := newRig(t, cs1, serviceFor("0120"), func(node *ssf.Config, _ *dss1.Config) { node.Capabilities = ssf.CanPlay })
	r.dials(a, 1, "0120123456")
	dialogue := r.SCF.Next()
	dialogue.Continue(&inap.ConnectToResource{})
	hooks := r.take()[1].(dss1.Service).Call
	dialogue.Continue(&inap.DisconnectForwardConnection{}, ssftest.Arm(ssftest.Request(inap.OMidCall, 1)), ssftest.Connect(remote))
	r.tells(dss1.SignalAnswer, out(1))
	require.NoError(t, hooks.MidCall(1))
	r.SCF.Next().Continue(&inap.ConnectToResource{})
	assert.Equal(t, dss1.NoFlow, r.paths[len(r.paths)-1].Flow)
	dialogue.End(&inap.DisconnectForwardConnection{}, &inap.Continue{})
	assert.Equal(t, dss1.BothWays, r.paths[len(r.paths)-1].Flow)
}

func TestASecondCalledPartyIsRefused(t *testing.T) {
	r := newRig(t, serviceFor("0120"), func(node *ssf.Config, _ *dss1.Config) { node.Capabilities = ssf.CanConnectTemporarily })
	r.dials(a, 1, "0120123456")
	scf := r.SCF.Next()
	scf.Continue(&inap.InitiateTemporaryConnections{Connections: []inap.ITCParameters{
		{NewSegment: 2, TemporaryConnection: inap.TemporaryConnection{Address: inap.National("0399990000")}},
	}})
	require.NoError(t, r.take()[1].(dss1.Service).Call.TemporaryAccepted(2))
	scf.Continue(ssftest.Arm(ssftest.Request(inap.OAnswer, 2)), ssftest.Connect(remote))
	r.take()
	r.tells(dss1.SignalAnswer, out(1))
	r.reported(inap.OAnswer)
	scf.Continue(&inap.MoveLeg{Leg: 2, Target: 2})
	r.SCF.Next() // its result
	r.expect("service cpb.JoinTemporary")
	assert.Equal(t, dss1.NoFlow, r.paths[len(r.paths)-1].Flow)

	second := ssftest.Connect(other)
	second.LegToBeCreated = 3
	scf.Continue(second)
	r.expect("A DISCONNECT own1 #42")
	ssftest.Operation[*inap.EntityReleased](r.SCF.Next())
	scf.Abort()
	r.expect("service cpb.ServiceLost", "service cpb.ReleaseTemporary", "out1 release #41")
	r.says(a, dss1.ReleaseComplete, own(1))
	r.idle()
}

func TestAHeldAnswerGivesTheCallersChannelUpToAResource(t *testing.T) {
	r := newRig(t, cs1, serviceFor("0120"), func(node *ssf.Config, _ *dss1.Config) { node.Capabilities = ssf.CanPlay })
	r.dials(a, 1, "0120123456")
	scf := r.SCF.Next()
	scf.Continue(ssftest.Arm(ssftest.Request(inap.OAnswer, 2)), ssftest.Connect(remote))
	r.take()
	r.tells(dss1.SignalAnswer, out(1))
	scf.Continue(&inap.ConnectToResource{})
	r.expect("service cpb.ConnectResource")
	assert.Equal(t, dss1.NoFlow, r.paths[len(r.paths)-1].Flow)
	scf.End(&inap.DisconnectForwardConnection{}, &inap.Continue{})
	r.expect("service cpb.DisconnectResource", "A CONNECT own1")
	assert.Equal(t, dss1.BothWays, r.paths[len(r.paths)-1].Flow)
}

func TestAnAnswerCrossesTheNoAnswerTimer(t *testing.T) {
	noAnswer := ssftest.Request(inap.ONoAnswer, 2)
	noAnswer.ApplicationTimer = inap.Some[inap.Seconds](8)
	r := newRig(t, serviceFor("0120"))
	r.dials(a, 1, "0120123456")
	r.SCF.Next().Continue(ssftest.Arm(noAnswer), ssftest.Connect(remote))
	r.take()
	r.Advance(7 * time.Second)
	r.Clock.AfterFunc(time.Second, func() { // after the node's timer, and before its Release
		require.NoError(t, r.Signal(dss1.Signal{Kind: dss1.SignalAlerting, Link: out(1)}))
		require.NoError(t, r.Signal(dss1.Signal{Kind: dss1.SignalAnswer, Link: out(1)}))
	})
	r.after(time.Second, "out1 release #19")
	r.SCF.Next().End(ssftest.Connect(other))
	r.expect("out2 setup " + other)
	r.tells(dss1.SignalAlerting, out(2))
	r.tells(dss1.SignalAnswer, out(2))
	r.expect("A ALERTING own1", "A CONNECT own1")
}
