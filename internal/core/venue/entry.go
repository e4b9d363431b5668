package venue

import (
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
	used := v.client(c.Owner).find(c.ClOrdID)
	if used != nil && c.PossResend {
		v.status(&StatusRequest{Request: c.Request, Symbol: c.Symbol, Side: c.Side}, used)
		return nil
	}
	in, terms, refusal := c.check(v, used)
	if refusal != nil {
		c.refuse(v, used, refusal)
		return nil
	}

	in = v.admit(in)
	before := in.conditions(v.now, nil)
	e := &v.accepted
	*e = Accepted{Exec: v.nextExec(), Order: Order{
		ID: v.last.Order + 1, Owner: c.Owner, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side,
		Terms: terms, Labels: c.Labels, Since: v.now,
		Parked: terms.TimeInForce == validate.AtClose && (in.Phase != spec.Call || !v.lastCall(in)),
	}}
	v.emit(e)
	o := v.orders.get(e.ID)
	v.execute(OrderAccepted, e.Exec, o, nil)
	v.noteChange(in, o, before)
	v.match(in, o)
	return nil
}

func (c *NewOrder) check(v *Venue, used *order) (in *instrument, terms validate.Terms, refusal *validate.Refusal) {
	if refusal = c.Objection(useOf(c.ClOrdID, used, nil)); refusal != nil {
		return nil, terms, refusal
	}
	if in, refusal = v.lookup(c.Symbol); refusal != nil {
		return nil, terms, refusal
	}
	holding := in.holding(c.Firm, c.Account)
	if refusal = v.desk.Admit(holding, c.Received); refusal != nil {
		return nil, terms, refusal
	}
	if terms, refusal = validate.NewOrder(&in.rules, in.Phase, c.Order); refusal != nil {
		return nil, terms, refusal
	}
	if refusal = v.Crowded(len(v.client(c.Owner).live)); refusal != nil {
		return nil, terms, refusal
	}
	proposal := risk.Proposal{Holding: holding, Rules: &in.rules, Reference: in.later(in.reference), Side: c.Side, Terms: terms}
	if terms.Type == validate.MarketToLimit {
		if terms.Price, refusal = in.sweepPrice(c.Side, terms.Quantity); refusal != nil {
			return nil, terms, refusal
		}
		proposal.Type, proposal.Price = validate.Limit, terms.Price
	}
	return in, terms, v.desk.Check(&proposal)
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
	if refusal.Code == validate.DuplicateID && used.status != Rejected {
		v.execute(OrderRefused, e.Exec, used, func(x *Execution) { x.Order.ClOrdID, x.Refusal = c.ClOrdID, refusal })
		return
	}
	v.execute(OrderRefused, e.Exec, v.noOrder(c.Owner, c.ClOrdID, c.Symbol, c.Side), func(x *Execution) {
		x.Order.Labels, x.Asked, x.Refusal = c.Labels, &c.Order, refusal
		in, unknown := v.lookup(c.Symbol)
		x.InCall = unknown == nil && in.Phase == spec.Call
	})
}

// StatusRequest asks where an order stands. Any ClOrdID of its chain finds it.
type StatusRequest struct {
	Request
	// OrderID, if set, finds a live order whose ClOrdID is not known.
	OrderID  OrderID
	Symbol   string
	Side     spec.Side
	StatusID string
}

func (c *StatusRequest) run(v *Venue) error {
	o := v.client(c.Owner).find(c.ClOrdID)
	if byID := v.orders.get(c.OrderID); o == nil && byID != nil && byID.client.Owner == c.Owner {
		o = byID
	}
	v.status(c, o)
	return nil
}

// status reports on an order, which is nil if it is not known.
func (v *Venue) status(c *StatusRequest, o *order) {
	var refusal *validate.Refusal
	if o == nil {
		refusal = UnknownOrder()
	}
	if o == nil || o.status == Rejected {
		o = v.noOrder(c.Owner, c.ClOrdID, c.Symbol, c.Side)
	}
	v.execute(OrderStatus, 0, o, func(x *Execution) {
		if x.StatusID, x.Refusal = c.StatusID, refusal; o.clOrdID != c.ClOrdID {
			x.OrigClOrdID = c.ClOrdID
		}
	})
}
