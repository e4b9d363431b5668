package riskdesk

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/foreign"
	"github.com/fixcall/fixcall/tests/harness"
)

func TestFilterBooksLateReportsAndTellsAnOperator(t *testing.T) {
	t.Parallel()
	_, up, f, c := harness.ScriptedUpstream(t, "", "")
	c.Order("a", "buy 100 FRCF28 4.80")
	order := up.Expect("35=D")
	late := func(header, fields string) {
		up.Write(harness.Frame(fmt.Sprintf("35=8|34=%d|49=FIXCALL|56=BROKER7|%s|%s|", up.NextOut, header, harness.ReportOn(order, fields))))
		up.NextOut++
	}
	late("52="+harness.Timestamp(time.Now().Add(-10*time.Minute)), "17=e1|150=F|39=1|32=10|31=4.8|14=10|151=90|880=T1")
	c.Expect("150=F|17=e1")
	late("43=Y|52="+harness.Timestamp(time.Now()), "17=e2|150=F|39=1|32=10|31=4.8|14=20|151=80|354=3|355=a|b")
	seq := c.Expect("150=F|17=e2").Get(34)
	c.Send("2", "7="+seq+"|16=0")
	harness.Contains(t, string(c.Expect("150=F|17=e2|43=Y")), "|354=3|355=a|b|")

	up.Send("8", harness.ReportOn(order, "17=e4|150=F|39=1|32=10|31=4.8|14=40|151=60"))
	c.Expect("150=F|17=e4")
	f.AwaitLog(`"alert":"GAP"`)
	harness.Contains(t, f.API("GET", "/firms/1", ""), `"net":40,"buying":60`)
	harness.Contains(t, f.API("GET", "/upstream/alerts", ""), `"code":"GAP"`, `"cl_ord_id":"a"`, "10 has not been reported")
	_, metrics := f.Request("GET", "/metrics", "")
	harness.Contains(t, metrics, `fixcall_upstream_alerts_total{code="GAP"} 1`, "fixcall_traded_contracts_total 40", "fixcall_orders_total 1")

	harness.Contains(t, f.API("GET", "/orders?symbol=FRCF28", ""), `"id":"X-`+order.Get(11), `"filled":40,"leaves":60`)
	var page struct{ Next uint64 }
	harness.Check(t, json.Unmarshal([]byte(f.API("GET", "/trades?limit=2", "")), &page))
	harness.Contains(t, f.API("GET", fmt.Sprint("/trades?before=", page.Next), ""), `{"trades":[{"id":"T1"`, `"exec_id":"e1"},"busted":false}]}`)
	status, _ := f.Request("POST", "/api/v1/trades/T1/bust", "")
	harness.Equal(t, "the status of a bust", status, http.StatusConflict)

	f.API("DELETE", "/orders/X-"+order.Get(11), "")
	up.Send("j", "45="+up.Expect("35=F|38=100").Get(34)+"|372=F|380=8|58=slow down")
	up.Send("8", harness.ReportOn(up.Expect("35=F"), "17=e5|150=4|39=4|14=40|151=0"))
	c.Expect("150=4|11=a|378=8")
}

