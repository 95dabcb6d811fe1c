// Package m3ua is the MTP3 user adaptation layer of RFC 4666, over SCTP or TCP.
//
// [Dial] returns an ASP or an IPSP, which keeps one or more associations up.
// [Listen] returns the serving end, or an ASP that listens. Both are an
// [mtp3.Link]. [Parse] reads a message, for tools.
//
// Each association calls Receive on a goroutine of its own, in order, and reads
// no more until it returns. Notify is never called twice at once.
//
// Over TCP, messages are framed by the length in their header. The RFC allows
// TCP (§1.3.1) but defines no framing, so the peer must agree.
//
// While it runs, a link's associations can be blocked, added and removed.
//
// The broadcast traffic mode is not supported, and gets the ERR that says so. The
// serving end delivers all DATA to its own user: it relays nothing, and buffers
// nothing for a pending AS.
package m3ua
