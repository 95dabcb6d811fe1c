// Package emergency tells the emergency calls of a gateway or an exchange.
package emergency

import (
	"slices"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

// Dialled reports whether to is an emergency number, in any form that the node's
// plan knows: one of the plan's, or of the gateway's own.
func Dialled(plan ssf.Numbering, own []string, to inap.Number) bool {
	switch {
	case plan.IsEmergency(to):
		return true
	case plan.Country == "":
		return slices.Contains(own, to.Digits)
	}
	plan.Emergency = own
	return plan.IsEmergency(to)
}
