package crowd_test

import (
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

const point spec.Price = 1e8

func (f *floor) wantOneFillNear(price spec.Price) {
	f.Helper()
	if len(f.fills) != 1 {
		f.Fatalf("%d fills, want one near %v", len(f.fills), price)
	}
	if got := f.fills[0].Fill.Price; got < price-point/10 || got > price+point/10 {
		f.Errorf("filled at %v, want about %v", got, price)
	}
}

func TestQuotesArePlausibleAndInsideTheDaysLimits(t *testing.T) {
	for name, c := range map[string]struct {
		low, high, reference, want spec.Price
	}{
		"both limits":                 {10 * point, 12 * point, 0, 11 * point},
		"only a lower one":            {12 * point, spec.MaxPrice, 0, 137 * point / 10},
		"only an upper one":           {-spec.MaxPrice, 15 * point, 0, 137 * point / 10},
		"one that excludes the level": {-spec.MaxPrice, 9 * point, 0, 9 * point},
		"a reference below them":      {12 * point, 15 * point, 11 * point, 12 * point},
		"a reference above them":      {12 * point, 15 * point, 16 * point, 15 * point},
	} {
		t.Run(name, func(t *testing.T) {
			data := spec.ReferenceData{Limits: map[string][]spec.Limits{"DI1F28": {{Band: spec.Band{Low: c.low, High: c.high}}}}}
			if c.reference != 0 {
				data.Settlements = map[string]spec.Settlement{"DI1F28": {Price: c.reference}}
			}
			f := newFloorUnder(t, 0, spec.Default().With(data))
			f.buy(1, "DI1F28", "")
			f.wantOneFillNear(c.want)
		})
	}
}

func TestOnlyAValidOrderSuggestsAPriceAndAStopIsLeftWaiting(t *testing.T) {
	const option = "DOLF27C005500"
	for _, side := range []spec.Side{spec.Buy, spec.Sell} {
		f := newFloor(t, 0)
		f.send(toBeRefused, validate.Order{Symbol: option, Side: side, Quantity: "3", Price: "99999"})
		f.send("stop", validate.Order{Symbol: option, Side: side, Quantity: "5", Type: validate.StopLimit, StopPrice: "40", Price: "40"})
		f.buy(1, option, "")
		f.wantOneFillNear(40 * point)
	}
}

func TestAClientThatJoinsACallLateIsFilledThroughAReload(t *testing.T) {
	for seed := range uint64(20) {
		f := newFloor(t, seed)
		f.do(venue.SetPhase{Symbol: "FRCF28", Phase: spec.Call})
		f.wait(5 * time.Second)
		f.buy(1, "FRCF28", "5.50")
		f.wait(40 * time.Second)
		f.do(&venue.Dismiss{Seated: map[venue.Owner]bool{client: true}, Cancelled: map[venue.Owner]int{}})
		if f.wait(5 * time.Minute); len(f.fills) != 1 {
			t.Errorf("seed %d: %d fills", seed, len(f.fills))
		}
	}
}

func TestAnOrderBeyondATunnelIsLeftToRest(t *testing.T) {
	rules, err := spec.Load(spec.Options{Files: []string{"../../../docs/tunnels.yaml"}})
	if err != nil {
		t.Fatal(err)
	}
	for price, fills := range map[string]int{"5100": 0, "5190": 0, "5220": 1} { // around 5240
		f := newFloorUnder(t, 0, rules)
		f.buy(1, "WDOJ26", price)
		if f.wait(2 * time.Minute); len(f.fills) != fills || f.fixings != 0 {
			t.Errorf("a bid at %s: %d fills, and %d calls", price, len(f.fills), f.fixings)
		}
	}
}

func TestACallLongAfterAClientsLastRequestIsStillJoined(t *testing.T) {
	for seed := range uint64(3) {
		f := newFloor(t, seed)
		symbols := []string{"DI1F28", "DI1F29", "DI1F30", "DI1F31"}
		for _, symbol := range symbols { // behind the crowd's back, as if it had come and gone
			onClose := validate.Order{Symbol: symbol, Side: spec.Buy, Quantity: "1", Type: validate.Market, TimeInForce: validate.AtClose}
			if err := f.venue.Execute(f.now, &venue.NewOrder{Request: venue.Request{Owner: client, ClOrdID: symbol}, Order: onClose}, f); err != nil {
				t.Fatal(err)
			}
		}
		f.do(venue.SetProductPhase{Product: "DI1", Phase: spec.Call})
		if f.wait(5 * time.Minute); len(f.fills) != len(symbols) {
			t.Errorf("seed %d: %d fills", seed, len(f.fills))
		}
	}
}

func TestALimitOnEveryFirmHoldsOnlyTheClients(t *testing.T) {
	f := newFloor(t, 0)
	f.do(&venue.LimitsSet{Limits: []risk.Limit{{MaxOrderQty: new(int64(10))}}})
	f.send(toBeRefused, validate.Order{Symbol: "FRCF28", Side: spec.Buy, Quantity: "20", Type: validate.Market})
	f.buy(1, "FRCF28", "")
	f.wantOneFillNear(5 * point)
}
