package ssf

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"time"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/pacing"
	"github.com/gossf/gossf/transport/tcap"
)

// The log's allowances.
var (
	warningRate = pacing.Steady(10, 50)
	noticeRate  = pacing.Steady(1, 10) // for unknown numbers, and again for faulty set-ups
)

// logger keeps an outage, or a faulty peer, from flooding the host's log.
type logger struct {
	to                                     *slog.Logger
	showNumbers                            bool
	warnings, unknownNumbers, faultySetups *pacing.Limiter
}

func newLogger(c Config) logger {
	return logger{c.Logger, c.LogNumbers, new(pacing.Limiter), new(pacing.Limiter), new(pacing.Limiter)}
}

func (l logger) enabled(level slog.Level) bool { return l.to.Enabled(context.Background(), level) }

func (l logger) always(level slog.Level, text string, attrs ...slog.Attr) {
	l.to.LogAttrs(context.Background(), level, text, attrs...)
}

func (l logger) warn(now time.Time, text string, attrs ...slog.Attr) {
	l.paced(now, slog.LevelWarn, text, attrs...)
}

func (l logger) paced(now time.Time, level slog.Level, text string, attrs ...slog.Attr) {
	if note, ok := l.warnings.Line(warningRate, now); ok {
		l.always(level, text, append(attrs, note...)...)
	}
}

// number shows at most the first third of a number, which tells its service or
// area but not its subscriber.
func (l logger) number(key string, n inap.Number) slog.Attr {
	if l.showNumbers {
		return slog.String(key, n.Digits)
	}
	shown := min(len(n.Digits)/3, 4)
	return slog.String(key, n.Digits[:shown]+strings.Repeat("x", len(n.Digits)-shown))
}

// attrs identifies the call, and its dialogue if d is not nil.
func (c *Call) attrs(d *dialogue, more ...slog.Attr) []slog.Attr {
	setup, l := c.model.Setup(), c.node.log
	attrs := []slog.Attr{slog.Uint64("call", uint64(c.id)), l.number("from", setup.From), l.number("to", setup.To)}
	if dialled := c.model.FirstNumber(); dialled != setup.To {
		attrs = append(attrs, l.number("dialled", dialled))
	}
	if d != nil {
		attrs = append(attrs, slog.String("dialogue", d.LocalID().String()), slog.String("scf", d.peer.String()))
	}
	return append(attrs, more...)
}

func (c *Call) warn(w *work, d *dialogue, text string, err error) {
	if c.node.log.enabled(slog.LevelWarn) {
		c.node.log.warn(w.step.Time, text, c.attrs(d, slog.String("error", err.Error()))...)
	}
}

// observe counts, logs and traces one of the core's notes.
func (c *Call) observe(w *work, note cpb.Note) {
	d, counters := c.dialogueOf(note.Association), &c.node.counters
	if c.tracer != nil {
		c.trace(w, Event{Kind: NoteEvent, Text: note.String(), Dialogue: dialogueID(d)})
	}
	switch note.Kind {
	case cpb.TimerExpired:
		counters.expiries[note.Timer].Add(1)
		return
	case cpb.Refused:
		counters.refusedOperations.Add(1)
		c.node.scfOf(note.Association).refusals.add("refused-" + note.Operation.String())
	case cpb.Failed:
		if d == nil || !d.failed {
			c.countFailure(w, note)
		}
		if d != nil {
			d.failed = true
			if note.Fault == FaultTimeout && d.State() == tcap.InitiationSent {
				d.server.health.silent(w.step.Now)
				d.withdrawn.Store(true)
				d.stopAsking((*capacity).timedOut)
			}
		}
		if note.Fault == FaultGapped || note.Fault == FaultFiltered {
			return // as the SCF has asked
		}
		if note.Reason.Refusal == inap.MissingCustomerRecord {
			// Callers misdial all day. That must not raise an alarm, nor use up
			// the warnings' share of the log.
			if c.node.log.enabled(slog.LevelInfo) && c.node.log.unknownNumbers.Allow(noticeRate, w.step.Time) {
				c.node.log.always(slog.LevelInfo, note.String(), c.attrs(d)...)
			}
			return
		}
	default:
		return
	}
	if c.node.log.enabled(slog.LevelWarn) {
		c.node.log.warn(w.step.Time, note.String(), c.attrs(d)...)
	}
}

// noteRefusal counts, logs and traces a component that never reached the core.
func (c *Call) noteRefusal(w *work, d *dialogue, reason Reason) {
	d.server.scf.refusals.add(reason.Code)
	c.remark(w, d, "a faulty component was refused", errors.New(reason.Detail))
}

// remark is warn for what also belongs in the call flow.
func (c *Call) remark(w *work, d *dialogue, text string, err error) {
	if c.tracer != nil {
		c.trace(w, Event{Kind: NoteEvent, Text: text + ": " + err.Error(), Dialogue: dialogueID(d)})
	}
	c.warn(w, d, text, err)
}

// record logs and traces a message. The log names its operations but not their
// parameters, which hold numbers and users' input.
func (c *Call) record(w *work, d *dialogue, kind EventKind, m *tcap.Message, octets []byte) {
	debug := c.node.log.enabled(slog.LevelDebug)
	if !debug && c.tracer == nil {
		return
	}
	message := describeMessage(d.profile(), m, octets)
	cause := ""
	if kind == ReceivedEvent && m.Type == tcap.Abort {
		cause = ": " + d.abortReason(m).String()
	}
	if debug {
		c.node.log.always(slog.LevelDebug, kind.String(), c.attrs(d, slog.String("message", message.line(Component.summary)+cause))...)
	}
	if c.tracer != nil {
		c.trace(w, Event{Kind: kind, Dialogue: dialogueID(d), Message: message, Text: message.line(Component.brief) + cause})
	}
}

func dialogueID(d *dialogue) string {
	if d == nil {
		return ""
	}
	return d.LocalID().String()
}
