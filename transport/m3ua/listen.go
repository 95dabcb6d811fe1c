package m3ua

import (
	"context"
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
//
// As a [ListeningASP] it does none of that, and is an ASP to each of its peers.
type Listener struct {
	*Link
	*binding
}

// Listen binds the endpoint in c, and no other address. Port 0 picks a free
// port. Associations are accepted once the link is started.
func Listen(c Config) (*Listener, error) {
	config, err := c.settle(true)
	if err == nil {
		err = config.prepareAll()
	}
	if err != nil {
		return nil, err
	}
	return &Listener{listen(config), config.endpoints[0].binding}, nil
}

// Addr returns the address that is bound for the first endpoint.
func (l *Listener) Addr() net.Addr { return l.addr }

// URL returns the URL that reaches the listener.
func (l *Listener) URL() string { return l.url() }

type acceptor func() (conn, error)

// binding is a listening socket.
type binding struct {
	socket io.Closer
	addr   net.Addr
	accept acceptor
}

func (b *binding) url() string { return b.addr.Network() + "://" + b.addr.String() }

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
	socket, err := e.parameters.Listen(local, streams)
	if err != nil {
		return nil, err
	}
	return &binding{socket, socket.Addr(), func() (conn, error) {
		c, err := socket.Accept()
		if err != nil {
			return nil, err
		}
		return newSCTPConn(c), nil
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

// listen takes endpoints that are bound.
func listen(config settings) *Link {
	l := newLink(config)
	if !config.asks() {
		for _, key := range config.endpoints[0].keys {
			if key.PointCode != 0 {
				s := l.serverFor(key.Context)
				s.permanent = true
				l.routes[key.PointCode] = &route{server: s, configured: true}
			}
		}
	}
	l.tend = l.acceptLoop
	return l
}

func (l *Link) acceptLoop(e *endpoint) {
	for e.ctx.Err() == nil {
		c, err := e.binding.accept()
		if err == nil {
			if !l.admit(c, e) {
				_ = c.Close()
			}
			continue
		}
		l.mu.Lock()
		if e.ctx.Err() == nil {
			l.log(&l.journal.changes, slog.LevelWarn, "cannot accept", e.String(), slog.Any("error", err))
		}
		l.mu.Unlock()
		e.sleep(firstBackoff) // descriptors may have run out
	}
}

func (l *Link) admit(c conn, e *endpoint) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if e.ctx.Err() != nil {
		return false
	}
	slot := slices.Index(l.slots, nil)
	if slot < 0 && len(l.slots) < l.config.MaxAssociations {
		slot, l.slots = len(l.slots), append(l.slots, nil)
		l.reshare()
	}
	if slot < 0 {
		l.stats.TurnedAway++
		l.log(&l.journal.input, slog.LevelWarn, "too many associations", c.RemoteAddr().String())
		return false
	}
	l.goroutines.Go(l.attach(c, e, slot).run)
	return true
}
