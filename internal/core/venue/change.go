package venue

import (
	"cmp"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Change is a request about an order that was entered before.
type Change struct {
	Request
	// Under [Standard], OrigClOrdID must be the order's current ClOrdID, and
	// OrderID, if set, that same order's. Under [EntryPoint], OrderID is enough.
	OrigClOrdID string
	OrderID     OrderID
	// Revision, if set, must be the order's.
	Revision *int32
	// Memo, if set, comes back on the answer.
	Memo string
}

// ByID reports whether the request names its order by the venue's id alone.
func (c *Change) ByID() bool { return c.Convention == EntryPoint && c.OrderID != 0 }

// Reaches says why the request cannot apply to the order that it found, if it cannot.
func (c *Change) Reaches(o *Order) *validate.Refusal {
	switch {
	case o.Status == Rejected:
		return UnknownOrder()
	case c.OrderID != 0 && c.OrderID != o.ID:
		return validate.UnknownOrder.Refuse("the OrderID and the OrigClOrdID disagree; the latter names order %d", o.ID)
	case o.Status != Working:
		return validate.TooLate.Refuse("the order is already %v, with %d of %d filled", o.Status, o.Filled, o.Quantity)
	case c.Revision != nil && *c.Revision != o.Revision:
		return validate.UnknownOrder.Refuse("that SecondaryOrderID is from before the order's last amendment")
	case !c.ByID() && o.ClOrdID != c.OrigClOrdID:
		return validate.UnknownOrder.Refuse("that OrigClOrdID is not the order's last accepted ClOrdID; send %s", o.ClOrdID)
	default:
		return nil
	}
}

// change finds the order and, if the request can apply to it, passes it to do.
// It answers whatever refusal comes of either step.
func (v *Venue) change(c *Change, kind RequestKind, symbol string, side spec.Side, do func(*instrument, *order) *validate.Refusal) {
	owner := v.client(c.Owner)
	used, o := owner.find(c.ClOrdID), owner.find(c.OrigClOrdID)
	if used != nil && c.PossResend {
		v.status(&StatusRequest{Request: c.Request, Symbol: symbol, Side: side}, used)
		return
	}
	if byID := v.orders.get(c.OrderID); c.ByID() && byID != nil && byID.client == owner {
		o = byID
	}
	if o == nil {
		o = v.noOrder(c.Owner, c.OrigClOrdID, symbol, side)
	}
	state := o.state()
	refusal := cmp.Or(c.Objection(useOf(c.ClOrdID, used, o)), c.Reaches(&state))
	if refusal == nil {
		refusal = do(v.instruments[o.symbol], o)
	}
	if refusal != nil {
		v.emit(&Refused{Owner: c.Owner, Kind: kind, ClOrdID: c.ClOrdID, OrigClOrdID: c.OrigClOrdID, Symbol: symbol, Side: side, Refusal: *refusal})
		v.report(&ChangeRefusal{Change: c, Kind: kind, Order: state, Refusal: refusal})
	}
}

// Amend replaces an order's terms. Labels that are left empty keep their values.
type Amend struct {
	Change
	validate.Order
	Labels Labels
	// KeepType and KeepTimeInForce say that the request named none.
	KeepType, KeepTimeInForce bool
}

// Asked is the new terms, with whatever the request may leave out taken from the old.
func (c *Amend) Asked(old validate.Terms) validate.Order {
	asked, lenient := c.Order, c.Convention == EntryPoint
	if c.KeepType {
		asked.Type = old.Type
	}
	if c.KeepTimeInForce {
		asked.TimeInForce = old.TimeInForce
	}
	if asked.TimeInForce == validate.GoodTillDate {
		asked.ExpireDate = cmp.Or(asked.ExpireDate, old.ExpireDate)
	}
	if lenient && asked.Quantity == "" {
		asked.Quantity = strconv.FormatInt(old.Quantity, 10)
	}
	if lenient && asked.Price == "" && asked.Type == validate.Limit && old.Type != validate.Market {
		asked.Price = old.Price.String()
	}
	return asked
}

// undercuts reports whether the request asks for less than has filled.
func (c *Amend) undercuts(filled int64) bool {
	asked, err := decimal.NewFromString(c.Quantity) // it has been validated, or is empty
	return err == nil && asked.IntPart() < filled
}

func (c *Amend) run(v *Venue) error {
	v.change(&c.Change, KindAmend, c.Symbol, c.Side, func(in *instrument, o *order) *validate.Refusal {
		labels := c.Labels.Over(o.Labels)
		terms, refusal := c.check(v, in, o, labels.Account)
		if refusal != nil {
			return refusal
		}
		if c.Convention == EntryPoint && c.undercuts(o.filled) {
			v.endAs(in, o, Requested, &c.Change)
			return nil
		}
		before, was := in.conditions(v.now, o), o.clOrdID
		e := &Amended{
			ID: o.id(), ClOrdID: c.ClOrdID, Terms: terms, Labels: labels, Exec: v.nextExec(),
			Requeued: o.repricedBy(terms) || terms.Quantity > o.quantity,
		}
		v.emit(e)
		v.execute(OrderAmended, e.Exec, o, func(x *Execution) { x.OrigClOrdID = was })
		v.noteChange(in, o, before)
		v.match(in, o)
		return nil
	})
	return nil
}

func (c *Amend) check(v *Venue, in *instrument, o *order, account string) (terms validate.Terms, refusal *validate.Refusal) {
	holding := in.holding(c.Firm, account)
	if refusal = v.desk.Admit(holding, c.Received); refusal != nil {
		return terms, refusal
	}
	terms, refusal = validate.Amendment(&in.rules, in.Phase, in.working(v.now, o), c.Asked(o.terms()))
	if refusal != nil || terms.Quantity == o.filled { // which leaves nothing working, as a cancel does
		return terms, refusal
	}
	return terms, v.desk.Check(&risk.Proposal{
		Holding: holding, Rules: &in.rules, Reference: in.later(in.reference), Side: o.Side, Terms: terms,
		Filled: o.filled, Was: risk.Working(o.Side, o.Open), WasAccount: o.Account,
	})
}

func (o *order) repricedBy(t validate.Terms) bool {
	return t.Price != o.Price || (t.Type == validate.Market) != o.Market
}

// Cancel cancels what is left of an order.
type Cancel struct {
	Change
	Symbol string
	Side   spec.Side
}

// Names refuses a cancel whose symbol or side is not its order's.
func (c *Cancel) Names(symbol string, side spec.Side) *validate.Refusal {
	if c.Symbol == symbol && c.Side == side {
		return nil
	}
	return validate.UnknownOrder.Refuse("the symbol or the side is not the order's, which is to %v %s", side, symbol)
}

func (c *Cancel) run(v *Venue) error {
	v.change(&c.Change, KindCancel, c.Symbol, c.Side, func(in *instrument, o *order) *validate.Refusal {
		refusal := cmp.Or(c.Names(o.symbol, o.Side), validate.Cancel(&in.rules, in.Phase, in.working(v.now, o)))
		if refusal == nil {
			v.endAs(in, o, Requested, &c.Change)
		}
		return refusal
	})
	return nil
}
