package venue_test

import (
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

func (d *desk) expectSettlement(symbol string, method venue.Method, want string) {
	d.t.Helper()
	view := d.view(symbol)
	if s := view.Settlement; s.Method != method || s.Priced() && (s.Price != price(want) || view.Reference.Price != s.Price) {
		d.t.Fatalf("%s settled %+v with the reference %v; want %s by %s", symbol, s, view.Reference.Price, want, method)
	}
}

func TestSettlementSteps(t *testing.T) {
	d := newDesk(t)
	for pair := range strings.FieldsSeq("F27=4.00 F28=4.00 J28=4.10 N28=4.20 V28=4.30 F29=4.40 F30=5.00 F31=6.00") {
		d.do(venue.SetSettlement{Symbol: "FRO" + pair[:3], Price: price(pair[4:])})
	}
	d.wait(24 * time.Hour)
	d.place("p1-buy", "buy 10 FROF29 4.50") // carried in, and too small to be a valid bid
	d.place("p2-bid", "buy 100 FROF28 3.98")
	d.place("p2-small", "buy 10 FROF28 4.02")
	d.place("p2-offer", "sell 100 FROF28 4.03")
	d.place("wide-bid", "buy 100 FRON28 4.00")
	d.place("wide-offer", "sell 100 FRON28 4.11")
	d.place("floor", "buy 100 FROF31 6.50")
	d.do(venue.SetProductPhase{Product: "FRO", Phase: spec.Call})

	d.wait(5*time.Minute + 45*time.Second) // into 2028's block
	d.place("late-bid", "buy 100 FROV28 4.00")
	d.place("late-offer", "sell 100 FROV28 4.01")
	d.wait(15 * time.Second)
	d.expectSettlement("FROJ28", venue.Pending, "")
	d.place("p1-sell", "sell 100 FROF29 4.50")
	d.wait(time.Hour)

	d.expectSettlement("FROF27", venue.NeedsOperator, "") // no earlier neighbour
	d.expectSettlement("FROF28", venue.P2, "4.01")        // 4.005, rounded: a change of 0.01
	d.expectSettlement("FROJ28", venue.P3, "4.13")        // 0.01 + 0.09 * 91/365
	d.expectSettlement("FRON28", venue.P3, "4.11")        // 4.25, held down to the valid offer
	d.expectSettlement("FROV28", venue.P3, "4.38")        // its orders had stood only 15 seconds
	d.expectSettlement("FROF29", venue.P1, "4.50")        // a change of 0.10
	d.expectSettlement("FROF30", venue.P4, "5.10")
	d.expectSettlement("FROF31", venue.P4, "6.50")        // 6.10, held up to the valid bid
	d.expectSettlement("FROF32", venue.NeedsOperator, "") // no price yesterday
}

func TestALateOrderDoesNotHideTheValidOnes(t *testing.T) {
	d := newDesk(t)
	d.phase("FROF28", spec.Call)
	d.place("bid", "buy 100 FROF28 4.00")
	d.place("offer", "sell 100 FROF28 4.02")
	d.wait(40 * time.Second)
	d.place("late", "buy 100 FROF28 4.01")
	d.phase("FROF28", spec.Closed)
	d.expectSettlement("FROF28", venue.P2, "4.01")
}
