// Package dp decides what happens when a call meets a detection point, after
// TTC JT-Q1238.2-b §6.3.6 to §6.4: which trigger matches, which events are
// armed, and which of the two is served. Its [Numbering] says which numbers are
// forms of one.
//
// It has no goroutine, lock, clock or I/O. Package ssf has aliases for the
// types that a host needs.
package dp
