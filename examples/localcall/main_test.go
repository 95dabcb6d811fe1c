package main

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

func TestFreephoneToAForwardedLine(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(&out))
	assert.Equal(t, `0312345678: dials 0120123456
0355550001: rings, and answers
0312345678: hears ringing
0312345678: is connected
0312345678: hangs up
0355550001: is cleared with cause 16
originating half for 0120123456: routed to 0355550000 by service 100
terminating half for 0355550000: routed to 0355550001 by service 101
terminating half for 0355550001: routed to 0355550001
`, out.String())
}

func TestRerouteAndAHeldAnswer(t *testing.T) {
	var out strings.Builder
	lab := ssftest.New(t, ssf.Config{Triggers: triggers[:1]})
	lines := map[string]calling{}
	x := &exchange{node: lab.Node, ring: func(number inap.Number, from calling) called {
		lines[number.Digits] = from
		return &phone{out: &out, name: number.Digits}
	}}
	x.originate(inap.National("0312345678"), inap.National(freephone), &phone{out: &out, name: "caller", onAnswer: func() {}})

	noAnswer := ssftest.Request(inap.ONoAnswer, 2)
	noAnswer.ApplicationTimer = inap.Some[inap.Seconds](10)
	lab.SCF.Next().Send(ssftest.Arm(noAnswer), ssftest.Connect(office))
	lab.Advance(10 * time.Second)
	lab.SCF.Next().Send(ssftest.Arm(ssftest.Request(inap.OAnswer, 2)), ssftest.Connect(home))
	lines[office].answered() // too late, although its leg had the same id
	require.Zero(t, lab.SCF.Pending())

	lines[home].answered()
	held := lab.SCF.Next()
	require.Equal(t, office+": is cleared with cause 19\n", out.String())
	held.Send(&inap.Continue{})
	lines[home].released(inap.CauseNormalClearing)
	lab.CheckIdle()
	assert.Equal(t, office+": is cleared with cause 19\ncaller: is connected\ncaller: is cleared with cause 16\n", out.String())
}
