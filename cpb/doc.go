// Package cpb is the call party block: the legs and call segments of one
// half-call, their connection views (TTC JT-Q1238.2-b §6.5), the CSA and CS
// state machines (§8.2), and the SSF's side of each operation (§11).
//
// It has no goroutine, lock, clock or I/O. Each input is a method of [Call]
// that takes a [Step]: the step brings the time, and takes away the actions
// for the host and the messages for the SCFs. Package ssf runs it, and has
// aliases for the types that a host needs.
package cpb

// The terms that the code uses, besides the standard's:
//
//   - An input is a hook, a message or a timer's expiry. It runs between
//     Call.enter and Call.leave, and its effects collect in the Step.
//   - An association is the call's relationship with one SCF, and has one
//     dialogue. The controller is the association that may instruct the call.
//   - A slot is a leg's index in the call. The host and each SCF have their own
//     id for it; a party is one SCF's view of it.
//   - A report is owed from the SCF's request until it is sent, or the host is
//     told with Unreported that it will not be (owed.go).
//   - A watch is a request to be told of a charging event or a DSS1 component.
//   - The treatment is what a call gets when its service fails or bars it.
