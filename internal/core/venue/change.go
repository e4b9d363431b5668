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
		return validate.UnknownOrder.Refuse("that SecondaryOrderID is from before the order's last amendment or refill")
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
		v.repeat(&c.Request, symbol, side, used)
		return
	}
	if byID := v.orders.Get(c.OrderID); c.ByID() && byID != nil && byID.client == owner {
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
// A minimum quantity is for one request alone.
func (c *Amend) Asked(old validate.Terms) validate.Order {
	asked, lenient := c.Order, c.Convention == EntryPoint
	if c.KeepType {
		asked.Type = c.Convention.held(old).Type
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
	if lenient && asked.Price == "" && (asked.Type == validate.Limit || asked.Type == validate.StopLimit) && old.Type != validate.Market {
		asked.Price = old.Price.String()
	}
	if lenient && asked.StopPrice == "" && asked.Type == validate.StopLimit && old.Type == validate.StopLimit {
		asked.StopPrice = old.StopPrice.String()
	}
	if asked.Shown == "" && old.Shown != 0 && asked.Type != validate.Market {
		asked.Shown = strconv.FormatInt(old.Shown, 10)
	}
	asked.SelfTrade = cmp.Or(asked.SelfTrade, old.SelfTrade)
	return asked
}

// undercuts reports whether the request asks for less than has filled.
func (c *Amend) undercuts(filled int64) bool {
	asked, err := decimal.NewFromString(c.Quantity) // it has been validated, or is empty
	return err == nil && asked.IntPart() < filled
}

func (c *Amend) run(v *Venue) error {
	v.change(&c.Change, KindAmend, c.Symbol, c.Side, func(in *instrument, o *order) *validate.Refusal {
		labels, working := c.Labels.Over(o.Labels), in.working(v.now, o)
		working.Reprices = c.Convention == EntryPoint
		terms, refusal := validate.Amendment(&in.rules, in.Phase, working, c.Asked(o.terms()))
		if refusal == nil && terms.Quantity > o.used() {
			refusal = in.judge(c.Convention, o.Side, &terms, o)
		}
		p := &v.proposed
		*p = in.amendment(&c.Request, o, labels.Account, terms)
		p.Priced = terms.Type == validate.MarketToLimit
		switch refusal = v.Vet(p, v.WithOpening(o.symbol, refusal)); {
		case refusal != nil:
		case c.Convention == EntryPoint && c.undercuts(o.used()):
			v.endAs(in, o, Requested, &c.Change)
		default:
			c.accept(v, in, o, p, labels)
		}
		return refusal
	})
	return nil
}

func (c *Amend) accept(v *Venue, in *instrument, o *order, p *risk.Proposal, labels Labels) {
	v.Passed(p)
	before, was := in.conditions(v.now, o), o.clOrdID
	showsMore := o.shown != 0 && (p.Shown == 0 || p.Shown > int64(o.shown))
	e := &Amended{
		ID: o.id(), ClOrdID: c.ClOrdID, Terms: c.Convention.held(p.Terms), Labels: labels, Exec: v.nextExec(),
		Requeued: o.movedBy(p.Terms) || p.Quantity > o.quantity || showsMore,
	}
	v.emit(e)
	v.execute(OrderAmended, e.Exec, o, func(x *Execution) { x.OrigClOrdID, x.Order.Type = was, p.Type })
	v.noteChange(in, o, before)
	v.match(in, o)
}

// movedBy reports whether new terms put the order in another queue.
func (o *order) movedBy(t validate.Terms) bool {
	return t.Price != o.Price || (t.Type == validate.Market) != o.Market ||
		t.StopPrice != o.stopPrice || (t.Type == validate.StopLimit) != (o.orderType == validate.StopLimit)
}

// Cancel cancels what is left of an order.
type Cancel struct {
	Change
	Symbol string
	Side   spec.Side
	// Account, if set, must be the order's.
	Account string
}

// Contradicts refuses a cancel whose symbol, side or account is not its order's.
func (c *Cancel) Contradicts(o *Order) *validate.Refusal {
	return misnames(c.Symbol, c.Side, c.Account, o)
}

func misnames(symbol string, side spec.Side, account string, o *Order) *validate.Refusal {
	switch {
	case symbol != o.Symbol || side != o.Side:
		return validate.UnknownOrder.Refuse("the symbol or the side is not the order's, which is to %v %s", o.Side, o.Symbol)
	case account != "" && !risk.SameAccount(account, o.Account):
		return validate.UnknownOrder.Refuse("the Account (1) is not the order's; send the order's own, or none")
	default:
		return nil
	}
}

func (c *Cancel) run(v *Venue) error {
	v.change(&c.Change, KindCancel, c.Symbol, c.Side, func(in *instrument, o *order) *validate.Refusal {
		state := o.state()
		refusal := cmp.Or(c.Contradicts(&state), validate.Cancel(&in.rules, in.Phase, in.working(v.now, o)))
		if refusal == nil {
			v.endAs(in, o, Requested, &c.Change)
		}
		return v.WithOpening(o.symbol, refusal)
	})
	return nil
}
