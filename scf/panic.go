package scf

import (
	"log/slog"
	"math/bits"
	"runtime/debug"
)

// give runs the user's service for one message. The dialogue is not locked.
func (d *Dialogue) give(service Service, m *Message) {
	defer d.server.survive(d)
	service.Receive(d, m)
}

// survive keeps a panic of the user's from costing other dialogues. It aborts d,
// if that is not nil, so that the SSF need not wait. It must be deferred.
func (s *Server) survive(d *Dialogue) {
	v := recover()
	if v == nil {
		return
	}
	// A service that panics on each call would flood the log, so only the 1st,
	// 2nd, 4th, 8th and so on are logged.
	if n := s.panics.Add(1); bits.OnesCount64(n) == 1 {
		s.panicLogger.Error("the service's code panicked",
			slog.Any("panic", v), slog.Uint64("panics", n), slog.String("stack", string(debug.Stack())))
	}
	if d != nil {
		d.complain(d.Abort)
	}
}
