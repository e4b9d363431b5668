package certification

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fixcall/fixcall"
	"github.com/fixcall/fixcall/tests/harness"
)

const entryPointSessions = `sessions:
  - {comp_id: BROKER1, firm: "1", dialect: entrypoint}
  - {comp_id: BROKER2, firm: "2", dialect: entrypoint}
  - {comp_id: DROPCOPY1, role: drop_copy, dialect: entrypoint}`

var long = harness.Long()

// b3Script is B3's derivatives scenarios but Q and W, with the required ones first.
var b3Script = strings.Fields("A1 A3 K A2 A4 A5 B1 B2 B3 B4 B5 D1 D2 D3 F G I J M O P")

// holdToB3 holds the venue's messages in a case's evidence to B3's own dictionary, where there is one.
func holdToB3(t *testing.T, c certifyCase) {
	t.Helper()
	sent := regexp.MustCompile(`(?m)^  FIXCALL > \S+  \w+  (8=.*)$`).FindAllStringSubmatch(c.Output, -1)
	if len(sent) == 0 {
		t.Errorf("%s has no message of the venue's as evidence", c.Name)
	}
	for _, line := range sent {
		harness.HoldToB3(t, harness.Message(line[1]))
	}
}

// The long form also runs, in that dialect, every other scenario that it can.
func TestCertifyVenuePlaysB3sScript(t *testing.T) {
	t.Parallel()
	v, junit := harness.StartVenue(t, entryPointSessions), filepath.Join(t.TempDir(), "venue.xml")
	args := []string{"--fix", v.FIX, "--http", v.HTTP, "--junit", junit}
	if !long {
		args = append(args, "--run", "^b3/")
	}
	harness.Contains(t, certifyVenue(t, args...).Succeeds(t), "Dialect     entrypoint", " 0 failed, in ")
	var played []string
	for _, c := range certifyCases(t, junit) {
		if name, ok := strings.CutPrefix(c.Name, "b3/"); ok {
			played = append(played, name)
			holdToB3(t, c)
		}
	}
	harness.Equal(t, "the scenarios played", strings.Join(played, " "), strings.Join(slices.Sorted(slices.Values(b3Script)), " "))
	harness.Contains(t, v.API("GET", "/limits", ""), `"risk":[]`)
}

func TestB3sScriptNeedsOnlyAToSpeakEntryPoint(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `sessions: [{comp_id: OMS, firm: "1", dialect: entrypoint}, {comp_id: OTHER, firm: "2"}]`)
	run := func(sessions string) string {
		return certifyVenue(t, "--fix", v.FIX, "--http", v.HTTP, "--sessions", sessions, "--run", "^b3/(A1|K)").Stdout
	}
	harness.Contains(t, run("OMS,OTHER"), "Passed: 2 passed")
	harness.Contains(t, run("OTHER,OMS"), "(needs sessions in the entrypoint dialect)", "Nothing was proved")
}

func TestProfileSpeaksEntryPointWithNoAPI(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, entryPointSessions)
	profile := harness.WriteFile(t, t.TempDir(), "venue.yaml",
		"{dialect: entrypoint, symbol: DOLF28, price: 5400, tick: 0.5, lot: 5, parties: {36: ANA}, features: [cancel, replace, matching, stop_limit, cross]}")
	junit := filepath.Join(t.TempDir(), "venue.xml")
	verdicts(t, certifyVenue(t, "--fix", v.FIX, "--profile", profile, "--run", "orders/(filled|replace-part)|types/(stop|cross|iceberg)$", "--junit", junit).Succeeds(t),
		map[string]string{"pass": "orders/filled orders/replace-part-filled types/stop types/cross", "n/a": "types/iceberg"})
	harness.Contains(t, certifyRead(t, junit), "448=ANA|447=D|452=36|", "|44=5403|")
}

// rehearse has a simulated OMS take B3's script to its conclusion.
func rehearse(t *testing.T, vice certifyVice, args ...string) certifyExchange {
	b := newCertifyBroker(t, vice)
	b.entryPoint = true
	delete(b.engine, "DataDictionary")
	if vice == "" { // reading it is slow, and once is enough
		b.engine["DataDictionary"] = harness.WriteFile(t, t.TempDir(), "entrypoint.xml", fixcall.EntryPoint())
	}
	x := newCertifyExchange(t, b.id.SenderCompID, append([]string{"--script", "b3", "--attempts", "1"}, args...)...)
	b.connect(x.FIX, 30)
	x.follow(b)
	return x
}

func TestRehearsalOfAnOMSThatBehaves(t *testing.T) {
	t.Parallel()
	x := rehearse(t, "")
	harness.Contains(t, x.Log.String(), "Rehearsal passed: 21 passed, 0 failed", "not B3's certificate")
	harness.Contains(t, x.API("GET", "/orders", ""), `"orders":[]`)
	x.Stop()
	var taken []string
	for _, c := range certifyCases(t, filepath.Join(x.Dir, "oms.xml")) {
		taken = append(taken, c.Name)
		holdToB3(t, c)
	}
	harness.Equal(t, "the steps", strings.Join(taken, " "), strings.Join(b3Script, " "))
	harness.Contains(t, certifyRead(t, filepath.Join(x.Dir, "oms.html")), ">Rehearsal passed<", "not B3&#39;s certificate", "150=H|", "39=Z|", "35=s|")
}

func TestRehearsalNeedsOnlyTheRequiredScenarios(t *testing.T) {
	t.Parallel()
	harness.Contains(t, rehearse(t, certifyKeepsType, "--run", "^(A1|A3|K)$").Log.String(), "Rehearsal passed in the required scenarios: 3 passed, 0 failed, 18 not run")
}

func TestRehearsalOfAnOMSThatMisbehaves(t *testing.T) {
	t.Parallel()
	for vice, want := range map[certifyVice]struct{ passes, fails, detail string }{
		certifyIgnoresBusts:      {"A3", "A1", "OrderQty (38): expected 100, received 150"},
		certifyMissesUnsolicited: {"K", "A3", "OrigClOrdID (41)"},
		certifyTrustsCancels:     {"A3", "K", "OrigClOrdID (41)"},
		certifyForgetsValidity:   {"K", "A2", "TimeInForce (59): expected 1"},
		certifyKeepsType:         {"A5", "D1", "OrdType (40): expected 2"},
		certifyTrustsAverage:     {"A3", "B1", "Price (44): expected 5201, received 0"},
		certifyOmitsZero:         {"I", "J", "MaxFloor (111): expected 0, received nothing"},
		certifyRejectsZ:          {"P", "F", "the OMS rejected"},
		certifyOmitsLocation:     {"", "A3", "54"},
	} {
		if !long && slices.Contains([]certifyVice{certifyTrustsAverage, certifyOmitsZero, certifyRejectsZ, certifyOmitsLocation}, vice) {
			continue
		}
		t.Run(string(vice), func(t *testing.T) {
			t.Parallel()
			x := rehearse(t, vice, "--run", "^("+want.passes+"|"+want.fails+")$")
			status := x.status()
			harness.Equal(t, "the step that passed", status.first("passed").ID, want.passes)
			harness.Equal(t, "the step that failed", status.first("failed").ID, want.fails)
			harness.Contains(t, status.first("failed").Detail, want.detail)
			harness.Contains(t, x.Log.String(), "Rehearsal not passed")
		})
	}
}
