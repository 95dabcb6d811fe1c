// Package scaling lets a test show that ten times the input costs about ten
// times as much, however busy the machine is.
package scaling

import (
	"runtime"
	"testing"
	"time"
)

// Linear runs the work that prepare returns for the sizes n and 10n. It fails
// if the bytes allocated grow much faster than the size, or the processor time
// does. Quadratic work grows a hundredfold. The test must not be parallel.
func Linear(t *testing.T, n int, prepare func(n int) (work func())) {
	t.Helper()
	const (
		mostBytes, mostTime = 20, 40
		// Less than this is noise.
		leastBytes, leastTime = 1 << 16, 5 * time.Millisecond
		attempts              = 3
	)
	small, large := prepare(n), prepare(10*n)
	for attempt := 1; ; attempt++ {
		smallBytes, smallTime := cost(small)
		largeBytes, largeTime := cost(large)
		switch {
		case largeBytes > mostBytes*max(smallBytes, leastBytes):
			t.Fatalf("size %d allocates %d bytes, and ten times that size %d", n, smallBytes, largeBytes)
		case largeTime <= mostTime*max(smallTime, leastTime):
			return
		case attempt == attempts:
			t.Fatalf("size %d takes %v of processor time, and ten times that size %v", n, smallTime, largeTime)
		}
	}
}

func cost(work func()) (bytes uint64, processor time.Duration) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := processorTime()
	work()
	processor = processorTime() - start
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, processor
}
