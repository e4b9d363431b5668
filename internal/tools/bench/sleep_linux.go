package bench

import (
	"syscall"
	"time"
)

// nap sleeps in the kernel. Go's own timers round a short wait up to a millisecond, which would count as latency.
func nap(d time.Duration) {
	_ = syscall.Nanosleep(new(syscall.NsecToTimespec(int64(d))), nil) // waking early does no harm
}
