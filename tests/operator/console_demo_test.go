package operator

import (
	"regexp"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestConsoleOfTheDemoCanBeWatchedAndOperated(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "")
	v.Env = []string{"TMPDIR=" + v.Dir}
	v.Spawn("demo")
	v.AwaitLog("FRC call started")
	v.HTTP = regexp.MustCompile(`console is at http://(\S+)/`).FindStringSubmatch(v.Log.String())[1]
	harness.Contains(t, v.API("GET", "/refusals", ""), `"RISK_LIMIT"`, `"BLOCKED"`, `"THROTTLED"`)
	harness.Contains(t, v.API("GET", "/firms/1", ""), `"max_position"`)

	v.API("POST", "/products/FRC/phase", `{"phase":"halted"}`)
	v.AwaitLog("is halted")
	v.Stop()
}
