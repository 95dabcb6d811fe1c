package m3ua

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

func TestDestinations(t *testing.T) {
	// Two STPs, at 11 and 12, that both lead to 2.
	pair := func(t *testing.T) (r *rig, east, west *peer) {
		r = dialled(t, Config{Heartbeat: -1, Endpoints: []Endpoint{
			{Name: "east", Destinations: []mtp3.PointCode{11, 2}}, {Destinations: []mtp3.PointCode{12, 2}},
		}})
		east = r.connect(0).grant("")
		r.told("resume all", "pause 12")
		west = r.connect(1).grant("")
		r.told("resume 12")
		return r, east, west
	}

	virtual(t, "a point code goes only where it is listed, whatever the SLS", func(t *testing.T) {
		r, east, west := pair(t)
		for sls, shared := range []*peer{east, west} {
			for dpc, p := range map[int]*peer{11: east, 12: west, 2: shared} {
				r.sends(pkt(1, mtp3.PointCode(dpc), mtp3.SLS(sls)))
				p.expect(data(1, dpc, sls))
			}
		}
		east.send(dava + apc(3))
		require.ErrorIs(t, r.Send(pkt(1, 3, 0)), mtp3.ErrUnavailable)
	})

	virtual(t, "the mate is not given what is for a dead STP", func(t *testing.T) {
		r, east, west := pair(t)
		r.sends(pkt(1, 11, 0))
		r.sends(pkt(1, 2, 0))
		east.hangUp()
		r.told("pause 11")
		require.False(t, r.Status(11).Available)
		require.ErrorIs(t, r.Send(pkt(1, 11, 0)), mtp3.ErrUnavailable)
		west.expect(data(1, 2, 0))
		west.quiet(time.Second)
		require.EqualValues(t, 1, r.Stats().Lost, "a user that is a Retriever would have it back")
	})

	virtual(t, "a removed endpoint takes its point codes with it", func(t *testing.T) {
		r, east, _ := pair(t)
		require.NoError(t, r.Remove("east"))
		east.expect(aspDown)
		east.hangUp()
		r.told("pause 11")
	})

	t.Run("settings", func(t *testing.T) {
		c, err := ParseURL("tcp://127.0.0.1:1?dpc=11,16777216")
		require.NoError(t, err)
		require.Equal(t, []mtp3.PointCode{11, 1 << 24}, c.Endpoints[0].Destinations)
		_, err = Dial(c)
		require.ErrorContains(t, err, "Destinations: point code 16777216 has more than 24 bits")
		_, err = c.settle(true)
		require.ErrorContains(t, err, "Destinations: a listener")
		_, err = ParseURL("tcp://127.0.0.1:1?dpc=2-100-3")
		require.ErrorContains(t, err, `"dpc": "2-100-3" is not a 32-bit decimal number`)
	})
}
