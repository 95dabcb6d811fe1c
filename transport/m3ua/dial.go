package m3ua

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net"
	"slices"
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
//
// A [ListeningASP] binds its endpoints at once, as in [Listen].
func Dial(c Config) (*Link, error) {
	if c.Role != ListeningASP {
		return dial(c, connect)
	}
	l, err := Listen(c)
	if err != nil {
		return nil, err
	}
	return l.Link, nil
}

type connector func(context.Context, *endpoint) (conn, error)

func dial(c Config, connect connector) (*Link, error) {
	config, err := c.settle(false)
	if err == nil {
		err = config.prepareAll()
	}
	if err != nil {
		return nil, err
	}
	l := newLink(config)
	l.tend = func(e *endpoint) { l.maintain(e, connect) }
	return l, nil
}

// maintain keeps one association up.
func (l *Link) maintain(e *endpoint, connect connector) {
	var backoff time.Duration
	for e.ctx.Err() == nil {
		// A peer that accepts and then hangs up must not earn a fast retry.
		if l.attempt(e, connect) >= l.config.MaxBackoff {
			backoff = 0
		}
		backoff = min(max(2*backoff, firstBackoff), l.config.MaxBackoff)
		// Jitter keeps many nodes from returning to a restarted STP in step.
		e.sleep(backoff - rand.N(backoff/4))
	}
}

// attempt connects, and returns how long the association lasted.
func (l *Link) attempt(e *endpoint, connect connector) time.Duration {
	ctx, cancel := context.WithTimeout(e.ctx, dialTimeout)
	c, err := connect(ctx, e)
	cancel()

	l.mu.Lock()
	if err != nil || e.ctx.Err() != nil {
		if err == nil {
			defer func() { _ = c.Close() }()
		} else if e.ctx.Err() == nil {
			l.cannotConnect(e, err)
		}
		l.mu.Unlock()
		return 0
	}
	a := l.attach(c, e, slices.Index(l.endpoints, e))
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

// sleep ends early if the endpoint does.
func (e *endpoint) sleep(d time.Duration) {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-e.ctx.Done():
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
	c, err := e.parameters.Dial(ctx, local, remote, streams)
	if err != nil {
		return nil, err
	}
	return newSCTPConn(c), nil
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
