package cpb

import (
	"fmt"
	"strings"
	"time"

	"github.com/gossf/gossf/bcsm"
	"github.com/gossf/gossf/inap"
)

const (
	// diallingTimeOut ends dialling when no more digits come. It is the low end
	// of ISUP's T35.
	diallingTimeOut = 15 * time.Second
	maxDialled      = 32
	endOfPulsing    = "F"
)

// collectInformation carries out CollectInformation (CS-1): the call goes back
// to Collect_Information, and its SCF hears of it again at CollectedInfo.
func (c *Call) collectInformation(a *Association, op *inap.CollectInformation) inap.ErrorCode {
	home, edps := a.home(), &a.parties[caller].edps
	i, ok := a.calledIn(home)
	l := &c.legs[i]
	model := l.model
	switch {
	case !a.accepts(home, op), edps.Mode(inap.CollectedInfo) != inap.Interrupted:
		return inap.UnexpectedComponentSequence
	case !ok, l.live(), !c.legs[caller].live(), c.forwarded, !model.ResumeAt(bcsm.CollectInformation):
		return inap.TaskRefused
	}
	if l.status == released { // a follow-on call has a number of its own
		c.setup.To.Digits, c.dialled.Digits = "", ""
	}
	*l = leg{id: l.id, status: pending, model: model}
	c.wanted, c.wantedForm, c.diallingEnds = edps.NumberOfDigits(), c.options(a).Numbers, c.step.Now.Add(diallingTimeOut)
	c.resumeSegment(a, home)
	if c.dialledEnough() {
		c.endDialling()
	} else {
		c.act(CollectDigits{Have: c.setup.To.Digits, Total: c.total()})
	}
	return 0
}

func (c *Call) dialledEnough() bool {
	digits := c.setup.To.Digits
	return strings.HasSuffix(digits, endOfPulsing) || c.wanted > 0 && len(digits) >= c.total() || c.env.Numbering.IsEmergency(c.setup.To)
}

// total returns how many digits the SCF wants, as the host counts them.
func (c *Call) total() int {
	if c.wanted == 0 {
		return 0
	}
	to := c.setup.To
	return int(c.wanted) + len(to.Digits) - len(c.env.Numbering.Format(to, c.wantedForm).Digits)
}

func (c *Call) endDialling() {
	c.diallingEnds = 0
	c.changeDestination(c.setup.To)
	if i, ok := c.called(); ok {
		c.advance(i)
	}
}

// Dialled reports more digits of the called number, of a call that has been
// neither routed nor given another number.
func (c *Call) Dialled(s *Step, digits string) error {
	if _, err := c.hostLeg(inap.Leg1); err != nil {
		return err
	}
	i, ok := c.called()
	collecting, to := c.diallingEnds != 0, c.setup.To.Digits
	if !ok || c.legs[i].status != pending || !collecting && to != c.dialled.Digits || strings.HasSuffix(to, endOfPulsing) {
		return ErrOutOfOrder
	}
	if err := inap.CheckDigits(digits); err != nil {
		return fmt.Errorf("%w: %w", ErrBadData, err)
	}
	if strings.Contains(strings.TrimSuffix(digits, endOfPulsing), endOfPulsing) {
		return fmt.Errorf("%w: no digit can follow %s", ErrBadData, endOfPulsing)
	}
	if len(to)+len(digits) > maxDialled {
		return fmt.Errorf("%w: a number has at most %d digits", ErrBadData, maxDialled)
	}
	c.enter(s)
	defer c.leave()
	c.setup.To.Digits += digits
	c.dialled.Digits += digits
	if digits == "" {
		return nil
	}
	// The call fares as it would have, had its number been whole from the start.
	exempt := c.env.Numbering.IsExempt(c.setup.To)
	if exempt {
		c.exempt(i)
	}
	switch {
	case collecting:
		c.diallingEnds = s.Now.Add(diallingTimeOut)
		if c.dialledEnough() {
			c.endDialling()
		}
	case exempt:
		c.advance(i)
	}
	return nil
}
