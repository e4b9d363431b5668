package settle

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/files/b3file"
	"github.com/fixcall/fixcall/spec"
)

// report is one of B3's price reports, which are not ours to ship.
type report struct {
	date   spec.Date
	quotes map[string]b3file.Quote
	prices *Prices
}

func readReport(t *testing.T, name, date, rates string) report {
	if os.Getenv("B3_FILES") == "" {
		t.Skip("B3_FILES must name a folder that has " + name)
	}
	if testing.Short() {
		t.Skip("a whole report takes minutes to read under the race detector")
	}
	r := report{must(spec.ParseDate(date)), map[string]b3file.Quote{}, NewPrices()}
	must(0, b3file.ReadPrices(filepath.Join(os.Getenv("B3_FILES"), name), b3file.Table{}, func(q b3file.Quote) error {
		if q.Date == r.date {
			r.quotes[q.Symbol] = q
		}
		return r.prices.addB3s(q, name)
	}))
	must(0, r.prices.Read(write(t, "date,symbol,txc,ptax,di,selic,factor,spot\n"+rates), Input{}))
	return r
}

// ratesOf20210423 were solved from the report's own rows: each serves many.
const ratesOf20210423 = `2021-04-20,,,5.5266,,,,
2021-04-22,,5.4661,5.4970,2.65,2.65,,
2021-04-23,,5.4949,,,,,
2021-04-23,DAP,,,,,5679.98,
2021-04-23,T10,,,,,5.4787,
2021-04-23,CAN,,,,,,1.2497
2021-04-23,SWI,,,,,,0.9182
2021-04-23,NOK,,,,,,8.3752
2021-04-23,SEK,,,,,,8.4377
2021-04-23,CNH,,,,,,6.4965
2021-04-23,TUQ,,,,,,8.3203
2021-04-23,MEX,,,,,,19.937
2021-04-23,AFS,,,,,,14.3229`

func TestB3sReports(t *testing.T) {
	r := readReport(t, "PR210423.zip", "2021-04-23", ratesOf20210423)
	t.Run("margin", r.checkMargins)
	t.Run("carrying", r.checkCarrying)
	if got, want := r.countRates(t), "165 unit prices, 72 long legs"; got != want {
		t.Errorf("2021: got %s, want %s", got, want)
	}
	if got, want := readReport(t, "SPRD260112.zip", "2026-01-12", "").countRates(t), "188 unit prices, 82 long legs"; got != want {
		t.Errorf("2026: got %s, want %s", got, want)
	}
}

// oneContract settles a contract that is long the price, as B3's figure is.
func (r report) oneContract(rules *spec.Rulebook, symbol string) (*Statement, error) {
	day := must(NewDay(rules, r.date))
	in, err := day.instrument(symbol)
	if err != nil {
		return nil, err
	}
	must(0, day.Carry(Position{"A", symbol, contracts(Position{Quantity: 1}, in).IntPart()}))
	return must(day.Settle(r.prices, HalfUp)), nil
}

func (r report) checkMargins(t *testing.T) {
	lagged := must(spec.Load(spec.Options{Files: []string{
		write(t, "rules: [{products: [CAN, SWI, NOK, SEK, CNH, TUQ, MEX, AFS], margin: {factor: previous_txc}}]"),
	}}))
	exact, divided, unknown := 0, 0, map[string]int{}
	for symbol, q := range r.quotes {
		if q.Margin == nil {
			continue
		}
		s, err := r.oneContract(spec.Default(), symbol)
		switch {
		case err != nil:
			unknown[symbol[:3]]++
		case s.Lines[0].Spot == nil:
			if exact++; !s.Lines[0].Unrounded.Equal(*q.Margin) || len(s.notices) > 0 {
				t.Errorf("%s: got %v and %q; B3 has %v", symbol, s.Lines[0].Unrounded, s.notices, q.Margin)
			}
		default:
			// By the contract's TxC the figure is not B3's, and a notice says so.
			got := must(r.oneContract(lagged, symbol)).Lines[0].Unrounded
			if divided++; got.Sub(*q.Margin).Abs().GreaterThan(decimal.New(1, -3)) || len(s.notices) != 1 {
				t.Errorf("%s: got %v and %q; B3 has %v", symbol, got, s.notices, q.Margin)
			}
		}
	}
	const want = "397 exact, 40 with a division, unknown: map[ARS:5 CHL:5 IMV:2 INK:2 JAP:5 OZ1:3 OZ2:1 OZ3:1 RUB:5]"
	if got := fmt.Sprintf("%d exact, %d with a division, unknown: %v", exact, divided, unknown); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// checkCarrying has no report of the day before. It finds the one rate of three places
// that could have given each previous price, and carries that. A wrong formula would miss by reais.
func (r report) checkCarrying(t *testing.T) {
	misses, rules := map[string]int{}, spec.Default()
	for symbol, q := range r.quotes {
		if !slices.Contains([]string{"DI1", "OC1", "DDI", "DCO"}, symbol[:3]) || q.Previous == nil {
			continue
		}
		s := source{rules, r.prices, remarks{}, remarks{}}
		now := must(rules.Instrument(symbol, r.date))
		then, eve := s.on(&now, r.date-1), Quote{Settlement, symbol, r.date - 1}
		miss := func(step int) decimal.Decimal {
			r.prices.given[eve] = given{Price: spec.Price(step-20_000) * 1e5}
			defer delete(r.prices.given, eve)
			return s.carried(then, &now).Sub(q.Previous.Decimal())
		}
		low, high := 19_000, 80_000
		for low+1 < high {
			if middle := (low + high) / 2; miss(middle).IsPositive() {
				low = middle
			} else {
				high = middle
			}
		}
		least := math.Min(miss(low).Abs().InexactFloat64(), miss(high).Abs().InexactFloat64())
		misses[fmt.Sprint(now.Valuation.Interest, " by ", least)]++
	}
	if got, want := fmt.Sprint(misses), "map[compound_252 by 0:74 linear_360 by 0:74]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// countRates holds each unit price, and each DDI and DCO rate beyond the first, to B3's.
func (r report) countRates(t *testing.T) string {
	unitPrices, longLegs := 0, 0
	for _, symbol := range slices.Sorted(maps.Keys(r.quotes)) {
		q := r.quotes[symbol]
		in, err := spec.Default().Instrument(symbol, r.date)
		switch {
		case err != nil || in.Valuation == nil || q.Rate == nil:
		case strings.HasPrefix(symbol, "FR"):
			l := must(legsOf(spec.Default(), &in))
			longLegs++
			if got, want := l.longRate(*r.quotes[l.short.Symbol].Rate, *q.Rate), *r.quotes[l.long.Symbol].Rate; got != want {
				t.Errorf("%s makes %s's rate %v; B3 has %v", symbol, l.long.Symbol, got, want)
			}
		default:
			unitPrices++
			if got, _ := in.Valuation.Points(*q.Rate); got != *q.Price {
				t.Errorf("%s at %v has the unit price %v; B3 has %v", symbol, q.Rate, got, q.Price)
			}
		}
	}
	return fmt.Sprintf("%d unit prices, %d long legs", unitPrices, longLegs)
}
