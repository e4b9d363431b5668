package settle

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// shown is a statement's lines, each as its symbol, kind, quantity, rate, prices and margin.
func shown(s *Statement) string {
	var lines []string
	for _, l := range s.Lines {
		lines = append(lines, strings.Join(strings.Fields(fmt.Sprintln(l.Symbol, l.Kind, l.Quantity, orBlank(l.Rate), orBlank(l.From), l.To, l.Margin)), " "))
	}
	return strings.Join(lines, "; ")
}

// The days and settlement prices of 2021 are B3's. The margins were worked out apart from this code.
func TestEachShapeOfMargin(t *testing.T) {
	const (
		day  = "2021-04-23"
		ddi  = "2021-04-23,DDIK21,2.579,,,\n2021-04-23,DDIF23,1.292,,,\n"
		ptax = "2021-04-22,,,5.4970,,\n"
	)
	for name, c := range map[string]struct {
		files
		want string
	}{
		"a multiplier": {
			files{date: day, trades: "A,WINM21,sell,3,120000", prices: day + ",WINM21,120924,,,"},
			"WINM21 trade -3 120000 120924 -554.40",
		},
		"in dollars": {
			files{date: day, positions: "A,ICFU21,1", prices: "2021-04-22,ICFU21,158.7,,,\n" + day + ",ICFU21,161,5.4949,,"},
			"ICFU21 carried 1 158.7 161 1263.83",
		},
		"the day's previous price outranks the last day's settlement": {
			files{date: day, positions: "A,PETRPK21,100", prices: "2021-04-22,PETRPK21,25,,,\n" + day + ",PETRPK21,23.75,,,", rates: day + ",PETRPK21,23.77,,,"},
			"PETRPK21 carried 100 23.77 23.75 -2.00",
		},
		"a rate bought loses as it falls": {
			files{date: day, trades: "A,DI1F22,buy,10,4.635", prices: day + ",DI1F22,4.615,,,"},
			"DI1F22 trade 10 4.635 96885.18 96898.12 -129.40",
		},
		"a unit price in place of the rate": {
			files{date: day, positions: "A,DI1F22,-1", prices: day + ",DI1F22,96898.12,,,", rates: day + ",DI1F22,96881.06,,,"},
			"DI1F22 carried -1 96881.06 96898.12 17.06",
		},
		"an index of the product's own, at a rate below zero": {
			files{date: day, positions: "A,DAPK21,-1000", prices: day + ",DAPK21,-0.32,,,", rates: day + ",DAPK21,100016.22,,,\n" + day + ",DAP,,,,5679.98"},
			"DAPK21 carried -1000 100016.22 100020.35 5864.58",
		},
		"interest runs on 31 December, which has no session": {
			files{date: "2026-01-02", positions: "A,DI1F26,1", prices: "2025-12-30,DI1F26,14.9,,,", rates: "2025-12-30,,,,14.9,\n2025-12-31,,,,14.9,"},
			"DI1F26 carried 1 100000 100000 0.00; DI1F26 expiry 1 100000 0.00",
		},
		"an expiry has the last margin": {
			files{date: "2026-04-15", positions: "A,INDJ26,5", prices: "2026-04-14,INDJ26,180000,,,\n2026-04-15,INDJ26,180100,,,"},
			"INDJ26 carried 5 180000 180100 500.00; INDJ26 expiry 5 180100 0.00",
		},
		"an FRC bought is the first DDI sold and its own bought": {
			files{date: day, trades: "A,FRCF23,buy,500,1.30", prices: ddi, rates: ptax},
			"DDIF23 long_leg 500 1.322 97777.42 97826.76 -67805.50; DDIK21 short_leg -489 2.579 99928.41 99928.41 0.00",
		},
		"the long leg's settlement rate comes from the FRC's": {
			files{date: day, trades: "A,FROF23,sell,500,1.30", prices: day + ",DCOK21,2.579,,,\n" + day + ",FROF23,1.27,,,", rates: ptax},
			"DCOF23 long_leg -500 1.322 97777.42 97826.76 67805.50; DCOK21 short_leg 489 2.579 99928.41 99928.41 0.00",
		},
		"the short leg moves on the first maturity's next-to-last trading day": {
			files{date: "2021-04-29", trades: "A,FRCF23,buy,10,0", prices: "2021-04-29,DDIM21,0,,,\n2021-04-29,DDIF23,0,,,", rates: "2021-04-28,,,5.4,,"},
			"DDIF23 long_leg 10 0 100000 100000 0.00; DDIM21 short_leg -10 0 100000 100000 0.00",
		},
		"and not the day before": {
			files{date: "2021-04-28", trades: "A,FRCF23,buy,10,0", prices: "2021-04-28,DDIK21,0,,,\n2021-04-28,DDIF23,0,,,", rates: "2021-04-27,,,5.4,,"},
			"DDIF23 long_leg 10 0 100000 100000 0.00; DDIK21 short_leg -10 0 100000 100000 0.00",
		},
		"what is unconfirmed is a rule": {
			files{
				date: day, trades: "A,FRCF23,buy,10,0", prices: ddi + "2021-04-22,DDIK21,0,,,", rates: ptax,
				rules: "{products: [FRC], margin: {legs_reversed: true, short_leg_rate: previous}}",
			},
			"DDIF23 long_leg -10 0 100000 97826.76 -59731.50; DDIK21 short_leg 10 0 100000 99928.41 1967.65",
		},
	} {
		if s, err := c.settle(t); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := shown(s); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestEverySpellingOfAnAccountIsTheOneAccount(t *testing.T) {
	s := must(files{
		date: "2026-03-09", prices: "2026-03-06,DOLJ26,5200,,,\n2026-03-09,DOLJ26,5201,,,",
		positions: "1001.0,DOLJ26,5\n\"1,001\",DOLJ26,5\n007,DOLJ26,5\n1001.1,DOLJ26,5",
		trades:    "1.001,DOLJ26,buy,5,5200\n1001,DOLJ26,buy,5,5200\n01001,DOLJ26,buy,5,5200",
	}.settle(t))
	if got, want := fmt.Sprint(s.Accounts), "[{007 250.00 credit} {1001 1250.00 credit} {1001.1 250.00 credit}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if want := `the accounts "1001" and "1001.0" are settled as one, "1001"`; len(s.notices) != 4 || !slices.Contains(s.notices, want) {
		t.Errorf("got the notices %q", s.notices)
	}
}

func TestWhichPriceServes(t *testing.T) {
	settle := func(date, symbol string, own venue.Settlement, tables ...string) string {
		day, prices := must(NewDay(spec.Default(), must(spec.ParseDate(date)))), NewPrices()
		own.Date = day.date
		prices.venue[Quote{Settlement, symbol, day.date}] = own
		for _, rows := range tables {
			must(0, prices.Read(write(t, "date,symbol,settlement,txc\n"+date+","+rows), Input{}))
		}
		must(0, day.Add(Trade{Position{"A", symbol, 5}, 1000e8}))
		s, err := day.Settle(prices, HalfUp)
		if err != nil {
			return err.Error()
		}
		return fmt.Sprint(s.Lines[0].To, s.notices)
	}
	fixed, busted := venue.Settlement{Method: venue.P1, Price: 1001e8}, venue.Settlement{Method: venue.NeedsOperator, Busted: true, Price: 1001e8}
	for want, got := range map[string]string{
		"1001 [the settlement price (PA) of DOLJ26 on 2026-03-09 is the venue's own: 1001, by P1]": settle("2026-03-09", "DOLJ26", fixed),
		"1002 []":                           settle("2026-03-09", "DOLJ26", fixed, "DOLJ26,1002,"),
		"1003 []":                           settle("2026-03-09", "DOLJ26", busted, "DOLJ26,1003,"),
		"is taken as 1003 from":             settle("2026-03-09", "DOLJ26", fixed, "DOLJ26,1002,", "DOLJ26,1003,"),
		"a trade that has been busted":      settle("2026-03-09", "DOLJ26", busted),
		"DOLJ26 on 2026-03-09 is missing":   settle("2026-03-09", "DOLJ26", venue.Settlement{Method: venue.Pending}),
		"INDJ26 on 2026-04-15 is missing":   settle("2026-04-15", "INDJ26", fixed),
		"fixing rate of EUPH26 on 2026-03-": settle("2026-03-16", "EUPH26", fixed, ",,5"),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
