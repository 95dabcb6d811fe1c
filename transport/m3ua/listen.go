package m3ua

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"slices"

	"github.com/gossf/gossf/transport/sctp"
)

// Listener is a link that serves the ASPs or IPSPs that connect to it.
//
// It learns which association each OPC is behind, and answers the same way.
// ASPs that give the same routing context form one application server; an ASP
// that gives none is a server by itself. If several of those use one OPC, an
// answer sent from within Receive goes where that packet came from. Any other
// goes where its SLS last came from.
type Listener struct {
	*Link
	addr net.Addr
}

// Listen binds the one endpoint in c, and no other address. Port 0 picks a free
// port. Associations are accepted once the link is started.
func Listen(c Config) (*Listener, error) {
	config, err := c.settle(true)
	if err != nil {
		return nil, err
	}
	b, err := bind(config.endpoints[0])
	if err != nil {
		return nil, fmt.Errorf("m3ua: Endpoints[0].Address: %w", err)
	}
	l := serve(config, b.accept)
	l.socket = b.socket
	return &Listener{l, b.addr}, nil
}

// Addr returns the address that is bound.
func (l *Listener) Addr() net.Addr { return l.addr }

// URL returns the URL that reaches the listener.
func (l *Listener) URL() string { return l.addr.Network() + "://" + l.addr.String() }

type acceptor func() (conn, error)

// binding is a listening socket.
type binding struct {
	socket io.Closer
	addr   net.Addr
	accept acceptor
}

func bind(e *endpoint) (*binding, error) {
	ctx, cancel := context.WithTimeout(context.Background(), dialTimeout)
	defer cancel()
	local, err := e.address.resolve(ctx)
	if err != nil {
		return nil, err
	}
	if e.transport == TCP {
		return bindTCP(local)
	}
	socket, err := sctp.Listen(local, streams)
	if err != nil {
		return nil, err
	}
	return &binding{socket, socket.Addr(), func() (conn, error) {
		c, err := socket.Accept()
		if err != nil {
			return nil, err
		}
		return &sctpConn{Conn: c}, nil
	}}, nil
}

func bindTCP(local sctp.Addr) (*binding, error) {
	network := "tcp6" // with plain "tcp", a wildcard would bind both families
	if local.IPs[0].Is4() {
		network = "tcp4"
	}
	socket, err := net.ListenTCP(network, tcpAddr(local))
	if err != nil {
		return nil, err
	}
	return &binding{socket, socket.Addr(), func() (conn, error) {
		c, err := socket.AcceptTCP()
		if err != nil {
			return nil, err
		}
		return newTCPConn(c), nil
	}}, nil
}

func serve(config settings, accept acceptor) *Link {
	l := newLink(config, true)
	if config.Role != IPSPDoubleExchange {
		for _, key := range config.endpoints[0].keys {
			if key.PointCode != 0 {
				s := l.serverFor(key.Context)
				s.permanent = true
				l.routes[key.PointCode] = &route{server: s, configured: true}
			}
		}
	}
	l.launch = func() { l.goroutines.Go(func() { l.acceptLoop(accept) }) }
	return l
}

func (l *Link) acceptLoop(accept acceptor) {
	for {
		c, err := accept()
		if err == nil {
			l.admit(c)
			continue
		}
		if l.ctx.Err() != nil {
			return
		}
		l.mu.Lock()
		l.log(&l.journal.changes, slog.LevelWarn, "cannot accept", l.config.endpoints[0].String(), slog.Any("error", err))
		l.mu.Unlock()
		l.sleep(firstBackoff) // descriptors may have run out
	}
}

func (l *Link) admit(c conn) {
	l.mu.Lock()
	slot := slices.Index(l.slots, nil)
	if slot < 0 && len(l.slots) < l.config.MaxAssociations {
		slot, l.slots = len(l.slots), append(l.slots, nil)
	}
	if slot < 0 {
		l.stats.TurnedAway++
		l.log(&l.journal.input, slog.LevelWarn, "too many associations", c.RemoteAddr().String())
		l.mu.Unlock()
		_ = c.Close()
		return
	}
	l.goroutines.Go(l.attach(c, l.config.endpoints[0], slot).run)
	l.mu.Unlock()
}
