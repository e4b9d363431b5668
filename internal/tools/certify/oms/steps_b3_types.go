package oms

import (
	"fmt"
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
)

// Values of PartyRole.
const investor, transferToFirm, senderLocation = 5, 40, 54

func bestOrders(a *attempt, validity clause) {
	a.misplace(100, atBest, validity)

	a.offer(100, "5200")
	a.offer(100, "5201")
	o := a.place(buy, 200, atBest, validity)
	switch validity.words {
	case fillOrKill.words:
		a.report(o, cancelled)
		a.report(a.place(buy, 100, atBest, validity), traded)
	case immediate.words:
		a.report(o, cancelled)
		a.ended(100)
	default:
		a.report(o, traded)
		o.becomes(at("5200"))
		a.change(o, toQuantity(300))
		a.cancel(o)
	}

	o = a.place(buy, 100, at("5190"))
	a.change(o, says(" to be "), atBest, validity)
	a.report(o, traded)
	a.sellAtCost(100, "5201")
}

func stopOrders(a *attempt, validity clause) {
	trade := func(price string) {
		a.tell("there is a trade at %s", price)
		a.stage(func() error { return a.market.enter(buy, 100, price, false) })
	}
	a.offer(100, "5200")
	trade("5200")
	a.cancel(a.place(sell, 100, at("5197"), stop("5198"), validity))

	o := a.place(buy, 100, at("5203"), stop("5202"), validity)
	a.change(o, toQuantity(200))
	a.offer(200, "5202")
	trade("5202")
	a.report(o, traded)
	o.becomes(at("5203"))
	a.change(o, toQuantity(300))
	a.cancel(o)
	a.ended(100)
}

func giveUp(a *attempt) {
	const giveUpLink = "40"
	m, o := a.ordered(buy, 200, at("5200"), says(", as a give-up"))
	if !m.Is(wire.AccountType, giveUpLink) && expect.Party(m, transferToFirm) == "" {
		a.grade(expect.Message(m, wire.NewOrderSingle, expect.Is(wire.AccountType, giveUpLink)))
	}
	o.orderID = a.reported(m, accepted).Text(wire.OrderID)
	a.hit(o, 100)
}

func crosses(a *attempt) {
	cross := func(where clause, execType string) *wire.Message {
		a.ask("Cross 100 %s at 5200%s.", a.market.symbol, where.words)
		m := a.request(wire.NewOrderCross, joined(at("5200"), where, says("", expect.Number(wire.NoSides, 2))).fields...)
		var sides []string
		for _, f := range m.Fields {
			if f.Tag == wire.Side || f.Tag == wire.OrderQty && !expect.SameNumber(string(f.Value), "100") {
				sides = append(sides, fmt.Sprintf("%d=%s", f.Tag, wire.AppendEscaped(nil, f.Value)))
			}
		}
		if slices.Sort(sides); !slices.Equal(sides, []string{"54=1", "54=2"}) {
			a.grade(expect.Failure(m, report.Difference{Field: "the sides", Expected: "a buyer and a seller of 100", Received: fmt.Sprint(sides)}))
		}
		return a.reported(m, execType)
	}
	a.offer(100, "5201")
	a.stage(func() error { return a.market.enter(buy, 100, "5199", true) })
	cross(clause{}, accepted)
	refusal := cross(says(", from the location DMA", expect.PartyIs(senderLocation, "DMA")), refused)
	a.tell("the venue refuses it: %s", reason(refusal))
}

func minimumOrders(a *attempt) {
	a.offer(100, "5200")
	a.report(a.place(buy, 300, at("5200"), minimum(200)), cancelled)
	a.endedEmpty()

	o := a.place(buy, 300, at("5200"), minimum(100))
	a.report(o, traded)
	a.change(o, toPrice("5201"), minimum(200))
	a.report(o, cancelled)
	a.ended(100)
}

func iceberg(a *attempt) {
	o := a.place(buy, 500, at("5200"), showing(100))
	a.hit(o, 100)
	a.report(o, restated)
	a.change(o, says(" so that all of it is shown", expect.Is(wire.MaxFloor, "0")))
	a.hit(o, 200)
	a.cancel(o)
	a.ended(300)
}

func burst(a *attempt) {
	const orders = 300
	a.ask("Buy 1 %s at 5200, %d times over, in one burst.", a.market.symbol, orders)
	for n := range orders {
		if a.stopped() {
			return
		}
		a.instruction = fmt.Sprintf("Order %d of a burst of %d.", n+1, orders)
		a.entered(buy, 1, "5200")
	}
}

func riskRefusals(a *attempt) {
	limit := func(words string, l risk.Limit) {
		a.tell("the exchange limits %s", words)
		a.stage(func() error { return a.market.Limit("", l) })
	}
	limit("an order to 200", risk.Limit{Firm: omsFirm, MaxOrderQty: new(int64(200))})
	a.misplace(300, at("5200"))
	o := a.place(buy, 200, at("5200"))
	a.hit(o, 200)
	limit("the long position to 200", risk.Limit{Firm: omsFirm, MaxLong: new(int64(200))})
	a.misplace(100, at("5200"))
	a.endedEmpty()
}

func selfTrades(a *attempt) {
	a.offer(100, "5200")
	a.stage(func() error { return a.market.enter(buy, 100, "5200", false) })
	m, own := a.ordered(sell, 100, at("5202"), says(", naming the investor", expect.PartyIs(investor, expect.Present)))
	a.reported(m, accepted)
	same := says(", for the same investor", expect.PartyIs(investor, expect.Party(m, investor)))
	prevented := func(o *order) {
		a.tell("the venue cancels it: %s", reason(a.report(o, cancelled)))
	}
	prevented(a.place(buy, 100, at(own.price), same))

	o := a.place(buy, 100, at("5199"), same)
	a.change(o, toPrice("5202"))
	prevented(o)
	prevented(a.place(buy, 100, at("5202"), fillOrKill, same))
	prevented(a.place(buy, 100, atBest, same))

	o = a.place(buy, 100, at("5202"), stop("5201"), same)
	a.tell("there is a trade at 5201")
	a.offer(100, "5201")
	a.stage(func() error { return a.market.enter(buy, 100, "5201", false) })
	prevented(o)
	a.endedEmpty()
}
