//go:build interop

package ssf_test

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/inap"
	"github.com/gossf/gossf/internal/fixtures/sctpvm"
	"github.com/gossf/gossf/scf"
	"github.com/gossf/gossf/ssf"
	"github.com/gossf/gossf/ssf/ssftest"
	"github.com/gossf/gossf/transport/m3ua"
	"github.com/gossf/gossf/transport/mtp3"
	"github.com/gossf/gossf/transport/sccp"
)

// A node and its SCF each have an association to two osmo-stp processes, and the
// node knows the SCF only by a global title. osmo-stp does M3UA's work, and routes
// on the DPC. It translates no title, so there are two ways to stand in for that:
//
//   - aliased: the point code that the node sends to is an alias of the SCF's, in
//     osmo-stp's own routing table. Nothing of ours relays.
//   - translated: that point code is our [sctpvm.STP.Translate], behind each STP.
//     The reply then comes from a point code that the node has never heard of.
func TestInteropEitherSTPIsKilledInTraffic(t *testing.T) {
	sctpvm.Run(t, sctpvm.Needs{Programs: []string{"osmo-stp"}}, func() {
		for _, way := range []string{"aliased", "translated"} {
			for _, codes := range [][2]mtp3.PointCode{{21, 22}, {20, 20}} {
				t.Run(fmt.Sprintf("%s at %d and %d", way, codes[0], codes[1]), func(t *testing.T) {
					p := newPair(t, codes, way == "translated")
					p.place()
					p.kill(0, false)
					p.restart(0)
					p.kill(1, way == "aliased") // a hang takes long, so two will do
					p.hangUp()
				})
			}
		}
	})
}

const scfTitle = "8131"

// pair is that network, with its calls. Its methods run on the test's goroutine.
type pair struct {
	t             *testing.T
	codes         [2]mtp3.PointCode // what the node sends to, at each STP
	stps          [2]*sctpvm.STP
	link, scfLink *m3ua.Link
	node          *ssf.Node
	server        *scf.Server
	calls         []*meteredCall
	books         reportBook
	lost          []int // the reports that died with an STP
}

type meteredCall struct {
	*ssf.Call
	request ssf.RequestID
	actions chan ssf.Action
}

// reportBook follows each report, by its number.
type reportBook struct {
	mu      sync.Mutex
	reports []reportRecord
}

type reportRecord struct {
	// first is the label with which the link was first given it.
	first mtp3.Packet
	heard int
}

const reportMark, reportDigits = "report ", 6

// in returns the record of the report that some octets hold, or nil. The lock is held.
func (b *reportBook) in(octets []byte) *reportRecord {
	_, rest, found := bytes.Cut(octets, []byte(reportMark))
	if !found {
		return nil
	}
	n, _ := strconv.Atoi(string(rest[:reportDigits]))
	return &b.reports[n]
}

func (b *reportBook) read() []reportRecord {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.reports)
}

// Receive is the SCF: a prepaid service that notes what it hears.
func (b *reportBook) Receive(d *scf.Dialogue, m *scf.Message) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, c := range m.Components {
		switch op := c.Argument.(type) {
		case *inap.InitialDP:
			_ = d.Send(ssftest.Arm(ssftest.Notify(inap.ODisconnect, 1)), grant, ssftest.Connect(office)) // or the call fails
		case *inap.ApplyChargingReport:
			b.in([]byte(op.CallResult)).heard++
		}
	}
}

// bookedLink is the node's link, which it watches and does not change.
type bookedLink struct {
	*m3ua.Link
	books *reportBook
}

func (l bookedLink) Send(p mtp3.Packet) error {
	l.books.mu.Lock()
	defer l.books.mu.Unlock()
	err := l.Link.Send(p)
	if r := l.books.in(p.Data); err == nil && r != nil && r.first.DPC == 0 {
		r.first = mtp3.Packet{DPC: p.DPC, SLS: p.SLS}
	}
	return err
}

