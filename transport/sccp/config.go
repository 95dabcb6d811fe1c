package sccp

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/internal/timers"
	"github.com/gossf/gossf/transport/mtp3"
)

// Config sets up an [Endpoint]. Only Local is required.
type Config struct {
	// Local is our address. Its PointCode is our own, with RouteOnGT too.
	Local Address
	// Format is the network's, and decides the layout of addresses and of
	// management messages.
	Format  mtp3.PointCodeFormat
	Network mtp3.NetworkIndicator
	// AnyPointCode is for a simulator that stands in for every point code which
	// its link brings. A received message is called to its DPC, and one is sent
	// from its Calling's point code, in the network that was last heard from.
	AnyPointCode bool
	// Clock defaults to [clock.System].
	Clock clock.Clock
	// Logger defaults to silence.
	Logger *slog.Logger

	// MaxPacket is the longest message to send unsegmented, in octets, from 100
	// to 4096. The default is what a narrowband signalling link carries: 268,
	// 267 in Japan, or 265 with point codes of 24 bits.
	MaxPacket int
	// MaxReassemblies bounds the messages that are partly received. Each holds
	// at most 4 KiB of data. The default is 1024.
	MaxReassemblies int
	// MaxSubsystems bounds the remote subsystems that are remembered as
	// prohibited or congested. The default is 1024.
	MaxSubsystems int

	// ReassemblyTimeout is T(reassembly), the wait for all of a message's
	// segments. The default is 10 s.
	ReassemblyTimeout time.Duration
	// TestInterval is T(stat.info), the time between tests of a prohibited
	// subsystem. The default is 10 s.
	TestInterval time.Duration
	// CongestionDecay is T(con), the time in which a congested SCCP is taken to
	// recover by one of its eight levels. The default is 2 s.
	CongestionDecay time.Duration
}

const (
	minPacket = 100 // leaves room for data beside two of the longest titles
	maxPacket = 4096

	signallingField = 272 // of a narrowband link (Q.703)
)

// CheckAddress reports why a is of no use as a subsystem's address under c. The
// error begins with the name of the field at fault.
func (c Config) CheckAddress(a Address) error {
	if err := a.checkCoding(c.Format); err != nil {
		return err
	}
	if err := a.GlobalTitle.checkUse(); err != nil {
		return fmt.Errorf("GlobalTitle.%w", err)
	}
	switch {
	case a.SSN == ManagementSSN:
		return errors.New("SSN: 1 belongs to SCCP management")
	case a.RouteOnGT && a.GlobalTitle.Indicator == NoTitle:
		return errors.New("GlobalTitle: is required with RouteOnGT")
	case !a.RouteOnGT && a.SSN == 0:
		return errors.New("SSN: is required without RouteOnGT")
	}
	return nil
}

func (c Config) checkFormat() error {
	if !c.Format.Valid(0) {
		return fmt.Errorf("Format: %d is not ITU, Japan, China or ANSI", c.Format)
	}
	return nil
}

func (c Config) check() error {
	if err := c.checkFormat(); err != nil {
		return err
	}
	switch {
	case c.Network > mtp3.NationalSpare:
		return fmt.Errorf("Network: %d is not from 0 to 3", c.Network)
	case c.MaxPacket < minPacket || c.MaxPacket > maxPacket:
		return fmt.Errorf("MaxPacket: %d is not from %d to %d", c.MaxPacket, minPacket, maxPacket)
	}
	if err := c.CheckAddress(c.Local); err != nil {
		return fmt.Errorf("Local.%w", err)
	}
	return cmp.Or(
		notNegative("MaxReassemblies", c.MaxReassemblies),
		notNegative("MaxSubsystems", c.MaxSubsystems),
		c.fillTimers(),
	)
}

func notNegative(field string, value int) error {
	if value < 0 {
		return fmt.Errorf("%s: %v is negative", field, value)
	}
	return nil
}

func (c *Config) fillTimers() error {
	rule := func(d time.Duration) error {
		if d < 0 {
			return fmt.Errorf("%v is negative", d)
		}
		return nil
	}
	return timers.Fill("",
		timers.Field("ReassemblyTimeout", &c.ReassemblyTimeout, 10*time.Second, rule),
		timers.Field("TestInterval", &c.TestInterval, 10*time.Second, rule),
		timers.Field("CongestionDecay", &c.CongestionDecay, 2*time.Second, rule),
	)
}

func (c Config) withDefaults() Config {
	if c.Clock == nil {
		c.Clock = clock.System
	}
	c.Logger = cmp.Or(c.Logger, slog.New(slog.DiscardHandler))
	c.MaxPacket = cmp.Or(c.MaxPacket, narrowbandPacket(c.Format))
	c.MaxReassemblies = cmp.Or(c.MaxReassemblies, 1024)
	c.MaxSubsystems = cmp.Or(c.MaxSubsystems, 1024)
	_ = c.fillTimers() // check reports a bad one, in its turn
	return c
}
