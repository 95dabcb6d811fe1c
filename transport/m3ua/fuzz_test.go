package m3ua

import (
	"bytes"
	"errors"
	"io"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/transport/mtp3"
)

func addMessages(f *testing.F) {
	for _, b := range readable {
		f.Add(b)
	}
	for _, c := range malformed {
		f.Add(unhex(c.hex))
	}
}

func FuzzParse(f *testing.F) {
	addMessages(f)
	f.Fuzz(func(t *testing.T, b []byte) {
		m, err := parse(b)
		if err != nil {
			require.LessOrEqual(t, err.Offset, len(b))
			return
		}
		e := newMessage(m.Type)
		for p := range m.Parameters() {
			e = e.octets(p.Tag, p.Value)
		}
		again, err := parse(e.end())
		require.Nil(t, err)
		require.Equal(t, describe(m), describe(again))
	})
}

func FuzzFraming(f *testing.F) {
	addMessages(f)
	f.Fuzz(func(t *testing.T, b []byte) {
		whole, wholeErr := frames(bytes.NewReader(b))
		split, splitErr := frames(iotest.OneByteReader(bytes.NewReader(b)))
		require.Equal(t, whole, split)
		require.Equal(t, wholeErr, splitErr)
	})
}

func FuzzParseURL(f *testing.F) {
	f.Add(fullURL)
	for url := range badURLs {
		f.Add(url)
	}
	f.Fuzz(func(t *testing.T, url string) {
		c, err := ParseURL(url)
		if err != nil {
			return
		}
		if s, err := c.settle(false); err == nil {
			again, err := ParseURL(s.endpoints[0].String())
			require.NoError(t, err)
			same, err := again.settle(false)
			require.NoError(t, err)
			require.Equal(t, s.endpoints[0].address, same.endpoints[0].address)
		}
	})
}

// moves are what a step of FuzzProcedures can send.
var moves = []string{
	aspUp, aspUp + aspID(1), aspDown, aspUpAck, aspDownAck, beat, beatAck,
	aspActive, aspActive + rc(1), aspActive + override + rc(1), aspActive + rc(1, 2), aspInactive, aspInactive + rc(1),
	aspActiveAck, aspActiveAck + rc(2), aspInactiveAck, aspInactiveAck + rc(1), ntfyAlternate, ntfyPending,
	data(2, 1, 0), data(2, 1, 1, rc(1)), data(3, 1, 0, rc(2)), daud + apc(1), dupu + apc(2) + " 02040008 00000003",
	duna + apc(2), duna + apc(0x01000002), duna + apc(0xff000000), dava + apc(3), dava + apc(0x02000000), drst + apc(2),
	scon + apc(2), scon + apc(0x01000002) + level(3), scon + apc(3) + level(0), scon + apc(0xff000000) + level(2),
	regReq + key(1, 2), regReq + key(2, 3, rc(1)), deregReq + rc(1, 0x01000002), regRsp + regResult(1, 0, 1),
}

// FuzzProcedures has two peers send messages in any order, to a link in any
// role. All that the link sends must parse, Status must agree with Send, and
// the user of a dialled link must be able to work out Status from the events.
func FuzzProcedures(f *testing.F) {
	for setup := range byte(12) {
		f.Add(setup, []byte{0, 1, 6, 7, 14, 17, 19, 26, 27, 38, 41, 50, 55, 62, 65, 250, 250, 254, 250})
		f.Add(setup, []byte{0, 1, 6, 7, 68, 71, 14, 17, 26, 240, 38, 250, 238, 14, 26, 22, 72, 254})
	}
	f.Fuzz(func(t *testing.T, setup byte, steps []byte) {
		synctest.Test(t, func(t *testing.T) { playSteps(t, setup, steps[:min(len(steps), 60)]) })
	})
}

func playSteps(t *testing.T, setup byte, steps []byte) {
	c := Config{Role: Role(setup / 4 % 3), Heartbeat: -1, Endpoints: make([]Endpoint, 2)}
	if setup&2 != 0 {
		c.Endpoints[0].RoutingKeys = []RoutingKey{{1, 2}, {2, 0}}
	}
	start := dialled
	if setup&1 != 0 {
		start, c.Endpoints = listening, c.Endpoints[:1]
	}
	r := start(t, c)
	var peers [2]*peer
	for _, step := range steps {
		who, move := step%2, int(step/2)
		if peers[who] == nil {
			peers[who] = r.connect(int(who) % len(c.Endpoints))
			go checkOutput(t, peers[who])
		}
		switch {
		case move == 127:
			peers[who].hangUp()
			peers[who] = nil
		case move == 120, move == 119:
			require.NoError(t, r.setBlocked("tcp://127.0.0.1:1", move == 120))
		case move > 120:
			pass(3 * time.Second)
		default:
			peers[who].send(moves[move%len(moves)])
		}
		for pc := range mtp3.PointCode(5) {
			status := r.Status(pc)
			require.Equal(t, status.Available, r.Send(pkt(1, pc, mtp3.SLS(step))) == nil)
			if !r.listening && len(r.routes) == 0 {
				require.Equal(t, status, r.believed(pc))
			}
		}
	}
}

func checkOutput(t *testing.T, p *peer) {
	messages := newStreamConn(pipeStream{p.conn})
	for {
		b, err := messages.read(0)
		if err == nil {
			_, err = Parse(b)
		}
		if err != nil {
			if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrClosedPipe) {
				t.Errorf("the link sent %x: %v", b, err)
			}
			return
		}
	}
}

// believed is a destination's status according to the events alone.
func (r *rig) believed(pc mtp3.PointCode) (s mtp3.Status) {
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, e := range r.events {
		switch {
		case !e.Covers(pc):
		case e.Kind == mtp3.Congested:
			s.Congestion = e.Congestion
		case e.Kind == mtp3.Pause, e.Kind == mtp3.Resume:
			s.Available = e.Kind == mtp3.Resume
		}
	}
	return s
}
