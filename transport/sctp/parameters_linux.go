package sctp

import (
	"cmp"
	"encoding/binary"
	"errors"
	"net/netip"
	"time"
	"unsafe"

	kernel "github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"
)

// The kernel's structures (RFC 6458). Each is packed, and begins with an
// association's id, which a one-to-one socket ignores.
type (
	rtoInfo struct { // §8.1.1
		_                 int32
		Initial, Max, Min uint32
	}
	associationInfo struct { // §8.1.2
		_          int32
		MaxRetrans uint16
		_          [14]byte
	}
	pathParameters struct { // §8.1.12
		_          int32
		_          socketAddress // none stands for every path
		Interval   uint32
		MaxRetrans uint16
		_          [8]byte
		Flags      uint32
		_          [2]byte
	}
	pathInfo struct { // §8.2.2
		_       int32
		Address socketAddress
		State   int32
		_       [16]byte
	}
	pathChange struct { // §6.1.2, after a notification's header
		_       [8]byte
		Address socketAddress
		State   int32
	}
	socketAddress [128]byte
)

// Values in those structures.
const (
	heartbeatOn, heartbeatOff = 1, 2

	infoInactive, infoUnconfirmed = 0, 3

	addressAvailable, addressUnreachable, addressRemoved, addressAdded, addressConfirmed = 0, 1, 2, 3, 5
)

func milliseconds(d time.Duration) uint32 { return uint32(max(d, 0).Milliseconds()) }

// apply sets the parameters on a socket that has no association yet. The kernel
// leaves alone each field that is zero.
func (p Parameters) apply(fd int) error {
	if p == (Parameters{}) {
		return nil
	}
	var rto rtoInfo
	if err := query(fd, kernel.SCTP_RTOINFO, &rto); err != nil {
		return err
	}
	initial, least, most := milliseconds(p.RTOInitial), milliseconds(p.RTOMin), milliseconds(p.RTOMax)
	rto.Max = cmp.Or(most, max(rto.Max, least, initial))
	rto.Min = cmp.Or(least, min(rto.Min, cmp.Or(initial, rto.Max)))
	rto.Initial = cmp.Or(initial, min(max(rto.Initial, rto.Min), rto.Max))

	path := pathParameters{Interval: milliseconds(p.HeartbeatInterval), MaxRetrans: uint16(p.PathMaxRetrans)}
	if p.HeartbeatInterval > 0 {
		path.Flags = heartbeatOn
	} else if p.HeartbeatInterval < 0 {
		path.Flags = heartbeatOff
	}
	return errors.Join(
		setOption(fd, kernel.SCTP_RTOINFO, native(rto)),
		setOption(fd, kernel.SCTP_ASSOCINFO, native(associationInfo{MaxRetrans: uint16(p.AssociationMaxRetrans)})),
		setOption(fd, kernel.SCTP_PEER_ADDR_PARAMS, native(path)),
	)
}

// getOption passes value to the kernel, which fills it in.
func getOption(fd, option int, value []byte) error {
	length := uint32(len(value))
	_, _, errno := unix.Syscall6(unix.SYS_GETSOCKOPT, uintptr(fd), kernel.SOL_SCTP, uintptr(option),
		uintptr(unsafe.Pointer(&value[0])), uintptr(unsafe.Pointer(&length)), 0)
	if errno != 0 {
		return errno
	}
	return nil
}

// query is getOption for a structure.
func query[T structure](fd, option int, v *T) error {
	b := native(*v)
	if err := getOption(fd, option, b); err != nil {
		return err
	}
	_, err := binary.Decode(b, binary.NativeEndian, v)
	return err
}

// addressIn reads a struct sockaddr_in or sockaddr_in6, and returns its size.
func addressIn(b []byte) (netip.Addr, int) {
	if binary.NativeEndian.Uint16(b) == unix.AF_INET {
		return netip.AddrFrom4([4]byte(b[4:])), unix.SizeofSockaddrInet4
	}
	return netip.AddrFrom16([16]byte(b[8:])).Unmap(), unix.SizeofSockaddrInet6
}

// pathsOf returns nothing for an association that has already ended (§9.3).
func pathsOf(fd int) (paths []Path) {
	const header, most = 8, 256
	b := make([]byte, header+most*unix.SizeofSockaddrInet6)
	if getOption(fd, kernel.SCTP_GET_PEER_ADDRS, b) != nil {
		return nil
	}
	rest := b[header:]
	for range min(binary.NativeEndian.Uint32(b[4:]), most) {
		address, size := addressIn(rest)
		var info pathInfo
		copy(info.Address[:], rest[:size])
		rest = rest[size:]
		path := Path{address, PathActive}
		switch err := query(fd, kernel.SCTP_GET_PEER_ADDR_INFO, &info); {
		case err != nil, info.State == infoUnconfirmed:
			path.State = PathUnconfirmed
		case info.State == infoInactive:
			path.State = PathInactive
		}
		paths = append(paths, path)
	}
	return paths
}

// reportPath passes on an SCTP_PEER_ADDR_CHANGE.
func (c *Conn) reportPath(notification []byte) {
	var change pathChange
	if _, err := binary.Decode(notification, binary.NativeEndian, &change); err != nil || c.pathChanged == nil {
		return
	}
	state, ok := map[int32]PathState{
		addressAvailable: PathActive, addressConfirmed: PathActive, addressUnreachable: PathInactive,
		addressRemoved: PathRemoved, addressAdded: PathUnconfirmed,
	}[change.State]
	if address, _ := addressIn(change.Address[:]); ok {
		c.pathChanged(Path{address, state})
	}
}
