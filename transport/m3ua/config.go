package m3ua

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/gossf/gossf/internal/timers"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sctp"
)

// Config describes a link. Only Endpoints is required.
type Config struct {
	// Endpoints has one entry for each association that [Dial] keeps up, and
	// exactly one for [Listen]. A [ListeningASP] may have several.
	Endpoints []Endpoint
	Role      Role
	// TrafficMode is what ASP Active asks for. With Override, packets take the
	// first endpoint that reaches their destination; otherwise the endpoints
	// share them by SLS. A listener refuses an ASP that asks for another mode,
	// or if this is zero, lets the first ASP of each AS choose.
	TrafficMode TrafficMode
	// ASPIdentifier, if set, is sent in ASP Up.
	ASPIdentifier *ASPIdentifier

	// Heartbeat is T(beat). A peer that is silent for twice as long is
	// disconnected. If it is negative there is no heartbeat. If it is zero it is
	// 5 s, and a peer that has never answered a BEAT is allowed a minute. So is any
	// peer until it has let this end become active. One that has a backlog to read
	// before the BEAT is allowed time for that, at the rate of WriteTimeout.
	Heartbeat time.Duration
	// AckTimeout is T(ack), after which a request is repeated. The default is 2 s.
	AckTimeout time.Duration
	// AuditInterval is how often DAUD asks after an unavailable destination. The
	// default is 10 s. If it is negative, only the peer's own DAVA ends the wait.
	// That suits a peer that answers from its static routes, as osmo-stp 1.6 does.
	AuditInterval time.Duration
	// WriteTimeout is how long a peer may take to accept 64 KiB before it is
	// disconnected. The default is 10 s. It is allowed up to three times as long
	// if it is still sending, or has that much more to read.
	WriteTimeout time.Duration
	// MaxBackoff is the longest wait between attempts to connect. The wait
	// starts at 100 ms and doubles. The default is 5 s.
	MaxBackoff time.Duration

	// QueueLimit is how many octets may wait to be sent on one association. The
	// default is 4 MiB. Congestion levels 1, 2 and 3 set in at 2, 3 and 4 eighths
	// of it. Priorities 0, 1, 2 and 3 are refused from 5, 6, 7 and 8 eighths.
	QueueLimit int
	// MaxAssociations is how many a listener serves at once. The default is 256.
	MaxAssociations int

	// Logger is told of changes of state and of bad input, at a bounded rate. If
	// it is nil, the user's serves, if the user is an [mtp3.LogSharer].
	Logger *slog.Logger
}

// Endpoint is a peer to connect to, or an address to listen on.
type Endpoint struct {
	// Name, if set, is what [Link.Block] and the like can call the endpoint.
	Name      string
	Transport Transport
	// Address is host:port, or for multi-homed SCTP, host,host:port.
	Address string
	// Local, in the same form, is what Dial binds before it connects. Its hosts
	// may be left out, and its port may be 0.
	Local string
	// RoutingKeys lists the application servers. If it is empty, Dial sends no
	// routing context, and Listen accepts any.
	RoutingKeys []RoutingKey
	// Registrations lists more application servers, whose keys this end registers.
	// A serving end accepts the registration of its RoutingKeys, or if it has
	// none, of any point code.
	Registrations []Registration
	// Destinations, if set, are the only point codes that are sent to through this
	// peer. Otherwise it is taken to reach any, until it says that it does not. So
	// set them if the mate of a dead STP would discard what is addressed to that STP.
	Destinations []mtp3.PointCode
	// NetworkAppearance, if set, is sent with traffic, and no other is accepted.
	NetworkAppearance *NetworkAppearance
	// SCTP sets the timers and limits of the endpoint's SCTP associations.
	SCTP sctp.Parameters
}

// RoutingKey identifies an application server (AS).
type RoutingKey struct {
	Context RoutingContext
	// PointCode is the AS's own point code, or zero. Dial needs it only to choose
	// among several keys by a packet's OPC. Listen needs it only to reach an AS
	// that has not yet sent anything.
	PointCode mtp3.PointCode
}

// RoutingContext names an application server to a peer.
type RoutingContext uint32

// NetworkAppearance names an SS7 network to a peer.
type NetworkAppearance uint32

// ASPIdentifier tells the ASPs of an application server apart.
type ASPIdentifier uint32

// Transport is what carries M3UA.
type Transport string

// The transports, spelt as in a URL.
const (
	SCTP Transport = "sctp"
	TCP  Transport = "tcp"
)

// Role says which end sends ASP Up and ASP Active.
type Role uint8

