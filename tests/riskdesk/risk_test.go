package riskdesk

import (
	"net/http"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// eachService runs a test against a venue, and against a filter in front of one.
// The counterparty trades on the venue itself, as firm 8.
func eachService(t *testing.T, settings string, test func(t *testing.T, v *harness.Venue, counterparty *harness.Client)) {
	t.Parallel()
	t.Run("venue", func(t *testing.T) {
		t.Parallel()
		v := harness.StartVenue(t, settings)
		test(t, v, v.Logon("BROKER8"))
	})
	t.Run("filter", func(t *testing.T) {
		t.Parallel()
		upstream := harness.StartVenue(t, "")
		test(t, harness.StartFilter(upstream, "", settings), upstream.Logon("BROKER8"))
	})
}

func TestEachLimitRefusesWithItsValueAndTheUse(t *testing.T) {
	eachService(t, `
risk:
  - {firm: "1", product: FRC, max_order_qty: 500, collar: 0.10}
  - {firm: "1", product: EUP, max_order_value: 100000}
  - {firm: "1", product: DOL, restricted: true}
  - {firm: "1", account: "77", max_long: 30, max_short: 0}
  - {firm: "1", product: DI1, max_open_orders: 1}
`, func(t *testing.T, v *harness.Venue, _ *harness.Client) {
		c := v.Logon("BROKER1")
		refused := func(id, words, text string, extra ...string) {
			t.Helper()
			c.Order(id, words, extra...)
			c.Expect("35=8|150=8|103=3|58=RISK_LIMIT: " + text)
		}
		refused("a", "buy 10 FRCF28 4.80", "collar is 0.1 for firm 1 in FRC, and FRCF28 has no reference price*")
		v.API("PUT", "/instruments/FRCF28/reference", `{"price":"4.80"}`)
		refused("b", "buy 510 FRCF28 4.80", "max_order_qty is 500 for firm 1 in FRC, and the order is for 510")
		refused("c", "buy 10 FRCF28 4.91", "collar is 0.1 for firm 1 in FRC, and 4.91 is 0.11 from the reference 4.80; send 4.70 to 4.90")
		refused("d", "buy 10 FRCF28 market", "collar is 0.1 for firm 1 in FRC, and a market order*")
		refused("e", "buy 9 EUPJ26 1170", "max_order_value is 100000 for firm 1 in EUP, and the order is worth 105300")
		refused("f", "buy 5 DOLJ26 5200", "restricted is true for firm 1 in DOL*")
		refused("g", "sell 10 FRCF28 4.80", "max_short is 0 for firm 1, account 77, and the worst case in FRC would go from 0 to 10 short", "1=77")
		c.Place("h", "buy 8 EUPJ26 1170")
		c.Place("i", "buy 500 FRCF28 4.90")
		c.Amend("j", "i", "buy 510 FRCF28 4.90")
		c.Expect("35=9|434=2|58=RISK_LIMIT: max_order_qty is 500*")
		c.Amend("k", "i", "buy 40 FRCF28 4.90", "1=77")
		c.Expect("35=9|58=RISK_LIMIT: max_long is 30 for firm 1, account 77, and the worst case in FRC would go from 0 to 40 long")
		c.Place("l", "buy 1 DI1F28 13")
		refused("m", "buy 1 DI1F29 13", "max_open_orders is 1 for firm 1 in DI1, and 1 are open*")
		v.Logon("BROKER2").Place("a", "buy 5 DOLJ26 5200")
	})
}

func TestPositionsAndChangedLimitsSurviveARestart(t *testing.T) {
	eachService(t, `risk: [{firm: "1", max_position: 100}]`, func(t *testing.T, v *harness.Venue, counterparty *harness.Client) {
		c := v.Logon("BROKER1")
		counterparty.Place("s", "sell 60 FRCF28 4.80")
		c.Place("a", "buy 100 FRCF28 4.80")
		c.Expect("150=F|14=60")
		c.Cancel("b", "a", "buy FRCF28")
		c.Expect("150=4")
		limits := harness.WriteFile(t, v.Dir, "limits.yaml", `risk: [{firm: "1", max_position: 80}]`)
		harness.Contains(t, harness.Run(t, "ctl", "--http", v.HTTP, "set-limits", limits).Succeeds(t), `"max_position": 80`)

		v.CrashAndRestart()
		c.Reconnect(v)
		c.Order("c", "buy 30 FRCF28 4.70")
		c.Expect("150=8|58=RISK_LIMIT: max_position is 80 for firm 1, and the worst case in FRC would go from 60 to 90 long")
		c.Place("d", "sell 140 FRCF28 4.90") // which leaves it 80 short at the worst
		harness.Contains(t, v.API("GET", "/firms/1", ""), `"use":{"long":60,"short":80,"orders":1}`, `"symbol":"FRCF28","net":60`)
		harness.Run(t, "ctl", "--http", v.HTTP, "position", "1", "FRCF28", "50").Succeeds(t)
		c.Place("e", "buy 30 FRCF28 4.70")

		v.Settings = harness.Replaced(t, v.Settings, "max_position: 100", "max_position: 200")
		v.CrashAndRestart()
		harness.Contains(t, v.API("GET", "/limits", ""), `"max_position":200`)
		harness.Contains(t, v.API("GET", "/firms/1", ""), `"net":50`)
	})
}

func TestKillSwitchCancelsAndBlocksUntilItIsLifted(t *testing.T) {
	eachService(t, "", func(t *testing.T, v *harness.Venue, _ *harness.Client) {
		c, other := v.Logon("BROKER1"), v.Logon("BROKER2")
		c.Place("a", "buy 10 FRCF28 4.80")
		other.Place("a", "buy 10 FRCF28 4.80")
		harness.Contains(t, harness.Run(t, "ctl", "--http", v.HTTP, "kill", "1").Succeeds(t), `"blocked": true`)
		c.Expect("150=4|11=a|41=|378=8|58=cancelled: the firm's kill switch*")
		other.ExpectNothing()

		v.CrashAndRestart()
		c.Reconnect(v)
		c.Order("b", "buy 10 FRCF28 4.80")
		c.Expect("150=8|103=0|58=BLOCKED: *")
		v.API("DELETE", "/firms/1/kill", "")
		c.Place("c", "buy 10 FRCF28 4.80")
		status, answer := v.Request("POST", "/api/v1/firms/99/kill", "")
		harness.Equal(t, "the status for an unknown firm", status, http.StatusNotFound)
		harness.Contains(t, answer, "there is no firm")
	})
}

func TestThrottleSparesCancels(t *testing.T) {
	eachService(t, "", func(_ *testing.T, v *harness.Venue, _ *harness.Client) {
		c := v.Logon("BROKER1")
		c.Place("a", "buy 10 FRCF28 4.80")
		v.API("PUT", "/limits", `{"risk":[{"max_messages_per_second":0}]}`)
		c.Order("b", "buy 10 FRCF28 4.80")
		c.Expect("150=8|103=0|58=THROTTLED: max_messages_per_second is 0 for firm 1*")
		c.Amend("c", "a", "buy 20 FRCF28 4.80")
		c.Expect("35=9|58=THROTTLED: *")
		c.Cancel("d", "a", "buy FRCF28")
		c.Expect("150=4|11=d|41=a")
	})
}

func TestLimitsThatCannotWorkAreRefused(t *testing.T) {
	t.Parallel()
	harness.NewVenue(t, "risk: [{product: FRC, max_order_value: 5}, {firm: nobody, max_order_qty: -1}, {product: FRC}]").RefusesToStart(
		"risk[0].max_order_value", "DI1, DOL", "risk[1].firm", "risk[1].max_order_qty", "risk[2]")
	v := harness.StartVenue(t, "risk: [{max_order_qty: 5}]")
	for _, body := range []string{`{}`, `{"risk":[{"max_qty":1}]}`, `{"risk":[{"product":"FRC","max_order_value":1}]}`} {
		status, _ := v.Request("PUT", "/api/v1/limits", body)
		harness.Equal(t, "the status for "+body, status, http.StatusBadRequest)
	}
	harness.Equal(t, "the limits", v.API("GET", "/limits", ""), `{"risk":[{"max_order_qty":5}]}`+"\n")
}

func TestSelfTradeCancelsTheAggressorOutsideACall(t *testing.T) {
	t.Parallel()
	const investor = "453=1|448=ana|447=D|452=5"
	v := harness.StartVenue(t, "")
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	a.Place("other", "sell 10 FRCF28 4.80")
	a.Place("own", "sell 10 FRCF28 4.81", investor)
	b.Place("all", "buy 20 FRCF28 4.81", "59=4", investor)
	b.Expect("150=4|14=0|378=99")
	b.Place("x", "buy 30 FRCF28 4.81", investor)
	b.Expect("150=F|31=4.80|32=10")
	b.Expect("150=4|14=10|151=0|378=99|58=cancelled: it would have traded with an order of the same investor")
	a.Expect("150=F|11=other")
	a.ExpectNothing()

	v.SetPhase("DI1F28", "call")
	a.Expect("35=B")
	a.Place("buy", "buy 5 DI1F28 13", investor)
	a.Place("sell", "sell 5 DI1F28 13", investor)
	v.SetPhase("DI1F28", "closed")
	a.Expect("150=F|11=buy|32=5")
}

func TestCancelOnDisconnect(t *testing.T) {
	eachService(t, `
calls: {resume_grace: 1s}
sessions:
  - {comp_id: BROKER1, firm: "1", cancel_on_disconnect: disconnect}
  - {comp_id: BROKER2, firm: "2", cancel_on_disconnect: both, cancel_after: 1m}
  - {comp_id: BROKER8, firm: "8"}
  - {comp_id: DROPCOPY1, role: drop_copy, firms: ["1", "2"]}
`, func(t *testing.T, v *harness.Venue, _ *harness.Client) {
		c, patient, copied := v.Logon("BROKER1"), v.Logon("BROKER2"), v.Logon("DROPCOPY1")
		c.Place("day", "buy 10 FRCF28 4.80")
		c.Place("gtc", "buy 10 FRCF28 4.80", "59=1")
		patient.Place("day", "buy 10 FRCF28 4.80")
		harness.Equal(t, "the copies", len(copied.Drain()), 3)
		c.Logout()
		patient.HangUp()
		patient.Reconnect(v)
		c.Reconnect(v)
		copied.ExpectNothing()

		c.HangUp()
		copied.Expect("115=BROKER1|11=day|150=4|378=99|58=cancelled on disconnect")
		copied.ExpectNothing()

		// The venue's own death is a disconnect too.
		c.Reconnect(v)
		c.Send("2", "7=1|16=0")
		c.Drain()
		c.Place("again", "buy 10 FRCF28 4.80")
		v.CrashAndRestart()
		harness.Eventually(t, "only the GTC order is left", func() bool { return strings.Contains(v.API("GET", "/firms/1", ""), `"open_orders":1,`) })
		harness.Contains(t, v.API("GET", "/firms/2", ""), `"open_orders":1,`)
	})
}
