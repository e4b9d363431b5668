package oms

import (
	"fmt"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// Values of Side and of ExecType.
const (
	buy, sell = "1", "2"

	accepted, cancelled, replaced, refused, restated, traded, busted, status = "0", "4", "5", "8", "D", "F", "H", "I"
)

// order is an order of the OMS's, as the venue has it.
type order struct {
	side  string
	price string
	// terms is what an amendment must repeat or, in EntryPoint, leave out.
	terms []expect.Field
	// clOrdID is the last that the venue accepted.
	clOrdID, orderID string
}

// request takes the OMS's next request, which must be as described.
func (a *attempt) request(msgType wire.Type, fields ...expect.Field) *wire.Message {
	m := a.fromOMS("the OMS's "+expect.TypeName(msgType), isRequest)
	a.grade(expect.Message(m, msgType, append(fields, expect.Is(wire.Symbol, a.market.symbol))...))
	return m
}

// answer takes the venue's answer to a request.
func (a *attempt) answer(request *wire.Message, msgType wire.Type, fields ...expect.Field) *wire.Message {
	answers := matcher(func(m *wire.Message) bool {
		return m.Is(wire.ClOrdID, request.Text(wire.ClOrdID)) && !m.Flag(wire.PossDupFlag) &&
			(request.Type() == wire.OrderStatusRequest) == m.Is(wire.ExecType, status)
	}).from(fromVenue)
	m := a.await("the venue's answer", a.Patience, func(e event) bool { return !e.stale && answers(e) }).message
	a.grade(expect.Message(m, msgType, fields...))
	return m
}

func (a *attempt) reported(request *wire.Message, execType string) *wire.Message {
	return a.answer(request, wire.ExecutionReport, expect.Is(wire.ExecType, execType))
}

func limitTerms(side string, quantity int, price string) []expect.Field {
	return []expect.Field{expect.Is(wire.Side, side), expect.Number(wire.OrderQty, quantity), expect.Is(wire.OrdType, "2"), expect.Is(wire.Price, price)}
}

func (a *attempt) dayOrder(side string, quantity int, price string) *wire.Message {
	return a.request(wire.NewOrderSingle, append(limitTerms(side, quantity, price), expect.Is(wire.TimeInForce, "0", expect.Absent))...)
}

// entered grades a new day order, and waits for the venue to accept it.
func (a *attempt) entered(side string, quantity int, price string) *order {
	return a.acknowledged(a.dayOrder(side, quantity, price))
}

func (a *attempt) acknowledged(request *wire.Message) *order {
	return &order{
		side: request.Text(wire.Side), price: request.Text(wire.Price),
		clOrdID: request.Text(wire.ClOrdID), orderID: a.reported(request, accepted).Text(wire.OrderID),
	}
}

func (a *attempt) askToBuy(quantity int, price string) {
	a.ask("Buy %d %s at %s.", quantity, a.market.symbol, price)
}

// buy asks for an order, and waits until it is in the book.
func (a *attempt) buy(quantity int, price string) *order { return a.place(buy, quantity, at(price)) }

// names is the fields by which a request must name the order.
func (o *order) names() []expect.Field {
	return []expect.Field{expect.Is(wire.OrigClOrdID, o.clOrdID), expect.Is(wire.OrderID, o.orderID, expect.Absent)}
}

func (a *attempt) amendment(o *order, quantity int, price string) *wire.Message {
	return a.request(wire.OrderCancelReplaceRequest, append(o.names(), limitTerms(o.side, quantity, price)...)...)
}

// amended grades an amendment, and waits for the venue to accept it.
func (a *attempt) amended(o *order, quantity int, price string) {
	m := a.amendment(o, quantity, price)
	a.reported(m, replaced)
	o.clOrdID, o.price = m.Text(wire.ClOrdID), price
}

func (a *attempt) cancelRequest(o *order) *wire.Message {
	return a.request(wire.OrderCancelRequest, append(o.names(), expect.Is(wire.Side, o.side))...)
}

// cancel asks for an order's cancel, and waits for the venue to accept it.
func (a *attempt) cancel(o *order) {
	a.ask("Cancel the order.")
	a.reported(a.cancelRequest(o), cancelled)
}

// cancelOnly shows that the OMS takes an order to be working, and the one before it to have ended.
func (a *attempt) cancelOnly(working *order) {
	a.ask("Cancel whichever of those two orders your OMS shows as working.")
	a.reported(a.cancelRequest(working), cancelled)
	a.probe()
	a.expectNoRequest()
}

func (a *attempt) refusedChange(request *wire.Message) {
	a.tell("the venue refuses it: %s", reason(a.answer(request, wire.OrderCancelReject)))
}

func reason(m *wire.Message) []byte { return wire.AppendEscaped(nil, m.Get(wire.Text)) }

// report takes a report that the OMS did not ask for.
func (a *attempt) report(o *order, execType string) *wire.Message {
	return a.fromVenue(fmt.Sprintf("a report with ExecType %s on the order", execType), reportOn(o, execType))
}

func reportOn(o *order, execType string) matcher {
	return func(m *wire.Message) bool { return m.Is(wire.OrderID, o.orderID) && m.Is(wire.ExecType, execType) }
}

// stage does something on the exchange's side, unless the attempt is over.
func (a *attempt) stage(do func() error) {
	if a.stopped() {
		return
	}
	if err := do(); err != nil {
		a.broken = fmt.Errorf("the step %s could not be staged: %w", a.step.ID, err)
	}
}

// hit has the counterparty sell to an order, and returns the fill.
func (a *attempt) hit(o *order, quantity int) *wire.Message {
	a.tell("the counterparty trades with it")
	a.stage(func() error { return a.market.enter(sell, quantity, o.price, false) })
	return a.report(o, traded)
}

// offer rests an order of the counterparty's. The next step sweeps away what is left of it.
func (a *attempt) offer(quantity int, price string) {
	a.stage(func() error { return a.market.enter(sell, quantity, price, true) })
}

func (a *attempt) phase(phase spec.Phase, narration string) {
	a.tell("%s %s", a.market.symbol, narration)
	a.stage(func() error { return a.market.SetPhase(a.market.symbol, phase) })
}

// sellBack shows what the OMS believes that an order has bought. The price is out of the book's way.
func (a *attempt) sellBack(bought int) { a.cancel(a.sale(bought)) }

func (a *attempt) sale(bought int) *order {
	a.ask("Sell as many as that order has bought, at %s.", a.Script.high)
	return a.entered(sell, bought, a.Script.high)
}

// sellAtCost also shows the price at which the OMS believes that it bought.
func (a *attempt) sellAtCost(quantity int, price string) {
	a.ask("Sell as many as that order has bought, at its average price.")
	a.cancel(a.entered(sell, quantity, price))
}
