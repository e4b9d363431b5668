package venue_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

func (d *desk) expectFailure(command venue.Command, part string) {
	d.t.Helper()
	if err := d.Execute(d.now, command, d); err == nil || !strings.Contains(err.Error(), part) {
		d.t.Fatalf("%+v gave %v, want %q", command, err, part)
	}
}

func TestAnOrderCutToWhatWasBustedIsNotFilled(t *testing.T) {
	d := newDesk(t)
	d.order("first", "buy 5 DI1F28 13")
	d.order("s1", "sell 2 DI1F28 13")
	d.do(venue.Bust{Trade: 1})
	d.do(&venue.Amend{Change: changeOf("second", "first"), Order: written("buy 2 DI1F28 13")})
	d.expectEqual("its status", []any{d.last.Order.Status, d.last.Order.Filled, d.last.Order.Leaves()}, "[cancelled 0 0]")
}

func TestBustReachesAFinishedOrderUnderEveryName(t *testing.T) {
	d := newDesk(t)
	d.do(&venue.NewOrder{Request: venue.Request{Owner: firm1, ClOrdID: "first"}, Order: written("buy 5 DI1F28 13"), Labels: venue.Labels{Account: "X"}})
	d.order("s1", "sell 2 DI1F28 13")
	d.do(&venue.Amend{Change: changeOf("second", "first"), Order: written("buy 5 DI1F28 14"), Labels: venue.Labels{Account: "Y"}})
	d.order("s2", "sell 3 DI1F28 14")
	fill := d.trades[0].Buy.Exec
	d.restartFromSnapshot()
	d.lines, d.executions = nil, nil

	d.do(venue.Bust{Trade: 1})
	d.expect("second loses 2 at 13", "s1 loses 2 at 13")
	x := d.executions[0]
	d.expectEqual("the buyer's report", []any{x.Fill.Exec, x.Order.Account, x.Order.Filled, x.Order.Leaves(), x.Order.AveragePrice()}, []any{fill, "X", 3, 0, 14})
	d.expectEqual("the positions", d.Desk().Positions(), "[{{1  DI1 DI1F28} -3} {{1 Y DI1 DI1F28} 3}]")
	d.restart(0)
	d.do(&venue.StatusRequest{Request: venue.Request{Owner: firm1, ClOrdID: "first"}, Symbol: di1, Side: spec.Buy})
	d.expectEqual("its status", []any{d.last.Order.Status, d.last.Order.Filled}, "[cancelled 3]")

	d.expectFailure(venue.Bust{Trade: 1}, "busted already")
	d.expectFailure(venue.Bust{Trade: 3}, "no trade has the id 3")
	d.expectFailure(venue.CancelOrder{ID: 1}, "no working order")
	d.wait(24 * time.Hour)
	d.expectFailure(venue.Bust{Trade: 2}, "too old")
}

func TestBustReplaysWhenFewerTradesAreKept(t *testing.T) {
	d := newDesk(t)
	d.place("b", "buy 3 DI1F28 13")
	d.order("s1", "sell 1 DI1F28 13")
	d.order("s2", "sell 1 DI1F28 13")
	d.do(venue.Bust{Trade: 1})
	d.options.RememberedTrades = 1
	d.restart(0)
	o := d.Orders(venue.Query{}).Items[0]
	d.expectEqual("what has filled and what is left", []int64{o.Filled, o.Leaves()}, "[1 1]")
}

func TestBustOfAFixingPutsItsSettlementInDoubt(t *testing.T) {
	d := newDesk(t)
	d.do(venue.SetSettlement{Symbol: "FRCF28", Price: price("4")})
	d.do(venue.SetSettlement{Symbol: "FRCF29", Price: price("5")})
	d.wait(24 * time.Hour)
	d.phase("FRCF28", spec.Call)
	d.phase("FRCF29", spec.Call)
	d.place("b", "buy 20 FRCF28 4.5")
	d.place("s1", "sell 10 FRCF28 4.5")
	d.place("s2", "sell 10 FRCF28 4.5")
	d.wait(time.Minute)
	d.expectSettlement("FRCF29", venue.P4, "5.5")

	d.do(venue.Bust{Trade: 2})
	d.restartFromSnapshot()
	d.phase("FRCF30", spec.Call)
	d.wait(time.Minute) // another maturity's call prices the curve again
	view := d.view("FRCF28")
	d.expectEqual("the settlement, and the reference", []any{view.Settlement.Method, view.Settlement.Busted, view.Reference.Price}, "[needs_operator true 4.5]")
	d.expectSettlement("FRCF29", venue.NeedsOperator, "")
	d.do(venue.Bust{Trade: 1})
	d.expectEqual("the reference with no trade left", d.view("FRCF28").Reference.Price, 4)
	d.do(venue.SetSettlement{Symbol: "FRCF28", Price: price("4.1")})
	d.expectSettlement("FRCF28", venue.ByOperator, "4.1")
}

// pages follows a list to its end.
func pages[T any](q venue.Query, list func(venue.Query) venue.Page[T], id func(T) uint64) (all [][]uint64) {
	for {
		page, ids := list(q), []uint64{}
		for _, item := range page.Items {
			ids = append(ids, id(item))
		}
		if all, q.Before = append(all, ids), page.Next; q.Before == 0 {
			return all
		}
	}
}

func TestListsArePagedNewestFirst(t *testing.T) {
	d := newDesk(t, func(d *desk) { d.options.RememberedTrades = 4 })
	for i := range 20 {
		d.place(fmt.Sprint(i), "buy 10 "+[]string{di1, "FRCF28", "FRCF28", "FRCF28"}[i%4]+" 5")
	}
	orders := func(q venue.Query) [][]uint64 {
		return pages(q, d.Orders, func(o venue.Order) uint64 { return uint64(o.ID) })
	}
	d.expectEqual("DI1's orders", orders(venue.Query{Symbol: di1, Limit: 2}), "[[17 13] [9 5] [1]]")
	d.expectEqual("another firm's", orders(venue.Query{Firm: "2", Limit: 2}), "[[]]")
	d.order("own", "sell 40 FRCF28 5")
	d.do(&venue.NewOrder{Request: venue.Request{Owner: firm2, ClOrdID: "s"}, Order: written("sell 20 DI1F28 5")})
	trades := func(q venue.Query) [][]uint64 {
		return pages(q, d.Trades, func(t venue.Trade) uint64 { return uint64(t.ID) })
	}
	d.expectEqual("the trades", trades(venue.Query{Limit: 3}), "[[6 5 4] [3]]")
	d.expectEqual("the seller's", trades(venue.Query{Firm: "2", Limit: 2}), "[[6 5]]")
	d.expectEqual("FRC's", trades(venue.Query{Firm: "1", Symbol: "FRCF28", Limit: 9}), "[[4 3]]")
}
