package sccp

import (
	"time"

	"github.com/gossf/gossf/clock"
	"github.com/gossf/gossf/transport/mtp3"
)

// attackTime is how long a step is given to take effect before the next: the
// reports that come meanwhile are about traffic that had already left. It is
// the shortest T29 of Q.764 §2.10.2.
const attackTime = 300 * time.Millisecond

// congestion is the level that a remote SCCP is held at (Q.714 §5.2.7).
type congestion struct {
	level uint8
	// reported is the level that the SCCP itself gave, and never above level.
	reported        uint8
	raised, heardAt time.Time
	timer           clock.Timer // T(con)
}

// congest takes the level of an SSC. Levels fall only with time.
//
// A level that is repeated within half of T(con) shows that too little has been
// shed, so each such report raises it by a step, as ISUP would (NTT §3.1.3.1).
// Rarer reports only keep the level from falling below theirs.
func (e *Endpoint) congest(pc mtp3.PointCode, reported uint8) {
	now := e.cfg.Clock.Now()
	var full bool
	e.update(func() bool {
		var c congestion
		if old := e.congested[pc]; old != nil {
			c = *old
		} else if full = e.tableFull(); full {
			return false
		}
		if reported == 0 || reported < c.reported {
			return false
		}
		was, persists := c.level, reported == c.reported && now.Sub(c.heardAt) < e.cfg.CongestionDecay/2
		c.reported, c.heardAt = reported, now
		switch {
		case reported > c.level:
			c.level, c.raised = reported, now
		case persists && now.Sub(c.raised) >= attackTime:
			c.level, c.raised = min(c.level+1, maxCongestion), now
		case !persists && reported < c.level:
			*e.congested[pc] = c // T(con) runs on
			return false
		}
		e.setCongestion(pc, &c)
		return c.level > was
	})
	if full {
		e.log.note(ignoredStatus, pc, errTableFull)
	}
}

// setCongestion starts T(con) anew. The lock is held.
func (e *Endpoint) setCongestion(pc mtp3.PointCode, c *congestion) {
	if old := e.congested[pc]; old != nil {
		old.timer.Stop()
		delete(e.congested, pc)
	}
	if c.level == 0 {
		return
	}
	c.timer = e.after(e.cfg.CongestionDecay, func() {
		e.update(func() bool {
			if e.congested[pc] != c {
				return false
			}
			lower := *c
			lower.level--
			lower.reported = min(c.reported, lower.level)
			e.setCongestion(pc, &lower)
			return true
		})
	})
	e.congested[pc] = c
}
