package backoffice

import (
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestSpecAnswersForEachSymbolOnTheDate(t *testing.T) {
	t.Parallel()
	r := harness.Run(t, "spec", "frof27", "NOPE", "EUPZ25", "IAPG27", "--date", "2025-11-14", "--json")
	lines := strings.Split(strings.TrimSpace(r.Stdout), "\n")
	if r.Code != 1 || len(lines) != 4 {
		t.Fatalf("got %+v, want four lines and status 1", r)
	}
	harness.Contains(t, lines[0], `"symbol":"FROF27"`, `"tick":"0.01","lot":10,"call_lot":100,"expiry":"2027-01-04","last_trading_day":"2026-11-26"`, `"source":"B3`)
	harness.Contains(t, lines[1], `{"symbol":"NOPE","error":"`)
	harness.Contains(t, lines[2], `"tick":"0.1"`)
	harness.Contains(t, lines[3], `"expiry":null,"last_trading_day":"2027-02-28"`)

	harness.Contains(t, harness.Run(t, "spec", "EUPZ25", "IAPG27", "--date", "2025-11-17").Succeeds(t), "0.05 (B3, Circular Letter 049/2025-VPC)", "no rule is known")
	harness.Run(t, "spec", "FRCF28", "--date", "14/11/2025").Fails(t, "YYYY-MM-DD")
}

func TestSpecUsesTheFilesThatTheSettingsName(t *testing.T) {
	t.Parallel()
	spec := harness.Command{Args: []string{"spec", "EUPH26", "--date", "2026-03-09", "--json"}, Dir: t.TempDir()}
	harness.WriteFile(t, spec.Dir, "fixcall.yaml", "rules: {files: [mine.yaml], extraordinary_holidays: [2026-03-17]}\nreference: {prices: [limits.csv]}")
	harness.WriteFile(t, spec.Dir, "limits.csv", "symbol,reference,low,high\nEUPH26,1160.25,1119.7,")
	harness.WriteFile(t, spec.Dir, "mine.yaml", "rules: [{products: [EUP], lot: 2}]")
	harness.Contains(t, spec.Run(t).Succeeds(t), `"lot":2`, `"expiry":"2026-03-18"`, `"settlement":"1160.25","low":"1119.7","source"`)

	harness.WriteFile(t, spec.Dir, "mine.yaml", "rules: [{products: [EUP], lot: two}]")
	spec.Run(t).Fails(t, `mine.yaml:1: lot is "two"; it must be a whole number`)
}
