package m3ua

import (
	"fmt"
	"os"
	"time"
)

const (
	// startSilence is how long a peer may be silent while it has yet to let this
	// end come up.
	startSilence = time.Minute
	// maxStall is how many times WriteTimeout a write can ever wait.
	maxStall = 3
	// maxBeats bounds the unanswered BEATs that are remembered.
	maxBeats = 1024
)

var errNotReading = fmt.Errorf("the peer stopped reading: %w", os.ErrDeadlineExceeded)

// pace tells a slow peer from one that is gone.
//
// A slow peer looks dead for long spells. A BEAT waits in its socket behind the
// DATA that it has yet to read, and its kernel makes room only in steps of 64 KiB
// or more. So it is allowed time in proportion to what it may have unread.
type pace struct {
	// written is the octets of DATA that have gone, and confirmed those that went
	// before a BEAT that was answered. beats has written for each that was not.
	written, confirmed int64
	beats              []int64
	// usual is what the peer read between its last two BEAT Acks, if it sent DATA
	// too. Such a peer has no excuse for silence unless it is given much more.
	usual    int64
	sentData bool

	// heard is set by any message, and cleared by whoever watches for one.
	heard bool
	// waitingSince is when the socket last took something, or zero if it is not
	// full. heardAt is when the peer last spoke during that wait.
	waitingSince, heardAt time.Time
	// slowAt is when a full socket last made room.
	slowAt time.Time

	// offset counts all octets that have gone. ends has it, cut to 32 bits, for the
	// end of each of the latest packets.
	offset  int64
	packets uint64
	ends    [4096]uint32
}

// wrotePacket notes a packet after which some more octets have gone.
func (p *pace) wrotePacket(size, after int) {
	p.written += int64(size)
	p.ends[p.packets%uint64(len(p.ends))] = uint32(p.offset - int64(after))
	p.packets++
}

// packetsIn counts the packets that end within the last octets written.
func (p *pace) packetsIn(octets int) (n int) {
	for i := p.packets; i > 0 && n < len(p.ends); i, n = i-1, n+1 {
		if int64(uint32(p.offset)-p.ends[(i-1)%uint64(len(p.ends))]) >= int64(octets) {
			break
		}
	}
	return n
}

// beat sends BEAT even on a busy link, whose traffic may all be one way.
func (a *association) beat() {
	if p := &a.pace; a.own.up || a.peer.up {
		a.send(newMessage(msgBEAT))
		if len(p.beats) < maxBeats {
			p.beats = append(p.beats, p.written)
		}
	}
	a.after(&a.beatTimer, a.link.config.Heartbeat, a.beat)
}

func (a *association) beatAnswered() {
	p := &a.pace
	a.silence = a.link.config.silence
	if len(p.beats) == 0 {
		return
	}
	if p.usual = 0; p.sentData {
		p.usual = p.beats[0] - p.confirmed
	}
	p.confirmed, p.beats, p.sentData = p.beats[0], p.beats[1:], false
	if !p.waitingSince.IsZero() {
		p.waitingSince = time.Now() // it has read this far
	}
}

// timeToRead is how long the slowest peer that is tolerated takes over some octets.
func (a *association) timeToRead(octets int64) time.Duration {
	return a.link.config.WriteTimeout / chunk * time.Duration(min(max(octets, 0), 256*chunk))
}

// patience, without the lock, returns how much longer a peer may stay silent.
func (a *association) patience(silent time.Duration) time.Duration {
	a.link.mu.Lock()
	defer a.link.mu.Unlock()
	p := &a.pace
	allowed := a.silence
	switch {
	case a.queue.sealed:
		return startSilence // there are no more BEATs, and the end has its own timer
	case !a.own.up && !a.peer.up, a.state != ASPActive && a.own.waiting() && !a.blocked:
		allowed = max(allowed, startSilence)
	case len(p.beats) > 0:
		allowed += a.timeToRead(p.beats[0] - p.confirmed - 2*p.usual)
	}
	if p.usual == 0 && !p.slowAt.IsZero() {
		// It has shown that it reads, so it is for the writer to give it up.
		return max(allowed-silent, time.Until(p.slowAt.Add(maxStall*a.link.config.WriteTimeout)))
	}
	return allowed - silent
}

// stalled notes the outcome of a write, and reports whether to give the peer up.
func (a *association) stalled(began time.Time, n int, late bool) bool {
	p, timeout := &a.pace, a.link.config.WriteTimeout
	if n > 0 && !p.waitingSince.IsZero() {
		p.slowAt, p.waitingSince = time.Now(), time.Time{}
	}
	if !late || a.queue.recalled {
		return false
	}
	if p.waitingSince.IsZero() {
		p.waitingSince = began
	}
	if p.heard {
		p.heard, p.heardAt = false, began
	}
	allowed := max(timeout, p.heardAt.Add(timeout).Sub(p.waitingSince))
	if !a.link.closed {
		allowed = max(allowed, a.timeToRead(p.written-p.confirmed))
	}
	return time.Since(p.waitingSince) >= min(allowed, maxStall*timeout)
}
