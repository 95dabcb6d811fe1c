package m3ua

import (
	"net"

	"golang.org/x/sys/unix"
)

// limitUnsent bounds what the kernel holds and has not sent. What is in flight
// is not bounded, so a long path is still kept full.
func limitUnsent(c *net.TCPConn) {
	// Without the option the link works all the same.
	onSocket(c, func(fd int) { _ = unix.SetsockoptInt(fd, unix.IPPROTO_TCP, unix.TCP_NOTSENT_LOWAT, batchSize) })
}

// unacknowledged is how many octets the peer's kernel has yet to confirm.
func unacknowledged(c *net.TCPConn) (n int, known bool) {
	onSocket(c, func(fd int) {
		octets, err := unix.IoctlGetUint32(fd, unix.SIOCOUTQ)
		n, known = int(octets), err == nil
	})
	return n, known
}

// onSocket does nothing if the socket is closed.
func onSocket(c *net.TCPConn, f func(fd int)) {
	if raw, err := c.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { f(int(fd)) })
	}
}
