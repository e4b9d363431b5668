package broker

import (
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestOrdersTradeAndBothSidesShareTheTradeID(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	a, b, copies := v.Logon("BROKER1"), v.Logon("BROKER2"), v.Logon("DROPCOPY1")

	const parties = "453=2|448=7|447=D|452=7|448=T1|447=D|452=36|802=1|523=desk|803=24"
	ack := a.Place("a1", "buy 30 FRCF28 4.80", "1=1234|15=BRL|21=1|58=hello|100=BVMF|528=A", parties)
	harness.Contains(t, string(ack), "|1=1234|", "|44=4.80|", "|151=30|14=0|", parties)
	a.Place("a2", "buy 10 FRCF28 4.81")
	b.Place("b1", "sell 30 FRCF28 4.79")

	first := a.Expect("150=F|11=a2|39=2|31=4.81|32=10|151=0|851=1")
	b.Expect("150=F|39=1|31=4.81|14=10|151=20|851=2|527=" + first.Get(527))
	second := a.Expect("150=F|11=a1|39=1|31=4.80|32=20|151=10|37=" + ack.Get(37))
	b.Expect("150=F|39=2|14=30|6=4.80333333|527=" + second.Get(527))
	harness.Contains(t, string(second), parties)

	copied := copies.Drain()
	harness.Equal(t, "the number of drop copies", len(copied), 7)
	if !copied[3].Matches("797=Y|115=BROKER1|17=" + first.Get(17)) {
		t.Errorf("the copy of the first fill is %s", copied[3])
	}
	copies.Order("c1", "buy 10 FRCF28 4.80")
	copies.Expect("35=j|372=D|58=UNSUPPORTED*")
}

func TestEachRefusalHasItsCodeAndReason(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "limits: {open_orders: 1}")
	v.SetPhase("FRCF29", "closed")
	c := v.Logon("BROKER1")
	for i, refusal := range []struct{ order, extra, want string }{
		{"buy 10 FRCF28 4.805", "", "103=99|58=OFF_TICK: 4.805 is not a multiple of FRCF28's tick 0.01; nearest are 4.80 and 4.81"},
		{"buy 10 FRCF28 4.8000000000000000001", "", "103=99|58=OFF_TICK*|44=4.8000000000000000001"},
		{"buy 15 FRCF28 4.80", "", "103=13|58=OFF_LOT*"},
		{"buy 0 FRCF28 4.80", "", "103=13|58=BAD_QUANTITY*"},
		{"buy 99999999999999999999990 FRCF28 4.80", "", "103=13|58=BAD_QUANTITY*"},
		{"buy 5 DOLJ26 -5000", "", "103=99|58=BAD_PRICE*"},
		{"buy 10 NOPE 4.80", "", "103=1|58=UNKNOWN_SYMBOL*"},
		{"buy 10 FRCF25 4.80", "", "103=4|58=EXPIRED*"},
		{"buy 10 FRCF29 4.80", "", "103=2|58=PHASE*"},
		{"buy 10 FRCF28 4.80", "210=10", "103=11|58=UNSUPPORTED: MaxShow (210)*"},
		{"buy 10 FRCF28 4.80", "99=4.70", "103=11|58=UNSUPPORTED: StopPx (99)*"},
		{"buy 10 FRCF28 4.80", "388=0", "103=11|58=UNSUPPORTED: DiscretionInst (388)*"},
		{"buy 10 FRCF28 4.80", "59=5", "103=11|59=5|58=UNSUPPORTED: TimeInForce (59) 5*"},
	} {
		c.Order(strings.Repeat("r", i+1), refusal.order, strings.Fields(refusal.extra)...)
		c.Expect("35=8|150=8|39=8|37=NONE|151=0|14=0|" + refusal.want)
	}
	c.Place("ok", "buy 1 EUPJ26 1167.950000")
	c.Order("over", "buy 1 EUPJ26 1167.95")
	c.Expect("150=8|103=3|58=RISK_LIMIT: open_orders is 1*")
	c.Order("ok", "buy 2 EUPJ26 1167.95")
	c.Expect("150=8|39=0|103=6|38=1|151=1|58=DUPLICATE_ID*")
	c.Send("g", "335=1|263=0")
	c.Expect("35=j|372=g|380=3")
}

func TestNoFirmCanSeeOrTouchAnothersOrders(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	id := "37=" + a.Place("x", "buy 10 FRCF28 4.80").Get(37)

	b.Cancel("b1", "x", "buy FRCF28", id)
	b.Expect("35=9|102=1|434=1|37=NONE|39=8")
	b.Amend("b2", "x", "buy 20 FRCF28 4.80", id)
	b.Expect("35=9|102=1|434=2|37=NONE|39=8")
	b.Send("H", "11=x|55=FRCF28|54=1", id)
	b.Expect("150=I|39=8|103=5|37=NONE|44=")
	b.Send("q", "11=b3|530=7|60=20260309-13:00:00")
	b.Expect("35=r|531=7|533=0")
	b.Place("x", "buy 10 FRCF28 4.70")

	a.Send("H", "11=x|55=FRCF28|54=1|790=s1")
	a.Expect("150=I|39=0|151=10|44=4.80|790=s1|" + id)
}
