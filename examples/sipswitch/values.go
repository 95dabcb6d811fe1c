package main

import (
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/sccp"
)

// These parse the single values of the configuration file.

func parseName(s string) (string, error) { return strings.ToLower(s), nil }

func parseProfile(s string) (*inap.Profile, error) { return inap.ProfileByName(strings.ToLower(s)) }

func (l *loader) parseSCFName(s string) (string, error) {
	name := strings.ToLower(s)
	if _, ok := l.scfs[name]; !ok {
		return "", fmt.Errorf("scfs has none named %q, only %q", s, slices.Sorted(maps.Keys(l.scfs)))
	}
	return name, nil
}

func parseDP(s string) (inap.DP, error) {
	point, err := inap.ParseDP(s)
	if err == nil && bcsm.SideOf(point) != bcsm.Originating {
		return 0, fmt.Errorf("%v would never be met: sipswitch runs only the originating half of a call", point)
	}
	return point, err
}

// parseNumber returns digits, after a + if they are international.
func parseNumber(s string) (string, error) {
	n, err := inap.ParseWritten(s)
	return n.Written(), err
}

// parsePrefix also takes a lone +, for every international number.
func parsePrefix(s string) (string, error) {
	if s == "+" {
		return s, nil
	}
	return parseNumber(s)
}

func parseCountry(s string) (string, error) {
	n, err := inap.ParseWritten(s)
	return n.Digits, err
}

func parseForm(s string) (form ssf.NumberForm, err error) {
	err = form.UnmarshalText([]byte(s))
	return form, err
}

func parseGlobalTitle(s string) (sccp.GlobalTitle, error) {
	n, err := inap.ParseWritten(s)
	if strings.Trim(n.Digits, "0123456789") != "" {
		err = fmt.Errorf("the global title %q may have only digits", s)
	}
	return sccp.GlobalTitle{
		Digits: n.Digits, Indicator: sccp.TitleFull, NumberingPlan: sccp.E164, Nature: sccp.NatureOfAddress(n.Nature),
	}, err
}

func parseDuration(s string) (time.Duration, error) {
	d, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(s, " ", "")))
	if err != nil || d < time.Millisecond {
		return 0, fmt.Errorf("%q is not a time such as 500ms, 30s or 3m", s)
	}
	return d, nil
}

func parseLink(s string) (string, error) {
	if s = strings.ToLower(s); s == embedded {
		return embedded, nil
	}
	if _, err := m3ua.ParseURL(s); err != nil {
		return "", fmt.Errorf("the link is neither %q nor an M3UA peer: %w", embedded, err)
	}
	return s, nil
}

var localhost = regexp.MustCompile(`(?i)^localhost(:|$)`)

// parseSIPAddress takes no host name, so that no call ever waits for DNS.
func parseSIPAddress(s string) (netip.AddrPort, error) {
	text := localhost.ReplaceAllString(s, loopback+"$1")
	addr, err := netip.ParseAddrPort(text)
	if ip, bare := netip.ParseAddr(text); bare == nil {
		addr, err = netip.AddrPortFrom(ip, sipPort), nil
	}
	switch {
	case err != nil:
		return addr, fmt.Errorf("%q is not an IP address and port, such as 127.0.0.1:5060", s)
	case addr.Addr().IsUnspecified():
		return addr, errors.New("SIP needs the address of one interface, to put in Via and Contact")
	}
	return addr, nil
}

func parseMetricsAddress(s string) (netip.AddrPort, error) {
	if strings.EqualFold(s, "off") {
		return netip.AddrPort{}, nil
	}
	addr, err := netip.ParseAddrPort(localhost.ReplaceAllString(s, loopback+"$1"))
	if err != nil {
		return addr, fmt.Errorf("%q is neither off nor an IP address and port, such as 127.0.0.1:9464", s)
	}
	return addr, nil
}

func parseNetwork(s string) (netip.Prefix, error) {
	if ip, err := netip.ParseAddr(s); err == nil {
		return netip.PrefixFrom(ip, ip.BitLen()), nil
	}
	network, err := netip.ParsePrefix(s)
	if err != nil {
		return network, fmt.Errorf("%q is not an IP address, or a network such as 127.0.0.0/8", s)
	}
	return network, nil
}