func TestFilterCountsEveryKindOfOrderInFull(t *testing.T) {
	t.Parallel()
	upstream := harness.StartVenue(t, "")
	f := harness.StartFilter(upstream, "", `risk: [{firm: "1", max_position: 200}]`)
	c, other := f.Logon("BROKER1"), upstream.Logon("BROKER2")
	cross := func(id, quantity string) {
		c.Send("s", fmt.Sprintf("548=%s|549=1|550=0|552=2|54=1|11=%[1]sb%[2]s|1=1|38=%[2]s|54=2|11=%[1]ss%[2]s|1=2|38=%[2]s|55=FRCF28|60=20260309-13:00:00|40=2|44=4.80", id, quantity))
	}
	cross("x", "10")
	for _, fields := range []string{"150=0|11=xb10", "150=0|11=xs10", "150=F", "150=F"} {
		c.Expect(fields + "|548=x")
	}
	for _, refused := range [][3]string{{"x", "20", "DUPLICATE_ID"}, {"y", "210", "RISK_LIMIT"}} {
		cross(refused[0], refused[1])
		c.Expect("150=8|54=1|58=" + refused[2] + "*")
		c.Expect("150=8|54=2|58=" + refused[2] + "*")
	}

	c.Send("D", "11=stop|55=FRCF28|54=1|60=20260309-13:00:00|38=100|40=4|99=4.85|44=4.86")
	c.Expect("150=0|11=stop|636=N")
	c.Place("iceberg", "buy 100 FRCF28 4.70", "111=20")
	c.Order("least", "buy 10 FRCF28 4.70", "110=10")
	c.Expect("150=8|58=RISK_LIMIT: max_position is 200 for firm 1, and the worst case in FRC would go from 200 to 210 long")
	c.Send("AF", "584=all|585=7")
	c.Expect("150=I|11=stop|584=all|911=2|636=N")
	c.Expect("150=I|11=iceberg|151=100|912=Y")

	other.Place("s", "sell 20 FRCF28 4.70")
	fill := c.Expect("150=F|11=iceberg|151=80")
	c.Expect("150=D|11=iceberg")
	harness.Contains(t, f.API("GET", "/firms/1", ""), `"net":20,"buying":180`)
	upstream.API("POST", "/trades/"+fill.Get(527)+"/bust", "")
	c.Expect("150=H|11=iceberg|19=" + fill.Get(17))
	f.Shows("FRCF28", `"reference":"4.80"`)
	c.Amend("cut", "iceberg", "buy 60 FRCF28 4.70")
	c.Expect("150=5|151=40")
	upstream.API("DELETE", "/orders/"+fill.Get(37), "")
	c.Expect("150=4|11=cut")

	other.Drain()
	other.Place("offer", "sell 10 FRCF28 4.85")
	c.Place("enough", "buy 10 FRCF28 4.85", "110=10")
	c.Expect("150=F|11=enough")
	c.Expect("150=0|11=stop|636=Y")
	harness.Contains(t, f.API("GET", "/orders", ""), `"type":"limit"`, `"leaves":100`)
	harness.Contains(t, f.API("GET", "/firms/1", ""), `"net":10,"buying":100`)
	harness.Equal(t, "the alerts", strings.TrimSpace(f.API("GET", "/upstream/alerts", "")), `{"alerts":[]}`)
}

func TestFilterSendsB3OnlyWhatItsDictionaryHas(t *testing.T) {
	t.Parallel()
	_, up, f, c := harness.ScriptedUpstream(t, "dialect: entrypoint", `risk: [{collar: "0.10", collar_market_as_limit: true}]`)
	f.API("PUT", "/instruments/FRCF28/reference", `{"price":"4.80"}`)
	c.Order("m", "buy 10 FRCF28 market")
	up.Expect("35=D|40=2|44=4.9|59=3")
	c.Order("a", "buy 100 FRCF28 4.80", "111=20")
	up.Expect("35=D|111=20")
	c.Amend("b", "a", "buy 80 FRCF28 4.80")
	up.Expect("35=G|38=80|111=20")
	c.Send("F", "11=c|41=b|55=FRCF28|54=1|60=20260309-13:00:00")
	up.Expect("35=F|38=80")
	c.Send("s", "548=x|549=1|550=0|552=2|54=1|11=xb|38=10|54=2|11=xs|38=10|55=FRCF28|60=20260309-13:00:00|40=2|44=4.80")
	up.Send("j", "45="+up.Expect("35=s").Get(34)+"|372=s|380=8")
	c.Expect("150=8|11=xb|58=THROTTLED*")
	c.Expect("150=8|11=xs|58=THROTTLED*")
	f.API("POST", "/firms/1/kill", "")
	up.Expect("35=F|38=10")
	up.Expect("35=F|38=80")
}

