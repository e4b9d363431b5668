package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"
)

// hasCPP builds the C++ baseline, unless it is up to date, and reports whether there is one.
var hasCPP = sync.OnceValue(func() bool {
	const source = "benchmarks/cpp/baseline.cpp"
	if built, err := os.Stat(program("cpp")); err == nil && built.ModTime().After(must(os.Stat(source)).ModTime()) {
		return true
	}
	log, err := exec.Command("g++", "-O2", "-std=c++14", "-w", "-pthread", "-o", program("cpp"), source, "-lquickfix").CombinedOutput()
	if err != nil {
		fmt.Printf("QuickFIX C++ is left out: it needs g++ and libquickfix-dev (%v)\n%s", err, log)
	}
	return err == nil
})

// rival is an acceptor that only acknowledges.
type rival struct {
	name, program string
	flags         []string
}

var (
	goRivals  = []rival{{"QuickFIX/Go, file store", "baseline", nil}, {"QuickFIX/Go, memory store", "baseline", []string{"-memory"}}}
	cppRivals = []rival{{"QuickFIX C++, one thread", "cpp", nil}, {"QuickFIX C++, threaded", "cpp", []string{"-threaded"}}}
)

func against(rivals []rival, load string) {
	own := &contender{name: "fixcall", start: func() *acceptor { return serve("") }, load: strings.Fields(load)}
	field := []*contender{own}
	for _, r := range rivals {
		field = append(field, &contender{name: r.name, start: func() *acceptor { return baseline(program(r.program), r.flags...) }, load: own.load})
	}
	fmt.Println(load)
	race(field...)
	for _, other := range field[1:] {
		fmt.Printf("  against %s: %.2f× the throughput, %.2f× the p50\n", other.name, own.rate()/other.rate(), own.p50()/other.p50())
	}
}

func throughput() {
	rivals := goRivals
	if hasCPP() {
		rivals = append(rivals, cppRivals...)
	}
	for _, load := range []string{"--sessions 1", "--sessions 8", "--window 1"} {
		against(rivals, load)
	}
	fmt.Printf("one small append and sync: %d µs\n", syncTime().Microseconds())
}

// fastest is the hardest of throughput's races, by itself.
func fastest() {
	if hasCPP() {
		against(cppRivals, "--sessions 8")
	}
}

func syncTime() time.Duration {
	f := must(os.CreateTemp(scratch, "sync"))
	var times []time.Duration
	for range 1000 {
		began := time.Now()
		must(f.Write(make([]byte, 512)))
		check(f.Sync())
		times = append(times, time.Since(began))
	}
	check(f.Close())
	return median(times)
}
