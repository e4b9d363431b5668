package routing

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
)

func (o *Order) holding(account string) risk.Holding {
	return risk.Holding{Firm: o.Firm, Account: account, Product: o.Product, Symbol: o.Symbol}
}

// Exposure is what an order counts for: the most that it could still trade,
// whichever of its pending requests the upstream accepts. So a rise counts from
// the moment that it is sent, and a cut or a cancel only once it is confirmed.
func (t *Table) Exposure(o *Order) risk.Exposure {
	return t.exposure(o, func(string) bool { return true })
}

// MostExposed is an account on which an order counts for all of its exposure: the preferred one, if that does.
func (t *Table) MostExposed(o *Order, preferred string) string {
	whole := t.Exposure(o)
	if t.exposureOn(o, preferred) == whole {
		return preferred
	}
	for _, n := range o.Pending {
		if r := t.requests.Get(n); t.exposureOn(o, r.Account) == whole {
			return r.Account
		}
	}
	return o.Account
}

// exposureOn is the most that an order could still trade on one account.
func (t *Table) exposureOn(o *Order, account string) risk.Exposure {
	return t.exposure(o, func(other string) bool { return risk.SameAccount(account, other) })
}

func (t *Table) exposure(o *Order, on func(account string) bool) risk.Exposure {
	var open int64
	if on(o.Account) {
		open = o.Progress.Leaves.Ceil()
	}
	for _, n := range o.Pending {
		if r := t.requests.Get(n); o.amendableBy(r) && on(r.Account) {
			open = max(open, r.Quantity-o.Filled)
		}
	}
	return risk.Working(o.Side, open)
}

// amendableBy reports whether a pending request could still give the order other terms. It can reopen a filled one.
func (o *Order) amendableBy(r *Request) bool {
	return r.Kind == venue.KindAmend && r.Number > o.Current && (o.Status == venue.Working || o.Status == venue.Filled)
}

// count adds an order to the desk or, with a sign of -1, takes it away. Its firm
// counts it once, and so does each account that it is on or may be moving to.
func (t *Table) count(o *Order, sign int64) {
	signed := func(e risk.Exposure) risk.Exposure {
		return risk.Exposure{Buying: sign * e.Buying, Selling: sign * e.Selling, Orders: sign * e.Orders}
	}
	desk, whole := t.Venue.Desk(), t.Exposure(o)
	desk.Add(o.holding(o.Account), signed(whole))
	var others []string
	for _, n := range o.Pending {
		if r := t.requests.Get(n); o.amendableBy(r) && !risk.SameAccount(r.Account, o.Account) && !slices.Contains(others, risk.Account(r.Account)) {
			others = append(others, risk.Account(r.Account))
			desk.AddToAccount(o.holding(r.Account), signed(t.exposureOn(o, r.Account)))
		}
	}
	if others != nil {
		desk.AddToAccount(o.holding(o.Account), signed(t.exposureOn(o, o.Account).Minus(whole)))
	}
}
