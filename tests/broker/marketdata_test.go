package broker

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// marketView is a subscriber's picture of one instrument, built from a snapshot and updates.
type marketView struct {
	*harness.Client
	entries map[string]string
	trades  []string
	updates int
}

func subscribe(c *harness.Client, symbol, fields string) *marketView {
	c.Send("V", "262=m|263=1", fields, "267=7|269=0|269=1|269=2|269=4|269=6|269=A|269=B|146=1|55="+symbol)
	view := &marketView{Client: c}
	view.take(c.Expect("35=W|262=m|55=" + symbol))
	return view
}

func (v *marketView) take(m harness.Message) {
	first := "|279="
	if m.Get(35) == "W" {
		first, v.entries = "|269=", map[string]string{}
	}
	for _, text := range strings.Split(string(m), first)[1:] {
		e := harness.Message(first + text)
		key := e.Get(269)
		if key == "0" || key == "1" {
			key += "@" + e.Get(270)
		}
		switch _, had := v.entries[key]; {
		case key == "2":
			v.trades = append(v.trades, e.Get(271)+"@"+e.Get(270))
		case had != (e.Get(279) == "1" || e.Get(279) == "2"):
			v.T.Fatalf("an update does not follow from %v: %s", v.entries, m)
		case e.Get(279) == "2":
			delete(v.entries, key)
		case len(key) > 1:
			v.entries[key] = e.Get(271)
		default:
			v.entries[key] = strings.Trim(e.Get(271)+e.Get(277)+"@"+e.Get(270), "@")
		}
	}
}

func (v *marketView) String() string {
	var parts []string
	for _, key := range slices.Sorted(maps.Keys(v.entries)) {
		parts = append(parts, key+"="+v.entries[key])
	}
	return strings.Join(parts, " ")
}

// await reads updates until the picture is as wanted.
func (v *marketView) await(want string) {
	v.T.Helper()
	for v.String() != want {
		if m := v.Next(); m.Get(35) != "B" {
			v.updates++
			v.take(m)
		}
	}
}

func TestMarketDataFollowsACall(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "sessions: [{comp_id: BROKER1, firm: '1'}, {comp_id: A, role: market_data}, {comp_id: B, role: market_data}]")
	v.SetPhase("FROF28", "call")
	c := v.Logon("BROKER1")
	c.Place("a", "buy 300 FROF28 4.82")
	whole, top := subscribe(v.Logon("A"), "FROF28", "264=0|265=1"), subscribe(v.Logon("B"), "FROF28", "264=1|265=0")
	harness.Equal(t, "the snapshot", whole.String(), "0@4.82=300")
	c.Place("b", "buy 200 FROF28 4.80")
	c.Place("c", "sell 300 FROF28 4.80")
	c.Place("d", "sell 100 FROF28 market")
	whole.await("0@4.80=200 0@4.82=300 1@=100 1@4.80=300 4=400@4.80 A=100P")
	top.await("0@4.82=300 1@=100 1@4.80=300 4=400@4.80 A=100P")
	v.Advance("61s")
	whole.await("0@4.80=100 6=4.80 B=400")
	harness.Equal(t, "the trades", strings.Join(whole.trades, " "), "100@4.80 200@4.80 100@4.80")

	whole.Send("V", "262=m|263=2|264=0|267=1|269=0|146=1|55=FROF28")
	whole.ExpectNothing()
	v.SetPhase("FROF28", "continuous")
	c.Drain()
	c.Cancel("e", "b", "buy FROF28")
	top.await("6=4.80 B=400")
	whole.ExpectNothing()

	for fields, reason := range map[string]string{
		"262=m|263=1|264=0|267=1|269=0|146=1|55=FROF28":       "1",
		"262=n|263=0|264=0|267=1|269=0|146=1|55=NOPE":         "0",
		"262=n|263=0|264=-1|267=1|269=0|146=1|55=FROF28":      "5",
		"262=n|263=0|264=0|266=N|267=1|269=0|146=1|55=FROF28": "7",
		"262=n|263=0|264=0|267=2|269=9|269=0|146=1|55=FROF28": "8",
	} {
		top.Send("V", fields)
		top.Expect("35=Y|281=" + reason)
	}
}

func TestMarketDataIsConflated(t *testing.T) {
	t.Parallel()
	const orders = 2000
	v := harness.StartVenue(t, "")
	view, c := subscribe(v.Logon("BROKER2"), "FRCF28", "264=0|265=1"), v.Logon("BROKER1")
	var burst strings.Builder
	for n := range orders {
		burst.WriteString(c.Compose("D", harness.OrderFields(fmt.Sprint(n), "buy 10 FRCF28 4.80")))
	}
	c.Dictionary = nil
	c.Write(burst.String())
	c.Drain()
	if view.await(fmt.Sprint("0@4.80=", 10*orders)); view.updates >= orders {
		t.Errorf("%d orders made %d updates", orders, view.updates)
	}
	view.Send("2", "7=3|16=0")
	view.Expect("35=4|34=3|123=Y") // an update is never resent
}

