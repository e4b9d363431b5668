package broker

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

const simulating = "simulate: {enabled: true}\n"

func TestAnOMSAloneGetsFillsOnTheWallClock(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, simulating)
	v.Clock = ""
	v.Start().AwaitLog("prices are made up")
	_, health := v.Request("GET", "/healthz", "")
	harness.Contains(t, health, `"simulated":true`)
	c := v.Logon("BROKER1")
	c.Place("market", "buy 1 DI1F40 market")
	c.Expect("150=F|39=2|31=13.705|58=simulated: prices are made up")
	c.Place("rests", "sell 3 DI1F40 14")
	c.Expect("150=F|39=1|31=14.000")
	for c.Expect("150=F|11=rests").Get(39) != "2" { // no request prompts the last of these
		continue
	}
}

func TestSimulatedPricesFollowTheReferenceAndSaySo(t *testing.T) {
	t.Parallel()
	prices := harness.WriteFile(t, t.TempDir(), "prices.csv", "symbol,reference\nDOLJ26,4900\n")
	v := harness.StartVenue(t, simulating+fmt.Sprintf("reference: {prices: [%q]}\n", prices)+
		"sessions: [{comp_id: BROKER1, firm: \"1\"}, {comp_id: PRICES, role: market_data}, {comp_id: DROPCOPY1, role: drop_copy}]")
	feed := v.Logon("PRICES")
	feed.Send("V", "262=a|263=0|264=1|267=2|269=0|269=1|146=1|55=DOLJ26")
	harness.Contains(t, string(feed.Expect("35=W|268=2")), "269=0|270=4899.5|", "269=1|270=4900.5|", "58=simulated: prices are made up")

	c := v.Logon("BROKER1")
	c.Place("takes", "sell 5 DOLJ26 4000")
	c.Expect("150=F|39=2|31=4899.5")
	c.Place("far", "buy 5 DOLJ26 4000")
	v.Advance("5m")
	c.ExpectNothing()
	harness.Equal(t, "the copies, which are all the client's", len(v.Logon("DROPCOPY1").Drain()), 3)
	harness.Contains(t, harness.Run(t, "journal", "trades", "--data", v.Data()).Succeeds(t), `"firm":"SIMULATED"`)

	v.CrashAndRestart()
	c.Reconnect(v)
	c.Place("again", "sell 5 DOLJ26 market")
	c.Expect("150=F|39=2")
	v.API("POST", "/firms/SIMULATED/kill", "")
	c.Place("alone", "sell 5 DOLJ26 4500")
	v.Advance("1m")
	c.ExpectNothing()
	if log := v.Log.String(); strings.Contains(log, "no longer in the settings") {
		t.Errorf("the restart took the participants for a removed session:\n%s", log)
	}
}

func TestAJournalIsSimulatedForGoodOrNotAtAll(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	v.Logon("BROKER1").Place("real", "buy 10 FRCF28 4.80")
	v.Stop()
	v.Settings = simulating
	v.RefusesToStart("not simulated", "--data")

	v = harness.StartVenue(t, simulating)
	v.Advance("48h") // so that a snapshot must carry the mark
	v.Stop()
	v.Settings = ""
	v.RefusesToStart("prices are made up", "--simulate")
	v.Settings = simulating + "sessions: [{comp_id: A, firm: SIMULATED}]"
	v.RefusesToStart("simulated participants'")
	harness.NewFilter(t, "127.0.0.1:1", "", simulating).RefusesToStart("is for a venue")
}
