// Package mtp3 is the seam below SCCP: the MTP transfer service of ITU-T Q.701,
// as a Go interface. M3UA implements it, and so can a host that already has an
// MTP3 or M3UA stack.
package mtp3

import (
	"errors"
	"log/slog"
	"sync/atomic"
)

// PointCode is a signalling point code.
type PointCode uint32

// ServiceIndicator names the user part that a packet is for (Q.704 §14.2.1).
type ServiceIndicator uint8

// The user parts that gossf sends to.
const (
	SCCP ServiceIndicator = 3
	ISUP ServiceIndicator = 5
)

// NetworkIndicator tells international and national networks apart (Q.704
// §14.2.2).
type NetworkIndicator uint8

// The network indicators.
const (
	International      NetworkIndicator = 0
	InternationalSpare NetworkIndicator = 1
	National           NetworkIndicator = 2
	NationalSpare      NetworkIndicator = 3
)

// Priority is a message priority, from 0 to 3. Congestion spares the highest
// longest.
type Priority uint8

// SLS is a signalling link selection. Packets that share one stay in order.
type SLS uint8

// Packet is the parameters of MTP-TRANSFER.
type Packet struct {
	OPC, DPC PointCode
	Service  ServiceIndicator
	Network  NetworkIndicator
	Priority Priority
	SLS      SLS
	Data     []byte
	// Withdrawn, if not nil, lets the sender take the packet back: a link that
	// finds it true when the packet's turn comes discards the packet. A link
	// need not look.
	Withdrawn *atomic.Bool
}

// CongestionLevel runs from 0, for none, to 3.
type CongestionLevel uint8

// Status is what is known of the way to a destination.
type Status struct {
	Available  bool
	Congestion CongestionLevel
}

// The errors of [Link.Send].
var (
	ErrUnavailable = errors.New("the destination is unavailable")
	ErrQueueFull   = errors.New("the send queue is full")
	ErrClosed      = errors.New("the link is closed")
)

// Link carries packets to and from the signalling network. Its methods are safe
// for concurrent use, and none calls the [User] on its caller's stack.
type Link interface {
	// Start begins delivery to user. It is called once, and does not wait for
	// the network.
	Start(user User) error
	// Send queues a copy of p. It never waits for the network.
	Send(p Packet) error
	// Status is cheap enough to ask before every dialogue.
	Status(destination PointCode) Status
	// Close sends what is queued, if it can do so promptly, and returns once
	// the link's goroutines have ended. It must not be called from a User.
	Close() error
}

// User receives a link's indications. A link holds no lock while it calls a
// User, so the User may call Send and Status.
type User interface {
	// Receive is MTP-TRANSFER. p.Data is valid only until it returns.
	Receive(p Packet)
	// Notify is MTP-PAUSE, MTP-RESUME and MTP-STATUS.
	Notify(e Event)
}

// Retriever is a [User] that wants back the packets which its link accepted and
// then lost every way to send: the retrieval of Q.704 §5.4. A link need not
// offer this.
type Retriever interface {
	// Retrieve gives back one packet that never left. p.Data is valid only
	// until it returns.
	Retrieve(p Packet)
}

// LogSharer is a [User] whose log also serves a link that has none of its own.
type LogSharer interface {
	Logger() *slog.Logger
}

// Event is a change in the way to some destinations.
type Event struct {
	Kind EventKind
	// Destination is the point code concerned, whose lowest Wildcard bits are
	// ignored. A Wildcard of [AnyDestination] is for the link as a whole.
	Destination PointCode
	Wildcard    uint8
	// Congestion is set for Congested.
	Congestion CongestionLevel
	// Service is set for OtherUserPartUnavailable.
	Service ServiceIndicator
}

// AnyDestination is the [Event.Wildcard] that covers every point code.
const AnyDestination = 32

// Covers reports whether the event concerns pc.
func (e Event) Covers(pc PointCode) bool { return (e.Destination^pc)>>e.Wildcard == 0 }

// EventKind is a kind of [Event].
type EventKind uint8

// The kinds of event.
const (
	Pause                    EventKind = iota + 1 // the destination is unavailable
	Resume                                        // it is available again
	Congested                                     // its congestion level has been reported
	UserPartUnavailable                           // it has no working SCCP
	OtherUserPartUnavailable                      // it lacks another user part, which Service names
)