func TestSecurityListAndStatus(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Send("x", "320=all|559=4")
	all := c.Expect("35=y|320=all|560=0|893=Y")
	harness.Equal(t, "the instruments listed", strings.Count(string(all), "|55="), all.Number(393))
	harness.Contains(t, string(all), "|55=FRCF28|200=202801|541=20280103|561=10|562=10|58=tick=0.01 call_lot=10|", "|55=FROF28|")
	c.Send("x", "320=one|559=0|55=DOLJ26")
	c.Expect("35=y|146=1|55=DOLJ26|561=5")
	c.Send("x", "320=none|559=0|55=NOPE")
	c.Expect("35=y|560=2")

	c.Send("x", "320=month|559=0|55=FRC|200=202801")
	c.Expect("35=y|146=1|55=FRCF28")
	c.Send("e", "324=month|55=FRC|200=202801|263=0")
	c.Expect("35=f|55=FRCF28|326=17")
	c.Send("V", "262=month|263=0|264=1|267=1|269=0|146=3|55=FRC|200=202801|55=DOLJ26|55=FRC|200=202901")
	for _, symbol := range []string{"FRCF28", "DOLJ26", "FRCF29"} {
		c.Expect("35=W|55=" + symbol)
	}

	c.Send("e", "324=s|55=FROF28|263=1")
	c.Expect("35=f|324=s|326=17|625=continuous|325=N")
	v.API("POST", "/products/FRO/call", "")
	c.Expect("35=f|324=s|326=18|625=cancel_only|325=Y")
	v.SetPhase("FROF28", "call")
	c.Expect("35=f|326=21|625=call")
	c.Send("e", "324=s|55=FROF28|263=2")
	c.Expect("35=f|325=N")
	v.SetPhase("FROF28", "halted")
	c.Send("e", "324=t|55=NOPE|263=1")
	c.Expect("35=f|324=t|326=20|58=UNKNOWN_SYMBOL*")
}

func TestPartitionRefusesAnothersSymbols(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "products: [FRC, FRO]").Logon("BROKER1")
	c.Place("a", "buy 10 FRCF28 4.80")
	c.Order("b", "buy 5 DOLJ26 5200")
	c.Expect("150=8|103=1|58=UNKNOWN_SYMBOL: DOL is served by another partition; this one serves [FRC FRO]")
	harness.NewVenue(t, "products: [FRX]").RefusesToStart("products", "FRX")
}

func TestMarketDataHidesStopsAndReservesAndFollowsBustsAndTunnels(t *testing.T) {
	t.Parallel()
	rules := harness.WriteFile(t, t.TempDir(), "rules.yaml", `rules: [{products: [FRC], tunnels: {rejection: 0.5, auction: 0.1}}]`)
	v := harness.StartVenue(t, fmt.Sprintf("rules: {files: [%q]}", rules))
	v.API("PUT", "/instruments/FRCF28/reference", `{"price":"4.80"}`)
	trader, watcher := v.Logon("BROKER1"), v.Logon("BROKER2")
	watcher.Dictionary = harness.EntryPointDictionary() // stock FIX 4.4 has no bands
	trader.Place("ice", "buy 500 FRCF28 4.85", "111=20")
	trader.Write(trader.Compose("D", harness.Replaced(t, harness.OrderFields("stop", "buy 70 FRCF28 5.20"), "40=2", "40=4|99=5.20")))
	trader.Expect("150=0|11=stop|636=N")
	expect := func(parts ...string) {
		t.Helper()
		harness.Contains(t, string(watcher.Next()), parts...)
	}
	watcher.Send("V", "262=m|263=1|264=0|267=5|269=0|269=1|269=2|269=B|269=g|146=1|55=FRCF28")
	expect("|268=3|269=0|270=4.85|271=20|269=g|6939=2|1148=4.70|1149=4.90|269=g|6939=3|1148=4.30|1149=5.30|")
	harness.Contains(t, v.API("GET", "/instruments/FRCF28/book", ""), `"buys":{"total":20,`, `"levels":[{"price":"4.85","buy":20,"sell":0,"demand":20,"supply":0}]`)

	trader.Order("hit", "sell 10 FRCF28 4.85")
	expect("279=1|269=0|278=FRCF28:0@4.85|55=FRCF28|270=4.85|271=10|", "6939=2|1148=4.75|1149=4.95|", "279=0|269=2|278=FRCF28:T1|")
	v.API("POST", "/trades/1/bust", "")
	expect("279=2|269=B|", "279=2|269=2|278=FRCF28:T1|55=FRCF28|270=4.85|271=10|", "6939=2|1148=4.70|1149=4.90|")

	trader.Drain()
	trader.Place("offer", "sell 10 FRCF28 5.00")
	expect("279=0|269=1|")
	trader.Place("lift", "buy 10 FRCF28 5.00")
	trader.Expect("35=B|148=FRC call started by a tunnel: FRCF28")
	trader.Send("e", "324=s|55=FRCF28|263=0")
	trader.Expect("35=f|326=21|58=started by a tunnel")
	v.Advance("60s")
	trader.Expect("150=F|11=lift|31=5.00")
	v.Shows("FRCF28", `"phase":"continuous"`, `"settlement":null`)
}
