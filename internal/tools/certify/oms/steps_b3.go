package oms

import (
	"slices"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
)

// The sections of B3's script.
const (
	required = "required"
	optional = "optional"
)

// b3Steps is the derivatives scenarios of B3's script 4.5, the required ones
// first. In each the OMS only ever buys, so that its position is never short.
func b3Steps() (all []Step) {
	add := func(section, id, title, task, rule string, run func(*attempt)) {
		all = append(all, Step{ID: id, Title: title, Task: task, Rule: "B3's script 4.5, scenario " + id + ": " + rule, section: section, run: func(a *attempt) {
			run(a)
			a.clear()
		}})
	}
	with := func(run func(*attempt, clause), validity clause) func(*attempt) {
		return func(a *attempt) { run(a, validity) }
	}
	dated := func(run func(*attempt, clause)) func(*attempt) {
		return func(a *attempt) { run(a, till(a.market.today+1)) }
	}
	const (
		limitTask = "Be filled, amend, cancel, have a trade busted, and recover a cancel made during a logout."
		limitRule = "an amendment keeps the validity, a bust undoes a fill, and the numbers run on across a logout"
		bestTask  = "Buy at the best offer, with none, with two, and by an amendment."
		bestRule  = "the order has no price until it trades, and is then a limit order at that price"
		stopTask  = "Enter, amend and cancel a stop limit order, and have one triggered."
		stopRule  = "the second acknowledgment is the trigger, after which the order is a limit order"
	)
	add(required, "A1", "Day limit orders", limitTask, limitRule, with(limitOrders, day))
	add(required, "A3", "Immediate-or-cancel orders", "Buy immediate-or-cancel with nothing to trade, with part, and by an amendment.",
		"the part that is cancelled is neither bought nor working", immediateOrders)
	add(required, "K", "An auction", "Cut and cancel orders in a call, and be filled at the fixing.",
		"a refusal leaves the order as it was, and the fill is at the fixing's price", auction)

	add(optional, "A2", "Good-till-cancel limit orders", limitTask, limitRule, with(limitOrders, tillCancel))
	add(optional, "A4", "Good-till-date limit orders", limitTask+" Have a past date refused.", limitRule, func(a *attempt) {
		a.misplace(100, at("5200"), till(a.market.today-1))
		dated(limitOrders)(a)
	})
	add(optional, "A5", "Fill-or-kill orders", "Buy fill-or-kill with nothing to trade, with too little, and by an amendment.",
		"an order that is killed has bought nothing", wholeOrders)
	add(optional, "B1", "Market-to-limit orders, day", bestTask, bestRule, with(bestOrders, day))
	add(optional, "B2", "Market-to-limit orders, good till cancelled", bestTask, bestRule, with(bestOrders, tillCancel))
	add(optional, "B3", "Market-to-limit orders, immediate or cancel", bestTask, bestRule, with(bestOrders, immediate))
	add(optional, "B4", "Market-to-limit orders, good till a date", bestTask, bestRule, dated(bestOrders))
	add(optional, "B5", "Market-to-limit orders, fill or kill", bestTask, bestRule, with(bestOrders, fillOrKill))
	add(optional, "D1", "Stop limit orders, day", stopTask, stopRule, with(stopOrders, day))
	add(optional, "D2", "Stop limit orders, good till cancelled", stopTask, stopRule, with(stopOrders, tillCancel))
	add(optional, "D3", "Stop limit orders, good till a date", stopTask, stopRule, dated(stopOrders))
	add(optional, "F", "A give-up", "Buy for another firm to take up.", "the order has AccountType 40, or that firm in PartyRole 40", giveUp)
	add(optional, "G", "Crosses", "Cross two orders, and have a cross by direct market access refused.",
		"a cross has a buyer and a seller of one quantity, and a CrossID of its own", crosses)
	add(optional, "I", "Minimum quantity", "Buy with a minimum that cannot be met, and with one that can.",
		"an order whose minimum is not met is acknowledged, and then cancelled", minimumOrders)
	add(optional, "J", "An iceberg", "Buy, showing a part; be filled and refilled; then show it all.",
		"a refill is not a fill, and only a MaxFloor of 0 shows everything", iceberg)
	add(optional, "M", "A burst of orders", "Send 300 orders at once.", "each has a ClOrdID of its own, and none is lost or sent twice", burst)
	add(optional, "O", "Pre-trade risk", "Have orders refused for their size, and for the position.", "a refused order is not working", riskRefusals)
	add(optional, "P", "Self-trade prevention", "Have orders cancelled that would trade with their own investor's.",
		"the investor is in PartyRole 5, and an order that is prevented has ended", selfTrades)
	return all
}

