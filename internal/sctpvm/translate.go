package sctpvm

import (
	"slices"
	"time"

	"github.com/gossf/gossf/transport"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// Translate gives the STP a global title translator, at the point code of one
// of its servers. titles maps digits to point codes.
//
// osmo-stp 1.6 has no translation of its own, so this is an ASP behind it, which
// can be reached only while the STP runs. As a relaying SCCP does, it sends each
// message on from its own point code. It changes no SCCP address, so the called
// one still says to route on the title. A title that is not listed fails the test.
func (s *STP) Translate(at mtp3.PointCode, titles map[string]mtp3.PointCode) {
	s.t.Helper()
	link, err := transport.Dial(s.URL(at, 0))
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { _ = link.Close() }) // packets are lost with a dead STP
	s.translators = append(s.translators, link)
	t := &translator{s, link, titles, make(chan struct{}, 1)}
	if err := link.Start(t); err != nil {
		s.t.Fatal(err)
	}
	select {
	case <-t.active:
	case <-time.After(time.Minute):
		s.t.Fatal("the translator did not become active")
	}
}

// Translating reports whether each of the STP's translators is active. They come
// back by themselves after a restart.
func (s *STP) Translating() bool {
	return !slices.ContainsFunc(s.translators, func(link transport.Link) bool { return !link.Status(STPPointCode).Available })
}

type translator struct {
	stp    *STP
	link   transport.Link
	titles map[string]mtp3.PointCode
	active chan struct{}
}

func (t *translator) Receive(p mtp3.Packet) {
	m, err := sccp.Parse(p.Data, mtp3.ITU)
	if err == nil && !m.Called.RouteOnGT {
		return // SCCP management, say
	}
	to, ok := t.titles[m.Called.GlobalTitle.Digits]
	if err != nil || !ok {
		t.stp.t.Errorf("point code %d cannot translate %x: %v", p.DPC, p.Data, err)
		return
	}
	p.OPC, p.DPC = p.DPC, to
	_ = t.link.Send(p) // a destination that is down loses it
}

func (t *translator) Notify(e mtp3.Event) {
	if e.Kind == mtp3.Resume {
		select {
		case t.active <- struct{}{}:
		default:
		}
	}
}
