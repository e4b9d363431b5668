package venue_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

type discard struct{}

func (discard) Record(time.Time, venue.Event)  {}
func (discard) Report(time.Time, venue.Report) {}

// BenchmarkPlainLimitOrders is the venue alone, with orders that all rest, or of which every other one trades.
func BenchmarkPlainLimitOrders(b *testing.B) {
	for name, offer := range map[string]string{"resting": "4.81", "trading": "4.80"} {
		b.Run(name, func(b *testing.B) {
			d := newDesk(b, func(d *desk) { d.options.MaxOpenOrders, d.options.RememberedIDs = b.N+1, 200_000 })
			sides := [...]validate.Order{{Side: spec.Buy, Price: "4.80"}, {Side: spec.Sell, Price: offer}}
			b.ReportAllocs()
			b.ResetTimer()
			for i := range b.N {
				c := &venue.NewOrder{Request: venue.Request{Owner: firm1, ClOrdID: strconv.Itoa(i)}, Order: sides[i%2]}
				c.Symbol, c.Quantity = "FRCF28", "10"
				if err := d.Execute(d.now, c, discard{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
