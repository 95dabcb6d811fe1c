package dss1

import (
	"fmt"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// Type is a message type, with its code in Q.931 or Q.932.
type Type uint8

// The types that the exchange knows.
const (
	Alerting            Type = 0x01
	CallProceeding      Type = 0x02
	Setup               Type = 0x05
	Connect             Type = 0x07
	ConnectAcknowledge  Type = 0x0f
	Hold                Type = 0x24
	HoldAcknowledge     Type = 0x28
	HoldReject          Type = 0x30
	Retrieve            Type = 0x31
	RetrieveAcknowledge Type = 0x33
	RetrieveReject      Type = 0x37
	Disconnect          Type = 0x45
	Release             Type = 0x4d
	ReleaseComplete     Type = 0x5a
	Facility            Type = 0x62
	StatusEnquiry       Type = 0x75
	Status              Type = 0x7d
)

var typeNames = map[Type]string{
	Alerting: "ALERTING", CallProceeding: "CALL PROCEEDING", Setup: "SETUP", Connect: "CONNECT",
	ConnectAcknowledge: "CONNECT ACKNOWLEDGE", Hold: "HOLD", HoldAcknowledge: "HOLD ACKNOWLEDGE",
	HoldReject: "HOLD REJECT", Retrieve: "RETRIEVE", RetrieveAcknowledge: "RETRIEVE ACKNOWLEDGE",
	RetrieveReject: "RETRIEVE REJECT", Disconnect: "DISCONNECT", Release: "RELEASE",
	ReleaseComplete: "RELEASE COMPLETE", Facility: "FACILITY", StatusEnquiry: "STATUS ENQUIRY", Status: "STATUS",
}

// String returns the type's name.
func (t Type) String() string {
	if name, ok := typeNames[t]; ok {
		return name
	}
	return fmt.Sprintf("type %#02x", uint8(t))
}

func (t Type) clears() bool { return t == Disconnect || t == Release || t == ReleaseComplete }

// Message is a decoded message. An information element that is absent is zero.
type Message struct {
	Type Type
	// Terminal is the one that sent it or is to get it, on a multipoint access.
	Terminal Terminal
	Call     CallReference

	// BasicCall and UserToUser are for a SETUP. In a FACILITY from the exchange,
	// To names the line that the message is for (III §12.14.2.1.1).
	BasicCall
	UserToUser   inap.Octets
	Channel      ChannelID
	Cause        inap.CauseIndicators
	Notification Notification
	// State is the call state of a STATUS, by its number in Q.931.
	State uint8
	// Components are those of the Facility information elements.
	Components []Component
}

// Terminal is a terminal endpoint identifier.
type Terminal uint8

// Broadcast stands for all the terminals of a multipoint access.
const Broadcast Terminal = 127

// CallReference names a call on an access. The zero value is the dummy call
// reference.
type CallReference struct {
	Value uint16
	// Incoming marks a call to the user, whose Value the exchange has chosen.
	Incoming bool
}

// BasicCall is the information that makes one call the same as another (III
// §9.1.1.1). Octets are the contents of the information element.
type BasicCall struct {
	From, To                     inap.Number
	FromSubaddress, ToSubaddress inap.Octets
	Bearer, HighLayer, LowLayer  inap.Octets
}

// asks reports whether two calls ask the same of the same destination.
func (b BasicCall) asks(plan *ssf.Numbering, o BasicCall) bool {
	return plan.Same(b.To, o.To) && b.ToSubaddress == o.ToSubaddress &&
		b.Bearer == o.Bearer && b.HighLayer == o.HighLayer && b.LowLayer == o.LowLayer
}

// identical is the comparison of III §9.1.1.2.
func (b BasicCall) identical(plan *ssf.Numbering, o BasicCall) bool {
	return b.asks(plan, o) && plan.Same(b.From, o.From) && b.FromSubaddress == o.FromSubaddress
}

// Channel is a B-channel, counted from 1.
type Channel uint8

// ChannelID is a channel identification. The zero value is "any channel", and
// also stands for an absent one.
type ChannelID struct {
	Channel Channel
	// Exclusive accepts no other channel.
	Exclusive bool
	// None is "no channel", with which a waiting call is offered (I §4.2.1).
	None bool
}

func exactly(c Channel) ChannelID { return ChannelID{Channel: c, Exclusive: true} }

// Notification is the description in a notification indicator. Zero is none.
type Notification uint8

// CallIsWaiting tells a caller that the call is a waiting call (I §4.2.2).
const CallIsWaiting Notification = 0x60

// The causes that only this package gives.
const (
	causeRoutingError     inap.Cause = 25
	causeNotSelected      inap.Cause = 26
	causeFacilityRejected inap.Cause = 29
	causeStatusEnquiry    inap.Cause = 30
	causeNotSubscribed    inap.Cause = 50
	causeBadReference     inap.Cause = 81
	causeElementMissing   inap.Cause = 96
	causeUnknownMessage   inap.Cause = 97
	causeWrongState       inap.Cause = 101
)

// The CCBS indicator, which Q.850 makes the diagnostic of causes 17 and 34.
const (
	ccbsPossible    = 0x01
	ccbsNotPossible = 0x02
)

// forCaller codes a cause with the location "public network serving the remote
// user".
func forCaller(cause inap.Cause, diagnostic ...byte) inap.CauseIndicators {
	return inap.CauseIndicators(append([]byte{0x84, 0x80 | byte(cause)}, diagnostic...))
}

// invitesCCBS reports whether a cause says "busy", and that the destination's
// network can complete the call later (III §9.1.1.1).
func invitesCCBS(c inap.CauseIndicators) bool {
	diagnostic := 2
	if c != "" && c[0]&0x80 == 0 {
		diagnostic++ // there is a recommendation octet
	}
	busy := c.Cause() == inap.CauseUserBusy || c.Cause() == inap.CauseNoCircuit
	return busy && len(c) > diagnostic && c[diagnostic] == ccbsPossible
}
