package certification

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// certifyCase is a test case in a JUnit report.
type certifyCase struct {
	Name    string `xml:"name,attr"`
	Failure *struct {
		Text string `xml:",chardata"`
	} `xml:"failure"`
	Skipped *struct{} `xml:"skipped"`
	Output  string    `xml:"system-out"`
}

func certifyRead(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	harness.Check(t, err)
	return string(content)
}

func certifyCases(t *testing.T, path string) []certifyCase {
	t.Helper()
	var report struct {
		Cases []certifyCase `xml:"testsuite>testcase"`
	}
	harness.Check(t, xml.Unmarshal([]byte(certifyRead(t, path)), &report))
	return report.Cases
}

func certifyVenue(t *testing.T, args ...string) harness.Result {
	t.Helper()
	return harness.Run(t, append([]string{"certify", "venue", "--timeout", harness.Patience.String()}, args...)...)
}

func TestCertifyVenuePassesEveryScenario(t *testing.T) {
	t.Parallel()
	v, junit := harness.StartVenue(t, ""), filepath.Join(t.TempDir(), "venue.xml")
	out := certifyVenue(t, "--fix", v.FIX, "--http", v.HTTP, "--junit", junit).Succeeds(t)
	if first, _, _ := strings.Cut(out, "\n"); !strings.Contains(first, v.FIX) {
		t.Errorf("the first line does not name the target: %s", first)
	}
	cases := certifyCases(t, junit)
	if len(cases) < 80 {
		t.Errorf("there are only %d scenarios", len(cases))
	}
	harness.Contains(t, out, fmt.Sprintf("Passed: %d passed, 0 failed, in ", len(cases)))
}

func TestCertifyVenueIsRepeatableAcrossTheYearsEnd(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "")
	v.Clock = "2030-12-31T23:59:30-03:00"
	v.Start()
	for _, date := range []string{"2030-12-31", "2031-01-01"} {
		out := certifyVenue(t, "--fix", v.FIX, "--http", v.HTTP, "--run", "^(frc|fro|fixing|instruments|dropcopy)/").Succeeds(t)
		harness.Contains(t, out, "Market date "+date, "0 failed, in ")
	}
}

func TestCertifyVenueNamesEveryClause(t *testing.T) {
	t.Parallel()
	list := certifyVenue(t, "--list").Succeeds(t)
	for document, items := range map[string]string{
		"016/2023-PRE": "a b c d e f g h i j k l", "FRO call rules": "I II III IV V VI VII VIII IX X XI XII",
	} {
		for item := range strings.FieldsSeq(items) {
			if !regexp.MustCompile(document + ", item " + item + `\b`).MatchString(list) {
				t.Errorf("no scenario names %s, item %s", document, item)
			}
		}
	}
}

func TestCertifyVenueSkipsWhatItCannotDrive(t *testing.T) {
	t.Parallel()
	frozen, running := harness.NewVenue(t, ""), harness.NewVenue(t, "")
	// Years from the wall clock, so the date has to be learnt over FIX.
	frozen.Clock, running.Clock = "2045-06-01T10:00:00-03:00", ""
	frozen.Start()
	junit := filepath.Join(t.TempDir(), "venue.xml")
	out := certifyVenue(t, "--fix", frozen.FIX, "--drop-copy", "", "--junit", junit, "--run", "frc/f-|tick-di1-near|dropcopy/life").Succeeds(t)
	harness.Contains(t, out, "(needs the venue's API)", "(needs a drop copy session)", "1 passed, 0 failed, 2 skipped")
	for _, c := range certifyCases(t, junit) {
		harness.Equal(t, "whether "+c.Name+" is skipped", c.Skipped != nil, c.Name != "instruments/tick-di1-near")
	}

	running.Start()
	r := certifyVenue(t, "--fix", running.FIX, "--http", running.HTTP, "--run", "frc/a-")
	harness.Equal(t, "the status when everything is skipped", r.Code, 1)
	harness.Contains(t, r.Stdout, "(needs a frozen clock)", "Nothing was proved")
}

