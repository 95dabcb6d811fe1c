package sctp

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"
	"syscall"

	kernel "github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"
)

// Offsets in struct sctp_sndrcvinfo (RFC 6458 §5.3.2) and struct
// sctp_assoc_change (§6.1.1).
const (
	streamOffset   = 0
	ppidOffset     = 8
	stateOffset    = 8
	outboundOffset = 12
)

var errLost = errors.New("the SCTP association was refused or lost")

// establish waits for COMM_UP, which is the first thing that a socket delivers
// and holds the number of streams. It closes fd if it fails.
func establish(ctx context.Context, fd int) (*Conn, error) {
	file, raw, err := poll(fd)
	if err != nil {
		return nil, err
	}
	c := &Conn{file: file, raw: raw}
	c.in = transfer{call: c.recvmsg, control: newControl()}
	c.out = transfer{call: c.sendmsg, control: newControl()}

	stop := context.AfterFunc(ctx, func() { _ = c.Close() })
	err = c.awaitUp()
	if !stop() {
		err = ctx.Err()
	}
	if err == nil {
		err = raw.Control(func(fd uintptr) {
			c.local, c.remote = addrOf(unix.Getsockname(int(fd))), addrOf(unix.Getpeername(int(fd)))
			c.paths = pathsOf(int(fd))
		})
	}
	if err != nil {
		_ = c.Close()
		return nil, err
	}
	return c, nil
}

func (c *Conn) awaitUp() error {
	b := make([]byte, 512)
	// Some kernels first report the paths.
	for more := true; more; more = c.is(b[:c.in.n], kernel.SCTP_PEER_ADDR_CHANGE) {
		if err := c.receive(b); err != nil {
			return err
		}
	}
	if state, ok := c.change(b[:c.in.n]); ok && state == kernel.SCTP_COMM_UP {
		c.streams = binary.NativeEndian.Uint16(b[outboundOffset:])
		return nil
	}
	return c.cause()
}

// cause returns the socket's own reason for having lost its association.
func (c *Conn) cause() error {
	cause := errLost
	_ = c.raw.Control(func(fd uintptr) {
		if errno, err := unix.GetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_ERROR); err == nil && errno != 0 {
			cause = syscall.Errno(errno)
		}
	})
	return cause
}

// newControl returns an SCTP_SNDRCV control message.
func newControl() []byte {
	info := native(kernel.SndRcvInfo{})
	header := unix.Cmsghdr{Level: unix.IPPROTO_SCTP, Type: kernel.SCTP_CMSG_SNDRCV}
	header.SetLen(unix.CmsgLen(len(info)))
	control := make([]byte, unix.CmsgSpace(len(info)))
	copy(control, native(header))
	return control
}

// ReadMessage reads one whole message into b, which must have room for at
// least 64 octets. It returns [io.EOF] once the peer has shut down.
func (c *Conn) ReadMessage(b []byte) (int, Info, error) {
	if len(b) < 64 {
		return 0, Info{}, io.ErrShortBuffer
	}
	for {
		if err := c.receive(b); err != nil {
			return 0, Info{}, err
		}
		if c.in.flags&kernel.MSG_NOTIFICATION == 0 {
			return c.complete(b)
		}
		if err := c.notified(b); err != nil {
			return 0, Info{}, err
		}
	}
}

// complete reads the rest of a message that came in parts.
func (c *Conn) complete(b []byte) (int, Info, error) {
	control := c.in.control[unix.CmsgLen(0):]
	info := Info{
		Stream: binary.NativeEndian.Uint16(control[streamOffset:]),
		PPID:   binary.BigEndian.Uint32(control[ppidOffset:]),
	}
	n := c.in.n
	var tooLong error
	for c.in.flags&unix.MSG_EOR == 0 {
		rest := b[n:]
		if len(rest) == 0 {
			rest, tooLong = make([]byte, 4096), ErrTooLong
		}
		if err := c.receive(rest); err != nil {
			return 0, info, err
		}
		if c.in.flags&kernel.MSG_NOTIFICATION != 0 {
			return 0, info, errLost // nothing else interrupts a message
		}
		n = min(n+c.in.n, len(b))
	}
	return n, info, tooLong
}

