package spec_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/spec"
)

// These tests hold the rulebook against B3's own files, which are not ours to ship.
func b3File(t *testing.T, name string) []byte {
	if os.Getenv("B3_FILES") == "" {
		t.Skip("B3_FILES must name a folder that has " + name)
	}
	content, err := os.ReadFile(filepath.Join(os.Getenv("B3_FILES"), name))
	if err != nil { // B3's documents may be kept beside its data
		content, err = os.ReadFile(filepath.Join(os.Getenv("B3_FILES"), "..", "b3-documents", name))
	}
	if err != nil {
		t.Fatalf("the folder that B3_FILES names lacks %s", name)
	}
	return content
}

// quotes reads the quotes of 2026-03-09, each as a map from column to cell.
func quotes(t *testing.T) (rows []map[string]string) {
	records := must(csv.NewReader(bytes.NewReader(b3File(t, "derivatives_intraday_20260309.csv"))).ReadAll())
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestCalendarMatchesB3From2022To2025(t *testing.T) {
	closed := strings.Fields(string(b3File(t, "B3.cal")))
	for d := date("2022-01-01"); d <= date("2025-12-31"); d++ {
		want := !slices.Contains(closed, d.String()) && !slices.Contains(closed, d.Weekday().String())
		if got := spec.Default().IsTradingDay(d); got != want {
			t.Errorf("IsTradingDay(%v) = %v", d, got)
		}
	}
}

func TestCalendarMatchesNationalHolidaysTo2078(t *testing.T) {
	closed := strings.Fields(string(b3File(t, "ANBIMA.cal")))
	for d := date("2001-01-01"); d <= date("2078-12-31"); d++ {
		day := d.String()
		if monthDay := day[len("2001-"):]; monthDay == "12-24" || monthDay >= "12-29" {
			continue // B3's own closures
		}
		if want := !slices.Contains(closed, day) && !slices.Contains(closed, d.Weekday().String()); spec.Default().IsTradingDay(d) != want {
			t.Errorf("IsTradingDay(%v) = %v", d, !want)
		}
	}
}

func TestEveryRowOfTheTickTable(t *testing.T) {
	tableRow := regexp.MustCompile(`(?m)^([^\t]+)\t([^\t]+)\t(\d[\d.,]*)[^\t]*$`)
	twoLegs := regexp.MustCompile(`Roll|Neutral`)
	irregular := map[string]string{"FRP0": "FRP0", "FRP1": "FRP1", "FRW": "FRW0", "CSD2": "CSD2", "SCC": "SCCJ601", "SCS": "SCSJ601"}
	rows := tableRow.FindAllStringSubmatch(string(b3File(t, "minimum-tick-sizes.txt")), -1)
	for _, row := range rows {
		name, want := row[1], price(strings.Replace(row[3], ",", ".", 1)) // the nearest tier's
		for code := range strings.SplitSeq(strings.ReplaceAll(row[2], " ", ""), "/") {
			symbol := strings.Replace(code, "-", "PETRP", 1) + "J26"
			switch {
			case irregular[code] != "":
				symbol = irregular[code]
			case strings.Contains(name[strings.LastIndex(name, "\n")+1:], "Options"):
				symbol += "C001000"
			case twoLegs.MatchString(name):
				symbol += "M26"
			}
			if i, err := spec.Default().Instrument(symbol, date("2026-03-09")); err != nil || i.Tick != want {
				t.Errorf("%s: got %v, %v; want %v", symbol, i.Tick, err, want)
			}
		}
	}
	if len(rows) != 118 {
		t.Errorf("read %d rows, want 118", len(rows))
	}
}

// priceAudit checks traded prices, and fails on a symbol of a known product that is not recognised.
type priceAudit struct {
	*testing.T
	on      spec.Date
	checked int
	unknown map[string]bool
}

func (a *priceAudit) check(symbol string, prices ...string) {
	prices = slices.DeleteFunc(prices, func(text string) bool { return text == "" })
	if len(prices) == 0 {
		return
	}
	i, err := spec.Default().Instrument(symbol, a.on)
	if root := symbol[:3]; err != nil {
		a.unknown[root] = true
		if slices.Contains(spec.Default().Products(), spec.Product(root)) || len(symbol) == len("PETRPX26") {
			a.Error(err)
		}
		return
	}
	for _, text := range prices {
		a.checked++
		if p := price(text); p%i.Tick != 0 || p <= 0 && !i.Signed || i.Expired(a.on) {
			a.Errorf("%s traded at %v on %v; its tick is %v and its last day %v", symbol, p, a.on, i.Tick, i.LastTradingDay)
		}
	}
}

func (a *priceAudit) report() {
	a.Logf("%d prices checked; traded but not in the tick table: %v", a.checked, slices.Sorted(maps.Keys(a.unknown)))
	if a.checked == 0 {
		a.Error("no price was checked")
	}
}

func TestTradedPricesOf20260309AreOnTick(t *testing.T) {
	audit := priceAudit{T: t, on: date("2026-03-09"), unknown: map[string]bool{}}
	for _, row := range quotes(t) {
		if market := row["mkt.cd"]; market != "SPOT" && market != "OPTEXER" {
			audit.check(row["symb"], row["SctyQtn.opngPric"], row["SctyQtn.minPric"], row["SctyQtn.maxPric"], row["SctyQtn.curPrc"])
		}
	}
	audit.report()
}

func TestTradedPricesOf20260112AreOnTick(t *testing.T) {
	content := b3File(t, "SPRD260112.zip")
	archive := must(zip.NewReader(bytes.NewReader(content), int64(len(content))))
	var report struct {
		Records []struct {
			Symbol string                                                `xml:"SctyId>TckrSymb"`
			Traded struct{ FrstPric, MinPric, MaxPric, LastPric string } `xml:"FinInstrmAttrbts"`
		} `xml:"BizFileHdr>Xchg>BizGrp>Document>PricRpt"`
	}
	if err := xml.Unmarshal(must(io.ReadAll(must(archive.File[0].Open()))), &report); err != nil {
		t.Fatal(err)
	}
	audit := priceAudit{T: t, on: date("2026-01-12"), unknown: map[string]bool{}}
	for _, r := range report.Records {
		audit.check(r.Symbol, r.Traded.FrstPric, r.Traded.MinPric, r.Traded.MaxPric, r.Traded.LastPric)
	}
	audit.report()
}

func TestExpiriesMatchTheQuotesOf20260309(t *testing.T) {
	rows := quotes(t)
	for name, markets := range map[string][]string{"futures": {"FUT"}, "options": {"FOPT", "SOPT"}} {
		matched, total := 0, 0
		for _, row := range rows {
			if !slices.Contains(markets, row["mkt.cd"]) || !slices.Contains(spec.Default().Products(), spec.Product(row["asset.code"])) {
				continue
			}
			total++
			i, err := spec.Default().Instrument(row["symb"], date("2026-03-09"))
			if want := row["asset.AsstSummry.mtrtyCode"]; err != nil || i.Expiry != date(want) {
				t.Logf("%s expires on %s; derived %v, %v", row["symb"], want, i.Expiry, err)
				continue
			}
			matched++
		}
		t.Logf("%s: %d of %d match", name, matched, total)
		if total == 0 || matched*100 < total*99 {
			t.Errorf("fewer than 99%% of %s match", name)
		}
	}
}
