package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/ssf"
)

func (p *parser) newCall(a *arguments) string { return p.calls.add(a, "call") }

var (
	category = oneOf(map[string]inap.Category{
		"unknown": inap.CategoryUnknown, "ordinary": inap.CategoryOrdinary, "priority": inap.CategoryPriority,
		"test": inap.CategoryTest, "payphone": inap.CategoryPayphone,
	})
	presentation = oneOf(map[string]inap.Presentation{"allowed": inap.PresentationAllowed, "restricted": inap.PresentationRestricted})
)

func startCall(start func(*ssf.Node, ssf.Setup, ssf.Handler) *ssf.Call) func(*parser, *arguments) step {
	return func(p *parser, a *arguments) step {
		setup := ssf.Setup{
			From:             get(a, "from", inap.ParseWritten, inap.Number{}),
			To:               need(a, "to", inap.ParseWritten),
			Line:             get(a, "line", p.line, ""),
			Triggers:         p.subscriber(a),
			Emergency:        get(a, "emergency", truth, false),
			Priority:         get(a, "priority", truth, false),
			Unavailable:      get(a, "unavailable", plainCause, ""),
			TimeFromAlerting: get(a, "time-from-alerting", truth, false),
		}
		read(a, "presentation", presentation, &setup.From.Presentation)
		id, class := p.newCall(a), get(a, "category", category, inap.CategoryOrdinary)
		setup.Details = p.details(a)
		setup.Details.CallingPartysCategory = inap.Some(setup.Details.CallingPartysCategory.Or(class))
		return step{hook: true, run: func(p *play) error {
			traced := setup
			traced.Tracer = p.trace
			return p.begin(id, func(handler ssf.Handler) (*ssf.Call, error) { return start(p.node, traced, handler), nil })
		}}
	}
}

// details reads the keys that are left as fields of InitialDP.
func (p *parser) details(a *arguments) *inap.Details {
	pairs, syntax, _ := p.fieldsOf(a, inap.OpInitialDP)
	if len(pairs) == 0 {
		return new(inap.Details)
	}
	arg, err := syntax.Build(append(pairs, inap.Pair{Path: "serviceKey", Text: "0"})...) // CS-1 demands one
	op, ok := arg.(*inap.InitialDP)
	if !ok {
		a.fail(err)
		return new(inap.Details)
	}
	if !reflect.DeepEqual(*op, inap.InitialDP{Details: op.Details}) {
		a.fail(errors.New("of initialDP's fields, a call can be given only those that signalling brings"))
	}
	return &op.Details
}

// assist begins a call that another switch has sent here for a resource.
func (p *parser) assist(a *arguments) step {
	setup := ssf.Setup{From: get(a, "from", inap.ParseWritten, inap.Number{}), To: get(a, "to", inap.ParseWritten, inap.Number{})}
	correlationID, peer, id := need(a, "correlationID", octets), get(a, "scf", p.peerName, ""), p.newCall(a)
	return step{hook: true, run: func(p *play) error {
		traced := setup
		traced.Tracer = p.trace
		return p.begin(id, func(handler ssf.Handler) (*ssf.Call, error) {
			return p.node.Assist(peer, correlationID, traced, handler)
		})
	}}
}

// associate begins a call-unrelated association.
func (p *parser) associate(a *arguments) step {
	r := ssf.Registration{
		SCF: get(a, "scf", p.peerName, ""), Key: need(a, "key", serviceKey), From: get(a, "from", inap.ParseWritten, inap.Number{}),
		Component: readComponent(a),
	}
	if read(a, "authentication", octets, &r.AuthenticationInformation) {
		r.Authentication = inap.AuthenticationNTT
	}
	id := p.newCall(a)
	return step{hook: true, run: func(p *play) error {
		traced := r
		traced.Tracer = p.trace
		return p.begin(id, func(handler ssf.Handler) (*ssf.Call, error) { return p.node.Associate(traced, handler) })
	}}
}

// attempt waits for the next call that an SCF makes, and takes it as the file's.
func (p *parser) attempt(a *arguments) step {
	id, after := p.newCall(a), get(a, "after", optional(duration), inap.Optional[time.Duration]{})
	return step{run: func(p *play) error {
		if err := p.await(after, func() bool { return len(p.attempts) > 0 }); err != nil {
			return err
		}
		p.adopt(id, p.attempts[0])
		p.attempts = p.attempts[1:]
		return nil
	}}
}

// begin starts a call whose actions are kept for the file to read.
func (p *play) begin(name string, start func(ssf.Handler) (*ssf.Call, error)) (err error) {
	c := &call{total: &p.pendingActions}
	if c.Call, err = start(func(_ *ssf.Call, action ssf.Action) { c.receive(action) }); err == nil {
		p.adopt(name, c)
	}
	return err
}

func (p *play) adopt(name string, c *call) {
	c.name, p.flow.Calls[c.ID()], p.calls = name, name, append(p.calls, c)
}

// attempted is the handler of the calls that an SCF makes.
func (p *play) attempted(made *ssf.Call, action ssf.Action) {
	c := p.made[made]
	if c == nil {
		c = &call{Call: made, total: &p.pendingActions}
		p.made[made], p.attempts = c, append(p.attempts, c)
	}
	c.receive(action)
}

// call is a call with the actions that the file has not read yet.
type call struct {
	*ssf.Call
	name   string
	unread []ssf.Action
	ended  bool
	// owed counts the unread actions that a file must read, and total those of
	// all its calls.
	owed  int
	total *int
	// The newest requests, which a hook answers by default.
	playing, charging ssf.RequestID
}

func (c *call) receive(action ssf.Action) {
	c.unread = append(c.unread, action)
	c.count(action, 1)
	switch a := action.(type) {
	case ssf.Play:
		c.playing = a.Request
	case ssf.ApplyCharging:
		c.charging = cmp.Or(a.Request, c.charging)
	case ssf.Done:
		c.ended = true
	}
}

// take removes the oldest unread action.
func (c *call) take() ssf.Action {
	action := c.unread[0]
	c.unread[0], c.unread = nil, c.unread[1:]
	c.count(action, -1)
	return action
}

func (c *call) count(action ssf.Action, change int) {
	if mustBeRead(action) {
		c.owed += change
		*c.total += change
	}
}

// mustBeRead holds for every action but notices and the last of all.
func mustBeRead(action ssf.Action) bool {
	_, last := action.(ssf.Done)
	return !last && !isNotice(action)
}

// pending describes the unread actions that must be read.
func (c *call) pending() (all []string) {
	for _, action := range c.unread {
		if mustBeRead(action) {
			all = append(all, see(action).String())
		}
	}
	return all
}

// running describes the call's dialogues and timers.
func (c *call) running() (all []string) {
	snapshot := c.Snapshot()
	for _, a := range snapshot.Associations {
		all = append(all, fmt.Sprintf("a dialogue for service key %d", a.Trigger.Key))
	}
	for _, t := range snapshot.Timers {
		all = append(all, fmt.Sprintf("the timer %v", t.Timer))
	}
	return all
}

// plainCause reads a cause that has no diagnostic.
func plainCause(text string) (inap.CauseIndicators, error) {
	value, err := cause(text)
	return value.Indicators(), err
}
