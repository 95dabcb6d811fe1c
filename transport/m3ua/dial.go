package m3ua

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net"
	"time"

	"github.com/gossf/gossf/transport/sctp"
)

const (
	firstBackoff = 100 * time.Millisecond
	// dialTimeout leaves SCTP time to try a second address, which takes Linux 6 s.
	dialTimeout = 12 * time.Second
)

// Dial returns a link to the endpoints in c. It does not wait for the network:
// the link connects once it is started, and again whenever it has to.
func Dial(c Config) (*Link, error) { return dial(c, connect) }

type connector func(context.Context, *endpoint) (conn, error)

func dial(c Config, connect connector) (*Link, error) {
	config, err := c.settle(false)
	if err != nil {
		return nil, err
	}
	for i, e := range config.endpoints {
		if e.transport != SCTP {
			continue
		}
		if err := sctp.Supported(); err != nil {
			return nil, fmt.Errorf("m3ua: Endpoints[%d].Transport: %w", i, err)
		}
	}
	l := newLink(config, false)
	l.slots = make([]*association, len(config.endpoints))
	l.launch = func() {
		for slot := range l.slots {
			l.goroutines.Go(func() { l.maintain(slot, connect) })
		}
	}
	return l, nil
}

// maintain keeps one association up until the link is closed.
func (l *Link) maintain(slot int, connect connector) {
	var backoff time.Duration
	for {
		// A peer that accepts and then hangs up must not earn a fast retry.
		if l.attempt(slot, connect) >= l.config.MaxBackoff {
			backoff = 0
		}
		backoff = min(max(2*backoff, firstBackoff), l.config.MaxBackoff)
		// Jitter keeps many nodes from returning to a restarted STP in step.
		if !l.sleep(backoff - rand.N(backoff/4)) {
			return
		}
	}
}

// attempt connects, and returns how long the association lasted.
func (l *Link) attempt(slot int, connect connector) time.Duration {
	e := l.config.endpoints[slot]
	ctx, cancel := context.WithTimeout(l.ctx, dialTimeout)
	c, err := connect(ctx, e)
	cancel()

	l.mu.Lock()
	if err != nil {
		if l.ctx.Err() == nil {
			l.cannotConnect(e, err)
		}
		l.mu.Unlock()
		return 0
	}
	a := l.attach(c, e, slot)
	l.mu.Unlock()
	began := time.Now()
	a.run()
	return time.Since(began)
}

// cannotConnect logs a reason only when it changes.
func (l *Link) cannotConnect(e *endpoint, err error) {
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("no answer from %v in %v: %w", e, dialTimeout, context.DeadlineExceeded)
	}
	if e.lastError == nil || e.lastError.Error() != err.Error() {
		l.log(&l.journal.changes, slog.LevelWarn, "cannot connect", e.String(), slog.Any("error", err))
	}
	e.lastError = err
}

// sleep returns false if the link is closed first.
func (l *Link) sleep(d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-l.ctx.Done():
		return false
	}
}

func connect(ctx context.Context, e *endpoint) (conn, error) {
	local, err := e.local.resolve(ctx)
	if err != nil {
		return nil, err
	}
	if e.transport == TCP {
		return connectTCP(ctx, local, e.address)
	}
	remote, err := e.address.resolve(ctx)
	if err != nil {
		return nil, err
	}
	c, err := sctp.Dial(ctx, local, remote, streams)
	if err != nil {
		return nil, err
	}
	return &sctpConn{Conn: c}, nil
}

func connectTCP(ctx context.Context, local sctp.Addr, remote address) (conn, error) {
	var dialer net.Dialer
	if len(local.IPs) > 0 || local.Port != 0 {
		dialer.LocalAddr, dialer.Control = tcpAddr(local), reuseAddress
	}
	c, err := dialer.DialContext(ctx, "tcp", remote.String())
	if err != nil {
		return nil, err
	}
	return newTCPConn(c.(*net.TCPConn)), nil
}
