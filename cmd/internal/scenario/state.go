package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gossf/gossf/cpb"
	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/transport/mtp3"
)

var (
	segmentState = oneOf(namesUpTo(cpb.WaitingForEndOfUserInteraction))
	view         = oneOf(namesUpTo(cpb.PassiveSRF))
)

// state checks the node's own picture of a call: that of its newest service.
func (p *parser) state(a *arguments) step {
	var events []string
	for len(a.words) > 0 && isEvent(a.words[0]) {
		events = append(events, nextAs(a, "an event", parseEvent).String())
	}
	id := get(a, "cs", segmentID, inap.InitialSegment)
	want := expectation{name: "state", fields: map[string]string{}}
	want.readFields(a, []sight{{fields: stateFields(cpb.AssociationSnapshot{}, id)}})
	if len(want.fields) == 0 && events == nil && len(a.words) == 0 {
		a.fail(errors.New("state needs something to check"))
	}
	index := p.whichCall(a)
	return step{simulated: true, run: func(p *play) error {
		associations := p.calls[index].Snapshot().Associations
		if len(associations) == 0 {
			return mismatchf("a call with no dialogue")
		}
		return checkState(associations[len(associations)-1], id, &want, events)
	}}
}

func checkState(a cpb.AssociationSnapshot, id inap.SegmentID, want *expectation, events []string) error {
	var armed []string
	for _, e := range a.Events {
		armed = append(armed, event{e}.String())
	}
	got := seen("state", stateFields(a, id)...)
	if !want.matches(got) || events != nil && !slices.Equal(slices.Sorted(slices.Values(events)), slices.Sorted(slices.Values(armed))) {
		return mismatchf("%v %s", got, strings.Join(armed, " "))
	}
	return nil
}

func stateFields(a cpb.AssociationSnapshot, id inap.SegmentID) []field {
	var s cpb.SegmentSnapshot
	var ids []inap.SegmentID
	for _, other := range a.Segments {
		if ids = append(ids, other.ID); other.ID == id {
			s = other
		}
	}
	return []field{
		is("is", segmentState, s.State), is("view", view, s.View),
		set("legs", legID, s.Legs), set("segments", segmentID, ids),
	}
}

// set is a field that lists ids, in any order.
func set[T integer](key string, parse func(string) (T, error), values []T) field {
	join := func(ids []T) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(slices.Sorted(slices.Values(ids))), "[]"), " ", ",")
	}
	return is(key, func(text string) (string, error) {
		ids, err := listOf(parse)(text)
		return join(ids), err
	}, join(values))
}

var linkEvent = oneOf(map[string]mtp3.EventKind{"down": mtp3.Pause, "up": mtp3.Resume, "congested": mtp3.Congested})

// link has the network report on the way to an SCF.
func (p *parser) link(a *arguments) step {
	e := mtp3.Event{Kind: nextAs(a, "down, up or congested", linkEvent)}
	e.Destination = get(a, "pc", p.pointCode, p.config.SCFs[""].Servers[0].Address.PointCode)
	if e.Kind == mtp3.Congested {
		e.Congestion = need(a, "level", between[mtp3.CongestionLevel](0, 3))
	}
	return step{network: true, run: func(p *play) error {
		p.pipe.Inject(e)
		return nil
	}}
}
