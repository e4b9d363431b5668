package venue

import (
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Bust breaks one of the day's trades. Its quantity does not go back into the book, and the stops that it triggered stay so.
type Bust struct{ Trade TradeID }

func (c Bust) run(v *Venue) error {
	d := v.deals.find(c.Trade)
	switch {
	case c.Trade == 0 || c.Trade > v.last.Trade:
		return validate.UnknownOrder.Refuse("no trade has the id %d", c.Trade)
	case d == nil:
		return validate.UnknownOrder.Refuse("trade %d is too old to bust; only today's last %d are kept", c.Trade, v.mostDeals())
	case d.busted:
		return conflict("trade %d has been busted already", c.Trade)
	}
	e := &Busted{Traded: d.trade().Traded, BuyExec: v.nextExec(), SellExec: v.nextExec() + 1}
	in := v.instruments[e.Symbol]
	if in == nil {
		return conflict("trade %d is in %s, which is no longer listed", c.Trade, e.Symbol)
	}
	before := in.conditions(v.now, nil)
	v.emit(e)
	tell := func(o *order, id ExecID, own, contra *Party) {
		v.execute(OrderBusted, id, o, func(x *Execution) { x.Fill, x.Order.Account = e.seenBy(own, contra), own.Account })
	}
	tell(d.buy.order, e.BuyExec, &e.Buy, &e.Sell)
	tell(d.sell.order, e.SellExec, &e.Sell, &e.Buy)

	if in.referenceTrade == d.id {
		v.emit(&ReferenceSet{Symbol: in.Symbol, Price: d.before.Price, Date: d.before.Date, Trade: d.before.trade})
		v.noteChange(in, nil, before)
	}
	if s := in.settlement; d.origin >= InCall && s.Method == P1 && s.Date == v.today && s.Price == d.price {
		s.Method, s.Price, s.Busted = NeedsOperator, 0, true
		v.emit(&s)
		v.interpolate(v.product(in.Product)) // its neighbours no longer lean on it
	}
	return nil
}

// Busted undoes a trade. It has the whole of that, so that it applies whether or not the trade is still kept.
type Busted struct {
	Traded
	// These are the ExecIDs of its own reports.
	BuyExec  ExecID `json:"buy_exec_id"`
	SellExec ExecID `json:"sell_exec_id"`
}

func (e *Busted) apply(v *Venue) error {
	in, err := v.changing(e.Symbol)
	if err != nil {
		return err
	}
	v.frozen.spareDeals()
	buy, sell, at := v.known(e.Buy.Order), v.known(e.Sell.Order), v.now
	if d := v.deals.find(e.ID); d != nil {
		buy, sell, at, d.busted = d.buy.order, d.sell.order, time.Unix(0, d.atNanos), true
		// A later bust must not go back to this trade's price.
		for i := v.deals.search(e.ID); i < v.deals.Len(); i++ {
			if later := v.deals.At(i); later.before.trade == e.ID {
				later.before = d.before
			}
		}
	}
	e.undo(v, in, spec.Buy, &e.Buy, buy)
	e.undo(v, in, spec.Sell, &e.Sell, sell)
	in.strike(Print{ID: e.ID, At: at, Price: e.Price, Quantity: e.Quantity, Aggressor: e.Aggressor})
	v.setAverage(in, Averaged{})
	v.last.raise(Counters{Exec: e.SellExec})
	return nil
}

// undo takes one side's fill back. The order is nil if it has been forgotten.
func (e *Busted) undo(v *Venue, in *instrument, side spec.Side, party *Party, o *order) {
	v.desk.Add(in.holding(party.Firm, party.Account), risk.Filled(side, -e.Quantity))
	if o == nil {
		return
	}
	v.frozen.spare(o)
	v.debt.spare(o)
	o.filled, o.busted, o.notional = o.filled-e.Quantity, o.busted+int32(e.Quantity), o.notional.Plus(e.Price, -e.Quantity)
	if o.status == Filled { // it is finished, and no longer filled
		o.status = Cancelled
	}
}
