package broker

import (
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// The same conversation holds with the venue, and through a filter to an upstream of either dialect.
func TestEntryPointOrders(t *testing.T) { onEachRoute(t, tradeInEntryPoint) }

func tradeInEntryPoint(t *testing.T, r route) {
	v := r.door
	const instrument = "55=FRCF28|54=1|60=20260309-13:00:00"
	c, _ := v.LogonEntryPoint("BROKER1")
	plain := v.Logon("BROKER2")
	ack := c.Place("a", "buy 50 FRCF28 4.80", "1=123|48=9001|22=8|207=BVMF|5149=note", b3Parties)
	harness.Contains(t, string(ack), "|48=9001|", "|22=8|", "|207=BVMF|", "|5149=note|", b3Parties)

	c.Send("G", "11=a|41=a", instrument, "44=4.81", b3Parties)
	replaced := c.Expect("150=5|39=5|11=a|41=a|38=50|44=4.81|1=123|5149=note")
	if ack.Get(198) == "" || replaced.Get(198) == ack.Get(198) {
		t.Errorf("SecondaryOrderID went from %q to %q", ack.Get(198), replaced.Get(198))
	}
	plain.Place("s", "sell 20 FRCF28 4.81")
	plain.Expect("150=F|6=4.81")
	plain.Place("t", "sell 20 FRCF28 4.99")
	plain.Amend("u", "t", "sell 10 FRCF28 4.99")
	plain.Expect("150=5|39=0")
	fill := c.Expect("150=F|39=1|6=0|31=4.81|1057=N|5149=note")
	harness.Equal(t, "the trade id", fill.Get(6032), "1")

	c.Send("F", "11=stale|198="+ack.Get(198), instrument, b3Parties)
	c.Expect("35=9|102=2045")
	c.Send("G", "11=b|198="+replaced.Get(198), instrument, "38=60", b3Parties)
	c.Expect("150=5|11=b|41=a|38=60|44=4.81|151=40")
	c.Order("b", "buy 10 FRCF28 4.80", b3Parties)
	c.Expect("150=8|103=7039")
	c.Send("F", "11=c|41=wrong|37="+ack.Get(37), instrument, b3Parties)
	c.Expect("150=4|11=c|41=b|14=20")
	c.Place("a", "buy 10 FRCF28 4.80", b3Parties) // no live order has the id now

	for words, reason := range map[string]string{
		"buy 15 FRCF28 4.80": "2138", "buy 0 FRCF28 4.80": "2115", "buy 10 FRCF28 4.805": "992014", "buy 5 DOLJ26 -1": "1012",
		"buy 10 NOPE 4.80": "2047", "buy 10 FRCF26 4.80": "7009",
	} {
		c.Order("r", words, b3Parties)
		c.Expect("150=8|103=" + reason)
	}
	c.Order("r", "buy 10 FRCF28 4.80")
	c.Expect("150=8|103=1010|58=MISSING_FIELD*|448=1|452=7")
	c.Order("r", "buy 10 FRCF28 4.80", "1=abc", b3Parties)
	c.Expect("150=8|103=1011|58=BAD_FIELD*|1=")
	c.Order("r", "buy 10 FRCF28 4.80", "59=6|432=20280104", b3Parties)
	c.Expect("150=8|103=7021")
	c.Send("H", "11=nothing|55=FRCF28|54=1")
	c.Expect("150=I|103=2045|452=7")
	c.Send("s", trader{c, strings.Replace(b3Parties, "DMA1", "DMA", 1)}.cross("x", "55=FRCF29|44=4.80"))
	c.Expect("150=8|11=xb|103=2504")
	c.Expect("150=8|11=xs|103=2504")
	sayWhatOnlyB3Can(r, c)
	cancelInMass(c)

	v.API("PUT", "/limits", `{"risk":[{"max_messages_per_second":0}]}`)
	c.Order("fast", "buy 10 FRCF28 4.80", b3Parties)
	c.Expect("35=j|379=fast|372=D|58=THROTTLED*")

	fix44, entryPoint := r.expectValidCopies()
	harness.Equal(t, "the last copy in fix44", fix44[len(fix44)-1].Matches("150=8|11=fast|115=BROKER1|1180="), true)
	var others []string
	for _, m := range entryPoint {
		if harness.Equal(t, "a copy's ApplID", m.Get(1180), m.Get(115)); !m.Matches("35=8") {
			others = append(others, m.Get(35)+" "+m.Get(1180))
		}
	}
	harness.Equal(t, "the other copies in entrypoint", strings.Join(others, ", "), "9 BROKER1, j BROKER1")
	harness.Equal(t, "the copies in entrypoint", len(entryPoint), len(fix44)+1)
}

// sayWhatOnlyB3Can sends what a filter cannot put into FIX 4.4, and so refuses.
func sayWhatOnlyB3Can(r route, c *harness.Client) {
	const sale = "55=FRCF30|54=2|38=20|" + sometime
	investor := strings.Replace(b3Parties, "453=3", "453=4|448=9|447=D|452=5", 1)
	if r.upstream == "fix44" {
		for _, fields := range []string{"40=K", "40=2|44=4.80|35539=2", "40=2|44=4.80|1=5|581=40"} {
			c.Send("D", "11=r", sale, fields, b3Parties)
			c.Expect("150=8|58=UNSUPPORTED: the upstream's dialect*")
		}
		return
	}
	c.Place("high", "buy 10 FRCF30 4.81", b3Parties)
	c.Place("low", "buy 10 FRCF30 4.80", "1=5|581=39", investor)
	c.Send("D", "11=k|40=K", sale, b3Parties)
	c.Expect("150=0|40=K|44=")
	for range 2 {
		c.Expect("150=F|40=2|44=4.81|31=4.81|32=10")
	}
	c.Send("G", "11=low|41=low|55=FRCF30|54=1|581=38", sometime, b3Parties)
	c.Expect("150=5|1=|581=38")
	c.Order("self", "sell 10 FRCF30 4.80", "35539=3|1=77|581=40", investor)
	c.Expect("150=0|35539=3|1=77|581=")
	ended := map[string]string{}
	for range 2 {
		m := c.Expect("150=4")
		ended[m.Get(11)] = m.Get(378)
	}
	harness.Equal(c.T, "why the two orders ended", ended["low"]+" "+ended["self"], "107 103")
	c.Cancel("k2", "k", "sell FRCF30", "378=203", b3Parties)
	c.Expect("150=4|14=10|378=204")
}

// cancelInMass begins with only the order "a" working.
func cancelInMass(c *harness.Client) {
	for id, fields := range map[string]string{
		"tagged": "35505=4|" + b3Parties, "invested": strings.Replace(b3Parties, "453=3", "453=4|448=42|447=D|452=5", 1),
	} {
		c.Place(id, "buy 10 FRCF28 4.70", fields)
	}
	c.Place("rate", "buy 10 DI1F28 13", b3Parties)
	for _, step := range []struct{ scope, ends string }{
		{"1300=1|35505=4", "tagged"}, {"1300=1|35508=42", "invested"}, {"1300=1|6937=DI1|378=207", "rate"}, {"1374=6", "a"},
	} {
		c.Send("CA", "11=all|1373=3", step.scope, sometime)
		c.Expect("35=BZ|1375=1|533=|" + strings.TrimPrefix(step.scope, "1300=1|"))
		c.Expect("150=4|11=" + step.ends)
	}
	c.Send("CA", "11=suspend|1300=1|1373=4", sometime)
	c.Expect("35=BZ|1373=4|1375=0|1376=0")
}

func TestEntryPointCallsAndCancels(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, dialectSessions)
	late := v.Connect("BROKER1")
	late.Send("A", harness.LogonFields, "35002=1|35003=60001")
	late.Expect("35=5|58=CancelOnDisconnectTimeoutWindow (35003) must be from 0 to 60000")
	c, logon := v.LogonEntryPoint("BROKER1", "35002=3|35003=0")
	harness.Contains(t, string(logon), "|35002=3|35003=0|")
	const investor = "453=4|448=ana|447=D|452=5|448=1|447=D|452=7|448=joe|447=D|452=36|448=DMA1|447=D|452=54"
	c.Place("a", "buy 30 FRCF28 4.80", investor)
	c.Place("self", "sell 10 FRCF28 4.80", investor)
	c.Expect("150=4|378=103")
	v.Logon("BROKER2").Place("s", "sell 20 FRCF28 4.80")
	c.Expect("150=F|382=1|375=2")
	c.Amend("less", "a", "buy 10 FRCF28 4.80", b3Parties)
	c.Expect("150=4|39=4|11=less|41=a|14=20")

	c.Place("day", "buy 10 FRCF29 4.80", b3Parties)
	v.SetPhase("DI1F28", "call")
	c.Place("moa", "buy 5 DI1F28 market", "59=A", b3Parties)
	c.Place("sell", "sell 5 DI1F28 13", b3Parties)
	c.Order("fok", "buy 5 DI1F28 13", "59=4", b3Parties)
	c.Expect("150=8|103=7046")
	c.Cancel("x", "sell", "sell DI1F28", b3Parties)
	c.Expect("35=9|102=7045")
	c.Amend("y", "sell", "sell 5 DI1F28 13.1", b3Parties)
	c.Expect("35=9|102=7044")

	pasted := harness.Frame(c.Header("D", 2) + harness.OrderFields("p", "buy 10 FRCF28 4.80") + "|581=39|" + investor + "|")
	for _, ask := range []struct{ dialect, used, verdict string }{{"", "entrypoint", `"rules":{"verdict":"passed"`}, {`,"dialect":"fix44"`, "fix44", `"dictionary":{"verdict":"failed"`}} {
		body := `{"text":"` + strings.ReplaceAll(pasted, "\x01", "|") + `"` + ask.dialect + "}"
		harness.Contains(t, v.API("POST", "/decode", body), `"dialect":"`+ask.used+`"`, ask.verdict)
	}

	c.Logout()
	c.Reconnect(v)
	c.Expect("150=4|11=day|378=102")
	c.ExpectNothing() // the orders in the call are spared
}

