package venue

import (
	"fmt"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Triggered makes a waiting stop a limit order, which stays out of the book until it is [Queued].
type Triggered struct {
	ID    OrderID    `json:"id"`
	Price spec.Price `json:"price"`
	Exec  ExecID     `json:"exec_id"`
}

func (e *Triggered) apply(v *Venue) error {
	o, in, err := v.liveOrder(e.ID)
	if err != nil {
		return err
	}
	if o.orderType != validate.StopLimit {
		return fmt.Errorf("order %d is not a waiting stop", e.ID)
	}
	open, p, terms := in.lift(o), *o.profile, o.terms()
	terms.Type, terms.Price, terms.StopPrice = validate.Limit, e.Price, 0
	o.set(&p, terms)
	v.requeue(in, o, open)
	v.owe(occasion{what: OrderTriggered}, owed{order: o, exec: e.Exec})
	v.last.raise(Counters{Exec: e.Exec})
	return nil
}

// trigger sets off the stops that a trade at a price reaches: the buys and then the sales, by stop price and then by time.
func (v *Venue) trigger(in *instrument, price spec.Price) {
	for _, side := range [...]spec.Side{spec.Buy, spec.Sell} {
		for m := first(&in.triggers, side.Opposite()); m != nil && m.Accepts(price); m = first(&in.triggers, side.Opposite()) {
			o := v.orderAt(m)
			e := &Triggered{ID: o.id(), Price: in.limitOf(o), Exec: v.nextExec()}
			v.emit(e)
			v.execute(OrderTriggered, e.Exec, o, nil)
		}
	}
}

// limitOf is the price that an order has in the book, or that a stop would. It is never worse for its owner than the order's own.
func (in *instrument) limitOf(o *order) spec.Price {
	switch {
	case o.orderType != validate.StopLimit || o.Price%in.rules.Tick != 0:
		return o.Price
	case o.Side == spec.Buy:
		return min(o.Price, in.candidates.High)
	default:
		return max(o.Price, in.candidates.Low)
	}
}

// admitStops lets the triggered stops into the book one by one, while it takes orders. Those that
// they set off join the same queue, and none joins it twice, so a cascade ends.
func (v *Venue) admitStops(in *instrument) {
	for m := first(&in.due, spec.Buy); m != nil && in.takesOrders(); m = first(&in.due, spec.Buy) {
		o := v.orderAt(m)
		v.emit(&Queued{ID: o.id()})
		v.takeTurn(in, o)
	}
}

func (in *instrument) takesOrders() bool { return in.Phase == spec.Continuous || in.Phase == spec.Call }

// checkTrigger refuses a stop price that the market has reached already.
func (in *instrument) checkTrigger(side spec.Side, stop spec.Price) *validate.Refusal {
	last := in.base()
	if last.Date == 0 || side.Better(stop, last.Price) {
		return nil
	}
	where, code := "above", 2061
	if side == spec.Sell {
		where, code = "below", 2060
	}
	return numbered(code, validate.BadPrice.Refuse("a stop to %v needs a StopPx (99) %s %s's last price %s, and %s is not",
		side, where, in.Symbol, in.rules.Format(last.Price), in.rules.Format(stop)))
}
