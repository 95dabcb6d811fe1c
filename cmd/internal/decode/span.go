package decode

import (
	"slices"
	"sort"
)

// span is octets that remember where in the input they came from, however
// they are cut up and put together.
type span struct {
	b    []byte
	runs []run
	// short tells that an outer layer has already reported the missing end.
	short bool
}

// run says that the octets from index at onwards lie at place.
type run struct {
	at    int
	place Place
}

func newSpan(b []byte, start Place) span { return span{b: b, runs: []run{{0, start}}} }

// place locates the octet at index i, which may be one past the end.
func (s span) place(i int) Place {
	r := s.runs[s.runAt(i)]
	r.place.Offset += i - r.at
	return r.place
}

func (s span) runAt(i int) int {
	return max(sort.Search(len(s.runs), func(n int) bool { return s.runs[n].at > i })-1, 0)
}

func (s span) slice(from, to int) span {
	out := span{b: s.b[from:to:to], runs: []run{{0, s.place(from)}}, short: s.short}
	for _, r := range s.runs[s.runAt(from)+1:] {
		if r.at >= to {
			break
		}
		out.runs = append(out.runs, run{r.at - from, r.place})
	}
	return out
}

func (s span) from(i int) span { return s.slice(i, len(s.b)) }

// within returns the span of part, which a parser has sliced from s.b. If the
// parser made a copy, the places count from the start of s.
func (s span) within(part []byte) span {
	if i := indexIn(s.b, part); i >= 0 {
		return s.slice(i, i+len(part))
	}
	return newSpan(part, s.place(0))
}

// indexIn returns where part begins in the whole that it was sliced from, or -1.
func indexIn(whole, part []byte) int {
	for i := 0; len(part) > 0 && i+len(part) <= len(whole); i++ {
		if &whole[i] == &part[0] {
			return i
		}
	}
	return -1
}

func join(parts ...span) span {
	var out span
	for _, p := range parts {
		for _, r := range p.runs {
			out.runs = append(out.runs, run{len(out.b) + r.at, r.place})
		}
		out.b = append(out.b, p.b...)
	}
	out.b = slices.Clip(out.b)
	return out
}

// recent is a map that forgets its oldest entries, so that a long capture
// needs no more memory than a short one.
type recent[K comparable, V any] struct{ young, old map[K]V }

const generation = 1 << 17

func (r *recent[K, V]) get(key K) (V, bool) {
	if v, ok := r.young[key]; ok {
		return v, true
	}
	v, ok := r.old[key]
	return v, ok
}

func (r *recent[K, V]) put(key K, v V) {
	if r.young == nil || len(r.young) >= generation {
		r.young, r.old = map[K]V{}, r.young
	}
	r.young[key] = v
}
