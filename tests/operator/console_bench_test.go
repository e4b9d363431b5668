package operator

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

const consoleOrders = 100_000

// consoleFlood enters a crossed book of 100,000 orders in a call of FRCF28, and returns how long they took to be acknowledged.
func consoleFlood(v *harness.Venue, prices int) time.Duration {
	v.SetPhase("FRCF28", "call")
	c := v.Logon("BROKER1")
	c.Dictionary = nil
	var orders strings.Builder
	for i := range consoleOrders {
		ticks := i / 2 * 7919 % prices
		words := fmt.Sprintf("%s %d FRCF28 %d.%02d", []string{"buy", "sell"}[i%2], 10+10*(i%9), ticks/100, ticks%100)
		orders.WriteString(c.Compose("D", harness.OrderFields(fmt.Sprint(i), words)))
	}
	began := time.Now()
	go func() { _, _ = io.WriteString(c.Conn, orders.String()) }() // if it fails, so does the reading
	for range consoleOrders {
		c.Expect("35=8|150=0")
	}
	return time.Since(began)
}

// BenchmarkConsole floods a call while streams of every topic are read, and then opens one more.
func BenchmarkConsole(b *testing.B) {
	const everything = "topics=products,board,book,sessions,firms,reports,refusals"
	for _, c := range []struct{ prices, streams int }{{500, 0}, {500, 1}, {500, 15}, {50_000, 0}, {50_000, 1}, {50_000, 15}} {
		b.Run(fmt.Sprintf("prices=%d/streams=%d", c.prices, c.streams), func(b *testing.B) {
			var flooding, opening time.Duration
			for b.Loop() {
				v := harness.StartVenue(b, "")
				for range c.streams {
					s := openConsoleStream(v, everything)
					go func() { _, _ = io.Copy(io.Discard, s.in) }() // it ends with the venue
				}
				flooding += consoleFlood(v, c.prices)
				began := time.Now()
				openConsoleStream(v, everything).await("status", fmt.Sprint(`"open_orders":`, consoleOrders))
				opening += time.Since(began)
				v.Kill()
			}
			b.ReportMetric(float64(b.N*consoleOrders)/flooding.Seconds(), "orders/s")
			b.ReportMetric(opening.Seconds()*1000/float64(b.N), "ms/first-frame")
		})
	}
}
