package backoffice

import (
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestMonitorFollowsStopsIcebergsCrossesAndBusts(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `sessions: [{comp_id: BROKER1, firm: "1"}, {comp_id: BROKER2, firm: "2"}, {comp_id: PLAIN, role: drop_copy},
  {comp_id: B3, role: drop_copy, dialect: entrypoint}, {comp_id: FILLS, role: drop_copy, reports: fills}]`)
	buyer, seller := v.Logon("BROKER1"), v.Logon("BROKER2")
	sell := func(id, words string) (tradeID string) {
		seller.Place(id, "sell "+words)
		return seller.Expect("150=F").Get(527)
	}
	bust := func(tradeID string) {
		v.API("POST", "/trades/"+tradeID+"/bust", "")
		seller.Expect("150=H")
	}
	buyer.Place("iceberg", "buy 100 FRCF28 4.70", "111=20")
	ofWorking := sell("a", "20 FRCF28 4.70")
	sell("b", "20 FRCF28 4.70")
	bust(ofWorking)
	buyer.Drain()

	buyer.Send("D", "11=stop|55=FRCF28|54=1|60=20260309-13:00:00|38=50|40=4|99=4.75|44=4.76")
	buyer.Expect("150=0")
	buyer.Place("filled", "buy 10 FRCF28 4.75")
	bust(sell("trigger", "10 FRCF28 4.75"))
	sell("c", "30 FRCF28 4.76")
	seller.Send("s", "548=x|549=1|550=0|552=2|54=1|11=xb|1=7|38=10|54=2|11=xs|1=8|38=10|55=FRCF28|60=20260309-13:00:00|40=2|44=4.78")
	seller.Drain()
	buyer.Order("off", "buy 10 FRCF28 4.705")
	buyer.Cancel("no", "unknown", "buy FRCF28")
	buyer.Drain()

	runOn := func(dir string, flags ...string) string {
		output := harness.StartMonitor(t, dir, append(flags, "--once", "--fail-on-alert")...).Wait().Succeeds(t)
		harness.Equal(t, "the positions", harness.MonitorPositions(t, output), "BROKER1 FRCF28 +50, BROKER2 FRCF28 -50, BROKER2 FRCF28 +10, BROKER2 FRCF28 -10")
		return output
	}
	run := func(flags ...string) string { return runOn(t.TempDir(), flags...) }
	harness.Contains(t, run("--connect", v.FIX, "--sender", "PLAIN"), `"buying":80,"selling":0`, `"working":2,"fills":6`)
	harness.Contains(t, run("--connect", v.FIX, "--sender", "B3"), `"buying":80,"selling":0`, `"working":2,"fills":6,"refusals":2`)
	// A feed of fills may be any way ahead of the others.
	for _, slower := range []string{"B3", "PLAIN"} {
		dir := t.TempDir()
		harness.Contains(t, runOn(dir, "--connect", v.FIX, "--sender", "FILLS"), `"working":0,"fills":6`)
		harness.Contains(t, runOn(dir, "--connect", v.FIX, "--sender", slower), `"buying":80,"selling":0`, `"working":2,"fills":6`)
	}
	harness.Contains(t, run("--connect", v.FIX, "--sender", "FILLS", "--connect", v.FIX, "--sender", "B3", "--connect", v.FIX, "--sender", "PLAIN"),
		`"buying":80,"selling":0`, `"working":2,"fills":6,"refusals":2`)
}
