package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// tuneMemory suits Go's collector to heavy load, unless the environment says otherwise.
func tuneMemory() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		askForHugePages()
		tuneCollector()
	}
}

// tuneCollector lets garbage reach 32 MB plus a third of the live heap. By default a small book
// is collected too often for the session layer's garbage, and a great one takes twice its size.
// Go takes only a percentage, so that is worked out again after each collection.
func tuneCollector() {
	const allowanceBytes, leastHeapBytes = 32 << 20, 4 << 20 // Go scales its least heap by the percentage too
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(100/3 + int(100*allowanceBytes/max(live[0].Value.Uint64(), leastHeapBytes)))
	runtime.SetFinalizer(new(*byte), func(**byte) { tuneCollector() })
}

// A request passes through five goroutines, and while a processor is idle, each step wakes a
// thread for it. On two cores those threads take more from the work than they do for it. So there
// a server has one processor, and gets a second only while it is busy.

// busy is the share of one core that a server must spend in its own code, to get the second processor.
type busy float64

const (
	busyVenue busy = 0.55
	// A filter's orders all cross one session, and gain nothing by it. It is for other work, such as checking passwords.
	busyFilter busy = 0.85
)

// fitProcessors gives a small machine's server as many as its load is worth, unless the environment says otherwise.
func fitProcessors(threshold busy) {
	const both, period = 2, 100 * time.Millisecond
	spent, known := userTime()
	if !known || os.Getenv("GOMAXPROCS") != "" || runtime.GOMAXPROCS(0) > both {
		return
	}
	runtime.GOMAXPROCS(1)
	go func() {
		for range time.Tick(period) {
			before, processors := spent, 1
			if spent, _ = userTime(); busy(spent-before)/busy(period) > threshold {
				processors = both
			}
			runtime.GOMAXPROCS(processors)
		}
	}()
}
