package venue_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// orderAtB3 enters an order under EntryPoint's convention.
func (d *desk) orderAtB3(id string, o validate.Order) {
	d.do(&venue.NewOrder{Request: venue.Request{Owner: firm1, ClOrdID: id, Convention: venue.EntryPoint}, Order: o})
}

func (d *desk) amend(id, orig, words string) {
	d.do(&venue.Amend{Change: changeOf(id, orig), Order: written(words)})
}

func (d *desk) refer(symbol, reference string) {
	d.do(venue.SetReference{Symbol: symbol, Price: price(reference)})
}

// expectB3Code checks that the last report is a refusal with B3's number.
func (d *desk) expectB3Code(want int) {
	d.t.Helper()
	if r := d.last.Refusal; r == nil || r.B3Code != want {
		d.t.Fatalf("the refusal is %+v, want B3's %d", r, want)
	}
	d.lines = nil
}

func (d *desk) expectEqual(what string, got, want any) {
	d.t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		d.t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestStopMustLieBeyondTheLastPrice(t *testing.T) {
	d := newDesk(t)
	d.place("no reference", "buy 1 DI1F28 13 stop=13")
	d.refer(di1, "13")
	d.order("buy", "buy 1 DI1F28 13.1 stop=13")
	d.expectB3Code(2061)
	d.order("sell", "sell 1 DI1F28 12.9 stop=13")
	d.expectB3Code(2060)
	d.amend("more", "no reference", "buy 2 DI1F28 13 stop=13") // its trigger is not judged again
	d.expect("more working")
}

func TestLongCascadeEnds(t *testing.T) {
	const stops = 400
	d := newDesk(t)
	for i := range stops {
		d.place(fmt.Sprint("offer", i), fmt.Sprintf("sell 1 DI1F28 %d", 11+i))
		d.place(fmt.Sprint("stop", i), fmt.Sprintf("buy 1 DI1F28 %d stop=%d", 12+i, 11+i))
	}
	d.order("first", "buy 1 DI1F28 11")
	d.expectEqual("the trades, and the orders left", []int{len(d.trades), d.OpenOrders()}, []int{stops, 1})
}

func TestStopTriggeredByAClosingFixingTradesWhenTheMarketOpens(t *testing.T) {
	d := newDesk(t)
	d.place("far", "buy 1 DI1F28 14 stop=13")
	d.place("near", "buy 1 DI1F28 13.5 stop=12.5")
	d.phase(di1, spec.Call)
	d.place("b", "buy 1 DI1F28 13")
	d.place("s", "sell 2 DI1F28 13")
	d.lines = nil
	d.wait(time.Minute)
	d.expect("b fills 1 at 13", "s fills 1 at 13", "near triggered", "far triggered")
	market, _ := d.Market(di1, 5)
	d.expectEqual("the bids while it is closed", market.Buys.Total, 0)
	d.restartFromSnapshot()
	d.phase(di1, spec.Continuous)
	d.expect("near fills 1 at 13", "s fills 1 at 13")
}

func TestStopIsBroughtInsideTheDaysLimitsAndNeverPastItsOwn(t *testing.T) {
	limited := func(low, high string) *spec.Rulebook {
		return spec.Default().With(spec.ReferenceData{Limits: map[string][]spec.Limits{di1: {{Band: spec.Band{Low: price(low), High: price(high)}}}}})
	}
	d := newDesk(t, func(d *desk) { d.options.Rules = limited("10", "14.002") })
	d.place("bold", "buy 1 DI1F28 15 stop=13")
	d.place("shy", "buy 1 DI1F28 11 stop=11")
	d.order("never", "buy 1 DI1F28 9 stop=9")
	d.do(venue.UseRules{Rules: limited("12", "14.002")})
	d.expect("never PRICE_BAND", "shy rules_changed")
	d.place("s", "sell 1 DI1F28 13")
	d.order("b", "buy 1 DI1F28 13")
	d.expectEqual("the triggered order", []any{d.last.Order.ClOrdID, d.last.Order.Price, d.last.Order.Waiting()}, []any{"bold", 14, false})
}

func TestFRCsCallClearsStopsButNotOnCloseOrders(t *testing.T) {
	d := newDesk(t)
	d.place("stop", "buy 10 FRCF28 5 stop=4.9 gtc")
	onClose := written("buy 10 FRCF28 market")
	onClose.TimeInForce = validate.AtClose
	d.orderAtB3("b3", onClose)
	d.expectEqual("whether it waits", d.last.Order.Waiting(), true)
	d.orderAs("plain", "buy 10 FRCF28 market", lasting(validate.AtClose, 0))
	d.phase("FRCF28", spec.Call)
	d.expect("b3 working", "plain working", "stop call_began", "b3 triggered", "10:00:00 FRC call started: FRCF28")
	released := d.last
	d.restart(0)
	onClose.TimeInForce = validate.AtAuction
	d.orderAtB3("auction", onClose)
	d.expectEqual("the next ExecID", d.last.ID, released.ID+1)
	d.wait(time.Minute)
	d.expect("auction working", "b3 auction_ended", "plain unfilled", "auction auction_ended")
	d.expectEqual("the status", d.last.Order.Status, venue.Expired)
}

func TestIcebergTakesPartInACallWholeAndUnseen(t *testing.T) {
	d := newDesk(t)
	d.place("ice", "buy 100 DI1F28 13 show=10")
	d.place("stop", "buy 7 DI1F28 14 stop=14")
	d.phase(di1, spec.Call)
	d.place("s", "sell 4 DI1F28 13")
	ladder, _ := d.Ladder(di1, 5)
	d.expectEqual("the ladder", []any{ladder.Rungs, ladder.Buys, ladder.Theoretical}, "[[{13 10 4 10 4}] {0 [{13 10}] 10} {13 4 6}]")
	d.place("s2", "sell 26 DI1F28 13")
	d.amend("better", "ice", "buy 110 DI1F28 13") // it goes on showing what it did
	d.phase(di1, spec.Continuous)
	market, _ := d.Market(di1, 5)
	d.expectEqual("the fixing and the bids", []any{market.Fixed.Fixing, market.Buys.Total}, "[{13 30 0} 10]")
	d.expectEqual("what the exchange sees hidden", d.Orders(venue.Query{Limit: 9}).Items[1].Hidden, 70)
}

func TestB3sMarketToLimitTradesAtOnePrice(t *testing.T) {
	d := newDesk(t)
	d.orderAtB3("empty", written("sell 200 DI1F28 K"))
	d.expectB3Code(2013)
	d.place("b21", "buy 100 DI1F28 21")
	d.place("b20", "buy 100 DI1F28 20")
	d.executions = nil
	d.orderAtB3("k", written("sell 200 DI1F28 K"))
	d.expect("k working", "b21 fills 100 at 21", "k fills 100 at 21")
	d.expectEqual("its types", []any{d.executions[0].Order.Type, d.last.Order.Type, d.last.Order.Price}, []any{validate.MarketToLimit, validate.Limit, 21})
}

func TestOnlyB3RefusesADatePastTheExpiry(t *testing.T) {
	d := newDesk(t)
	o := written("buy 1 DI1F28 13")
	o.TimeInForce, o.ExpireDate = validate.GoodTillDate, d.view(di1).Rules.Expiry
	d.orderAtB3("on the day", o)
	d.orderAs("plain", "buy 1 DI1F28 13", lasting(validate.GoodTillDate, o.ExpireDate+1))
	d.expect("on the day working", "plain working")
	o.ExpireDate++
	d.orderAtB3("after", o)
	d.expectB3Code(7021)
}

func crossOf(id, buy, sell string) *venue.Cross {
	return &venue.Cross{ID: id, Sides: [2]venue.NewOrder{
		{Request: venue.Request{Owner: firm1, ClOrdID: id + "a"}, Order: written(buy)},
		{Request: venue.Request{Owner: firm1, ClOrdID: id + "b"}, Order: written(sell)},
	}}
}

func TestCrossIsWholeOrNothing(t *testing.T) {
	const buy, sell = "buy 10 FRCF28 4.8", "sell 10 FRCF28 4.8"
	d := newDesk(t)
	d.place("live", "buy 10 FRCF28 4")
	d.do(crossOf("x", sell, buy))
	d.expect("xa working", "xb working", "xb fills 10 at 4.8", "xa fills 10 at 4.8")
	d.restartFromSnapshot()
	again := crossOf("x", sell, buy)
	again.Base().PossResend = true
	d.do(again)
	d.expect("xa filled", "xb filled")

	for i, c := range []struct {
		buy, sell string
		adjust    func(*venue.Cross)
		want      validate.Code
	}{
		{buy, sell, func(c *venue.Cross) { c.ID = "x" }, validate.DuplicateID},
		{buy, sell, func(c *venue.Cross) { c.Sides[1].ClOrdID = "live" }, validate.DuplicateID},
		{buy, sell, func(c *venue.Cross) { c.Sides[1].ClOrdID = c.Sides[0].ClOrdID }, validate.DuplicateID},
		{buy, sell, func(c *venue.Cross) { c.Sides[0].Investor, c.Sides[1].Investor = "7", "007" }, validate.Unsupported},
		{buy, buy, nil, validate.Unsupported},
		{buy + " show=10", sell, nil, validate.Unsupported},
		{buy, "sell 20 FRCF28 4.8", nil, validate.BadQuantity},
		{buy, "sell ten FRCF28 4.8", nil, validate.BadQuantity},
		{"buy 5 FRCF28 4.8", "sell 5 FRCF28 4.8", nil, validate.OffLot},
	} {
		cross := crossOf(strconv.Itoa(i), c.buy, c.sell)
		if c.adjust != nil {
			c.adjust(cross)
		}
		d.do(cross)
		d.expect(cross.Sides[0].ClOrdID+" "+string(c.want), cross.Sides[1].ClOrdID+" "+string(c.want))
	}
	d.expectEqual("the orders left", d.OpenOrders(), 1)
}

func TestMassStatusCountsItsReports(t *testing.T) {
	d := newDesk(t)
	d.place("a", "buy 10 FRCF28 4")
	d.place("b", "sell 1 DI1F28 13 stop=13")
	d.place("c", "sell 10 FRCF29 5")
	ask := func(owner venue.Owner, scope venue.Scope) (parts []venue.MassPart) {
		d.executions = nil
		d.do(&venue.MassStatus{Request: venue.Request{Owner: owner}, Scope: scope, ID: "m"})
		for x := range slices.Values(d.executions) {
			parts = append(parts, *x.Mass)
		}
		return parts
	}
	d.expectEqual("the sales", ask(firm1, venue.Scope{Side: spec.Sell}), "[{m 2 false} {m 2 true}]")
	d.expectEqual("FRC's buys", ask(firm1, venue.Scope{Side: spec.Buy, Product: "FRC"}), "[{m 1 true}]")
	d.expectEqual("another's", ask(firm2, venue.Scope{}), "[{m 0 true}]")
	d.expectEqual("no product's", ask(firm1, venue.Scope{Product: "XYZ"}), "[{m 0 true}]")
	d.expect("b working", "c working", "a working", " rejected", " UNKNOWN_SYMBOL")
}

func TestAnOrderAmendedToImmediateInItsPlaceEndsWithTheFixing(t *testing.T) {
	d := newDesk(t)
	d.phase(di1, spec.Call)
	d.place("day", "buy 10 DI1F28 13")
	d.amend("once", "day", "buy 10 DI1F28 13 ioc")
	d.lines = nil
	d.phase(di1, spec.Continuous)
	d.expect("once unfilled")
}
