package cpb_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// TestProperty_ACallCanBeTakenFromItsServices plays the random calls of
// TestProperty_EveryCallEndsCleanly, in which one of the SCFs' destinations is an
// emergency number, another can be dialled into an exempt prefix, and the host
// may leave at any time.
func TestProperty_ACallCanBeTakenFromItsServices(t *testing.T) {
	for _, dialect := range dialects {
		t.Run(dialect.profile.String(), func(t *testing.T) {
			t.Parallel()
			emergencies, leavings := 0, 0
			rapid.Check(t, func(t *rapid.T) {
				p := newPlay(t, dialect)
				p.rig.env.Numbering = &dp.Numbering{Emergency: []string{translated}, Exempt: []string{dialled + "1"}}
				for n := 10 + p.roll(30); n > 0 && !p.done; n-- {
					if p.oneIn(15) && p.leave() {
						leavings++
					} else if p.move(); p.routesEmergency() {
						emergencies++
						p.check(!p.served(), "no SCF keeps an emergency call")
					}
				}
				p.finish()
			})
			assert.Greater(t, min(emergencies, leavings), 20)
		})
	}
}

func (p *play) routesEmergency() bool {
	return slices.ContainsFunc(p.rig.step.Actions, func(action cpb.Action) bool {
		route, ok := action.(cpb.Route)
		return ok && route.To.Digits == translated && route.Leg != inap.Leg1
	})
}

func (p *play) served() bool {
	return slices.ContainsFunc(p.last.Associations, func(a cpb.AssociationSnapshot) bool { return a.State == cpb.CSAActive })
}

// leave reports whether the host could.
func (p *play) leave() bool {
	r := p.rig
	p.observe("leave", func() {
		if r.input(func(s *cpb.Step) { r.err = r.call.Leave(s) }); r.err == nil {
			clear(p.legs)
			clear(p.apart)
		}
	})
	if r.err != nil {
		return false
	}
	p.check(!p.served(), "no SCF keeps a call that has been left")
	for _, m := range r.step.Messages {
		p.check(m.Kind == cpb.End, "a dialogue ends in good order")
		p.check(!slices.ContainsFunc(m.Components, func(c cpb.Component) bool {
			report, ok := c.Argument.(*inap.EventReportBCSM)
			return ok && (report.EventType == inap.OAbandon || report.EventType == inap.TAbandon)
		}), "no SCF hears of an abandon")
	}
	for _, action := range r.step.Actions {
		_, released := action.(cpb.Release)
		p.check(!released, "no leg is released")
	}
	return true
}
