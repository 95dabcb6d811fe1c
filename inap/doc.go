// Package inap is the vocabulary of the Intelligent Network Application
// Protocol, which a switch (the SSF, service switching function) speaks with a
// service (the SCF, service control function): operations, their parameters,
// their BER coding, and the profiles that say which of them a network uses.
//
// # What a host needs
//
//   - A profile, which is the network's dialect of INAP: [ETSICS1], [TTC],
//     [NTTTransit], [NTTLocal] or [NTT1998]. docs/profiles.md compares them.
//   - [Number] for a telephone number, as [National] makes it.
//   - [Cause] for why a call ended, and [DP] for a point in a call at which a
//     service can step in.
//   - [Details] for whatever else signalling tells of a call.
//
// # Operations
//
// Each operation has a type that bears its name, such as [InitialDP] or
// [Connect], and that type serves in every profile. The profile decides which
// of its fields exist, with what tags and within what bounds. A field's zero
// value means that it is absent, or that it has its DEFAULT.
//
// A [Profile] codes arguments, results and errors. It sends minimal BER within
// its bounds, and reads any valid BER. A [Syntax] prints them and builds them
// from text, for logs and tools.
//
// # Where things are
//
//	dialect_<name>.go          a dialect's contexts, procedures and operations
//	dialect_<name>_schema*.go  its ASN.1: each field's name, tag and bounds
//	dialect.go                 the form that a dialect fills in, and their list
//	schema*.go                 the ASN.1 that dialects share
//	the other files            the types and the coder, which serve them all
//
// Clause numbers with no other source are those of TTC JT-Q1238.2-b, or in a
// dialect's files those of its own standard.
package inap
