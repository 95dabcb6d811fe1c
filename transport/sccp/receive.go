package sccp

import (
	"fmt"

	"github.com/gossf/gossf/transport/mtp3"
)

// inbound is a received message, with its addresses completed from the routing
// label.
type inbound struct {
	Message
	opc      mtp3.PointCode
	sls      mtp3.SLS
	priority mtp3.Priority
}

// read fills a zero inbound in from a packet for the point code local.
func (in *inbound) read(p *mtp3.Packet, f mtp3.PointCodeFormat, local mtp3.PointCode) error {
	if p.Service != mtp3.SCCP {
		return fmt.Errorf("service indicator %d is not SCCP", p.Service)
	}
	in.opc, in.sls, in.priority = p.OPC, p.SLS, p.Priority
	if err := in.parse(p.Data, f); err != nil {
		return err
	}
	if p.OPC > maxPointCode(f) {
		return fmt.Errorf("the OPC is too wide for the point code format, %v", f)
	}
	in.Called.complete(local)
	in.Calling.complete(p.OPC)
	if in.Calling.PointCode == p.OPC || in.Type.Returned() {
		return nil
	}
	var calling parameter
	again := parser{layout: &layouts[in.Type], b: p.Data}
	if err := again.locate(&calling, callingPointer, 1); err != nil {
		return err
	}
	return in.Calling.checkRelayed(calling.value, f)
}

func (e *Endpoint) receive(p mtp3.Packet) {
	if e.closed.Load() {
		return
	}
	local := e.cfg.Local.PointCode
	if e.cfg.AnyPointCode {
		local = p.DPC
		e.heardIn.Store(uint32(p.Network))
	}
	var in inbound
	if err := in.read(&p, e.cfg.Format, local); err != nil {
		e.malformed(p.OPC, err)
		return
	}
	e.route(&in)
}

func (e *Endpoint) malformed(opc mtp3.PointCode, err error) {
	e.counters.malformed.Add(1)
	e.log.note(malformedMessage, opc, err)
}

// route is routing control for a node that relays nothing (Q.714 §2.3).
func (e *Endpoint) route(in *inbound) {
	switch {
	case in.Called.SSN == ManagementSSN:
		e.manage(in)
	case !e.serves(&in.Called):
		e.undeliverable(in)
	case in.Type.Returned():
		e.notice(in)
	case in.whole():
		e.deliver(in)
	default:
		e.reassemble(in)
	}
}

// serves reports whether called means our subsystem.
func (e *Endpoint) serves(called *Address) bool {
	return called.SSN == e.cfg.Local.SSN || e.cfg.Local.fits(called) != noFit
}

func (e *Endpoint) deliver(in *inbound) {
	if !in.Calling.RouteOnGT && in.Calling.SSN == 0 {
		// A reply needs a subsystem, and peers mostly share one number.
		in.Calling.SSN, in.Calling.form.zeroSSN = e.cfg.Local.SSN, false
	}
	e.counters.received.Add(1)
	e.user.Unitdata(Unitdata{
		Called: in.Called, Calling: in.Calling, SLS: in.sls, Priority: in.priority,
		ReturnOnError: in.ReturnOnError, Data: in.Data,
	})
}

// notice tells the user of a returned message, unless it is a later segment,
// in which the user would recognise nothing.
func (e *Endpoint) notice(in *inbound) {
	if in.Segmented && !in.Segment.First {
		return
	}
	e.counters.returned.Add(1)
	e.log.note(returnedMessage, in.opc, in.Cause)
	e.user.Notice(Unitdata{
		Called: in.Calling, Calling: in.Called, SLS: in.sls, Priority: in.priority,
		ReturnOnError: true, Data: in.Data,
	}, in.Cause)
}

// retrieve treats a packet that the link could not send as a routing failure
// (Q.714 §2.8). The user hears of it even without the return option, which
// only spares the network the way back.
func (e *Endpoint) retrieve(p mtp3.Packet) {
	if e.closed.Load() || p.Service != mtp3.SCCP || p.Withdrawn != nil && p.Withdrawn.Load() {
		return
	}
	var m Message
	if m.parse(p.Data, e.cfg.Format) != nil || m.Segmented && !m.Segment.First {
		return
	}
	if m.Type.Returned() || m.Called.SSN == ManagementSSN {
		e.counters.sendFailures.Add(1) // the endpoint's own
		return
	}
	m.Called.complete(p.DPC)
	m.Calling.complete(p.OPC)
	e.counters.returned.Add(1)
	e.log.note(returnedMessage, p.DPC, MTPFailure)
	e.user.Notice(Unitdata{
		Called: m.Called, Calling: m.Calling, SLS: p.SLS, Priority: p.Priority,
		ReturnOnError: m.ReturnOnError, Data: m.Data, Withdrawn: p.Withdrawn,
	}, MTPFailure)
}

func (e *Endpoint) undeliverable(in *inbound) {
	e.counters.undeliverable.Add(1)
	e.log.note(undeliverableMessage, in.opc, fmt.Errorf("subsystem %d is not here", in.Called.SSN))
	e.sendBack(in, UnequippedUser)
}

func (e *Endpoint) sendBack(in *inbound, cause ReturnCause) {
	if e.out.sendBack(in, cause) != nil {
		e.counters.sendFailures.Add(1)
	}
}