// The roles.
const (
	// ASP makes Dial an ASP, and Listen the SGP that serves ASPs.
	ASP Role = iota
	// IPSP is a peer with a single exchange. Dial begins it, and either end
	// answers the other.
	IPSP
	// IPSPDoubleExchange is a peer where each end activates itself with its own
	// routing keys. Traffic flows once both have.
	IPSPDoubleExchange
	// ListeningASP is an ASP for STPs that open the association themselves. Dial
	// and Listen both bind each endpoint's Address. The peers that connect share
	// the traffic as dialled ones do, and use the endpoint's routing keys.
	ListeningASP
)

// TrafficMode is how the ASPs of one application server share its traffic (RFC
// 4666 §3.7.1). Zero leaves it to the peer.
type TrafficMode uint32

// The traffic modes.
const (
	Override  TrafficMode = 1
	Loadshare TrafficMode = 2
	broadcast TrafficMode = 3
)

// String returns the RFC's name for the mode.
func (m TrafficMode) String() string {
	switch m {
	case Override:
		return "Override"
	case Loadshare:
		return "Loadshare"
	case broadcast:
		return "Broadcast"
	}
	return decimal(uint32(m))
}

const minQueueLimit = 8 * MaxMessage

// settings is a Config that has been checked, with its defaults filled in.
type settings struct {
	Config
	// endpoints are those that the link begins with.
	endpoints []*endpoint
	// accepts is set if peers connect to us, and serves if we then serve them. A
	// ListeningASP is an ASP that accepts and does not serve.
	accepts, serves bool
	aspID           optional
	// firstSilence is how long a peer that has never answered a BEAT may be
	// silent, and silence the same for one that has. Zero is for ever.
	firstSilence, silence time.Duration
}

// asks reports whether this end sends ASP Up.
func (s *settings) asks() bool { return !s.serves || s.Role == IPSPDoubleExchange }

func (c Config) settle(listening bool) (settings, error) {
	s := settings{Config: c, aspID: optionalOf(c.ASPIdentifier), accepts: listening, serves: listening}
	if c.Role == ListeningASP {
		s.Role, s.accepts, s.serves = ASP, true, false
	}
	if err := cmp.Or(c.validate(s.serves), s.fillTimers()); err != nil {
		return settings{}, fmt.Errorf("m3ua: %w", err)
	}
	for i, e := range c.Endpoints {
		checked, err := s.check(e)
		if err == nil {
			err = checked.checkName(s.endpoints)
		}
		if err != nil {
			return settings{}, fmt.Errorf("m3ua: Endpoints[%d].%w", i, err)
		}
		s.endpoints = append(s.endpoints, checked)
	}
	s.QueueLimit = cmp.Or(c.QueueLimit, 4<<20)
	s.MaxAssociations = cmp.Or(c.MaxAssociations, 256)
	s.silence = 2 * max(s.Heartbeat, 0) // RFC 4666 §4.3.4.6
	if s.firstSilence = s.silence; c.Heartbeat == 0 {
		s.firstSilence = time.Minute
	}
	return s, nil
}

func (c Config) validate(listening bool) error {
	switch {
	case len(c.Endpoints) == 0:
		return errors.New("Endpoints: there is none")
	case listening && len(c.Endpoints) > 1:
		return errors.New("Endpoints: a listener has only one")
	case c.Role > ListeningASP:
		return fmt.Errorf("Role: %d is unknown", c.Role)
	case c.TrafficMode > Loadshare:
		return fmt.Errorf("TrafficMode: %v is not supported", c.TrafficMode)
	case c.QueueLimit != 0 && c.QueueLimit < minQueueLimit:
		return fmt.Errorf("QueueLimit: %d is less than %d", c.QueueLimit, minQueueLimit)
	case c.MaxAssociations < 0:
		return errors.New("MaxAssociations: it is negative")
	}
	return nil
}

func (c *Config) fillTimers() error {
	// The lower bound catches a number given without its unit.
	plausible := func(d time.Duration) error {
		if d < time.Millisecond || d > 24*time.Hour {
			return fmt.Errorf("%v is not between 1ms and 24h", d)
		}
		return nil
	}
	plausibleOrOff := func(d time.Duration) error {
		if d < 0 {
			return nil
		}
		return plausible(d)
	}
	return timers.Fill("",
		timers.Field("Heartbeat", &c.Heartbeat, 5*time.Second, plausibleOrOff),
		timers.Field("AckTimeout", &c.AckTimeout, 2*time.Second, plausible),
		timers.Field("AuditInterval", &c.AuditInterval, 10*time.Second, plausibleOrOff),
		timers.Field("WriteTimeout", &c.WriteTimeout, 10*time.Second, plausible),
		timers.Field("MaxBackoff", &c.MaxBackoff, 5*time.Second, plausible),
	)
}
