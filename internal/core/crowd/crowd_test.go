package crowd_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// toBeRefused is the ClOrdID of an order that is meant to be.
const toBeRefused = "bad"

// floor is a venue with its crowd and one client.
type floor struct {
	*testing.T
	venue *venue.Venue
	crowd *crowd.Crowd
	now   time.Time

	encoder record.Encoder
	journal ledger.Outcome
	fills   []venue.Execution
	fixings int
	orders  int
}

func newFloor(t *testing.T, seed uint64) *floor { return newFloorUnder(t, seed, spec.Default()) }

func newFloorUnder(t *testing.T, seed uint64, rules *spec.Rulebook) *floor {
	v := venue.New(venue.Options{Rules: rules, Random: rand.New(rand.NewPCG(1, 1)), MaxOpenOrders: 10_000, RememberedIDs: 10_000})
	f := &floor{T: t, venue: v, crowd: crowd.New(v, rand.New(rand.NewPCG(seed, 0))), now: spec.NewDate(2026, time.March, 9).At(10 * time.Hour)}
	f.journal.At = f.now
	f.do(venue.Resume{})
	f.do(&venue.Simulate{})
	return f
}

func (f *floor) Record(at time.Time, e venue.Event) {
	f.encoder.Append(&f.journal, at, e)
	switch e := e.(type) {
	case *venue.Refused:
		if e.ClOrdID != toBeRefused {
			f.Errorf("%s was refused: %v", e.Firm, &e.Refusal)
		}
	case *venue.Fixed:
		f.fixings += int(min(e.Fixing.Quantity, 1))
	}
}

func (f *floor) Report(_ time.Time, r venue.Report) {
	if x, ok := r.(*venue.Execution); ok && x.Order.Owner == crowd.Owner {
		f.Fatal("a report of the crowd's got out")
	} else if ok && x.What == venue.OrderTraded {
		f.fills = append(f.fills, *x)
	}
}

func (f *floor) do(command venue.Command) {
	f.Helper()
	if err := f.crowd.Execute(f.now, command, f); err != nil {
		f.Fatal(err)
	}
}

func (f *floor) wait(d time.Duration) {
	f.now = f.now.Add(d)
	f.do(venue.Tick{})
}

// buy sends a market order if it has no price.
func (f *floor) buy(lots int64, symbol, price string) {
	in, refusal := f.venue.Lookup(symbol)
	if refusal != nil {
		f.Fatal(refusal)
	}
	f.orders++
	o := validate.Order{Symbol: symbol, Side: spec.Buy, Quantity: fmt.Sprint(lots * in.Rules.CallLot), Price: price}
	if price == "" {
		o.Type = validate.Market
	}
	f.send(fmt.Sprint(f.orders), o)
}

var client = venue.Owner{Session: "OMS", Firm: "1"}

func (f *floor) send(id string, o validate.Order) {
	f.do(&venue.NewOrder{Request: venue.Request{Owner: client, ClOrdID: id}, Order: o})
}

func TestAFirstMarketOrderTradesInEveryProduct(t *testing.T) {
	f := newFloor(t, 0)
	symbols := []string{"DOLF27C005500", "DIIF27F28", "PETRPJ26"}
	for _, code := range spec.Default().Products() {
		for _, month := range []string{"M26", "N26", "Z26"} {
			if _, refusal := f.venue.Lookup(string(code) + month); refusal == nil {
				symbols = append(symbols, string(code)+month)
				break
			}
		}
	}
	if len(symbols) < 70 {
		t.Fatalf("only %d instruments were tried", len(symbols))
	}
	for _, symbol := range symbols {
		f.fills = nil
		if f.buy(1, symbol, ""); len(f.fills) != 1 || f.fills[0].Order.Status != venue.Filled {
			t.Errorf("%s gave the fills %+v", symbol, f.fills)
		}
		if open := f.venue.OpenOrders(); open > 64*6 {
			t.Fatalf("%d orders are open", open)
		}
	}
}

func TestARestingOrderFillsInPartsAndTheCrowdThenLeaves(t *testing.T) {
	run := func(seed uint64) *floor {
		f := newFloor(t, seed)
		f.buy(40, "FRCF28", "4.80")
		f.buy(1, "FRCF28", "3.00")
		for range 600 {
			if f.wait(time.Second); f.venue.OpenOrders() > 6+2 {
				t.Fatalf("%d orders are open", f.venue.OpenOrders())
			}
		}
		return f
	}
	for seed := range uint64(5) {
		f := run(seed)
		written := len(f.journal.Events)
		if n := len(f.fills); n < 2 || f.fills[n-1].Order.Filled != 400 || written > 200_000 {
			t.Errorf("seed %d: %d fills, and %d bytes of events", seed, n, written)
		}
		if f.wait(time.Hour); len(f.journal.Events) != written || f.venue.OpenOrders() != 1 {
			t.Errorf("seed %d: the crowd has not left: %d orders are open", seed, f.venue.OpenOrders())
		}
	}
	if first := run(1).journal.Events; !slices.Equal(first, run(1).journal.Events) || slices.Equal(first, run(2).journal.Events) {
		t.Error("the seed does not decide the run")
	}
}

func TestOneJumpOfTheClockPlaysAWholeProcedure(t *testing.T) {
	f := newFloor(t, 0)
	f.do(venue.SetProductPhase{Product: "FRC", Phase: spec.Call})
	f.buy(2, "FRCK26", "5.10")
	f.wait(2 * time.Hour)
	product, _ := f.venue.Product("FRC")
	extended := map[int]int{}
	for _, in := range product.Instruments {
		extended[in.Extensions]++
	}
	if all := len(product.Instruments); f.fixings < all/2 || f.fixings == all || len(extended) != 3 || len(f.fills) == 0 || f.venue.OpenOrders() != 0 {
		t.Errorf("%d fixings of %d, extensions %v, %d fills and %d orders left", f.fixings, all, extended, len(f.fills), f.venue.OpenOrders())
	}
}
