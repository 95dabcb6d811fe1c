package cpb

import (
	"cmp"
	"slices"

	"github.com/gossf/gossf/inap"
)

// cancel carries out Cancel.
func (c *Call) cancel(a *Association, in Instruction, op *inap.Cancel) inap.ErrorCode {
	if op.AllRequests {
		c.cancelRequests(a)
		return 0
	}
	r := cmp.Or(a.resource, &resource{})
	n := slices.IndexFunc(r.queue, func(i interaction) bool { return inap.Some(i.InvokeID) == op.Invoke })
	problem := inap.UnknownOperation
	switch {
	case n < 0 && a.finished == op.Invoke:
		problem = inap.TooLate
	case n < 0, op.Segment != 0 && op.Segment != a.parties[r.party].segment:
	case !a.profile.Procedures().Cancellable.Has(r.queue[n].Argument.Operation()):
		problem = inap.OperationNotCancellable
	case n == 0:
		c.failInteraction(a, inap.Cancelled)
		return 0
	default:
		c.answerWith(a, r.queue[n].Instruction, inap.Cancelled)
		r.queue = slices.Delete(r.queue, n, n+1)
		return 0
	}
	// This error is an outcome, not a fault in the message: an announcement may
	// end as its Cancel travels, and what follows the Cancel still holds.
	c.returnError(a, in.InvokeID, inap.OpCancel, inap.Error{Code: inap.CancelFailed, Problem: problem, Invoke: op.Invoke.Value})
	return 0
}

// cancelRequests withdraws all that the SCF has asked to be told of.
func (c *Call) cancelRequests(a *Association) {
	c.dropCharging(a, everyLeg)
	c.reviseWatches()
	c.withdrawRequests(a, NoFault, Reason{Code: "cancelled", Detail: "the SCF has cancelled its requests"})
	a.disarmAll()
	a.facility = nil
	c.restartTssf(a, a.home())
}
