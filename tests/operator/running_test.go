package operator

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestDemoRunsBothCallsWhenInstalled(t *testing.T) {
	t.Parallel()
	bin, empty := t.TempDir(), t.TempDir()
	install := exec.Command("go", "install", "../../cmd/fixcall")
	install.Env = harness.Environment([]string{"GOBIN=" + bin})
	harness.Check(t, install.Run())
	demo := exec.CommandContext(t.Context(), filepath.Join(bin, "fixcall"), "demo", "--once")
	demo.Dir = empty
	output, err := demo.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	harness.Contains(t, string(output), "theoretical price", "FRC call extended", "FRO call extended")
	harness.Contains(t, string(output), strings.Fields(`UNKNOWN_SYMBOL: EXPIRED: PHASE: OFF_TICK: BAD_PRICE: PRICE_BAND: OFF_LOT: BAD_QUANTITY:
		DUPLICATE_ID: UNSUPPORTED: UNKNOWN_ORDER: TOO_LATE: NOT_AN_IMPROVEMENT: CANCEL_LOCKED:`)...)
	for _, product := range []string{"FRC", "FRO"} {
		if fixings := regexp.MustCompile(`(?m)^`+product+`\w+ +\d\.\d\d +\d+ .* P1$`).FindAll(output, -1); len(fixings) < 10 {
			t.Errorf("%s had %d fixings:\n%s", product, len(fixings), output)
		}
	}
	if left, _ := os.ReadDir(empty); len(left) > 0 {
		t.Errorf("the demo left %v behind", left)
	}
}

func TestInitWritesSettingsThatServe(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "")
	harness.Command{Args: []string{"init"}, Dir: v.Dir}.Run(t).Succeeds(t)
	harness.Command{Args: []string{"init"}, Dir: v.Dir}.Run(t).Fails(t, "fixcall.yaml already exists")
	settings, err := os.ReadFile(filepath.Join(v.Dir, "fixcall.yaml"))
	harness.Check(t, err)
	v.Settings = string(settings)
	v.Start().Logon("BROKER8").Place("x", "buy 10 FRCF28 4.80")
	harness.Contains(t, harness.Run(t, "version").Succeeds(t), "fixcall ", "quickfixengine.org")
}

func TestBadSettingStopsTheStart(t *testing.T) {
	t.Parallel()
	harness.NewVenue(t, "schedule: sometimes").RefusesToStart(`setting schedule is "sometimes"; it must be one of manual, timetable`)
	harness.NewVenue(t, "fix: {lisen: x}").RefusesToStart(`"fix.lisen" is unknown`, "listen, comp_id")
	harness.NewVenue(t, "reference: {prices: [nowhere.csv]}").RefusesToStart("setting reference", "nowhere.csv")
	harness.NewVenue(t, "schedule: timetable\ntimetable: [{products: [FRX], steps: [{at: 9:00, phase: call}], end: 18:00}]").RefusesToStart("timetable[0].products", `"FRX"`)
	harness.Run(t, "serve", "--clock", "noon").Fails(t, `setting clock is "noon"`, "RFC 3339")
	harness.Run(t, "serve", "--fix", harness.StartVenue(t, "").FIX, "--http", "127.0.0.1:0").Fails(t, "fix.listen", "address already in use")
}

func TestInterruptLogsSessionsOut(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	harness.Check(t, v.Process.Signal(os.Interrupt))
	c.Expect("35=5|58=the venue is shutting down")
	c.Send("5")
	c.ExpectClosed()
	c.HangUp()
	v.Wait().Succeeds(t)
	c.Reconnect(v.Start())
	c.ExpectNothing()
}

