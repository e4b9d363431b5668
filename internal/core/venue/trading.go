package venue

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// match gives an order that has just arrived or changed its turn in continuous trading.
func (v *Venue) match(in *instrument, o *order) {
	if in.Phase != spec.Continuous || o.status != Working || o.parked {
		return
	}
	trades := in.book.Match(&o.Order)
	own := v.firstSelfTrade(o, trades)
	if own >= 0 {
		trades = trades[:own]
	}
	if o.timeInForce == validate.FillOrKill && volume(trades) < o.Open {
		trades = nil
	}
	for _, t := range trades {
		v.trade(in, t, o.Side)
	}
	switch {
	case own >= 0:
		v.end(in, o, SelfTrade)
	case o.status == Working && o.immediate():
		v.end(in, o, Unfilled)
	}
}

// firstSelfTrade finds the first trade with an order of the same investor, or returns -1.
func (v *Venue) firstSelfTrade(arriving *order, trades []auction.Trade) int {
	if arriving.Investor == "" {
		return -1
	}
	return slices.IndexFunc(trades, func(t auction.Trade) bool {
		return v.orders.of(t.Buy).Investor == v.orders.of(t.Sell).Investor
	})
}

// sweepPrice is the price of the last trade that a market order would make.
func (in *instrument) sweepPrice(side spec.Side, quantity int64) (spec.Price, *validate.Refusal) {
	trades := in.book.Match(&auction.Order{Side: side, Open: quantity, Market: true})
	if len(trades) == 0 {
		return 0, validate.BadPrice.Refuse("%s has no %v order to take a price from; send a limit order", in.Symbol, side.Opposite())
	}
	return trades[len(trades)-1].Price, nil
}

func volume(trades []auction.Trade) (total int64) {
	for _, t := range trades {
		total += t.Quantity
	}
	return total
}

func (v *Venue) trade(in *instrument, t auction.Trade, aggressor spec.Side) {
	buy, sell := v.orders.of(t.Buy), v.orders.of(t.Sell)
	e := &v.traded
	*e = Traded{
		ID: v.last.Trade + 1, Symbol: in.Symbol, Price: t.Price, Quantity: t.Quantity, Aggressor: aggressor,
		Buy: buy.party(v.nextExec()), Sell: sell.party(v.nextExec() + 1),
	}
	v.emit(e)
	fill := func(o *order, own, contra *Party) {
		v.execute(OrderTraded, own.Exec, o, func(x *Execution) {
			x.Fill = Fill{Trade: e.ID, Price: e.Price, Quantity: e.Quantity, Aggressor: aggressor, Contra: contra.Firm}
		})
	}
	fill(buy, &e.Buy, &e.Sell)
	fill(sell, &e.Sell, &e.Buy)
}

func (o *order) party(exec ExecID) Party {
	return Party{Owner: o.client.Owner, Order: o.id(), Account: o.Account, Exec: exec}
}

func (v *Venue) end(in *instrument, o *order, reason EndReason) { v.endAs(in, o, reason, &Change{}) }

// endAs ends an order in answer to a client's request, which is zero if there was none.
func (v *Venue) endAs(in *instrument, o *order, reason EndReason, request *Change) {
	before, was := in.conditions(v.now, o), o.clOrdID
	e := &v.ended
	*e = Ended{ID: o.id(), ClOrdID: request.ClOrdID, Reason: reason, Exec: v.nextExec()}
	v.emit(e)
	v.execute(OrderEnded, e.Exec, o, func(x *Execution) {
		if x.Reason = reason; request.ClOrdID != "" {
			x.OrigClOrdID, x.Order.Memo = was, cmp.Or(request.Memo, x.Order.Memo)
		}
	})
	v.noteChange(in, o, before)
}

// endAll ends every order of an instrument.
func (v *Venue) endAll(in *instrument, reason EndReason) {
	v.endEach(in, reason, func(*order) bool { return true })
}

// endEach ends the orders of an instrument that are chosen, in the order of [Venue.resting].
func (v *Venue) endEach(in *instrument, reason EndReason, chosen func(*order) bool) {
	var doomed []*order
	for o := range v.resting(in) {
		if chosen(o) {
			doomed = append(doomed, o)
		}
	}
	for _, o := range doomed {
		v.end(in, o, reason)
	}
}
