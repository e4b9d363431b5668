package main

import (
	"fmt"
	"strings"
)

// limits is checked on every order, and refuses none.
const limits = "risk: [{max_order_qty: 1000000, max_position: 999999999, max_open_orders: 10000000, max_messages_per_second: 1000000}]"

// filter compares a filter with limits, and its venue on the same cores, with the venue alone.
func filter() {
	compare := func(load string) (through, alone *contender) {
		fmt.Println(load)
		alone = &contender{name: "the venue alone", start: func() *acceptor { return serve("") }, load: strings.Fields(load)}
		through = &contender{name: "through the filter", start: func() *acceptor { return filtered(limits) }, load: alone.load}
		race(alone, through)
		return through, alone
	}
	for _, load := range []string{"--rate 1000", "--rate 10000"} {
		through, alone := compare(load)
		fmt.Printf("  against the venue alone: %.2f× the p50, %.2f× the p99\n", through.p50()/alone.p50(), through.p99()/alone.p99())
	}
	through, alone := compare("--sessions 8")
	fmt.Printf("  against the venue alone: %.2f× the throughput\n", through.rate()/alone.rate())
}
