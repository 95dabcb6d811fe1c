package scenario

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gossf/gossf/inap"
)

// absent is the value that expects a field not to be there.
const absent = "absent"

var hyphenated = regexp.MustCompile(`^\+?\d+(-\d+)+$`)

func pairOf(w word) inap.Pair {
	if hyphenated.MatchString(w.value) {
		w.value = strings.ReplaceAll(w.value, "-", "")
	}
	return inap.Pair{Path: w.key, Text: w.value}
}

// hasField reports whether a pair names a field, even if its value is wrong.
// Any field takes raw octets, and any indicator a zero.
func hasField[T any](syntax inap.Syntax[T], pair inap.Pair) bool {
	return slices.ContainsFunc([]string{pair.Text, "0x00", "0"}, func(text string) bool {
		_, err := syntax.Match(nil, inap.Pair{Path: pair.Path, Text: text})
		return err == nil
	})
}

// fieldsOf takes the keys that are fields of op, in the first profile that has
// all that are left.
func (p *parser) fieldsOf(a *arguments, op inap.Operation) (pairs []inap.Pair, syntax inap.Syntax[inap.Argument], in *inap.Profile) {
	for _, profile := range p.profiles {
		syntax, err := profile.ArgumentSyntax(op)
		if err != nil || slices.ContainsFunc(a.words, func(w word) bool { return !w.pair || !hasField(syntax, pairOf(w)) }) {
			continue
		}
		for _, w := range a.words {
			pairs = append(pairs, pairOf(w))
		}
		a.words = nil
		return pairs, syntax, profile
	}
	// The first word that is left is the one that the error will name.
	if syntax, err := p.config.Profile.ArgumentSyntax(op); err == nil {
		a.known = append(a.known, "the fields of "+op.String())
		a.words = slices.DeleteFunc(a.words, func(w word) bool { return w.pair && hasField(syntax, pairOf(w)) })
	}
	return nil, syntax, nil
}

// matcher compares a parameter's fields with those that a statement names.
type matcher func([]inap.Field) bool

func newMatcher[T any](syntax inap.Syntax[T], pairs []inap.Pair) (matcher, error) {
	var wanted []inap.Pair
	var unwanted []string
	for _, pair := range pairs {
		if strings.EqualFold(pair.Text, absent) && hasField(syntax, pair) {
			unwanted = append(unwanted, strings.ToLower(pair.Path[strings.LastIndex(pair.Path, ".")+1:]))
		} else {
			wanted = append(wanted, pair)
		}
	}
	_, err := syntax.Match(nil, wanted...)
	return func(fields []inap.Field) bool {
		matched, _ := syntax.Match(fields, wanted...)
		return matched && !slices.ContainsFunc(unwanted, func(name string) bool { return contains(fields, name) })
	}, err
}

// contains reports whether a field was sent, at any depth. Every cause answers
// to "cause".
func contains(fields []inap.Field, name string) bool {
	return slices.ContainsFunc(fields, func(f inap.Field) bool {
		own := strings.ToLower(f.Name)
		return !f.Default && (own == name || name == "cause" && strings.HasSuffix(own, name) || contains(f.Fields, name))
	})
}

// describeFields writes fields as a statement would, less the indicators within
// numbers and causes.
func describeFields(fields []inap.Field, path string) string {
	var b strings.Builder
	for _, f := range fields {
		if _, err := strconv.Atoi(f.Name); f.Value != "" && err == nil {
			fmt.Fprintf(&b, " %s%s=%s", path, f.Name, f.Value)
		} else if f.Value != "" {
			fmt.Fprintf(&b, " %s=%s", f.Name, f.Value)
		} else {
			b.WriteString(describeFields(f.Fields, f.Name+"."))
		}
	}
	return b.String()
}

// event is the short form of a BCSM event, as in oNoAnswer(R,2,30s).
type event struct {
	inap.BCSMEvent
}

var (
	eventPattern = regexp.MustCompile(`^(\w+)\((.*)\)$`)
	monitorMode  = oneOf(map[string]inap.MonitorMode{"R": inap.Interrupted, "N": inap.NotifyAndContinue, "off": inap.Transparent})
)

func isEvent(w word) bool { return !w.pair && eventPattern.MatchString(w.key) }

func parseEvent(s string) (e event, err error) {
	m := eventPattern.FindStringSubmatch(s)
	if m == nil || strings.Count(s, ",") > 2 {
		return e, fmt.Errorf("%q is not an event such as oAnswer(N), oDisconnect(N,1) or oNoAnswer(R,2,30s)", s)
	}
	parts := append(strings.Split(strings.ReplaceAll(m[2], " ", ""), ","), "", "")
	if e.EventType, err = inap.ParseDP(m[1]); err != nil {
		return e, err
	}
	if e.MonitorMode, err = monitorMode(parts[0]); err == nil && parts[1] != "" {
		e.Leg, err = legID(parts[1])
	}
	if err == nil && parts[2] != "" {
		e.ApplicationTimer, err = optional(between[inap.Seconds](0, 1<<31-1))(strings.TrimSuffix(strings.ToLower(parts[2]), "s"))
	}
	if err != nil {
		return e, fmt.Errorf("%s: %w", s, err)
	}
	return e, nil
}

func (e event) String() string {
	mode := [...]string{inap.Interrupted: "R", inap.NotifyAndContinue: "N", inap.Transparent: "off"}[e.MonitorMode]
	return fmt.Sprintf("%v(%s,%d)", e.EventType, mode, e.Leg)
}

// pairs spells the event out: as the nth of a request, or as a report.
func (e event) pairs(op inap.Operation, n int) ([]inap.Pair, error) {
	prefix, mode := fmt.Sprintf("bcsmEvents.%d.", n), inap.Pair{Path: "monitorMode", Text: e.MonitorMode.String()}
	switch {
	case op == inap.OpEventReportBCSM && e.MonitorMode != inap.Transparent:
		prefix, mode = "", inap.Pair{Path: "messageType", Text: [...]string{"request", "notification"}[e.MonitorMode]}
	case op != inap.OpRequestReportBCSMEvent:
		return nil, fmt.Errorf("%v does not belong in %v", e, op)
	}
	pairs := []inap.Pair{{Path: prefix + "eventTypeBCSM", Text: e.EventType.String()}, {Path: prefix + mode.Path, Text: mode.Text}}
	if e.Leg != 0 {
		pairs = append(pairs, inap.Pair{Path: prefix + "legID", Text: fmt.Sprint(e.Leg)})
	}
	if e.ApplicationTimer.Present {
		pairs = append(pairs, inap.Pair{Path: prefix + "applicationTimer", Text: fmt.Sprint(e.ApplicationTimer.Value)})
	}
	return pairs, nil
}
