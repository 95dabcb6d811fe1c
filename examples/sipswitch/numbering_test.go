package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

const numbering = `numbering:
  country: +81
  trunk-prefix: 0
  international-prefix: 010
  emergency: [110, 119]
  exempt: 0800
`

const abroad = `scfs: {name: lab, servers: {point-code: 2}}
triggers:
  - {digits: +1, scf: lab, key: 1}
  - {digits: 0120, scf: lab, key: 2}
  - {line: +81 90 1111 0000, scf: lab, key: 3}
routes:
  - {to: 127.0.0.2}
  - {digits: 0, to: 127.0.0.3}
  - {digits: +816, to: 127.0.0.4}
  - {digits: +, to: 127.0.0.5}
  - {digits: 010 44, to: 127.0.0.6}
`

func TestTriggersHeedThePlusAndThePlan(t *testing.T) {
	for call, want := range map[[2]string][2]inap.ServiceKey{ // without a plan, and with one
		{"0312345678", "110"}:            {0, 0},
		{"0312345678", "119"}:            {0, 0},
		{"0312345678", "+12025550100"}:   {1, 1},
		{"0312345678", "01012025550100"}: {0, 1},
		{"0312345678", "+81120123456"}:   {0, 2},
		{"+819011110000", "0355550000"}:  {3, 3},
		{"09011110000", "0355550000"}:    {0, 3},
		{"+819011110000", "119"}:         {3, 0},
		{"+819011110000", "08001234567"}: {3, 0},
	} {
		for i, text := range []string{abroad, abroad + numbering} {
			cfg, err := parseConfig(text)
			require.NoError(t, err)
			lab := ssftest.New(t, cfg.node())
			if c := lab.Originate(ssftest.Setup(call[0], call[1])); want[i] == 0 {
				ssftest.Action[ssf.Route](c)
			} else {
				assert.Equal(t, want[i], ssftest.Operation[*inap.InitialDP](lab.SCF.Next()).ServiceKey, call)
			}
		}
	}
}

func TestRoutesHeedThePlan(t *testing.T) {
	for to, want := range map[string][2]byte{ // the hop without a plan, and with one
		"#7119": {2, 2}, "119": {2, 2}, "0312345678": {3, 3}, "+81312345678": {5, 3}, "0612345678": {3, 4}, "612345678": {2, 4},
		"+12025550100": {5, 5}, "01012025550100": {3, 5}, "+442079460000": {5, 6},
	} {
		for i, text := range []string{abroad, abroad + numbering} {
			cfg, err := parseConfig(text)
			require.NoError(t, err)
			hop, ok := cfg.route(prefixNumber(to))
			require.True(t, ok)
			assert.Equal(t, want[i], hop.Addr().As4()[3], "%s, file %d", to, i)
		}
	}
}

func TestNumberingErrorsNameTheLine(t *testing.T) {
	for _, c := range [][3]string{
		{"  country: +81\n", "", "line 2: Country: a plan with prefixes"},
		{"[110, 119]", "110,119", `line 5: "110,119" is not a telephone number`},
		{"name: lab,", "name: lab, numbers: e164,", `line 7: "e164" is not one of as-given, national`},
		{"digits: +1,", "digits: +81120,", "line 10: Digits: an earlier trigger has the same"},
		{"digits: 010 44", "digits: 06", "line 17: an earlier route has the same digits"},
	} {
		code, _, stderr := check(t, strings.Replace(numbering+abroad, c[0], c[1], 1))
		assert.Equal(t, 1, code, c[1])
		assert.Contains(t, stderr, c[2])
	}
}

func TestPointCodesOf24Bits(t *testing.T) {
	for format, want := range map[string]string{"china": "China", "ansi": "ANSI"} {
		_, stdout, stderr := check(t, strings.NewReplacer("japan", format, "1-0-1", "1-2-3").Replace(carrier))
		assert.Contains(t, stdout, "as pc=66051 ssn=241, "+want+" point codes", stderr)
	}
}

// Comparing each route with all before it would take minutes here.
func TestFindsARepeatAmongManyRoutes(t *testing.T) {
	var text strings.Builder
	text.WriteString(numbering + "routes:\n")
	for i := range 50_000 {
		fmt.Fprintf(&text, "  - {digits: 03%05d, to: 127.0.0.2}\n", i)
	}
	text.WriteString("  - {digits: +81312345, to: 127.0.0.3}\n")
	_, err := parseConfig(text.String())
	assert.EqualError(t, err, "line 50008: an earlier route has the same digits")
}
