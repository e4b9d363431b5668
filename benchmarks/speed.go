package main

import (
	"fmt"
	"strings"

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
		fmt.Printf("  %-42s %7.0f/s   p50 %7.0f µs   p99 %7.0f µs   p99.9 %7.0f µs\n", c.name, c.rate(), c.p50(), c.p99(),
			c.median(func(r bench.Result) float64 { return r.P999 }))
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
func (c *contender) p99() float64 { return c.median(func(r bench.Result) float64 { return r.P99 }) }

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
	field := []*contender{
		venue("8 sessions", "", "--sessions 8"),
		venue("200 sessions", sessions(200, 1, 0), "--sessions 200 --window 20"),
		venue("8, with 4 drop copies and 20 subscribers", sessions(8, 4, 20), "--sessions 8 --drop-copies 4 --subscribers 20"),
		venue("8, with amendments, cancels and limits", limits, "--sessions 8 --mix order=6,amend=2,cancel=2"),
		venue("8, in continuous trading", "", "--sessions 8 --call=false"),
	}
	race(append(field, venue("8, at a steady 10,000 a second", "", "--sessions 8 --rate 10000"))...)
	for _, c := range field[1:] {
		fmt.Printf("  %s: %.2f× the first\n", c.name, c.rate()/field[0].rate())
	}
}
