//go:build !linux

package sctp

import "context"

// Supported returns [ErrUnsupported].
func Supported() error { return ErrUnsupported }

// Dial returns [ErrUnsupported].
func (Parameters) Dial(context.Context, Addr, Addr, uint16) (*Conn, error) {
	return nil, ErrUnsupported
}

// Listen returns [ErrUnsupported].
func (Parameters) Listen(Addr, uint16) (*Listener, error) { return nil, ErrUnsupported }

// Accept returns [ErrUnsupported].
func (*Listener) Accept() (*Conn, error) { return nil, ErrUnsupported }

// ReadMessage returns [ErrUnsupported].
func (*Conn) ReadMessage([]byte) (int, Info, error) { return 0, Info{}, ErrUnsupported }

// WriteMessage returns [ErrUnsupported].
func (*Conn) WriteMessage([]byte, Info) error { return ErrUnsupported }

// CloseWrite returns [ErrUnsupported].
func (*Conn) CloseWrite() error { return ErrUnsupported }

// SetLinger returns [ErrUnsupported].
func (*Conn) SetLinger(int) error { return ErrUnsupported }
