package sccp

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

// warningInterval spaces the SSPs that one point code gets about one subsystem.
const warningInterval = time.Second

// Dispatcher hands the SCCP packets of one link to several local subsystems,
// each of which is usually an [Endpoint]. It speaks for them where only one
// voice may: it answers status tests, and returns what none of them can take.
// It is safe for concurrent use.
//
// It is the SCCP half of transport.Share, which is what a host uses.
type Dispatcher struct {
	link mtp3.Link
	cfg  Config
	log  quietLog

	mu     sync.RWMutex
	locals []*localSubsystem // never shrinks
}

// localSubsystem is guarded by the dispatcher's lock.
type localSubsystem struct {
	address Address
	user    mtp3.User // nil while it is out of service
	// warned has the point codes that were sent an SSP, and are owed an SSA.
	warned map[mtp3.PointCode]warning
}

type warning struct {
	at      time.Time
	network mtp3.NetworkIndicator
}

// NewDispatcher returns a dispatcher that sends on link, which it neither starts
// nor closes. Of cfg it uses Format, Clock and Logger, and MaxSubsystems bounds
// the point codes that are told of a subsystem's failure.
func NewDispatcher(link mtp3.Link, cfg Config) *Dispatcher {
	cfg = cfg.withDefaults()
	return &Dispatcher{link: link, cfg: cfg, log: quietLog{logger: cfg.Logger, clock: cfg.Clock}}
}

// Equip makes a subsystem known, though not yet in service. A subsystem is its
// point code and SSN or, if it has no SSN, its point code and title.
func (d *Dispatcher) Equip(local Address) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	_, err := d.equip(local)
	return err
}

func (d *Dispatcher) equip(local Address) (*localSubsystem, error) {
	if err := d.cfg.checkFormat(); err != nil {
		return nil, err
	}
	if err := d.cfg.CheckAddress(local); err != nil {
		return nil, err
	}
	s := d.find(&local)
	if s == nil {
		s = &localSubsystem{address: local, warned: map[mtp3.PointCode]warning{}}
		d.locals = append(d.locals, s)
	}
	return s, nil
}

func (d *Dispatcher) find(local *Address) *localSubsystem {
	for _, s := range d.locals {
		a := &s.address
		if a.PointCode == local.PointCode && a.SSN == local.SSN && (a.SSN != 0 || a.GlobalTitle.Digits == local.GlobalTitle.Digits) {
			return s
		}
	}
	return nil
}

// Attach puts a subsystem in service, and tells those who had heard of its
// failure (Q.714 §5.3.3). Its user gets packets, but no events.
func (d *Dispatcher) Attach(local Address, user mtp3.User) error {
	if user == nil {
		return errors.New("the user is nil")
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	s, err := d.equip(local)
	if err != nil {
		return err
	}
	if s.user != nil {
		return fmt.Errorf("the subsystem %v already has a user", s.address)
	}
	s.address, s.user = local, user
	for _, pc := range slices.Sorted(maps.Keys(s.warned)) {
		d.tell(pc, s.warned[pc].network, Management{Type: SSA, SSN: local.SSN, PointCode: local.PointCode})
	}
	clear(s.warned)
	return nil
}

// Detach takes a subsystem out of service. A delivery may still be under way.
func (d *Dispatcher) Detach(local Address) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if s := d.find(&local); s != nil {
		s.user = nil
	}
}

// Receive takes a packet from the link, and reports whether it was for a
// subsystem in service or for management.
func (d *Dispatcher) Receive(p mtp3.Packet) bool {
	var in inbound
	if err := in.read(&p, d.cfg.Format, p.DPC); err != nil {
		// One endpoint counts and logs it, as it would on a link of its own.
		users := d.users()
		if len(users) == 0 {
			d.log.note(malformedMessage, p.OPC, err)
			return false
		}
		users[0].Receive(p)
		return true
	}
	if in.Called.SSN == ManagementSSN {
		d.manage(&in, p)
		return true
	}
	s, user := d.lookUp(&in.Called, p.DPC)
	if user == nil {
		d.refuse(&in, &p, s)
		return false
	}
	user.Receive(p)
	return true
}

