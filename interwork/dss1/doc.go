// Package dss1 is the network side of an ISDN local exchange's accesses, with
// call waiting and completion of calls to busy subscribers (CCBS) as TTC JT-Q953
// describes them, under the control of an [ssf.Node].
//
// It works on decoded messages, and has no codec. The host gives an [Exchange]
// each [Message] from a user, and each [Signal] from the rest of the network. A
// user's call meets the node's originating triggers, and a call to a user meets
// its terminating ones. The exchange answers with actions: messages to send,
// signals to carry, and paths to switch.
//
// Clauses are those of JT-Q953, whose part I is call waiting and part III CCBS.
//
// # Concurrency
//
// No method of an [Exchange] waits for the network, or runs the host's code on
// its caller's stack. So each may be called from any goroutine, under any lock of
// the host's, and from inside an action. Actions arrive with no lock held. A panic
// in the handler is logged, and loses no other action.
//
// With [Config.Concurrent], as in packages ssf and isup, a call's actions arrive
// one at a time and in order, and those of different calls may arrive at once.
// Those about one channel, call reference or link also keep their order, and a
// FACILITY of CCBS keeps its place among all the messages of its access.
//
// Without Concurrent, all actions arrive one at a time in one order, and a slow
// handler delays every call.
package dss1
