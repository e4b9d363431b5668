package backoffice

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func gzipped(t *testing.T, content string) string {
	var out bytes.Buffer
	w, err := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	harness.Check(t, err)
	_, err = io.WriteString(w, content)
	harness.Check(t, err)
	harness.Check(t, w.Close())
	return out.String()
}

// zipped takes names and contents in turn.
func zipped(t *testing.T, parts ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	w.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) { return flate.NewWriter(out, flate.BestSpeed) })
	for i := 0; i < len(parts); i += 2 {
		method := zip.Store
		if len(parts[i+1]) > 1000 {
			method = zip.Deflate
		}
		part, err := w.CreateHeader(&zip.FileHeader{Name: parts[i], Method: method})
		harness.Check(t, err)
		_, err = io.WriteString(part, parts[i+1])
		harness.Check(t, err)
	}
	harness.Check(t, w.Close())
	return out.String()
}

// repeated puts each number from 0 into a format.
func repeated(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestAFileOverALimitIsRefusedAndTheOldDataStays(t *testing.T) {
	t.Parallel()
	const prices, rules = "symbol,reference,low,high\nFRCF28,4.80,4.00,5.00\n", "rules: [{products: [FRC], lot: 20}]\n"
	v := harness.NewVenue(t, "reference: {prices: [prices]}\nrules: {files: [rules]}")
	harness.WriteFile(t, v.Dir, "prices", prices)
	harness.WriteFile(t, v.Dir, "rules", rules)
	c := v.Start().Logon("BROKER1")

	parts := func(n int) []string { return strings.Split(repeated(n, "%d.csv\x00"+prices+"\x00"), "\x00")[:2*n] }
	workbook := func(part string) string { return zipped(t, "[Content_Types].xml", "<Types/>", "xl/a.xml", part) }
	megabyte := strings.Repeat(" ", 1<<20)
	padded := "<a>" + strings.Repeat("<b/>"+megabyte[:1<<19], 80)
	aliases := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		aliases += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 9))
	}
	for _, bad := range []struct{ file, content, says string }{
		{"prices", gzipped(t, strings.Repeat("<a>", 1<<20)), "nested over 32 deep"},
		{"prices", gzipped(t, "<a>"+megabyte+megabyte), "a tag or a text is over the limit of 1 MiB"},
		{"prices", gzipped(t, gzipped(t, gzipped(t, prices))), "gzipped over 2 times"},
		{"prices", strings.Repeat(gzipped(t, strings.Repeat(megabyte[:60_000]+"\n", 70)), 10), "over 200 times its size"},
		{"prices", zipped(t, "a.xml", padded), "over 200 times its size"},
		{"prices", zipped(t, "a", zipped(t, "b", zipped(t, "c", zipped(t, "d", prices)))), "nested more than 3 deep"},
		{"prices", zipped(t, parts(1001)...), "over 1000 parts"},
		{"prices", zipped(t, "a.zip", zipped(t, parts(60)...), "b.zip", zipped(t, parts(60)...)), "over 100 files"},
		{"prices", prices + strings.Repeat(megabyte, 17), "line 3 is over the limit of 16 MiB"},
		{"prices", "symbol,reference" + strings.Repeat(",x", 1000), "over 1000 columns"},
		{"prices", workbook(strings.Repeat("<a>", 100)), "nested over 32 deep"},
		{"prices", workbook("<a>" + strings.Repeat(`<row><c r="XFD1"/></row>`, 400) + "</a>"), "over 5000000 cells"},
		{"prices", workbook("<a>" + strings.Repeat("<sheet/>", 101) + "</a>"), "over 100 sheets"},
		{"prices", workbook("<a><si><t>" + megabyte[:1<<19] + "</t></si>" + strings.Repeat(`<c t="s"><v>0</v></c>`, 300) + "</a>"), "over 128 MiB of text"},
		{"prices", workbook("<a><row><c><v>4.8"), "unexpected EOF"},
		{"rules", rules + "---\n" + rules, "line 2: --- starts a second document"},
		{"rules", strings.Repeat("- a\n", 5<<20), "over the limit of 4 MiB"},
		{"rules", "rules: [" + strings.Repeat("a,", 600_000) + "]", "over 500000 values"},
		{"rules", strings.Repeat("- a\n", 50_001), "over 50000 items"},
		{"rules", aliases, "with its aliases expanded"},
		{"rules", "rules: &a [*a]", "nested over 32 deep"},
		{"rules", repeated(300, "k%d: x\n"), "over 256 keys"},
		{"rules", "rules:\n" + repeated(300, "  - {products: [FRC], lot: 1%d}\n"), "too many rows"},
	} {
		harness.WriteFile(t, v.Dir, bad.file, bad.content)
		status, answer := v.Request(http.MethodPost, "/api/v1/reload", "")
		if status == http.StatusOK || !strings.Contains(answer, bad.says) {
			t.Errorf("got %d and %.300s; want %q", status, answer, bad.says)
		}
		harness.WriteFile(t, v.Dir, "prices", prices)
		harness.WriteFile(t, v.Dir, "rules", rules)
	}
	c.Order("a", "buy 20 FRCF28 5.01")
	c.Expect("150=8|58=PRICE_BAND*")
	c.Order("b", "buy 10 FRCF28 4.80")
	c.Expect("150=8|58=OFF_LOT*")
}

func TestEveryOtherFileHasItsLimit(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	harness.WriteFile(t, dir, "two.yaml", "risk: []\n---\nrisk: [{max_order_qty: 1}]\n")
	harness.WriteFile(t, dir, "tls.yaml", "fix: {listen: '127.0.0.1:0', tls: {cert: huge, key: huge}}\nhttp: {listen: '127.0.0.1:0'}")
	harness.Check(t, os.Truncate(harness.WriteFile(t, dir, "huge", ""), 20<<20))
	address := harness.Listen(t).Address()
	for args, says := range map[string]string{
		"serve --config two.yaml":                                "two.yaml: line 2: --- starts a second document",
		"ctl --http " + address + " set-limits two.yaml":         "second document",
		"certify venue --fix " + address + " --profile two.yaml": "second document",
		"spec FRCF28 --config huge":                              "over the limit of 4 MiB",
		"serve --config tls.yaml":                                "over the limit of 1 MiB",
		"monitor --connect " + address + " --password-file huge": "over the limit of 256 KiB",
		"settle --date 2026-03-09 --trades huge":                 "over the limit of 16 MiB",
	} {
		harness.Command{Args: strings.Fields(args), Dir: dir}.Run(t).Fails(t, says)
	}
}
