package slow

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

// pacedEnds is both the link below a Pace and the user above it.
type pacedEnds struct {
	mtp3.Link
	reader mtp3.User
	served chan served
}

type served struct {
	number byte
	at     time.Time
}

func (e *pacedEnds) Start(user mtp3.User) error { e.reader = user; return nil }
func (e *pacedEnds) Close() error               { return nil }
func (e *pacedEnds) Notify(mtp3.Event)          {}
func (e *pacedEnds) Receive(p mtp3.Packet)      { e.served <- served{p.Data[0], time.Now()} }

func TestPaceServesInOrderAndHoldsTheReaderUp(t *testing.T) {
	const ms = time.Millisecond
	for pace, gap := range map[Pace]time.Duration{
		{PerSecond: 10}:                  100 * ms,
		{Delay: 250 * ms}:                0,
		{PerSecond: 10, Delay: 250 * ms}: 100 * ms,
	} {
		synctest.Test(t, func(t *testing.T) {
			ends, start := &pacedEnds{served: make(chan served, 5)}, time.Now()
			link := pace.Apply(ends)
			require.NoError(t, link.Start(ends))
			buffer := []byte{0} // a link reuses its own
			for ; buffer[0] < 5; buffer[0]++ {
				ends.reader.Receive(mtp3.Packet{Data: buffer})
			}
			assert.InDelta(t, 4*gap, time.Since(start), 10, "%+v", pace)
			for n := range byte(5) {
				got := <-ends.served
				assert.Equal(t, n, got.number)
				assert.InDelta(t, time.Duration(n)*gap+pace.Delay, got.at.Sub(start), 10, "%+v", pace)
			}
			require.NoError(t, link.Close())
		})
	}
}

func TestPacedLinkClosesAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ends, start := &pacedEnds{served: make(chan served, 2)}, time.Now()
		link := Pace{PerSecond: 0.01, Delay: time.Hour}.Apply(ends)
		require.NoError(t, link.Start(ends))
		ends.reader.Receive(mtp3.Packet{Data: []byte{0}})
		go ends.reader.Receive(mtp3.Packet{Data: []byte{1}})
		synctest.Wait()
		require.NoError(t, link.Close())
		assert.Zero(t, time.Since(start))
		assert.Empty(t, ends.served)
	})
}