func newPair(t *testing.T, codes [2]mtp3.PointCode, translated bool) *pair {
	p := &pair{t: t, codes: codes}
	config := ssf.Config{Profile: inap.ETSICS1, Capabilities: ssf.CanApplyCharging, Triggers: freephone, Logger: quiet}
	config.OnUnreported = func(_ ssf.CallID, lost ssf.Unreported) { t.Errorf("unreported: %+v", lost) }
	var servers []ssf.Server
	for i, pc := range codes {
		peers := []sctpvm.AS{{PointCode: 1}, {PointCode: 2, Aliases: []mtp3.PointCode{pc}}}
		if translated {
			peers = []sctpvm.AS{{PointCode: 1}, {PointCode: 2}, {PointCode: pc}}
		}
		p.stps[i] = sctpvm.Config{PointCode: mtp3.PointCode(11 + i), Servers: peers}.Start(t)
		if translated {
			p.stps[i].Translate(pc, map[string]mtp3.PointCode{scfTitle: 2})
		}
		servers = append(servers, ssf.Server{Address: sccp.Address{PointCode: pc, SSN: 241, RouteOnGT: true, GlobalTitle: sccp.GlobalTitle{
			Indicator: sccp.TitleFull, NumberingPlan: 1, Nature: 4, Digits: scfTitle,
		}}})
	}
	p.link = p.dial(1, func(i int) string {
		if codes[0] == codes[1] {
			return ""
		}
		return fmt.Sprint("&dpc=", codes[i])
	})
	p.scfLink = p.dial(2, func(int) string { return "" })

	var err error
	p.server, err = scf.New(scf.Config{Link: p.scfLink, Manual: true, Service: &p.books, Profiles: []*inap.Profile{inap.ETSICS1}})
	require.NoError(t, err)
	t.Cleanup(func() { _ = p.server.Close() })
	config.Link, config.SCFs = bookedLink{p.link, &p.books}, withServers(slices.Compact(servers)...).SCFs
	p.node, err = ssf.New(config)
	require.NoError(t, err)
	t.Cleanup(func() { _ = p.node.Close() })
	p.await("the associations", func() bool {
		return active(p.link, 0) && active(p.link, 1) && active(p.scfLink, 0) && active(p.scfLink, 1)
	})
	return p
}

// dial returns a link whose associations share the load, and are named 0 and 1.
func (p *pair) dial(pc mtp3.PointCode, more func(stp int) string) *m3ua.Link {
	// With no heartbeat, it is for the test to end an STP that hangs.
	config := m3ua.Config{Heartbeat: -1, MaxBackoff: 200 * time.Millisecond}
	for i, stp := range p.stps {
		one, err := m3ua.ParseURL(fmt.Sprint(stp.URL(pc, 0), "&name=", i, more(i)))
		require.NoError(p.t, err)
		config.Endpoints, config.AuditInterval = append(config.Endpoints, one.Endpoints...), one.AuditInterval
	}
	link, err := m3ua.Dial(config)
	require.NoError(p.t, err)
	return link
}

func active(link *m3ua.Link, stp int) bool {
	return link.Stats().Associations[stp].State == m3ua.ASPActive
}

// await keeps the reports coming until done.
func (p *pair) await(what string, done func() bool) {
	p.t.Helper()
	tick := time.NewTicker(3 * time.Millisecond)
	defer tick.Stop()
	for ctx := bounded(p.t); !done(); {
		require.NoError(p.t, ctx.Err(), "waiting for %s", what)
		if <-tick.C; len(p.calls) > 0 {
			p.report(p.calls[p.made()%len(p.calls)], false)
		}
	}
}

func (p *pair) made() int { return len(p.books.reports) } // only this goroutine appends

func (p *pair) report(c *meteredCall, final bool) {
	result := fmt.Sprintf("%s%0*d", reportMark, reportDigits, p.made())
	p.books.mu.Lock()
	p.books.reports = append(p.books.reports, reportRecord{})
	p.books.mu.Unlock()
	require.NoError(p.t, c.ChargingReport(c.request, inap.Octets(result), final))
}

// run makes some more reports.
func (p *pair) run() {
	enough := p.made() + 200
	p.await("reports", func() bool { return p.made() >= enough })
}

// next takes a call's next action, which must be an A. So an Unreported or a
// ServiceLost fails the test.
func next[A ssf.Action](t *testing.T, c *meteredCall) A {
	t.Helper()
	action := receive(t, c.actions)
	a, ok := action.(A)
	require.True(t, ok, "want %T, got %#v", a, action)
	return a
}

// place adds calls, which are answered and stay up.
func (p *pair) place() {
	for range 16 {
		c := &meteredCall{actions: make(chan ssf.Action, 1024)}
		c.Call = p.node.Originate(freeCall, func(_ *ssf.Call, a ssf.Action) { c.actions <- a })
		c.request = next[ssf.ApplyCharging](p.t, c).Request
		_, err := c.Answered(next[ssf.Route](p.t, c).Leg)
		require.NoError(p.t, err)
		p.calls = append(p.calls, c)
	}
}

