package sccp

import "sync/atomic"

// Stats is an endpoint's counters. A segmented message counts as one.
type Stats struct {
	Sent         uint64 // the user's messages that the link took
	Segmented    uint64 // those of them that went in segments
	SendFailures uint64 // messages, the endpoint's own too, that could not be sent

	Received    uint64 // messages delivered to the user
	Reassembled uint64 // those of them that came in segments
	Returned    uint64 // our messages that came back, from the network or the link
	Management  uint64 // management messages received

	Malformed          uint64 // packets that could not be read
	Undeliverable      uint64 // packets for a subsystem that is not here
	ReassemblyFailures uint64 // messages given up on, and segments of no known message

	OpenReassemblies     int // messages now partly received
	ProhibitedSubsystems int // remote subsystems now out of service
}

type counters struct {
	sent, segmented, sendFailures                atomic.Uint64
	received, reassembled, returned, management  atomic.Uint64
	malformed, undeliverable, reassemblyFailures atomic.Uint64
}

// Stats returns the counters.
func (e *Endpoint) Stats() Stats {
	e.mu.RLock()
	defer e.mu.RUnlock()
	c := &e.counters
	return Stats{
		Sent:                 c.sent.Load(),
		Segmented:            c.segmented.Load(),
		SendFailures:         c.sendFailures.Load(),
		Received:             c.received.Load(),
		Reassembled:          c.reassembled.Load(),
		Returned:             c.returned.Load(),
		Management:           c.management.Load(),
		Malformed:            c.malformed.Load(),
		Undeliverable:        c.undeliverable.Load(),
		ReassemblyFailures:   c.reassemblyFailures.Load(),
		OpenReassemblies:     len(e.reassemblies),
		ProhibitedSubsystems: len(e.prohibited),
	}
}
