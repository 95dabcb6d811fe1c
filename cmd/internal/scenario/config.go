package scenario

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strconv"
	"strings"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

func newParser() *parser {
	p := &parser{calls: names{}, dialogueNames: names{}, config: ssf.Config{
		Address: scf.DefaultSSF,
		Profile: inap.TTC,
		SCFs:    map[string]ssf.SCF{"": {Servers: []ssf.Server{{Address: scf.DefaultSCF}}}},
		Logger:  slog.New(slog.DiscardHandler),
	}}
	p.subscribers = map[string]*triggerTable{}
	for _, c := range capabilities {
		p.config.Capabilities |= c
	}
	return p
}

var capabilities = map[string]ssf.Capabilities{
	"none":           0,
	"temporary":      ssf.CanConnectTemporarily,
	"charge":         ssf.CanCharge,
	"apply-charging": ssf.CanApplyCharging,
	"play":           ssf.CanPlay,
	"collect":        ssf.CanCollectDigits,
	"facility":       ssf.CanRelayFacility,
	"authorize":      ssf.CanAuthorize,
	"attempt":        cpb.CanInitiateCalls,
}

var (
	serviceKey = between[inap.ServiceKey](-128, 1<<31-1)
	ssn        = between[sccp.SSN](2, 255)
)

var pointCodeFormat = oneOf(map[string]mtp3.PointCodeFormat{"itu": mtp3.ITU, "japan": mtp3.Japan, "china": mtp3.China, "ansi": mtp3.ANSI})

// pointCode reads a number, or three joined by dashes in the file's format.
func (p *parser) pointCode(s string) (mtp3.PointCode, error) {
	if strings.Contains(strings.TrimPrefix(s, "-"), "-") {
		return p.config.PointCodeFormat.Parse(s)
	}
	return between[mtp3.PointCode](0, 1<<24-1)(s)
}

// readTitle has an address routed on a global title, which is an international
// E.164 number. The address's point code is then the STP's.
func readTitle(a *arguments, key string, into *sccp.Address) {
	if title := get(a, key, digits, ""); title != "" {
		const isdn, international = 1, 4
		into.RouteOnGT = true
		into.GlobalTitle = sccp.GlobalTitle{Indicator: sccp.TitleFull, NumberingPlan: isdn, Nature: international, Digits: title}
	}
}

// readQuirks reads the keys for an SCF that does not take all that is allowed.
func readQuirks(a *arguments, into *ssf.SCF) {
	read(a, "protocol-version", oneOf(map[string]bool{"absent": true, "present": false}), &into.NoProtocolVersion)
	read(a, "last-reports", oneOf(map[string]bool{"continue": true, "end": false}), &into.ReportsInContinue)
	into.NoAudit = a.takeIf("audit", "off") || into.NoAudit
	into.NoDialoguePortion = a.takeIf("context", "none") || into.NoDialoguePortion
}

func (p *parser) profile(a *arguments) {
	p.config.Profile = nextAs(a, "the profile's name", inap.ProfileByName)
}

// maxPeers bounds the peer lines, since a node compares each of its servers with
// every other.
const maxPeers = 1000

// peer declares a further SCF, or a further server of one.
func (p *parser) peer(a *arguments) {
	if p.peers++; p.peers > maxPeers {
		a.fail(fmt.Errorf("a file may have at most %d peer lines", maxPeers))
	}
	id := nextAs(a, "the SCF's name", name)
	peer := p.config.SCFs[id]
	read(a, "profile", inap.ProfileByName, &peer.Profile)
	server := p.config.SCFs[""].Servers[0]
	server.Address = sccp.Address{PointCode: need(a, "pc", p.pointCode), SSN: server.Address.SSN}
	readTitle(a, "gt", &server.Address)
	read(a, "tssf", timer, &peer.Timers.Tssf)
	readQuirks(a, &peer)
	read(a, "numbers", numberForm, &peer.Numbers)
	read(a, "priority", between[uint8](0, 255), &server.Priority)
	for _, other := range p.config.SCFs {
		if slices.ContainsFunc(other.Servers, func(s ssf.Server) bool { return s.Address == server.Address }) {
			a.fail(fmt.Errorf("pc: another SCF has the point code %d", server.Address.PointCode))
		}
	}
	peer.Servers = append(peer.Servers, server)
	p.config.SCFs[id] = peer
}

func (p *parser) set(a *arguments) {
	if len(a.words) == 0 {
		a.fail(errors.New("set needs a key=value"))
	}
	c := &p.config
	readQuirks(a, &p.quirks)
	readPlan(a, &c.Numbering)
	byDefault := c.SCFs[""]
	read(a, "scf-numbers", numberForm, &byDefault.Numbers)
	c.SCFs[""] = byDefault
	read(a, "tssf", timer, &c.Timers.Tssf)
	read(a, "tack", timer, &c.Timers.Tack)
	read(a, "suspension", timer, &c.Timers.Suspension)
	read(a, "audit", timer, &c.Timers.Audit)
	read(a, "delivery", timer, &c.Timers.Delivery)
	read(a, "silence", timer, &c.Timers.Silence)

	read(a, "max-dialogues", between[int](1, 1<<31-1), &c.Limits.Dialogues)
	read(a, "dialogue-rate", func(s string) (float64, error) { return strconv.ParseFloat(s, 64) }, &c.Limits.DialogueRate)
	read(a, "max-triggers", between[uint8](1, 255), &c.Limits.Triggers)

	read(a, "itc-opcode", optional(code), &p.settings.ITCOperation)
	read(a, "itc-failed", optional(code), &p.settings.ITCFailed)
	read(a, "cancel-failed", optional(code), &p.settings.CancelFailed)
	read(a, "context", text, &p.settings.ApplicationContext)

	read(a, "pc", p.pointCode, &c.Address.PointCode)
	readTitle(a, "gt", &c.Address)
	readTitle(a, "scf-gt", &c.SCFs[""].Servers[0].Address)
	read(a, "ssn", ssn, &c.Address.SSN)
	read(a, "scf-pc", p.pointCode, &c.SCFs[""].Servers[0].Address.PointCode)
	if shared := get(a, "scf-ssn", ssn, 0); shared != 0 {
		for _, peer := range c.SCFs {
			for i := range peer.Servers {
				peer.Servers[i].Address.SSN = shared
			}
		}
	}
	read(a, "pc-format", pointCodeFormat, &c.PointCodeFormat)
	read(a, "network", optional(between[mtp3.NetworkIndicator](0, 3)), &c.Network)

	read(a, "ip-available", octets, &c.Resources.IPAvailable)
	read(a, "ip-capabilities", octets, &c.Resources.IPSSPCapabilities)
	if list := get(a, "capabilities", listOf(oneOf(capabilities)), nil); list != nil {
		c.Capabilities = 0
		for _, capability := range list {
			c.Capabilities |= capability
		}
	}
}

// peerName reads the name of an SCF that the file has declared.
func (p *parser) peerName(s string) (string, error) {
	id := strings.ToLower(s)
	if _, ok := p.config.SCFs[id]; !ok {
		return "", fmt.Errorf("no peer line declares %q", s)
	}
	return id, nil
}
