package transport

import (
	"errors"
	"fmt"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

// closeGrace is how long Close waits for a connection to take one more packet.
const closeGrace = 500 * time.Millisecond

// FromConn makes a link of a connection on which each Read and each Write is
// one SCCP message, with no routing label. That is the shape of go-m3ua's Conn.
//
// Received packets are from remote to local, with the network indicator that
// was last sent. All that is sent goes to the one peer, whatever its DPC. Up to
// 4 MiB may wait behind a write. A packet that is withdrawn by its turn is
// discarded.
//
// The link is available from Start until a read or a write fails, and never
// again after that: reconnection is the connection's business. A user that is
// an [mtp3.Retriever] then gets back what was not written, after the Pause.
//
// Close sends what is queued for as long as conn takes a packet every half
// second, and its error counts those that are left. It closes conn, which must
// wake a blocked Read or Write.
func FromConn(conn net.Conn, local, remote PointCode) Link {
	l := &connLink{
		conn:     conn,
		label:    mtp3.Packet{OPC: remote, DPC: local, Service: mtp3.SCCP},
		written:  make(chan struct{}),
		progress: make(chan struct{}, 1),
	}
	l.changed.L = &l.mu
	l.closeConn = sync.OnceValue(conn.Close)
	return l
}

type connLink struct {
	conn       net.Conn
	closeConn  func() error
	goroutines sync.WaitGroup
	written    chan struct{} // closed when the writer has ended
	progress   chan struct{} // signalled after each write

	mu                      sync.Mutex
	changed                 sync.Cond
	label                   mtp3.Packet
	queue                   batch
	abandoned               int // packets that Close could not send, and has yet to report
	started, broken, closed bool
}

func (l *connLink) Start(user mtp3.User) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.closed:
		return mtp3.ErrClosed
	case l.started:
		return errStarted
	}
	l.started = true
	l.goroutines.Go(func() { l.readLoop(user) })
	l.goroutines.Go(l.writeLoop)
	return nil
}

func (l *connLink) Send(p mtp3.Packet) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.closed:
		return mtp3.ErrClosed
	case !l.available():
		return mtp3.ErrUnavailable
	case !l.queue.addPacket(p):
		return mtp3.ErrQueueFull
	}
	l.label.Network = p.Network
	l.changed.Signal()
	return nil
}

func (l *connLink) Status(PointCode) mtp3.Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	return mtp3.Status{Available: l.available()}
}

func (l *connLink) available() bool { return l.started && !l.broken && !l.closed }

func (l *connLink) Close() error {
	l.mu.Lock()
	l.closed = true
	started := l.started
	l.changed.Signal()
	l.mu.Unlock()
	if started {
		l.awaitWriter()
	}
	err := l.closeConn()
	l.goroutines.Wait()

	l.mu.Lock()
	defer l.mu.Unlock()
	if l.abandoned > 0 {
		err = errors.Join(err, fmt.Errorf("%d packets were not sent: the peer stopped reading", l.abandoned))
		l.abandoned = 0
	}
	return err
}

// awaitWriter returns when the writer has ended or is stuck.
func (l *connLink) awaitWriter() {
	stuck := time.NewTimer(closeGrace)
	defer stuck.Stop()
	for {
		select {
		case <-l.progress:
			stuck.Reset(closeGrace)
		case <-l.written:
			return
		case <-stuck.C:
			return
		}
	}
}

// fail closes the connection, so that both loops end. It reports whether that
// is news.
func (l *connLink) fail() bool {
	l.mu.Lock()
	l.broken = true
	closed := l.closed
	l.changed.Signal()
	l.mu.Unlock()
	_ = l.closeConn() // Close returns it
	return !closed
}

func (l *connLink) readLoop(user mtp3.User) {
	user.Notify(mtp3.Event{Kind: mtp3.Resume, Wildcard: mtp3.AnyDestination})
	buffer := make([]byte, 64<<10)
	for {
		n, err := l.conn.Read(buffer)
		l.mu.Lock()
		p, closed := l.label, l.closed
		l.mu.Unlock()
		if n > 0 && !closed {
			p.Data = buffer[:min(n, len(buffer))]
			user.Receive(p)
		}
		if err != nil {
			break
		}
	}
	if l.fail() {
		user.Notify(mtp3.Event{Kind: mtp3.Pause, Wildcard: mtp3.AnyDestination})
	}
	<-l.written
	l.giveBack(user)
}

// giveBack empties the queue of a link that will write no more.
func (l *connLink) giveBack(user mtp3.User) {
	l.mu.Lock()
	unsent := slices.DeleteFunc(l.queue.items, func(i item) bool { return withdrawn(i.packet) })
	l.queue = batch{}
	if l.closed {
		l.abandoned = len(unsent)
	}
	l.mu.Unlock()
	if retriever, ok := user.(mtp3.Retriever); ok {
		for _, item := range unsent {
			retriever.Retrieve(item.packet)
		}
	}
}

func (l *connLink) writeLoop() {
	defer close(l.written)
	var b batch
	for l.take(&b) {
		for i, item := range b.items {
			if withdrawn(item.packet) {
				continue
			}
			// The count is ignored: some stacks include their own headers in it.
			if _, err := l.conn.Write(item.packet.Data); err != nil {
				l.fail()
				l.putBack(b.items[i:])
				return
			}
			select {
			case l.progress <- struct{}{}:
			default:
			}
		}
		b.reset()
	}
}

// take waits for packets, and swaps them for the empty b.
func (l *connLink) take(b *batch) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(l.queue.items) == 0 && l.available() {
		l.changed.Wait()
	}
	if l.broken {
		return false
	}
	l.queue, *b = *b, l.queue
	return len(b.items) > 0
}

// putBack returns packets to the head of the queue.
func (l *connLink) putBack(items []item) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.queue.items = slices.Concat(items, l.queue.items)
}
