package dp

import "github.com/gossf/gossf/inap"

// History remembers which triggers one call has fired, so that each is served
// once at a DP and retriggering ends (§6.4.1.2.1).
//
// At a DP the call's own trigger comes first, then the line's, then the switch's.
// A trigger with a digit string fires again whenever a new number matches it. One
// without would match every number that its own service returns, so it fires
// once in a call.
type History struct {
	spent [3]inap.DPSet // of triggers without digits, by scope
	next  scope
	fired uint8
	own   bool // the last trigger found is the call's own
}

type scope uint8

const (
	callScope scope = iota
	lineScope
	switchScope
)

// Arrive notes that the call has reached a new DP, where no trigger has been
// served yet.
func (h *History) Arrive() { h.next = callScope }

// Match is [History.Find] for a call of which only a line and digits are known.
func (h *History) Match(table *Table, dp inap.DP, line, digits string) *Trigger {
	return h.Find(table, nil, dp, bareFacts(line, digits))
}

// Find returns the next trigger to serve at dp, or nil. It does not allocate.
func (h *History) Find(table *Table, own *Subscription, dp inap.DP, call *Facts) *Trigger {
	for s := h.next; s <= switchScope; s++ {
		var t *Trigger
		switch s {
		case callScope:
			t = own.match(dp, call)
		case lineScope:
			t = table.matchLine(dp, call)
		case switchScope:
			t = table.matchSwitch(dp, call)
		}
		if h.fresh(t, s) {
			h.own = s == callScope
			return t
		}
	}
	return nil
}

func (h *History) fresh(t *Trigger, s scope) bool {
	return t != nil && (t.Digits != "" || !h.spent[s].Has(t.DP))
}

// Fire records that t, the last trigger found, is being served. It reports false
// if the call has already fired limit triggers.
func (h *History) Fire(t *Trigger, limit uint8) bool {
	s := switchScope
	if h.own {
		s = callScope
	} else if t.Line != "" {
		s = lineScope
	}
	h.next = s + 1
	if t.Digits == "" {
		h.spent[s] |= inap.DPs(t.DP)
	}
	if h.fired >= limit {
		return false
	}
	h.fired++
	return true
}
