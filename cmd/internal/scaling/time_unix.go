//go:build unix

package scaling

import (
	"syscall"
	"time"
)

// processorTime leaves out the time spent waiting for a processor.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano())
}
