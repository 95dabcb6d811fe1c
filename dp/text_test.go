package dp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

func TestTriggerText(t *testing.T) {
	for text, trigger := range map[string]dp.Trigger{
		"collectedInfo key=0": {DP: inap.CollectedInfo},
		"analysedInformation key=101 digits=0120 scf=freephone on-failure=route to=+81312345678 on-loss=release": {
			DP: inap.AnalysedInformation, Key: 101, Digits: "0120", SCF: "freephone", ReleaseOnLoss: true,
			OnFailure: dp.Treatment{Kind: dp.RouteCall, To: inap.International("81312345678")},
		},
		`tBusy key=7 line="desk 4" if-cause=user-busy,126 if-forwarded=false cause=normal-unspecified`: {
			DP: inap.TBusy, Key: 7, Line: "desk 4", OnFailure: dp.Treatment{Cause: inap.CauseNormalUnspecified},
			Criteria: &dp.Criteria{Cause: dp.Criterion[inap.Cause]{Only: []inap.Cause{17, 126}}, Forwarded: inap.Some(false)},
		},
		"collectedInfo key=1 if-prefix=03,+44 unless-prefix=035 if-nature=national unless-length=3 unless-category=payphone if-bearer=speech": {
			DP: inap.CollectedInfo, Key: 1, Criteria: &dp.Criteria{
				Prefix:   dp.Criterion[string]{Only: []string{"03", "+44"}, Except: []string{"035"}},
				Nature:   dp.Criterion[inap.Nature]{Only: []inap.Nature{inap.NatureNational}},
				Length:   dp.Criterion[int]{Except: []int{3}},
				Category: dp.Criterion[inap.Category]{Except: []inap.Category{inap.CategoryPayphone}},
				Bearer:   dp.Criterion[inap.TransmissionMedium]{Only: []inap.TransmissionMedium{inap.MediumSpeech}},
			},
		},
	} {
		assert.Equal(t, text, trigger.String())
		got, err := dp.ParseTrigger(text)
		require.NoError(t, err)
		assert.Equal(t, trigger, got)
	}
}

func TestTriggerTextAsPeopleWriteIt(t *testing.T) {
	got, err := dp.ParseTrigger(" AnalyzedInformation\tTO=\"03 1234 5678\"  cause=17 On-Failure=Route on-loss=continue key=5\r\n")
	require.NoError(t, err)
	assert.Equal(t, "analysedInformation key=5 on-failure=route cause=user-busy to=0312345678", got.String())
}

func TestBadTriggerTextSaysWhy(t *testing.T) {
	for text, want := range map[string]string{
		"":                                `"" is not one of`,
		"key=1":                           `"key=1" is not one of`,
		"tBusy":                           `trigger "tBusy": key: missing`,
		"tBusy key":                       "key: needs = and a value",
		"tBusy key=1 KEY=2":               "KEY: given twice",
		"tBusy key=4294967297":            `key: "4294967297" is not a whole number, or is too large`,
		"tBusy key=1 digit=0":             `"digit" is not one of key, digits, line, scf, if-prefix, unless-prefix,`,
		"tBusy key=1 digits= line=a":      "digits: a value is missing",
		"tBusy key=1 digits=03,06":        "digits: takes one value",
		"tBusy key=1 if-prefix=03,":       "if-prefix: a value is missing",
		`tBusy key=1 line="a`:             "line: the value is not a well-formed quoted string",
		`tBusy key=1 line="a"scf=b`:       "line: the value is not a well-formed quoted string",
		"tBusy key=1 if-cause=17,engaged": `if-cause: "engaged" is not one of`,
		"tBusy key=1 if-forwarded=yes":    `if-forwarded: "yes" is neither false nor true`,
		"tBusy key=1 to=home":             `to: "home" is not a telephone number`,
	} {
		got, err := dp.ParseTrigger(text)
		require.ErrorContains(t, err, want, text)
		assert.Zero(t, got)
	}
}
