package scenario

import (
	"errors"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/input"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/tcap"
)

// SCFConfig returns the configuration, all but its Link, of a server that plays the
// file's SCF for any SSF. Each new dialogue follows the first of the file's
// whose begin it matches. One that departs from the file is logged and aborted.
func (s *Scenario) SCFConfig() (scf.Config, error) {
	service := &script{name: s.Name}
	byDialogue, delay := map[int][]cue{}, time.Duration(0)
	for _, step := range s.steps {
		switch delay += step.wait; {
		case step.message != nil:
			byDialogue[step.message.dialogue] = append(byDialogue[step.message.dialogue], cue{step.message, step.line, delay})
			delay = 0
		case step.hook:
			delay = 0 // that wait was the switch's
		}
	}
	for i := range len(byDialogue) {
		if cues := byDialogue[i]; cues[0].matches != nil {
			service.dialogues = append(service.dialogues, cues)
		}
	}
	if len(service.dialogues) == 0 {
		return scf.Config{}, input.InFile(s.Name, errors.New(`the file has no "ssf begin" line, so the SCF has nothing to answer`))
	}
	config := ssftest.Facing(s.config)
	config.Service, config.Manual = service, true
	return config, nil
}

// cue is a message of a script, with the wait that comes just before it.
type cue struct {
	*message
	line  int
	delay time.Duration
}

type script struct {
	name      string
	dialogues [][]cue
}

// Receive implements [scf.Service].
func (s *script) Receive(d *scf.Dialogue, m *scf.Message) {
	i := slices.IndexFunc(s.dialogues, func(cues []cue) bool { return cues[0].matches(m) })
	p := &performance{script: s, conversation: conversation{Dialogue: d}, cues: s.dialogues[max(i, 0)]}
	d.HandOver(p)
	p.Receive(d, m)
}

// performance is a script at work on one dialogue.
type performance struct {
	*script
	mu sync.Mutex
	conversation
	cues []cue
}

// Receive implements [scf.Service].
func (p *performance) Receive(d *scf.Dialogue, m *scf.Message) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch {
	case len(p.cues) == 0:
		d.Automate(scf.Silent, m)
	case p.cues[0].matches != nil && p.cues[0].matches(m):
		p.heard(m)
		p.cues = p.cues[1:]
		p.proceed()
	case !routine(m):
		p.giveUp(errors.New("got " + describeMessage(m, d.Profile())))
	}
}

// routine reports whether m only shows that the dialogue is alive.
func routine(m *scf.Message) bool {
	return m.Type == tcap.Continue && !slices.ContainsFunc(m.Components, func(c scf.Component) bool { return c.Operation != inap.OpActivityTest })
}

// proceed sends the SCF's messages, up to the SSF's next.
func (p *performance) proceed() {
	for len(p.cues) > 0 && p.cues[0].send != nil {
		if delay := p.cues[0].delay; delay > 0 {
			p.Clock().AfterFunc(delay, func() {
				p.mu.Lock()
				defer p.mu.Unlock()
				if len(p.cues) > 0 {
					p.sendNext()
					p.proceed()
				}
			})
			return
		}
		p.sendNext()
	}
}

func (p *performance) sendNext() {
	if err := p.cues[0].send(&p.conversation); err != nil {
		p.giveUp(err)
		return
	}
	p.cues = p.cues[1:]
}

func (p *performance) giveUp(reason error) {
	p.Logger().Warn("a dialogue has departed from the script", slog.Any("error", input.InFile(p.name, input.Errorf(p.cues[0].line, "%w", reason))))
	p.cues = nil
	_ = p.Abort() // it may have ended already
}
