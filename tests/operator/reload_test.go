package operator

import (
	"net/http"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestReloadRefusesSettingsThatAreCutOff(t *testing.T) {
	t.Parallel()
	const head, tail = "sessions:\n  - " + broker1 + "\n", "  - " + broker2 + "\nrisk:\n  - {max_order_qty: 50}\n"
	v := harness.StartVenue(t, head+tail)
	c := v.Logon("BROKER2")
	c.Place("x", "buy 10 FRCF28 4.80")
	status, answer := v.Reload(head)
	harness.Equal(t, "the status", status, http.StatusUnprocessableEntity)
	harness.Contains(t, answer, "nothing was reloaded", "up to line 2", "cut off")
	harness.Contains(t, v.API("GET", "/limits", ""), `"max_order_qty":50`)
	c.ExpectNothing()

	meanwhile(c, func() { reloads(v, head+"...\n") }, "150=4|11=x", "35=5")
	harness.Contains(t, v.API("GET", "/limits", ""), `"risk":[]`)
}

func TestReloadNeverLeavesTheAPIWithoutAToken(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	reloads(v, "http: {token: a-long-random-string}\n")
	harness.WriteFile(t, v.Dir, "settings.yaml", "http: {tokens: []}\n")
	ctl := harness.Command{Args: []string{"ctl", "--http", v.HTTP, "reload"}, Env: []string{"FIXCALL_HTTP_TOKEN=a-long-random-string"}}
	ctl.Run(t).Fails(t, "nothing was reloaded", "no API token is left")
	status, _ := v.Request("POST", "/api/v1/firms/1/kill", "")
	harness.Equal(t, "the status with no token", status, http.StatusUnauthorized)
}
