// Package transport is the way from a switch to its SCF.
//
// A host needs one thing from it, a [Link]. [Dial] makes one that speaks M3UA
// over SCTP or TCP, and [Listen] serves the other end. [Pipe] joins two ends in
// one process. [FromConn] adapts a stack that the host already has. [Share]
// divides one link among several nodes and user parts, such as ISUP. [Capture]
// records any link for Wireshark.
//
// The protocols are in packages of their own, from the top: tcap, sccp, mtp3
// (the seam), m3ua and sctp. None knows of calls or INAP.
package transport

import (
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// Link carries packets to and from the signalling network.
type Link = mtp3.Link

// PointCode is a signalling point code.
type PointCode = mtp3.PointCode

// Address is an SCCP address.
type Address = sccp.Address

// Listener is a [Link] that serves those who dial it. Its URL method tells
// them where.
type Listener = m3ua.Listener

// Dial returns an M3UA link to sctp://host[,host]:port or tcp://host:port. It
// does not wait for the network: the link connects once it is started, and
// again whenever it has to.
//
// [m3ua.ParseURL] lists the query parameters, such as ?rc=1&local=:3001. With
// role=listening-asp, the address is this end's own, and the link is the
// [*Listener] that [Listen] would return. The link logs where its user does.
// [M3UA] gives it more associations. For other timers, use [m3ua.Dial].
func Dial(url string) (Link, error) {
	config, err := m3ua.ParseURL(url)
	if err != nil {
		return nil, err
	}
	var link Link
	if config.Role == m3ua.ListeningASP {
		link, err = m3ua.Listen(config)
	} else {
		link, err = m3ua.Dial(config)
	}
	if err != nil {
		return nil, err
	}
	return link, nil
}

// Listen returns the serving end of M3UA, bound to the URL's addresses and no
// other. Port 0 picks a free port. With role=listening-asp it is an ASP instead,
// for STPs that open the association. Its full form is [m3ua.Listen].
func Listen(url string) (*Listener, error) {
	config, err := m3ua.ParseURL(url)
	if err != nil {
		return nil, err
	}
	return m3ua.Listen(config)
}

// M3UA returns the M3UA link that [Dial] or [Listen] made, even from behind a
// [Capture] or [Share]. Its methods block, unblock, add and remove associations
// while calls run. M3UA reports false for any other link.
func M3UA(link Link) (*m3ua.Link, bool) {
	switch link := link.(type) {
	case *m3ua.Link:
		return link, true
	case *Listener:
		return link.Link, true
	case *capture:
		return M3UA(link.Link)
	case *branch:
		return M3UA(link.shared.link)
	}
	return nil, false
}

// Stats returns the state and the counters of an M3UA link, even from behind a
// [Capture] or a [SharedLink], whose users all see the same. It reports false for
// any other link.
func Stats(link Link) (m3ua.Stats, bool) {
	switch link := link.(type) {
	case interface{ Stats() m3ua.Stats }:
		return link.Stats(), true
	case *capture:
		return Stats(link.Link)
	case *branch:
		return Stats(link.shared.link)
	}
	return m3ua.Stats{}, false
}
