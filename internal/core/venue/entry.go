package venue

import (
	"cmp"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// NewOrder enters an order.
type NewOrder struct {
	Request
	validate.Order
	Labels
}

func (c *NewOrder) run(v *Venue) error {
	owner := v.client(c.Owner)
	used := owner.find(c.ClOrdID)
	if used != nil && c.PossResend {
		v.repeat(&c.Request, c.Symbol, c.Side, used)
		return nil
	}
	in, refusal := c.check(v, owner, used, &v.proposed)
	if refusal != nil {
		c.refuse(v, used, refusal)
		return nil
	}
	in = v.admit(in)
	before := in.conditions(v.now, nil)
	o := c.accept(v, in, &v.proposed)
	v.noteChange(in, o, before)
	v.match(in, o)
	return nil
}

// check fills in the proposal, with the terms that the order is to have.
func (c *NewOrder) check(v *Venue, owner *client, used *order, p *risk.Proposal) (in *instrument, refusal *validate.Refusal) {
	if refusal = c.Objection(useOf(c.ClOrdID, used, nil)); refusal != nil {
		return nil, refusal
	}
	if in, refusal = v.lookup(c.Symbol); refusal != nil {
		return nil, refusal
	}
	terms, refusal := validate.NewOrder(&in.rules, in.Phase, c.Order)
	if refusal == nil {
		refusal = cmp.Or(v.Crowded(owner.open), in.judge(c.Convention, c.Side, &terms, nil))
	}
	*p = in.proposal(&c.Request, c.Account, c.Side, terms)
	p.Priced = terms.Type == validate.MarketToLimit
	return in, v.Vet(p, v.WithOpening(c.Symbol, refusal))
}

// judge holds valid terms to the market as it stands, and prices a market order whose rest is to be a limit.
// Of an amendment, it judges only the prices that change.
func (in *instrument) judge(c Convention, side spec.Side, t *validate.Terms, was *order) (refusal *validate.Refusal) {
	if was == nil || was.expireDate != t.ExpireDate {
		refusal = c.Check(&in.rules, *t)
	}
	if refusal == nil && t.Type == validate.MarketToLimit {
		t.Price, refusal = in.marketPrice(c, side, t.Quantity)
	}
	switch {
	case refusal != nil || t.Type == validate.Market:
		return refusal
	case t.Type == validate.StopLimit && (was == nil || was.stopPrice != t.StopPrice):
		return in.checkTrigger(side, t.StopPrice)
	case t.Type != validate.StopLimit && (was == nil || was.movedBy(*t)):
		return in.checkRejection(side, t.Price)
	default:
		return nil
	}
}

// marketPrice is the price of the last trade that a market order would make or, under [EntryPoint], of the first.
func (in *instrument) marketPrice(c Convention, side spec.Side, quantity int64) (spec.Price, *validate.Refusal) {
	if c == EntryPoint {
		quantity = 1
	}
	trades := in.book.Match(&auction.Order{Side: side, Open: quantity, Market: true})
	if len(trades) == 0 {
		return 0, numbered(2013, validate.BadPrice.Refuse("%s has no %v order to take a price from; send a limit order", in.Symbol, side.Opposite()))
	}
	return trades[len(trades)-1].Price, nil
}

// held is the terms that an order is held under. B3 calls one a market order only in answer to the request that priced it.
func (c Convention) held(t validate.Terms) validate.Terms {
	if c == EntryPoint && t.Type == validate.MarketToLimit {
		t.Type = validate.Limit
	}
	return t
}

// accept puts an order that has passed its checks in its book, and acknowledges it.
func (c *NewOrder) accept(v *Venue, in *instrument, p *risk.Proposal) *order {
	v.Passed(p)
	closing := in.Phase == spec.Call && p.TimeInForce == validate.AtClose && v.originOfFixing(in) == InClosingCall
	e := &v.accepted
	*e = Accepted{Exec: v.nextExec(), Order: Order{
		ID: v.last.Order + 1, Owner: c.Owner, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Convention: c.Convention,
		Terms: c.Convention.held(p.Terms), Labels: c.Labels, Since: v.now, Hidden: reserve(p.Quantity, p.Shown),
		Parked: p.Type == validate.StopLimit || p.TimeInForce == validate.AtClose && !closing,
	}}
	v.emit(e)
	o := v.orders.Get(e.ID)
	v.execute(OrderAccepted, e.Exec, o, func(x *Execution) { x.Order.Type = p.Type })
	return o
}

// Crowded refuses one more order to a session that has as many open as it may.
func (v *Venue) Crowded(open int) *validate.Refusal {
	if open < v.MaxOpenOrders {
		return nil
	}
	return validate.RiskLimit.Refuse("open_orders is %d for a session, and this one has %d; cancel one first", v.MaxOpenOrders, open)
}

// refuse answers with the refused order or, as FIX asks for a duplicate id,
// with the state of the order that has that id.
func (c *NewOrder) refuse(v *Venue, used *order, refusal *validate.Refusal) {
	e := &Refused{Owner: c.Owner, Kind: KindNew, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Refusal: *refusal, Exec: v.nextExec()}
	v.emit(e)
	if refusal.Code == validate.DuplicateID && used != nil && used.status != Rejected {
		v.execute(OrderRefused, e.Exec, used, func(x *Execution) { x.Order.ClOrdID, x.Refusal = c.ClOrdID, refusal })
		return
	}
	v.execute(OrderRefused, e.Exec, v.noOrder(c.Owner, c.ClOrdID, c.Symbol, c.Side), func(x *Execution) {
		x.Order.Labels, x.Asked, x.Refusal = c.Labels, &c.Order, refusal
	})
}
