package spec_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/fixcall/fixcall/spec"
)

// load reads each text as a file: 1.yaml, 2.yaml and so on.
func load(t *testing.T, texts ...string) (*spec.Rulebook, error) {
	t.Chdir(t.TempDir())
	var options spec.Options
	for i, text := range texts {
		name := fmt.Sprintf("%d.yaml", i+1)
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		options.Files = append(options.Files, name)
	}
	return spec.Load(options)
}

func TestARowChangesOnlyWhatItGives(t *testing.T) {
	rules := must(load(t, `
defaults: {call: {cancel: free}}
rules:
  - products: [FRC]
    call: {cancel: locked_at_end, cancel_lock: 20s, valid_orders: {max_spread_ticks: 4}}
    listing: {january_to_year: 6}
  - {products: [DOL], kinds: [option], lot: 1}
  - {products: [CAN], from_maturity: 2025-09, last_trading_day: [expiry, back 2 us]}`))
	on := date("2026-03-09")
	get := func(symbol string) spec.Instrument { return must(rules.Instrument(symbol, on)) }

	call := get("FRCF28").Call
	if call.Cancel != spec.CancelLockedAtEnd || call.CancelLock != 20*time.Second || !call.CancelBefore || len(call.Blocks) != 3 ||
		call.ValidOrders != (spec.ValidOrders{Exposure: 30 * time.Second, MaxSpreadTicks: 4}) {
		t.Errorf("FRC's call is %+v", call)
	}
	listed := rules.Listed("FRC", on)
	got := fmt.Sprintln(listed[len(listed)-2:], get("DOLF30").Lot, get("DOLF30C007800").Lot, get("DOLF30C007800").Call.Cancel,
		get("CANQ25").LastTradingDay, get("CANH26").LastTradingDay)
	if want := "[FRCV31 FRCF32] 5 1 free 2025-07-31 2026-03-16\n"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLaterDatesAndLaterFilesWin(t *testing.T) {
	rules := must(load(t, `
rules:
  - {products: [DI1], from: 2027-01-04, tick: 0.02, source: Circular B}
  - {products: [DI1], from: 2026-06-01, tick: 0.01, source: Circular A}
  - {products: [EUP], from: 2026-01-01, tick: 1}`,
		"rules: [{products: [EUP], tick: 2}]", "# nothing yet\n"))
	for _, c := range []struct{ symbol, on, want string }{
		{"DI1N26", "2026-05-29", "0.001 B3, Minimum Tick Sizes"},
		{"DI1N26", "2026-06-01", "0.01 Circular A"}, // a new tick drops the old tiers
		{"DI1F30", "2027-01-04", "0.02 Circular B"},
		{"EUPM26", "2026-03-09", "2 2.yaml"},
	} {
		i := must(rules.Instrument(c.symbol, date(c.on)))
		if got := fmt.Sprint(i.Tick, " ", i.Source); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestAFileAddsAProduct(t *testing.T) {
	rules := must(load(t, "rules: [{products: [DAX], from: 2026-01-01, tick: 0.25, months: HMUZ, expiry: [friday 3, preceding us], listing: {months: 6}}]"))
	on := date("2026-03-09")
	if i := must(rules.Instrument("DAXM26", on)); i.Tick != price("0.25") || i.LastTradingDay != date("2026-06-18") {
		t.Errorf("got %+v", i)
	}
	if got := rules.Listed("DAX", on); !slices.Equal(got, []string{"DAXH26", "DAXM26", "DAXU26"}) || !slices.Contains(rules.Products(), "DAX") {
		t.Errorf("listed %v among %v", got, rules.Products())
	}
	if _, err := rules.Instrument("DAXM26", date("2025-12-30")); err == nil {
		t.Error("DAX trades before its first row")
	}
}

func TestBadFilesNameTheFault(t *testing.T) {
	for row, want := range map[string]string{
		"{products: [FRC], lots: 5}":                                       `1.yaml:2: unknown key "lots"; the keys here are call, call_lot,`,
		"{products: [FRC], lot: 0}":                                        `1.yaml:2: lot is "0"; it must be a whole number from 1 to 1000000`,
		"{products: [FRC], lot: 5, lot: 6}":                                "lot is given twice",
		"{products: [FRC], tick: '0,01'}":                                  `tick is "0,01"; it must be a number above zero`,
		"{products: [FRC], signed: }":                                      `signed is ""; it must be true or false`,
		"{products: [FRC], from: 01/03/2023}":                              "it must be a date in the form YYYY-MM-DD",
		"{products: [FRC], call: {duration: 0s}}":                          `call.duration is "0s"; it must be a duration from 1ms`,
		"{products: [FRC], call: {duration: 60}}":                          "with its unit",
		"{products: [FRC], call: {duration: 10s}}":                         "1.yaml: for FRC, call.extension_window is 30s",
		"{products: [FRC], call: {cancel: never}}":                         "one of [free locked locked_at_end]",
		"{products: [FRC], call: {cancel: locked_at_end}}":                 "needs a call.cancel_lock",
		"{products: [FRC], call: {blocks: [{from_year: 1}]}}":              "call.blocks.from_year is 1",
		"{products: [FRC], call: [free]}":                                  "call is a list; it must be a mapping",
		"{products: [FRC], from_maturity: 2027-01, call: {}}":              "not from_maturity",
		"{products: [DOL], kinds: [option], call: {}}":                     "cover the whole of DOL",
		"{products: [FRC], expiry: [expiry]}":                              `expiry is "expiry"; it must be one of fixing, month N`,
		"{products: [FRC], expiry: [day 31]}":                              `expiry is "day 31"`,
		"{products: [FRC], expiry: [fixing]}":                              "give fixing its steps",
		"{products: [DI1], near_ticks: [{tick: 1}]}":                       "needs both up_to_month and tick",
		"{products: [FRC], margin: {size: 1}}":                             "needs both size and quoted_per",
		"{products: [DOL], margin: {multiplier: 5, legs: DDI}}":            "has both margin.multiplier and margin.legs",
		"{products: [DOL], margin: {factor: euro}}":                        "one of [none txc previous_txc previous_ptax own]",
		"{products: [IAP], margin: {multiplier: 1, interest: linear_360}}": "needs a rule for expiry",
		"{products: [FCR], lot: 5}":                                        "1.yaml:2: the rulebook has no FCR future",
		"{products: [NEW], kinds: [undated], tick: 1}":                     "needs a list of symbols",
		"{products: FRC}":                                                  `products is "FRC"; it must be a list`,
		"{products: [FRC], source: Of\xedcio}":                             "save the file as UTF-8",
		"{lot: 5}":                                                         "names no product",
		"{products: [FRC]":                                                 "1.yaml: yaml: line",
		"{products: [FRC], from: 2150-01-01, expiry: [fixing]}":            "give fixing its steps",
	} {
		if _, err := load(t, "rules:\n  - "+row); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", row, err, want)
		}
	}
	if _, err := spec.Load(spec.Options{Files: []string{"absent.yaml"}}); err == nil || !strings.Contains(err.Error(), "absent.yaml") {
		t.Errorf("got %v for a missing file", err)
	}
}

func TestEveryBuiltInRowHasASource(t *testing.T) {
	rows := 0
	for _, path := range must(filepath.Glob("rules/*.yaml")) {
		var file struct{ Rules []struct{ Source string } }
		if err := yaml.Unmarshal(must(os.ReadFile(path)), &file); err != nil {
			t.Fatal(err)
		}
		for i, row := range file.Rules {
			if rows++; row.Source == "" {
				t.Errorf("%s: row %d has no source", path, i+1)
			}
		}
	}
	if rows == 0 {
		t.Error("found no rows")
	}
}

func TestTheManualsRulesLoad(t *testing.T) {
	manual := string(must(os.ReadFile("../docs/rulebook.md"))) + string(must(os.ReadFile("../docs/settle.md")))
	var files []string
	for _, block := range regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(manual, -1) {
		files = append(files, block[1])
	}
	for _, row := range regexp.MustCompile("`({products: .*?})`").FindAllStringSubmatch(manual, -1) {
		files = append(files, "rules: ["+row[1]+"]")
	}
	if _, err := load(t, files...); err != nil || len(files) < 10 {
		t.Errorf("found %d examples, and got %v", len(files), err)
	}
}
