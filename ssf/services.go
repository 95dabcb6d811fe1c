package ssf

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// ServiceStats are the figures of one service key at one SCF.
type ServiceStats struct {
	// Key is absent for the sum of all keys after an SCF's first 100. Keys can
	// come with subscribers' data, and a metric's labels must be few.
	Key inap.Optional[inap.ServiceKey]
	// Outcomes counts how each request ended: under NoFault if normally. It lacks
	// the faults that have not happened.
	Outcomes map[Fault]uint64
	Latency  Histogram
}

const maxServiceKeys = 100

// services counts by service key.
type services struct {
	byKey  atomic.Pointer[map[inap.ServiceKey]*service] // replaced, never changed
	others service
	adding sync.Mutex
}

type service struct {
	outcomes [cpb.FaultFiltered + 1]atomic.Uint64
	latency  histogram
}

func (s *services) known() map[inap.ServiceKey]*service {
	if byKey := s.byKey.Load(); byKey != nil {
		return *byKey
	}
	return nil
}

func (s *services) of(key inap.ServiceKey) *service {
	if counters := s.find(key); counters != nil {
		return counters
	}
	s.adding.Lock()
	defer s.adding.Unlock()
	if s.find(key) == nil {
		next := map[inap.ServiceKey]*service{key: new(service)}
		maps.Copy(next, s.known())
		s.byKey.Store(&next)
	}
	return s.find(key)
}

// find returns nil for a new key that there is room for.
func (s *services) find(key inap.ServiceKey) *service {
	known := s.known()
	if counters := known[key]; counters != nil || len(known) < maxServiceKeys {
		return counters
	}
	return &s.others
}

func (s *services) read() (all []ServiceStats) {
	known := s.known()
	for _, key := range slices.Sorted(maps.Keys(known)) {
		all = append(all, known[key].read(inap.Some(key)))
	}
	if len(known) == maxServiceKeys {
		all = append(all, s.others.read(inap.Optional[inap.ServiceKey]{}))
	}
	return all
}

func (s *service) read(key inap.Optional[inap.ServiceKey]) ServiceStats {
	stats := ServiceStats{Key: key, Outcomes: map[Fault]uint64{}, Latency: s.latency.read()}
	for fault := range s.outcomes {
		if n := s.outcomes[fault].Load(); n > 0 || Fault(fault) == NoFault {
			stats.Outcomes[Fault(fault)] = n
		}
	}
	return stats
}

// service returns nil for a dialogue that has no service key.
func (d *dialogue) service() *service {
	if d.key == 0 && d.opening != inap.OpInitialDP {
		return nil
	}
	return d.server.scf.services.of(d.key)
}

// countFailure counts and records the failure that note tells of.
func (c *Call) countFailure(w *work, note cpb.Note) {
	t := note.Trigger
	if note.Association != nil {
		t = new(note.Association.Trigger())
	}
	s := c.node.scfs[t.SCF]
	c.node.counters.outcomes[note.Fault].Add(1)
	s.failures.add(FailureCount{Fault: note.Fault, Reason: note.Reason.Code})
	if t.Key != 0 || t.DP != 0 {
		s.services.of(t.Key).outcomes[note.Fault].Add(1)
	}
	c.recorder.failed(note.Association, *t, note.Fault, note.Reason, w.step.Time)
}
