package scenario

import (
	"errors"
	"fmt"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/ssf"
)

// triggerTables are the triggers that a file has given so far. A node takes a
// table only whole, so each is checked once, when the file has been read, and is
// installed once for each run of trigger lines.
type triggerTables struct {
	tables      []*triggerTable          // all of them, in the file's order
	table       *triggerTable            // the node's, or nil while it is empty
	subscribers map[string]*triggerTable // those that come with their calls
	changed     bool                     // since the node's was installed
	work        int64                    // see maxTriggerWork
}

// triggerTable only grows, so that steps can share its storage.
type triggerTable struct {
	triggers []ssf.Trigger
	lines    []int
	// rivals counts the triggers that only their criteria can tell apart. The
	// node compares every two of those.
	rivals map[triggerPlace]int64
	work   int64 // of installing it
}

type triggerPlace struct {
	dp           inap.DP
	line, digits string
}

// maxTriggerWork bounds how many triggers the node may have to index or compare
// for one file. Without it, a file that adds a trigger before each call would
// cost the square of its length.
const maxTriggerWork = 10_000_000

func (t *triggerTables) spend(a *arguments, work int64) {
	if t.work += work; t.work > maxTriggerWork {
		a.fail(fmt.Errorf("the node would have to index or compare triggers over %d times: put the trigger lines together, or split the file", maxTriggerWork))
	}
}

// trigger adds one to the table or to a subscriber's, or with "none" empties the
// table.
func (p *parser) trigger(a *arguments) step {
	if len(a.words) > 0 && a.words[0].is("none") {
		a.words, p.table, p.changed = a.words[1:], nil, true
	} else if id := get(a, "subscriber", name, ""); id != "" {
		p.subscribers[id] = p.addTrigger(a, p.subscribers[id])
	} else {
		p.table, p.changed = p.addTrigger(a, p.table), true
	}
	return step{run: func(*play) error { return nil }}
}

func (p *parser) addTrigger(a *arguments, to *triggerTable) *triggerTable {
	if to == nil {
		to = &triggerTable{rivals: map[triggerPlace]int64{}}
		p.tables = append(p.tables, to)
	}
	t := p.readTrigger(a)
	place := triggerPlace{t.DP, t.Line, t.Digits}
	to.rivals[place]++
	to.work += to.rivals[place]
	if p.spend(a, to.rivals[place]); a.close() == nil {
		to.triggers, to.lines = append(to.triggers, t), append(to.lines, a.line)
	}
	return to
}

// installTriggers has the last of a run of trigger lines give the node its table.
func (p *parser) installTriggers(next *arguments) {
	if !p.changed {
		return
	}
	var triggers []ssf.Trigger
	if p.changed = false; p.table != nil {
		triggers = p.table.triggers
		p.spend(next, p.table.work)
	}
	p.steps[len(p.steps)-1].run = func(p *play) error { return p.node.SetTriggers(triggers) }
}

// subscriber reads which subscriber a call has, and returns its triggers so far.
func (p *parser) subscriber(a *arguments) []ssf.Trigger {
	return get(a, "subscriber", func(s string) ([]ssf.Trigger, error) {
		table, ok := p.subscribers[strings.ToLower(s)]
		if !ok {
			return nil, fmt.Errorf("no earlier trigger line has the subscriber %q", s)
		}
		n := int64(len(table.triggers))
		const cheaper = 16            // than indexing one
		p.spend(a, n*(n-1)/2/cheaper) // a call's own have no index, so each two are compared
		return table.triggers, nil
	}, nil)
}

// checkTables names the line of a trigger that the node would refuse.
func (p *parser) checkTables() error {
	for _, table := range p.tables {
		err := p.checker.SetTriggers(table.triggers)
		if bad, ok := errors.AsType[*ssf.TriggerError](err); ok {
			return input.Errorf(table.lines[bad.Index], "%w", bad.Err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

var treatments = oneOf(map[string]ssf.Treatment{
	"release": {Kind: ssf.ReleaseCall}, "continue": {Kind: ssf.ContinueCall}, "route": {Kind: ssf.RouteCall},
})

func (p *parser) readTrigger(a *arguments) ssf.Trigger {
	t := ssf.Trigger{
		DP:        nextAs(a, "the detection point", inap.ParseDP),
		Key:       need(a, "key", serviceKey),
		Digits:    get(a, "digits", p.triggerDigits, ""),
		Line:      get(a, "line", p.line, ""),
		SCF:       get(a, "scf", p.peerName, ""),
		OnFailure: get(a, "on-failure", treatments, ssf.Treatment{}),

		ReleaseOnLoss: get(a, "on-loss", oneOf(map[string]bool{"release": true, "continue": false}), false),
		Criteria:      readCriteria(a),
	}
	read(a, "cause", cause, &t.OnFailure.Cause)
	if read(a, "to", inap.ParseWritten, &t.OnFailure.To) != (t.OnFailure.Kind == ssf.RouteCall) && len(a.words) == 0 {
		a.fail(errors.New("on-failure=route and to= go together"))
	}
	return t
}
