package operator

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/tests/harness"
)

func ctl(v *harness.Venue, args ...string) harness.Result {
	v.T.Helper()
	return harness.Run(v.T, append([]string{"ctl", "--http", v.HTTP}, args...)...)
}

func TestOrdersAndTradesAreListedAPageAtATime(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	one, two := v.Logon("BROKER1"), v.Logon("BROKER2")
	for i := range 5 {
		one.Place(fmt.Sprint("near", i), "buy 20 FRCF28 4.80", "1=1001")
		two.Place(fmt.Sprint("far", i), "sell 10 FRCF29 4.90")
	}
	two.Place("taker", "sell 30 FRCF28 4.80")

	walk := func(args ...string) string {
		var pages []string
		for before := uint64(0); ; {
			var page api.Orders
			harness.Check(t, json.Unmarshal([]byte(ctl(v, append(args, "--before", fmt.Sprint(before))...).Succeeds(t)), &page))
			var ids []string
			for _, o := range page.Orders {
				ids = append(ids, o.ClOrdID)
			}
			if pages, before = append(pages, strings.Join(ids, " ")), page.Next; before == 0 {
				return strings.Join(pages, " | ")
			}
		}
	}
	harness.Equal(t, "all orders", walk("orders", "--limit", "4"), "far4 near4 far3 near3 | far2 near2 far1 near1 | far0")
	harness.Equal(t, "a firm's", walk("orders", "--limit", "3", "--firm", "1"), "near4 near3 near2 | near1")
	harness.Equal(t, "an instrument's", walk("orders", "--symbol", "FRCF29"), "far4 far3 far2 far1 far0")
	harness.Equal(t, "both", walk("orders", "--symbol", "FRCF29", "--firm", "1"), "")
	harness.Contains(t, v.API("GET", "/orders?firm=1&before=4", ""),
		`"id":"3","session":"BROKER1","firm":"1","account":"1001","cl_ord_id":"near1"`, `"price":"4.80","quantity":20,"filled":10,"leaves":10`)
	harness.Contains(t, v.API("GET", "/trades?firm=2&symbol=FRCF28&limit=1", ""),
		`"id":"2"`, `"price":"4.80","quantity":10,"aggressor":"sell"`, `"account":"1001","order_id":"3"`, `"next":2`)
	harness.Equal(t, "another firm's trades", v.API("GET", "/trades?firm=3", ""), "{\"trades\":[]}\n")

	for query, cause := range map[string]string{"account=1001": "account", "firm=1&firm=2": "repeated", "limit=1001": "0 to 1000", "before=x": "before"} {
		status, answer := v.Request("GET", "/api/v1/orders?"+query, "")
		harness.Equal(t, query, status, http.StatusBadRequest)
		harness.Contains(t, answer, cause)
	}
}

func TestTheExchangeCancelsAnOrderEvenInACall(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	v.SetPhase("DOLJ26", "call")
	c := v.Logon("BROKER1")
	id := c.Place("buy", "buy 5 DOLJ26 5200").Get(37)
	c.Place("sell", "sell 5 DOLJ26 5200")
	ctl(v, "cancel", id).Succeeds(t)
	c.Expect("11=buy|150=4|39=4|378=8|151=0")
	ctl(v, "cancel", id).Fails(t, "no working order has the id "+id)
	ctl(v, "cancel", "buy").Fails(t, "OrderID (37)")
	status, _ := v.Request("DELETE", "/api/v1/orders/99", "")
	harness.Equal(t, "the status for an unknown order", status, http.StatusNotFound)
}

func TestABustAfterACrashReachesEveryone(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	v.SetPhase("FRCF28", "call")
	buyer, seller := v.Logon("BROKER1"), v.Logon("BROKER2")
	buyer.Place("b", "buy 30 FRCF28 4.80")
	seller.Place("s", "sell 30 FRCF28 4.80")
	v.Advance("5m")
	fill := buyer.Expect("150=F|32=30")
	v.Shows("FRCF28", `"step":"P1","price":"4.80"`)
	v.CrashAndRestart()

	trade := fill.Get(527)
	ctl(v, "bust", trade).Succeeds(t)
	busts := func(name string) (found []harness.Message) {
		for _, m := range v.Logon(name, "141=Y").Drain() {
			if m.Matches("150=H|32=30|14=0|151=0|527=" + trade) {
				found = append(found, m)
			}
		}
		return found
	}
	told := busts("BROKER1")
	if len(told) != 1 {
		t.Fatalf("the buyer got %d busts, want 1", len(told))
	}
	harness.Equal(t, "the fill that is busted", told[0].Get(19), fill.Get(17))
	harness.Equal(t, "the busts that the seller got", len(busts("BROKER2")), 1)
	harness.Equal(t, "the busts that were copied", len(busts("DROPCOPY1")), 2)
	v.Shows("FRCF28", `"step":"needs_operator","price":null,"busted":true`, `"reference":null`)
	harness.Contains(t, ctl(v, "trades").Succeeds(t), `"busted": true`)
	harness.Contains(t, v.API("GET", "/firms/1", ""), `"positions":[]`)
	harness.Equal(t, "the journal's trades", harness.Run(t, "journal", "trades", "--data", v.Data()).Succeeds(t), "")

	for id, want := range map[string]int{trade: http.StatusConflict, "99": http.StatusNotFound, "first": http.StatusBadRequest} {
		status, _ := v.Request("POST", "/api/v1/trades/"+id+"/bust", "")
		harness.Equal(t, "the status of a bust of "+id, status, want)
	}
}
