package backoffice

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

const settlementPrices = `date,symbol,settlement,txc,spot,fixing
2026-03-09,EUPJ26,1167.950,5.2140,,
2026-03-09,CANJ26,1371.250,,1.3705,
2026-03-10,EUPJ26,1166.950,5.2000,,
`

func TestSettleCarriesPositionsFromOneDayToTheNext(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	harness.WriteFile(t, dir, "prices.csv", settlementPrices)
	harness.WriteFile(t, dir, "trades.csv", "conta;ativo;lado;qtde;preço\n=A1;EUPJ26;C;25;1.165,20\nB;EUPJ26;V;25;1.165,20\n")
	settle := func(args string) harness.Result {
		return harness.Command{Args: strings.Fields("settle --prices prices.csv " + args), Dir: dir}.Run(t)
	}

	harness.Contains(t, settle("--date 2026-03-09 --trades trades.csv --carry open.csv --csv").Succeeds(t),
		"\n'=A1,EUPJ26,trade,25,1165.2,1167.95,5.214,,3584.63,credit,,2026-03-10\n", ",-3584.63,debit,")
	harness.Contains(t, settle("--date 2026-03-09 --trades trades.csv --rounding half-even").Succeeds(t), "-3584.62", "(net 0.00)")
	harness.Contains(t, settle("--date 2026-03-10 --positions open.csv --json").Succeeds(t),
		`"account": "=A1"`, `"margin": "-1300.00"`, `"payment_date": "2026-03-11"`, `"net": "0.00"`)

	settle("--date 2026-03-10 --positions open.csv --carry open.csv").Fails(t, "would overwrite the input")
	settle("--date 2026-03-11 --trades trades.csv --carry never.csv").Fails(t, "(TxC) on 2026-03-11 is missing", "(PA) of EUPJ26 on 2026-03-11")
	if _, err := os.Stat(filepath.Join(dir, "never.csv")); err == nil {
		t.Error("a failed run wrote positions")
	}
}

func TestSettleReadsTheJournalOfARunningVenue(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	for id, terms := range map[string]string{"eup": " 25 EUPJ26 1165.20", "can": " 25 CANJ26 1368.4", "option": " 5 DOLF30C007800 4.80", "frc": " 10 FRCF28 4.80"} {
		a.Place(id, "buy"+terms, "1=1001")
		b.Place(id, "sell"+terms)
		a.Expect("150=F")
		b.Expect("150=F")
	}
	prices := harness.WriteFile(t, v.Dir, "prices.csv", settlementPrices)

	r := harness.Run(t, "settle", "--date", "2026-03-09", "--data", v.Data(), "--prices", prices, "--csv")
	harness.Contains(t, r.Succeeds(t), "\n1/1001,CANJ26,trade,25,", ",2710.67,credit,", "\n2,EUPJ26,trade,-25,", ",-3584.63,debit,")
	harness.Contains(t, r.Stderr, "no margin terms left out: 2", "FRC is left out: the PTAX on 2026-03-06 is missing")
	harness.Equal(t, "the lines, with the header", strings.Count(r.Stdout, "\n"), 5)
	for _, asksForMore := range []string{settlementPrices + "2026-03-09,DDIJ26,5.1,,,\n", "date,ptax\n2026-03-06,5.25\n"} {
		more := harness.WriteFile(t, v.Dir, "more.csv", asksForMore)
		harness.Run(t, "settle", "--date", "2026-03-09", "--data", v.Data(), "--prices", more).Fails(t, "of DDIF28 on 2026-03-09 is missing")
	}
	harness.Contains(t, harness.Run(t, "settle", "--date", "2026-03-10", "--data", v.Data(), "--prices", prices).Succeeds(t), "in BRL: none")
	harness.Run(t, "settle", "--date", "2026-03-09", "--data", t.TempDir(), "--prices", prices).Fails(t, "holds no journal")
}

// statement is what settle --json writes.
type statement struct {
	Net      string
	Accounts []struct{ Account, Margin string }
	Lines    []struct {
		Account, Symbol, Kind, Margin string
		Quantity                      int
	}
}

// of lists an account's lines.
func (s statement) of(account string) string {
	var lines []string
	for _, l := range s.Lines {
		if l.Account == account {
			lines = append(lines, fmt.Sprint(l.Symbol, " ", l.Kind, " ", l.Quantity, " ", l.Margin))
		}
	}
	return strings.Join(lines, "; ")
}

// trade has a buyer and a seller meet, and returns the trade's id.
func trade(buyer, seller *harness.Client, terms string) string {
	id := strconv.Itoa(buyer.NextOut) + buyer.Name
	buyer.Place(id, "buy "+terms, "1=1001")
	seller.Place(id, "sell "+terms, "1=1001")
	seller.Expect("150=F")
	return buyer.Expect("150=F").Get(527)
}

// fix holds a call in each instrument, at which a buyer and a seller meet, and returns the last trade's id.
func fix(v *harness.Venue, buyer, seller *harness.Client, terms ...string) (tradeID string) {
	for i, words := range terms {
		v.SetPhase(strings.Fields(words)[1], "call")
		for side, c := range map[string]*harness.Client{"buy ": buyer, "sell ": seller} {
			c.Drain()
			c.Place(fmt.Sprint("call", c.NextOut, "-", i), side+words, "1=1001")
		}
	}
	v.Advance("61s")
	seller.Drain()
	for _, m := range buyer.Drain() {
		tradeID = cmp.Or(m.Get(527), tradeID)
	}
	return tradeID
}

