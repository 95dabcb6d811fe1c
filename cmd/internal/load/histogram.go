package load

import (
	"math"
	"math/bits"
	"sync/atomic"
	"time"
)

// precision is how many leading bits of a time the histogram keeps, which
// makes a percentile at most 1% too high.
const precision = 8

// histogram counts times without a lock or an allocation.
type histogram struct {
	buckets [(64 - precision + 1) << (precision - 1)]atomic.Uint64
}

func (h *histogram) add(d time.Duration) {
	n := uint64(max(d, 0))
	shift := max(bits.Len64(n)-precision, 0)
	h.buckets[shift<<(precision-1)+int(n>>shift)].Add(1)
}

// upperBound is the longest time that falls in a bucket.
func upperBound(bucket int) time.Duration {
	shift := max(bucket>>(precision-1)-1, 0)
	leading := bucket - shift<<(precision-1)
	return time.Duration(uint64(leading+1)<<shift - 1)
}

// Latency is a distribution of times. It is zero if there were none.
type Latency struct{ P50, P90, P99, P999, Max time.Duration }

func (h *histogram) latency() Latency {
	var total uint64
	for i := range h.buckets {
		total += h.buckets[i].Load()
	}
	percentile := func(share float64) time.Duration {
		rank := uint64(math.Ceil(share * float64(total)))
		var seen uint64
		for i := range h.buckets {
			if seen += h.buckets[i].Load(); seen >= rank {
				return upperBound(i)
			}
		}
		return 0
	}
	return Latency{percentile(0.5), percentile(0.9), percentile(0.99), percentile(0.999), percentile(1)}
}
