package load

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"sync"
	"time"
)

// The baseline's traffic.
const (
	BaselineMessage     = 120 // octets, about those of an InitialDP in M3UA
	BaselineOutstanding = 200
)

// Baseline returns how many bare requests and replies a second this machine
// carries over loopback TCP, with one write for each message and no protocol
// work. Rates are compared with it so that they mean the same on any machine.
func Baseline(ctx context.Context, duration time.Duration) (float64, error) {
	client, server, err := loopback()
	if err != nil {
		return 0, err
	}
	var echo sync.WaitGroup
	hangUp := func() { _, _ = client.Close(), server.Close() }
	defer echo.Wait()
	defer hangUp()
	defer context.AfterFunc(ctx, hangUp)()
	echo.Go(func() {
		_, _ = bounce(server, func() bool { return true }) // the client notices a failure
		hangUp()
	})

	start := time.Now()
	for range BaselineOutstanding {
		if _, err := client.Write(make([]byte, BaselineMessage)); err != nil {
			return 0, err
		}
	}
	replies, err := bounce(client, func() bool { return time.Since(start) < duration })
	return float64(replies) / time.Since(start).Seconds(), err
}

// bounce answers a message with another, and goes on while more allows.
func bounce(conn net.Conn, more func() bool) (n int, err error) {
	r, message := bufio.NewReaderSize(conn, 64<<10), make([]byte, BaselineMessage)
	for ; err == nil && (n == 0 || more()); n++ {
		if _, err = io.ReadFull(r, message); err == nil {
			_, err = conn.Write(message)
		}
	}
	return n, err
}

func loopback() (client, server net.Conn, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, nil, err
	}
	defer listener.Close() //nolint:errcheck // it has served its one connection
	if client, err = net.Dial("tcp", listener.Addr().String()); err != nil {
		return nil, nil, err
	}
	if server, err = listener.Accept(); err != nil {
		return nil, nil, errors.Join(err, client.Close())
	}
	return client, server, nil
}
