package venue

import (
	"iter"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// match gives an order that has just arrived or changed its turn, and then the stops that it sets off theirs.
func (v *Venue) match(in *instrument, o *order) {
	v.takeTurn(in, o)
	v.admitStops(in)
}

// takeTurn trades an order in continuous trading, and ends it if it cannot rest.
func (v *Venue) takeTurn(in *instrument, o *order) {
	if in.Phase != spec.Continuous || o.status != Working || o.parked {
		return
	}
	least := min(int64(o.minQuantity), o.Open)
	if o.timeInForce == validate.FillOrKill {
		least = o.Open
	}
	p := v.planFor(in, o)
	enough := p.volume >= least
	if enough {
		v.carryOut(in, o, p)
	}
	switch {
	case p.selfTrade:
		v.end(in, o, SelfTrade)
	case enough && p.breach:
		v.interrupt(in)
	case !enough || o.status == Working && o.immediate():
		v.end(in, o, Unfilled)
	}
	if enough && p.volume > 0 {
		v.trigger(in, p.first)
		v.trigger(in, in.reference.Price)
	}
}

// plan is what an arriving order would do. It is made first, since some orders trade only if enough can.
type plan struct {
	steps  []step
	volume int64
	// first is the price of the first trade. The others lie between it and the last.
	first spec.Price
	// selfTrade and breach say that it stops at an order of its own investor, or at a tunnel.
	selfTrade, breach bool
}

// step is a trade with a resting order or, with no quantity, its cancel.
type step struct {
	resting  *order
	quantity int64
}

// planFor returns a plan that is good until the next.
func (v *Venue) planFor(in *instrument, o *order) *plan {
	p, tunnels := &v.plan, in.tunnels()
	*p = plan{steps: p.steps[:0]}
	for resting, part := range v.opposite(in, o) {
		switch {
		case o.sameInvestor(&resting.Labels) && o.selfTrade != validate.AllowSelfTrade:
			if p.selfTrade = o.selfTrade != validate.CancelResting; !p.selfTrade || o.selfTrade == validate.CancelBoth {
				p.steps = append(p.steps, step{resting: resting})
			}
		case !tunnels.pass(resting.Price):
			p.breach = true
		default:
			if part = min(part, o.Open-p.volume); p.volume == 0 {
				p.first = resting.Price
			}
			p.steps, p.volume = append(p.steps, step{resting, part}), p.volume+part
		}
		if p.selfTrade || p.breach || p.volume == o.Open {
			break
		}
	}
	return p
}

// opposite yields the orders that an arriving one accepts, in the order in which it would meet them, each
// with what it shows. An iceberg comes again at the back of its level for each part of its reserve.
func (v *Venue) opposite(in *instrument, arriving *order) iter.Seq2[*order, int64] {
	return func(yield func(*order, int64) bool) {
		var reserves []step
		offer := func(o *order, shown, hidden int64) bool {
			if hidden > 0 {
				reserves = append(reserves, step{o, hidden})
			}
			return yield(o, shown)
		}
		finishLevel := func() bool {
			for ; len(reserves) > 0; reserves = reserves[1:] {
				r := reserves[0]
				if hidden := reserve(r.quantity, int64(r.resting.shown)); !offer(r.resting, r.quantity-hidden, hidden) {
					return false
				}
			}
			return true
		}
		for place := range in.book.Orders(arriving.Side.Opposite()) {
			if !arriving.Accepts(place.Price) {
				break
			}
			if len(reserves) > 0 && reserves[0].resting.Price != place.Price && !finishLevel() {
				return
			}
			o := v.orderAt(place)
			if hidden := in.hiddenOf(o); !offer(o, o.Open-hidden, hidden) {
				return
			}
		}
		finishLevel()
	}
}

func (v *Venue) carryOut(in *instrument, o *order, p *plan) {
	for _, s := range p.steps {
		switch resting := s.resting; {
		case s.quantity > 0:
			t := auction.Trade{Buy: &o.Order, Sell: &resting.Order, Price: resting.Price, Quantity: s.quantity}
			if o.Side == spec.Sell {
				t.Buy, t.Sell = t.Sell, t.Buy
			}
			if v.trade(in, t, o.Side, Continuous); resting.Open > 0 && resting.Open == in.hiddenOf(resting) {
				e := &Queued{ID: resting.id(), Exec: v.nextExec()}
				v.emit(e)
				v.execute(OrderRefilled, e.Exec, resting, nil)
			}
		case resting.status == Working: // an iceberg is met once for each part
			v.end(in, resting, SelfTradeResting)
		}
	}
}
