package m3ua

import (
	"bytes"
	"io"
	"log/slog"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

func TestReconnection(t *testing.T) {
	virtual(t, "backs off from a peer that never comes up, and logs it once", func(t *testing.T) {
		var log bytes.Buffer
		r := dialled(t, Config{Logger: slog.New(slog.NewTextHandler(&log, nil))})
		pass(time.Minute)
		require.NoError(t, r.Close())
		want := 100 * time.Millisecond
		require.Greater(t, len(r.attempts), 12)
		for i := range r.attempts[1:] {
			require.InDelta(t, want*7/8, r.attempts[i+1].Sub(r.attempts[i]), float64(want/8))
			want = min(2*want, 5*time.Second)
		}
		require.ErrorIs(t, r.Stats().Associations[0].LastError, errRefused)
		require.Equal(t, 1, strings.Count(log.String(), "connection refused"))
		r.told()
	})

	virtual(t, "is quick only after an association that lasted", func(t *testing.T) {
		r := dialled(t, noBeat)
		gap := func(lasting time.Duration) time.Duration {
			p := r.connect(0).grant("")
			pass(lasting)
			p.hangUp()
			began := time.Now()
			r.connect(0).hangUp()
			return time.Since(began)
		}
		pass(time.Minute)
		require.Greater(t, gap(time.Second), 3*time.Second)
		require.LessOrEqual(t, gap(time.Minute), 100*time.Millisecond)
		r.told("resume all", "pause all", "resume all", "pause all")
	})
}

func TestHeartbeat(t *testing.T) {
	virtual(t, "4.3.4.6 echoes the data", func(t *testing.T) {
		_, p := activeASP(t, noBeat)
		p.send(beat+" 00090007 01020300", beat)
		p.expect(beatAck+" 00090007 01020300", beatAck)
	})

	virtual(t, "3.5.6 echoes every parameter", func(t *testing.T) {
		_, p := activeASP(t, noBeat)
		const parameters = " 00040006 68690000 00090005 01000000 7f000008 00000001"
		p.send(beat + parameters)
		p.expect(beatAck + parameters)
	})

	virtual(t, "4.3.4.6 notices a silent peer after 2 T(beat)", func(t *testing.T) {
		r, p := activeASP(t, Config{Heartbeat: time.Second})
		for range 5 {
			p.expectAfter(time.Second, beat)
			p.send(data(2, 1, 0)) // any message will do
		}
		r.drainHeard()
		p.expectAfter(time.Second, beat)
		pass(time.Second - time.Millisecond)
		r.told()
		pass(2 * time.Millisecond)
		r.told("pause all")
		require.ErrorContains(t, r.Stats().Associations[0].LastError, "silent for 2s")
	})

	for name, c := range map[string]struct {
		last    string
		allowed time.Duration
	}{"has": {beatAck, 10 * time.Second}, "has never": {ntfyActive, time.Minute}} {
		virtual(t, "by default, with a peer that "+name+" answered", func(t *testing.T) {
			r, p := activeASP(t, Config{})
			p.expectAfter(5*time.Second, beat)
			p.send(c.last)
			began := time.Now()
			_ = p.conn.SetReadDeadline(time.Time{})
			_, _ = io.Copy(io.Discard, p.conn)
			require.Equal(t, c.allowed, time.Since(began))
			r.told("pause all")
		})
	}

	virtual(t, "a slow user is not a silent peer", func(t *testing.T) {
		r, p := activeASP(t, Config{Heartbeat: time.Second})
		r.onReceive = func(mtp3.Packet) { time.Sleep(5 * time.Second) }
		p.send(data(2, 1, 0))
		for range 6 {
			p.expectAfter(time.Second, beat)
		}
		r.told("data 2>1 sls 0 aa")
	})
}

// fill sends packets that take 1 KiB each until one is refused.
func fill(r *rig, priority mtp3.Priority) (sent int) {
	p := mtp3.Packet{DPC: 2, Priority: priority, Data: make([]byte, 1000)}
	for ; r.Send(p) == nil; sent++ {
		pass(0)
	}
	require.ErrorIs(r.t, r.Send(p), mtp3.ErrQueueFull)
	return sent
}

func TestPeerThatStopsReading(t *testing.T) {
	virtual(t, "low priorities are refused first, and then it is dropped", func(t *testing.T) {
		r, p := activeASP(t, Config{QueueLimit: 80 << 10, Heartbeat: -1})
		require.Equal(t, []int{50, 10, 10, 10}, []int{fill(r, 0), fill(r, 1), fill(r, 2), fill(r, 3)})
		r.told("level 1 all", "level 2 all", "level 3 all")
		require.Equal(t, mtp3.Status{Available: true, Congestion: 3}, r.Status(2))

		big := beat + " 00091004" + strings.Repeat("00", 0x1000)
		p.send(slices.Repeat([]string{big}, 100)...)
		require.Less(t, r.Stats().Associations[0].Queued, 80<<10+managementRoom+MaxMessage)

		pass(10 * time.Second)
		r.told("level 0 all", "pause all")
		stats := r.Stats()
		require.ErrorIs(t, stats.Associations[0].LastError, errNotReading)
		require.EqualValues(t, 80, stats.Lost)
	})

	virtual(t, "congestion abates when it reads again", func(t *testing.T) {
		r, p := activeASP(t, Config{QueueLimit: 800 << 10, Heartbeat: -1})
		sent := fill(r, 0)
		r.drainHeard()
		for range sent {
			_, err := p.read(time.Millisecond)
			require.NoError(t, err)
		}
		r.told("level 2 all", "level 1 all", "level 0 all")
	})

	virtual(t, "it congests no other ASP of a listener", func(t *testing.T) {
		r := listening(t, Config{QueueLimit: 80 << 10})
		r.connect(0).activate().send(data(2, 9, 0))
		r.connect(0).activate().send(data(3, 9, 0))
		r.drainHeard()
		fill(r, 0)
		r.told("level 1 2", "level 2 2", "level 3 2")
		require.Equal(t, mtp3.Status{Available: true}, r.Status(3))
	})
}

func twoGateways(t *testing.T, c Config) (r *rig, a, b *peer) {
	c.Endpoints = make([]Endpoint, 2)
	r = dialled(t, c)
	mode := map[TrafficMode]string{Override: override}[c.TrafficMode]
	a, b = r.connect(0).grant(mode), r.connect(1).grant(mode)
	r.told("resume all")
	return r, a, b
}

func TestSeveralAssociations(t *testing.T) {
	virtual(t, "share by SLS, and take over what is queued", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		for sls := range mtp3.SLS(4) {
			r.sends(pkt(1, 2, sls))
		}
		a.expect(data(1, 2, 0), data(1, 2, 2))
		b.expect(data(1, 2, 1), data(1, 2, 3))

		r.sends(pkt(1, 10, 0))
		pass(0) // that one is being written, but none of it has gone
		r.sends(pkt(1, 11, 0))
		r.sends(pkt(1, 12, 0))
		a.hangUp()
		r.sends(pkt(1, 13, 0))
		b.expect(data(1, 10, 0), data(1, 11, 0), data(1, 12, 0), data(1, 13, 0))
		r.told()
	})

	virtual(t, "traffic that returns does not overtake", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		a.hangUp()
		a = r.connect(0)
		r.sends(pkt(1, 10, 0))
		b.expect(data(1, 10, 0))
		a.grant("")
		r.sends(pkt(1, 11, 0))
		a.expectAfter(500*time.Millisecond, data(1, 11, 0))
	})

	virtual(t, "traffic that leaves a restricted route does not overtake", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		r.sends(pkt(1, 2, 0))
		a.expect(data(1, 2, 0))
		a.send(drst + apc(2))
		r.sends(pkt(1, 2, 0))
		b.expectAfter(500*time.Millisecond, data(1, 2, 0))
	})

	virtual(t, "a destination that no other reached holds nothing back", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		a.send(duna + apc(3))
		b.send(duna + apc(3))
		r.sends(pkt(1, 2, 1))
		b.expect(data(1, 2, 1))
		a.send(dava + apc(3))
		r.sends(pkt(1, 2, 0))
		a.expect(data(1, 2, 0))
	})

	virtual(t, "a run of DAVA does not prolong the hold", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		a.send(duna + apc(3, 4))
		r.sends(pkt(1, 2, 1))
		b.expect(data(1, 2, 1))
		a.send(dava + apc(3))
		r.sends(pkt(1, 2, 0))
		pass(400 * time.Millisecond)
		a.send(dava + apc(4))
		a.expectAfter(100*time.Millisecond, data(1, 2, 0))
	})

	virtual(t, "with override, the first is used", func(t *testing.T) {
		r, a, b := twoGateways(t, Config{TrafficMode: Override})
		r.sends(pkt(1, 2, 1))
		a.expect(data(1, 2, 1))
		a.send(ntfyAlternate)
		r.sends(pkt(1, 2, 0))
		b.expect(data(1, 2, 0))
		r.told()
	})
}

