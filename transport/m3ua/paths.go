package m3ua

import (
	"log/slog"
	"slices"

	"github.com/gossf/gossf/transport/sctp"
)

// watchPaths follows the paths of an SCTP association. TCP has none.
func (a *association) watchPaths() {
	if c, ok := a.conn.(*sctpConn); ok {
		a.paths = c.WatchPaths(a.pathChanged)
	}
}

// pathChanged is called by the reader, without the lock.
func (a *association) pathChanged(p sctp.Path) {
	a.link.mu.Lock()
	defer a.link.mu.Unlock()
	i := a.pathLike(p)
	if i < 0 {
		i, a.paths = len(a.paths), append(a.paths, sctp.Path{Address: p.Address})
	}
	was := a.paths[i].State
	if a.paths[i] = p; p.State == sctp.PathRemoved {
		a.paths = slices.Delete(a.paths, i, i+1)
	}
	if was == p.State {
		return
	}
	if was != sctp.PathUnconfirmed || p.State != sctp.PathActive {
		a.link.stats.PathChanges++
	}
	level := slog.LevelInfo
	if p.State == sctp.PathInactive {
		level = slog.LevelWarn
	}
	a.log(level, "path state", slog.String("address", p.Address.String()), slog.String("state", p.State.String()))
}

// pathLike returns the index of the path with p's address, or -1.
func (a *association) pathLike(p sctp.Path) int {
	return slices.IndexFunc(a.paths, func(q sctp.Path) bool { return q.Address == p.Address })
}
