package ssf

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// Numbering is a node's numbering plan. With its Country, TrunkPrefix and
// InternationalPrefix, triggers, lines, gaps and filters match a number in any
// of its forms, and never another country's. A call to one of its Emergency
// numbers or Exempt prefixes meets no trigger.
//
//	Country              string    the E.164 country code, such as "81"
//	TrunkPrefix          string    dialled before a national number
//	InternationalPrefix  string    dialled before a country code
//	ShortCodeLength      int       the most digits of a short code
//	Emergency            []string  whole numbers that meet no trigger
//	Exempt               []string  prefixes that meet no trigger
type Numbering = dp.Numbering

// NumberForm is a way to give a number; see [SCF] and [dp.Numbering.Format].
type NumberForm = dp.NumberForm

// The forms, each with what it makes of a number in Tokyo and one in London.
const (
	AsGiven           = dp.AsGiven           // unchanged
	NationalForm      = dp.NationalForm      // 312345678, national; 442079460000, international
	InternationalForm = dp.InternationalForm // 81312345678 and 442079460000, both international
	DialledForm       = dp.DialledForm       // 0312345678 and 010442079460000, both of unknown nature
)

// Numbering returns the node's plan. Its lists are read-only.
func (n *Node) Numbering() Numbering { return *n.env.Numbering }

// setNumbering checks the plan and each SCF's form, and gives the core the plan.
func (n *Node) setNumbering(config Config) error {
	plan := config.Numbering
	if err := plan.Check(); err != nil {
		return fmt.Errorf("ssf: Numbering.%w", err)
	}
	plan.Emergency, plan.Exempt = slices.Clone(plan.Emergency), slices.Clone(plan.Exempt)
	n.env.Numbering = &plan
	for name, scf := range config.SCFs {
		switch {
		case scf.Numbers == AsGiven:
		case scf.Numbers > DialledForm:
			return fmt.Errorf("ssf: SCFs[%q].Numbers: not a form of numbers", name)
		case plan.Country == "":
			return fmt.Errorf("ssf: SCFs[%q].Numbers: the form %v needs Numbering.Country", name, scf.Numbers)
		}
	}
	return nil
}

// screen returns a number of a Setup as the core takes it. The hooks that begin
// a call cannot refuse one, so what is not digits goes among the faults. Only a
// node with a plan mends it: without, Route gives the host its own string back.
func (n *Node) screen(field string, number inap.Number, faults *error) inap.Number {
	number = plainNumber(number)
	err := inap.CheckDigits(number.Digits)
	if err == nil {
		return number
	}
	written, unreadable := inap.ParseWritten(number.Digits)
	if unreadable != nil || n.env.Numbering.Country == "" {
		addFault(faults, fmt.Errorf("Setup.%s: %w, so the number may miss its triggers", field, err))
		return number
	}
	addFault(faults, fmt.Errorf("Setup.%s: %w, so the number was read as people write it", field, err))
	if number.Digits = written.Digits; written.Nature == inap.NatureInternational {
		number.Nature = written.Nature
	}
	return number
}

// screenLine is screen for a line, which may be any name but a mistyped number.
func (n *Node) screenLine(line string, faults *error) string {
	number, mistyped := dp.MistypedLine(line)
	switch {
	case !mistyped:
		return line
	case n.env.Numbering.Country == "":
		addFault(faults, errors.New("Setup.Line: it has separators, so it was taken for a name and not a number"))
		return line
	}
	addFault(faults, errors.New("Setup.Line: it has separators, so the number was read as people write it"))
	return number.Written()
}

func addFault(faults *error, err error) { *faults = errors.Join(*faults, err) }

// remarkOnSetup logs and traces what was wrong with a call's Setup. A host that
// makes one mistake in every call must not use up the warnings' share of the
// log, so these have their own pace.
func (c *Call) remarkOnSetup(w *work, faults error) {
	if faults == nil {
		return
	}
	const text = "a call's setup is faulty"
	detail := strings.ReplaceAll(faults.Error(), "\n", "; ")
	if c.tracer != nil {
		c.trace(w, Event{Kind: NoteEvent, Text: text + ": " + detail})
	}
	if log := c.node.log; log.enabled(slog.LevelWarn) && log.faultySetups.Allow(noticeRate, w.step.Time) {
		log.always(slog.LevelWarn, text, c.attrs(nil, slog.String("error", detail))...)
	}
}

func plainNumber(n inap.Number) inap.Number {
	if n.Digits != "" && n.Nature == 0 && n.Plan == 0 {
		n.Nature, n.Plan = inap.NatureNational, inap.PlanISDN
	}
	return n
}
