// Package ladder draws call flows as one web page, which needs no script and
// fetches nothing.
package ladder

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"
	"time"

	"github.com/gossf/gossf/cmd/internal/scenario"
	"github.com/gossf/gossf/ssf"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string

	page = template.Must(template.New("page").Parse(markup + `{{define "style"}}` + style + `{{end}}`))
)

// Write draws a ladder for each flow.
func Write(w io.Writer, flows ...*scenario.Flow) error {
	var ladders []ladder
	for _, flow := range flows {
		ladders = append(ladders, draw(flow))
	}
	return page.Execute(w, ladders)
}

type ladder struct {
	Name  string
	Err   error
	Rungs []rung
}

// rung is one row of a ladder. Its Kind and Activity are class names.
type rung struct {
	Kind     string
	Activity string // what the SSF is doing once the row is over
	Time     string // empty if it is the same as the row above
	Call     string // empty if there is only one
	Text     string

	Message  *ssf.Message
	Dialogue string
}

// pause is the shortest gap between events that gets a row of its own.
const pause = 100 * time.Millisecond

func draw(flow *scenario.Flow) ladder {
	l := ladder{Name: flow.Name, Err: flow.Err}
	states, last, lastTime := newSegments(), flow.Start, ""
	for _, e := range flow.Events {
		if gap := e.At.Sub(last); gap >= pause {
			l.Rungs = append(l.Rungs, rung{Kind: "pause", Activity: states.activity(), Text: gap.Round(time.Millisecond).String() + " later"})
		}
		states.follow(e)
		r := rung{Kind: kind(e), Activity: states.activity(), Text: e.Text, Message: e.Message, Dialogue: e.Dialogue}
		if now := fmt.Sprintf("%.3f", e.At.Sub(flow.Start).Seconds()); now != lastTime {
			r.Time, lastTime = now, now
		}
		if len(flow.Calls) > 1 {
			r.Call = flow.Calls[e.Call]
		}
		l.Rungs, last = append(l.Rungs, r), e.At
	}
	if flow.Omitted > 0 {
		l.Rungs = append(l.Rungs, rung{Kind: "pause", Activity: states.activity(), Text: fmt.Sprintf("%d later events are left out", flow.Omitted)})
	}
	return l
}

// kind tells notes apart by their text, which is all that a trace has of them.
func kind(e ssf.Event) string {
	switch {
	case e.Kind != ssf.NoteEvent:
		return e.Kind.String()
	case strings.HasPrefix(e.Text, "CS "):
		return "state"
	case strings.HasSuffix(e.Text, " expired"):
		return "timer"
	case strings.Contains(e.Text, " refused: "), strings.Contains(e.Text, " failed: "):
		return "fault"
	}
	return "point"
}

// segments has the state of each call segment that is not idle.
type segments struct {
	byCall map[ssf.CallID]map[segment]activity
	count  map[activity]int
}

type segment struct{ dialogue, name string }

// activity is what the SSF is doing, as a class name.
type activity string

const (
	idle       activity = "idle"
	waiting    activity = "waiting"
	monitoring activity = "monitoring"
)

func newSegments() segments {
	return segments{map[ssf.CallID]map[segment]activity{}, map[activity]int{}}
}

func (s segments) follow(e ssf.Event) {
	if name, state, _ := strings.Cut(e.Text, ": "); kind(e) == "state" {
		// A segment's first note comes before its dialogue has an id.
		s.set(e.Call, segment{"", name}, idle)
		s.set(e.Call, segment{e.Dialogue, name}, activityIn(state))
	}
	if _, done := e.Action.(ssf.Done); done {
		for key := range s.byCall[e.Call] {
			s.set(e.Call, key, idle)
		}
		delete(s.byCall, e.Call)
	}
}

func activityIn(state string) activity {
	switch state {
	case "Idle":
		return idle
	case "Monitoring":
		return monitoring
	}
	return waiting
}

func (s segments) set(call ssf.CallID, key segment, to activity) {
	if from, ok := s.byCall[call][key]; ok {
		s.count[from]--
		delete(s.byCall[call], key)
	}
	if to == idle {
		return
	}
	if s.byCall[call] == nil {
		s.byCall[call] = map[segment]activity{}
	}
	s.byCall[call][key] = to
	s.count[to]++
}

func (s segments) activity() string {
	for _, a := range [...]activity{waiting, monitoring} {
		if s.count[a] > 0 {
			return string(a)
		}
	}
	return string(idle)
}

// Title is a message's type, and Operations the rest of its text.
func (r rung) Title() string {
	title, _, _ := strings.Cut(r.Text, ": ")
	return title
}

// Operations splits each operation's name from its details.
func (r rung) Operations() (all []phrase) {
	if _, rest, ok := strings.Cut(r.Text, ": "); ok {
		for text := range strings.SplitSeq(rest, "; ") {
			all = append(all, phraseOf(text))
		}
	}
	return all
}

// Phrase splits a hook's or an action's name from its details.
func (r rung) Phrase() phrase { return phraseOf(r.Text) }

type phrase struct{ Name, Details string }

func phraseOf(text string) phrase {
	name, details, _ := strings.Cut(text, " ")
	return phrase{name, details}
}

// Hex is a message's octets.
func (r rung) Hex() string { return fmt.Sprintf("% x", r.Message.Octets) }
