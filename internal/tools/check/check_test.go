package check

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

var options = Options{Rules: spec.Default(), Phase: spec.Continuous, Today: spec.NewDate(2026, time.March, 9)}

const (
	frc       = "55=FRCF28|54=1|38=10|40=2|44=4.80"
	sentAt    = "20260309-13:00:00.000"
	asVenue   = "49=FIXCALL|56=BROKER1"
	reportFor = "37=1|17=1|55=FRCF28|54=1|151=0|14=0|6=0|"
)

// message frames a MsgType and fields, with BROKER1's header or, for an answer, the venue's.
func message(text string) string {
	msgType, fields, _ := strings.Cut(text, " ")
	route := "49=BROKER1|56=FIXCALL"
	switch msgType {
	case "8":
		route, fields = asVenue, reportFor+fields
	case "9":
		route, fields = asVenue, "37=1|434=2|"+fields
	case "D", "G", "F", "s":
		fields += "|60=" + sentAt
	}
	return framed(fmt.Sprintf("35=%s|%s|34=1|52=%s|%s|", msgType, route, sentAt, fields))
}

func framed(fields string) string { return string(wire.AppendMessage(nil, wire.FromDisplay(fields))) }

// edited replaces text in a message's body, and frames it again.
func edited(message, old, replacement string) string {
	body := message[strings.Index(message, "35=") : len(message)-len("10=000|")]
	return framed(strings.ReplaceAll(body, old, replacement))
}

// verdicts shows each verdict as its line and code.
func verdicts(input string, options Options) string {
	var shown []string
	err := Run(strings.NewReader(input), options, func(v Verdict) error {
		code := "ok"
		if v.Refusal != nil {
			code = string(v.Refusal.Code)
		}
		shown = append(shown, fmt.Sprint(v.Line, ":", code))
		return nil
	})
	if err != nil {
		shown = append(shown, err.Error())
	}
	return strings.Join(shown, " ")
}

func TestLogsAsPeopleHaveThem(t *testing.T) {
	good, bad := message("D 11=1|58=FIX is up|"+frc), message("D 11=2|"+frc+"5")
	for _, delimiter := range []string{"\x01", "|", "^A", " | ", `\x01`, "␁", "<SOH>"} {
		a, b := strings.ReplaceAll(good, "\x01", delimiter), strings.ReplaceAll(bad, "\x01", delimiter)
		for input, want := range map[string]string{
			a + "\n" + b: "1:ok 2:OFF_TICK",
			a + b:        "1:ok 1:OFF_TICK",
			strings.TrimSuffix(a, delimiter) + "\r\n\r\n" + b + "\r\n":                 "1:ok 3:OFF_TICK",
			"Expecting 8=FIX.4.4 here\n" + sentAt + " : " + a + "\n<in> (" + b + ")\n": "2:ok 3:OFF_TICK",
			a[:60] + b: "1:BAD_FRAMING 1:OFF_TICK",
		} {
			if got := verdicts(input, options); got != want {
				t.Errorf("%q: got %s, want %s", input, got, want)
			}
		}
	}
}

func TestLogsOfUnusualShape(t *testing.T) {
	order := message("D 11=1|" + frc)
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	if _, err := io.WriteString(w, order); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	heartbeats := strings.Repeat(message("0 112=x"), 30_000)
	withBar := string(wire.AppendMessage(nil, wire.Body(order[strings.Index(order, "35="):len(order)-len("10=000|")]).Text(wire.Text, "a|b")))
	for name, c := range map[string]struct{ input, want string }{
		"gzip":                  {zipped.String(), "1:ok"},
		"a long preamble":       {strings.Repeat("starting\n", 10_000) + order, "10001:ok"},
		"megabytes on one line": {heartbeats + order, "1:ok"},
		"a bar in a value":      {strings.ReplaceAll(withBar, "\x01", "|"), "1:ok"},
		"no orders":             {message("0 112=x"), ""},
		"empty":                 {"", "found no FIX message, and as CSV: the file is empty"},
	} {
		if got := verdicts(c.input, options); got != c.want {
			t.Errorf("%s: got %.200q, want %q", name, got, c.want)
		}
	}
}

