package m3ua

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/gossf/gossf/transport/mtp3"
)

// news is what the user has yet to be told. Events are not queued. They are
// worked out when they are delivered, from how the link differs from what the
// user last heard. So several peers' reports merge (RFC 4666 §4.5.2.2), and a
// slow user costs no memory.
type news struct {
	// some lists the destinations and ranges that may have changed.
	some map[prefix]struct{}
	// missingUsers has an event for each DUPU, which leaves no state to compare.
	missingUsers []mtp3.Event

	toldAvailable  prefixMap[bool]
	toldCongestion prefixMap[mtp3.CongestionLevel]
}

func (n *news) any() bool { return len(n.some) > 0 }

// reporter keeps events and log records in order.
type reporter struct {
	turn sync.Mutex
	wake chan struct{}
}

// changed notes that the status of p may have changed.
func (l *Link) changed(p prefix) {
	if len(l.news.some) >= maxPrefixes {
		p = everywhere
	}
	l.news.note(p)
	l.wakeReporter()
}

func (n *news) note(p prefix) {
	if n.some == nil {
		n.some = map[prefix]struct{}{}
	}
	n.some[p] = struct{}{}
}

func (l *Link) wakeReporter() {
	select {
	case l.reporter.wake <- struct{}{}:
	default:
	}
}

// reportLoop reports what comes of Send and of timers. A reader reports for
// itself, so that events keep their place among its packets.
func (l *Link) reportLoop() {
	for {
		select {
		case <-l.reporter.wake:
			l.report()
		case <-l.ctx.Done():
			return
		}
	}
}

// report, without the lock, delivers log records, events and retrieved packets.
// The events come first, so that the user knows which ways are left.
func (l *Link) report() {
	l.reporter.turn.Lock()
	defer l.reporter.turn.Unlock()
	l.mu.Lock()
	events, records, retrieved := l.events(), l.journal.records, l.retrieved
	l.journal.records, l.retrieved = nil, lane{}
	l.mu.Unlock()
	l.write(records)
	for _, e := range events {
		l.user.Notify(e)
	}
	for retrieved.head != nil {
		l.retriever.Retrieve(retrieved.pop().packet())
	}
}

func (l *Link) events() (events []mtp3.Event) {
	if l.closed {
		return nil
	}
	n := &l.news
	for _, p := range l.suspects() {
		events = n.compare(events, p, l.status(p))
	}
	events = append(events, n.missingUsers...)
	n.some, n.missingUsers = nil, nil
	return events
}

// suspects lists what may have changed. The widest come first, since an event
// overrides those for narrower ranges.
func (l *Link) suspects() []prefix {
	n := &l.news
	for _, p := range slices.Collect(maps.Keys(n.some)) {
		if p.wildcard > 0 {
			l.noteWithin(p)
		}
	}
	return slices.SortedFunc(maps.Keys(n.some), func(p, q prefix) int {
		return cmp.Or(cmp.Compare(q.wildcard, p.wildcard), cmp.Compare(p.base, q.base))
	})
}

// noteWithin notes every part of a range that may differ from the rest of it.
func (l *Link) noteWithin(p prefix) {
	n := &l.news
	known := [][]prefix{n.toldAvailable.within(p), n.toldCongestion.within(p)}
	for _, a := range l.slots {
		if a != nil {
			known = append(known, a.destinations.reach.within(p), a.destinations.congestion.within(p))
		}
	}
	for _, part := range slices.Concat(known...) {
		n.note(part)
	}
	for _, e := range l.endpoints {
		for _, pc := range e.destinations {
			if p.contains(single(pc)) {
				n.note(single(pc))
			}
		}
	}
	if size := uint64(1) << p.wildcard; size < uint64(len(l.routes)) {
		for i := range mtp3.PointCode(size) {
			if l.routes[p.base+i] != nil {
				n.note(single(p.base + i))
			}
		}
		return
	}
	for pc := range l.routes {
		if p.contains(single(pc)) {
			n.note(single(pc))
		}
	}
}

// compare appends the events that bring the user up to date on p. Congestion
// ends before a Pause, and begins after a Resume.
func (n *news) compare(events []mtp3.Event, p prefix, s mtp3.Status) []mtp3.Event {
	event := func(kind mtp3.EventKind, level mtp3.CongestionLevel) {
		events = append(events, mtp3.Event{Kind: kind, Destination: p.base, Wildcard: p.wildcard, Congestion: level})
	}
	was := n.toldAvailable.get(p)
	if s.Available && !was {
		event(mtp3.Resume, 0)
	}
	if s.Congestion != n.toldCongestion.get(p) {
		event(mtp3.Congested, s.Congestion)
		n.toldCongestion.set(p, s.Congestion)
	}
	if was && !s.Available {
		event(mtp3.Pause, 0)
	}
	if was != s.Available {
		n.toldAvailable.set(p, s.Available)
	}
	return events
}
