package main

import (
	"runtime"
	"runtime/debug"
	"syscall"
	"time"
)

// askForHugePages has the heap's next 512 MB backed by huge pages as it comes to be used, where the system gives
// them only on request. That spares a page fault for every few orders, which is dear on a virtual machine.
//
// Go has no setting for it, so the heap is taken, marked and given back untouched. It is taken in
// pieces, since Go clears, and so touches, the whole of an allocation if any of it has been used before.
func askForHugePages() {
	const pieces, pieceBytes = 128, 4 << 20
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // or a piece would be handed out again
	for range pieces {
		_ = syscall.Madvise(make([]byte, pieceBytes), syscall.MADV_HUGEPAGE) // a system without them is only slower
	}
	runtime.GC()
}

func spent() (_ cpuTime, known bool) {
	var used syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &used)
	return cpuTime{all: time.Duration(used.Utime.Nano() + used.Stime.Nano()), own: time.Duration(used.Utime.Nano())}, err == nil
}
