package m3ua

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/gossf/gossf/transport/mtp3"
)

// pointCodeBits is the field of a point code in network management messages.
const pointCodeBits = 1<<24 - 1

// maxPrefixes bounds what a peer can make us remember. A destination that does
// not fit is taken to be like those around it.
const maxPrefixes = 1 << 14

// prefix is the point codes that differ from base only in their lowest
// wildcard bits: an Affected Point Code with its mask (RFC 4666 §3.4.1).
type prefix struct {
	base     mtp3.PointCode
	wildcard uint8
}

var everywhere = prefix{wildcard: mtp3.AnyDestination}

func single(pc mtp3.PointCode) prefix { return prefix{base: pc} }

func affected(word uint32) prefix {
	mask := uint8(word >> 24)
	if mask >= 24 {
		return everywhere
	}
	return single(mtp3.PointCode(word & pointCodeBits)).widen(mask)
}

func (p prefix) word() uint32 { return uint32(min(p.wildcard, 24))<<24 | uint32(p.base) }

func (p prefix) widen(wildcard uint8) prefix { return prefix{p.base >> wildcard << wildcard, wildcard} }

func (p prefix) contains(q prefix) bool { return q.wildcard <= p.wildcard && q.widen(p.wildcard) == p }

// prefixMap gives every point code a value, at first the zero value.
type prefixMap[V comparable] struct {
	entries map[prefix]V
	// order has the keys sorted, so that those within a range lie together.
	order []prefix
	// widths has a bit for each wildcard that an entry has had.
	widths uint64
}

// get returns the value of the narrowest entry that contains p.
func (m *prefixMap[V]) get(p prefix) (v V) {
	for widths := m.widths >> p.wildcard << p.wildcard; widths != 0; widths &= widths - 1 {
		if v, ok := m.entries[p.widen(uint8(bits.TrailingZeros64(widths)))]; ok {
			return v
		}
	}
	return v
}

// span returns where in order the entries within p begin and end.
func (m *prefixMap[V]) span(p prefix) (from, to int) {
	from, _ = slices.BinarySearchFunc(m.order, p, func(q, p prefix) int {
		return cmp.Or(cmp.Compare(q.base, p.base), cmp.Compare(p.wildcard, q.wildcard))
	})
	rest := m.order[from:]
	return from, from + sort.Search(len(rest), func(i int) bool { return !p.contains(rest[i]) })
}

// within returns the entries that p contains. It is valid until the next change.
func (m *prefixMap[V]) within(p prefix) []prefix {
	from, to := m.span(p)
	return m.order[from:to]
}

// set gives v to all of p, and reports whether that may have changed anything.
func (m *prefixMap[V]) set(p prefix, v V) bool {
	from, to := m.span(p)
	if m.get(p) == v && (from == to || from+1 == to && m.order[from] == p) {
		return false
	}
	for _, q := range m.order[from:to] {
		delete(m.entries, q)
	}
	m.order = slices.Delete(m.order, from, to)
	if len(m.entries) == 0 {
		m.entries, m.widths = map[prefix]V{}, 0
	}
	if m.get(p) != v && len(m.entries) < maxPrefixes {
		m.entries[p], m.order = v, slices.Insert(m.order, from, p)
		m.widths |= 1 << p.wildcard
	}
	return true
}

// prune removes the entries that say no more than the range around them.
func (m *prefixMap[V]) prune() {
	m.order = slices.DeleteFunc(m.order, func(p prefix) bool {
		v := m.entries[p]
		if delete(m.entries, p); m.get(p) == v {
			return true
		}
		m.entries[p] = v
		return false
	})
}
