package sccp

import (
	"slices"

	"github.com/gossf/gossf/transport/mtp3"
)

// fit is how well a called address names a local subsystem, the worst first.
type fit uint8

const (
	noFit      fit = iota
	byDefault      // one of the two has no SSN, so nothing speaks against it
	byTitle        // the SSNs differ, but the message is routed on our title
	bySSN          // the SSNs are equal
	byOwnTitle     // the title is ours, and the SSNs do not differ
)

// fits ranks called for the subsystem at a. The network has already chosen this
// node, so only another subsystem's number rules a out.
func (a *Address) fits(called *Address) fit {
	open := a.SSN == 0 || called.SSN == 0
	titled := a.GlobalTitle.Matches(called.GlobalTitle)
	switch {
	case titled && (open || a.SSN == called.SSN):
		return byOwnTitle
	case open:
		return byDefault
	case a.SSN == called.SSN:
		return bySSN
	case titled && called.RouteOnGT:
		return byTitle
	}
	return noFit
}

// choose finds the subsystem that an address at pc fits best. If two fit it
// equally there is none, rather than a guess. Subsystems out of service compete
// too, or their messages would go to a neighbour. The lock is held.
func (d *Dispatcher) choose(a *Address, pc mtp3.PointCode) (chosen *localSubsystem) {
	// As for an endpoint, a DPC that is nobody's may be an alias of ours.
	alias, best := !d.hasPointCode(pc), noFit
	for _, s := range d.locals {
		if !alias && s.address.PointCode != pc {
			continue
		}
		switch f := s.address.fits(a); {
		case f > best:
			chosen, best = s, f
		case f == best:
			chosen = nil
		}
	}
	return chosen
}

// hasPointCode is called with the lock held.
func (d *Dispatcher) hasPointCode(pc mtp3.PointCode) bool {
	return slices.ContainsFunc(d.locals, func(s *localSubsystem) bool { return s.address.PointCode == pc })
}

// lookUp returns the chosen subsystem, and its user if it is in service.
func (d *Dispatcher) lookUp(a *Address, pc mtp3.PointCode) (*localSubsystem, mtp3.User) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	s := d.choose(a, pc)
	if s == nil {
		return nil, nil
	}
	return s, s.user
}
