package isup

import (
	"fmt"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// arrival is what an incoming call waits for before the node hears of it.
type arrival uint8

const (
	ready      arrival = iota
	checking           // COT
	admitting          // Config.Admit
	collecting         // SAM
)

const (
	endOfPulsing = "F"
	maxDigits    = 32
)

// begin serves a message on an idle circuit.
func (c *Call) begin(circuit Circuit, m Message) error {
	s := &side{call: c, incoming: true, state: seized, errand: errand{leg: inap.Leg1}}
	if !c.gateway.claim(circuit, s) {
		return errIdle
	}
	c.sides = append(c.sides, s)
	switch {
	case m.Type == REL:
		s.released(m)
		return nil
	case !c.config.Variant.knowsMessage(m.Type):
		s.confuse(causeUnknownMessage, byte(m.Type))
		s.free(nil)
		return ErrUnrecognised
	case m.Type != IAM:
		return s.unexpected()
	}
	if check := m.octet(NatureOfConnectionIndicators) & continuityCheck; check != 0 && check != continuityCheck {
		c.arrival = checking
		s.after(c.config.Timers.T8, func() { s.drop(ownCause(inap.CauseTemporaryFailure)) })
	}
	return s.receive(m)
}

// addressed serves the whole IAM.
func (c *Call) addressed(s *side, iam Message) {
	// It goes no further until the check has passed, so none is left to report.
	iam.setOctet(NatureOfConnectionIndicators, iam.octet(NatureOfConnectionIndicators)&^continuityCheck)
	c.iam, c.dialled = iam, iam.Number(CalledPartyNumber)
	switch {
	case c.dialled.IsZero(), len(c.dialled.Digits) > maxDigits:
		s.drop(ownCause(inap.CauseInvalidNumberFormat))
	case c.arrival != checking:
		c.admit(s)
	}
}

// continuity serves COT. A failed check opens no dialogue (JT-Q1600 §9.1.1.6).
func (c *Call) continuity(s *side, cot Message) {
	if cot.octet(ContinuityIndicators)&continuityPassed == 0 {
		s.free(Recheck{s.circuit})
		return
	}
	s.timer.Stop()
	c.arrival = ready
	if c.iam.Type == IAM { // else its second segment is still to come
		c.admit(s)
	}
}

// admit asks the host what kind of call this is.
func (c *Call) admit(s *side) {
	c.iam.overrideNumber(CalledPartyNumber, c.dialled)
	if c.config.Admit == nil {
		c.start(s, Admission{})
		return
	}
	c.arrival = admitting
	iam, digits := c.iam.clone(), c.dialled.Digits
	c.lock.Post(func() {
		admission := c.config.Admit(s.circuit, iam)
		c.lock.Lock()
		defer c.lock.Unlock()
		switch {
		case !s.live():
		case admission.Refuse != 0:
			s.drop(ownCause(admission.Refuse))
		case !admission.MoreDigits:
			c.start(s, admission)
		case digits != c.dialled.Digits:
			c.admit(s)
		case strings.HasSuffix(digits, endOfPulsing):
			s.drop(ownCause(inap.CauseInvalidNumberFormat))
		default:
			c.arrival = collecting
			s.after(c.config.Timers.T35, func() { s.drop(ownCause(inap.CauseInvalidNumberFormat)) })
		}
	})
}

// start hands the call to the node. Its first action waits for the call's lock.
func (c *Call) start(s *side, a Admission) {
	c.arrival, c.echo = ready, a.EchoControl
	node, emergency := c.gateway.node.Load(), c.config.Variant.national(c.iam, EmergencyCallIndicator) != ""
	setup := ssf.Setup{
		From: c.iam.Number(CallingPartyNumber), To: c.dialled, Details: c.config.details(c.iam),
		Line: a.Line, Triggers: a.Triggers, Tracer: a.Tracer,
		Priority:         a.Priority || emergency,
		Emergency:        emergency && node != nil && len(node.Numbering().Emergency) > 0,
		TimeFromAlerting: true, // JT-Q1600 §9.3.1.1
	}
	switch {
	case node == nil:
	case a.Role == Assisting:
		var err error
		if c.ssf, err = node.Assist(a.SCF, assistCorrelation(c.iam), setup, c.perform); err != nil {
			c.lock.Post(func() { c.config.Logger.Warn("a call cannot be assisted", "circuit", s.circuit, "error", err) })
		}
	case a.Role == Terminating:
		c.ssf = node.Terminate(setup, c.perform)
	default:
		c.ssf = node.Originate(setup, c.perform)
	}
	if c.ssf == nil {
		s.drop(ownCause(inap.CauseTemporaryFailure))
	}
}

// subsequentAddress serves SAM. Its digits go to the node while that takes any,
// and then to a destination that was reached by the dialled number.
func (c *Call) subsequentAddress(s *side, sam Message) error {
	digits, all := subsequentDigits(sam), c.dialled.Digits+c.lateDigits
	switch {
	case digits == "":
		return fmt.Errorf("%w: it has no digits", ErrMalformed)
	case strings.HasSuffix(all, endOfPulsing), len(all)+len(digits) > maxDigits:
		return ErrUnexpected
	case c.ssf == nil:
		c.dialled.Digits += digits
		if c.arrival == collecting {
			s.timer.Stop()
			c.admit(s)
		}
	case c.lateDigits == "" && c.ssf.Dialled(digits) == nil:
		c.dialled.Digits += digits
	default:
		c.lateDigits += digits
		if to := s.peer; to != nil && to.overlap && to.state == seized {
			to.send(sam)
			to.awaitAddressComplete()
		}
	}
	return nil
}

// subsequentDigits reads a subsequent number, which is a called party number
// without the second octet (Q.763 §3.51).
func subsequentDigits(sam Message) string {
	v := sam.Get(SubsequentNumber)
	if v == "" {
		return ""
	}
	return Parameter{CalledPartyNumber, v[:1] + "\x00" + v[1:]}.number().Digits
}
