// Package bisup is the basic call of a B-ISUP transit exchange (TTC JT-Q2764),
// under the control of an [ssf.Node].
//
// It works on decoded messages, and has no codec: JT-Q2764 leaves the codings to
// Q.2763, which this package does not implement. The host decodes what MTP
// brings and gives it to [Gateway.Receive]. The exchange runs the signalling
// associations, hands each call to the node, and answers with actions: messages
// to code and send, and channels to switch.
//
// # Concurrency
//
// No method of a [Gateway] waits, nor runs the host's code on its caller's
// stack. So each may be called from any goroutine, under any lock of the host's,
// and from inside [Config.Handler], [Config.Select] or [Resources].
//
// Actions arrive with no lock of the library's held. With [Config.Concurrent],
// as in packages ssf and isup, a call's actions arrive one at a time and in order,
// and those of different calls may arrive at once. Those about one channel or
// one SID also keep their order, and the maintenance of a whole path keeps its
// place among the neighbour's messages.
//
// Without Concurrent, all actions arrive one at a time in one order, and a slow
// handler delays every call. Either way, a panic in the host's code is logged,
// and stops no other call.
package bisup
