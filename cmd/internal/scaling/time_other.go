//go:build !unix

package scaling

import "time"

// processorTime is not measured here, so only allocations are compared.
func processorTime() time.Duration { return 0 }
