package m3ua

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/gossf/gossf/transport/sctp"
)

const (
	ppid = 3 // RFC 4666 §7.1
	// streams is one for management, and one for each SLS, which has 5 bits in Japan.
	streams = 1 + 32
	// chunk is the most that one call reads from a TCP socket, and the unit of WriteTimeout.
	chunk = 64 << 10
	// maxSkipped is the longest message that is skipped on TCP. A greater length
	// is more likely to be garbage than a message.
	maxSkipped = 1 << 20
)

var (
	errOversized = fmt.Errorf("a message is longer than %d octets", MaxMessage)
	errFraming   = errors.New("the stream has lost its M3UA framing")
)

// conn is a socket that carries whole messages.
type conn interface {
	socket
	// read returns a message, valid until the next read. It fails if the peer is
	// silent for that long, unless silence is zero, and can then be called again.
	// With errOversized and errFraming it returns how the message began.
	read(silence time.Duration) ([]byte, error)
	// write sends one or more messages, and returns how many octets have gone.
	// After a time-out, it can be called with the rest.
	write(messages []byte) (int, error)
	// held returns how many of those octets the peer has yet to acknowledge.
	held() (octets int, known bool)
}

// socket is what a TCP connection and an SCTP association have in common.
type socket interface {
	RemoteAddr() net.Addr
	SetReadDeadline(time.Time) error
	SetWriteDeadline(time.Time) error
	SetLinger(seconds int) error
	CloseWrite() error
	Close() error
}

func setSilence(s socket, silence time.Duration) error {
	if silence == 0 {
		return nil
	}
	return s.SetReadDeadline(time.Now().Add(silence))
}

// stream is a socket without message boundaries.
type stream interface {
	socket
	io.ReadWriter
}

// streamConn frames messages by the length in their header.
type streamConn struct {
	stream
	in *bufio.Reader
	// padding is how many zeros the last message may have left out of its length.
	padding int
	// skipping is how much is left of a message that is too long, and skipped is
	// its header.
	skipping int
	skipped  [headerLength]byte
}

func newStreamConn(s stream) *streamConn {
	return &streamConn{stream: s, in: bufio.NewReaderSize(s, chunk)}
}

func newTCPConn(c *net.TCPConn) conn {
	limitUnsent(c)
	return newStreamConn(c)
}

func (c *streamConn) read(silence time.Duration) ([]byte, error) {
	if c.skipping > 0 {
		return c.skip(silence)
	}
	if err := c.skipPadding(silence); err != nil {
		return nil, err
	}
	header, err := c.peek(headerLength, silence)
	if err != nil {
		return nil, err
	}
	length := lengthOf(header)
	if length < headerLength || length > maxSkipped {
		return header, errFraming
	}
	n := int(length)
	c.padding = padded(n) - n
	if n > MaxMessage {
		c.skipping, c.skipped = n, [headerLength]byte(header)
		return c.skip(silence)
	}
	message, err := c.peek(n, silence)
	if err != nil {
		return nil, err
	}
	_, err = c.in.Discard(n)
	return message, err
}

// peek sets the deadline only if it has to wait.
func (c *streamConn) peek(n int, silence time.Duration) ([]byte, error) {
	if c.in.Buffered() < n {
		if err := setSilence(c, silence); err != nil {
			return nil, err
		}
	}
	return c.in.Peek(n)
}

// skipPadding can tell padding from a header, which never begins with zero.
func (c *streamConn) skipPadding(silence time.Duration) error {
	for ; c.padding > 0; c.padding-- {
		next, err := c.peek(1, silence)
		if err != nil || next[0] != 0 {
			return err
		}
		_, _ = c.in.Discard(1) // it is buffered
	}
	return nil
}

func (c *streamConn) skip(silence time.Duration) ([]byte, error) {
	if err := setSilence(c, silence); err != nil {
		return nil, err
	}
	n, err := c.in.Discard(c.skipping)
	if c.skipping -= n; err != nil {
		return nil, err
	}
	return c.skipped[:], errOversized
}

func (c *streamConn) write(messages []byte) (int, error) { return c.Write(messages) }

func (c *streamConn) held() (int, bool) {
	if tcp, ok := c.stream.(*net.TCPConn); ok {
		return unacknowledged(tcp)
	}
	return 0, false
}

type sctpConn struct {
	*sctp.Conn
	buffer [MaxMessage]byte
}

func newSCTPConn(c *sctp.Conn) conn {
	c.LimitUnsent()
	return &sctpConn{Conn: c}
}

// read takes a message whatever its stream and payload protocol identifier.
// Peers get both wrong, and nothing here depends on them.
func (c *sctpConn) read(silence time.Duration) ([]byte, error) {
	if err := setSilence(c, silence); err != nil {
		return nil, err
	}
	n, _, err := c.ReadMessage(c.buffer[:])
	if errors.Is(err, sctp.ErrTooLong) {
		err = errOversized
	}
	return c.buffer[:n], err
}

func (c *sctpConn) write(messages []byte) (n int, err error) {
	for len(messages) > 0 {
		var m Message
		m, messages = nextQueued(messages)
		if err := c.WriteMessage(m.raw, sctp.Info{Stream: streamFor(m, c.Streams()), PPID: ppid}); err != nil {
			return n, err
		}
		n += len(m.raw)
	}
	return n, nil
}

func (*sctpConn) held() (int, bool) { return 0, false }

// streamFor keeps stream 0 for management (RFC 4666 §1.4.7). It departs from
// that only for a peer that allows no other stream.
func streamFor(m Message, count uint16) uint16 {
	p, isData := m.Packet()
	if !isData || count < 2 {
		return 0
	}
	return 1 + uint16(p.SLS)%(count-1)
}

// nextQueued splits off the first of some messages that we encoded ourselves.
func nextQueued(messages []byte) (Message, []byte) {
	n := lengthOf(messages)
	return Message{Type: typeOf(messages), raw: messages[:n]}, messages[n:]
}
