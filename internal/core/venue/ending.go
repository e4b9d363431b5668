package venue

import (
	"cmp"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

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
	v.empty(in, reason, &in.book, &in.onClose, &in.triggers, &in.due)
}

// endForCall ends the orders that a call's rules clear away, which is all but those that wait for a later one.
func (v *Venue) endForCall(in *instrument, reason EndReason) {
	v.empty(in, reason, &in.book, &in.triggers, &in.due)
}

// empty ends the buys and then the sells of each book in turn. It lists none first, since a great book is dear to walk.
func (v *Venue) empty(in *instrument, reason EndReason, books ...*auction.Book) {
	for _, book := range books {
		for _, side := range [...]spec.Side{spec.Buy, spec.Sell} {
			for place := first(book, side); place != nil; place = first(book, side) {
				v.end(in, v.orderAt(place), reason)
			}
		}
	}
}

// endEach ends the orders of an instrument that are chosen, in the order of [Venue.resting].
func (v *Venue) endEach(in *instrument, reason EndReason, choose func(*order) bool) {
	for _, o := range v.chosen(in, choose) {
		v.end(in, o, reason)
	}
}

func (v *Venue) chosen(in *instrument, choose func(*order) bool) (orders []*order) {
	for o := range v.resting(in) {
		if choose(o) {
			orders = append(orders, o)
		}
	}
	return orders
}

// CancelOrder is the exchange's cancel of an order, whatever its phase and its call's rules.
type CancelOrder struct{ ID OrderID }

func (c CancelOrder) run(v *Venue) error {
	o := v.orders.Get(c.ID)
	if o == nil {
		return validate.UnknownOrder.Refuse("no working order has the id %d", c.ID)
	}
	v.end(v.instruments[o.symbol], o, ByExchange)
	return nil
}
