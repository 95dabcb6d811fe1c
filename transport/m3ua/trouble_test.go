package m3ua

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func (r *rig) lastError(association int) error {
	pass(0)
	return r.Stats().Associations[association].LastError
}

func TestLastError(t *testing.T) {
	const blocking = "0000 000c0008 0000000d"

	virtual(t, "keeps the ERR of a peer that then hangs up", func(t *testing.T) {
		r := dialled(t, noBeat)
		p := r.connect(0)
		p.expect(aspUp)
		p.send("0000 000c0008 00000019" + rc(7))
		p.expectAfter(2*time.Second, aspUp)
		p.hangUp()
		const want = "the peer sent ERR: Invalid Routing Context (routing context 7); then the peer closed the association: EOF"
		require.EqualError(t, r.lastError(0), want)
		p = r.connect(0)
		require.EqualError(t, r.lastError(0), want)
		p.grant("")
		require.NoError(t, r.lastError(0))
	})

	virtual(t, "does not blame an old ERR", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.send(blocking)
		pass(time.Minute)
		p.hangUp()
		require.EqualError(t, r.lastError(0), "the peer closed the association: EOF")
		require.ErrorIs(t, r.lastError(0), io.EOF)
	})

	virtual(t, "names the request that gets no answer", func(t *testing.T) {
		r := dialled(t, noBeat)
		p := r.connect(0)
		p.expect(aspUp)
		p.expectAfter(2*time.Second, aspUp)
		require.EqualError(t, r.lastError(0), "the peer has not answered ASP Up")
		p.send(aspUpAck)
		pass(2 * time.Second)
		require.EqualError(t, r.lastError(0), "the peer has not answered ASP Active")
	})

	virtual(t, "says why the peer made it inactive", func(t *testing.T) {
		r, p := activeASP(t, noBeat)
		p.send(blocking, aspInactiveAck)
		require.EqualError(t, r.lastError(0), "the peer sent ERR: Refused - Management Blocking; then the peer took this ASP out of service")
		p.send(aspActiveAck, ntfyAlternate)
		require.ErrorIs(t, r.lastError(0), errOverridden)
	})

	virtual(t, "is each peer's own at a listener", func(t *testing.T) {
		r := listening(t, noBeat)
		r.connect(0).up("")
		r.connect(0).up("").send(blocking)
		require.NoError(t, r.lastError(0))
		require.ErrorContains(t, r.lastError(1), "Management Blocking")
	})
}

type logSharer struct {
	retriever
	logger *slog.Logger
}

func (s logSharer) Logger() *slog.Logger { return s.logger }

func TestStartTakesWhatTheUserOffers(t *testing.T) {
	for name, hasOwn := range map[string]bool{"its log": false, "but not over the link's own": true} {
		virtual(t, name, func(t *testing.T) {
			var own, shared bytes.Buffer
			var c Config
			r, used, unused := newRig(t, &c), &shared, &own
			if hasOwn {
				c.Logger, used, unused = slog.New(slog.NewTextHandler(&own, nil)), &own, &shared
			}
			l, err := dial(c, func(context.Context, *endpoint) (conn, error) { return nil, errRefused })
			require.NoError(t, err)
			require.NoError(t, l.Start(logSharer{retriever{r}, slog.New(slog.NewTextHandler(&shared, nil))}))
			pass(time.Second)
			require.NoError(t, l.Close())
			require.Contains(t, used.String(), "connection refused")
			require.Empty(t, unused.String())
			require.NotNil(t, l.retriever)
		})
	}
}
