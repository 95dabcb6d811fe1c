package backlog

import "github.com/gossf/gossf/interwork/internal/serial"

// Queue runs the outputs of an exchange whose calls share one lock. By default
// they run one at a time, in the order in which they were posted.
//
// If the queue is concurrent, an output waits only for the earlier ones that
// concern the same thing. A key of type K names each such thing: a call, say, or
// a channel that one call hands on to the next. The zero key names nothing.
//
// Call [Queue.Init] first. Post and Pending need the lock held.
type Queue[K comparable] struct {
	Counter
	lock  *serial.Lock
	lanes map[K]*lane[K] // nil unless the queue is concurrent
}

// lane is the unfinished outputs of one key.
type lane[K comparable] struct {
	pending int
	last    *output[K]              // the latest that has the key
	members map[*output[K]]struct{} // those since then that have it as their group
}

type output[K comparable] struct {
	run      func()
	keys     []K          // the first is the group
	blockers int          // how many earlier outputs it waits for
	blocked  []*output[K] // the later ones that wait for it
}

// Init gives the queue the exchange's lock.
func (q *Queue[K]) Init(lock *serial.Lock, concurrent bool) {
	if q.lock = lock; concurrent {
		q.lanes = map[K]*lane[K]{}
	}
}

// Post queues an output behind all that share one of its keys. The outputs of
// a group do not wait for each other, but each keeps its place before or after
// any output that has the group as a key.
func (q *Queue[K]) Post(run func(), group K, keys ...K) {
	if q.lanes == nil {
		q.Counter.Post(q.lock, run)
		return
	}
	q.waiting.Add(1)
	o := &output[K]{run: run, keys: append([]K{group}, keys...)}
	var none K
	for i, key := range o.keys {
		if key == none {
			continue
		}
		l := q.lanes[key]
		if l == nil {
			l = new(lane[K])
			q.lanes[key] = l
		}
		l.add(o, i == 0)
	}
	if o.blockers == 0 {
		q.start(o)
	}
}

func (l *lane[K]) add(o *output[K], asMember bool) {
	l.pending++
	o.waitFor(l.last)
	if asMember {
		if l.members == nil {
			l.members = map[*output[K]]struct{}{}
		}
		l.members[o] = struct{}{}
		return
	}
	for member := range l.members {
		o.waitFor(member)
	}
	l.last, l.members = o, nil
}

func (o *output[K]) waitFor(earlier *output[K]) {
	if earlier != nil && earlier != o {
		o.blockers++
		earlier.blocked = append(earlier.blocked, o)
	}
}

// Pending returns how many outputs with the key have not finished. It is zero
// unless the queue is concurrent.
func (q *Queue[K]) Pending(key K) int {
	if l := q.lanes[key]; l != nil {
		return l.pending
	}
	return 0
}

func (q *Queue[K]) start(first *output[K]) {
	q.lock.Clock.Go(func() {
		q.lock.Lock() // so the step that posted it is over
		defer q.lock.Unlock()
		for o := first; o != nil; o = q.finish(o) {
			q.waiting.Add(-1)
			q.runUnlocked(o)
		}
	})
}

func (q *Queue[K]) runUnlocked(o *output[K]) {
	q.lock.Unlock()
	defer q.lock.Lock()
	q.lock.Run(o.run)
}

// finish forgets o, and starts the outputs that waited only for it. One of them
// it returns instead, for the same goroutine to run.
func (q *Queue[K]) finish(o *output[K]) (next *output[K]) {
	for _, key := range o.keys {
		l := q.lanes[key]
		if l == nil {
			continue
		}
		delete(l.members, o)
		if l.last == o {
			l.last = nil
		}
		if l.pending--; l.pending == 0 {
			delete(q.lanes, key)
		}
	}
	for _, later := range o.blocked {
		switch later.blockers--; {
		case later.blockers > 0:
		case next == nil:
			next = later
		default:
			q.start(later)
		}
	}
	o.blocked = nil // or the first of a long chain would keep them all in memory
	return next
}

// Overdraws is [Counter.Overdraws], and also holds the call, which has the key,
// to [CallLimit].
func (q *Queue[K]) Overdraws(s *Share, call K) bool {
	return q.Counter.Overdraws(s) || q.Pending(call) > CallLimit
}