func TestCtlRunsACall(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	ctl := func(args ...string) harness.Result {
		return harness.Run(t, append([]string{"ctl", "--http", v.HTTP}, args...)...)
	}
	c := v.Logon("BROKER1")
	harness.Contains(t, ctl("phase", "FROF28", "call").Succeeds(t), `"phase": "call"`, `"lot": 100`, `"theoretical": null`)
	c.Place("buy", "buy 200 FROF28 0.10")
	c.Place("sell", "sell 100 FROF28 -0.50")
	ctl("reference", "FROF28", "--", "-0.25").Succeeds(t)
	harness.Contains(t, ctl("instrument", "FROF28").Succeeds(t), `"price": "-0.25"`, `"imbalance": 100`)
	harness.Contains(t, ctl("advance", "1m").Succeeds(t), "10:01:00")
	c.Expect("150=F|31=-0.25|6=-0.25")
	harness.Contains(t, ctl("product", "FRO").Succeeds(t), `"step": "P1"`, `"phase": "closed"`)
	harness.Contains(t, ctl("sessions").Succeeds(t), `"logged_on": true`)
	harness.Contains(t, ctl("call", "FRO").Succeeds(t), `"stage": "cancel_window"`)
	ctl("call", "FRO").Fails(t, "already running")
	harness.Contains(t, ctl("product-phase", "FRO", "continuous").Succeeds(t), `"procedure": null`)
	v.Stop()
	ctl("clock").Fails(t, "no venue answers")
}

func TestAPIRefusalsNameTheCause(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "")
	v.Clock = ""
	v.Start()
	for _, c := range []struct {
		method, path, body string
		status             int
		why                string
	}{
		{"GET", "/instruments/NOPE", "", http.StatusNotFound, "UNKNOWN_SYMBOL"},
		{"GET", "/instruments/FRCF20", "", http.StatusNotFound, "EXPIRED"},
		{"POST", "/products/NOPE/call", "", http.StatusNotFound, "is not a product"},
		{"POST", "/instruments/FRP0/phase", `{"phase":"lunch"}`, http.StatusBadRequest, "closed continuous cancel_only call halted"},
		{"POST", "/instruments/FRP0/phase", `{"fase":"call"}`, http.StatusBadRequest, "unknown field"},
		{"PUT", "/instruments/FRP0/reference", `{"price":4.8}`, http.StatusBadRequest, "such as"},
		{"PUT", "/instruments/FRP0/reference", `{"price":"1e999999999"}`, http.StatusBadRequest, "not a plain decimal"},
		{"PUT", "/instruments/DOLF99/reference", `{"price":"0"}`, http.StatusBadRequest, "BAD_PRICE"},
		{"POST", "/clock", `{"advance":"-1s"}`, http.StatusBadRequest, "from 0s"},
		{"POST", "/clock", `{"advance":"1s"}`, http.StatusConflict, "not frozen"},
	} {
		status, answer := v.Request(c.method, "/api/v1"+c.path, c.body)
		harness.Equal(t, c.path+"'s status", status, c.status)
		harness.Contains(t, answer, c.why)
	}
}

func TestCallEndsByItselfOnTheWallClock(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "rules: {files: [rules.yaml]}")
	harness.WriteFile(t, v.Dir, "rules.yaml", "rules: [{products: [FRP], call: {duration: 2s, extension_window: 1s, max_extensions: 0}}]")
	v.Clock = ""
	c := v.Start().Logon("BROKER1")
	c.Place("buy", "buy 100 FRP0 26.1")
	v.SetPhase("FRP0", "call")
	c.Expect("35=B")
	c.Place("sell", "sell 100 FRP0 26.1")
	c.Expect("150=F|11=buy")
}

func TestReferenceDataIsReloadedWhileServing(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "reference: {prices: [limits.csv]}")
	limits := func(row string) { harness.WriteFile(t, v.Dir, "limits.csv", "symbol,reference,low,high\n"+row+"\n") }
	limits("FRCF28,4.80,4.00,5.00")
	c := v.Start().Logon("BROKER1")
	c.Place("low", "buy 10 FRCF28 4.00")
	c.Place("high", "buy 10 FRCF28 4.90")

	limits("FRCF28,4.80,banana,6.00")
	harness.Run(t, "ctl", "--http", v.HTTP, "reload").Fails(t, "nothing was reloaded", "limits.csv", "banana")
	c.Order("a", "buy 10 FRCF28 5.01")
	c.Expect("150=8|103=99|58=PRICE_BAND: 5.01 is above FRCF28's upper limit 5.00")

	limits("FRCF28,5.20,4.50,6.00")
	harness.Check(t, v.Process.Signal(syscall.SIGHUP))
	c.Expect("150=4|11=low|378=8")
	c.Place("b", "buy 10 FRCF28 5.01")
	v.Shows("FRCF28", `"reference":"5.20"`)
}

