package m3ua

import (
	"encoding/binary"
	"math"
	"slices"
	"time"

	"github.com/gossf/gossf/transport/mtp3"
)

const (
	// decayInterval is the step by which reported congestion abates. Many peers
	// never report that it is over (RFC 4666 §3.4.4).
	decayInterval = 2 * time.Second
	// t29 and t30 pace the steps of congestion that is reported without a level
	// (Q.764 §2.10.2). A report within t29 of the last is the same news, and each
	// t30 without one is a step down. The step is taken at the next decay.
	t29 = 300 * time.Millisecond
	t30 = 5 * time.Second
	// auditBatch is how many point codes one DAUD asks after.
	auditBatch = 256
	// maxRanges bounds the work that one message can cause, since each masked
	// point code costs a pass over what is known within it.
	maxRanges = 256
)

// reach is how well a peer reaches a destination, the best first.
type reach uint8

const (
	available reach = iota
	restricted
	unavailable
)

type congestion struct {
	level mtp3.CongestionLevel
	// fresh is set until the first decay after the report.
	fresh bool
	// steppedAt is when the level last moved, if it was reported without one.
	steppedAt time.Time
}

// destinations is what one peer has said of the network (RFC 4666 §4.5.2).
type destinations struct {
	reach                  prefixMap[reach]
	congestion             prefixMap[congestion]
	auditTimer, decayTimer timer
}

func (d *destinations) forget() {
	d.reach.set(everywhere, available)
	d.congestion.set(everywhere, congestion{})
}

// networkManagement handles the SSNM messages (§3.4). They may come before ASP
// Active Ack (§4.5.1).
func (a *association) networkManagement(m Message) {
	sgp := a.link.listening && a.link.config.Role == ASP
	switch {
	case !a.own.up && !a.peer.up, m.Type == msgDAUD && !a.answers, sgp && m.Type != msgDAUD && m.Type != msgSCON:
		a.refuse(m, unexpectedMessage)
	case !a.checkAppearance(m):
	case m.Type == msgDAUD:
		// Whatever its DPC, DATA is delivered here, so none is unknown (§4.5.3).
		a.send(newMessage(msgDAVA).echo(m, tagNetworkAppearance, tagRoutingContext, tagAffectedPointCode))
	case !a.concerned(m):
		a.refuse(m, invalidRoutingContext)
	case !masksAllowed(m), m.Type == msgDUPU && userOf(m) > math.MaxUint8:
		a.refuse(m, invalidParameterValue)
	default:
		for word := range words(m.find(tagAffectedPointCode)) {
			a.update(m, affected(word))
		}
		a.watch()
	}
}

// concerned reports whether the message is about any of this end's servers.
func (a *association) concerned(m Message) bool {
	contexts := m.find(tagRoutingContext)
	for context := range words(contexts) {
		if a.own.knows(some(context)) {
			return true
		}
	}
	return contexts == nil || a.answers
}

// masksAllowed refuses a DUPU with any mask (§3.4.5).
func masksAllowed(m Message) bool {
	var ranges int
	for word := range words(m.find(tagAffectedPointCode)) {
		if word > pointCodeBits {
			ranges++
		}
	}
	return ranges == 0 || m.Type != msgDUPU && ranges <= maxRanges
}

// userOf returns the user part that DUPU names (§3.4.5).
func userOf(m Message) uint16 { return uint16(m.word(tagUserCause).value) }

func (a *association) update(m Message, p prefix) {
	d := &a.destinations
	var changed bool
	switch m.Type {
	case msgDUNA:
		changed = d.reach.set(p, unavailable)
		changed = d.congestion.set(p, congestion{}) || changed
		a.recall(p)
	case msgDRST:
		if d.reach.get(p) == available {
			a.divert(p)
		}
		changed = d.reach.set(p, restricted)
	case msgDAVA:
		// Congestion stands, since an audit's SCON comes before its DAVA (§4.5.3).
		if d.reach.get(p) != available {
			a.changeBack(p)
		}
		changed = d.reach.set(p, available)
	case msgSCON:
		changed = d.congested(p, m.word(tagCongestion))
	case msgDUPU:
		// The destination itself stays available, to every user part.
		e := mtp3.Event{Kind: mtp3.UserPartUnavailable, Destination: p.base}
		if user := mtp3.ServiceIndicator(userOf(m)); user != mtp3.SCCP {
			e.Kind, e.Service = mtp3.OtherUserPartUnavailable, user
		}
		a.link.news.missingUsers = append(a.link.news.missingUsers, e)
	}
	if changed {
		a.link.changed(p)
	}
}

// congested handles SCON. The international method has no levels (§3.4.4), so
// each report is one more step (Q.764 §2.10.2).
func (d *destinations) congested(p prefix, indication optional) (changed bool) {
	if indication.set {
		level := mtp3.CongestionLevel(min(indication.value&0xff, 3))
		return d.congestion.set(p, congestion{level: level, fresh: level > 0})
	}
	was, now := d.congestion.get(p), time.Now()
	return now.Sub(was.steppedAt) >= t29 && d.congestion.set(p, congestion{level: min(was.level+1, 3), steppedAt: now})
}

// watch keeps the timers running for as long as there is bad news.
func (a *association) watch() {
	d := &a.destinations
	if len(d.reach.entries) > 0 && a.link.config.AuditInterval > 0 && !d.auditTimer.running() {
		a.after(&d.auditTimer, a.link.config.AuditInterval, a.auditReach)
	}
	if len(d.congestion.entries) > 0 && !d.decayTimer.running() {
		a.after(&d.decayTimer, decayInterval, a.decay)
	}
}

func (a *association) auditReach() {
	var troubled []uint32
	for p, reach := range a.destinations.reach.entries {
		if reach != available {
			troubled = append(troubled, p.word())
		}
	}
	a.audit(troubled)
	a.watch()
}

// decay lowers by one each level that was not reported anew, and asks after
// those that remain. It does not ask after congestion without a level, since the
// answer would count as another step.
func (a *association) decay() {
	table, now := &a.destinations.congestion, time.Now()
	var troubled []uint32
	for p, c := range table.entries {
		stepped := !c.steppedAt.IsZero()
		if !c.fresh && c.level > 0 && now.Sub(c.steppedAt) >= t30 {
			c.level--
			a.link.changed(p)
			if stepped {
				c.steppedAt = now.Add(-t29) // a report counts at once
			}
		}
		if c.fresh = false; c.level == 0 {
			c = congestion{}
		} else if !stepped {
			troubled = append(troubled, p.word())
		}
		table.entries[p] = c
	}
	table.prune()
	a.audit(troubled)
	a.watch()
}

// audit sends DAUD (§4.5.3), unless this end is not active (§4.3.4.3).
func (a *association) audit(pointCodes []uint32) {
	context, ok := a.own.contextFor(anyOrigin)
	if !ok || a.link.config.Role != ASP {
		return
	}
	slices.Sort(pointCodes)
	for batch := range slices.Chunk(pointCodes, auditBatch) {
		var list []byte
		for _, word := range batch {
			list = binary.BigEndian.AppendUint32(list, word)
		}
		a.send(newMessage(msgDAUD).word(tagNetworkAppearance, a.endpoint.appearance).word(tagRoutingContext, context).octets(tagAffectedPointCode, list))
	}
}
