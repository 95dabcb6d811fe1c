package m3ua

import (
	"encoding/binary"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

// numbered is a packet that takes 1 KiB.
func numbered(n int, priority mtp3.Priority) mtp3.Packet {
	data := make([]byte, 1000)
	binary.BigEndian.PutUint32(data, uint32(n))
	return mtp3.Packet{OPC: 1, DPC: 2, Priority: priority, Data: data, Withdrawn: new(atomic.Bool)}
}

func numberOf(p mtp3.Packet) int { return int(binary.BigEndian.Uint32(p.Data)) }

// queue sends the packets numbered from 0.
func (r *rig) queue(count int, priority mtp3.Priority) (packets []mtp3.Packet) {
	for n := range count {
		packets = append(packets, numbered(n, priority))
		r.sends(packets[n])
	}
	pass(0)
	return packets
}

// numbers reads DATA until a second passes without any.
func (p *peer) numbers() (numbers []int) {
	for {
		b, err := p.read(time.Second)
		if err != nil {
			return numbers
		}
		if m, _ := Parse(b); m.Type == msgDATA {
			packet, _ := m.Packet()
			numbers = append(numbers, numberOf(packet))
		}
	}
}

// retriever is a user that wants its packets back.
type retriever struct{ *rig }

func (r retriever) Retrieve(p mtp3.Packet) {
	r.Status(p.DPC) // no lock is held
	r.hear("back " + decimal(uint32(numberOf(p))))
}

func (r *rig) retrieves() {
	r.Link.mu.Lock()
	defer r.Link.mu.Unlock()
	r.retriever = retriever{r}
}

func TestQueue(t *testing.T) {
	virtual(t, "discards what is withdrawn, even after a write has been tried", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		packets := r.queue(4, 1)
		packets[0].Withdrawn.Store(true)
		packets[2].Withdrawn.Store(true)
		pass(tick)
		require.Equal(t, []int{1, 3}, p.numbers())
		require.EqualValues(t, 2, r.Stats().Withdrawn)
	})

	virtual(t, "finishes a message that it has begun", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		packet := r.queue(1, 1)[0]
		_, err := p.conn.Read(make([]byte, 24))
		require.NoError(t, err)
		packet.Withdrawn.Store(true)
		r.sends(numbered(1, 3))
		pass(time.Second)
		_ = p.conn.SetReadDeadline(time.Time{})
		rest := make([]byte, 2000)
		n, err := p.conn.Read(rest)
		require.NoError(t, err)
		require.Equal(t, packet.Data, rest[:n])
		require.Equal(t, []int{1}, p.numbers())
	})

	virtual(t, "gives the room of withdrawn packets to live ones", func(t *testing.T) {
		r, _ := activeASP(t, Config{QueueLimit: 800 << 10, Heartbeat: -1})
		packets := r.queue(600, 1)
		require.ErrorIs(t, r.Send(numbered(0, 1)), mtp3.ErrQueueFull)
		for n := 101; n < 600; n += 2 {
			packets[n].Withdrawn.Store(true)
		}
		packets = append(packets, r.queue(250, 1)...)
		require.ErrorIs(t, r.Send(numbered(0, 1)), mtp3.ErrQueueFull)

		for _, p := range packets {
			p.Withdrawn.Store(true)
		}
		pass(3 * tick)
		require.Equal(t, AssociationStats{Peer: "tcp://127.0.0.1:1", State: ASPActive}, r.Stats().Associations[0])
		require.EqualValues(t, 850, r.Stats().Withdrawn)
	})

	virtual(t, "sends management first, and then by priority", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		for n, priority := range []mtp3.Priority{1, 0, 1, 2, 3, 2, 1} {
			r.sends(numbered(n, priority))
			pass(0)
		}
		p.send(beat)
		pass(tick)
		p.expect(beatAck)
		require.Equal(t, []int{4, 3, 5, 0, 2, 6, 1}, p.numbers())
	})
}

