package cpb

import (
	"github.com/gossf/gossf/dp"
	"github.com/gossf/gossf/inap"
)

// Traffic is the node's [dp.Controls], which all of its calls share.
type Traffic interface {
	Admit(dp.Attempt) dp.Verdict
	Gap(*inap.CallGap)
	Filter(*inap.ActivateServiceFiltering) inap.ErrorCode
}

// request asks for the service of t, unless a gap or a filter bars the call.
func (c *Call) request(t *dp.Trigger) {
	var verdict dp.Verdict
	if c.step.Traffic != nil && !c.setup.Priority {
		attempt := dp.Attempt{
			SCF: t.SCF, Key: t.Key, Called: c.setup.To.Digits, CalledNature: c.setup.To.Nature,
			Calling: c.setup.From.Digits, CallingNature: c.setup.From.Nature,
		}
		if details := c.setup.Details; details != nil && details.CS1 != nil {
			attempt.Location, attempt.LocationNature = details.CS1.LocationNumber.Digits, details.CS1.LocationNumber.Nature
		}
		verdict = c.step.Traffic.Admit(attempt)
	}
	if verdict.Barrier == dp.NotBarred {
		op := c.initialDP(t)
		op.GapEncountered = verdict.Gap
		c.open(t, serving, op)
		return
	}
	c.fault = [...]Fault{dp.Gapped: FaultGapped, dp.Filtered: FaultFiltered}[verdict.Barrier]
	c.note(Note{Kind: Failed, Trigger: t, Fault: c.fault})
	c.setFarewell(Farewell{Information: verdict.Treatment.Information, Charging: verdict.Charging})
	c.tellOthers(nil, everySegment, verdict.Treatment.Cause)
	c.clearAll(verdict.Treatment.Cause)
}

func (c *Call) callGap(op *inap.CallGap) inap.ErrorCode {
	if c.step.Traffic == nil {
		return inap.TaskRefused
	}
	c.step.Traffic.Gap(op)
	return 0
}

func (c *Call) activateFiltering(a *Association, in Instruction, op *inap.ActivateServiceFiltering) inap.ErrorCode {
	if c.step.Traffic == nil || !op.Treatment.Information.IsZero() && c.env.Capabilities&CanPlay == 0 {
		return inap.TaskRefused
	}
	code := c.step.Traffic.Filter(op)
	if code == 0 {
		c.returnResult(a, in)
	}
	return code
}
