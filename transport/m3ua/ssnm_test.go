package m3ua

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

func TestNetworkManagement(t *testing.T) {
	virtual(t, "4.5.3 an unavailable destination is audited until it returns", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.send(duna+apc(3, 2), duna+apc(2))
		r.told("pause 2", "pause 3")
		require.ErrorIs(t, r.Send(pkt(1, 2, 0)), mtp3.ErrUnavailable)
		require.True(t, r.Status(4).Available)
		p.expectAfter(10*time.Second, daud+apc(2, 3))
		p.send(dava + apc(2))
		p.expectAfter(10*time.Second, daud+apc(3))
		p.send(dava + apc(3))
		r.told("resume 2", "resume 3")
		p.quiet(time.Hour)
	})

	virtual(t, "the audit can be turned off", func(t *testing.T) {
		r, p := activeASP(t, Config{Heartbeat: -1, AuditInterval: -1})
		p.send(duna + apc(2))
		p.quiet(time.Hour)
		r.told("pause 2")
	})

	virtual(t, "3.4.1 masks", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.send(duna+apc(0x0300000d), dava+apc(9))
		r.told("pause 8/3", "resume 9")
		for pc, want := range map[mtp3.PointCode]bool{7: true, 8: false, 9: true, 15: false, 16: true} {
			require.Equal(t, want, r.Status(pc).Available, pc)
		}
		p.send(duna+apc(0x03000008), dava+apc(0xff000000))
		r.told("pause 9", "resume 8/3")
	})

	virtual(t, "4.5.1 DUNA may come before ASP Active Ack", func(t *testing.T) {
		r := dialled(t, noBeat)
		p := r.connect(0)
		p.send(aspUpAck, duna+apc(2), aspActiveAck)
		r.told("resume all", "pause 2")
		p.hangUp()
		r.connect(0).grant("")
		r.told("pause all", "resume all")
		require.True(t, r.Status(2).Available)
	})

	for name, leave := range map[string]string{"overridden": ntfyAlternate, "made inactive": aspInactiveAck} {
		virtual(t, "4.6 an ASP that was "+name+" may have missed a DAVA", func(t *testing.T) {
			r, p := activeASP(t, Config{Heartbeat: -1, AuditInterval: -1})
			p.send(duna+apc(2), leave, ntfyPending, duna+apc(3), aspActiveAck)
			require.True(t, r.Status(2).Available)
			require.False(t, r.Status(3).Available)
		})
	}

	virtual(t, "congestion is audited, and decays unless it is reported again", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.send(scon + apc(2) + level(2))
		require.Equal(t, mtp3.Status{Available: true, Congestion: 2}, r.Status(2))
		for range 3 {
			p.expectAfter(2*time.Second, daud+apc(2))
			p.send(scon+apc(2)+level(2), dava+apc(2))
		}
		p.expectAfter(2*time.Second, daud+apc(2))
		r.told("level 2 2")
		p.expectAfter(2*time.Second, daud+apc(2))
		r.told("level 1 2")
		p.quiet(time.Hour)
		r.told("level 0 2")
		require.False(t, r.slots[0].destinations.decayTimer.running())
	})

	virtual(t, "3.4.4 congestion levels", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.send(scon+apc(2), scon+apc(2)+level(9), scon+apc(2)+level(0), scon+apc(2), duna+apc(2))
		r.told("level 1 2", "level 3 2", "level 0 2", "level 1 2", "level 0 2", "pause 2")
	})

	virtual(t, "3.4.5 DUPU names its user part, and stops no traffic", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.send(dupu+apc(2)+" 02040008 00020005", dupu+apc(3)+" 02040008 00020003")
		p.refuses(dupu+apc(0x01000004)+" 02040008 00020003", 0x11)
		p.refuses(dupu+apc(4)+" 02040008 00020103", 0x11)
		r.told("no user 5 2", "no SCCP 3")
		require.Equal(t, mtp3.Status{Available: true}, r.Status(2))
		r.sends(pkt(1, 2, 0))
		r.sends(mtp3.Packet{OPC: 1, DPC: 3, Service: mtp3.ISUP})
		p.expect(data(1, 2, 0), "0101 02100010 00000001 00000003 05000000")
	})

	virtual(t, "3.3.1 DATA reaches the user whatever its service indicator", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		var got, want []mtp3.ServiceIndicator
		r.onReceive = func(p mtp3.Packet) { got = append(got, p.Service) }
		for service := range mtp3.ServiceIndicator(16) {
			want = append(want, service)
			p.send(fmt.Sprintf("0101 02100010 00000002 00000001 %02x000000", service))
		}
		require.Equal(t, want, got)
	})

	virtual(t, "point codes have 24 bits", func(t *testing.T) {
		r := dialled(t, Config{Heartbeat: -1, Endpoints: keyed(RoutingKey{1, 0x0102}, RoutingKey{2, 0xfe0102})})
		p := r.connect(0).grant(rc(1, 2))
		p.send(data(0xffffff, 0xfe0102, 0), duna+apc(0x08fd0300), dava+apc(0xfd0304), scon+apc(0x10fc0000)+level(1))
		r.told("resume all", "data 16777215>16646402 sls 0 aa", "pause 16581376/8", "resume 16581380", "level 1 16515072/16")
		for pc, want := range map[mtp3.PointCode]bool{0xfd03ff: false, 0xfd0304: true, 0xfd0400: true, 0x0003ff: true} {
			require.Equal(t, want, r.Status(pc).Available, "%x", pc)
		}
		r.sends(pkt(0xfe0102, 0xffffff, 255))
		p.expect(data(0xfe0102, 0xffffff, 255, rc(2)))
		p.expectAfter(decayInterval, daud+rc(1)+apc(0x10fc0000))
	})

	virtual(t, "Q.764 2.10.2 SCON without a level moves by steps", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		for _, want := range []mtp3.CongestionLevel{1, 2, 3, 3} {
			pass(300 * time.Millisecond)
			p.send(scon+apc(2), scon+apc(2)) // the second is within T29
			require.Equal(t, want, r.Status(2).Congestion)
		}
		r.told("level 1 2", "level 2 2", "level 3 2")
		for want := 2; want >= 0; want-- {
			began := time.Now()
			for int(r.Status(2).Congestion) > want {
				p.quiet(100 * time.Millisecond) // and no DAUD
			}
			r.told(fmt.Sprintf("level %d 2", want))
			require.InDelta(t, 7500*time.Millisecond, time.Since(began), float64(2500*time.Millisecond), "T30")
		}
		require.Empty(t, r.slots[0].destinations.congestion.entries)
	})

	virtual(t, "a masked DUNA looks only at what it covers", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		for i := range uint32(3000) {
			p.send(duna + apc(0x03000000|i<<4))
		}
		require.Len(t, r.drainHeard(), 3000)
		r.Link.mu.Lock()
		defer r.Link.mu.Unlock()
		r.changed(affected(0x05000000))
		require.Equal(t, []prefix{{0, 5}, {0, 3}, {16, 3}}, r.suspects())
	})

	virtual(t, "4.5.2.2 two gateways' reports merge", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		a.send(duna + apc(2))
		r.told()
		r.sends(pkt(1, 2, 0))
		b.expect(data(1, 2, 0))
		b.send(drst + apc(2, 3))
		r.sends(pkt(1, 2, 0))
		r.sends(pkt(1, 3, 1))
		b.expect(data(1, 2, 0))
		a.expectAfter(changeBackDelay, data(1, 3, 1))
		b.hangUp()
		r.told("pause 2")
	})

	virtual(t, "what a peer can make us remember is bounded", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		pointCodes := make([]uint32, 1000)
		for next := uint32(0); next < maxPrefixes+2000; {
			for i := range pointCodes {
				pointCodes[i], next = next, next+1
			}
			p.send(duna + apc(pointCodes...))
		}
		require.Len(t, r.slots[0].destinations.reach.entries, maxPrefixes)
		require.Len(t, r.drainHeard(), maxPrefixes)
	})
}

func TestPrefixMapAgreesWithAnArray(t *testing.T) {
	random := rand.New(rand.NewPCG(4666, 0))
	for range 100 {
		var m prefixMap[int]
		var model [32]int
		for range 20 {
			mask, pc, v := random.IntN(6), random.IntN(32), random.IntN(3)
			m.set(affected(uint32(mask<<24|pc)), v)
			for i := range model {
				if i>>mask == pc>>mask {
					model[i] = v
				}
				require.Equal(t, model[i], m.get(single(mtp3.PointCode(i))))
			}
		}
	}
}