// Only the rates come from a file. The margins were worked out apart from this program.
// Each position that is carried has its equal and opposite, so rounding leaves no residue.
func TestTwoDaysFromOrdersThroughCallsToStatementsThatSumToZero(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	a, b, c, d := v.Logon("BROKER1"), v.Logon("BROKER2"), v.Logon("BROKER3"), v.Logon("BROKER4")
	harness.WriteFile(t, v.Dir, "rates.csv", "date,txc,ptax,di\n2026-03-06,,5.2500,\n2026-03-09,5.2140,5.2100,14.90\n2026-03-10,5.2000,,\n")
	settle := func(args string) (s statement) {
		r := harness.Command{Args: append(strings.Fields("settle --json --prices rates.csv "+args), "--data", v.Data()), Dir: v.Dir}.Run(t)
		harness.Check(t, json.Unmarshal([]byte(r.Succeeds(t)), &s))
		harness.Contains(t, r.Stderr, "is the venue's own", "DDIF28 on 2026-03-", "is worked out from FRCF28 and DDIJ26")
		var sum decimal.Decimal
		for _, account := range s.Accounts {
			sum = sum.Add(decimal.RequireFromString(account.Margin))
		}
		harness.Equal(t, "the accounts, their sum and the net", fmt.Sprint(len(s.Accounts), " ", sum, " ", s.Net), "4 0 0.00")
		return s
	}

	for _, terms := range []string{"100 FRCF28 4.75", "20 DI1F28 13.200", "5 DOLJ26 5230", "25 EUPJ26 1165.20"} {
		trade(a, b, terms)
	}
	fix(v, d, c, "50 FRCF28 4.80", "10 DDIJ26 5.100", "10 DI1F28 13.250", "10 DOLJ26 5240.5", "5 EUPJ26 1167.95")
	harness.Equal(t, "the first day's lines", settle("--date 2026-03-09 --carry monday.csv").of("1/1001"),
		"DDIF28 long_leg 100 19637.63; DDIJ26 short_leg -92 0.00; DI1F28 trade 20 1276.60; DOLJ26 trade 5 2625.00; EUPJ26 trade 25 3584.63")

	v.Advance("24h")
	for _, terms := range []string{"30 FRCF28 4.85", "5 DI1F28 13.300", "10 DOLJ26 5250", "10 EUPJ26 1166"} {
		v.SetPhase(strings.Fields(terms)[1], "continuous")
		c.Drain()
		a.Drain()
		trade(c, a, terms)
	}
	fix(v, c, b, "20 FRCF28 4.78", "10 DDIJ26 4.900", "10 DI1F28 13.180", "5 DOLJ26 5225", "5 EUPJ26 1166.95")
	harness.Equal(t, "the second day's lines", settle("--date 2026-03-10 --positions monday.csv").of("1/1001"),
		"DDIF28 carried 100 183029.91; DDIF28 long_leg -30 8263.58; DDIJ26 carried -92 -190388.30; DDIJ26 short_leg 28 0.00; "+
			"DI1F28 carried 20 -1692.80; DI1F28 trade -5 764.30; DOLJ26 carried 5 -3875.00; DOLJ26 trade -10 12500.00; "+
			"EUPJ26 carried 25 -1300.00; EUPJ26 trade -10 -494.00")
}

func TestABustIsNotSettledAndItsPriceIsNotUsed(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	trade(a, b, "5 DOLJ26 5230")
	mistake := trade(a, b, "10 DOLJ26 5100")
	for _, id := range []string{mistake, fix(v, a, b, "15 DOLJ26 5300")} {
		v.API("POST", "/trades/"+id+"/bust", "")
	}
	settle := harness.Command{Args: []string{"settle", "--date", "2026-03-09", "--data", v.Data(), "--csv"}}
	settle.Run(t).Fails(t, "DOLJ26 on 2026-03-09 was set by a trade that has been busted")

	harness.Run(t, "ctl", "settlement", "DOLJ26", "5231", "--http", v.HTTP).Succeeds(t)
	r := settle.Run(t)
	harness.Contains(t, r.Succeeds(t), "\n1/1001,DOLJ26,trade,5,5230,5231,,,250.00,")
	harness.Equal(t, "the lines, with the header", strings.Count(r.Stdout, "\n"), 3)
	harness.Contains(t, r.Stderr, "is the venue's own: 5231, by operator")
}

func TestSettleReadsAStream(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, harness.StreamSettings(natstest.Start(t, 1, "")))
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	trade(a, b, "5 DOLJ26 5230")
	trade(a, b, "10 FRCF28 4.80")
	fix(v, a, b, "5 DOLJ26 5231")
	settle := func(args ...string) harness.Result {
		return harness.Run(t, append([]string{"settle", "--date", "2026-03-09", "--stream", "--csv"}, args...)...)
	}
	settings := harness.WriteFile(t, t.TempDir(), "settings.yaml", v.Settings)
	r := settle("--config", settings, "--products", "dol")
	harness.Contains(t, r.Succeeds(t), "\n2/1001,DOLJ26,trade,-5,5230,5231,,,-250.00,")
	harness.Contains(t, r.Stderr, "in other products left out: 2")
	settle("--config", settings).Fails(t, "the PTAX on 2026-03-06 is missing", "of DDIJ26 on 2026-03-09 is missing")
	settle().Fails(t, "stream.servers")
}
