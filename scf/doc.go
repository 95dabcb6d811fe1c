// Package scf is a small service control function (SCF) for labs, tests and
// examples: the end of INAP that tells a switch what to do with a call.
//
// # Writing a service
//
// [New] serves a [Service] on a link. Three kinds cover most needs:
//
//   - [Lookup] answers each call with a number or an error. See the example.
//   - [PerCall] gives each call a service of its own, which holds its state. That
//     reads each [Message], and replies with [Dialogue.Send] or [Dialogue.Refuse].
//   - [Translation] is ready-made: a table of numbers, with rerouting.
//
// [ByKey] runs several at once. The server does the rest: it picks the dialect,
// ends a dialogue when nothing more is expected, rejects what it cannot read, and
// tests silent dialogues. It refuses to send what the SCF's state machines forbid
// (JT-Q1238.2-b §9; clause numbers in this package are that standard's). If a
// service panics, the panic is logged and only that dialogue is aborted.
//
// # Testing an SSF
//
// A service needs none of the other names. They are for tools that play an SCF
// message by message, or a faulty one, as ssftest and ssfsim do:
//
//   - To take over every reply: [Config.Manual], [Silent], [Never],
//     [Dialogue.Automate] and [Server.Open].
//   - To build a message by hand: [Dialogue.Transmit], with [Invoke],
//     [InvokeCoded], [ReturnResult], [ReturnError], [Reject] and [Raw].
//   - To misbehave: [Transmission.Misbehave], [Dialogue.SendOctets],
//     [Dialogue.Repeat] and [Dialogue.Forget].
package scf
