package sctp

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"syscall"
	"time"

	kernel "github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"
)

// Supported returns [ErrUnsupported] if the kernel has no SCTP.
func Supported() error {
	fd, err := socket(unix.AF_INET)
	if err != nil {
		return err
	}
	return unix.Close(fd)
}

// Dial is [Dial] with the parameters.
func (p Parameters) Dial(ctx context.Context, local, remote Addr, streams uint16) (*Conn, error) {
	c, err := p.dial(ctx, local, remote, streams)
	if err != nil {
		return nil, &net.OpError{Op: "dial", Net: "sctp", Addr: remote, Err: err}
	}
	return c, nil
}

func (p Parameters) dial(ctx context.Context, local, remote Addr, streams uint16) (*Conn, error) {
	if len(remote.IPs) == 0 {
		return nil, errors.New("no address")
	}
	fd, err := p.open(family(local, remote), local, streams)
	if err != nil {
		return nil, err
	}
	err = setOption(fd, kernel.SCTP_SOCKOPT_CONNECTX, remote.raw())
	if err != nil && !errors.Is(err, unix.EINPROGRESS) {
		return nil, errors.Join(os.NewSyscallError("connectx", err), unix.Close(fd))
	}
	return establish(ctx, fd)
}

// Listen is [Listen], with the parameters for every association.
func (p Parameters) Listen(local Addr, streams uint16) (*Listener, error) {
	l, err := p.listen(local, streams)
	if err != nil {
		return nil, &net.OpError{Op: "listen", Net: "sctp", Addr: local, Err: err}
	}
	return l, nil
}

func (p Parameters) listen(local Addr, streams uint16) (*Listener, error) {
	if len(local.IPs) == 0 {
		return nil, errors.New("no address")
	}
	fd, err := p.open(family(local), local, streams)
	if err != nil {
		return nil, err
	}
	if err := unix.Listen(fd, unix.SOMAXCONN); err != nil {
		return nil, errors.Join(os.NewSyscallError("listen", err), unix.Close(fd))
	}
	l := &Listener{addr: Addr{IPs: slices.Clone(local.IPs), Port: addrOf(unix.Getsockname(fd)).Port}}
	if l.file, l.raw, err = poll(fd); err != nil {
		return nil, err
	}
	return l, nil
}

// Accept waits for an association.
func (l *Listener) Accept() (*Conn, error) {
	var fd int
	var acceptErr error
	err := l.raw.Read(func(listener uintptr) bool {
		fd, _, acceptErr = unix.Accept4(int(listener), unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC)
		return !errors.Is(acceptErr, unix.EAGAIN)
	})
	if err != nil {
		return nil, net.ErrClosed // a listener has no deadline, so nothing else stops the poller
	}
	if acceptErr != nil {
		return nil, os.NewSyscallError("accept", acceptErr)
	}
	// The notification that establish waits for is already queued.
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	return establish(ctx, fd)
}

func socket(family int) (int, error) {
	fd, err := unix.Socket(family, unix.SOCK_STREAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.IPPROTO_SCTP)
	if errors.Is(err, unix.EPROTONOSUPPORT) || errors.Is(err, unix.ESOCKTNOSUPPORT) {
		return 0, ErrUnsupported
	}
	return fd, os.NewSyscallError("socket", err)
}

// open returns a configured socket. An accepted one inherits its options.
func (p Parameters) open(family int, local Addr, streams uint16) (int, error) {
	if err := p.Validate(); err != nil {
		return 0, err
	}
	fd, err := socket(family)
	if err != nil {
		return 0, err
	}
	err = os.NewSyscallError("setsockopt", errors.Join(
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1),
		// Otherwise a second small message waits for the peer's delayed SACK.
		setOption(fd, kernel.SCTP_NODELAY, native(int32(1))),
		setOption(fd, kernel.SCTP_INITMSG, native(kernel.InitMsg{NumOstreams: streams, MaxInstreams: streams})),
		setOption(fd, kernel.SCTP_EVENTS, native(kernel.EventSubscribe{DataIO: 1, Association: 1, Address: 1})),
		setBuffer(fd, unix.SO_RCVBUF, unix.SO_RCVBUFFORCE, receiveBuffer),
		p.apply(fd),
	))
	if err == nil && family == unix.AF_INET6 && slices.Contains(local.IPs, netip.IPv6Unspecified()) {
		err = os.NewSyscallError("setsockopt", unix.SetsockoptInt(fd, unix.IPPROTO_IPV6, unix.IPV6_V6ONLY, 1))
	}
	if err == nil && (len(local.IPs) > 0 || local.Port != 0) {
		err = os.NewSyscallError("bindx", setOption(fd, kernel.SCTP_SOCKOPT_BINDX_ADD, local.raw()))
	}
	if err != nil {
		return 0, errors.Join(err, unix.Close(fd))
	}
	return fd, nil
}

// setOption stands in for the SCTP package's own calls. Those hold Go pointers
// as integers across a function call, during which the stack may move.
func setOption(fd, option int, value []byte) error {
	return unix.SetsockoptString(fd, kernel.SOL_SCTP, option, string(value))
}

type structure interface {
	int32 | kernel.InitMsg | kernel.EventSubscribe | kernel.SndRcvInfo | unix.Cmsghdr |
		rtoInfo | associationInfo | pathParameters | pathInfo | associationStatus
}

// native lays out a kernel structure.
func native[T structure](v T) []byte {
	b, err := binary.Append(nil, binary.NativeEndian, v)
	if err != nil {
		panic(fmt.Sprintf("sctp: %T has no fixed size", v))
	}
	return b
}

// poll hands fd to Go's poller, or closes it.
func poll(fd int) (*os.File, syscall.RawConn, error) {
	file := os.NewFile(uintptr(fd), "sctp")
	raw, err := file.SyscallConn()
	if err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	return file, raw, nil
}

func family(addrs ...Addr) int {
	for _, a := range addrs {
		if slices.ContainsFunc(a.IPs, func(ip netip.Addr) bool { return ip.Unmap().Is6() }) {
			return unix.AF_INET6
		}
	}
	return unix.AF_INET
}

// raw packs the socket addresses for bindx and connectx (RFC 6458 §9.1, §9.9).
func (a Addr) raw() []byte {
	packed := kernel.SCTPAddr{Port: int(a.Port)}
	for _, ip := range a.IPs {
		packed.IPAddrs = append(packed.IPAddrs, net.IPAddr{IP: ip.AsSlice(), Zone: ip.Zone()})
	}
	return packed.ToRawSockAddrBuf()
}

// addrOf is zero for an association that has already ended.
func addrOf(sa unix.Sockaddr, _ error) Addr {
	switch sa := sa.(type) {
	case *unix.SockaddrInet4:
		return Addr{IPs: []netip.Addr{netip.AddrFrom4(sa.Addr)}, Port: uint16(sa.Port)}
	case *unix.SockaddrInet6:
		return Addr{IPs: []netip.Addr{netip.AddrFrom16(sa.Addr).Unmap()}, Port: uint16(sa.Port)}
	}
	return Addr{}
}
