package scf_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/tcap"
)

var (
	connect  = &inap.Connect{DestinationRoutingAddress: []inap.Number{inap.National("031")}}
	arm      = &inap.RequestReportBCSMEvent{Events: []inap.BCSMEvent{{EventType: inap.OAnswer}}}
	resource = inap.TemporaryConnection{Address: inap.National("039")}
	assist   = &inap.EstablishTemporaryConnection{TemporaryConnection: resource}
	reserve  = &inap.InitiateTemporaryConnections{Connections: []inap.ITCParameters{{NewSegment: 2, TemporaryConnection: resource}}}
)

func TestSection9RefusesWhatAnSCFMustNotSend(t *testing.T) {
	for name, operations := range map[string][]inap.Argument{
		"two instructions with no EDP-R between": {arm, connect, &inap.Continue{}},
		"arming while it waits for an event":     {arm, connect, arm},
		"a temporary connection after Connect":   {arm, connect, assist},
		"Connect during user interaction":        {assist, connect},
		"a disconnect with nothing to part":      {&inap.DisconnectForwardConnection{}},
		"Continue with several segments":         {reserve, &inap.Continue{}},
		"a segment id twice":                     {reserve, reserve},
		"MoveLeg to no reserved connection":      {&inap.MoveLeg{Leg: 2, Target: 2}},
		"a merge from a reserved connection":     {reserve, &inap.MergeCallSegments{Source: 2}},
		"an operation of the SSF":                {&inap.EntityReleased{Segment: 1}},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, inap.TTC, scf.Config{Service: scf.Silent})
			b.call("0120111111")
			require.ErrorIs(t, b.dialogue.Send(operations...), scf.ErrMisbehaviour)
			require.NoError(t, b.dialogue.Send(connect), "the refusal has changed nothing")
			assert.Equal(t, []string{"SSF Begin: initialDP", "SCF End: connect"}, b.take())
			assert.ErrorIs(t, b.dialogue.Send(connect), scf.ErrEnded)
		})
	}
}

func TestErrorsGoInEnd(t *testing.T) { // §15.1.1.2.1
	b := newBench(t, inap.TTC, scf.Config{Service: scf.Silent})
	b.call("0120111111")
	refusal := scf.Transmission{Type: tcap.Continue, Components: []scf.Component{scf.ReturnError(1, inap.Error{Code: inap.TaskRefused})}}
	require.ErrorIs(t, b.dialogue.Transmit(refusal), scf.ErrMisbehaviour)
	refusal.Misbehave = true
	require.NoError(t, b.dialogue.Transmit(refusal))
	assert.Equal(t, []string{"SSF Begin: initialDP", "SCF Continue: error taskRefused", "SSF Abort"}, b.take())
}

func TestAnErrorStepsBackToBeforeTheOperation(t *testing.T) { // §13.1.4.1.1
	b := newBench(t, inap.TTC, scf.Config{Service: scf.Silent})
	b.call("0120111111")
	asRequest := &inap.RequestReportBCSMEvent{Events: []inap.BCSMEvent{{EventType: inap.OAbandon}}}
	require.NoError(t, b.dialogue.Send(arm, asRequest, connect))
	assert.Contains(t, b.take(), "SSF Continue: error unexpectedDataValue")
	require.NoError(t, b.dialogue.Send(connect))
	assert.Equal(t, []string{"SCF Continue: connect"}, b.take(), "the event is still armed")
}

func TestAFailedConnectionIsUndone(t *testing.T) { // §13.1.2.1.1, §13.1.14.1.1
	for segment, request := range map[inap.SegmentID]inap.Argument{1: assist, 2: reserve} {
		b := newBench(t, inap.TTC, scf.Config{Service: scf.Silent})
		call := b.call("0120111111")
		require.NoError(t, b.dialogue.Send(request))
		b.take()
		require.NoError(t, call.TemporaryReleased(segment, inap.CauseNoCircuit))
		b.take()
		require.NoError(t, b.dialogue.Send(&inap.Continue{}))
		assert.Equal(t, []string{"SCF End: continue"}, b.take())
	}
}

func TestRawComponentsKeepTheirPlace(t *testing.T) {
	b := newBench(t, inap.TTC, scf.Config{Service: scf.Silent})
	b.call("0120111111")
	continueCall := []byte{0xa1, 6, 2, 1, 9, 2, 1, 31}
	require.NoError(t, b.dialogue.Transmit(scf.Transmission{
		Type: tcap.Continue, Misbehave: true, Components: []scf.Component{scf.Invoke(arm), scf.Raw(continueCall)},
	}))
	assert.Equal(t, []string{"0120111111"}, b.routes())
	assert.Equal(t, 1, b.node.Stats().OpenDialogues, "the event was armed first")
}
