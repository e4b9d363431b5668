package backoffice

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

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
	for id, terms := range map[string]string{"eup": " 25 EUPJ26 1165.20", "can": " 25 CANJ26 1368.4", "frc": " 10 FRCF28 4.80"} {
		a.Place(id, "buy"+terms, "1=1001")
		b.Place(id, "sell"+terms)
		a.Expect("150=F")
		b.Expect("150=F")
	}
	prices := harness.WriteFile(t, v.Dir, "prices.csv", settlementPrices)

	r := harness.Run(t, "settle", "--date", "2026-03-09", "--data", v.Data(), "--prices", prices, "--csv")
	harness.Contains(t, r.Succeeds(t), "\n1/1001,CANJ26,trade,25,", ",2710.67,credit,", "\n2,EUPJ26,trade,-25,", ",-3584.63,debit,")
	harness.Contains(t, r.Stderr, "no margin terms left out: 1")
	harness.Contains(t, harness.Run(t, "settle", "--date", "2026-03-10", "--data", v.Data(), "--prices", prices).Succeeds(t), "in BRL: none")
	harness.Run(t, "settle", "--date", "2026-03-09", "--data", t.TempDir(), "--prices", prices).Fails(t, "holds no journal")
}
