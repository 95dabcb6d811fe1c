//go:build !linux

package m3ua

import "net"

// limitUnsent bounds the whole buffer, at twice what is in flight when 10,000
// messages of 250 octets a second cross a round trip of 200 ms.
func limitUnsent(c *net.TCPConn) {
	_ = c.SetWriteBuffer(1 << 20) // without it the link works all the same
}

func unacknowledged(*net.TCPConn) (n int, known bool) { return 0, false }
