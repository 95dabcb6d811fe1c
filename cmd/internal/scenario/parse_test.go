package scenario_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/scenario"
)

func TestBadLinesAreNamed(t *testing.T) {
	const call, dialogue = "originate to=0120\n", "originate to=0120\nssf begin initialDP\n"
	for text, want := range map[string]string{
		"profile itu":                      `"itu" is not one of the profiles`,
		"set tsf=2s":                       `unknown key "tsf"`,
		"set tssf=2":                       `tssf: "2" is not a time`,
		"set tssf=0s":                      "less than 1ms",
		"set itc-opcode=20":                "would both have the code 20",
		"set pc=20000":                     "PointCode",
		"peer b pc=2":                      "another SCF has the point code 2",
		"+ connect":                        "no line for the + to continue",
		"dial 0120":                        `not with "dial"`,
		"originate from=03 too=0120":       `unknown key "too"`,
		"originate from=03":                "to= is missing",
		"originate to=01x0":                "to:",
		"originate to=1 to=2":              "to is given twice",
		"originate to=":                    "the value is missing",
		`originate to="01`:                 "cannot read",
		"originate to=1 dialledDigits=3":   "only those that signalling brings",
		"answer leg=2":                     "there is no call yet",
		"scf end":                          "there is no dialogue yet",
		call + "set tssf=1s":               "must come before the first call",
		call + "trigger oAnswer key=1":     "has no trigger at oAnswer",
		call + "trigger collected key=1":   `"collected" is not one of`,
		call + "trigger tBusy key=1 to=03": "go together",
		call + "release cause=16":          "leg= or cs= is missing",
		call + "release leg=1 cs=2":        "not both",
		call + "release leg=1 cause=200":   "from 1 to 127",
		call + "answer 2":                  `unexpected word "2"`,
		call + "answer call=b":             `begun a call "b"`,
		call + "originate to=1 call=1":     "already a call",
		call + "wait":                      "the time is missing",
		call + "expect":                    "the action is missing",
		call + "expect routed":             `"routed" is not one of`,
		call + "await route leg=two":       "not a whole number",
		call + "await route too=03":        `unknown key "too"`,
		call + "await release leg=1 cs=2":  "no release action has all of these keys",
		call + "state":                     "something to check",
		call + "state view=OneParty":       "is not one of",
		call + "ssf begin initialDP key=1": `there is no field "key"`,

		call + "ssf begin initialDP key=absent":              `there is no field "key"`,
		dialogue + "scf send connect":                        `"send" is not one of`,
		dialogue + "scf end playAnnouncement":                "is not one of",
		dialogue + "scf end connect":                         "write scf!",
		dialogue + "scf repeat":                              "write scf!",
		dialogue + "scf! octets 6g":                          "hexadecimal",
		dialogue + "scf end connect oAnswer(N)":              "does not belong in connect",
		dialogue + "scf end requestReportBCSMEvent tBusy(X)": `"X" is not one of`,
		dialogue + "scf end\n+ releaseCall\n+ oAnswer(N)":    "does not belong",
	} {
		_, err := scenario.Parse("f.scn", "# a comment\n"+text)
		require.ErrorContains(t, err, want, text)
		assert.Regexp(t, `^f\.scn: line `+string(rune('2'+strings.Count(text, "\n")))+":", err.Error(), text)
	}
}

func TestABadTriggerIsNamedByItsLineAlone(t *testing.T) {
	_, err := scenario.Parse("f.scn", "trigger analysedInformation key=1\ntrigger tBusy key=2\nterminate to=03")
	assert.EqualError(t, err, "f.scn: line 2: DP: profile ttc has no trigger at tBusy")
}

func TestAFileNeedsACall(t *testing.T) {
	_, err := scenario.Parse("f.scn", "profile ttc\n")
	assert.ErrorContains(t, err, "f.scn: the file has no call")
}

func FuzzParse(f *testing.F) {
	f.Add(freephone + "scf continue requestReportBCSMEvent oNoAnswer(R,2,20s); connect destinationRoutingAddress=03\nawait done")
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := scenario.Parse("f.scn", text); err == nil {
			playScenario(t, s, scenario.Options{Prompt: true})
		}
	})
}
