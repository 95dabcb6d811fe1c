package cpb

import (
	"slices"

	"github.com/gossf/gossf/inap"
)

// Leave ends the SSF's part in a call that has been routed, and that goes on
// without its host. No leg is released, and no SCF is told of an event.
func (c *Call) Leave(s *Step) error {
	if c.done {
		return ErrCallEnded
	}
	if !c.legs[caller].present() || !slices.ContainsFunc(c.legs[firstCalled:], func(l leg) bool { return l.live() }) {
		return ErrOutOfOrder
	}
	c.enter(s)
	defer c.leave()
	c.dismiss(Reason{Code: "left", Detail: "the host has left the call"})
	c.legs = [maxLegs]leg{}
	return nil
}

// exempt takes the call from its services, since the number of the pending leg
// i is one that none may touch. A party that a service has put on hold would
// have nobody to fetch it back, and is released.
func (c *Call) exempt(i slot) {
	collecting := c.diallingEnds
	for other := firstCalled; other < maxLegs; other++ {
		if other != i && c.legs[other].status != absent {
			if a := c.controller(); a != nil {
				c.tellOthers(a, a.parties[other].segment, normal)
			}
			c.dropLeg(other, normal)
		}
	}
	c.diallingEnds = collecting
	c.dismiss(Reason{Code: "exempt", Detail: "the call is to an emergency or exempt number"})
}

// dismiss ends every dialogue with TC-END, as when nothing is left to report
// (§8.2.1.2), and tells the host of each request that so loses its report.
func (c *Call) dismiss(reason Reason) {
	for _, a := range c.associations {
		if a.state != CSAActive {
			continue // one that awaits an acknowledgement has said all
		}
		if a.owed != nil && len(a.owed.information) > 0 { // it could only say that the call has ended
			c.act(Unreported{Key: a.trigger.Key, Report: &inap.CallInformationReport{}, Reason: reason})
		}
		c.withdrawRequests(a, NoFault, reason)
		c.vacate(a)
		a.disarmAll()
		a.close(End)
	}
}
