package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/netip"
	"slices"
	"strings"

	"github.com/gossf/gossf/ssf"
)

// describe prints the configuration as it was understood, defaults included.
func (c *config) describe(w io.Writer) {
	metrics := "off"
	if c.metrics.IsValid() {
		metrics = c.metrics.String()
	}
	fmt.Fprintf(w, "listen   %v\nmetrics  %s\n", c.listen, metrics)
	fmt.Fprintf(w, "times    ring %v, call %v, drain %v, Tssf %v\n", c.ringTime, c.callTime, c.drainTime, c.ss7.tssf)
	fmt.Fprintf(w, "trusted  %v\n", c.trusted)
	c.describeNumbering(w)
	fmt.Fprintf(w, "ss7      %s, as %v, %v point codes, network indicator %d\n",
		c.ss7.link, c.ss7.address, c.ss7.format, c.ss7.network)
	for _, name := range slices.Sorted(maps.Keys(c.scfs)) {
		for _, s := range c.scfs[name].Servers {
			fmt.Fprintf(w, "scf      %s, %v, at %v, priority %d, weight %d\n",
				name, c.scfs[name].Profile, s.Address, s.Priority, s.Weight)
		}
	}
	for _, t := range c.triggers {
		fmt.Fprintf(w, "trigger  %v, from %s, to %s: %s, key %d; on failure %s\n",
			t.DP, cmp.Or(t.Line, "any"), prefixText(t.Digits), t.SCF, t.Key, treatmentText(t.OnFailure))
	}
	for _, prefix := range slices.Sorted(maps.Keys(c.routes)) {
		fmt.Fprintf(w, "route    %s: %v\n", prefixText(prefix), c.routes[prefix])
	}
	c.listNumbers(w)
}

func (c *config) describeNumbering(w io.Writer) {
	plan := c.numbering
	if plan.Country != "" {
		fmt.Fprintf(w, "numbers  country %s, trunk prefix %s, international prefix %s, short codes of up to %d digits\n",
			plan.Country, cmp.Or(plan.TrunkPrefix, "none"), cmp.Or(plan.InternationalPrefix, "none"), plan.ShortCodeLength)
	}
	for _, number := range plan.Emergency {
		fmt.Fprintf(w, "exempt   %s, an emergency number\n", number)
	}
	for _, prefix := range plan.Exempt {
		fmt.Fprintf(w, "exempt   %s\n", prefixText(prefix))
	}
	for _, name := range slices.Sorted(maps.Keys(c.scfs)) {
		if form := c.scfs[name].Numbers; form != ssf.AsGiven {
			fmt.Fprintf(w, "numbers  to %s in the form %v\n", name, form)
		}
	}
}

// introduce tells a new user what to try.
func (c *config) introduce(w io.Writer, self netip.AddrPort) {
	fmt.Fprintf(w, "SCF      %s\n", c.ss7.link)
	if c.ss7.link == embedded && len(c.service.Numbers) > 0 {
		fmt.Fprintf(w, "Numbers to try, as sip:NUMBER@%v:\n", self)
		c.listNumbers(w)
	}
}

func (c *config) listNumbers(w io.Writer) {
	if c.ss7.link != embedded {
		return
	}
	for _, dialled := range slices.Sorted(maps.Keys(c.service.Numbers)) {
		var tries []string
		for _, to := range c.service.Numbers[dialled] {
			if hop, ok := c.route(prefixNumber(to)); ok {
				tries = append(tries, fmt.Sprintf("%s at %v", to, hop))
			} else {
				tries = append(tries, to+", which has no route")
			}
		}
		wait := cmp.Or(c.service.NoAnswer, c.ringTime)
		fmt.Fprintf(w, "  %s goes to %s\n", dialled, strings.Join(tries, fmt.Sprintf(", or if busy or after %v to ", wait)))
	}
	for _, dialled := range c.service.Ignore {
		fmt.Fprintf(w, "  %s gets no reply from the SCF, and after %v its trigger's on-failure\n", dialled, c.ss7.tssf)
	}
}

func prefixText(digits string) string {
	if digits == "" {
		return "any"
	}
	return digits + "..."
}

func treatmentText(t ssf.Treatment) string {
	switch t.Kind {
	case ssf.ContinueCall:
		return "continue"
	case ssf.RouteCall:
		return "route to " + t.To.Written()
	}
	return fmt.Sprintf("release with cause %d", t.Cause)
}