func TestFramingAndDictionary(t *testing.T) {
	order := message("D 11=1|" + frc)
	lenient := options
	lenient.IgnoreFraming, lenient.IgnoreCustomTags = true, true
	for name, c := range map[string]struct{ input, strict, lenient string }{
		"checksum":      {strings.Replace(order, "4.80", "4.81", 1), "BAD_FRAMING", "ok"},
		"body too long": {strings.Replace(order, "4.80", "4.805", 1), "BAD_FRAMING", "OFF_TICK"},
		"body short":    {strings.Replace(order, "4.80", "4.8", 1), "BAD_FRAMING", "ok"},
		"no checksum":   {order[:len(order)-7], "BAD_FRAMING", "BAD_FRAMING"},
		"no delimiters": {strings.ReplaceAll(order, "\x01", ""), "BAD_FRAMING", "BAD_FRAMING"},
		"no length":     {"8=FIX.4.4|35=D|11=1|10=000|", "BAD_FRAMING", "BAD_MESSAGE"},
		"no side":       {message("D 11=1|55=FRCF28|38=10|40=2|44=4.80"), "BAD_MESSAGE", "BAD_MESSAGE"},
		"custom tag":    {message("D 11=1|9999=x|" + frc), "BAD_MESSAGE", "ok"},
		"bad heartbeat": {message("0 44=1"), "BAD_MESSAGE", "BAD_MESSAGE"},
	} {
		if got := verdicts(c.input, options) + " " + verdicts(c.input, lenient); got != "1:"+c.strict+" 1:"+c.lenient {
			t.Errorf("%s: got %s, want %s and %s", name, got, c.strict, c.lenient)
		}
	}
}

func TestAMessageIsJudgedOnItsOwnDateUnlessOneIsGiven(t *testing.T) {
	order := message("D 11=a|55=EUPZ25|54=1|38=1|40=2|44=1160.05")
	sunday, monday := edited(order, sentAt, "20251117-02:59:59"), edited(order, sentAt, "20251117-03:00:00")
	given := options
	given.Date = spec.NewDate(2026, time.January, 2)
	if got := verdicts(sunday+monday, options) + " " + verdicts(monday, given); got != "1:OFF_TICK 1:ok 1:EXPIRED" {
		t.Errorf("got %s", got)
	}
}

func TestCSV(t *testing.T) {
	inCall := options
	inCall.Phase = spec.Call
	for input, want := range map[string]string{
		"Ordens\n\nAtivo;Lado;Quantidade;Pre\xe7o\nfrcf28;Compra;10;4,80\n\nEUPJ26;V;1.000;1.167,95\nFRCF28;C;10;4,805": "4:ok 6:ok 7:OFF_TICK",
		"FRCF28,buy,10,4.80\nFROF28,2,10,4.80\nFROF28,2,100,Market":                                                     "1:ok 2:OFF_LOT 3:ok",
		"symbol,side,quantity,price\nX,buy,1,1\nFRCF28,hold,10,1\nFRCF28,b,10\nFRCF28,b,ten,1\nFRCF28,b,10,4,80\n" +
			"FRCF25,b,10,1": "2:UNKNOWN_SYMBOL 3:UNSUPPORTED 4:BAD_PRICE 5:BAD_QUANTITY 6:BAD_ROW 7:EXPIRED",
		"symbol,side,quantity,price,stop price,max floor,min qty\nFRCF28,b,10,4.8,0,,\nFRCF28,b,10,4.8,4.7,,\nFRCF28,b,20,4.8,,ten,": "2:ok 3:UNSUPPORTED 4:BAD_QUANTITY",
		"symbol;side;quantity;price\nDOLJ26;buy;5;5.400": "2:BAD_PRICE",
	} {
		if got := verdicts(input, inCall); got != want {
			t.Errorf("%q: got %s, want %s", input, got, want)
		}
	}
}

// endlessCSV makes rows as they are read, each with a symbol of its own.
type endlessCSV struct {
	rows    int
	pending bytes.Buffer
}

func (e *endlessCSV) Read(p []byte) (int, error) {
	for ; e.pending.Len() < len(p); e.rows++ {
		fmt.Fprintf(&e.pending, "DOLF30C%06d,buy,5,1.5\n", e.rows)
	}
	return e.pending.Read(p)
}

