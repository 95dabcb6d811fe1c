package main

import (
	"fmt"
	"log/slog"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
)

// embedded is the link to an SCF in this process.
const embedded = "embedded"

// config is what the YAML file says. It does not change once it has been read.
type config struct {
	ringTime, callTime, drainTime time.Duration

	trusted  []netip.Prefix
	triggers []ssf.Trigger
	routes   map[string]netip.AddrPort // by prefix, as parsePrefix returns it

	// A change to the rest needs a restart.
	listen    netip.AddrPort
	metrics   netip.AddrPort // not valid if they are off
	numbering ssf.Numbering
	ss7       ss7
	scfs      map[string]ssf.SCF
	service   ssftest.Translation
}

type ss7 struct {
	link    string
	format  mtp3.PointCodeFormat
	network mtp3.NetworkIndicator
	address transport.Address
	tssf    time.Duration
}

// node returns the SSF's configuration, but for its link.
func (c *config) node() ssf.Config {
	return ssf.Config{
		Address:         c.ss7.address,
		PointCodeFormat: c.ss7.format,
		Network:         inap.Some(c.ss7.network),
		SCFs:            c.scfs,
		Triggers:        c.triggers,
		Numbering:       c.numbering,
		Capabilities:    ssf.CanConnectTemporarily,
		Timers:          ssf.Timers{Tssf: c.ss7.tssf},
	}
}

// connect returns the link to the SCFs, and a function that stops an embedded one.
func (c *config) connect(log *slog.Logger) (link transport.Link, stop func(), err error) {
	if c.ss7.link == embedded {
		near, far := transport.Pipe(nil)
		scf, err := ssftest.Serve(far, c.service)
		return near, func() { _ = scf.Close() }, err
	}
	// This is transport.Dial, with a logger to say when the link is down.
	peer, err := m3ua.ParseURL(c.ss7.link)
	if err != nil {
		return nil, nil, err
	}
	peer.Logger = log
	link, err = m3ua.Dial(peer)
	return link, func() {}, err
}

// route returns the next hop for the longest prefix of a number. With a country,
// that may be of any form of the number.
func (c *config) route(to inap.Number) (hop netip.AddrPort, found bool) {
	plan := &c.numbering
	forms := []string{to.Written()}
	if plan.Country != "" {
		forms = forms[:0]
		for _, form := range []ssf.NumberForm{ssf.InternationalForm, ssf.DialledForm, ssf.NationalForm} {
			forms = append(forms, plan.Format(to, form).Written())
		}
	}
	longest := -1
	for _, number := range forms {
		for n := range len(number) + 1 {
			prefix := number[:n]
			next, ok := c.routes[prefix]
			if !ok || !plan.HasPrefix(to, prefix) {
				continue
			}
			// A prefix such as 0 or + has no significant digit, but says more than none.
			if length := len(plan.Significant(prefixNumber(prefix))) + min(n, 1); length > longest {
				hop, longest = next, length
			}
		}
	}
	return hop, longest >= 0
}

// prefixNumber is the inverse of [inap.Number.Written].
func prefixNumber(written string) inap.Number {
	if digits, ok := strings.CutPrefix(written, "+"); ok {
		return inap.International(digits)
	}
	return inap.National(written)
}

func (c *config) trusts(addr netip.Addr) bool {
	return slices.ContainsFunc(c.trusted, func(p netip.Prefix) bool { return p.Contains(addr) })
}

// mayBecome returns an error if next changes what a running switch cannot.
func (c *config) mayBecome(next *config) error {
	var keys []string
	for key, same := range map[string]bool{
		"listen":       c.listen == next.listen,
		"metrics":      c.metrics == next.metrics,
		"numbering":    reflect.DeepEqual(c.numbering, next.numbering),
		"ss7":          c.ss7 == next.ss7,
		"scfs":         reflect.DeepEqual(c.scfs, next.scfs),
		"embedded-scf": reflect.DeepEqual(c.service, next.service),
	} {
		if !same {
			keys = append(keys, key)
		}
	}
	if len(keys) == 0 {
		return nil
	}
	slices.Sort(keys)
	return fmt.Errorf("a change to %s needs a restart", strings.Join(keys, " and "))
}