func TestSettlementPricesAreJournaledAndBecomeTheReference(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "reference: {prices: [prices.csv]}")
	harness.WriteFile(t, v.Dir, "prices.csv", "symbol,reference\nFRCM26,4.90\nFRCN26,5.00\n")
	c := v.Start().Logon("BROKER1")
	v.API("POST", "/products/FRC/call", "")
	c.Expect("35=B")
	c.Place("buy", "buy 10 FRCM26 4.95")
	c.Place("sell", "sell 10 FRCM26 4.95")
	v.Advance("1h")
	v.Shows("FRCK26", `"settlement":{"date":"2026-03-09","step":"needs_operator","price":null}`)
	harness.Run(t, "ctl", "--http", v.HTTP, "settlement", "FRCK26", "4.97").Succeeds(t)

	v.Settings = ""
	v.CrashAndRestart()
	v.Shows("FRCK26", `"step":"operator","price":"4.97"`, `"reference":"4.97"`)
	v.Shows("FRCM26", `"step":"P1","price":"4.95"`)
	v.Shows("FRCN26", `"step":"P4","price":"5.05"`, `"reference":"5.05"`)
}

func TestTimetableRunsTheDay(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `
schedule: timetable
timetable:
  - products: [DAP]
    steps:
      - {at: "10:30", phase: continuous}
      - {at: "11:00", phase: call, every: 30m, until: "11:30", then: continuous}
    end: "12:00"`)
	c := v.Logon("BROKER1")
	v.Shows("DAPF27", `"phase":"closed"`)
	v.Shows("FRCF28", `"phase":"continuous"`)
	v.Advance("30m")
	c.Place("x", "buy 10 DAPF27 7.5")
	v.Advance("2h")
	c.Expect("35=B|42=20260309-14:00:00.000")
	c.Expect("35=B|42=20260309-14:30:00.000")
	c.Expect("150=C|39=C|151=0|60=20260309-15:00:00.000")
}

func TestMetricsAndTheMessageLog(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "fix: {log: {megabytes: 1}}")
	c := v.Logon("BROKER1")
	c.Order("line\nbreak", "buy 10 FRCF28 4.805")
	c.Write("garbage")
	c.Pipeline("x", 100, "buy 10 FRCF28 4.80", "58="+strings.Repeat("x", 12_000))
	c.Drain()
	_, metrics := v.Request("GET", "/metrics", "")
	harness.Contains(t, metrics, "fixcall_orders_total 100\n", `fixcall_refusals_total{code="OFF_TICK"} 1`+"\n", "fixcall_request_seconds_count 101\n",
		"fixcall_journal_sync_seconds_count", `fixcall_session_logged_on{session="BROKER1"} 1`, `fixcall_session_logged_on{session="BROKER2"} 0`,
		`fixcall_door_incidents_total{kind="garbled"} 1`)
	c.Logout()
	v.Stop()

	logs := v.Files("log/*.log")
	harness.Equal(t, "the number of logs", len(logs), 2)
	rotated, err := os.ReadFile(logs[0])
	harness.Check(t, err)
	harness.Contains(t, string(rotated), `|11=line\x0abreak|`)

	quiet := harness.StartVenue(t, "fix: {log: {enabled: false}}")
	quiet.Logon("BROKER1").Logout()
	quiet.Stop()
	harness.Equal(t, "the number of logs when it is off", len(quiet.Files("log/*")), 0)
}