func TestMemoryForACSVDoesNotGrow(t *testing.T) {
	const early, late = 2 * maxCachedSymbols, 10 * maxCachedSymbols
	heap := map[int]int64{}
	err := Run(&endlessCSV{}, options, func(v Verdict) error {
		if v.Line == early || v.Line == late {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			heap[v.Line] = int64(stats.HeapAlloc)
		}
		if v.Line == late {
			return io.ErrClosedPipe
		}
		return nil
	})
	if growth := heap[late] - heap[early]; !errors.Is(err, io.ErrClosedPipe) || growth > 1<<20 {
		t.Errorf("the heap grew by %d bytes, and the run ended with %v", growth, err)
	}
}

func TestReport(t *testing.T) {
	const input = "symbol,side,quantity,price\nFRCF28,buy,10,4.80\n\x1b[2J,buy,1,1\nFRCF28,buy,15,4.80\nFRCF28,buy,5,4.80"
	for style, wants := range map[Style][]string{
		Faults:     {"text\n       3  \"\\x1b[2J\"", "\n\n4 checked: 1 valid, 3 not\n       2  OFF_LOT\n       1  UNKNOWN_SYMBOL\n"},
		Everything: {"text\n       2  FRCF28          ok"},
		JSON:       {`{"line":2,"symbol":"FRCF28","ok":true,"code":"","text":""}` + "\n", `"ok":false,"code":"OFF_LOT","text":"5 is not`},
	} {
		var out strings.Builder
		report := NewReport(&out, style)
		err := Run(strings.NewReader(input), options, report.Add)
		if report.Summarise(); err != nil || report.Flush() != nil || report.Faults() != 3 {
			t.Fatalf("got %d faults and %v", report.Faults(), err)
		}
		for _, want := range wants {
			if !strings.Contains(out.String(), want) || strings.Contains(out.String(), "\x1b") {
				t.Errorf("got %q, want %q in it", &out, want)
			}
		}
	}
}

func FuzzLog(f *testing.F) {
	f.Add(message("D 11=a|" + frc))
	f.Add("8=FIX.4.4|9=5|35=0|10=1")
	f.Add("8=FIX8=FIX.4.4^A9=99999999999^A10=")
	last := edited(message("D 11=last|"+frc+"5"), "BROKER1", "LAST")
	f.Fuzz(func(t *testing.T, noise string) {
		if got := verdicts("a log\n"+noise+"\n"+last, options); !strings.HasSuffix(got, ":OFF_TICK") {
			t.Errorf("the last order is lost: %s", got)
		}
	})
}

// BenchmarkLog checks a log in which every message is a request that has to be
// remembered: half are orders, and the rest amendments and cancels.
func BenchmarkLog(b *testing.B) {
	const messages = 500_000
	symbols := options.Rules.Listed("FRC", options.Today)
	var log strings.Builder
	for i := range messages / 4 {
		terms := fmt.Sprintf("1=12345|55=%s|54=1|38=%d|40=2|44=4.%02d|59=0", symbols[i%len(symbols)], 10+i%9*10, i%100)
		for _, m := range []string{
			fmt.Sprintf("D 11=A%d|%s", i, terms), fmt.Sprintf("D 11=B%d|%s", i, terms),
			fmt.Sprintf("G 11=C%d|41=A%d|%s", i, i, terms), fmt.Sprintf("F 11=D%d|41=C%d|55=%s|54=1|38=10", i, i, symbols[i%len(symbols)]),
		} {
			log.WriteString(sentAt + " : " + message(m) + "\n")
		}
	}
	for _, delimiter := range []string{"SOH", "|"} {
		input := strings.ReplaceAll(log.String(), "\x01", strings.Replace(delimiter, "SOH", "\x01", 1))
		b.Run(delimiter, func(b *testing.B) {
			for b.Loop() {
				report := NewReport(io.Discard, Faults)
				if err := Run(strings.NewReader(input), options, report.Add); err != nil || report.valid != messages {
					b.Fatalf("%d valid, %v", report.valid, err)
				}
			}
			b.ReportMetric(messages*float64(b.N)/b.Elapsed().Seconds(), "messages/s")
		})
	}
}
