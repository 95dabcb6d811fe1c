package m3ua

import (
	"context"
	"log/slog"
	"time"

	"github.com/gossf/gossf/internal/pacing"
)

// A link logs at most logBurst records of each kind in a logWindow.
const (
	logBurst  = 20
	logWindow = 10 * time.Second
)

// journal holds log records until they can be written without the link's lock.
// Bad input has an allowance of its own, so that it cannot hide a change of state.
type journal struct {
	records        []slog.Record
	changes, input pacing.Limiter
}

func (l *Link) log(budget *pacing.Limiter, level slog.Level, message, peer string, attrs ...slog.Attr) {
	if l.config.Logger == nil || !l.config.Logger.Enabled(context.Background(), level) {
		return
	}
	now := time.Now()
	if len(l.journal.records) >= 4*logBurst {
		budget.Suppress()
		return
	}
	note, ok := budget.Line(pacing.PerWindow(logBurst, logWindow), now)
	if !ok {
		return
	}
	record := slog.NewRecord(now, level, "m3ua: "+message, 0)
	record.AddAttrs(slog.String("peer", peer))
	record.AddAttrs(attrs...)
	record.AddAttrs(note...)
	l.journal.records = append(l.journal.records, record)
	l.wakeReporter()
}

func (a *association) log(level slog.Level, message string, attrs ...slog.Attr) {
	a.link.log(&a.link.journal.changes, level, message, a.name, attrs...)
}

func (l *Link) write(records []slog.Record) {
	for _, r := range records {
		_ = l.config.Logger.Handler().Handle(context.Background(), r) // as slog.Logger does
	}
}
