package sctp

import (
	kernel "github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"
)

const (
	// receiveBuffer is the window that a peer is offered. Linux's default would
	// hold one that is 200 ms away to 500 kB a second.
	receiveBuffer = 1 << 20
	// spareMessages is how many may wait unsent when none is in flight. The send
	// buffer is fitted again after every half as many.
	spareMessages = 64
	// messageOverhead is about what the kernel charges for a message, beside its octets.
	messageOverhead = 1280
)

// associationStatus is struct sctp_status (RFC 6458 §8.2.1).
type associationStatus struct {
	_              [12]byte
	Unacknowledged uint16
	_              [162]byte
}

// setBuffer asks for a size, which Linux doubles. Without CAP_NET_ADMIN it gets
// at most net.core.wmem_max or rmem_max.
func setBuffer(fd, option, forced, size int) error {
	if unix.SetsockoptInt(fd, unix.SOL_SOCKET, forced, size) == nil {
		return nil
	}
	return unix.SetsockoptInt(fd, unix.SOL_SOCKET, option, size)
}

// fit gives the send buffer room for what is in flight, half as much again so
// that the congestion window can grow, and spareMessages. SCTP has no
// TCP_NOTSENT_LOWAT, and no one size suits both a distant peer and a slow one.
func (s *sendBuffer) fit(fd, message int) {
	s.messages, s.octets = s.messages+1, s.octets+message
	if s.messages < spareMessages/2 && s.size >= message {
		return
	}
	var status associationStatus
	if query(fd, kernel.SCTP_STATUS, &status) != nil {
		return // the write will say what is wrong
	}
	size := max((int(status.Unacknowledged)*3/2+spareMessages)*(messageOverhead+s.octets/s.messages), 2*message)
	if size != s.size {
		_ = setBuffer(fd, unix.SO_SNDBUF, unix.SO_SNDBUFFORCE, size/2) // the old size still works
	}
	s.size, s.messages, s.octets = size, 0, 0
}
