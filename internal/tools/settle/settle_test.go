package settle

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/spec"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// files is a day's input, each without its header.
type files struct {
	date, holiday                    string
	trades, positions, prices, rates string
	rules                            string
}

func write(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "input.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (f files) settle(t *testing.T) (*Statement, error) {
	rules := spec.Default()
	if f.rules != "" {
		rules = must(spec.Load(spec.Options{Files: []string{write(t, "rules: ["+f.rules+"]")}}))
	}
	if f.holiday != "" {
		rules = must(spec.Load(spec.Options{ExtraordinaryHolidays: []spec.Date{must(spec.ParseDate(f.holiday))}}))
	}
	day, err := NewDay(rules, must(spec.ParseDate(f.date)))
	if err != nil {
		return nil, err
	}
	if _, err := day.ReadTrades(write(t, "account,symbol,side,quantity,price\n"+f.trades), Input{}); err != nil {
		return nil, err
	}
	if err := day.ReadPositions(write(t, "account,symbol,quantity\n"+f.positions), Input{}); err != nil {
		return nil, err
	}
	prices := NewPrices()
	for _, content := range []string{"date,symbol,settlement,txc,spot,fixing\n" + f.prices, "date,symbol,previous,ptax,di,factor\n" + f.rates} {
		if err := prices.Read(write(t, content), Input{}); err != nil {
			return nil, err
		}
	}
	return day.Settle(prices, HalfUp)
}

