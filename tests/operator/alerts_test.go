package operator

import (
	"os"
	"regexp"
	"testing"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// promtool, in .ci/run, checks the rules' syntax and logic. It cannot know what the program serves.
func TestEachMetricOfTheAlertRulesIsServed(t *testing.T) {
	t.Parallel()
	rules, err := os.ReadFile("../../deploy/alerts.yaml")
	harness.Check(t, err)

	// Some series begin at their first event.
	peer := harness.Listen(t)
	f := harness.NewFilter(t, peer.Address(), "", "risk: [{max_order_qty: 10, warn_percent: 50}]")
	f.Launch()
	up := harness.AnswerFilter(peer, "35=A", 1)
	c := f.AwaitServing().AwaitUpstream("up").Logon("BROKER1")
	up.Send("UNREAD")
	f.AwaitLog("BAD_MESSAGE")
	c.Order("near", "buy 10 FRCF28 4.80")
	c.Order("over", "buy 20 FRCF28 4.80")
	c.Expect("150=8|11=over")
	f.RefusesLogon("STRANGER", harness.LogonFields, "")
	_, served := f.Request("GET", "/metrics", "")

	monitor := &harness.Venue{T: t, HTTP: natstest.FreeAddress(t)}
	harness.StartMonitor(t, t.TempDir(), "--connect", f.FIX, "--metrics", monitor.HTTP).AwaitLive()
	_, monitored := monitor.Request("GET", "/metrics", "")
	served += monitored

	selectors := regexp.MustCompile(`((?:fixcall|process)_\w+)(?:\{(\w+)[=!])?`).FindAllStringSubmatch(string(rules), -1)
	harness.Equal(t, "whether the rules name any metric", len(selectors) > 20, true)
	for _, selector := range selectors {
		series := `(?m)^` + selector[1] + `[ {]`
		if label := selector[2]; label != "" && label != "job" {
			series += `.*\b` + label + `=`
		}
		if !regexp.MustCompile(series).MatchString(served) {
			t.Errorf("no series is served for %s", selector[0])
		}
	}
	for _, label := range regexp.MustCompile(`\$labels\.(\w+)`).FindAllStringSubmatch(string(rules), -1) {
		if label[1] != "job" && label[1] != "instance" { // Prometheus adds these
			harness.Contains(t, served, label[1]+`="`)
		}
	}
}
