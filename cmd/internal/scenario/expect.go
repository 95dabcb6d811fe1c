package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gossf/gossf/inap"
)

// expectation is the action that a statement waits for.
type expectation struct {
	name   string
	fields map[string]string
	// lent compares the fields that the action has from an operation.
	lent    matcher
	profile *inap.Profile
	skip    bool
}

// actionKinds reads an action's name, and returns the types that have it.
var actionKinds = sync.OnceValue(func() func(string) ([]sight, error) {
	byName := map[string][]sight{}
	for _, action := range actions {
		s := see(action)
		byName[s.name] = append(byName[s.name], s)
	}
	return oneOf(byName)
})

// expectation reads an expect statement or, with skip, an await.
func (p *parser) expectation(a *arguments, skip bool) step {
	kinds := nextAs(a, "the action", actionKinds())
	if a.err != nil {
		return step{}
	}
	e := &expectation{name: kinds[0].name, fields: map[string]string{}, skip: skip}
	e.readFields(a, kinds)
	index, after := p.whichCall(a), get(a, "after", optional(duration), inap.Optional[time.Duration]{})
	if op := kinds[0].operation; op != 0 {
		if pairs, syntax, profile := p.fieldsOf(a, op); len(pairs) > 0 {
			var err error
			e.lent, err = newMatcher(syntax, pairs)
			e.profile = profile
			a.fail(err)
		}
	}
	return step{run: func(p *play) error {
		if e.name == done {
			return e.awaitDone(p, p.calls[index], after)
		}
		return e.await(p, p.calls[index], after)
	}}
}

func (e *expectation) readFields(a *arguments, kinds []sight) {
	for _, kind := range kinds {
		for _, f := range kind.fields {
			check := func(text string) (string, error) {
				_, err := f.equals(text)
				return text, err
			}
			if value := get(a, f.key, check, ""); value != "" {
				e.fields[f.key] = value
			}
		}
	}
	if !slices.ContainsFunc(kinds, func(kind sight) bool { return e.all(kind, func(field) bool { return true }) }) {
		a.fail(fmt.Errorf("no %s action has all of these keys", e.name))
	}
}

// all reports whether each field that is named is one of s's, and passes.
func (e *expectation) all(s sight, passes func(field) bool) bool {
	n := 0
	for _, f := range s.fields {
		if _, named := e.fields[f.key]; named && passes(f) {
			n++
		}
	}
	return n == len(e.fields)
}

func (e *expectation) matches(s sight) bool {
	same := func(f field) bool {
		equal, _ := f.equals(e.fields[f.key])
		return equal
	}
	return s.name == e.name && e.all(s, same) && (e.lent == nil || e.lent(e.lentFields(s)))
}

// passesOver reports whether the notice s is not what e is about, although it
// has its name: e wants a watch to begin, and s ends one.
func (e *expectation) passesOver(s sight) bool {
	return s.name == "watch" && !strings.EqualFold(e.fields["mode"], inap.Transparent.String())
}

func (e *expectation) lentFields(s sight) []inap.Field {
	if e.lent == nil || s.argument == nil {
		return nil
	}
	return e.profile.Fields(s.argument)
}

func (e *expectation) await(p *play, c *call, after inap.Optional[time.Duration]) error {
	var passed []string
	var found bool
	err := p.await(after, func() bool {
		for len(c.unread) > 0 && !found && (e.skip || passed == nil) {
			action := c.take()
			s, optional := see(action), isNotice(action)
			if found = e.matches(s); !found && (!optional || s.name == e.name && !e.passesOver(s)) {
				passed = append(passed, s.String()+describeFields(e.lentFields(s), ""))
			}
		}
		return found || c.ended || !e.skip && passed != nil
	})
	switch {
	case found, err != nil && !errors.Is(err, errTimeout) && passed == nil:
		return err
	case passed != nil && e.skip:
		return mismatchf("only %s", strings.Join(passed, "; "))
	case passed != nil:
		return mismatchf("%s", passed[0])
	case c.ended:
		return mismatchf("nothing: the call has ended")
	}
	return err
}

// awaitDone waits for a condition, not for an action: the call has ended, or
// is up with no dialogue or timer left.
func (e *expectation) awaitDone(p *play, c *call, after inap.Optional[time.Duration]) error {
	err := p.await(after, func() bool { return len(c.running()) == 0 || !e.skip && c.owed > 0 })
	if pending := c.pending(); !e.skip && len(pending) > 0 {
		return mismatchf("%s", pending[0])
	}
	if errors.Is(err, errTimeout) {
		return mismatchf("a call that still has %s", strings.Join(c.running(), " and "))
	}
	for len(c.unread) > 0 {
		c.take()
	}
	return err
}
