package broker

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// The steps of [TestEachDialectTradesOnEachRoute] in which what a request says comes back, or is refused.

func routeBack(c trader, symbol string, other *harness.Client) {
	const (
		there = "115=FUND|116=DESK|144=RIO|50=JOE|142=SP|57=GATE|143=XB|128=EXCH|129=SEG|145=LOC|"
		back  = "128=FUND|129=DESK|145=RIO|57=JOE|143=SP|50=GATE|142=XB|115=EXCH|116=SEG|144=LOC|"
	)
	buy := "55=" + symbol + "|54=1|"
	c.request("D", there+"11=routed|"+buy+"38=30|40=2|44=4.80")
	ack := c.Expect(back + "150=0")
	other.Order(symbol+"r", "sell 10 "+symbol+" 4.80")
	other.Drain()
	fill := c.Expect(back + "150=F")
	c.Send("2", "7="+ack.Get(34)+"|16="+fill.Get(34))
	for _, first := range []harness.Message{ack, fill} {
		harness.Equal(c.T, "a resent report's routes", strings.Count(string(c.Expect(back+"43=Y|17="+first.Get(17))), "|128="), 1)
	}

	for msgType, answer := range map[string]string{
		"D|11=off|" + buy + "38=15|40=2|44=4.80":            "150=8",
		"G|11=less|41=routed|" + buy + "38=15|40=2|44=4.80": "35=9",
		"F|11=lost|41=nothing|" + buy + "38=10":             "35=9",
		"D|11=bad|" + buy + "38=ten|40=2|44=4.80":           "35=3",
		"c|320=1|321=0": "35=j",
	} {
		msgType, fields, _ := strings.Cut(msgType, "|")
		c.request(msgType, "116=OTHER|"+fields)
		c.Expect("129=OTHER|128=|" + answer)
	}
	c.Send("H", "116=OTHER|11=routed|"+buy+"790=1")
	c.Expect("129=OTHER|150=I")
	c.Send("q", "116=OTHER|11=mass|530=7", sometime)
	c.Expect("129=OTHER|35=r|533=1")
	c.Expect(back + "150=4|11=routed")

	c.request("D", there+"11=again|"+buy+"38=30|40=2|44=4.80")
	c.Expect(back + "150=0")
	c.request("F", "116=OTHER|11=gone|41=again|"+buy+"38=30")
	c.Expect("129=OTHER|150=4")
}

func nameByMonth(c trader, symbol string, other *harness.Client) {
	future := "55=FRC|200=20" + symbol[len("FRCF"):] + "01|"
	c.request("D", "11=month|"+future+"167=FUT|54=1|38=30|40=2|44=4.80")
	c.Expect(future + "167=FUT|150=0")
	other.Order(symbol+"m", "sell 10 "+symbol+" 4.80")
	other.Drain()
	c.Expect(future + "150=F")
	c.request("G", "11=more|41=month|"+future+"54=1|38=40|40=2|44=4.80")
	c.Expect(future + "150=5")
	c.Send("H", "11=more|"+future+"54=1")
	c.Expect(future + "150=I|39=1|58=")
	c.Send("q", "11=curve|530=1|"+future+sometime)
	c.Expect(future + "35=r|533=1")
	c.Expect(future + "150=4")
	c.request("D", "11=dead|55=FRC|200=202501|54=1|38=30|40=2|44=4.80")
	c.Expect("150=8|55=FRC|200=202501|58=EXPIRED*")
}

func keepTheInvestor(c trader, symbol string) {
	const ana = "448=007|447=D|452=5"
	investor := trader{c.Client, c.either("453=1|"+ana, strings.Replace(b3Parties, "453=3", "453=4|"+ana, 1))}
	terms := "55=" + symbol + "|38=10|40=2|44=4.70|"
	investor.request("D", "11=own|"+terms+"54=1")
	c.Expect("150=0")
	c.request("G", "11=kept|41=own|"+terms+"54=1")
	harness.Contains(c.T, string(c.Expect("150=5")), ana)
	investor.request("D", "11=self|"+terms+"54=2")
	c.Expect("150=0")
	c.Expect("150=4|11=self|14=0|" + c.either("378=99", "378=103"))
}

