package decode

import (
	"fmt"

	"github.com/gossf/gossf/transport/sccp"
)

// The segments of SCCP's XUDT and LUDT, and of SUA's CLDT.

func describeSegment(l *Layer, s sccp.Segment) {
	position := "later"
	if s.First {
		position = "first"
	}
	l.note("segment", position, fmt.Sprintf("%d more, reference %d", s.Remaining, s.Reference))
}

// segmentKey is what one message's segments share.
type segmentKey struct {
	label     label
	calling   string
	reference uint32
}

type segments struct {
	parts      map[int]span // by how many follow each
	count      int          // known once the first has come
	origin     Origin
	start      Place
	generation int
}

// leading returns the segments from the first up to a gap.
func (g *segments) leading() (parts []span) {
	for i := g.count - 1; g.parts[i].b != nil; i-- {
		parts = append(parts, g.parts[i])
	}
	return parts
}

func (d *decoder) reassemble(u unitdata) (span, bool) {
	if u.segment.First && (u.segment.Remaining == 0 || u.returned) {
		return u.data, true // only the first segment is ever returned
	}
	key := segmentKey{u.label, u.calling, u.segment.Reference}
	g := d.segments[key]
	if g != nil && u.segment.First && g.count > 0 {
		d.skip("incomplete segmented message")
		g = nil
	}
	if g == nil {
		g = &segments{parts: map[int]span{}, origin: d.origin, start: u.data.place(0), generation: d.generation}
		d.segments[key] = g
		d.hold(entrySize + len(u.calling))
	}
	g.parts[int(u.segment.Remaining)] = d.keep(u.data)
	if u.segment.First {
		g.count = int(u.segment.Remaining) + 1
	}
	parts := g.leading()
	if g.count == 0 || len(parts) < g.count {
		return span{}, false
	}
	delete(d.segments, key)
	return join(parts...), true
}

// unfinishedSegments shows the start of each message that lacks segments. That
// is no fault: a segment is a message, and people decode one at a time.
func (d *decoder) unfinishedSegments(before int) (all []leftover) {
	for key, g := range d.segments {
		if g.generation >= before {
			continue
		}
		delete(d.segments, key)
		all = append(all, leftover{g.origin, g.start, func() {
			parts := g.leading()
			if len(parts) == 0 || recognise(parts[0].b) != protocolTCAP {
				d.skip("incomplete segmented message")
				return
			}
			data := join(parts...)
			data.short = true
			m := newMessage(data)
			m.SCCP = &Layer{Type: "incomplete"}
			m.SCCP.note("segments", fmt.Sprintf("%d of %d", len(parts), g.count), "the input lacks the next")
			d.tcap(m, data, key.label, 0)
			d.send(m)
		}})
	}
	return all
}
