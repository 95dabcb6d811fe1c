package dss1_test

import (
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/interwork/dss1"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

func japan(node *ssf.Config, _ *dss1.Config) {
	node.Numbering = ssf.Numbering{Country: "81", TrunkPrefix: "0", InternationalPrefix: "010", Emergency: []string{"119"}}
}

func TestALineIsFoundByAnyFormOfItsNumber(t *testing.T) {
	arrives := func(r *rig, to inap.Number) {
		call := basic(remote, "")
		call.To = to
		r.signals(dss1.Signal{Kind: dss1.SignalSetup, Link: in(1), BasicCall: call})
	}
	for _, to := range []inap.Number{inap.National("322220000"), inap.International("81322220000")} {
		r := newRig(t, japan, serviceOn(numberB))
		arrives(r, to)
		r.SCF.Next().End(ssftest.Connect(numberB)) // another form is no forwarding
		r.expect("B SETUP offer1 B1")
	}
	r := newRig(t, japan)
	arrives(r, inap.International("322220000"))
	assert.Equal(t, inap.CauseUnallocatedNumber, r.take()[0].(dss1.Signal).Cause.Cause())
}

func TestACallingNumberIsVerifiedInAnyForm(t *testing.T) {
	r := newRig(t, japan, serviceFor(""))
	m := dss1.Message{Type: dss1.Setup, Call: own(1), BasicCall: basic("", remote)}
	m.From = inap.International("81311110000")
	r.sends(a, m)
	assert.Equal(t, inap.UserProvidedVerified, ssftest.Operation[*inap.InitialDP](r.SCF.Next()).CallingPartyNumber.Screening)

	r.take()
	r.dials(a, 2, "119")
	assert.Equal(t, "119", r.take()[1].(dss1.Signal).To.Digits)
	assert.Zero(t, r.SCF.Pending())
}

func TestALineThatIsNotDigitsIsRefusedOrLogged(t *testing.T) {
	var log strings.Builder
	start := func(plan ssf.Numbering, lines ...dss1.Line) error {
		_, err := dss1.New(dss1.Config{
			Node: ssftest.New(t, ssf.Config{Numbering: plan}).Node, Handler: func(dss1.Action) {},
			Accesses: map[dss1.AccessID]dss1.Access{a: {Channels: 1, Lines: lines}}, Logger: slog.New(slog.NewTextHandler(&log, nil)),
		})
		return err
	}
	plan, hyphens := ssf.Numbering{Country: "81", TrunkPrefix: "0"}, dss1.Line{Number: "03-1111-0000"}
	require.ErrorContains(t, start(plan, hyphens), "Lines[0].Number: '-' is not a digit")
	require.ErrorContains(t, start(plan, dss1.Line{Number: numberA}, dss1.Line{Number: numberA[1:]}), "there twice")
	require.NoError(t, start(ssf.Numbering{}, hyphens))
	assert.Contains(t, log.String(), "cannot be dialled")
}
