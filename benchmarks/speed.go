package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/tools/bench"
)

// contender is an acceptor under a load. Each run starts it afresh.
type contender struct {
	name  string
	start func() *acceptor
	load  []string
	runs  []bench.Result
}

// race runs the contenders in turn, round after round, so that a slow spell of the machine falls on all alike.
func race(contenders ...*contender) {
	for range *rounds {
		for _, c := range contenders {
			a := c.start()
			c.runs = append(c.runs, a.bench(append([]string{"--duration", duration.String()}, c.load...)...))
			a.remove()
		}
	}
	for _, c := range contenders {
		fmt.Printf("  %-42s %7.0f/s   p50 %7.0f µs   p99 %7.0f µs   p99.9 %7.0f µs\n", c.name, c.rate(), c.p50(),
			c.median(func(r bench.Result) float64 { return r.P99 }), c.median(func(r bench.Result) float64 { return r.P999 }))
	}
}

func (c *contender) median(of func(bench.Result) float64) float64 {
	var values []float64
	for _, r := range c.runs {
		values = append(values, of(r))
	}
	return median(values)
}

func (c *contender) rate() float64 {
	return c.median(func(r bench.Result) float64 { return r.PerSecond })
}
func (c *contender) p50() float64 { return c.median(func(r bench.Result) float64 { return r.P50 }) }

func throughput() {
	cpp := exec.Command("g++", "-O2", "-std=c++14", "-w", "-o", program("cpp"), "benchmarks/cpp/baseline.cpp", "-lquickfix").Run() == nil
	if !cpp {
		fmt.Println("QuickFIX C++ is left out: it needs g++ and libquickfix-dev")
	}
	for _, load := range []string{"--sessions 1", "--sessions 8", "--window 1"} {
		args := strings.Fields(load)
		field := []*contender{
			{name: "fixcall", start: func() *acceptor { return serve("") }, load: args},
			{name: "QuickFIX/Go, file store", start: func() *acceptor { return baseline(program("baseline")) }, load: args},
			{name: "QuickFIX/Go, memory store", start: func() *acceptor { return baseline(program("baseline"), "-memory") }, load: args},
		}
		if cpp {
			field = append(field, &contender{name: "QuickFIX C++, memory store", start: func() *acceptor { return baseline(program("cpp")) }, load: args})
		}
		fmt.Println(load)
		race(field...)
		for _, other := range field[1:] {
			fmt.Printf("  against %s: %.2f× the throughput, %.2f× the p50\n", other.name, field[0].rate()/other.rate(), field[0].p50()/other.p50())
		}
	}
	fmt.Printf("one small append and sync: %d µs\n", syncTime().Microseconds())
}

func syncTime() time.Duration {
	f := must(os.Create(program("sync")))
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

func sessions(brokers, dropCopies, subscribers int) string {
	var text strings.Builder
	list := func(count int, entry string) {
		for n := range count {
			fmt.Fprintf(&text, "  - {"+entry+"}\n", n+1)
		}
	}
	list(brokers, "comp_id: BROKER%d, firm: F%[1]d")
	list(dropCopies, "comp_id: DROPCOPY%d, role: drop_copy")
	list(subscribers, "comp_id: PRICES%d, role: market_data")
	return "sessions:\n" + text.String()
}

func scale() {
	venue := func(name, settings, load string) *contender {
		return &contender{name: name, start: func() *acceptor { return serve(settings) }, load: strings.Fields(load)}
	}
	const limits = "risk: [{max_order_qty: 1000000, max_position: 999999999, max_open_orders: 10000000, max_messages_per_second: 1000000}]"
	field := []*contender{
		venue("8 sessions", "", "--sessions 8"),
		venue("200 sessions", sessions(200, 1, 0), "--sessions 200 --window 20"),
		venue("8, with 4 drop copies and 20 subscribers", sessions(8, 4, 20), "--sessions 8 --drop-copies 4 --subscribers 20"),
		venue("8, with amendments, cancels and limits", limits, "--sessions 8 --mix order=6,amend=2,cancel=2"),
		venue("8, in continuous trading", "", "--sessions 8 --call=false"),
		{name: "8, through a filter with limits", start: func() *acceptor { return filtered(limits) }, load: []string{"--sessions", "8"}},
	}
	race(append(field, venue("8, at a steady 10,000 a second", "", "--sessions 8 --rate 10000"))...)
	for _, c := range field[1:] {
		fmt.Printf("  %s: %.2f× the first\n", c.name, c.rate()/field[0].rate())
	}
}
