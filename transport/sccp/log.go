package sccp

import (
	"context"
	"log/slog"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/internal/pacing"
	"github.com/gossf/gossf/transport/mtp3"
)

// topic is a kind of log line.
type topic uint8

const (
	malformedMessage topic = iota
	undeliverableMessage
	returnedMessage
	failedReassembly
	prohibitedSubsystem
	allowedSubsystem
	ignoredStatus
	unsentMessage
)

var topics = [...]struct {
	level           slog.Level
	message, detail string
}{
	malformedMessage:     {slog.LevelWarn, "sccp: discarded a malformed message", "error"},
	undeliverableMessage: {slog.LevelWarn, "sccp: could not deliver a message", "error"},
	returnedMessage:      {slog.LevelWarn, "sccp: a message came back", "cause"},
	failedReassembly:     {slog.LevelWarn, "sccp: could not reassemble a message", "error"},
	prohibitedSubsystem:  {slog.LevelWarn, "sccp: a subsystem is prohibited", "ssn"},
	allowedSubsystem:     {slog.LevelInfo, "sccp: a subsystem is allowed", "ssn"},
	ignoredStatus:        {slog.LevelWarn, "sccp: ignored a subsystem's status", "error"},
	unsentMessage:        {slog.LevelWarn, "sccp: could not return a message", "error"},
}

// logRate is what each topic gets.
var logRate = pacing.PerWindow(5, 10*time.Second)

// quietLog keeps a peer from flooding the log. A line says how many like it
// were left out before it. No line holds a title or data, which may identify a
// subscriber.
type quietLog struct {
	logger   *slog.Logger
	clock    clock.Clock
	limiters [len(topics)]pacing.Limiter
}

func (l *quietLog) note(t topic, pc mtp3.PointCode, detail any) {
	if note, ok := l.limiters[t].Line(logRate, l.clock.Now()); ok {
		attrs := []slog.Attr{slog.Uint64("point_code", uint64(pc)), slog.Any(topics[t].detail, detail)}
		l.logger.LogAttrs(context.Background(), topics[t].level, topics[t].message, append(attrs, note...)...)
	}
}
