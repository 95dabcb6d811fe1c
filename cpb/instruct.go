package cpb

import (
	"math"
	"slices"

	"github.com/gossf/gossf/inap"
)

// Instruction is an operation that the SCF has invoked.
type Instruction struct {
	InvokeID inap.InvokeID
	Argument inap.Argument
}

// Receive carries out the operations of one message in order. After one is
// refused the rest are discarded (§8.2), and Receive returns false. If end is
// set, the message was a TC-END.
func (c *Call) Receive(s *Step, a *Association, instructions []Instruction, end bool) (ok bool) {
	if a.state == CSAIdle || a.ended {
		return false
	}
	c.enter(s)
	defer c.leave()
	if a.profile.Procedures().ReportsClearing {
		a.received++
	}
	if a.ending = end; end {
		a.disarmAll() // events that can never be reported must not hold a new trigger back
	}
	if s.Reason != (Reason{}) {
		a.refusal = new(s.Reason)
	} else if len(instructions) > 0 {
		a.refusal = nil
	}
	ok = c.executeAll(a, instructions)
	if !end || a.state == CSAIdle || c.playsOut(a) {
		return ok
	}
	switch {
	case a.role == unrelated && ok:
		c.clearAll(normal)
	case a.suspended() || a.role == unrelated:
		c.explain(Reason{Code: "no-instruction", Detail: "the SCF ended the dialogue while the call waited for an instruction"})
		c.fail(a, FaultAborted)
	default:
		c.endInteraction(a, a.home())
	}
	a.close(End)
	return ok
}

// executeAll reports false if it has refused an operation.
func (c *Call) executeAll(a *Association, instructions []Instruction) bool {
	for n, in := range instructions {
		if a.cutsLastWord(in.Argument) {
			a.resource.afterwards = slices.Clone(instructions[n:])
			break
		}
		if code := c.execute(a, in); code != 0 {
			c.refuse(a, in, code)
			return false
		}
	}
	return true
}

// execute carries out one operation, or changes nothing and returns the error
// that refuses it.
func (c *Call) execute(a *Association, in Instruction) inap.ErrorCode {
	if _, ok := in.Argument.(*inap.ActivityTest); ok {
		c.returnResult(a, in) // §11.2.3; no segment sees it, so Tssf runs on
		return 0
	}
	if a.state != CSAActive {
		return 0 // it has crossed the last disconnect report
	}
	switch name := in.Argument.Operation(); {
	case a.closing() && !managing.allows(name):
		return 0 // it has crossed the call's end, and must not cost the last report
	case !a.role.allows(name):
		return inap.UnexpectedComponentSequence
	case needs[name]&^c.env.Capabilities != 0:
		return inap.TaskRefused
	}
	return c.dispatch(a, in)
}

