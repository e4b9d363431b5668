package spec_test

import (
	"fmt"
	"testing"

	"github.com/fixcall/fixcall/spec"
)

// The unit prices are B3's own, from its reports of those days.
func TestWhatOneContractIsWorth(t *testing.T) {
	for _, c := range []struct{ symbol, on, quoted, want string }{
		{"DOLK21", "2021-04-23", "5496.5", "5496.5 274825 "},
		{"PETRPK21", "2021-04-23", "23.75", "23.75 23.75 "},
		{"EUPJ26", "2026-03-09", "1170", "1170 11700 txc"},
		{"DI1F22", "2021-04-23", "4.615", "96898.12 96898.12 "},
		{"DI1F27", "2026-01-12", "13.741", "88324.26 88324.26 "},
		{"DI1F27", "2027-01-04", "13.741", "100000 100000 "},
		{"DAPK21", "2021-04-23", "-0.32", "100020.35 25.0050875 own"},
		{"DDIF23", "2021-04-23", "1.292", "97826.76 48913.38 previous_ptax"},
	} {
		v := must(spec.Default().Instrument(c.symbol, date(c.on))).Valuation
		points, ok := v.Points(price(c.quoted))
		if got := fmt.Sprint(points, " ", v.Worth(points), " ", v.Factor); !ok || got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestARateFarBelowZeroHasNoUnitPrice(t *testing.T) {
	for symbol, rate := range map[string]string{"DAPK35": "-100", "DAPQ30": "-99.9", "DAPQ28": "-250", "DDIF30": "-26"} {
		if points, ok := must(spec.Default().Instrument(symbol, date("2026-03-09"))).Valuation.Points(price(rate)); ok {
			t.Errorf("%s at %s has the unit price %v", symbol, rate, points)
		}
	}
}

func TestOnlyCurrencyFuturesHaveAMargin(t *testing.T) {
	rules := must(load(t, `
rules:
  - {products: [ICF], margin: {size: 100, quoted_per: 1}}
  - {products: [EUR], margin: {quoted_per: 1000, size: 50000}}
  - {products: [EUP], margin: {multiplier: 20}}
  - {products: [ISP], margin: {factor: none}}`))
	for symbol, want := range map[string]string{
		"DOLJ26": "false 50 ", "CANJ26": "true 10 txc", "ICFK26": "true 100 txc", "EURJ26": "true 50 txc",
		"EUPJ26": "false 20 txc", "ISPM26": "false 50 ", "FRCF28": "false 0 ",
	} {
		i := must(rules.Instrument(symbol, date("2026-03-09")))
		if got := fmt.Sprint(i.Margin != nil, " ", i.Valuation.Worth(price("1")), " ", i.Valuation.Factor); got != want {
			t.Errorf("%s: got %s, want %s", symbol, got, want)
		}
	}
	for product, want := range map[spec.Product]bool{"IND": true, "STOCK": true, "CAN": true, "FRC": false, "GLD": false, "ZZZ": false} {
		if got := rules.HasMultiplier(product, date("2026-03-09")); got != want {
			t.Errorf("HasMultiplier(%s) = %v", product, got)
		}
	}
	if i := must(rules.Instrument("DOLF30C007800", date("2026-03-09"))); i.Valuation != nil {
		t.Errorf("an option has the valuation %+v", i.Valuation)
	}
}
