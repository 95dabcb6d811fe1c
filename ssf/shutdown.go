package ssf

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/gossf/gossf/dp"
)

// Shutdown drains the node, and then closes it. New triggers get their failure
// treatment at once, while open dialogues run on until they end or ctx does. The
// error tells how many had to be aborted, and how many of their SCFs were not told.
func (n *Node) Shutdown(ctx context.Context) error {
	n.endFilters()
	n.stopping.Store(true)
	n.wake()
	err := n.wait(ctx, func() bool { return n.dialogues.Len() == 0 })
	if err != nil {
		err = fmt.Errorf("ssf: %d dialogues did not end: %w", n.dialogues.Len(), err)
	}
	if err = errors.Join(err, n.Close()); n.counters.untold.Load() > 0 {
		err = errors.Join(err, fmt.Errorf("ssf: the last message of %d dialogues could not be sent", n.counters.untold.Load()))
	}
	return err
}

// Close aborts every dialogue, and closes the link. Suspended calls get their
// failure treatment, and the others a [ServiceLost]; their hooks go on working.
// Reports that still wait go back to the host.
//
// Close takes as long as the link needs for the aborts, while the peer keeps
// reading them. It does not wait for handlers.
func (n *Node) Close() (err error) {
	n.closeOnce.Do(func() {
		n.endFilters()
		n.stopping.Store(true)
		n.aborting.Store(true)
		n.auditor.stop()
		n.wake()
		for _, s := range n.scfs {
			n.change(s.controls, func(*dp.Controls) { s.controls.stopTimer() })
		}
		open := n.dialogues.Len()
		n.dialogues.Each(func(d *dialogue) { d.call.shutDown(d) })
		n.drainOutbox(open)
		n.closing.Store(true)
		n.outbox.sweep()
		if untold := n.counters.untold.Load(); untold > 0 {
			n.log.always(slog.LevelWarn, "the node has closed without telling the SCF of every dialogue", slog.Uint64("dialogues", untold))
		}
		err = n.endpoint.Close()
	})
	return err
}

// endFilters reports what the service filters have counted, while a dialogue can
// still open.
func (n *Node) endFilters() {
	for _, name := range slices.Sorted(maps.Keys(n.scfs)) {
		var due []dp.Report
		n.change(n.scfs[name].controls, func(c *dp.Controls) {
			c.EndFilters()
			due = c.Reports()
		})
		for _, report := range due {
			n.sendReport(report, time.Time{})
		}
	}
}

// shutDown aborts a dialogue.
func (c *Call) shutDown(d *dialogue) {
	w := c.enter()
	defer c.leave(w)
	c.fail(w, d.association, FaultShutdown, Reason{})
}

// drainOutbox feeds a full link the last messages of so many dialogues. It gives
// up when the link has taken none for Tssf, and sooner if it has taken none at
// all. That is real time, whatever the node's clock: the link's peer lives in it.
func (n *Node) drainOutbox(left int) {
	const pause = 10 * time.Millisecond
	for giveUpAt := time.Now().Add(retryInterval); time.Now().Before(giveUpAt); time.Sleep(pause) {
		n.outbox.blocked.Store(false)
		if n.outbox.sweep(); !n.outbox.blocked.Load() {
			return
		}
		if open := n.dialogues.Len(); open < left {
			left, giveUpAt = open, time.Now().Add(n.config.Timers.Tssf)
		}
	}
}
