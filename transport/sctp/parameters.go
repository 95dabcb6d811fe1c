package sctp

import (
	"context"
	"fmt"
	"math"
	"net/netip"
	"time"
)

// Parameters are an association's timers and limits (RFC 9260 §16). Each that is
// zero is the kernel's, under net.sctp. Linux's own take minutes to give up a
// path, which is too slow for signalling.
type Parameters struct {
	// RTOInitial is the retransmission time-out until a round trip has been
	// measured, and RTOMin and RTOMax bound it. One that is left to the kernel is
	// moved as far as the others require.
	RTOInitial, RTOMin, RTOMax time.Duration
	// HeartbeatInterval, plus the RTO, is how often an idle path is probed. If it
	// is negative there are no probes.
	HeartbeatInterval time.Duration
	// PathMaxRetrans is how many retransmissions in a row a path survives, and
	// AssociationMaxRetrans the same for the association.
	PathMaxRetrans, AssociationMaxRetrans int
}

// Validate returns an error that begins with the name of a field that is wrong.
func (p Parameters) Validate() error {
	for _, timer := range []struct {
		name  string
		value time.Duration
	}{{"RTOInitial", p.RTOInitial}, {"RTOMin", p.RTOMin}, {"RTOMax", p.RTOMax}, {"HeartbeatInterval", max(p.HeartbeatInterval, 0)}} {
		if timer.value != 0 && (timer.value < time.Millisecond || timer.value > time.Hour) {
			return fmt.Errorf("%s: %v is not between 1ms and 1h", timer.name, timer.value)
		}
	}
	switch {
	case p.RTOMax != 0 && p.RTOMax < max(p.RTOMin, p.RTOInitial):
		return fmt.Errorf("RTOMax: %v is less than RTOMin or RTOInitial", p.RTOMax)
	case p.RTOInitial != 0 && p.RTOInitial < p.RTOMin:
		return fmt.Errorf("RTOInitial: %v is less than RTOMin", p.RTOInitial)
	case p.PathMaxRetrans < 0 || p.PathMaxRetrans > math.MaxUint16:
		return fmt.Errorf("PathMaxRetrans: %d is not between 1 and %d", p.PathMaxRetrans, math.MaxUint16)
	case p.AssociationMaxRetrans < 0 || p.AssociationMaxRetrans > math.MaxUint16:
		return fmt.Errorf("AssociationMaxRetrans: %d is not between 1 and %d", p.AssociationMaxRetrans, math.MaxUint16)
	}
	return nil
}

// Dial sets up an association with any of remote's addresses, asking for the
// given number of streams. A zero local lets the kernel choose the port, and
// offer the peer all the host's addresses.
func Dial(ctx context.Context, local, remote Addr, streams uint16) (*Conn, error) {
	return Parameters{}.Dial(ctx, local, remote, streams)
}

// Listen binds exactly the addresses given, and offers each peer the given
// number of streams. Port 0 picks a free port.
func Listen(local Addr, streams uint16) (*Listener, error) {
	return Parameters{}.Listen(local, streams)
}

// Path is the way to one of the peer's addresses.
type Path struct {
	Address netip.Addr
	State   PathState
}

// PathState is what the kernel knows of a path (RFC 9260 §5.4, §8.2).
type PathState uint8

// The states of a path.
const (
	PathUnconfirmed PathState = iota // the peer has yet to answer there
	PathActive
	PathInactive // it has passed PathMaxRetrans
	PathRemoved  // the peer has given the address up
)

// String returns "unconfirmed", "active", "inactive" or "removed".
func (s PathState) String() string {
	if s > PathRemoved {
		return fmt.Sprintf("PathState(%d)", uint8(s))
	}
	return [...]string{"unconfirmed", "active", "inactive", "removed"}[s]
}

// WatchPaths returns the paths as they were when the association came up, and
// has ReadMessage call changed for each report after that. Call it before reading.
func (c *Conn) WatchPaths(changed func(Path)) []Path {
	c.pathChanged = changed
	return append([]Path(nil), c.paths...)
}