func (c *Call) dispatch(a *Association, in Instruction) inap.ErrorCode {
	switch op := in.Argument.(type) {
	case *inap.Connect:
		return c.connect(a, op)
	case *inap.Continue:
		return c.continueCall(a, op)
	case *inap.ReleaseCall:
		c.releaseCall(a, op)
		return 0
	case *inap.RequestReportBCSMEvent:
		return c.requestReport(a, in.InvokeID, op)
	case *inap.EstablishTemporaryConnection:
		return c.establishTemporary(a, in.InvokeID, op)
	case *inap.InitiateTemporaryConnections:
		return c.initiateTemporaries(a, in.InvokeID, op)
	case *inap.DisconnectForwardConnection:
		return c.disconnectForward(a, op)
	case *inap.DisconnectForwardConnectionWithArgument:
		return c.disconnectForwardLeg(a, op)
	case *inap.MoveLeg:
		return c.moveLeg(a, in, op)
	case *inap.MergeCallSegments:
		return c.mergeSegments(a, in, op)
	case *inap.RequestNotificationChargingEvent:
		return c.requestCharging(a, op)
	case *inap.SendChargingInformation:
		return c.sendCharging(a, op)
	case *inap.FurnishChargingInformation:
		return c.furnishCharging(a, op)
	case *inap.ApplyCharging:
		return c.applyCharging(a, op)
	case *inap.CallInformationRequest:
		return c.requestInformation(a, op)
	case *inap.CollectInformation:
		return c.collectInformation(a, op)
	case *inap.ResetTimer:
		return c.resetTimer(a, op)
	case *inap.Cancel:
		return c.cancel(a, in, op)
	case *inap.ConnectToResource:
		return c.connectResource(a, op)
	case *inap.DisconnectForwardConnectionWithParameter:
		return c.disconnectResourceLeg(a, op)
	case *inap.PlayAnnouncement:
		return c.enqueue(a, interaction{Instruction: in, Interaction: &op.Interaction, play: op})
	case *inap.PromptAndCollectUserInformation:
		return c.enqueue(a, interaction{Instruction: in, Interaction: &op.Interaction, prompt: op})
	case *inap.CallGap:
		return c.callGap(op)
	case *inap.ActivateServiceFiltering:
		return c.activateFiltering(a, in, op)
	case *inap.InitiateCallAttempt:
		return c.initiateCall(a, op)
	case *inap.AuthorizeOrigination:
		return c.authorize(a, op)
	case *inap.RequestReportFacilityEvent:
		return c.requestFacility(a, op)
	case *inap.SendFacilityInformation:
		return c.sendFacility(a, op)
	case *inap.RequestReportBCUSMEvent:
		return c.requestComponent(a, op)
	case *inap.SendComponent:
		return c.sendComponent(a, op)
	case *inap.ReleaseAssociation:
		c.clearAll(op.Cause)
		return 0
	}
	return inap.UnexpectedComponentSequence
}

// needs has the capabilities that an operation asks of the host.
var needs = [math.MaxUint8 + 1]Capabilities{
	inap.OpEstablishTemporaryConnection:     CanConnectTemporarily,
	inap.OpInitiateTemporaryConnections:     CanConnectTemporarily,
	inap.OpRequestNotificationChargingEvent: CanCharge,
	inap.OpSendChargingInformation:          CanCharge,
	inap.OpFurnishChargingInformation:       CanCharge,
	inap.OpApplyCharging:                    CanApplyCharging,
	inap.OpConnectToResource:                CanPlay,
	inap.OpCollectInformation:               CanCollectDigits,
	inap.OpRequestReportFacilityEvent:       CanRelayFacility,
	inap.OpSendFacilityInformation:          CanRelayFacility,
	inap.OpAuthorizeOrigination:             CanAuthorize,
	inap.OpInitiateCallAttempt:              CanInitiateCalls,
}

// refuse answers an operation with code or, if the profile does not give it
// that error, with the nearest that it has. One that has none ends its segment
// (§8.2).
func (c *Call) refuse(a *Association, in Instruction, code inap.ErrorCode) {
	op := in.Argument.Operation()
	c.note(Note{Kind: Refused, Association: a, Operation: op, Error: code})
	c.step.Reason = Reason{Code: "refused-" + op.String(), Detail: "we refused " + op.String() + " with " + code.String()}
	a.refusal = new(c.step.Reason)
	if op == inap.OpContinue && code == inap.UnexpectedDataValue && a.armedBy.Present {
		// Continue has no errors, so the one that armed its events answers, once.
		op, in.InvokeID, a.armedBy = inap.OpRequestReportBCSMEvent, a.armedBy.Value, inap.Optional[inap.InvokeID]{}
	}
	for _, code := range [...]inap.ErrorCode{code, inap.UnexpectedDataValue, inap.TaskRefused} {
		if a.profile.Allows(op, code) {
			c.returnError(a, in.InvokeID, op, inap.Error{Code: code})
			return
		}
	}
	c.giveUp(a, a.home(), FaultProtocol, inap.ReasonProcessingError)
}
