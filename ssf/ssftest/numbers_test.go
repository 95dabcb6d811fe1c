package ssftest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
)

func TestATranslationIsWrittenAsPeopleWriteNumbers(t *testing.T) {
	lab := ssftest.New(t, ssf.Config{Triggers: []ssf.Trigger{{DP: inap.AnalysedInformation}}})
	lab.SCF.Run(ssftest.Translation{
		Numbers: map[string][]string{"": {"03-5555-0000"}, "0120-1": {"+44 20 7946 0000"}, "+1": {"06 5555 0000"}},
		Ignore:  []string{"+11"},
	})
	for to, want := range map[string]string{"0120-123-456": "+442079460000", "+1 202 555 0100": "0655550000", "117": "0355550000"} {
		route := ssftest.Action[ssf.Route](lab.Originate(ssftest.Setup("03-1234-5678", to)))
		assert.Equal(t, want, route.To.Written(), to)
		assert.Equal(t, inap.National("0312345678"), route.From)
	}
}
