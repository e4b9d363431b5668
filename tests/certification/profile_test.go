package certification

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// profile writes the acceptor's profile, and returns the flags that aim at it.
func (v *acceptor) profile(more string) []string {
	text := fmt.Sprintf("comp_id: %s\nsymbol: %s\nprice: 2150.50\ntick: %v\nlot: %v\n%s", v.compID, cocoa, cocoaTick, cocoaLot, more)
	return []string{"--fix", v.address, "--profile", harness.WriteFile(v.t, v.t.TempDir(), "venue.yaml", text)}
}

func startMatcher(t *testing.T) (*acceptor, []string) {
	v := startAcceptor(t, false, map[string]string{"DataDictionary": harness.StockDictionaryPath()}, "ALFA", "BETA")
	return v, v.profile(`sessions: [ALFA, BETA]
order_fields: [Account=SOFT-1, 21=1]
features: [cancel, replace, matching, ioc, symbol_check, tick_check, lot_check, duplicate_check, recovery, validation]`)
}

func startExecutor(t *testing.T) (*acceptor, []string) {
	v := startAcceptor(t, true, map[string]string{"ResetOnLogon": "Y"}, "ALFA")
	return v, v.profile("sessions: [ALFA]")
}

// verdicts checks the mark that each of some scenarios has in the output.
func verdicts(t *testing.T, out string, want map[string]string) {
	t.Helper()
	for mark, names := range want {
		for name := range strings.FieldsSeq(names) {
			if !regexp.MustCompile(`(?m)^` + mark + ` +` + name + ` `).MatchString(out) {
				t.Errorf("%s is not marked %s", name, mark)
			}
		}
	}
}

func TestProfilePassesAMatcherWithHabitsOfItsOwn(t *testing.T) {
	t.Parallel()
	_, flags := startMatcher(t)
	junit, page := filepath.Join(t.TempDir(), "venue.xml"), filepath.Join(t.TempDir(), "venue.html")
	out := certifyVenue(t, append(flags, "--junit", junit, "--html", page)...).Succeeds(t)
	verdicts(t, out, map[string]string{
		"pass": "orders/filled orders/replace-priority orders/immediate-or-cancel instruments/tick instruments/lot instruments/unknown-symbol " +
			"instruments/price-missing session/resend recovery/broken-connection malformed/wrong-value",
		"n/a":  "orders/status orders/fill-or-kill malformed/checksum",
		"skip": "frc/a-fixing instruments/tick-frc orders/another-firm dropcopy/resend",
	})
	harness.Contains(t, out, "(not offered: status)", "it is B3's rule", "it is fixcall's own choice", " not offered, ")
	harness.Contains(t, certifyRead(t, junit), `<skipped message="not offered: fok">`)
	harness.Contains(t, certifyRead(t, page), "A orders b1 buy 30 at 2152 -&gt; accepted", ">not offered<")
}

func TestProfilePassesAnExecutorWithOneSession(t *testing.T) {
	t.Parallel()
	_, flags := startExecutor(t)
	verdicts(t, certifyVenue(t, flags...).Succeeds(t), map[string]string{
		"pass": "orders/taken session/gap session/possdup-seen session/resend session/resend-gap-fill session/logon-twice instruments/price-missing malformed/any-order",
		"n/a":  "orders/cancel orders/filled recovery/lost-order",
	})
}

