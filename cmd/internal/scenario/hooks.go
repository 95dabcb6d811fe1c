package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// hook reads the keys of a statement, and returns what reports it to the node.
type hook func(*arguments) func(*call) error

// hooks are the switch's events, by keyword.
var hooks = map[string]hook{
	"alerting": func(a *arguments) func(*call) error {
		leg, segment := legOrSegment(a, inap.Leg2)
		return func(c *call) error {
			if segment != 0 {
				return c.TemporaryAccepted(segment)
			}
			return c.Alerting(leg)
		}
	},
	"answer":  answer,
	"release": release,
	"suspend": onLeg(inap.Leg2, (*ssf.Call).Suspended),
	"resume":  onLeg(inap.Leg2, (*ssf.Call).Reanswered),
	"midcall": onLeg(inap.Leg1, (*ssf.Call).MidCall),
	"leave":   func(*arguments) func(*call) error { return func(c *call) error { return c.Leave() } },
	"fail": func(a *arguments) func(*call) error {
		leg, why := need(a, "leg", legID), get(a, "cause", cause, inap.CauseTemporaryFailure)
		return func(c *call) error { return c.Failed(leg, why) }
	},
	"charging": func(a *arguments) func(*call) error {
		leg, operatorType := get(a, "leg", legID, inap.Leg2), get(a, "type", octets, "")
		information := inap.ChargingEventInformation{
			CarrierInformationTransfer: get(a, "carrierInformationTransfer", octets, ""),
			AdditionalPartysCategory:   get(a, "additionalPartysCategory", octets, ""),
			BackwardCallIndicators:     get(a, "backwardCallIndicators", octets, ""),
			ChargeAreaInformation:      get(a, "chargeAreaInformation", octets, ""),
			ChargeInformationDelay:     get(a, "chargeInformationDelay", octets, ""),
			Operator:                   get(a, "octets", octets, ""),
		}
		return func(c *call) error { return c.ChargingEvent(leg, operatorType, information) }
	},
	"charging-report": func(a *arguments) func(*call) error {
		id, result, final := get(a, "request", requestID, 0), need(a, "result", octets), get(a, "final", truth, true)
		return func(c *call) error { return c.ChargingReport(cmp.Or(id, c.charging), result, final) }
	},
	"played":      onPlay((*ssf.Call).Played),
	"play-failed": onPlay((*ssf.Call).PlayFailed),
	"keyed": func(a *arguments) func(*call) error {
		leg, pressed := get(a, "leg", legID, inap.Leg1), need(a, "digits", keys)
		return func(c *call) error { return c.Keyed(leg, pressed) }
	},
	"dialled": func(a *arguments) func(*call) error {
		more := need(a, "digits", digits)
		return func(c *call) error { return c.Dialled(more) }
	},
	"facility": func(a *arguments) func(*call) error {
		leg, component := get(a, "leg", legID, inap.Leg1), readComponent(a)
		return answering(a, "taken", func(c *call) (bool, error) { return c.Facility(leg, component) })
	},
}

// onPlay is a hook that answers a Play: by default the newest.
func onPlay(report func(*ssf.Call, ssf.RequestID) error) hook {
	return func(a *arguments) func(*call) error {
		id := get(a, "request", requestID, 0)
		return func(c *call) error { return report(c.Call, cmp.Or(id, c.playing)) }
	}
}

// answering is a hook that has an answer, which the key can check.
func answering(a *arguments, key string, report func(*call) (bool, error)) func(*call) error {
	want := get(a, key, optional(truth), inap.Optional[bool]{})
	return func(c *call) error {
		got, err := report(c)
		if err == nil && got != want.Or(got) {
			return mismatchf("%s=%t", key, got)
		}
		return err
	}
}

var componentType = oneOf(map[string]inap.ComponentType{
	"invoke": inap.InvokeComponent, "result": inap.ResultComponent, "error": inap.ErrorComponent, "reject": inap.RejectComponent,
})

var correlation = optional(between[int8](-128, 127))

