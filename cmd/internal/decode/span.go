package decode

import (
	"reflect"
	"slices"
	"sort"
)

// span is octets that remember where in the input they came from, however
// they are cut up and put together.
type span struct {
	b []byte
	// runs are shared with the span that this one was cut from, in which b began
	// at index base.
	runs []run
	base int
	// short tells that an outer layer has already reported the missing end.
	short bool
}

// run says that the octets from index at onwards lie at place.
type run struct {
	at    int
	place Place
}

const runSize = 32

func newSpan(b []byte, start Place) span { return span{b: b, runs: []run{{0, start}}} }

// place locates the octet at index i, which may be one past the end.
func (s span) place(i int) Place {
	r := s.runs[s.runAt(i)]
	r.place.Offset += max(s.base+i-r.at, 0)
	return r.place
}

func (s span) runAt(i int) int {
	return max(sort.Search(len(s.runs), func(n int) bool { return s.runs[n].at > s.base+i })-1, 0)
}

func (s span) slice(from, to int) span {
	last := s.runAt(max(from, to-1)) + 1
	return span{b: s.b[from:to:to], runs: s.runs[s.runAt(from):last:last], base: s.base + from, short: s.short}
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
// It goes by their addresses, since parsers cut capacities short.
func indexIn(whole, part []byte) int {
	i := int(reflect.ValueOf(part).Pointer() - reflect.ValueOf(whole).Pointer())
	if len(part) == 0 || i < 0 || i > len(whole)-len(part) {
		return -1
	}
	return i
}

// extend appends to a span that nothing else extends.
func (s *span) extend(more span) {
	end := s.base + len(s.b)
	s.runs = append(s.runs, run{end, more.place(0)})
	for _, r := range more.runs[more.runAt(0)+1:] {
		s.runs = append(s.runs, run{end + r.at - more.base, r.place})
	}
	s.b = append(s.b, more.b...)
}

func join(parts ...span) (out span) {
	for _, p := range parts {
		out.extend(p)
	}
	out.b = slices.Clip(out.b)
	return out
}
