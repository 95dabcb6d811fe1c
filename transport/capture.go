package transport

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport/mtp3"
)

// Capture returns a link that behaves as link does, and writes the packets that
// pass to w as a pcap file, timed by c. A nil c is the system clock.
//
// Whatever carries them, packets appear as M3UA DATA over SCTP, sent from
// 127.0.0.1 and received from 127.0.0.2. Link management does not appear.
// Subscribers' numbers do, in full.
//
// A packet is recorded when link accepts it. One that is already withdrawn is
// discarded and not recorded. One that is withdrawn or retrieved while it waits
// in link's queue stays in the file, although it never left.
//
// Writes go through c.Go, so a slow w holds up no packet. If 4 MiB is waiting,
// packets are left out of the file. Close writes the rest, and reports those
// and any error from w. It does not close w.
func Capture(link Link, w io.Writer, c clock.Clock) Link {
	if c == nil {
		c = clock.System
	}
	l := &capture{Link: link, w: w, clock: c, pending: appendFileHeader(nil)}
	l.flushFunc = l.flush
	return l
}

type capture struct {
	Link
	clock     clock.Clock
	flushFunc func() // l.flush, bound once so that Send allocates nothing

	// writing is held while w is written, and guards spare. It comes before mu.
	writing sync.Mutex
	w       io.Writer
	spare   []byte

	mu                sync.Mutex
	pending           []byte
	encoder           pcapEncoder
	scheduled, closed bool
	omitted           int
	err               error
}

func (l *capture) Start(user mtp3.User) error {
	return l.Link.Start(withOptionsOf(user, captureUser{user, l}))
}

// withOptionsOf gives wrapper those optional interfaces that user has, and no
// others: a link may act on their absence.
func withOptionsOf(user, wrapper mtp3.User) mtp3.User {
	retriever, retrieves := user.(mtp3.Retriever)
	sharer, shares := user.(mtp3.LogSharer)
	switch {
	case retrieves && shares:
		return struct {
			mtp3.User
			mtp3.Retriever
			mtp3.LogSharer
		}{wrapper, retriever, sharer}
	case retrieves:
		return struct {
			mtp3.User
			mtp3.Retriever
		}{wrapper, retriever}
	case shares:
		return struct {
			mtp3.User
			mtp3.LogSharer
		}{wrapper, sharer}
	}
	return wrapper
}

// Send keeps the lock throughout, or the answer might be recorded first.
func (l *capture) Send(p mtp3.Packet) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if withdrawn(p) && !l.closed {
		return nil
	}
	err := l.Link.Send(p)
	if err == nil {
		l.record(p, outbound)
	}
	return err
}

type captureUser struct {
	mtp3.User
	link *capture
}

func (u captureUser) Receive(p mtp3.Packet) {
	u.link.mu.Lock()
	u.link.record(p, inbound)
	u.link.mu.Unlock()
	u.User.Receive(p)
}

func (l *capture) record(p mtp3.Packet, d direction) {
	if l.err != nil || l.closed {
		return
	}
	if len(l.pending) >= maxQueued {
		l.omitted++
		return
	}
	l.pending = l.encoder.appendRecord(l.pending, l.clock.Now(), d, p)
	if !l.scheduled {
		l.scheduled = true
		l.clock.Go(l.flushFunc)
	}
}

func (l *capture) flush() {
	l.writing.Lock()
	defer l.writing.Unlock()
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(l.pending) > 0 && l.err == nil {
		l.pending, l.spare = l.spare[:0], l.pending
		l.mu.Unlock()
		_, err := l.w.Write(l.spare)
		l.mu.Lock()
		if err != nil {
			l.err = fmt.Errorf("writing the capture: %w", err)
		}
	}
	l.scheduled = false
}

func (l *capture) Close() error {
	err := l.Link.Close()
	l.mu.Lock()
	l.closed = true
	l.mu.Unlock()
	l.flush()

	l.mu.Lock()
	defer l.mu.Unlock()
	if l.omitted > 0 {
		err = errors.Join(err, fmt.Errorf("the capture lacks %d packets: its writer was too slow", l.omitted))
	}
	return errors.Join(err, l.err)
}
