// Package scenario reads and plays scenario files: call flows that are also
// tests. docs/scenarios.md describes the language.
package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
)

// Scenario is a file that has been read and checked. It is immutable.
type Scenario struct {
	Name   string
	config ssf.Config
	steps  []step
	// scripted tells that the file has lines for the SCF.
	scripted bool
	calls    int
}

// step is a statement that is ready to run.
type step struct {
	line int
	text string
	run  func(*play) error
	// simulated marks a step that means nothing with a real SCF, and network one
	// that cannot be played with one.
	simulated, network bool

	// These tell a script server what it needs to know.
	message *message
	wait    time.Duration
	hook    bool
}

// Load reads a file. The error names the file, and the line if it is about one.
func Load(path string) (*Scenario, error) {
	text, err := input.ReadFile(path, input.Scenario)
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

// Parse reads the text of a file, as [input.Text] returns it.
func Parse(name, text string) (*Scenario, error) {
	p := newParser()
	if err := p.parse(text); err != nil {
		return nil, input.InFile(name, err)
	}
	return &Scenario{Name: name, config: p.config, steps: p.steps, scripted: len(p.dialogues) > 0, calls: len(p.calls)}, nil
}

// parser knows what the statements so far have declared.
type parser struct {
	config   ssf.Config
	settings inap.Settings
	quirks   ssf.SCF // of all the SCFs
	peers    int     // how many peer lines there have been
	steps    []step

	// These are set once the declarations have been read.
	checker  *ssf.Node       // judges triggers
	profiles []*inap.Profile // the default one, and then the peers' own
	servers  map[string][]mtp3.PointCode

	triggerTables

	calls         names
	dialogueNames names
	dialogues     []scriptedDialogue
	current       int // the dialogue of the last message
}

// declarations configure the node, wherever they stand before the first call.
var declarations = map[string]func(*parser, *arguments){
	"profile": (*parser).profile,
	"peer":    (*parser).peer,
	"set":     (*parser).set,
}

// commands are the statements that make a step, but for the hooks.
var commands = map[string]func(*parser, *arguments) step{
	"trigger":   (*parser).trigger,
	"originate": startCall((*ssf.Node).Originate),
	"terminate": startCall((*ssf.Node).Terminate),
	"assist":    (*parser).assist,
	"associate": (*parser).associate,
	"attempt":   (*parser).attempt,
	"expect":    func(p *parser, a *arguments) step { return p.expectation(a, false) },
	"await":     func(p *parser, a *arguments) step { return p.expectation(a, true) },
	"wait":      (*parser).wait,
	"quiet":     (*parser).quiet,
	"state":     (*parser).state,
	"link":      (*parser).link,
	"ssf":       (*parser).fromSSF,
	"scf":       func(p *parser, a *arguments) step { return p.fromSCF(a, false) },
	"scf!":      func(p *parser, a *arguments) step { return p.fromSCF(a, true) },
}

func (p *parser) parse(text string) error {
	all, err := statements(text)
	if err != nil {
		return err
	}
	for _, s := range all { // a point code may come before its format
		if keyword, a := s.open(); keyword == "set" {
			read(a, "pc-format", pointCodeFormat, &p.config.PointCodeFormat)
		}
	}
	var declared []statement
	later, begun := all[:0], false
	for _, s := range all {
		keyword, _ := s.open()
		switch {
		case commands[keyword] != nil || hooks[keyword] != nil:
			later, begun = append(later, s), begun || keyword != "trigger"
		case declarations[keyword] == nil:
			return input.Errorf(s.line, "a line begins with one of %s; not with %q", keywords(), strings.Fields(s.text)[0])
		case begun:
			return input.Errorf(s.line, "%s must come before the first call", keyword)
		default:
			declared = append(declared, s)
		}
	}
	if err := p.declare(declared); err != nil {
		return err
	}
	defer p.checker.Close() //nolint:errcheck // its link is a pipe
	if !begun {
		return errors.New("the file has no call and no message")
	}
	err = p.compile(later)
	// A bad trigger is on an earlier line than whatever has stopped the compiling.
	return cmp.Or(p.checkTables(), err)
}

func (p *parser) compile(all []statement) error {
	p.steps = make([]step, 0, len(all))
	for _, s := range all {
		keyword, a := s.open()
		if keyword != "trigger" {
			p.installTriggers(a)
		}
		var next step
		if command, ok := commands[keyword]; ok {
			next = command(p, a)
		} else {
			next = p.hook(a, hooks[keyword])
		}
		if err := a.close(); err != nil {
			return err
		}
		next.line, next.text = s.line, s.text
		p.steps = append(p.steps, next)
	}
	end := &arguments{line: all[len(all)-1].line}
	p.installTriggers(end)
	return end.close()
}

// open returns a statement's keyword, and the rest.
func (s statement) open() (string, *arguments) {
	a := &arguments{words: slices.Clone(s.words), line: s.line}
	return strings.ToLower(a.next("a keyword")), a
}

func keywords() string {
	all := slices.Concat(slices.Collect(maps.Keys(declarations)), slices.Collect(maps.Keys(commands)), slices.Collect(maps.Keys(hooks)))
	slices.Sort(all)
	return strings.Join(all, ", ")
}

// nextAs reads the next bare word as a value.
func nextAs[T any](a *arguments, what string, parse func(string) (T, error)) T {
	value, err := parse(a.next(what))
	a.fail(err)
	return value
}

func (p *parser) wait(a *arguments) step {
	d := nextAs(a, "the time", duration)
	return step{wait: d, run: func(p *play) error { return p.sleep(d) }}
}

// quiet checks that nothing is unread, now or for some time.
func (p *parser) quiet(a *arguments) step {
	var d time.Duration
	if len(a.words) > 0 {
		d = nextAs(a, "the time", duration)
	}
	return step{wait: d, run: func(p *play) error {
		if came, err := p.until(d, p.hasUnread); !came {
			return err
		}
		return &mismatchError{got: abridge(p.unread(), "; ")}
	}}
}

// mismatchError is a step that has failed because something else happened.
type mismatchError struct{ got string }

func (m *mismatchError) Error() string { return m.got }

func mismatchf(format string, args ...any) error { return &mismatchError{fmt.Sprintf(format, args...)} }