// Retrieve gives a packet that never left to the subsystem that its calling
// address names, if that one's user is an [mtp3.Retriever]. It reports false for
// a subsystem's packet whose sender is no longer in service.
func (d *Dispatcher) Retrieve(p mtp3.Packet) bool {
	var m Message
	if m.parse(p.Data, d.cfg.Format) != nil || m.Type.Returned() || m.Calling.SSN == ManagementSSN {
		return true
	}
	_, user := d.lookUp(&m.Calling, p.OPC)
	if retriever, ok := user.(mtp3.Retriever); ok {
		retriever.Retrieve(p)
	}
	return user != nil
}

// users lists those in service.
func (d *Dispatcher) users() (users []mtp3.User) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	for _, s := range d.locals {
		if s.user != nil {
			users = append(users, s.user)
		}
	}
	return users
}

// manage answers a test itself, and lets every subsystem hear the rest.
func (d *Dispatcher) manage(in *inbound, p mtp3.Packet) {
	m, err := ParseManagement(in.Data, d.cfg.Format)
	if err != nil || m.Type != SST || in.Type.Returned() {
		for _, user := range d.users() {
			user.Receive(p)
		}
		return
	}
	d.mu.RLock()
	defer d.mu.RUnlock()
	s := d.choose(&Address{SSN: m.SSN}, m.PointCode)
	if d.hasPointCode(m.PointCode) && (m.SSN == ManagementSSN || m.SSN != 0 && s != nil && s.user != nil) {
		d.tell(in.Calling.PointCode, p.Network, Management{Type: SSA, SSN: m.SSN, PointCode: m.PointCode})
	}
}

// refuse returns a message for s, which is out of service, or for nobody if s
// is nil (Q.714 §2.3.1).
func (d *Dispatcher) refuse(in *inbound, p *mtp3.Packet, s *localSubsystem) {
	cause := UnequippedUser
	switch {
	case s != nil:
		cause = SubsystemFailure
	case in.Called.RouteOnGT && in.Called.SSN == 0:
		cause = NoTranslationForAddress
	}
	d.log.note(undeliverableMessage, in.opc, fmt.Errorf("subsystem %d: %v", in.Called.SSN, cause))
	out := outlet{d.link, p.DPC, d.cfg.Format, p.Network}
	if err := out.sendBack(in, cause); err != nil {
		d.log.note(unsentMessage, in.opc, err)
	}
	if s != nil && !in.Type.Returned() {
		d.warn(s, in.opc, p.Network)
	}
}

// warn sends an SSP to a node that still sends to s (Q.714 §5.3.2.1). An STP
// then translates to the backup.
func (d *Dispatcher) warn(s *localSubsystem, pc mtp3.PointCode, network mtp3.NetworkIndicator) {
	now := d.cfg.Clock.Now()
	d.mu.Lock()
	defer d.mu.Unlock()
	last, warned := s.warned[pc]
	if s.user != nil || s.address.SSN == 0 ||
		warned && now.Sub(last.at) < warningInterval || !warned && len(s.warned) >= d.cfg.MaxSubsystems {
		return
	}
	s.warned[pc] = warning{now, network}
	d.tell(pc, network, Management{Type: SSP, SSN: s.address.SSN, PointCode: s.address.PointCode})
}

// tell is called with the lock held, so that the last word that a peer gets is
// the true one.
func (d *Dispatcher) tell(to mtp3.PointCode, network mtp3.NetworkIndicator, m Management) {
	out := outlet{d.link, m.PointCode, d.cfg.Format, network}
	_ = out.sendManagement(to, m) // the peer's next test or message brings another
}
