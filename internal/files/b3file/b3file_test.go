package b3file

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/spec"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func sample(name string) string { return string(must(os.ReadFile(filepath.Join("testdata", name)))) }

// save writes a file whose name gives no hint of its content.
func save(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "download")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// zipped takes names and contents in turn.
func zipped(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		must(io.WriteString(must(w.Create(member[0])), member[1]))
	}
	must(0, w.Close())
	return out.String()
}

func gzipped(content string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, content))
	must(0, w.Close())
	return out.String()
}

func TestReportInEveryWrapping(t *testing.T) {
	report := sample("report.xml")
	earlier := strings.Replace(report, "13.215", "99", 1)
	for name, content := range map[string]string{
		"xml":          report,
		"latin-1":      strings.Replace(report, `utf-8"?>`, "ISO-8859-1\"?><!-- pre\xe7os -->", 1),
		"gzip":         gzipped(report),
		"zip":          zipped("a.xml", report, "__MACOSX/._a.xml", "\x00\x05"),
		"nested zip":   zipped("PR260309.zip", zipped("a.xml", report)),
		"two editions": zipped("BVBG_1930.xml", report, "BVBG_1800.xml", earlier),
	} {
		data, err := Load(Files{Prices: []string{save(t, content)}})
		const want = "map[DI1F28:{13.215 2026-03-09} EUPJ26:{1167.951 2026-03-09}] {{12 14.5} 2026-03-09}"
		if err != nil || len(data.Limits) != 1 {
			t.Errorf("%s: got %v, %v", name, data, err)
		} else if got := fmt.Sprint(data.Settlements, data.Limits["DI1F28"][0]); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestALaterFileWinsWhereItSpeaks(t *testing.T) {
	rules := spec.Default().With(must(Load(Files{Prices: []string{"testdata/report.xml", "testdata/prices.csv"}})))
	for symbol, want := range map[string]string{
		"FRCF28": "&{4.8 2026-03-06} &{-0.14 9.75}",
		"EUPJ26": "&{1170.25 2026-03-06} <nil>",
		"DI1F28": "&{13.215 2026-03-09} &{12.5 999999999.99999999}",
	} {
		i := must(rules.Instrument(symbol, must(spec.ParseDate("2026-03-09"))))
		if got := fmt.Sprint(i.Settlement, i.Band); got != want {
			t.Errorf("%s: got %s, want %s", symbol, got, want)
		}
	}
}

func TestInstrumentFile(t *testing.T) {
	got := must(Load(Files{Instruments: "testdata/instruments.csv"})).Listings
	if want := "{2016-01-04 2027-11-26 2028-01-03 10}"; len(got) != 2 || fmt.Sprint(got["FRCF28"]) != want || got["FRCF29"].LastTradingDay != 0 {
		t.Errorf("got %v", got)
	}
}

func TestBadFilesGiveNoDataAndSayWhy(t *testing.T) {
	report, instruments := sample("report.xml"), sample("instruments.csv")
	prices := func(content string) Files { return Files{Prices: []string{"testdata/prices.csv", save(t, content)}} }
	const header = "symbol,reference,low,high\n"
	for want, files := range map[string]Files{
		"download: XML syntax error":                      prices(report[:len(report)-20]),
		"no PricRpt element":                              prices("<html><body>Not found</body></html>"),
		`line 3: "DI1F28": the settlement price "13,215"`: prices(strings.Replace(report, "13.215", "13,215", 1)),
		"the archive is cut short":                        prices(zipped("a.xml", report)[:100]),
		"the archive is empty":                            prices(zipped()),
		"nested more than 3 deep":                         prices(zipped("a", zipped("b", zipped("c", zipped("d", report))))),
		"the gzip data is cut short":                      prices(gzipped(report)[:100]),
		"line 2: the lower limit 5 is above":              prices(header + "FRCF28,4.5,5,4"),
		"line 2: the row has 3 cells":                     prices(header + "FRCF28,4,80"),
		"line 3: \"FRCF28\" has other prices":             prices(header + "FRCF28,4.5\nfrcf28,4.6"),
		"only one of low and high":                        prices("symbol,reference,lwo,high\n"),
		`the symbol "FRC F28" is not letters`:             prices(header + "FRC F28,4.5"),
		`line 3: the TckrSymb "" is not`:                  {Instruments: save(t, strings.Replace(instruments, "FRCF28", "", 1))},
		"no such file":                                    {Prices: []string{"absent.xml"}},
		"line 6: the row has 5 cells":                     {Instruments: save(t, instruments[:len(instruments)-20])},
		`line 3: the XprtnDt "2028-01-33" is not a date`:  {Instruments: save(t, strings.Replace(instruments, "01-03", "01-33", 1))},
		"lists no instrument":                             {Instruments: save(t, strings.Split(instruments, "\n")[1])},
		"lacks TckrSymb":                                  {Instruments: "testdata/prices.csv"},
	} {
		if data, err := Load(files); err == nil || !strings.Contains(err.Error(), want) || data.Settlements != nil {
			t.Errorf("got %v and %v, want %q", data, err, want)
		}
	}
}

func TestB3sOwnFiles(t *testing.T) {
	folder := os.Getenv("B3_FILES") + "/"
	if folder == "/" {
		t.Skip("B3_FILES must name a folder that has B3's instrument file and price report")
	}
	data := must(Load(Files{
		Instruments: folder + "InstrumentsConsolidatedFile_20261106_excerpt.csv",
		Prices:      []string{folder + "SPRD260112.zip"},
	}))
	got := fmt.Sprint(len(data.Listings), data.Settlements["DI1Q27"], data.Settlements["FRCF37"], data.Settlements["EUPM26"])
	if want := "6 {13.21 2026-01-12} {6.81 2026-01-12} {1174.958 2026-01-12}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for symbol, listing := range data.Listings {
		derived := must(spec.Default().Instrument(symbol, must(spec.ParseDate("2026-11-06"))))
		if derived.Expiry != listing.Expiry || derived.LastTradingDay != listing.LastTradingDay || derived.Lot != listing.Lot {
			t.Errorf("%s: B3 has %v, the rules %v, %v and %d", symbol, listing, derived.LastTradingDay, derived.Expiry, derived.Lot)
		}
	}
}

func TestARowOfTheNextDayGivesOnlyItsLimits(t *testing.T) {
	row := func(date, price, high string) string {
		return "<PricRpt><TradDt><Dt>" + date + "</Dt></TradDt><SctyId><TckrSymb>BGIK21</TckrSymb></SctyId><FinInstrmAttrbts><AdjstdQt>" +
			price + "</AdjstdQt><MaxTradLmt>" + high + "</MaxTradLmt></FinInstrmAttrbts></PricRpt>"
	}
	report := func(rows ...string) string { return save(t, "<Document>"+strings.Join(rows, "")+"</Document>") }
	friday, afterHours, monday := row("2021-04-23", "306.7", "323.4"), row("2021-04-26", "306.7", "324.3"), row("2021-04-26", "310", "324.3")
	const both = "&{306.7 2021-04-23} 323.4, &{306.7 2021-04-23} 324.3"
	for _, c := range []struct {
		files []string
		want  string
	}{
		{[]string{report(friday, afterHours)}, both},
		{[]string{report(afterHours, friday)}, both},
		{[]string{report(friday), report("<CreDtAndTm>2021-04-23T19:50:53</CreDtAndTm>", afterHours)}, both},
		{[]string{report(friday, afterHours), report(monday)}, "&{306.7 2021-04-23} 323.4, &{310 2021-04-26} 324.3"},
	} {
		rules := spec.Default().With(must(Load(Files{Prices: c.files})))
		on := func(date string) string {
			i := must(rules.Instrument("BGIK21", must(spec.ParseDate(date))))
			return fmt.Sprint(i.Settlement, " ", i.Band.High)
		}
		if got := on("2021-04-23") + ", " + on("2021-04-26"); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestTheFileOfTradeInformation(t *testing.T) {
	const file = "Status do Arquivo: Final\nRptDt;TckrSymb;SgmtNm;TradAvrgPric;AdjstdQt;AdjstdQtTax\n" +
		"2026-03-09;DI1F28;FINANCIAL;13,211;79912,34;13,215\n2026-03-09;DOLJ26;FINANCIAL;5230;5231,125;\n2026-03-09;VALE3;CASH;61,2;;\n"
	got := fmt.Sprint(must(Load(Files{Prices: []string{save(t, file)}})).Settlements)
	if want := "map[DI1F28:{13.215 2026-03-09} DOLJ26:{5231.125 2026-03-09}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
