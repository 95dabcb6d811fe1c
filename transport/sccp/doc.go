// Package sccp is the connectionless Signalling Connection Control Part of
// ITU-T Q.713 and Q.714, for an end node. It has the address layouts of ITU,
// Japan, China and ANSI.
//
// An [Endpoint] sits on an [mtp3.Link]. It segments and reassembles long
// messages, returns those it cannot deliver, and tracks which remote subsystems
// are in service. It does not translate global titles or relay: a message
// routed on a global title goes to the point code that its [Address] names,
// usually an STP.
//
// An endpoint is one subsystem. A [Dispatcher] lets several share a link.
//
// [Parse] and [ParseManagement] read single messages, for tools.
package sccp