func TestChangeOver(t *testing.T) {
	virtual(t, "sends again a message that was cut short", func(t *testing.T) {
		r, a, b := twoGateways(t, noBeat)
		r.queue(3, 1)
		_, err := a.read(time.Second)
		require.NoError(t, err)
		_, err = a.conn.Read(make([]byte, 100))
		require.NoError(t, err)
		a.hangUp()
		require.Equal(t, []int{1, 2}, b.numbers())
		require.EqualValues(t, 2, r.Stats().ChangedOver)
	})

	for name, event := range map[string]string{"DUNA": duna + apc(2), "DRST": drst + apc(2), "override": ntfyAlternate, "ASP Down Ack": aspDownAck} {
		virtual(t, "follows "+name, func(t *testing.T) {
			r, a, b := twoGateways(t, noBeat)
			r.queue(3, 1)
			a.send(event)
			r.sends(numbered(3, 1))
			require.Equal(t, []int{0, 1, 2, 3}, b.numbers())
			require.Empty(t, a.numbers())
		})
	}

	virtual(t, "gives back what has no way left, after the Pause", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		r.retrieves()
		r.queue(3, 1)[1].Withdrawn.Store(true)
		p.hangUp()
		r.told("pause all", "back 0", "back 2")
		s := r.Stats()
		require.Equal(t, []uint64{2, 1, 0}, []uint64{s.Retrieved, s.Withdrawn, s.Lost})
	})

	virtual(t, "a listener's packets follow the active ASP", func(t *testing.T) {
		r := listening(t, noBeat)
		a, b := r.connect(0).up(""), r.connect(0).up("")
		a.send(aspActive+override+rc(5), data(2, 1, 0, rc(5)))
		r.queue(2, 1)
		b.send(aspActive + override + rc(5))
		require.Equal(t, []int{0, 1}, b.numbers())
		require.Empty(t, a.numbers())
	})

	// Peers read at random and fail at random. A packet that is read whole counts
	// as arrived, so each must arrive, or come back, exactly once.
	virtual(t, "loses nothing, repeats nothing and keeps the order", func(t *testing.T) {
		random := rand.New(rand.NewPCG(14, 0))
		r, a, b := twoGateways(t, Config{Heartbeat: -1, WriteTimeout: time.Hour, MaxBackoff: firstBackoff})
		r.retrieves()
		peers, last, sent, arrived := []*peer{a, b}, map[[2]uint8]int{}, 0, 0
		read := func(p *peer, within time.Duration) bool {
			b, err := p.read(within)
			if err != nil {
				return false
			}
			m, _ := Parse(b)
			packet, _ := m.Packet()
			flow := [2]uint8{uint8(packet.Priority), uint8(packet.SLS)}
			require.Greater(t, numberOf(packet), last[flow])
			last[flow] = numberOf(packet)
			arrived++
			return true
		}
		for range 2000 {
			switch who, step := random.IntN(2), random.IntN(100); {
			case step < 50:
				sent++
				p := numbered(sent, mtp3.Priority(random.IntN(3)))
				p.SLS = mtp3.SLS(random.IntN(4))
				r.sends(p)
			case step < 98:
				read(peers[who], 70*time.Millisecond)
			default:
				peers[who].hangUp()
				peers[who] = r.connect(who).grant("")
			}
		}
		for _, p := range peers {
			for more := true; more; {
				more = read(p, time.Second)
			}
		}
		require.Equal(t, sent, arrived)
		require.NotZero(t, r.Stats().ChangedOver)
		r.told()
	})
}

func TestCloseDrains(t *testing.T) {
	closing := func(r *rig) <-chan error {
		closed := make(chan error, 1)
		go func() { closed <- r.Close() }()
		return closed
	}

	virtual(t, "for as long as the peer reads", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		r.queue(100, 2)
		closed := closing(r)
		for range 100 {
			pass(5 * time.Second)
			b, err := p.read(time.Millisecond)
			require.NoError(t, err)
			require.Equal(t, msgDATA, typeOf(b))
		}
		p.expect(aspDown)
		require.NoError(t, <-closed)
	})

	virtual(t, "until the peer stops, and says what is left", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		r.retrieves()
		r.queue(3, 2)
		closed := closing(r)
		_, err := p.read(time.Millisecond)
		require.NoError(t, err)
		began := time.Now()
		err = <-closed
		require.InDelta(t, 10*time.Second, time.Since(began), float64(tick))
		require.Equal(t, &UnsentError{Packets: 2}, err)
		require.EqualError(t, err, "m3ua: 2 packets were not sent")
		r.told("back 1", "back 2")
	})

	virtual(t, "and ends at once when the peer goes", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		r.queue(3, 2)
		closed, began := closing(r), time.Now()
		pass(0)
		p.hangUp()
		require.Equal(t, &UnsentError{Packets: 3}, <-closed)
		require.Zero(t, time.Since(began))
	})

	virtual(t, "through the mate of a peer that has stopped", func(t *testing.T) {
		r, _, b := twoGateways(t, noBeat)
		r.queue(3, 2)
		closed := closing(r)
		pass(10 * time.Second)
		require.Equal(t, []int{0, 1, 2}, b.numbers())
		require.NoError(t, <-closed)
	})
}
