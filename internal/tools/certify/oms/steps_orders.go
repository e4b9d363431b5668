package oms

import (
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
)

var orderSteps = []Step{
	{
		ID: "orders/buy", Title: "Enter and cancel a buy order", Task: "Buy at a limit, then cancel the order.",
		Rule: "A cancel has a new ClOrdID, and the order's in OrigClOrdID",
		run:  func(a *attempt) { a.cancel(a.buy(50, "4.80")) },
	},
	{
		ID: "orders/sell", Title: "Enter and cancel a sell order", Task: "Sell at a limit, then cancel the order.",
		Rule: "The order and its cancel both have Side 2",
		run:  func(a *attempt) { a.cancel(a.place(sell, 30, at("4.95"))) },
	},
	{
		ID: "orders/negative-rate", Title: "Enter a negative rate", Task: "Buy at a rate below zero, then cancel the order.",
		Rule: "FRC is quoted as a rate, which may be negative",
		run:  func(a *attempt) { a.cancel(a.buy(10, "-0.25")) },
	},
	{
		ID: "orders/amend", Title: "Raise an order's quantity", Task: "Buy 50, raise the order to 60, then cancel it.",
		Rule: "After a replace, the order is known by the replace's ClOrdID",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			a.ask("Change the order's quantity to 60.")
			a.amended(o, 60, "4.80")
			a.cancel(o)
		},
	},
	{
		ID: "orders/chain", Title: "Follow a chain of ClOrdIDs", Task: "Change an order three times, then cancel it.",
		Rule: "Each OrigClOrdID is the last ClOrdID that was accepted, and each replace repeats the terms that stay",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			a.ask("Change the order's price to 4.82.")
			a.amended(o, 50, "4.82")
			a.ask("Change the order's quantity to 30.")
			a.amended(o, 30, "4.82")
			a.ask("Change the order's price to 4.79.")
			a.amended(o, 30, "4.79")
			a.cancel(o)
		},
	},
	{
		ID: "orders/status", Title: "Ask for an order's status", Task: "Enter an order, ask for its status, then cancel it.",
		Rule: "An OrderStatusRequest names the order by its own ClOrdID",
		run: func(a *attempt) {
			o := a.buy(20, "4.80")
			a.ask("Ask for the order's status.")
			m := a.fromOMS("an OrderStatusRequest", ofType(wire.OrderStatusRequest))
			a.grade(expect.Message(m, wire.OrderStatusRequest, expect.Is(wire.ClOrdID, o.clOrdID), expect.Is(wire.Symbol, a.market.symbol), expect.Is(wire.Side, buy)))
			a.reported(m, status)
			a.cancel(o)
		},
	},
	{
		ID: "orders/immediate", Title: "Enter an immediate-or-cancel order", Task: "Buy immediate-or-cancel, then sell what was bought.",
		Rule: "TimeInForce is 3, and the part that is cancelled is not counted as bought",
		run: func(a *attempt) {
			a.offer(20, "4.80")
			a.report(a.place(buy, 50, at("4.80"), immediate), cancelled)
			a.sellBack(20)
		},
	},
	{
		ID: "orders/market", Title: "Enter a market order", Task: "Buy at the market, then sell what was bought at its price.",
		Rule: "OrdType is 1 with no Price, and the price comes from the fill",
		run: func(a *attempt) {
			a.offer(20, "4.87")
			a.ask("Buy 20 %s at market.", a.market.symbol)
			m := a.request(wire.NewOrderSingle, expect.Is(wire.Side, buy), expect.Number(wire.OrderQty, 20), expect.Is(wire.OrdType, "1"), expect.Is(wire.Price, expect.Absent, "0"))
			a.report(a.acknowledged(m), traded)
			a.sellAtCost(20, "4.87")
		},
	},
}

var fillSteps = []Step{
	{
		ID: "fills/partial", Title: "Add up partial fills", Task: "Buy, be filled in parts, then sell what was bought.",
		Rule: "What an order has bought is the sum of its LastQty, which is its last CumQty",
		run: func(a *attempt) {
			o := a.buy(100, "4.80")
			a.hit(o, 10)
			a.hit(o, 30)
			a.cancel(o)
			a.sellBack(40)
		},
	},
	{
		ID: "fills/average-price", Title: "Work out an average price", Task: "Buy at two prices, then sell what was bought at its average price.",
		Rule: "The average is weighted by quantity, and is neither the limit nor the last price",
		run: func(a *attempt) {
			a.offer(30, "4.80")
			a.offer(10, "4.84")
			o := a.buy(40, "4.86")
			a.report(o, traded)
			a.report(o, traded)
			a.sellAtCost(40, "4.81")
		},
	},
	{
		ID: "fills/amend", Title: "Amend a part-filled order", Task: "After a partial fill, change the order so that 50 are left to trade.",
		Rule: "A replace's OrderQty is the total, with what has already filled",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			a.hit(o, 20)
			a.ask("Change the order so that 50 are left to trade.")
			a.amended(o, 70, "4.80")
			a.cancel(o)
		},
	},
	{
		ID: "fills/after-amend", Title: "Keep fills across a replace", Task: "Be filled before and after an amendment, then sell what was bought.",
		Rule: "Fills under an old ClOrdID and a new one belong to the same order",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			a.hit(o, 20)
			a.ask("Change the order's price to 4.83.")
			a.amended(o, 50, "4.83")
			a.hit(o, 30)
			a.sellBack(50)
		},
	},
	{
		ID: "fills/crossing-cancel", Title: "Take a fill that crosses a cancel", Task: "Cancel an order just as it fills, then sell what was bought.",
		Rule: "An order is live until the venue confirms its cancel",
		run: func(a *attempt) {
			o := a.buy(30, "4.80")
			gate := make(chan struct{})
			a.proxy.set(&trap{from: fromOMS, matches: isRequest, gate: gate})
			a.ask("Cancel the order.")
			m := a.cancelRequest(o)
			a.tell("the cancel is delayed on its way")
			a.hit(o, 30)
			close(gate)
			a.refusedChange(m)
			a.sellBack(30)
		},
	},
}