// contradict begins with the order "kept" working, and ends by finding that it still is.
func contradict(c trader, symbol string) {
	buy := "55=" + symbol + "|54=1|"
	for n, field := range []string{
		"200=203001", "541=20300102", "667=203001", "167=OPT", "461=OCXXXX", "202=5", "48=FRCF30|22=8", "207=XCME",
		"63=8", "64=20270104", "75=20270104", "120=USD", "423=3", "775=1", "916=20270104",
	} {
		id := "11=c" + strconv.Itoa(n) + "|"
		c.request("D", id+buy+"38=10|40=2|44=4.80|"+field)
		c.Expect("150=8|58=UNSUPPORTED*")
	}
	c.request("G", "11=g|41=kept|"+buy+"38=20|40=2|44=4.70|200=203001")
	c.Expect("35=9|58=UNSUPPORTED: MaturityMonthYear (200) contradicts " + symbol + "*")
	c.request("F", "11=f|41=kept|"+buy+"167=OPT")
	c.Expect("35=9|58=UNSUPPORTED*")
	c.request("F", "11=account|41=kept|"+buy+"1=99")
	c.Expect("35=9|58=UNKNOWN_ORDER*")
	c.Send("H", "11=kept|"+buy+"200=203001")
	c.Expect("150=I|39=0|58=UNSUPPORTED*")
	c.Send("H", "11=kept|"+buy+"1=99")
	c.Expect("150=I|39=0|58=UNKNOWN_ORDER*")
	for n, narrowing := range []string{"7|48=9001|22=8", "7|55=[N/A]|167=OPT", "7|200=203001", "7|311=DDI", "7|336=6", "1|55=" + symbol + "|200=203001"} {
		c.Send("q", "11=q"+strconv.Itoa(n), "530="+narrowing, sometime)
		c.Expect("35=r|531=0|58=UNSUPPORTED*")
	}
	c.Send("q", "11=sales|530=7|54=2", sometime)
	c.Expect("35=r|533=0|54=2")
	year := "20" + symbol[len("FRCF"):]
	c.request("F", "11=agrees|41=kept|"+buy+"200="+year+"01|167=FUT|461=FXXXXX|48="+symbol+"|22=8|207=BVMF")
	c.Expect("150=4|41=kept")
}

func TestCustomTagsAreIgnoredOnlyWhereAsked(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `
sessions:
  - {comp_id: BROKER1, firm: "1", custom_tags: ignore}
  - {comp_id: BROKER2, firm: "2"}
  - {comp_id: DROPCOPY1, role: drop_copy}
`)
	c := v.Logon("BROKER1", "9001=build 7")
	c.Send("D", "7001=first|116=DESK", harness.OrderFields("a", "buy 10 FRCF28 4.80"), "453=1|448=7|7002=inside|447=D|452=7|7003=x|7003=y|35539=3|109=from FIX 4.2")
	c.Expect("150=0|129=DESK|448=7|452=7|7001=|7002=|7003=")
	c.Order("b", "buy 10 FRCF28 4.80", "31=4.80") // the standard's, and not an order's
	c.Expect("35=3|371=31")
	c.Send("D", "11=c|55=FRC|200=202801|54=1|38=10|40=2|44=4.80", sometime)
	c.Expect("150=0|55=FRC")
	strict := v.Logon("BROKER2")
	strict.Order("a", "buy 10 FRCF28 4.80", "7001=first")
	strict.Expect("35=3|371=7001")

	v.CrashAndRestart()
	strict.Reconnect(v)
	strict.Place("b", "sell 20 FRCF28 4.80")
	c.Reconnect(v)
	fills := slices.DeleteFunc(c.Drain(), func(m harness.Message) bool { return !m.Matches("150=F") })
	if len(fills) != 2 || !fills[0].Matches("11=a|129=DESK") || !fills[1].Matches("11=c|55=FRC|200=202801") {
		t.Errorf("after a restart, the fills were %v", fills)
	}

	// A copy has neither the order's route nor its own name for the instrument.
	copies := v.Logon("DROPCOPY1")
	copies.Expect("11=a|115=BROKER1|129=")
	copies.Expect("11=c|55=FRCF28|200=202801")
}
