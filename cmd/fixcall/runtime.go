package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// tuneRuntime suits Go's runtime to heavy load, wherever the environment does not say otherwise.
var tuneRuntime = sync.OnceFunc(func() {
	// A goroutine in a long system call, such as a sync, keeps its processor until the runtime notices. Under load
	// one always is, so without spare ones a core would stand idle beside it.
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 2)
	}
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		askForHugePages()
		tuneCollector()
	}
})

// tuneCollector lets garbage reach 64 MB plus half of the live heap. By default a small book
// is collected too often for the session layer's garbage, and a great one takes twice its size.
// Go takes only a percentage, so that is worked out again after each collection.
func tuneCollector() {
	const allowanceBytes, leastHeapBytes = 64 << 20, 4 << 20 // Go scales its least heap by the percentage too
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(50 + int(100*allowanceBytes/max(live[0].Value.Uint64(), leastHeapBytes)))
	runtime.SetFinalizer(new(*byte), func(**byte) { tuneCollector() })
}
