package sccp

import (
	"errors"
	"fmt"

	"github.com/gossf/gossf/transport/mtp3"
)

var (
	errProhibited = fmt.Errorf("the subsystem is prohibited: %w", mtp3.ErrUnavailable)
	errNoData     = errors.New("Data: is empty")
)

// Send sends u in protocol class 1: as a UDT if it fits, and otherwise in XUDT
// segments. A zero Calling means our own address. Send never waits, and keeps
// no reference to u.Data.
//
// A failure in the network wraps [mtp3.ErrUnavailable], [mtp3.ErrQueueFull] or
// [mtp3.ErrClosed].
func (e *Endpoint) Send(u Unitdata) error {
	if u.Calling == (Address{}) {
		u.Calling = e.cfg.Local
	}
	err := e.admit(&u)
	if err == nil {
		err = e.send(&u)
	}
	if err != nil {
		e.counters.sendFailures.Add(1)
		return err
	}
	e.counters.sent.Add(1)
	return nil
}

func (e *Endpoint) admit(u *Unitdata) error {
	if e.closed.Load() {
		return mtp3.ErrClosed
	}
	if err := u.Called.checkCoding(e.cfg.Format); err != nil {
		return fmt.Errorf("Called.%w", err)
	}
	if err := u.Calling.checkCoding(e.cfg.Format); err != nil {
		return fmt.Errorf("Calling.%w", err)
	}
	if len(u.Data) == 0 {
		return errNoData
	}
	if !e.subsystemStatus(&u.Called).Available {
		return errProhibited
	}
	return nil
}

func (e *Endpoint) send(u *Unitdata) error {
	m := Message{
		Type: UDT, InSequence: true, ReturnOnError: u.ReturnOnError,
		Called: u.Called, Calling: u.Calling, Data: u.Data,
	}
	m.layOut(e.cfg.Format)
	h := handling{u.SLS, u.Priority, u.Withdrawn}
	if len(m.Data) <= m.room(e.cfg.MaxPacket) {
		return e.transfer(&m, h)
	}
	return e.sendSegments(&m, h)
}

// sendSegments sends m's data in as few segments as will hold it, of nearly one
// size. The first is the longest, since the receiver may size its buffer by it
// (Q.714 §4.1.1).
func (e *Endpoint) sendSegments(m *Message, h handling) error {
	m.Type, m.HopCounter, m.Segmented = XUDT, maxHops, true
	data, room := m.Data, max(m.room(e.cfg.MaxPacket), 0)
	if len(data) > maxSegments*room {
		return fmt.Errorf("%w: %d octets, where %d fit", ErrTooLong, len(data), maxSegments*room)
	}
	m.Segment = Segment{First: true, InSequence: true, Reference: e.nextReference.Add(1) & referenceMask}
	for left := divideUp(len(data), room); left > 0; left-- {
		size := divideUp(len(data), left)
		m.Data, data = data[:size], data[size:]
		m.Segment.Remaining = uint8(left - 1)
		if err := e.transfer(m, h); err != nil {
			return err
		}
		// Only the first segment is worth having back.
		m.Segment.First, m.ReturnOnError = false, false
	}
	e.counters.segmented.Add(1)
	return nil
}

func divideUp(a, b int) int { return (a + b - 1) / b }

func (e *Endpoint) transfer(m *Message, h handling) error {
	out := e.out
	if e.cfg.AnyPointCode {
		out.pointCode, out.network = m.Calling.PointCode, mtp3.NetworkIndicator(e.heardIn.Load())
	}
	return out.transfer(m, h)
}
