package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/transport/tcap"
)

// journal prints lines without ever making a call wait: if the reader is too
// slow, it leaves lines out and says so.
type journal struct {
	lines      chan string
	dropped    atomic.Int64
	stop, done chan struct{}
}

func newJournal(w io.Writer) *journal {
	j := &journal{lines: make(chan string, 4096), stop: make(chan struct{}), done: make(chan struct{})}
	go j.drain(bufio.NewWriter(w))
	return j
}

func (j *journal) print(line string) {
	select {
	case j.lines <- line:
	default:
		j.dropped.Add(1)
	}
}

// Write prints one line of a logger's.
func (j *journal) Write(line []byte) (int, error) {
	j.print(strings.TrimSuffix(string(line), "\n"))
	return len(line), nil
}

func (j *journal) drain(w *bufio.Writer) {
	defer close(j.done)
	for stopping := false; !stopping; {
		select {
		case line := <-j.lines:
			fmt.Fprintln(w, line)
		case <-j.stop:
			stopping = true
		}
		for range len(j.lines) {
			fmt.Fprintln(w, <-j.lines)
		}
		if n := j.dropped.Swap(0); n > 0 {
			fmt.Fprintf(w, "(%d lines left out)\n", n)
		}
		_ = w.Flush() // the service matters more than its journal
	}
}

// close gives a reader that has stopped reading a second to resume.
func (j *journal) close() {
	close(j.stop)
	select {
	case <-j.done:
	case <-time.After(time.Second):
	}
}

// dialogueLog prints a line for each dialogue: its first message, and the reply.
type dialogueLog struct {
	out *journal

	mu      sync.Mutex
	waiting map[*scf.Dialogue]opening
}

type opening struct {
	text  string
	timer *time.Timer
}

// replyWait is how long a line waits for the reply.
const replyWait = time.Second

func newDialogueLog(out *journal) *dialogueLog {
	return &dialogueLog{out: out, waiting: map[*scf.Dialogue]opening{}}
}

func (l *dialogueLog) trace(m *scf.Message) {
	now, d := time.Now().Format("15:04:05.000"), m.Dialogue
	switch {
	case d == nil && !m.Sent:
		l.out.print(fmt.Sprintf("%s  %v  refused  %v", now, m.Calling, m))
	case d == nil:
	case m.Sent && m.Type == tcap.Begin:
		l.out.print(fmt.Sprintf("%s  %v  %v  sent %s", now, m.Called, d.Profile(), summarise(m)))
	case m.Sent:
		l.finish(d, m)
	case m.Type == tcap.Begin:
		text := fmt.Sprintf("%s  %v  %v  %s", now, m.Calling, d.Profile(), summarise(m))
		l.mu.Lock()
		defer l.mu.Unlock()
		l.waiting[d] = opening{text, time.AfterFunc(replyWait, func() { l.finish(d, nil) })}
	}
}

func (l *dialogueLog) finish(d *scf.Dialogue, reply *scf.Message) {
	l.mu.Lock()
	o, ok := l.waiting[d]
	delete(l.waiting, d)
	l.mu.Unlock()
	switch {
	case !ok:
	case reply == nil:
		l.out.print(o.text + "  ->  no reply yet")
	default:
		o.timer.Stop()
		l.out.print(o.text + "  ->  " + summarise(reply))
	}
}

func summarise(m *scf.Message) string {
	if len(m.Components) == 0 {
		return m.String()
	}
	parts := make([]string, len(m.Components))
	for i := range m.Components {
		parts[i] = m.Components[i].String()
		switch op := m.Components[i].Argument.(type) {
		case *inap.InitialDP:
			called := cmp.Or(op.CalledPartyNumber.Written(), op.DialledDigits.Written())
			parts[i] += fmt.Sprintf(" key=%d from=%v to=%s", op.ServiceKey, op.CallingPartyNumber.Written(), called)
		case *inap.Connect:
			for _, to := range op.DestinationRoutingAddress {
				parts[i] += " " + to.Written()
			}
		}
	}
	return m.Type.String() + ": " + strings.Join(parts, "; ")
}