// readComponent reads a DSS1 component.
func readComponent(a *arguments) (c inap.Component) {
	read(a, "type", componentType, &c.Type)
	read(a, "correlation", correlation, &c.CorrelationID)
	read(a, "info", octets, &c.Info)
	read(a, "relayed", octets, &c.Relayed)
	return c
}

// onLeg is a hook that takes only a leg.
func onLeg(fallback inap.LegID, report func(*ssf.Call, inap.LegID) error) hook {
	return func(a *arguments) func(*call) error {
		leg := get(a, "leg", legID, fallback)
		return func(c *call) error { return report(c.Call, leg) }
	}
}

// legOrSegment reads what an event is on: a leg, or a temporary connection.
func legOrSegment(a *arguments, fallback inap.LegID) (inap.LegID, inap.SegmentID) {
	leg, segment := get(a, "leg", legID, 0), get(a, "cs", segmentID, 0)
	switch {
	case leg != 0 && segment != 0:
		a.fail(errors.New("give leg= or cs=, not both"))
	case leg == 0 && segment == 0 && fallback == 0:
		a.fail(missingError("leg= or cs"))
	}
	return cmp.Or(leg, fallback), segment
}

func answer(a *arguments) func(*call) error {
	leg, segment := legOrSegment(a, inap.Leg2)
	if segment != 0 {
		return func(c *call) error { return c.TemporaryAccepted(segment) }
	}
	return answering(a, "held", func(c *call) (bool, error) { return c.Answered(leg) })
}

func release(a *arguments) func(*call) error {
	leg, segment := legOrSegment(a, 0)
	why := get(a, "cause", cause, inap.CauseNormalClearing)
	if segment != 0 {
		return func(c *call) error { return c.TemporaryReleased(segment, why) }
	}
	if indicators := get(a, "indicators", octets, ""); indicators != "" {
		return func(c *call) error { return c.ReleasedWith(leg, inap.CauseIndicators(indicators)) }
	}
	var indication uint8
	if read(a, "rejected", between[uint8](0, 255), &indication) {
		return func(c *call) error { return c.Rejected(leg, why, indication) }
	}
	return func(c *call) error { return c.Released(leg, why) }
}

var refusal = oneOf(map[string]error{
	"unknown-leg": ssf.ErrUnknownLeg, "out-of-order": ssf.ErrOutOfOrder, "call-ended": ssf.ErrCallEnded,
	"unknown-request": ssf.ErrUnknownRequest, "bad-data": ssf.ErrBadData,
})

func (p *parser) hook(a *arguments, h hook) step {
	report := h(a)
	index, want := p.whichCall(a), get(a, "refused", refusal, nil)
	return step{hook: true, run: func(p *play) error {
		err := report(p.calls[index])
		if _, wrong := errors.AsType[*mismatchError](err); wrong {
			return err
		}
		switch {
		case errors.Is(err, want):
			return nil
		case err == nil:
			return mismatchf("the hook was accepted")
		}
		return mismatchf("the hook was refused: %v", err)
	}}
}

// whichCall reads which call a statement is about: by default the newest.
func (p *parser) whichCall(a *arguments) int {
	if len(p.calls) == 0 {
		a.fail(errors.New("there is no call yet: originate or terminate must come first"))
	}
	return get(a, "call", p.calls.index("call"), len(p.calls)-1)
}

// names are those of a file's calls, or of its dialogues, each with its index.
type names map[string]int

func (n names) index(what string) func(string) (int, error) {
	return func(s string) (int, error) {
		i, ok := n[strings.ToLower(s)]
		if !ok {
			return 0, fmt.Errorf("no earlier line has begun a %s %q", what, s)
		}
		return i, nil
	}
}

// add reads the name of a call or a dialogue that a statement begins. They are
// numbered from 1 by default.
func (n names) add(a *arguments, key string) string {
	index := len(n)
	id := get(a, key, name, strconv.Itoa(index+1))
	if _, taken := n[id]; taken {
		a.fail(fmt.Errorf("there is already a %s %q", key, id))
	}
	n[id] = index
	return id
}
