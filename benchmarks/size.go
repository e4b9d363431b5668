package main

import (
	"fmt"
	"strconv"
	"time"
)

const million = 1_000_000

// enter fills a call's book, and returns how long that took.
func (a *acceptor) enter(orders int) time.Duration {
	r := a.bench("--sessions", "8", "--requests", strconv.Itoa(orders))
	return time.Duration(r.Seconds * float64(time.Second))
}

// endCall times the API's request for the fixing, which answers once every trade and report is durable.
func (a *acceptor) endCall() time.Duration {
	began := time.Now()
	a.ctl("phase", symbol, "closed")
	return time.Since(began)
}

func memory() {
	const idle = 10 * time.Second
	a := serve("")
	defer a.remove()
	a.enter(million)
	fmt.Printf("with 1,000,000 resting orders: %.0f bytes an order resident, and %.0f in the journal\n", a.residentBytes()/million, a.journalBytes()/million)
	a.kill()
	a.start()
	fmt.Printf("restart after kill -9: %.2f s\n", a.started.Seconds())
	before := a.cpuSeconds()
	time.Sleep(idle)
	fmt.Printf("idle: %.1f%% of a core\n", (a.cpuSeconds()-before)/idle.Seconds()*100)
}

func fixing() {
	took := func(orders int) time.Duration {
		var times []time.Duration
		for range *rounds {
			a := serve("")
			a.enter(orders)
			time.Sleep(time.Second) // for any snapshot to be saved
			times = append(times, a.endCall())
			a.remove()
		}
		fmt.Printf("fixing %d orders: %.2f s\n", orders, median(times).Seconds())
		return median(times)
	}
	small := took(million / 10)
	fmt.Printf("%.1f× the time\n", took(million).Seconds()/small.Seconds())
}

func soak() {
	a := serve("")
	defer a.remove()
	for n := range 10 {
		r := a.bench("--sessions", "8", "--requests", strconv.Itoa(million), "--mix", "order=1,cancel=1", "--keep=false")
		fmt.Printf("%2d million orders and cancels: %.0f MB resident, %.0f a second\n", n+1, a.residentBytes()/million, r.PerSecond)
	}
}
