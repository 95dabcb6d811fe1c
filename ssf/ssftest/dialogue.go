package ssftest

import (
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/sccp"
	"github.com/gossf/gossf/transport/tcap"
)

// Dialogue is the SCF's end of a dialogue. Each method sends one message, and
// returns when the node has dealt with it. A message that an SCF must not send
// at that point (JT-Q1238.2-b §9, §15) fails the test; see [Dialogue.Misbehave].
type Dialogue struct {
	lab       *Lab
	dialogue  *scf.Dialogue
	invoke    inap.InvokeID // of the message's last operation
	from      sccp.Address
	misbehave bool
}

// Misbehave returns the dialogue without its checks.
func (d Dialogue) Misbehave() Dialogue {
	d.misbehave = true
	return d
}

// From returns the dialogue with another address for the SCF to reply from.
func (d Dialogue) From(address sccp.Address) Dialogue {
	d.from = address
	return d
}

// Send invokes operations: in a TC-END if nothing more is expected after them,
// and otherwise in a TC-CONTINUE.
func (d Dialogue) Send(operations ...inap.Argument) {
	d.lab.t.Helper()
	d.transmit(0, invocations(operations)...)
}

// Continue invokes operations in a TC-CONTINUE.
func (d Dialogue) Continue(operations ...inap.Argument) {
	d.lab.t.Helper()
	d.transmit(tcap.Continue, invocations(operations)...)
}

// End invokes operations in a TC-END. With none, it also acknowledges the last
// disconnect report.
func (d Dialogue) End(operations ...inap.Argument) {
	d.lab.t.Helper()
	d.transmit(tcap.End, invocations(operations)...)
}

// Abort sends TC-U-ABORT.
func (d Dialogue) Abort() {
	d.lab.t.Helper()
	d.transmit(tcap.Abort)
}

// Refuse ends the dialogue with an error for the message's last operation.
func (d Dialogue) Refuse(code inap.ErrorCode) {
	d.lab.t.Helper()
	d.transmit(tcap.End, scf.ReturnError(d.invoke, inap.Error{Code: code}))
}

// Reject ends the dialogue with a Reject of the message's last operation.
func (d Dialogue) Reject(problem tcap.Problem) {
	d.lab.t.Helper()
	d.transmit(tcap.End, scf.Reject(d.invoke, problem))
}

// Raw sends a TC-CONTINUE or a TC-END whose component portion holds the given
// octets, unchecked. The reply to an invocation among them comes like any other.
func (d Dialogue) Raw(kind tcap.MessageType, components []byte) {
	d.lab.t.Helper()
	d.Misbehave().transmit(kind, scf.Raw(components))
}

// Forget ends the dialogue and tells nobody, as an SCF that restarts does.
func (d Dialogue) Forget() {
	if d.dialogue != nil {
		d.dialogue.Forget()
	}
}

func invocations(operations []inap.Argument) []scf.Component {
	components := make([]scf.Component, len(operations))
	for i, op := range operations {
		components[i] = scf.Invoke(op)
	}
	return components
}

func (d Dialogue) transmit(kind tcap.MessageType, components ...scf.Component) {
	d.lab.t.Helper()
	if d.dialogue == nil {
		d.lab.fail("the message belongs to no dialogue, so it can have no reply")
		return
	}
	d.lab.check(d.dialogue.Transmit(scf.Transmission{Type: kind, Components: components, From: d.from, Misbehave: d.misbehave}))
	d.lab.Advance(0)
}

// Connect returns a Connect to a number, which is read as in [Setup].
func Connect(to string) *inap.Connect {
	return &inap.Connect{DestinationRoutingAddress: []inap.Number{number(to)}}
}

// Arm returns a RequestReportBCSMEvent.
func Arm(events ...inap.BCSMEvent) *inap.RequestReportBCSMEvent {
	return &inap.RequestReportBCSMEvent{Events: events}
}

// Request returns an event that suspends the call: an EDP-R.
func Request(event inap.DP, leg inap.LegID) inap.BCSMEvent {
	return inap.BCSMEvent{EventType: event, MonitorMode: inap.Interrupted, Leg: leg}
}

// Notify returns an event that is only reported: an EDP-N.
func Notify(event inap.DP, leg inap.LegID) inap.BCSMEvent {
	return inap.BCSMEvent{EventType: event, MonitorMode: inap.NotifyAndContinue, Leg: leg}
}
