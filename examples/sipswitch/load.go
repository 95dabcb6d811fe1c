package main

import (
	"cmp"
	_ "embed"
	"errors"
	"math"
	"net/netip"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

//go:embed sipswitch.yaml
var sample string

const (
	inapSSN  = 241
	sipPort  = 5060
	loopback = "127.0.0.1"
)

// loadConfig reads a file, or with no path the sample.
func loadConfig(path string) (*config, error) {
	if path == "" {
		return parseConfig(sample)
	}
	text, err := input.ReadFile(path, input.Configuration)
	if err != nil {
		return nil, err
	}
	c, err := parseConfig(text)
	return c, input.InFile(path, err)
}

// loader fills a config in, and remembers the lines that later checks may name.
type loader struct {
	config
	triggerLines []int
	prefixes     map[string][]string // the routes' prefixes, by their significant digits
}

func parseConfig(text string) (*config, error) {
	root, err := parseYAML(text)
	if err != nil {
		return nil, err
	}
	l := &loader{prefixes: map[string][]string{}, config: config{
		ringTime: 3 * time.Minute, callTime: 12 * time.Hour, drainTime: 30 * time.Second,
		listen:  netip.MustParseAddrPort(loopback + ":5060"),
		metrics: netip.MustParseAddrPort(loopback + ":9464"),
		routes:  map[string]netip.AddrPort{},
		scfs:    map[string]ssf.SCF{},
		ss7: ss7{
			link: embedded, network: mtp3.National, tssf: 5 * time.Second,
			address: transport.Address{PointCode: 1, SSN: inapSSN},
		},
	}}
	// These depend on keys that may stand below them, so they are read last.
	scfs, triggers, routes := emptyList(), emptyList(), emptyList()
	err = fields{
		"ring-time":    value(&l.ringTime, parseDuration),
		"call-time":    value(&l.callTime, parseDuration),
		"drain-time":   value(&l.drainTime, parseDuration),
		"trusted":      values(&l.trusted, parseNetwork),
		"triggers":     keep(&triggers),
		"routes":       keep(&routes),
		"listen":       value(&l.listen, parseSIPAddress),
		"metrics":      value(&l.metrics, parseMetricsAddress),
		"numbering":    l.readNumbering,
		"ss7":          l.readSS7,
		"scfs":         keep(&scfs),
		"embedded-scf": l.readService,
	}.read(root, "routes")
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(list(l.readSCF)(scfs), list(l.readTrigger)(triggers), list(l.readRoute)(routes)); err != nil {
		return nil, err
	}
	return &l.config, l.check()
}

func emptyList() *yaml.Node { return &yaml.Node{Kind: yaml.SequenceNode} }

func keep(to **yaml.Node) reader {
	return func(n *yaml.Node) error { *to = n; return nil }
}

func (l *loader) readNumbering(n *yaml.Node) error {
	plan, short := &l.numbering, uint8(0)
	err := fields{
		"country":              value(&plan.Country, parseCountry),
		"trunk-prefix":         value(&plan.TrunkPrefix, parseNumber),
		"international-prefix": value(&plan.InternationalPrefix, parseNumber),
		"short-code-length":    value(&short, between[uint8](0, 8)),
		"emergency":            values(&plan.Emergency, parseNumber),
		"exempt":               values(&plan.Exempt, parsePrefix),
	}.read(n)
	if err != nil {
		return err
	}
	plan.ShortCodeLength = int(short)
	if err := plan.Check(); err != nil {
		return input.Errorf(n.Line, "%w", err)
	}
	return nil
}

func (l *loader) readSS7(n *yaml.Node) error {
	s := &l.ss7
	var pointCode *yaml.Node
	err := fields{
		"link":              value(&s.link, parseLink),
		"point-code-format": value(&s.format, oneOf(formats)),
		"network":           value(&s.network, oneOf(networks)),
		"point-code":        keep(&pointCode),
		"ssn":               value(&s.address.SSN, between[sccp.SSN](2, 254)),
		"global-title":      value(&s.address.GlobalTitle, parseGlobalTitle),
		"tssf":              value(&s.tssf, parseDuration),
	}.read(n, "link")
	if err == nil && pointCode != nil {
		err = value(&s.address.PointCode, s.format.Parse)(pointCode)
	}
	s.address.RouteOnGT = s.address.GlobalTitle.Digits != ""
	if err == nil && s.link == embedded && (s.format != mtp3.ITU || s.network != mtp3.National) {
		return input.Errorf(n.Line, "the embedded SCF needs point-code-format itu and network national")
	}
	return err
}

var formats = map[string]mtp3.PointCodeFormat{"itu": mtp3.ITU, "japan": mtp3.Japan, "china": mtp3.China, "ansi": mtp3.ANSI}

var networks = map[string]mtp3.NetworkIndicator{
	"international": mtp3.International, "international-spare": mtp3.InternationalSpare,
	"national": mtp3.National, "national-spare": mtp3.NationalSpare,
}

func (l *loader) readSCF(n *yaml.Node) error {
	var name string
	scf := ssf.SCF{Profile: inap.TTC}
	err := fields{
		"name":    value(&name, parseName),
		"profile": value(&scf.Profile, parseProfile),
		"numbers": value(&scf.Numbers, parseForm),
		"servers": list(func(n *yaml.Node) error { return l.readServer(n, &scf) }),
	}.read(n, "name", "servers")
	switch _, taken := l.scfs[name]; {
	case err != nil:
		return err
	case taken:
		return input.Errorf(n.Line, "an earlier SCF is also named %q", name)
	case scf.Numbers != ssf.AsGiven && l.numbering.Country == "":
		return input.Errorf(n.Line, "numbers in the form %v need a country in numbering", scf.Numbers)
	case len(scf.Servers) == 0:
		return input.Errorf(n.Line, "the SCF %q has no servers", name)
	}
	l.scfs[name] = scf
	return nil
}

func (l *loader) readServer(n *yaml.Node, scf *ssf.SCF) error {
	s := ssf.Server{Address: transport.Address{SSN: inapSSN}, Weight: 1}
	err := fields{
		"point-code":   value(&s.Address.PointCode, l.ss7.format.Parse),
		"ssn":          value(&s.Address.SSN, between[sccp.SSN](2, 254)),
		"global-title": value(&s.Address.GlobalTitle, parseGlobalTitle),
		"priority":     value(&s.Priority, between[uint8](0, 255)),
		"weight":       value(&s.Weight, between[uint8](1, 255)),
	}.read(n, "point-code")
	if err != nil {
		return err
	}
	s.Address.RouteOnGT = s.Address.GlobalTitle.Digits != ""
	if l.ss7.link == embedded && s.Address.SSN != inapSSN {
		return input.Errorf(n.Line, "the embedded SCF has ssn %d", inapSSN)
	}
	for _, earlier := range scf.Servers {
		if earlier.Address == s.Address {
			return input.Errorf(n.Line, "an earlier server has the same address")
		}
	}
	scf.Servers = append(scf.Servers, s)
	return nil
}

var treatments = map[string]dp.TreatmentKind{"release": ssf.ReleaseCall, "continue": ssf.ContinueCall, "route": ssf.RouteCall}

func (l *loader) readTrigger(n *yaml.Node) error {
	t := ssf.Trigger{DP: inap.AnalysedInformation, OnFailure: ssf.Treatment{Cause: inap.CauseTemporaryFailure}}
	err := fields{
		"dp":         value(&t.DP, parseDP),
		"digits":     value(&t.Digits, parsePrefix),
		"line":       value(&t.Line, parseNumber),
		"scf":        value(&t.SCF, l.parseSCFName),
		"key":        value(&t.Key, between[inap.ServiceKey](math.MinInt32, math.MaxInt32)),
		"on-failure": value(&t.OnFailure.Kind, oneOf(treatments)),
		"cause":      value(&t.OnFailure.Cause, between[inap.Cause](1, 127)),
		"fallback":   value(&t.OnFailure.To, inap.ParseWritten),
	}.read(n, "scf", "key")
	if err == nil && (t.OnFailure.Kind == ssf.RouteCall) == t.OnFailure.To.IsZero() {
		return input.Errorf(n.Line, `"on-failure: route" and a fallback number go together`)
	}
	l.triggers, l.triggerLines = append(l.triggers, t), append(l.triggerLines, n.Line)
	return err
}

func (l *loader) readRoute(n *yaml.Node) error {
	var prefix string
	var hop netip.AddrPort
	err := fields{"digits": value(&prefix, parsePrefix), "to": value(&hop, parseSIPAddress)}.read(n, "to")
	switch {
	case err != nil:
		return err
	case !l.claim(prefix):
		return input.Errorf(n.Line, "an earlier route has the same digits")
	case hop.Port() == 0 || hop.Addr().Is4() != l.listen.Addr().Is4():
		return input.Errorf(n.Line, "%v cannot be reached from %v", hop, l.listen)
	}
	l.routes[prefix] = hop
	return nil
}

// claim notes a route's prefix, unless an earlier route has it in any form.
func (l *loader) claim(prefix string) bool {
	significant := l.numbering.Significant(prefixNumber(prefix))
	for _, earlier := range l.prefixes[significant] {
		if earlier == prefix || l.numbering.Country != "" && l.numbering.Same(prefixNumber(earlier), prefixNumber(prefix)) {
			return false
		}
	}
	l.prefixes[significant] = append(l.prefixes[significant], prefix)
	return true
}

func (l *loader) readService(n *yaml.Node) error {
	s := &l.service
	s.Numbers, s.Monitor = map[string][]string{}, true
	number := func(key, list *yaml.Node) error {
		var dialled string
		var to []string
		if err := cmp.Or(value(&dialled, parseNumber)(key), values(&to, parseNumber)(list)); err != nil {
			return err
		}
		if s.Numbers[dialled] != nil || to == nil {
			return input.Errorf(key.Line, "%s must be listed once, with its destinations", dialled)
		}
		s.Numbers[dialled] = to
		return nil
	}
	return fields{
		"no-answer": value(&s.NoAnswer, parseDuration),
		"numbers":   func(n *yaml.Node) error { return pairs(n, number) },
		"ignore":    values(&s.Ignore, parseNumber),
	}.read(n)
}

// check has a node judge what only it can, such as a profile's triggers.
func (l *loader) check() error {
	err := l.node().Check()
	if bad := (*ssf.TriggerError)(nil); errors.As(err, &bad) {
		return input.Errorf(l.triggerLines[bad.Index], "%w", bad.Err)
	}
	return err
}