func TestProfileFindsEachPlantedFault(t *testing.T) {
	t.Parallel()
	// A fault that leaves the right message unsent is found only when the wait for it ends.
	const atOnce, afterWaiting = false, true
	for _, faults := range []map[flaw]struct {
		fails, says string
		waits       bool
	}{
		{
			cancelsUnderOldID:  {"orders/cancel", `ClOrdID \(11\) +expected \w+-b2 +received \w+-b1`, atOnce},
			keepsCancelled:     {"orders/cancel-leaves-book", "expected nothing, but BETA received ExecutionReport", atOnce},
			servesNewestFirst:  {"orders/priority", `received only ExecutionReport \d+ 150=F \(TRADE\) 11=\w+-late`, afterWaiting},
			tradesAtAggressors: {"orders/trade-id", `LastPx \(31\) +expected 2151 +received 2150.50`, atOnce},
			forgetsFills:       {"orders/replace-part-filled", `CumQty \(14\) +expected 12 +received 0.00`, atOnce},
			roundsPrices:       {"instruments/tick", `ExecType \(150\) +expected 8 \(REJECTED\) +received 0`, atOnce},
			takesOddLots:       {"instruments/lot", `ExecType \(150\) +expected 8 \(REJECTED\) +received 0`, atOnce},
			takesDuplicates:    {"orders/duplicate-working", `ExecType \(150\) +expected 8 \(REJECTED\) +received 0`, atOnce},
			sharesOrderIDs:     {"orders/taken", `has the OrderID \(37\) "1" of another order`, atOnce},
			oldExecTypes:       {"orders/filled", `ExecType \(150\) +expected F \(TRADE\) +received 1`, atOnce},
			fillsBeyondLimit:   {"orders/trade-id", `LastPx \(31\) +expected 2151 or better +received 2151.25`, atOnce},
		},
		{
			leavesCancelPending: {"orders/cancel", `ExecType \(150\) +expected 4 .* received 6`, afterWaiting},
			cutsIDs:             {"orders/taken", `ClOrdID \(11\) +expected \w+-b1 +received \w+-b\n`, afterWaiting},
		},
		{
			fillsUnderFirstID: {"orders/replace-up", `ClOrdID \(11\) +expected \w+-b2 +received \w+-b1`, afterWaiting},
			tellsWrongSession: {"orders/trade-id", "ALFA's report was sent to BETA", afterWaiting},
		},
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			v, flags := startMatcher(t)
			for f, want := range faults {
				v.plant(f)
				timeout := map[bool]string{atOnce: harness.Patience.String(), afterWaiting: "3s"}[want.waits]
				r := certifyVenue(t, append(flags, "--timeout", timeout, "--run", "^("+want.fails+"|session/test-request)$")...)
				verdicts(t, r.Stdout, map[string]string{"FAIL": want.fails, "pass": "session/test-request"})
				if r.Code != 1 || !regexp.MustCompile(want.says).MatchString(r.Stdout) || strings.Contains(r.Stdout, "did not come") {
					t.Errorf("a venue that %s gives status %d, and not the cause %s:\n%s%s", f, r.Code, want.says, r.Stdout, r.Stderr)
				}
			}
		})
	}
}

func TestOldExecTypeOfAnExecutorFailsOneScenario(t *testing.T) {
	t.Parallel()
	v, flags := startExecutor(t)
	v.plant(oldExecTypes)
	out := certifyVenue(t, append(flags, "--run", "orders/taken|session/(gap|possdup|resend)")...).Stdout
	verdicts(t, out, map[string]string{"FAIL": "orders/taken", "pass": "session/resend"})
	harness.Contains(t, out, " 1 failed")
}

func TestSessionScenariosNeedNoProfileForAVenueThatFillsAtOnce(t *testing.T) {
	t.Parallel()
	v := startAcceptor(t, true, map[string]string{}, "ALFA", "ACKED")
	for _, sessions := range []string{"ALFA,ACKED", "ACKED,ALFA"} {
		out := certifyVenue(t, "--fix", v.address, "--comp-id", v.compID, "--sessions", sessions, "--run", "session/(gap|possdup-seen|resend.*)$|price-missing").Succeeds(t)
		harness.Contains(t, out, "8 passed, 0 failed")
	}
	certifyVenue(t, "--fix", v.address, "--sessions", "ALFA,ACKED").Fails(t, "unless they have a free FIX.4.4 session from ALFA to FIXCALL")
}

func TestExportedScenariosCanBeEditedAndRun(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "mine")
	harness.Contains(t, certifyVenue(t, "--export", dir).Succeeds(t), "files to "+dir)
	harness.Equal(t, "the list of the exported scenarios", certifyVenue(t, "--list", "--scenarios", dir).Succeeds(t), certifyVenue(t, "--list").Succeeds(t))

	edited := strings.Replace(certifyRead(t, filepath.Join(dir, "orders.txt")), "scenario taken:", "scenario edited:", 1)
	harness.WriteFile(t, dir, "orders.txt", edited)
	certifyVenue(t, "--export", dir).Fails(t, "is there already")
	_, flags := startExecutor(t)
	out := certifyVenue(t, append(flags, "--scenarios", dir, "--run", "orders/(edited|cancel)$")...).Succeeds(t)
	verdicts(t, out, map[string]string{"pass": "orders/edited", "n/a": "orders/cancel"})
}