func TestCertifyVenueExplainsAFailureAndKeepsMarkupAsText(t *testing.T) {
	t.Parallel()
	v, dir := harness.StartVenue(t, ""), t.TempDir()
	harness.WriteFile(t, dir, "mine.txt", `scenario wrong: <b>A title</b>
rule A rule of my own
  instrument FRCF28
  A orders b1 sell 10 at 4.80 Account=<script>alert(1)</script> -> accepted LeavesQty=20 OrdStatus=2
scenario right: The failure has left nothing in the book
rule A rule of my own
  instrument FRCF28
  B orders b1 buy 10 at 4.80 -> accepted
  B gets nothing
`)
	page, junit := filepath.Join(dir, "r.html"), filepath.Join(dir, "r.xml")
	r := certifyVenue(t, "--fix", v.FIX, "--scenarios", dir, "--html", page, "--junit", junit)
	harness.Equal(t, "the status", r.Code, 1)
	harness.Contains(t, strings.Join(strings.Fields(r.Stdout), " "), "FAIL mine/wrong", "mine.txt:4", "LeavesQty (151) expected 20 received 10",
		"OrdStatus (39) expected 2 (FILLED) received 0 (NEW)", "BROKER1 > FIXCALL NewOrderSingle", "pass mine/right")
	html := certifyRead(t, page)
	if harness.Contains(t, html, "1=&lt;script&gt;alert(1)", "&lt;b&gt;A title"); strings.Contains(html, "<script") {
		t.Error("the page has a script")
	}
	harness.Contains(t, certifyCases(t, junit)[0].Failure.Text, "LeavesQty (151)")
}

func TestCertifyVenueUsesCredentialsAndShowsNone(t *testing.T) {
	t.Parallel()
	const password = "open sesame"
	hash := harness.Hash(t, password)
	v := harness.StartVenue(t, fmt.Sprintf(`{fix: {comp_id: EXCHANGE}, http: {token: 0123456789abcdef0123}, sessions: [
  {comp_id: ONE, firm: "1", password_hash: %q}, {comp_id: TWO, firm: "2"}]}`, hash))
	dir := t.TempDir()
	page := filepath.Join(dir, "r.html")
	args := []string{"certify", "venue", "--timeout", harness.Patience.String(), "--fix", v.FIX, "--http", v.HTTP, "--comp-id", "EXCHANGE", "--sessions", "ONE,TWO", "--run", "frc/f-|session/logon$", "--html", page}
	harness.Run(t, args...).Fails(t, "ONE cannot trade at", "logon refused")
	args = append(args, "--passwords", harness.WriteFile(t, dir, "passwords", "ONE "+password+"\n"))
	harness.Run(t, args...).Fails(t, "Authorization")
	harness.Contains(t, harness.Command{Args: args, Env: []string{"FIXCALL_HTTP_TOKEN=0123456789abcdef0123"}}.Run(t).Succeeds(t), "2 passed")
	if html := certifyRead(t, page); strings.Contains(html, password) || !strings.Contains(html, "554=***") {
		t.Error("the report does not mask the password")
	}
}

func TestCertifyVenueRefusesBadArguments(t *testing.T) {
	t.Parallel()
	v, dir := harness.StartVenue(t, ""), t.TempDir()
	harness.WriteFile(t, dir, "bad.txt", "scenario x: X\nrule R\n  A dances\n")
	// The unspecified address is not loopback, yet could reach only this test's own venue.
	anywhere := func(address string) string { return strings.Replace(address, "127.0.0.1", "0.0.0.0", 1) }
	for want, args := range map[string][]string{
		"--fix is \"\"":                        {},
		"--fix 0.0.0.0":                        {"--fix", anywhere(v.FIX)},
		"add --allow-remote":                   {"--fix", v.FIX, "--http", anywhere(v.HTTP)},
		"bad.txt:3: found \"dances\"":          {"--fix", v.FIX, "--scenarios", dir},
		"has no .txt file":                     {"--list", "--scenarios", t.TempDir()},
		"no name matches":                      {"--fix", v.FIX, "--run", "nothing-at-all"},
		"--run is not a regular expression":    {"--fix", v.FIX, "--run", "("},
		"--dialect is \"b3\"":                  {"--fix", v.FIX, "--dialect", "b3"},
		"the profile cannot be read":           {"--fix", v.FIX, "--profile", filepath.Join(dir, "missing.yaml")},
		"--sessions needs two":                 {"--fix", v.FIX, "--sessions", "BROKER1"},
		"the report cannot be written":         {"--fix", v.FIX, "--html", filepath.Join(dir, "missing", "r.html")},
		"answered NOBODY's Logon with Logout ": {"--fix", v.FIX, "--sessions", "NOBODY,BROKER2"},
	} {
		r := certifyVenue(t, args...)
		r.Fails(t, want)
		harness.Equal(t, "the status for "+want, r.Code, 2)
	}
	if strings.Contains(v.Log.String(), "logged on") {
		t.Error("a run that was refused logged on")
	}
}
