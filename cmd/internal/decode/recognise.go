package decode

import (
	"slices"

	"github.com/gossf/gossf/internal/ber"
)

// Hex does not say at which layer it begins. So each layer is tried, and fits if
// its own lengths and pointers lead exactly to the end of a line.

// ending reports whether a message may end after n octets.
type ending func(n int) bool

func endOf(b []byte) ending { return func(n int) bool { return n == len(b) } }

// after is the same ending for what follows a header.
func (ends ending) after(header int) ending { return func(n int) bool { return ends(header + n) } }

// padded returns where a message of n octets ends, with any padding that b has.
func (ends ending) padded(b []byte, n int) (int, bool) {
	for end := n + padding(b[n:]); end >= n; end-- {
		if ends(end) {
			return end, true
		}
	}
	return 0, false
}

// fit is one way to read the octets at the start of some hex.
type fit struct {
	protocol Protocol
	size     int
	// weak marks a layout so loose that damaged octets of another layer could
	// well have it.
	weak bool
}

// fits returns the ways to read b, the likeliest first.
func (d *decoder) fits(b []byte, ends ending) (all []fit) {
	own := recognise(b)
	if n, ok := extent(b); ok {
		if n, ok = ends.padded(b, n); ok {
			all = append(all, fit{protocol: own, size: n})
		}
	}
	whole := len(all) > 0
	if n, ok := componentsExtent(b, ends); ok {
		all = append(all, fit{protocol: protocolComponent, size: n})
	}
	if u, ok := d.signalUnitThatFits(b, ends); ok {
		all = append(all, fit{protocolMTP2, u.size, !u.checked && !u.isMessage()})
		if u.checked && d.As == "" {
			return all // sixteen bits hardly match by chance
		}
	}
	if formats, n := d.labelsThatFit(b, ends); len(formats) > 0 {
		weak := own != "" && !own.isSIGTRAN() && serviceOf(b[0]) != serviceSCCP
		all = append(all, fit{protocolMTP3, n, weak})
	}
	if !whole || d.As == protocolISUP {
		if n, ok := isupExtent(b, ends, false); ok {
			all = append(all, fit{protocolISUP, n, true})
		}
	}
	if d.As != "" {
		all = slices.DeleteFunc(all, func(f fit) bool {
			return f.protocol != d.As && (!f.protocol.isSIGTRAN() || !d.As.isSIGTRAN())
		})
		for i := range all {
			all[i].protocol, all[i].weak = d.As, false
		}
	} else if whole {
		all = slices.DeleteFunc(all, func(f fit) bool { return f.weak })
	} else if i := slices.IndexFunc(all, func(f fit) bool { return f.protocol == d.last && !f.weak }); i > 0 {
		all[0], all[i] = all[i], all[0]
	}
	return all
}

// trusted returns the first fit that is either strong or like the message before.
func (d *decoder) trusted(all []fit) (fit, bool) {
	if i := slices.IndexFunc(all, func(f fit) bool { return !f.weak || f.protocol == d.last }); i >= 0 {
		return all[i], true
	}
	return fit{}, false
}

// likeliest names the layer of octets that fit none, so that their damage can be
// shown. It may find none.
func (d *decoder) likeliest(b []byte) Protocol {
	switch own := recognise(b); {
	case d.As != "":
		return d.As
	case own != "":
		return own
	case len(d.labelsBeforeSCCP(b)) > 0:
		return protocolMTP3
	case startsComponents(b):
		return protocolComponent
	}
	return ""
}

// protocolOf names the layer of a frame that is known to hold one message.
func (d *decoder) protocolOf(b []byte) (Protocol, []fit) {
	all := d.fits(b, endOf(b))
	if f, ok := d.choose(b, all); ok {
		return f.protocol, all
	}
	return d.likeliest(b), all
}

// choose takes a weak fit only if the first octet is no other layer's.
func (d *decoder) choose(b []byte, all []fit) (fit, bool) {
	if f, ok := d.trusted(all); ok || len(all) == 0 || recognise(b) != "" {
		return f, ok
	}
	return all[0], true
}

const componentPortion = 0x6c

// startsComponents knows the tags of Q.773 §4.2.2.
func startsComponents(b []byte) bool {
	return len(b) > 0 && (b[0] == componentPortion || 0xa1 <= b[0] && b[0] <= 0xa4 || b[0] == 0xa7)
}

// componentsExtent finds the end of a component portion or a run of components.
func componentsExtent(b []byte, ends ending) (int, bool) {
	const most = 64
	rest := b
	for range most {
		if !startsComponents(rest) {
			break
		}
		e, after, err := ber.Read(rest)
		// A component begins with its invoke id, or in a Reject with a NULL.
		if err != nil || len(e.Contents) < 2 || e.Contents[0] != 0x02 && e.Contents[0] != 0x05 && !startsComponents(e.Contents) {
			break
		}
		if rest = after; ends(len(b) - len(rest)) {
			return len(b) - len(rest), true
		}
	}
	return 0, false
}
