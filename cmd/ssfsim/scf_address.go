package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// scfAddress is what the SCF answers to. Its zero value is SSN 241 at any point
// code and title, in any network.
type scfAddress struct {
	writtenPointCode inap.Optional[string] // read once the format is known
	pointCode        inap.Optional[mtp3.PointCode]
	format           *mtp3.PointCodeFormat
	ssn              inap.Optional[sccp.SSN] // anySSN for all
	title            string
	network          inap.Optional[mtp3.NetworkIndicator]
}

const anySSN sccp.SSN = 0

func (a *scfAddress) addFlags(cmd *cobra.Command) {
	add := func(name, usage string, set func(string) error) {
		cmd.Flags().Func(name, usage, func(s string) error { return set(input.Fold(s)) })
	}
	add("point-code", "answer only for this point `CODE`: a number, or three with dashes (default any)", func(s string) error {
		a.writtenPointCode = inap.Some(s)
		return nil
	})
	add("point-code-format", "the `NAME` of the network's format: "+formatNames+" (default japan, which serves itu too)", func(s string) (err error) {
		a.format, err = parseFormat(s)
		return err
	})
	add("ssn", "the subsystem `NUMBER`, or any (default 241)", a.setSSN)
	add("gt", "of the messages routed on a global title, answer only those for these `DIGITS` (default any)", func(s string) error {
		number, err := inap.ParseWritten(s)
		if a.title = number.Digits; err == nil && a.title == "" {
			return errors.New("give the title's digits")
		}
		return err
	})
	add("network", "answer only in this `NETWORK`: international, national, or 0 to 3 (default any)", func(s string) error {
		var network mtp3.NetworkIndicator
		if network.UnmarshalText([]byte(s)) != nil || network > mtp3.NationalSpare || s == "" {
			return errors.New("the networks are international, internationalSpare, national, nationalSpare, or 0 to 3")
		}
		a.network = inap.Some(network)
		return nil
	})
}

func (a *scfAddress) setSSN(s string) error {
	n, err := strconv.ParseUint(s, 10, 8)
	switch {
	case strings.EqualFold(s, "any"):
		a.ssn = inap.Some(anySSN)
	case err != nil || sccp.SSN(n) <= sccp.ManagementSSN:
		return errors.New("give a number from 2 to 255, or any")
	default:
		a.ssn = inap.Some(sccp.SSN(n))
	}
	return nil
}

// apply gives the server its address.
func (a *scfAddress) apply(config *scf.Config) error {
	if a.format != nil {
		config.PointCodeFormat = *a.format
	}
	if written := a.writtenPointCode; written.Present {
		if a.format == nil && strings.ContainsAny(strings.TrimPrefix(written.Value, "-"), "-.") {
			return errors.New("--point-code: the dashes mean something else in each format, so give --point-code-format too")
		}
		pc, err := config.PointCodeFormat.Parse(written.Value)
		if err != nil {
			return fmt.Errorf("--point-code: %w", err)
		}
		a.pointCode = inap.Some(pc)
	}
	config.Network = a.network
	config.Address = sccp.Address{PointCode: a.pointCode.Or(scf.DefaultSCF.PointCode), SSN: a.ssn.Or(scf.DefaultSCF.SSN)}
	if a.title == "" && config.Address.SSN != anySSN {
		return nil
	}
	// An address without an SSN takes every one, but must have a title. Any will
	// do, since each reply comes from the address that was called.
	const isdn, international = 1, 4
	title := sccp.GlobalTitle{Indicator: sccp.TitleFull, NumberingPlan: isdn, Nature: international, Digits: cmp.Or(a.title, "0")}
	if config.PointCodeFormat == mtp3.ANSI { // which has no nature of address
		title.Indicator, title.Nature = sccp.TitleTypePlan, 0
	}
	config.Address.RouteOnGT, config.Address.GlobalTitle = true, title
	if err := (sccp.Config{Format: config.PointCodeFormat}).CheckAddress(config.Address); err != nil {
		return fmt.Errorf("--gt: %w", err)
	}
	return nil
}

// screen keeps from the server the packets that are for somebody else.
func (a *scfAddress) screen(link mtp3.Link, config scf.Config) mtp3.Link {
	if !a.pointCode.Present && !a.network.Present && a.title == "" {
		return link
	}
	return &screenedLink{Link: link, address: a, format: config.PointCodeFormat, log: config.Logger}
}

type screenedLink struct {
	mtp3.Link
	mtp3.User
	address *scfAddress
	format  mtp3.PointCodeFormat
	log     *slog.Logger
	logged  atomic.Pointer[string] // the last reason, which is not repeated
}

func (l *screenedLink) Start(user mtp3.User) error {
	l.User = user
	return l.Link.Start(l)
}

func (l *screenedLink) Receive(p mtp3.Packet) {
	reason := l.objection(p)
	if reason == "" {
		l.User.Receive(p)
	} else if last := l.logged.Swap(&reason); last == nil || *last != reason {
		l.log.Warn("messages for another address are discarded", slog.String("reason", reason))
	}
}

func (l *screenedLink) objection(p mtp3.Packet) string {
	switch a := l.address; {
	case p.Network != a.network.Or(p.Network):
		return fmt.Sprintf("the network is %v, and --network is %v", p.Network, a.network.Value)
	case p.DPC != a.pointCode.Or(p.DPC):
		return fmt.Sprintf("the point code is %d, and --point-code is %d", p.DPC, a.pointCode.Value)
	case a.title != "":
		// The server reports a message that cannot be read.
		if m, err := sccp.Parse(p.Data, l.format); err == nil && m.Called.RouteOnGT && m.Called.GlobalTitle.Digits != a.title {
			return fmt.Sprintf("the global title is %s, and --gt is %s", m.Called.GlobalTitle.Digits, a.title)
		}
	}
	return ""
}
