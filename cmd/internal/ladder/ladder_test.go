package ladder

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

func play(t *testing.T, s *scenario.Scenario) *scenario.Flow {
	t.Helper()
	player, err := scenario.NewPlayer(scenario.Options{})
	require.NoError(t, err)
	flow := player.Play(t.Context(), s)
	require.NoError(t, errors.Join(flow.Err, player.Close()))
	return flow
}

func render(t *testing.T, flows ...*scenario.Flow) string {
	t.Helper()
	var page strings.Builder
	require.NoError(t, Write(&page, flows...))
	return page.String()
}

// The notes are real ones, so a change in their wording shows here.
func TestRungs(t *testing.T) {
	s, err := scenario.Parse("silent", `
trigger analysedInformation key=1
originate from=03 to=0120
ssf begin initialDP
await done`)
	require.NoError(t, err)
	var got []string
	for _, r := range draw(play(t, s)).Rungs {
		if r.Kind != "point" {
			got = append(got, strings.TrimSpace(r.Kind+" "+r.Activity+" "+r.Time))
		}
	}
	assert.Equal(t, []string{
		"hook idle 0.000", "state waiting", "sent waiting", "pause waiting",
		"timer waiting 5.000", "fault waiting", "state idle", "action idle", "action idle",
	}, got)
}

func TestPage(t *testing.T) {
	s, err := scenario.Load("testdata/reroute.scn")
	require.NoError(t, err)
	page := render(t, play(t, s))
	assert.Equal(t, 4, strings.Count(page, "<details>"))
	for _, want := range []string{
		`<li class="state monitoring">`, "20s later", "<b>connect</b>", `serviceKey</span> 101`, "<code>62 ", ">passed<",
		`<small class="arguments">initialDP: serviceKey=101 `,
	} {
		assert.Contains(t, page, want)
	}
	assert.Empty(t, regexp.MustCompile(`<script|<link|src=|url\(|@import|https?:`).FindString(page))
}

func TestTextStaysText(t *testing.T) {
	const hostile = `"><xss>`
	field := inap.Field{Name: hostile, Value: hostile, Note: hostile, Fields: []inap.Field{{Name: hostile, Value: hostile}}}
	message := &ssf.Message{Components: []ssf.Component{{Name: hostile, Fields: []inap.Field{field}}}}
	flow := &scenario.Flow{
		Name: hostile, Err: errors.New(hostile), Calls: map[ssf.CallID]string{1: hostile, 2: "b"},
		Events: []ssf.Event{
			{Kind: ssf.HookEvent, Call: 1, Text: hostile + " " + hostile},
			{Kind: ssf.NoteEvent, Text: "CS 1: " + hostile},
			{Kind: ssf.ReceivedEvent, Text: hostile + ": " + hostile, Dialogue: hostile, Message: message},
		},
	}
	for _, page := range []string{render(t, flow), render(t, flow, flow)} {
		assert.NotContains(t, page, "<xss")
		assert.Contains(t, page, `<pre class="failure">&#34;&gt;&lt;xss&gt;</pre>`)
	}
}
