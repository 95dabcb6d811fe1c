package ssf

import (
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/cpb"
)

// health finds the dead servers that the network does not report: those behind
// a global title, and those that are reachable but silent. Such a server is
// avoided, but for one trial now and then, until it is heard again.
type health struct {
	silences atomic.Uint32 // requests in a row that got no reply, or that it had no room for
	trialAt  atomic.Int64  // an Instant; zero while the server is trusted
}

const (
	maxSilences   = 3
	trialInterval = 10 * time.Second
)

func (h *health) avoided() bool { return h.trialAt.Load() != 0 }

// avoid leaves the next trial of a server that is already avoided where it is.
func (h *health) avoid(now cpb.Instant) { h.trialAt.CompareAndSwap(0, int64(now.Add(trialInterval))) }

func (h *health) silent(now cpb.Instant) {
	if h.silences.Add(1) >= maxSilences {
		h.avoid(now)
	}
}

func (h *health) heard() {
	if h.silences.Load() != 0 || h.avoided() { // spares the cores a shared write
		h.silences.Store(0)
		h.trialAt.Store(0)
	}
}

// takeTrial reports whether the caller may try an avoided server now.
func (h *health) takeTrial(now cpb.Instant) bool {
	at := h.trialAt.Load()
	return int64(now) >= at && h.trialAt.CompareAndSwap(at, int64(now.Add(trialInterval)))
}
