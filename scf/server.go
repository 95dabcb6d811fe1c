package scf

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// The addresses that an SSF and an SCF have unless they are told otherwise.
var (
	DefaultSSF = sccp.Address{PointCode: 1, SSN: 241}
	DefaultSCF = sccp.Address{PointCode: 2, SSN: 241}
)

// Config describes a server. Link and Service are required.
type Config struct {
	// Link is started by the server, and closed when it closes.
	Link    mtp3.Link
	Service Service

	// Address is [DefaultSCF] by default. The server also answers for any other
	// point code that the link brings it, with the same SSN.
	Address         sccp.Address
	PointCodeFormat mtp3.PointCodeFormat
	// Network is national by default.
	Network inap.Optional[mtp3.NetworkIndicator]

	// Profiles are told apart by application context. The first that has the
	// context wins, and the first of all serves a dialogue that names none. The
	// default is every profile.
	Profiles []*inap.Profile
	// ProfileAt fixes the profile of the dialogues to or from a point code.
	ProfileAt map[mtp3.PointCode]*inap.Profile

	// Manual leaves every reply within a dialogue to the service: the server
	// neither acknowledges, nor rejects, nor hides an empty TC-CONTINUE.
	Manual bool
	// Silence is how long a dialogue may be silent before it gets an
	// ActivityTest: one minute by default, or [Never].
	Silence time.Duration

	// Trace sees each message, sent or received, on any goroutine. It must not
	// call the dialogue's methods but ID and Profile, nor keep the message.
	Trace func(*Message)
	// Logger gets what goes wrong. Without one, only panics are logged, to
	// [slog.Default].
	Logger *slog.Logger
	// Clock is [clock.System] by default.
	Clock clock.Clock
}

// Never is the [Config.Silence] that turns the activity tests off.
const Never time.Duration = -1

// Server is an SCF. It is safe for concurrent use.
type Server struct {
	config    Config
	epoch     time.Time
	contexts  []applicationContext
	endpoint  *sccp.Endpoint
	dialogues *tcap.Table[*Dialogue]

	panicLogger *slog.Logger

	opened, abandoned, refused, panics atomic.Uint64

	mu      sync.Mutex
	auditor clock.Timer
	closed  bool
}

// New starts a server. After an error, the link is still the caller's to close.
func New(config Config) (*Server, error) {
	if config.Service == nil {
		return nil, errors.New("scf: Service: required")
	}
	config.Address = cmp.Or(config.Address, DefaultSCF)
	config.Silence = cmp.Or(config.Silence, time.Minute)
	config.Clock = cmp.Or(config.Clock, clock.System)
	panicLogger := cmp.Or(config.Logger, slog.Default())
	config.Logger = cmp.Or(config.Logger, slog.New(slog.DiscardHandler))
	if len(config.Profiles) == 0 {
		config.Profiles = inap.Profiles()
	}
	s := &Server{
		config:      config,
		panicLogger: panicLogger,
		epoch:       config.Clock.Now(),
		contexts:    contextsOf(config),
		dialogues:   tcap.NewTable[*Dialogue](tcap.IDRange{}),
	}
	var err error
	s.endpoint, err = sccp.NewEndpoint(config.Link, sccp.Config{
		Local: config.Address, Format: config.PointCodeFormat, Network: config.Network.Or(mtp3.National),
		Clock: config.Clock, Logger: config.Logger, AnyPointCode: true,
	}, network{s})
	if err != nil {
		return nil, fmt.Errorf("scf: %w", err)
	}
	if err := s.endpoint.Start(); err != nil {
		return nil, fmt.Errorf("scf: Link: %w", err)
	}
	s.scheduleAudit()
	return s, nil
}

// now is the time scale of a tcap.Dialogue.
func (s *Server) now() time.Duration { return s.config.Clock.Now().Sub(s.epoch) }

// Open returns a dialogue with the SSF at to, which its first message begins.
// A zero from is the server's own address.
func (s *Server) Open(from, to sccp.Address, profile *inap.Profile) *Dialogue {
	return &Dialogue{server: s, service: s.config.Service, manual: s.config.Manual, profile: profile, local: from, peer: to}
}

// Stats is a server's counters.
type Stats struct {
	// Dialogues counts those opened, of which Open are open now.
	Dialogues uint64
	Open      int
	// Abandoned counts the dialogues given up because the SSF was gone.
	Abandoned uint64
	// Refused counts the messages that were faulty, or for no dialogue.
	Refused uint64
	// Panics counts those of the service and of [Config.Trace].
	Panics uint64
}

// Stats returns the server's counters.
func (s *Server) Stats() Stats {
	return Stats{
		Dialogues: s.opened.Load(), Open: s.dialogues.Len(), Abandoned: s.abandoned.Load(), Refused: s.refused.Load(),
		Panics: s.panics.Load(),
	}
}

// Close aborts the open dialogues, and closes the link.
func (s *Server) Close() error {
	s.mu.Lock()
	s.closed = true
	if s.auditor != nil {
		s.auditor.Stop()
	}
	s.mu.Unlock()
	s.dialogues.Each(func(d *Dialogue) { _ = d.Abort() }) // the link may be gone
	return s.endpoint.Close()
}