// clear ends a scenario as B3 does. The probe shows that the OMS has taken all the reports.
func (a *attempt) clear() {
	a.tell("the exchange cancels what rests, and busts what traded")
	a.stage(func() error { return a.market.open(a.Script.root) })
	for _, id := range slices.Clone(a.trades) {
		a.stage(func() error { return a.market.Bust(id) })
	}
	a.probe()
}

// ended shows that the OMS knows what an order has bought, and that it no longer works.
func (a *attempt) ended(bought int) { a.cancelOnly(a.sale(bought)) }

// endedEmpty is for an order that has bought nothing.
func (a *attempt) endedEmpty() { a.cancelOnly(a.place(sell, 10, at(a.Script.high))) }

func limitOrders(a *attempt, validity clause) {
	a.hit(a.place(buy, 100, at("5200"), validity), 100)

	o := a.place(buy, 200, at("5200"), validity)
	a.hit(o, 100)
	a.change(o, toQuantity(300))
	a.cancel(o)

	a.offer(100, "5202")
	o = a.place(buy, 300, at("5200"), validity)
	a.change(o, toPrice("5202"))
	a.report(o, traded)
	mistake := a.hit(o, 50)
	a.tell("the exchange busts that trade")
	a.stage(func() error { return a.market.Bust(expect.TradeID(mistake)) })
	a.report(o, busted)

	// B3 numbers a report while its session is away, so the OMS finds a gap. This
	// venue keeps the report for the logon, so it is lost on its way instead.
	a.proxy.set(&trap{from: fromVenue, matches: reportOn(o, cancelled)})
	a.logOut()
	a.tell("meanwhile, the exchange cancels the order")
	a.stage(func() error { return a.market.Cancel(o.orderID) })
	a.logOnAgain()
	missed := a.report(o, cancelled)
	a.speak(wire.Heartbeat, nil)
	a.recovers(missed)
	a.ended(100)
}

func immediateOrders(a *attempt) {
	a.report(a.place(buy, 100, at("5200"), immediate), cancelled)

	a.offer(100, "5200")
	a.report(a.place(buy, 200, at("5200"), immediate), cancelled)
	a.ended(100)

	a.offer(50, "5201")
	o := a.place(buy, 200, at("5200"))
	a.change(o, toPrice("5201"), immediate)
	a.report(o, cancelled)
	a.ended(50)
}

func wholeOrders(a *attempt) {
	a.report(a.place(buy, 100, at("5200"), fillOrKill), cancelled)
	a.offer(100, "5200")
	a.report(a.place(buy, 200, at("5200"), fillOrKill), cancelled)
	a.endedEmpty()

	o := a.place(buy, 100, at("5199"))
	a.change(o, toPrice("5200"), fillOrKill)
	a.report(o, traded)
	a.ended(100)
}

func auction(a *attempt) {
	a.stage(func() error { return a.market.SetReference(a.market.symbol, "5202") })
	a.call()
	a.offer(200, "5200")
	aside := a.place(buy, 200, at("5190"))
	a.change(aside, toQuantity(100))
	a.cancel(aside)

	o := a.place(buy, 200, at("5200"))
	a.tell("it takes part in the theoretical price")
	a.refusedChange(a.changed(o, toQuantity(100)))
	a.ask("Cancel the order.")
	a.refusedChange(a.cancelRequest(o))
	a.tell("the counterparty outbids it")
	a.stage(func() error { return a.market.enter(buy, 300, "5202", true) })
	a.cancel(o)

	o = a.place(buy, 100, at("5203"))
	a.fix()
	a.report(o, traded)
	a.stage(a.market.CancelAll)
	a.sellAtCost(100, "5202")
}
