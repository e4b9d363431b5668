package oms

import (
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

const reopens = "is in continuous trading again"

var refusalSteps = []Step{
	{
		ID: "refusals/order", Title: "Send a refused order again", Task: "Have an order refused in a halt, then send it again.",
		Rule: "A ClOrdID that was refused is spent",
		run: func(a *attempt) {
			a.phase(spec.Halted, "is halted")
			a.askToBuy(50, "4.80")
			a.tell("the venue refuses it: %s", reason(a.reported(a.dayOrder(buy, 50, "4.80"), refused)))
			a.phase(spec.Continuous, reopens)
			a.ask("Send the order again.")
			a.cancel(a.entered(buy, 50, "4.80"))
		},
	},
	{
		ID: "refusals/amendment", Title: "Carry on after a refused amendment", Task: "Have an amendment refused in a halt, then make another.",
		Rule: "A refused replace changes neither the order's ClOrdID nor its terms",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			a.phase(spec.Halted, "is halted")
			a.ask("Change the order's quantity to 80.")
			a.refusedChange(a.amendment(o, 80, "4.80"))
			a.phase(spec.Continuous, reopens)
			a.ask("Change the order's price to 4.81.")
			a.amended(o, 50, "4.81")
			a.cancel(o)
		},
	},
	{
		ID: "refusals/cancel", Title: "Carry on after a refused cancel", Task: "Have a cancel refused while the market is closed, then cancel again.",
		Rule: "After a refused cancel the order is still working, under its old ClOrdID",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			a.phase(spec.Closed, "is closed")
			a.ask("Cancel the order.")
			a.refusedChange(a.cancelRequest(o))
			a.phase(spec.Continuous, reopens)
			a.cancel(o)
		},
	},
}

// call starts a call. If the step does not end it, the next one does.
func (a *attempt) call() {
	a.phase(spec.Call, "is in its call")
	if !a.proxy.hushes {
		a.fromVenue("the call's News", ofType(wire.News))
	}
}

func (a *attempt) fix() { a.phase(spec.Continuous, "is fixed") }

var callSteps = []Step{
	{
		ID: "calls/news", Title: "Take the News of a call", Task: "Stay logged on while a call is announced.",
		Rule: "B3 Circular Letter 016/2023-PRE, item b: a call is announced by News, which must not be rejected",
		run: func(a *attempt) {
			a.ask("Do nothing while a call is announced.")
			a.call()
			a.probe()
		},
	},
	{
		ID: "calls/unsolicited-cancel", Title: "Take an unsolicited cancel", Task: "Have an order cancelled by the venue, enter another, then cancel what is working.",
		Rule: "B3 Circular Letter 016/2023-PRE, item c: orders from before the call are cancelled, with no request",
		run: func(a *attempt) {
			before := a.buy(50, "4.80")
			a.call()
			a.report(before, cancelled)
			a.cancelOnly(a.buy(20, "4.75"))
		},
	},
	{
		ID: "calls/improvement", Title: "Amend an order that takes part in the theoretical price", Task: "In a call, try to make an order smaller, then make it better priced.",
		Rule: "B3 Circular Letter 016/2023-PRE, item g: such an order may only be improved, and a refusal leaves it as it was",
		run: func(a *attempt) {
			a.call()
			a.offer(50, "4.80")
			o := a.buy(50, "4.80")
			a.ask("Change the order's quantity to 40.")
			a.refusedChange(a.amendment(o, 40, "4.80"))
			a.ask("Change the order's price to 4.81.")
			a.amended(o, 50, "4.81")
			a.cancel(o)
		},
	},
	{
		ID: "calls/fixing", Title: "Be filled at the fixing", Task: "Buy in a call, be filled in part at the fixing, then sell what was bought at its price.",
		Rule: "B3 Circular Letter 016/2023-PRE, items a and c: the fill is at the fixing's price, and the rest is cancelled",
		run: func(a *attempt) {
			a.call()
			a.offer(20, "4.80")
			o := a.buy(50, "4.85")
			// Every price from 4.80 to 4.85 trades 20, so the reference decides.
			a.stage(func() error { return a.market.SetReference(a.market.symbol, "4.82") })
			a.fix()
			a.report(o, cancelled)
			a.sellAtCost(20, "4.82")
		},
	},
}