func TestBadInput(t *testing.T) {
	virtual(t, "gets its ERR, and the link stays up", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		var sent uint64
		for _, c := range malformed {
			b := unhex(c.hex)
			if len(b)%4 != 0 || lengthOf(b) != int64(len(b)) {
				continue // TCP cannot deliver it
			}
			p.write(b)
			if sent++; typeOf(b) != msgERR {
				p.expect(refusal(c.code, b))
			}
		}
		header := unhex("01000101 00002004")
		p.write(append(header, make([]byte, 0x2004-8)...))
		p.expect(refusal(0x07, header))
		p.send(data(2, 1, 0))
		r.told("data 2>1 sls 0 aa")
		require.Equal(t, sent, r.Stats().Malformed)
		require.EqualValues(t, 1, r.Stats().Oversized)
		require.ErrorIs(t, r.Send(mtp3.Packet{Data: make([]byte, MaxData+1)}), ErrTooLong)
	})

	virtual(t, "that loses the framing ends the association", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.write([]byte("SSH-2.0-"))
		p.expect(refusal(0x07, []byte("SSH-2.0-")))
		p.expectClosed()
		r.connect(0).grant("")
		r.told("pause all", "resume all")
	})

	virtual(t, "does not flood the log, or hide a change of state", func(t *testing.T) {
		var log bytes.Buffer
		r, p := activeASP(t, Config{Heartbeat: -1, Logger: slog.New(slog.NewTextHandler(&log, nil))})
		for range 1000 {
			p.refuses("0101", 0x16)
		}
		p.send(ntfyAlternate)
		pass(logWindow)
		p.refuses("0101", 0x16)
		require.NoError(t, r.Close())
		require.Equal(t, logBurst+1, strings.Count(log.String(), "DATA has no Protocol Data"))
		require.Contains(t, log.String(), "suppressed=980")
		require.Equal(t, 2, strings.Count(log.String(), "ASP-INACTIVE"))
	})
}

func TestClose(t *testing.T) {
	virtual(t, "sends what is queued, and then ASP Down", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		r.sends(pkt(1, 2, 0))
		r.sends(pkt(1, 2, 1))
		go func() { _ = r.Close() }()
		p.expect(data(1, 2, 0), data(1, 2, 1), aspDown)
		p.expectClosed()
		require.ErrorIs(t, r.Send(pkt(1, 2, 0)), mtp3.ErrClosed)
		require.ErrorIs(t, r.Start(r), mtp3.ErrClosed)
		require.False(t, r.Status(2).Available)
		r.told()
	})

	virtual(t, "does not wait long for a peer that is not reading", func(t *testing.T) {
		r, _ := activeASP(t, noBeat)
		a := r.slots[0]
		require.Error(t, r.Start(r))
		began := time.Now()
		require.NoError(t, r.Close())
		require.Equal(t, 500*time.Millisecond, time.Since(began))
		require.ErrorIs(t, a.err, os.ErrDeadlineExceeded)
	})
}
