package m3ua

import (
	"fmt"

	"github.com/gossf/gossf/transport/mtp3"
)

// Stats is a link's state, and its counts since it was made.
type Stats struct {
	// Associations has an entry for each endpoint that is dialled, in order, or
	// for each peer that is connected to a listener.
	Associations []AssociationStats
	// Connections counts the associations that have been set up.
	Connections uint64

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
	// Peer is a URL.
	Peer  string
	State State
	// Queued is how many octets wait to be sent, and Congestion the level that
	// they amount to.
	Queued     int
	Congestion mtp3.CongestionLevel
	// LastError is the latest reason why the association, or one of its routing
	// keys, is not active. It stays while the link tries again.
	LastError error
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
		var s AssociationStats
		if a != nil {
			s = AssociationStats{Peer: a.name, State: a.state, Queued: a.queue.size(), Congestion: a.queue.congestion, LastError: a.trouble.reason}
		}
		if !l.listening {
			e := l.config.endpoints[slot]
			s.Peer, s.LastError = e.String(), e.lastError
		} else if a == nil {
			continue
		}
		stats.Associations = append(stats.Associations, s)
	}
	return stats
}
