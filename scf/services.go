package scf

import (
	"slices"
	"strings"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/tcap"
)

// Numbers is the table of a number translation. A key is a prefix of the called
// number, and the longest wins; "" matches all, and one that begins with +
// matches no national number. A value is the destinations, in the order in which
// to try them, as [inap.ParseWritten] reads them.
type Numbers map[string][]string

// lookup returns the destinations of a called number.
func (n Numbers) lookup(called inap.Number) []string {
	for i := len(called.Digits); i >= 0; i-- {
		if mayBeInternational(called) {
			if destinations, ok := n["+"+called.Digits[:i]]; ok {
				return destinations
			}
		}
		if destinations, ok := n[called.Digits[:i]]; ok {
			return destinations
		}
	}
	return nil
}

func mayBeInternational(n inap.Number) bool {
	return n.Nature != inap.NatureNational && n.Nature != inap.NatureSubscriber
}

func hasPrefix(n inap.Number, prefix string) bool {
	digits, international := strings.CutPrefix(prefix, "+")
	return strings.HasPrefix(n.Digits, digits) && (!international || mayBeInternational(n))
}

// Translation is a [Service] that connects a call to the destination that its
// table has for the called number. If that is busy or does not answer, it tries
// the next. A number that is not in the table gets missingCustomerRecord.
type Translation struct {
	Numbers Numbers
	// NoAnswer is how long a destination may ring while there is another to
	// try. Zero leaves that to the switch.
	NoAnswer time.Duration
	// Monitor also follows the call to its end: answer, abandon and disconnect
	// are armed as notifications.
	Monitor bool
	// Ignore lists prefixes of the numbers that get no reply at all.
	Ignore []string
}

// Receive implements [Service].
func (t *Translation) Receive(d *Dialogue, m *Message) {
	(&attempt{Translation: t}).Receive(d, m)
}

// attempt is a translation at work on one call.
type attempt struct {
	*Translation
	caller       inap.DP // the caller's abandon, which tells the side of the call
	destinations []string
}

// Receive implements [Service].
func (a *attempt) Receive(d *Dialogue, m *Message) {
	for i := range m.Components {
		c := &m.Components[i]
		d.complain(func() error { return a.answer(d, c) })
	}
}

func (a *attempt) answer(d *Dialogue, c *Component) error {
	switch op := c.Argument.(type) {
	case *inap.InitialDP:
		called := op.CalledPartyNumber
		if called.Digits == "" {
			called = op.DialledDigits
		}
		if slices.ContainsFunc(a.Ignore, func(prefix string) bool { return hasPrefix(called, prefix) }) {
			return nil
		}
		first := attempt{Translation: a.Translation, caller: inap.OAbandon, destinations: a.Numbers.lookup(called)}
		if terminatingEvents.Has(op.EventType) || op.EventType == inap.TermAttemptAuthorized {
			first.caller = inap.TAbandon
		}
		if len(first.destinations) == 0 {
			return d.Refuse(c.InvokeID, inap.MissingCustomerRecord)
		}
		return first.connect(d)
	case *inap.EventReportBCSM:
		if !op.Notification && len(a.destinations) > 0 {
			return a.connect(d)
		}
	case nil:
		if c.Refusal() {
			return d.Abort() // the SSF then gives the call its failure treatment
		}
	default:
		if d.profile.Allows(c.Operation, inap.TaskRefused) {
			return d.Refuse(c.InvokeID, inap.TaskRefused)
		}
	}
	return nil
}

// connect routes the call to the next destination.
func (a attempt) connect(d *Dialogue) error {
	to := inap.National(a.destinations[0])
	if inap.CheckDigits(to.Digits) != nil {
		var err error
		if to, err = inap.ParseWritten(to.Digits); err != nil {
			return err
		}
	}
	connect := &inap.Connect{DestinationRoutingAddress: []inap.Number{to}}
	rest := a.destinations[1:]
	events := a.events(d.profile, len(rest) > 0)
	if len(events) == 0 {
		// The end also disarms what an earlier attempt has left armed.
		return d.sendIn(tcap.End, connect)
	}
	if len(rest) > 0 {
		d.HandOver(&attempt{a.Translation, a.caller, rest})
	}
	return d.Send(&inap.RequestReportBCSMEvent{Events: events}, connect)
}

// events returns what to arm, of what the profile can. Each set is one that
// NTT's interconnect specification allows (Part IV).
func (a attempt) events(profile *inap.Profile, reroute bool) []inap.BCSMEvent {
	if !reroute && !a.Monitor {
		return nil
	}
	notify := func(event inap.DP, leg inap.LegID) inap.BCSMEvent {
		return inap.BCSMEvent{EventType: event, MonitorMode: inap.NotifyAndContinue, Leg: leg}
	}
	events := append(make([]inap.BCSMEvent, 0, 6), notify(a.caller, inap.Leg1), notify(inap.OAnswer, inap.Leg2))
	if reroute {
		limit := inap.Optional[inap.Seconds]{Value: inap.Seconds(a.NoAnswer / time.Second), Present: a.NoAnswer > 0}
		events = append(events, inap.BCSMEvent{EventType: inap.OCalledPartyBusy, Leg: inap.Leg2},
			inap.BCSMEvent{EventType: inap.ONoAnswer, Leg: inap.Leg2, ApplicationTimer: limit})
	}
	if a.Monitor {
		disconnect := inap.ODisconnect
		if a.caller == inap.TAbandon {
			disconnect = inap.TDisconnect
		}
		events = append(events, notify(disconnect, inap.Leg1), notify(inap.ODisconnect, inap.Leg2))
	}
	rules := profile.Procedures()
	return slices.DeleteFunc(events, func(e inap.BCSMEvent) bool {
		if e.MonitorMode == inap.Interrupted {
			return !rules.Requests.Has(e.EventType)
		}
		return !rules.Notifications.Has(e.EventType)
	})
}

// Silent is a [Service] that never replies.
var Silent Service = ServiceFunc(func(*Dialogue, *Message) {})

// ByKey is a [Service] that gives each dialogue to the service of its service
// key. Any other key gets missingCustomerRecord.
type ByKey map[inap.ServiceKey]Service

// Receive implements [Service].
func (b ByKey) Receive(d *Dialogue, m *Message) {
	for _, c := range m.Components {
		if op, ok := c.Argument.(*inap.InitialDP); ok {
			service, known := b[op.ServiceKey]
			if !known {
				d.complain(func() error { return d.Refuse(c.InvokeID, inap.MissingCustomerRecord) })
				return
			}
			d.HandOver(service)
			service.Receive(d, m)
			return
		}
	}
	d.complain(d.Abort)
}
