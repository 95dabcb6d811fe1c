package m3ua

import (
	"fmt"
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sctp"
)

// Stats is a link's state, and its counts since it was made.
type Stats struct {
	// Associations has an entry for each endpoint that is dialled, in order, or
	// for each peer that is connected to a listener. After those come the blocked
	// peers that have left, and the endpoints of a [ListeningASP] that have no peer.
	Associations []AssociationStats
	// Connections counts the associations that have been set up.
	Connections uint64
	// Paths has an entry for each address of each SCTP peer that is connected.
	Paths []PathStats
	// PathChanges counts the times that one has failed, come back or been removed.
	PathChanges uint64

	Sent       uint64 // packets that Send queued
	Received   uint64 // packets given to the user
	QueueFull  uint64 // packets that Send refused for want of room
	Unroutable uint64 // packets that Send refused for want of a way

	Withdrawn   uint64 // queued packets that their sender took back
	ChangedOver uint64 // queued packets that moved to another association
	Retrieved   uint64 // queued packets that had no way left, and were given back to the user
	Lost        uint64 // the same, for a user that is no [mtp3.Retriever]

	Malformed  uint64 // messages that did not parse
	Oversized  uint64 // messages longer than MaxMessage
	Unexpected uint64 // well-formed messages that were refused or discarded
	PeerErrors uint64 // ERR messages received
	TurnedAway uint64 // connections beyond MaxAssociations
}

// AssociationStats is the state of one association.
type AssociationStats struct {
	// Peer is a URL, and Name is the endpoint's.
	Peer, Name string
	State      State
	// Blocked is set by [Link.Block].
	Blocked bool
	// Queued is how many octets wait to be sent, and Congestion the level that
	// they amount to.
	Queued     int
	Congestion mtp3.CongestionLevel
	// LastError is the latest reason why the association, or one of its routing
	// keys, is not active. It stays while the link tries again.
	LastError error
}

// PathStats is the state of one path of an SCTP association.
type PathStats struct {
	// Association is an index into [Stats.Associations].
	Association int
	sctp.Path
}

// State is an association's state (RFC 4666 §4.3.1).
type State uint8

// The states.
const (
	ASPDown State = iota // not connected, or ASP Up has not been acknowledged
	ASPInactive
	ASPActive
)

// String returns the RFC's name for the state.
func (s State) String() string {
	switch s {
	case ASPDown:
		return "ASP-DOWN"
	case ASPInactive:
		return "ASP-INACTIVE"
	case ASPActive:
		return "ASP-ACTIVE"
	}
	return fmt.Sprintf("State(%d)", uint8(s))
}

// Stats returns a snapshot, for a metrics collector.
func (l *Link) Stats() Stats {
	l.mu.Lock()
	defer l.mu.Unlock()
	stats := l.stats
	for slot, a := range l.slots {
		if a != nil && !a.leaving.removed {
			stats.addAssociation(a)
		} else if !l.config.accepts {
			stats.addAbsent(l.endpoints[slot])
		}
	}
	for _, b := range l.barred {
		if a := b.holder; a.err != nil {
			stats.add(AssociationStats{Peer: a.name, Name: a.endpoint.name, Blocked: true, LastError: a.err})
		}
	}
	if l.config.accepts && !l.listening {
		for _, e := range l.endpoints {
			if !slices.ContainsFunc(l.slots, func(a *association) bool { return a != nil && a.endpoint == e }) {
				stats.addAbsent(e)
			}
		}
	}
	return stats
}

func (s *Stats) addAssociation(a *association) {
	entry := AssociationStats{
		Peer: a.name, Name: a.endpoint.name, State: a.state, Blocked: a.blocked,
		Queued: a.queue.size(), Congestion: a.queue.congestion, LastError: a.trouble.reason,
	}
	if !a.link.config.accepts {
		entry.LastError = a.endpoint.lastError
	}
	if a.blocked && a.state == ASPInactive {
		entry.LastError = nil
	}
	for _, p := range a.paths {
		s.Paths = append(s.Paths, PathStats{len(s.Associations), p})
	}
	s.add(entry)
}

func (s *Stats) addAbsent(e *endpoint) {
	s.add(AssociationStats{Peer: e.String(), Name: e.name, Blocked: e.blocked, LastError: e.lastError})
}

// add gives a block as the reason, if there is no other.
func (s *Stats) add(entry AssociationStats) {
	if entry.Blocked && entry.LastError == nil {
		entry.LastError = errBlocked
	}
	s.Associations = append(s.Associations, entry)
}
