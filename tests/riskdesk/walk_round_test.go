package riskdesk

import (
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// refused sends an order that a limit must refuse with a text, which may end in *.
func refused(c *harness.Client, id, words, text string, extra ...string) {
	c.T.Helper()
	c.Order(id, words, extra...)
	c.Expect("35=8|150=8|103=3|58=RISK_LIMIT: " + text)
}

func setReference(v *harness.Venue, symbol, price string) {
	v.T.Helper()
	v.API("PUT", "/instruments/"+symbol+"/reference", `{"price":"`+price+`"}`)
}

func TestAnOrderIsValuedAtTheWorstThatItCanTradeAt(t *testing.T) {
	eachService(t, `
risk:
  - {firm: "1", product: EUP, max_order_value: 117000}
  - {firm: "1", product: WIN, max_order_value: 100000}
  - {firm: "1", symbol: DI1F28, max_order_value: 810000}
`, func(_ *testing.T, v *harness.Venue, counterparty *harness.Client) {
		c := v.Logon("BROKER1")
		refused(c, "blind", "sell 5000 EUPJ26 0.05", "max_order_value is 117000 for firm 1 in EUP, and EUPJ26 has no reference price*")
		counterparty.Place("bid", "buy 5000 EUPJ26 1170")
		refused(c, "unseen", "sell 5000 EUPJ26 0.05", "max_order_value is 117000*")
		setReference(v, "EUPJ26", "1170")
		refused(c, "low", "sell 5000 EUPJ26 0.05", "max_order_value is 117000 for firm 1 in EUP, and the order is worth 58500000")
		c.Place("high", "sell 5 EUPJ26 1200")
		c.Amend("lowered", "high", "sell 5000 EUPJ26 0.05")
		c.Expect("35=9|58=RISK_LIMIT: max_order_value is 117000*")

		refused(c, "index", "buy 3 WINJ26 180000", "max_order_value is 100000 for firm 1 in WIN, and the order is worth 108000")
		setReference(v, "DI1F28", "13")
		refused(c, "rate", "buy 11 DI1F28 500", "max_order_value is 810000 for firm 1 in DI1F28, and the order is worth 88*")
		c.Place("fits", "buy 10 DI1F28 500")
	})
}

func TestNoSpellingOrChoiceOfAccountEscapes(t *testing.T) {
	eachService(t, `
risk:
  - {firm: "1", account: "1001", max_position: 50}
  - {firm: "1", product: DI1, accounts: [1001, "2002"]}
  - {firm: "1", product: DI1, account: "*", symbol: "*", max_long: 20, max_sell_qty: 5}
`, func(t *testing.T, v *harness.Venue, _ *harness.Client) {
		harness.Contains(t, v.Log.String(), "firm 1 can walk round the account limits of risk[0] by naming another account, or none")
		c := v.Logon("BROKER1")
		c.Place("a", "buy 30 FRCF28 4.80", "1=01001")
		refused(c, "b", "buy 30 FRCF28 4.80", "max_position is 50 for firm 1, account 1001, and the worst case in FRC would go from 30 to 60 long", "1=1001 ")
		v.API("PUT", "/firms/1/positions/FRCF29", `{"account":" 0001001","net":20}`)
		refused(c, "c", "buy 10 FRCF28 4.80", "max_position is 50*", "1=1001")

		refused(c, "d", "buy 1 DI1F28 13", "accounts is set for firm 1 in DI1, and the order has no account*")
		c.Place("e", "buy 20 DI1F28 13", "1=02002")
		c.Place("f", "buy 20 DI1F29 13", "1=2002")
		c.Place("g", "buy 20 DI1F28 13", "1=1001")
		refused(c, "h", "sell 6 DI1F28 14", "max_sell_qty is 5 for firm 1, account 2002 in DI1F28*", "1=2002")
		c.Amend("i", "g", "buy 10 DI1F28 13", "1=3003")
		c.Expect("35=9|58=RISK_LIMIT: accounts is set for firm 1 in DI1, and the order has account 3003*")
		c.Amend("j", "g", "buy 10 DI1F28 13", "1=2002")
		c.Expect("35=9|58=RISK_LIMIT: max_long is 20 for firm 1, account 2002 in DI1F28, and the worst case in DI1F28 would go from 20 to 30 long")
	})
}

func TestWhatOnlyLowersRiskPasses(t *testing.T) {
	eachService(t, "", func(_ *testing.T, v *harness.Venue, _ *harness.Client) {
		c := v.Logon("BROKER1")
		c.Place("a", "buy 500 EUPJ26 1170")
		setReference(v, "EUPJ26", "1100")
		v.API("PUT", "/limits", `{"risk":[{"product":"EUP","restricted":true,"accounts":[],"max_order_qty":100,"max_order_value":1,"collar":"1","max_position":0}]}`)
		c.Amend("b", "a", "buy 300 EUPJ26 1170")
		c.Expect("150=5|38=300")
		c.Amend("c", "b", "buy 300 EUPJ26 1160")
		c.Expect("150=5|44=1160.00")
		for id, bolder := range map[string][]string{"price": {"buy 200 EUPJ26 1165"}, "type": {"buy 200 EUPJ26 market"}, "life": {"buy 200 EUPJ26 1160", "59=1"}, "account": {"buy 200 EUPJ26 1160", "1=7"}} {
			c.Amend(id, "c", bolder[0], bolder[1:]...)
			c.Expect("35=9|58=RISK_LIMIT: restricted is true*")
		}
		v.API("PUT", "/limits", `{"risk":[{"max_messages_per_second":0}]}`)
		c.Amend("d", "c", "buy 200 EUPJ26 1160")
		c.Expect("150=5|38=200")
	})
}

func TestCollarsOnOneSideAtZeroAndForMarketOrders(t *testing.T) {
	eachService(t, `
risk:
  - {firm: "1", symbol: FRCF28, collar_percent: 5}
  - {firm: "1", symbol: FRCF29, collar_percent: 5, collar_floor_ticks: 4}
  - {firm: "1", product: EUP, collar: 2, collar_aggressive_only: true, collar_market_as_limit: true}
`, func(_ *testing.T, v *harness.Venue, counterparty *harness.Client) {
		c := v.Logon("BROKER1")
		for symbol, price := range map[string]string{"FRCF28": "0", "FRCF29": "0", "EUPJ26": "1170"} {
			setReference(v, symbol, price)
		}
		refused(c, "a", "buy 10 FRCF28 0.02", "collar_percent is 5 for firm 1 in FRCF28, and 0.02 is 0.02 from the reference 0.00; send -0.01 to 0.01")
		c.Place("b", "buy 10 FRCF29 -0.04")
		refused(c, "c", "buy 10 FRCF29 -0.05", "collar_percent is 5*")

		c.Place("passive", "buy 1 EUPJ26 900")
		refused(c, "d", "sell 1 EUPJ26 1167.95", "collar is 2 for firm 1 in EUP, and 1167.95 is 2.05 from the reference 1170.00; send 1168.00 or more")
		counterparty.Place("near", "sell 2 EUPJ26 1170")
		counterparty.Place("far", "sell 20 EUPJ26 1172.05")
		c.Order("market", "buy 5 EUPJ26 market")
		c.Expect("150=0|40=2|44=1172.00|59=3")
		c.Expect("150=F|31=1170.00|32=2")
		c.Expect("150=4|14=2")
		c.Send("D", strings.Replace(harness.OrderFields("k", "buy 5 EUPJ26 market"), "40=1", "40=K", 1))
		c.Expect("150=0|40=2|44=1172.00|151=5")
		c.ExpectNothing()
	})
}

func TestARepeatIsRefusedAcrossAReloadAndARestart(t *testing.T) {
	eachService(t, `risk: [{repeat_window: 2s}]`, func(_ *testing.T, v *harness.Venue, _ *harness.Client) {
		const repeat = "repeat_window is 2s for firm 1, and this is repeat 1 of the same order*"
		c := v.Logon("BROKER1")
		c.Place("a", "buy 10 FRCF28 4.80", "1=7")
		c.Place("other", "buy 10 FRCF28 4.79", "1=7")
		refused(c, "b", "buy 10 FRCF28 4.8", repeat, "1=07")
		v.API("PUT", "/limits", `{"risk":[{"max_order_qty":50},{"repeat_window":"2s"}]}`)
		v.Advance("1999ms")
		v.CrashAndRestart()
		c.Reconnect(v)
		refused(c, "c", "buy 10 FRCF28 4.80", repeat, "1=7")
		v.Advance("1ms")
		c.Place("d", "buy 10 FRCF28 4.80", "1=7")
	})
}

func TestWarningsAndReportsReachTheLogTheMetricsAndTheAPI(t *testing.T) {
	eachService(t, `
risk:
  - {firm: "1", max_position: 100, warn_percent: 80}
  - {firm: "1", max_order_qty: 20, report_only: true}
`, func(t *testing.T, v *harness.Venue, _ *harness.Client) {
		c := v.Logon("BROKER1")
		c.Place("a", "buy 70 FRCF28 4.80")
		c.Place("b", "buy 10 FRCF28 4.80")
		c.Place("c", "buy 10 FRCF28 4.80")
		refused(c, "d", "buy 30 FRCF28 4.80", "max_position is 100*")
		v.AwaitLog("a limit that only reports would have refused: max_order_qty is 20 for firm 1, and the order is for 70")
		v.AwaitLog("near a limit: max_position is 100 for firm 1, and the worst case in FRC would go from 70 to 80 long")
		_, metrics := v.Request("GET", "/metrics", "")
		harness.Contains(t, metrics, `fixcall_risk_alerts_total{firm="1",kind="near",limit="max_position"} 2`,
			`fixcall_risk_alerts_total{firm="1",kind="would_refuse",limit="max_order_qty"} 1`)
		v.CrashAndRestart()
		harness.Contains(t, v.API("GET", "/firms/1", ""), `from 80 to 90 long","count":2`, `the order is for 70","count":1`)
	})
}

func TestOrdersThatACallHeldAreCancelledOnDisconnectWhenItEnds(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `
calls: {resume_grace: 1m}
sessions:
  - {comp_id: BROKER1, firm: "1", cancel_on_disconnect: both}
  - {comp_id: BROKER2, firm: "2", cancel_on_disconnect: both}
`)
	v.SetPhase("DI1F28", "call")
	gone, back := v.Logon("BROKER1"), v.Logon("BROKER2")
	gone.Place("day", "buy 10 DI1F28 13")
	gone.Place("gtc", "buy 1 DI1F28 12", "59=1")
	back.Place("sale", "sell 4 DI1F28 13")
	back.Place("day", "buy 1 DI1F28 12")
	gone.Pipeline("in flight", 200, "buy 1 DI1F29 12")
	gone.HangUp()
	back.HangUp()
	v.AwaitAway("BROKER2")
	back.Reconnect(v)
	harness.Eventually(t, "only the call's orders are left", func() bool {
		return strings.Contains(v.API("GET", "/sessions", ""), `"firm":"1","dialect":"fix44","logged_on":false`) && strings.Contains(v.API("GET", "/firms/1", ""), `"open_orders":2,`)
	})

	v.CrashAndRestart()
	back.Reconnect(v)
	v.SetPhase("DI1F28", "continuous")
	harness.Contains(t, v.API("GET", "/firms/1", ""), `"open_orders":1,`, `"net":4,"buying":1,`)
	harness.Contains(t, v.API("GET", "/firms/2", ""), `"open_orders":1,`)
}