func TestContractClauses(t *testing.T) {
	for name, c := range map[string]struct {
		files
		want    string // kind, unrounded, margin, entry, value, payment date
		carried int
	}{
		"EUP clause 2, a trade of the day": {
			files{date: "2026-03-09", trades: "A,EUPJ26,buy,25,1165.20", prices: "2026-03-09,EUPJ26,1167.950,5.2140,,"},
			"trade 3584.625 3584.63 credit  2026-03-10", 1,
		},
		"EUP clause 2, a short position over a weekend, paid after Carnival": {
			files{date: "2026-02-13", positions: "A,EUPJ26,-10", prices: "2026-02-12,EUPJ26,1166,,,\n2026-02-13,EUPJ26,1167,5.2,,"},
			"carried -520 -520.00 debit  2026-02-18", 1,
		},
		"EUP clause 2, the fixing date settles at the fixing rate": {
			files{date: "2026-03-16", positions: "A,EUPH26,1", prices: "2026-03-13,EUPH26,1166,,,\n2026-03-16,EUPH26,,5,,1.16795"},
			"carried 97.5 97.50 credit  2026-03-17", 1,
		},
		"EUP clause 3, the value at expiry uses the previous day's TxC": {
			files{date: "2026-03-17", positions: "A,EUPH26,25", prices: "2026-03-16,EUPH26,,5.2140,,1.16795\n2026-03-17,,,9,,"},
			"expiry 1522422.825 0.00 none 1522422.83 2026-03-17", 0,
		},
		"EUP clause 4, a holiday on the fixing date: the next session pays the move to the fixing": {
			files{date: "2026-03-17", holiday: "2026-03-16", positions: "A,EUPH26,1", prices: "2026-03-13,EUPH26,1166,,,\n2026-03-16,EUPH26,,,,1.1670\n2026-03-17,,,6,,"},
			"carried 60 60.00 credit  2026-03-18", 1,
		},
		"EUP clause 4, a holiday on the fixing date: the next session's TxC converts": {
			files{date: "2026-03-18", holiday: "2026-03-16", positions: "A,EUPH26,1", prices: "2026-03-16,EUPH26,,5,,1.2\n2026-03-17,,,6,,\n2026-03-18,,,7,,"},
			"expiry 72000 0.00 none 72000.00 2026-03-18", 0,
		},
		"EUP clause 4, a holiday on the expiry: the new expiry's TxC converts": {
			files{date: "2026-03-18", holiday: "2026-03-17", positions: "A,EUPH26,1", prices: "2026-03-16,EUPH26,,5,,1.2\n2026-03-18,,,7,,"},
			"expiry 84000 0.00 none 84000.00 2026-03-18", 0,
		},
		"CAN clause 2a, a trade of the day": {
			files{date: "2026-03-09", trades: "A,CANJ26,buy,25,1368.4", prices: "2026-03-09,CANJ26,1371.250,5.2140,1.3705,"},
			"trade 2710.67128785 2710.67 credit  2026-03-10", 1,
		},
		"CAN clause 3, the last margin is paid on the expiry": {
			files{date: "2025-07-31", positions: "A,CANQ25,2", prices: "2025-07-30,CANQ25,1380,,,\n2025-07-31,CANQ25,,,,1.375\n2025-07-31,CAN,,5.5,1.375,"},
			"carried -400 -400.00 debit  2025-08-01", 1,
		},
		"CAN clause 3, the expiry only closes the position": {
			files{date: "2025-08-01", positions: "A,CANQ25,2", prices: "2025-07-31,CANQ25,1375,,,"},
			"expiry 0 0.00 none  2025-08-01", 0,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := c.settle(t)
			if err != nil || len(s.Lines) != 1 {
				t.Fatalf("got %+v, %v; want one line", s, err)
			}
			l := s.Lines[0]
			got := fmt.Sprintf("%s %v %v %s %s %v", l.Kind, l.Unrounded, l.Margin, l.Entry, orBlank(l.Value), l.Payment)
			if got != c.want || len(s.Positions) != c.carried {
				t.Errorf("got %q and %d positions, want %q and %d", got, len(s.Positions), c.want, c.carried)
			}
		})
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	const day, trade = "2026-03-09", "A,CANJ26,buy,1,1368.4"
	for want, f := range map[string]files{
		"the BRL per USD rate (TxC) on 2026-03-09 is missing; the spot rate (PC) of CANJ26 on 2026-03-09 is missing": {
			date: day, trades: trade, prices: "2026-03-09,CANJ26,1371,,,",
		},
		"the settlement price (PA) of EUPJ26 on 2026-03-06 is missing": {date: day, positions: "A,EUPJ26,1"},
		"the fixing rate of EUPH26 on 2026-03-16 is missing":           {date: "2026-03-17", positions: "A,EUPH26,1"},
		"is 1167, but the fixing rate makes it 1168":                   {date: "2026-03-17", positions: "A,EUPH26,1", prices: "2026-03-16,EUPH26,1167,5,,1.168"},
		"line 3: the BRL per USD rate (TxC) on 2026-03-09 is 6 here":   {date: day, prices: "2026-03-09,A,,5,,\n2026-03-09,B,,6,,"},
		"is 0; it must be above zero":                                  {date: day, prices: "2026-03-09,CAN,,,0,"},
		"2026-03-08 is not a trading day":                              {date: "2026-03-08"},
		"no margin terms for DOLF30C007800":                            {date: day, trades: "A,DOLF30C007800,buy,5,52"},
		"DI1F28 trades as a rate, and 80000 is none":                   {date: day, trades: "A,DI1F28,buy,5,80000"},
		"DDIF30 has no unit price at a rate of -30":                    {date: day, trades: "A,DDIF30,buy,5,-30"},
		"FRCF30 has no legs at a rate of -30":                          {date: day, trades: "A,FRCF30,buy,10,-30"},
		"give those in its DDI legs":                                   {date: day, positions: "A,FRCF28,10"},
		"MIXG26's month has ended":                                     {date: day, positions: "A,MIXG26,10"},
		"the PTAX on 2025-12-31 is missing":                            {date: "2026-01-02", trades: "A,DDIF28,buy,1,5"},
		"of DOLJ26 on 2026-03-09 is -1; it must be above zero":         {date: day, trades: "A,DOLJ26,buy,5,5200", prices: "2026-03-09,DOLJ26,-1,,,"},
		"legs need it as a rate":                                       {date: day, trades: "A,FRCF28,buy,10,4.8", prices: "2026-03-09,DDIJ26,99700,,,"},
		"is 13.5; it must be a unit price":                             {date: day, positions: "A,DI1F28,1", rates: "2026-03-09,DI1F28,13.5,,,"},
		"the previous price of DI1F28 on 2026-03-09 is missing, or else the overnight DI rate on 2026-03-06": {date: day, positions: "A,DI1F28,1"},
		"EUPG26's last trading day was 2026-02-13":                                                           {date: day, trades: "A,EUPG26,buy,1,1165"},
		"EUPG26 expired on 2026-02-18":                                                                       {date: day, positions: "A,EUPG26,1"},
		"line 2: the quantity -1 is not above zero":                                                          {date: day, trades: "A,EUPJ26,sell,-1,1165"},
		"line 2: the account is missing":                                                                     {date: day, trades: ",EUPJ26,sell,1,1165"},
	} {
		if _, err := f.settle(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRoundingIsOfTheExactQuotient(t *testing.T) {
	for _, c := range []struct{ dividend, divisor, want string }{ // half-up, half-even, down
		{"3584.625", "1", "3584.63 3584.62 3584.62"},
		{"-3584.635", "1", "-3584.64 -3584.64 -3584.63"},
		{"-0.005", "1", "-0.01 0.00 0.00"},
		{"2", "3", "0.67 0.67 0.66"},
		{"0.014999999999999999999999", "3", "0.00 0.00 0.00"},
	} {
		a, b := decimal.RequireFromString(c.dividend), decimal.RequireFromString(c.divisor)
		if got := fmt.Sprint(HalfUp.divide(a, b), HalfEven.divide(a, b), Down.divide(a, b)); got != c.want {
			t.Errorf("%v / %v: got %s, want %s", a, b, got, c.want)
		}
	}
}

func TestBuyersAndSellersSumToZero(t *testing.T) {
	date := must(spec.ParseDate("2026-03-09"))
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // a number always parses
	}
	rapid.Check(t, func(t *rapid.T) {
		price := func(low, high int64) spec.Price { return spec.Price(rapid.Int64Range(low, high).Draw(t, "price")) }
		account, symbols := rapid.SampledFrom([]string{"A", "B", "C", "D"}), []string{"EUPJ26", "CANJ26", "DOLJ26", "DI1F28", "FRCF28"}
		prices := &Prices{given: map[Quote]given{
			{TxC, "", date}: {Price: price(4e8, 7e8)}, {Spot, "CAN", date}: {Price: price(1e8, 2e8)}, {PTAX, "", date - 3}: {Price: price(4e8, 7e8)},
			{Settlement, "DDIJ26", date}: {Price: price(-20e8, 20e8)},
		}}
		quote := func(symbol string) spec.Price {
			if symbol == "FRCF28" || symbol == "DI1F28" {
				return price(1, 20e8)
			}
			return price(1000e8, 1500e8)
		}
		for _, symbol := range symbols {
			prices.given[Quote{Settlement, symbol, date}] = given{Price: quote(symbol)}
		}
		day := must(NewDay(spec.Default(), date))
		for range rapid.IntRange(1, 20).Draw(t, "trades") {
			symbol, n := rapid.SampledFrom(symbols).Draw(t, "symbol"), rapid.Int64Range(1, 1e6).Draw(t, "n")
			at := quote(symbol)
			for _, quantity := range []int64{n, -n} {
				if err := day.Add(Trade{Position{account.Draw(t, "account"), symbol, quantity}, at}); err != nil {
					t.Fatal(err)
				}
			}
		}
		s := must(day.Settle(prices, rapid.SampledFrom([]Rounding{HalfUp, HalfEven, Down}).Draw(t, "rounding")))
		var sum Money
		for _, total := range s.Accounts {
			sum = sum.plus(total.Margin)
		}
		if !sum.reais.IsZero() || !s.Net.reais.IsZero() {
			t.Fatalf("the accounts sum to %v, and the net is %v", sum, s.Net)
		}
	})
}

func TestUnequalCarriedPositionsShowTheirResidueInTheNet(t *testing.T) {
	s := must(files{
		date: "2026-03-09", positions: "A,EUPJ26,2\nB,EUPJ26,-1\nC,EUPJ26,-1",
		prices: "2026-03-06,EUPJ26,1166.0000,,,\n2026-03-09,EUPJ26,1166.0010,5.5,,",
	}.settle(t))
	if got, want := fmt.Sprint(s.Accounts, s.Net), "[{A 0.11 credit} {B -0.06 debit} {C -0.06 debit}] -0.01"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAccountsStayTextAndSurviveBeingCarried(t *testing.T) {
	s := must(files{
		date:   "2026-03-09",
		trades: "=1+1,EUPJ26,sell,2,1165\n\x1b[2J,EUPJ26,buy,2,1165\nflat,EUPJ26,buy,1,1165\nflat,EUPJ26,sell,1,1166",
		prices: "2026-03-09,EUPJ26,1167,5,,",
	}.settle(t))
	var table, sheet, carried bytes.Buffer
	if err := errors.Join(s.WriteTable(&table), s.WriteCSV(&sheet), s.WritePositions(&carried)); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(table.String(), "\x1b") || !strings.Contains(sheet.String(), "\n'=1+1,EUPJ26,trade,-2,1165,1167,5,,-200.00,debit,") {
		t.Errorf("an account is not inert in\n%q\nor\n%q", &table, &sheet)
	}

	path := write(t, carried.String())
	next := must(NewDay(spec.Default(), s.Payment))
	if err := next.ReadPositions(path, Input{}); err != nil || len(next.carried) != 2 || !slices.Equal(next.carried, s.Positions) {
		t.Errorf("read back %v, %v; want %v", next.carried, err, s.Positions)
	}
	err := must(NewDay(spec.Default(), s.Payment+1)).ReadPositions(path, Input{})
	if err == nil || !strings.Contains(err.Error(), "the position is from 2026-03-09") {
		t.Errorf("got %v for positions a day old", err)
	}
}

func TestTradesOfOtherDaysAreCountedAndLeftOut(t *testing.T) {
	day := must(NewDay(spec.Default(), must(spec.ParseDate("2026-03-09"))))
	others, err := day.ReadTrades(write(t, "Data;Conta;Ativo;C/V;Qtde;Preço\n09/03/2026;7;eupj26;V;1.000;1.165,20\n13/03/2026;7;EUPJ26;C;1;1.165,20"), Input{})
	want := []Trade{{Position{"7", "EUPJ26", -1000}, must(spec.ParsePrice("1165.2"))}}
	if err != nil || others != 1 || !slices.Equal(day.trades, want) {
		t.Errorf("got %v, %d others, %v; want %v and 1", day.trades, others, err, want)
	}
}
