// Package sctp gives access to the Linux kernel's SCTP (RFC 9260), through
// one-to-one sockets (RFC 6458).
//
// Sockets are non-blocking and run on Go's poller, so deadlines work, a waiting
// call holds no thread, and Close wakes it. SCTP_NODELAY is always on. Timers
// and retransmission limits are the kernel's, unless [Parameters] sets them.
//
// Where there is no SCTP, every call returns [ErrUnsupported].
package sctp

import (
	"errors"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"
)

var (
	// ErrUnsupported means that this system has no SCTP.
	ErrUnsupported = errors.New("this system has no SCTP: use a tcp://host:port URL, or Linux with its sctp module loaded")
	// ErrTooLong means that a message did not fit the buffer. The rest of it has
	// been discarded, and the association is still usable.
	ErrTooLong = errors.New("the SCTP message is longer than the buffer")
	// ErrRestarted means that the peer has restarted and lost its state.
	ErrRestarted = errors.New("the SCTP peer has restarted")
)

// Addr is an SCTP endpoint: a port, on one address or on several.
type Addr struct {
	IPs  []netip.Addr
	Port uint16
}

// Network implements [net.Addr].
func (Addr) Network() string { return "sctp" }

// String returns the form host,host:port.
func (a Addr) String() string {
	hosts := make([]string, len(a.IPs))
	for i, ip := range a.IPs {
		if hosts[i] = ip.String(); ip.Is6() {
			hosts[i] = "[" + hosts[i] + "]"
		}
	}
	return strings.Join(hosts, ",") + ":" + strconv.Itoa(int(a.Port))
}

// Info is what travels with a message.
type Info struct {
	Stream uint16
	// PPID is the payload protocol identifier, as IANA numbers it.
	PPID uint32
}

// Conn is an association. One goroutine may read while another writes, and any
// may close it or set a deadline.
type Conn struct {
	file          *os.File
	raw           syscall.RawConn
	local, remote Addr
	streams       uint16
	in, out       transfer
	paths         []Path
	pathChanged   func(Path)
	sendBuffer    sendBuffer
}

// sendBuffer is the state of [Conn.LimitUnsent]. It belongs to the writer.
type sendBuffer struct {
	limited bool
	size    int
	// messages and octets have been offered since the size was chosen.
	messages, octets int
}

// LimitUnsent makes the send buffer follow what is in flight. A long path is then
// kept full, while a peer that is slow makes WriteMessage wait after a hundred
// messages or so. Call it before writing.
func (c *Conn) LimitUnsent() { c.sendBuffer.limited = true }

// transfer holds a system call's arguments and results. A closure would carry
// them more simply, at the price of an allocation for every message.
type transfer struct {
	call          func(fd uintptr) (done bool)
	data, control []byte
	n, flags      int
	err           error
}

// Streams returns how many outbound streams the two ends agreed on.
func (c *Conn) Streams() uint16 { return c.streams }

// LocalAddr returns the port and the primary address of this end.
func (c *Conn) LocalAddr() net.Addr { return c.local }

// RemoteAddr returns the port and the first primary address of the peer.
func (c *Conn) RemoteAddr() net.Addr { return c.remote }

// SetReadDeadline is as in [net.Conn].
func (c *Conn) SetReadDeadline(t time.Time) error { return c.file.SetReadDeadline(t) }

// SetWriteDeadline is as in [net.Conn].
func (c *Conn) SetWriteDeadline(t time.Time) error { return c.file.SetWriteDeadline(t) }

// Close wakes any read or write. The kernel goes on to deliver what has been
// written, unless [Conn.SetLinger] says otherwise.
func (c *Conn) Close() error { return c.file.Close() }

// Listener accepts associations.
type Listener struct {
	file *os.File
	raw  syscall.RawConn
	addr Addr
}

// Addr returns the addresses and the port that the listener is bound to.
func (l *Listener) Addr() net.Addr { return l.addr }

// Close wakes any Accept.
func (l *Listener) Close() error { return l.file.Close() }
