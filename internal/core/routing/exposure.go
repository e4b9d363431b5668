package routing

import (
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
	open := o.Leaves()
	for _, n := range o.Pending {
		if r := t.requests[n]; r.Kind == venue.KindAmend {
			open = max(open, r.Quantity-o.Filled)
		}
	}
	return risk.Working(o.Side, open)
}

// count adds an order to the desk or, by the sign, takes it away. It also counts
// against each other account that a pending amendment would move it to.
func (t *Table) count(o *Order, sign func(risk.Exposure) risk.Exposure) {
	desk := t.Venue.Desk()
	desk.Add(o.holding(o.Account), sign(t.Exposure(o)))
	for _, n := range o.Pending {
		if r := t.requests[n]; r.Kind == venue.KindAmend && r.Account != o.Account {
			desk.AddToAccount(o.holding(r.Account), sign(risk.Working(o.Side, r.Quantity-o.Filled)))
		}
	}
}