// notified turns the end of the association into an error, and passes on a
// change of path.
func (c *Conn) notified(buffer []byte) error {
	b := slices.Clone(buffer[:c.in.n])
	for c.in.flags&unix.MSG_EOR == 0 {
		if err := c.receive(buffer); err != nil {
			return err
		}
		b = append(b, buffer[:c.in.n]...)
	}
	if c.is(b, kernel.SCTP_PEER_ADDR_CHANGE) {
		c.reportPath(b)
	}
	state, ok := c.change(b)
	switch {
	case !ok || state == kernel.SCTP_COMM_UP:
		return nil
	case state == kernel.SCTP_RESTART:
		return ErrRestarted
	case state == kernel.SCTP_SHUTDOWN_COMP:
		return io.EOF
	}
	return c.cause()
}

// is reports whether b, the last read, was a notification of the type.
func (c *Conn) is(b []byte, t kernel.SCTPNotificationType) bool {
	return c.in.flags&kernel.MSG_NOTIFICATION != 0 && len(b) >= outboundOffset+2 &&
		kernel.SCTPNotificationType(binary.NativeEndian.Uint16(b)) == t
}

// change decodes the last read, if it was an SCTP_ASSOC_CHANGE.
func (c *Conn) change(b []byte) (kernel.SCTPState, bool) {
	if !c.is(b, kernel.SCTP_ASSOC_CHANGE) {
		return 0, false
	}
	return kernel.SCTPState(binary.NativeEndian.Uint16(b[stateOffset:])), true
}

func (c *Conn) receive(b []byte) error {
	c.in.data = b
	if err := c.raw.Read(c.in.call); err != nil {
		return err
	}
	if c.in.err == nil && c.in.n == 0 {
		return io.EOF
	}
	return os.NewSyscallError("recvmsg", c.in.err)
}

// recvmsg uses package syscall, since unix.Recvmsg makes a second system call
// to interpret the sender's address.
func (c *Conn) recvmsg(fd uintptr) bool {
	in := &c.in
	in.n, _, in.flags, _, in.err = syscall.Recvmsg(int(fd), in.data, in.control, 0)
	return !errors.Is(in.err, unix.EAGAIN)
}

// WriteMessage sends b as one ordered message.
func (c *Conn) WriteMessage(b []byte, info Info) error {
	if len(b) == 0 {
		return errors.New("an SCTP message cannot be empty")
	}
	control := c.out.control[unix.CmsgLen(0):]
	binary.NativeEndian.PutUint16(control[streamOffset:], info.Stream)
	binary.BigEndian.PutUint32(control[ppidOffset:], info.PPID) // the kernel sends it untouched
	c.out.data = b
	if err := c.raw.Write(c.out.call); err != nil {
		return err
	}
	return os.NewSyscallError("sendmsg", c.out.err)
}

func (c *Conn) sendmsg(fd uintptr) bool {
	out := &c.out
	if c.sendBuffer.limited {
		c.sendBuffer.fit(int(fd), len(out.data))
	}
	out.n, out.err = syscall.SendmsgN(int(fd), out.data, out.control, nil, unix.MSG_NOSIGNAL)
	return !errors.Is(out.err, unix.EAGAIN)
}

// CloseWrite starts a graceful shutdown. Unlike TCP's, it also stops the peer
// from writing any more (RFC 9260 §9.2).
func (c *Conn) CloseWrite() error {
	return c.control("shutdown", func(fd int) error { return unix.Shutdown(fd, unix.SHUT_WR) })
}

// SetLinger is as in [net.TCPConn]: after SetLinger(0), Close aborts.
func (c *Conn) SetLinger(seconds int) error {
	var linger unix.Linger
	if seconds >= 0 {
		linger = unix.Linger{Onoff: 1, Linger: int32(seconds)}
	}
	return c.control("setsockopt", func(fd int) error {
		return unix.SetsockoptLinger(fd, unix.SOL_SOCKET, unix.SO_LINGER, &linger)
	})
}

func (c *Conn) control(name string, call func(fd int) error) error {
	var callErr error
	if err := c.raw.Control(func(fd uintptr) { callErr = call(int(fd)) }); err != nil {
		return err
	}
	return os.NewSyscallError(name, callErr)
}
