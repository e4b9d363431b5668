package venue

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Scope chooses among a session's orders. Each field that is set narrows it.
type Scope struct {
	Symbol            string
	Side              spec.Side
	Product           spec.Product
	Account, Investor string
	// Marked is a value that the order's [Echo] must have.
	Marked Echo
}

// Includes reports whether an order of a product is in scope.
func (s *Scope) Includes(o *Order, product spec.Product) bool {
	return (s.Symbol == "" || s.Symbol == o.Symbol) && (s.Side == 0 || s.Side == o.Side) && (s.Product == "" || s.Product == product) &&
		(s.Account == "" || risk.SameAccount(s.Account, o.Account)) && (s.Investor == "" || risk.SameAccount(s.Investor, o.Investor)) && o.Echo.Has(s.Marked)
}

// Untraded refuses a scope whose symbol or product is not traded here.
func (v *Venue) Untraded(s *Scope) (refusal *validate.Refusal) {
	if s.Symbol != "" {
		_, refusal = v.lookup(s.Symbol)
	}
	if refusal == nil && s.Product != "" {
		refusal = v.unserved(s.Product)
	}
	return refusal
}

// inScope lists an owner's orders in a scope, oldest first, unless the request has a fault or names what is not traded.
func (v *Venue) inScope(owner Owner, s *Scope, fault *validate.Refusal) ([]*order, *validate.Refusal) {
	if fault = cmp.Or(fault, v.Untraded(s)); fault != nil {
		return nil, fault
	}
	return slices.DeleteFunc(v.client(owner).orders(), func(o *order) bool {
		state := o.state()
		return !s.Includes(&state, v.instruments[o.symbol].Product)
	}), nil
}

// MassCancel cancels each of the session's orders in a scope that a [Cancel] could.
type MassCancel struct {
	Request
	Scope
	// Echo says how it was asked for, and is opaque to the venue.
	Echo string
}

func (c *MassCancel) run(v *Venue) error {
	orders, refusal := v.inScope(c.Owner, &c.Scope, c.Objection(useOf(c.ClOrdID, v.client(c.Owner).find(c.ClOrdID), nil)))
	result := &MassCancelResult{MassCancel: c, ID: v.nextExec(), Refusal: refusal}
	if refusal == nil {
		c.carryOut(v, orders, result)
	} else {
		v.emit(&Refused{Owner: c.Owner, Kind: KindMassCancel, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Refusal: *refusal, Exec: result.ID})
		v.report(result)
	}
	return nil
}

func (c *MassCancel) carryOut(v *Venue, orders []*order, result *MassCancelResult) {
	var doomed []*order
	for _, o := range orders {
		in := v.instruments[o.symbol]
		if refusal := validate.Cancel(&in.rules, in.Phase, in.working(v.now, o)); refusal != nil {
			result.Kept, result.KeptBecause = result.Kept+1, cmp.Or(result.KeptBecause, refusal)
		} else {
			doomed = append(doomed, o)
		}
	}
	result.Cancelled = len(doomed)
	v.emit(&Spent{ClOrdID: c.ClOrdID, Order: v.noOrder(c.Owner, c.ClOrdID, c.Symbol, c.Side).state(), Exec: result.ID})
	v.report(result)
	for _, o := range doomed {
		v.end(v.instruments[o.symbol], o, MassCancelled)
	}
}
