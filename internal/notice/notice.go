// Package notice tells the actions that only inform a host from those that
// instruct it. Tests and scenarios need not name the former, so a file stays
// valid when the node learns to say more.
package notice

import (
	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
)

// Is reports whether action is a notice.
func Is(action cpb.Action) bool {
	switch a := action.(type) {
	case cpb.ServiceLost, cpb.Unreported:
		return true
	case cpb.WatchCharging:
		return a.Mode == inap.Transparent
	}
	return false
}
