//go:build browser

package operator

import (
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestConsoleBrowserShowsAFiltersAlertsAsTheyCome(t *testing.T) {
	upstream, p := harness.StartVenue(t, ""), consoleBrowser(t)
	direct := upstream.Logon("BROKER8")
	direct.Place("<b>stray</b>", "buy 10 FRCF28 4.80")
	direct.Logout()
	p.open(consoleFilter(t, upstream), "")
	p.sees("#upstream", "up Session")
	p.sees("#upstream-alerts", "Alerts")
	upstream.Logon("BROKER1").Place("s", "sell 10 FRCF28 4.80")
	p.sees("#upstream-alerts tbody", "UNKNOWN_ORDER FRCF28")
	p.sees("#upstream-alerts tbody", "<b>stray</b>")
}
