package decode

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// A capture is read as a stream, and may have any size. So the parts of messages
// that wait for other parts must not pile up. Time is counted in generations,
// each as long as it takes for generationSize bytes to be put by. What has waited
// through a whole generation is given up, as it is at the end of the input.
const (
	generationSize = 64 << 20
	// entrySize is about what it takes to keep anything, beside its octets.
	entrySize = 512
)

func (d *decoder) hold(size int) { d.held += size }

// keep returns a copy of s that does not keep the rest of its frame alive.
func (d *decoder) keep(s span) span {
	d.hold(entrySize + len(s.b) + runSize*len(s.runs))
	return join(s)
}

// tidy is called between frames or messages.
func (d *decoder) tidy() {
	if d.held >= d.generationSize {
		d.giveUp(d.generation)
		d.generation, d.held = d.generation+1, 0
	}
}

func (d *decoder) finish() { d.giveUp(math.MaxInt32) }

// leftover is something that waits no longer.
type leftover struct {
	origin Origin
	place  Place
	show   func()
}

// giveUp shows what has waited since before a generation, and forgets it.
func (d *decoder) giveUp(before int) {
	d.closeStreams(before)
	if d.fragments != nil {
		for range d.fragments.DiscardOlderThan(generationTime(before)) {
			d.skip("incomplete IPv4 packet")
		}
	}
	leftovers := append(d.unfinishedChunks(before), d.unfinishedSegments(before)...)
	slices.SortFunc(leftovers, func(a, b leftover) int {
		return cmp.Or(a.place.Frame-b.place.Frame, a.place.Line-b.place.Line, a.place.Offset-b.place.Offset)
	})
	for _, l := range leftovers {
		d.at(l.origin, l.show)
	}
}

// generationTime is for the IPv4 defragmenter, which ages things by time.
func generationTime(generation int) time.Time { return time.Unix(int64(generation), 0) }

// recent is a map that forgets its oldest entries, so that a long capture
// needs no more memory than a short one.
type recent[K comparable, V any] struct{ young, old map[K]V }

const recentEntries = 1 << 17

func (r *recent[K, V]) get(key K) (V, bool) {
	if v, ok := r.young[key]; ok {
		return v, true
	}
	v, ok := r.old[key]
	return v, ok
}

func (r *recent[K, V]) put(key K, v V) {
	if r.young == nil || len(r.young) >= recentEntries {
		r.young, r.old = map[K]V{}, r.young
	}
	r.young[key] = v
}
