package dp

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/gossf/gossf/inap"
)

// maxDP is one more than the highest DP that an [inap.DPSet] can hold.
const maxDP = 64

// Table is an immutable set of triggers. The nil Table is empty.
type Table struct {
	points [maxDP]*point
	plan   *Numbering
}

// point holds the triggers of one DP. The keys of its maps are significant
// digits, and each value begins a chain of triggers in order of precedence.
type point struct {
	byLine, byDigits map[string]*entry
	lengths          uint64 // bit n: byDigits has a key of n digits

	lines, prefixes sieve // of the two maps' keys
}

type entry struct {
	Trigger
	next *entry
}

// TriggerError tells which of a list of triggers is wrong.
type TriggerError struct {
	Index int
	Err   error // it begins with the field's name
}

func (e *TriggerError) Error() string { return fmt.Sprintf("Triggers[%d].%v", e.Index, e.Err) }
func (e *TriggerError) Unwrap() error { return e.Err }

// NewTable checks and indexes a copy of triggers, for a node that has no
// numbering plan. An error is a [*TriggerError].
func NewTable(triggers []Trigger) (*Table, error) { return NewTableFor(nil, triggers) }

// NewTableFor is [NewTable] for a plan, which must not change afterwards.
func NewTableFor(plan *Numbering, triggers []Trigger) (*Table, error) {
	table, entries := &Table{plan: plan}, make([]entry, len(triggers))
	copies := map[*Criteria]*Criteria{} // triggers that share criteria share the copy
	for i, t := range triggers {
		if err := t.check(plan); err != nil {
			return nil, &TriggerError{i, err}
		}
		if _, copied := copies[t.Criteria]; !copied {
			copies[t.Criteria] = t.Criteria.clone()
		}
		t.Criteria = copies[t.Criteria]
		entries[i].Trigger = t
		table.add(&entries[i])
	}
	duplicates := map[*entry]bool{}
	for _, p := range table.points {
		if p != nil {
			table.order(p.byLine, duplicates)
			table.order(p.byDigits, duplicates)
			p.lines, p.prefixes = newSieve(p.byLine), newSieve(p.byDigits)
		}
	}
	for i := 0; len(duplicates) > 0; i++ {
		if duplicates[&entries[i]] {
			return nil, &TriggerError{i, errDuplicate}
		}
	}
	return table, nil
}

// add puts e at the head of its chain.
func (t *Table) add(e *entry) {
	if t.points[e.DP] == nil {
		t.points[e.DP] = &point{byLine: map[string]*entry{}, byDigits: map[string]*entry{}}
	}
	p := t.points[e.DP]
	chains, key := p.byLine, t.plan.line(e.Line).digits
	if e.Line == "" {
		chains, key = p.byDigits, t.plan.prefix(e.Digits).digits
		p.lengths |= 1 << len(key)
	}
	e.next, chains[key] = chains[key], e
}

// order sorts each chain, and notes the triggers that repeat an earlier one.
func (t *Table) order(chains map[string]*entry, duplicates map[*entry]bool) {
	var chain []*entry
	for key, head := range chains {
		if head.next == nil {
			continue
		}
		chain = chain[:0]
		for e := head; e != nil; e = e.next {
			chain = append(chain, e)
		}
		slices.Reverse(chain) // as they were listed
		slices.SortStableFunc(chain, func(a, b *entry) int { return t.plan.precedence(&a.Trigger, &b.Trigger) })
		chains[key] = chain[0]
		for i, e := range chain {
			if e.next = nil; i > 0 {
				chain[i-1].next = e
			}
			digits := t.plan.prefix(e.Digits).digits
			for j := i - 1; j >= 0 && t.plan.prefix(chain[j].Digits).digits == digits; j-- {
				if t.plan.duplicates(&chain[j].Trigger, &e.Trigger) {
					duplicates[e] = true
				}
			}
		}
	}
}

// Has reports whether any trigger is assigned to dp.
func (t *Table) Has(dp inap.DP) bool { return t != nil && dp < maxDP && t.points[dp] != nil }

// MatchLine returns the line's trigger at dp with the longest digit string that
// begins digits, or nil. It does not allocate.
func (t *Table) MatchLine(dp inap.DP, line, digits string) *Trigger {
	return t.matchLine(dp, bareFacts(line, digits))
}

// MatchSwitch is MatchLine for the triggers that cover the whole switch.
func (t *Table) MatchSwitch(dp inap.DP, digits string) *Trigger {
	return t.matchSwitch(dp, bareFacts("", digits))
}

func bareFacts(line, digits string) *Facts {
	return &Facts{Line: inap.Number{Digits: line}, To: inap.National(digits)}
}

func (t *Table) matchLine(dp inap.DP, call *Facts) *Trigger {
	if !t.Has(dp) || len(t.points[dp].byLine) == 0 {
		return nil
	}
	p, line := t.points[dp], t.plan.lineOf(call)
	if !p.lines.passes(digestOf(line.digits)) {
		return nil
	}
	to := t.plan.read(call.To)
	for e := p.byLine[line.digits]; e != nil; e = e.next {
		if t.plan.admits(&e.Trigger, call, to) && t.plan.serves(&e.Trigger, call, line) {
			return &e.Trigger
		}
	}
	return nil
}

func (t *Table) matchSwitch(dp inap.DP, call *Facts) *Trigger {
	if !t.Has(dp) {
		return nil
	}
	p, to := t.points[dp], t.plan.read(call.To)
	lengths, prefix, prefixes := p.lengths&1, digest(0), p.prefixes
	for i, wanted := 0, p.lengths>>1; i < len(to.digits) && wanted != 0; i, wanted = i+1, wanted>>1 {
		if prefix = prefix.then(to.digits[i]); wanted&1 != 0 && prefixes.passes(prefix) {
			lengths |= 2 << i
		}
	}
	for lengths != 0 {
		n := bits.Len64(lengths) - 1
		for e := p.byDigits[to.digits[:n]]; e != nil; e = e.next {
			if t.plan.admits(&e.Trigger, call, to) {
				return &e.Trigger
			}
		}
		lengths &^= 1 << n
	}
	return nil
}
