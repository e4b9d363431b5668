package api

import (
	"flag"
	"maps"
	"slices"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

const symbol = "FRCF28"

var monday = spec.NewDate(2026, time.March, 9).At(10 * time.Hour)

func venueOptions() venue.Options {
	return venue.Options{Rules: spec.Default(), MaxOpenOrders: 1000, RememberedIDs: 1000}
}

func newOrder(id string, side spec.Side, quantity, price string) *venue.NewOrder {
	o := validate.Order{Symbol: symbol, Side: side, Quantity: quantity, Price: price, Type: validate.Limit}
	if price == "" {
		o.Type = validate.Market
	}
	return &venue.NewOrder{Request: venue.Request{Owner: venue.Owner{Session: "BROKER1", Firm: "1"}, ClOrdID: id}, Order: o}
}

type unheard struct{}

func (unheard) Record(time.Time, venue.Event)  {}
func (unheard) Report(time.Time, venue.Report) {}

// The book's levels are held to sums over every order, however few of them are asked for.
func TestCurvesAreExactInABookDeeperThanItsLevels(t *testing.T) {
	const tick = spec.Price(1_000_000)
	type order struct {
		side     spec.Side
		market   bool
		price    spec.Price
		quantity int64
	}
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		v, commands := venue.New(venueOptions()), []venue.Command{venue.Resume{}, venue.SetPhase{Symbol: symbol, Phase: spec.Call}}
		orders, prices := make([]order, rapid.IntRange(0, 120).Draw(t, "orders")), map[spec.Price]bool{}
		gap := rapid.IntRange(0, 50).Draw(t, "gap")
		for i := range orders {
			o := &orders[i]
			o.side, o.market = rapid.SampledFrom([]spec.Side{spec.Buy, spec.Sell}).Draw(t, "side"), gap < 20 && rapid.IntRange(0, 20).Draw(t, "market") == 20
			o.price = tick * spec.Price(rapid.IntRange(-20, 20).Draw(t, "ticks")+gap*int(o.side-spec.Buy))
			o.quantity = 10 * rapid.Int64Range(1, 9).Draw(t, "lots")
			price := ""
			if !o.market {
				price, prices[o.price] = o.price.String(), true
			}
			commands = append(commands, newOrder(strconv.Itoa(i), o.side, strconv.FormatInt(o.quantity, 10), price))
		}
		for _, command := range commands {
			if err := v.Execute(monday, command, unheard{}); err != nil {
				t.Fatal(err)
			}
		}
		reach := rapid.IntRange(0, 8).Draw(t, "reach")
		ladder, err := v.Ladder(symbol, reach)
		if err != nil || v.OpenOrders() != len(orders) {
			t.Fatalf("%d of %d orders are open: %v", v.OpenOrders(), len(orders), err)
		}

		centre := ladder.Theoretical.Price
		if best := slices.Concat(ladder.Buys.Levels, ladder.Sells.Levels); ladder.Theoretical.Quantity > 0 {
			prices[centre] = true
		} else if len(best) > 0 {
			centre = best[0].Price
		}
		all := slices.Sorted(maps.Keys(prices))
		at := slices.Index(all, centre)
		low, high := max(at-reach, 0), min(at+reach+1, len(all))
		want := []Level{}
		for _, price := range slices.Backward(all[low:high]) {
			l := Level{Price: price.Format(2)}
			for _, o := range orders {
				here, total := &l.Buy, &l.Demand
				if o.side == spec.Sell {
					here, total = &l.Sell, &l.Supply
				}
				if !o.market && o.price == price {
					*here += o.quantity
				}
				if o.market || !o.side.Better(price, o.price) {
					*total += o.quantity
				}
			}
			want = append(want, l)
		}
		if got := describeBook(&ladder); !slices.Equal(got.Levels, want) || got.MoreBelow != (low > 0) || got.MoreAbove != (high < len(all)) {
			t.Fatalf("the book is\n%+v\nand its levels should be %d to %d of %d:\n%+v", got, low, high, len(all), want)
		}
	})
}