// via is the STP that a report was first sent to, if both were up. The SLS picks
// it when they share a point code.
func (p *pair) via(r reportRecord) int {
	if p.codes[0] == p.codes[1] {
		return int(r.first.SLS % 2)
	}
	return slices.Index(p.codes[:], r.first.DPC)
}

// kill ends an STP in traffic, and accounts for every report. One that hangs first
// leaves reports both in the sockets and in the link's queue.
func (p *pair) kill(stp int, hangs bool) {
	t, before := p.t, p.link.Stats()
	p.run()
	began := p.made()
	p.run()
	if hangs {
		p.stps[stp].Freeze()
		p.await("a queue", func() bool {
			for range 4 { // the sockets hold many
				p.report(p.calls[p.made()%len(p.calls)], false)
			}
			return p.link.Stats().Associations[stp].Queued > 4096
		})
	}
	var killer sync.WaitGroup
	killer.Go(p.stps[stp].Stop)
	p.await("the news", func() bool { return !active(p.link, stp) })
	knew := p.made()
	killer.Wait()
	p.await("the SCF's link", func() bool { return !active(p.scfLink, stp) })
	p.place()
	p.run()

	// An association writes in order, so what it never wrote is the last that it
	// was given. One report may have gone to the mate before we saw the news.
	after := p.link.Stats()
	unwritten := int(after.ChangedOver + after.Retrieved - before.ChangedOver - before.Retrieved)
	var given []int
	for n, r := range p.books.read()[:knew] {
		if n >= began && p.via(r) == stp {
			given = append(given, n)
		}
	}
	written := given[:max(len(given)-unwritten, 0)]
	unheard := p.awaitReports(written)
	p.lost = append(p.lost, unheard...)
	t.Logf("STP %d: of %d reports, %d were for it; %d died with it, and %d were taken back from its queue",
		stp, p.made()-began, len(given), len(unheard), unwritten)
	assert.NotEmpty(t, written, "it was in use")
	assert.Zero(t, after.Lost)
	if hangs {
		assert.Positive(t, unwritten)
		assert.NotEmpty(t, unheard)
	}
}

// awaitReports waits until the SCF has heard every report, but for those lost
// before and those excused. It returns the latter that it has not heard.
func (p *pair) awaitReports(excused []int) (unheard []int) {
	p.t.Helper()
	require.EventuallyWithT(p.t, func(c *assert.CollectT) {
		var missing []int
		unheard = nil
		for n, r := range p.books.read() {
			switch {
			case r.heard > 0, slices.Contains(p.lost, n):
			case slices.Contains(excused, n):
				unheard = append(unheard, n)
			default:
				missing = append(missing, n)
			}
		}
		assert.Empty(c, missing, "of %d reports", p.made())
	}, patience/4, 50*time.Millisecond)
	return unheard
}

// restart brings an STP back as an operator would. osmo-stp discards what it has
// no way for, so the node's association stays blocked until the others are up.
func (p *pair) restart(stp int) {
	name := strconv.Itoa(stp)
	require.NoError(p.t, p.link.Block(name))
	p.stps[stp].Start()
	p.await("the STP's other peers", func() bool { return active(p.scfLink, stp) && p.stps[stp].Translating() })
	require.NoError(p.t, p.link.Unblock(name))
	p.await("the association", func() bool { return active(p.link, stp) })
	p.run()
	p.awaitReports(nil)
}

// hangUp ends every call with its final report.
func (p *pair) hangUp() {
	for _, c := range p.calls {
		require.NoError(p.t, c.Released(1, inap.CauseNormalClearing))
		next[ssf.Release](p.t, c)
		next[ssf.ReportCharging](p.t, c)
		p.report(c, true)
		next[ssf.Done](p.t, c)
	}
	p.calls = nil
	p.awaitReports(nil)
	p.await("the SCF's dialogues to end", func() bool { return p.server.Stats().Open == 0 })
	for n, r := range p.books.read() {
		assert.LessOrEqual(p.t, r.heard, 1, "report %d", n)
	}
	assert.Zero(p.t, p.server.Stats().Refused)
	assert.Zero(p.t, p.node.Stats().OpenDialogues)
}