func TestEntryPointOrdersForACall(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, dialectSessions+`  - {comp_id: BROKER4, firm: "4", dialect: entrypoint, news: true}
  - {comp_id: DROPCOPY3, role: drop_copy, dialect: entrypoint}`)
	c, _ := v.LogonEntryPoint("BROKER1")
	copied, _ := v.LogonEntryPoint("DROPCOPY3")
	copied.Order("x", "buy 10 FRCF28 4.80", b3Parties)
	copied.Expect("35=3")
	curious, _ := v.LogonEntryPoint("BROKER4")
	plain := v.Logon("BROKER2")
	c.Place("close", "buy 5 DI1F28 market", "59=7", b3Parties)
	c.Send("H", "11=close|55=DI1F28|54=1")
	c.Expect("150=I|636=N")
	harness.Equal(t, "636 in fix44", plain.Place("close", "buy 5 DI1F28 market", "59=7").Get(636), "")

	v.SetPhase("DI1F28", "call")
	c.Expect("150=0|11=close|636=Y")
	curious.Expect("35=B")
	plain.Expect("35=B")
	c.Order("ice", "buy 10 DI1F28 13", "111=5", b3Parties)
	c.Expect("150=8|103=7048")
	c.Place("auction", "buy 20 DI1F28 market", "59=A", b3Parties)
	plain.Place("sale", "sell 15 DI1F28 13")
	v.Advance("10m")
	c.Expect("150=F|11=close|336=1|625=101|1057=N")
	c.Expect("150=F|11=auction|32=5")
	c.Expect("150=C|39=C|11=auction")
	c.ExpectNothing()

	fix44, entryPoint := route{door: v}.expectValidCopies()
	harness.Equal(t, "the copies that only entrypoint has", len(entryPoint)-len(fix44), 1)
}
