package decode

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gossf/gossf/internal/fixtures/scaling"
)

// frames returns a capture of raw IP whose ith frame is frame(i).
func frames(t *testing.T, n int, frame func(i int) string) string {
	all := make([]string, n)
	for i := range all {
		all[i] = frame(i)
	}
	return pcap(t, layers.LinkTypeRaw, all...)
}

func long(tag, contents string) string {
	return fmt.Sprintf("%s82%04x%s", tag, len(contents)/2, contents)
}

func TestCostIsLinear(t *testing.T) {
	lines := func(line string) func(int) string { return func(n int) string { return strings.Repeat(line+"\n", n) } }
	for name, input := range map[string]func(n int) string{
		"messages":              lines(releaseM3UA),
		"MSUs":                  lines("85" + ituLabel + rel),
		"one line":              func(n int) string { return strings.Repeat(aspUp, n) },
		"lines of nothing":      lines("ff"),
		"lines like SCCP":       lines("111111111111"),
		"unended elements":      lines("0402\n6280"),
		"cut and whole by turn": lines("6220\n" + aspUp),
		"unfinished segments": func(n int) string {
			var b strings.Builder
			for i := range n {
				b.WriteString(xudt(fmt.Sprintf("01%06x", i), "01") + "\n")
			}
			return b.String()
		},
		"components": func(n int) string {
			return long("64", "490101"+long("6c", strings.Repeat("a203020101", n)+invoke("16", "0403")))
		},
		"faulty components": func(n int) string { return long("64", "490101"+long("6c", strings.Repeat(invoke("16", ""), n/2))) },
		"parameters, one to a line": func(n int) string {
			return fmt.Sprintf("01000301%08x\n", 8+4*n) + strings.Repeat("00040004\n", n)
		},
		"SCTP fragments in reverse": func(n int) string {
			return frames(t, 2*n, func(i int) string {
				return overSCTP(chunk(map[int]int{0: endingBit, 2*n - 1: beginningBit}[i], 2*n-i, 3, "00"))
			})
		},
		"SCTP fragments without an end": func(n int) string {
			return frames(t, n, func(i int) string { return overSCTP(chunk(0, i, 3, "00")) })
		},
		"IP fragments in reverse": func(n int) string {
			return frames(t, n/2, func(i int) string { return ipv4Fragment(132, 0x2000|(n/2-i), "0000000000000000") })
		},
		"TCP, four octets at a time": func(n int) string {
			message := sigtran(0x0303, parameter(9, strings.Repeat("00000000", n)))
			return frames(t, len(message)/8, func(i int) string { return overTCP(uint32(4*i), message[8*i:][:8]) })
		},
		"TCP in reverse": func(n int) string {
			return frames(t, n, func(i int) string { return overTCP(uint32(8*((n-i)%n)), aspUp) })
		},
	} {
		t.Run(name, func(t *testing.T) {
			scaling.Linear(t, 1000, func(n int) func() {
				in := input(n)
				return func() { _, _ = Read(strings.NewReader(in), Options{}, func(*Message) error { return nil }) }
			})
		})
	}
}

func TestWhatWaitsIsBounded(t *testing.T) {
	const n, room = 600, 20
	for name, c := range map[string]struct {
		frame  func(i int) string
		report string
	}{
		"SCTP fragments": {func(i int) string { return overSCTP(chunk(beginningBit, 2*i, 3, "01")) }, "faulty"},
		"SCCP segments": {func(i int) string {
			return overSCTP(chunk(3, i, 3, data(1, 2, xudt(fmt.Sprintf("01%06x", i), "01"))))
		}, "incomplete segmented message"},
		"TCP streams": {func(i int) string {
			return strings.Replace(overTCP(0, queryM3UA[:40]), "0b590b5a", fmt.Sprintf("0b59%04x", i), 1)
		}, "faulty"},
		"IP fragments": {func(i int) string {
			return strings.Replace(ipv4Fragment(132, 0x2000, "0000000000000000"), "00012000", fmt.Sprintf("%04x2000", i), 1)
		}, "incomplete IPv4 packet"},
	} {
		d := newDecoder(Options{}, func(*Message) error { return nil })
		d.generationSize = room * entrySize
		require.NoError(t, d.read(strings.NewReader(frames(t, n, c.frame))))
		reported := func() int { return d.summary.Faulty + d.summary.Skipped[c.report] }
		assert.GreaterOrEqual(t, reported(), n-2*room, name)
		assert.LessOrEqual(t, len(d.waiting)+len(d.segments)+max(len(d.streams), len(d.streamOrder)), 2*room, name)
		d.finish()
		assert.Equal(t, n, reported(), name)
	}
}

func TestBusyStreamOutlivesGenerations(t *testing.T) {
	stream := strings.Repeat(aspUp, 300)
	d := newDecoder(Options{}, func(*Message) error { return nil })
	d.generationSize = 4 * entrySize
	summary, err := d.readAll(strings.NewReader(frames(t, 400, func(i int) string { return overTCP(uint32(6*i), stream[12*i:][:12]) })))
	require.NoError(t, err)
	assert.Equal(t, Summary{Frames: 400, Messages: 300}, summary)
}

// zeros never ends.
type zeros struct{}

func (zeros) Read(b []byte) (int, error) {
	clear(b)
	return len(b), nil
}

func TestLimits(t *testing.T) {
	_, err := Read(zeros{}, Options{}, nil)
	require.EqualError(t, err, "not a capture, and larger than the 64 MiB allowed for hex or raw messages")

	huge := string(binary.LittleEndian.AppendUint32(nil, 1<<31-1))
	header := pcap(t, layers.LinkTypeRaw)
	header = header[:16] + huge + header[20:] + "12345678" + huge + huge
	summary, err := Read(io.MultiReader(strings.NewReader(header), zeros{}), Options{}, func(*Message) error { return nil })
	require.NoError(t, err)
	assert.Contains(t, summary.First.Reason, "a record is longer than the 16 MiB allowed")

	m := decodeAll(t, "6283020000"+strings.Repeat("00", 1<<17))[0]
	assert.Contains(t, m.Faults[0].Reason, "longer than the 64 KiB allowed")
}