func TestFilterCollarsFollowTheUpstreamsMarketData(t *testing.T) {
	t.Parallel()
	for name, session := range map[string]string{"on the order session": "", "on a session of its own": ", sender_comp_id: BROKER6"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			upstream := harness.StartVenue(t, "")
			f := harness.StartFilter(upstream, "market_data: {max_age: 1m, symbols: [FRC]"+session+"}", `risk: [{collar: "0.10"}]`)
			c, other := f.Logon("BROKER1"), upstream.Logon("BROKER2")
			for _, price := range []string{"4.80", "6.00"} {
				other.Order("b"+price, "buy 10 FRCF28 "+price)
				other.Order("s"+price, "sell 10 FRCF28 "+price)
				harness.Eventually(t, "the reference is "+price, func() bool { return strings.Contains(f.API("GET", "/instruments/FRCF28", ""), `"reference":"`+price) })
				c.Place("in"+price, "buy 10 FRCF28 "+price)
				c.Cancel("out"+price, "in"+price, "buy FRCF28")
				c.Expect("150=4")
			}
			c.Order("far", "buy 10 FRCF28 4.80")
			c.Expect("150=8|58=RISK_LIMIT: collar*")
			upstream.API("POST", "/trades/2/bust", "")
			harness.Eventually(t, "the reference is back", func() bool { return strings.Contains(f.API("GET", "/instruments/FRCF28", ""), `"reference":"4.80`) })
		})
	}
	harness.NewFilter(t, "127.0.0.1:1", "market_data: {symbols: [FRC]}", "").RefusesToStart("upstream.market_data.max_age")
	harness.NewFilter(t, "127.0.0.1:1", "market_data: {max_age: 5s, symbols: [FRX]}", "").RefusesToStart(`upstream.market_data.symbols[0] is "FRX"`)
}

// books is what a firm has in each account and instrument.
type books map[[2]string][3]int

func booksOf(t *testing.T, f *harness.Venue) books {
	var firm struct {
		Positions []struct {
			Account, Symbol      string
			Net, Buying, Selling int
		}
	}
	harness.Check(t, json.Unmarshal([]byte(f.API("GET", "/firms/1", "")), &firm))
	all := books{}
	for _, p := range firm.Positions {
		all[[2]string{p.Account, p.Symbol}] = [3]int{p.Net, p.Buying, p.Selling}
	}
	return all
}

func truthOf(v *foreign.Venue) books {
	all := books{}
	for h, p := range v.Positions() {
		if has := [3]int{p.Net, p.Buying, p.Selling}; has != [3]int{} {
			all[[2]string{h.Account, h.Symbol}] = has
		}
	}
	return all
}

func TestFilterKilledInFrontOfAnotherVenueEndsWithTheTruth(t *testing.T) {
	t.Parallel()
	seeds := uint64(1)
	if harness.Long() {
		seeds = 8
	}
	for seed := range seeds {
		venue := foreign.New(seed, foreign.Options{Lot: 10, Always: foreign.LateClock | foreign.Busts | foreign.Throttles | foreign.Replays | foreign.OwnTags})
		server, random := foreign.Serve(t, venue), rand.New(rand.NewPCG(seed, 4))
		f := harness.NewFilter(t, server.Orders, "", "journal: {snapshot_bytes: 8192}\nrisk: [{max_position: 300}]").Start().AwaitUpstream("up")
		broker := foreign.NewBroker(seed, "", []string{"FRCF28", "FRCF29"}, []string{"A", "B"})
		steps := func(v *foreign.Venue) {
			for range 20 {
				v.Step()
			}
		}
		for round := range 4 {
			c := f.Logon("BROKER1", "141=Y")
			c.Dictionary = nil
			for range 6 {
				for range 4 {
					msgType, fields, _ := strings.Cut(strings.TrimPrefix(string(broker.Next()), "35="), "|")
					c.Send(msgType, fields+"60=20260309-13:00:00")
				}
				if c.Drain(); random.IntN(8) == 0 {
					server.Drop()
				}
				server.Do(steps)
			}
			f.Kill()
			server.Do(steps)
			if f.Start().AwaitUpstream("up"); round == 3 {
				f.API("POST", "/firms/1/kill", "")
			}
		}
		harness.Eventually(t, fmt.Sprintf("the filter has the true positions and no order works, with seed %d and habits %v", seed, venue.Habits), func() (agree bool) {
			counted := booksOf(t, f)
			server.Do(func(v *foreign.Venue) {
				v.Settle()
				agree = maps.Equal(counted, truthOf(v))
			})
			return agree && len(counted) > 0 && strings.Contains(f.API("GET", "/firms/1", ""), `"open_orders":0`)
		})
		f.Stop()
	}
}
