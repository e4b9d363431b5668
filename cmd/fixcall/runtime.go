package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// tuning suits Go's runtime to a server's load, wherever the environment does not say otherwise.
type tuning struct {
	// Garbage may reach so many bytes, plus a percentage of the live heap. By default a small book
	// is collected too often for the session layer's garbage, and a great one takes twice its size.
	garbageBytes, garbagePercent uint64
	// busy is the share of a core that it must spend in its own code to get a second processor.
	busy float64
}

var (
	venueTuning = tuning{garbageBytes: 24 << 20, garbagePercent: 20, busy: 0.55}
	// A filter makes more garbage. Its orders all cross one session, so a second processor is only for other work.
	filterTuning = tuning{garbageBytes: 64 << 20, garbagePercent: 50, busy: 0.85}
)

func (t tuning) apply() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		askForHugePages()
		t.paceCollector()
	}
	if _, known := spent(); known && os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) <= fewCores {
		go t.fitProcessors()
	}
}

// paceCollector runs again after each collection, since Go takes only a percentage.
func (t tuning) paceCollector() {
	const leastHeapBytes = 4 << 20 // Go scales its least heap by the percentage too
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(t.garbagePercent + 100*t.garbageBytes/max(live[0].Value.Uint64(), leastHeapBytes)))
	runtime.SetFinalizer(new(*byte), func(**byte) { t.paceCollector() })
}

const fewCores = 2

// fitProcessors keeps a lightly loaded server to one processor. A request passes through five goroutines, and while a
// processor is idle, each step wakes a thread for it. With few cores, those threads take more from the work than they do for it.
func (t tuning) fitProcessors() {
	for processors, period := t.fit(usage{}); ; {
		runtime.GOMAXPROCS(processors)
		before, _ := spent()
		time.Sleep(period)
		after, _ := spent()
		processors, period = t.fit(usage{all: float64(after.all-before.all) / float64(period), own: float64(after.own-before.own) / float64(period)})
	}
}

// cpuTime is how long the process has run on all cores, and how much of that was in its own code.
type cpuTime struct{ all, own time.Duration }

// usage is the same, as shares of one core.
type usage struct{ all, own float64 }

// fit says how many processors to have, and for how long.
func (t tuning) fit(last usage) (processors int, period time.Duration) {
	const idle, often, seldom = 0.01, 50 * time.Millisecond, 250 * time.Millisecond
	switch {
	case last.all < idle: // so a burst finds them all
		return fewCores, seldom
	case last.own < t.busy:
		return 1, often
	default:
		return fewCores, often
	}
}
